"""A rigid beam turns about a pin and is held by two elastic rods."""

from loadcase import Bar, Beam, Force, Mistake, Node, Pin, Problem, Structure, Text, exercise, solve, steps, terms
from loadcase.figures import Sketch, drawing, free_body, structure_figure
from loadcase.working.statics import indeterminacy

EQUAL_STRETCH = Mistake(
    "equal-elongations",
    Text(
        "The beam turns about A, so the rods do not change in length by the same amount.",
        "Der Balken dreht sich um A, die Längenänderungen der Stäbe sind also nicht gleich groß.",
    ),
    shortcut=True,
)
NO_STIFFNESS = Mistake(
    "rod-stiffness-left-out",
    Text(
        "The displacements grow with the distance from A, but the forces also depend on each rod's length and area.",
        "Die Verschiebungen wachsen mit dem Abstand von A, die Kräfte hängen aber auch von Länge und Fläche "
        "der Stäbe ab.",
    ),
    shortcut=True,
)
ONE_ROD = Mistake(
    "rod-1-left-out",
    Text(
        "Rod 1 stretches as the beam turns, so it carries part of the load.",
        "Auch Stab 1 dehnt sich, wenn der Balken sich dreht, und trägt daher mit.",
    ),
    shortcut=True,
)


@exercise(
    Text("Rigid beam on two rods", "Starrer Balken an zwei Stäben"), topic="bars", level=2, minutes=20, symbolic=True
)
def rigid_beam_on_rods(p: Problem) -> None:
    side = p.choose("rod_2", {"above": 1, "below": -1})
    F, a = p.given("F", "kN", steps(10, 50, 2)), p.given("a", "m", steps(0.8, 1.6, 0.2))
    if p.symbolic:
        h, A = p.given("h", "m", steps(0.8, 1.4, 0.2)), p.given("A", "mm^2", steps(200, 500, 50))
        b, c, l_1, l_2, A_1, A_2 = a, a, h, h, A, p.choose("ratio", [3, 4]) * A
    else:
        b, c = p.given("b", "m", steps(0.8, 1.6, 0.2)), p.given("c", "m", steps(0.6, 1.2, 0.2))
        l_1, l_2 = p.given("l_1", "m", steps(0.8, 1.6, 0.2)), p.given("l_2", "m", steps(0.7, 1.5, 0.2))
        A_1, A_2 = p.given("A_1", "mm^2", steps(150, 450, 50)), p.given("A_2", "mm^2", steps(200, 600, 50))
    metal = p.material("steel", "aluminium")
    E, x_2, span = metal.E, a + b, a + b + c

    P, B, C, D = Node("A", 0, 0), Node("B", a, 0), Node("C", x_2, 0), Node("D", span, 0)
    ends = Node("_1", a, l_1), Node("_2", x_2, side * l_2)
    members = [Beam(P, D), Bar(B, ends[0], E=E, A=A_1, name="1"), Bar(C, ends[1], E=E, A=A_2, name="2")]
    structure = Structure(members, [Pin(at=node) for node in (P, *ends)], [Force(at=D, y=-F)])
    solution = solve(structure)

    def lengths(s: Sketch) -> None:
        s.dimension(B, ends[0], labels=l_1, side="left", offset=8)
        s.dimension(C, ends[1], labels=l_2, side="left", offset=8)

    areas = ("$A$", f"${A_2 / A_1} A$") if p.symbolic else ("$A_1$", "$A_2$")
    p.statement(
        Text(
            f"A rigid, weightless beam is pinned at A and held by two rods of {metal.name}, with the cross-sectional "
            f"areas {areas[0]} (rod 1) and {areas[1]} (rod 2). They are free of stress until the force $F$ is applied.",
            f"Ein starrer, gewichtsloser Balken ist in A gelenkig gelagert und wird von zwei Stäben aus {metal.name} "
            f"mit den Querschnittsflächen {areas[0]} (Stab 1) und {areas[1]} (Stab 2) gehalten. Ohne die Kraft $F$ "
            "sind sie spannungsfrei.",
        )
    )
    p.figure(structure_figure(structure, dimensions=[P, B, C, D], extra=lengths))
    p.convention(Text("Tension is positive. Buckling is prevented.", "Zug ist positiv. Knicken ist verhindert."))

    indeterminacy(p, structure)
    S_1, S_2, dl_1, dl_2 = map(p.unknown, ("S_1", "S_2", "Deltal_1", "Deltal_2"))
    p.step(Text("Equilibrium", "Gleichgewicht"))
    p.explain(
        Text("Moments about A leave out the reactions there.", "Im Moment um A kommen die Lagerkräfte nicht vor.")
    )

    def pulls(s: Sketch) -> None:
        s.force(B, 90, S_1, pull=True, colour="blue")
        s.force(C, 90 * side, S_2, pull=True, colour="blue")

    p.sketch(free_body(structure, {"A": ("A_H", "A_V")}, members=["AD"], extra=pulls))
    p.equation(terms(S_1 * a, side * S_2 * x_2, -F * span), 0, label="sum M^(A) = 0")

    @drawing(width=80, height=12, to_scale=False)
    def turned(s: Sketch) -> None:
        s.beam(P, D)
        s.support("pin", P)
        s.line(P, (span, -span), pen="dashed", colour="blue")
        for node, label in (B, dl_1), (C, side * dl_2), (D, "w_D"):
            s.arrow(node, (node.x, -node.x), label, colour="blue")

    p.step(Text("Kinematics and material law", "Kinematik und Elastizitätsgesetz"))
    p.explain(Text("The beam turns a little about A and stays straight.", "Der Balken dreht sich ein wenig um A."))
    p.sketch(turned)
    p.equation(dl_1 / a, side * dl_2 / x_2)
    p.equation(S_1 * l_1 / (E * A_1 * a), side * S_2 * l_2 / (E * A_2 * x_2), label="Deltal = S l/(E A)")

    p.step(Text("Rod forces", "Stabkräfte"))
    p.explain(Text("That gives $k = S_2/S_1$, for the moments.", "Das ergibt $k = S_2/S_1$ für die Momentensumme."))
    wrong = {EQUAL_STRETCH: side * A_2 * l_1 / (A_1 * l_2), NO_STIFFNESS: side * x_2 / a}
    k = p.let("k", side * A_2 * l_1 * x_2 / (A_1 * l_2 * a), mistakes=wrong)
    p.let(S_1, F * span / terms(a, side * k * x_2), "kN", expect=solution.member("1").N())
    p.let(S_2, k * S_1, "kN", expect=solution.member("2").N())

    p.step(Text("Stress and displacement", "Spannung und Verschiebung"))
    sigma = p.let("sigma_2", S_2 / A_2, "MPa", expect=solution.member("2").N() / A_2)
    p.let(dl_1, S_1 * l_1 / (E * A_1), "mm")
    p.let(dl_2, S_2 * l_2 / (E * A_2), "mm")
    w = p.let("w_D", dl_1 * span / a, "mm", expect=-solution.displacement(D).y)
    p.redundant(S_1)
    p.mistake(ONE_ROD, {S_1: 0, S_2: side * F * span / x_2, w: side * dl_2 * span / x_2})
    p.prefer(abs(A_2 * l_1 / (A_1 * l_2) - 1) > 0.05)  # with equally stiff rods, their stiffness would not matter
    p.prefer(abs(sigma) < 0.7 * metal.strength, 0.7 * metal.strength > S_1 / A_1)

    p.ask(S_1, Text("Find the force in rod 1.", "Bestimmen Sie die Kraft in Stab 1."), weight=4, sense="tension")
    p.ask(S_2, Text("Find the force in rod 2.", "Bestimmen Sie die Kraft in Stab 2."), weight=2, sense="tension")
    p.ask(sigma, Text("Find the stress in rod 2.", "Bestimmen Sie die Spannung in Stab 2."), sense="tension")
    p.ask(w, Text("How far does D move down?", "Wie weit senkt sich D ab?"), weight=2)
