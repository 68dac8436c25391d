"""The frozen answer key: all that marking may know about an exam."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

FORMAT = 1

Kind = Literal["number", "integer", "direction", "axis", "formula", "choice", "by-hand"]
"""An integer must be exact; a direction compares modulo 360°, an axis modulo 180°."""

_WITH_KEY = frozenset(get_args(Kind)) - {"by-hand"}

Sense = Literal["", "tension", "size"]
"""What the words tension and compression mean in an answer: its sign, or a remark on a size. Empty if not known."""


@dataclass(frozen=True, slots=True)
class Tolerance:
    """An answer passes if it meets any one of the limits that are set. Limits are inclusive."""

    relative: float | None = None
    absolute: float | None = None  # in the key's unit
    figures: int | None = None


DEFAULT_TOLERANCE = Tolerance(relative=0.01)


@dataclass(frozen=True, slots=True)
class KnownMistake:
    """What a named mistake leads to: one value in the key's unit, or for a formula one per sample, in SI."""

    name: str
    values: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Along:
    """What is taken of a function of the ``coordinate``. ``start`` and ``end`` are formulas in the givens."""

    operation: Literal["value", "slope", "integral", "peak"]  # the first two at ``start``; a peak keeps its sign
    coordinate: str
    start: str
    end: str


@dataclass(frozen=True, slots=True)
class FollowThrough:
    """How an answer follows from other answers. Everything is in SI, with angles in radians.

    ``steps`` are (name, formula) pairs, evaluated in order; the last gives the answer. A formula names constants,
    earlier steps, the other answers in ``uses`` and, for a formula question, the symbols of its samples.
    """

    uses: dict[str, str]  # name in the formulas -> question id
    constants: dict[str, float]
    steps: tuple[tuple[str, str], ...]
    along: Along | None = None  # the steps then give a function, and this gives the answer


@dataclass(frozen=True, slots=True)
class Formula:
    """A formula answer, compared by its value at each sample. All formulas of a problem share their samples."""

    text: str
    samples: tuple[dict[str, float], ...]
    values: tuple[float, ...]
    aliases: dict[str, str] = field(default_factory=dict)  # as printed on the sheet (sigma_zul) -> name in samples


@dataclass(frozen=True, slots=True)
class Option:
    """One option of a choice question. Students answer with its letter: A for the first."""

    text: str
    explanation: str = ""


@dataclass(frozen=True, slots=True)
class RubricItem:
    """Something for which a person gives points: an item that the author wrote, or a step of the worked solution."""

    id: str  # the same for everybody who has the item
    text: str
    points: float
    step: int | None = None  # its place in the problem's worked solution, from 0


@dataclass(frozen=True)
class Question:
    """It has no slots: filling in the defaults of those would take a third of the time that a key takes to load."""

    id: str  # the column of the answer table: 1a
    name: str  # the template's name for the answer: sigma_max
    value: float  # in ``unit``; for a choice, the index of the right option
    unit: str = ""
    kind: Kind = "number"
    points: float = 1.0
    tolerance: Tolerance = DEFAULT_TOLERANCE
    scale: float = 0.0  # typical size of such a quantity in this problem, in ``unit``: the floor for a key of zero
    symbol: str = ""  # as printed at the box, in plain text: σ_max
    mistakes: tuple[KnownMistake, ...] = ()
    follow_through: FollowThrough | None = None
    formula: Formula | None = None
    options: tuple[Option, ...] = ()
    sense: Sense = ""
    text: str = ""  # the question, in plain text
    from_formulas: tuple[FollowThrough, ...] = ()  # more ways to follow; their constants hold the sheet's givens
    rubric: tuple[RubricItem, ...] = ()  # unless it is marked by hand, for method points where the result is not right


@dataclass(frozen=True, slots=True)
class Given:
    value: float
    unit: str


@dataclass(frozen=True, slots=True)
class Problem:
    """One student's variant of one template."""

    template: str
    title: str
    questions: tuple[Question, ...]
    given: dict[str, Given] = field(default_factory=dict)
    choices: dict[str, str] = field(default_factory=dict)  # the arrangement; with ``given`` it fixes the variant
    symbolic: bool = False
    feedback: dict[str, str] = field(default_factory=dict)  # the template's mistakes by name, in the student's language
    hidden: dict[str, float] = field(default_factory=dict)  # givens that are not listed, but may shape the figure
    bonus: bool = False  # its points can be earned, but are not part of the maximum

    @property
    def results(self) -> tuple[Question, ...]:
        """The questions that have a right answer in the key. Those that are marked by hand follow them."""
        return tuple(question for question in self.questions if question.kind in _WITH_KEY)


@dataclass(frozen=True, slots=True)
class Student:
    id: str
    name: str
    code: str  # the variant code printed on the sheet
    file: str  # the stem of this student's files: sheets/<file>.pdf
    language: str
    problems: tuple[Problem, ...]
    identifiers: dict[str, str] = field(default_factory=dict)  # from the roster: email, username, canvas_id, section
    token: str = ""  # the private part of the hand-in link
    group: str = ""  # the letter of the sheet, where several students share one

    @property
    def questions(self) -> list[Question]:
        return [question for problem in self.problems for question in problem.questions]

    @property
    def results(self) -> list[Question]:
        return [question for problem in self.problems for question in problem.results]

    @property
    def max_points(self) -> float:
        return math.fsum(question.points for each in self.problems if not each.bonus for question in each.questions)

    def problem_of(self, question: str) -> Problem | None:
        return next((each for each in self.problems if any(asked.id == question for asked in each.questions)), None)


@dataclass(frozen=True, slots=True)
class Rules:
    """How answers earn credit. Shares are fractions of a question's points."""

    require_units: bool = False
    follow_through: float = 1.0
    credit: dict[str, float] = field(default_factory=dict)  # share per named mistake; "default" for all the others


@dataclass(frozen=True, slots=True)
class GradeStep:
    grade: str
    minimum: float  # percent of the points


@dataclass(frozen=True, slots=True)
class Key:
    title: str
    language: str
    students: tuple[Student, ...]
    course: str = ""
    fingerprint: str = ""  # of the exam as built, to notice a change
    rules: Rules = field(default_factory=Rules)
    grade_scale: tuple[GradeStep, ...] = ()
    format: int = FORMAT
