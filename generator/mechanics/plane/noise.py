"""Putting nodes exactly where they are meant, when their coordinates come from floats.

The solver is exact. To it, y = 0.3333333333333333 is beside the line y = x/3, and a beam through that node is an arch.
"""

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from generator.mechanics.algebra.formulas import sample, tidy

Point = tuple[sp.Expr, sp.Expr]

NOISE = 1e-12  # of the structure's size
_LONG_DENOMINATOR = 10**9
_LONGEST = 400  # characters of a point, as each crossing of lines may double them


def is_noisy(values: Iterable[sp.Expr]) -> bool:
    """Only a number with many decimals can be so little off."""
    numbers = (n for value in values for n in ((value,) if value.is_Rational else value.atoms(sp.Rational)))
    return any(number.q > _LONG_DENOMINATOR for number in numbers)


def size_of(places: Iterable[complex]) -> float:
    xs, ys = zip(*((place.real, place.imag) for place in places), strict=True)
    return max(max(xs) - min(xs), max(ys) - min(ys))


def distance(place: complex, start: complex, end: complex) -> float:
    """From the stretch between start and end."""
    share = min(max(((place - start) / (end - start)).real, 0), 1) if end != start else 0
    return abs(place - start - share * (end - start))


def without_noise(points: Mapping[str, Point], members: Sequence[tuple[str, str]]) -> dict[str, Point]:
    """Coordinates that nearly agree become the same, and nodes that are nearly in line come into line."""
    places = {name: complex(sample(x), sample(y)) for name, (x, y) in points.items()}
    noise = NOISE * size_of(places.values())
    xs, ys = (_simplest([point[axis] for point in points.values()], noise) for axis in (0, 1))
    moved = {name: (xs[x], ys[y]) for name, (x, y) in points.items()}
    lines = _lines(places, members, noise)
    settled: list[list[str]] = [[] for _ in lines]
    ends = {name for member in members for name in member}
    for name in sorted(moved, key=lambda name: (name not in ends, len(str(moved[name])))):
        own = [done for line, done in zip(lines, settled, strict=True) if name in line]
        point = _onto(moved[name], [(moved[done[0]], moved[done[1]]) for done in own if len(done) > 1])
        if len(str(point)) <= _LONGEST and abs(complex(*map(sample, point)) - places[name]) <= 1000 * noise:
            moved[name] = point
        for done in own:
            if all(abs(places[name] - places[other]) > noise for other in done):
                done.append(name)
    return moved


def _simplest(values: Iterable[sp.Expr], noise: float) -> dict[sp.Expr, sp.Expr]:
    """For each value, the shortest of those within the noise."""
    groups: list[list[sp.Expr]] = []
    for value in sorted(dict.fromkeys(values), key=sample):
        if not groups or sample(value) - sample(groups[-1][0]) > noise:
            groups.append([])
        groups[-1].append(value)
    return {value: min(group, key=lambda each: len(str(each))) for group in groups for value in group}


def _lines(places: Mapping[str, complex], members: Sequence[tuple[str, str]], noise: float) -> list[set[str]]:
    """The nodes of each straight run of members, if there are more than two."""
    runs: list[tuple[complex, set[str]]] = []
    for start, end in ((places[first], places[second]) for first, second in members):
        if abs(end - start) > noise:
            along = (end - start) / abs(end - start)
            names = {name for name, place in places.items() if distance(place, start, end) <= noise}
            straight = [run for run in runs if abs((run[0] / along).imag) <= 1000 * NOISE and run[1] & names]
            runs = [run for run in runs if run not in straight]
            runs.append((along, names.union(*(run[1] for run in straight))))
    return [names for _, names in runs if len(names) > 2]


def _onto(point: Point, lines: Sequence[tuple[Point, Point]]) -> Point:
    """Where two lines cross. On a single line, one coordinate stays."""
    if not lines:
        return point
    (x, y), (x1, y1) = lines[0]
    dx, dy = x1 - x, y1 - y
    for (u, v), (u1, v1) in lines[1:]:
        if (across := tidy(dx * (v1 - v) - dy * (u1 - u))) != 0:
            share = ((u - x) * (v1 - v) - (v - y) * (u1 - u)) / across
            break
    else:
        share = (point[0] - x) / dx if abs(sample(dx)) >= abs(sample(dy)) else (point[1] - y) / dy
    onto = tidy(x + share * dx), tidy(y + share * dy)
    return point if all(tidy(new - old) == 0 for new, old in zip(onto, point, strict=True)) else onto
