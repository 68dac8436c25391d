"""Typing in answers from paper, correcting them, and putting right an entry that went astray."""

from collections.abc import Mapping
from datetime import UTC, datetime

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.base.text import Text
from grader.key.ids import normal_id
from grader.key.model import Student
from grader.marking.two_readings import in_doubt
from grader.reading.spelling import is_blank
from loadcase.web.boxes import live_readings, readings, typed_answers
from loadcase.web.exam import Exam
from loadcase.web.handins import Action, Handed
from loadcase.web.instructor.access import author, served_exam, tell
from loadcase.web.limits import MAX_NAME
from loadcase.web.record import by_place, is_shared, lost_answers, standing

_LISTED = 100
_SAVED = Text("Saved: {code}, {who}", "Gespeichert: {code}, {who}")
_WITHDRAWN = Text("The entry {receipt} is withdrawn.", "Der Eintrag {receipt} ist zurückgezogen.")
_MOVED = Text("The entry {receipt} now belongs to {who}.", "Der Eintrag {receipt} gehört jetzt zu {who}.")
_RESTORED = Text("The answers of {receipt} count again.", "Die Ergebnisse von {receipt} zählen wieder.")
_EARLIER_COUNTS = Text("For {who}, the entry {receipt} counts now.", "Für {who} zählt jetzt der Eintrag {receipt}.")
_GONE = Text("The entry {receipt} was withdrawn already.", "Der Eintrag {receipt} war schon zurückgezogen.")
_NOBODY = Text(
    "Not moved: '{to}' names no other student of this exam.",
    "Nicht verschoben: „{to}“ bezeichnet keine andere Person dieser Prüfung.",
)
_OTHER_QUESTIONS = Text(
    "Not moved: the sheet of {who} has other questions. Withdraw the entry and type it in again.",
    "Nicht verschoben: Das Blatt von {who} hat andere Fragen. Ziehen Sie den Eintrag zurück und erfassen Sie ihn neu.",
)
_TAKEN = Text(
    "Not moved: {who} has an entry already. Tick the box to replace it.",
    "Nicht verschoben: {who} hat schon einen Eintrag. Setzen Sie das Häkchen, um ihn zu ersetzen.",
)


def entry() -> ResponseReturnValue:
    """``code`` is a sheet's, or the id of a student who was entered before."""
    exam, code = served_exam(), request.args.get("code", "").strip()
    sheet, student = exam.build.by_code(code) if code else None, request.args.get("student", "").strip()
    if sheet is None and code and (known := _entry_of(exam, code)):
        sheet, student = exam.build.sheets[known.sheet], known.student
    if sheet is None:
        return render_template("entry_code.html", code=code, anonymous=exam.build.anonymous), 404 if code else 200
    stored = _counting(exam, sheet, student)
    if stored is None or stored.sheet != exam.build.digests[sheet.id]:
        return _form(sheet, {}, student, "", None)
    return _form(sheet, stored.answers, stored.student, stored.name, stored)


def enter() -> ResponseReturnValue:
    exam, sheet = served_exam(), _entered_sheet()
    typed, student, name = typed_answers(sheet.questions, sheet.language), sheet.id, ""
    if exam.build.anonymous:
        student, name = (request.form.get(field, "").strip()[:MAX_NAME] for field in ("student", "name"))
    opened = next((each for each in exam.entries() if each.receipt == request.form.get("opened")), None)
    unasked = in_doubt(sheet.questions, typed, sheet.language).keys() - request.form.getlist("asked")
    if opened:
        unasked = {id_ for id_ in unasked if typed[id_] != opened.answers.get(id_)}
    if not student or unasked:
        return _form(sheet, typed, student, name, opened), 422
    digest = exam.build.digests[sheet.id]
    with exam.store.database.transaction():
        stored = _counting(exam, sheet, student)
        if not stored or (stored.sheet, stored.student, stored.name, stored.answers) != (digest, student, name, typed):
            if (other := _in_the_way(exam, stored, opened, student, typed)) is None:
                action: Action = "correction" if stored and stored == opened else "entry"
            elif request.form.get("merge") == other.receipt and other.sheet == digest:
                typed = {id_: other.answers.get(id_, "") if is_blank(text) else text for id_, text in typed.items()}
                action, name = "correction", name or other.name
            elif request.form.get("replace") == other.receipt:
                action = "entry"
            else:
                return _form(sheet, typed, student, name, opened, other), 409
            refers = stored.receipt if stored and action == "correction" else ""
            now = datetime.now(UTC)
            exam.store.add(digest, student, name, typed, "paper", now, action=action, refers=refers, author=author())
    tell(_SAVED, draft=_draft(sheet, opened), code=sheet.code, who=f"{student} {name or sheet.name}".strip())
    return redirect(url_for(".entry"), 303)


def read() -> ResponseReturnValue:
    sheet = _entered_sheet()
    return live_readings(sheet.questions, sheet.language, served_exam().build.key.rules)


