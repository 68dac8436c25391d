"""Bodies and supports in the symbols of textbooks. Each function takes the paper and its points on it."""

from collections.abc import Callable
from itertools import accumulate, pairwise

from generator.figures.drawing.geometry import Line, hatching, heading, unit
from generator.figures.drawing.paper import Note, Paper, along, around
from generator.figures.drawing.scene import Arc, Path, Style

NORMAL = Style("normal")
WHITE = Style("normal", fill="white")
HINGE = 0.75
UNDER_BEAM = 1.15
HATCH = 1.7
"""The depth of the hatching behind a wall."""


def line(paper: Paper, points: Line, style: Style) -> None:
    paper.add(Path((points,), style), layer=int(style.pen == "beam"), solid=style.pen not in ("centre", "dashed"))


def area(paper: Paper, points: Line, counts: tuple[int, ...], style: Style, hatch: float | None) -> None:
    """``counts`` are the numbers of points in each loop."""
    loops = tuple(points[start:end] for start, end in pairwise(accumulate(counts, initial=0)))
    paper.add(Path(loops, style, closed=True))
    if style.fill not in (None, "white") or hatch is not None:
        paper.body(loops)
    if hatch is not None:
        paper.faint(hatching(loops, hatch))


def rod(paper: Paper, points: Line, size: float, style: Style) -> None:
    a, b = points
    side = unit(b - a) * 0.5j * size
    area(paper, (a - side, b - side, b + side, a + side), (4,), style, None)


def centre_line(paper: Paper, points: Line) -> None:
    a, b = points
    beyond = 2.5 * unit(b - a)
    paper.faint([(a - beyond, b + beyond)], Style("centre"))


def hinge(paper: Paper, points: Line) -> None:
    paper.add(Arc(points[0], HINGE, WHITE), layer=3)


def dot(paper: Paper, points: Line, note: Note | None) -> None:
    paper.add(Arc(points[0], 0.55, Style("thin", fill="black")), layer=3)
    paper.wish(note, around(points[0], radius=0.3), off_bodies=True)


def centroid(paper: Paper, points: Line, note: Note | None) -> None:
    at = points[0]
    paper.add(Arc(at, 0.9, Style("thin", fill="white")), layer=3)
    quarters = tuple((at, *(at + 0.9 * heading(start + 30 * i) for i in range(4))) for start in (0, 180))
    paper.add(Path(quarters, Style("none", fill="black"), closed=True), layer=3)
    paper.wish(note, around(at, radius=0.5))


def wall(paper: Paper, points: Line) -> None:
    a, b = points
    towards, steps = unit(b - a), max(2, round(abs(b - a) / 1.25))
    back = -1j * towards * HATCH
    feet = (a + (b - a) * i / steps for i in range(1, steps + 1))
    paper.faint([(foot, foot + back - towards * min(HATCH, abs(foot - a) + 0.5)) for foot in feet])
    paper.line(a, b, style=NORMAL)
    paper.reserve((a, b, b + back, a + back))


def spring(paper: Paper, points: Line, note: Note | None) -> None:
    a, b = points
    towards, coil = unit(b - a), min(0.62 * abs(b - a), 12)
    turns, first = 2 * max(3, round(coil / 2)), (a + b - towards * coil) / 2
    zigzag = (first + towards * complex(coil * (i + 0.5) / turns, 1.4 * (-1) ** i) for i in range(turns))
    paper.line(a, first, *zigzag, first + towards * coil, b, style=NORMAL)
    side = towards * 1j * (-1 if (towards * 1j).real < -0.1 else 1)
    paper.wish(note, [(a + 0.58 * (b - a) + 1.4 * n, n) for n in (side, -side)] + along(a, b))


def _ground(paper: Paper, middle: complex, up: complex, size: float) -> None:
    wall(paper, (middle + 0.5j * up * size, middle - 0.5j * up * size))


def _trestle(paper: Paper, at: complex, up: complex) -> None:
    corners = (at, at - up * (3.8 + 2.3j), at - up * (3.8 - 2.3j))
    paper.add(Path((corners,), WHITE, closed=True))
    paper.reserve(corners)
    hinge(paper, (at,))


def _pin(paper: Paper, at: complex, up: complex, size: float | None, note: Note | None) -> None:
    _trestle(paper, at, up)
    _ground(paper, at - 3.8 * up, up, size or 7)


def _roller(paper: Paper, at: complex, up: complex, size: float | None, note: Note | None) -> None:
    _trestle(paper, at, up)
    paper.line(at - up * (3.8 + 3.3j), at - up * (3.8 - 3.3j), style=NORMAL)
    _ground(paper, at - 4.9 * up, up, size or 7)


def _clamp(paper: Paper, at: complex, up: complex, size: float | None, note: Note | None) -> None:
    _ground(paper, at, up, size or 9)


def _guide(paper: Paper, at: complex, up: complex, size: float | None, note: Note | None) -> None:
    half = 0.5j * up * ((size or 9) - 2.5)
    paper.line(at - half, at + half, style=Style("thick"))
    _ground(paper, at - 1.2 * up, up, size or 9)


def _spring(paper: Paper, at: complex, up: complex, size: float | None, note: Note | None) -> None:
    foot = at - up * (size or 11)
    spring(paper, (at, foot), note)
    _ground(paper, foot, up, 6)
    hinge(paper, (at,))


def _spiral(paper: Paper, at: complex, up: complex, size: float | None, note: Note | None) -> None:
    """It ends beside the place of a pin, which such a node mostly has too."""
    out = up * 1j
    coil = [at + out * (0.7 + 2.7 * i / 42) * heading(15 * (i - 42)) for i in range(43)]
    foot = coil[-1] + out * 2.6
    paper.add(Path(((*coil, foot),), Style("normal")), layer=2)
    _ground(paper, foot, -out, 4)
    paper.wish(note, around(at, up * (1 + 0.6j), 3))


SUPPORTS: dict[str, Callable[[Paper, complex, complex, float | None, Note | None], None]] = {
    "pin": _pin,
    "roller": _roller,
    "clamp": _clamp,
    "guide": _guide,
    "spring": _spring,
    "rotational-spring": _spiral,
}


def support(paper: Paper, points: Line, kind: str, up: complex, size: float | None, note: Note | None) -> None:
    at, is_spring = points[0], kind.endswith("spring")
    # A ring on the axis would read as a hinge in the beam, so under an unbroken beam it only touches it.
    is_unbroken = kind in ("pin", "roller", "spring") and paper.beams_at(at) > 1 and not paper.has_hinge(at)
    SUPPORTS[kind](paper, at - UNDER_BEAM * up * is_unbroken, up, size, note)
    if not is_spring:
        paper.wish(note, around(at, up * (1 + 1j), 0.5))
