"""A clamped beam whose other end rests on an inclined roller, so that bending and stretching are coupled."""

from sympy import cos, pi, sin, sqrt, tan

from loadcase import Beam, Clamp, LineLoad, Mistake, Node, Problem, Roller, Structure, Text, exercise, solve, steps
from loadcase.figures import structure_figure
from loadcase.working.beams import elastic_line
from loadcase.working.mistakes import SINE_FOR_COSINE
from loadcase.working.statics import diagrams, indeterminacy, reactions, simplified

ONE_COMPONENT = Mistake(
    "one-component-only",
    Text(
        "This is the horizontal part alone. B slides along the incline, so it also moves vertically.",
        "Das ist nur der waagerechte Anteil. B gleitet entlang der schiefen Ebene und verschiebt sich auch senkrecht.",
    ),
)


@exercise(
    Text("Cantilever on an inclined support", "Eingespannter Balken auf schrägem Lager"),
    topic="deflection",
    level=3,
    minutes=30,
    symbolic=True,
)
def inclined_support_cantilever(p: Problem) -> None:
    shape = p.choose("load", ["uniform", "rising", "falling"])
    lean = p.choose("beam", {"compressed": 1, "stretched": -1})
    q = p.given("q" if shape == "uniform" else "q_0", "kN/m", steps(20, 80, 2))
    # The change in length lowers B by the share 3 I tan²α / (A L²), so the track is steep and the beam is short.
    L = p.given("L", "m", steps(1.8, 3, 0.1))
    alpha = p.given("alpha", "deg", [65, 70, 72, 75])
    metal = p.material("steel")
    E = metal.E
    area = p.given("A", "cm^2", [20, 24, 28, 33, 39, 46, 54], link="section")
    I = p.given("I", "cm^4", [870, 1320, 1940, 2770, 3890, 5790, 8360], link="section")
    W = p.given("W", "cm^3", [109, 146, 194, 252, 324, 429, 557], link="section", shown=False)

    A, B = Node("A", 0, 0), Node("B", L, 0)
    load = LineLoad(on="AB", y={"uniform": -q, "rising": (0, -q), "falling": (-q, 0)}[shape])
    roller = Roller(at=B, angle=90 + lean * alpha * 180 / pi)
    beam = Structure([Beam(A, B, E=E, A=area, I=I)], [Clamp(at=A), roller], [load])
    p.statement(
        Text(
            f"A beam of {metal.name} (axial stiffness $E A$, bending stiffness $E I$) is clamped at A and carries the "
            "line load shown. At B it rests on a frictionless roller whose track is inclined at $alpha$ to the "
            "horizontal. Take the beam's change in length into account.",
            f"Ein Balken aus {metal.name} (Dehnsteifigkeit $E A$, Biegesteifigkeit $E I$) ist in A eingespannt und "
            "trägt die skizzierte Streckenlast. In B liegt er auf einem reibungsfreien Loslager, dessen Bahn um "
            "$alpha$ gegen die Waagerechte geneigt ist. Berücksichtigen Sie die Längenänderung des Balkens.",
        )
    )
    p.figure(structure_figure(beam, axes={"x": 0, "w": -90}, member_labels={"AB": "EA, EI"}, angles={"B": alpha}))
    p.convention(
        Text(
            "The roller cannot lift off. Deformations are small; shear deformation and self-weight are neglected.",
            "Das Loslager kann nicht abheben. Die Verformungen sind klein; Schubverformung und Eigengewicht werden "
            "vernachlässigt.",
        )
    )

    n = indeterminacy(p, beam)
    found = reactions(p, beam)
    elastic_line(p, found)
    force, moment = found["B"], found["A", "moment"]
    p.mistake(SINE_FOR_COSINE, {alpha: pi / 2 - alpha}, only=[force])

    p.step(Text("Displacement of B", "Verschiebung von B"))
    p.explain(
        Text(
            "The change in length moves B horizontally. As B stays on its track, the vertical part follows from that.",
            "Die Längenänderung verschiebt B waagerecht. Da B auf der Bahn bleibt, folgt der senkrechte Anteil.",
        )
    )
    moved = solve(beam).displacement(B)
    u = p.let("u_B", -lean * force * sin(alpha) * L / (E * area), "mm", expect=moved.x)
    w = p.let("w_B", -lean * u * tan(alpha), "mm", expect=-moved.y)
    size = -lean * u / cos(alpha)
    f = p.let("f_B", size, "mm", law=sqrt(u**2 + w**2), expect=sqrt(moved.x**2 + moved.y**2))
    p.mistake(ONE_COMPONENT, {f: -lean * u})
    for shortcut, other in simplified(found).items():
        end = solve(other).displacement(B)
        p.mistake(shortcut, {f: sqrt(end.x**2 + end.y**2)})
    diagrams(p, beam)

    stress = moment / W + force * sin(alpha) / area
    p.prefer(stress < 0.7 * metal.strength, stress > 0.2 * metal.strength)
    p.ask(
        n,
        Text("Find the degree of static indeterminacy.", "Bestimmen Sie den Grad der statischen Unbestimmtheit."),
        kind="integer",
    )
    p.ask(
        force,
        Text(
            "Find the magnitude of the support force at B.",
            "Bestimmen Sie den Betrag der Lagerkraft in B.",
        ),
        weight=5,
        sense="size",
    )
    p.ask(
        moment,
        Text(
            "Find the moment that the clamp exerts on the beam (counter-clockwise positive).",
            "Bestimmen Sie das Einspannmoment, das in A auf den Balken wirkt (gegen den Uhrzeigersinn positiv).",
        ),
        weight=2,
    )
    p.ask(
        f,
        Text("Find the magnitude of the displacement of B.", "Bestimmen Sie den Betrag der Verschiebung von B."),
        weight=2,
    )
