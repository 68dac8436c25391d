"""Columns with their end conditions and buckled shapes, and the buckling stress over the slenderness."""

import math
from collections.abc import Callable

import sympy as sp

from generator.figures.drawing.canvas import Point, Words
from generator.figures.drawing.scene import Drawing
from generator.figures.symbols.sketch import Sketch, drawing
from generator.mechanics.buckling import Column, Tetmajer, buckling_stress, limiting_slenderness
from generator.mechanics.torsion import Round

_ROOT = 4.4934  # of tan x = x
_MODES: dict[str, Callable[[float], float]] = {
    "clamped-free": lambda x: 1 - math.cos(math.pi * x / 2),
    "pinned-pinned": lambda x: math.sin(math.pi * x),
    "clamped-pinned": lambda x: (math.sin(_ROOT * x) / _ROOT - math.cos(_ROOT * x) + 1 - x) / 1.4,
    "clamped-clamped": lambda x: (1 - math.cos(2 * math.pi * x)) / 2,
}
"""The deflection, at most 1, over the share of the length."""
_HALF_WAVES = {"pinned-pinned": (0, 1), "clamped-pinned": (0.3, 1), "clamped-clamped": (0.25, 0.75)}
"""Between the points of inflection. A free-standing column shows only half of its half-wave."""


def column_figure(column: Column, load: Words = "F", *, buckled: bool = False) -> Drawing:
    """An upright column under its load. ``buckled`` adds the mode and the effective length."""

    @drawing(height=32 if buckled else 38)
    def figure(s: Sketch) -> None:
        foot, head = column.ends.split("-")
        top: Point = (0, 1)
        s.beam((0, 0), top)
        s.support("clamp" if foot == "clamped" else "pin", (0, 0))
        if head == "pinned":
            s.support("roller", top, 0)
        elif head == "clamped":
            s.beam(top, top := s.beside(top, 0, 6))
            _sleeve(s)
        mode = _MODES[column.ends]
        if buckled:
            s.line(*(s.beside((0, i / 30), 5 * mode(i / 30)) for i in range(31)), pen="dashed", colour="blue")
        s.force(s.beside(top, 5 * mode(1) * buckled, 1), -90, load, pull=False, length=9)
        s.dimension((0, 0), (0, 1), labels=[column.length], side="left" if buckled else "right", unit="m")
        if buckled:
            start, end = _HALF_WAVES.get(column.ends, (0, 1))
            ends = (s.beside((0, x), 5 * mode(x)) for x in (start, end))
            s.dimension(*ends, labels="l_k" if column.ends in _HALF_WAVES else "l_k/2", side="right")

    return figure


def _sleeve(s: Sketch) -> None:
    """It lets the head slide along the axis, but not turn."""
    s.wall(s.beside((0, 1), 1, 0), s.beside((0, 1), 1, 5))
    s.wall(s.beside((0, 1), -1, 5), s.beside((0, 1), -1, 0))


def buckling_curve(column: Column, material: Tetmajer) -> Drawing:
    """Yield plateau, Tetmajer's line and Euler's hyperbola, with the column's own point."""
    values = column.E, material.a, material.b, material.yield_stress, material.yield_slenderness, column.slenderness
    limit_of, stress_of = limiting_slenderness(column.E, material.proportional_limit), buckling_stress(column, material)

    @drawing(width=85, height=36, to_scale=False)
    def figure(s: Sketch) -> None:
        E, a, b, plateau, corner, own, limit, stress = map(s.view, (*values, limit_of, stress_of))
        # Stresses are drawn as shares of the largest: beside 10⁸ Pa, the span of λ would count as rounding noise.
        top, end = min(a, plateau), max(1.8 * limit, 1.15 * own)

        def euler(start: float, stop: float) -> list[tuple[float, float]]:
            return [(x, math.pi**2 * E / x**2 / top) for x in (start + (stop - start) * i / 24 for i in range(25))]

        line = [(x, (a - b * x) / top) for x in (corner, limit)]
        s.arrow((0, 0), (1.05 * end, 0), pen="thin")
        s.arrow((0, 0), (0, 1.3), pen="thin")
        s.label((1.05 * end, 0), "lambda", "right")
        s.label((0, 1.3), "sigma_crit", "left")
        s.line(*[(0, 1)] * (corner > 0), *line, *euler(limit, end), pen="thick", colour="blue")
        s.line(*euler(math.pi * math.sqrt(E / (1.25 * top)), limit), pen="dashed", colour="grey")
        for (x, y), name in zip(line, ("lambda_yield", "lambda_lim"), strict=True):
            if x > 0:
                s.line((x, 0), (x, y), pen="thin")
                s.label((x, 0), name, "below")
        s.label((0, 1), material.yield_stress if corner > 0 else material.a, "left")
        s.label(((corner + limit) / 2, (line[0][1] + line[1][1]) / 2 - 0.08), '"Tetmajer"', "below", small=True)
        s.label(euler(limit, end)[16], '"Euler"', "above", small=True)
        s.line((own, stress / top), (0, stress / top), pen="dashed", colour="red")
        s.dot((own, stress / top))

    return figure


def plain_section(section: Round | tuple[sp.Expr, sp.Expr]) -> Drawing:
    """A round bar or tube, or a rectangle of this width and height."""

    @drawing(width=22, height=22)
    def figure(s: Sketch) -> None:
        if isinstance(section, Round):
            s.circle((0, 0), section.diameter / 2, inner=section.inner_diameter / 2, fill="light")
            s.dimension((-section.diameter / 2, 0), (section.diameter / 2, 0), labels=[section.diameter])
            if section.inner_diameter != 0:
                s.diameter((0, 0), section.inner_diameter, angle=30)
        else:
            s.rectangle((0, 0), section, fill="light")
            s.dimension((0, 0), (section[0], 0))
            s.dimension((section[0], 0), section, side="right")

    return figure
