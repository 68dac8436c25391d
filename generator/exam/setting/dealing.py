"""Drawing a whole sheet that nobody else has, and finding one again that was issued."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from generator.exam.names import variant_code
from generator.exam.setting.cells import cells_needed
from generator.exam.setting.exam import Exam
from generator.exam.setting.problem import ExamProblem
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.rubrics import with_rubrics
from generator.exercise.variants.variant import Variant
from grader.base.errors import InputError
from grader.base.tomlfile import error_at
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


def deal(exam: Exam, id_: str, taken: Collection[str] = (), first_attempt: int = 0, cells: int = 0) -> Deal:
    """With ``cells``, each number that is asked fits into so many."""
    for attempt in range(first_attempt, first_attempt + _TRIES):
        seed = f"{exam.file.seed}/{normal_id(id_)}/{attempt}"
        variants = tuple(problem.draw(f"{seed}/{problem.number}") for problem in exam.problems)
        code = variant_code("\n".join(variant.identity for variant in variants))
        if code not in taken and not (cells and max(map(cells_needed, variants)) > cells):
            return Deal(variants, code, attempt)
    symbolic = any(problem.entry.symbolic for problem in exam.problems)
    cause = "In symbols, sheets differ only in their arrangement. " if symbolic else ""
    raise TooFewSheets(
        f"{exam.path}: there are too few different sheets for everyone; only {len(taken)} could be drawn. {cause}"
        f"Add a problem with numbers, fix less with `set`, or share sheets with groups = {min(len(taken), 4)}."
    )


def key_problems(exam: Exam, variants: Sequence[Variant], language: str) -> tuple[key.Problem, ...]:
    pairs = zip(exam.problems, variants, strict=True)
    return tuple(_key_problem(exam, each, variant, language, each.points(variant)) for each, variant in pairs)


def _key_problem(
    exam: Exam, problem: ExamProblem, variant: Variant, language: str, points: Sequence[float] | None = None
) -> key.Problem:
    results = replace(key_problem(variant, problem.number, language, points), bonus=problem.entry.bonus)
    return with_rubrics(results, variant, problem.number, language, exam.method_share(problem))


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
        now = _key_problem(exam, problem, variant, student.language)
        if changed := changed_answers(issued.results, now.results):
            raise InputError(
                f"Printing again would change the right answers to {', '.join(changed)}, so nothing is replaced. "
                "Restore the missing files from a backup, or accept the new answers with --keep-variants."
            )
        if len(now.questions) != len(issued.questions):
            raise InputError("The questions that are marked by hand have changed. Accept that with --keep-variants.")
        questions = tuple(map(_reworded, issued.questions, now.questions))
        feedback = {name: now.feedback.get(name, words) for name, words in issued.feedback.items()}
        problems.append(replace(issued, title=now.title, questions=questions, feedback=feedback))
    return tuple(problems)


def _reworded(issued: key.Question, now: key.Question) -> key.Question:
    formula = issued.formula and now.formula and replace(issued.formula, aliases=now.formula.aliases)
    texts = {item.id: item.text for item in now.rubric}
    rubric = tuple(replace(item, text=texts.get(item.id, item.text)) for item in issued.rubric)
    text = issued.text and now.text
    return replace(issued, symbol=now.symbol, text=text, options=now.options, formula=formula, rubric=rubric)


def check_rubrics_stay(exam: Exam, issued: Sequence[key.Problem], now: Sequence[key.Problem]) -> None:
    """Points that people gave go by a question's letter and an item's number, so those must keep their meaning."""

    def places(problem: key.Problem) -> dict[tuple[str, str], str]:
        asked = problem.questions[len(problem.results) :]
        items = {(each.id, item.id): f"{each.id} {item.text}" for each in asked for item in each.rubric}
        return {(each.id, ""): each.text for each in asked} | items

    for index, (old, new) in enumerate(zip(issued, now, strict=False)):
        before, after = places(old), places(new)
        for place, text in before.items():
            if after.get(place) != text and text in after.values():
                raise error_at(
                    exam.path,
                    ["problems", index],
                    f"a question or a rubric item at {place[0]} has moved, so points that were given for it would go "
                    "to another. Keep the order, and add new ones at the end. An item can be set to 0 points.",
                )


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
            changed += changed_answers(issued.results, key_problem(problem.restore(issued), problem.number).questions)
    return changed


def changed_answers(before: Sequence[key.Question], after: Sequence[key.Question]) -> list[str]:
    def is_same(old: key.Question, new: key.Question) -> bool:
        return kind_of(old) is kind_of(new) and old.unit == new.unit and kind_of(old).has_same_key(old, new)

    return [old.id for old, new in zip(before, after, strict=True) if not is_same(old, new)]
