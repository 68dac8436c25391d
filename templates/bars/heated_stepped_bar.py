"""Thermal stress in a stepped bar between two walls, with or without a gap to close first."""

import sympy as sp

from loadcase import (
    Bar,
    Mistake,
    Node,
    Pin,
    Problem,
    Roller,
    Structure,
    Temperature,
    Text,
    exercise,
    solve,
    steps,
    terms,
)
from loadcase.figures import Sketch, drawing
from loadcase.working.mistakes import NO_THERMAL_STRAIN

NO_ELASTIC_STRAIN = Mistake(
    "elastic-strain-left-out",
    Text("The shortening by the normal force is missing.", "Die Stauchung durch die Normalkraft fehlt."),
    shortcut=True,
)
NO_GAP = Mistake(
    "gap-left-out", Text("The gap has been left out.", "Der Spalt wurde nicht berücksichtigt."), shortcut=True
)
RIGID_STEEL = Mistake(
    "part-2-taken-as-rigid",
    Text("The normal force shortens part 2 as well.", "Die Normalkraft staucht auch den Abschnitt 2."),
    shortcut=True,
)
HEATED = {
    "both": Text("Both parts are", "Beide Abschnitte werden"),
    "1": Text("Only part 1 is", "Nur der Abschnitt 1 wird"),
}


@exercise(Text("Heated stepped bar", "Erwärmter abgesetzter Stab"), topic="bars", level=2, minutes=15, symbolic=True)
def heated_stepped_bar(p: Problem) -> None:
    heated = p.choose("heated", list(HEATED))
    l1 = p.given("l_1", "mm", steps(200, 500, 50))
    l2 = l1 if p.symbolic else p.given("l_2", "mm", steps(200, 500, 50))
    A1 = p.given("A_1", "mm^2", steps(900, 1600, 100))
    A2 = A1 / 2 if p.symbolic else p.given("A_2", "mm^2", steps(400, 700, 50))
    one, two = p.material("aluminium", "brass", "copper", index=1), p.material("steel", index=2)
    rise = p.given("DeltaT", "K", steps(30, 100, 5))
    has_gap = p.choose("gap", ["no", "yes"], difficulty=True) == "yes"
    gap = p.given("delta", "mm", steps(0.1, 0.3, 0.05)) if has_gap else sp.Integer(0)
    free = [one.alpha * rise * l1, two.alpha * rise * l2 if heated == "both" else 0]

    @drawing(width=80, height=13, to_scale=False)
    def figure(s: Sketch) -> None:
        for i, (start, end, area) in enumerate(((0, l1, A1), (l1, l1 + l2, A2))):
            half = s.view(area) ** 0.5 / 2
            s.rectangle((start, -half), (end, half), fill="pink" if free[i] else "light")
            s.label(((start + end) / 2, 0), f"E_{i + 1}, {area}", side="centre")
        wall = s.beside((l1 + l2, 0), 2.5 if gap else 0, 0)
        s.support("clamp", (0, 0), 0, size=20)
        s.support("clamp", wall, 180, size=20)
        s.dot((l1, 0))
        s.label((l1, s.view(A1) ** 0.5 / 2), '"B"', side="above")
        s.dimension((0, 0), (l1, 0), (l1 + l2, 0))
        if gap:
            s.dimension((l1 + l2, 0), wall, labels=[gap], side="above")

    fit = (
        Text("with the small gap $delta$ at its right end", "mit dem kleinen Spalt $delta$ am rechten Ende")
        if gap
        else Text("without play or stress", "spiel- und spannungsfrei")
    )
    p.statement(
        Text(
            f"A stepped bar of {one.name} (1) and {two.name} (2) sits between two rigid walls, {fit('en')}. "
            f"{HEATED[heated]('en')} heated by $DeltaT${', which closes the gap' if gap else ''}.",
            f"Ein abgesetzter Stab aus {one.name} (1) und {two.name} (2) sitzt {fit('de')} zwischen zwei starren "
            f"Wänden. {HEATED[heated]('de')} um $DeltaT$ erwärmt{'; der Spalt schließt sich dabei' if gap else ''}.",
        )
    )
    p.figure(figure)
    p.convention(Text("Tension is positive. Buckling is prevented.", "Zug zählt positiv. Knicken ist verhindert."))

    A, B, C = Node("A", 0, 0), Node("B", l1, 0), Node("C", l1 + l2, 0)
    bars = [Bar(A, B, E=one.E, A=A1, alpha=one.alpha), Bar(B, C, E=two.E, A=A2, alpha=two.alpha if free[1] else None)]
    loads = [Temperature(on=bar, change=rise) for bar, growth in zip(bars, free, strict=True) if growth]
    solution = solve(Structure(bars, [Pin(at=A), Roller(at=B), Pin(at=C, settlement=(gap, 0))], loads))

    N = p.unknown("N")
    p.step(Text("Equilibrium and material law", "Gleichgewicht und Stoffgesetz"))
    p.explain(
        Text(
            "Both parts carry the same normal force $N$, which equilibrium alone does not give.",
            "Beide Abschnitte tragen dieselbe Normalkraft $N$; aus dem Gleichgewicht allein folgt sie nicht.",
        )
    )
    elastic = [N * l1 / (one.E * A1), N * l2 / (two.E * A2)]
    laws = [terms(*pair) for pair in zip(elastic, free, strict=True)]
    changes = [p.name(f"Deltal_{i}", law) for i, law in enumerate(laws, 1)]
    for change, law in zip(changes, laws, strict=True):
        p.equation(change, law)
    p.step(Text("Compatibility", "Verträglichkeit"))
    p.explain(Text("The walls fix the total change in length.", "Die Wände legen die gesamte Längenänderung fest."))
    p.equation(terms(*changes), gap)
    give = terms(l1 / (one.E * A1), l2 / (two.E * A2))
    wrong = {NO_GAP: -sum(free) / give, RIGID_STEEL: (gap - sum(free)) * one.E * A1 / l1}
    p.let(N, -terms(*free, -gap) / give, "kN", expect=-solution.reaction(A).x, mistakes=wrong)
    p.redundant(N)
    p.step(Text("Stress and displacement", "Spannung und Verschiebung"))
    sigma = p.let("sigma_2", N / A2, "MPa", expect=solution.member(bars[1]).N() / A2)
    p.explain(
        Text("B moves by the change in length of part 1.", "B verschiebt sich um die Längenänderung von Abschnitt 1.")
    )
    wrong = {NO_THERMAL_STRAIN: elastic[0], NO_ELASTIC_STRAIN: free[0]}
    u = p.let("u_B", laws[0], "mm", expect=solution.displacement(B).x, mistakes=wrong)

    if not p.symbolic:
        p.prefer(abs(l1 - l2) > 0)  # or the lengths would cancel
    p.require(sigma < 0)
    p.prefer(sigma < -25e6, -sigma < 0.8 * two.strength, 0.8 * one.strength > -N / A1)
    p.ask(
        N,
        Text("Find the normal force in the bar.", "Bestimmen Sie die Normalkraft im Stab."),
        weight=3,
        sense="tension",
    )
    p.ask(sigma, Text("Find the stress in part 2.", "Bestimmen Sie die Spannung im Abschnitt 2."), sense="tension")
    p.ask(
        u,
        Text(
            "Find the displacement of the step B, positive to the right.",
            "Bestimmen Sie die Verschiebung des Absatzes B, positiv nach rechts.",
        ),
        weight=2,
    )
