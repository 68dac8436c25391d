"""Transverse shear in a solid section, exactly, in symbols or numbers: τ = V·S/(I_y·b), the mean over the width.

z runs downwards, in the section's own coordinates. V and τ are positive along +z.

>>> from loadcase import Rectangle
>>> solve_shear(Section([Rectangle((0, 0), 2, 6)]), V=8).stress(0)
1
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.sections.geometry import number
from generator.mechanics.sections.properties import SectionProperties, solve_section
from generator.mechanics.sections.shapes import Circle, Point, Polygon, Rectangle, Section, Sector, Size, Value
from grader.base.errors import InputError

Side = Literal["above", "below"]
_NOISE = 1e-9


@dataclass(frozen=True)
class _Edge:
    """A straight edge. Its y adds to the width with ``sign``."""

    sign: int
    top: Point
    bottom: Point

    @property
    def ends(self) -> tuple[sp.Expr, sp.Expr]:
        return self.top[1], self.bottom[1]

    def width(self, z: sp.Expr) -> sp.Expr:
        (y_1, z_1), (y_2, z_2) = self.top, self.bottom
        return self.sign * (y_1 + (y_2 - y_1) * (z - z_1) / (z_2 - z_1))

    def first_moment(self, z: sp.Expr, z_S: sp.Expr) -> sp.Expr:
        """Down to z, by Simpson's rule, which is exact here."""
        start, middle, end = (self.width(at) * (z_S - at) for at in (self.top[1], (self.top[1] + z) / 2, z))
        return (z - self.top[1]) * (start + 4 * middle + end) / 6


@dataclass(frozen=True)
class _Disc:
    sign: int
    z: sp.Expr
    radius: sp.Expr

    @property
    def ends(self) -> tuple[sp.Expr, sp.Expr]:
        return self.z - self.radius, self.z + self.radius

    def _half_chord(self, z: sp.Expr) -> sp.Expr:
        return sp.sqrt(self.radius**2 - (z - self.z) ** 2)

    def width(self, z: sp.Expr) -> sp.Expr:
        return 2 * self.sign * self._half_chord(z)

    def first_moment(self, z: sp.Expr, z_S: sp.Expr) -> sp.Expr:
        half = self._half_chord(z)
        segment = self.radius**2 * sp.acos((self.z - z) / self.radius) + (z - self.z) * half
        return self.sign * ((z_S - self.z) * segment + 2 * half**3 / 3)


@dataclass(frozen=True)
class Band:
    """The outline between two levels, and that which ends above them."""

    top: sp.Expr
    bottom: sp.Expr
    cut: tuple[_Edge | _Disc, ...]
    above: tuple[_Edge | _Disc, ...]


@dataclass(frozen=True)
class Layer:
    """A slice from ``top`` to ``bottom`` in which one formula holds. Its methods take z as a number or a symbol."""

    top: sp.Expr
    bottom: sp.Expr
    _band: Band
    _z_S: sp.Expr
    _V_over_I: sp.Expr

    @cached_property
    def _middle_width(self) -> sp.Expr:
        return self.width((self.top + self.bottom) / 2)

    def width(self, z: Size) -> sp.Expr:
        return sp.Add(*(part.width(exact(z)) for part in self._band.cut))

    def first_moment(self, z: Size) -> sp.Expr:
        """Of the area below z, about the centroid; never negative."""
        reached = [(part, exact(z)) for part in self._band.cut] + [(part, part.ends[1]) for part in self._band.above]
        return sp.Add(*(part.first_moment(to, self._z_S) for part, to in reached))

    def stress(self, z: Size) -> sp.Expr:
        width = self.width(z)
        return sp.S.Zero if width == 0 else self._V_over_I * self.first_moment(z) / width


@dataclass(frozen=True)
class ShearSolution:
    """Where the width jumps, ``side`` says which of the two values is meant."""

    layers: tuple[Layer, ...]
    _value: Value

    def first_moment(self, z: Size) -> sp.Expr:
        return self._layer(z, "below").first_moment(z)

    def width(self, z: Size, side: Side = "below") -> sp.Expr:
        return self._layer(z, side).width(z)

    def stress(self, z: Size, side: Side = "below") -> sp.Expr:
        return self._layer(z, side).stress(z)

    def _layer(self, z: Size, side: Side) -> Layer:
        return self.layers[layer_index(self.layers, exact(z), side, self._value)]


