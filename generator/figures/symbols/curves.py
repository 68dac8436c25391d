"""A quantity along a line: its samples, the values worth printing, and its shaded graph."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

import sympy as sp

from generator.figures.drawing.canvas import Canvas, Number
from generator.figures.drawing.geometry import Line, dot, union, unit
from generator.figures.drawing.paper import Note, Paper, Spot, around
from generator.figures.drawing.scene import Path, Style
from generator.maths.evaluate import worked_out
from generator.maths.exact import exact
from generator.maths.tree import Math, Operator
from generator.maths.view import View
from generator.mechanics.algebra.formulas import tidy
from grader.base.errors import InputError

STEPS = 20
NOISE = 1e-9


class Mark(NamedTuple):
    """A value to print. ``formula`` gives it in symbols, if it can be had; only sheets in symbols ask."""

    place: float
    value: float
    formula: Callable[[], sp.Expr | None]


@dataclass(frozen=True)
class Piece:
    """Samples are (place, value). The marks are its start, its inner extremes and its end."""

    samples: Sequence[tuple[float, float]]
    marks: Sequence[Mark]


@dataclass(frozen=True)
class Graph:
    """Each point is the share of the way along the line + i · the share of the largest value.

    A value comes with the way along the line in which its label should lean: -1, 0 or 1.
    """

    outline: Line
    values: tuple[tuple[complex, int, Note], ...]


def straight(view: View, start: float, end: float, first: sp.Expr, last: sp.Expr) -> Piece:
    marks = Mark(start, view(first), lambda: first), Mark(end, view(last), lambda: last)
    return Piece([mark[:2] for mark in marks], marks)


def sampled(view: View, x: sp.Symbol, start: Number, end: Number, expr: Number) -> Piece:
    expr, low, high = exact(expr), view(start), view(end)
    if high < low:
        start, end, low, high = end, start, high, low
    function = view.function(expr, x)
    # The ends are approached from inside, where a step function still has this piece's value.
    inset = 1e-10 * (high - low) * _has_steps(expr)
    places = [low + inset, *(low + (high - low) * i / STEPS for i in range(1, STEPS)), high - inset]
    samples = [(place, function(place)) for place in places]
    if not all(math.isfinite(value) for _, value in samples):
        raise InputError(f"{expr} cannot be plotted: it has no value somewhere between {start} and {end}.")
    marks = [Mark(low, samples[0][1], lambda: _at(expr, x, exact(start)))]
    noise = NOISE * max(abs(value) for _, value in samples)
    if all(abs(a[1] - 2 * b[1] + c[1]) <= noise for a, b, c in zip(samples, samples[1:], samples[2:], strict=False)):
        samples = [samples[0], samples[-1]]
    for a, b, c in zip(samples, samples[1:], samples[2:], strict=False):
        if abs(b[1] - a[1]) > noise and (b[1] - a[1]) * (c[1] - b[1]) <= 0:
            marks.append(_extreme(view, function, expr, x, a[0], c[0], 1 if b[1] > a[1] else -1))
    return Piece(samples, [*marks, Mark(high, samples[-1][1], lambda: _at(expr, x, exact(end)))])


def _extreme(
    view: View, function: Callable[[float], float], expr: sp.Expr, x: sp.Symbol, low: float, high: float, sense: int
) -> Mark:
    width = high - low
    for _ in range(30):
        one, other = low + 0.45 * (high - low), low + 0.55 * (high - low)
        low, high = (one, high) if sense * function(one) < sense * function(other) else (low, other)

    def formula() -> sp.Expr | None:
        return next(
            (_at(expr, x, root) for root in _level_places(expr, x) if abs(view(root) - low) < 1e-3 * width), None
        )

    return Mark(low, function(low), formula)


@lru_cache(maxsize=4096)
def _has_steps(expr: sp.Expr) -> bool:
    return bool(expr.has(sp.Piecewise, sp.SingularityFunction, sp.sign))


@lru_cache(maxsize=4096)
def _at(expr: sp.Expr, x: sp.Symbol, place: sp.Expr) -> sp.Expr:
    return expr.xreplace({x: place})


@lru_cache(maxsize=1024)
def _level_places(expr: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, ...]:
    """Where a polynomial's slope vanishes, as far as linear factors tell: other places make no readable label."""
    expr = worked_out(expr)
    if not expr.is_polynomial(x):
        return ()
    factors = [factor.as_base_exp()[0] for factor in sp.Mul.make_args(tidy(sp.diff(expr, x)))]
    lines = [sp.Poly(factor, x).all_coeffs() for factor in factors if factor.has(x)]
    return tuple(tidy(-line[1] / line[0]) for line in lines if len(line) == 2)


