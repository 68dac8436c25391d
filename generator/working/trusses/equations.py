"""Linear equations solved as by hand: one unknown at a time, each put into the equations that follow."""

from collections.abc import Callable, Collection, Iterable
from typing import Any

import sympy as sp

from generator.exercise.authoring.problem import Problem
from generator.maths.evaluate import compiled
from generator.maths.exact import exact
from generator.maths.grouping import terms
from generator.mechanics.algebra.formulas import sample_value, tidy

Form = dict[sp.Expr, sp.Expr]
"""A sum of quantities, each with its coefficient. As an equation, the sum is zero."""

Pairs = list[tuple[sp.Expr, sp.Expr]]
"""The same before like terms are collected."""


class Ledger:
    """Defines quantities, and knows which of them are zero whatever the givens are."""

    def __init__(self, p: Problem) -> None:
        self.p = p
        self._samples: dict[str, float] = {}

    def let(self, name: str | sp.Symbol, formula: sp.Expr, unit: str | None = None, **options: Any) -> sp.Symbol:
        symbol = self.p.let(name, formula, unit, **options)
        self._samples[symbol.name] = self.sample(formula)
        return symbol

    def sample(self, expr: sp.Expr) -> float:
        """The value where the givens bear no relation to each other."""
        expr = exact(expr)
        for symbol in expr.free_symbols:
            if symbol.name not in self._samples:
                self._samples[symbol.name] = float(sample_value(symbol))
        return compiled(expr)(self._samples)

    def is_zero(self, expr: sp.Expr) -> bool:
        return abs(self.sample(expr)) < 1e-12

    def free_name(self, *names: str) -> str:
        """The first that the template has not used. Failing that, the last with as many primes as it takes."""
        return next((name for name in names if not self.p.is_named(name)), None) or self.free_name(names[-1] + "'")


def form_of(pairs: Iterable[tuple[sp.Expr, sp.Expr]]) -> Form:
    """The sum of these (quantity, coefficient) pairs, without the quantities that cancel."""
    form: Form = {}
    for quantity, coefficient in pairs:
        form[quantity] = form.get(quantity, sp.S.Zero) + coefficient
    return {quantity: coefficient for quantity, coefficient in form.items() if 0 not in (quantity, coefficient)}


def parts_of(value: sp.Expr) -> Pairs:
    """A known value, such as a load, as (quantity, coefficient) pairs."""
    return [part.as_coeff_Mul()[::-1] for part in sp.Add.make_args(exact(value))]


def written(form: Form) -> sp.Expr:
    return terms(*(coefficient * quantity for quantity, coefficient in form.items()))


def formula(form: Form) -> sp.Expr:
    """The sum with its positive terms first, over one denominator if they share it."""
    ordered = sorted(form.items(), key=lambda item: item[1].could_extract_minus_sign())
    denominators = {sp.denom(coefficient) for _, coefficient in ordered}
    if len(ordered) < 2 or len(denominators) > 1 or denominators == {1}:
        return written(dict(ordered))
    sign = -1 if ordered[0][1].could_extract_minus_sign() else 1
    return sign * written({quantity: sign * sp.numer(c) for quantity, c in ordered}) / denominators.pop()


class Substitution:
    """Takes equations as they come, and calls ``define`` with the formula of each unknown as soon as it has one.

    Until then, an unknown is carried along in terms of others. Those that are ``kept`` wait for `settle`.
    """

    def __init__(
        self,
        ledger: Ledger,
        unknowns: Iterable[sp.Symbol],
        define: Callable[[sp.Symbol, sp.Expr], object],
        kept: Collection[sp.Symbol] = (),
    ) -> None:
        self._ledger, self._define, self._kept = ledger, define, kept
        self.open = dict.fromkeys(unknowns)
        self.carried: dict[sp.Symbol, Form] = {}
        self._zero: set[sp.Symbol] = set()

    def is_sought(self, quantity: sp.Expr) -> bool:
        return quantity in self.open and quantity not in self.carried and quantity not in self._kept

    def without_zeros(self, form: Form) -> Form:
        return {quantity: coefficient for quantity, coefficient in form.items() if quantity not in self._zero}

    def sought_in(self, form: Form) -> list[sp.Symbol]:
        return [quantity for quantity in self._reduced(form) if self.is_sought(quantity)]

    def take(self, equations: Iterable[Form]) -> None:
        """Solve these, the one with the fewest unknowns first."""
        left = list(equations)
        while left := [form for form in left if self.sought_in(form)]:
            left.sort(key=lambda form: (len(self.sought_in(form)), len(self._reduced(form))))
            form = self._reduced(left.pop(0))
            unknown = min(self.sought_in(form), key=lambda symbol: not form[symbol].is_number)
            self._carry(unknown, {other: tidy(-c / form[unknown]) for other, c in form.items() if other != unknown})

    def settle(self, unknown: sp.Symbol, value: sp.Expr) -> None:
        """Define an unknown, and then all that waited only for it."""
        self._define(unknown, value)
        del self.open[unknown]
        if self._ledger.is_zero(unknown):
            self._zero.add(unknown)
        if ready := [symbol for symbol, form in self.carried.items() if self.open.keys().isdisjoint(form)]:
            self.settle(ready[0], formula(self.without_zeros(self.carried.pop(ready[0]))))

    def _carry(self, unknown: sp.Symbol, value: Form) -> None:
        if self.open.keys().isdisjoint(value):
            self.settle(unknown, formula(value))
            return
        self.carried[unknown] = value
        for symbol in [unknown, *(symbol for symbol, form in self.carried.items() if unknown in form)]:
            self.carried[symbol] = form = self._reduced(self.carried[symbol])
            if not self.open.keys().isdisjoint(form):
                self._ledger.p.equation(symbol, formula(form))
        if ready := [symbol for symbol, form in self.carried.items() if self.open.keys().isdisjoint(form)]:
            self.settle(ready[0], formula(self.carried.pop(ready[0])))

    def _reduced(self, form: Form) -> Form:
        if self.carried.keys().isdisjoint(form):
            return self.without_zeros(form)
        one = sp.S.One
        merged = form_of((k, c * d) for q, c in form.items() for k, d in self.carried.get(q, {q: one}).items())
        return {q: tidy(c) for q, c in self.without_zeros(merged).items() if not self._ledger.is_zero(c)}
