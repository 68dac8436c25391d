"""The one number that an answer states, perhaps several times over."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from msgspec.structs import replace

from grader.base.text import Text
from grader.base.units import DIMENSIONLESS, Unit, conversion, unit
from grader.key.model import Question
from grader.reading.labels import is_formula_for, is_label, is_working
from grader.reading.limits import Unreadable
from grader.reading.notation import HYPHENATED_FRACTION, plain_number
from grader.reading.numerals import DIGITS, plain_digits, rounding_of
from grader.reading.quantity import Typed, read_calculation, read_plain
from grader.reading.statement import (
    DISAGREE,
    NO_LABEL,
    SEVERAL,
    Statement,
    is_turned,
    last_bracket,
    split_outside_brackets,
    take_apart,
)
from grader.reading.unit_words import unit_at, whole_unit

_ACCOUNTING = Text(
    "A number in brackets may be a spreadsheet's way to write a negative one. Give it with its sign instead.",
    "In Tabellen kann eine Zahl in Klammern eine negative sein. Bitte mit Vorzeichen statt Klammern angeben.",
)
_STRAY = Text(
    "'{text}' is not one value with one unit of the quantity that is asked for.",
    "„{text}“ ist kein einzelner Wert mit einer Einheit der gesuchten Größe.",
)
_IN_BRACKETS = re.compile(r"\s*'?\(\s*[0-9.,][0-9.,' ]*(?P<unit>[^\W\d][^()]*|[°%])?\)(?P<after>\s*[^\W\d].*)?\s*")
_ONE_NUMERAL = re.compile(
    rf"[-+]? ?({DIGITS})(?: ?[eE][-+]?\d+| ?[*x] ?10 ?\^ ?\(?[-+]?\d+\)?)?"
    r"(?P<unit> ?(?:[^\W\d]|[°%‰\"'(]|1?/[^\W\d]).*)?"
)
_OPERAND = re.compile(rf"(?<![\w^.,])({DIGITS})")
# Units that are also words or marks, after another unit.
_WORD_AS_UNIT = re.compile(r"[^\W\d](?:\^?\d)?(?:[ .]*\(|[ .-]+(?i:t|g|h|s|k|min|bar|in \w+)\b)|(?<![^\W\d])T\b")
_NUMBER_AND_NAME = re.compile(r"[-+]?[\d.,]+ ([^\W\d]\w*)")
_UNIT_AND_NAME = re.compile(r"[\d)] ?(?P<unit>[^\W\d]{2,}[^ (]*?|N|°|m(?= /))(?: ?\(\w+\))?[ /-]+(?P<name>[^\W\d]\w*)$")
_USUAL_GIVENS = "FPGQqLla"
_RADIAN = unit("rad")
_CLOSE = 0.01
_MOST_CARRIED = 0.01  # of the rounding in the numbers of a calculation


class _Value(NamedTuple):
    text: str
    typed: Typed
    rounding: float = 0.0  # of a single numeral, in its own unit
    carried: float = 0.0  # of the numbers in a calculation, as a share of its result
    in_chain: bool = True  # an equals sign stands before it


class Stated(NamedTuple):
    typed: Typed
    text: str  # what it was read from
    others: tuple[Typed, ...] = ()  # what else could have been meant


def stated_number(question: Question, text: str, mark: str, language: str, any_case: bool = False) -> Stated:
    """The first value counts, and each later one must agree with it."""
    bracketed = _IN_BRACKETS.fullmatch(text)
    if bracketed and not bracketed["unit"] and not bracketed["after"]:
        raise Unreadable(_ACCOUNTING)
    statement = take_apart(text, question, language)
    reader = _Reader(question, statement, mark, any_case)
    first, *later = values = [reader.signed(value) for value in reader.values()]
    typed = reader.settled(first, later)
    if typed.unit and conversion(typed.unit, reader.wanted) is None and _has_stray_unit(first):
        raise Unreadable(_STRAY, text=first.text)
    others = [*reader.others(values), *(value.typed for value in later)]
    if bracketed or (question.sense == "" and statement.sign < 0) or re.search(r"\(-\)", text):
        others.append(replace(typed, value=-typed.value))
    return Stated(typed, first.text, tuple(others))


def _has_stray_unit(value: _Value) -> bool:
    """12 kN (g) and 12 kN / 12000 N have the wrong dimension only because something was taken for a factor."""
    return not value.typed.unit_text or _WORD_AS_UNIT.search(value.text) is not None


def _is_next_answer(side: str, result: _Value) -> bool:
    """The middle of "A = 7 kN B = 8 kN", as opposed to that of "B = 2 F = 8 kN"."""
    if (found := _UNIT_AND_NAME.search(side)) and whole_unit(found["unit"]):
        return True
    found = _NUMBER_AND_NAME.fullmatch(side)
    return found is not None and result.typed.unit is None and found[1][0] not in _USUAL_GIVENS


class _Reader:
    def __init__(self, question: Question, statement: Statement, mark: str, any_case: bool) -> None:
        self.question, self.statement, self.mark, self.any_case = question, statement, mark, any_case
        self.wanted = unit(question.unit)
        self.doubtful: list[str] = []  # other ways to read a bracket

    def values(self) -> list[_Value]:
        """After a label, a side may also be a calculation in symbols: B = 3qL/8 = 3.75 kN."""
        sides, labelled = self.statement.sides, self.statement.labelled
        values: list[_Value] = []
        workings: list[str] = []
        for index, side in enumerate(sides):
            is_last = index == len(sides) - 1
            try:
                found = self._restated(side)
            except Unreadable:
                if len(sides) == 1 or (is_last and not values):
                    raise
                if re.search(r", |;|^[^_]*,\D", side):
                    raise Unreadable(SEVERAL) from None
                if not self._has_symbols(side):
                    raise
                is_step = is_working(side) if labelled else self._is_formula(side)
                if not is_step and not ((values or (workings and not labelled)) and is_label(side)):
                    raise Unreadable(NO_LABEL, text=side) from None
                workings.append(side)
                continue
            if labelled and not is_last and self._is_symbolic(found[0]):
                workings.append(side)
            else:
                values += found
        if any(_is_next_answer(side, values[-1]) for side in workings):
            raise Unreadable(SEVERAL)
        return values

    def _is_formula(self, side: str) -> bool:
        return is_formula_for(side, self.question.symbol, self.question.unit)

    def _has_symbols(self, side: str) -> bool:
        """Whether some letters in it are neither a unit after a number, nor a power of ten."""
        position = 0
        while letter := re.compile(r"(?<!\d)[^\W\d]|[^\W\deE]|[eE](?![-+]?\d)").search(side, position):
            after_number = re.search(r"[\d)] ?\(?$", side[: letter.start()])
            found = unit_at(side, letter.start()) if after_number else None
            if found is None:
                return True
            position = found[1]
        return False

    def _is_symbolic(self, value: _Value) -> bool:
        """In A = 2 h t = 400 mm², the letters are no hours and tonnes."""
        misfit = value.typed.unit is not None and conversion(value.typed.unit, self.wanted) is None
        return misfit and not re.search(r"[^\W\d]{2}|[°%]|^[-\d.,]+ ?[mN]$", value.text) and is_working(value.text)

    def _value(self, text: str, in_chain: bool = True) -> _Value:
        text = plain_number(text, self.wanted)
        typed = read_plain(text, self.mark, self.any_case) or read_calculation(text, self.mark, self.any_case)
        with suppress(Unreadable):  # the numerals of max(1,2,3) are not those of the pattern
            numeral = _ONE_NUMERAL.fullmatch(text)
            if numeral and (not numeral["unit"] or whole_unit(numeral["unit"].strip())):
                digits = float(plain_digits(numeral[1], self.mark))
                scale = abs(float(typed.value)) / digits if digits else 1.0
                return _Value(text, typed, rounding_of(numeral[1], self.mark) * scale, in_chain=in_chain)
            rounded = [digits for digits in _OPERAND.findall(text) if len(digits) > 2]
            sizes = [(rounding_of(digits, self.mark), float(plain_digits(digits, self.mark))) for digits in rounded]
            carried = min(sum(rounding / size for rounding, size in sizes if size), _MOST_CARRIED)
            return _Value(text, typed, carried=carried, in_chain=in_chain)
        return _Value(text, typed, in_chain=in_chain)

    def _restated(self, side: str) -> list[_Value]:
        """The value, and those that follow it in brackets. A bracket is a factor only where it cannot be that."""
        if not (bracket := last_bracket(side)):
            return [self._value(side)]
        head, inner, spaced = bracket
        if named := whole_unit(inner):
            with suppress(Unreadable):
                value = self._value(head)
                if value.typed.unit and conversion(value.typed.unit, named.unit) == 1:  # 85 N/mm² (MPa)
                    return [value]
            return [self._value(side)]
        inner = re.sub(r"^(?i:ca\.?|approx\.?|about|etwa|rund|i\.e\.|d\. ?h\.|→) ?", "=", inner)
        try:
            before = self._restated(head)
            after = [self._value(part, False) for part in split_outside_brackets(inner.removeprefix("="), "=")]
        except Unreadable:
            return [self._value(side)]
        if inner.startswith("=") or len(before + after) > 2 or not self._is_factor(before[0], after[0], spaced):
            if before[0].typed.unit is None and not inner.startswith("="):
                self.doubtful.append(side)
            return before + after
        self.doubtful.append(head)
        return [self._value(side)]

    def _is_factor(self, head: _Value, inner: _Value, spaced: bool) -> bool:
        if head.text.startswith("(") and head.text.endswith(")") and not spaced:  # (5)(2.5)
            return True
        if head.typed.unit is None:  # 5(2.5), 2 (3 + 4), 1/2 (25 kN)
            is_sum = len(split_outside_brackets(inner.text.lstrip("+-"), "+-")) > 1 and not inner.rounding
            may_be = not spaced or is_sum or head.text.endswith(("π", "pi")) or head.text in ("1/2", "1/3", "1/4")
            return may_be and not self._restates(head, inner)
        other = inner.typed.unit  # 5 kN (2.5 m)
        if other is None or other.dimension == DIMENSIONLESS:
            return False
        return conversion(head.typed.unit * other, self.wanted) is not None

    def _restates(self, head: _Value, inner: _Value) -> bool:
        """Where a bracket could be a factor, it must be close and differ: 15/4(3.75), but not 3(2.5) or 2(2)."""
        first, other = (self.signed(value)._replace(rounding=0.0) for value in (head, inner))
        if self._agree(first, other, _CLOSE) and not re.match(rf"{re.escape(head.text)}(?![\d.,])", inner.text):
            return True
        if inner.typed.unit and self._agree(self.signed(head), self.signed(inner)):
            raise Unreadable(SEVERAL)
        return False

    def signed(self, value: _Value) -> _Value:
        typed = value.typed
        if typed.unit is None and (named := whole_unit(self.statement.unit)):
            typed = Typed(typed.value, named.unit, named.text)
        if is_turned(self.question, self.statement, value.text, [float(typed.value)]):
            typed = replace(typed, value=-typed.value)
        return value._replace(typed=typed)

    def settled(self, first: _Value, later: list[_Value]) -> Typed:
        measured = next((value for value in later if value.typed.unit is not None and value.in_chain), None)
        if first.typed.unit is None and measured:
            first = self._in_unit_of(first, measured)
        counts = first
        for value in later:
            if self._agree(first, value):
                continue
            if not self._agree(first, value, first.carried + value.carried):
                if first.typed.unit is not None or value.typed.unit is not None or not self._scaled(first, value):
                    raise Unreadable(DISAGREE, first=first.text, other=value.text)
                first = counts = value
            elif counts.carried and value.rounding:  # the student calculated with more figures than were typed
                counts = value
        return counts.typed

    def _scaled(self, calculation: _Value, result: _Value) -> _Value | None:
        """Numbers are put into a formula without their units, so its value may be off by a prefix: 12.5/147 = 85."""
        if calculation.rounding or not result.in_chain:
            return None
        sizes = [abs(float(value.typed.value)) for value in (calculation, result)]
        steps = round((math.log10(sizes[1]) - math.log10(sizes[0])) / 3) if all(sizes) else 0
        if abs(steps) > 5:
            return None
        scaled = calculation._replace(typed=replace(result.typed, value=calculation.typed.value * 1000.0**steps))
        return scaled if self._agree(scaled, result, calculation.carried) else None

    def _in_unit_of(self, bare: _Value, measured: _Value) -> _Value:
        """A unit at the end of a chain belongs to all before it, unless they agree in the unit at the box."""
        shared = bare._replace(typed=replace(measured.typed, value=bare.typed.value))
        if self._agree(shared, measured, bare.carried):
            return shared
        if self._agree(bare, measured, bare.carried):
            at_box = whole_unit(self.question.unit)
            return bare._replace(typed=Typed(bare.typed.value, self.wanted, at_box.text if at_box else ""))
        in_radians = bare._replace(typed=Typed(bare.typed.value, _RADIAN, "rad"))
        if self.wanted.angle and self._agree(in_radians, measured, bare.carried):  # π/6 = 30°
            return in_radians
        return self._scaled(bare, measured) or bare

    def _agree(self, first: _Value, other: _Value, share: float = 0.0) -> bool:
        own = first.typed.unit or self.wanted
        units: list[Unit] = [other.typed.unit] if other.typed.unit else [own, self.wanted]
        if own.angle and not other.typed.unit:
            units.append(_RADIAN)
        for factor in filter(None, (conversion(each, own) for each in units)):
            one, two = float(first.typed.value), float(other.typed.value) * factor
            allowed = max(first.rounding, other.rounding * factor) + (share + 1e-9) * abs(one)
            if one * two >= 0 and abs(one - two) <= allowed:
                return True
        return False

    def others(self, values: list[_Value]) -> Iterator[Typed]:
        texts = [*self.doubtful, self.statement.limit, self.statement.chosen]
        if HYPHENATED_FRACTION.search(values[0].text):
            texts.append(HYPHENATED_FRACTION.sub(r"\1 \2", values[0].text))
        for text in filter(None, texts):
            with suppress(Unreadable):
                yield self.signed(self._value(text)).typed
