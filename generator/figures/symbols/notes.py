"""Dimensions, angles, axes and labels."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from generator.figures.drawing.geometry import Line, bounds, dot, heading, union, unit
from generator.figures.drawing.paper import THIN, Note, Paper, Spot, along, around
from generator.figures.drawing.scene import Arc, Colour, Heads, Path, Style

NARROW = 4.6
"""Below this length, a dimension has no room for its two arrowheads."""
OVERSHOOT = 1.2


def dimension(
    paper: Paper, points: Line, notes: Sequence[Note | None], out: complex | None, offset: float | None, short: bool
) -> None:
    """A chain on the side ``out``. ``short`` extension lines stop at the first ink on their way to the points."""
    out = out or unit(points[-1] - points[0]) * 1j
    run = out * 1j
    places, depths = [dot(p, run) for p in points], [dot(p, out) for p in points]
    # Labels stand above a level line and to the left of an upright one, so these need room on the inner side.
    side = out if dot(out, -0.3 + 1j) > 0 or abs(out.real) > 0.95 else -out
    room = max((2 * abs(dot(n.half, complex(abs(out.real), abs(out.imag)))) for n in notes if n), default=0)
    shadows = _shadows(paper, run, out) if offset is None else []
    if offset is None and out.real * out.imag == 0:
        low, high = min(places) - 1, max(places) + 1
        level = max([*depths, *(depth for start, end, depth in shadows if start < high and low < end)])
        level += 3.2 if side == out else room + 2.6
    else:
        level = max(depths) + (7 if offset is None else offset)
    feet = [run * place + out * level for place in places]
    extensions = []
    for foot, place, depth in zip(feet, places, depths, strict=True):
        if short:
            depth = max([depth, *(d for start, end, d in shadows if start - 0.4 < place < end + 0.4)]) + 0.3
        if abs(level - depth) > 1:
            sense = 1 if level > depth else -1
            extensions.append((run * place + out * (depth + 0.7 * sense), foot + out * OVERSHOOT * sense))
    paper.faint(extensions)
    paper.add(Path(tuple((foot - out * OVERSHOOT, foot + out * OVERSHOOT) for foot in feet), Style("none")))
    _links(paper, feet, notes, side)


def _shadows(paper: Paper, run: complex, out: complex) -> list[tuple[float, float, float]]:
    """Of each thing drawn: where it starts and ends along the chain, and how far it stands out."""
    shadows = []
    for left, bottom, right, top in paper.close_boxes():
        low, high = complex(left, bottom), complex(right, top)
        one, other = dot(low, run), dot(high, run)
        shadows.append((min(one, other), max(one, other), max(dot(low, out), dot(high, out))))
    return shadows


def _links(paper: Paper, feet: Sequence[complex], notes: Sequence[Note | None], side: complex) -> None:
    links = list(pairwise(feet))
    wide = [abs(b - a) >= NARROW for a, b in links]
    lengths = (abs(b - a) for a, b in links)
    if abs(side.imag) > 0.9 and any(
        n and 2 * n.half.real + 1.3 > d >= NARROW for n, d in zip(notes, lengths, strict=True)
    ):
        notes = [note and replace(note, small=True) for note in notes]
    for i, ((a, b), note) in enumerate(zip(links, notes, strict=True)):
        run, middle = unit(b - a), (a + b) / 2
        spots: list[Spot] = [(middle, side)]
        paper.line(a, b, style=Style("thin", heads="<->" if wide[i] else ""))
        for end, beyond, neighbour in ((b, run, i + 1), (a, -run, i - 1)):
            if not 0 <= neighbour < len(links):
                if not wide[i]:
                    spots.append((end + 1.2 * beyond + 0.3 * side, unit(side + beyond)))
                    paper.line(end + 3.6 * beyond, end, style=Style("thin", heads="->"))
            elif not wide[i] and not wide[neighbour] and neighbour > i:
                paper.add(Arc(end, 0.35, Style("none", fill="black")))
        paper.wish(note, [*spots, (middle, -side), *along(a, b)[2:6] * wide[i]])


def radius(paper: Paper, points: Line, note: Note | None, through: bool) -> None:
    """From the centre to a point of the rim, or ``through`` the centre from rim to rim."""
    centre, rim = points
    out, start = unit(rim - centre), 2 * centre - rim if through else centre
    if abs(rim - start) < NARROW + 1:
        paper.line(rim + 6 * out, rim, style=Style("thin", heads="->"))
        paper.line(start, rim)
        paper.wish(note, around(rim + 6 * out, out))
        return
    paper.line(start, rim, style=Style("thin", heads="<->" if through else "->"))
    spots = along(centre, rim, 1 if out.real > 0 else -1)[:6]
    if note and abs(rim - centre) < 2 * note.half.real + 5:
        paper.line(rim, rim + 3.5 * out)
        spots = around(rim + 3.5 * out, out)
    paper.wish(note, spots)


def angle(
    paper: Paper, points: Line, start: float, end: float, note: Note | None, size: float, legs: bool, heads: Heads
) -> None:
    at = points[0]
    if end < start:
        start, end, heads = end, start, {"->": "<-", "<-": "->"}.get(heads, heads)  # type: ignore[assignment]
    paper.add(Arc(at, size, Style("thin", heads=heads if (end - start) * size > 130 else ""), start, end), solid=False)
    if legs:
        paper.add(Path(tuple((at, at + (size + 2) * heading(a)) for a in (start, end)), THIN), solid=False)
    middle = heading((start + end) / 2)
    spots = [(at + 0.66 * size * middle, 0j), (at + size * middle, middle)]
    spots += [(at + size * heading(a), heading(a + turn)) for a, turn in ((start, -60), (end, 60))]
    paper.wish(note, spots)


def axes(
    paper: Paper, points: Line, arms: Sequence[tuple[Note | None, complex]], length: float, colour: Colour
) -> None:
    """Without a point they stand to the left of all that is drawn. From inside a body they reach out of it."""
    if points:
        at = points[0]
    else:
        left, bottom, _, top = union(paper.boxes() or [(0, 0, 0, 0)])
        tips = bounds([0j, *(towards * length for _, towards in arms)])
        at = complex(left - 7 - tips[2], max(bottom - tips[1], min(top - tips[3], (bottom + top) / 2 - tips[3] / 2)))
    if len(arms) == 1:
        _origin_tick(paper, at, arms[0][1], colour)
    for note, towards in arms:
        reach = length
        if points:
            beside = (0.3j * towards, -0.3j * towards)
            inside = (d for d in range(79, 0, -2) for n in beside if paper.is_in_body(at + d * towards + n))
            reach = max(length, next(inside, 0) + 7)
        tip = at + reach * towards
        paper.add(Path(((at, tip),), Style("thin", colour, heads="->")), layer=2, solid=False)
        paper.wish(note, [*around(tip, towards)[:5], (tip - 2 * towards, towards * 1j)])


def _origin_tick(paper: Paper, at: complex, towards: complex, colour: Colour) -> None:
    paper.line(at - 1.4j * towards, at + 1.4j * towards, style=Style("thin", colour))


def beam_axes(paper: Paper, points: Line, arms: Sequence[tuple[Note | None, complex]]) -> None:
    """Axes that start level with a beam's end, below all that is drawn there."""
    x = points[0].real
    bottom = min(box[1] for box in paper.boxes() if box[0] < x + 14 and x - 1 < box[2])
    at = complex(x, bottom - 2.5 - 8 * any(towards.imag > 0.5 for _, towards in arms))
    if len(arms) == 1:
        _origin_tick(paper, at, arms[0][1], "black")
    for note, towards in arms:
        tip = at + towards * (9 if towards.real else 6)
        paper.line(at, tip, style=Style("thin", heads="->"))
        paper.wish(note, [(tip, 1)] if towards.real else [(tip - towards, 1), (tip - towards, -1)])


