"""A beam that is clamped at one end and propped at the other: its reactions follow from the elastic line."""

from sympy import Rational

from loadcase import Beam, Clamp, Force, LineLoad, Node, Problem, Roller, Structure, Text, exercise, steps
from loadcase.figures import structure_figure
from loadcase.working.beams import elastic_line, slope
from loadcase.working.statics import diagrams, indeterminacy, internal_force, reactions


@exercise(
    Text("Propped cantilever", "Einseitig eingespannter Träger"), topic="deflection", level=2, minutes=25, symbolic=True
)
def propped_cantilever(p: Problem) -> None:
    shape = p.choose("load", ["uniform", "rising", "falling", "middle", "third"], difficulty=True)
    L = p.given("L", "m", steps(3, 6, 0.25) if shape != "third" else steps(3, 6, 0.3))
    A, B = Node("A", 0), Node("B", L)
    load: Force | LineLoad
    if shape in ("middle", "third"):
        place = Rational(1, 2) if shape == "middle" else Rational(2, 3)
        load = Force(at=Node("C", place * L), y=-p.given("F", "kN", steps(10, 80)))
    else:
        q = p.given("q" if shape == "uniform" else "q_0", "kN/m", steps(4, 36, 0.5))
        load = LineLoad(on="AB", y={"uniform": -q, "rising": (0, -q), "falling": (-q, 0)}[shape])
    metal = p.material("steel")
    E = metal.E
    I = p.given("I", "cm^4", [870, 1320, 1940, 2770, 3890, 5790], link="section")
    W = p.given("W", "cm^3", [109, 146, 194, 252, 324, 429], link="section", shown=False)

    beam = Structure([Beam(A, B, E=E, I=I)], [Clamp(at=A), Roller(at=B)], [load])
    p.statement(
        Text(
            f"A beam of {metal.name} with the bending stiffness $E I$ is clamped at A, rests on a roller at B and is "
            "loaded as shown. Find its reactions by integrating the equation of the elastic line.",
            f"Ein Träger aus {metal.name} mit der Biegesteifigkeit $E I$ ist in A eingespannt, liegt in B auf einem "
            "Loslager und ist wie skizziert belastet. Ermitteln Sie die Lagerreaktionen aus der Biegelinie.",
        )
    )
    p.figure(structure_figure(beam, axes={"x": 0, "w": -90}, member_labels={"AB": "EI"}))
    p.convention(
        Text(
            "Support forces count positive upwards, bending moments with tension at the bottom, and $w$ downwards.",
            "Lagerkräfte zählen nach oben positiv, Biegemomente bei Zug an der Unterseite, $w$ nach unten.",
        )
    )

    indeterminacy(p, beam)
    found = reactions(p, beam)
    line = elastic_line(p, found)
    p.step(Text("Clamping moment and slope", "Einspannmoment und Neigung"))
    moment = internal_force(p, line.segments, "M", A, name="M_b_A")
    angle = slope(p, line, B)
    diagrams(p, beam, "VMw")

    p.prefer(-moment / W < 0.7 * metal.strength, -moment / W > 0.2 * metal.strength)
    p.ask(
        found["B"], Text("Find the support force at B.", "Bestimmen Sie die Lagerkraft in B."), weight=5, sense="size"
    )
    p.ask(
        found["A", "y"],
        Text("Find the vertical support force at A.", "Bestimmen Sie die senkrechte Lagerkraft in A."),
        sense="size",
    )
    p.ask(
        moment,
        Text("Find the bending moment at the clamp.", "Bestimmen Sie das Biegemoment an der Einspannung."),
    )
    p.ask(
        angle, Text("Find the slope $phi_B = w'(L)$ at B.", "Bestimmen Sie die Neigung $phi_B = w'(L)$ in B."), weight=2
    )
