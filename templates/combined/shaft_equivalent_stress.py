"""The shaft of a winch, sized for bending and torsion together."""

import sympy as sp

from loadcase import (
    Beam,
    Clamp,
    Force,
    Node,
    Pin,
    Problem,
    Roller,
    Structure,
    Text,
    exercise,
    root,
    solve,
    steps,
    terms,
)
from loadcase.figures import Sketch, diagram, drawing
from loadcase.torsion import Round
from loadcase.working.combined import HYPOTHESES, equivalent_moment
from loadcase.working.mistakes import POLAR_FOR_AXIAL, RADIUS_FOR_DIAMETER


@exercise(
    Text("Sizing a winch shaft", "Auslegung einer Windenwelle"), topic="combined", level=2, minutes=20, symbolic=True
)
def shaft_equivalent_stress(p: Problem) -> None:
    overhung = p.choose("pulley", {"between the bearings": False, "overhung": True}, difficulty=True)
    hypothesis = p.choose("hypothesis", ["von-mises", "tresca"], difficulty=True)
    F = p.given("F", "kN", steps(2, 12, 0.5))
    a = p.given("a", "mm", steps(300, 600, 50))
    b = a / 2 if p.symbolic else p.given("b", "mm", steps(150, 300, 25))
    D = p.given("D", "mm", steps(240, 480, 20))
    allowed = p.given("sigma_allow", "MPa", steps(60, 120, 10))

    A, B, C = Node("A", 0), Node("B", a if overhung else a + b), Node("C", a + b if overhung else a)
    shaft = Structure([Beam(A, C if overhung else B)], [Pin(at=A), Roller(at=B)], [Force(at=C, y=-F)])

    @drawing(width=65, height=22, to_scale=False)
    def side(s: Sketch) -> None:
        s.beam(end := s.beside(A, -8, 0), (a + b, 0))
        s.support("pin", A)
        s.support("roller", B)
        s.rectangle(s.beside((C.x, -1), -1.5, 0), s.beside((C.x, 1), 1.5, 0), fill="grey")
        s.torque(s.beside(end, -2, 0), 180, "M_T", pull=True)
        s.force((C.x, -1), -90, F, pull=True)
        for node in (A, B, C):
            s.label((node.x, node is C), node.name, "above")
        s.dimension((0, 0), (a, 0), (a + b, 0))

    @drawing(width=22, height=22)
    def front(s: Sketch) -> None:
        s.circle((0, 0), D / 2, fill="grey")
        s.circle((0, 0), D / 14, fill="white")
        s.line((D / 2, 0), (D / 2, -D / 2))
        s.force((D / 2, -D / 2), -90, F, pull=True)
        s.dimension((-D / 2, 0), (D / 2, 0), side="above")

    p.statement(
        Text(
            "A rope pulls with the force $F$ on the rim of a pulley C. A motor at the left end of the solid round "
            "shaft holds it in balance with the torque $M_T$. The bearings take no moments.",
            "Ein Seil zieht mit der Kraft $F$ am Umfang einer Scheibe C. Ein Motor am linken Ende der runden "
            "Vollwelle hält ihr mit dem Moment $M_T$ das Gleichgewicht. Die Lager nehmen keine Momente auf.",
        )
    )
    p.figure(side, front)
    p.convention(
        Text(
            "Neglect self-weight and transverse shear.",
            "Vernachlässigen Sie Eigengewicht und Querkraftschub.",
        )
    )

    p.step(Text("Torque and bending moment", "Torsions- und Biegemoment"))
    at = B if overhung else C
    p.explain(
        Text(
            f"The torque acts from the motor to the pulley. The bending moment is largest at {at.name}.",
            f"Das Torsionsmoment wirkt vom Motor bis zur Scheibe. Das Biegemoment ist in {at.name} am größten.",
        )
    )
    hub, rim = Node("C", 0), Node("R", D / 2)  # as a check: the pulley seen along the shaft, which holds it
    held = solve(Structure([Beam(hub, rim)], [Clamp(at=hub)], [Force(at=rim, y=-F)])).reaction(hub).moment
    M_T = p.let("M_T", F * D / 2, "N*m", expect=held, mistakes={RADIUS_FOR_DIAMETER: F * D}, positive=True)
    solution = solve(shaft)
    moment = F * b if overhung else p.let("A_y", F * b / terms(a, b), "kN", expect=solution.reaction(A).y) * a
    M_b = p.let("M_b", moment, "N*m", expect=abs(solution.member(shaft.members[0]).M(at)), positive=True)
    p.sketch(diagram(solution, "M", units={"M": "N*m"}, width=65))

    p.step(Text("Equivalent moment", "Vergleichsmoment"))
    M_eq = equivalent_moment(p, M_b, M_T, hypothesis)

    p.step(Text("Diameter", "Durchmesser"))
    p.explain(
        Text(
            "With $W_b = pi d^3/32$ and $sigma_eq = sigma_allow$:",
            "Mit $W_b = pi d^3/32$ und $sigma_eq = sigma_allow$:",
        )
    )
    polar = root(M_eq / (allowed * Round(1).W_T), 3)
    formula = root(32 * M_eq / (sp.pi * allowed), 3)
    d = p.let("d_req", formula, "mm", expect=root(2, 3) * polar, mistakes={POLAR_FOR_AXIAL: polar})

    p.prefer(abs(M_b / M_T - 1) > 0.03)  # or the two moments could be mixed up
    p.require(d < D / 4, d < b / 2)
    p.ask(M_T, Text("Find the magnitude of the torque.", "Bestimmen Sie den Betrag des Torsionsmoments."))
    p.ask(
        M_b,
        Text("Find the largest magnitude of the bending moment.", "Bestimmen Sie den größten Betrag des Biegemoments."),
        weight=2,
    )
    question = Text(
        "What diameter keeps the equivalent stress according to {hypothesis} within $sigma_allow$?",
        "Bei welchem Durchmesser erreicht die Vergleichsspannung nach der {hypothesis} gerade $sigma_allow$?",
    )
    p.ask(d, question.format(hypothesis=HYPOTHESES[hypothesis]), weight=4)
