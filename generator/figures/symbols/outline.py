"""The material of a section from the loops of its shapes. It is much quicker than their exact union."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, chain, islice, pairwise

from generator.figures.drawing.geometry import Line, bounds, encloses
from generator.figures.drawing.paper import Note, Paper
from generator.figures.drawing.scene import Path, Style

_SHARES = (0.5, 0.33, 0.67, 0.15, 0.85, 0.03, 0.97)
_GRID = sorted((complex(u, v) for u in _SHARES for v in _SHARES), key=lambda at: round(abs(at - 0.5 - 0.5j), 6))


def inner_points(own: Sequence[Line], holes: Sequence[Line]) -> list[complex]:
    """Points inside a shape and off the holes in it, from its middle outwards."""
    left, bottom, right, top = bounds(own[0])
    middle = sum(own[0]) / len(own[0])
    grid = (complex(left + (right - left) * at.real, bottom + (top - bottom) * at.imag) for at in _GRID)
    inside = (at for at in chain([middle], grid) if encloses(own, at) and not encloses(holes, at))
    return list(islice(inside, 18)) or [own[0][0]]


def number(paper: Paper, points: Line, counts: tuple[int, ...], own: int, note: Note) -> None:
    """In its part, or else on a leader. The first ``own`` loops are the part, and the others holes."""
    loops = _loops(points, counts)
    paper.wish(note, [(at, 0j) for at in inner_points(loops[:own], loops[own:])])


def _loops(points: Line, counts: tuple[int, ...]) -> list[Line]:
    return [points[start:end] for start, end in pairwise(accumulate(counts, initial=0))]


def material(paper: Paper, points: Line, counts: tuple[int, ...], seams: bool) -> None:
    """Solids and holes filled together by the even-odd rule. An edge that two of them share is no outline."""
    loops = _loops(points, counts)
    paper.add(Path(tuple(loops), Style("none", fill="light"), closed=True), inked=False)
    paper.body(loops)
    edges = [edge for index, loop in enumerate(loops) for edge in _split(loop, loops[:index] + loops[index + 1 :])]
    times = Counter(frozenset(edge) for edge in edges)
    paper.add(Path(_joined([edge for edge in edges if times[frozenset(edge)] % 2]), Style("thick")))
    if seams:
        shared = {frozenset(edge): edge for edge in edges if not times[frozenset(edge)] % 2}
        if shared:
            paper.add(Path(_joined(list(shared.values())), Style("thin")))


def _split(loop: Line, others: Sequence[Line]) -> list[tuple[complex, complex]]:
    """The edges of a loop, divided where corners of other loops lie on them."""
    edges: list[tuple[complex, complex]] = []
    for a, b in pairwise((*loop, loop[0])):
        if (length := abs(b - a)) > 1.3:
            turn = length / (b - a)
            on = {
                (offset.real, point.real, point.imag)
                for other in others
                for point in other
                if abs((offset := (point - a) * turn).imag) < 0.004 and 0.002 < offset.real < length - 0.002
            }
            edges += pairwise((a, *(complex(x, y) for _, x, y in sorted(on)), b))
        elif length:
            edges.append((a, b))
    return edges


def _joined(edges: Sequence[tuple[complex, complex]]) -> tuple[Line, ...]:
    lines: list[list[complex]] = []
    for a, b in edges:
        if lines and lines[-1][-1] == a:
            lines[-1].append(b)
        else:
            lines.append([a, b])
    return tuple(map(tuple, lines))
