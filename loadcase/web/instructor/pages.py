"""The instructor's pages."""

import hashlib
import hmac
import io
import re
import secrets
import tempfile
import time
from base64 import b64encode
from collections import defaultdict
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

from flask import Blueprint, abort, flash, redirect, render_template, request, send_file, session, url_for
from flask.typing import ResponseReturnValue

from grader.base.text import Text
from grader.key.model import Question, Student
from grader.marking.matching import label
from grader.marking.overrides import AnswerOverride, add_override
from grader.marking.results import ReviewItem, StudentResult, local
from grader.report.gradebook import canvas_csv, gradebook_csv, gradebook_xlsx, moodle_csv
from grader.report.page import report_html
from loadcase.web import handins
from loadcase.web.boxes import live_readings, readings, typed_answers
from loadcase.web.exam import Exam
from loadcase.web.guard import POLICY, is_same, language
from loadcase.web.limits import MAX_NAME
from loadcase.web.site import site

pages = Blueprint("instructor", __name__, url_prefix="/instructor", template_folder="layouts")

_SIGNED_IN_FOR = 12 * 3600
_REVIEWED_AT_ONCE = 100
_POINTS = Text("Points must be a number from 0 to {}.", "Die Punkte müssen eine Zahl von 0 bis {} sein.")
_SAVED = Text("Saved: {}", "Gespeichert: {}")
_CONFIRM = Text("Tick the box to confirm the release.", "Bitte bestätigen Sie die Freigabe mit dem Häkchen.")


def _exam() -> Exam:
    return site().exam or abort(404)


def _pass(until: int) -> str:
    """Tied to the secret, so that a new secret signs everybody out."""
    return hmac.new(site().secret.encode(), str(until).encode(), "sha256").hexdigest()


@pages.before_request
def _require_secret() -> ResponseReturnValue | None:
    _exam()
    until, shown = session.get("instructor", (0, ""))
    if request.endpoint == "instructor.sign_in" or (until > time.time() and is_same(shown, _pass(until))):
        return None
    return render_template("sign_in.html", wrong=False), 200 if request.endpoint == "instructor.overview" else 403


@pages.post("/sign-in")
def sign_in() -> ResponseReturnValue:
    if not is_same(request.form.get("secret", "").strip(), site().secret):
        return render_template("sign_in.html", wrong=True), 403
    until = int(time.time()) + _SIGNED_IN_FOR
    session.update(instructor=(until, _pass(until)), csrf=secrets.token_urlsafe(18))
    return redirect(url_for(".overview"), 303)


@pages.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    del session["instructor"]
    return redirect(url_for(".overview"), 303)


@pages.get("/", strict_slashes=False)
def overview() -> str:
    exam = _exam()
    build, handed = exam.build, defaultdict(list)
    for each in exam.store.all():
        if each.sheet in build.sheets:
            handed[each.student].append(each)
    released = len(exam.released & build.sheets.keys())
    return render_template(
        "overview.html", results=exam.results(), rules=build.hand_in, handed=handed, released=released, files=_FILES
    )


@pages.post("/release")
def release() -> ResponseReturnValue:
    wanted = request.form.get("action") == "release"
    if wanted and not request.form.get("sure"):
        flash(_CONFIRM(language()), "warning")
    else:
        _exam().release(wanted)
    return redirect(url_for(".overview"), 303)


@pages.get("/report")
def report() -> ResponseReturnValue:
    """The file that `grade` writes. Its one style element is allowed by its hash."""
    page = report_html(_exam().results(), language=language())
    style = page.partition("<style>")[2].partition("</style>")[0]
    allowed = b64encode(hashlib.sha256(style.encode()).digest()).decode()
    return page, {"Content-Security-Policy": POLICY.replace("style-src 'self'", f"style-src 'sha256-{allowed}'")}


@pages.get("/review")
def review() -> str:
    """The doubtful answers; or, for one student, all of them and each submission."""
    exam = _exam()
    student = _student(request.args["student"]) if "student" in request.args else None
    if student:
        items = [ReviewItem(student, question, student.marks[question.id]) for question in student.sheet.questions]
    else:
        items = exam.results().review
    stored = exam.store.of_sheet(exam.build.digests[student.sheet.id]) if student else []
    return render_template(
        "review.html",
        student=student,
        items=items[:_REVIEWED_AT_ONCE],
        count=len(items),
        handed=[each for each in stored if student and each.student == student.id],
        rules=exam.build.hand_in,
    )


