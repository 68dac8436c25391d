"""Collects symbols in model coordinates, scales them to the paper, and lays them out."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import sympy as sp

from generator.figures.drawing.geometry import bounds, heading, unit
from generator.figures.drawing.paper import Note, Paper
from generator.figures.drawing.scene import Colour, Scene
from generator.figures.drawing.typeset import compact
from generator.maths.tree import Math
from generator.maths.view import View
from generator.mechanics.plane.structure import Node
from grader.base.errors import InputError
from grader.base.text import Text

T = TypeVar("T")
Number = Any
"""A number or a sympy expression."""
Point = Any
"""A pair of numbers, a Node, or a `Place`."""
Angle = Any
"""Degrees, or a vector as a pair."""
Words = Any
"""A label: an expression, a string in notation, a Text, a laid-out formula, or None."""


class Place(NamedTuple):
    """A point of the model, and a step from it on paper."""

    model: complex
    shift: complex = 0j


class Stage(IntEnum):
    """What is drawn later keeps clear of what was drawn before."""

    BODY = 0
    SUPPORT = 1
    SPREAD = 2
    LOAD = 3
    NOTE = 4
    DIMENSION = 5
    ASIDE = 6


class _Item(NamedTuple):
    stage: Stage
    symbol: Callable[..., None]
    places: tuple[Any, ...]
    arguments: tuple[Hashable, ...]


class Canvas:
    """``turn`` is the direction of the model's first axis on paper."""

    def __init__(self, view: View, turn: complex = 1) -> None:
        self.view = view
        self.turn = turn
        self._items: list[_Item] = []

    def place(self, point: Point) -> Place:
        if isinstance(point, Place):
            return point
        if isinstance(point, complex):
            return Place(point * self.turn)
        x, y = coordinates(point)
        return Place(complex(self.number(x), self.number(y)) * self.turn)

    def number(self, value: Number) -> float:
        if not math.isfinite(number := self.view(value)):
            raise InputError(f"A figure needs the value of {value}, and it has none in this variant.")
        return number

    def towards(self, angle: Angle) -> complex:
        if isinstance(angle, complex | tuple | list):
            return snapped(unit(self.place(angle).model))
        return snapped(heading(self.number(angle)) * self.turn)

    def note(self, words: Words, colour: Colour = "black", small: bool = False, ring: bool = False) -> Note | None:
        if words is None or (isinstance(words, str) and not words):
            return None
        if not isinstance(words, Math):
            words = self.view.math(words)
        return Note(compact(words), colour, small, ring)

    def put(self, stage: Stage, symbol: Callable[..., None], points: Iterable[Point], *arguments: Hashable) -> None:
        self._items.append(_Item(stage, symbol, tuple(map(self.place, points)), arguments))

    def scene(self, width: float, height: float, to_scale: bool = True) -> Scene:
        left, bottom, right, top = bounds([place.model for item in self._items for place in item.places] or [0j])
        noise = 1e-9 * max(right - left, top - bottom)
        scales = [
            size / span if span > noise else math.inf for size, span in ((width, right - left), (height, top - bottom))
        ]
        sx, sy = (0 if math.isinf(scale) else scale for scale in ([min(scales)] * 2 if to_scale else scales))

        def on_paper(place: Place) -> complex:
            # Rounded, so that similar figures are the same figure, on every machine.
            x, y = (place.model.real - left) * sx, (place.model.imag - bottom) * sy
            return complex(round(x * 1000) / 1000, round(y * 1000) / 1000) + place.shift

        items = sorted(self._items, key=lambda item: item.stage)
        return _laid_out(tuple(_Item(i.stage, i.symbol, tuple(map(on_paper, i.places)), i.arguments) for i in items))


@lru_cache(maxsize=1024)
def _laid_out(items: Sequence[_Item]) -> Scene:
    paper = Paper()
    for item in items:
        if item.stage >= Stage.DIMENSION:
            paper.settle()
        item.symbol(paper, item.places, *item.arguments)
    return paper.scene()


def snapped(towards: complex) -> complex:
    return complex(round(towards.real, 6), round(towards.imag, 6))


def coordinates(point: Point) -> tuple[Number, Number]:
    if isinstance(point, Node):
        return point.x, point.y
    if isinstance(point, complex):
        return point.real, point.imag
    if not isinstance(point, tuple | list | sp.Tuple) or len(point) != 2:
        raise InputError(f"A point in a figure is a pair (x, y) or a Node, but this is {point!r}.")
    return point[0], point[1]


def measure(view: View, value: Words, unit_name: str) -> Words:
    """A value without symbols gets its unit. Any other label stays as it is."""
    if value is None or isinstance(value, str | Text | Math) or getattr(value, "free_symbols", None):
        return value
    return view.quantity(value, unit_name)


def magnitude(view: View, value: sp.Expr) -> sp.Expr:
    """The expression or its negative, whichever is positive in this variant."""
    return -value if view(value) < 0 else value


def one_of(name: str, options: dict[str, T], what: str) -> T:
    if name not in options:
        raise InputError(f"A figure has no {what} '{name}'. Use one of: {', '.join(options)}.")
    return options[name]
