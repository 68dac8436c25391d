"""A joint held by four bars along the axes, under an inclined force."""

from sympy import cos, pi, sin

from loadcase import Bar, Force, Mistake, Node, Pin, Problem, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.mistakes import SINE_FOR_COSINE
from loadcase.working.trusses import TrussWorking

TENSION_ONLY = Mistake(
    "compression-bars-left-out",
    Text(
        "The bars in compression carry load too: in each direction, two bars resist the displacement.",
        "Auch die Druckstäbe tragen mit: In jeder Richtung behindern zwei Stäbe die Verschiebung.",
    ),
    shortcut=True,
)


@exercise(Text("Joint held by four bars", "Knoten an vier Stäben"), topic="bars", level=2, minutes=15, symbolic=True)
def four_bar_node(p: Problem) -> None:
    right, up = p.choose("force", {"up-right": (1, 1), "down-right": (1, -1), "down-left": (-1, -1)})
    F = p.given("F", "kN", steps(20, 90, 5))
    alpha = p.given("alpha", "deg", [30, 35, 40, 50, 55, 60])
    a, b = p.given("a", "m", steps(1, 2, 0.2)), p.given("b", "m", steps(1.1, 2.1, 0.2))
    c, d = p.given("c", "m", steps(0.8, 1.4, 0.2)), p.given("d", "m", steps(0.9, 1.5, 0.2))
    A = p.given("A", "mm^2", steps(150, 500, 50))
    metal = p.material("steel", "aluminium")
    E = metal.E

    K = Node("K", 0, 0)
    anchors = [Node("_1", -a, 0), Node("_2", b, 0), Node("_3", 0, -c), Node("_4", 0, d)]
    bars = [Bar(anchor, K, E=E, A=A, name=str(i)) for i, anchor in enumerate(anchors, 1)]
    load = Force(at=K, x=right * F * cos(alpha), y=up * F * sin(alpha))
    structure = Structure(bars, [Pin(at=anchor) for anchor in anchors], [load])

    p.statement(
        Text(
            f"Four bars of {metal.name}, each with the cross-sectional area $A$, hold the joint K. They are free of "
            "stress until the force $F$ is applied, at the angle $alpha$ to the horizontal.",
            f"Vier Stäbe aus {metal.name} mit der Querschnittsfläche $A$ halten den Knoten K. Sie sind spannungsfrei, "
            "bis die Kraft $F$ unter dem Winkel $alpha$ zur Waagerechten angreift.",
        )
    )
    p.figure(structure_figure(structure, axes={"u": 0, "v": 90}, height=48))
    p.convention(
        Text(
            "Tension is positive. Displacements are small, and the bars are braced against buckling.",
            "Zugkräfte sind positiv. Die Verschiebungen sind klein, die Stäbe gegen Knicken gesichert.",
        )
    )

    truss = TrussWorking(p, structure)
    truss.degree()
    u, v = truss.displacement(K, "x"), truss.displacement(K, "y")
    p.mistake(SINE_FOR_COSINE, {alpha: pi / 2 - alpha})
    p.mistake(TENSION_ONLY, {u: load.x * (a if right > 0 else b) / (E * A), v: load.y * (c if up > 0 else d) / (E * A)})
    p.mistake(TENSION_ONLY, {truss.force("2" if right > 0 else "1"): 0, truss.force("4" if up > 0 else "3"): 0})
    p.prefer(*(abs(truss.force(bar)) / A < 0.7 * metal.strength for bar in bars))

    p.ask(
        u,
        Text(
            "Find the horizontal displacement of K (positive to the right).",
            "Bestimmen Sie die Horizontalverschiebung von K (positiv nach rechts).",
        ),
        weight=4,
    )
    p.ask(
        v,
        Text(
            "Find the vertical displacement of K (positive upwards).",
            "Bestimmen Sie die Vertikalverschiebung von K (positiv nach oben).",
        ),
        weight=4,
    )
    for name in "14":
        p.ask(
            truss.force(name),
            Text(f"Find the force in bar {name}.", f"Bestimmen Sie die Kraft in Stab {name}."),
            sense="tension",
        )
