"""Bars under axial load in side view, in series or in parallel."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate
from string import ascii_uppercase
from typing import NamedTuple

import sympy as sp

from generator.figures.drawing.canvas import Point
from generator.figures.drawing.scene import Drawing
from generator.figures.symbols.sketch import Sketch, drawing

_HEIGHT = 12  # mm on paper, of the thickest part


class BarPart(NamedTuple):
    length: sp.Expr
    area: sp.Expr
    is_heated: bool

    def half(self, s: Sketch) -> float:
        return math.sqrt(s.view(self.area))


def _body(s: Sketch, part: BarPart, first: Point, second: Point) -> None:
    s.rectangle(first, second, fill="pink" if part.is_heated else "light")


def _force(s: Sketch, at: Point, force: sp.Expr) -> None:
    sense = 1 if s.view(force) >= 0 else -1
    s.dot(at)
    s.force(at, 90 - 90 * sense, sense * force, pull=True, length=10)


def _end_force(s: Sketch, at: Point, force: sp.Expr) -> None:
    sense = 1 if s.view(force) >= 0 else -1
    s.force(at, 90 - 90 * sense, sense * force, pull=sense > 0, length=11)


def bar_figure(parts: Sequence[BarPart], forces: Mapping[str, sp.Expr], *, gap: sp.Expr | None = None) -> Drawing:
    """From a wall at A to the right. With a ``gap``, even of zero, there is a wall at the other end too."""
    places = list(accumulate((part.length for part in parts), initial=sp.S.Zero))

    @drawing(width=min(45 + 25 * len(parts), 150), height=_HEIGHT, to_scale=False)
    def figure(s: Sketch) -> None:
        xs, halves = [s.view(x) for x in places], [part.half(s) for part in parts]
        top = max(halves)
        for index, (part, half) in enumerate(zip(parts, halves, strict=True)):
            _body(s, part, (xs[index], -half), (xs[index + 1], half))
            s.number(s.beside(((xs[index] + xs[index + 1]) / 2, top), 0, 4), str(index + 1))
        s.support("clamp", (0, 0), 0, size=_HEIGHT + 8)
        if gap is not None:
            s.support("clamp", wall := s.beside((xs[-1], 0), 2.5 * (gap != 0), 0), 180, size=_HEIGHT + 8)
            if gap != 0:
                s.dimension((xs[-1], 0), wall, labels=[gap], side="above")
        for index, (point, x) in enumerate(zip(ascii_uppercase, xs, strict=False)):
            is_end = index == len(parts)
            s.label((x, -max(halves[max(index - 1, 0) : index + 1])), f'"{point}"', side=-135 if is_end else -45)
            if forces.get(point, 0) != 0:
                (_end_force if is_end and gap is None else _force)(s, (x, 0), forces[point])
        s.dimension(*((x, -top) for x in xs), labels=[part.length for part in parts])

    return figure


def parallel_bars_figure(parts: Sequence[BarPart], force: sp.Expr) -> Drawing:
    """One above the other, each from a wall to the rigid plate B."""

    @drawing(width=60, height=12 * len(parts), to_scale=False)
    def figure(s: Sketch) -> None:
        thickest, bottom = max(part.half(s) for part in parts), 1 - len(parts)
        for index, part in enumerate(parts):
            start, half = -s.view(part.length), 0.22 * part.half(s) / thickest
            _body(s, part, (start, -index - half), (0, half - index))
            s.support("clamp", (start, -index), 0, size=9)
            s.number(s.beside((start, -index), -7, 0), str(index + 1))
        s.rectangle((0, bottom - 0.45), corner := s.beside((0, 0.45), 2.5, 0), fill="grey")
        s.label(corner, '"B"', side="right")
        if force != 0:
            _end_force(s, s.beside((0, bottom / 2), 2.5, 0), force)

    return figure
