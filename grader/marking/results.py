"""The outcome of marking a class."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, lru_cache
from operator import attrgetter

from grader.base.text import Text
from grader.key.model import Key, Question, Student
from grader.marking.marks import Mark, Wait
from grader.marking.submissions import Notice
from grader.reading.numerals import DECIMAL_MARK

_REVIEW = attrgetter("review")
VERDICTS = {
    "correct": Text("correct", "richtig"),
    "follow-through": Text("follow-through", "folgerichtig"),
    "partial": Text("partly right", "teilweise richtig"),
    "wrong": Text("wrong", "falsch"),
    "unreadable": Text("unreadable", "nicht lesbar"),
    "blank": Text("blank", "leer"),
    "pending": Text("pending", "offen"),
}


@dataclass(frozen=True, slots=True)
class Manual:
    """What stood before the instructor decided, and their note."""

    automatic: Mark
    note: str
    by: str = ""
    items: tuple[str, ...] | None = None  # of the rubric, if the points come from it
    extra: float = 0.0
    time: datetime | None = None


@dataclass(frozen=True, slots=True)
class StudentResult:
    id: str
    name: str
    identifiers: Mapping[str, str]
    sheet: Student  # as marked: with overridden tolerances and points; a dropped question is worth 0
    handed_in: bool
    marks: Mapping[str, Mark]  # by question id, overrides applied
    manual: Mapping[str, Manual]
    dropped: frozenset[str]
    points: float
    max_points: float
    grade: str  # empty without a grade scale, for those who handed nothing in, and while an answer is pending
    issued_max_points: float  # before overrides
    entry: str = ""  # the receipt of the entry in the record that counts
    waiting: Mapping[str, Mark] = field(default_factory=dict)  # for each pending answer, the mark as far as it is known

    @property
    def percent(self) -> float:
        return 100 * self.points / self.max_points if self.max_points else 0.0

    @property
    def pending(self) -> bool:
        """Whether the points are not final, as an answer waits for a person."""
        return bool(self.waiting)

    def automatic(self, question: str) -> Mark:
        if question in self.manual:
            return self.manual[question].automatic
        return self.waiting.get(question) or self.marks[question]


@dataclass(frozen=True, slots=True)
class ReviewItem:
    """An answer that a person should look at."""

    student: StudentResult
    question: Question
    mark: Mark


@dataclass(frozen=True)
class Results:
    key: Key  # with the grade scale that was used
    students: tuple[StudentResult, ...]  # those who handed nothing in too
    question_ids: tuple[str, ...]
    notices: tuple[Notice, ...]

    @property
    def handed_in(self) -> list[StudentResult]:
        return [student for student in self.students if student.handed_in]

    @cached_property
    def review(self) -> list[ReviewItem]:
        """The pending answers, and the doubtful and unreadable ones on which the instructor has not decided yet."""
        return [
            ReviewItem(student, question, mark)
            for student in self.handed_in
            if any(map(_REVIEW, student.marks.values()))
            for question in student.sheet.questions
            if (mark := student.marks[question.id]).review
            and (question.id not in student.manual or mark.verdict == "pending")
            and question.id not in student.dropped
        ]

    @cached_property
    def doubtful(self) -> list[ReviewItem]:
        """Those to review that do not merely wait for a box to be read, or for points by hand."""
        return [item for item in self.review if not item.mark.waits_for]

    def waiting_for(self, wait: Wait) -> list[ReviewItem]:
        return [item for item in self.review if item.mark.waits_for == wait]


def common_maxima(students: Sequence[StudentResult]) -> list[float]:
    """For each student, the most that anyone can earn whose sheet was worth as much before the overrides."""
    most: dict[float, float] = {}
    for student in students:
        most[student.issued_max_points] = max(student.max_points, most.get(student.issued_max_points, 0.0))
    return [most[student.issued_max_points] for student in students]


@lru_cache(maxsize=1024)
def rounded(points: float) -> float:
    """Points as files show them."""
    return round(points, 4) + 0.0


@lru_cache(maxsize=1024)
def plain(points: float, decimals: int = 4) -> str:
    points += 0.0
    return f"{points:.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{points:.0f}"


def local(points: float, language: str, decimals: int = 2) -> str:
    return plain(points, decimals).replace(".", DECIMAL_MARK(language))


def local_grade(grade: str, language: str) -> str:
    """1.7 is written 1,7 in German."""
    return grade.replace(".", DECIMAL_MARK(language)) if grade.replace(".", "", 1).isdigit() else grade
