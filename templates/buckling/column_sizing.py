"""A tube or an ellipse is sized against buckling; then the slenderness shows that Euler's formula held."""

import sympy as sp

from loadcase import Circle, Problem, Section, Text, exercise, root, solve_section, steps, terms
from loadcase.buckling import Column
from loadcase.figures import Sketch, drawing
from loadcase.working import buckling
from loadcase.working.mistakes import NO_BORE, POLAR_FOR_AXIAL

ENDS = ["clamped-free", "pinned-pinned", "clamped-pinned", "clamped-clamped"]


@exercise(Text("Sizing a column", "Bemessung eines Druckstabs"), topic="buckling", level=2, minutes=15, symbolic=True)
def column_sizing(p: Problem) -> None:
    is_tube, ends = p.choose("shape", ["tube", "ellipse"], difficulty=True) == "tube", p.choose("ends", ENDS)
    F, nu = p.given("F", "kN", steps(10, 120, 5)), p.given("nu", "", steps(2.5, 5, 0.5))
    L = p.given("L", "m", steps(1, 2.5, 0.1) if ends == "clamped-free" else steps(2, 6, 0.25))
    k = p.given("k", "", steps(0.6, 0.9, 0.05) if is_tube else [1.25, 1.5, 1.75, 2])
    steel = p.wording("steel", ["S235", "S355"])
    E, sigma_P = p.given("E", "GPa", 210), p.given("sigma_P", "MPa", [190, 280], link="steel")
    size, turn = p.unknown("D" if is_tube else "b", positive=True), sp.Symbol("turn")

    @drawing(width=36, height=24)
    def section(s: Sketch) -> None:
        if is_tube:
            s.circle((0, 0), 1, inner=k, hatch=45)
            s.dimension((-1, 0), (1, 0), labels=[size])
            s.dimension((-k, 0), (k, 0), labels=f"k {size}", side="above")
        else:
            s.polygon(s.trace((k * sp.cos(turn), sp.sin(turn)), turn, -3, 2 * sp.pi - 3))
            s.centre_line((-k, 0), (k, 0))
            s.centre_line((0, -1), (0, 1))
            s.dimension((0, -1), (k, 0), labels=f"k {size}")
            s.dimension((k, 0), (0, 1), labels=[size], side="right")

    kind = Text("a tube", "ein Rohr") if is_tube else Text("a solid ellipse", "eine volle Ellipse")
    p.statement(
        Text(
            f"A column of steel {steel} (limit of proportionality $sigma_P$) is to carry the force $F$ with the factor "
            f"of safety $nu$ against buckling. Its section is {kind('en')}, and its ends are held alike in every "
            "direction. Size it by Euler's formula.",
            f"Ein Druckstab aus Stahl {steel} (Proportionalitätsgrenze $sigma_P$) soll die Kraft $F$ mit der "
            f"Knicksicherheit $nu$ tragen. Sein Querschnitt ist {kind('de')}; er ist in allen Richtungen gleich "
            "gelagert. Bemessen Sie ihn nach Euler.",
        )
    )
    unsized = Column(L, E, 1, ends=ends)
    p.figure(buckling.column_figure(unsized, F), section)
    p.convention(buckling.EULER_CASES)

    p.step(Text("Required second moment of area", "Erforderliches Flächenträgheitsmoment"))
    l_k = buckling.effective_length(p, unsized)
    I = buckling.required_second_moment(p, F, nu, E, l_k)

    p.step(Text("Size of the section", "Abmessung des Querschnitts"))
    disc = solve_section(Section([Circle((0, 0), 1)]))  # scaled, it gives the second route
    if is_tube:
        p.explain(Text("For the tube,", "Für das Rohr gilt"))
        shape, divisor, area = terms(1, -(k**4)), 64, sp.pi * size**2 * terms(1, -(k**2)) / 4
        solved_A = disc.A * ((size / 2) ** 2 - (k * size / 2) ** 2)
        solved_I = disc.I_y * ((size / 2) ** 4 - (k * size / 2) ** 4)
        slips = {NO_BORE: root(64 * I / sp.pi, 4), POLAR_FOR_AXIAL: root(32 * I / (sp.pi * shape), 4)}
    else:
        p.convention(
            Text(
                "An ellipse with the semi-axes $u$ and $v$ has the area $pi u v$, and $I = pi u v^3/4$ about the axis "
                "along $u$.",
                "Eine Ellipse mit den Halbachsen $u$ und $v$ hat die Fläche $pi u v$ und $I = pi u v^3/4$ um die "
                "Achse längs $u$.",
            )
        )
        p.explain(Text("The ellipse buckles about its long axis:", "Die Ellipse knickt um ihre lange Achse:"))
        shape, divisor, area = k, 4, sp.pi * k * size**2
        solved_A, solved_I = k * disc.A * size**2, k * disc.I_y * size**4
        slips = {buckling.STRONG_AXIS: root(4 * I / (sp.pi * k**3), 4)}
    p.equation(I, sp.pi * size**4 * shape / divisor)
    p.let(size, root(divisor * I / (sp.pi * shape), 4), "mm", expect=size * root(I / solved_I, 4), mistakes=slips)
    A = p.let("A", area, "cm^2", expect=solved_A, positive=True)
    p.mistake(NO_BORE, {A: sp.pi * size**2 / 4} if is_tube else {})
    column = Column(L, E, I, A, ends)
    p.ask(
        I,
        Text("What second moment of area does it need?", "Welches Flächenträgheitsmoment ist erforderlich?"),
        weight=2,
    )
    p.ask(size, Text(f"How large must ${size}$ be at least?", f"Wie groß muss ${size}$ mindestens sein?"), weight=2)

    p.step(Text("Range of Euler's formula", "Gültigkeit der Euler-Formel"))
    limit = buckling.euler_limit(p, E, sigma_P)
    p.require(column.slenderness > limit)
    p.prefer(column.slenderness > 1.05 * limit, column.slenderness < 220)
    if p.symbolic:  # the slenderness would be a nest of roots
        p.ask(A, Text("Find the area of the section at this size.", "Wie groß ist dann die Querschnittsfläche?"))
    else:
        own = buckling.slenderness(p, column, l_k)
        p.compare(own > limit)
        p.explain(Text("The column buckles elastically, as assumed.", "Der Stab knickt elastisch, wie angenommen."))
        p.ask(own, Text("Find the slenderness at this size.", "Wie groß ist dann der Schlankheitsgrad?"), weight=2)
    p.ask(
        limit,
        Text(
            "What slenderness must it exceed for Euler's formula to hold?",
            "Welchen Schlankheitsgrad muss der Stab überschreiten, damit die Euler-Formel gilt?",
        ),
    )
