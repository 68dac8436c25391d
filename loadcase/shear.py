"""Transverse shear in solid sections and in thin-walled open profiles. See docs/theory/shear.md."""

from generator.mechanics.sections.shear import solve_shear
from generator.mechanics.sections.shear_flow import ThinProfile, Wall

__all__ = ["ThinProfile", "Wall", "solve_shear"]
