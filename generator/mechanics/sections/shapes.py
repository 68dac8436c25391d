"""The shapes that cross-sections are made of.

Points are ``(y, z)``. Angles are degrees, from y towards z. Sheets draw z downwards and y to the left,
so a positive angle turns counter-clockwise on paper.
"""

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.sections.profiles import Rolled, rolled
from generator.mechanics.sections.regions import FINE_STEP, ROUNDING, Filled, Loop, filled, region
from grader.base.errors import InputError

Size = Any
"""A sympy expression, an int, a float or a Fraction. Shapes keep it as an exact sympy expression."""

Point = tuple[Size, Size]
Value = Callable[[sp.Expr], float]
"""Gives the number that an expression stands for; ``float`` serves where there are no symbols."""

ARC_STEP = 3.0
"""Degrees between the points that stand for an arc in an outline."""


def _point(point: Sequence[Size]) -> Point:
    if len(point) != 2:
        raise InputError(f"A point of a section has two coordinates, y and z, but {list(point)} has {len(point)}.")
    return exact(point[0]), exact(point[1])


def _store(shape: object, **fields: object) -> None:
    for name, content in fields.items():
        object.__setattr__(shape, name, content)


def arc_points(centre: tuple[float, float], radius: float, start: float, end: float) -> Loop:
    """Points from ``start`` to ``end`` inclusive, on one grid of angles so that arcs which coincide share them."""
    low, high = sorted((start, end))
    grid = range(math.floor(low / ARC_STEP + 1e-9) + 1, math.ceil(high / ARC_STEP - 1e-9))
    angles = [math.radians(angle) for angle in (low, *(ARC_STEP * i for i in grid), high)]
    points = [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]
    return points if start <= end else points[::-1]


@dataclass(frozen=True)
class Polygon:
    """Corners in order, either way round."""

    points: Sequence[Point]
    _: KW_ONLY
    hole: bool = False

    def __post_init__(self) -> None:
        points = [_point(point) for point in self.points]
        distinct = tuple(p for p, following in zip(points, points[1:] + points[:1], strict=True) if p != following)
        if len(distinct) < 3:
            raise InputError("A polygon needs at least three different corners.")
        _store(self, points=distinct)

    def outline(self, value: Value = float) -> list[Loop]:
        """Its corners as one loop of floats (y, z). ``value`` gives the number that an expression stands for."""
        return [[(value(y), value(z)) for y, z in self.points]]


@dataclass(frozen=True)
class Rectangle:
    """``width`` runs along y and ``height`` along z."""

    centre: Point
    width: Size
    height: Size
    _: KW_ONLY
    hole: bool = False

    def __post_init__(self) -> None:
        _store(self, centre=_point(self.centre), width=exact(self.width), height=exact(self.height))

    @cached_property
    def points(self) -> tuple[Point, ...]:
        """Its four corners (y, z), in order from the least y and z."""
        (y, z), b, h = self.centre, self.width / 2, self.height / 2
        return (y - b, z - h), (y + b, z - h), (y + b, z + h), (y - b, z + h)

    def outline(self, value: Value = float) -> list[Loop]:
        """Its corners as one loop of floats (y, z). ``value`` gives the number that an expression stands for."""
        y, z, b, h = value(self.centre[0]), value(self.centre[1]), value(self.width) / 2, value(self.height) / 2
        return [[(y - b, z - h), (y + b, z - h), (y + b, z + h), (y - b, z + h)]]


@dataclass(frozen=True)
class Circle:
    """A full disc about ``centre``, which is (y, z). It takes the radius, not the diameter."""

    centre: Point
    radius: Size
    _: KW_ONLY
    hole: bool = False

    def __post_init__(self) -> None:
        _store(self, centre=_point(self.centre), radius=exact(self.radius))

    def outline(self, value: Value = float) -> list[Loop]:
        """Its edge as one loop of floats (y, z), with a point every 3°."""
        return [arc_points((value(self.centre[0]), value(self.centre[1])), value(self.radius), 0, 360)[:-1]]


@dataclass(frozen=True)
class Sector:
    """The part of a disc or ring that is swept from ``start`` to ``end``, turning from y towards z."""

    centre: Point
    radius: Size
    inner_radius: Size = 0
    start: Size = 0
    end: Size = 360
    _: KW_ONLY
    hole: bool = False

    def __post_init__(self) -> None:
        start, end = exact(self.start), exact(self.end)
        if (end - start).is_negative:  # from 270 to 90 passes through 0
            end += 360
        _store(self, centre=_point(self.centre), radius=exact(self.radius), inner_radius=exact(self.inner_radius))
        _store(self, start=start, end=end)

    def outline(self, value: Value = float) -> list[Loop]:
        """Its edge as a loop of floats (y, z), with a point every 3° on arcs. A full ring has two, the outer first."""
        centre = value(self.centre[0]), value(self.centre[1])
        start, end, inner = value(self.start), value(self.end), value(self.inner_radius)
        outside = arc_points(centre, value(self.radius), start, end)
        inside = arc_points(centre, inner, end, start) if inner else [centre]
        if end - start < 360 - 1e-9:
            return [outside + inside]
        return [outside[:-1], inside[:-1]] if inner else [outside[:-1]]


