"""Strain, Hooke's law and stress in a wire: the first exercise of the course."""

import sympy as sp

from loadcase import (
    Bar,
    Circle,
    Force,
    Mistake,
    Node,
    Pin,
    Problem,
    Roller,
    Section,
    Structure,
    Text,
    exercise,
    root,
    solve,
    solve_section,
    steps,
)
from loadcase.figures import Sketch, drawing
from loadcase.working.mistakes import RADIUS_FOR_DIAMETER

NO_PI = Mistake(
    "square-for-circle",
    Text("The area of a circle is π/4 of d², not d².", "Die Kreisfläche beträgt π/4 von d², nicht d²."),
)
WIRES = [Text("spring steel", "Federstahl"), Text("stainless steel", "nichtrostendem Stahl"), Text("bronze", "Bronze")]
STRAIN, STRESS = Text("Strain", "Dehnung"), Text("Stress", "Spannung")
DISC = solve_section(Section([Circle((0, 0), 0.5)])).A  # of diameter 1, for the checks


@exercise(Text("Wire in tension", "Draht unter Zug"), topic="bars", level=1, minutes=8, symbolic=True)
def wire_tension(p: Problem) -> None:
    sizing = p.choose("sought", ["diameter", "elongation"], difficulty=True) == "diameter"
    F = p.given("F", "kN", steps(2, 15, 0.5))
    l = p.given("l", "m", steps(1, 6, 0.5))
    known = p.given("Deltal", "mm", steps(2, 12, 0.5)) if sizing else p.given("d", "mm", steps(3, 8, 0.5))
    wire = p.wording("wire", WIRES)
    E = p.given("E", "GPa", [210, 190, 110], link="wire")
    strength = p.given("strength", "MPa", [1100, 900, 500], link="wire", shown=False)

    @drawing(width=75, height=10)
    def figure(s: Sketch) -> None:
        s.rod((0, 0), (l, 0), size=1.2)
        s.support("clamp", (0, 0), 0, size=12)
        s.force((l, 0), 0, F, pull=True)
        s.dimension((0, 0), (l, 0))

    p.statement(
        Text(
            f"A round wire of {wire} has the length $l$ and carries the force $F$. It stays elastic. ",
            f"Ein Runddraht aus {wire} mit der Länge $l$ wird durch die Kraft $F$ belastet. Er bleibt elastisch. ",
        )
        + (
            Text("It is to stretch by exactly $Deltal$.", "Er soll sich genau um $Deltal$ verlängern.")
            if sizing
            else Text("Its diameter is $d$.", "Sein Durchmesser ist $d$.")
        )
    )
    p.figure(figure)

    # As a check: the solver's stretch of a wire of area 1, which falls in proportion to the area.
    start, end = Node("A", 0), Node("B", l)
    model = Structure([Bar(start, end, E=E, A=1)], [Pin(at=start), Roller(at=end)], [Force(at=end, x=F)])
    stretch = solve(model).displacement(end).x
    area = stretch / known if sizing else DISC * known**2

    if sizing:
        p.step(STRAIN)
        epsilon = p.let("epsilon", known / l, expect=F / (E * area), positive=True)
        p.step(Text("Stress from Hooke's law", "Spannung aus dem Hookeschen Gesetz"))
        sigma = p.let("sigma", E * epsilon, "MPa", expect=F / area, positive=True)
        p.step(Text("Cross-section", "Querschnitt"))
        p.explain(
            Text("The force is spread evenly over the area.", "Die Kraft verteilt sich gleichmäßig über die Fläche.")
        )
        A = p.let("A", F / sigma, "mm^2", positive=True, expect=area)
        wrong = {RADIUS_FOR_DIAMETER: root(A / sp.pi), NO_PI: root(A)}
        d = p.let("d", root(4 * A / sp.pi), "mm", expect=root(area / DISC), mistakes=wrong)
        asked = [epsilon, sigma, A, d]
        p.prefer(d < 0.009)
    else:
        p.step(STRESS)
        wrong = {RADIUS_FOR_DIAMETER: sp.pi * known**2, NO_PI: known**2}
        A = p.let("A", sp.pi * known**2 / 4, "mm^2", expect=area, mistakes=wrong)
        sigma = p.let("sigma", F / A, "MPa", expect=E * stretch / (area * l))
        p.step(Text("Strain from Hooke's law", "Dehnung aus dem Hookeschen Gesetz"))
        epsilon = p.let("epsilon", sigma / E, expect=stretch / (area * l))
        p.step(Text("Elongation", "Verlängerung"))
        p.explain(Text("The strain is the same all along the wire.", "Die Dehnung ist längs des Drahts konstant."))
        asked = [A, sigma, epsilon, p.let("Deltal", epsilon * l, "mm", expect=stretch / area)]

    p.prefer(sigma < 0.7 * strength, sigma > 100e6)
    texts = {
        "epsilon": Text("Find the strain.", "Bestimmen Sie die Dehnung."),
        "sigma": Text("Find the normal stress.", "Bestimmen Sie die Normalspannung."),
        "A": Text("Find the area of the cross-section.", "Bestimmen Sie die Querschnittsfläche."),
        "d": Text("What diameter must the wire have?", "Welchen Durchmesser muss der Draht haben?"),
        "Deltal": Text("By how much does the wire stretch?", "Um wie viel verlängert sich der Draht?"),
    }
    for quantity in asked:
        p.ask(quantity, texts[quantity.name], sense="tension" if quantity in (sigma, epsilon) else "")
