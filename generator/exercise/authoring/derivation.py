"""One arrangement of a template, solved in symbols: a graph of quantities that any variant's numbers run through."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import sympy as sp

from generator.exercise.authoring.by_hand import ByHand
from generator.exercise.authoring.parts import (
    Arrangement,
    Ask,
    Coordinate,
    Observation,
    Parameter,
    Quantity,
    Requirement,
    Route,
    Slip,
    Step,
    Wording,
    Words,
)
from generator.maths.evaluate import Values, compiled, worked_out
from generator.maths.numbers import rounded
from generator.maths.view import View
from generator.mechanics.algebra.formulas import tidy
from grader.base.units import Dimension, unit

ORDER = "order_of_options"
"""A hidden given that shuffles the options of choice questions. At 0, their order follows from the rest alone."""

ANYWHERE = 0.37
"""Where along its range a coordinate stands, when it does not matter: a place that no formula singles out."""


@dataclass(eq=False)
class Derivation:
    """Filled while the template runs, and only read afterwards."""

    arrangement: list[Arrangement] = field(default_factory=list)
    parameters: dict[str, Parameter] = field(default_factory=dict)
    wordings: dict[str, Wording] = field(default_factory=dict)
    graph: dict[str, Quantity | Coordinate] = field(default_factory=dict)
    dimensions: dict[str, Dimension | None] = field(default_factory=dict)
    conditions: list[Observation | Requirement] = field(default_factory=list)
    slips: dict[str, Slip] = field(default_factory=dict)
    statement: list[Step] = field(default_factory=list)
    conventions: list[Words] = field(default_factory=list)
    working: list[Step] = field(default_factory=list)
    asks: list[Ask] = field(default_factory=list)
    by_hand: list[ByHand] = field(default_factory=list)
    routes: list[Route] = field(default_factory=list)
    general: dict[str, sp.Expr] = field(default_factory=dict)  # by quantity, a formula that holds in every case
    redundants: list[str] = field(default_factory=list)
    complete: bool = False  # False if the template broke off after a requirement had failed
    _closed: dict[sp.Expr, sp.Expr] = field(default_factory=dict)
    _varies: dict[str, bool] = field(default_factory=dict)
    _inputs: dict[str, frozenset[str]] = field(default_factory=dict)

    @property
    def quantities(self) -> list[Quantity]:
        return [node for node in self.graph.values() if isinstance(node, Quantity)]

    @cached_property
    def _program(self) -> list[tuple[str, Callable[[Values], float], Quantity | Coordinate]]:
        return [
            (name, compiled(node.expr if isinstance(node, Quantity) else node.start), node)
            for name, node in self.graph.items()
        ]

    def evaluate(
        self, givens: Values, *, place: float = ANYWHERE, figures: int | None = None, slip: Slip | None = None
    ) -> dict[str, float]:
        """The value of everything: exactly, or as a student gets it who rounds to ``figures`` or makes a mistake."""
        wrong = slip.replacements if slip else {}
        values = {name: compiled(wrong[name])(givens) if name in wrong else value for name, value in givens.items()}
        for name, function, node in self._program:
            value = values[name] = function(values)
            if isinstance(node, Coordinate):
                values[name] += place * (compiled(node.end)(values) - value)
            elif name in wrong:
                values[name] = compiled(wrong[name])(values)
            elif figures and node.written and 0 < abs(value) < 1e300:
                factor = unit(node.unit).factor
                values[name] = float(rounded(value / factor, figures)) * factor
        return values

    def first_unmet(
        self, values: Values, *, requirements: bool = True, preferences: bool = True
    ) -> Observation | Requirement | None:
        """The first condition that these values break. Each may rely on those before it."""
        view = View(values)
        for condition in self.conditions:
            if isinstance(condition, Observation):
                if condition.look(view) != condition.seen:
                    return condition
            elif requirements and (preferences or not condition.yields) and not condition.holds(view):
                return condition
        return None

    def inputs(self, name: str) -> frozenset[str]:
        """The names of all that the named value rests on, and its own."""
        if name not in self._inputs:
            node = self.graph.get(name)
            direct = node.expr.free_symbols if isinstance(node, Quantity) else ()
            self._inputs[name] = frozenset({name}).union(*(self.inputs(symbol.name) for symbol in direct))
        return self._inputs[name]

    def reaches(self, slip: Slip, name: str) -> bool:
        """Whether the mistake runs into the named answer, and is named for it."""
        return not self.inputs(name).isdisjoint(slip.replacements) and (not slip.only or name in slip.only)

    def is_function(self, name: str) -> bool:
        """Whether the value varies along a coordinate."""
        if name not in self._varies:
            self._varies[name] = any(isinstance(self.graph.get(other), Coordinate) for other in self.inputs(name))
        return self._varies[name]

    def closed_form(self, expr: sp.Expr) -> sp.Expr:
        """The expression in givens and coordinates alone."""
        if expr not in self._closed:
            node = self.graph.get(expr.name) if expr.is_Symbol else None
            if isinstance(node, Quantity):
                self._closed[expr] = self.closed_form(node.expr)
            elif expr.is_Atom:
                self._closed[expr] = expr
            else:
                plain = worked_out(expr)
                full = plain.xreplace({s: self.closed_form(s) for s in plain.free_symbols})
                self._closed[expr] = _tidied(self._without_bars(full), as_written=full == plain)
        return self._closed[expr]

    def _without_bars(self, expr: sp.Expr) -> sp.Expr:
        """sympy makes |x| of the root of x², not knowing that the coordinate starts at zero."""
        nodes = {bars: self.graph.get(str(bars.args[0])) for bars in expr.atoms(sp.Abs) if bars.args[0].is_Symbol}
        return expr.xreplace({b: b.args[0] for b, n in nodes.items() if isinstance(n, Coordinate) and n.start == 0})

    def unit_of(self, name: str) -> str:
        node = self.parameters.get(name) or self.graph[name]
        if isinstance(node, Coordinate):
            return "m"
        return next((ask.unit for ask in self.asks if ask.symbol is not None and ask.symbol.name == name), node.unit)


def _tidied(expr: sp.Expr, as_written: bool) -> sp.Expr:
    """Tidied, unless that makes it much longer, or an author's own formula no shorter. Macaulay's brackets stay."""
    if expr.is_Atom or expr.has(sp.SingularityFunction):
        return expr
    neat = _binomials_joined(tidy(expr))
    size = sp.count_ops(expr)
    return neat if sp.count_ops(neat) <= (size - 1 if as_written else 1.3 * size + 2) else expr


def _binomials_joined(product: sp.Expr) -> sp.Expr:
    """D⁴ − d⁴ as a textbook has it, not in its three factors."""
    for power in (1, -1):
        sums = [base for base, n in (f.as_base_exp() for f in sp.Mul.make_args(product)) if base.is_Add and n == power]
        if 1 < len(sums) <= 3 and len(sp.Add.make_args(joined := sp.expand(sp.Mul(*sums)))) == 2:
            rest = [f for f in sp.Mul.make_args(product) if f not in [base**power for base in sums]]
            product = sp.Mul(*rest, joined**power)
    return product
