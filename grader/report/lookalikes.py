"""Answers that fit another student's variant but not the writer's own, and how often chance does as much.

In a large class almost any number fits somebody's key. So each find is tried again with decoys: the same wrong
answers, all made a few percent larger or smaller. They cannot have been copied, yet they keep the proportions that
an honest slip in a load keeps. The share of decoys that fit some variant as well is the chance.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import accumulate, islice
from operator import itemgetter, xor

from grader.key.model import Question, Student
from grader.kinds import kind_of
from grader.marking.results import Results, StudentResult

# From 3 % to 35 % either way, large and small steps mixed, as a find is given up after the first few.
_DECOYS = [1.03 ** (sign * (1 + (7 * n % 20) * 0.48)) for n in range(20) for sign in (1, -1)]
_FIRST_DECOYS = 6
_MOST_STORED = 4000  # sets of sheets per question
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


@lru_cache(maxsize=_MOST_STORED)
def _bit(position: int) -> int:
    return 1 << position


class _Column:
    """One question of one template across all sheets, sorted by its key. A set of sheets has a bit for each."""

    def __init__(self, pairs: list[tuple[float, int]]) -> None:
        pairs.sort(key=itemgetter(0))
        self.values, self._sheets = [value for value, _ in pairs], [position for _, position in pairs]
        self._stride = 1 + len(pairs) // _MOST_STORED
        self._stored = list(islice(accumulate(map(_bit, self._sheets), xor, initial=0), 0, None, self._stride))

    def between(self, low: float, high: float) -> int:
        start = bisect_left(self.values, low)
        end = bisect_right(self.values, high, start)
        if self._stride == 1:
            return self._stored[start] ^ self._stored[end]
        return self._before(start) ^ self._before(end)

    def _before(self, end: int) -> int:
        stored, rest = divmod(end, self._stride)
        return reduce(xor, (1 << n for n in self._sheets[end - rest : end]), self._stored[stored])


class _Wrong:
    def __init__(self, question: Question, value: float, column: _Column) -> None:
        self.question, self._value, self._column = question, value, column
        tolerance = question.tolerance
        relative = min(0.5, max(tolerance.relative or 0, 10.0**-tolerance.figures if tolerance.figures else 0))
        self._divisors = (1 + relative, 1 - relative) if value > 0 else (1 - relative, 1 + relative)
        self._absolute = tolerance.absolute

    def fitting(self, factor: float) -> int:
        """The sheets whose key this answer, times a factor, would have met."""
        value = self._value * factor
        low, high = value / self._divisors[0], value / self._divisors[1]
        if self._absolute:
            low, high = min(low, value - self._absolute), max(high, value + self._absolute)
        return self._column.between(low, high)


def find_lookalikes(results: Results) -> Lookalikes:
    sheets = results.key.students
    columns = _columns(sheets)
    positions = {sheet.id: position for position, sheet in enumerate(sheets)}
    listed, by_chance, examined = [], 0, 0
    for student in results.handed_in:
        if not (wrong := _wrong_answers(student, columns)):
            continue
        examined += 1
        own = 1 << positions[student.sheet.id] if student.sheet.id in positions else 0
        foreign = (1 << len(sheets)) - 1 - own
        best, fitted = _best_fit(wrong, 1.0, foreign)
        if not best:
            continue
        chance = _chance(wrong, best, foreign)
        if chance > LIKELY:
            by_chance += 1
            continue
        first = fitted & -fitted
        matched = [answer for answer in wrong if first & answer.fitting(1.0)]
        others = _members(_best_fit(matched, 1.0, foreign)[1])
        questions = tuple(answer.question.id for answer in matched)
        listed.append(Lookalike(student, tuple(sheets[other] for other in others), questions, chance))
    return Lookalikes(sorted(listed, key=lambda each: (each.chance, -len(each.questions))), by_chance, examined)


def _columns(sheets: Sequence[Student]) -> dict[tuple[str, str, str], _Column]:
    keys: dict[tuple[str, str, str], list[tuple[float, int]]] = {}
    for position, sheet in enumerate(sheets):
        for problem in sheet.problems:
            for question in problem.questions:
                keys.setdefault((problem.template, question.id, question.unit), []).append((question.value, position))
    return {which: _Column(pairs) for which, pairs in keys.items()}


def _wrong_answers(student: StudentResult, columns: dict[tuple[str, str, str], _Column]) -> list[_Wrong]:
    """Numbers that are not right and that no named mistake explains. Counts, choices and zeros fit too many."""
    marks = (
        {id_: student.automatic(id_) for id_ in student.marks} if student.manual or student.waiting else student.marks
    )
    return [
        _Wrong(question, mark.value, column)
        for problem in student.sheet.problems
        for question in problem.questions
        if (mark := marks[question.id]).verdict != "correct"
        and mark.value
        and not mark.mistake
        and kind_of(question).is_measured
        and (column := columns.get((problem.template, question.id, question.unit)))
    ]


def _best_fit(wrong: list[_Wrong], factor: float, foreign: int, wanted: int = 0) -> tuple[int, int]:
    """The most answers that fit one sheet, and the sheets that so many fit. Ends once ``wanted`` is decided."""
    levels = [foreign]  # the sheets that at least 0, 1, 2, … of the answers fit
    left = len(wrong)
    for answer in wrong:
        if wanted and not 0 < wanted - len(levels) + 1 <= left:
            break
        left -= 1
        rising = fitting = answer.fitting(factor) & levels[0]
        for count in range(1, len(levels)):
            levels[count], rising = levels[count] | rising, levels[count] & fitting
        if rising:
            levels.append(rising)
    return len(levels) - 1, levels[-1]


def _members(sheets: int) -> Iterator[int]:
    while sheets:
        yield (lowest := sheets & -sheets).bit_length() - 1
        sheets ^= lowest


def _chance(wrong: list[_Wrong], best: int, foreign: int) -> float:
    hits = 0
    for tried, factor in enumerate(_DECOYS, 1):
        hits += _best_fit(wrong, factor, foreign, best)[0] >= best
        if hits == tried == _FIRST_DECOYS or hits > LIKELY * len(_DECOYS):
            break
    return (hits + 1) / (tried + 1)  # the find counts as a trial, so that few trials never claim certainty
