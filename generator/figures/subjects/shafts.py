"""Shafts in side view, their torque diagrams, and the cross-sections of thin-walled tubes."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate, pairwise

import sympy as sp

from generator.figures.drawing.canvas import Point, measure
from generator.figures.drawing.geometry import heading, unit
from generator.figures.drawing.scene import Colour, Drawing
from generator.figures.subjects.diagrams import piecewise_diagram
from generator.figures.symbols.sketch import Sketch, drawing
from generator.maths.exact import exact
from generator.mechanics.algebra.formulas import Value
from generator.mechanics.torsion import Round, Segment, Shaft
from grader.base.errors import InputError

_HEIGHT = 20  # mm on paper, of the thickest part
_END_WALL = 1.5  # mm on paper
_SLIT = 0.6  # mm on paper, half its width
_THINNEST = 0.04  # of a cell's size

Across = tuple[complex, complex]  # a point on the outside of a wall, and the one opposite on its inside


def _round(segment: Segment) -> Round:
    if not isinstance(segment.section, Round):
        raise InputError("Only round shafts are drawn in side view. Draw a thin-walled section with tube_figure.")
    return segment.section


def _stations(shaft: Shaft) -> list[sp.Expr]:
    return list(accumulate((segment.length for segment in shaft.segments), initial=sp.S.Zero))


def shaft_figure(shaft: Shaft, *, reactions: Mapping[str, Value] | None = None) -> Drawing:
    """Diameters have a larger scale than lengths. Torques point as they act; ``reactions`` replace their clamps."""
    sections, stations = [_round(segment) for segment in shaft.segments], _stations(shaft)
    freed = {point: exact(torque) for point, torque in (reactions or {}).items()}

    @drawing(width=35 + 25 * len(sections), height=_HEIGHT, to_scale=False)
    def figure(s: Sketch) -> None:
        xs, radii = [s.view(x) for x in stations], [s.view(section.diameter) / 2 for section in sections]
        for number, (section, (start, end)) in enumerate(zip(sections, pairwise(xs), strict=True), 1):
            _body(s, section, start, end, dimensioned=not freed, joined=(number > 1, number < len(sections)))
            s.number(s.beside(((start + end) / 2, -max(radii)), 0, -4), str(number))
        s.line(s.beside((0, 0), -2, 0), s.beside((xs[-1], 0), 2, 0), pen="centre")
        for i, (point, x) in enumerate(zip(shaft.points, xs, strict=True)):
            radius, outward = max(radii[max(i - 1, 0) : i + 1]), -1 if i == 0 else 1 if i == len(radii) else 0
            if point in freed:
                _torque(s, x, radius, outward, freed[point], reaction=True)
            elif point in shaft.clamps:
                s.support("clamp", (x, 0), 0 if i == 0 else 180, size=_HEIGHT + 6)
            if shaft.torques.get(point, 0) != 0:
                _torque(s, x, radius, 0 if point in shaft.clamps else outward, shaft.torques[point])
            s.label((x, -radius), f'"{point}"', side=-135 if outward > 0 else -45)
        if not freed:
            s.dimension(*((x, -max(radii)) for x in xs), labels=[segment.length for segment in shaft.segments])
        s.axes(None, {"x": 0})

    return figure


def _body(
    s: Sketch,
    section: Round,
    start: float,
    end: float,
    *,
    dimensioned: bool,
    joined: tuple[bool, bool] = (False, False),
) -> None:
    """A hollow part is drawn cut open. Its bore stops short of a ``joined`` end, where the next part takes hold."""
    outer, inner = s.view(section.diameter) / 2, s.view(section.inner_diameter) / 2
    s.rectangle((start, -outer), (end, outer), hatch=45 if inner else None)
    if inner:
        left, right = (_END_WALL * end_is_joined for end_is_joined in joined)
        s.rectangle(s.beside((start, -inner), left, 0), s.beside((end, inner), -right, 0), fill="white")
    if dimensioned:
        sizes = {0.35: section.diameter, 0.65: section.inner_diameter} if inner else {0.5: section.diameter}
        for place, diameter in sizes.items():
            _diameter(s, start + place * (end - start), diameter, outer)


def _diameter(s: Sketch, x: float, diameter: sp.Expr, outer: float) -> None:
    """The dimension line runs on to its label above the body."""
    radius = s.view(diameter) / 2
    s.line((x, -radius), (x, radius), pen="thin", heads="<->")
    s.line((x, radius), top := s.beside((x, outer), 0, 1.5), pen="thin")
    s.label(top, measure(s.view, diameter, "mm"), side="above")


def _torque(s: Sketch, x: float, radius: float, outward: int, torque: sp.Expr, *, reaction: bool = False) -> None:
    """On the axis at an end of the shaft, and above it elsewhere."""
    sense = 1 if reaction or s.view(torque) >= 0 else -1
    label = measure(s.view, sense * torque, "N*m")
    colour: Colour = "blue" if reaction else "red"
    if outward:
        s.torque(s.beside((x, 0), 2.5 * outward, 0), 90 - 90 * sense, label, pull=outward == sense, colour=colour)
    else:
        s.line((x, radius), at := s.beside((x, radius), 0, 5), pen="thin")
        s.torque(s.beside(at, -4 * sense, 0), 90 - 90 * sense, pull=True, length=10, colour=colour)
        s.label(s.beside(at, 0, 1), label, side="above", colour=colour)


def sleeve_figure(core: Segment, sleeve: Segment, torque: Value) -> Drawing:
    """A shaft ① in a tube ②, both clamped at A and joined by a rigid plate at B, where the torque acts."""
    inside, outside = _round(core), _round(sleeve)

    @drawing(width=80, height=_HEIGHT + 10, to_scale=False)
    def figure(s: Sketch) -> None:
        length, radius = s.view(sleeve.length), s.view(outside.diameter) / 2
        _body(s, outside, 0, length, dimensioned=False)
        _body(s, inside, 0, length, dimensioned=False)
        for place, diameter in ((0.2, outside.diameter), (0.4, outside.inner_diameter), (0.6, inside.diameter)):
            _diameter(s, place * length, diameter, radius)
        s.rectangle((length, -1.15 * radius), (1.04 * length, 1.15 * radius), fill="grey")
        s.support("clamp", (0, 0), 0, size=_HEIGHT + 14)
        s.line((0, 0), s.beside((1.04 * length, 0), 2, 0), pen="centre")
        _torque(s, 1.04 * length, radius, 1, exact(torque))
        for number, place, part in ((1, 0.75, inside), (2, 0.88, outside)):
            start = (place * length, s.view(part.diameter + part.inner_diameter) / 4)
            s.line(start, top := s.beside((place * length, radius), 0, 2), pen="thin")
            s.number(s.beside(top, 0, 2.6), str(number))
        s.label(s.beside((0, -radius), -3, 0), '"A"', side="left")
        s.label((1.04 * length, -radius), '"B"', side="right")
        s.dimension((0, -radius), (length, -radius), labels=[sleeve.length])

    return figure


def torque_diagram(shaft: Shaft, torques: Sequence[Value], unit: str = "N*m") -> Drawing:
    """The internal ``torques`` of the segments over the length of the shaft."""
    pieces = [(a, b, exact(M)) for (a, b), M in zip(pairwise(_stations(shaft)), torques, strict=True)]
    return piecewise_diagram(sp.Symbol("x", real=True), {"M_T": pieces}, units={"M_T": unit})


def tube_figure(
    middle: Value | Sequence[tuple[Value, Value]],
    thicknesses: Sequence[Value],
    *,
    slit: bool = False,
    extra: Callable[[Sketch], None] | None = None,
) -> Drawing:
    """A thin-walled cell. Its ``middle`` line is a radius, or corners counter-clockwise with a thickness per wall.

    Walls too thin to see are all thickened alike. A ``slit`` is cut into the middle of the first wall, or into the
    bottom of a circle.
    """

    @drawing(width=42, height=36)
    def figure(s: Sketch) -> None:
        walls = _polygon(s, middle, thicknesses) if isinstance(middle, Sequence) else _ring(s, middle, thicknesses[0])
        if slit:
            _slit(s, *walls[0])
        for label, (outside, inside) in dict(zip(thicknesses, walls[-len(thicknesses) :], strict=True)).items():
            _thickness(s, outside, inside, label)
        if extra:
            extra(s)

    return figure


def open_section_figure(shape: str, width: Value, height: Value, flange: Value, web: Value) -> Drawing:
    """An I, U, T or L, with its sizes along the middle lines."""

    @drawing(width=42, height=36)
    def figure(s: Sketch) -> None:
        b, h, t, w = map(s.view, (width, height, flange, web))
        scale = max(1, _THINNEST * max(b, h) / min(t, w)) / 2
        t, w, at = t * scale, w * scale, b / 2 if shape in "IT" else 0
        levels = [h] if shape == "T" else [0.0] if shape == "L" else [0.0, h]
        s.rectangle((at - w, 0), (at + w, h), fill="grey", pen="none")
        for level in levels:
            s.rectangle((min(0, at - w), level - t), (b, level + t), fill="grey", pen="none")
            s.line((0, level), (b, level), pen="centre")
        s.line((at, 0), (at, h), pen="centre")
        _thickness(s, complex(0.8 * b, levels[-1] + t), complex(0.8 * b, levels[-1] - t), flange)
        _thickness(s, complex(at - w, h / 2), complex(at + w, h / 2), web)
        s.dimension((0, levels[0]), (b, levels[0]), labels=[width])
        s.dimension((b if 0 in levels else at, 0), (b if h in levels else at, h), labels=[height], side="right")

    return figure


def _polygon(s: Sketch, middle: Sequence[tuple[Value, Value]], thicknesses: Sequence[Value]) -> list[Across]:
    corners, sizes = [complex(s.view(x), s.view(y)) for x, y in middle], [s.view(t) for t in thicknesses]
    scale = max(1, _THINNEST * max(abs(corner - corners[0]) for corner in corners) / min(sizes))
    s.polygon(_offset(corners, sizes, scale / 2), holes=[_offset(corners, sizes, -scale / 2)], fill="light")
    s.polygon(_offset(corners, sizes, 0), fill=None, pen="centre")
    sides = zip(pairwise([*corners, corners[0]]), sizes, strict=True)
    halves = [((a + b) / 2, -0.5j * unit(b - a) * scale * t) for (a, b), t in sides]
    return [(centre + half, centre - half) for centre, half in halves]


def _ring(s: Sketch, middle: Value, thickness: Value) -> list[Across]:
    radius = s.view(middle)
    half = max(s.view(thickness), _THINNEST * 2.5 * radius) / 2
    s.circle((0, 0), radius + half, inner=radius - half, fill="light")
    s.circle((0, 0), radius, fill=None, pen="centre")
    return [(heading(angle) * (radius + half), heading(angle) * (radius - half)) for angle in (-90, 135)]


def _moved(s: Sketch, point: complex, by: complex) -> Point:
    return s.beside(point, by.real, by.imag)


def _thickness(s: Sketch, outside: complex, inside: complex, size: Value) -> None:
    out = unit(outside - inside)
    s.line(_moved(s, inside, -4 * out), inside, pen="thin", heads="->")
    s.line(end := _moved(s, outside, 4 * out), outside, pen="thin", heads="->")
    s.label(end, measure(s.view, size, "mm"), side=out)


def _offset(corners: Sequence[complex], thicknesses: Sequence[float], share: float) -> list[complex]:
    """The corners after each wall has moved outwards by this share of its thickness."""
    walls = [unit(b - a) for a, b in pairwise([*corners, corners[0]])]
    return [
        corner
        + share * (thicknesses[i] * walls[i - 1] - thicknesses[i - 1] * walls[i]) / (walls[i] / walls[i - 1]).imag
        for i, corner in enumerate(corners)
    ]


def _slit(s: Sketch, outside: complex, inside: complex) -> None:
    out = unit(outside - inside)

    def edge(side: int, beyond: float) -> list[Point]:
        shift = side * _SLIT * 1j * out
        return [_moved(s, outside, shift + beyond * out), _moved(s, inside, shift - beyond * out)]

    s.polygon([*edge(1, 0.4), *edge(-1, 0.4)[::-1]], fill="white", pen="none")
    s.line(*edge(1, 0))
    s.line(*edge(-1, 0))
