"""A cranked cantilever in oblique projection."""

import cmath
import math

from generator.figures.drawing.canvas import magnitude, measure
from generator.figures.drawing.geometry import unit
from generator.figures.drawing.scene import Drawing
from generator.figures.symbols.sketch import Sketch, drawing
from generator.maths.exact import exact
from generator.mechanics.crank import Crank

_DEPTH = cmath.rect(0.7, math.radians(40))  # where a unit of y goes on paper
_THICKNESS = 2.2  # mm on paper


def crank_figure(crank: Crank, *, width: float = 75, height: float = 36) -> Drawing:
    """x runs to the right and y into the page, shortened to 0.7."""

    @drawing(width=width, height=height)
    def figure(s: Sketch) -> None:
        def point(place: complex) -> tuple[float, float]:
            return place.real, place.imag

        places = {name: s.view(x) + s.view(y) * _DEPTH for name, (x, y) in crank.points.items()}
        clamp, after = list(places.values())[:2]
        across = unit(_DEPTH) * 7 if abs((after - clamp).imag) < 1e-9 else 8 + 0j
        wall = [side * across + up * 7j for side, up in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        s.polygon([s.beside(point(clamp), *point(corner)) for corner in wall], fill="light", hatch=135)
        for leg, (start, end) in sorted(crank.legs.items(), key=lambda leg: -sum(places[n].imag for n in leg[1])):
            a, b = places[start], places[end]
            s.rod(point(a), point(b), size=_THICKNESS)
            outer = sorted((a, b), key=lambda place: place.real, reverse=_is_lower(a, b, list(places.values())))
            s.dimension(*map(point, outer), labels=[measure(s.view, crank.length(leg), "m")], side="aligned", offset=9)
        for name, place in places.items():
            s.label(
                s.beside(point(place), -abs(across.real) * (place == clamp), 0),
                name,
                side="left" if place == clamp else None,
            )
        for name, force in crank.forces.items():
            label = measure(s.view, magnitude(s.view, exact(force)), "kN")
            s.force(
                s.beside(point(places[name]), 0, _THICKNESS / 2),
                -90 if s.view(force) > 0 else 90,
                label,
                pull=s.view(force) < 0,
            )

    return figure


def _is_lower(a: complex, b: complex, places: list[complex]) -> bool:
    """Whether the rest of the crank lies above this leg, so that its dimension belongs below."""
    run = b - a if b.real > a.real else a - b
    return sum(((place - a) / run).imag for place in places) >= 0
