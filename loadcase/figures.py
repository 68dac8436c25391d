"""Figures for templates: from a model, or drawn by hand. See docs/figures.md."""

from generator.figures.drawing.scene import Drawing
from generator.figures.subjects.diagrams import diagram, piecewise_diagram, plot
from generator.figures.subjects.free_body import cut_figure, free_body, joint_figure
from generator.figures.subjects.sections import section_figure
from generator.figures.subjects.structures import structure_figure
from generator.figures.symbols.sketch import Sketch, drawing

__all__ = [
    "Drawing",
    "Sketch",
    "cut_figure",
    "diagram",
    "drawing",
    "free_body",
    "joint_figure",
    "piecewise_diagram",
    "plot",
    "section_figure",
    "structure_figure",
]
