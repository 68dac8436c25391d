"""Mohr's circle of stress, strain or inertia, and the element that a state of stress acts on."""

import math
from collections.abc import Mapping

import sympy as sp

from generator.figures.drawing.geometry import degrees_of, heading
from generator.figures.drawing.scene import Drawing
from generator.figures.symbols.sketch import Sketch, drawing
from generator.maths.exact import exact
from generator.mechanics.algebra.formulas import Value
from generator.mechanics.stress import Stress

_SMALLEST_ANGLE = 3  # degrees; an arc below this cannot be seen


def mohr_circle(
    first: Value,
    second: Value,
    mixed: Value,
    *,
    axes: tuple[str, str] = ("sigma", "tau"),
    points: tuple[str, str] = ("(sigma_x; tau_xy)", "(sigma_y; -tau_xy)"),
    principal: tuple[str, str] = ("sigma_1", "sigma_2"),
    angle: str = "2 phi_1",
) -> Drawing:
    """The circle through (first, mixed) and (second, −mixed), to scale. The other arguments are its labels.

    The ordinate points up, so an angle on the circle turns against the one in the body.
    """

    @drawing(width=85, height=48)
    def figure(s: Sketch) -> None:
        centre = (s.view(first) + s.view(second)) / 2
        spoke = complex(s.view(first) - centre, s.view(mixed))
        radius = abs(spoke)
        s.circle((centre, 0), radius, fill=None, pen="thick", colour="blue")
        s.line(
            s.beside((min(0, centre - radius), 0), -8, 0),
            right := s.beside((max(0, centre + radius), 0), 12, 0),
            pen="thin",
            heads="->",
        )
        s.line(s.beside((0, -radius), 0, -2), top := s.beside((0, radius), 0, 6), pen="thin", heads="->")
        s.label(right, axes[0], side="right")
        s.label(top, axes[1], side="above")
        s.line(centre + spoke, centre - spoke)
        s.dot((centre, 0))
        for sense, label in zip((1, -1), principal, strict=True):
            s.dot((centre + sense * radius, 0))
            s.label((centre + sense * radius, 0), label, side=-45 if sense > 0 else 135)
        for arm, label in zip((spoke, -spoke), points, strict=True):
            s.dot(centre + arm)
            s.label(centre + arm, label, side=degrees_of(arm))
        if abs(turn := degrees_of(spoke)) > _SMALLEST_ANGLE:
            s.angle((centre, 0), turn, 0, angle, size=8, heads="->")

    return figure


def stress_element(state: Stress, *, angle: Value = 0, angle_label: str = "", acting: bool = False) -> Drawing:
    """A square turned by ``angle`` degrees, with the components of ``state`` on its faces; zeros are left out.

    Arrows show the positive sense. With ``acting`` they point as the stresses act, and negative ones get bars.
    """

    @drawing(width=28, height=28)
    def figure(s: Sketch) -> None:
        turn = s.view(exact(angle))
        s.polygon([math.sqrt(2) * heading(turn + 45 + 90 * i) for i in range(4)], fill="light")
        s.line((-1.4, -1.4), (1.4, 1.4), pen="none")  # keeps the size of the square the same at every angle
        for face in range(4):
            normal = heading(turn + 90 * face)
            _normal_stress(s, normal, state.sigma_y if face % 2 else state.sigma_x, acting)
            _shear_stress(s, normal, normal * (-1j if face % 2 else 1j), state.tau_xy, acting, labelled=face < 2)
        if angle_label and abs(turn) > _SMALLEST_ANGLE:
            corner = heading(turn) * (1 - 1j if turn > 0 else 1 + 1j)
            s.angle(corner, 0, turn, angle_label, size=11, legs=True, heads="->")
        s.axes(None, {"x": 0, "y": 90})

    return figure


def _as_drawn(s: Sketch, stress: sp.Expr, acting: bool) -> tuple[int, sp.Expr]:
    return (-1, sp.Abs(stress, evaluate=False)) if acting and s.view(stress) < 0 else (1, stress)


def _normal_stress(s: Sketch, normal: complex, stress: sp.Expr, acting: bool) -> None:
    if stress != 0:
        sense, label = _as_drawn(s, stress, acting)
        near, far = (s.beside(normal, reach * normal.real, reach * normal.imag) for reach in (2.8, 11))
        s.line(near, far, pen="thick", colour="red", heads="->" if sense > 0 else "<-")
        s.label(far, label, side=degrees_of(normal), colour="red")


def _shear_stress(s: Sketch, normal: complex, along: complex, stress: sp.Expr, acting: bool, labelled: bool) -> None:
    if stress != 0:
        sense, label = _as_drawn(s, stress, acting)
        gap = 1.6 * normal
        tail, tip = (s.beside(normal + end * sense * along, gap.real, gap.imag) for end in (-0.75, 0.75))
        s.line(tail, tip, colour="red", heads="->")
        if labelled:
            s.label(tip, label, side=degrees_of(normal), colour="red")


def gauges_figure(strains: Mapping[int, Value]) -> Drawing:
    """Strain gauges at these angles to x, in degrees."""

    @drawing(width=26, height=26)
    def figure(s: Sketch) -> None:
        for angle, strain in strains.items():
            along = heading(angle)
            s.line(0j, 1.15 * along, pen="centre")
            s.polygon([along * corner for corner in (0.45 - 0.08j, 1 - 0.08j, 1 + 0.08j, 0.45 + 0.08j)], fill="grey")
            s.label(1.15 * along, exact(strain), side=angle)
        if 45 in strains:
            s.angle((0, 0), 0, 45, "45°", size=7)
        s.axes(None, {"x": 0, "y": 90})

    return figure


def cut_figure(angle: Value) -> Drawing:
    """A cut whose normal n is turned from x by ``angle``, in radians, with the direction η along it."""

    @drawing(width=24, height=24)
    def figure(s: Sketch) -> None:
        turn = math.degrees(s.view(exact(angle)))
        normal = heading(turn)
        s.polygon([normal * corner for corner in (0.7j, -0.7j, -0.3 - 0.7j, -0.3 + 0.7j)], fill="light", pen="none")
        s.line(-0.7j * normal, 0.7j * normal, pen="thick")
        for name, direction in ("x", 0), ("n", turn), ("eta", turn + 90):
            s.arrow(0j, 1.2 * heading(direction), pen="thin")
            s.label(1.2 * heading(direction), name, side=direction)
        s.angle((0, 0), 0, turn, exact(angle), size=7, heads="->")

    return figure
