"""What every kind of answer must know: how it is stored, read, marked and shown."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from msgspec import Struct

from grader.key.model import Given, Question
from grader.kinds.tolerance import NOISE
from grader.reading.tree import Node, Number

Values = tuple[float, ...]
"""An answer as marking compares it: one number, or as many as its kind needs. A formula has one for each sample."""


class Reading(Struct, frozen=True, gc=False):
    shown: str  # as understood, in the student's language
    values: Values = ()  # none in a unit of another dimension
    tree: Node | None = None
    bare: bool = False  # no unit was typed
    misfit: tuple[float, float] | None = None  # in a unit of another dimension: the number as typed, and in SI


class Target(Struct, frozen=True, gc=False):
    """What an answer is compared with in place of the key: a mistake's result, or that of the student's own answers."""

    values: Values
    working: Sequence[tuple[str, Node]] = ()  # for a formula, if known: the named steps that lead to it


class Diagnosis(NamedTuple):
    name: str
    earns_credit: bool = True


class Kind(ABC):
    """Reading never looks at the key's value."""

    is_number = False
    """One number is typed, and a unit stands beside its box."""
    is_measured = False
    """It passes within a tolerance, so rounding along the way matters."""
    in_symbols = False
    """It is written in the symbols of the givens, and is compared at samples of them."""
    has_options = False
    """One of several is ticked."""
    by_hand = False
    """A person gives the points, and its text is those points."""

    # Stored

    def key_values(self, question: Question) -> Values:
        return (question.value,)

    def samples(self, question: Question) -> tuple[dict[str, float], ...]:
        """For each of the values, the givens that it was worked out for, where they are not those of the sheet."""
        return ({},)

    def in_si(self, question: Question) -> float:
        """The factor that brings the values to SI."""
        return 1.0

    def single_value(self, reading: Reading) -> float | None:
        """The answer as one number, if it is one."""
        return reading.values[0] if reading.values else None

    def has_same_key(self, question: Question, other: Question) -> bool:
        """Whether two keys of this kind and of one unit, perhaps from different releases, hold the same answer."""
        return math.isclose(question.value, other.value, rel_tol=NOISE, abs_tol=NOISE * abs(question.scale))

    # Read

    @abstractmethod
    def read(self, question: Question, text: str, mark: str, language: str) -> Reading:
        """Raises `Unreadable`. ``mark`` is the student's decimal mark."""

    def other_readings(self, question: Question, text: str, mark: str, language: str) -> Iterator[Reading]:
        """What else a readable answer could have meant."""
        return iter(())

    # Marked

    @abstractmethod
    def accepts(self, question: Question, values: Values, targets: Values | None = None) -> bool:
        """Whether the values pass for the key, or for other ``targets``."""

    def is_right(self, question: Question, reading: Reading, target: Target | None = None) -> bool:
        return bool(reading.values) and self.accepts(question, reading.values, target.values if target else None)

    def gives(self, question: Question, reading: Reading, values: Values) -> bool:
        """Whether the answer is that of a mistake with these values."""
        return bool(reading.values) and self.accepts(question, reading.values, values)

    def allowed_error(self, question: Question, target: float) -> float:
        return 0.0

    def equivalents(self, question: Question) -> list[float]:
        """The key, and the nearest other numbers that mean the same."""
        return [question.value]

    def can_be_carried(self, question: Question, values: Values) -> bool:
        """Whether later answers may follow from these values, which are finite and not all zero."""
        return False

    def shows_work(self, question: Question, reading: Reading) -> bool:
        """False for an answer so bare that it can only have been made up to make the next questions easy."""
        return True

    def as_step(self, question: Question, reading: Reading | None) -> Node:
        """The answer in SI, as a later one uses it. Without a reading, it is the key."""
        return Number(Fraction((reading.values[0] if reading else question.value) * self.in_si(question)))

    def is_nearly_right(self, question: Question, reading: Reading) -> bool:
        """Whether a wrong answer is so close, in a way that no tolerance covers, that a person should look."""
        return False

    def slip(self, question: Question, reading: Reading) -> Diagnosis | None:
        """A mistake that the answer shows plainly, whatever the exercise: a sign, a power of ten."""
        return None

    def suspicion(self, question: Question, reading: Reading, given: Mapping[str, Given]) -> Diagnosis | None:
        """What can still be said of a wrong answer that no mistake explains."""
        return None

    def why_wrong(self, question: Question, reading: Reading) -> str:
        """The exercise's own words for this wrong answer, if it has any."""
        return ""

    # Shown

    @abstractmethod
    def key_text(self, question: Question, language: str) -> str: ...

    @abstractmethod
    def near_miss(self, question: Question, language: str) -> str:
        """An answer that is a little off, and must not pass."""

    def box_label(self, question: Question) -> str:
        """What stands after the box."""
        return ""
