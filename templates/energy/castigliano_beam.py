"""A propped beam by Castigliano's theorem: the redundant, a deflection under a real load, a slope under none."""

from loadcase import Beam, Clamp, Force, LineLoad, Moment, Node, Problem, Roller, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.energy import castigliano
from loadcase.working.statics import diagrams


@exercise(Text("Castigliano's theorem", "Satz von Castigliano"), topic="energy", level=3, minutes=35, symbolic=True)
def castigliano_beam(p: Problem) -> None:
    overhang = p.choose("force", {"in the span": False, "on an overhang": True}, difficulty=True)
    spread = p.choose("line_load", ["none", "AB"] if overhang else ["none", "AC"], difficulty=True)
    F = p.given("F", "kN", steps(6, 40, 2))
    q = p.given("q", "kN/m", steps(2, 12)) if spread != "none" else 0
    a = p.given("a", "m", steps(2, 4, 0.25))
    b = a / p.choose("a/b", [2, 3] if overhang else [1, 2]) if p.symbolic else p.given("b", "m", steps(1, 2, 0.25))
    E = p.material("steel").E
    I = p.given("I", "cm^4", [1320, 1940, 2770, 3890, 5790], link="section")
    W = p.given("W", "cm^3", [146, 194, 252, 324, 429], link="section", shown=False)

    A, B, C = Node("A", 0), Node("B", a if overhang else a + b), Node("C", a + b if overhang else a)
    nodes = (A, B, C) if overhang else (A, C, B)
    members = [Beam(*nodes[:2], E=E, I=I), Beam(*nodes[1:], E=E, I=I)]
    loads: list[Force | LineLoad] = [Force(at=C, y=-F), *([LineLoad(on=spread, y=-q)] if q else [])]
    beam = Structure(members, [Clamp(at=A), Roller(at=B)], loads)
    p.statement(
        Text(
            "A beam of constant bending stiffness $E I$ is clamped at A and rests on a roller at B. Use Castigliano's "
            "theorem, and count the strain energy of bending alone.",
            "Ein Balken mit konstanter Biegesteifigkeit $E I$ ist in A eingespannt und liegt in B auf einem Loslager. "
            "Verwenden Sie den Satz von Castigliano, und berücksichtigen Sie nur die Formänderungsenergie der Biegung.",
        )
    )
    p.figure(structure_figure(beam))

    found, moved = castigliano(p, beam, {"w_C": Force(at=C, y=-1), "phi_B": Moment(at=B, value=-1)}, ["B"])
    diagrams(p, beam, "M")

    p.prefer(overhang or 2 * b >= a)  # or w_C is a small difference of large terms
    size = abs(moved["w_C"])
    p.prefer(size > 5e-4, size < (a + b) / 200, abs(found["A", "moment"]) < 160e6 * W, F * b < 200e6 * W)
    p.ask(
        found["B"],
        Text(
            "Find the support force at B (positive upwards).", "Bestimmen Sie die Lagerkraft in B (nach oben positiv)."
        ),
        weight=5,
        sense="size",
    )
    p.ask(
        moved["w_C"],
        Text(
            "Find the deflection at C (positive downwards).",
            "Bestimmen Sie die Durchbiegung in C (nach unten positiv).",
        ),
        weight=3,
    )
    p.ask(
        moved["phi_B"],
        Text(
            "By what angle does the beam turn at B (clockwise positive)?",
            "Um welchen Winkel dreht sich der Balken in B (im Uhrzeigersinn positiv)?",
        ),
        weight=3,
    )
