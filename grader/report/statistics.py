"""How the class did: per question and per mistake. Only those who handed in count."""

import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import lru_cache

from msgspec import Struct

from grader.marking.results import Results

MIN_FOR_DISCRIMINATION = 5


@dataclass(frozen=True)
class QuestionStatistics:
    id: str
    title: str  # of the problem
    symbols: list[str]
    points: float
    dropped: bool
    verdicts: Counter[str]
    difficulty: float | None  # mean share of the points: high is easy
    discrimination: float | None  # correlation with the points on all other questions

    @property
    def students(self) -> int:
        return self.verdicts.total()


@dataclass(frozen=True)
class CommonMistake:
    question: str
    name: str
    explanation: str
    count: int


class _Answer(Struct, gc=False):
    symbol: str
    worth: float
    dropped: bool
    verdict: str
    points: float
    total: float  # the student's


def question_statistics(results: Results) -> list[QuestionStatistics]:
    """A row per question; where problems were drawn per student, a row for each exercise that it came from."""
    columns: defaultdict[tuple[str, str], list[_Answer]] = defaultdict(list)
    titles: dict[str, str] = {}
    for student in results.handed_in:
        for problem in student.sheet.problems:
            if problem.template not in titles or student.sheet.language == results.key.language:
                titles[problem.template] = problem.title
            for q in problem.questions:
                mark, dropped = student.marks[q.id], q.id in student.dropped
                answer = _Answer(q.symbol or q.name, q.points, dropped, mark.verdict, mark.points, student.points)
                columns[q.id, problem.template].append(answer)
    order = {id_: position for position, id_ in enumerate(results.question_ids)}
    ordered = sorted(columns, key=lambda column: (order[column[0]], column[1]))
    return [_of_question(id_, titles[template], columns[id_, template]) for id_, template in ordered]


def _of_question(id_: str, title: str, column: list[_Answer]) -> QuestionStatistics:
    counted = [each for each in column if each.worth and each.verdict != "pending"]
    shares = [_rounded(each.points / each.worth, 9) for each in counted]
    rests = [_rounded(each.total - each.points, 6) for each in counted]
    return QuestionStatistics(
        id_,
        title,
        sorted({each.symbol for each in column})[:3],
        max({each.worth for each in column}),
        all(each.dropped for each in column),
        Counter([each.verdict for each in column]),
        statistics.fmean(shares) if shares else None,
        _correlation(shares, rests),
    )


@lru_cache(maxsize=1024)
def _rounded(value: float, decimals: int) -> float:
    return round(value, decimals)


def _correlation(x: list[float], y: list[float]) -> float | None:
    if len(x) < MIN_FOR_DISCRIMINATION or len(set(x)) < 2 or len(set(y)) < 2:
        return None
    return statistics.correlation(x, y)


def common_mistakes(results: Results, most: int = 12) -> list[CommonMistake]:
    counts: Counter[tuple[str, str]] = Counter()
    explanations: dict[tuple[str, str], str] = {}
    for student in results.handed_in:
        for id_, mark in student.marks.items():
            if mark.mistake:
                counts[id_, mark.mistake] += 1
                if (id_, mark.mistake) not in explanations or student.sheet.language == results.key.language:
                    explanations[id_, mark.mistake] = mark.reason
    return [CommonMistake(*which, explanations[which], count) for which, count in counts.most_common(most)]


def histogram(results: Results) -> list[int]:
    """Students per tenth of the points. Each bin holds its lower edge, the last one full marks too."""
    bins = Counter(min(9, int(student.percent / 10 + 1e-7)) for student in results.handed_in if not student.pending)
    return [bins[tenth] for tenth in range(10)]
