"""A beam whose supports, hinges, spans and loads are drawn at random.

Level 1 is statics. Level 2 adds overhangs, hinges and a deflection. Level 3 is statically indeterminate.
"""

from loadcase import Beam, Clamp, Force, LineLoad, Moment, Node, Pin, Problem, Roller, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.beams import deflection, elastic_line
from loadcase.working.statics import diagrams, indeterminacy, internal_forces, largest_moment, reactions

# A letter for each point: Clamp, Pin, Roller, Hinge, or o for a free one. Every one of these systems is stable.
SYSTEMS = {
    1: ["PoR", "PooR", "RooP", "Coo", "ooC", "PRo", "oPR"],
    2: ["PoRo", "oPoR", "PooR", "Coo", "CHoR", "CHRo", "RoHC"],
    3: ["CoR", "RoC", "CRo", "CoRo", "PoRR", "PRoR", "oPRR"],
}
SUPPORTS = {"C": Clamp, "P": Pin, "R": Roller}


@exercise(Text("Straight beam", "Gerader Balken"), topic="drills", level=(1, 2, 3), minutes=25)
def random_beam(p: Problem) -> None:
    system = p.choose("system", SYSTEMS[p.level], difficulty=True)
    spans = p.choose("spans", ["11", "12", "21", "23"] if len(system) == 3 else ["111", "121", "211", "112"])
    free = [i for i, kind in enumerate(system) if kind == "o"]
    at = p.choose("point", free, difficulty=p.level > 1)  # from level 2 on, its deflection is asked
    point_load = p.choose("point_load", ["force", "couple"] if p.level > 1 else ["force"])
    loaded = p.choose("loaded_span", range(len(spans)))
    shape = p.choose("line_load", ["uniform", "rising"] if p.level == 1 else ["uniform"], difficulty=p.level == 1)
    a = p.given("a", "m", steps(0.75, 2, 0.25))
    q = p.given("q", "kN/m", steps(2, 20))
    size = p.given("F", "kN", steps(2, 20)) if point_load == "force" else p.given("M_0", "kN*m", steps(4, 40, 2))
    E = p.given("E", "GPa", 210, shown=p.level > 1)
    I = p.given("I", "cm^4", [1320, 1940, 2770, 3890, 5790, 8360, 11770], link="section", shown=p.level > 1)
    W = p.given("W", "cm^3", [146, 194, 252, 324, 429, 557, 713], link="section", shown=False)

    nodes = [Node("ABCD"[i], sum(map(int, spans[:i])) * a) for i in range(len(system))]
    members = [
        Beam(*nodes[i : i + 2], E=E, I=I, hinges=[nodes[i + 1]] * (system[i + 1] == "H")) for i in range(len(spans))
    ]
    supports = [SUPPORTS[kind](at=node) for kind, node in zip(system, nodes, strict=True) if kind in SUPPORTS]
    point = Force(at=nodes[at], y=-size) if point_load == "force" else Moment(at=nodes[at], value=-size)
    beam = Structure(members, supports, [point, LineLoad(on=members[loaded], y=(-q if shape == "uniform" else 0, -q))])
    stiff = (" Its bending stiffness $E I$ is constant.", " Seine Biegesteifigkeit $E I$ ist konstant.")
    english, german = stiff if p.level > 1 else ("", "")
    p.statement(
        Text(
            f"The beam is supported and loaded as shown.{english}",
            f"Der Balken ist wie skizziert gelagert und belastet.{german}",
        )
    )
    p.figure(structure_figure(beam))
    p.convention(Text("Support forces count positive upwards.", "Lagerkräfte zählen nach oben positiv."))

    indeterminacy(p, beam)
    found = reactions(p, beam)
    if p.level == 1:
        largest = largest_moment(p, internal_forces(p, found))
    else:
        line = elastic_line(p, found)
        p.step(Text("Deflection", "Durchbiegung"))
        w = deflection(p, line, nodes[at])
        largest = largest_moment(p, line.segments)
        p.prefer(abs(w) > 2e-4, abs(w) < nodes[-1].x / 200, largest / W < 200e6)
    diagrams(p, beam, "VM" if p.level == 1 else "VMw")

    asked = sorted(supports, key=lambda support: found[support.at, "y"] not in found.redundants)
    for support, weight in zip(asked, (6, 1) if found.redundants else (2, 1), strict=False):
        name = support.at.name
        p.ask(
            found[name, "y"],
            Text(f"Find the vertical support force at {name}.", f"Bestimmen Sie die senkrechte Lagerkraft in {name}."),
            weight=weight,
        )
    p.ask(
        largest,
        Text("Find the largest magnitude of the bending moment.", "Bestimmen Sie den größten Betrag des Biegemoments."),
        weight=3 if p.level == 1 else 2,
    )
    if p.level > 1:
        name = nodes[at].name
        p.ask(
            w,
            Text(
                f"Find the deflection at {name}, positive downwards.",
                f"Bestimmen Sie die Durchbiegung in {name} (nach unten positiv).",
            ),
            weight=3 if found.redundants else 5,
        )
