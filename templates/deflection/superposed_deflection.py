"""The tip of an overhang or of a stepped cantilever, by adding up standard cases."""

from loadcase import Beam, Clamp, Force, LineLoad, Node, Pin, Problem, Roller, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.beams import superposition


@exercise(
    Text("Deflection by superposition", "Durchbiegung durch Superposition"),
    topic="deflection",
    level=2,
    minutes=20,
    symbolic=True,
)
def superposed_deflection(p: Problem) -> None:
    stepped = p.choose("system", {"overhang": False, "stepped-cantilever": True}, difficulty=True)
    spread = p.choose("outer_load", {"force": False, "line": True})
    inner_load = p.choose("inner_load", {"none": False, "line": True}, difficulty=True)
    F = 0 if spread else p.given("F", "kN", steps(2, 20))
    q = p.given("q", "kN/m", steps(1, 12, 0.5)) if spread or inner_load else 0
    a = p.given("a", "m", steps(1, 2, 0.25) if stepped else steps(2.5, 5, 0.5))
    b = a / p.choose("a/b", [1, 2] if stepped else [2, 3]) if p.symbolic else p.given("b", "m", steps(0.8, 2, 0.2))
    E = p.material("steel").E
    if stepped and not p.symbolic:
        I_1, I_2 = p.given("I_1", "cm^4", [1940, 2770, 3890, 5790]), p.given("I_2", "cm^4", [320, 540, 870, 1320])
    else:
        I_2 = p.given("I", "cm^4", [870, 1320, 1940, 2770])
        I_1 = 2 * I_2 if stepped else I_2

    A, B, C = Node("A", 0), Node("B", a), Node("C", a + b)
    inner, outer = Beam(A, B, E=E, I=I_1), Beam(B, C, E=E, I=I_2)
    supports = [Clamp(at=A)] if stepped else [Pin(at=A), Roller(at=B)]
    on_inner = [LineLoad(on="AB", y=-q)] * inner_load
    on_outer = LineLoad(on="BC", y=-q) if spread else Force(at=C, y=-F)
    beam = Structure([inner, outer], supports, [*on_inner, on_outer])
    p.statement(
        Text(
            "The steel beam is supported and loaded as shown. Find its deformation by superposing standard cases.",
            "Der Stahlträger ist wie skizziert gelagert und belastet. Ermitteln Sie seine Verformung durch "
            "Superposition von Grundfällen aus der Biegetafel.",
        )
    )
    p.figure(structure_figure(beam, member_labels={"AB": E * I_1, "BC": E * I_2}))
    p.convention(
        Text(
            "Deflections count positive downwards, angles clockwise.",
            "Durchbiegungen zählen nach unten positiv, Winkel im Uhrzeigersinn.",
        )
    )

    phi, w_B, w_C = superposition(p, beam)

    # A rolled I-beam has a section modulus of about 0.65 I^0.75.
    P, M = (q * b, q * b**2 / 2) if spread else (F, F * b)
    inner_moment = M + P * a + q * a**2 / 2 if stepped else M + q * a**2 / 8
    p.prefer(M < 165e6 * 0.65 * I_2**0.75, inner_moment < 165e6 * 0.65 * I_1**0.75)
    p.prefer(abs(w_C) > 0.001, abs(w_C) < (a + b) / 200, abs(phi) > 5e-4)
    p.ask(
        phi,
        Text(
            "Through what angle does the cross-section at B turn?", "Um welchen Winkel dreht sich der Querschnitt in B?"
        ),
        weight=3,
    )
    if stepped:
        p.ask(w_B, Text("Find the deflection at B.", "Bestimmen Sie die Durchbiegung in B."), weight=2)
    p.ask(w_C, Text("Find the deflection at C.", "Bestimmen Sie die Durchbiegung in C."), weight=3)
