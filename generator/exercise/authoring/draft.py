"""A derivation while its template is running: the names that are taken so far, and their values."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeAlias, TypeVar

import sympy as sp

from generator.exercise.authoring import parts
from generator.exercise.authoring.derivation import Derivation
from generator.maths.dimensions import DimensionError, dimension, dimension_text
from generator.maths.evaluate import compiled
from generator.maths.exact import exact
from generator.maths.notation import notation
from grader.base.errors import InputError
from grader.base.units import DIMENSIONLESS, Dimension, unit

Written = TypeVar("Written")
Value: TypeAlias = sp.Expr | float

_STRESS = unit("MPa").dimension


def symbol_named(name: str, *, positive: bool = False) -> sp.Symbol:
    """A real symbol. Its name must be in notation."""
    notation(name, "en")
    return sp.Symbol(name, positive=True) if positive else sp.Symbol(name, real=True)


class Draft:
    """What a `Problem` writes into. Templates never see it."""

    def __init__(self) -> None:
        self.derivation = Derivation()
        self.dimensions = self.derivation.dimensions
        self.values: dict[str, float] = {}  # of the variant that this arrangement is first derived for
        self.own_givens: dict[str, parts.Parameter] = {}  # of a file that is based on this template, in place of its
        self.decided: list[sp.Basic] = []  # the comparisons on which the working has branched
        self.other_units: Mapping[str, str] = {}  # for quantities, in place of those that the writers name
        self._waiting: dict[str, tuple[sp.Symbol, sp.Expr, str | None]] = {}  # names whose values hold an unknown
        self._written: dict[Hashable, Any] = {}

    def is_named(self, name: str) -> bool:
        return name in self.dimensions or name in self._waiting

    def once(self, key: Hashable, write: Callable[[], Written]) -> Written:
        """For lines that several writers need: the first to ask writes them, and the others get the same result."""
        if key not in self._written:
            self._written[key] = write()
        return self._written[key]

    def define_when_known(self, symbol: sp.Symbol, value: sp.Expr, unit_text: str | None) -> None:
        """Define a quantity that has no line of its own, as soon as all that it rests on is defined."""
        self._waiting[symbol.name] = symbol, value, unit_text
        self.define_waiting()

    def unit_for(self, expr: sp.Expr) -> str:
        """That of the first given like it, or one made of the givens' units."""
        size = dimension(expr, self.dimensions)
        if size in (None, DIMENSIONLESS):
            return ""
        if size == _STRESS:
            return "MPa"
        units = [parameter.unit for parameter in self.derivation.parameters.values()]
        force = next((u for u in ("kN", "N", "MN", "kip", "lbf") if any(v.startswith(u) for v in units)), "kN")
        length = next((u for u in units if unit(u).dimension == unit("m").dimension), "m")
        return next((u for u in units if unit(u).dimension == size), dimension_text(size, (force, length, "s", "K")))

    def declare(self, name: str, size: Dimension | None, value: float) -> None:
        """Take a name, with its dimension and its value in SI."""
        if name in self.dimensions:
            raise InputError(f"The name '{name}' is used twice. Give one of the two another name.")
        self.dimensions[name], self.values[name] = size, value

    def define_waiting(self) -> None:
        """Define each waiting name whose value no longer holds an unknown."""
        for name, (symbol, value, unit_text) in list(self._waiting.items()):
            if all(other.name in self.dimensions for other in value.free_symbols):
                del self._waiting[name]
                self.define(symbol, value, unit_text, written=False)
                return self.define_waiting()  # an earlier name may have waited for this one

    def define(
        self,
        name: str | sp.Symbol,
        formula: Value,
        unit_text: str | None,
        *,
        written: bool,
        positive: bool = False,
        expect: Value | None = None,
    ) -> parts.Quantity:
        """Add a quantity to the graph. Without a unit it gets that of `unit_for`."""
        symbol = symbol_named(name, positive=positive) if isinstance(name, str) else name
        expr = exact(formula)
        size = dimension(expr, self.dimensions)
        if unit_text is None:
            unit_text = self.unit_for(expr)
        elif size not in (None, unit(unit_text).dimension):
            raise DimensionError(f"{symbol} = {expr} comes out in {dimension_text(size)}, not in '{unit_text}'.")
        else:
            size = unit(unit_text).dimension
        self.declare(symbol.name, size, compiled(expr)(self.values))
        quantity = parts.Quantity(
            symbol, expr, self.other_units.get(unit_text, unit_text), written, None if expect is None else exact(expect)
        )
        self.derivation.graph[symbol.name] = quantity
        return quantity
