"""A beam over three supports: reactions, the moment over the inner support, and the diagrams."""

from sympy import cos, pi, sin

from loadcase import Beam, Force, LineLoad, Node, Pin, Problem, Roller, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.beams import elastic_line
from loadcase.working.mistakes import SINE_FOR_COSINE
from loadcase.working.statics import diagrams, indeterminacy, internal_force, reactions


@exercise(Text("Continuous beam", "Durchlaufträger"), topic="deflection", level=3, minutes=35, symbolic=True)
def continuous_beam(p: Problem) -> None:
    left, right = p.choose("spans", {"2:2": (2, 2), "3:2": (3, 2), "1:2": (1, 2), "2:3": (2, 3)})
    everywhere = p.choose("line_load", {"first-span": False, "both-spans": True})
    q = p.given("q", "kN/m", steps(4, 20))
    F = p.given("F", "kN", steps(10, 60, 5))
    alpha = p.given("alpha", "deg", [30, 40, 50, 60])
    a = p.given("a", "m", steps(1, 2.5, 0.25))
    # The stiffness is constant, so it drops out of the reactions.
    E, I = p.given("E", "GPa", 210, shown=False), p.given("I", "cm^4", 8360, shown=False)

    A, B, C, D = Node("A", 0), Node("B", left * a), Node("C", (left + right) * a), Node("D", (left + right - 1) * a)
    beam = Structure(
        [Beam(A, B, E=E, I=I), Beam(B, C, E=E, I=I)],
        [Pin(at=A), Roller(at=B), Roller(at=C)],
        [
            *(LineLoad(on=span, y=-q) for span in (["AB", "BC"] if everywhere else ["AB"])),
            Force(at=D, x=-F * cos(alpha), y=-F * sin(alpha)),
        ],
    )
    p.statement(
        Text(
            "A beam of constant bending stiffness runs over three supports. It carries the line load $q$ and, at D, "
            "the force $F$ at the angle $alpha$ to its axis.",
            "Ein Träger mit konstanter Biegesteifigkeit läuft über drei Lager durch. Er trägt die Streckenlast $q$ und "
            "in D die Kraft $F$ unter dem Winkel $alpha$ zu seiner Achse.",
        )
    )
    p.figure(structure_figure(beam, angles={"D": alpha}))
    p.convention(
        Text(
            "Support forces count positive upwards, normal forces in tension, and bending moments with tension at "
            "the bottom.",
            "Lagerkräfte zählen nach oben positiv, Normalkräfte bei Zug, Biegemomente bei Zug an der Unterseite.",
        )
    )

    indeterminacy(p, beam)
    found = reactions(p, beam)
    line = elastic_line(p, found)
    p.mistake(SINE_FOR_COSINE, {alpha: pi / 2 - alpha})
    p.step(Text("Internal forces at B", "Schnittgrößen in B"))
    moment = internal_force(p, line.segments, "M", B)
    normal = internal_force(p, line.segments, "N", B)
    diagrams(p, beam)

    p.prefer(abs(found["A", "y"]) > 0.1 * q * a, found["C"] > 0.1 * F)
    p.ask(
        found["B"], Text("Find the support force at B.", "Bestimmen Sie die Lagerkraft in B."), weight=6, sense="size"
    )
    p.ask(
        found["A", "y"], Text("Find the vertical support force at A.", "Bestimmen Sie die senkrechte Lagerkraft in A.")
    )
    p.ask(found["C"], Text("Find the support force at C.", "Bestimmen Sie die Lagerkraft in C."), sense="size")
    p.ask(moment, Text("Find the bending moment over support B.", "Bestimmen Sie das Stützmoment in B."))
    p.ask(normal, Text("Find the normal force at B.", "Bestimmen Sie die Normalkraft in B."), sense="tension")
