"""Where a section has material: checks of its shapes, its outline, and its outermost points.

These are questions of order, so they are settled in floats. The points that come out are exact.
"""

import math
from collections.abc import Iterator
from typing import Any

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.sections.shapes import (
    Circle,
    Loop,
    Point,
    Polygon,
    Profile,
    Rectangle,
    Section,
    Sector,
    Shape,
    Value,
)
from grader.base.errors import InputError

_FINE_STEP = 0.5
"""Degrees between the points of an arc when shapes are compared."""

_SAG = 1 - math.cos(math.radians(_FINE_STEP / 2))
_ROUNDING = 1e-9


def number(expr: sp.Expr) -> float:
    """The `Value` of a section that is given in numbers."""
    if symbols := getattr(expr, "free_symbols", None):
        names = ", ".join(sorted(map(str, symbols)))
        raise InputError(f"The shape of the section depends on the size of {names}. Give a typical value for each.")
    return float(expr)


def check_section(section: Section, value: Value = number) -> None:
    """Refuse sizes that are not positive, polygons that cross themselves, overlaps, and holes outside the material."""
    _material(section, value)


def material_outline(section: Section, value: Value = number) -> list[Loop]:
    import shapely

    material, slack = _material(section, value)
    closed = material.buffer(slack, join_style="mitre").buffer(-slack, join_style="mitre").simplify(8 * slack)
    return [list(ring.coords)[:-1] for ring in shapely.get_rings(shapely.get_parts(closed))]


def outermost(section: Section, direction: Point, value: Value = number) -> Point:
    """The point of the material that lies farthest in ``direction``; of several, the first corner."""
    along = exact(direction[0]), exact(direction[1])
    dy, dz = value(along[0]), value(along[1])
    length = math.hypot(dy, dz) or 1.0
    points = [point for shape in section.shapes for point in _candidates(shape, along, (dy, dz), value)]
    placed = _on_material(section, points, value)
    reach = [(y * dy + z * dz) / length for _, (y, z) in placed]
    farthest = max(reach) - _ROUNDING * (max(reach) - min(reach))
    return next(point for (point, _), distance in zip(placed, reach, strict=True) if distance >= farthest)


def corners(section: Section, value: Value = number) -> list[Point]:
    """The corners of the convex hull of a section with straight edges: a linear stress is extreme at one of them."""
    import shapely

    placed = _on_material(section, [point for shape in section.shapes for point in _corners(shape)], value)
    hull = shapely.MultiPoint([at for _, at in placed]).convex_hull
    ring = hull.simplify(_ROUNDING * hull.length).exterior.coords[:-1]
    return [min(placed, key=lambda known: math.dist(known[1], at))[0] for at in ring]


def _on_material(section: Section, points: list[Point], value: Value) -> list[tuple[Point, tuple[float, float]]]:
    """Each point with its place in floats, without those that a hole has cut away."""
    placed = [(point, (value(point[0]), value(point[1]))) for point in points]
    if not any(shape.hole for shape in section.shapes):
        return placed
    import shapely

    material, slack = _material(section, value)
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
    arc = _as_sector(shape)
    if towards == (0, 0):
        along, towards = (sp.S.One, sp.S.Zero), (1, 0)
    start, end = value(arc.start), value(arc.end)
    if (math.degrees(math.atan2(towards[1], towards[0])) - start) % 360 <= end - start:
        length = sp.sqrt(sp.factor_terms(along[0] ** 2 + along[1] ** 2))
        for radius in (arc.radius, arc.inner_radius):
            yield arc.centre[0] + radius * along[0] / length, arc.centre[1] + radius * along[1] / length


def _as_sector(shape: Circle | Sector) -> Sector:
    return shape if isinstance(shape, Sector) else Sector(shape.centre, shape.radius)


def _name(section: Section, index: int) -> str:
    shape = section.shapes[index]
    return f"shape {index + 1} ({shape.name if isinstance(shape, Profile) else type(shape).__name__.lower()})"


