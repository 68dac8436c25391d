"""Sums and products that keep the order and the brackets in which they are written."""

from functools import lru_cache

import sympy as sp

from generator.maths.exact import exact


class Terms(sp.Function):
    """A sum that sympy neither sorts, collects nor multiplies out."""


class Factors(sp.Function):
    """A product that sympy neither sorts nor collects."""


def terms(*parts: sp.Expr | float) -> sp.Expr:
    """The sum, printed as written: ``terms(a, b) / 2`` stays (a + b)/2. Zeros are left out."""
    kept = [exact(part) for part in parts if part != 0]
    return Terms(*kept) if len(kept) > 1 or any(part.is_Add for part in kept) else sp.Add(*kept)


def factors(*parts: sp.Expr | float) -> sp.Expr:
    """The product, printed as written with dots between: ``factors(q * L, L / 2)``. Ones are left out."""
    kept = [exact(part) for part in parts if part != 1]
    return Factors(*kept) if len(kept) > 1 and 0 not in kept else sp.Mul(*kept)


def whole(size: sp.Expr) -> sp.Expr:
    """A size such as 2d, kept whole so that the formula still shows where it went in."""
    return size if size.is_Atom else Terms(size)


def root(expr: sp.Expr, n: int = 2) -> sp.Expr:
    """The n-th root, with all of ``expr`` kept under one sign."""
    return Terms(exact(expr)) ** sp.Rational(1, n)


@lru_cache(maxsize=8192)
def ungrouped(expr: sp.Expr) -> sp.Expr:
    """The same value in ordinary sums and products, fit for algebra."""
    if not expr.has(Terms, Factors):
        return expr
    build = sp.Add if isinstance(expr, Terms) else sp.Mul if isinstance(expr, Factors) else expr.func
    return build(*map(ungrouped, expr.args))
