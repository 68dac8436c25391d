"""Exact values, and quick ways to put formulas in order.

Signs and roots are taken as a textbook takes them: symbols stand for positive values, and angles are acute.
"""

from functools import lru_cache
from random import Random
from typing import Any

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.algebra.polynomials import Ring
from grader.base.errors import InputError

Value = Any  # a number or a sympy expression


def positive(value: Value, what: str) -> sp.Expr:
    """The exact value of a size, which is refused if it cannot be above zero."""
    value = exact(value)
    if value.is_positive is False:
        raise InputError(f"{what} must be greater than zero, not {value}.")
    return value


@lru_cache(maxsize=8192, typed=True)
def tidy(expr: Value) -> sp.Expr:
    """One cancelled, factored fraction, in about a millisecond. It knows that √2² = 2 and sin² + cos² = 1.

    >>> a, b = sp.symbols("a b", positive=True)
    >>> tidy((a**2 - 2 * b**2) / (a - sp.sqrt(2) * b))
    a + sqrt(2)*b
    """
    expr = exact(expr)
    if expr.is_Atom:
        return expr
    ring = Ring([expr])
    result = ring.formula(*ring.fraction(expr))
    for tangent in expr.atoms(sp.tan):
        with_tangent = result.xreplace({sp.sin(tangent.args[0]): tangent * sp.cos(tangent.args[0])})
        result = min(result, with_tangent, key=sp.count_ops)
    return result


def is_zero(expr: Value) -> bool:
    return tidy(expr) == 0


def sample_value(symbol: sp.Symbol, attempt: int = 0) -> sp.Rational:
    """A value between 0.3 and 0.7 that is fixed for each name, and has no relation to any other."""
    return sp.Rational(Random(f"{symbol.name} {attempt}").randrange(3 * 10**29, 7 * 10**29), 10**30)


@lru_cache(maxsize=8192)
def _sampled(expr: sp.Expr, scaled: sp.Symbol | None = None, factor: float = 1) -> complex:
    values = {s: sp.Float(sample_value(s) * (factor if s == scaled else 1), 30) for s in expr.free_symbols}
    return complex(expr.xreplace(values))


def sample(expr: Value) -> float:
    """The value at one fixed point where every symbol is about 1/2."""
    return _sampled(exact(expr)).real


def sign(expr: Value) -> int | None:
    """-1, 0 or 1; None if that depends on the symbols, as with l - a."""
    expr = tidy(expr)
    if expr.is_Rational:
        return (expr.p > 0) - (expr.p < 0)
    angles = {symbol for function in expr.atoms(sp.sin, sp.cos, sp.tan) for symbol in function.free_symbols}
    values = [_sampled(expr, symbol, factor) for symbol in expr.free_symbols - angles for factor in (1e-4, 1e4)]
    signs = {1 if value.real > 0 else -1 for value in (_sampled(expr), *values) if value.imag == 0}
    return signs.pop() if len(signs) == 1 else None


@lru_cache(maxsize=4096, typed=True)
def root(expr: Value) -> sp.Expr:
    """The square root, with squares taken out. Of a square such as (l - a)², the sign is left to the caller."""
    expr = tidy(expr)
    if expr.is_number:
        return sp.sqrt(expr)
    outside, inside = sp.S.One, sp.S.One
    for factor in sp.Mul.make_args(expr):
        base, power = factor.as_base_exp()
        if power.is_Integer and not base.is_number:
            outside *= ((sign(base) or 1) * base) ** (power // 2)
            factor = base ** (power % 2)
        inside *= factor
    number, rest = inside.as_content_primitive()
    return outside * sp.sqrt(number) * sp.sqrt(rest)
