"""One student's work on one practice problem."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader.key.model import Problem
from grader.marking.marks import Mark, mark_student
from grader.marking.two_readings import in_doubt, pinned

EARNED = ("correct", "follow-through")
_RETRY = 0.6
"""What is left of an answer's credit after each wrong attempt."""


@dataclass(frozen=True)
class Attempt:
    """All mappings go by question id."""

    typed: dict[str, str] = field(default_factory=dict)  # what stands in the boxes
    marks: dict[str, Mark] = field(default_factory=dict)  # of the last check, without the blanks
    language: str = ""  # of the marks
    tries: dict[str, int] = field(default_factory=dict)
    credit: dict[str, float] = field(default_factory=dict)  # from 0 to 1, fixed when an answer is first earned
    hints: int = 0  # steps of the solution that are shown

    @property
    def begun(self) -> bool:
        return bool(self.tries or self.hints)

    def checked(self, problem: Problem, language: str, steps: int) -> "Attempt":
        """Blank, unreadable and unchanged answers cost no attempt. ``steps`` is the length of the solution.

        While an answer has two readings nothing is marked, as the others may follow from it.
        """
        if in_doubt(problem.questions, self.typed, language):
            return self
        marks, tries, credit = _marks(problem, self.typed, language), dict(self.tries), dict(self.credit)
        for id_, mark in marks.items():
            if mark.verdict == "unreadable" or id_ in credit:
                continue
            if id_ not in tries or id_ not in self.marks or mark.read_as != self.marks[id_].read_as:
                tries[id_] = tries.get(id_, 0) + 1
            if mark.verdict in EARNED:
                credit[id_] = _RETRY ** (tries[id_] - 1) * (1 - self.hints / steps)
        return replace(self, marks=marks, language=language, tries=tries, credit=credit)

    def translated(self, problem: Problem, language: str) -> "Attempt":
        """What was checked keeps its reading, though 7.887 is another number in German."""
        if language == self.language:
            return self
        before = {id_: mark.typed for id_, mark in self.marks.items()}
        checked = pinned(problem.questions, before, self.language or language)
        typed = {id_: checked[id_] if text == before.get(id_) else text for id_, text in self.typed.items()}
        return replace(self, typed=typed, marks=_marks(problem, checked, language), language=language)

    def hinted(self, steps: int, more: int = 1) -> "Attempt":
        return replace(self, hints=min(self.hints + more, steps))

    def score(self, problem: Problem) -> float:
        """From 0 to 1: how much of the problem was solved, and with how little help."""
        total = sum(question.points for question in problem.questions)
        return sum(self.credit.get(q.id, 0.0) * q.points for q in problem.questions) / (total or 1)

    def unsolved(self, problem: Problem) -> list[str]:
        """The ids of the questions that are not yet right; first those that need mending."""
        verdicts = {q.id: self.marks[q.id].verdict if q.id in self.marks else "blank" for q in problem.questions}
        open_ = [id_ for id_, verdict in verdicts.items() if verdict != "correct"]
        return sorted(open_, key=lambda id_: verdicts[id_] in ("blank", *EARNED))


def _marks(problem: Problem, answers: Mapping[str, str], language: str) -> dict[str, Mark]:
    marks = mark_student([problem], answers, language=language)
    return {id_: mark for id_, mark in marks.items() if mark.verdict != "blank"}
