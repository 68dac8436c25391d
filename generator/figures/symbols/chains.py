"""Chooses which distances between a row of points get a dimension."""

from functools import lru_cache
from itertools import combinations

import sympy as sp

from generator.figures.drawing.canvas import Number
from generator.maths.exact import exact

Row = tuple[tuple[Number, Number], ...]


@lru_cache(maxsize=1024)
def chains(points: Row, axis: int, centred: bool = False) -> list[Row]:
    """From each point to the next, unless nested sizes are simpler: a and L, not a and L − a. Inner chains come first.

    If the figure is ``centred`` on an axis, sizes that follow from its symmetry are left out.
    """
    joined: list[list[int]] = []
    for i, j in sorted(_spans([exact(point[axis]) for point in points], centred)):
        if chain := next((chain for chain in joined if chain[-1] == i), None):
            chain.append(j)
        else:
            joined.append([i, j])
    return [tuple(points[i] for i in chain) for chain in sorted(joined, key=lambda chain: chain[-1] - chain[0])]


def _spans(places: list[sp.Expr], centred: bool) -> list[tuple[int, int]]:
    """A spanning tree over the points that prefers single terms, and of those the short ones (Kruskal)."""
    is_sum = {(i, j): sp.expand(places[j] - places[i]).is_Add for i, j in combinations(range(len(places)), 2)}
    is_symmetric = centred and len({sp.expand(a + b) for a, b in zip(places, places[::-1], strict=True)}) == 1
    group, chosen = list(range(len(places))), []
    for i, j in sorted(is_sum, key=lambda span: (is_sum[span], span[1] - span[0])):
        mirrored = {a for a, b in zip(group, group[::-1], strict=True) if a == b}
        follows = is_symmetric and is_sum[i, j] and {group[i], group[j]} <= mirrored
        if group[i] != group[j] and not follows:
            group = [group[i] if member == group[j] else member for member in group]
            chosen.append((i, j))
    return chosen
