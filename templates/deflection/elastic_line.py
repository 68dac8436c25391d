"""The elastic line of a determinate beam as a formula, with its slope and its largest deflection."""

from loadcase import Beam, Clamp, LineLoad, Moment, Node, Pin, Problem, Roller, Structure, Text, exercise, solve, steps
from loadcase.figures import structure_figure
from loadcase.working import beams
from loadcase.working.statics import diagrams, reactions


@exercise(Text("Elastic line", "Biegelinie"), topic="deflection", level=2, minutes=20, symbolic=True)
def elastic_line(p: Problem) -> None:
    held = p.choose("supports", ["simple", "clamped-left", "clamped-right"], difficulty=True)
    # A cantilever deflects most at its end. On a simple beam, the load decides how hard that place is to find.
    loads = ["uniform", "rising", "couple" if held == "simple" else "falling"]
    shape = p.choose("load", loads, difficulty=held == "simple")
    L = p.given("L", "m", steps(3, 6, 0.1) if held == "simple" else steps(1.5, 3, 0.1))
    A, B = Node("A", 0), Node("B", L)
    load: Moment | LineLoad
    if shape == "couple":
        load = Moment(at=B, value=p.given("M_0", "kN*m", steps(8, 60)))
    else:
        q = p.given("q" if shape == "uniform" else "q_0", "kN/m", steps(2, 30, 0.5))
        load = LineLoad(on="AB", y={"uniform": -q, "rising": (0, -q), "falling": (-q, 0)}[shape])
    metal = p.material("steel")
    E = metal.E
    I = p.given("I", "cm^4", [870, 1320, 1940, 2770, 3890, 5790], link="section")
    W = p.given("W", "cm^3", [109, 146, 194, 252, 324, 429], link="section", shown=False)

    clamp = Clamp(at=A if held == "clamped-left" else B)
    beam = Structure([Beam(A, B, E=E, I=I)], [Pin(at=A), Roller(at=B)] if held == "simple" else [clamp], [load])
    p.statement(
        Text(
            f"A beam of {metal.name} has the constant bending stiffness $E I$. It is supported and loaded as shown.",
            f"Ein Balken aus {metal.name} hat die konstante Biegesteifigkeit $E I$. Er ist wie skizziert gelagert und "
            "belastet.",
        )
    )
    p.figure(structure_figure(beam, axes={"x": 0, "w": -90}, member_labels={"AB": "EI"}))
    p.convention(
        Text(
            "$x$ counts from A, and $w$ is positive downwards. Shear deformation and self-weight are neglected.",
            "$x$ zählt von A aus, $w$ nach unten positiv. Schubverformung und Eigengewicht werden vernachlässigt.",
        )
    )

    line = beams.elastic_line(p, reactions(p, beam))
    p.step(Text("Deflection and slope", "Durchbiegung und Neigung"))
    curve = beams.deflection_curve(p, line)
    end, place = (B, "L") if held == "clamped-left" else (A, "0")
    angle = beams.slope(p, line, end)
    largest, _ = beams.largest_deflection(p, line)
    p.follows(largest, abs(curve), "peak", line.segments[0].x)  # its size, if the student's line points upwards
    diagrams(p, beam, "Mw")

    stress = abs(solve(beam).member("AB").peak("M").value) / W
    p.prefer(stress < 0.7 * metal.strength, largest < L / 200, largest > L / 1500)
    p.ask(curve, Text("Find the elastic line $w(x)$.", "Bestimmen Sie die Biegelinie $w(x)$."), weight=6)
    p.ask(
        angle,
        Text(
            f"Find the slope ${angle} = w'({place})$ at {end.name}.",
            f"Bestimmen Sie die Neigung ${angle} = w'({place})$ in {end.name}.",
        ),
        weight=2,
    )
    p.ask(largest, Text("Find the largest deflection.", "Bestimmen Sie die größte Durchbiegung."), weight=2)
