"""Marking typed answers against the key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from msgspec import Struct

from grader.base.text import Text
from grader.base.units import unit
from grader.key.model import Problem, Question, Rules
from grader.kinds import kind_of
from grader.kinds.base import Diagnosis, Reading
from grader.marking.follow_through import Earlier, followed_from
from grader.marking.mistakes import FEEDBACK, diagnose
from grader.marking.two_readings import Meaning, meanings
from grader.reading.limits import MAX_LENGTH, Unreadable
from grader.reading.numerals import DECIMAL_MARK, habitual_mark
from grader.reading.spelling import is_blank

Verdict = Literal["correct", "follow-through", "partial", "wrong", "unreadable", "blank", "pending"]
"""A pending answer waits for a person. It has no points yet, which is not the same as zero."""

Wait = Literal["", "reading", "earlier", "points", "method"]
"""For a person to read its box, or an earlier one from which it may follow; to give its points, or method points."""

BY_HAND = Text("Marked by the instructor.", "Von der Lehrperson bewertet.")
_CORRECT = Text("Correct.", "Richtig.")
_WRONG = Text("This is not the right answer.", "Das ist nicht die richtige Antwort.")
_BLANK = Text("No answer was given.", "Es wurde keine Antwort gegeben.")
_CARRIED = Text("Follows correctly from your answer to {ids}.", "Folgerichtig aus Ihrem Ergebnis zu {ids} berechnet.")
_NEEDS_UNIT = Text("Give the unit as well.", "Bitte auch die Einheit angeben.")
_OTHER_READING = Text(
    "Read as {taken}; read as {other} it would be right.", "Gelesen als {taken}; als {other} gelesen wäre es richtig."
)
_SEVERAL = Text("More than one mistake leads to this answer.", "Mehr als ein Fehler führt zu diesem Ergebnis.")
_NEARLY = Text(
    "Not the same formula as the key, but within the tolerance of it throughout.",
    "Nicht dieselbe Formel wie die Lösung, aber überall innerhalb der Toleranz.",
)
_DEFAULT_RULES = Rules()


@dataclass(slots=True)
class Mark:
    """Never changed once it is made. It is not frozen, as that would make it four times as slow to make."""

    verdict: Verdict
    points: float
    typed: str
    read_as: str = ""
    reason: str = ""  # the feedback, in the student's language
    mistake: str | None = None
    review: str | None = None  # why the instructor should look at this answer
    value: float | None = None  # as read, in the key's unit; for a choice, the option's index
    waits_for: Wait = ""  # of a pending answer


@dataclass(frozen=True, slots=True)
class Preview:
    """How an answer is read. It tells nothing about the key."""

    read_as: str = ""
    problem: str | None = None  # a slip of form that the student should mend before handing in
    meanings: tuple[Meaning, ...] = ()  # of a text such as 7,887, if the student should be asked which is meant


class _Setting(Struct, frozen=True, gc=False):
    problem: Problem
    earlier: Earlier
    decimal_mark: str
    language: str
    rules: Rules


def mark_student(
    problems: Sequence[Problem], answers: Mapping[str, str], *, language: str, rules: Rules = _DEFAULT_RULES
) -> dict[str, Mark]:
    """A mark for every question, by its id. A question that is missing from ``answers`` is blank."""
    questions = [question for problem in problems for question in problem.questions]
    mark = _decimal_mark([answers.get(q.id, "") for q in questions if kind_of(q).is_number], language)
    marks = {}
    for problem in problems:
        read = [(q, _read(q, answers.get(q.id, ""), mark, language)) for q in problem.questions]
        earlier = {q.id: (q, None if isinstance(outcome, Mark) else outcome) for q, outcome in read}
        setting = _Setting(problem, earlier, mark, language, rules)
        for q, outcome in read:
            marks[q.id] = outcome if isinstance(outcome, Mark) else _judge(q, answers[q.id], outcome, setting)
    return marks


def mark_answer(
    question: Question,
    text: str,
    *,
    language: str = "en",
    rules: Rules = _DEFAULT_RULES,
    feedback: Mapping[str, str] | None = None,
) -> Mark:
    """Mark one answer alone, so without follow-through. ``feedback`` words the template's own mistakes."""
    problem = Problem("", "", (question,), feedback=dict(feedback or {}))
    return mark_student([problem], {question.id: text}, language=language, rules=rules)[question.id]


