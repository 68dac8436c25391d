"""An exercise in Python. It is code, and runs with your rights. The API: docs/templates.md

Try it:          loadcase show NAME.py --out NAME.pdf --watch
Test it:         loadcase check NAME.py
"""

import sympy

from loadcase import (
    Beam,
    Clamp,
    Force,
    Mistake,
    Node,
    Problem,
    Structure,
    Text,
    exercise,
    solve,
    steps,
)
from loadcase.figures import structure_figure

SWAPPED = Mistake("swapped-sides", Text("The height goes in cubed.", "Die Höhe geht in dritter Potenz ein."))


@exercise(Text("Cantilever", "Kragträger"), level=1, minutes=10, symbolic=True)
def cantilever(p: Problem) -> None:
    # Givens are symbols. Each variant draws their values.
    F = p.given("F", "kN", steps(1, 9, 0.5))
    L = p.given("L", "m", steps(1, 3, 0.25))
    b = p.given("b", "mm", steps(30, 80, 10))
    h = p.given("h", "mm", steps(90, 160, 10))
    metal = p.material("steel", "aluminium")

    # Each `let` is a line of the worked solution. A mistake says what a student would write instead.
    p.step(Text("Second moment of area", "Flächenträgheitsmoment"))
    # `expect` is a second opinion: here the integral that defines I.
    z = p.unknown("z")
    integral = sympy.integrate(b * z**2, (z, -h / 2, h / 2))
    I = p.let("I", b * h**3 / 12, "cm^4", positive=True, expect=integral, mistakes={SWAPPED: h * b**3 / 12})

    A, B = Node("A", 0, 0), Node("B", L, 0)
    beam = Structure([Beam(A, B, E=metal.E, I=I)], [Clamp(at=A)], [Force(at=B, y=-F)])
    p.statement(
        Text(
            f"A cantilever of {metal.name}, $b$ wide and $h$ high, carries $F$.",
            f"Ein Kragträger aus {metal.name} (Breite $b$, Höhe $h$) trägt die Kraft $F$.",
        )
    )
    # For a picture of your own:  p.figure(read_image(Path(__file__).with_name("my-figure.png"), width=80))
    p.figure(structure_figure(beam))

    # The formula uses I, so a wrong I that is carried on correctly earns these points.
    p.step(Text("Deflection", "Durchbiegung"))
    w = p.let("w_B", F * L**3 / (3 * metal.E * I), "mm", expect=-solve(beam).displacement(B).y)

    # Only variants that meet these are issued. Numbers in formulas are in SI.
    p.require(F * L * h / (2 * I) < 0.7 * metal.strength, w < L / 100)
    p.ask(I, Text("Find the second moment of area.", "Bestimmen Sie das Flächenträgheitsmoment."))
    p.ask(w, Text("How far does B move down?", "Wie weit senkt sich B ab?"), weight=2)
