"""What a figure or a text may know about one variant."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from generator.maths.evaluate import Values, compiled
from generator.maths.exact import exact
from generator.maths.layout import layout
from generator.maths.notation import notation, notation_with_values
from generator.maths.numbers import FIGURES, quantity
from generator.maths.tree import Math
from grader.base.errors import InputError
from grader.base.text import Text, localise
from grader.base.units import unit as unit_named


@dataclass(frozen=True)
class View:
    """The numbers of a variant and the language to print them in.

    A sheet in symbols has numbers too, to draw to scale. It never prints them: its ``closed_form`` writes an
    expression in the givens instead.
    """

    values: Values
    language: str = "en"
    closed_form: Callable[[sp.Expr], sp.Expr] | None = None
    printed_value: Callable[[str], Math] | None = None

    def __call__(self, expr: sp.Expr | float) -> float:
        """The value in SI."""
        return float(compiled(expr)(self.values) if isinstance(expr, sp.Basic) else expr)

    def function(self, expr: sp.Expr, x: sp.Symbol) -> Callable[[float], float]:
        """The expression as a function of one symbol, for plotting."""
        value, values = compiled(exact(expr)), dict(self.values)

        def at(place: float) -> float:
            values[x.name] = place
            return value(values)

        return at

    def math(self, label: sp.Expr | Text | str) -> Math:
        """An expression in its symbols, or a text in notation, where ``@F`` stands for the value of F."""
        if not isinstance(label, str | Text):
            return layout(exact(label), self.language)
        text = localise(label, self.language)
        return (
            notation_with_values(text, self.language, self.math_of_value)
            if "@" in text
            else notation(text, self.language)
        )

    def quantity(self, expr: sp.Expr | float, unit: str, figures: int = FIGURES, with_unit: bool = True) -> Math:
        """The value as this sheet prints it: a number in ``unit``, or a formula in the givens."""
        if self.closed_form and (formula := self.closed_form(exact(expr))).free_symbols:
            return layout(formula, self.language)
        value = self(expr) / unit_named(unit).factor
        return quantity(value, unit if with_unit and value else "", self.language, figures)

    def math_of_value(self, name: str) -> Math:
        """The named given or quantity in its own unit, as `quantity` prints it."""
        if self.printed_value is None:
            raise InputError(f"@{name} stands for the value of a given, and there are none here.")
        return self.printed_value(name)
