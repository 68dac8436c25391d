"""Two bars of different stiffness carry a force at their joint."""

from loadcase import Bar, Force, Mistake, Node, Pin, Problem, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.trusses import TrussWorking

RIGID = [
    Mistake(
        f"bar-{i}-taken-as-rigid",
        Text(f"Bar {i} changes its length too.", f"Auch Stab {i} ändert seine Länge."),
        shortcut=True,
    )
    for i in (1, 2)
]


@exercise(Text("Two-bar truss", "Stabzweischlag"), topic="bars", level=1, minutes=15, symbolic=True)
def two_bar_truss(p: Problem) -> None:
    layout = p.choose("layout", ["strut", "tie", "ceiling"], difficulty=True)
    F = p.given("F", "kN", steps(10, 60, 2))
    if p.symbolic:
        a, A = p.given("a", "m", steps(0.3, 0.6, 0.1)), p.given("A", "mm^2", steps(300, 900, 50))
        b, c, h, A_1, A_2 = 4 * a, 3 * a, 3 * a, A, 2 * A
    else:
        b, h = p.given("b", "m", steps(1.2, 2.4, 0.2)), p.given("h", "m", steps(0.9, 1.9, 0.2))
        c = p.given("c", "m", steps(0.7, 2.1, 0.2)) if layout == "ceiling" else 0
        A_1, A_2 = p.given("A_1", "mm^2", steps(300, 900, 100)), p.given("A_2", "mm^2", steps(350, 950, 100))
    metal = p.material("steel", "aluminium")

    places = {"strut": [(-b, 0), (-b, -h)], "tie": [(-b, h), (-b, 0)], "ceiling": [(-b, h), (c, h)]}
    K, anchors = Node("K", 0, 0), [Node(f"_{i}", x, y) for i, (x, y) in enumerate(places[layout], 1)]
    bars = [Bar(anchors[0], K, E=metal.E, A=A_1, name="1"), Bar(anchors[1], K, E=metal.E, A=A_2, name="2")]
    structure = Structure(bars, [Pin(at=anchor) for anchor in anchors], [Force(at=K, y=-F)])

    areas = ("$A$", "$2 A$") if p.symbolic else ("$A_1$", "$A_2$")
    p.statement(
        Text(
            f"Two bars of {metal.name} are pinned together at K, where they carry the force $F$. Bar 1 has the "
            f"cross-sectional area {areas[0]}, and bar 2 has {areas[1]}.",
            f"Zwei Stäbe aus {metal.name} sind im Knoten K gelenkig verbunden und tragen dort die Kraft $F$. Stab 1 "
            f"hat die Querschnittsfläche {areas[0]}, Stab 2 die Fläche {areas[1]}.",
        )
    )
    p.figure(structure_figure(structure, axes={"u": 0, "v": 90}, height=36))
    p.convention(
        Text(
            "Tension is positive. Displacements are small, and the bars are braced against buckling.",
            "Zugkräfte sind positiv. Die Verschiebungen sind klein, die Stäbe gegen Knicken gesichert.",
        )
    )

    truss = TrussWorking(p, structure)
    for bar in bars:
        S = truss.force(bar)
        p.prefer(abs(S) / bar.A < 0.7 * metal.strength)
        p.ask(
            S,
            Text(f"Find the force in bar {bar.name}.", f"Bestimmen Sie die Kraft in Stab {bar.name}."),
            sense="tension",
        )
    elongations = [truss.elongation(bar) for bar in bars]
    for shortcut, elongation in zip(RIGID, elongations, strict=True):
        p.mistake(shortcut, {elongation: 0})
    n = 1 if 0 in bars[1].direction else 2  # along an axis, a bar's change in length is a displacement of K
    p.ask(
        elongations[n - 1],
        Text(
            f"Find the change in length of bar {n} (positive if it gets longer).",
            f"Bestimmen Sie die Längenänderung von Stab {n} (Verlängerung positiv).",
        ),
    )
    p.ask(
        truss.displacement(K, "x"),
        Text(
            "Find the horizontal displacement of K (positive to the right).",
            "Bestimmen Sie die Horizontalverschiebung von K (positiv nach rechts).",
        ),
        weight=2,
    )
    p.ask(
        truss.displacement(K, "y"),
        Text(
            "Find the vertical displacement of K (positive upwards).",
            "Bestimmen Sie die Vertikalverschiebung von K (positiv nach oben).",
        ),
        weight=2,
    )
