"""Working for round bars under bending and torsion. The caller starts the steps."""

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.maths.grouping import factors, root, terms, whole
from generator.mechanics.stress import Stress
from generator.mechanics.torsion import Round
from generator.working.mistakes import NO_BORE, POLAR_FOR_AXIAL, RADIUS_FOR_DIAMETER
from generator.working.stress import OTHER_HYPOTHESIS, STRESSES_ADDED
from grader.base.errors import InputError
from grader.base.text import Text

NO_TORSION = Mistake(
    "torsion-left-out",
    Text(
        "The bar is twisted as well as bent; the torque is missing.",
        "Der Stab wird auch tordiert, nicht nur gebogen; das Torsionsmoment fehlt.",
    ),
    shortcut=True,
)
NO_BENDING = Mistake(
    "bending-left-out",
    Text(
        "The bar is bent as well as twisted; the bending moment is missing.",
        "Der Stab wird auch gebogen, nicht nur tordiert; das Biegemoment fehlt.",
    ),
    shortcut=True,
)
HYPOTHESES = {
    "rankine": Text("Rankine", "Normalspannungshypothese"),
    "tresca": Text("Tresca", "Schubspannungshypothese"),
    "von-mises": Text("von Mises", "Gestaltänderungsenergiehypothese"),
}
"""Their names, to follow "according to" and "nach der"."""


def bending_modulus(p: Problem, section: Round, name: str = "W_b") -> sp.Symbol:
    """Of a round bar or tube, in cm³."""
    D, d = section.diameter, section.inner_diameter
    formula = sp.pi * whole(D) ** 3 / 32 if d == 0 else sp.pi * terms(whole(D) ** 4, -(whole(d) ** 4)) / factors(32, D)
    mistakes = {POLAR_FOR_AXIAL: section.W_T, RADIUS_FOR_DIAMETER: 4 * section.W_T}
    mistakes |= {} if d == 0 else {NO_BORE: Round(D).W_T / 2}
    return p.let(name, formula, "cm^3", expect=section.W_T / 2, mistakes=mistakes, positive=True)


def equivalent_moment(p: Problem, bending: sp.Expr, torque: sp.Expr, hypothesis: str) -> sp.Symbol:
    """M_eq: the bending moment that alone would give a round bar the same equivalent stress."""
    weights = {"tresca": sp.S.One, "von-mises": sp.Rational(3, 4)}
    if hypothesis not in weights:
        raise InputError(f"'{hypothesis}' has no equivalent moment here. Use one of: {', '.join(weights)}.")
    law = f"sigma_eq = sqrt(sigma^2 + {4 * weights[hypothesis]} tau^2)"
    p.explain(
        Text(
            f"With $sigma = M_b/W_b$ and $tau = M_T/(2 W_b)$, the hypothesis ${law}$ becomes $sigma_eq = M_eq/W_b$.",
            f"Mit $sigma = M_b/W_b$ und $tau = M_T/(2 W_b)$ wird aus der Hypothese ${law}$ die Formel "
            "$sigma_eq = M_eq/W_b$.",
        )
    )
    state = Stress(bending, 0, torque / 2)
    right, other = (state.tresca, state.von_mises)[:: 1 if hypothesis == "tresca" else -1]
    formula = root(terms(bending**2, factors(weights[hypothesis], torque**2)))
    mistakes = {OTHER_HYPOTHESIS: other, STRESSES_ADDED: abs(bending) + abs(torque) / 2}
    mistakes |= {NO_TORSION: abs(bending), NO_BENDING: sp.sqrt(weights[hypothesis]) * abs(torque)}
    return p.let("M_eq", formula, "N*m", expect=right, mistakes=mistakes, positive=True)
