"""A frame that is once indeterminate, by the force method, and a displacement on the determinate system."""

from loadcase import Beam, Clamp, Force, LineLoad, Moment, Node, Pin, Problem, Roller, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.energy import BENDING_ONLY, DASHED_FIBRE, force_method, unit_load
from loadcase.working.statics import (
    diagrams,
    indeterminacy,
    internal_force,
    internal_forces,
    reaction_question,
    reactions,
)


@exercise(Text("Force method", "Kraftgrößenverfahren"), topic="energy", level=3, minutes=40, symbolic=True)
def force_method_frame(p: Problem) -> None:
    system = p.choose("system", ["clamp and roller", "two pins", "portal"], difficulty=True)
    loaded = p.choose("loaded", ["beam", "column"])
    q = p.given("q", "kN/m", steps(4, 24) if loaded == "beam" else steps(3, 12, 0.5))
    a = p.given("a", "m", steps(3, 6, 0.25))
    h = a / p.choose("a/h", [1, 2]) if p.symbolic else p.given("h", "m", steps(2.5, 4, 0.25))
    E = p.material("steel").E
    # Column and beam never have the same section, so the ratio of their stiffnesses always counts.
    I_1 = p.given("I" if p.symbolic else "I_1", "cm^4", [3890, 8360, 16270])
    I_2 = I_1 if p.symbolic else p.given("I_2", "cm^4", [2770, 5790, 11770])

    A, B, C, D = Node("A", 0, 0), Node("B", 0, h), Node("C", a, h), Node("D", a, 0)
    members = [Beam(A, B, E=E, I=I_1), Beam(B, C, E=E, I=I_2), *[Beam(C, D, E=E, I=I_1)] * (system == "portal")]
    end, axis = members[-1].end, "y" if system == "clamp and roller" else "x"
    supports = [Clamp(at=A), Roller(at=C)] if axis == "y" else [Pin(at=A), Pin(at=end)]
    frame = Structure(members, supports, [LineLoad(on="BC", y=-q) if loaded == "beam" else LineLoad(on="AB", x=q)])
    p.statement(
        Text(
            "A steel frame with rigid corners carries the line load $q$. Use the force method.",
            "Ein Stahlrahmen mit biegesteifen Ecken trägt die Last $q$. Verwenden Sie das Kraftgrößenverfahren.",
        )
    )
    p.figure(structure_figure(frame, member_labels={member.name: E * member.I for member in members}))
    p.convention(DASHED_FIBRE)
    p.convention(BENDING_ONLY)

    n = indeterminacy(p, frame)
    found = reactions(p, frame, [(end, axis)])
    segments = internal_forces(p, found, "M")
    force_method(p, found, segments)
    p.step(Text("Moment at the corner", "Eckmoment"))
    M = internal_force(p, segments, "M", B)
    diagrams(p, frame, "M")
    if axis == "y":
        moved = unit_load(p, found, segments, Force(at=C, x=1), "u_C")
        question = Text("How far does C move to the right?", "Wie weit verschiebt sich C nach rechts?")
    else:
        moved = unit_load(p, found, segments, Moment(at=B, value=-1), "phi_B")
        question = Text(
            "By what angle does the corner B turn (clockwise positive)?",
            "Um welchen Winkel dreht sich die Ecke B (im Uhrzeigersinn positiv)?",
        )

    # A rolled I-beam has a section modulus of about 0.65 I^0.75.
    moment = q * a**2 / 8 if loaded == "beam" else q * h**2 / 3
    p.prefer(moment < 110e6 * I_1**0.75, moment < 110e6 * I_2**0.75, abs(moved) < (h / 150 if axis == "y" else 0.01))
    p.ask(
        n,
        Text("Find the degree of static indeterminacy.", "Bestimmen Sie den Grad der statischen Unbestimmtheit."),
        kind="integer",
    )
    p.ask(found[end, axis], reaction_question(end.name, axis), weight=6)
    p.ask(M, Text("Find the bending moment at the corner B.", "Bestimmen Sie das Biegemoment in der Ecke B."))
    p.ask(moved, question, weight=3)
