"""Two cantilevers share a load through a hinge or a rod. The force between them follows from compatibility."""

from loadcase import Bar, Beam, Clamp, LineLoad, Mistake, Node, Problem, Structure, Text, exercise, solve, steps, terms
from loadcase.figures import free_body, structure_figure
from loadcase.working.beams import RIGID_SPRING

RIGID_PARTNER = Mistake(
    "second-beam-taken-as-rigid",
    Text(
        "The unloaded beam has been taken as a rigid support, but it bends as well.",
        "Der unbelastete Balken wurde als starres Lager behandelt; er biegt sich aber ebenfalls durch.",
    ),
    shortcut=True,
)
NO_RELIEF = Mistake(
    "coupling-force-left-out",
    Text(
        "The force from the other beam is missing here; it relieves the loaded beam.",
        "Hier fehlt die Kraft des anderen Balkens, die den belasteten Balken entlastet.",
    ),
    shortcut=True,
)
EQUAL_STIFFNESS = Mistake(
    "beams-taken-as-equally-stiff",
    Text(
        "The two beams differ in their bending stiffness, and the force between them depends on the ratio.",
        "Die Balken haben verschiedene Biegesteifigkeiten; die Kraft zwischen ihnen hängt von deren Verhältnis ab.",
    ),
    shortcut=True,
)


@exercise(Text("Coupled beams", "Gekoppelte Balken"), topic="deflection", level=3, minutes=25, symbolic=True)
def coupled_beams(p: Problem) -> None:
    rod = p.choose("link", {"hinge": False, "rod": True}, difficulty=True)
    shape = p.choose("load", ["uniform", "falling", "rising"])
    q = p.given("q" if shape == "uniform" else "q_0", "kN/m", steps(4, 30))
    a = p.given("a", "m", steps(2, 4, 0.25))
    b = a / p.choose("a/b", [1, 2]) if p.symbolic else p.given("b", "m", steps(1.5, 3, 0.25))
    h = 0 if not rod else a / 2 if p.symbolic else p.given("h", "m", steps(1, 2, 0.25))
    E = p.material("steel").E
    sections = [1320, 1940, 2770, 3890, 5790]
    I_1 = p.given("I" if p.symbolic else "I_1", "cm^4", sections)
    I_2 = I_1 if p.symbolic else p.given("I_2", "cm^4", sections)
    area = p.given("A", "mm^2", [20, 30, 40, 50, 60, 80]) if rod else None

    A, B, C = Node("A", 0), Node("B", a), Node("C", a + b, h)
    D = Node("D", a, h) if rod else B
    loaded, partner = Beam(A, B, E=E, I=I_1, hinges=[] if rod else [B]), Beam(D, C, E=E, I=I_2, name="partner")
    load = LineLoad(on="AB", y={"uniform": -q, "rising": (0, -q), "falling": (-q, 0)}[shape])
    link = [Bar(B, D, E=E, A=area)] if rod else []
    system = Structure([loaded, partner, *link], [Clamp(at=A), Clamp(at=C)], [load])
    joint = ("a rod of cross-section $A$", "einen Stab mit dem Querschnitt $A$") if rod else ("a hinge", "ein Gelenk")
    p.statement(
        Text(
            f"Two cantilevers are joined by {joint[0]}. All parts are of steel and free of stress without the load.",
            f"Zwei Kragträger sind durch {joint[1]} verbunden. Alle Teile sind aus Stahl und ohne Last spannungsfrei.",
        )
    )
    labels = {"AB": E * I_1, "partner": E * I_2} | ({"BD": E * area} if rod else {})
    p.figure(structure_figure(system, member_labels=labels))
    p.convention(
        Text(
            "The bending moment counts positive with tension at the bottom.",
            "Das Biegemoment zählt bei Zug an der Unterseite positiv.",
        )
    )

    X = p.unknown("X")
    p.step(Text("Separating the beams", "Trennen der Balken"))
    p.explain(
        Text(
            "The unknown force $X$ between the beams holds the left one up and pulls the right one down.",
            "Die unbekannte Kraft $X$ zwischen den Balken stützt den linken und belastet den rechten.",
        )
    )
    p.sketch(
        free_body(system, {}, members=["AB"], forces=[(B, 90, X)], width=45),
        free_body(system, {}, members=["partner"], forces=[(D, -90, X)], width=35),
    )

    p.step(Text("Standard cases", "Grundfälle"))
    p.explain(
        Text(
            "The load alone would lower B by $w_0$. A force of 1 at its end deforms each part by $delta$:",
            "Die Last allein würde B um $w_0$ absenken. Eine Kraft 1 an seinem Ende verformt jedes Teil um $delta$:",
        )
    )
    sag = {"uniform": a**4 / 8, "falling": a**4 / 30, "rising": 11 * a**4 / 120}[shape]
    w_0 = p.let("w_0", q * sag / (E * I_1), "mm")
    left = p.let("delta_1", a**3 / (3 * E * I_1), "mm/kN")
    right = p.let("delta_2", b**3 / (3 * E * I_2), "mm/kN", mistakes={RIGID_PARTNER: 0})
    stretch = p.let("delta_S", h / (E * area), "mm/kN", mistakes={RIGID_SPRING: 0}) if rod else 0

    p.step(Text("Compatibility", "Verträglichkeit"))
    if rod:
        p.explain(
            Text(
                "B sinks as far as D, plus the rod's stretch:",
                "B sinkt so weit wie D, plus die Verlängerung des Stabes:",
            )
        )
    else:
        p.explain(Text("The hinge keeps both ends together:", "Das Gelenk hält beide Enden zusammen:"))
    p.equation(terms(w_0, -X * left), terms(X * right, X * stretch))
    solution = solve(system)
    p.let(X, w_0 / terms(left, right, stretch), "kN", expect=solution.reaction(C).y)
    p.redundant(X)

    p.step(Text("Deflection and clamping moment", "Absenkung und Einspannmoment"))
    w = p.let("w_B", X * terms(right, stretch), "mm", expect=-solution.displacement(B).y)
    own = q * {"uniform": a**2 / 2, "falling": a**2 / 6, "rising": a**2 / 3}[shape]
    M = p.let("M_A", terms(X * a, -own), "kN*m", expect=solution.member("AB").M())
    p.mistake(NO_RELIEF, {w: w_0, M: -own})
    if not p.symbolic:
        p.mistake(EQUAL_STIFFNESS, {right: b**3 / (3 * E * I_1)}, only=[X])
        p.prefer(abs(a - b) > 0)  # or the ratio of the lengths would not matter

    # A rolled I-beam has a section modulus of about 0.65 I^0.75.
    p.prefer(w > 0.001, w < a / 200, own < 200e6 * 0.65 * I_1**0.75, X * b < 165e6 * 0.65 * I_2**0.75)
    p.prefer(165e6 * area > X if area else True)
    p.ask(
        X,
        Text(
            "Find the magnitude of the force between the beams.",
            "Bestimmen Sie den Betrag der Kraft zwischen den Balken.",
        ),
        weight=6,
        sense="size",
    )
    p.ask(w, Text("How far does B move down?", "Wie weit senkt sich B ab?"), weight=2)
    p.ask(M, Text("Find the bending moment at A.", "Bestimmen Sie das Biegemoment in A."), weight=2)
