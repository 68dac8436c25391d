"""Whether a variant may be issued: its working is right, and marking it would be fair."""

import math

import sympy as sp

from generator.exercise.variants.answers import Answers
from generator.exercise.variants.variant import Variant
from generator.maths.evaluate import Values, compiled
from generator.maths.grouping import Terms
from generator.maths.numbers import FIGURES
from grader.kinds import accepts, kind_of
from grader.kinds.tolerance import is_zero


def are_equal(left: sp.Expr, right: sp.Expr, values: Values) -> bool:
    """Equal but for rounding error, which is judged by the largest term on either side."""
    a, b = compiled(left)(values), compiled(right)(values)
    if math.isclose(a, b, rel_tol=1e-8):
        return True
    parts = [part for side in (left, right) if isinstance(side, sp.Add | Terms) for part in side.args]
    return abs(a - b) <= 1e-9 * max((abs(compiled(part)(values)) for part in parts), default=0.0)


def disagreement(variant: Variant) -> str | None:
    """The first quantity on which the working and the solver differ."""
    for quantity in variant.derivation.quantities:
        value = variant.values[quantity.symbol.name]
        if quantity.expected is None or not math.isfinite(value):
            continue
        if not are_equal(quantity.expr, quantity.expected, variant.values):
            expected = compiled(quantity.expected)(variant.values)
            return f"The working gives {quantity.symbol} = {value:.6g}, but {expected:.6g} is expected (in SI)."
    return None


def unfairness(variant: Variant) -> str | None:
    """Why these numbers should be drawn again, if they should."""
    for quantity in variant.derivation.quantities:
        if not math.isfinite(variant.values[quantity.symbol.name]):
            return f"{quantity.symbol} is not finite."
    answers = Answers(variant)
    for ask in variant.asks:
        if ask.symbol is None:
            continue
        question, kind = answers.question(ask), kind_of(ask)
        if is_zero(question, question.value) and not ask.may_be_zero and (kind.is_measured or kind.in_symbols):
            return f"{ask.name} is zero; if that is meant, ask with may_be_zero=True."
        if kind.is_number and not variant.symbolic and not accepts(question, answers.rounded(ask, FIGURES)):
            return f"Rounding to {FIGURES} figures along the way takes {ask.name} out of its tolerance."
        for mistake in question.mistakes:
            if kind.accepts(question, mistake.values):
                return f"The mistake '{mistake.name}' changes {ask.name}, but stays within its tolerance."
    return None
