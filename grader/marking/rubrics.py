"""Points that people give: for a question that is marked by hand, and for the method behind a wrong result."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from grader.base.text import Text
from grader.key.model import Question, RubricItem
from grader.kinds import kind_of
from grader.kinds.by_hand import read_points
from grader.marking.marks import BY_HAND, Mark, Wait, verdict_for
from grader.marking.overrides import RubricOverride
from grader.marking.results import plain
from grader.reading.cells import Cell, as_text
from grader.reading.limits import Unreadable
from grader.reading.spelling import is_blank

WAITS = Text("This answer has not been marked yet.", "Diese Antwort ist noch nicht bewertet.")
_METHOD_WAITS = Text("The working has not been marked yet.", "Der Rechenweg ist noch nicht bewertet.")
_FOR_METHOD = Text("The working earns these points.", "Die Punkte gibt es für den Rechenweg.")
_NO_POINTS = Text(
    "The table gives {who} '{text}' for {question}, which is no number of points from 0 to {most}.",
    "Die Tabelle nennt für {who} bei {question} „{text}“; das ist keine Punktzahl von 0 bis {most}.",
)
_OVERRULED = Text(
    "The table gives {who} {text} points for {question}, and a decision gives {points}. The decision counts.",
    "Die Tabelle gibt {who} für {question} {text} Punkte, eine Entscheidung aber {points}. Es zählt die Entscheidung.",
)
_NEEDS_NO_METHOD = ("correct", "follow-through")
_METHOD = " method"


def method_column(id_: str) -> str:
    """What the method points of a question are called in an answer table, and among a submission's answers."""
    return id_ + _METHOD


def has_method_points(question: Question) -> bool:
    return bool(question.rubric) and not kind_of(question).by_hand


def changed_rubric(question: Question, changes: Sequence[RubricOverride]) -> tuple[RubricItem, ...]:
    """An item with a text that the question does not have yet is added, if people give points for the question."""
    items = {item.id: item for item in question.rubric}
    for change in (each for each in changes if each.question == question.id):
        if old := items.get(change.item):
            points = old.points if change.points is None else change.points
            items[change.item] = replace(old, text=change.text or old.text, points=points)
        elif change.text and (items or kind_of(question).by_hand):
            items[change.item] = RubricItem(change.item, change.text, change.points or 0.0)
    return tuple(items.values())


def by_rubric(mark: Mark, question: Question, items: Iterable[str], extra: float, language: str) -> Mark:
    """With the points that these items have now."""
    worth = {item.id: item.points for item in question.rubric}
    return _given(mark, question, math.fsum([extra, *(worth[id_] for id_ in set(items))]), language)


def _given(mark: Mark, question: Question, points: float, language: str) -> Mark:
    """Method points never take away what the result has earned."""
    points = round(min(max(points, 0.0), question.points), 6)
    if kind_of(question).by_hand:
        return Mark(verdict_for(points, question), points, mark.typed, reason=BY_HAND(language))
    if points <= mark.points or mark.verdict == "pending":
        return mark
    reason = _FOR_METHOD(language) if mark.verdict == "unreadable" else f"{mark.reason} {_FOR_METHOD(language)}"
    return replace(mark, verdict=verdict_for(points, question), points=points, reason=reason)


def undecided(mark: Mark, question: Question, method_cell: Cell, language: str, is_confirmed: bool) -> Mark:
    """The mark of a student who was there, as long as no decision has given points for it.

    ``is_confirmed`` says that a decision has confirmed the automatic mark.
    """
    if kind_of(question).by_hand:
        if mark.verdict in ("blank", "unreadable"):
            return _pending(mark, mark.review or WAITS(language), WAITS(language), "points")
        return mark
    if not question.rubric or is_confirmed or mark.verdict in (*_NEEDS_NO_METHOD, "pending"):
        return mark
    if is_blank(text := as_text(method_cell)):
        return _pending(mark, mark.review or _METHOD_WAITS(language), _METHOD_WAITS(language), "method")
    try:
        return _given(mark, question, read_points(text, question.points, language), language)
    except Unreadable as error:
        return _pending(mark, error.reason(language), _METHOD_WAITS(language), "method")


def about_cell(mark: Mark, question: Question, cell: Cell, is_decided: bool, who: str) -> Text | None:
    """What the instructor should know of a table's points that do not count."""
    if is_blank(text := as_text(cell)) or (has_method_points(question) and mark.verdict in _NEEDS_NO_METHOD):
        return None
    try:
        points = read_points(text, question.points, "en")
    except Unreadable:
        return _NO_POINTS.format(who=who, question=question.id, text=text[:40], most=plain(question.points))
    if is_decided and not math.isclose(points, mark.points, abs_tol=0.005):
        return _OVERRULED.format(who=who, question=question.id, text=text[:40], points=plain(mark.points))
    return None


def _pending(mark: Mark, review: str, reason: str, wait: Wait) -> Mark:
    return replace(mark, verdict="pending", points=0.0, reason=reason, review=review, waits_for=wait)
