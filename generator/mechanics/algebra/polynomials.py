"""Formulas as fractions of FLINT polynomials, which cancel and factor a hundred times faster than sympy's.

Whatever is not a polynomial (a root, a sine, π) becomes one more variable. The ring knows what the squares of roots
and sines are, and uses that to find the shortest way to write a fraction.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx

from grader.base.errors import InputError

Polynomial = Any
Fraction = tuple[Polynomial, Polynomial]
Factored = tuple[Any, list[tuple[Polynomial, int]]]  # a rational number, and factors with their powers

# Clearing one root from a denominator may square its number of terms.
_MOST_ROOTS_CLEARED = 3
_MOST_TERMS_CLEARED = 40
MOST_TERMS = 2500  # of a numerator or denominator; such a formula fills twenty pages


def too_many_terms() -> InputError:
    return InputError(
        f"A formula grows past the limit of {MOST_TERMS:,} terms. Put in numbers for some symbols, or write "
        "several values as multiples of one symbol, such as L and 2*L."
    )


def _bounded(fraction: Fraction) -> Fraction:
    if len(fraction[0]) > MOST_TERMS or len(fraction[1]) > MOST_TERMS:
        raise too_many_terms()
    return fraction


def _power(fraction: Fraction, power: int) -> Fraction:
    """Step by step where it may grow, so that it is refused before it fills the memory."""
    top, bottom = fraction
    if len(top) <= 2 and len(bottom) <= 2:
        return top**power, bottom**power
    for _ in range(power - 1):
        top, bottom = _bounded((top * fraction[0], bottom * fraction[1]))
    return top, bottom


def _is_root(expr: sp.Expr) -> bool:
    return expr.is_Pow and expr.exp.is_Rational and expr.exp.q == 2


def _prime_roots(expr: sp.Expr) -> list[sp.Expr]:
    """√6 as √2 and √3, so that products of roots have one spelling."""
    if expr.base.is_Integer and 0 < expr.base < 10**6:
        return [sp.sqrt(prime) for prime in sp.factorint(expr.base, multiple=True)]
    return [sp.Pow(expr.base, sp.S.Half, evaluate=False)]


def _variables(expr: sp.Expr) -> Iterator[sp.Expr]:
    """What a formula is a fraction in; a root comes after the variables under it."""
    if expr.is_Add or expr.is_Mul:
        for part in expr.args:
            yield from _variables(part)
    elif expr.is_Pow and expr.exp.is_Integer:
        yield from _variables(expr.base)
    elif _is_root(expr):
        yield from _variables(expr.base)
        yield from _prime_roots(expr)
    elif isinstance(expr, sp.sin | sp.cos | sp.tan | sp.cot):
        yield from (sp.cos(expr.args[0], evaluate=False), sp.sin(expr.args[0], evaluate=False))
    elif not expr.is_Rational:
        yield expr


def cancelled(top: Polynomial, bottom: Polynomial) -> Fraction:
    if bottom.is_one():
        return top, bottom
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return top / common, bottom / common


def add(first: Fraction, second: Fraction) -> Fraction:
    if first[1] == second[1]:
        return _bounded(cancelled(first[0] + second[0], first[1]))
    common = first[1].gcd(second[1])
    left, right = first[1] / common, second[1] / common
    return _bounded(cancelled(first[0] * right + second[0] * left, first[1] * right))


def multiply(first: Fraction, second: Fraction) -> Fraction:
    left, right = cancelled(first[0], second[1]), cancelled(second[0], first[1])
    return _bounded((left[0] * right[0], left[1] * right[1]))


class Ring:
    """The polynomials in which these formulas can be written."""

    def __init__(self, formulas: Iterable[sp.Expr]) -> None:
        found = dict.fromkeys(variable for formula in formulas for variable in _variables(formula))
        # In this order the square of a root or sine leads its relation, so a remainder removes that square.
        symbols = sorted((variable for variable in found if variable.is_Symbol), key=lambda symbol: symbol.name)
        self.variables = [variable for variable in reversed(found) if not variable.is_Symbol] + symbols
        self.context = fmpq_mpoly_ctx.get(("x", max(1, len(self.variables))), "lex")
        self._generators = self.context.gens()
        self._one = self.context.constant(1)
        self._known = {
            v: (generator, self._one) for v, generator in zip(self.variables, self._generators, strict=False)
        }
        self._relations: dict[int, Polynomial] = {}
        for index, variable in enumerate(self.variables):
            if isinstance(variable, sp.sin):
                self._relations[index] = self._generators[index] ** 2 + self._generators[index + 1] ** 2 - 1
            elif _is_root(variable) and (square := self.fraction(variable.base))[1].is_one():
                self._relations[index] = self._generators[index] ** 2 - square[0]
        self._sines = [index for index in self._relations if isinstance(self.variables[index], sp.sin)]

    def fraction(self, expr: sp.Expr) -> Fraction:
        if expr not in self._known:
            self._known[expr] = self._converted(expr)
        return self._known[expr]

    def _converted(self, expr: sp.Expr) -> Fraction:
        if expr.is_Rational:
            return self.context.constant(fmpq(expr.p, expr.q)), self._one
        if expr.is_Add or expr.is_Mul:
            result = self.fraction(expr.args[0])
            for part in expr.args[1:]:
                result = (add if expr.is_Add else multiply)(result, self.fraction(part))
            return result
        if isinstance(expr, sp.tan | sp.cot):
            sin, cos = (self._known[function(expr.args[0], evaluate=False)][0] for function in (sp.sin, sp.cos))
            return (sin, cos) if isinstance(expr, sp.tan) else (cos, sin)
        top, bottom = self._one, self._one
        if _is_root(expr):
            for part in _prime_roots(expr):
                top = top * self._known[part][0]
        else:
            top, bottom = self.fraction(expr.base)
        power = expr.exp.p
        return _power((top, bottom), power) if power > 0 else cancelled(*_power((bottom, top), -power))

    def _reduced(self, polynomial: Polynomial, keep_sines: bool = False) -> Polynomial:
        """Without squares of roots, and without squares of sines or else of cosines."""
        for relation in self._relations.values():
            polynomial = polynomial % relation
        for index in self._sines if keep_sines else ():
            swapped = list(self._generators)
            swapped[index : index + 2] = swapped[index + 1], swapped[index]
            polynomial = (polynomial.compose(*swapped) % self._relations[index]).compose(*swapped)
        return polynomial

    def _cleared(self, top: Polynomial, bottom: Polynomial) -> Fraction | None:
        """The same fraction with no root or sine in `bottom`, if that is cheap."""
        present = [index for index in self._relations if bottom.degrees()[index] > 0]
        if not 0 < len(present) <= _MOST_ROOTS_CLEARED:
            return None
        for index in present:
            if len(bottom) > _MOST_TERMS_CLEARED:
                return None
            if bottom.degrees()[index] > 0:
                conjugate = bottom.compose(*(-g if i == index else g for i, g in enumerate(self._generators)))
                top, bottom = self._reduced(top * conjugate), self._reduced(bottom * conjugate)
                if bottom.is_zero():
                    return None
                top, bottom = cancelled(top, bottom)
        return top, bottom

    def _spellings(self, top: Polynomial, bottom: Polynomial) -> Iterator[Fraction]:
        reduced = cancelled(self._reduced(top), self._reduced(bottom))
        forms = [self._cleared(*reduced), reduced]
        if not reduced[1].is_constant() and (inverse := self._cleared(reduced[1], reduced[0])):
            forms.append((inverse[1], inverse[0]))
        for form in filter(None, forms):
            yield form
            if self._sines:
                yield cancelled(self._reduced(form[0], keep_sines=True), self._reduced(form[1], keep_sines=True))

    def _factor_by_factor(self, top: Polynomial, bottom: Polynomial) -> Factored:
        """Factored first and reduced after, since reducing a product hides its factors."""
        number, factors = _factored(top, bottom)
        powers: Counter[str] = Counter()
        by_name = {}
        for factor, power in factors:
            forms = [self._reduced(factor), self._reduced(factor, keep_sines=True)]
            if all(factor.degrees()[i] < 2 for i in self._relations if self.variables[i].is_number):
                forms.append(factor)
            part, subfactors = min((_factored(form, self._one) for form in forms), key=_size)
            number *= part**power
            for subfactor, subpower in subfactors:
                by_name[str(subfactor)] = subfactor
                powers[str(subfactor)] += power * subpower
        return number, [(by_name[name], power) for name, power in powers.items() if power]

    def formula(self, top: Polynomial, bottom: Polynomial) -> sp.Expr:
        """The fraction as a product, in the shortest of its spellings."""
        if self._reduced(bottom).is_zero():
            return sp.zoo
        if self._reduced(top).is_zero():
            return sp.S.Zero
        related = [*self._relations, *(index + 1 for index in self._sines)]
        if any(top.degrees()[index] > 0 or bottom.degrees()[index] > 0 for index in related):
            candidates = [_factored(*spelling) for spelling in self._spellings(top, bottom)]
            return self._product(min([*candidates, self._factor_by_factor(top, bottom)], key=_size))
        return self._product(_factored(top, bottom))

    def _sum(self, polynomial: Polynomial) -> sp.Expr:
        terms = []
        for powers, number in polynomial.terms():
            parts = (variable ** int(power) for variable, power in zip(self.variables, powers, strict=True) if power)
            terms.append(sp.Mul(sp.Rational(int(number.p), int(number.q)), *parts))
        return sp.Add(*terms)

    def _product(self, factored: Factored) -> sp.Expr:
        number = sp.Rational(int(factored[0].p), int(factored[0].q))
        parts = []
        for factor, power in factored[1]:
            part = self._sum(factor)
            # (l - a) reads better than -(a - l), and (2 - √2) better than -(√2 - 2).
            has_minus = any(coefficient < 0 for coefficient in factor.coeffs())
            if has_minus and (part.is_negative if part.is_number else number < 0 and power % 2):
                part, number = -part, -number if power % 2 else number
            parts.append(part ** int(power))
        more, product = sp.Mul(*parts).as_coeff_Mul()
        number *= more
        if product.is_Add and not product.is_number and abs(number) != 1:
            return sp.Mul(number, product, evaluate=False)
        return number * product


def _factored(top: Polynomial, bottom: Polynomial) -> Factored:
    (above, upper), (below, lower) = top.factor(), bottom.factor()
    return above / below, [*upper, *((factor, -power) for factor, power in lower)]


def _size(factored: Factored) -> int:
    number, factors = factored
    return len(str(abs(number))) + sum(2 if len(factor) == 1 else len(str(factor)) + 4 for factor, _ in factors)
