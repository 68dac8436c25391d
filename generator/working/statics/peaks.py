"""The largest size of polynomials, as one formula that holds for all numbers. It is evaluated, but never printed."""

from collections.abc import Iterable, Iterator, Sequence

import sympy as sp

from generator.working.statics.algebra import expanded

_TINY = sp.Rational(1, 10**100)


def largest_size(curves: Iterable[tuple[sp.Expr, sp.Expr]], x: sp.Symbol) -> sp.Expr:
    """Of polynomials in x up to the third degree, each from 0 to its length."""
    values = []
    for curve, length in curves:
        factors = [expanded(curve).coeff(x, power) for power in range(4)]
        inside = [sp.Min(length, sp.Max(0, place, evaluate=False), evaluate=False) for place in _level_places(factors)]
        values += [_value(factors, place) for place in (sp.S.Zero, length, *inside)]
    return sp.Max(0, *(sp.Abs(value, evaluate=False) for value in values if value != 0), evaluate=False)


def _value(factors: Sequence[sp.Expr], place: sp.Expr) -> sp.Expr:
    return sp.Add(*(factor * place**power for power, factor in enumerate(factors) if factor != 0))


def _level_places(factors: Sequence[sp.Expr]) -> Iterator[sp.Expr]:
    """The zeros of the slope are among these, also where a factor happens to vanish. Other places do no harm."""
    c, b, a = (power * factors[power] for power in (1, 2, 3))
    if a != 0:
        for sense in (-1, 1):
            half = (sense * sp.sqrt(sp.Abs(b**2 - 4 * a * c, evaluate=False)) - b) / 2
            yield from (_ratio(half, a), _ratio(c, half))
    elif b != 0:
        yield _ratio(-c, b)


def _ratio(above: sp.Expr, below: sp.Expr) -> sp.Expr:
    """Zero where ``below`` is."""
    return above * below / (below**2 + _TINY)
