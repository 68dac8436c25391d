"""A steel column whose slenderness decides between Euler, Tetmajer and yielding."""

import sympy as sp

from loadcase import Circle, Problem, Rectangle, Section, Text, exercise, solve_section, steps
from loadcase.buckling import Column, Tetmajer, buckling_stress
from loadcase.figures import section_figure
from loadcase.working.buckling import (
    EULER_CASES,
    STRONG_AXIS,
    column_figure,
    critical_stress,
    effective_length,
    euler_limit,
    slenderness,
)
from loadcase.working.mistakes import POLAR_FOR_AXIAL

SUPPORTS = {
    "round, pinned": ("round", "pinned-pinned"),
    "round, free": ("round", "clamped-free"),
    "flat, propped": ("flat", "clamped-pinned"),
    "flat, clamped": ("flat", "clamped-clamped"),
}


@exercise(Text("Euler or Tetmajer?", "Euler oder Tetmajer?"), topic="buckling", level=2, minutes=20)
def tetmajer_column(p: Problem) -> None:
    shape, ends = p.choose("column", SUPPORTS)
    F = p.given("F", "kN", steps(40, 300, 10))
    L = p.given("L", "m", steps(0.4, 1.1, 0.05) if ends == "clamped-free" else steps(0.8, 2.4, 0.1))
    if shape == "round":
        d = p.given("d", "mm", steps(40, 80, 2))
        section, area, least = Section([Circle((0, 0), d / 2)]), sp.pi * d**2 / 4, sp.pi * d**4 / 64
        slips = {POLAR_FOR_AXIAL: 2 * least}
    else:
        b, h = p.given("b", "mm", steps(30, 45, 5)), p.given("h", "mm", steps(55, 90, 5))
        section, area, least = Section([Rectangle((0, 0), b, h)]), b * h, h * b**3 / 12
        slips = {STRONG_AXIS: b * h**3 / 12}
    steel = p.wording("steel", ["S235", "S355"])  # the constants are those of docs/theory/buckling.md
    E = p.given("E", "GPa", 210)
    rows: dict[str, list[float]] = {"sigma_P": [190, 280], "R_e": [235, 355], "a_T": [310, 335], "b_T": [1.14, 0.62]}
    sigma_P, R_e, a_T, b_T = (p.given(name, "MPa", row, link="steel") for name, row in rows.items())

    p.step(Text("Cross-section", "Querschnitt"))
    p.explain(Text("The least second moment of area governs.", "Maßgebend ist das kleinste Flächenträgheitsmoment."))
    solved = solve_section(section, lambda size: float(size.subs(dict.fromkeys(size.free_symbols, 1))))
    A = p.let("A", area, "cm^2", expect=solved.A, positive=True)
    I = p.let("I_min", least, "cm^4", expect=solved.I_z, mistakes=slips, positive=True)
    column = Column(L, E, I, A, ends)

    p.statement(
        Text(
            f"A column of steel {steel} carries the central force $F$. Its ends are held alike in every direction. The "
            "steel has the limit of proportionality $sigma_P$ and the yield stress $R_e$. In the inelastic range, "
            "Tetmajer's line $sigma_crit = a_T - b_T lambda$ holds, up to the yield stress at most.",
            f"Ein Druckstab aus Stahl {steel} trägt die mittige Kraft $F$. Er ist in allen Richtungen gleich gelagert. "
            "Der Stahl hat die Proportionalitätsgrenze $sigma_P$ und die Streckgrenze $R_e$. Im unelastischen Bereich "
            "gilt die Tetmajer-Gerade $sigma_crit = a_T - b_T lambda$, höchstens aber die Streckgrenze.",
        )
    )
    p.figure(column_figure(column, F), section_figure(section, axes=False, height=24))
    p.convention(EULER_CASES)

    p.step(Text("Slenderness", "Schlankheitsgrad"))
    own = slenderness(p, column, effective_length(p, column))
    limit = euler_limit(p, E, sigma_P)

    p.step(Text("Critical stress", "Kritische Spannung"))
    material = Tetmajer(a_T, b_T, sigma_P, R_e)
    stress = critical_stress(p, column, material, own, limit)

    p.step(Text("Safety", "Sicherheit"))
    p.explain(
        Text(
            "It is the critical load over the load carried.",
            "Sie ist das Verhältnis von kritischer zu vorhandener Last.",
        )
    )
    expected = buckling_stress(Column(L, E, solved.I_z, solved.A, ends), material) / (F / solved.A)
    safety = p.let("nu", p.let("F_crit", stress * A, "kN") / F, "", expect=expected)

    p.require(own > 45, abs(own - limit) > 3)
    p.prefer(own < 150, safety > 1.8, safety < 6)
    p.ask(own, Text("Find the slenderness.", "Bestimmen Sie den Schlankheitsgrad."), weight=3)
    p.ask(
        limit,
        Text(
            "Above what limiting slenderness does Euler's formula hold?",
            "Bestimmen Sie den Grenzschlankheitsgrad, ab dem Euler gilt.",
        ),
    )
    p.ask(stress, Text("Find the critical stress.", "Bestimmen Sie die kritische Spannung."), weight=2, sense="size")
    p.ask(safety, Text("Find the factor of safety against failure.", "Wie groß ist die Sicherheit gegen Versagen?"))