def layer_index(layers: tuple[Layer, ...], z: sp.Expr, side: Side, value: Value) -> int:
    if side not in ("above", "below"):
        raise InputError(f"The side of a cut is 'above' or 'below', not {side!r}.")
    at, noise = value(z), _NOISE * (value(layers[-1].bottom) - value(layers[0].top))
    found = [i for i, layer in enumerate(layers) if value(layer.top) - noise <= at <= value(layer.bottom) + noise]
    if not found:
        raise InputError(f"z = {z} is outside the section, which reaches from {layers[0].top} to {layers[-1].bottom}.")
    return found[0 if side == "above" else -1]


def solve_shear(section: Section, V: Size, value: Value = number) -> ShearSolution:
    """``value`` gives typical numbers, where the order of the corners depends on several symbols."""
    values = solve_section(section, value)
    layers = layers_of(bands(section, value), values, V)
    check_layers(layers, values, value)
    return ShearSolution(layers, value)


def layers_of(found: tuple[Band, ...], values: SectionProperties, V: Size) -> tuple[Layer, ...]:
    return tuple(Layer(band.top, band.bottom, band, values.z_S, exact(V) / values.I_y) for band in found)


def check_layers(layers: tuple[Layer, ...], values: SectionProperties, value: Value) -> None:
    if abs(value(values.I_yz)) > _NOISE * value(values.I_y):
        raise InputError(
            "V·S/(I·b) needs y and z to be principal axes, but this section has a product of inertia. "
            "If its walls are thin, describe it as a ThinProfile."
        )
    for layer in layers:
        if value(layer._middle_width) <= _NOISE * value(values.A) ** 0.5:
            raise InputError(f"No material carries the shear from z = {layer.top} to {layer.bottom}. Join the parts.")


def bands(section: Section, value: Value) -> tuple[Band, ...]:
    """The section, sliced at the level of each corner. This is all that depends on the numbers."""
    parts = [(part, value(part.ends[0]), value(part.ends[1])) for part in _outline(section, value)]
    noise = _NOISE * (max(low for _, _, low in parts) - min(high for _, high, _ in parts))
    levels: list[tuple[float, sp.Expr]] = []
    for z in sorted((z for part, _, _ in parts for z in part.ends), key=value):
        if not levels or value(z) > levels[-1][0] + noise:
            levels.append((value(z), z))

    def band(top: sp.Expr, bottom: sp.Expr, middle: float) -> Band:
        cut = tuple(part for part, high, low in parts if high < middle < low)
        return Band(top, bottom, cut, tuple(part for part, _, low in parts if low < middle))

    return tuple(band(top, bottom, (high + low) / 2) for (high, top), (low, bottom) in pairwise(levels))


def _outline(section: Section, value: Value) -> Iterator[_Edge | _Disc]:
    for shape in section.shapes:
        sign = -1 if shape.hole else 1
        if isinstance(shape, Polygon | Rectangle):
            edges = list(pairwise([*shape.points, shape.points[0]]))
            sign *= 1 if sum((value(a[0]) + value(b[0])) * (value(b[1]) - value(a[1])) for a, b in edges) > 0 else -1
            for a, b in edges:
                if drop := value(b[1]) - value(a[1]):
                    yield _Edge(sign, a, b) if drop > 0 else _Edge(-sign, b, a)
        elif isinstance(shape, Circle) or (isinstance(shape, Sector) and shape.end - shape.start == 360):
            yield _Disc(sign, shape.centre[1], shape.radius)
            if isinstance(shape, Sector) and shape.inner_radius != 0:
                yield _Disc(-sign, shape.centre[1], shape.inner_radius)
        else:
            raise InputError(
                "Shear is solved for polygons, rectangles, circles and whole rings. "
                "Give a sector or a rolled profile as a polygon."
            )
