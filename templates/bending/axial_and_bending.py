"""A cantilever under a force along it and one across it: the two stresses are superposed."""

from sympy import pi

from loadcase import (
    Beam,
    Clamp,
    Force,
    Mistake,
    Node,
    Option,
    Problem,
    Rectangle,
    Section,
    Structure,
    Text,
    exercise,
    solve,
    steps,
)
from loadcase.figures import diagram, section_figure, structure_figure
from loadcase.working.bending import superposed_stresses

WHOLE_LENGTH = Mistake(
    "whole-length-as-lever",
    Text("The transverse force acts at C, not at the free end.", "Die Querlast greift in C an, nicht am freien Ende."),
)
RIGHT = Text(
    "The uniform stress shifts the line of the bending stress.",
    "Die konstante Spannung verschiebt die Gerade der Biegespannung.",
)
WRONG_SIDE = Text("Here the moment stretches the wrong edge.", "Hier dehnt das Moment den falschen Rand.")
WRONG_SIGN = Text("Here the normal force has the wrong sign.", "Hier hat die Normalkraft das falsche Vorzeichen.")
NO_FORCE = Text("This is bending alone, without the normal force.", "Das ist reine Biegung, ohne die Normalkraft.")


@exercise(
    Text("Normal force and bending", "Normalkraft und Biegung"), topic="bending", level=1, minutes=15, symbolic=True
)
def axial_and_bending(p: Problem) -> None:
    pull = p.choose("axial", {"push": -1, "pull": 1})
    up = p.choose("transverse", {"down": -1, "up": 1})
    b, h = p.given("b", "cm", steps(6, 10)), p.given("h", "cm", steps(8, 12))
    if p.symbolic:  # fixed ratios, or the right diagram could not be told
        P, L = p.given("P", "kN", steps(5, 40)), 8 * h
        F = p.choose("ratio", [8, 12]) * P
    else:
        F, P = p.given("F", "kN", steps(100, 300, 10)), p.given("P", "kN", steps(8, 28))
        L = p.given("L", "m", steps(0.6, 1.1, 0.1))

    A, C, B = Node("A", 0), Node("C", L / 2), Node("B", L)
    beam = Structure([Beam(A, B, E=1, I=1)], [Clamp(at=A)], [Force(at=B, x=pull * F), Force(at=C, y=up * P)])
    shape, solution = Rectangle((0, 0), b, h), solve(beam)
    p.statement(
        Text(
            "A steel cantilever of rectangular section carries one force along its axis and one across it.",
            "Ein Kragträger aus Stahl mit Rechteckquerschnitt wird durch je eine Kraft längs und quer zu seiner "
            "Achse belastet.",
        )
    )
    p.figure(structure_figure(beam, width=60), section_figure(Section([shape]), axes=False, width=24, height=24))
    p.convention(
        Text(
            "A positive moment pulls on the bottom. Equilibrium holds on the undeformed beam; neglect self-weight.",
            "Ein positives Moment erzeugt unten Zug. Das Gleichgewicht gilt am unverformten Träger; das "
            "Eigengewicht ist zu vernachlässigen.",
        )
    )

    p.step(Text("Internal forces", "Schnittgrößen"))
    p.explain(
        Text(
            "The normal force is the same throughout. There is no moment between C and B, so the stress there is "
            "$sigma_N = N/A$ alone. From C the moment grows linearly up to the clamp.",
            "Die Normalkraft ist überall gleich. Zwischen C und B wirkt kein Moment; dort ist die Spannung allein "
            "$sigma_N = N/A$. Von C wächst das Moment linear bis zur Einspannung.",
        )
    )
    N = p.let("N", pull * F, "kN", expect=solution.member("AB").N(0))
    M = p.let("M_A", up * P * L / 2, "kN*m", expect=solution.member("AB").M(0), mistakes={WHOLE_LENGTH: up * P * L})
    p.sketch(diagram(solution, "N", "M"))
    stress = superposed_stresses(p, N, M, shape)

    def option(axial: int, bending: int, why: Text) -> Option:
        edges = tuple(axial * stress.axial + side * bending * stress.bending for side in (-1, 1))
        stretched = Text("below", "unten") if bending * up > 0 else Text("above", "oben")
        size = Text("large", "großer") if axial * pull > 0 else Text("small", "kleiner")
        words = Text(f"{size('en')} tension {stretched('en')}", f"{size('de')} Zug {stretched('de')}")
        return Option(
            words if axial else Text("antisymmetric", "antimetrisch"),
            why,
            section_figure(
                Section([shape]), dimensions=False, axes=False, stress=edges, stress_unit=None, width=12, height=20
            ),
        )

    share, peak = abs(stress.axial / stress.bending), abs(stress.axial) + abs(stress.bending)
    euler = pi**2 * 210e9 * h * b**3 / (48 * L**2)
    p.prefer(share > 0.3, share < 0.7, peak < 200e6, b <= h, 6 * h < L, euler / 10 > -N)
    p.ask(
        stress.axial,
        Text("Find the normal stress between C and B.", "Bestimmen Sie die Normalspannung zwischen C und B."),
        sense="tension",
    )
    p.ask(M, Text("Find the bending moment at the clamp.", "Bestimmen Sie das Biegemoment an der Einspannung."))
    p.ask(
        stress.top,
        Text("Find the stress at the top edge there.", "Bestimmen Sie dort die Spannung am oberen Rand."),
        weight=2,
        sense="tension",
    )
    p.ask(
        stress.bottom,
        Text("Find the stress at the bottom edge there.", "Bestimmen Sie dort die Spannung am unteren Rand."),
        weight=2,
        sense="tension",
    )
    p.ask_choice(
        "diagram",
        Text(
            "Which diagram shows the stress at the clamp?",
            "Welches Bild zeigt den Spannungsverlauf an der Einspannung?",
        ),
        option(1, 1, RIGHT),
        [option(1, -1, WRONG_SIDE), option(-1, 1, WRONG_SIGN), option(0, 1, NO_FORCE)],
    )
