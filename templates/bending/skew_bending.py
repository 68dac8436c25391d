"""Bending about two axes, with or without a normal force: the neutral axis and the stress in the corners."""

from sympy import Max, atan, sin

from loadcase import Problem, Rectangle, Section, Text, exercise, steps
from loadcase.figures import Sketch, section_figure
from loadcase.working.sections import REFERENCE_AXES, ask_section, centroid, normal_stress, second_moments


@exercise(Text("Skew bending", "Schiefe Biegung"), topic="bending", level=3, minutes=30, symbolic=True)
def skew_bending(p: Problem) -> None:
    shape = p.choose("section", ["angle", "Z", "rectangle"], difficulty=True)
    axial = p.choose("normal_force", ["without", "with"], difficulty=True) == "with"
    if p.symbolic:
        t, M = p.given("a", "cm", steps(2, 3.5, 0.5)), p.given("M", "kN*m", steps(0.6, 3.6, 0.2))
        b, h = 3 * t, p.choose("depth", [4, 5]) * t
        M_y, M_z, N = 2 * M, p.choose("sense", [-1, 1]) * M, M / t if axial else 0
        loads = f"$M_y = 2 M$, $M_z = {M_z}$" + ", $N = M/a$" * axial
    else:
        b, h = p.given("b", "cm", steps(6, 10)), p.given("h", "cm", steps(12, 20, 2))
        t = 0 if shape == "rectangle" else p.given("t", "cm", [1, 1.5, 2])
        M_y = p.given("M_y", "kN*m", [*steps(-20, -3), *steps(3, 20)])
        M_z = p.given("M_z", "kN*m", [*steps(-5, -1, 0.5), *steps(1, 5, 0.5)])
        N = p.given("N", "kN", [*steps(-150, -40, 10), *steps(40, 150, 10)]) if axial else 0
        loads = "$M_y$, $M_z$" + ", $N$" * axial
    if shape == "rectangle":
        section = Section([Rectangle((b / 2, h / 2), b, h)])
    else:
        parts = [Rectangle((t / 2, h / 2), t, h), Rectangle(((b + t) / 2, h - t / 2), b - t, t)]
        section = Section(parts if shape == "angle" else [*parts, Rectangle(((t - b) / 2, t / 2), b - t, t)])

    S = centroid(p, section)
    moments = second_moments(p, S)
    stress = normal_stress(p, moments, N=N, M_y=M_y, M_z=M_z)

    def vectors(s: Sketch) -> None:
        s.torque((S.y_S, S.z_S), 0, "M_y", pull=True, length=14)
        s.torque((S.y_S, S.z_S), 90, "M_z", pull=True, length=14)

    p.statement(
        Text(
            f"The section of a steel beam carries the internal forces {loads}. They refer to the centroid S; the "
            "double arrows show the positive sense of the moments.",
            f"Im Querschnitt eines Stahlträgers wirken die Schnittgrößen {loads}. Sie sind auf den Schwerpunkt S "
            "bezogen; die Doppelpfeile zeigen den positiven Sinn der Momente.",
        )
    )
    if shape != "rectangle":
        values = "$I_y = @I_y$, $I_z = @I_z$"
        p.statement(Text(f"You may use {values}.", f"Sie dürfen {values} verwenden."))
    p.figure(section_figure(section, axis_labels=REFERENCE_AXES, centroid=True, extra=vectors, height=52, width=60))

    peak = Max(stress.maximum, -stress.minimum)
    p.prefer(peak < 200e6, peak > 40e6, stress.maximum > peak / 5, stress.minimum < -peak / 5)
    p.require(abs(stress.angle) > 0.15, abs(stress.angle) < 1.42)
    if shape == "rectangle":
        ask_section(p, moments.I_y, moments.I_z)
    else:
        without_product = atan(M_z * moments.I_y / (M_y * moments.I_z))
        p.prefer(abs(sin(stress.angle - without_product)) > 0.031 * abs(stress.angle))
        ask_section(p, moments.I_yz, weights=[2])
    p.ask(
        stress.angle,
        Text(
            "Find the angle of the neutral axis, counted from $y$ towards $z$.",
            "Bestimmen Sie den Winkel der Spannungsnulllinie, von $y$ nach $z$ gezählt.",
        ),
        kind="axis",
        weight=2,
    )
    p.ask(
        stress.maximum,
        Text("Find the largest tensile stress.", "Bestimmen Sie die größte Zugspannung."),
        weight=2,
        sense="tension",
    )
    p.ask(
        stress.minimum,
        Text(
            "Find the largest compressive stress, with its sign.",
            "Bestimmen Sie die größte Druckspannung (mit Vorzeichen).",
        ),
        weight=2,
        sense="tension",
    )