def _size_fault(shape: Shape, value: Value) -> str | None:
    if isinstance(shape, Rectangle) and not min(value(shape.width), value(shape.height)) > 0:
        return "needs a width and a height greater than zero"
    if isinstance(shape, Circle | Sector) and not value(shape.radius) > 0:
        return "needs a radius greater than zero"
    if isinstance(shape, Sector) and not 0 <= value(shape.inner_radius) < value(shape.radius):
        return "needs an inner radius that is not negative and smaller than its radius"
    if isinstance(shape, Sector) and not 0 < value(shape.end) - value(shape.start) <= 360 + _ROUNDING:
        return "must sweep more than 0 and at most 360 degrees, from y towards z"
    return None


def _fine_outline(shape: Shape, angles: list[float], value: Value) -> list[Loop]:
    """All arcs of a section use the same ``angles``, so arcs that coincide become the same chords."""
    if not isinstance(shape, Circle | Sector):
        return shape.outline(value)
    arc = _as_sector(shape)
    y, z, start, end = value(arc.centre[0]), value(arc.centre[1]), value(arc.start), value(arc.end)
    between = sorted(a for a in (start + (angle - start) % 360 for angle in angles) if start + 1e-7 < a < end - 1e-7)
    rays = [(math.cos(math.radians(a)), math.sin(math.radians(a))) for a in (start, *between, end)]
    outer, inner = value(arc.radius), value(arc.inner_radius)
    outside, inside = ([(y + r * cos, z + r * sin) for cos, sin in rays] for r in (outer, inner))
    if end - start < 360 - 1e-7:
        return [outside + (inside[::-1] if inner else [(y, z)])]
    return [outside[:-1], inside[:-1]] if inner else [outside[:-1]]


def _regions(section: Section, value: Value) -> list[Any]:
    import shapely

    ends = {round(value(a), 9) % 360 for s in section.shapes if isinstance(s, Sector) for a in (s.start, s.end)}
    angles = list(ends | {i * _FINE_STEP for i in range(round(360 / _FINE_STEP))})
    regions = []
    for index, shape in enumerate(section.shapes):
        if fault := _size_fault(shape, value):
            raise InputError(f"In the section, {_name(section, index)} {fault}.")
        outside, *inside = _fine_outline(shape, angles, value)
        region = shapely.Polygon(outside, inside)
        if not region.is_valid or region.area <= _ROUNDING**1.5 * region.length**2:
            raise InputError(
                f"In the section, {_name(section, index)} crosses or touches itself, or has no area. "
                "List its corners in order, once round the edge."
            )
        regions.append(region)
    return regions


def _material(section: Section, value: Value) -> tuple[Any, float]:
    """The material as a shapely region, and the width below which a strip is an artefact of rounding or of chords.

    The edges of all shapes cut the plane into faces. Sums over the shapes are right if, on every face, the solids
    less the holes count one or none. That also admits a core inside a hole.
    """
    import shapely

    regions = _regions(section, value)
    size = max(abs(bound) for bound in shapely.total_bounds(regions))
    radii = [value(shape.radius) for shape in section.shapes if isinstance(shape, Circle | Sector)]
    slack = float(_ROUNDING * size + _SAG * max(radii, default=0))
    edges = shapely.union_all(shapely.boundary(regions), grid_size=size * 2.0**-40)
    filled = []
    for face in shapely.get_parts(shapely.polygonize(shapely.get_parts(edges))):
        if 2 * face.area <= slack * face.length:
            continue
        # Keep off the edge: a face can end in a spike that is no wider than the rounding.
        inside = face.buffer(-slack / 4).representative_point().coords[0]
        covering = [i for i, region in enumerate(regions) if shapely.contains_xy(region, *inside)]
        if _layers(section, covering):
            filled.append(face)
    if not filled:
        raise InputError("The holes leave nothing of the section. Make them smaller than the material.")
    return shapely.union_all(filled), slack


def _layers(section: Section, covering: list[int]) -> int:
    solids = [_name(section, i) for i in covering if not section.shapes[i].hole]
    holes = [_name(section, i) for i in covering if section.shapes[i].hole]
    if len(solids) - len(holes) > 1:
        fault = f"{solids[0]} and {solids[1]} overlap. Shapes may touch, but not share any area: move or trim one"
    elif holes and not solids:
        fault = f"{holes[0]} is a hole that reaches outside the material. Move it or trim it to the edge"
    elif len(holes) > len(solids):
        fault = f"{holes[0]} and {holes[1]} are holes that overlap. Move or trim one"
    else:
        return len(solids) - len(holes)
    raise InputError(f"In the section, {fault}.")
