"""Diagrams of internal forces and of deflection, and plots of functions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from statistics import median
from typing import Any, NamedTuple

import sympy as sp

from generator.figures.drawing.canvas import Canvas, Number, Place, Stage, Words, one_of
from generator.figures.drawing.geometry import Line, bounds, union, unit
from generator.figures.drawing.paper import Note, Paper, along, around
from generator.figures.drawing.scene import Colour, Drawing, Scene, Style
from generator.figures.symbols import bodies, curves
from generator.maths.exact import exact
from generator.maths.numbers import unit_sign
from generator.maths.tree import THIN, Fenced, Word, row
from generator.maths.view import View
from generator.mechanics.plane.solution import MemberSolution, Piece, S, Solution
from generator.mechanics.plane.structure import Bar, Beam, LineLoad, Member

UNITS = {"N": "kN", "V": "kN", "M": "kN*m", "w": "mm", "u": "mm"}
DOWNWARDS = ("M", "w")
"""Moments are drawn on the side in tension, and deflections where they go."""
HEIGHT = 9.0
PAGE = 165
ZERO = Note(Word("0"), small=True)
Ends = Sequence[Sequence[complex]]
Stretches = Sequence[tuple[Number, Number, Number]]


def diagram(
    solution: Solution,
    *quantities: str,
    units: Mapping[str, str | None] | None = None,
    members: Sequence[Member | str] | None = None,
    labels: Mapping[str, Words] | None = None,
    width: float = 85,
) -> Drawing:
    """N, V, M, u or w of the beams, or of the given members. A unit of None prints no values."""
    structure = solution.structure
    beams = [member for member in structure.members if isinstance(member, Beam)]
    shown = [structure.member(member) for member in members or beams or structure.members]
    names = quantities or (("N", "V", "M") if beams else ("N",))
    spread = {load.on for load in structure.loads if isinstance(load, LineLoad)}
    is_truss = names == ("N",) and all(
        isinstance(member, Bar) and member not in spread and len(structure.nodes_on(member)) == 2 for member in shown
    )
    solved = [solution.member(member) for member in shown]
    chosen = {name: (units or {}).get(name, one_of(name, UNITS, "diagram of")) for name in names}

    def scene(view: View) -> Scene:
        canvas = Canvas(view)
        ends = [[complex(view(node.x), view(node.y)) for node in (member.start, member.end)] for member in shown]
        panels = [
            _Panel(
                name, unit_name, _title(canvas, (labels or {}).get(name, name), unit_name), _sampled(view, solved, name)
            )
            for name, unit_name in chosen.items()
        ]
        if all(
            b.real > a.real and abs(a.imag - ends[0][0].imag) + abs((b - a).imag) < 1e-9 * abs(b - a) for a, b in ends
        ):
            return _stacked(canvas, [_in_a_row(canvas, ends, panel) for panel in panels], width)
        return _on_outline(canvas, ends, panels, _on_truss if is_truss else _on_frame)

    return scene


class _Panel(NamedTuple):
    name: str
    unit: str | None
    title: Note | None
    pieces: Sequence[Sequence[curves.Piece]]
    """Of each member."""


def _sampled(view: View, members: Sequence[MemberSolution], name: str) -> list[list[curves.Piece]]:
    return [[curves.sampled(view, S, p.start, p.end, _polynomial(p, name)) for p in own.pieces] for own in members]


def _in_a_row(canvas: Canvas, ends: Ends, panel: _Panel) -> tuple[curves.Graph, Note | None, bool]:
    moved = [_moved(piece, a.real) for (a, _), own in zip(ends, panel.pieces, strict=True) for piece in own]
    moved.sort(key=lambda piece: piece.samples[0][0])
    left, _, right, _ = bounds([end for pair in ends for end in pair])
    return (
        curves.graph(canvas, moved, left, right, panel.unit, joints=panel.name != "w"),
        panel.title,
        panel.name in DOWNWARDS,
    )


def _on_outline(canvas: Canvas, ends: Ends, panels: Sequence[_Panel], symbol: Callable[..., None]) -> Scene:
    """It grows with the number of members."""
    points, lengths = [end for pair in ends for end in pair], [abs(b - a) for a, b in ends]
    for panel in panels:
        peak = max(map(curves.largest, panel.pieces))
        along_each = zip(panel.pieces, lengths, strict=True)
        graphs = tuple(curves.graph(canvas, own, 0, length, panel.unit, peak=peak) for own, length in along_each)
        canvas.put(Stage.ASIDE, symbol, points, graphs, panel.title)
    left, bottom, right, top = bounds(points)
    width, height = (55, 40) if len(panels) == 1 else (38, 32)
    usual = median(lengths) / max((right - left) / width, (top - bottom) / height)
    growth = max(1, min(125 / width, 20 / usual))
    return canvas.scene(width * growth, height * growth)


@lru_cache(maxsize=4096)
def _polynomial(piece: Piece, name: Any) -> sp.Expr:
    return piece.polynomial(name)


def _moved(piece: curves.Piece, by: float) -> curves.Piece:
    samples = [(place + by, value) for place, value in piece.samples]
    return curves.Piece(samples, [mark._replace(place=mark.place + by) for mark in piece.marks])


def piecewise_diagram(
    x: sp.Symbol,
    curves_by_name: Mapping[Words, Stretches],
    /,
    *,
    units: Mapping[Words, str | None] | None = None,
    width: float = 85,
) -> Drawing:
    """Diagrams one below the other. Each is a list of (from, to, expression in ``x``)."""

    def scene(view: View) -> Scene:
        canvas, panels = Canvas(view), []
        sampled = {name: [curves.sampled(view, x, *part) for part in own] for name, own in curves_by_name.items()}
        places = [mark.place for pieces in sampled.values() for piece in pieces for mark in piece.marks]
        for name, pieces in sampled.items():
            letter = str(name).removeprefix("bar(")[:1]
            unit_name = (units or {}).get(name, UNITS.get(letter, ""))
            pieces.sort(key=lambda piece: piece.samples[0][0])
            drawn = curves.graph(canvas, pieces, min(places), max(places), unit_name)
            panels.append((drawn, _title(canvas, name, unit_name), letter in DOWNWARDS and "_T" not in str(name)))
        return _stacked(canvas, panels, width)

    return scene


def plot(
    expr: Number,
    x: sp.Symbol,
    start: Number,
    end: Number,
    *,
    label: Words = None,
    unit: str | None = "",
    marks: Sequence[Number] = (),
    width: float = 70,
    height: float = 25,
) -> Drawing:
    """A function, positive upwards, with its values at the ends, at its extremes and at the places ``marks``."""

    def scene(view: View) -> Scene:
        canvas = Canvas(view)
        stops = sorted((exact(place) for place in (start, *marks, end)), key=view)
        pieces = [curves.sampled(view, x, a, b, expr) for a, b in pairwise(stops)]
        drawn = curves.graph(canvas, pieces, view(stops[0]), view(stops[-1]), unit)
        canvas.put(Stage.BODY, _with_axes, (0j, 1 + 0j), drawn, height, canvas.note(x), _title(canvas, label, unit))
        return canvas.scene(width, height)

    return scene


def _title(canvas: Canvas, name: Words, unit_name: str | None) -> Note | None:
    note = canvas.note(name)
    if note and unit_name and not canvas.view.closed_form:
        return Note(row(note.math, THIN, Fenced(unit_sign(unit_name, canvas.view.language), "[]")))
    return note


def _stacked(canvas: Canvas, panels: Sequence[tuple[curves.Graph, Note | None, bool]], width: float) -> Scene:
    for panel in panels:
        canvas.put(Stage.ASIDE, _panel, (Place(0j), Place(1 + 0j)), *panel)
    return canvas.scene(width, width)


def _panel(paper: Paper, points: Line, drawn: curves.Graph, title: Note | None, downwards: bool) -> None:
    """Below all that is drawn so far."""
    values = [point.imag * (-1 if downwards else 1) for point in drawn.outline]
    height = min(HEIGHT + 2, 1.7 * HEIGHT / ((max(0, *values) - min(0, *values)) or 1))
    rise = max(0, *values) * height
    label_room = max((2 * note.half.imag + 1 for _, _, note in drawn.values), default=0) if rise else 2
    level = 1j * (min((box[1] for box in paper.boxes()), default=0) - 3 - rise - label_room)
    a, b = (point + level for point in points)
    curves.shaded(paper, (a, b), drawn, height * (-1j if downwards else 1j))
    paper.wish(title, around(a - 4, -1))
    if not any(values):
        paper.wish(ZERO, [((a + b) / 2, 1j)])


def _on_frame(paper: Paper, points: Line, graphs: Sequence[curves.Graph], title: Note | None) -> None:
    """To the right of the diagrams before it, or below them where the page ends. Positive on the dashed side."""
    left, bottom, right, top = bounds(points)
    shift = 0j
    if paper.boxes():
        taken = union(paper.boxes())
        room = 10 + max((2 * note.half.real for drawn in graphs for _, _, note in drawn.values), default=0)
        fits = taken[2] - taken[0] + right - left + 2 * room < PAGE and taken[1] > bottom - 25
        shift = taken[2] + room - left if fits else complex(0, taken[1] - 20 - top)
    for a, b, drawn in zip(points[::2], points[1::2], graphs, strict=True):
        curves.shaded(paper, (a + shift, b + shift), drawn, unit(b - a) * -7j)
        paper.line(a + shift, b + shift, style=Style("thick"))
    paper.wish(title, around(complex((left + right) / 2, top + 11) + shift, 1j))


def _on_truss(paper: Paper, points: Line, graphs: Sequence[curves.Graph], title: Note | None) -> None:
    """Ties in blue and struts in red, with their forces unless the bars are too short to tell whose they are."""
    has_room = median(abs(b - a) for a, b in zip(points[::2], points[1::2], strict=True)) > 14
    for a, b, drawn in zip(points[::2], points[1::2], graphs, strict=True):
        force = drawn.outline[0].imag
        colour: Colour = "blue" if force > 0 else "red" if force < 0 else "black"
        paper.line(a, b, style=Style("thick" if force else "thin", colour))
        notes = [note for _, _, note in drawn.values] or [ZERO] * (not force)
        for note in notes if has_room else ():
            paper.wish(replace(note, colour=colour), along(a, b))
    for joint in dict.fromkeys(points):
        bodies.hinge(paper, (joint,))
    left, _, right, top = bounds(points)
    paper.wish(title, around(complex((left + right) / 2, top + 6), 1j))


def _with_axes(paper: Paper, points: Line, drawn: curves.Graph, height: float, x: Note, title: Note | None) -> None:
    a, b = points
    values = [0, *(point.imag for point in drawn.outline)]
    height /= (max(values) - min(values)) or 1
    curves.shaded(paper, points, drawn, height * 1j)
    top = a + 1j * (max(values) * height + 7)
    paper.line(b, b + 7, style=Style("thin", heads="->"))
    paper.line(a + 1j * min(values) * height, top, style=Style("thin", heads="->"))
    paper.wish(x, around(b + 7, 1))
    paper.wish(title, around(top, 1j))
