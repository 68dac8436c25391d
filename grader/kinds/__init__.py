"""A module for each kind of answer. Everything else asks `kind_of`, and never tests the name of a kind."""

from typing import Protocol

from grader.key.model import Question
from grader.kinds.angle import AXIS, DIRECTION
from grader.kinds.base import Kind
from grader.kinds.by_hand import ByHandKind
from grader.kinds.choice import ChoiceKind
from grader.kinds.formula import FormulaKind
from grader.kinds.integer import IntegerKind
from grader.kinds.number import NumberKind

KINDS: dict[str, Kind] = {
    "number": NumberKind(),
    "integer": IntegerKind(),
    "direction": DIRECTION,
    "axis": AXIS,
    "formula": FormulaKind(),
    "choice": ChoiceKind(),
    "by-hand": ByHandKind(),
}


class _Asked(Protocol):
    @property
    def kind(self) -> str: ...


def kind_of(question: _Asked) -> Kind:
    """Of a question in a key, or of one that a template asks."""
    return KINDS[question.kind]


def key_text(question: Question, language: str = "en") -> str:
    """The right answer as one would type it. It reads the same under either decimal habit."""
    return kind_of(question).key_text(question, language)


def accepts(question: Question, value: float, target: float | None = None) -> bool:
    """Whether one number, in the key's unit, passes for the key or for another ``target``."""
    return kind_of(question).accepts(question, (value,), None if target is None else (target,))


def allowed_error(question: Question, target: float | None = None) -> float:
    """The largest error that passes, around the key or around another ``target`` such as a mistake's value."""
    return kind_of(question).allowed_error(question, question.value if target is None else target)
