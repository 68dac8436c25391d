"""Reading the doubtful boxes, one question at a time, and skimming the settled ones. No page here shows the key."""

import hashlib
from collections import Counter

from flask import abort, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.base.text import Text
from grader.key.model import Question
from grader.marking.results import StudentResult
from grader.marking.settling import DOUBTS, as_decimal
from grader.reading.limits import MAX_LENGTH
from grader.reading.spelling import is_blank
from loadcase.paper.desk import with_readings
from loadcase.record.handins import Handed
from loadcase.web.boxes import Echo, readings
from loadcase.web.instructor.access import author, served_exam, tell
from loadcase.web.instructor.anonymous import by_handle, handle, next_paper
from loadcase.web.instructor.deciding import draft_name, page_with, question_of
from loadcase.web.instructor.scans import served_desk

_ON_A_WALL = 120
_SAVED = Text("Saved for {question}: {text}", "Für {question} gespeichert: {text}")


def read_box() -> str:
    served_desk()
    waiting = served_exam().results().waiting_for("reading")
    counts, wanted = Counter(item.question.id for item in waiting), request.args.get("question", "")
    if request.args.get("paper"):
        student = next_paper(f"read {wanted}", [])
        assert student
        return _page(student, question_of(student, wanted))
    for id_ in sorted(
        (id_ for id_ in served_exam().results().question_ids if id_ in counts), key=lambda id_: id_ != wanted
    ):
        if student := next_paper(f"read {id_}", [item.student for item in waiting if item.question.id == id_]):
            return _page(student, question_of(student, id_))
    return render_template("read_box.html", student=None, counts=counts, question=None)


def accept() -> ResponseReturnValue:
    exam = served_exam()
    student = by_handle(request.form.get("paper", ""))
    question = question_of(student, request.form.get("question", ""))
    text, shown = request.form.get("text", "").strip()[:MAX_LENGTH], _entry(student, question)
    with exam.store.database.transaction():
        entry = exam.counting(exam.build.sheets[shown.sheet], shown.student, shown.home)
        if entry is None or entry.scan is None:
            abort(404)
        box, stop = entry.scan.boxes.get(question.id), ""
        if box is None and entry.answers.get(question.id) == ("" if is_blank(text) else as_decimal(text)):
            pass  # a double click, or another tutor has read the same
        elif request.form.get("shown") != _state(entry, question):
            stop = "changed"
        elif not text and box and box.doubt and not box.text:
            stop = "empty"
        elif _echo(student, question, text).problem and request.form.get("warned") != text:
            stop = "unreadable"
        else:
            with_readings(exam.store, entry, {question.id: "" if is_blank(text) else text}, author())
    if stop:
        return _page(by_handle(handle(student)), question, text, stop), 409 if stop == "changed" else 422
    tell(_SAVED, draft=draft_name(student, question, "read"), question=question.id, text=text[:60] or "–")
    if request.form.get("then") == "wall":
        return redirect(url_for(".wall", question=question.id), 303)
    return redirect(url_for(".read_box", question=question.id, last=f"{question.id} {handle(student)}"), 303)


def echo() -> ResponseReturnValue:
    """For the script that follows the typing."""
    student = by_handle(request.form.get("paper", ""))
    read = _echo(student, question_of(student, request.form.get("question", "")), request.form.get("text", ""))
    return jsonify(text={"text": read.text, "problem": read.problem})


def wall() -> str:
    exam, desk = served_exam(), served_desk()
    results, boxes = exam.results(), []
    ids = [id_ for id_ in results.question_ids if any(id_ in each.answers for each in exam.entries() if each.scan)]
    wanted, page = request.args.get("question", next(iter(ids), "")), max(request.args.get("page", 0, int), 0)
    for student in results.handed_in:
        mark, entry = student.marks.get(wanted), exam.entry(student.entry)
        if mark and entry and wanted in ids and mark.waits_for != "reading" and (on := desk.box_page(entry, wanted)):
            boxes.append((mark.typed, handle(student), on.number))
    boxes.sort(key=lambda box: (not box[0], box[1]))
    shown, has_more = boxes[page * _ON_A_WALL : (page + 1) * _ON_A_WALL], len(boxes) > (page + 1) * _ON_A_WALL
    return render_template("wall.html", ids=ids, question=wanted, boxes=shown, later=page + 1 if has_more else None)


def _entry(student: StudentResult, question: Question) -> Handed:
    entry = served_exam().entry(student.entry)
    return entry if entry and entry.scan and question.id in entry.answers else abort(404)


def _state(entry: Handed, question: Question) -> str:
    """Stands for what a page shows of this box."""
    assert entry.scan
    page = served_desk().box_page(entry, question.id)
    shown = entry.answers.get(question.id), question.id in entry.scan.boxes, page and page.number
    return hashlib.sha256(ascii(shown).encode()).hexdigest()[:16]


def _echo(student: StudentResult, question: Question, text: str) -> Echo:
    typed = {question.id: as_decimal(text.strip()[: MAX_LENGTH + 1])}
    return readings([question], typed, student.sheet.language)[question.id]


def _page(student: StudentResult, question: Question, typed: str | None = None, stop: str = "") -> str:
    exam, entry = served_exam(), _entry(student, question)
    assert entry.scan
    box, stored = entry.scan.boxes.get(question.id), entry.answers[question.id]
    text, page = stored if typed is None else typed, page_with(student, question)
    rivals = (served_desk().page(number) for number in entry.scan.rivals)
    return render_template(
        "read_box.html",
        student=student,
        handle=handle(student),
        question=question,
        counts=Counter(item.question.id for item in exam.results().waiting_for("reading")),
        page=page,
        rivals=[each for each in rivals if each and question.id in each.examined.boxes],
        box=box,
        why=DOUBTS[box.doubt] if box and student.marks[question.id].waits_for == "reading" else None,
        stored=stored,
        text=text,
        read=_echo(student, question, text),
        shown=_state(entry, question),
        stop=stop,
        draft=draft_name(student, question, "read"),
    )
