"""Working and figures for buckling. See docs/writers/buckling.md."""

from generator.figures.subjects.columns import column_figure
from generator.working.buckling import (
    EULER_CASES,
    STRONG_AXIS,
    critical_stress,
    effective_length,
    euler_limit,
    euler_load,
    required_second_moment,
    slenderness,
)

__all__ = [
    "EULER_CASES",
    "STRONG_AXIS",
    "column_figure",
    "critical_stress",
    "effective_length",
    "euler_limit",
    "euler_load",
    "required_second_moment",
    "slenderness",
]
