"""A clamped tube under tension, bending and torsion, judged by the three strength hypotheses."""

import sympy as sp

from loadcase import (
    Beam,
    Clamp,
    Force,
    LineLoad,
    Node,
    Problem,
    Section,
    Sector,
    Structure,
    Text,
    exercise,
    section_stress,
    solve,
    steps,
    terms,
)
from loadcase.figures import Sketch, drawing
from loadcase.stress import Stress
from loadcase.torsion import Round
from loadcase.working.combined import HYPOTHESES, bending_modulus
from loadcase.working.mistakes import NO_BORE, NO_NORMAL_FORCE, POLAR_FOR_AXIAL
from loadcase.working.stress import equivalent_stress


@exercise(
    Text("Tube under combined loading", "Rohr unter Zug, Biegung und Torsion"), topic="combined", level=2, minutes=25
)
def tube_combined_loading(p: Problem) -> None:
    spread = p.choose("bending", {"force": False, "line load": True})
    N = p.given("F" if spread else "F_1", "kN", steps(30, 100, 5))
    load = p.given("q", "kN/m", steps(2, 12)) if spread else p.given("F_2", "kN", steps(1, 6, 0.5))
    M_T = p.given("M_T", "N*m", steps(800, 4000, 200))
    L = p.given("L", "m", steps(0.5, 1.2, 0.1))
    D = p.given("D", "mm", [60, 60, 70, 70, 80, 80, 90], link="tube")
    d = p.given("d", "mm", [44, 48, 54, 60, 64, 70, 80], link="tube")

    @drawing(width=62, height=10, to_scale=False)
    def side(s: Sketch) -> None:
        s.rectangle((0, -1), (L, 1))
        s.centre_line((0, 0), (L, 0))
        s.support("clamp", (0, 0), 0, size=20)
        s.force((L, 0), 0, N, pull=True)
        s.torque(s.beside((L, 0), 17, 0), 0, M_T, pull=True)
        if spread:
            s.line_load((0, 1), (L, 1), load)
        else:
            s.force((L, 1), -90, load)
        s.dimension((0, -1), (L, -1))

    @drawing(width=18, height=18)
    def section(s: Sketch) -> None:
        s.circle((0, 0), D / 2, inner=d / 2, hatch=45)
        s.dimension((-D / 2, 0), (D / 2, 0))
        s.dimension((-d / 2, 0), (d / 2, 0), side="above")

    p.statement(
        Text(
            "A clamped tube is pulled, bent and twisted as shown. Examine the most highly stressed point.",
            "Ein eingespanntes Rohr wird wie skizziert gezogen, gebogen und tordiert. Untersuchen Sie den am "
            "höchsten beanspruchten Punkt.",
        )
    )
    p.figure(side, section)
    p.convention(
        Text(
            "Neglect self-weight and transverse shear.",
            "Vernachlässigen Sie Eigengewicht und Querkraftschub.",
        )
    )

    clamp, end = Node("A", 0), Node("B", L)
    tube = Beam(clamp, end)
    across = LineLoad(on=tube, y=-load) if spread else Force(at=end, y=-load)
    cut = solve(Structure([tube], [Clamp(at=clamp)], [Force(at=end, x=N), across])).member(tube)
    at_top = section_stress(Section([Sector((0, 0), D / 2, d / 2)]), N=cut.N(), M_y=cut.M()).at(0, -D / 2)

    p.step(Text("Cross-section", "Querschnitt"))
    A = p.let("A", sp.pi * terms(D**2, -(d**2)) / 4, "mm^2", mistakes={NO_BORE: sp.pi * D**2 / 4}, positive=True)
    W_b = bending_modulus(p, Round(D, d))
    W_T = p.let("W_T", 2 * W_b, "cm^3", positive=True)

    p.step(Text("Stresses", "Spannungen"))
    p.explain(
        Text(
            "The bending moment is largest at the clamp. At the top there, it pulls just as the normal force does.",
            "Das Biegemoment ist an der Einspannung am größten. Dort erzeugt es oben Zug, ebenso wie die Normalkraft.",
        )
    )
    M_b = p.let("M_b", load * L**2 / 2 if spread else load * L, "N*m", positive=True)
    wrong = {NO_NORMAL_FORCE: M_b / W_b}
    sigma = p.let("sigma", terms(N / A, M_b / W_b), "MPa", expect=at_top, mistakes=wrong, positive=True)
    tau = p.let("tau", M_T / W_T, "MPa", expect=M_T / Round(D, d).W_T, positive=True)
    p.mistake(POLAR_FOR_AXIAL, {W_T: W_b / 2})
    state = Stress(sigma, 0, tau)

    p.step(Text("Equivalent stresses", "Vergleichsspannungen"))
    equivalent = {name: equivalent_stress(p, state, name) for name in ("rankine", "tresca", "von-mises")}

    p.prefer(equivalent["tresca"] < 280e6, equivalent["tresca"] > 80e6)
    p.prefer(sigma < 8 * N / A)
    p.ask(sigma, Text("Find the normal stress.", "Bestimmen Sie die Normalspannung."), weight=3, sense="tension")
    p.ask(
        tau,
        Text("Find the magnitude of the shear stress.", "Bestimmen Sie den Betrag der Schubspannung."),
        weight=2,
        sense="size",
    )
    question = Text(
        "Find the equivalent stress according to {name}.",
        "Bestimmen Sie die Vergleichsspannung nach der {name}.",
    )
    for name, stress in equivalent.items():
        p.ask(stress, question.format(name=HYPOTHESES[name]), sense="size")
