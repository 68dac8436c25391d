"""Whether a variant may be issued: its working is right, and marking it would be fair."""

import math
from typing import NamedTuple

import sympy as sp

from generator.exercise.authoring.parts import Ask
from generator.exercise.variants.answers import Answers
from generator.exercise.variants.variant import Variant
from generator.maths.evaluate import Values, compiled
from generator.maths.grouping import Terms
from generator.maths.numbers import FIGURES
from grader.base.units import unit
from grader.key.model import KnownMistake, Question
from grader.kinds import accepts, kind_of
from grader.kinds.tolerance import is_zero

MARGIN = 3
"""A shortcut must miss by this many tolerances, so that no rounding brings it back."""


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


class Flaw(NamedTuple):
    """Why numbers should be drawn again. With one that is not ``grave``, they still serve if no others are found."""

    reason: str
    grave: bool = True


def unfairness(variant: Variant) -> Flaw | None:
    for quantity in variant.derivation.quantities:
        if not math.isfinite(variant.values[quantity.symbol.name]):
            return Flaw(f"{quantity.symbol} is not finite.")
    answers, lesser = Answers(variant), None
    for ask in variant.asks:
        if ask.symbol is None:
            continue
        question, kind = answers.question(ask), kind_of(ask)
        if is_zero(question, question.value) and not ask.may_be_zero and (kind.is_measured or kind.in_symbols):
            return Flaw(f"{ask.name} is zero; if that is meant, ask with may_be_zero=True.")
        if not kind.is_number:
            continue
        if not variant.symbolic and not accepts(question, answers.rounded(ask, FIGURES)):
            return Flaw(f"Rounding to {FIGURES} figures along the way takes {ask.name} out of its tolerance.")
        for mistake in question.mistakes:
            if variant.derivation.slips[mistake.name].mistake.shortcut:
                lesser = lesser or _cheap_shortcut(question, mistake)
            elif kind.accepts(question, mistake.values):
                return Flaw(f"The mistake '{mistake.name}' changes {ask.name}, but stays within its tolerance.")
        if kind.is_measured and not variant.symbolic:
            lesser = lesser or _copied_given(variant, ask, question) or _right_by_chance(variant, ask, question)
    return Flaw(lesser, grave=False) if lesser else None


def _cheap_shortcut(question: Question, mistake: KnownMistake) -> str | None:
    if not accepts(question, question.value + (mistake.values[0] - question.value) / MARGIN):
        return None
    return f"The shortcut '{mistake.name}' changes {question.name} by less than {MARGIN} times its tolerance."


def _copied_given(variant: Variant, ask: Ask, question: Question) -> str | None:
    """A given's number passes as it is printed; or, in a unit that fits, the given itself with either sign."""
    asked = unit(question.unit)
    for name, given in variant.given.items():
        own = unit(given.unit)
        factors = [1.0]
        if own.dimension == asked.dimension:
            factors += [own.factor / asked.factor, -own.factor / asked.factor]
        for factor in factors:
            if accepts(question, factor * given.value) and not _is_meant(variant, ask, name, factor):
                return f"Copying the given {name} passes as {ask.name}."
    return None


def _right_by_chance(variant: Variant, ask: Ask, question: Question) -> str | None:
    """A shortcut that changes nothing with these very numbers, as when two rods happen to be equally stiff."""
    assert ask.symbol is not None
    derivation, named = variant.derivation, {mistake.name for mistake in question.mistakes}
    for name, slip in derivation.slips.items():
        if slip.mistake.shortcut and name not in named and derivation.reaches(slip, ask.symbol.name):
            if not math.isclose(variant.answer(ask, derivation.evaluate(_givens(variant), slip=slip)), question.value):
                continue  # it has no finite result
            nearby = _givens(variant, _shifts(variant))
            right, short = (variant.answer(ask, derivation.evaluate(nearby, slip=each)) for each in (None, slip))
            if not math.isclose(right, short, rel_tol=1e-7):
                return f"The shortcut '{name}' happens to give the right {ask.name}."
    return None


def _shifts(variant: Variant) -> dict[str, float]:
    """Factors that make each given a little different, and no two in the same way."""
    return {name: 1 + 1e-3 * math.sqrt(place + 2) for place, name in enumerate(variant.givens)}


def _givens(variant: Variant, shifts: dict[str, float] | None = None) -> dict[str, float]:
    return {name: variant.values[name] * (shifts[name] if shifts else 1) for name in variant.givens}


def _is_meant(variant: Variant, ask: Ask, name: str, factor: float) -> bool:
    """Whether the answer is that given also when all numbers are a little different."""
    if name not in variant.givens:
        return True  # a number of the arrangement, which no new draw changes
    shifts = _shifts(variant)
    values = variant.derivation.evaluate(_givens(variant, shifts))
    copied = factor * variant.given[name].value * shifts[name]
    return math.isclose(variant.answer(ask, values), copied, rel_tol=1e-9)
