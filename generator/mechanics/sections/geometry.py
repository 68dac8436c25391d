"""Where a section has material: checks of its shapes, and its outermost points.

These are questions of order, so they are settled in floats. The points that come out are exact.
"""

import math
from collections.abc import Iterator

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.sections.regions import ROUNDING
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
    as_sector,
    material_of,
)
from grader.base.errors import InputError


def number(expr: sp.Expr) -> float:
    """The `Value` of a section that is given in numbers."""
    if symbols := getattr(expr, "free_symbols", None):
        names = ", ".join(sorted(map(str, symbols)))
        raise InputError(f"The shape of the section depends on the size of {names}. Give a typical value for each.")
    return float(expr)


def check_section(section: Section, value: Value = number) -> None:
    """Refuse sizes that are not positive, polygons that cross themselves, overlaps, and holes outside the material."""
    material_of(section, value)


def outermost(section: Section, direction: Point, value: Value = number) -> Point:
    """The point of the material that lies farthest in ``direction``; of several, the first corner."""
    along = exact(direction[0]), exact(direction[1])
    dy, dz = value(along[0]), value(along[1])
    length = math.hypot(dy, dz) or 1.0
    points = [point for shape in section.shapes for point in _candidates(shape, along, (dy, dz), value)]
    placed = _on_material(section, points, value)
    reach = [(y * dy + z * dz) / length for _, (y, z) in placed]
    farthest = max(reach) - ROUNDING * (max(reach) - min(reach))
    return next(point for (point, _), distance in zip(placed, reach, strict=True) if distance >= farthest)


def corners(section: Section, value: Value = number) -> list[Point]:
    """The corners of the convex hull of a section with straight edges: a linear stress is extreme at one of them."""
    import shapely

    placed = _on_material(section, [point for shape in section.shapes for point in _corners(shape)], value)
    hull = shapely.MultiPoint([at for _, at in placed]).convex_hull
    ring = hull.simplify(ROUNDING * hull.length).exterior.coords[:-1]
    return [min(placed, key=lambda known: math.dist(known[1], at))[0] for at in ring]


def _on_material(section: Section, points: list[Point], value: Value) -> list[tuple[Point, tuple[float, float]]]:
    """Each point with its place in floats, without those that a hole has cut away."""
    placed = [(point, (value(point[0]), value(point[1]))) for point in points]
    if not any(shape.hole for shape in section.shapes):
        return placed
    import shapely

    material, slack = material_of(section, value)
    distances = shapely.distance(material, shapely.points([at for _, at in placed]))
    return [known for known, distance in zip(placed, distances, strict=True) if distance <= 2 * slack]


def _corners(shape: Shape) -> list[Point]:
    if isinstance(shape, Polygon | Rectangle | Profile):
        return list(shape.points)
    if isinstance(shape, Circle):
        return []
    (y, z), angles = shape.centre, (shape.start * sp.pi / 180, shape.end * sp.pi / 180)
    return [(y + r * sp.cos(a), z + r * sp.sin(a)) for r in (shape.radius, shape.inner_radius) for a in angles]


def _candidates(shape: Shape, along: Point, towards: tuple[float, float], value: Value) -> Iterator[Point]:
    """The corners, and the points where an arc is square to the direction."""
    yield from _corners(shape)
    if not isinstance(shape, Circle | Sector):
        return
    arc = as_sector(shape)
    if towards == (0, 0):
        along, towards = (sp.S.One, sp.S.Zero), (1, 0)
    start, end = value(arc.start), value(arc.end)
    if (math.degrees(math.atan2(towards[1], towards[0])) - start) % 360 <= end - start:
        length = sp.sqrt(sp.factor_terms(along[0] ** 2 + along[1] ** 2))
        for radius in (arc.radius, arc.inner_radius):
            yield arc.centre[0] + radius * along[0] / length, arc.centre[1] + radius * along[1] / length