def largest(pieces: Sequence[Piece]) -> float:
    values = [value for piece in pieces for _, value in piece.samples]
    return max(map(abs, values + [mark.value for piece in pieces for mark in piece.marks]))


def graph(
    canvas: Canvas,
    pieces: Sequence[Piece],
    start: float,
    end: float,
    unit_name: str | None,
    with_unit: bool = False,
    peak: float | None = None,
    joints: bool = True,
) -> Graph:
    """``peak`` is the value that is drawn at full height. Without a unit, no values are printed.

    Without ``joints``, the value where two pieces meet is printed only if the curve turns there.
    """
    peak = (largest(pieces) if peak is None else peak) or 1
    noise = 1e-7 * peak

    def point(place: float, value: float) -> complex:
        return complex(round((place - start) / (end - start), 4), round(value / peak, 3))

    wanted: list[tuple[Mark, int]] = []
    rise = 0.0
    for piece in _level_runs(pieces, noise):
        first, *inner, last = piece.marks
        runs_on = rise * (piece.marks[1].value - first.value) > 0
        rise = last.value - piece.marks[-2].value
        if not inner and abs(first.value - last.value) <= noise and len(piece.samples) == 2:
            wanted = [(m, lean) for m, lean in wanted if abs(m.value - first.value) > noise or m.place != first.place]
            wanted.append((first._replace(place=(first.place + last.place) / 2), 0))
            continue
        if wanted and abs(wanted[-1][0].value - first.value) <= noise:
            wanted[-1:] = [(wanted[-1][0], 0)] * (joints or not runs_on)
        else:
            wanted.append((first, 1))
        wanted += [*((mark, 0) for mark in inner), (last, -1)]
    values = []
    for mark, lean in wanted if unit_name is not None else ():
        if abs(mark.value) > noise and (
            note := canvas.note(_printed(canvas.view, mark, unit_name, with_unit), small=True)
        ):
            values.append((point(mark.place, mark.value), lean, note))
    return Graph(tuple(point(*sample) for piece in pieces for sample in piece.samples), tuple(values))


def _level_runs(pieces: Sequence[Piece], noise: float) -> list[Piece]:
    """Neighbours that lie on one straight line are one piece."""
    runs: list[Piece] = []
    for piece in pieces:
        if runs and len(runs[-1].samples) == len(piece.samples) == 2:
            (a, b), (c, d) = runs[-1].samples, piece.samples
            between = a[1] + (d[1] - a[1]) * (b[0] - a[0]) / ((d[0] - a[0]) or 1)
            if abs(b[1] - c[1]) <= noise and abs(between - b[1]) <= noise:
                runs[-1] = Piece([a, d], [runs[-1].marks[0], piece.marks[-1]])
                continue
        runs.append(piece)
    return runs


def _printed(view: View, mark: Mark, unit_name: str | None, with_unit: bool) -> Math | None:
    value = mark.formula() if view.closed_form else mark.value
    if value is None:
        return None
    written = view.quantity(value, unit_name or "", with_unit=with_unit)
    return written if Note(written, small=True).half.real < 19 else None