def label(paper: Paper, points: Line, note: Note | None, side: complex | None) -> None:
    at = points[0]
    if side == 0:
        paper.wish(note, [(at, 0j), *((at + d * n, 0j) for d in (2, 4) for n in (1, -1, 1j, -1j)), *around(at)])
    else:
        paper.wish(note, around(at, side or 1 + 1j, 0.4), off_bodies=side is None)


def label_along(paper: Paper, points: Line, note: Note | None, side: int) -> None:
    a, b = points
    paper.wish(note, along(a, b, side if dot((b - a) * 1j, 0.3 + 1j) > 0 else -side), off_bodies=True)


def leader(paper: Paper, points: Line, note: Note | None, towards: complex | None) -> None:
    at = points[0]

    def way_out(towards: complex) -> float:
        return next((d for d in range(3, 60, 2) if not paper.is_in_body(at + d * towards)), 60)

    def effort(towards: complex) -> float:
        return (d := way_out(towards)) + 20 * paper.is_blocked(at + (d + 6) * towards, 3)

    towards = towards or min(map(heading, (55, 125, -55, -125)), key=effort)
    end = at + (way_out(towards) + 4) * towards
    paper.line(at, end)
    paper.add(Arc(at, 0.3, Style("none", fill="black")), layer=3)
    paper.wish(note, around(end, towards))
