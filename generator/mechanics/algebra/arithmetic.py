"""The two kinds of number that the plane solver computes with. Both know when they are zero.

An `Approximate` has 100 digits, and a sum in which 60 of them cancel is zero. An `Exact` is a fraction of polynomials
that carries its Approximate value at a random point. So a pivot that vanishes only because √2² = 2, or through any
other identity, is seen to vanish, and nothing has to be simplified on the way.
"""

from collections.abc import Iterable
from decimal import Context, Decimal
from typing import Any

import sympy as sp

from generator.mechanics.algebra import polynomials
from generator.mechanics.algebra.formulas import sample_value
from grader.base.errors import InputError

Scalar = Any  # an Approximate or an Exact

_DIGITS = 100
_CANCELLED = 60
_CONTEXT = Context(prec=_DIGITS)
_add, _multiply, _divide = _CONTEXT.add, _CONTEXT.multiply, _CONTEXT.divide
_ZERO = Decimal(0)


def _sum(first: Decimal, second: Decimal) -> Decimal:
    total = _add(first, second)
    return _ZERO if first and first.adjusted() - total.adjusted() > _CANCELLED else total


class Approximate:
    __slots__ = ("value",)
    size = 1

    def __init__(self, value: Decimal) -> None:
        self.value = value

    def __bool__(self) -> bool:
        return bool(self.value)

    def __neg__(self) -> "Approximate":
        return Approximate(self.value.copy_negate())

    def __add__(self, other: "Approximate") -> "Approximate":
        return Approximate(_sum(self.value, other.value))

    def __sub__(self, other: "Approximate") -> "Approximate":
        return Approximate(_sum(self.value, other.value.copy_negate()))

    def __mul__(self, other: "Approximate | int") -> "Approximate":
        return Approximate(_multiply(self.value, other if isinstance(other, int) else other.value))

    def __truediv__(self, other: "Approximate | int") -> "Approximate":
        return Approximate(_divide(self.value, other if isinstance(other, int) else other.value))


class Exact:
    __slots__ = ("fraction", "value")

    def __init__(self, fraction: polynomials.Fraction, value: Decimal) -> None:
        self.fraction = fraction
        self.value = value

    @property
    def size(self) -> int:
        return len(self.fraction[0]) + len(self.fraction[1])

    def __bool__(self) -> bool:
        return bool(self.value)

    def __neg__(self) -> "Exact":
        return Exact((-self.fraction[0], self.fraction[1]), self.value.copy_negate())

    def __add__(self, other: "Exact") -> "Exact":
        if not self or not other:
            return self or other
        value = _sum(self.value, other.value)
        return Exact(polynomials.add(self.fraction, other.fraction), value) if value else self * 0

    def __sub__(self, other: "Exact") -> "Exact":
        return self + -other

    def __mul__(self, other: "Exact | int") -> "Exact":
        if isinstance(other, int):
            return Exact((self.fraction[0] * other, self.fraction[1]), _multiply(self.value, other))
        if not self or not other:
            return self and other
        return Exact(polynomials.multiply(self.fraction, other.fraction), _multiply(self.value, other.value))

    def __truediv__(self, other: "Exact | int") -> "Exact":
        if isinstance(other, int):
            return Exact((self.fraction[0] / other, self.fraction[1]), _divide(self.value, other))
        return Exact(polynomials.multiply(self.fraction, other.fraction[::-1]), _divide(self.value, other.value))


class Arithmetic:
    """Turns formulas into scalars and back. All formulas must be built from the parts of those given here."""

    def __init__(self, formulas: Iterable[sp.Expr], exact: bool) -> None:
        self.exact = exact
        formulas = list(formulas)
        self._ring = polynomials.Ring(formulas if exact else [])
        self._point = _real_point(formulas)
        self._scalars: dict[sp.Expr, Scalar] = {}
        self.zero, self.one = self.scalar(sp.S.Zero), self.scalar(sp.S.One)

    def scalar(self, expr: sp.Expr) -> Scalar:
        if expr not in self._scalars:
            value = self._value(expr)
            if self.exact:
                self._scalars[expr] = Exact(self._ring.fraction(expr if value else sp.S.Zero), value)
            else:
                self._scalars[expr] = Approximate(value)
        return self._scalars[expr]

    def _value(self, expr: sp.Expr) -> Decimal:
        if expr.is_Rational:
            return _divide(expr.p, expr.q)
        if expr.is_Add or expr.is_Mul:
            value = self._value(expr.args[0])
            for part in expr.args[1:]:
                value = (_sum if expr.is_Add else _multiply)(value, self._value(part))
            return value
        if expr.is_Pow and expr.exp.is_Integer:
            return _CONTEXT.power(self._value(expr.base), int(expr.exp))
        value = expr.xreplace(self._point).evalf(_DIGITS + 10)
        if not value.is_real:
            raise InputError(f"{expr} has no real value. Check the structure's formulas.")
        return Decimal(str(value))

    def formula(self, scalar: Scalar) -> sp.Expr:
        if not scalar:
            return sp.S.Zero
        return self._ring.formula(*scalar.fraction) if self.exact else sp.Float(float(scalar.value))


def _real_point(formulas: list[sp.Expr]) -> dict[sp.Expr, sp.Expr]:
    """Values for the symbols at which every root is real."""
    symbols = {symbol for formula in formulas for symbol in formula.free_symbols}
    powers = {power for formula in formulas for power in formula.atoms(sp.Pow) if not power.exp.is_Integer}
    arcs = {arc.args[0] for formula in formulas for arc in formula.atoms(sp.asin, sp.acos) if arc.free_symbols}
    bases = [*(power.base for power in powers), *(1 - sine**2 for sine in arcs)]
    # At any one point |a - b| equals a - b or b - a, so such a function gets a value of its own.
    kinked = {f for formula in formulas for f in formula.atoms(sp.Abs, sp.Max, sp.Min, sp.sign) if f.free_symbols}
    for attempt in range(200):
        point = {
            unknown: sp.Float(sample_value(sp.Symbol(f"{unknown} {index}"), attempt), _DIGITS + 10) ** (1 + attempt % 4)
            for index, unknown in enumerate(sorted(symbols | kinked, key=str))
        }
        if all(base.xreplace(point).evalf().is_positive for base in bases):
            return point
    raise InputError(
        "The structure holds the root of a negative value, or an arc whose sine exceeds 1. Check its formulas."
    )
