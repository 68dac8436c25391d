"""The table method for cross-sections, and the stress in them (docs/writers/sections.md)."""

from generator.working.sections.axes import principal_axes, turned_axes
from generator.working.sections.centroid import REFERENCE_AXES, centroid
from generator.working.sections.moments import SecondMoments, second_moment, second_moments
from generator.working.sections.profiles import profile_table, rolled_profile
from generator.working.sections.questions import ask_section
from generator.working.sections.stress import edge_stresses, normal_stress, section_modulus

__all__ = [
    "REFERENCE_AXES",
    "SecondMoments",
    "ask_section",
    "centroid",
    "edge_stresses",
    "normal_stress",
    "principal_axes",
    "profile_table",
    "rolled_profile",
    "second_moment",
    "second_moments",
    "section_modulus",
    "turned_axes",
]
