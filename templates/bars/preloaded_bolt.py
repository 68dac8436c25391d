"""A necked-down bolt, tightened by a part of a turn against a rigid or an elastic sleeve."""

import sympy as sp

from loadcase import (
    Bar,
    Circle,
    Misfit,
    Mistake,
    Node,
    Pin,
    Problem,
    Roller,
    Section,
    Structure,
    Text,
    exercise,
    solve,
    solve_section,
    steps,
    terms,
)
from loadcase.figures import Sketch, drawing
from loadcase.working.mistakes import RADIUS_FOR_DIAMETER, RIGID_CLAMPED_PARTS

ONE_END = Mistake(
    "one-end-only",
    Text("The bolt has two thick ends; both stretch.", "Die Schraube hat zwei dicke Enden; beide dehnen sich."),
)
RIGID_ENDS = Mistake(
    "ends-taken-as-rigid",
    Text(
        "The thick ends of the bolt stretch too, not just its neck.",
        "Auch die dicken Enden der Schraube dehnen sich, nicht nur ihr Schaft.",
    ),
    shortcut=True,
)
DISC = solve_section(Section([Circle((0, 0), 0.5)])).A  # of diameter 1, for the checks


@exercise(Text("Necked-down bolt", "Dehnschraube"), topic="bars", level=2, minutes=15, symbolic=True)
def preloaded_bolt(p: Problem) -> None:
    elastic = p.choose("sleeve", ["rigid", "elastic"], difficulty=True) == "elastic"
    d_2 = p.given("d_2", "mm", [12, 16, 20, 24], link="size")
    d_1 = 3 * d_2 / 4 if p.symbolic else p.given("d_1", "mm", [9, 12, 15, 18], link="size")
    pitch = p.given("P", "mm", [1.75, 2, 2.5, 3], link="size")  # metric coarse threads, M12 to M24
    l_2 = p.given("l_2", "mm", steps(15, 35, 5))
    l_1 = 4 * l_2 if p.symbolic else p.given("l_1", "mm", steps(70, 160, 10))
    turns, E = p.given("n", "", steps(0.1, 0.35, 0.025)), p.given("E", "GPa", 210)
    sleeve = p.given("E_H", "GPa", [70, 100, 210]) * p.given("A_H", "mm^2", steps(400, 1200, 100)) if elastic else 0
    x, r = [0, l_2, l_2 + l_1, 2 * l_2 + l_1], [d_2 / 2, d_1 / 2, d_2 / 2]

    @drawing(width=95, height=28)
    def figure(s: Sketch) -> None:
        for side in (1, -1):
            s.rectangle((0, 0.56 * side * d_2), (x[3], side * d_2), fill="white", hatch=45)
        upper = [(-0.6 * d_2, 0.8 * d_2), (0, 0.8 * d_2), *((x[i + j], r[i]) for i in range(3) for j in (0, 1))]
        upper.append((x[3] + d_2, d_2 / 2))
        s.polygon([*upper, *((along, -up) for along, up in reversed(upper))])
        s.rectangle((x[3], -0.8 * d_2), (x[3] + 0.7 * d_2, 0.8 * d_2), fill="grey")
        s.centre_line((-0.6 * d_2, 0), (x[3] + d_2, 0))
        s.leader((x[1] + l_1 / 3, d_1 / 4), "d_1 = 3 d_2/4" if p.symbolic else d_1, angle=70)
        s.leader((l_2 / 2, d_2 / 4), "d_2", angle=70)
        s.dimension(*((along, -d_2 / 2) for along in x))

    given_way = (
        Text("has the area $A_H$ and the modulus $E_H$", "hat den Querschnitt $A_H$ und den Elastizitätsmodul $E_H$")
        if elastic
        else Text("is rigid", "ist starr")
    )
    p.statement(
        Text(
            "A bolt has a neck of diameter $d_1$ between two ends of diameter $d_2$, and a thread of pitch $P$. "
            "Its nut "
            f"just touches the sleeve, and is then turned on by $n$ revolutions. The sleeve {given_way('en')}.",
            "Eine Dehnschraube hat zwischen zwei Enden mit dem Durchmesser $d_2$ einen Schaft mit dem Durchmesser "
            "$d_1$; die Gewindesteigung ist $P$. Die Mutter liegt gerade an der Hülse an und wird dann um $n$ "
            f"Umdrehungen weitergedreht. Die Hülse {given_way('de')}.",
        )
    )
    p.figure(figure)
    p.convention(
        Text(
            "Head and nut are rigid; neglect torsion.",
            "Kopf und Mutter sind starr; die Torsion ist zu vernachlässigen.",
        )
    )

    # As a check, bolt and sleeve are laid end to end between two walls, too short by the rise of the thread.
    rise = sp.integrate(pitch / (2 * sp.pi), (sp.Symbol("phi"), 0, 2 * sp.pi * turns))
    nodes = [Node(name, place) for name, place in zip("ABCDE", [*x, 2 * x[3]] if elastic else x, strict=False)]
    bars = [Bar(nodes[i], nodes[i + 1], E=E, A=DISC * (2 * r[i]) ** 2) for i in range(3)]
    bars += [Bar(nodes[3], nodes[4], E=E, A=sleeve / E)] if elastic else []
    supports = [Pin(at=nodes[0]), *(Roller(at=node) for node in nodes[1:-1]), Pin(at=nodes[-1])]
    solution = solve(Structure(bars, supports, [Misfit(on=bars[0], length=-rise)]))
    solved = solution.member(bars[1]).N()

    p.step(Text("Travel of the nut", "Weg der Mutter"))
    p.explain(
        Text("A full turn moves the nut by one pitch.", "Eine volle Umdrehung bewegt die Mutter um eine Steigung.")
    )
    travel = p.let("s", turns * pitch, "mm", expect=rise)
    p.step(Text("Compliances", "Nachgiebigkeiten"))
    p.explain(
        Text(
            "The three parts of the bolt act in series, so their elongations per unit force add up.",
            "Die drei Abschnitte der Schraube sind in Reihe geschaltet; ihre Verlängerungen je Krafteinheit "
            "addieren sich.",
        )
    )
    A_1, A_2 = (p.let(f"A_{i}", sp.pi * d**2 / 4, "mm^2", positive=True) for i, d in ((1, d_1), (2, d_2)))
    p.mistake(RADIUS_FOR_DIAMETER, {A_1: sp.pi * d_1**2, A_2: sp.pi * d_2**2})
    neck, end = l_1 / (E * A_1), l_2 / (E * A_2)
    wrong = {ONE_END: neck + end, RIGID_ENDS: neck}
    bolt = p.let("delta_S", terms(neck, 2 * end), "mm/kN", positive=True, mistakes=wrong)
    clamped = (
        p.let("delta_H", terms(l_1, 2 * l_2) / sleeve, "mm/kN", mistakes={RIGID_CLAMPED_PARTS: 0}) if elastic else 0
    )
    p.step(Text("Force, stretch and stress", "Kraft, Verlängerung und Spannung"))
    if elastic:
        p.explain(
            Text(
                "The bolt's stretch and the sleeve's shortening together make up the travel.",
                "Die Verlängerung der Schraube und die Verkürzung der Hülse ergeben zusammen den Weg der Mutter.",
            )
        )
    else:
        p.explain(
            Text(
                "The bolt stretches by the whole travel.", "Die Schraube verlängert sich um den ganzen Weg der Mutter."
            )
        )
    F = p.let("F", travel / terms(bolt, clamped), "kN", expect=solved)
    p.redundant(F)
    sigma = p.let("sigma_1", F / A_1, "MPa", expect=solved / bars[1].A)
    apart = solution.displacement(nodes[2]).x - solution.displacement(nodes[1]).x
    stretch = p.let("Deltal_1", sigma * l_1 / E, "mm", expect=apart)

    p.require(sigma > 0)
    p.prefer(sigma > 250e6, sigma < 750e6, l_1 > 5 * d_2)  # property class 10.9 yields at 900 MPa
    p.ask(
        travel,
        Text("How far does the nut advance along the bolt?", "Wie weit rückt die Mutter längs der Schraube vor?"),
    )
    p.ask(F, Text("Find the force in the bolt.", "Bestimmen Sie die Schraubenkraft."), weight=4, sense="tension")
    p.ask(sigma, Text("Find the stress in the neck.", "Bestimmen Sie die Spannung im Schaft."), sense="tension")
    p.ask(stretch, Text("By how much does the neck stretch?", "Um wie viel verlängert sich der Schaft?"))
