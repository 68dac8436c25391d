"""How the class did: per question and per mistake. Only those who handed in count."""

import statistics
from collections import Counter
from dataclasses import dataclass, field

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


@dataclass
class _Column:
    symbols: set[str] = field(default_factory=set)
    points: float = 0.0
    dropped: bool = True
    verdicts: Counter[str] = field(default_factory=Counter)
    shares: list[float] = field(default_factory=list)
    rests: list[float] = field(default_factory=list)


@dataclass(frozen=True)
class CommonMistake:
    question: str
    name: str
    explanation: str
    count: int


def question_statistics(results: Results) -> list[QuestionStatistics]:
    """A row per question; where problems were drawn per student, a row for each exercise that it came from."""
    columns: dict[tuple[str, str], _Column] = {}
    titles: dict[str, str] = {}
    for student in results.handed_in:
        for problem in student.sheet.problems:
            if problem.template not in titles or student.sheet.language == results.key.language:
                titles[problem.template] = problem.title
            for question in problem.questions:
                column = columns.get((question.id, problem.template))
                if column is None:
                    column = columns[question.id, problem.template] = _Column()
                mark = student.marks[question.id]
                column.symbols.add(question.symbol or question.name)
                column.points = max(column.points, question.points)
                column.dropped &= question.id in student.dropped
                column.verdicts[mark.verdict] += 1
                if question.points and mark.verdict != "pending":
                    column.shares.append(round(mark.points / question.points, 9))
                    column.rests.append(round(student.points - mark.points, 6))
    order = {id_: position for position, id_ in enumerate(results.question_ids)}
    return [
        QuestionStatistics(
            id_,
            titles[template],
            sorted(column.symbols)[:3],
            column.points,
            column.dropped,
            column.verdicts,
            statistics.fmean(column.shares) if column.shares else None,
            _correlation(column.shares, column.rests),
        )
        for (id_, template), column in sorted(columns.items(), key=lambda item: (order[item[0][0]], item[0][1]))
    ]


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