def preview(
    question: Question, text: str, language: str, *, others: Sequence[str] = (), rules: Rules = _DEFAULT_RULES
) -> Preview:
    """``others`` are the student's other numerical answers, which decide how 24,000 is read."""
    others = list(others)
    if text in others:  # it has one vote, as in marking
        others.remove(text)
    mark = _decimal_mark([text, *others], language)
    reading = _read(question, text, mark, language)
    if isinstance(reading, Mark):
        return Preview(problem=reading.reason if reading.verdict == "unreadable" else None)
    problem = _NEEDS_UNIT(language) if _lacks_unit(question, reading, rules) else None
    return Preview(reading.shown, problem, meanings(question, text, mark, language))


def verdict_for(points: float, question: Question) -> Verdict:
    """Of points that a person gave."""
    return "wrong" if points == 0 else "correct" if points >= question.points - 0.005 else "partial"


def _decimal_mark(texts: Sequence[str], language: str) -> str:
    return habitual_mark(text[:MAX_LENGTH] for text in texts) or DECIMAL_MARK(language)


def _read(question: Question, text: str, mark: str, language: str) -> Reading | Mark:
    """The reading, or the mark of an answer that has none."""
    if is_blank(text):
        return Mark("blank", 0.0, text, reason=_BLANK(language))
    try:
        return kind_of(question).read(question, text, mark, language)
    except Unreadable as error:
        reason = error.reason(language)
        return Mark("unreadable", 0.0, text, reason=reason, review=reason)


def _lacks_unit(question: Question, reading: Reading, rules: Rules) -> bool:
    if not (rules.require_units and reading.bare and any(reading.values)):  # zero is zero in any unit
        return False
    return question.unit != "rad" and unit(question.unit) != unit("")


def _carried_from(question: Question, reading: Reading, setting: _Setting) -> list[str] | None:
    if setting.rules.follow_through > 0 and reading.values:
        return followed_from(question, reading, setting.earlier)
    return None


def _judge(question: Question, text: str, reading: Reading, setting: _Setting) -> Mark:
    kind, language, rules = kind_of(question), setting.language, setting.rules

    if kind.by_hand:
        points = min(reading.values[0], question.points)
        return Mark(verdict_for(points, question), points, text, reading.shown, BY_HAND(language))
    right, value = kind.is_right(question, reading), kind.single_value(reading)
    lacks_unit = rules.require_units and _lacks_unit(question, reading, rules)
    if right and not lacks_unit:
        return Mark("correct", float(question.points), text, reading.shown, _CORRECT(language), None, None, value)

    def mark(verdict: Verdict, share: float, reason: str, name: str | None = None, review: str | None = None) -> Mark:
        return Mark(verdict, share * question.points, text, reading.shown, reason, name, review, value)

    carried = None if right else _carried_from(question, reading, setting)
    if carried and not lacks_unit:
        return mark("follow-through", rules.follow_through, _CARRIED(language).format(ids=", ".join(carried)))
    if right or carried:
        found, review = [Diagnosis("missing-unit")], None
    else:
        found = diagnose(question, reading, setting.earlier, setting.problem.given)
        review = _doubt(question, text, reading, setting)
    if not found:
        return mark("wrong", 0.0, kind.why_wrong(question, reading) or _WRONG(language), review=review)
    named = max(found, key=lambda each: _credit(each, rules))  # in doubt, for the student
    share = _credit(named, rules) * (rules.follow_through if carried else 1.0)
    reasons = [setting.problem.feedback.get(name) or FEEDBACK.get(name, _WRONG)(language) for name, _ in found]
    return mark("partial" if share > 0 else "wrong", share, _one_of(reasons, language), named.name, review)


def _credit(found: Diagnosis, rules: Rules) -> float:
    return rules.credit.get(found.name, rules.credit.get("default", 0.0)) if found.earns_credit else 0.0


def _one_of(reasons: Sequence[str], language: str) -> str:
    if len(reasons) == 1 or len(reasons := list(dict.fromkeys(reasons))) == 1:
        return reasons[0]
    return " ".join([_SEVERAL(language), *(f"({number}) {reason}" for number, reason in enumerate(reasons, 1))])


def _doubt(question: Question, text: str, reading: Reading, setting: _Setting) -> str | None:
    """The key never chooses between two readings, but the instructor hears when the other one would have passed."""
    kind = kind_of(question)
    for other in kind.other_readings(question, text, setting.decimal_mark, setting.language):
        if other != reading and (kind.is_right(question, other) or _carried_from(question, other, setting)):
            return _OTHER_READING(setting.language).format(taken=reading.shown, other=other.shown)
    return _NEARLY(setting.language) if kind.is_nearly_right(question, reading) else None
