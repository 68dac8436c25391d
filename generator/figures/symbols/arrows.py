"""Forces, moments, line loads and stresses."""

from generator.figures.drawing.geometry import Line, degrees_of, dot, heading, union, unit
from generator.figures.drawing.paper import Note, Paper, Spot, along, around
from generator.figures.drawing.scene import Arc, Colour, Heads, Path, Style

FORCE = 11.0
PITCH = 3.6
"""The distance between the arrows of a line load."""


def _hindrance(paper: Paper, at: complex, towards: complex) -> int:
    """How much an arrow that lies in this direction from the point would run into."""
    return sum(paper.is_blocked(at + towards * d, 0.9) or paper.is_in_body(at + towards * d) for d in (3, 5, 7.5, 10))


def _free_quarter(paper: Paper, at: complex, towards: complex) -> tuple[complex, bool]:
    """The side of a member with most room for an arrow along it, and whether that room lies ahead of the point."""

    def crowding(quarter: tuple[complex, bool]) -> tuple[int, float]:
        side, ahead = quarter
        places = [at + 2.4 * side + towards * d * (1 if ahead else -1) for d in (1.5, 5, 9)]
        return sum(paper.is_reserved(p) + paper.is_blocked(p, 0.8) for p in places), -side.imag

    return min(((towards * turn, ahead) for ahead in (False, True) for turn in (1j, -1j)), key=crowding)


def _end_spots(end: complex, outwards: complex) -> list[Spot]:
    side = outwards * 1j
    side *= 1 if dot(side, 1 + 1.01j) > 0 else -1
    beside = [(end - outwards * back, n) for back in (1.8, 4.5) for n in (side, -side)]
    return [*beside[:2], (end, outwards), *beside[2:]] if abs(outwards.imag) > 0.9 else [(end, outwards), *beside]


def force(
    paper: Paper,
    points: Line,
    towards: complex,
    note: Note | None,
    style: Style,
    pull: bool | None,
    length: float | None,
    incline: Note | None = None,
    upright: bool = False,
) -> None:
    """``incline`` labels its angle with the horizontal, or if ``upright`` with the vertical."""
    at = points[0]
    gap = 0.9 if paper.has_hinge(at) else 0.3
    if pull is None:
        behind, ahead = _hindrance(paper, at, -towards), _hindrance(paper, at, towards)
        pull = ahead < behind
        if min(behind, ahead) >= 3:  # Along a member: beside it, tied to the point by a stroke.
            side, pull = _free_quarter(paper, at, towards)
            paper.line(at, at + 3.4 * side, style=Style("thin", style.colour))
            at, gap = at + 2.4 * side, 0
    outwards = towards if pull else -towards
    if length is None:
        length = FORCE
        while length < 25 and any(paper.is_reserved(at + outwards * (length - 5) + d) for d in (0.3, -0.3)):
            length += 1.5
    near, far = at + outwards * (0 if pull else gap), at + outwards * length
    paper.add(Path(((near, far) if pull else (far, near),), style), layer=2)
    paper.wish(note, _end_spots(far, outwards), off_bodies=True)
    if incline:
        if paper.is_reserved(at + 4 * outwards):
            _incline(paper, far, -outwards, incline, 4.5, upright)
        else:
            _incline(paper, at, outwards, incline, 7, upright)


def _incline(paper: Paper, at: complex, outwards: complex, note: Note, size: float, upright: bool) -> None:
    level = 1j if upright else 1
    level *= 1 if dot(level, outwards) > 0 else -1
    start, sweep = degrees_of(level), degrees_of(outwards / level)
    paper.line(at, at + (size + 2) * level)
    paper.add(Arc(at, size, Style("thin"), min(start, start + sweep), max(start, start + sweep)))
    middle = heading(start + sweep / 2)
    paper.wish(note, [(at + size * middle, middle), (at + (size + 2) * level, level)])


def moment(
    paper: Paper, points: Line, note: Note | None, colour: Colour, clockwise: bool, facing: complex | None, size: float
) -> None:
    at = points[0]

    def crowding(towards: complex) -> int:
        places = [at + size * towards * heading(turn) for turn in (-72, -40, 40, 72)]
        crossed = paper.is_blocked(at + size * towards, 1.2) * (1 + 4 * paper.is_reserved(at + 3.5 * towards))
        return crossed + sum(2 * paper.is_blocked(p, 0.9) + paper.is_reserved(p) for p in places)

    facing = facing or min((1j, 1, -1, -1j), key=crowding)
    middle = degrees_of(facing)
    paper.add(Arc(at, size, Style("thick", colour, heads="<-" if clockwise else "->"), middle - 75, middle + 75), 2)
    paper.wish(note, around(at, facing, size)[:5], off_bodies=True)


