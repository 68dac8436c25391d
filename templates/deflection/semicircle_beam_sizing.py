"""The radius of a half-round beam for a limit on its deflection. Its own weight makes the equation a quintic."""

from itertools import pairwise

from sympy import Rational, SingularityFunction, pi

from loadcase import (
    Beam,
    LineLoad,
    Mistake,
    Node,
    Pin,
    Problem,
    Roller,
    Section,
    Sector,
    Structure,
    Text,
    exercise,
    factors,
    root,
    solve,
    solve_section,
    steps,
    terms,
)
from loadcase.figures import section_figure, structure_figure
from loadcase.working.bending import iterate
from loadcase.working.mistakes import NO_PARALLEL_AXIS_TERM, NO_SELF_WEIGHT

AS_ONE_FORCE = Mistake(
    "spread-load-as-one-force",
    Text(
        "This is the value for a single force at midspan. A load that is spread out bends the beam less.",
        "Das ist der Wert für eine Einzelkraft in Feldmitte. Eine verteilte Last biegt den Träger weniger durch.",
    ),
    shortcut=True,
)


@exercise(Text("Sizing a half-round beam", "Bemessung eines Halbrundträgers"), topic="deflection", level=3, minutes=35)
def semicircle_beam_sizing(p: Problem) -> None:
    width = p.choose("loaded", {"2a": 2, "a": 1, "3a": 3})
    start = p.choose("flat_side", {"top": 0, "bottom": 180})
    P, a = p.given("P", "kN", steps(0.5, 8, 0.25)), p.given("a", "m", steps(0.5, 1.2, 0.05))
    metal = p.material("steel", "aluminium")
    E, rho, g = metal.E, metal.rho, p.given("g", "m/s^2", 9.81)
    R, edge = p.unknown("R", positive=True), (2 - Rational(width, 2)) * a

    nodes = [Node("A", 0), Node("_1", edge), Node("_2", 4 * a - edge), Node("B", 4 * a)]
    parts, supports = [Beam(*ends, E=1, I=1) for ends in pairwise(nodes)], [Pin(at=nodes[0]), Roller(at=nodes[3])]
    beam = Structure(parts, supports, [LineLoad(on=parts[1].name, y=-P / (width * a))])
    section = Section([Sector((0, 0), R, start=start, end=start + 180)])
    solved = solve_section(section, lambda size: float(size.subs(R, 1)))
    p.statement(
        Text(
            f"A half-round beam of {metal.name} carries its own weight and the load $P$, which is spread evenly "
            "over its middle part. Its radius $R$ is to be chosen so that it deflects by $R/10$ at midspan.",
            f"Ein Halbrundträger aus {metal.name} trägt sein Eigengewicht und die Last $P$, die gleichmäßig über "
            "den mittleren Teil verteilt ist. Der Radius $R$ ist so zu wählen, dass die Durchbiegung in Feldmitte "
            "$R/10$ beträgt.",
        )
    )
    p.figure(structure_figure(beam, width=75, axes={"x": 0, "w": -90}), section_figure(section, axes=False, width=28))
    p.convention(
        Text(
            "The centroid of a half disc lies $4 R/(3 pi)$ from its flat side. Neglect shear deformation.",
            "Der Schwerpunkt des Halbkreises liegt $4 R/(3 pi)$ von der geraden Seite entfernt. Die "
            "Schubverformung ist zu vernachlässigen.",
        )
    )

    p.step(Text("Second moment of area", "Flächenträgheitsmoment"))
    p.explain(
        Text(
            "About its flat side, a half disc has half the second moment of a circle. The parallel-axis term is "
            "subtracted to reach the centroid.",
            "Um die gerade Seite hat der Halbkreis das halbe Flächenträgheitsmoment des Kreises. Für die "
            "Schwerachse wird der Steiner-Anteil abgezogen.",
        )
    )
    k_I = p.unknown("k_I", positive=True)
    p.equation(
        p.name("I", solved.I_y), terms(pi * R**4 / 8, -factors(pi * R**2 / 2, terms(4 * R / (3 * pi)) ** 2)), k_I * R**4
    )
    p.let(k_I, terms(pi / 8, -8 / (9 * pi)), "", expect=solved.I_y / R**4, mistakes={NO_PARALLEL_AXIS_TERM: pi / 8})

    p.step(Text("Deflection under $P$", "Durchbiegung infolge $P$"))
    p.explain(
        Text(
            "Each support carries $P/2$. Integrate $E I w'' = -M$ over the left half, with $w(0) = 0$ and a level "
            "tangent at midspan. An angle bracket is zero while its content is negative.",
            "Jedes Lager trägt $P/2$. Wir integrieren $E I w'' = -M$ über die linke Hälfte, mit $w(0) = 0$ und "
            "waagerechter Tangente in Feldmitte. Eine Föppl-Klammer ist null, solange ihr Inhalt negativ ist.",
        )
    )
    x, C, q = p.coordinate("x", 0, 2 * a), p.unknown("C"), P / (width * a)
    lines = {
        "E I w''(x)": terms(-P * x / 2, q * SingularityFunction(x, edge, 2) / 2),
        "E I w'(x)": terms(-P * x**2 / 4, q * SingularityFunction(x, edge, 3) / 6, C),
        "E I w(x)": terms(-P * x**3 / 12, q * SingularityFunction(x, edge, 4) / 24, C * x),
    }
    for name, line in lines.items():
        p.equation(p.name(name, line), line)
    reach, middle = 2 * a - edge, solve(beam).member(parts[1]).w(2 * a - edge)
    constant = P * a**2 - q * reach**3 / 6
    p.equation(terms(-P * a**2, q * reach**3 / 6, C), 0, label="w'(2 a) = 0")
    p.equation(p.name(C, constant), constant)
    parts_of_w = (-2 * P * a**3 / 3, q * reach**4 / 24, 2 * a * constant)
    p.equation(p.name("E I w(2 a)", middle), terms(*parts_of_w), sum(parts_of_w))
    k_P = p.let("k_P", sum(parts_of_w) / (P * a**3), "", expect=middle / (P * a**3))
    p.mistake(AS_ONE_FORCE, {k_P: Rational(4**3, 48)}, only=[k_P])  # the radii go with its fifth root

    p.step(Text("Radius without self-weight", "Radius ohne Eigengewicht"))
    p.explain(Text("From $k_P P a^3/(E k_I R^4) = R/10$:", "Aus $k_P P a^3/(E k_I R^4) = R/10$ folgt:"))
    R_0 = p.unknown("R_0", positive=True)
    sag = middle / (E * solved.I_y.subs(R, R_0))
    p.let(R_0, root(10 * k_P * P * a**3 / (E * k_I), 5), "mm", expect=10 * sag)

    p.step(Text("Radius with self-weight", "Radius mit Eigengewicht"))
    p.explain(
        Text(
            "The weight $q = rho g pi R^2/2$ adds $5 q (4 a)^4/384 = 10 q a^4/3$ to $E I w$. The condition "
            "becomes $R^5 = R_0^5 + c R^2$, with",
            "Das Gewicht $q = rho g pi R^2/2$ vergrößert $E I w$ um $5 q (4 a)^4/384 = 10 q a^4/3$. Die Bedingung "
            "lautet nun $R^5 = R_0^5 + c R^2$ mit",
        )
    )
    c = p.let("c", 50 * pi * rho * g * a**4 / (3 * E * k_I), "mm^3", mistakes={NO_SELF_WEIGHT: 0}, positive=True)
    p.explain(
        Text(
            "This is solved by iteration: start from $R_0$, and put each result into the right-hand side until it "
            "no longer changes.",
            "Wir lösen sie durch Iteration: Ausgehend von $R_0$ wird jedes Ergebnis wieder rechts eingesetzt, bis "
            "es sich nicht mehr ändert.",
        )
    )
    weighed = Structure(
        parts, supports, [*beam.loads, *(LineLoad(on=part.name, y=-rho * g * solved.A) for part in parts)]
    )
    w = solve(weighed).member(parts[1]).w(reach) / (E * solved.I_y)
    iterate(p, R, R_0, lambda guess: root(terms(R_0**5, c * guess**2), 5), "mm", expect=10 * w)

    stress = (P * a + 2 * rho * g * solved.A * a**2) * 0.58 * R / solved.I_y
    p.prefer(R > 1.035 * R_0)
    p.require(R > 1.03 * R_0, R < 1.12 * R_0)
    p.prefer(stress < 0.7 * metal.strength)
    p.ask(
        k_I,
        Text(
            "Find $k_I$ in $I = k_I R^4$, about the horizontal axis through the centroid.",
            "Bestimmen Sie $k_I$ in $I = k_I R^4$ für die waagerechte Schwerachse.",
        ),
        weight=2,
    )
    p.ask(
        k_P,
        Text(
            "Under $P$ alone, $E I w = k_P P a^3$ at midspan. Find $k_P$.",
            "Unter $P$ allein gilt in Feldmitte $E I w = k_P P a^3$. Bestimmen Sie $k_P$.",
        ),
        weight=4,
    )
    p.ask(
        R_0, Text("Which radius would do without self-weight?", "Welcher Radius wäre ohne Eigengewicht erforderlich?")
    )
    p.ask(
        R,
        Text("Find the radius with self-weight, numerically.", "Bestimmen Sie numerisch den Radius mit Eigengewicht."),
        weight=3,
    )
