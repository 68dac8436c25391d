"""A beam with a spring as its redundant support: the spring's force depends on the ratio of the stiffnesses."""

from loadcase import (
    Beam,
    Clamp,
    Force,
    LineLoad,
    Node,
    Pin,
    Problem,
    Roller,
    Spring,
    Structure,
    Text,
    exercise,
    solve,
    steps,
)
from loadcase.figures import structure_figure
from loadcase.working.beams import elastic_line
from loadcase.working.statics import diagrams, indeterminacy, internal_force, reactions, simplified


@exercise(Text("Beam on a spring", "Federnd gestützter Balken"), topic="deflection", level=3, minutes=30, symbolic=True)
def spring_supported_beam(p: Problem) -> None:
    system = p.choose("system", ["cantilever", "overhang", "simple"], difficulty=True)
    shape = p.choose("load", ["uniform", "force"], difficulty=True)
    loads = steps(3, 16, 0.5) if system == "overhang" else steps(4, 30) if shape == "uniform" else steps(10, 60, 2)
    size = p.given("q", "kN/m", loads) if shape == "uniform" else p.given("F", "kN", loads)
    L = p.given("L", "m", steps(1.5, 4, 0.25))
    c = p.given("c", "kN/m", [400, 500, 600, 800, 1000, 1200, 1500, 2000, 2500, 3000, 4000, 5000])
    metal = p.material("steel")
    E = metal.E
    I = p.given("I", "cm^4", [870, 1320, 1940, 2770, 3890, 5790], link="section")
    W = p.given("W", "cm^3", [109, 146, 194, 252, 324, 429], link="section", shown=False)

    A, B = Node("A", 0), Node("B", L)
    C = Node("C", {"cantilever": L / 2, "overhang": 3 * L / 2, "simple": 2 * L}[system])
    end = B if system == "cantilever" else C
    held = [Pin(at=A), Roller(at=C)] if system == "simple" else [Clamp(at=A)]
    point = Node("D", L / 2) if system == "simple" else C
    load = LineLoad(on="beam", y=-size) if shape == "uniform" else Force(at=point, y=-size)
    beam = Structure([Beam(A, end, E=E, I=I, name="beam")], [*held, Spring(at=B, stiffness=c)], [load])
    p.statement(
        Text(
            f"A beam of {metal.name} with the bending stiffness $E I$ rests at B on a spring of stiffness $c$. "
            "The spring is free of force before the load is applied.",
            f"Ein Balken aus {metal.name} mit der Biegesteifigkeit $E I$ stützt sich in B auf eine Feder der "
            "Steifigkeit $c$. Ohne die Last ist die Feder entspannt.",
        )
    )
    p.figure(structure_figure(beam, axes={"x": 0, "w": -90}, member_labels={"beam": "EI"}))
    p.convention(
        Text(
            "Support forces count positive upwards, bending moments with tension at the bottom, and $w$ downwards.",
            "Lagerkräfte zählen nach oben positiv, Biegemomente bei Zug an der Unterseite, $w$ nach unten.",
        )
    )

    indeterminacy(p, beam)
    found = reactions(p, beam)
    line = elastic_line(p, found)
    p.step(Text("Deflection and bending moment", "Absenkung und Biegemoment"))
    p.explain(Text("B moves down as far as the spring is compressed.", "B senkt sich um den Federweg ab."))
    wrong = {shortcut: -solve(other).displacement(B).y for shortcut, other in simplified(found).items()}
    w = p.let("w_B", found["B"] / c, "mm", expect=-solve(beam).displacement(B).y, mistakes=wrong)
    where = B if system == "simple" else A
    moment = internal_force(p, line.segments, "M", where, name=f"M_b_{where.name}")
    diagrams(p, beam, "VMw")

    # The spring must take a real share of the load, and yet give way.
    unpropped = abs(solve(beam.replace(supports=held)).member("beam").peak("M").value)
    ratio = c * L**3 / (E * I)
    p.prefer(unpropped / W < 0.9 * metal.strength, ratio > 1, ratio < 20, w > 0.001, w < L / 150)
    if shape == "force":
        p.prefer(abs(found["B"] - size) > 0.05 * size)  # or B = F would be a good guess
    p.ask(
        found["B"],
        Text(
            "Find the force with which the spring supports the beam.", "Mit welcher Kraft stützt die Feder den Balken?"
        ),
        weight=6,
        sense="size",
    )
    p.ask(w, Text("How far does B move down?", "Wie weit senkt sich B ab?"))
    p.ask(
        moment,
        Text(f"Find the bending moment at {where.name}.", f"Bestimmen Sie das Biegemoment in {where.name}."),
        weight=2,
    )
