"""A frame whose shape, supports, hinges and loads are drawn at random.

Level 1 is statics. Level 2 adds hinges and a displacement. Level 3 is statically indeterminate.
"""

from itertools import pairwise

from loadcase import Beam, Clamp, Force, LineLoad, Node, Pin, Problem, Roller, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.energy import BENDING_ONLY, DASHED_FIBRE, force_method, unit_load
from loadcase.working.statics import (
    diagrams,
    indeterminacy,
    internal_forces,
    largest_moment,
    reaction_question,
    reactions,
)

# The walk from A (Up, Right, Down), and a letter for each point: Clamp, Pin, Roller, Hinge, or o for a free one.
# Every one of these systems is stable, and its point B can move sideways.
SYSTEMS = {
    1: ["UR Coo", "UR PoR", "URD PooR", "URD Cooo", "URR PooR", "URR PoRo", "URU Cooo", "UUR PooR"],
    2: ["UR Coo", "UR PoR", "URD PooR", "URD PoHP", "URD PHoP", "URR PoRo", "URR CoHR", "UUR PooR"],
    3: ["UR CoR", "URD PooP", "URD CooR", "URD CoHP", "URR CooR", "URR CoRo", "URR PoRR", "UUR PooP"],
}
SUPPORTS = {"C": Clamp, "P": Pin, "R": Roller}
WAYS = {"U": (0, 1), "R": (1, 0), "D": (0, -1)}


@exercise(Text("Plane frame", "Ebener Rahmen"), topic="drills", level=(1, 2, 3), minutes=35)
def random_frame(p: Problem) -> None:
    walk, system = p.choose("system", SYSTEMS[p.level], difficulty=True).split()
    width = p.choose("width", [1, 2] if walk.count("R") == 1 else [1])
    at = p.choose("point", [i for i, kind in enumerate(system) if kind == "o"])
    loaded = p.choose("loaded_member", range(len(walk)), difficulty=True)
    a = p.given("a", "m", steps(1.5, 3, 0.25))
    q, F = p.given("q", "kN/m", steps(2, 12)), p.given("F", "kN", steps(2, 20))
    E = p.given("E", "GPa", 210, shown=p.level > 1)
    I = p.given("I", "cm^4", [2770, 3890, 5790, 8360, 11770, 16270], link="section", shown=p.level > 1)
    W = p.given("W", "cm^3", [252, 324, 429, 557, 713, 904], link="section", shown=False)

    nodes = [Node("A", 0, 0)]
    for name, (dx, dy) in zip("BCD", map(WAYS.__getitem__, walk), strict=False):
        nodes.append(Node(name, nodes[-1].x + dx * width * a, nodes[-1].y + dy * a))
    members = [
        Beam(start, end, E=E, I=I, hinges=[end] * (kind == "H"))
        for (start, end), kind in zip(pairwise(nodes), system[1:], strict=True)
    ]
    supports = [SUPPORTS[kind](at=node) for kind, node in zip(system, nodes, strict=True) if kind in SUPPORTS]
    force = Force(at=nodes[at], y=-F) if set(walk[at - 1 : at + 1]) == {"R"} else Force(at=nodes[at], x=F)
    spread = LineLoad(on=members[loaded], y=-q) if walk[loaded] == "R" else LineLoad(on=members[loaded], x=q)
    frame = Structure(members, supports, [force, spread])
    stiff = (" Its bending stiffness $E I$ is constant.", " Seine Biegesteifigkeit $E I$ ist konstant.")
    english, german = stiff if p.level > 1 else ("", "")
    p.statement(
        Text(
            f"The frame is supported and loaded as shown.{english}",
            f"Der Rahmen ist wie skizziert gelagert und belastet.{german}",
        )
    )
    p.figure(structure_figure(frame))
    p.convention(DASHED_FIBRE)
    if p.level > 1:
        p.convention(BENDING_ONLY)

    indeterminacy(p, frame)
    found = reactions(p, frame)
    segments = internal_forces(p, found, "NVM" if p.level == 1 else "M")
    if found.redundants:
        force_method(p, found, segments)
    largest = largest_moment(p, segments)
    diagrams(p, frame, "NVM" if p.level == 1 else "M")

    last = supports[-1].at.name
    axis = "x" if isinstance(supports[-1], Pin) or (len(supports) == 1 and walk[loaded] != "R") else "y"
    # The points for finding the redundant go to the first answer that needs it. Equilibrium may give the reaction.
    needs_redundant = found.in_redundants(found[last, axis]).has(*found.redundants)
    p.ask(found[last, axis], reaction_question(last, axis), weight=6 if needs_redundant else 2)
    p.ask(
        largest,
        Text("Find the largest magnitude of the bending moment.", "Bestimmen Sie den größten Betrag des Biegemoments."),
        weight=6 if found.redundants and not needs_redundant else 3,
    )
    if p.level > 1:
        u = unit_load(p, found, segments, Force(at=nodes[1], x=1), "u_B")
        p.prefer(abs(u) > 2e-4, abs(u) < a / 100, largest / W < 200e6)
        p.ask(u, Text("How far does B move to the right?", "Wie weit verschiebt sich B nach rechts?"), weight=4)
