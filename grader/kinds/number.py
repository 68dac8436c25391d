"""A number with a unit, right within a tolerance."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from grader.base.units import UNITS, conversion, unit
from grader.key.model import Given, Question
from grader.kinds.base import Diagnosis, Kind, Reading, Values
from grader.kinds.short_cut import BARE, read_short
from grader.kinds.tolerance import NOISE, SLACK, is_zero, limit
from grader.reading.limits import MAX_LENGTH, NOT_FINITE, Unreadable
from grader.reading.numerals import habitual_mark, other_mark, write_number
from grader.reading.quantity import Typed
from grader.reading.unit_words import whole_unit

_DOUBTFUL_NUMERAL = re.compile(r"[0-9][.,][0-9]{3}(?![0-9])")
_DOUBTFUL_CASE = re.compile("mPa|nm|Mm|mW")
_NEAR_MISS = 0.03  # a result further off than this is not put down to rounding without evidence
_TWO_FIGURES = 0.05  # the most that rounding to two figures can change


class NumberKind(Kind):
    """Values are in the key's unit."""

    is_number = True
    is_measured = True

    def in_si(self, question: Question) -> float:
        return unit(question.unit).factor

    def read(self, question: Question, text: str, mark: str, language: str) -> Reading:
        reading = _short_reading(question, text, mark, language)
        return reading or next(_readings(question, text, _own_mark(text, mark), language))

    def other_readings(self, question: Question, text: str, mark: str, language: str) -> Iterator[Reading]:
        if BARE.fullmatch(text):
            return
        mark = _own_mark(text, mark)
        if not read_short(question, text, mark, language):
            with suppress(Unreadable):
                yield from islice(_readings(question, text, mark, language), 1, None)
        if _DOUBTFUL_NUMERAL.search(text):
            with suppress(Unreadable):
                if reading := _short_reading(question, text, other_mark(mark), language):
                    yield reading
                else:
                    yield from _readings(question, text, other_mark(mark), language)
        if _DOUBTFUL_CASE.search(text):
            with suppress(Unreadable):
                yield from _readings(question, text, mark, language, any_case=True)

    def accepts(self, question: Question, values: Values, targets: Values | None = None) -> bool:
        target = targets[0] if targets else question.value
        error = abs(values[0] - target)
        return error <= self.allowed_error(question, target) * (1 + SLACK) + SLACK * abs(target) and error < math.inf

    def allowed_error(self, question: Question, target: float) -> float:
        tolerance, size = question.tolerance, abs(target)
        if size <= NOISE * abs(question.scale):
            return limit(tolerance, abs(question.scale), zero=True)
        if tolerance.relative and not (tolerance.absolute or tolerance.figures):
            return tolerance.relative * size
        return limit(tolerance, size)

    def can_be_carried(self, question: Question, values: Values) -> bool:
        """Nobody who works with a value a thousand times off has thought about it. A slip of one prefix (mm for m,
        mm⁴ for cm⁴) is still inside."""
        force, length, *_ = unit(question.unit).dimension
        size, most = abs(values[0]), 1.05 * 10.0 ** (3 if force else max(3, length))
        if is_zero(question, question.value):
            return not is_zero(question, size) and size <= most * abs(question.scale)
        return abs(question.value) / most <= size <= most * max(abs(question.value), abs(question.scale))

    def slip(self, question: Question, reading: Reading) -> Diagnosis | None:
        if reading.misfit:
            # Any number in kg is of the wrong dimension; only the right number deserves something for it.
            as_typed, in_si = reading.misfit
            fits = any(self.accepts(question, (value,)) for value in (as_typed, in_si / self.in_si(question)))
            return Diagnosis("dimension", fits)
        value = reading.values[0]
        if not value or is_zero(question, question.value):
            return None
        name = "sign" if self.accepts(question, (-value,)) else self.slip_of_scale(question, value)
        return Diagnosis(name) if name else None

    def slip_of_scale(self, question: Question, value: float) -> str | None:
        if self.mixes_angle_units(question, value):
            return "angle-unit"
        power = power_between(value, question.value)
        return "power-of-ten" if power and self.accepts(question, (value / 10.0**power,)) else None

    def mixes_angle_units(self, question: Question, value: float) -> bool:
        """Without going round the circle, where any large number would sooner or later fit."""
        if not unit(question.unit).angle or abs(value) >= 1e3:
            return False
        degree, allowed = UNITS["deg"].factor, self.allowed_error(question, question.value)
        return any(abs(value * factor - question.value) <= allowed for factor in (degree, 1 / degree))

    def suspicion(self, question: Question, reading: Reading, given: Mapping[str, Given]) -> Diagnosis | None:
        key, value = question.value, reading.values[0]
        if not self.is_measured or is_zero(question, key) or abs(value - key) > _TWO_FIGURES * abs(key):
            return None
        rounded = (math.isclose(value, float(f"{key:.{figures}g}")) for figures in range(2, 7))
        near = abs(value - key) <= min(3 * self.allowed_error(question, key), _NEAR_MISS * abs(key))
        return Diagnosis("rounding") if near or any(rounded) else None

    def key_text(self, question: Question, language: str) -> str:
        value = 0.0 if is_zero(question, question.value) else question.value
        spare = self.allowed_error(question, question.value) / 10
        figures = next((n for n in range(5, 17) if abs(float(f"{value:.{n}g}") - value) <= spare), 17)
        return f"{write_number(value, language, figures)} {question.unit}".rstrip()

    def near_miss(self, question: Question, language: str) -> str:
        size = question.scale if is_zero(question, question.value) else abs(question.value)
        return f"{question.value + 0.05 * size:.8e}"

    def box_label(self, question: Question) -> str:
        return unit_label(question.unit)


