"""A stepped shaft under its own weight. The largest stress is not where the largest moment is."""

from itertools import pairwise

from sympy import Max, Rational, pi, sqrt

from loadcase import (
    Beam,
    Circle,
    LineLoad,
    Mistake,
    Node,
    Option,
    Pin,
    Problem,
    Roller,
    Section,
    Structure,
    Text,
    exercise,
    factors,
    solve,
    solve_section,
    steps,
    terms,
)
from loadcase.figures import Sketch, diagram, drawing, structure_figure
from loadcase.working.mistakes import POLAR_FOR_AXIAL

SAME_WEIGHT = Mistake(
    "same-weight-throughout",
    Text(
        "The thick part weighs more per length than the thin parts.",
        "Der dicke Teil wiegt je Länge mehr als die dünnen.",
    ),
    shortcut=True,
)
AT_LARGEST_MOMENT = Mistake(
    "sized-at-the-largest-moment",
    Text(
        "The shaft has been sized where the moment is largest. But it is thicker there; $|M|/W$ decides.",
        "Die Welle wurde an der Stelle des größten Moments bemessen. Dort ist sie aber dicker; maßgebend ist $|M|/W$.",
    ),
    shortcut=True,
)
PLACES = {
    "I": Text("at the supports", "an den Lagern"),
    "II": Text("at the steps, on the thin side", "an den Absätzen, auf der dünnen Seite"),
    "III": Text("in the middle", "in der Mitte"),
}


