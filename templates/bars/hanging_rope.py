"""A long rope under its own weight: stress, stretch and breaking length."""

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
from loadcase.working.mistakes import NO_SELF_WEIGHT

WEIGHT_AT_THE_END = Mistake(
    "weight-at-the-end",
    Text(
        "The rope's weight does not hang at its end: on average, half of it stretches the rope.",
        "Das Seilgewicht hängt nicht am Ende: Im Mittel dehnt nur seine Hälfte das Seil.",
    ),
    shortcut=True,
)
NO_CAGE = Mistake(
    "cage-left-out",
    Text("The weight of the cage has been left out.", "Das Gewicht des Korbs wurde nicht berücksichtigt."),
    shortcut=True,
)


@exercise(
    Text("Rope under its own weight", "Seil unter Eigengewicht"), topic="bars", level=2, minutes=15, symbolic=True
)
def hanging_rope(p: Problem) -> None:
    loaded = p.choose("end", ["loaded", "free"], difficulty=True) == "loaded"
    l, A = p.given("l", "m", steps(300, 1500, 25)), p.given("A", "mm^2", steps(100, 600, 25))
    m = p.given("m", "kg", steps(1000, 8000, 250)) if loaded else sp.Integer(0)
    E, rho = p.given("E", "GPa", steps(100, 140, 10)), p.given("rho", "kg/m^3", 7850)
    R_m, g = p.given("R_m", "MPa", [1570, 1770, 1960]), p.given("g", "m/s^2", 9.81)
    x = p.coordinate("x", 0, l)

    @drawing(width=20, height=32)
    def figure(s: Sketch) -> None:
        s.rod((0, 0), (0, l), size=1.2)
        s.support("clamp", (0, l), -90, size=16)
        if loaded:
            s.rectangle(s.beside((0, 0), -4, -7), s.beside((0, 0), 4, 0))
            s.label(s.beside((0, 0), 0, -3.5), m, side="centre")
        s.axes(s.beside((0, 0), 7, 0), {"x": 90})
        s.dimension((0, 0), (0, l), side="left")
        s.gravity()

    p.statement(
        Text(
            "A steel rope of length $l$ hangs in a shaft. It has the metallic area $A$, the density $rho$, the "
            "effective modulus $E$ and the tensile strength $R_m$. ",
            "Ein Stahlseil der Länge $l$ hängt in einem Schacht. Es hat den metallischen Querschnitt $A$, die Dichte "
            "$rho$, den wirksamen Elastizitätsmodul $E$ und die Zugfestigkeit $R_m$. ",
        )
        + (
            Text(
                "A cage of mass $m$ hangs at rest from its end.", "An seinem Ende hängt ruhend ein Korb der Masse $m$."
            )
            if loaded
            else Text("Its lower end is free.", "Sein unteres Ende ist frei.")
        )
    )
    p.figure(figure)

    end, hook = Node("B", 0, 0), Node("A", 0, l)
    rope = Beam(end, hook, E=E, A=A)
    bare = Structure([rope], [Clamp(at=hook)], [LineLoad(on=rope, y=-rho * g * A)])
    solution = solve(bare.replace(loads=[*bare.loads, Force(at=end, y=-m * g)]))

    p.step(Text("Normal force and stress", "Normalkraft und Spannung"))
    p.explain(
        Text(
            "A cut at $x$ carries all that hangs below it. So the force is greatest at the top.",
            "Ein Schnitt bei $x$ trägt alles, was darunter hängt. Die Kraft ist also oben am größten.",
        )
    )
    force = terms(m * g, rho * g * A * x)
    N = p.let("N(x)", force, "kN", expect=solution.member(rope).N(x))
    top = p.let("N_max", force.subs(x, l), "kN")
    sigma = p.let("sigma_max", top / A, "MPa", expect=solution.reaction(hook).y / A)
    p.follows(sigma, N / A, "value", x, l)
    p.follows(sigma, N / A, "peak", x)
    if loaded:
        p.mistake(NO_SELF_WEIGHT, {N: m * g, top: m * g})
        p.mistake(NO_CAGE, {m: 0})
    p.step(Text("Elongation", "Verlängerung"))
    p.explain(
        Text(
            "The strain varies along the rope, so it is integrated.",
            "Die Dehnung ändert sich längs des Seils und wird daher integriert.",
        )
    )
    wrong = {WEIGHT_AT_THE_END: top * l / (E * A), NO_SELF_WEIGHT: m * g * l / (E * A)}
    law = sp.Integral(force / (E * A), (x, 0, l))
    formula = terms(m * g * l / (E * A), rho * g * l**2 / (2 * E))
    stretch = p.let("Deltal", formula, "mm", law=law, expect=-solution.displacement(end).y, mistakes=wrong)
    p.follows(stretch, N / (E * A), "integral", x)
    p.step(Text("Breaking length", "Reißlänge"))
    p.explain(
        Text(
            "The bare rope breaks when $rho g l_R$ reaches $R_m$, whatever its area.",
            "Das Seil allein reißt, wenn $rho g l_R$ die Zugfestigkeit erreicht, unabhängig vom Querschnitt.",
        )
    )
    breaking = p.let("l_R", R_m / (rho * g), "m", expect=l * R_m * A / solve(bare).reaction(hook).y)

    p.prefer(sigma < R_m / 5)
    p.ask(
        N,
        Text("Give the normal force as a function of $x$.", "Geben Sie die Normalkraft als Funktion von $x$ an."),
        weight=2,
        sense="tension",
    )
    p.ask(sigma, Text("Find the largest stress.", "Bestimmen Sie die größte Spannung."), sense="tension")
    p.ask(stretch, Text("By how much does the rope stretch?", "Um wie viel verlängert sich das Seil?"), weight=3)
    p.ask(
        breaking,
        Text(
            "At what length would the rope break under its own weight alone?",
            "Bei welcher Länge würde das Seil allein unter seinem Eigengewicht reißen?",
        ),
    )
