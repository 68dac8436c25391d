"""Displacements of a determinate frame by Mohr's work integral."""

from loadcase import Beam, Clamp, Force, LineLoad, Moment, Node, Pin, Problem, Roller, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.energy import BENDING_ONLY, DASHED_FIBRE, unit_load
from loadcase.working.statics import diagrams, internal_force, internal_forces, reactions


@exercise(Text("Unit-load method", "Prinzip der virtuellen Kräfte"), topic="energy", level=2, minutes=30, symbolic=True)
def unit_load_frame(p: Problem) -> None:
    clamped = p.choose("supports", {"clamp": True, "pin and roller": False}, difficulty=True)
    loading = p.choose("loads", ["force", "line load", "both"], difficulty=True)
    F = p.given("F", "kN", steps(2, 12)) if loading != "line load" else 0
    q = p.given("q", "kN/m", steps(2, 10)) if loading != "force" else 0
    a = p.given("a", "m", steps(1.5, 3, 0.25) if clamped else steps(3, 5, 0.25))
    h = a * p.choose("h/a", [1, 2]) / (1 if clamped else 2) if p.symbolic else p.given("h", "m", steps(2, 3.5, 0.25))
    E = p.material("steel").E
    # Column and beam never have the same section, so the ratio of their stiffnesses always counts.
    I_1 = p.given("I" if p.symbolic else "I_1", "cm^4", [2770, 5790, 11770])
    I_2 = I_1 if p.symbolic else p.given("I_2", "cm^4", [3890, 8360, 16270])

    A, B, C = Node("A", 0, 0), Node("B", 0, h), Node("C", a, h)
    force = Force(at=C, y=-F) if clamped and not q else Force(at=B, x=F)
    loads: list[Force | LineLoad] = [*([force] if F else []), *([LineLoad(on="BC", y=-q)] if q else [])]
    supports = [Clamp(at=A)] if clamped else [Pin(at=A), Roller(at=C)]
    if not (clamped or F):
        loads = [LineLoad(on="AB", x=q)]
    frame = Structure([Beam(A, B, E=E, I=I_1), Beam(B, C, E=E, I=I_2)], supports, loads)
    p.statement(
        Text(
            "The column and the beam of a steel frame are rigidly joined at B. Use the unit-load method.",
            "Stiel und Riegel eines Stahlrahmens sind in B biegesteif verbunden. Verwenden Sie das Prinzip der "
            "virtuellen Kräfte.",
        )
    )
    p.figure(structure_figure(frame, member_labels={"AB": E * I_1, "BC": E * I_2}))
    p.convention(DASHED_FIBRE)
    p.convention(BENDING_ONLY)

    found = reactions(p, frame)
    segments = internal_forces(p, found, "M")
    M = internal_force(p, segments, "M", B)
    diagrams(p, frame, "M")
    u = unit_load(p, found, segments, Force(at=C, x=1), "u_C")
    if clamped:
        second = unit_load(p, found, segments, Force(at=C, y=-1), "w_C")
        question = Text("How far does C move down?", "Wie weit senkt sich C ab?")
    else:
        second = unit_load(p, found, segments, Moment(at=A, value=-1), "phi_A")
        question = Text(
            "By what angle does the column turn at A (clockwise positive)?",
            "Um welchen Winkel dreht sich der Stiel in A (im Uhrzeigersinn positiv)?",
        )

    # A rolled I-beam has a section modulus of about 0.65 I^0.75.
    p.prefer(u > 0.001, u < h / 100, abs(M) + q * a**2 / 8 < 120e6 * I_2**0.75)
    p.prefer(abs(M) + F * h < 120e6 * I_1**0.75)
    p.ask(M, Text("Find the bending moment at the corner B.", "Bestimmen Sie das Biegemoment in der Ecke B."), weight=2)
    p.ask(u, Text("How far does C move to the right?", "Wie weit verschiebt sich C nach rechts?"), weight=4)
    p.ask(second, question, weight=4)
