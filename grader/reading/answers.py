"""Reading a typed answer for its question. Nothing here looks at the key's value."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from grader.base.text import Text
from grader.base.units import conversion, unit
from grader.key.model import Formula, Question
from grader.reading.limits import MAX_NESTING, NOT_FINITE, Unreadable
from grader.reading.numerals import habitual_mark, other_mark, write_number
from grader.reading.printing import write_formula
from grader.reading.quantity import read_calculation, read_plain
from grader.reading.spelling import final_value
from grader.reading.symbols import vocabulary
from grader.reading.tokens import Dialect, tokenise
from grader.reading.tree import Node, evaluate, symbols_in
from grader.reading.unit_words import whole_unit

_NO_LETTER = Text("Answer with one letter from A to {last}.", "Bitte mit einem Buchstaben von A bis {last} antworten.")
_LETTER = re.compile(r"(?:(?:option|answer|antwort) )?\(?([a-z])(?:\)|[).:] (.+))?")
_DOUBTFUL_NUMERAL = re.compile(r"[0-9][.,][0-9]{3}(?![0-9])")
_DOUBTFUL_CASE = re.compile("mPa|nm|Mm")
_BLANK = re.compile(r"[\s\u200b\ufeff]*(?:[-–—]+\s*)?")


class Reading(NamedTuple):
    shown: str  # as understood, in the student's language
    value: float | None = None  # in the key's unit; None for a formula, or in a unit of another dimension
    samples: tuple[float, ...] = ()  # a formula's values
    tree: Node | None = None
    bare: bool = False  # no unit was typed
    misfit: tuple[float, float] | None = None  # in a unit of another dimension: the number as typed, and in SI


def is_blank(text: str) -> bool:
    """Nothing, or the dash that Moodle writes for nothing."""
    return _BLANK.fullmatch(text) is not None


def letter(index: float) -> str:
    return chr(ord("A") + round(index))


def unit_label(text: str) -> str:
    """A key's unit as shown after a number, with the space that it needs."""
    measure = whole_unit(text) if text else None
    return _after_number(measure.text if measure else text)


def _after_number(text: str) -> str:
    return text if not text or text.startswith("°") else " " + text


def read_answer(question: Question, text: str, mark: str, language: str) -> Reading:
    """Raises `Unreadable`. ``mark`` is the student's decimal mark."""
    if question.kind == "choice":
        return _read_choice(question, text)
    text = final_value(text)
    if question.formula:
        return _read_formula(question.formula, text, language, "tutor")
    return _read_number(question, text, _own_mark(text, mark), language)


def other_readings(question: Question, text: str, mark: str, language: str) -> Iterator[Reading]:
    """What else a readable answer could have meant."""
    if question.kind == "choice":
        return
    text = final_value(text)
    with suppress(Unreadable):
        if question.formula:
            if "/" in text:
                yield from (_read_formula(question.formula, text, language, slash) for slash in ("next", "all"))
            return
        mark = _own_mark(text, mark)
        if _DOUBTFUL_NUMERAL.search(text):
            yield _read_number(question, text, other_mark(mark), language)
        if _DOUBTFUL_CASE.search(text):
            yield _read_number(question, text, mark, language, any_case=True)


def _own_mark(text: str, mark: str) -> str:
    return (_DOUBTFUL_NUMERAL.search(text) and habitual_mark([text])) or mark


def _read_number(question: Question, text: str, mark: str, language: str, any_case: bool = False) -> Reading:
    typed = read_plain(text, mark, any_case) or read_calculation(text, mark, any_case)
    number = float(typed.value)
    if typed.unit is None:
        return Reading(write_number(number, language) + unit_label(question.unit), number, bare=True)
    shown = write_number(number, language) + _after_number(typed.unit_text)
    factor = conversion(typed.unit, unit(question.unit))
    if factor is None:
        return Reading(shown if typed.unit_text else text, misfit=(number, number * typed.unit.factor))
    if not math.isfinite(value := number * factor):
        raise Unreadable(NOT_FINITE)
    if factor == 1 and typed.unit_text:
        return Reading(shown, value)
    converted = write_number(value, language, 7) + unit_label(question.unit)
    return Reading(f"{shown} = {converted}" if typed.unit_text else converted, value)


def _read_formula(formula: Formula, text: str, language: str, slash: str) -> Reading:
    from grader.reading.grammar import parse  # lark is slow to import, and most answers never need it

    names = (*((name, name) for name in formula.samples[0]), *formula.aliases.items())
    tree = parse(tokenise(text, Dialect(vocabulary=vocabulary(names), nesting=MAX_NESTING)), slash)  # type: ignore[arg-type]
    samples = tuple(evaluate(tree, sample) for sample in formula.samples)
    if all(map(math.isnan, samples)) and not symbols_in(tree):
        raise Unreadable(NOT_FINITE)
    printed = {name: spelling for spelling, name in formula.aliases.items()}
    return Reading(write_formula(tree, language, printed), samples=samples, tree=tree)


def _read_choice(question: Question, text: str) -> Reading:
    options = [" ".join(option.text.split()).casefold().removesuffix(".") for option in question.options]
    refusal = Unreadable(_NO_LETTER, last=letter(len(options) - 1))
    words = " ".join(text.split()).casefold().lstrip("'").removesuffix(".")
    if (match := _LETTER.fullmatch(words)) and (index := ord(match[1]) - ord("a")) < len(options):
        if match[2] and match[2] != options[index]:
            raise refusal
    elif options.count(words) == 1:
        index = options.index(words)
    else:
        raise refusal
    return Reading(letter(index), float(index))
