"""Working and figures for plane stress. See docs/writers/stress.md."""

from generator.figures.subjects.mohr import mohr_circle, stress_element
from generator.working.stress import (
    equivalent_stress,
    hooke_strain,
    hooke_stress,
    largest_shear,
    normal_stress_on_cut,
    principal_direction,
    principal_stresses,
)

__all__ = [
    "equivalent_stress",
    "hooke_strain",
    "hooke_stress",
    "largest_shear",
    "mohr_circle",
    "normal_stress_on_cut",
    "principal_direction",
    "principal_stresses",
    "stress_element",
]
