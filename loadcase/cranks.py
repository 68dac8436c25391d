"""Cranked cantilevers under bending and torsion, and their figure. See docs/theory/cranks.md."""

from generator.figures.subjects.cranks import crank_figure
from generator.mechanics.crank import Crank

__all__ = ["Crank", "crank_figure"]
