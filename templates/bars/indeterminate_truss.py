"""A truss with two free joints and one bar more than equilibrium needs."""

from loadcase import Bar, Force, Node, Pin, Problem, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.trusses import TrussWorking


@exercise(
    Text("Indeterminate truss", "Statisch unbestimmtes Fachwerk"), topic="bars", level=3, minutes=35, symbolic=True
)
def indeterminate_truss(p: Problem) -> None:
    layout = p.choose("layout", ["bracket", "tower"] if p.symbolic else ["bracket", "tower", "roof"], difficulty=True)
    loaded = p.choose("loaded", ["C", "D"], difficulty=True)
    F = p.given("F", "kN", steps(20, 120, 5))
    if p.symbolic:
        a = p.given("a", "m", steps(0.4, 0.8, 0.1))
        b, h = 4 * a, 3 * a
    else:
        b, h = p.given("b", "m", steps(2, 3.2, 0.2)), p.given("h", "m", steps(1.3, 2.1, 0.2))
    A = p.given("A", "mm^2", steps(400, 1200, 100))
    metal = p.material("steel", "aluminium")

    places = {
        "bracket": [(0, 0), (0, h), (b, 0), (b, h)],
        "tower": [(0, 0), (b, 0), (0, h), (b, h)],
        "roof": [(0, 0), (2 * b, 0), (b, h), (b, 2 * h)],
    }[layout]
    nodes = {name: Node(name, x, y) for name, (x, y) in zip("ABCD", places, strict=True)}
    ends = map(tuple, ["AC", "BD", "CD", "BC", "AD"])
    bars = [Bar(nodes[i], nodes[j], E=metal.E, A=A, name=str(number)) for number, (i, j) in enumerate(ends, 1)]
    load = Force(at=nodes[loaded], x=F) if layout == "tower" else Force(at=nodes[loaded], y=-F)
    structure = Structure(bars, [Pin(at=nodes["A"]), Pin(at=nodes["B"])], [load])

    crossing = Text(" Bars 4 and 5 cross without touching.", " Die Stäbe 4 und 5 kreuzen sich, ohne sich zu berühren.")
    text = Text(
        f"The five bars of this truss are of {metal.name} and have the cross-sectional area $A$. They are free of "
        f"stress until the force $F$ is applied at {loaded}.",
        f"Die fünf Stäbe des Fachwerks bestehen aus {metal.name} und haben die Querschnittsfläche $A$. Sie sind "
        f"spannungsfrei, bis in {loaded} die Kraft $F$ angreift.",
    )
    p.statement(text if layout == "roof" else text + crossing)
    p.figure(structure_figure(structure, axes={"u": 0, "v": 90}))
    p.convention(
        Text(
            "Tension is positive. Displacements are small, and the bars are braced against buckling.",
            "Zugkräfte sind positiv. Die Verschiebungen sind klein, die Stäbe gegen Knicken gesichert.",
        )
    )

    truss = TrussWorking(p, structure)
    p.ask(
        truss.degree(),
        Text("Find the degree of static indeterminacy.", "Bestimmen Sie den Grad der statischen Unbestimmtheit."),
        kind="integer",
    )
    for name, weight in ("5", 4), ("1", 1), ("3", 1):
        question = Text(f"Find the force in bar {name}.", f"Bestimmen Sie die Kraft in Stab {name}.")
        p.ask(truss.force(name), question, weight=weight, sense="tension")
    p.prefer(*(abs(truss.force(bar)) / A < 0.7 * metal.strength for bar in bars))
    sideways = Text(
        f"Find the horizontal displacement of {loaded} (positive to the right).",
        f"Bestimmen Sie die Horizontalverschiebung von {loaded} (positiv nach rechts).",
    )
    upwards = Text(
        f"Find the vertical displacement of {loaded} (positive upwards).",
        f"Bestimmen Sie die Vertikalverschiebung von {loaded} (positiv nach oben).",
    )
    p.ask(truss.displacement(loaded, "x" if load.x else "y"), sideways if load.x else upwards, weight=3)