def power_between(value: float, key: float) -> int:
    """The power of ten that takes the key nearest to the value; 0 if no conversion of units could give it."""
    power = round(math.log10(abs(value)) - math.log10(abs(key)))
    return power if abs(power) <= 12 else 0


@lru_cache(maxsize=256)
def unit_label(text: str) -> str:
    """A key's unit as shown after a number, with the space that it needs."""
    measure = whole_unit(text) if text else None
    return _after_number(measure.text if measure else text)


def _after_number(text: str) -> str:
    return text if not text or text.startswith("°") else " " + text


def _own_mark(text: str, mark: str) -> str:
    return (_DOUBTFUL_NUMERAL.search(text) and habitual_mark([text[:MAX_LENGTH]])) or mark


def _short_reading(question: Question, text: str, mark: str, language: str) -> Reading | None:
    if not (typed := read_short(question, text, mark, language)):
        return None
    reading = _reading(question, typed, text, language)
    return None if reading.misfit else reading  # the T of 12 T may be no tonnes


def _readings(question: Question, text: str, mark: str, language: str, any_case: bool = False) -> Iterator[Reading]:
    """The reading that counts, and then what else could have been meant."""
    from grader.reading.stated_number import stated_number  # its patterns are slow to compile, and seldom needed

    stated = stated_number(question, text, mark, language, any_case)
    for typed in (stated.typed, *stated.others):
        yield _reading(question, typed, stated.text, language)


def _reading(question: Question, typed: Typed, text: str, language: str) -> Reading:
    number = float(typed.value)
    if typed.unit is None:
        return Reading(write_number(number, language) + unit_label(question.unit), (number,), bare=True)
    shown = write_number(number, language) + _after_number(typed.unit_text)
    factor = conversion(typed.unit, unit(question.unit))
    if factor is None:
        return Reading(shown if typed.unit_text else text, misfit=(number, number * typed.unit.factor))
    if not math.isfinite(value := number * factor):
        raise Unreadable(NOT_FINITE)
    if factor == 1 and typed.unit_text:
        return Reading(shown, (value,))
    converted = write_number(value, language, 7) + unit_label(question.unit)
    return Reading(f"{shown} = {converted}" if typed.unit_text else converted, (value,))
