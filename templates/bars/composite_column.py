"""A tube and its core share a compressive load."""

import sympy as sp

from loadcase import (
    Bar,
    Circle,
    Force,
    Mistake,
    Node,
    Pin,
    Problem,
    Roller,
    Section,
    Structure,
    Text,
    exercise,
    solve,
    solve_section,
    steps,
    terms,
)
from loadcase.figures import Sketch, drawing

BY_AREA = Mistake(
    "shared-by-area",
    Text(
        "The load is shared in proportion to EA, not to the areas.",
        "Die Last verteilt sich im Verhältnis der Dehnsteifigkeiten EA, nicht der Flächen.",
    ),
    shortcut=True,
)
ONE_WALL = Mistake(
    "wall-taken-once", Text("The core is smaller by two wall thicknesses.", "Der Kern ist um zwei Wanddicken kleiner.")
)
NO_CORE = Mistake(
    "core-left-out",
    Text(
        "The concrete is shortened too, so it carries part of the load.",
        "Auch der Beton wird gestaucht und trägt daher einen Teil der Last.",
    ),
    shortcut=True,
)
DISC = solve_section(Section([Circle((0, 0), 0.5)])).A  # of diameter 1, for the checks


@exercise(Text("Composite column", "Verbundstütze"), topic="bars", level=1, minutes=15, symbolic=True)
def composite_column(p: Problem) -> None:
    is_round = p.choose("tube", ["round", "square"]) == "round"
    F, h = p.given("F", "kN", steps(400, 2500, 50)), p.given("h", "m", steps(0.8, 1.6, 0.1))
    a, t = p.given("D" if is_round else "a", "mm", steps(200, 400, 20)), p.given("t", "mm", [6, 8, 10, 12, 16])
    steel, core = p.material("steel", index=1), a / 2 - t
    E_1, E_2 = steel.E, p.given("E_2", "GPa", [30, 33, 35])

    @drawing(width=30, height=36)
    def elevation(s: Sketch) -> None:
        s.rectangle((-a / 2, 0), (a / 2, h), fill="grey")
        s.rectangle((-0.4 * a, 0), (0.4 * a, h))
        s.rectangle((-0.7 * a, h), (0.7 * a, 1.05 * h), fill="white")
        s.wall((-a, 0), (a, 0))
        s.force((0, 1.05 * h), -90, F, pull=False)
        s.dimension((-a / 2, 0), (-a / 2, h), side="left")

    @drawing(width=32, height=32)
    def section(s: Sketch) -> None:
        for half, fill in ((a / 2, "grey"), (core, "light")):
            if is_round:
                s.circle((0, 0), half, fill=fill)
            else:
                s.rectangle((-half, -half), (half, half), fill=fill)
        s.number((0, 0), "2")
        s.leader((-a / 2 + t / 2, 0), "1", angle=150)
        s.dimension((-a / 2, 0), (a / 2, 0))
        s.dimension((core, 0), (a / 2, 0), side="above")

    shape = Text("round", "runden") if is_round else Text("square", "quadratischen")
    p.statement(
        Text(
            f"A short column consists of a {shape('en')} tube of {steel.name} (1), filled with concrete (2). "
            "A rigid plate presses on both with the central force $F$.",
            f"Eine kurze Stütze besteht aus einem {shape('de')} Rohr aus {steel.name} (1), das mit Beton (2) gefüllt "
            "ist. Eine starre Platte drückt mit der mittigen Kraft $F$ auf beide.",
        )
    )
    p.figure(elevation, section)
    p.convention(
        Text(
            "Tension and elongation are positive. Neglect weight and lateral strain.",
            "Zug und Verlängerung zählen positiv. Eigengewicht und Querdehnung sind zu vernachlässigen.",
        )
    )

    whole, inside = ((DISC if is_round else 1) * width**2 for width in (a, 2 * core))
    foot, head = Node("A", 0), Node("B", h)
    bars = [Bar(foot, head, E=E_1, A=whole - inside, name="1"), Bar(foot, head, E=E_2, A=inside, name="2")]
    solution = solve(Structure(bars, [Pin(at=foot), Roller(at=head)], [Force(at=head, x=-F)]))
    in_tube, in_core = (solution.member(bar).N() for bar in bars)

    p.step(Text("Areas", "Querschnittsflächen"))
    fill = sp.pi / 4 if is_round else 1
    A_2 = p.let("A_2", fill * terms(a, -2 * t) ** 2, "mm^2", positive=True, mistakes={ONE_WALL: fill * (a - t) ** 2})
    A_1 = p.let("A_1", terms(fill * a**2, -A_2), "mm^2", positive=True, expect=4 * fill * t * (a - t))
    N_1, N_2 = p.unknown("N_1"), p.unknown("N_2")
    p.step(Text("Equilibrium and compatibility", "Gleichgewicht und Verträglichkeit"))
    p.explain(
        Text(
            "Tube and core carry $F$ together, and the plate shortens both alike.",
            "Rohr und Kern tragen $F$ gemeinsam, und die Platte verkürzt beide gleich stark.",
        )
    )
    p.equation(N_1 + N_2, -F)
    p.equation(N_1 * h / (E_1 * A_1), N_2 * h / (E_2 * A_2))
    wrong = {BY_AREA: -F * A_1 / (A_1 + A_2), NO_CORE: -F}
    p.let(N_1, -F * E_1 * A_1 / terms(E_1 * A_1, E_2 * A_2), "kN", expect=in_tube, mistakes=wrong)
    p.redundant(N_1)
    p.let(N_2, terms(-F, -N_1), "kN")
    p.step(Text("Stresses and change in length", "Spannungen und Längenänderung"))
    sigma_1 = p.let("sigma_1", N_1 / A_1, "MPa", expect=in_tube / bars[0].A)
    sigma_2 = p.let("sigma_2", N_2 / A_2, "MPa", expect=in_core / bars[1].A)
    change = p.let("Deltah", sigma_1 * h / E_1, "mm", expect=solution.displacement(head).x)

    p.prefer(-sigma_2 < 16e6, -sigma_2 > 5e6, h > 3 * a)
    p.ask(
        N_1,
        Text("Find the normal force in the tube.", "Bestimmen Sie die Normalkraft im Rohr."),
        weight=3,
        sense="tension",
    )
    p.ask(sigma_1, Text("Find the stress in the tube.", "Bestimmen Sie die Spannung im Rohr."), sense="tension")
    p.ask(sigma_2, Text("Find the stress in the concrete.", "Bestimmen Sie die Spannung im Beton."), sense="tension")
    p.ask(change, Text("Find the change in height.", "Bestimmen Sie die Höhenänderung der Stütze."))
