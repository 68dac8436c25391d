"""The elastic line of a straight beam, worked as it is taught: docs/writers/beams.md."""

from generator.working.beams.line import CONSTANTS_LEFT_OUT, ElasticLine, elastic_line
from generator.working.beams.results import deflection, deflection_curve, largest_deflection, slope
from generator.working.beams.superposition import superposition
from generator.working.statics.shortcuts import RIGID_SPRING, SIMPLE_SPANS

__all__ = [
    "CONSTANTS_LEFT_OUT",
    "RIGID_SPRING",
    "SIMPLE_SPANS",
    "ElasticLine",
    "deflection",
    "deflection_curve",
    "elastic_line",
    "largest_deflection",
    "slope",
    "superposition",
]
