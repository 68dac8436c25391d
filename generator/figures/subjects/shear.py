"""Thin-walled open profiles and their shear flow, with y to the left and z down."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import sympy as sp

from generator.figures.drawing.canvas import Place, Words, magnitude
from generator.figures.drawing.geometry import dot, unit
from generator.figures.drawing.scene import Drawing, Scene
from generator.figures.symbols.sketch import Draw, Sketch, canvas_of
from generator.maths.view import View
from generator.mechanics.algebra.formulas import Value
from generator.mechanics.sections.shear_flow import ThinProfile, Wall

_PEAK = 9  # mm on paper, of the largest flow
_STEPS = 12


def _profile_drawing(profile: ThinProfile, draw: Draw, height: float) -> Drawing:
    def scene(view: View) -> Scene:
        s = Sketch(view, turn=-1)
        for wall in profile.walls:
            s.beam(profile.points[wall.start], profile.points[wall.end])
        draw(s)
        return canvas_of(s).scene(1.2 * height, height)

    return scene


def _ends(view: View, profile: ThinProfile, wall: Wall) -> tuple[complex, complex]:
    start, end = (complex(*map(view, profile.points[name])) for name in (wall.start, wall.end))
    return start, end


def profile_figure(
    profile: ThinProfile, *, labels: Mapping[Wall, Words] | None = None, extra: Draw | None = None, height: float = 44
) -> Drawing:
    """The middle line, with axes at the origin. ``labels`` stand beside their walls, and numbers get a ring."""

    def draw(s: Sketch) -> None:
        y, z = (max(0, *(s.view(point[i]) for point in profile.points.values())) for i in (0, 1))
        for name, tip, side in (("y", s.beside((y, 0), -9), "left"), ("z", s.beside((0, z), 0, -7), "right")):
            s.arrow((0, 0), tip, pen="thin")
            s.label(tip, name, side)
        for wall, label in (labels or {}).items():
            is_number = isinstance(label, int)
            s.label_along(*_ends(s.view, profile, wall), str(label) if is_number else label, ring=is_number)
        if extra:
            extra(s)

    return _profile_drawing(profile, draw, height)


@dataclass(frozen=True)
class _Flow:
    """One wall's flow as a formula in ``s``, and the places where it may be largest."""

    s: sp.Symbol
    formula: sp.Expr
    length: sp.Expr
    candidates: tuple[tuple[sp.Expr, sp.Expr], ...]

    @classmethod
    def of(cls, profile: ThinProfile, wall: Wall, V_y: Value, V_z: Value) -> "_Flow":
        s, length = sp.Symbol("s along the wall", real=True), profile.length(wall)
        formula = profile.shear_flow(wall, s, V_y=V_y, V_z=V_z)
        slope = sp.diff(formula, s)
        bend = sp.diff(slope, s)
        places = [sp.S.Zero, length, *([] if bend == 0 else [-slope.xreplace({s: 0}) / bend])]
        return cls(s, formula, length, tuple((place, formula.xreplace({s: place})) for place in places))

    def peak(self, view: View) -> tuple[float, sp.Expr]:
        """The share of the way along the wall, and the flow there."""
        shares = [(view(place) / view(self.length), flow) for place, flow in self.candidates]
        return max(((share, flow) for share, flow in shares if 0 <= share <= 1), key=lambda at: abs(view(at[1])))

    def sampled(self, view: View) -> Callable[[float], float]:
        flow, length = view.function(self.formula, self.s), view(self.length)
        return lambda share: flow(share * length)


def shear_flow_figure(
    profile: ThinProfile, *, V_y: Value = 0, V_z: Value = 0, unit: str | None = "N/mm", height: float = 44
) -> Drawing:
    """The flow over each wall, arrows for its sense, and the shear centre M. Without a unit, no values are printed."""
    flows = {wall: _Flow.of(profile, wall, V_y, V_z) for wall in profile.walls}
    own, centre = profile.properties, profile.shear_centre

    def draw(s: Sketch) -> None:
        view, diagrams = s.view, []
        peaks = {wall: flow.peak(view) for wall, flow in flows.items()}
        scale, printed = _PEAK / (max(abs(view(flow)) for _, flow in peaks.values()) or 1), list[float]()
        for wall, (share, flow) in peaks.items():
            start, end = _ends(view, profile, wall)
            out = _outwards(start, end, complex(view(own.y_S), view(own.z_S)))
            diagrams.append(_Diagram(s, start, end, flows[wall].sampled(view), out * math.copysign(scale, view(flow))))
            size = abs(view(flow)) * scale
            if unit is not None and size > 1e-6 and not any(math.isclose(size, other) for other in printed):
                printed.append(size)
                tip = s.beside(start + share * (end - start), -size * out.real, -size * out.imag)
                s.label(tip, view.quantity(magnitude(view, flow), unit), out, colour="blue", small=True)
        for layer in (_Diagram.area, _Diagram.arrows):
            for diagram in diagrams:
                layer(diagram)
        s.dot(centre, '"M"')

    return _profile_drawing(profile, draw, height)


def _outwards(start: complex, end: complex, centroid: complex) -> complex:
    normal = 1j * unit(end - start)
    return normal if dot(normal, start - centroid) >= 0 else -normal


@dataclass(frozen=True)
class _Diagram:
    """Of one wall. ``step`` is the way on paper for a flow of 1, in the sense of y and z."""

    s: Sketch
    start: complex
    end: complex
    flow: Callable[[float], float]
    step: complex

    def _beside(self, share: float, shift: complex) -> Place:
        return self.s.beside(self.start + share * (self.end - self.start), -shift.real, -shift.imag)

    def area(self) -> None:
        curve = [self._beside(i / _STEPS, self.step * self.flow(i / _STEPS)) for i in range(_STEPS + 1)]
        self.s.polygon([self.start, *curve, self.end], fill="sky", pen="thin", colour="blue")

    def arrows(self) -> None:
        """On the side away from the area, over the wall, which the areas have half covered."""
        self.s.beam(self.start, self.end)
        for share in (0.5,) if self.flow(0.2) * self.flow(0.8) > 0 else (0.2, 0.8):
            if abs(height := self.step * self.flow(share)) > 1e-6:
                along, aside = math.copysign(2, self.flow(share)) * unit(self.end - self.start), -1.6 * unit(height)
                self.s.line(*(self._beside(share, aside + k * along) for k in (-1, 1)), colour="red", heads="->")
