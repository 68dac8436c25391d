"""A section as a student sees it: parts that a formula table lists, and its symmetries."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, pairwise

import sympy as sp

from generator.mechanics.sections.shapes import (
    Circle,
    Point,
    Polygon,
    Profile,
    Rectangle,
    Section,
    Sector,
    Shape,
    Value,
)

MOST_PARTS = 7
"""A polygon that takes more rectangles and triangles than this is quicker done from its corners."""

_Strip = tuple[sp.Expr, sp.Expr, tuple[Point, Point], tuple[Point, Point]]
"""Two levels of z, and the two edges that bound the material between them."""


@dataclass(frozen=True)
class RightTriangle:
    """Legs along y and z. From the right angle at ``corner`` they run in the senses ``along_y`` and ``along_z``, ±1."""

    corner: Point
    width: sp.Expr
    height: sp.Expr
    along_y: int
    along_z: int


def right_triangle(shape: Shape, value: Value) -> RightTriangle | None:
    if not isinstance(shape, Polygon) or len(shape.points) != 3:
        return None
    for corner in shape.points:
        beside = [y for y, z in shape.points if z == corner[1] and y != corner[0]]
        below = [z for y, z in shape.points if y == corner[0] and z != corner[1]]
        if beside and below:
            along_y, along_z = (
                1 if value(to[0]) > value(at) else -1 for to, at in zip((beside, below), corner, strict=True)
            )
            width, height = along_y * (beside[0] - corner[0]), along_z * (below[0] - corner[1])
            return RightTriangle(corner, width, height, along_y, along_z)
    return None


def corner_order(section: Section, value: Value) -> tuple[int, ...]:
    """How the corners of each polygon lie to each other, and which way round they run."""
    signs: list[float] = []
    for shape in section.shapes:
        if isinstance(shape, Polygon):
            (points,) = shape.outline(value)
            signs += [a[i] - b[i] for a, b in combinations(points, 2) for i in (0, 1)]
            signs.append(sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise([*points, points[0]])))
    return tuple((size > 0) - (size < 0) for size in signs)


def elementary(section: Section, value: Value) -> Section:
    """The same section, with its polygons cut into rectangles and right triangles."""
    return Section(part for shape in section.shapes for part in _cut(shape, value))


def _cut(shape: Shape, value: Value) -> list[Shape]:
    if not isinstance(shape, Polygon) or right_triangle(shape, value):
        return [shape]
    across = _sliced(list(shape.points), shape.hole, value)
    down = [_transposed(part) for part in _sliced([(z, y) for y, z in shape.points], shape.hole, value)]
    best = min(across, down, key=lambda parts: (len(parts), sum(part.hole != shape.hole for part in parts)))
    return [*best] if len(best) <= MOST_PARTS else [shape]


def _transposed(part: Rectangle | Polygon) -> Rectangle | Polygon:
    if isinstance(part, Rectangle):
        return Rectangle(part.centre[::-1], part.height, part.width, hole=part.hole)
    return Polygon([(z, y) for y, z in part.points], hole=part.hole)


def _y_at(edge: tuple[Point, Point], z: sp.Expr) -> sp.Expr:
    (y_1, z_1), (y_2, z_2) = edge
    return y_1 if z == z_1 or y_1 == y_2 else y_2 if z == z_2 else y_1 + (y_2 - y_1) * (z - z_1) / (z_2 - z_1)


def _strips(points: list[Point], value: Value) -> list[_Strip]:
    """Trapezoids between the levels of the corners. One that goes on between the same edges stays whole."""
    levels = sorted({float(f"{value(z):.12g}"): z for _, z in points}.items())
    edges = list(pairwise([*points, points[0]]))
    reach: dict[tuple[tuple[Point, Point], tuple[Point, Point]], tuple[sp.Expr, sp.Expr]] = {}
    for (low, start), (high, end) in pairwise(levels):
        middle, crossings = (low + high) / 2, []
        for edge in edges:
            (y_1, z_1), (y_2, z_2) = ((value(y), value(z)) for y, z in edge)
            if min(z_1, z_2) < middle < max(z_1, z_2):
                crossings.append((y_1 + (y_2 - y_1) * (middle - z_1) / (z_2 - z_1), edge))
        crossed = [edge for _, edge in sorted(crossings, key=lambda crossing: crossing[0])]
        for pair in zip(crossed[::2], crossed[1::2], strict=True):
            reach[pair] = reach.get(pair, (start,))[0], end
    return [(start, end, *pair) for pair, (start, end) in reach.items()]


def _sliced(points: list[Point], hole: bool, value: Value) -> list[Rectangle | Polygon]:
    """Each strip is the rectangle inside it plus two triangles; if it leans too far, that round it less two."""
    parts: list[Rectangle | Polygon] = []
    for start, end, *edges in _strips(points, value):
        low, high = (sorted(((_y_at(e, z), z) for z in (start, end)), key=lambda at: value(at[0])) for e in edges)
        leans = value(high[0][0] - low[1][0]) < 0
        sides = [low, high[::-1]] if leans else [low[::-1], high]
        first, last = sides[0][0][0], sides[1][0][0]
        if value(last - first) > 0:
            parts.append(Rectangle(((first + last) / 2, (start + end) / 2), last - first, end - start, hole=hole))
        for on, off in sides:
            if value(on[0] - off[0]) != 0:
                parts.append(Polygon([(on[0], off[1]), off, on], hole=hole != leans))
    return parts


@lru_cache(maxsize=256)
def symmetric_about(section: Section, flipped: str) -> Point | None:
    """The middle, if the parts map onto each other when "y", "z" or both ("yz") change sign about it."""
    marks = [(shape.hole, type(shape), _landmarks(shape)) for shape in section.shapes]
    points = [point for *_, own in marks for point in own]
    middle = tuple(sp.expand(sp.Add(*column) / len(points)) for column in zip(*points, strict=True))

    def mapped(axes: str) -> set[object]:
        def image(point: Point) -> tuple[sp.Expr, ...]:
            return tuple(
                sp.expand(2 * m - c if axis in axes else c) for axis, m, c in zip("yz", middle, point, strict=True)
            )

        return {(hole, kind, frozenset(map(image, own))) for hole, kind, own in marks}

    return (middle[0], middle[1]) if mapped("") == mapped(flipped) else None


def _landmarks(shape: Shape) -> list[Point]:
    """Points that fix the shape, and that have its symmetries."""
    if isinstance(shape, Polygon | Rectangle):
        return list(shape.points)
    if isinstance(shape, Profile):
        return [*shape.points, shape.centre]
    arc = shape if isinstance(shape, Sector) else Sector(shape.centre, shape.radius)
    whole = isinstance(shape, Circle) or arc.end - arc.start == 360
    degrees = (0, 90, 180, 270) if whole else (arc.start, (arc.start + arc.end) / 2, arc.end)
    rays = [(sp.cos(sp.pi * angle / 180), sp.sin(sp.pi * angle / 180)) for angle in degrees]
    y, z = arc.centre
    return [(y + r * cos, z + r * sin) for r in (arc.radius, arc.inner_radius) for cos, sin in rays]
