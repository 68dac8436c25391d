"""What all subjects share: values that become givens, and results whose working is written when they are asked for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp

from generator.catalogue.files.constants import check_dimension, constant_term
from generator.exercise.authoring.problem import Problem, draft_of
from generator.figures.drawing.scene import Drawing
from generator.maths.evaluate import formula_text
from generator.maths.exact import exact
from generator.maths.grouping import ungrouped
from generator.maths.view import View
from generator.mechanics.torsion import Round
from generator.modelfile import values as kinds
from generator.modelfile.schema import Written
from generator.modelfile.values import Key, Kind, Values, number_and_unit
from grader.base.errors import InputError
from grader.base.text import Text
from grader.base.tomlfile import FileModel
from grader.base.units import unit
from grader.key.model import Sense

NUMBER = Kind("a plain number", "")
_US_UNITS = {"MPa": "ksi", "kN": "kip", "N*m": "kip*in", "kN*m": "kip*in", "m": "in", "mm": "in", "mm/m": ""}
_US_UNITS |= {"mm^2": "in^2", "cm^2": "in^2", "cm^3": "in^3", "cm^4": "in^4"}


@dataclass(frozen=True)
class Result:
    write: Callable[[], sp.Symbol]
    question: Text
    sense: Sense = ""


class Subject:
    """A subclass reads its table, and fills in ``figures`` and ``results``."""

    def __init__(self, p: Problem, values: Values, key: str) -> None:
        self.p, self._values, self._key = p, values, key
        self.figures: list[Drawing] = []
        self.results: dict[str, Result] = {}
        self.by_part: dict[Text, Sequence[sp.Expr]] = {}  # what the figure does not show, by heading
        self._last_step: Text | None = None
        if values.units.length in ("in", "ft"):
            draft_of(p).other_units = _US_UNITS

    def offer(self, name: str, write: Callable[[], sp.Symbol], question: Text, sense: Sense = "") -> None:
        self.results[name] = Result(write, question, sense)

    def result(self, name: str) -> sp.Symbol:
        if name not in self.results:
            raise InputError(f"this model has no result '{name}'. It has: {', '.join(self.results)}.")
        return draft_of(self.p).once(("result", name), self.results[name].write)

    def need(self, condition: sp.Basic, otherwise: str) -> None:
        """A requirement. If its givens are constants that break it, the message says what to do."""
        draft = draft_of(self.p)
        is_fixed = all(len(draft.derivation.parameters[each.name].values) == 1 for each in condition.free_symbols)
        if is_fixed and not View(draft.values)(condition):
            raise InputError(otherwise)
        self.p.require(condition)

    def refuse_hidden_cases(self) -> None:
        """A sheet in symbols shows no numbers, so its answers must not depend on them."""
        for relation in draft_of(self.p).decided if self.p.symbolic else ():
            difference = sp.simplify(ungrouped(self.p.closed_form(relation.lhs - relation.rhs)))
            if not (difference.is_nonnegative or difference.is_nonpositive) or difference.is_zero is None:
                raise InputError(
                    f"in symbols, the solution depends on whether {formula_text(relation.lhs)} exceeds "
                    f"{formula_text(relation.rhs)}, which the sheet would not tell. Write the values as multiples of "
                    "one positive given, or set the exercise in numbers."
                )

    def state_parts(self) -> None:
        """A table on the sheet that tells which given belongs to which part."""
        if columns := {heading: values for heading, values in self.by_part.items() if any(values)}:
            numbered = enumerate(zip(*columns.values(), strict=True), 1)
            rows = [(str(number), *(value or "–" for value in row)) for number, row in numbered]
            self.p.table([(heading, None) for heading in (Text("Part", "Teil"), *columns)], rows, on_sheet=True)

    def step(self, title: Text) -> None:
        """Starts a step, unless it is the current one."""
        if title != self._last_step:
            self._last_step = title
            self.p.step(title)

    def named(self, name: str, value: sp.Expr, unit_name: str) -> sp.Expr:
        """The value as one symbol, or zero."""
        return value if value.is_Atom else self.p.let(name, value, unit_name)

    def size(self, table: FileModel, field: str, kind: Kind, name: str, *within: str | int) -> sp.Expr:
        """A value above zero; or zero, if the table leaves it out."""
        if getattr(table, field) is None:
            return sp.S.Zero
        value = self.read(getattr(table, field), kind, name, (*within, field))
        if value.is_positive is False:
            with self._values.at(self._key, *within, field):
                raise InputError("this must be greater than zero.")
        if not value.is_positive:
            self.p.require(value > 0)
        return value

    def signed(self, table: FileModel, field: str, kind: Kind, name: str, *within: str | int) -> sp.Expr:
        """A value whose given carries its sign."""
        written = getattr(table, field)
        return sp.S.Zero if written is None else self.read(written, kind, name, (*within, field), signed=True)

    def at_points(
        self, loads: Mapping[str, Written], field: str, kind: Kind, letter: str, points: str
    ) -> dict[str, sp.Expr]:
        for point in loads:
            if point not in list(points):
                with self._values.at(self._key, field, point):
                    raise InputError(f"no load can act at {point}. The points that can take one: {', '.join(points)}.")
        return {point: self.read(load, kind, f"{letter}_{point}", (field, point)) for point, load in loads.items()}

    def round(self, table: FileModel, index: str, *within: str | int) -> Round:
        outer = self.size(table, "diameter", kinds.LENGTH, f"d{index}", *within)
        inner = self.size(table, "inner_diameter", kinds.LENGTH, f"d_i{index[1:]}", *within)
        if inner != 0:
            self.p.require(inner < outer)
        return Round(outer, inner)

    def read(self, written: Written, kind: Kind, name: str, key: Key, *, signed: bool = False) -> sp.Expr:
        """In SI. A constant becomes the given ``name``, as a sheet prints all its numbers among the givens."""
        key = (self._key, *key)
        own = number_and_unit(written) if isinstance(written, str) else None
        is_ratio = own and own[1] in ("µm/m", "ppm", "%", "‰")  # which a formula cannot hold
        value = self._values.read(
            own[0] * unit(own[1]).factor if own and is_ratio and kind == NUMBER else written, kind, *key
        )
        value = sp.expand(value * sp.pi / 180) if kind == kinds.ANGLE else value
        with self._values.at(*key):
            if value.free_symbols:
                if constant_term(value) != 0 and kind not in (NUMBER, kinds.ANGLE):
                    raise InputError(f"'{written}' mixes givens and a number. Name the number under [givens].")
                check_dimension(self.p, written, value, kind, self._values.units)
                return value
            if value == 0:
                return value
            unit_name = own[1] if own and own[1] else kind.unit(self._values.units)
            number = Fraction(f"{float(value) / unit(unit_name).factor:.6g}")
            return draft_of(self.p).once(
                ("constant", name, number, unit_name), lambda: self._given(name, unit_name, number, signed)
            )

    def _given(self, name: str, unit_name: str, number: Fraction, signed: bool) -> sp.Expr:
        if self.p.is_named(name):
            raise InputError(f"this number would be called {name}, which is taken. Name it under [givens].")
        if signed:
            return self.p.given(name, unit_name, number)
        return exact(1 if number > 0 else -1) * self.p.given(name, unit_name, abs(number))


def index_of(number: int, *written: object) -> str:
    """The index of a segment's value: none, if all segments have the same."""
    return "" if len(set(written)) == 1 else f"_{number}"