@exercise(
    Text("Stepped shaft under its own weight", "Abgesetzte Welle unter Eigengewicht"),
    topic="bending",
    level=3,
    minutes=25,
    symbolic=True,
)
def stepped_shaft_self_weight(p: Problem) -> None:
    L = p.given("L", "m", steps(0.6, 1.6, 0.1))
    a = L * p.choose("overhang", {"L/2": Rational(1, 2), "L": 1, "3L/2": Rational(3, 2), "2L": 2})
    n = p.choose("middle", {"sqrt(2)": sqrt(2), "3/2": Rational(3, 2), "2": Rational(2)})
    gamma = p.given("gamma", "kN/m^3", [77, 78.5, 80])
    sigma = p.given("sigma_allow", "MPa", steps(8, 24))
    R = p.unknown("R", positive=True)
    q = p.name("q", gamma * pi * R**2, "N/m")

    x = [0, a, a + L, a + 2 * L, a + 3 * L, 2 * a + 3 * L]
    nodes = [Node(name, place) for name, place in zip(["_1", "A", "C", "_2", "B", "_3"], x, strict=True)]
    parts = [Beam(*ends, E=1, I=1) for ends in pairwise(nodes[i] for i in (0, 2, 3, 5))]
    loads = [LineLoad(on=part.name, y=-k * q) for part, k in zip(parts, (1, n**2, 1), strict=True)]
    shaft = Structure(parts, [Pin(at=nodes[1]), Roller(at=nodes[4])], loads)
    solution = solve(shaft)

    @drawing(width=120, height=15, to_scale=False)
    def figure(s: Sketch) -> None:
        for start, end, r in ((x[0], x[2], R), (x[2], x[3], n * R), (x[3], x[5], R)):
            s.rectangle((start, -r), (end, r))
        s.centre_line((0, 0), (x[5], 0))
        s.support("pin", (x[1], -R))
        s.support("roller", (x[4], -R))
        for name, place, r in (("I", a, R), ("II", x[2], n * R), ("III", a + 3 * L / 2, n * R)):
            s.label((place, r), f'"{name}"', "above")
        s.dimension((x[5], -R), (x[5], R), side="right")
        s.dimension((x[2] + L / 5, -n * R), (x[2] + L / 5, n * R), side="right", offset=0)
        s.dimension(*((place, -R) for place in x))

    p.statement(
        Text(
            "A horizontal, solid steel shaft (radius $R$, weight per volume $gamma$) is thicker in the middle. "
            "Its own weight may cause a bending stress of at most $sigma_allow$. Let $q$ be the weight per length "
            "of the thin parts, and write bending moments as $M = k q L^2$.",
            "Eine waagerechte Vollwelle aus Stahl (Radius $R$, Wichte $gamma$) ist in der Mitte verdickt. Ihr "
            "Eigengewicht darf höchstens die Biegespannung $sigma_allow$ hervorrufen. Mit dem Gewicht $q$ je "
            "Länge der dünnen Teile werden die Biegemomente als $M = k q L^2$ geschrieben.",
        )
    )
    p.figure(figure)
    p.convention(
        Text(
            "A positive moment pulls on the bottom. Neglect notch effects. The diameters are not drawn to scale.",
            "Ein positives Moment erzeugt unten Zug. Kerbwirkung ist zu vernachlässigen. Die Durchmesser sind "
            "nicht maßstäblich gezeichnet.",
        )
    )

    p.step(Text("Loads and support forces", "Lasten und Lagerkräfte"))
    p.explain(
        Text(
            "The weight per length grows with the square of the radius. By symmetry, each support carries half of "
            "the shaft.",
            "Das Gewicht je Länge wächst mit dem Quadrat des Radius. Wegen der Symmetrie trägt jedes Lager die "
            "halbe Welle.",
        )
    )
    p.sketch(structure_figure(shaft, names=False, width=100))
    p.equation(q, gamma * pi * R**2)
    A, half = p.name("A", solution.reaction("A").y), q * (a + L + n**2 * L / 2)
    p.equation(A, terms(factors(q, a + L), factors(n**2 * q, L / 2)), half)

    p.step(Text("Bending moments", "Biegemomente"))
    p.explain(
        Text(
            "Cut at I, II and III, and take moments on the left part.",
            "Wir schneiden in I, II und III und bilden das Momentengleichgewicht am linken Teil.",
        )
    )
    sums = {
        "I": terms(-factors(q * a, a / 2)),
        "II": terms(A * L, -factors(q * (a + L), (a + L) / 2)),
        "III": terms(factors(A, 3 * L / 2), -factors(q * (a + L), a / 2 + L), -factors(n**2 * q * L / 2, L / 4)),
    }
    solved = [solution.member(parts[i]).M(place) for i, place in ((0, a), (1, 0), (1, L / 2))]
    k, M = {}, {}
    for (name, total), moment in zip(sums.items(), solved, strict=True):
        M[name] = p.name(f"M_{name}", moment)
        p.equation(M[name], total, moment)
        k[name] = p.let(f"k_{name}", p.closed_form(total.subs(A, half) / (q * L**2)), "", expect=moment / (q * L**2))
    p.mistake(SAME_WEIGHT, {k["II"]: 1 - (a / L) ** 2 / 2, k["III"]: Rational(9, 8) - (a / L) ** 2 / 2})
    p.sketch(diagram(solution, "M", units={"M": None}))

    p.step(Text("Critical section", "Maßgebender Querschnitt"))
    p.explain(
        Text(
            "With $W = pi r^3/4$ for the radius $r$ at the cut, the edge stresses $|M|/W$ are:",
            "Mit $W = pi r^3/4$ für den Radius $r$ an der Schnittstelle sind die Randspannungen $|M|/W$:",
        )
    )
    radii = {"I": R, "II": R, "III": n * R}
    stresses = {name: 4 * abs(p.closed_form(k[name])) * gamma * L**2 * R**2 / r**3 for name, r in radii.items()}
    for name, r in radii.items():
        stress = 4 * abs(M[name]) / (pi * r**3)
        p.equation(p.name(f"sigma_{name}", stress), stress, stresses[name])
    worst = max(stresses, key=lambda name: stresses[name] * R / (gamma * L**2))
    p.explain(
        Text(
            f"The stress is largest in {worst}. Setting it equal to $sigma_allow$ gives the radius:",
            f"Die Spannung ist in {worst} am größten. Gleichsetzen mit $sigma_allow$ liefert den Radius:",
        )
    )
    size = abs(k[worst]) * gamma * L**2 / sigma
    disc = solve_section(Section([Circle((0, 0), 1)]))
    needed = {
        name: abs(k[name]) * gamma * disc.A * L**2 / (sigma * disc.I_y * (r / R) ** 3) for name, r in radii.items()
    }
    largest, enough = max(k, key=lambda name: abs(p.closed_form(k[name]))), Max(*needed.values(), evaluate=False)
    slips = {POLAR_FOR_AXIAL: 2 * size, SAME_WEIGHT: enough, AT_LARGEST_MOMENT: needed[largest]}
    p.let(R, 4 * size, "mm", expect=enough, mistakes=slips)
    p.in_general(R, enough)

    p.prefer(R > 0.012, R < L / 15)
    p.ask(k["I"], Text("Find $k$ at the support (I).", "Bestimmen Sie $k$ am Lager (I)."))
    p.ask(k["II"], Text("Find $k$ at the step (II).", "Bestimmen Sie $k$ am Absatz (II)."), weight=2)
    p.ask(k["III"], Text("Find $k$ in the middle (III).", "Bestimmen Sie $k$ in der Mitte (III)."), weight=2)
    why = Text("There, $|M|/W$ is smaller.", "Dort ist $|M|/W$ kleiner.")
    wrong = [Option(place, why) for name, place in PLACES.items() if name != worst]
    p.ask_choice(
        "critical",
        Text("Where is the stress largest?", "Wo ist die Spannung am größten?"),
        Option(PLACES[worst]),
        wrong,
    )
    p.ask(
        R,
        Text("Find the smallest allowable radius $R$.", "Bestimmen Sie den kleinsten zulässigen Radius $R$."),
        weight=3,
    )
