"""Named mistakes that occur in several topics."""

from generator.working.mistakes import (
    DEGREES_FOR_RADIANS,
    FULL_LOAD,
    NO_BORE,
    NO_PARALLEL_AXIS_TERM,
    NO_SELF_WEIGHT,
    NO_THERMAL_STRAIN,
    POLAR_FOR_AXIAL,
    RADIUS_FOR_DIAMETER,
    RIGID_CLAMPED_PARTS,
    SIDES_SWAPPED,
    SINE_FOR_COSINE,
    SPEED_FOR_OMEGA,
    WRONG_EDGE_FIBRE,
)
from generator.working.sections.mistakes import NO_NORMAL_FORCE

__all__ = [
    "DEGREES_FOR_RADIANS",
    "FULL_LOAD",
    "NO_BORE",
    "NO_NORMAL_FORCE",
    "NO_PARALLEL_AXIS_TERM",
    "NO_SELF_WEIGHT",
    "NO_THERMAL_STRAIN",
    "POLAR_FOR_AXIAL",
    "RADIUS_FOR_DIAMETER",
    "RIGID_CLAMPED_PARTS",
    "SIDES_SWAPPED",
    "SINE_FOR_COSINE",
    "SPEED_FOR_OMEGA",
    "WRONG_EDGE_FIBRE",
]
