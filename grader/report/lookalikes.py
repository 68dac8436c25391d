"""Answers that fit another student's variant but not the writer's own, and how often chance does as much.

In a large class almost any number fits somebody's key. So each find is tried again with decoys: the same wrong
answers, all made a few percent larger or smaller. They cannot have been copied, yet they keep the proportions that
an honest slip in a load keeps. The share of decoys that fit some variant as well is the chance.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from grader.key.model import Question, Student
from grader.kinds import kind_of
from grader.marking.results import Results, StudentResult

# From 3 % to 35 % either way, large and small steps mixed, as a find is given up after the first few.
_DECOYS = [1.03 ** (sign * (1 + (7 * n % 20) * 0.48)) for n in range(20) for sign in (1, -1)]
_FIRST_DECOYS = 6
LIKELY = 0.5  # finds that chance gives more often than this are counted, not listed


@dataclass(frozen=True)
class Lookalike:
    student: StudentResult
    others: tuple[Student, ...]  # the sheets that fit best
    questions: tuple[str, ...]
    chance: float


@dataclass(frozen=True)
class Lookalikes:
    listed: list[Lookalike]
    by_chance: int  # further students whose answers fit no better than decoys usually do
    examined: int  # students with an unexplained wrong number


@dataclass(frozen=True)
class _Column:
    """One question of one template across all sheets, sorted by its key."""

    values: list[float]
    sheets: np.ndarray


@dataclass(frozen=True)
class _Wrong:
    question: Question
    value: float
    column: _Column

    def fitting(self, factor: float) -> np.ndarray:
        """The sheets whose key this answer, times a factor, would have met."""
        value, tolerance = self.value * factor, self.question.tolerance
        relative = min(0.5, max(tolerance.relative or 0, 10.0**-tolerance.figures if tolerance.figures else 0))
        low, high = sorted((value / (1 + relative), value / (1 - relative)))
        low, high = min(low, value - (tolerance.absolute or 0)), max(high, value + (tolerance.absolute or 0))
        return self.column.sheets[bisect_left(self.column.values, low) : bisect_right(self.column.values, high)]


def find_lookalikes(results: Results) -> Lookalikes:
    sheets = results.key.students
    columns = _columns(sheets)
    positions = {sheet.id: position for position, sheet in enumerate(sheets)}
    listed, by_chance, examined = [], 0, 0
    for student in results.handed_in:
        if not (wrong := _wrong_answers(student, columns)):
            continue
        examined += 1
        own = positions.get(student.sheet.id, -1)
        fits = _fits(wrong, 1.0, own)
        if not (best := int(fits.max())):
            continue
        chance = _chance(wrong, best, own)
        if chance > LIKELY:
            by_chance += 1
            continue
        first = int(fits.argmax())
        matched = [answer for answer in wrong if first in answer.fitting(1.0)]
        others = np.flatnonzero(_fits(matched, 1.0, own) == best)
        questions = tuple(answer.question.id for answer in matched)
        listed.append(Lookalike(student, tuple(sheets[other] for other in others), questions, chance))
    return Lookalikes(sorted(listed, key=lambda each: (each.chance, -len(each.questions))), by_chance, examined)


def _columns(sheets: Sequence[Student]) -> dict[tuple[str, str, str], _Column]:
    keys: dict[tuple[str, str, str], list[tuple[float, int]]] = {}
    for position, sheet in enumerate(sheets):
        for problem in sheet.problems:
            for question in problem.questions:
                keys.setdefault((problem.template, question.id, question.unit), []).append((question.value, position))
    for pairs in keys.values():
        pairs.sort()
    return {
        which: _Column([value for value, _ in pairs], np.array([position for _, position in pairs]))
        for which, pairs in keys.items()
    }


def _wrong_answers(student: StudentResult, columns: dict[tuple[str, str, str], _Column]) -> list[_Wrong]:
    """Numbers that are not right and that no named mistake explains. Counts, choices and zeros fit too many."""
    return [
        _Wrong(question, mark.value, column)
        for problem in student.sheet.problems
        for question in problem.questions
        if (mark := student.automatic(question.id)).verdict != "correct"
        and mark.value
        and not mark.mistake
        and kind_of(question).is_measured
        and (column := columns.get((problem.template, question.id, question.unit)))
    ]


def _fits(wrong: list[_Wrong], factor: float, own: int) -> np.ndarray:
    """How many of the answers fit each sheet."""
    fits = np.bincount(np.concatenate([answer.fitting(factor) for answer in wrong]), minlength=1)
    if 0 <= own < len(fits):
        fits[own] = 0
    return fits


def _chance(wrong: list[_Wrong], best: int, own: int) -> float:
    hits = 0
    for tried, factor in enumerate(_DECOYS, 1):
        hits += int(_fits(wrong, factor, own).max() >= best)
        if hits == tried == _FIRST_DECOYS or hits > LIKELY * len(_DECOYS):
            break
    return (hits + 1) / (tried + 1)  # the find counts as a trial, so that few trials never claim certainty
