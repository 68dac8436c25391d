"""The instructor's routes, and the overview with its release and downloads."""

import hashlib
import io
import tempfile
from base64 import b64encode
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, g, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from grader.base.errors import InputError
from grader.base.text import Text
from grader.marking.results import Results
from grader.report.gradebook import canvas_csv, gradebook_csv, gradebook_xlsx, moodle_csv
from grader.report.page import report_html
from loadcase.record import handins
from loadcase.record.counting import about_scans, by_place, is_shared, standing, submissions_csv
from loadcase.web.exam import Exam
from loadcase.web.guard import POLICY, language
from loadcase.web.instructor import access, entry, history, points, reading, review, scans, uploads
from loadcase.web.instructor.access import author, served_exam, tell
from loadcase.web.site import site
from loadcase.web.term.part import Part

pages = Blueprint("instructor", __name__, template_folder="layouts")
pages.before_request(access.require_secret)
pages.get("/review")(review.review)
pages.post("/review")(review.override)
pages.post("/review/objection")(review.answer)
pages.get("/entry")(entry.entry)
pages.post("/entry")(entry.enter)
pages.post("/entry/read")(entry.read)
pages.get("/history")(history.history)
pages.post("/history")(history.amend)
pages.get("/scans")(scans.scans)
pages.post("/scans")(uploads.upload)
pages.post("/scans/place")(scans.place)
pages.get("/scans/paper/<receipt>")(scans.paper)
pages.get("/scans/<int:number>.jpg")(scans.picture)
pages.get("/scans/read")(reading.read_box)
pages.post("/scans/read")(reading.accept)
pages.post("/scans/echo")(reading.echo)
pages.get("/scans/wall")(reading.wall)
pages.get("/points", endpoint="points")(points.overview)
pages.post("/points")(points.give)
pages.get("/points/<question>")(points.give_points)
pages.post("/points/<question>/rubric")(points.change_rubric)
pages.route("/points/<question>/empty", methods=["GET", "POST"])(points.empty_frames)

_RELEASED = Text("Released {part}.", "{part} freigegeben.")
_WITHDRAWN = Text("Withdrew the release of {part}.", "Freigabe von {part} zurückgenommen.")
_CONFIRM = Text("Tick the box to confirm the release.", "Bitte bestätigen Sie die Freigabe mit dem Häkchen.")


@pages.url_value_preprocessor
def _take_part(endpoint: str | None, values: dict[str, Any] | None) -> None:
    """In a course, each address names its part."""
    g.part = (values or {}).pop("part", "")


@pages.url_defaults
def _name_part(endpoint: str, values: dict[str, Any]) -> None:
    if site().term and "part" not in values:
        values["part"] = g.part


@pages.context_processor
def _for_every_page() -> dict[str, object]:
    term = site().term
    try:
        part = term.part(g.part) if term and term.is_started else None
        if (exam := part or site().exam) is None:
            return {}
        has = {"has_scans": exam.desk is not None, "has_rubrics": exam.build.has_rubrics}
    except InputError:  # its page is about to be shown
        return {}
    return {"fault": exam.fault, "part": part, **has}


@pages.get("/", strict_slashes=False)
def overview() -> str:
    exam = served_exam()
    build, results = exam.build, exam.results()
    handed: dict[str, list[handins.Handed]] = defaultdict(list)
    for own in by_place(standing(exam.entries()), build.sheets).values():
        handed[own[-1].student] += own
    return render_template(
        "overview.html",
        results=results,
        notices=[*results.notices, *about_scans(exam.store)],
        rules=exam.common_rules if isinstance(exam, Part) else build.hand_in,
        handed=handed,
        shared=any(map(is_shared, build.key.students)),
        released=len(exam.released.keys() & build.sheets.keys()),
        files=_FILES,
        objections=len(exam.open_objections()) if isinstance(exam, Part) else 0,
    )


@pages.post("/release")
def release() -> ResponseReturnValue:
    wanted = request.form.get("action") == "release"
    if wanted and not request.form.get("sure"):
        tell(_CONFIRM, "warning")
    else:
        (exam := served_exam()).release(wanted)
        if isinstance(exam, Part):
            exam.term.store.note(author(), (_RELEASED if wanted else _WITHDRAWN).format(part=exam.name.stem))
    return redirect(url_for(".overview"), 303)


@pages.get("/report")
def report() -> ResponseReturnValue:
    """The file that `grade` writes. Its one style element is allowed by its hash."""
    page = report_html(_current(served_exam()), language=language(), back=url_for(".overview"))
    style = page.partition("<style>")[2].partition("</style>")[0]
    allowed = b64encode(hashlib.sha256(style.encode()).digest()).decode()
    return page, {"Content-Security-Policy": POLICY.replace("style-src 'self'", f"style-src 'sha256-{allowed}'")}


def _current(exam: Exam) -> Results:
    """What leaves the server must not rest on an earlier version of the overrides."""
    results = exam.results()
    if exam.fault:
        raise InputError(exam.fault)
    return results


def _submissions(exam: Exam) -> str:
    unread = exam.results().waiting_for("reading") if exam.desk else []
    return submissions_csv(exam.entries(), exam.build.sheets, {(each.student.id, each.question.id) for each in unread})


def _backup(exam: Exam) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        exam.store.database.copy_to(Path(folder, handins.FILE))
        return Path(folder, handins.FILE).read_bytes()


_FILES: dict[str, Callable[[Exam], bytes | str]] = {
    "gradebook.xlsx": lambda exam: gradebook_xlsx(_current(exam)),
    "gradebook.csv": lambda exam: gradebook_csv(_current(exam)),
    "moodle.csv": lambda exam: moodle_csv(_current(exam)),
    "canvas.csv": lambda exam: canvas_csv(_current(exam)),
    "submissions.csv": _submissions,
    handins.FILE: _backup,
}


@pages.get("/files/<name>")
def download(name: str) -> ResponseReturnValue:
    content = (_FILES.get(name) or abort(404))(served_exam())
    data = content.encode() if isinstance(content, str) else content
    return send_file(io.BytesIO(data), as_attachment=True, download_name=name)
