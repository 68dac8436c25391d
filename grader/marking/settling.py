"""Which scanned boxes need a person. The key has no say in how a box is read, only in who has to look."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations, product

from grader.base.text import Text
from grader.key.model import Problem, Question, Rules, Student
from grader.marking.follow_through import recipes
from grader.marking.marks import Mark, Wait, mark_student
from grader.marking.scanned import Doubt, Scanned
from grader.reading.numerals import has_two_readings

DOUBTS: dict[Doubt, Text] = {
    "": Text(
        "The box has several readings, which do not earn the same.",
        "Das Feld hat mehrere Lesarten, die nicht gleich viele Punkte ergeben.",
    ),
    "correction": Text("Something in the box is corrected.", "Im Feld ist etwas korrigiert."),
    "outside": Text("There is writing outside the cells.", "Außerhalb der Kästchen steht etwas."),
    "no-number": Text("The box seems to hold no plain number.", "Im Feld steht offenbar keine einfache Zahl."),
    "unsure": Text("The writing cannot be read with certainty.", "Die Schrift lässt sich nicht sicher lesen."),
    "ticks": Text("It is not clear what is ticked.", "Es ist unklar, was angekreuzt ist."),
    "by-eye": Text("This box is read by a person.", "Dieses Feld liest ein Mensch."),
    "unplaced": Text("The box cannot be made out on the scan.", "Das Feld ist auf dem Scan nicht zu erkennen."),
    "missing": Text("The page with this box has not been scanned.", "Die Seite mit diesem Feld ist nicht gescannt."),
    "two-pages": Text(
        "This page was scanned twice, with different answers.", "Diese Seite liegt doppelt vor, mit anderen Antworten."
    ),
    "differs": Text(
        "Another answer was stored before this page was scanned.",
        "Vor dem Scan dieser Seite war eine andere Antwort gespeichert.",
    ),
}
_EARLIER = Text(
    "This answer may follow from one that has not been read yet.",
    "Diese Antwort folgt vielleicht aus einer, die noch nicht gelesen ist.",
)
_MOST_COMBINATIONS = 200


def as_decimal(text: str) -> str:
    """In cells, a mark is a decimal mark. A further zero keeps 1,250 from being taken for a thousand."""
    return text + "0" if has_two_readings(text.lstrip("+-")) else text


def settle(
    sheet: Student, typed: Mapping[str, str], scanned: Mapping[str, Scanned], marks: dict[str, Mark], rules: Rules
) -> None:
    """Make those ``marks`` pending whose points depend on how a box is read."""
    for problem in sheet.problems:
        boxes = {question.id: scanned[question.id] for question in problem.results if question.id in scanned}
        unsure, affected = _by_points(problem, typed, boxes, marks, sheet.language, rules)
        unsure |= {id_ for id_, box in boxes.items() if box.doubt or marks[id_].review}
        anything = {id_ for id_ in unsure if boxes[id_].doubt or marks[id_].review}
        for question in problem.results:
            mark = marks[question.id]
            if question.id in unsure:
                why = mark.review if mark.review and not boxes[question.id].doubt else None
                why = why or DOUBTS[boxes[question.id].doubt](sheet.language)
                marks[question.id] = _pending(mark, why, "reading")
            elif question.id in affected or (
                mark.verdict not in ("correct", "blank") and anything & _sources(question, problem)
            ):
                marks[question.id] = _pending(mark, _EARLIER(sheet.language), "earlier")


def _pending(mark: Mark, why: str, wait: Wait) -> Mark:
    return replace(
        mark, verdict="pending", points=0.0, reason=why, mistake=None, review=why, value=None, waits_for=wait
    )


def _by_points(
    problem: Problem,
    typed: Mapping[str, str],
    boxes: Mapping[str, Scanned],
    marks: Mapping[str, Mark],
    language: str,
    rules: Rules,
) -> tuple[set[str], set[str]]:
    """The boxes whose other readings change any points, and the questions whose points they change."""
    unsure, affected = set[str](), set[str]()

    def points(readings: Mapping[str, str]) -> dict[str, float]:
        answers = {**typed, **{id_: as_decimal(text) for id_, text in readings.items()}}
        return {
            id_: mark.points for id_, mark in mark_student([problem], answers, language=language, rules=rules).items()
        }

    def try_out(readings: Mapping[str, str]) -> None:
        found = points(readings)
        if changed := {
            q.id for q in problem.results if not math.isclose(found[q.id], marks[q.id].points, abs_tol=1e-9)
        }:
            unsure.update(readings)
            affected.update(changed)

    for id_, box in boxes.items():
        for text in () if box.doubt else box.others:
            try_out({id_: text})
        # Students are told to write no thousands marks, so that reading counts only where it would earn more.
        whole = box.text.replace(",", "").replace(".", "")
        may_be_whole = box.text != as_decimal(box.text) and marks[id_].verdict != "correct"
        if may_be_whole and points({id_: whole})[id_] > marks[id_].points:
            unsure.add(id_)
    open_ = {id_: box.others for id_, box in boxes.items() if box.others and not box.doubt and id_ not in unsure}
    for question in problem.results:
        linked = {id_: open_[id_] for id_ in sorted({question.id, *_sources(question, problem)} & open_.keys())}
        if marks[question.id].verdict != "correct" and len(linked) > 1:
            for readings in _together(linked):
                if unsure.isdisjoint(readings):
                    try_out(readings)
    return unsure, affected


def _together(others: Mapping[str, tuple[str, ...]]) -> Iterator[dict[str, str]]:
    """Other readings of several boxes at once: of all of them, or where that is too many, of any two."""
    is_few = math.prod(len(texts) + 1 for texts in others.values()) <= _MOST_COMBINATIONS
    for count in range(2, len(others) + 1 if is_few else 3):
        for ids in combinations(others, count):
            yield from (dict(zip(ids, texts, strict=True)) for texts in product(*(others[id_] for id_ in ids)))


def _sources(question: Question, problem: Problem) -> set[str]:
    """The answers from which this one can follow, also by way of others."""
    questions, found, open_ = {each.id: each for each in problem.results}, set[str](), [question]
    while open_:
        new = {id_ for recipe in recipes(open_.pop()) for id_ in recipe.uses.values()} & questions.keys() - found
        found |= new
        open_ += [questions[id_] for id_ in new]
    return found - {question.id}
