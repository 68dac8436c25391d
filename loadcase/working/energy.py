"""Castigliano's theorem, the unit-load method and the force method for beams and frames: docs/writers/energy.md."""

from generator.working.energy.castigliano import castigliano
from generator.working.energy.unit_load import BENDING_ONLY, DASHED_FIBRE, force_method, unit_load

__all__ = ["BENDING_ONLY", "DASHED_FIBRE", "castigliano", "force_method", "unit_load"]