def amend() -> ResponseReturnValue:
    """Withdraw an entry, move it to another student, or let its answers count again. Each adds to the record."""
    exam, action = served_exam(), request.form.get("action")
    with exam.store.database.transaction():
        entries = exam.entries()
        old = next((each for each in entries if each.receipt == request.form.get("receipt")), None) or abort(404)
        sheet = exam.build.sheets.get(old.sheet) if old.action != "withdrawal" else None
        if sheet is None:
            abort(404)
        before = _counting(exam, sheet, old.student)
        if action == "restore":
            if not before or (before.sheet, before.answers) != (old.sheet, old.answers):
                _add_like(exam, old, "restoration", sheet, old.student)
            tell(_RESTORED, receipt=old.receipt)
        elif old not in standing(entries):
            tell(_GONE, "warning", receipt=old.receipt)
        elif action == "move":
            _move(exam, old, sheet)
        else:
            _add_like(exam, old, "withdrawal", sheet, old.student)
            tell(_WITHDRAWN, receipt=old.receipt)
    now = _counting(exam, sheet, old.student)
    if now and now != before and action != "restore":
        tell(_EARLIER_COUNTS, "warning", who=now.student, receipt=now.receipt)
    if now or not exam.build.anonymous:
        return redirect(url_for(".review", student=now.student if now else sheet.id), 303)
    return redirect(url_for(".history"), 303)


def history() -> str:
    exam = served_exam()
    entries = [each for each in exam.entries() if each.sheet in exam.build.sheets]
    counting = [own[-1].receipt for own in by_place(standing(entries), exam.build.sheets).values()]
    page = max(request.args.get("page", 0, int), 0)
    return render_template(
        "history.html",
        entries=entries[::-1][page * _LISTED : (page + 1) * _LISTED],
        older=page + 1 if len(entries) > (page + 1) * _LISTED else None,
        standing={each.receipt for each in standing(entries)},
        counting=set(counting),
        build=exam.build,
    )


def _move(exam: Exam, old: Handed, sheet: Student) -> None:
    """With a roster the answers go to the other student's sheet; with groups and copies they stay with theirs."""
    to = request.form.get("to", "").strip()[:MAX_NAME]
    target = sheet if exam.build.anonymous else exam.build.by_code(to)
    student = to if exam.build.anonymous or target is None else target.id
    if target is None or not student or student == old.student:
        return tell(_NOBODY, "warning", to=to)
    if [question.id for question in target.questions] != [question.id for question in sheet.questions]:
        return tell(_OTHER_QUESTIONS, "warning", who=student)
    if (taken := _entry_of(exam, student)) and taken != old and not request.form.get("sure"):
        return tell(_TAKEN, "warning", who=student)
    _add_like(exam, old, "withdrawal", sheet, old.student)
    _add_like(exam, old, "move", target, student)
    return tell(_MOVED, receipt=old.receipt, who=student)


def _add_like(exam: Exam, old: Handed, action: Action, sheet: Student, student: str) -> None:
    answers, now = {} if action == "withdrawal" else old.answers, datetime.now(UTC)
    digest = exam.build.digests[sheet.id]
    exam.store.add(digest, student, old.name, answers, old.via, now, action=action, refers=old.receipt, author=author())


def _counting(exam: Exam, sheet: Student, student: str) -> Handed | None:
    return next(reversed(standing(exam.history(sheet, student))), None)


def _entry_of(exam: Exam, student: str) -> Handed | None:
    """The latest of those that count under this id."""
    counting = (own[-1] for own in by_place(standing(exam.entries()), exam.build.sheets).values())
    own = [each for each in counting if normal_id(each.student) == normal_id(student)]
    return max(own, key=lambda each: each.time, default=None)


def _in_the_way(
    exam: Exam, stored: Handed | None, opened: Handed | None, student: str, typed: Mapping[str, str]
) -> Handed | None:
    """An entry that saving would replace, and that the form did not start from or that has more answers."""
    if stored and (stored != opened or lost_answers(stored, typed)):
        return stored
    elsewhere = _entry_of(exam, student) if exam.build.anonymous else None
    return None if elsewhere == stored else elsewhere


def _entered_sheet() -> Student:
    return served_exam().build.by_code(request.form.get("code", "")) or abort(404)


def _draft(sheet: Student, opened: Handed | None) -> str:
    student = opened.student if opened and is_shared(sheet) else ""
    return f"paper {served_exam().build.digests[sheet.id]} {student}"


def _form(
    sheet: Student,
    typed: Mapping[str, str],
    student: str,
    name: str,
    opened: Handed | None,
    other: Handed | None = None,
) -> str:
    """The form started from the entry ``opened``. ``other`` is one that is in the way of saving."""
    build = served_exam().build
    return render_template(
        "entry.html",
        sheet=sheet,
        typed=typed,
        student=student,
        name=name,
        readings=readings(sheet.questions, typed, sheet.language, build.key.rules),
        build=build,
        shared=is_shared(sheet),
        opened=opened,
        other=other,
        draft=_draft(sheet, opened),
    )
