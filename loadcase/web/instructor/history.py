"""The history of entries, and putting right one that went astray."""

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.base.text import Text
from grader.key.model import Student
from loadcase.record.counting import ancestry, by_place, standing
from loadcase.record.handins import Handed
from loadcase.web.exam import Exam
from loadcase.web.instructor import scans
from loadcase.web.instructor.access import author, served_exam, tell
from loadcase.web.limits import MAX_NAME

_LISTED = 100
_WITHDRAWN = Text("The entry {receipt} is withdrawn.", "Der Eintrag {receipt} ist zurückgezogen.")
_MOVED = Text(
    "The entry {receipt} now belongs to {who}, and is marked against the numbers of sheet {code}.",
    "Der Eintrag {receipt} gehört jetzt zu {who} und wird nach den Zahlen von Blatt {code} bewertet.",
)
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


def amend() -> ResponseReturnValue:
    """Withdraw an entry, move it to another student, or let its answers count again. Each adds to the record."""
    exam, action = served_exam(), request.form.get("action")
    if action == "move" and (scanned := exam.entry(request.form.get("receipt", ""))) and scanned.scan:
        return scans.move(scanned)
    with exam.store.database.transaction():
        entries = exam.entries()
        old = exam.entry(request.form.get("receipt", "")) or abort(404)
        sheet = exam.build.sheets.get(old.sheet) if old.action != "withdrawal" else None
        if sheet is None:
            abort(404)
        before = exam.counting(sheet, old.student, old.home)
        if action == "restore":
            if not before or (before.sheet, before.answers, before.scan) != (old.sheet, old.answers, old.scan):
                exam.store.add_like(old, "restoration", author())
            tell(_RESTORED, receipt=old.receipt)
        elif old not in standing(entries):
            tell(_GONE, "warning", receipt=old.receipt)
        elif action == "move":
            _move(exam, old, sheet)
        else:
            # Each batch of a scanned paper adds an entry, and those alone would be a paper with pages missing.
            for version in _versions(exam, old) if old.via == "scan" else [old]:
                exam.store.add_like(version, "withdrawal", author())
            tell(_WITHDRAWN, receipt=old.receipt)
    if action == "restore" and old.scan and exam.desk:
        exam.desk.bring_up_to_date(author())
    now = exam.counting(sheet, old.student, old.home)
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
        others=len(exam.entries()) - len(entries),
        build=exam.build,
    )


def _move(exam: Exam, old: Handed, sheet: Student) -> None:
    """With a roster the answers go to the other student's sheet. Otherwise the id changes, or the sheet."""
    to = request.form.get("to", "").strip()[:MAX_NAME]
    target, student = exam.build.by_code(to), to
    if target is None:
        target = sheet if exam.build.anonymous else None
    else:
        student = old.student if exam.build.anonymous and old.student != sheet.id else target.id
    if target is None or not student or (student, target) == (old.student, sheet):
        return tell(_NOBODY, "warning", to=to)
    if [question.id for question in target.questions] != [question.id for question in sheet.questions]:
        return tell(_OTHER_QUESTIONS, "warning", who=to)
    own = exam.counting(sheet, old.student)
    if not request.form.get("sure"):
        for taken in (exam.entry_of(student), exam.counting(target, student)):
            if taken and taken != own:
                return tell(_TAKEN, "warning", who=taken.student)
    for version in _versions(exam, old):
        exam.store.add_like(version, "withdrawal", author())
    exam.store.add_like(old, "move", author(), sheet=exam.build.digests[target.id], student=student)
    return tell(_MOVED, receipt=old.receipt, who=student, code=target.code)


def _versions(exam: Exam, entry: Handed) -> list[Handed]:
    """The entry and those that it corrects. They are one paper, and none of them may stay behind."""
    known = {each.receipt: each for each in standing(exam.entries())}
    return [each for each in ancestry(entry, known) if each.via == entry.via]
