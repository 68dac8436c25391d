"""A weight hangs from three ropes, and the middle one has the wrong length."""

from loadcase import Bar, Force, Misfit, Mistake, Node, Pin, Problem, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.trusses import TrussWorking

WRONG_SENSE = Mistake(
    "misfit-with-wrong-sign",
    Text(
        "The error in length has the wrong sign: a rope that is too short takes more of the load, a long one less.",
        "Der Längenfehler hat das falsche Vorzeichen: Ein zu kurzes Seil trägt mehr, ein zu langes weniger.",
    ),
)


@exercise(Text("A rope of the wrong length", "Seil mit Längenfehler"), topic="bars", level=2, minutes=20, symbolic=True)
def misfit_ropes(p: Problem) -> None:
    sense = p.choose("rope", {"short": -1, "long": 1})
    F = p.given("F", "kN", steps(12, 40, 2))
    if p.symbolic:
        a = p.given("a", "m", steps(0.6, 1.2, 0.1))
        b, h = p.choose("spread", {"narrow": (3 * a, 4 * a), "wide": (4 * a, 3 * a)})
    else:
        b, h = p.given("b", "m", steps(2, 4, 0.5)), p.given("h", "m", steps(2.4, 4.8, 0.4))
    delta = p.given("delta", "mm", steps(1, 4, 0.5))
    A = p.given("A", "mm^2", steps(40, 100, 10))
    E = p.given("E", "GPa", [150, 160, 170])

    K, anchors = Node("K", 0, 0), [Node("_1", -b, h), Node("_2", 0, h), Node("_3", b, h)]
    ropes = [Bar(anchor, K, E=E, A=A, name=str(i)) for i, anchor in enumerate(anchors, 1)]
    loads: list[Force | Misfit] = [Force(at=K, y=-F), Misfit(on="2", length=sense * delta, label="")]
    structure = Structure(ropes, [Pin(at=anchor) for anchor in anchors], loads)

    wrong = ("short", "kurz") if sense < 0 else ("long", "lang")
    p.statement(
        Text(
            "Three wire ropes with the axial stiffness $E A$ are joined at K and carry the force $F$. Ropes 1 and 3 "
            f"have the lengths of the drawing, but rope 2 was cut too {wrong[0]} by the small amount $delta$.",
            "Drei Drahtseile mit der Dehnsteifigkeit $E A$ sind in K verbunden und tragen die Kraft $F$. Die Seile "
            f"1 und 3 haben die gezeichnete Länge, Seil 2 ist um das kleine Maß $delta$ zu {wrong[1]} geraten.",
        )
    )
    p.figure(structure_figure(structure, axes={"u": 0, "v": 90}, height=36))
    p.convention(
        Text(
            "Under the load all ropes are taut, so they act as bars in tension. Displacements are small.",
            "Unter der Last sind alle Seile straff und wirken wie Zugstäbe. Die Verschiebungen sind klein.",
        )
    )

    truss = TrussWorking(p, structure)
    truss.degree()
    S_3, S_2, v = truss.force("3"), truss.force("2"), truss.displacement(K, "y")
    sigma = truss.stress("2")
    p.mistake(WRONG_SENSE, {delta: -delta})
    p.require(S_2 > 0, S_3 > 0)
    p.prefer(S_3 > F / 12, S_2 > F / 12, S_3 / A < 500e6, sigma < 500e6)

    p.ask(S_3, Text("Find the force in rope 3.", "Bestimmen Sie die Kraft in Seil 3."), weight=4, sense="tension")
    p.ask(S_2, Text("Find the force in rope 2.", "Bestimmen Sie die Kraft in Seil 2."), weight=2, sense="tension")
    p.ask(sigma, Text("Find the stress in rope 2.", "Bestimmen Sie die Spannung in Seil 2."), sense="tension")
    p.ask(
        v,
        Text(
            "Find the vertical displacement of K from its place in the drawing (positive upwards).",
            "Bestimmen Sie die Vertikalverschiebung von K gegenüber der gezeichneten Lage (positiv nach oben).",
        ),
        weight=2,
    )
