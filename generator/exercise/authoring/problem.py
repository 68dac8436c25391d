"""What a template is handed: the means to declare givens, state the problem, work it and ask questions."""

import math
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import Literal, TypeVar

import sympy as sp

from generator.exercise.authoring import parts
from generator.exercise.authoring.by_hand import by_hand
from generator.exercise.authoring.derivation import ANYWHERE, ORDER
from generator.exercise.authoring.draft import Draft, Value, symbol_named
from generator.exercise.authoring.draw import Draw
from generator.exercise.authoring.materials import Material
from generator.exercise.authoring.parts import Cell, Drawing, Mistake, Option, Words
from generator.maths.dimensions import DimensionError, common_dimension, dimension_text
from generator.maths.evaluate import NOISE
from generator.maths.exact import exact
from generator.maths.view import View
from generator.render.document import Image
from grader.base.errors import InputError
from grader.base.text import Text
from grader.base.units import unit as unit_named
from grader.kinds.tolerance import parse_tolerance

Chosen = TypeVar("Chosen")
Seen = TypeVar("Seen", bound=Hashable)
Number = int | float | Fraction

_ORDERS = tuple(map(Fraction, range(4096)))


class Abandoned(Exception):
    """No numbers can make this arrangement meet its requirements."""


def steps(first: Number, last: Number, step: Number = 1) -> list[Fraction]:
    """Round values from ``first`` to ``last``, both included: ``steps(2, 4, 0.5)``."""
    start, end, stride = map(as_fraction, (first, last, step))
    if stride <= 0 or not 0 <= (end - start) / stride <= 100_000:
        raise InputError(f"steps({first}, {last}, {step}) needs a step above zero and 1 to 100,000 values.")
    return [start + i * stride for i in range((end - start) // stride + 1)]


def as_fraction(value: Number) -> Fraction:
    """As it is written: 0.1 is a tenth."""
    return Fraction(f"{value:.15g}" if isinstance(value, float) else str(value))


class Problem:
    """A template runs once for each arrangement, in symbols. Variants only put numbers into what it has written.

    The working is made of named quantities, each defined by a formula in the givens and in earlier quantities. The same
    definitions give the printed solution, the key, follow-through and the values of named mistakes.
    """

    symbolic: bool
    """Whether the sheet is set in symbols. Its lengths should then be multiples of one given."""
    level: int
    """The level of this arrangement: one of those that `exercise` was given."""

    def __init__(self, draw: Draw, levels: tuple[int, ...], symbolic: bool) -> None:
        self._draft = Draft()
        self._derivation = self._draft.derivation
        self._draw = draw
        self.symbolic = symbolic
        self.level = self.choose("level", levels, difficulty=True) if len(levels) > 1 else levels[0]

    def choose(
        self,
        name: str,
        options: Sequence[Chosen] | Mapping[str, Chosen],
        unit: str | None = None,
        *,
        difficulty: bool = False,
    ) -> Chosen:
        """One of the options, for the arrangement. Each combination is derived anew, so keep them few.

        Options other than words and numbers need names: pass a dict. With a unit, a number is listed among the givens.
        With ``difficulty``, the options differ in their questions or their work, so an exam takes one for everybody.
        """
        if any(earlier.name == name for earlier in self._derivation.arrangement):
            raise InputError(f"The name '{name}' is used twice. Give one of the two choices another name.")
        labels = tuple(option("en") if isinstance(option, Text) else str(option) for option in options)
        if not labels or any(" at 0x" in label for label in labels):
            raise InputError(f"The choice '{name}' needs options that are words or numbers, or a dict that names them.")
        index = self._draw.arrangement(name, labels, unit)
        self._derivation.arrangement.append(parts.Arrangement(name, labels, index, unit, difficulty))
        return options[labels[index]] if isinstance(options, Mapping) else options[index]

    def given(
        self, name: str, unit: str, values: Number | Iterable[Number], *, link: str = "", shown: bool = True
    ) -> sp.Symbol:
        """A number drawn for each variant from ``values``, which are in ``unit``. In formulas it is in SI.

        Givens with the same ``link`` are drawn together, as a table's row. One that is not ``shown`` serves `require`.
        """
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", name):
            raise InputError(f"'{name}' cannot name a given. Use letters, digits and _, as in q_0 or DeltaT.")
        options = tuple(map(as_fraction, values if isinstance(values, Iterable) else [values]))
        if not options:
            raise InputError(f"The given {name} has no values.")
        if own := self._draft.own_givens.get(name):
            if unit_named(own.unit).dimension != unit_named(unit).dimension or min(options) > 0 >= min(own.values):
                raise InputError(f"{name} needs {'values above zero in ' * (min(options) > 0)}a unit like '{unit}'.")
            unit, options, link = own.unit, own.values, own.link
        self._check_link(link, len(options))
        parameter = parts.Parameter(name, unit, options, link, shown)
        self._draft.declare(name, unit_named(unit).dimension, 0.0)
        self._derivation.parameters[name] = parameter
        self._redraw(link or name)
        return self.unknown(name, positive=min(options) > 0)

    def wording(self, name: str, options: Sequence[Words]) -> str:
        """Words drawn for each variant together with the givens whose link is ``name``. Put the result in a text."""
        self._check_link(name, len(options))
        self._derivation.wordings[name] = parts.Wording(name, tuple(options))
        self._redraw(name)
        return f"$@{name}$"

    def material(self, *kinds: str, index: int | str = "") -> Material:
        """One of these materials: steel (the default), aluminium, brass, copper, titanium. ``index`` 1 gives E_1."""
        return Material(self, kinds or ("steel",), f"_{index}" if index != "" else "")

    def coordinate(self, name: str, start: Value, end: Value) -> sp.Symbol:
        """A variable such as x. Equations in it must hold, and formula answers are compared, over this range."""
        low, high = exact(start), exact(end)
        view = View(self._draft.values)
        self._draft.declare(
            name, common_dimension((low, high), self._draft.dimensions), view(low) + ANYWHERE * (view(high) - view(low))
        )
        self._derivation.graph[name] = parts.Coordinate(name, low, high)
        return self.unknown(name)

    def require(self, *conditions: sp.Basic | bool | Callable[[Callable[[Value], float]], bool]) -> None:
        """Issue only variants that meet these conditions, without which the solution would not hold. They are in SI."""
        for condition in conditions:
            self._derivation.conditions.append(requirement := _requirement(condition))
            if requirement.structural and not requirement.holds(View({})):
                raise Abandoned

    def prefer(self, *conditions: sp.Basic | bool | Callable[[Callable[[Value], float]], bool]) -> None:
        """As `require`, for realism: ``sigma < 235e6``. It gives way to a lecturer's own data, with a warning."""
        self._derivation.conditions += [replace(_requirement(each), yields=True) for each in conditions]

    def statement(self, text: Words) -> None:
        """A paragraph of the problem."""
        self._derivation.statement.append(parts.Prose(text))

    def figure(self, *drawings: Drawing | Image, caption: Words = "") -> None:
        """Figures of the problem, side by side."""
        self._derivation.statement.append(parts.Pictures(drawings, caption))

    def convention(self, text: Words) -> None:
        """A sign convention or an assumption, printed below the givens."""
        if text not in self._derivation.conventions:
            self._derivation.conventions.append(text)

    def ask(
        self,
        quantity: sp.Symbol,
        text: Words,
        unit: str | None = None,
        *,
        kind: Literal["number", "integer", "direction", "axis", "formula"] = "number",
        weight: float = 1,
        tolerance: str | None = None,
        may_be_zero: bool = False,
        name: str = "",
        sense: Literal["", "tension", "size"] = "",
    ) -> None:
        """Ask for a quantity that `let` has defined. Points are shared by ``weight``.

        A direction is compared modulo 360°, an axis modulo 180°. A formula is asked in the givens, on any sheet.
        ``sense`` says what "tension" or "compression" means in an answer: with "tension" the question is signed and
        they give the sign; with "size" it asks for a magnitude and they are a remark.
        """
        node = self._derivation.graph.get(getattr(quantity, "name", ""))
        if not isinstance(node, parts.Quantity) or not node.written:
            raise InputError(f"ask() needs a quantity that let() has defined, not {quantity}.")
        unit = node.unit if unit is None else unit
        if (size := self._draft.dimensions[quantity.name]) not in (None, unit_named(unit).dimension):
            raise DimensionError(f"{quantity} comes out in {dimension_text(size)}, not in '{unit}'.")
        if self._derivation.is_function(quantity.name) or (self.symbolic and self.closed_form(quantity).free_symbols):
            kind = "formula"
        limit = None if tolerance is None else parse_tolerance(tolerance, unit)
        if sense not in ("", "tension", "size"):
            raise InputError(f'sense is "tension" or "size", not {sense!r}.')
        name = name or quantity.name.rstrip("\u200b")
        self._ask(parts.Ask(name, text, kind, weight, quantity, unit, limit, may_be_zero, sense=sense))

    def ask_choice(self, name: str, text: Words, right: Option, wrong: Sequence[Option], *, weight: float = 1) -> None:
        """Ask for the right option. Each variant has them in an order of its own."""
        if not 1 <= len(wrong) <= 7:
            raise InputError(f"The question '{name}' needs one to seven wrong options.")
        self._ask(parts.Ask(name, text, "choice", weight, options=(right, *wrong)))

    def ask_by_hand(
        self,
        text: Words,
        *,
        space: str = "6 cm",
        rubric: Sequence[tuple[Words, float]] = (),
        points: float | None = None,
    ) -> None:
        """Ask for working or a drawing, with a frame of the height ``space``. A person marks it.

        It is lettered after the other questions, and its points come on top of theirs: by default the sum of the
        ``rubric``, whose items are a text and its points. Practice and question banks leave it out.

        ``p.ask_by_hand("Draw the free-body diagram.", rubric=[("All reactions", 2), ("Load", 1)])``
        """
        self._derivation.by_hand.append(by_hand(text, space, rubric, points))

    def shuffle_options(self) -> None:
        """Vary the order of the options also where all else is the same, for an exercise without numbers."""
        self._draft.declare(ORDER, unit_named("").dimension, 0.0)
        self._derivation.parameters[ORDER] = parts.Parameter(ORDER, "", _ORDERS, "", shown=False)

    def follows(
        self,
        quantity: sp.Symbol,
        function: Value,
        take: Literal["value", "slope", "integral", "peak"],
        x: sp.Symbol,
        start: Value | None = None,
        end: Value | None = None,
    ) -> None:
        """Say how an asked quantity comes from formula answers, so that a slip in one of them is carried on.

        ``function`` is written in the symbols of those answers, and varies with the coordinate ``x``. Taken is its
        value or its slope at ``start``; or its integral or its peak, the value of the largest size with its sign, from
        ``start`` to ``end``. Both default to the ends of the coordinate's range.

        For the stretch of a rope: ``p.follows(stretch, N / (E * A), "integral", x)``.
        """
        line = self._derivation.graph.get(getattr(x, "name", ""))
        if not isinstance(line, parts.Coordinate):
            raise InputError(f"follows() needs a coordinate, not {x}.")
        if take not in ("value", "slope", "integral", "peak"):
            raise InputError(f'follows() takes a "value", a "slope", an "integral" or a "peak", not {take!r}.')
        low, high = (self.closed_form(b if a is None else a) for a, b in ((start, line.start), (end, line.end)))
        high = self.closed_form(line.start) if high == low else high  # a slope is taken towards the inside
        self._derivation.routes.append(parts.Route(quantity.name, exact(function), take, x.name, low, high))

    def in_general(self, quantity: sp.Symbol, formula: Value) -> None:
        """For a quantity whose printed formula holds only in this variant's case: the one that holds in all.

        Follow-through uses it, as a student's own values may lead to another case. Write it in earlier quantities, with
        `sympy.Max`, `Min`, `Abs`, `atan2` or `Piecewise`.
        """
        earlier = list(self._derivation.graph)
        if getattr(quantity, "name", "") not in earlier:
            raise InputError(f"in_general() needs a quantity that let() has defined, not {quantity}.")
        general = exact(formula)
        if later := {symbol.name for symbol in general.free_symbols} & set(earlier[earlier.index(quantity.name) :]):
            raise InputError(f"The general formula of {quantity} uses {min(later)}, which does not come before it.")
        self._derivation.general[quantity.name] = general

    def redundant(self, *quantities: sp.Symbol) -> None:
        """Name what equilibrium alone cannot give. `check` sees to it that inventing it costs 40 % of the points."""
        self._derivation.redundants += [quantity.name for quantity in quantities]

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
        return symbol_named(name, positive=positive)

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
        quantity = self._draft.define(name, formula, unit, written=True, positive=positive, expect=expect)
        self._draft.define_waiting()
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
        self._draft.define_when_known(symbol, exact(value), unit)
        return symbol

    def is_named(self, name: str) -> bool:
        """Whether a given, a coordinate or a quantity has this name already."""
        return self._draft.is_named(name)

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
        seen = look(View(self._draft.values))
        self._derivation.conditions.append(parts.Observation(look, seen))
        return seen

    def decide(self, condition: sp.Basic | bool) -> bool:
        """Whether the condition holds for the variant: ``if p.decide(slenderness > limit): ...``."""
        if isinstance(condition, bool) or not condition.free_symbols:
            return bool(condition)
        relation = exact(condition)
        self._draft.decided.append(relation)
        return self.observe(lambda value: value(relation) == 1)

    def largest(self, candidates: Sequence[Value]) -> int:
        """The index of the largest, and of the first among equals."""
        exprs = [exact(candidate) for candidate in candidates]
        self._draft.decided += [sp.Ge(*pair, evaluate=False) for pair in combinations(exprs, 2)]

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
        return self._draft.unit_for(exact(expr))

    def _ask(self, ask: parts.Ask) -> None:
        if any(earlier.name == ask.name for earlier in self._derivation.asks):
            raise InputError(f"{ask.name} is asked twice.")
        if ask.weight <= 0:
            raise InputError(f"The weight of {ask.name} must be greater than zero.")
        self._derivation.asks.append(ask)

    def _check_link(self, link: str, size: int) -> None:
        sizes = [len(other.values) for other in self._derivation.parameters.values() if link and other.link == link]
        sizes += [len(other.options) for other in self._derivation.wordings.values() if other.name == link]
        if sizes and sizes[0] != size:
            raise InputError(f"The lists linked as '{link}' differ in length: {sizes[0]} and {size}.")

    def _redraw(self, link: str) -> None:
        """Draw the givens of one link. A setting on a later one can change the row of those before it."""
        parameters = list(self._derivation.parameters.values())
        for parameter in parameters:
            if (parameter.link or parameter.name) == link:
                value = self._draw.given(parameter, parameters, self._derivation.wordings)
                self._draft.values[parameter.name] = float(value) * unit_named(parameter.unit).factor


def draft_of(problem: Problem) -> Draft:
    """What the template has written so far: for the sampler and the writers, not for templates."""
    return problem._draft


def _requirement(condition: sp.Basic | bool | Callable[[View], bool]) -> parts.Requirement:
    if not isinstance(condition, sp.Basic | bool):
        return parts.Requirement(condition, "a requirement of the template", structural=False)
    relation = exact(condition)
    return parts.Requirement(
        lambda view: view(relation) == 1, str(relation), not relation.free_symbols, relation=relation
    )
