"""Storing a decision, provided that the answer and its mark are still those that the page showed."""

import hashlib
import re
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from flask import abort, request

from grader.base.text import Text
from grader.key.ids import problem_digest
from grader.key.model import Question
from grader.kinds import kind_of
from grader.marking.overrides import AnswerOverride, add_override, read_overrides
from grader.marking.results import StudentResult
from loadcase.paper.store import Page
from loadcase.record.counting import page_receipt
from loadcase.web.instructor.access import author, served_exam, tell

_CHANGED = Text(
    "Not saved: the answer of {who} to {question} has changed since you opened the page. Please look at it again.",
    "Nicht gespeichert: Die Antwort von {who} zu {question} hat sich inzwischen geändert. Bitte prüfen Sie sie erneut.",
)
_DECIDED = Text(
    "Not saved: somebody has decided on {question} of {who} since you opened the page. Save again to replace that.",
    "Nicht gespeichert: Über {question} von {who} hat inzwischen jemand entschieden. Speichern Sie erneut, um das zu "
    "ersetzen.",
)
FAULT = Text("Not saved, as overrides.toml has a fault.", "Nicht gespeichert, da overrides.toml fehlerhaft ist.")


def question_of(student: StudentResult, id_: str) -> Question:
    return next((question for question in student.sheet.questions if question.id == id_), None) or abort(404)


def page_with(student: StudentResult, question: Question) -> Page | None:
    """The scanned page that has this answer."""
    exam = served_exam()
    return exam.desk.box_page(entry, question.id) if exam.desk and (entry := exam.entry(student.entry)) else None


def typed_points(text: str) -> float | None:
    text = text.strip().replace(",", ".").replace("−", "-")
    return float(text) if re.fullmatch(r"[-+]?[0-9]{0,4}\.?[0-9]{1,6}", text) else None


def decision_on(student: StudentResult, question: Question, **fields: Any) -> AnswerOverride:
    """With what it judged. For working, that is the page which has it."""
    is_for_working = kind_of(question).by_hand or "items" in fields
    page = page_with(student, question) if is_for_working else None
    return AnswerOverride(
        student.id,
        question.id,
        typed=student.marks[question.id].typed,
        variant=_variant(student, question),
        entry=page_receipt(page.number) if page else student.entry,
        pages=_pages(student) if is_for_working else None,
        by=author(),
        time=datetime.now(UTC).replace(microsecond=0),
        **fields,
    )


def store(student: StudentResult, question: Question, decision: AnswerOverride | None, who: str) -> bool:
    """Call it with the exam's lock for deciding. If it is not stored, the next page says why.

    Without a decision, it tells whether the mark is still the one that the page showed.
    """
    exam, now = served_exam(), tokens(student, question)
    if exam.fault:
        tell(FAULT, "warning")
    elif request.form.get("judged", now["judged"]) != now["judged"]:
        tell(_CHANGED, "warning", who=who, question=question.id)
    elif request.form.get("decided", now["decided"]) == now["decided"]:
        if decision:
            add_override(exam.folder, decision)
        return True
    elif decision and _is_stored(decision):  # a double click
        return True
    else:
        tell(_DECIDED, "warning", who=who, question=question.id)
    return False


def _is_stored(decision: AnswerOverride) -> bool:
    entries = read_overrides(served_exam().folder).answers
    own = [each for each in entries if (each.student, each.question) == (decision.student, decision.question)]
    return bool(own) and replace(own[-1], time=decision.time, after=None) == decision


def tokens(student: StudentResult, question: Question) -> dict[str, str]:
    """Fields for a form, which stand for the answer that it shows and for the decision on that."""
    manual, mark = student.manual.get(question.id), student.marks[question.id]
    given = manual and ((manual.items, manual.extra) if manual.items is not None else (mark.verdict, mark.points))
    return {
        "judged": _hashed(student.id, question.id, _variant(student, question), mark.typed, _pages(student)),
        "decided": _hashed(given, manual and (manual.note, manual.by)),
    }


def draft_name(student: StudentResult, question: Question, page: str) -> str:
    return f"{page} {_hashed(student.id, question.id, _variant(student, question))}"


def _pages(student: StudentResult) -> tuple[int, ...] | None:
    entry = served_exam().entry(student.entry)
    return (*entry.scan.numbers, *entry.scan.extras) if entry and entry.scan else None


def _variant(student: StudentResult, question: Question) -> str:
    return problem_digest(student.sheet.problem_of(question.id) or abort(404))


def _hashed(*shown: object) -> str:
    return hashlib.sha256(ascii(shown).encode()).hexdigest()[:16]
