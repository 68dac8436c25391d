"""Trusses, beams and frames, drawn from the model."""

from typing import Any

from generator.figures.drawing.scene import Drawing, Scene
from generator.figures.subjects.loads import draw_loads
from generator.figures.subjects.picture import Options, Picture
from generator.maths.view import View
from generator.mechanics.plane.structure import Structure


def structure_figure(structure: Structure, **options: Any) -> Drawing:
    """Members, supports, loads and dimensions. docs/figures.md lists the options."""
    chosen = Options(**options)

    def scene(view: View) -> Scene:
        picture = Picture(structure, chosen, view)
        picture.members()
        for support in structure.supports:
            picture.support(support)
        draw_loads(picture)
        return picture.finished()

    return scene
