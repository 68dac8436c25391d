"""The half of the template API that writes the worked solution."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TypeAlias, TypeVar

import sympy as sp

from generator.exercise.authoring import parts
from generator.exercise.authoring.derivation import Derivation
from generator.exercise.authoring.parts import Cell, Drawing, Mistake, Words
from generator.maths.dimensions import DimensionError, dimension, dimension_text
from generator.maths.evaluate import NOISE, compiled
from generator.maths.exact import exact
from generator.maths.notation import notation
from generator.maths.view import View
from generator.render.document import Image
from grader.base.errors import InputError
from grader.base.units import DIMENSIONLESS, Dimension, unit

Seen = TypeVar("Seen", bound=Hashable)
Value: TypeAlias = sp.Expr | float

_STRESS = unit("MPa").dimension


class Working:
    """Named quantities, each defined by a formula in the givens and in earlier quantities, and the text between them.

    The same definitions give the printed solution, the key, follow-through and the values of named mistakes.
    """

    def __init__(self) -> None:
        self._derivation = Derivation()
        self._values: dict[str, float] = {}  # of the variant that this arrangement is first derived for
        self._dimensions = self._derivation.dimensions
        self._waiting: dict[str, tuple[sp.Symbol, sp.Expr, str | None]] = {}  # names whose values hold an unknown

    def step(self, title: Words) -> None:
        """Start a numbered step of the solution."""
        self._derivation.working.append(parts.Title(title))

    def explain(self, text: Words) -> None:
        """A paragraph of the solution."""
        self._derivation.working.append(parts.Prose(text))

    def sketch(self, *drawings: Drawing | Image, caption: Words = "") -> None:
        """Figures of the solution, side by side."""
        self._derivation.working.append(parts.Pictures(drawings, caption))

    def unknown(self, name: str, *, positive: bool = False) -> sp.Symbol:
        """A symbol to write equations with. `let` must give it its value later."""
        notation(name, "en")
        return sp.Symbol(name, positive=True) if positive else sp.Symbol(name, real=True)

    def let(
        self,
        name: str | sp.Symbol,
        formula: Value,
        unit: str | None = None,
        *,
        law: Value | Sequence[Value] = (),
        expect: Value | None = None,
        mistakes: Mapping[Mistake, Value] | None = None,
        positive: bool = False,
        shown: bool = True,
    ) -> sp.Symbol:
        """Define a quantity and print it: name = formula = numbers inserted = result.

        ``law`` is an equal, more general form to print first. ``expect`` is the same value from a solver or another
        method; no variant is issued in which the two differ. ``mistakes`` says what each mistake would put in place of
        the formula. Without ``shown``, nothing is printed here: for the entries of a table.
        """
        quantity = self._define(name, formula, unit, written=True, positive=positive, expect=expect)
        self._define_waiting()
        for mistake, wrong in (mistakes or {}).items():
            self.mistake(mistake, {quantity.symbol: wrong})
        if shown:
            laws = law if isinstance(law, Sequence) else [law]
            self._derivation.working.append(parts.Definition(quantity, tuple(map(exact, laws))))
        return quantity.symbol

    def name(self, name: str | sp.Symbol, value: Value, unit: str | None = None) -> sp.Symbol:
        """A symbol that stands for a value, without a line of its own: ``name("w'(0)", slope)`` for an `equation`.

        Names that are given a second time print alike, but each keeps its own value. The value may hold an `unknown`.
        """
        while isinstance(name, str) and self.is_named(name):
            name += "\u200b"
        symbol = self.unknown(name) if isinstance(name, str) else name
        self._waiting[symbol.name] = symbol, exact(value), unit
        self._define_waiting()
        return symbol

    def is_named(self, name: str) -> bool:
        """Whether a given, a coordinate or a quantity has this name already."""
        return name in self._dimensions or name in self._waiting

    def equation(self, *sides: Value, label: Words | sp.Basic | None = None) -> None:
        """Print sides that are equal, in symbols, which `check` proves. The label is in notation, or a formula."""
        self._derivation.working.append(parts.Identity(tuple(map(exact, sides)), label))

    def compare(self, relation: sp.Rel) -> None:
        """Print a true inequality with the values of both sides: ``compare(sigma < sigma_allow)``."""
        if not getattr(relation, "is_Relational", False):
            raise InputError(f"compare() needs an inequality between named quantities, not {relation}.")
        self._derivation.working.append(parts.Comparison(exact(relation)))

    def table(
        self,
        columns: Sequence[tuple[Words, str | None]],
        rows: Iterable[Sequence[Cell]],
        total: Sequence[Cell] = (),
        *,
        on_sheet: bool = False,
    ) -> None:
        """A table of (heading, unit) columns. Expressions print as values in the unit, or as formulas under None."""
        listing = parts.Listing(tuple(columns), tuple(map(tuple, rows)), tuple(total))
        if any(len(row) != len(columns) for row in (*listing.rows, listing.total or columns)):
            raise InputError(f"Each row of this table needs {len(columns)} cells.")
        (self._derivation.statement if on_sheet else self._derivation.working).append(listing)

    def mistake(self, mistake: Mistake, instead: Mapping[sp.Symbol, Value], *, only: Iterable[sp.Symbol] = ()) -> None:
        """Name what happens if a student uses these values for givens or quantities: ``{d: 2 * d}``.

        The mistake runs through all that follows. ``only`` names it for these answers alone.
        """
        slip = self._derivation.slips.setdefault(mistake.name, parts.Slip(mistake))
        for symbol, wrong in instead.items():
            if not getattr(symbol, "is_Symbol", False):
                raise InputError(f"A mistake can replace a given or a quantity, not {symbol}.")
            slip.replacements[symbol.name] = exact(wrong)
        slip.only.update(symbol.name for symbol in only)

    def observe(self, look: Callable[[Callable[[Value], float]], Seen]) -> Seen:
        """Let the working depend on the numbers. ``look`` is given a function that evaluates any expression.

        It runs again for every variant, and the template runs again for each new result. So it should be quick, give
        one of a few results (a side, an index, a formula; never a float) and not read variables that change later.
        """
        seen = look(View(self._values))
        self._derivation.conditions.append(parts.Observation(look, seen))
        return seen

    def decide(self, condition: sp.Basic | bool) -> bool:
        """Whether the condition holds for the variant: ``if p.decide(slenderness > limit): ...``."""
        if isinstance(condition, bool) or not condition.free_symbols:
            return bool(condition)
        relation = exact(condition)
        return self.observe(lambda value: value(relation) == 1)

    def largest(self, candidates: Sequence[Value]) -> int:
        """The index of the largest, and of the first among equals."""
        exprs = [exact(candidate) for candidate in candidates]

        def index(value: Callable[[Value], float]) -> int:
            sizes = [value(expr) for expr in exprs]
            top = max(sizes)
            return next((i for i, size in enumerate(sizes) if math.isclose(size, top, rel_tol=100 * NOISE)), 0)

        return self.observe(index)

    def closed_form(self, expr: Value) -> sp.Expr:
        """The expression in the givens alone."""
        return self._derivation.closed_form(exact(expr))

    def unit_for(self, expr: Value) -> str:
        """The unit that `let` would choose: that of the first given like it, or one made of the givens' units."""
        size = dimension(exact(expr), self._dimensions)
        if size in (None, DIMENSIONLESS):
            return ""
        if size == _STRESS:
            return "MPa"
        units = [parameter.unit for parameter in self._derivation.parameters.values()]
        force = next((u for u in ("kN", "N", "MN", "kip", "lbf") if any(v.startswith(u) for v in units)), "kN")
        length = next((u for u in units if unit(u).dimension == unit("m").dimension), "m")
        return next((u for u in units if unit(u).dimension == size), dimension_text(size, (force, length, "s", "K")))

    def _declare(self, name: str, size: Dimension | None, value: float) -> None:
        if name in self._dimensions:
            raise InputError(f"The name '{name}' is used twice. Give one of the two another name.")
        self._dimensions[name], self._values[name] = size, value

    def _define_waiting(self) -> None:
        for name, (symbol, value, unit_text) in list(self._waiting.items()):
            if all(other.name in self._dimensions for other in value.free_symbols):
                del self._waiting[name]
                self._define(symbol, value, unit_text, written=False)
                return self._define_waiting()  # an earlier name may have waited for this one

    def _define(
        self,
        name: str | sp.Symbol,
        formula: Value,
        unit_text: str | None,
        *,
        written: bool,
        positive: bool = False,
        expect: Value | None = None,
    ) -> parts.Quantity:
        symbol = self.unknown(name, positive=positive) if isinstance(name, str) else name
        expr = exact(formula)
        size = dimension(expr, self._dimensions)
        if unit_text is None:
            unit_text = self.unit_for(expr)
        elif size not in (None, unit(unit_text).dimension):
            raise DimensionError(f"{symbol} = {expr} comes out in {dimension_text(size)}, not in '{unit_text}'.")
        else:
            size = unit(unit_text).dimension
        self._declare(symbol.name, size, compiled(expr)(self._values))
        quantity = parts.Quantity(symbol, expr, unit_text, written, None if expect is None else exact(expect))
        self._derivation.graph[symbol.name] = quantity
        return quantity
