"""Standard beams, and stress and deflection in bending (docs/writers/bending.md)."""

from generator.working.bending.cases import StandardBeam
from generator.working.bending.stress import plastic_modulus, skew_deflections, superposed_stresses
from generator.working.iteration import iterate

__all__ = ["StandardBeam", "iterate", "plastic_modulus", "skew_deflections", "superposed_stresses"]
