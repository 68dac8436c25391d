"""Euler's four cases for a cross, an angle or a flat bar, against a round bar of the same area."""

import sympy as sp

from loadcase import Circle, Mistake, Problem, Rectangle, Section, Text, exercise, root, solve_section, steps, terms
from loadcase.buckling import Column
from loadcase.figures import section_figure
from loadcase.working.buckling import EULER_CASES, STRONG_AXIS, column_figure, effective_length, euler_load
from loadcase.working.mistakes import POLAR_FOR_AXIAL
from loadcase.working.sections import centroid, second_moments

SAME_LOAD = Mistake(
    "same-area-same-load",
    Text(
        "The same area does not give the same buckling load. The second moment of area decides.",
        "Gleiche Fläche bedeutet nicht gleiche Knicklast. Maßgebend ist das Flächenträgheitsmoment.",
    ),
    shortcut=True,
)
LENGTHS = {
    "clamped-free": steps(0.6, 1.8, 0.1),
    "pinned-pinned": steps(1.2, 3.6, 0.2),
    "clamped-pinned": steps(2, 5, 0.25),
    "clamped-clamped": steps(2.5, 7, 0.25),
}


@exercise(Text("Euler column", "Eulerscher Knickstab"), topic="buckling", level=2, minutes=20, symbolic=True)
def euler_column(p: Problem) -> None:
    shape, ends = p.choose("shape", ["cross", "angle", "flat"], difficulty=True), p.choose("ends", list(LENGTHS))
    L = p.given("L", "m", LENGTHS[ends])
    if p.symbolic:
        t = p.given("a", "mm", steps(8, 16))
        b, h = {"cross": (5 * t, 7 * t), "angle": (6 * t, 6 * t), "flat": (3 * t, 6 * t)}[shape]
    else:
        b = p.given("b", "mm", steps(30, 50, 2) if shape == "flat" else steps(60, 100, 5))
        h = b if shape == "angle" else p.given("h", "mm", steps(70, 130, 10))
        t = 0 if shape == "flat" else p.given("t", "mm", steps(8, 16))
    metal = p.material("steel", "aluminium")

    plates = [Rectangle((0, 0), b, h)]
    if shape == "cross":
        plates = [Rectangle((0, 0), t, h), *(Rectangle((k * (b + t) / 4, 0), (b - t) / 2, t) for k in (1, -1))]
    elif shape == "angle":
        plates = [Rectangle((t / 2, b / 2), t, b), Rectangle(((b + t) / 2, t / 2), b - t, t)]
    S = centroid(p, Section(plates))
    I = second_moments(p, S)
    if shape == "angle":
        p.explain(
            Text(
                "As $I_y = I_z$, the principal axes are at $45°$. The angle buckles about the weaker of them.",
                "Wegen $I_y = I_z$ liegen die Hauptachsen unter $45°$. Der Winkel knickt um die schwächere.",
            )
        )
        least, wrong = terms(I.I_y, -I.I_yz), I.I_y + I.I_yz
    else:
        p.explain(Text("The column buckles about the weaker axis.", "Der Stab knickt um die schwächere Achse."))
        p.require(h > 1.15 * b)
        least, wrong = I.I_z, I.I_y
    I_2 = (I.I_y + I.I_z) / 2 - root((I.I_y - I.I_z) ** 2 / 4 + I.I_yz**2)
    I_min = p.let("I_min", least, "cm^4", expect=I_2, mistakes={STRONG_AXIS: wrong}, positive=True)
    column = Column(L, metal.E, I_min, S.A, ends)

    p.statement(
        Text(
            f"A slender column of {metal.name} with the symmetric section shown carries a central force $F$. Its ends "
            "are held alike in every direction.",
            f"Ein schlanker Stab aus {metal.name} mit dem skizzierten symmetrischen Querschnitt trägt eine mittige "
            "Kraft $F$. Er ist in allen Richtungen gleich gelagert.",
        )
    )
    p.figure(column_figure(column), section_figure(Section(plates), axes=False, height=34))
    p.convention(Text("Consider only elastic flexural buckling.", "Untersuchen Sie nur elastisches Biegeknicken."))
    p.convention(EULER_CASES)

    p.step(Text("Buckling load", "Knicklast"))
    l_k = effective_length(p, column)
    p.sketch(column_figure(column, "F_crit", buckled=True))
    F_crit = euler_load(p, column, l_k)

    p.step(Text("Round bar of the same area", "Flächengleicher Rundstab"))
    p.explain(Text("Its diameter follows from $A = pi d^2/4$.", "Sein Durchmesser folgt aus $A = pi d^2/4$."))
    disc = solve_section(Section([Circle((0, 0), 1)]))  # scaled to the same area, it gives the second route
    radius = root(S.A / disc.A)
    d = p.let("d", root(4 * S.A / sp.pi), "mm", expect=2 * radius, positive=True)
    slips = {POLAR_FOR_AXIAL: sp.pi * d**4 / 32, SAME_LOAD: I_min}
    I_R = p.let("I_R", sp.pi * d**4 / 64, "cm^4", expect=disc.I_y * radius**4, mistakes=slips, positive=True)
    F_R = euler_load(p, Column(L, metal.E, I_R, ends=ends), l_k, "F_R")

    p.require(sp.Max(F_crit, F_R) < 0.7 * metal.strength * S.A)
    p.prefer(column.slenderness < 200)
    p.ask(
        I_min,
        Text(
            "Find the second moment of area that governs buckling.",
            "Bestimmen Sie das für das Knicken maßgebende Flächenträgheitsmoment.",
        ),
        weight={"flat": 1, "cross": 2, "angle": 4}[shape],
    )
    p.ask(l_k, Text("Find the effective length.", "Bestimmen Sie die Knicklänge."))
    p.ask(F_crit, Text("Under what force does the column buckle?", "Bei welcher Kraft knickt der Stab?"), sense="size")
    p.ask(
        F_R,
        Text(
            "Under what force would it buckle with a solid round section of the same area?",
            "Bei welcher Kraft würde er mit einem flächengleichen Vollkreisquerschnitt knicken?",
        ),
        weight=2,
        sense="size",
    )
