"""A truss of rectangular panels, drawn at random. Each panel has a diagonal, so it is always stable.

Level 1 asks for forces and a change in length, level 2 for a displacement; at level 3 the truss is indeterminate.
"""

from collections import Counter

from sympy import Expr

from loadcase import Bar, Force, Mistake, Node, Pin, Problem, Roller, Structure, Text, exercise, solve, steps
from loadcase.figures import structure_figure
from loadcase.working.trusses import TrussWorking

Place = tuple[int, int]

NO_ROLLER = Mistake(
    "roller-left-out",
    Text(
        "The roller carries part of the load, so the truss is not a determinate cantilever.",
        "Auch das Loslager trägt einen Teil der Last; das Fachwerk ist also kein statisch bestimmter Kragträger.",
    ),
    shortcut=True,
)


def draw_truss(p: Problem, a: Expr, **bar: Expr) -> Structure:
    panels = p.choose("panels", [2, 3], difficulty=True) if p.level == 2 else 2
    width, height = p.choose(
        "panel", {"square": (a, a), "wide": (4 * a, 3 * a), "high": (3 * a, 4 * a)}, difficulty=True
    )
    on_wall = p.choose("supports", ["wall", "span"], difficulty=True) == "wall"
    spares = ["diagonal", "roller"] if on_wall else ["diagonal"]
    spare = p.choose("redundant", spares, difficulty=True) if p.level == 3 else None
    pairs: list[tuple[Place, Place]] = [] if on_wall else [((0, 0), (0, 1))]
    for i in range(panels):
        both = {"rising": ((i, 0), (i + 1, 1)), "falling": ((i, 1), (i + 1, 0))}
        crossed = spare == "diagonal" and i == 0
        diagonals = both.values() if crossed else [p.choose(f"diagonal_{i + 1}", both, difficulty=True)]
        pairs += [((i, 0), (i + 1, 0)), *diagonals, ((i, 1), (i + 1, 1)), ((i + 1, 0), (i + 1, 1))]
    pins = [(0, 0), (0, 1)] if on_wall else [(0, 0)]
    rollers = [] if on_wall else [(panels, 0)]
    rollers += [(1, 0)] if spare == "roller" else []

    # A corner with two bars and no support would carry nothing.
    bars_at = Counter(place for pair in pairs for place in pair)
    idle = {place for place, count in bars_at.items() if count == 2 and place not in pins + rollers}
    pairs = [pair for pair in pairs if idle.isdisjoint(pair)]
    free = sorted(bars_at.keys() - idle - {*pins, *rollers})
    named = zip(pins + rollers + free, "ABCDGHJK", strict=False)
    nodes = {(i, j): Node(name, i * width, j * height) for (i, j), name in named}
    return Structure(
        [Bar(nodes[start], nodes[end], name=str(number), **bar) for number, (start, end) in enumerate(pairs, 1)],
        [Pin(at=nodes[place]) for place in pins] + [Roller(at=nodes[place]) for place in rollers],
    )


@exercise(Text("Truss", "Fachwerk"), topic="drills", level=(1, 2, 3), minutes=30, symbolic=True)
def random_truss(p: Problem) -> None:
    F = p.given("F", "kN", steps(10, 60, 2))
    a, A = p.given("a", "m", steps(0.5, 1.2, 0.1)), p.given("A", "mm^2", steps(400, 1200, 100))
    metal = p.material("steel", "aluminium")
    frame = draw_truss(p, a, E=metal.E, A=A)
    held = {support.at for support in frame.supports}
    free = [node for node in frame.nodes if node not in held]
    unsupported = [node for node in free if all(node.x != other.x for other in held)]
    tip = [node for node in unsupported if node.x == frame.members[-1].end.x]
    loaded = p.choose("loaded", {node.name: node for node in tip or unsupported}, difficulty=True)
    loads = [Force(at=loaded, y=-F)]
    others = {node.name: node for node in free if node != loaded}
    seconds = {"none": None, "right": (F, 0), "left": (-2 * F, 0), "down": (0, -2 * F)}
    if second := p.choose("second_load", seconds, difficulty=True):
        loads.append(Force(p.choose("second_joint", others, difficulty=True), *second))
    structure = frame.replace(loads=loads)

    text = Text(
        f"All bars of this truss are of {metal.name} and have the cross-sectional area $A$.",
        f"Alle Stäbe des Fachwerks bestehen aus {metal.name} und haben die Querschnittsfläche $A$.",
    )
    unstressed = Text(
        " Without the load they are free of stress. They are joined only where a hinge is drawn.",
        " Ohne Last sind sie spannungsfrei. Verbunden sind sie nur in den gezeichneten Gelenken.",
    )
    p.statement(text + unstressed if p.level == 3 else text)
    p.figure(structure_figure(structure, axes={"u": 0, "v": 90} if p.level > 1 else False, width=95, height=34))
    p.convention(Text("Tension is positive. Buckling is prevented.", "Zug ist positiv. Knicken ist verhindert."))

    truss = TrussWorking(p, structure)
    degree = truss.degree()
    if p.level == 3:
        question = Text("Find the degree of indeterminacy.", "Bestimmen Sie den Grad der statischen Unbestimmtheit.")
        p.ask(degree, question, kind="integer")
    working = [bar for bar in structure.members if solve(structure).member(bar).N() != 0]
    # At level 3, the diagonal that is asked for is the redundant, which lies in the first panel.
    diagonals = [bar for bar in working if 0 not in bar.direction and (p.level < 3 or bar.start.x == 0)]
    p.require(bool(diagonals))
    diagonal = diagonals[-1]
    if p.level == 3:  # a redundant without force could be left out unnoticed
        first_panel = [bar for bar in structure.members if 0 not in bar.direction and bar.start.x == 0]
        p.prefer(abs(truss.force(first_panel[-1])) > F / 100)
    other = next(bar for bar in sorted(working, key=lambda bar: bar.direction[1] != 0) if bar != diagonal)
    for bar in (diagonal, other):
        question = Text(f"Find the force in bar {bar.name}.", f"Bestimmen Sie die Kraft in Stab {bar.name}.")
        p.ask(truss.force(bar), question, weight=6 if p.level == 3 and bar == diagonal else 2, sense="tension")
    p.prefer(*(abs(truss.force(bar)) / A < 0.7 * metal.strength for bar in working))
    name = diagonal.name
    question = Text(f"Find the stress in bar {name}.", f"Bestimmen Sie die Spannung in Stab {name}.")
    p.ask(truss.stress(name), question, sense="tension")
    if p.level == 1:
        question = Text(
            f"Find the change in length of bar {name} (positive if it gets longer).",
            f"Bestimmen Sie die Längenänderung von Stab {name} (Verlängerung positiv).",
        )
        p.ask(truss.elongation(name), question)
    else:
        question = Text(
            f"Find the vertical displacement of {loaded.name} (positive upwards).",
            f"Bestimmen Sie die Vertikalverschiebung von {loaded.name} (positiv nach oben).",
        )
        p.ask(truss.displacement(loaded, "y"), question, weight=3 if p.level == 3 else 5)
    if len(structure.supports) == 3:  # two pins and the redundant roller
        without = solve(structure.replace(supports=structure.supports[:2]))
        p.mistake(NO_ROLLER, {truss.force(bar): without.member(bar).N() for bar in structure.members})
        p.mistake(NO_ROLLER, {truss.displacement(loaded, "y"): without.displacement(loaded).y})
