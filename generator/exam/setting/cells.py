"""How many cells the numbers of a scanned sheet get. It is the same count for everybody, so it gives nothing away."""

from decimal import Decimal

from generator.exam.setting.exam import Exam
from generator.exercise.variants.answers import Answers
from generator.exercise.variants.variant import Variant
from grader.base.tomlfile import error_at
from grader.kinds import kind_of
from grader.kinds.tolerance import is_zero

_FEWEST, _MOST = 8, 18
_FIGURES = 4
_TRIALS = 12  # of each exercise


def cells_for(exam: Exam) -> int:
    """One more than some trial variants need. A sheet that would need still more is not dealt."""
    count = _FEWEST
    for problem in exam.problems:
        needed = max(cells_needed(sampler.draw(trial)) for sampler in problem.samplers for trial in range(_TRIALS))
        if needed >= _MOST:
            message = f"a result has {needed} characters, too many for a row of cells. Ask for it in another unit."
            raise error_at(exam.path, ["problems", problem.number - 1], message)
        count = max(count, needed + 1)
    return count


def cells_needed(variant: Variant) -> int:
    """For its longest number to four figures, or as many as its tolerance needs, with a sign and no power of ten."""
    answers, lengths = Answers(variant), [0]
    for question in (answers.question(ask) for ask in variant.asks if kind_of(ask).is_number):
        if not is_zero(question, question.value):
            shown = (f"{abs(question.value):.{figures - 1}e}" for figures in range(_FIGURES, 17))
            passing = (
                text for text in shown if kind_of(question).accepts(question, (float(text),), (abs(question.value),))
            )
            lengths.append(1 + len(f"{Decimal(next(passing, '0')):f}"))
    return max(lengths)