@dataclass(frozen=True)
class Profile:
    """A rolled profile such as ``"U 300"``, ``"L 150x100x10"``, ``"IPE 200"`` or ``"HEB 160"``, centroid at ``centre``.

    Unturned, it stands on the sheet as its letter is written, the U as ``[``: web or long leg along z, flanges or
    short leg towards −y. It is first ``mirrored`` in its z axis, then turned by ``angle``.
    ``mm`` is one millimetre in the section's unit of length: 1/1000 for metres, 1/10 for centimetres.
    A ``table`` in the section's unit stands in for the named row, as where each variant draws its own size.
    """

    name: str
    centre: Point = (0, 0)
    angle: Size = 0
    mirrored: bool = False
    _: KW_ONLY
    mm: Size = Fraction(1, 1000)
    hole: bool = False
    table: Rolled | None = None

    def __post_init__(self) -> None:
        name = self.name if self.table else rolled(self.name).name
        _store(self, name=name, centre=_point(self.centre), angle=exact(self.angle), mm=exact(self.mm))

    @cached_property
    def row(self) -> Rolled:
        """Its sizes and table values, unturned, in the section's unit of length."""
        return self.table or rolled(self.name).scaled(self.mm)

    @cached_property
    def points(self) -> tuple[Point, ...]:
        """Its outer corners, taken as sharp."""
        cos, sin = sp.cos(self.angle * sp.pi / 180), sp.sin(self.angle * sp.pi / 180)
        corners = [(-y if self.mirrored else y, z) for y, z in self.row.corners]
        return tuple((self.centre[0] + y * cos - z * sin, self.centre[1] + y * sin + z * cos) for y, z in corners)

    def placed(self, centre: Point, angle: Size = 0, mirrored: bool = False) -> "Profile":
        """The same profile in another position."""
        return replace(self, centre=centre, angle=angle, mirrored=mirrored)

    def outline(self, value: Value = float) -> list[Loop]:
        """Its edge as one loop of floats (y, z), mirrored, turned and moved to its place."""
        centre = complex(value(self.centre[0]), value(self.centre[1]))
        turn = cmath.rect(1, math.radians(value(self.angle)))
        placed = [centre + turn * (-at.conjugate() if self.mirrored else at) for at in self.row.outline(value)]
        return [[(point.real, point.imag) for point in placed]]


Shape = Polygon | Rectangle | Circle | Sector | Profile


@dataclass(frozen=True, init=False)
class Section:
    """A cross-section: solid shapes that may touch but not overlap, less the shapes marked ``hole``."""

    shapes: tuple[Shape, ...]

    def __init__(self, shapes: Iterable[Shape]) -> None:
        _store(self, shapes=tuple(shapes))
        if all(shape.hole for shape in self.shapes):
            raise InputError("A section needs at least one shape that is not a hole.")

    def outline(self, value: Value = float) -> list[Loop]:
        """The edge of the material, without the seams between shapes. Fill it by the even-odd rule."""
        return material_of(self, value).outline()


def material_of(section: Section, value: Value) -> Filled:
    """Where the section has material. It refuses shapes of no size, and shapes that do not fit together."""
    ends = {round(value(a), 9) % 360 for s in section.shapes if isinstance(s, Sector) for a in (s.start, s.end)}
    angles = list(ends | {i * FINE_STEP for i in range(round(360 / FINE_STEP))})
    regions = []
    for index, shape in enumerate(section.shapes):
        name = _name(section, index)
        if fault := _size_fault(shape, value):
            raise InputError(f"In the section, {name} {fault}.")
        regions.append(region(name, shape.hole, _fine_outline(shape, angles, value)))
    radii = [value(shape.radius) for shape in section.shapes if isinstance(shape, Circle | Sector)]
    return filled(regions, max(radii, default=0))


def as_sector(shape: Circle | Sector) -> Sector:
    return shape if isinstance(shape, Sector) else Sector(shape.centre, shape.radius)


def _name(section: Section, index: int) -> str:
    shape = section.shapes[index]
    return f"shape {index + 1} ({shape.name if isinstance(shape, Profile) else type(shape).__name__.lower()})"


def _size_fault(shape: Shape, value: Value) -> str | None:
    if isinstance(shape, Rectangle) and not min(value(shape.width), value(shape.height)) > 0:
        return "needs a width and a height greater than zero"
    if isinstance(shape, Circle | Sector) and not value(shape.radius) > 0:
        return "needs a radius greater than zero"
    if isinstance(shape, Sector) and not 0 <= value(shape.inner_radius) < value(shape.radius):
        return "needs an inner radius that is not negative and smaller than its radius"
    if isinstance(shape, Sector) and not 0 < value(shape.end) - value(shape.start) <= 360 + ROUNDING:
        return "must sweep more than 0 and at most 360 degrees, from y towards z"
    return None


def _fine_outline(shape: Shape, angles: list[float], value: Value) -> list[Loop]:
    """All arcs of a section use the same ``angles``, so arcs that coincide become the same chords."""
    if not isinstance(shape, Circle | Sector):
        return shape.outline(value)
    arc = as_sector(shape)
    y, z, start, end = value(arc.centre[0]), value(arc.centre[1]), value(arc.start), value(arc.end)
    between = sorted(a for a in (start + (angle - start) % 360 for angle in angles) if start + 1e-7 < a < end - 1e-7)
    rays = [(math.cos(math.radians(a)), math.sin(math.radians(a))) for a in (start, *between, end)]
    outer, inner = value(arc.radius), value(arc.inner_radius)
    outside, inside = ([(y + r * cos, z + r * sin) for cos, sin in rays] for r in (outer, inner))
    if end - start < 360 - 1e-7:
        return [outside + (inside[::-1] if inner else [(y, z)])]
    return [outside[:-1], inside[:-1]] if inner else [outside[:-1]]
