"""A pier whose section grows towards its foot, under a load and its own weight."""

import sympy as sp

from loadcase import Circle, Mistake, Problem, Section, Text, exercise, solve_section, steps, terms
from loadcase.figures import Sketch, drawing
from loadcase.working.mistakes import NO_SELF_WEIGHT

PRISM = Mistake(
    "weight-of-a-prism",
    Text(
        "The weight above a cut is not its own area times the height: the section varies.",
        "Das Gewicht über einem Schnitt ist nicht dessen Fläche mal Höhe, denn der Querschnitt ändert sich.",
    ),
    shortcut=True,
)
NO_TAPER = Mistake(
    "taper-left-out-of-weight",
    Text(
        "The pier widens downwards, so it weighs more than a prism with the section of its top.",
        "Der Pfeiler wird nach unten breiter und wiegt daher mehr als ein Prisma mit dem Querschnitt des Kopfs.",
    ),
    shortcut=True,
)
SHAPES = {
    "slab": Text("a rectangle of constant thickness $t$", "ein Rechteck konstanter Dicke $t$"),
    "square": Text("a square", "ein Quadrat"),
    "round": Text("a circle", "ein Kreis"),
}
DISC = solve_section(Section([Circle((0, 0), 0.5)])).A  # of diameter 1, for the checks


@exercise(
    Text("Tapered pier", "Pfeiler mit veränderlichem Querschnitt"), topic="bars", level=2, minutes=20, symbolic=True
)
def tapered_bar(p: Problem) -> None:
    shape, n = p.choose("section", list(SHAPES), difficulty=True), p.choose("widening", [2, 3])
    F, h, a = (
        p.given("F", "kN", steps(200, 1200, 50)),
        p.given("h", "m", steps(8, 18)),
        p.given("a", "m", steps(0.8, 1.5, 0.1)),
    )
    t = p.given("t", "m", steps(0.6, 1.2, 0.2)) if shape == "slab" else None
    rho, g = p.given("rho", "kg/m^3", [2300, 2400, 2500]), p.given("g", "m/s^2", 9.81)
    x = p.coordinate("x", 0, h)

    @drawing(width=34, height=36, to_scale=False)
    def figure(s: Sketch) -> None:
        s.polygon([(-a / 2, h), (a / 2, h), (n * a / 2, 0), (-n * a / 2, 0)])
        s.wall(s.beside((-n * a / 2, 0), -5, 0), s.beside((n * a / 2, 0), 5, 0))
        s.force((0, h), -90, F, pull=False)
        s.axes(s.beside((a / 2, h), 14, 0), {"x": -90})
        s.dimension((-a / 2, h), (a / 2, h), side="above")
        s.dimension((-n * a / 2, 0), (n * a / 2, 0))
        s.dimension((-n * a / 2, 0), (-a / 2, h), side="left")
        s.gravity()

    p.statement(
        Text(
            f"A concrete pier of density $rho$ carries the force $F$ and its own weight. Its cross-section is "
            f"{SHAPES[shape]('en')}, and its width grows linearly from $a$ at the top to ${n} a$ at the foot.",
            f"Ein Betonpfeiler der Dichte $rho$ trägt die Kraft $F$ und sein Eigengewicht. Sein Querschnitt ist "
            f"{SHAPES[shape]('de')}, und seine Breite wächst linear von $a$ am Kopf auf ${n} a$ am Fuß.",
        )
    )
    p.figure(figure)
    p.convention(
        Text(
            "Tension is positive. The stress is uniform over each section.",
            "Zug zählt positiv. Die Spannung ist über jeden Querschnitt konstant.",
        )
    )

    def area_at(place: sp.Expr) -> sp.Expr:
        """As a check, from the widths at the top and at the foot."""
        width = (a * (h - place) + n * a * place) / h
        return width * t if t else width**2 * (DISC if shape == "round" else 1)

    def force_at(place: sp.Expr) -> sp.Expr:
        """As a check, with the volume from Simpson's rule, which is exact here."""
        return -F - rho * g * place * (area_at(0) + 4 * area_at(place / 2) + area_at(place)) / 6

    p.step(Text("Cross-section", "Querschnitt"))
    head, power = (a * t, 1) if t else (a**2 * (sp.pi / 4 if shape == "round" else 1), 2)
    growth = terms(1, (n - 1) * x / h)
    A = p.let("A(x)", head * growth**power, "m^2", expect=area_at(x))
    p.step(Text("Normal force", "Normalkraft"))
    p.explain(
        Text(
            "A cut at $x$ carries $F$ and the weight $G(x)$ of the part above it.",
            "Ein Schnitt bei $x$ trägt $F$ und das Gewicht $G(x)$ des Teils darüber.",
        )
    )
    depth = p.coordinate("xi", 0, h)
    law = rho * g * sp.Integral(head * growth.subs(x, depth) ** power, (depth, 0, x))
    weight = (
        rho
        * g
        * head
        * terms(*(sp.binomial(power, k) * ((n - 1) / h) ** k * x ** (k + 1) / (k + 1) for k in range(power + 1)))
    )
    wrong = {PRISM: rho * g * A * x, NO_TAPER: rho * g * head * x, NO_SELF_WEIGHT: 0}
    G = p.let("G(x)", weight, "kN", law=law, mistakes=wrong)
    N = p.let("N(x)", terms(-F, -G), "kN", expect=force_at(x))
    p.follows(N, -F / depth - rho * g * A, "integral", x, 0, depth)  # down to the cut; F is spread over that depth
    p.step(Text("Stresses", "Spannungen"))
    p.explain(
        Text(
            "The stress is $N(x)/A(x)$. We put in $x = h/2$ and $x = h$.",
            "Die Spannung ist $N(x)/A(x)$. Wir setzen $x = h/2$ und $x = h$ ein.",
        )
    )
    stresses = []
    for index, place in ((1, h / 2), (2, h)):
        area = p.let(f"A_{index}", p.closed_form(A).subs(x, place), "m^2", positive=True)
        wrong = {PRISM: rho * g * area * place, NO_TAPER: rho * g * head * place, NO_SELF_WEIGHT: 0}
        load = p.let(f"G_{index}", p.closed_form(G).subs(x, place), "kN", mistakes=wrong)
        stress = p.let(f"sigma_{index}", -terms(F, load) / area, "MPa", expect=force_at(place) / area_at(place))
        p.follows(stress, N / A, "value", x, place)
        stresses.append(stress)

    if not p.symbolic:
        p.prefer(abs(stresses[0] / stresses[1] - 1) > 0.03)  # or one stress would do for both
    p.ask(A, Text("Give the area as a function of $x$.", "Geben Sie die Querschnittsfläche als Funktion von $x$ an."))
    p.ask(
        N,
        Text("Give the normal force as a function of $x$.", "Geben Sie die Normalkraft als Funktion von $x$ an."),
        weight=3,
        sense="tension",
    )
    p.ask(
        stresses[0],
        Text("Find the stress at half the height.", "Bestimmen Sie die Spannung in halber Höhe."),
        sense="tension",
    )
    p.ask(stresses[1], Text("Find the stress at the foot.", "Bestimmen Sie die Spannung am Fuß."), sense="tension")
