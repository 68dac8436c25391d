"""Working for columns: effective length, slenderness, and the buckling load. The caller starts the steps."""

import math
from collections.abc import Callable
from functools import cache
from itertools import count

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.columns import buckling_curve
from generator.maths.grouping import root, terms, whole
from generator.mechanics.buckling import LENGTH_FACTORS, Column, Tetmajer, buckling_stress, limiting_slenderness
from grader.base.text import Text

EULER_CASES = Text(
    "In Euler's four cases, take $2$, $1$, $0.7$ and $0.5$ times the length as the effective length.",
    "In den vier Euler-Fällen gelten die Knicklängenbeiwerte $2$; $1$; $0.7$ und $0.5$.",
)
STRONG_AXIS = Mistake(
    "buckling-about-the-wrong-axis",
    Text(
        "A column buckles about the axis with the least second moment of area.",
        "Ein Stab knickt um die Achse mit dem kleinsten Flächenträgheitsmoment.",
    ),
    shortcut=True,
)
PLAIN_LENGTH = Mistake(
    "length-for-effective-length",
    Text(
        "The effective length depends on the supports. It is the column's length only between two pins.",
        "Die Knicklänge hängt von der Lagerung ab. Nur zwischen zwei Gelenken ist sie gleich der Stablänge.",
    ),
    shortcut=True,
)
NO_SAFETY = Mistake(
    "safety-factor-left-out",
    Text("The factor of safety is missing.", "Die geforderte Sicherheit fehlt."),
    shortcut=True,
)
WRONG_RANGE = Mistake(
    "wrong-range-of-slenderness",
    Text(
        "This formula does not hold at this slenderness: Euler's holds only above the limiting slenderness, "
        "Tetmajer's only below it.",
        "Diese Formel gilt bei diesem Schlankheitsgrad nicht: Euler gilt nur oberhalb des Grenzschlankheitsgrads, "
        "Tetmajer nur unterhalb.",
    ),
    shortcut=True,
)
ABOVE_YIELD = Mistake(
    "yield-plateau-left-out",
    Text(
        "The critical stress cannot exceed the yield stress.",
        "Die kritische Spannung kann die Streckgrenze nicht überschreiten.",
    ),
    shortcut=True,
)
NO_BUCKLING = Mistake(
    "yield-stress-for-buckling-stress",
    Text(
        "This column buckles before its stress reaches the yield stress.",
        "Dieser Stab knickt, bevor die Spannung die Streckgrenze erreicht.",
    ),
    shortcut=True,
)
YIELD_FOR_PROPORTIONAL = Mistake(
    "yield-stress-for-proportional-limit",
    Text(
        "Euler's range ends at the limit of proportionality, not at the yield stress.",
        "Der Euler-Bereich endet an der Proportionalitätsgrenze, nicht an der Streckgrenze.",
    ),
)
_CASES = {
    "clamped-free": Text(
        "One end is clamped and the other free: Euler's case I, with the effective length factor $2$.",
        "Ein Ende ist eingespannt, das andere frei: Euler-Fall I mit dem Knicklängenbeiwert $2$.",
    ),
    "pinned-pinned": Text(
        "Both ends are pinned: Euler's case II, in which the effective length is the length itself.",
        "Beide Enden sind gelenkig gelagert: Euler-Fall II, die Knicklänge ist gleich der Stablänge.",
    ),
    "clamped-pinned": Text(
        "One end is clamped and the other pinned: Euler's case III, with the effective length factor $0.7$.",
        "Ein Ende ist eingespannt, das andere gelenkig gelagert: Euler-Fall III mit dem Beiwert $0.7$.",
    ),
    "clamped-clamped": Text(
        "Neither end can turn: Euler's case IV, with the effective length factor $0.5$.",
        "Beide Enden sind gegen Drehung eingespannt: Euler-Fall IV mit dem Knicklängenbeiwert $0.5$.",
    ),
}
_DETERMINANTS: dict[str, Callable[[float], float]] = {
    "clamped-free": math.cos,
    "pinned-pinned": math.sin,
    "clamped-pinned": lambda x: math.sin(x) - x * math.cos(x),
    "clamped-clamped": lambda x: 2 - 2 * math.cos(x) - x * math.sin(x),
}
"""Of the boundary conditions of EIw⁗ + Fw″ = 0, in x = L·√(F/EI). The column buckles at the first root."""


@cache
def _solved_factor(ends: str) -> sp.Rational:
    """The effective length over the length, to the two decimals that a table gives."""
    first = next(x for x in count(1, 0.001) if _DETERMINANTS[ends](x) <= 0)
    return sp.Rational(round(100 * math.pi / first), 100)


def effective_length(p: Problem, column: Column, name: str = "l_k") -> sp.Symbol:
    """Names Euler's case. The sheet says which factor holds for a clamp and a pin, as books differ."""
    p.explain(_CASES[column.ends])
    if column.ends == "clamped-pinned":
        p.convention(EULER_CASES)
    formula = LENGTH_FACTORS[column.ends] * column.length
    expected = _solved_factor(column.ends) * column.length
    return p.let(name, formula, "m", expect=expected, mistakes={PLAIN_LENGTH: column.length}, positive=True)


