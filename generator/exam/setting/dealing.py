"""Drawing a whole sheet that nobody else has, and finding one again that was issued."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from generator.exam.names import variant_code
from generator.exam.setting.exam import Exam
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.variant import Variant
from grader.base.errors import InputError
from grader.key import model as key
from grader.key.ids import normal_id
from grader.kinds import kind_of

_TRIES = 1000


class TooFewSheets(InputError):
    pass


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
    raise TooFewSheets(
        f"{exam.path}: there are too few different sheets for everyone; only {len(taken)} could be drawn. {cause}"
        f"Add a problem with numbers, fix less with `set`, or share sheets with groups = {min(len(taken), 4)}."
    )


def key_problems(exam: Exam, variants: Sequence[Variant], language: str) -> tuple[key.Problem, ...]:
    pairs = zip(exam.problems, variants, strict=True)
    return tuple(key_problem(variant, each.number, language, each.points(variant)) for each, variant in pairs)


def restored(exam: Exam, student: key.Student) -> tuple[Variant, ...]:
    """The variants in a student's key, provided that the templates still set and ask the same."""
    remedy = (
        f"So the variant of {student.id} cannot be printed again. Undo your change or restore the missing file; "
        "points and tolerances can also be changed in overrides.toml. Or draw new variants with --force."
    )
    if len(student.problems) != len(exam.problems):
        raise InputError(f"{exam.path}: problems were added or removed. {remedy}")
    try:
        return tuple(problem.restore(issued) for problem, issued in zip(exam.problems, student.problems, strict=True))
    except InputError as error:
        raise InputError(f"{error} {remedy}") from None


def as_issued(exam: Exam, student: key.Student, variants: Sequence[Variant]) -> tuple[key.Problem, ...]:
    """The student's key in their language. All that decides a mark stays, and must agree with the ``variants``."""
    problems = []
    for problem, variant, issued in zip(exam.problems, variants, student.problems, strict=True):
        now = key_problem(variant, problem.number, student.language)
        if changed := changed_answers(issued.questions, now.questions):
            raise InputError(
                f"Printing again would change the right answers to {', '.join(changed)}, so nothing is replaced. "
                "Restore the missing files from a backup, or accept the new answers with --keep-variants."
            )
        questions = tuple(map(_reworded, issued.questions, now.questions))
        feedback = {name: now.feedback.get(name, words) for name, words in issued.feedback.items()}
        problems.append(replace(issued, title=now.title, questions=questions, feedback=feedback))
    return tuple(problems)


def _reworded(issued: key.Question, now: key.Question) -> key.Question:
    formula = issued.formula and now.formula and replace(issued.formula, aliases=now.formula.aliases)
    return replace(issued, symbol=now.symbol, text=issued.text and now.text, options=now.options, formula=formula)


def can_be_printed_again(exam: Exam, student: key.Student) -> bool:
    try:
        as_issued(exam, student, restored(exam, student))
    except InputError:
        return False
    return True


def answered_otherwise(exam: Exam, student: key.Student) -> list[str]:
    """The questions to which today's release gives another answer than the student's key, as far as it can tell."""
    changed = []
    for problem, issued in zip(exam.problems, student.problems, strict=False):
        with suppress(InputError):
            changed += changed_answers(issued.questions, key_problem(problem.restore(issued), problem.number).questions)
    return changed


def changed_answers(before: Sequence[key.Question], after: Sequence[key.Question]) -> list[str]:
    def is_same(old: key.Question, new: key.Question) -> bool:
        return kind_of(old) is kind_of(new) and old.unit == new.unit and kind_of(old).has_same_key(old, new)

    return [old.id for old, new in zip(before, after, strict=True) if not is_same(old, new)]
