"""Stress and stretch of an arm from centrifugal force."""

import sympy as sp

from loadcase import (
    Beam,
    Clamp,
    Force,
    LineLoad,
    Mistake,
    Node,
    Problem,
    Structure,
    Text,
    exercise,
    solve,
    steps,
    terms,
)
from loadcase.figures import Sketch, drawing
from loadcase.working.mistakes import SPEED_FOR_OMEGA

UNIFORM_FORCE = Mistake(
    "largest-force-throughout",
    Text(
        "The normal force falls towards the tip; integrate the strain.",
        "Die Normalkraft nimmt nach außen ab; die Dehnung ist zu integrieren.",
    ),
    shortcut=True,
)
NO_ARM_MASS = Mistake(
    "mass-of-arm-left-out",
    Text(
        "The arm has a mass of its own, whose centrifugal force is missing.",
        "Der Arm hat selbst eine Masse; ihre Fliehkraft fehlt.",
    ),
    shortcut=True,
)
NO_TIP_MASS = Mistake(
    "tip-mass-left-out",
    Text("The centrifugal force of the point mass is missing.", "Die Fliehkraft der Punktmasse fehlt."),
    shortcut=True,
)


@exercise(Text("Rotating bar", "Rotierender Stab"), topic="bars", level=2, minutes=18, symbolic=True)
def rotating_bar(p: Problem) -> None:
    has_mass = p.choose("tip", ["free", "mass"], difficulty=True) == "mass"
    n, l = p.given("n", "1/min", steps(600, 3000, 100)), p.given("l", "m", steps(0.4, 1.2, 0.05))
    A = p.given("A", "mm^2", steps(200, 800, 50))
    m = p.given("m", "kg", steps(0.5, 3, 0.25)) if has_mass else sp.Integer(0)
    metal = p.material("steel", "aluminium", "titanium", "brass")
    E, rho, x = metal.E, metal.rho, p.coordinate("x", 0, l)

    @drawing(width=65, height=20)
    def figure(s: Sketch) -> None:
        s.rod((0, 0), (l, 0), size=3)
        s.circle((0, 0), l / 22)
        s.hinge((0, 0))
        s.moment((0, 0), n, facing=180, size=8, colour="black")
        if has_mass:
            s.circle((l, 0), l / 22, fill="grey")
            s.label((l, l / 22), m, side="above")
        s.axes(s.beside((0, 0), 0, 9), {"x": 0})
        s.dimension((0, 0), (l, 0))

    p.statement(
        Text(
            f"An arm of {metal.name} with the constant area $A$ turns about its end at the constant speed $n$ "
            f"(revolutions per unit time){', with a point mass $m$ at its tip' if has_mass else ''}. "
            "Neglect gravity and the size of the hub.",
            f"Ein Arm aus {metal.name} mit dem konstanten Querschnitt $A$ dreht sich mit der konstanten Drehzahl $n$ "
            f"um sein Ende{'; an der Spitze trägt er die Punktmasse $m$' if has_mass else ''}. "
            "Die Schwerkraft und die Größe der Nabe sind zu vernachlässigen.",
        )
    )
    p.figure(figure)

    hub, end = Node("A", 0), Node("B", l)
    arm, outwards = Beam(hub, end, E=E, A=A), (2 * sp.pi * l * n) ** 2 / l  # the tip's acceleration, v²/l
    loads: list[LineLoad | Force] = [LineLoad(on=arm, x=(0, rho * A * outwards)), Force(at=end, x=m * outwards)]
    solution = solve(Structure([arm], [Clamp(at=hub)], loads))

    p.step(Text("Angular velocity", "Winkelgeschwindigkeit"))
    omega = p.let("omega", 2 * sp.pi * n, "1/s", positive=True, mistakes={SPEED_FOR_OMEGA: n})
    p.step(Text("Normal force and stress", "Normalkraft und Spannung"))
    p.explain(
        Text(
            "A cut at $x$ holds the centrifugal force of all that lies further out. It is greatest at the hub.",
            "Ein Schnitt bei $x$ hält die Fliehkraft aller Teile weiter außen. Sie ist an der Nabe am größten.",
        )
    )
    r, tip = p.coordinate("r", 0, l), m * omega**2 * l
    force = terms(rho * A * omega**2 * terms(l**2, -(x**2)) / 2, tip)
    law = terms(sp.Integral(rho * A * omega**2 * r, (r, x, l)), tip)
    N = p.let("N(x)", force, "kN", law=law, expect=solution.member(arm).N(x))
    formula, law = terms(rho * omega**2 * l**2 / 2, tip / A), p.name("N(0)", force.subs(x, 0)) / A
    sigma = p.let("sigma_max", formula, "MPa", law=law, expect=-solution.reaction(hub).x / A)
    p.follows(sigma, N / A, "value", x, 0)
    p.follows(sigma, N / A, "peak", x)
    p.step(Text("Elongation", "Verlängerung"))
    formula = terms(rho * omega**2 * l**3 / (3 * E), tip * l / (E * A))
    law = sp.Integral(force / (E * A), (x, 0, l))
    wrong = {UNIFORM_FORCE: sigma * l / E}
    stretch = p.let("Deltal", formula, "mm", law=law, expect=solution.displacement(end).x, mistakes=wrong)
    p.follows(stretch, N / (E * A), "integral", x)
    if has_mass:
        p.mistake(NO_ARM_MASS, {rho: 0})
        p.mistake(NO_TIP_MASS, {m: 0})

    p.prefer(sigma > 25e6, sigma < 0.6 * metal.strength)
    p.ask(
        N,
        Text(
            "Give the normal force as a function of $x$ and $n$.",
            "Geben Sie die Normalkraft als Funktion von $x$ und $n$ an.",
        ),
        weight=3,
        sense="tension",
    )
    p.ask(sigma, Text("Find the largest stress.", "Bestimmen Sie die größte Spannung."), sense="tension")
    p.ask(stretch, Text("By how much does the arm stretch?", "Um wie viel verlängert sich der Arm?"), weight=2)
