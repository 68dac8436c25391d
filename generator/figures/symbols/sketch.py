"""Drawing by hand, in the coordinates of the model. docs/figures.md describes each call."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import get_args, overload

import sympy as sp

from generator.figures.drawing.canvas import (
    Angle,
    Canvas,
    Number,
    Place,
    Point,
    Stage,
    Words,
    coordinates,
    magnitude,
    measure,
    one_of,
)
from generator.figures.drawing.geometry import degrees_of, heading
from generator.figures.drawing.scene import PEN_WIDTHS, RGB, Colour, Drawing, Heads, Pen, Scene, Style
from generator.figures.symbols import arrows, bodies, notes
from generator.maths.exact import exact
from generator.maths.view import View
from generator.mechanics.algebra.formulas import root, tidy
from grader.base.errors import InputError

SIDES: dict[str, complex] = {"above": 1j, "below": -1j, "left": -1 + 0j, "right": 1 + 0j}
Pair = tuple[Number, Number]


class Sketch:
    """What a `drawing` draws on. Bodies are drawn to scale, and symbols in a fixed size.

    Points are (x, y) or nodes, in SI, with y up. Angles are degrees counter-clockwise from +x; for a direction, a
    vector will do too. ``size``, ``length`` and ``offset`` are millimetres on paper.
    """

    view: View
    """The variant: ``s.view(expr)`` is the value of an expression as a float, in SI."""

    def __init__(self, view: View, turn: complex = 1) -> None:
        self.view = view
        self._canvas = Canvas(view, turn)

    def beside(self, point: Point, right: float = 0, up: float = 0) -> Place:
        """The point that lies so many millimetres from another on paper."""
        place = self._canvas.place(point)
        return Place(place.model, place.shift + complex(right, up))

    def line(self, *points: Point, pen: Pen = "normal", colour: Colour = "black", heads: Heads = "") -> None:
        """Straight lines through the points. ``heads`` is ``->``, ``<-``, ``<->`` or ``->>``."""
        if len(points) < 2:
            raise InputError("A line in a figure needs at least two points.")
        self._canvas.put(Stage.BODY, bodies.line, points, _style(pen, colour, None, heads))

    def polygon(
        self,
        points: Sequence[Point],
        *,
        holes: Sequence[Sequence[Point]] = (),
        fill: Colour | None = "light",
        hatch: float | None = None,
        pen: Pen = "normal",
        colour: Colour = "black",
    ) -> None:
        """An area less its ``holes``. ``hatch`` is the angle of its hatching, in degrees."""
        loops = [points, *holes]
        style = _style(pen, colour, "white" if hatch and fill == "light" else fill)
        hatch = 45 if hatch is True else hatch or None
        self._canvas.put(
            Stage.BODY, bodies.area, (p for loop in loops for p in loop), tuple(map(len, loops)), style, hatch
        )

    def rectangle(self, corner: Point, opposite: Point, **look: Words) -> None:
        """Between two opposite corners. It takes the options of `polygon`."""
        a, b = self._canvas.place(corner), self._canvas.place(opposite)

        def mixed(x: Place, y: Place) -> Place:
            return Place(complex(x.model.real, y.model.imag), complex(x.shift.real, y.shift.imag))

        self.polygon([a, mixed(b, a), b, mixed(a, b)], **look)

    def circle(self, centre: Point, radius: Number, inner: Number = 0, **look: Words) -> None:
        """A disc, or with an ``inner`` radius a ring. It takes the options of `polygon`."""
        holes = [self._arc(centre, inner, 0, 360)[:-1]] if self.view(inner) else []
        self.polygon(self._arc(centre, radius, 0, 360)[:-1], holes=holes, **look)

    def arc(self, centre: Point, radius: Number, start: Number, end: Number, **look: Words) -> None:
        """From the angle ``start`` to ``end``, in degrees. It takes the options of `line`."""
        self.line(*self._arc(centre, radius, self._canvas.number(start), self._canvas.number(end)), **look)

    def _arc(self, centre: Point, radius: Number, start: float, end: float) -> list[Place]:
        (middle, shift), arm = self._canvas.place(centre), self._canvas.number(radius) * self._canvas.turn
        steps = max(2, math.ceil(abs(end - start) / 6))
        return [Place(middle + arm * heading(start + (end - start) * i / steps), shift) for i in range(steps + 1)]

    def trace(self, point: Pair, t: sp.Symbol, start: Number, end: Number) -> list[tuple[float, float]]:
        """The points of a curve, for a polygon; it draws nothing. ``point`` is a pair of expressions in ``t``."""
        x, y = (self.view.function(part, t) for part in point)
        low, high = self._canvas.number(start), self._canvas.number(end)
        # Closer together at the ends, where a root rises steeply.
        places = (low + (high - low) * (1 - math.cos(math.pi * i / 40)) / 2 for i in range(1, 40))
        return [(x(place), y(place)) for place in (low, *places, high)]

    def curve(self, point: Pair, t: sp.Symbol, start: Number, end: Number, **look: Words) -> None:
        """The line that `trace` gives, as ``t`` runs from ``start`` to ``end``. It takes the options of `line`."""
        self.line(*self.trace(point, t, start, end), **look)

    def beam(self, *points: Point) -> None:
        """A line through the points, with the pen for beams."""
        self.line(*points, pen="beam")

    def bar(self, a: Point, b: Point) -> None:
        """A thick line with a hinge at each end."""
        self.line(a, b, pen="thick")
        self.hinge(a)
        self.hinge(b)

    def rope(self, *points: Point) -> None:
        """A plain line through the points."""
        self.line(*points)

    def rod(self, a: Point, b: Point, size: float = 2.5, fill: Colour | None = "light") -> None:
        """A strip from ``a`` to ``b`` that is ``size`` millimetres thick on paper."""
        self._canvas.put(Stage.BODY, bodies.rod, (a, b), size, _style("normal", "black", fill))

    def spring(self, a: Point, b: Point, label: Words = None) -> None:
        """A spring from ``a`` to ``b``."""
        self._canvas.put(Stage.BODY, bodies.spring, (a, b), self._canvas.note(label))

    def hinge(self, at: Point) -> None:
        """The small open circle of a hinge."""
        self._canvas.put(Stage.BODY, bodies.hinge, [at])

    def dot(self, at: Point, label: Words = None) -> None:
        """A marked point."""
        self._canvas.put(Stage.BODY, bodies.dot, [at], self._canvas.note(label))

    def centroid(self, at: Point, label: Words = "S") -> None:
        """The mark of a centroid."""
        self._canvas.put(Stage.BODY, bodies.centroid, [at], self._canvas.note(label))

    def centre_line(self, a: Point, b: Point) -> None:
        """A dash-dotted axis from ``a`` to ``b``."""
        self._canvas.put(Stage.BODY, bodies.centre_line, (a, b))

    def wall(self, a: Point, b: Point) -> None:
        """A fixed edge, hatched on the right-hand side, walking from ``a`` to ``b``."""
        self._canvas.put(Stage.BODY, bodies.wall, (a, b))

    def support(self, kind: str, at: Point, angle: Angle = 90, label: Words = None, size: float | None = None) -> None:
        """A ``pin``, ``roller``, ``clamp``, ``guide``, ``spring`` or ``rotational-spring``.

        ``angle`` points from the ground to the body: 90 stands on the floor, and 0 is a wall on the left.
        """
        one_of(kind, bodies.SUPPORTS, "support")
        self._canvas.put(
            Stage.SUPPORT, bodies.support, [at], kind, self._canvas.towards(angle), size, self._canvas.note(label)
        )

    def force(
        self,
        at: Point,
        angle: Angle,
        label: Words = None,
        *,
        pull: bool | None = None,
        length: float | None = None,
        colour: Colour = "red",
        incline: Words = None,
        incline_to: str = "horizontal",
    ) -> None:
        """An arrow towards ``angle``. Its tip is at the point, or with ``pull`` its tail; by default what has room.

        ``incline`` labels its angle to the ``horizontal`` or the ``vertical``, as ``incline_to`` says.
        """
        upright = one_of(incline_to, {"horizontal": False, "vertical": True}, "incline to the")
        look = (
            self._canvas.note(label, colour),
            _style("thick", colour, None, "->"),
            pull,
            length,
            self._canvas.note(incline),
        )
        self._canvas.put(Stage.LOAD, arrows.force, [at], self._canvas.towards(angle), *look, upright)

    def torque(
        self,
        at: Point,
        angle: Angle,
        label: Words = None,
        *,
        pull: bool | None = None,
        length: float | None = None,
        colour: Colour = "red",
    ) -> None:
        """The vector of a moment: an arrow as for `force`, with two heads."""
        look = self._canvas.note(label, colour), _style("thick", colour, None, "->>"), pull, length
        self._canvas.put(Stage.LOAD, arrows.force, [at], self._canvas.towards(angle), *look)

    def moment(
        self,
        at: Point,
        label: Words = None,
        *,
        clockwise: bool = False,
        facing: Angle = None,
        size: float = 4.5,
        colour: Colour = "red",
    ) -> None:
        """An arc round the point, counter-clockwise by default. Its middle lies towards the angle ``facing``."""
        towards = None if facing is None else self._canvas.towards(facing)
        self._canvas.put(
            Stage.LOAD, arrows.moment, [at], self._canvas.note(label, colour), colour, bool(clockwise), towards, size
        )

    def line_load(
        self,
        a: Point,
        b: Point,
        label: Words = None,
        angle: Angle = -90,
        *,
        sizes: Pair = (1, 1),
        end_label: Words = None,
        length: float = 6,
        colour: Colour = "red",
    ) -> None:
        """Arrows towards ``angle`` that end on the line. ``sizes`` are their relative lengths at ``a`` and at ``b``."""
        labels = self._canvas.note(label, colour), self._canvas.note(end_label, colour)
        heights = self._heights(sizes, length)
        self._canvas.put(Stage.SPREAD, arrows.line_load, (a, b), self._canvas.towards(angle), heights, labels, colour)

    def stress(
        self,
        a: Point,
        b: Point,
        angle: Angle,
        label: Words = None,
        *,
        sizes: Pair = (1, 1),
        length: float = 6,
        colour: Colour = "red",
    ) -> None:
        """Arrows towards ``angle`` on the right-hand side of the face from ``a`` to ``b``; ``sizes`` are relative."""
        look = self._heights(sizes, length), self._canvas.note(label, colour), colour
        self._canvas.put(Stage.SPREAD, arrows.stress, (a, b), self._canvas.towards(angle), *look)

    def _heights(self, sizes: Pair, length: float) -> tuple[float, float]:
        first, last = map(self._canvas.number, sizes)
        scale = length / (max(abs(first), abs(last)) or 1)
        return round(first * scale, 2), round(last * scale, 2)

    def arrow(self, a: Point, b: Point, label: Words = None, *, pen: Pen = "normal", colour: Colour = "black") -> None:
        """An arrow from ``a`` to ``b``."""
        self._canvas.put(
            Stage.BODY, arrows.arrow, (a, b), self._canvas.note(label, colour), _style(pen, colour, None, "->")
        )

    def gravity(self, label: Words = "g") -> None:
        """The arrow of gravity, beside the figure."""
        self._canvas.put(Stage.ASIDE, arrows.gravity, (), self._canvas.note(label))

    def dimension(
        self,
        *points: Point,
        labels: Words = None,
        side: str = "below",
        offset: float | None = None,
        unit: str = "mm",
        short: bool = False,
    ) -> None:
        """A chain through the points. Its ``labels`` are by default the distances; plain numbers print in ``unit``.

        ``side`` is ``below``, ``above``, ``left``, ``right`` or ``aligned``. The chain stands clear of all that is
        drawn, or ``offset`` from the outermost point. ``short`` extension lines stop at the first thing in their way.
        """
        out = one_of(side, {**SIDES, "aligned": 0j}, "side")
        if labels is None:
            labels = [self._distance(a, b, out) for a, b in pairwise(points)]
        elif not isinstance(labels, list | tuple):
            labels = [labels]
        if len(labels) != len(points) - 1 or not labels:
            raise InputError(f"A dimension through {len(points)} points cannot have {len(labels)} labels.")
        written = tuple(self._canvas.note(measure(self.view, label, unit)) for label in labels)
        stage = Stage.DIMENSION if offset is None and out else Stage.NOTE
        self._canvas.put(stage, notes.dimension, points, written, out, offset, short)

    def _distance(self, a: Point, b: Point, out: complex) -> sp.Expr:
        if isinstance(a, Place) or isinstance(b, Place):
            raise InputError("A dimension to a point made with beside() needs labels=.")
        return magnitude(self.view, _distance(coordinates(a), coordinates(b), out))

    def radius(self, centre: Point, radius: Number, label: Words = None, angle: Angle = 45, unit: str = "mm") -> None:
        """A dimension from the centre to the rim, towards ``angle``. Its label is by default the radius."""
        self._across(centre, radius, measure(self.view, radius if label is None else label, unit), angle, False)

    def diameter(
        self, centre: Point, diameter: Number, label: Words = None, angle: Angle = 45, unit: str = "mm"
    ) -> None:
        """A dimension across the circle, along ``angle``. Its label is by default the diameter."""
        self._across(centre, diameter / 2, measure(self.view, diameter if label is None else label, unit), angle, True)

    def _across(self, centre: Point, radius: Number, label: Words, angle: Angle, through: bool) -> None:
        middle = self._canvas.place(centre)
        rim = Place(middle.model + self._canvas.number(radius) * self._canvas.towards(angle), middle.shift)
        self._canvas.put(Stage.NOTE, notes.radius, (middle, rim), self._canvas.note(label), through)

    def angle(
        self,
        at: Point,
        start: Angle,
        end: Angle,
        label: Words = None,
        *,
        size: float = 9,
        legs: bool = False,
        heads: Heads = "",
    ) -> None:
        """An arc about the point from ``start`` to ``end``. ``legs`` draws thin lines along its sides."""
        first = degrees_of(self._canvas.towards(start))
        if isinstance(start, complex | tuple | list) or isinstance(end, complex | tuple | list):
            sweep = degrees_of(self._canvas.towards(end) / self._canvas.towards(start))
        else:
            sweep = self._canvas.number(end) - self._canvas.number(start)
        look = self._canvas.note(label), size, legs, heads
        self._canvas.put(Stage.NOTE, notes.angle, [at], round(first, 3), round(first + sweep, 3), *look)

    def axes(
        self, at: Point = None, arms: Mapping[Words, Angle] | None = None, length: float = 9, colour: Colour = "black"
    ) -> None:
        """Arrows for ``arms``, {label: angle}, by default x and y. Without ``at`` they stand beside the figure."""
        named = (arms or {"x": 0, "y": 90}).items()
        drawn = tuple((self._canvas.note(name, colour), self._canvas.towards(angle)) for name, angle in named)
        stage, points = (Stage.ASIDE, []) if at is None else (Stage.NOTE, [at])
        self._canvas.put(stage, notes.axes, points, drawn, length, colour)

    def label(
        self, at: Point, label: Words, side: Angle = None, *, colour: Colour = "black", small: bool = False
    ) -> None:
        """A label near the point. ``side`` is a wish: above, below, left, right, centre, or an angle."""
        if isinstance(side, str):
            side = one_of(side, {**SIDES, "centre": 0j}, "side")
        elif side is not None:
            side = self._canvas.towards(side)
        self._canvas.put(Stage.NOTE, notes.label, [at], self._canvas.note(label, colour, small), side)

    def label_along(self, a: Point, b: Point, label: Words, *, ring: bool = False, colour: Colour = "black") -> None:
        """A label beside the line from ``a`` to ``b``, above it if there is room."""
        self._canvas.put(Stage.NOTE, notes.label_along, (a, b), self._canvas.note(label, colour, ring, ring), 1)

    def number(self, at: Point, label: Words) -> None:
        """A small label in a ring, on the point."""
        self._canvas.put(Stage.NOTE, notes.label, [at], self._canvas.note(label, small=True, ring=True), 0j)

    def leader(self, at: Point, label: Words, angle: Angle = None) -> None:
        """A label at the end of a thin line from the point, towards ``angle`` if one is given."""
        self._canvas.put(
            Stage.NOTE,
            notes.leader,
            [at],
            self._canvas.note(label),
            None if angle is None else self._canvas.towards(angle),
        )


def canvas_of(sketch: Sketch) -> Canvas:
    """What the sketch draws on: for the figures that add symbols of their own, and for laying it out."""
    return sketch._canvas


@lru_cache(maxsize=512)
def _style(pen: Pen, colour: Colour, fill: Colour | None, heads: Heads = "") -> Style:
    one_of(pen, dict.fromkeys(PEN_WIDTHS), "pen")
    one_of(heads, dict.fromkeys(get_args(Heads)), "arrowheads")
    for name in (colour, fill or colour):
        one_of(name, dict.fromkeys(RGB), "colour")
    return Style(pen, colour, fill, heads)


@lru_cache(maxsize=4096)
def _distance(a: Pair, b: Pair, out: complex) -> sp.Expr:
    dx, dy = exact(b[0]) - exact(a[0]), exact(b[1]) - exact(a[1])
    return root(dx**2 + dy**2) if not out else tidy(dx if out.imag else dy)


Draw = Callable[[Sketch], None]


@overload
def drawing(draw: Draw, /, *, width: float = 80, height: float = 45, to_scale: bool = True) -> Drawing: ...
@overload
def drawing(*, width: float = 80, height: float = 45, to_scale: bool = True) -> Callable[[Draw], Drawing]: ...
def drawing(
    draw: Draw | None = None, /, *, width: float = 80, height: float = 45, to_scale: bool = True
) -> Drawing | Callable[[Draw], Drawing]:
    """Makes a figure of a function that draws on a `Sketch`. The body fits into ``width`` × ``height`` millimetres."""
    if draw is None:
        return lambda later: drawing(later, width=width, height=height, to_scale=to_scale)

    def scene(view: View) -> Scene:
        sketch = Sketch(view)
        draw(sketch)
        return canvas_of(sketch).scene(width, height, to_scale)

    return scene
