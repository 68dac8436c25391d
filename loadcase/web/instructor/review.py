"""Deciding on answers."""

import hashlib
import re
from dataclasses import replace
from datetime import UTC, datetime

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from generator.exam.issued import page_path, read_page
from grader.base.text import Text
from grader.key.ids import problem_digest
from grader.key.model import Question
from grader.marking.matching import label
from grader.marking.overrides import AnswerOverride, add_override, read_overrides
from grader.marking.results import ReviewItem, StudentResult, local
from loadcase.web.guard import language
from loadcase.web.instructor.access import author, served_exam, tell
from loadcase.web.record import standing

_REVIEWED_AT_ONCE = 100
_POINTS = Text("Points must be a number from 0 to {most}.", "Die Punkte müssen eine Zahl von 0 bis {most} sein.")
_SAVED = Text("Saved: {who}, {question}", "Gespeichert: {who}, {question}")
_CHANGED = Text(
    "Not saved: the answer of {who} to {question} has changed since you opened the page. Please look at it again.",
    "Nicht gespeichert: Die Antwort von {who} zu {question} hat sich inzwischen geändert. Bitte prüfen Sie sie erneut.",
)
_DECIDED = Text(
    "Not saved: somebody has decided on {question} of {who} since you opened the page. Save again to replace that.",
    "Nicht gespeichert: Über {question} von {who} hat inzwischen jemand entschieden. Speichern Sie erneut, um das zu "
    "ersetzen.",
)
_FAULT = Text("Not saved, as overrides.toml has a fault.", "Nicht gespeichert, da overrides.toml fehlerhaft ist.")


def review() -> str:
    """The doubtful answers; or, for one student, all of them and each entry."""
    exam = served_exam()
    student = _student(request.args["student"]) if "student" in request.args else None
    if student:
        items = [ReviewItem(student, question, student.marks[question.id]) for question in student.sheet.questions]
    else:
        items = exam.results().review
    issued = exam.build.sheets[exam.build.digests[student.sheet.id]] if student else None
    history = exam.history(issued, student.id) if student and issued else []
    return render_template(
        "review.html",
        student=student,
        items=items[:_REVIEWED_AT_ONCE],
        count=len(items),
        history=history,
        standing=standing(history),
        build=exam.build,
        judged=_judged,
        decided=_decided,
        draft=_draft,
        wording=_wording,
    )


def override() -> ResponseReturnValue:
    with served_exam().deciding:
        return _override()


def _override() -> ResponseReturnValue:
    exam, student = served_exam(), _student(request.form.get("student", ""))
    question = next((q for q in student.sheet.questions if q.id == request.form.get("question")), None) or abort(404)
    names, judged = {"who": label(student), "question": question.id}, _judged(student, question)
    if exam.fault:
        tell(_FAULT, "warning")
    elif request.form.get("judged", judged) != judged:
        tell(_CHANGED, "warning", **names)
    elif (decision := _decision(student, question)) is None:
        tell(_POINTS, "warning", most=local(question.points, language()))
    elif request.form.get("decided", decided := _decided(student, question)) == decided:
        add_override(exam.folder, decision)
        tell(_SAVED, draft=_draft(student, question), **names)
    elif any(replace(last, time=decision.time, after=None) == decision for last in _last_on(student, question)):
        tell(_SAVED, draft=_draft(student, question), **names)  # a double click
    else:
        tell(_DECIDED, "warning", **names)
        return redirect(url_for(".review", student=student.id), 303)
    return redirect(url_for(".review", student=student.id if request.form.get("alone") else None), 303)


def _student(id_: str) -> StudentResult:
    return next((each for each in served_exam().results().students if each.id == id_), None) or abort(404)


def _variant(student: StudentResult, question: Question) -> str:
    return problem_digest(student.sheet.problem_of(question.id) or abort(404))


def _judged(student: StudentResult, question: Question) -> str:
    """Stands for the answer that a card shows."""
    shown = student.id, question.id, _variant(student, question), student.marks[question.id].typed
    return hashlib.sha256(ascii(shown).encode()).hexdigest()[:16]


def _decided(student: StudentResult, question: Question) -> str:
    """Stands for the decision that a card shows."""
    manual, mark = student.manual.get(question.id), student.marks[question.id]
    shown = manual and (mark.verdict, mark.points, manual.note, manual.by)
    return hashlib.sha256(ascii(shown).encode()).hexdigest()[:16]


def _draft(student: StudentResult, question: Question) -> str:
    return f"review {student.id} {question.id} {_variant(student, question)}"


def _last_on(student: StudentResult, question: Question) -> list[AnswerOverride]:
    entries = read_overrides(served_exam().folder).answers
    return [each for each in entries if (each.student, each.question) == (student.id, question.id)][-1:]


def _wording(student: StudentResult, question: Question) -> str:
    """A key from before it held the questions' texts may still have them in its pages."""
    folder = served_exam().folder
    if question.text or not page_path(folder, student.sheet.file).is_file():
        return question.text
    asked = (each for problem in read_page(folder, student.sheet).problems for each in problem.questions)
    return Markup(next((each.text for each in asked if each.id == question.id), ""))


def _decision(student: StudentResult, question: Question) -> AnswerOverride | None:
    """None if the points are not valid."""
    action, typed = request.form.get("action"), request.form.get("points", "").strip().replace(",", ".")
    points = None
    if action not in ("correct", "automatic"):
        if not re.fullmatch(r"[0-9]*\.?[0-9]+", typed) or float(typed) > question.points + 0.005:
            return None
        points = float(typed)
    return AnswerOverride(
        student.id,
        question.id,
        points,
        "correct" if action == "correct" else None,
        request.form.get("note", "").strip(),
        typed=student.marks[question.id].typed,
        variant=_variant(student, question),
        entry=student.entry,
        by=author(),
        time=datetime.now(UTC).replace(microsecond=0),
    )
