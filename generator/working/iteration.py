"""A root without a closed form: found by fixed-point iteration on paper, and to full precision for the key."""

from collections.abc import Callable

import sympy as sp

from generator.exercise.authoring.problem import Problem
from generator.maths.grouping import ungrouped

_PRINTED_ROUNDS = 3
_NEWTON_ROUNDS = 4
"""Each doubles the number of correct digits, so the key is exact to rounding error."""


def iterate(
    p: Problem,
    root: sp.Symbol,
    start: sp.Expr,
    improved: Callable[[sp.Expr], sp.Expr],
    unit: str,
    *,
    expect: sp.Expr,
) -> sp.Symbol:
    """Solve root = improved(root), which must converge from ``start``. Prints three rounds, then the limit.

    The limit is reached by Newton's method, unprinted but as part of the graph: follow-through and mistakes pass it.
    """
    guess = start
    for n in range(1, _PRINTED_ROUNDS + 1):
        guess = p.let(f"{root}_{n}", improved(guess), unit, positive=True)
    x = sp.Dummy(positive=True)
    miss = x - ungrouped(improved(x))
    better = x - miss / miss.diff(x)
    for _ in range(_NEWTON_ROUNDS):
        guess = p.name(f"{root}\u200b", better.xreplace({x: guess}), unit)  # prints as the root itself
    return p.let(root, improved(guess), unit, expect=expect)