@pages.post("/review")
def override() -> ResponseReturnValue:
    student = _student(request.form.get("student", ""))
    question = next((q for q in student.sheet.questions if q.id == request.form.get("question")), None) or abort(404)
    if decision := _decision(student, question):
        add_override(_exam().folder, decision)
        flash(_SAVED(language()).format(f"{label(student)}, {question.id}"), "good")
    else:
        flash(_POINTS(language()).format(local(question.points, language())), "warning")
    return redirect(url_for(".review", student=request.args.get("student")), 303)


def _student(id_: str) -> StudentResult:
    return next((each for each in _exam().results().students if each.id == id_), None) or abort(404)


def _decision(student: StudentResult, question: Question) -> AnswerOverride | None:
    """None if the points are not valid."""
    action, note = request.form.get("action"), request.form.get("note", "").strip()
    if action in ("correct", "automatic"):
        return AnswerOverride(student.id, question.id, None, "correct" if action == "correct" else None, note)
    typed = request.form.get("points", "").strip().replace(",", ".")
    if not re.fullmatch(r"[0-9]*\.?[0-9]+", typed) or float(typed) > question.points + 0.005:
        return None
    return AnswerOverride(student.id, question.id, float(typed), None, note)


@pages.get("/entry")
def entry() -> ResponseReturnValue:
    exam, code = _exam(), request.args.get("code", "").strip()
    sheet = exam.build.by_code(code) if code else None
    if sheet is None:
        return render_template("entry_code.html", code=code), 404 if code else 200
    stored = [] if exam.build.anonymous else exam.store.of_sheet(exam.build.digests[sheet.id])
    return _entry_form(sheet, stored[-1].answers if stored else {})


@pages.post("/entry")
def enter() -> ResponseReturnValue:
    exam, sheet = _exam(), _entered_sheet()
    typed, student, name = typed_answers(sheet.questions), sheet.id, ""
    if exam.build.anonymous:
        student, name = (request.form.get(field, "").strip()[:MAX_NAME] for field in ("student", "name"))
    if not student:
        return _entry_form(sheet, typed), 422
    exam.store.add(exam.build.digests[sheet.id], student, name, typed, "paper", datetime.now(UTC))
    flash(_SAVED(language()).format(f"{sheet.code}, {student} {name or sheet.name}"), "good")
    return redirect(url_for(".entry"), 303)


@pages.post("/entry/read")
def read() -> ResponseReturnValue:
    sheet = _entered_sheet()
    return live_readings(sheet.questions, sheet.language, _exam().build.key.rules)


def _entered_sheet() -> Student:
    return _exam().build.by_code(request.form.get("code", "")) or abort(404)


def _entry_form(sheet: Student, typed: dict[str, str]) -> str:
    build = _exam().build
    read = readings(sheet.questions, typed, sheet.language, build.key.rules)
    return render_template("entry.html", sheet=sheet, typed=typed, readings=read, anonymous=build.anonymous)


def _backup(exam: Exam) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        exam.store.database.copy_to(Path(folder, handins.FILE))
        return Path(folder, handins.FILE).read_bytes()


_FILES: dict[str, Callable[[Exam], bytes | str]] = {
    "gradebook.xlsx": lambda exam: gradebook_xlsx(exam.results()),
    "gradebook.csv": lambda exam: gradebook_csv(exam.results()),
    "moodle.csv": lambda exam: moodle_csv(exam.results()),
    "canvas.csv": lambda exam: canvas_csv(exam.results()),
    "submissions.csv": lambda exam: handins.submissions_csv(exam.store.all(), exam.build.sheets),
    handins.FILE: _backup,
}


@pages.get("/files/<name>")
def download(name: str) -> ResponseReturnValue:
    content = (_FILES.get(name) or abort(404))(_exam())
    data = content.encode() if isinstance(content, str) else content
    return send_file(io.BytesIO(data), as_attachment=True, download_name=name)
