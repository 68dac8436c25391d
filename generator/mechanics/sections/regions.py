"""Solid regions less holes, in floats: whether they fit together, and the material that is left.

shapely is imported where it is used, as most commands never need it.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from grader.base.errors import InputError

Loop = list[tuple[float, float]]
"""A closed line; its first point is not repeated."""

FINE_STEP = 0.5
"""Degrees between the points of an arc when shapes are compared."""

ROUNDING = 1e-9
_SAG = 1 - math.cos(math.radians(FINE_STEP / 2))


class Region(NamedTuple):
    """One shape as a shapely polygon. Messages call it by its ``name``."""

    name: str
    hole: bool
    polygon: Any


class Filled(NamedTuple):
    """The material as a shapely region, and the width below which a strip is an artefact of rounding or of chords."""

    material: Any
    slack: float

    def outline(self) -> list[Loop]:
        import shapely

        material, slack = self.material, self.slack
        closed = material.buffer(slack, join_style="mitre").buffer(-slack, join_style="mitre").simplify(8 * slack)
        return [list(ring.coords)[:-1] for ring in shapely.get_rings(shapely.get_parts(closed))]


def region(name: str, hole: bool, loops: Sequence[Loop]) -> Region:
    """What lies inside the first loop and outside the others."""
    import shapely

    outside, *inside = loops
    polygon = shapely.Polygon(outside, inside)
    if not polygon.is_valid or polygon.area <= ROUNDING**1.5 * polygon.length**2:
        raise InputError(
            f"In the section, {name} crosses or touches itself, or has no area. "
            "List its corners in order, once round the edge."
        )
    return Region(name, hole, polygon)


def filled(regions: Sequence[Region], largest_radius: float) -> Filled:
    """The solids less the holes. ``largest_radius`` is that of the arcs which their chords stand for.

    The edges of all shapes cut the plane into faces. Sums over the shapes are right if, on every face, the solids
    less the holes count one or none. That also admits a core inside a hole.
    """
    import shapely

    polygons = [each.polygon for each in regions]
    size = max(abs(bound) for bound in shapely.total_bounds(polygons))
    slack = float(ROUNDING * size + _SAG * largest_radius)
    edges = shapely.union_all(shapely.boundary(polygons), grid_size=size * 2.0**-40)
    faces = []
    for face in shapely.get_parts(shapely.polygonize(shapely.get_parts(edges))):
        if 2 * face.area <= slack * face.length:
            continue
        # Keep off the edge: a face can end in a spike that is no wider than the rounding.
        inside = face.buffer(-slack / 4).representative_point().coords[0]
        covering = [each for each in regions if shapely.contains_xy(each.polygon, *inside)]
        if _layers(covering):
            faces.append(face)
    if not faces:
        raise InputError("The holes leave nothing of the section. Make them smaller than the material.")
    return Filled(shapely.union_all(faces), slack)


def _layers(covering: Sequence[Region]) -> int:
    solids = [each.name for each in covering if not each.hole]
    holes = [each.name for each in covering if each.hole]
    if len(solids) - len(holes) > 1:
        fault = f"{solids[0]} and {solids[1]} overlap. Shapes may touch, but not share any area: move or trim one"
    elif holes and not solids:
        fault = f"{holes[0]} is a hole that reaches outside the material. Move it or trim it to the edge"
    elif len(holes) > len(solids):
        fault = f"{holes[0]} and {holes[1]} are holes that overlap. Move or trim one"
    else:
        return len(solids) - len(holes)
    raise InputError(f"In the section, {fault}.")
