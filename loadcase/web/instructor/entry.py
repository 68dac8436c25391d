"""Typing in answers from paper, and correcting them."""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Literal

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from grader.base.text import Text
from grader.key.ids import normal_id
from grader.key.model import Student
from grader.marking.two_readings import in_doubt
from grader.reading.spelling import is_blank
from loadcase.record.counting import is_shared, lost_answers
from loadcase.record.handins import Action, Handed, Scan
from loadcase.web.boxes import live_readings, readings, typed_answers
from loadcase.web.exam import Exam
from loadcase.web.instructor.access import author, served_exam, tell
from loadcase.web.limits import MAX_NAME

_SAVED = Text("Saved: {code}, {who}", "Gespeichert: {code}, {who}")


Stop = Literal["", "id", "empty", "changed", "taken", "fuller", "person", "unlike"]
"""Why a form is not saved yet."""


def entry() -> ResponseReturnValue:
    """``code`` is a sheet's, or the id of a student who was entered before."""
    exam, code = served_exam(), request.args.get("code", "").strip()
    sheet, student = exam.build.by_code(code) if code else None, request.args.get("student", "").strip()
    if sheet is None and code and (known := exam.entry_of(code)):
        sheet, student = exam.build.sheets[known.sheet], known.student
    if sheet is None:
        return render_template("entry_code.html", code=code, anonymous=exam.build.anonymous), 404 if code else 200
    stored = exam.counting(sheet, student)
    if stored is None or stored.sheet != exam.build.digests[sheet.id]:
        return _form(sheet, {}, student, "", None)
    return _form(sheet, stored.answers, stored.student, stored.name, stored)


def enter() -> ResponseReturnValue:
    exam, sheet = served_exam(), _entered_sheet()
    typed, student, name = typed_answers(sheet.results, sheet.language), sheet.id, ""
    if exam.build.anonymous:
        student, name = (request.form.get(field, "").strip()[:MAX_NAME] for field in ("student", "name"))
    opened = exam.entry(request.form.get("opened", ""))
    if opened and opened.scan:
        student = opened.student  # a scanned paper changes hands with its pages, so it is moved
    asked = request.form.getlist("asked")
    unasked = in_doubt(sheet.results, typed, sheet.language).keys() - asked
    if opened:
        unasked = {id_ for id_ in unasked if typed[id_] != opened.answers.get(id_)}
    if not student or unasked:
        return _form(sheet, typed, student, name, opened), 422
    if exam.build.anonymous and (named := exam.build.by_code(student)) and (named != sheet or is_shared(sheet)):
        return _form(sheet, typed, student, name, opened, "id"), 422
    digest = exam.build.digests[sheet.id]
    with exam.store.database.transaction():
        stored = exam.counting(sheet, student)
        if not stored and "empty" not in asked and all(map(is_blank, typed.values())):
            return _form(sheet, typed, student, name, opened, "empty"), 422
        if not stored or (stored.sheet, stored.student, stored.name, stored.answers) != (digest, student, name, typed):
            if opened and stored and stored != opened and stored.sheet == opened.sheet:
                student = stored.student if student == opened.student else student
                name = stored.name if name == opened.name else name
                return _form(sheet, _rebased(typed, opened, stored), student, name, stored, "changed", stored), 409
            stop, other = _in_the_way(exam, sheet, stored, opened, student, typed)
            if other is None or request.form.get("correct") == other.receipt:
                action: Action = "correction" if stored and stored == opened else "entry"
            elif request.form.get("merge") == other.receipt and other.sheet == digest:
                typed = {id_: other.answers.get(id_, "") if is_blank(text) else text for id_, text in typed.items()}
                action, name = "correction", name or other.name
            elif request.form.get("replace") == other.receipt:
                action = "entry"
            else:
                return _form(sheet, typed, student, name, opened, stop, other), 409
            refers = stored.receipt if stored and action == "correction" else ""
            now = datetime.now(UTC)
            scan = _scan_left(stored, digest, student, typed, action)
            exam.store.add(
                digest, student, name, typed, "paper", now, action=action, refers=refers, author=author(), scan=scan
            )
    tell(_SAVED, draft=_draft(sheet, opened), code=sheet.code, who=f"{student} {name or sheet.name}".strip())
    return redirect(url_for(".entry"), 303)


def read() -> ResponseReturnValue:
    sheet = _entered_sheet()
    return live_readings(sheet.results, sheet.language, served_exam().build.key.rules)


def _scan_left(
    stored: Handed | None, digest: str, student: str, typed: Mapping[str, str], action: Action
) -> Scan | None:
    """The pages stay with their student's entry. A correction settles only the boxes that it changes."""
    if not (stored and stored.scan and stored.home is None) or (stored.sheet, stored.student) != (digest, student):
        return None
    boxes = stored.scan.boxes.items() if action == "correction" else ()
    return replace(stored.scan, boxes={id_: box for id_, box in boxes if typed.get(id_) == box.text})


def _rebased(typed: Mapping[str, str], opened: Handed, stored: Handed) -> dict[str, str]:
    """A box that was left alone takes what has been stored since the form was opened."""
    return {
        id_: stored.answers.get(id_, "") if text == opened.answers.get(id_, "") else text for id_, text in typed.items()
    }


def _in_the_way(
    exam: Exam, sheet: Student, stored: Handed | None, opened: Handed | None, student: str, typed: Mapping[str, str]
) -> tuple[Stop, Handed | None]:
    """An entry that saving would replace, where the form is more than a correction of it."""
    if stored and stored != opened:
        return "taken", stored
    if exam.build.anonymous and (elsewhere := exam.entry_of(student)) and elsewhere != stored:
        return "taken", elsewhere
    if stored is None:
        return "", None
    if stored.student != sheet.id and normal_id(stored.student) != normal_id(student):
        return "person", stored
    if lost_answers(stored, typed):
        return "fuller", stored
    changed = [text != typed.get(id_) for id_, text in stored.answers.items() if not is_blank(text)]
    return ("unlike", stored) if sum(changed) > max(1, len(changed) / 2) else ("", None)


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
    stop: Stop = "",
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
        readings=readings(sheet.results, typed, sheet.language, build.key.rules),
        build=build,
        shared=is_shared(sheet),
        opened=opened,
        stop=stop,
        other=other,
        draft=_draft(sheet, opened),
    )