def shaded(paper: Paper, points: Line, drawn: Graph, height: complex, inward: bool = True) -> None:
    """The graph over the line between two points. ``height`` is the step on paper to the largest positive value."""
    a, b = points
    run, normal = unit(b - a), unit(height)

    def at(point: complex) -> complex:
        return a + (b - a) * point.real + height * point.imag

    outline = _with_zeros([complex(drawn.outline[0].real), *drawn.outline, complex(drawn.outline[-1].real)])
    for sense, group in groupby(pairwise(outline), key=lambda edge: _sense(edge[0].imag + edge[1].imag)):
        edges = list(group)
        if sense:
            area = [edges[0][0], *(edge[1] for edge in edges)]
            look = Style("none", fill="sky" if sense > 0 else "pink")
            paper.add(Path((tuple(map(at, area)),), look, closed=True), layer=-1, inked=False)
            paper.body([tuple(map(at, area))])
            _sign(paper, area, at, sense, [point.real for point, lean, _ in drawn.values if not lean])
    paper.add(Path((tuple(map(at, outline)),), Style("normal", "blue")))
    paper.line(a, b, style=Style("normal"))
    plateaus = [(p.real, q.real) for p, q in pairwise(outline) if p.imag == q.imag and q.real - p.real > 1.1 / STEPS]
    for point, lean, note in drawn.values:
        out = normal * _sense(point.imag)
        leaning = (at(point), unit(out + lean * run))
        straight_out: Spot = (at(point), out)
        is_end = point.real in (0, 1)
        spots = [straight_out, leaning] if is_end or not inward else [leaning, straight_out]
        paper.wish(note, spots + around(at(point), out), off_bodies=True)
        if not lean and not any(start < point.real < end for start, end in plateaus):
            paper.faint([(at(complex(point.real)), at(point))], Style("thin", "blue"))


def _sense(value: float) -> int:
    return (value > 0) - (value < 0)


def _with_zeros(outline: Sequence[complex]) -> list[complex]:
    points = [outline[0]]
    for a, b in pairwise(outline):
        if a.imag * b.imag < 0:
            points.append(complex(a.real + (b.real - a.real) * a.imag / (a.imag - b.imag)))
        points.append(b)
    return points


def _sign(
    paper: Paper, area: Sequence[complex], at: Callable[[complex], complex], sense: int, ordinates: Sequence[float]
) -> None:
    """A plus or a minus at the centroid of the area or beside an ordinate through it, if there is room."""
    weight, moment = 0.0, 0j
    for a, b in pairwise((*area, area[0])):
        cross = dot(a * 1j, b)
        weight, moment = weight + cross, moment + cross * (a + b) / 3
    if weight:
        middle, gap = moment / weight, 2.8 / abs(at(1) - at(0))
        crossed = [place for place in ordinates if abs(place - middle.real) < gap]
        middle = complex(crossed[0] + math.copysign(gap, middle.real - crossed[0]), middle.imag) if crossed else middle
        paper.offer(Note(Operator("+" if sense > 0 else "−", prefix=True), small=True), at(middle))


def beside_section(paper: Paper, points: Line, drawn: Graph, title: Note | None) -> None:
    """The points are the top and the bottom of a section, on its right-hand edge."""
    height = 15.0
    labels = [2 * note.half.real - height * point.imag + 2 for point, _, note in drawn.values if point.imag < 0]
    room = max([0, *labels, *(-height * point.imag for point in drawn.outline)])
    x = union(paper.boxes())[2] + 5 + room
    top, bottom = (complex(x, point.imag) for point in points)
    shaded(paper, (top, bottom), drawn, height, inward=False)
    # A negative value is written on that level, where a line would swallow its minus.
    guided = [point for point, end in zip(points, (drawn.outline[0], drawn.outline[-1]), strict=True) if end.imag >= 0]
    paper.faint([(point + 1, complex(x, point.imag)) for point in guided], Style("thin", "grey"))
    paper.wish(title, around(top + 1.5j, 1j))
