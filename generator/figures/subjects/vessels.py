"""Thin-walled vessels: a cylinder from the side, and the section of a cylinder or a sphere."""

import sympy as sp

from generator.figures.drawing.geometry import heading
from generator.figures.drawing.scene import Drawing
from generator.figures.symbols.sketch import Sketch, drawing


def cylinder_figure(force: sp.Expr, torque: sp.Expr, *, closed: bool) -> Drawing:
    @drawing(width=50, height=22, to_scale=False)
    def figure(s: Sketch) -> None:
        s.line((0, -1), (1, -1), (1, 1), (0, 1), (0, -1))
        s.axes((0.4, -0.5), {"x": 0, "y": 90})
        for x, out in ((0, -1), (1, 1)):
            if closed:
                s.line(s.beside((x, -1), -1.2 * out, 0), s.beside((x, 1), -1.2 * out, 0))
            if force != 0:
                sense = 1 if s.view(force) > 0 else -1
                s.force((x, 0), 90 - 90 * out * sense, sense * force, pull=sense > 0, length=9)
            if torque != 0:
                sense = 1 if s.view(torque) > 0 else -1
                at = s.beside((x, 0), out * (16 if force != 0 else 2), 0)
                s.torque(at, 90 - 90 * out * sense, sense * torque, pull=sense > 0, length=9)

    return figure


def shell_section(size: sp.Expr, thickness: sp.Expr, pressure: sp.Expr, *, is_diameter: bool) -> Drawing:
    """``size`` is the radius or the diameter."""

    @drawing(width=26, height=26)
    def figure(s: Sketch) -> None:
        s.circle((0, 0), 1.03, inner=0.97, fill="grey")
        for angle in (-135, -90, -45):
            s.arrow(0.6 * heading(angle), 0.97 * heading(angle), colour="red")
        s.label((0, -0.4), pressure, "centre", colour="red")
        if is_diameter:
            s.diameter((0, 0), 2, size, angle=15)
        else:
            s.radius((0, 0), 1, size, angle=30)
        s.leader(1.03 * heading(135), thickness, angle=135)

    return figure
