"""A hot rivet shrinks and clamps two sleeves in series."""

import sympy as sp

from loadcase import (
    Bar,
    Circle,
    Node,
    Pin,
    Problem,
    Roller,
    Section,
    Structure,
    Temperature,
    Text,
    exercise,
    solve,
    solve_section,
    steps,
    terms,
)
from loadcase.figures import Sketch, drawing
from loadcase.working.mistakes import NO_BORE, RIGID_CLAMPED_PARTS

DISC = solve_section(Section([Circle((0, 0), 0.5)])).A  # of diameter 1, for the checks


@exercise(Text("Cooling rivet", "Abkühlender Niet"), topic="bars", level=2, minutes=15, symbolic=True)
def cooled_rivet(p: Problem) -> None:
    wider = p.choose("wider_sleeve", [2, 1])
    d = p.given("d", "mm", steps(12, 24, 2))
    l = p.given("l", "mm", steps(25, 50, 5))
    E_R, alpha = p.given("E_R", "GPa", 210), p.given("alpha_T", "1/K", 12e-6)
    if p.symbolic:
        D, E = [3 * d if i == wider else 2 * d for i in (1, 2)], [E_R, E_R / 3]
    else:
        D = [p.given(f"D_{i}", "mm", steps(36, 60, 2) if i == wider else steps(24, 44, 2)) for i in (1, 2)]
        E = [p.given("E_1", "GPa", [210, 170]), p.given("E_2", "GPa", [70, 80, 100])]
    hot, cold = p.given("T_1", "K", steps(400, 520, 10)), p.given("T_0", "K", 290)
    p.require(D[wider - 1] > 1.15 * D[2 - wider], D[2 - wider] > 1.6 * d, D[2 - wider] < 2.6 * d)

    @drawing(width=70, height=38)
    def figure(s: Sketch) -> None:
        for i, outer in enumerate(D):
            for side in (1, -1):
                s.rectangle((i * l, side * d / 2), ((i + 1) * l, side * outer / 2), fill="white", hatch=45 + 90 * i)
            s.leader(((i + 0.5) * l, (d + outer) / 4), str(i + 1), angle=100 - 20 * i)
        head = [(-0.1 * d, 0.75 * d), (-0.3 * d, 0.55 * d), (-0.45 * d, 0.2 * d)]
        left = [(0, d / 2), (0, 0.8 * d), *head, *((x, -y) for x, y in reversed(head)), (0, -0.8 * d), (0, -d / 2)]
        s.polygon([*left, *((2 * l - x, -y) for x, y in left)], fill="pink")
        s.centre_line((-0.5 * d, 0), (2 * l + 0.5 * d, 0))
        s.dimension((0, -D[0] / 2), (l, -D[0] / 2), (2 * l, -D[1] / 2))
        s.dimension((0, -D[0] / 2), (0, D[0] / 2), side="left")
        s.dimension((2 * l, -d / 2), (2 * l, d / 2), side="right")
        s.dimension((2 * l, -D[1] / 2), (2 * l, D[1] / 2), side="right")

    p.statement(
        Text(
            "A steel rivet (index R) joins two sleeves, whose bores have its diameter $d$. At the rivet's temperature "
            "$T_1$ its heads just touch them, without stress. The rivet then cools to $T_0$, the temperature that the "
            "sleeves keep throughout. The heads are rigid, and everything stays elastic.",
            "Ein Stahlniet (Index R) verbindet zwei Hülsen, deren Bohrung seinen Durchmesser $d$ hat. Bei der "
            "Niettemperatur $T_1$ liegen die Köpfe gerade spannungsfrei an. Dann kühlt der Niet auf die Temperatur "
            "$T_0$ ab, die die Hülsen durchgehend behalten. Die Köpfe sind starr, und alles bleibt elastisch.",
        )
    )
    if p.symbolic:
        p.statement(
            Text("The sleeves have $E_1 = E_R$ and $E_2 = E_R/3$.", "Die Hülsen haben $E_1 = E_R$ und $E_2 = E_R/3$.")
        )
    p.figure(figure)
    p.convention(Text("Tension and elongation are positive.", "Zug und Verlängerung zählen positiv."))

    # As a check, rivet and sleeves are laid end to end between two walls. The sleeves are then pulled, not pressed.
    nodes = [Node(name, n * l) for name, n in zip("ABCD", (0, 2, 3, 4), strict=True)]
    rivet = Bar(nodes[0], nodes[1], E=E_R, A=DISC * d**2, alpha=alpha)
    sleeves = [Bar(nodes[i + 1], nodes[i + 2], E=E[i], A=DISC * (D[i] ** 2 - d**2)) for i in (0, 1)]
    supports = [Pin(at=nodes[0]), Roller(at=nodes[1]), Roller(at=nodes[2]), Pin(at=nodes[3])]
    solution = solve(Structure([rivet, *sleeves], supports, [Temperature(on=rivet, change=cold - hot)]))
    solved = solution.member(rivet).N()

    p.step(Text("Areas", "Querschnittsflächen"))
    A_R = p.let("A_R", sp.pi * d**2 / 4, "mm^2", positive=True)
    A = [p.let(f"A_{i}", sp.pi * terms(D[i - 1] ** 2, -(d**2)) / 4, "mm^2", positive=True) for i in (1, 2)]
    p.mistake(NO_BORE, {area: sp.pi * outer**2 / 4 for area, outer in zip(A, D, strict=True)})
    p.step(Text("Equilibrium and material law", "Gleichgewicht und Stoffgesetz"))
    p.explain(
        Text(
            "The rivet pulls with $F$, and each sleeve is compressed by the same force.",
            "Der Niet zieht mit $F$, und jede Hülse wird mit derselben Kraft gedrückt.",
        )
    )
    F, shrinkage = p.unknown("F"), alpha * terms(hot, -cold)
    laws = [terms(2 * F * l / (E_R * A_R), -2 * l * shrinkage), *(-F * l / (E[i] * A[i]) for i in (0, 1))]
    changes = [p.name(f"Deltal_{index}", law) for index, law in zip("R12", laws, strict=True)]
    for change, law in zip(changes, laws, strict=True):
        p.equation(change, law)
    p.step(Text("Compatibility", "Verträglichkeit"))
    p.explain(
        Text(
            "The heads stay in contact with the sleeves. The length $l$ cancels.",
            "Die Köpfe liegen weiter an den Hülsen an. Die Länge $l$ kürzt sich heraus.",
        )
    )
    p.equation(changes[0], terms(*changes[1:]))
    give = terms(2 / (E_R * A_R), 1 / (E[0] * A[0]), 1 / (E[1] * A[1]))
    p.let(F, 2 * shrinkage / give, "kN", expect=solved, mistakes={RIGID_CLAMPED_PARTS: E_R * A_R * shrinkage})
    p.redundant(F)
    p.step(Text("Stresses and change in length", "Spannungen und Längenänderung"))
    sigma = p.let("sigma_R", F / A_R, "MPa", expect=solved / rivet.A)
    sigma_2 = p.let("sigma_2", -F / A[1], "MPa", expect=-solved / sleeves[1].A)
    change = p.let("Deltal", terms(*laws[1:]), "mm", expect=solution.displacement(nodes[1]).x)

    p.require(sigma > 0)
    p.prefer(sigma < 420e6, -sigma_2 < 160e6, F / A[0] < 200e6)
    p.ask(
        F,
        Text("Find the tensile force in the rivet.", "Bestimmen Sie die Zugkraft im Niet."),
        weight=3,
        sense="tension",
    )
    p.ask(sigma, Text("Find the stress in the rivet.", "Bestimmen Sie die Spannung im Niet."), sense="tension")
    p.ask(sigma_2, Text("Find the stress in sleeve 2.", "Bestimmen Sie die Spannung in der Hülse 2."), sense="tension")
    p.ask(
        change,
        Text(
            "Find the change in length of both sleeves together.",
            "Bestimmen Sie die Längenänderung beider Hülsen zusammen.",
        ),
    )
