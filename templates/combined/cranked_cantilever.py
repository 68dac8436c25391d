"""A cranked round bar: one leg is bent, the other bent and twisted."""

import sympy as sp

from loadcase import Mistake, Problem, Text, exercise, factors, steps, terms
from loadcase.cranks import Crank, crank_figure
from loadcase.stress import Stress
from loadcase.torsion import Round
from loadcase.working.combined import HYPOTHESES, bending_modulus, equivalent_moment
from loadcase.working.mistakes import POLAR_FOR_AXIAL

NO_TWIST = Mistake(
    "twist-left-out",
    Text(
        "The twist of AB is missing. It swings the whole leg BC downwards.",
        "Die Verdrehung von AB fehlt. Sie schwenkt den ganzen Schenkel BC nach unten.",
    ),
    shortcut=True,
)
RIGID_LEG = Mistake(
    "outer-leg-taken-as-rigid",
    Text("The leg BC bends too.", "Auch der Schenkel BC biegt sich."),
    shortcut=True,
)
NO_FORCE_AT_B = Mistake(
    "force-at-b-left-out",
    Text("The force at B bends AB as well.", "Auch die Kraft in B biegt den Schenkel AB."),
    shortcut=True,
)


@exercise(Text("Cranked cantilever", "Abgewinkelter Kragträger"), topic="combined", level=3, minutes=25, symbolic=True)
def cranked_cantilever(p: Problem) -> None:
    way = p.choose("leg", {"backwards": 1, "forwards": -1})
    hypothesis = p.choose("hypothesis", ["von-mises", "tresca"], difficulty=True)
    two = p.choose("forces", {"one": False, "two": True}, difficulty=True)
    F = p.given("F_1" if two and not p.symbolic else "F", "N", steps(400, 2000, 100))
    F_B = 0 if not two else F if p.symbolic else p.given("F_2", "N", steps(300, 1500, 100))
    a = p.given("a", "mm", steps(400, 800, 50))
    b = a if p.symbolic else p.given("b", "mm", steps(300, 600, 50))
    d = p.given("d", "mm", steps(36, 56, 2))
    steel = p.material("steel")
    E, G, bar = steel.E, steel.G, Round(d)

    points = {"A": (0, 0), "B": (a, 0), "C": (a, way * b)}
    crank = Crank(points, {"C": F} | ({"B": F_B} if two else {}), EI=E * bar.I_T / 2, GI_T=G * bar.I_T)
    p.statement(
        Text(
            "A round steel bar of diameter $d$ is bent at a right angle at B, lies in a horizontal plane and is "
            "clamped at A. It is loaded vertically as shown.",
            "Ein Rundstab aus Stahl (Durchmesser $d$) ist in B rechtwinklig abgewinkelt, liegt in einer waagerechten "
            "Ebene und ist in A eingespannt. Er wird wie skizziert senkrecht belastet.",
        )
    )
    p.figure(crank_figure(crank))
    p.convention(Text("Neglect self-weight and the shear force.", "Vernachlässigen Sie Eigengewicht und Querkraft."))

    p.step(Text("Moments at the clamp", "Momente an der Einspannung"))
    p.explain(
        Text(
            "The force at C acts beside the axis of AB, so AB is twisted as well as bent.",
            "Die Kraft in C greift neben der Achse von AB an; AB wird daher gebogen und tordiert.",
        )
    )
    total = terms(F, F_B) if F != F_B else 2 * F
    M_b = p.let("M_b", total * a, "N*m", expect=-crank.moment("AB")[0], positive=True)
    if two:
        p.mistake(NO_FORCE_AT_B, {M_b: F * a})
    M_T = p.let("M_T", F * b, "N*m", expect=-way * crank.torque("AB"), positive=True)

    p.step(Text("Equivalent stress", "Vergleichsspannung"))
    M_eq = equivalent_moment(p, M_b, M_T, hypothesis)
    state = Stress(crank.moment("AB")[0] * d / bar.I_T, 0, crank.torque("AB") / bar.W_T)
    solved = state.tresca if hypothesis == "tresca" else state.von_mises
    sigma = p.let("sigma_eq", M_eq / bending_modulus(p, bar), "MPa", expect=solved)

    p.step(Text("Deflection of C", "Absenkung von C"))
    I = p.let("I", sp.pi * d**4 / 64, "cm^4", mistakes={POLAR_FOR_AXIAL: bar.I_T}, positive=True)
    I_T = p.let("I_T", 2 * I, "cm^4", mistakes={POLAR_FOR_AXIAL: I / 2}, positive=True)
    p.explain(
        Text(
            "Three shares add up: AB bends, AB twists and so swings BC down, and BC bends.",
            "Drei Anteile addieren sich: AB biegt sich, AB verdreht sich und schwenkt damit BC, und BC biegt sich.",
        )
    )
    w_1 = p.let("w_1", M_b * a**2 / (3 * E * I), "mm", expect=crank.deflection("B"))
    w_2 = p.let("w_2", factors(M_T * a / (G * I_T), b), "mm", mistakes={NO_TWIST: 0})
    w_3 = p.let("w_3", F * b**3 / (3 * E * I), "mm", mistakes={RIGID_LEG: 0})
    w = p.let("w_C", terms(w_1, w_2, w_3), "mm", expect=crank.deflection("C"))

    if not p.symbolic:
        p.prefer(abs(a - b) > 0, abs(M_b / M_T - 1) > 0.03)  # or the levers and the moments could be mixed up
    p.prefer(sigma < 0.7 * steel.strength, sigma > 60e6, w < (a + b) / 60)
    p.ask(
        M_b, Text("Find the magnitude of the bending moment at A.", "Bestimmen Sie den Betrag des Biegemoments in A.")
    )
    p.ask(M_T, Text("Find the magnitude of the torque in AB.", "Bestimmen Sie den Betrag des Torsionsmoments in AB."))
    question = Text(
        "Find the largest equivalent stress according to {hypothesis}.",
        "Bestimmen Sie die größte Vergleichsspannung nach der {hypothesis}.",
    )
    p.ask(sigma, question.format(hypothesis=HYPOTHESES[hypothesis]), weight=3, sense="size")
    p.ask(w, Text("How far does C move down?", "Wie weit senkt sich C ab?"), weight=4)