def euler_load(p: Problem, column: Column, l_k: sp.Expr | None = None, name: str = "F_crit") -> sp.Symbol:
    """In kN. Without ``l_k``, the effective length is put in directly: for a strut between pins."""
    if l_k is None and column.ends == "clamped-pinned":
        p.convention(EULER_CASES)
    length = column.effective_length if l_k is None else l_k
    formula = sp.pi**2 * column.E * column.I / whole(length) ** 2
    return p.let(name, formula, "kN", expect=column.euler_load, positive=True)


def required_second_moment(p: Problem, load: sp.Expr, safety: sp.Expr, E: sp.Expr, l_k: sp.Expr) -> sp.Symbol:
    """I_req in cm⁴, at which Euler's load is ``safety`` times the load."""
    p.explain(
        Text(
            "Euler's load $pi^2 E I/l_k^2$ must reach the load times the factor of safety.",
            "Die Eulersche Knicklast $pi^2 E I/l_k^2$ muss das Produkt aus Last und Sicherheit erreichen.",
        )
    )
    formula, bare = safety * load * l_k**2 / (sp.pi**2 * E), load / Column(l_k, E, 1).euler_load
    return p.let("I_req", formula, "cm^4", expect=safety * bare, mistakes={NO_SAFETY: bare}, positive=True)


def slenderness(p: Problem, column: Column, l_k: sp.Expr, name: str = "lambda") -> sp.Symbol:
    """The radius of gyration i, then λ. An index in ``name`` is also that of i."""
    p.explain(
        Text(
            "The slenderness is the effective length over the radius of gyration.",
            "Der Schlankheitsgrad ist das Verhältnis von Knicklänge zu Trägheitsradius.",
        )
    )
    expected = column.slenderness
    i = p.let("i" + "".join(name.partition("_")[1:]), root(column.I / column.A), "mm", positive=True)
    return p.let(name, l_k / i, "", expect=expected, positive=True)


def euler_limit(p: Problem, E: sp.Expr, proportional_limit: sp.Expr) -> sp.Symbol:
    """The limiting slenderness, lambda_lim."""
    p.explain(
        Text(
            "At the limiting slenderness, Euler's stress $pi^2 E/lambda^2$ reaches the limit of proportionality.",
            "Beim Grenzschlankheitsgrad erreicht die Euler-Spannung $pi^2 E/lambda^2$ die Proportionalitätsgrenze.",
        )
    )
    expected = limiting_slenderness(E, proportional_limit)
    return p.let("lambda_lim", sp.pi * root(E / proportional_limit), "", expect=expected, positive=True)


def critical_stress(p: Problem, column: Column, material: Tetmajer, own: sp.Symbol, limit: sp.Symbol) -> sp.Symbol:
    """sigma_crit by the formula that the slenderness ``own`` calls for, with the curve."""
    euler, line = sp.pi**2 * column.E / own**2, terms(material.a, -material.b * own)
    p.mistake(YIELD_FOR_PROPORTIONAL, {limit: limiting_slenderness(column.E, material.yield_stress)}, only=[limit])
    if p.decide(own >= limit):
        p.compare(own >= limit)
        p.explain(Text("The column buckles elastically (Euler).", "Der Stab knickt elastisch, nach Euler."))
        formula, mistakes = euler, {WRONG_RANGE: line, NO_BUCKLING: material.yield_stress}
    else:
        p.compare(own < limit)
        p.explain(Text("So Euler's formula does not hold.", "Die Euler-Formel gilt also nicht."))
        if _yields(p, material, own):
            formula, mistakes = material.yield_stress, {WRONG_RANGE: euler, ABOVE_YIELD: line}
        else:
            formula, mistakes = line, {WRONG_RANGE: euler, NO_BUCKLING: material.yield_stress}
    expected = buckling_stress(column, material)
    stress = p.let("sigma_crit", formula, "MPa", expect=expected, mistakes=mistakes, positive=True)
    inelastic = sp.Min(material.a - material.b * own, material.yield_stress, evaluate=False)
    p.in_general(stress, sp.Piecewise((euler, own >= limit), (inelastic, True)))
    p.sketch(buckling_curve(column, material))
    return stress


def _yields(p: Problem, material: Tetmajer, own: sp.Symbol) -> bool:
    if not p.decide(material.a > material.yield_stress):
        p.explain(
            Text(
                "Tetmajer's line holds; it stays below the yield stress throughout.",
                "Es gilt die Tetmajer-Gerade; sie bleibt überall unter der Streckgrenze.",
            )
        )
        return False
    p.explain(Text("Tetmajer's line reaches the yield stress at", "Die Tetmajer-Gerade erreicht die Streckgrenze bei"))
    formula = terms(material.a, -material.yield_stress) / material.b
    corner = p.let("lambda_yield", formula, "", expect=material.yield_slenderness, positive=True)
    yields = p.decide(own < corner)
    p.compare(own < corner if yields else own >= corner)
    p.explain(
        Text("The column is so stocky that it yields first.", "Der Stab ist so gedrungen, dass er zuerst fließt.")
        if yields
        else Text("The column buckles inelastically (Tetmajer).", "Der Stab knickt unelastisch, nach Tetmajer.")
    )
    return yields
