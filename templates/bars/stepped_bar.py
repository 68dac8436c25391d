"""Round bars of different materials in series."""

from itertools import accumulate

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
from loadcase.working.mistakes import RADIUS_FOR_DIAMETER

END_FORCE_ONLY = Mistake(
    "force-left-out",
    Text(
        "A part carries all forces between its cut and the free end, not just one of them.",
        "Ein Abschnitt trägt alle Kräfte zwischen dem Schnitt und dem freien Ende, nicht nur eine davon.",
    ),
    shortcut=True,
)
ONE_MODULUS = Mistake(
    "one-modulus-throughout",
    Text(
        "Each part stretches with its own modulus, not with that of part 1.",
        "Jeder Abschnitt dehnt sich mit seinem eigenen Elastizitätsmodul, nicht mit dem von Abschnitt 1.",
    ),
    shortcut=True,
)
DISC = solve_section(Section([Circle((0, 0), 0.5)])).A  # of diameter 1, for the checks


@exercise(Text("Stepped bar", "Abgesetzter Stab"), topic="bars", level=1, minutes=12, symbolic=True)
def stepped_bar(p: Problem) -> None:
    parts = range(1, p.choose("parts", [2, 3], difficulty=True) + 1)
    sense = p.choose("step_force", {"none": 0, "right": 1, "left": -1}, difficulty=True)
    F = p.given("F", "kN", steps(10, 60, 2))
    P = p.given("P", "kN", steps(10, 90, 5)) if sense else sp.Integer(0)
    d = [p.given(f"d_{i}", "mm", steps(54 - 12 * i, 60 - 12 * i, 2)) for i in parts]
    l = [p.given(f"l_{i}", "mm", steps(200, 500, 50)) for i in parts]
    kinds = [("aluminium", "brass"), ("copper", "titanium"), ("steel",)][-len(parts) :]
    metals = [p.material(*kind, index=i) for i, kind in zip(parts, kinds, strict=True)]
    x = [0, *accumulate(l)]

    @drawing(width=85, height=16, to_scale=False)
    def figure(s: Sketch) -> None:
        for i, (size, fill) in enumerate(zip(d, ("light", "white", "light"), strict=False)):
            s.rectangle((x[i], -size / 2), (x[i + 1], size / 2), fill=fill)
            s.number((x[i] + l[i] / 5, size / 2), str(i + 1))
        s.support("clamp", (0, 0), 0, size=24)
        s.force((x[-1], 0), 0, F, pull=True)
        if sense:
            s.dot((x[1], 0))
            s.force((x[1], 0), 90 - 90 * sense, P, pull=True, length=9)
        s.dimension(*((place, -size / 2) for place, size in zip(x, [d[0], *d], strict=True)))

    names = ", ".join(f"({i}) {metal.name}" for i, metal in zip(parts, metals, strict=True))
    p.statement(
        Text(
            f"A bar is made of round parts with the diameters $d_i$ and the moduli $E_i$: {names}. "
            "It is held at the left and loaded along its axis as shown.",
            f"Ein Stab besteht aus runden Abschnitten mit den Durchmessern $d_i$ und den Elastizitätsmoduln $E_i$: "
            f"{names}. Er ist links gehalten und wie skizziert in seiner Achse belastet.",
        )
    )
    p.figure(figure)
    p.convention(Text("Tension and elongation are positive.", "Zug und Verlängerung zählen positiv."))

    nodes = [Node(f"K{i}", place, 0) for i, place in enumerate(x)]
    bars = [Bar(nodes[i - 1], nodes[i], E=metals[i - 1].E, A=DISC * d[i - 1] ** 2) for i in parts]
    loads = [Force(at=nodes[-1], x=F), Force(at=nodes[1], x=sense * P)]
    model = Structure(bars, [Pin(at=nodes[0]), *(Roller(at=node) for node in nodes[1:])], loads)
    solution = solve(model)
    stresses = [solution.member(bar).N() / bar.A for bar in bars]
    moved = [solution.displacement(node).x for node in nodes]

    p.step(Text("Normal forces", "Normalkräfte"))
    p.explain(
        Text(
            "Cut each part and balance what lies to its right.",
            "Wir schneiden jeden Abschnitt und bilden das Gleichgewicht am rechten Teil.",
        )
    )
    N = [p.let(f"N_{i}", F + sense * P if i == 1 else F, "kN") for i in parts]
    p.mistake(END_FORCE_ONLY, {N[0]: F})
    p.step(Text("Areas and stresses", "Flächen und Spannungen"))
    A = [p.let(f"A_{i}", sp.pi * d[i - 1] ** 2 / 4, "mm^2", positive=True) for i in parts]
    p.mistake(RADIUS_FOR_DIAMETER, {area: sp.pi * size**2 for area, size in zip(A, d, strict=True)})
    sigma = [p.let(f"sigma_{i}", N[i - 1] / A[i - 1], "MPa", expect=stresses[i - 1]) for i in parts]
    p.step(Text("Changes in length", "Längenänderungen"))
    p.explain(
        Text("In series, the changes in length add up.", "Bei Reihenschaltung addieren sich die Längenänderungen.")
    )
    changes = [
        p.let(f"Deltal_{i}", sigma[i - 1] * l[i - 1] / metals[i - 1].E, "mm", expect=moved[i] - moved[i - 1])
        for i in parts
    ]
    total = p.let("Deltal", terms(*changes), "mm", expect=moved[-1])
    p.mistake(ONE_MODULUS, {metal.E: metals[0].E for metal in metals[1:]})

    p.prefer(*(abs(stress) < 0.6 * metal.strength for stress, metal in zip(sigma, metals, strict=True)))
    p.ask(sigma[0], Text("Find the stress in part 1.", "Bestimmen Sie die Spannung im Abschnitt 1."), sense="tension")
    p.ask(sigma[1], Text("Find the stress in part 2.", "Bestimmen Sie die Spannung im Abschnitt 2."), sense="tension")
    p.ask(changes[0], Text("Find the change in length of part 1.", "Bestimmen Sie die Längenänderung von Abschnitt 1."))
    p.ask(
        total,
        Text("Find the change in length of the whole bar.", "Bestimmen Sie die gesamte Längenänderung."),
        weight=2,
    )
