"""Drawing a whole sheet that nobody else has, and finding one again that was issued."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from generator.exam.names import variant_code
from generator.exam.setting.exam import Exam
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.variant import Variant
from grader.base.errors import InputError
from grader.key import model as key
from grader.key.ids import normal_id
from grader.kinds import kind_of

_TRIES = 1000


@dataclass(frozen=True)
class Deal:
    variants: tuple[Variant, ...]
    code: str  # made from the variants alone, so different codes mean different sheets
    attempt: int


def deal(exam: Exam, id_: str, taken: Collection[str] = (), first_attempt: int = 0) -> Deal:
    for attempt in range(first_attempt, first_attempt + _TRIES):
        seed = f"{exam.file.seed}/{normal_id(id_)}/{attempt}"
        variants = tuple(problem.draw(f"{seed}/{problem.number}") for problem in exam.problems)
        code = variant_code("\n".join(variant.identity for variant in variants))
        if code not in taken:
            return Deal(variants, code, attempt)
    symbolic = any(problem.entry.symbolic for problem in exam.problems)
    cause = "In symbols, sheets differ only in their arrangement. " if symbolic else ""
    raise InputError(
        f"{exam.path}: there are too few different sheets for everyone; only {len(taken)} could be drawn. {cause}"
        f"Add a problem with numbers, fix less with `set`, or share sheets with groups = {min(len(taken), 4)}."
    )


def key_problems(exam: Exam, variants: Sequence[Variant], language: str) -> tuple[key.Problem, ...]:
    pairs = zip(exam.problems, variants, strict=True)
    return tuple(key_problem(variant, each.number, language, each.points(variant)) for each, variant in pairs)


def restored(exam: Exam, student: key.Student) -> tuple[Variant, ...]:
    """The variants in a student's key, provided that the templates still set and ask the same."""
    remedy = f"So the variant of {student.id} cannot be kept. Undo the change, or draw new variants with --force."
    if len(student.problems) != len(exam.problems):
        raise InputError(f"{exam.path}: problems were added or removed. {remedy}")
    variants = []
    for problem, issued in zip(exam.problems, student.problems, strict=True):
        try:
            variant = problem.restore(issued)
        except InputError as error:
            raise InputError(f"{error} {remedy}") from None
        asked = [question.name for question in issued.questions]
        now = (variant.given, variant.choices, variant.symbolic, [ask.name for ask in variant.asks])
        if now != (issued.given, issued.choices, issued.symbolic, asked):
            raise InputError(f"{exam.path}: problem {problem.number} has other givens or questions now. {remedy}")
        variants.append(variant)
    return tuple(variants)


def changed_answers(before: key.Student, after: key.Student) -> list[str]:
    def answer(question: key.Question) -> object:
        return question.value, question.unit, kind_of(question).key_values(question)

    return [old.id for old, new in zip(before.questions, after.questions, strict=True) if answer(old) != answer(new)]
