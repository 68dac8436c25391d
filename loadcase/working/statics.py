"""Reactions and internal forces of beams and plane frames, worked as they are taught: docs/writers/statics.md."""

from generator.working.statics.body import COUPLE_REVERSED, LEVER_OF_LINE_LOAD, TRIANGLE_CENTROID
from generator.working.statics.internal_forces import Segment, diagrams, internal_force, internal_forces, largest_moment
from generator.working.statics.reactions import (
    Reactions,
    indeterminacy,
    reaction_question,
    reactions,
    remaining_reactions,
)
from generator.working.statics.shortcuts import simplified

__all__ = [
    "COUPLE_REVERSED",
    "LEVER_OF_LINE_LOAD",
    "TRIANGLE_CENTROID",
    "Reactions",
    "Segment",
    "diagrams",
    "indeterminacy",
    "internal_force",
    "internal_forces",
    "largest_moment",
    "reaction_question",
    "reactions",
    "remaining_reactions",
    "simplified",
]
