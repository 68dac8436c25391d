"""Saying in words which of a template's conditions the numbers break."""

import re
from functools import lru_cache

import sympy as sp

from generator.exercise.authoring.derivation import Derivation
from generator.exercise.authoring.parts import Requirement
from generator.maths.dimensions import dimension
from grader.base.units import DIMENSIONLESS, unit

_WORDS = {"<": "below", "<=": "at most", ">": "above", ">=": "at least"}
_LONGEST = 45  # characters of a formula that is still worth printing


@lru_cache(maxsize=512)
def in_words(requirement: Requirement, derivation: Derivation) -> str:
    """Such as "|sigma_2| below 0.7 strength". It is the same for every variant."""
    relation = requirement.relation
    if relation is sp.false:
        return "another choice of arrangement"
    if not isinstance(relation, sp.Rel) or relation.rel_op not in _WORDS:
        return "a condition of its own to hold" if relation is None else f"{relation} to hold"
    if relation.lhs.is_number:
        relation = relation.reversed
    units = [each.unit for each in derivation.quantities] + [each.unit for each in derivation.parameters.values()]
    size = dimension(relation.lhs, derivation.dimensions) or DIMENSIONLESS
    fitting = "MPa" if size == unit("MPa").dimension else next((u for u in units if unit(u).dimension == size), None)
    if relation.lhs.is_Symbol and relation.lhs.name in (*derivation.parameters, *derivation.graph):
        fitting = derivation.unit_of(relation.lhs.name)
    what = {"MPa": "a stress"}.get(fitting or "", "a derived quantity")
    left, right = (_side(side, fitting) for side in relation.args)
    return f"{left or what} {_WORDS[relation.rel_op]} {right or 'a limit that follows from the other givens'}"


def _side(expr: sp.Expr, unit_name: str | None) -> str:
    if expr.is_number:
        return f"{float(expr) / unit(unit_name or '').factor:.4g} {'in SI' if unit_name is None else unit_name}".strip()
    factor, rest = expr.as_coeff_Mul()
    text = re.sub(r"Abs\(([^()]*)\)", r"|\1|", str(rest)).replace("**", "^")
    text = re.sub(r"^strength(_\w+)?$", "the material's strength", text)
    if len(text) > _LONGEST:
        return ""
    return text if factor == 1 else f"-{text}" if factor == -1 else f"{float(factor):.3g} times {text}"
