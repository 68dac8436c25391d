"""Three bars meet at a joint, and one of them is heated."""

from loadcase import Bar, Node, Pin, Problem, Structure, Temperature, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.trusses import TrussWorking


@exercise(
    Text("Truss with a heated bar", "Stabwerk mit erwärmtem Stab"), topic="bars", level=2, minutes=25, symbolic=True
)
def thermal_truss(p: Problem) -> None:
    layout = p.choose("layout", ["corner", "bracket", "ceiling"], difficulty=True)
    symmetric = p.symbolic and layout == "ceiling"  # then K moves straight down if the middle bar is heated
    heated = p.choose("heated", ["1", "2", "3"], difficulty=symmetric)
    b = p.given("b", "m", steps(1, 2.4, 0.2))
    c = p.given("c", "m", steps(0.9, 2.5, 0.2)) if layout == "ceiling" and not p.symbolic else b
    h = b if p.symbolic else p.given("h", "m", steps(1, 2.4, 0.2))
    if not p.symbolic:
        p.prefer(abs(b - h) > 0)  # at 45°, sine and cosine could be mixed up
    A = p.given("A", "mm^2", steps(200, 800, 50))
    metal = p.material("steel", "aluminium", "brass")
    E, alpha = metal.E, metal.alpha
    DeltaT = p.given("DeltaT", "K", steps(20, 80, 5))

    places = {
        "corner": [(b, 0), (-b, -h), (0, -h)],
        "bracket": [(-b, 0), (-b, h), (0, h)],
        "ceiling": [(-b, h), (0, h), (c, h)],
    }[layout]
    K, anchors = Node("K", 0, 0), [Node(f"_{i}", x, y) for i, (x, y) in enumerate(places, 1)]
    bars = [Bar(anchor, K, E=E, A=A, alpha=alpha, name=str(i)) for i, anchor in enumerate(anchors, 1)]
    structure = Structure(bars, [Pin(at=anchor) for anchor in anchors], [Temperature(on=heated, change=DeltaT)])

    p.statement(
        Text(
            f"Three bars of {metal.name}, each with the cross-sectional area $A$, are pinned together at K. They are "
            f"free of stress at first. Then bar {heated} alone is heated by $DeltaT$.",
            f"Drei Stäbe aus {metal.name} mit der Querschnittsfläche $A$ sind im Knoten K gelenkig verbunden und "
            f"zunächst spannungsfrei. Dann wird allein Stab {heated} um $DeltaT$ erwärmt.",
        )
    )
    p.figure(structure_figure(structure, axes={"u": 0, "v": 90}))
    p.convention(
        Text(
            "Tension is positive. Displacements are small, and the bars are braced against buckling.",
            "Zugkräfte sind positiv. Die Verschiebungen sind klein, die Stäbe gegen Knicken gesichert.",
        )
    )

    truss = TrussWorking(p, structure)
    truss.degree()
    redundant = "3" if layout == "ceiling" else "2"  # the last inclined bar: its force takes the whole method
    for bar in bars:
        S = truss.force(bar)
        p.prefer(abs(S) / A < 0.7 * metal.strength)
        question = Text(f"Find the force in bar {bar.name}.", f"Bestimmen Sie die Kraft in Stab {bar.name}.")
        p.ask(S, question, weight=4 if bar.name == redundant else 1, sense="tension")
    if not (symmetric and heated == "2"):  # a box for a number would give the zero away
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