def line_load(
    paper: Paper,
    points: Line,
    towards: complex,
    heights: tuple[float, float],
    notes: tuple[Note | None, Note | None],
    colour: Colour,
) -> None:
    """``heights`` are the lengths of the first and the last arrow, negative against ``towards``."""
    a, b = points
    run = unit(b - a)
    if abs((towards / run).imag) < 0.2:
        side = run * 1j * (1 if dot(run * 1j, 0.1 + 1j) > 0 else -1)
        _row_of_arrows(paper, a + 1.6 * side, b + 1.6 * side, towards * sum(heights), side, notes[0], colour)
        return
    # Where another load already lies on this side, this one is stacked on it.
    lift = 0.5
    while lift < 30 and any(paper.is_reserved(a + (b - a) * t - towards * (lift + 0.4)) for t in (0.3, 0.5, 0.7)):
        lift += 1
    _comb(paper, a - towards * lift, b - towards * lift, -towards, heights, notes, colour, "<-")


def _comb(
    paper: Paper,
    a: complex,
    b: complex,
    out: complex,
    heights: tuple[float, float],
    notes: tuple[Note | None, Note | None],
    colour: Colour,
    heads: Heads,
) -> None:
    """Arrows between the line from a to b and its outline, which stands off towards ``out``."""
    steps, (first, last) = max(2, round(abs(b - a) / PITCH)), heights
    teeth = [(a + (b - a) * i / steps, first + (last - first) * i / steps) for i in range(steps + 1)]
    arrows = tuple((foot, foot + out * height) for foot, height in teeth if abs(height) > 1.9)
    outline = (a, a + out * first, b + out * last, b)
    paper.add(Path((outline,), Style("thin", colour)), solid=False)
    if arrows:
        paper.add(Path(arrows, Style("thin", colour, heads=heads)), solid=False)
    paper.reserve(outline)
    run = unit(b - a)
    normal = run * 1j * (1 if dot(run * 1j, out) > 0 else -1)
    ends = [
        [(top, n), (top, unit(n + beyond)), (top - n, beyond), (top - 3 * beyond, n), (top - 7 * beyond, n)]
        for top, beyond, n in (
            (outline[1], -run, normal * (1 if first >= 0 else -1)),
            (outline[2], run, normal * (1 if last >= 0 else -1)),
        )
    ]
    if notes[1]:
        paper.wish(notes[0], ends[0])
        paper.wish(notes[1], ends[1])
    elif first == last:
        paper.wish(notes[0], [(top, normal) for top, _ in along(outline[1], outline[2])[::2]] + ends[1] + ends[0])
    else:
        paper.wish(notes[0], ends[abs(last) > abs(first)])


def _row_of_arrows(
    paper: Paper, a: complex, b: complex, towards: complex, side: complex, note: Note | None, colour: Colour
) -> None:
    if dot(b - a, towards) < 0:
        a, b = b, a
    steps = max(1, round(abs(b - a) / 6))
    arrows = tuple((a + (b - a) * (i + 0.1) / steps, a + (b - a) * (i + 0.9) / steps) for i in range(steps))
    paper.add(Path(arrows, Style("normal", colour, heads="->")), layer=2, solid=False)
    paper.wish(note, [(at + 0.3 * side, side) for at, _ in along(a, b)[::2]])


def stress(
    paper: Paper, points: Line, towards: complex, heights: tuple[float, float], note: Note | None, colour: Colour
) -> None:
    a, b = points
    out = unit(b - a) * -1j
    if abs(dot(towards, out)) < 0.2:
        half = towards * 0.36 * abs(b - a)
        middle = (a + b) / 2 + 1.4 * out
        paper.add(Path(((middle - half, middle + half),), Style("normal", colour, heads="->")), layer=2)
        paper.wish(note, [(middle + half, unit(out + towards)), (middle + half / 2, out), (middle, out)])
    elif dot(towards, out) > 0:
        _comb(paper, a, b, towards, heights, (note, None), colour, "->")
    else:
        _comb(paper, a, b, -towards, heights, (note, None), colour, "<-")


def arrow(paper: Paper, points: Line, note: Note | None, style: Style) -> None:
    a, b = points
    paper.add(Path((points,), style), layer=2)
    paper.wish(note, _end_spots(b, unit(b - a)) + along(a, b))


def gravity(paper: Paper, points: Line, note: Note | None) -> None:
    _, _, right, top = union(paper.boxes() or [(0, 0, 0, 0)])
    start = complex(right + 5, top - 2)
    paper.line(start, start - 8j, style=Style("normal", heads="->"))
    paper.wish(note, [(start - 3.5j, 1)])
