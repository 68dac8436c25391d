"""Working and figures for torsion. See docs/writers/torsion.md."""

from generator.figures.subjects.shafts import shaft_figure, sleeve_figure, torque_diagram, tube_figure
from generator.working.torsion import (
    internal_torques,
    parallel_torques,
    required_diameters,
    shaft_rotations,
    shaft_stresses,
    torsion_constant,
    torsion_constants,
    torsion_modulus,
)

__all__ = [
    "internal_torques",
    "parallel_torques",
    "required_diameters",
    "shaft_figure",
    "shaft_rotations",
    "shaft_stresses",
    "sleeve_figure",
    "torque_diagram",
    "torsion_constant",
    "torsion_constants",
    "torsion_modulus",
    "tube_figure",
]
