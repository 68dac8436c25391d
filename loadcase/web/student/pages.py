"""A student's private link: their sheet, hand-in, receipts, and after release the marks."""

import io
import logging
import sqlite3
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime

from flask import Blueprint, abort, g, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import TooManyRequests

from generator.exam.issued import LINK_PATH, Page, read_page, sheet_path, solution_path
from generator.exam.printing.feedback import marks_document, with_scans
from generator.exam.printing.returned import marked_svg, rubric_lines
from grader.base.errors import InputError
from grader.base.text import Text
from grader.key.ids import sheet_digest
from grader.key.model import Student
from grader.marking.results import StudentResult, local
from loadcase.paper.handing_back import StoredPage, pages_of
from loadcase.record.counting import lost_answers, standing
from loadcase.record.handins import Handed
from loadcase.web.boxes import Echo, as_meant, live_readings, readings, typed_answers
from loadcase.web.exam import Exam, HandInForm, Refused, Unconfirmed, attempts_used
from loadcase.web.guard import ForeignForm, check_form
from loadcase.web.limits import MAX_NAME
from loadcase.web.site import site
from loadcase.web.student import term
from loadcase.web.student.finding import find_sheet, find_visit

pages = Blueprint("sheet", __name__, url_prefix=LINK_PATH, template_folder="layouts")
pages.get("/<token>/marks")(term.marks)
pages.post("/<token>/marks")(term.object_to)
pages.get("/<token>/marks.pdf")(term.marks_pdf)

_POINT, _POINTS = Text("{} point", "{} Punkt"), Text("{} points", "{} Punkte")


@pages.get("/<token>", strict_slashes=False)
def show(token: str) -> ResponseReturnValue:
    if visit := find_visit(token):
        if visit.part is None:
            return term.overview(visit)
        if not visit.part.has_sheet_page and visit.part.is_released_to(visit.student):
            return redirect(url_for(".marks", token=token), 303)
    exam, sheet = find_sheet(token)
    wanted = request.args.get("restore")
    earlier = next((each for each in standing(exam.history(sheet)) if each.receipt == wanted), None) if wanted else None
    return _page(exam, sheet, earlier.answers, "restored") if earlier else _page(exam, sheet)


@pages.post("/<token>", strict_slashes=False)
def hand_in(token: str) -> ResponseReturnValue:
    now = datetime.now(UTC)
    exam, sheet = find_sheet(token)
    typed, name = typed_answers(sheet.results, sheet.language), _name(exam)
    seen, confirmed = request.form.get("seen", type=int), request.form.get("action") == "anyway"
    if request.form.get("action") == "meant":  # the receipt's question, which is about the stored answers
        history = exam.history(sheet)
        last = next(reversed(standing(history)), None)
        if last is None or (typed := as_meant(sheet.results, last.answers, sheet.language)) == last.answers:
            return redirect(url_for(".show", token=token, _anchor="receipt"), 303)
        name, seen = last.name, len(history)
    try:
        check_form()
        if request.form.get("variant", sheet.code) != sheet.code:
            return _page(exam, sheet, {}, "other-variant"), 409
        if request.form.get("action") == "read":
            site().limits.browser.spend(token.lower())
            return _page(exam, sheet, typed, "read")
        site().limits.hand_ins.spend(token.lower())
        exam.hand_in(sheet, HandInForm(typed, name, seen, confirmed, _doubts(exam, sheet, typed)), now)
    except Unconfirmed as question:
        return _page(exam, sheet, typed, *question.doubts), 422
    except ForeignForm:
        return _page(exam, sheet, typed, "expired"), 400
    except TooManyRequests as error:
        return _page(exam, sheet, typed, "too-fast"), 429, {"Retry-After": str(error.retry_after)}
    except Refused as refusal:
        return _page(exam, sheet, typed, refusal.why), 403
    except sqlite3.Error as error:
        logging.getLogger("loadcase").error(
            "%s: a submission could not be stored (%s).", exam.store.database.path, error
        )
        return _page(exam, sheet, typed, "not-stored"), 503
    return redirect(url_for(".show", token=token, _anchor="receipt"), 303)


@pages.post("/<token>/read")
def read(token: str) -> ResponseReturnValue:
    exam, sheet = find_sheet(token)
    return live_readings(sheet.results, sheet.language, exam.build.key.rules)


@pages.get("/<token>/<any(sheet, solution):kind>.pdf")
def pdf(token: str, kind: str) -> ResponseReturnValue:
    exam, sheet = find_sheet(token, needs_page=False)
    path = (sheet_path if kind == "sheet" else solution_path)(exam.folder, sheet.file)
    if (kind == "solution" and not exam.is_released(sheet)) or not path.is_file() or exam.is_exposed(sheet):
        abort(404)
    return send_file(path.resolve(), as_attachment=True, download_name=f"{kind}-{sheet.file}.pdf")


@pages.get("/<token>/paper.pdf")
@pages.get("/<token>/paper/<int:number>.svg")
def paper(token: str, number: int | None = None) -> ResponseReturnValue:
    """The student's own scan with its marks: all as a PDF, or one page."""
    exam, sheet = find_sheet(token)
    scans = _scans(exam, sheet)
    result = _result(exam, sheet) if scans else None
    if result is None or (number or 0) >= len(scans):
        abort(404)
    if number is not None:
        return marked_svg(scans[number](), result), {"Content-Type": "image/svg+xml; charset=utf-8"}
    content = with_scans(marks_document(exam.build.key, result), result, scans)
    return send_file(io.BytesIO(content), as_attachment=True, download_name=f"paper-{sheet.file}.pdf")


def _name(exam: Exam) -> str:
    return request.form.get("name", "")[:MAX_NAME] if exam.build.anonymous else ""


def _doubts(exam: Exam, sheet: Student, typed: Mapping[str, str]) -> tuple[str, ...]:
    """A slip of form must not use up an attempt. Where attempts are free, storing at once is the safer way."""
    build, rules = exam.build, exam.rules(sheet)
    if not (rules and rules.attempts):
        return ()
    read = readings(sheet.results, typed, sheet.language, build.key.rules)
    return ("unreadable",) if any(each.problem for each in read.values()) else ()


def _page(exam: Exam, sheet: Student, typed: Mapping[str, str] | None = None, *unsent: str) -> str:
    """``typed`` are answers that were not stored, and ``unsent`` is why."""
    if exam.is_exposed(sheet):
        return render_template("exposed.html", title=exam.build.key.title)
    build, history = exam.build, exam.history(sheet)
    receipts, closed = standing(history), exam.why_closed(sheet, history, datetime.now(UTC))
    result = _result(exam, sheet) if closed == "released" else None
    if typed is None or closed:
        stored = {id_: mark.typed for id_, mark in result.marks.items()} if result else None
        shown: Mapping[str, str] = stored or (receipts[-1].answers if receipts and not receipts[-1].scan else {})
    else:
        shown = typed
    # Only a page that has warned of a newer submission counts as having shown it.
    seen = len(history) if typed is None or "newer" in unsent else request.form.get("seen", len(history), int)
    # What is shown of a paper is the sheet that was worked on, which may be another's.
    worked = build.sheets[receipts[-1].sheet] if receipts else sheet
    page = read_page(exam.folder, worked)
    return render_template(
        "sheet.html",
        key=build.key,
        rules=exam.rules(sheet),
        token=(request.view_args or {})["token"],
        visit=g.get("visit"),
        anonymous=build.anonymous,
        sheet=sheet,
        is_own=worked.id == sheet.id,
        variant=worked.code,
        scans=len(_scans(exam, sheet)) if result else 0,
        rubric_lines=rubric_lines,
        page=_with_points(page, result) if result else page,
        name=_name(exam) or (receipts[-1].name if receipts else ""),
        typed=shown,
        readings=readings(worked.results, shown, sheet.language, build.key.rules),
        receipts=[] if receipts and receipts[-1].scan else receipts,
        is_scanned=bool(receipts and receipts[-1].scan),
        to_settle=_to_settle(sheet, receipts[-1]) if receipts and closed != "released" else {},
        seen=seen,
        attempts=attempts_used(history),
        lost=lost_answers(receipts[-1], shown) if receipts else [],
        closed=closed,
        unsent=unsent,
        refused=typed if closed and request.method == "POST" else None,
        result=result,
        draft=sheet_digest(sheet),
    )


def _to_settle(sheet: Student, last: Handed) -> dict[str, Echo]:
    """An answer with two readings is stored first and asked about then, so that the question cannot cost a deadline."""
    read = readings(sheet.results, last.answers, sheet.language) if last.via == "web" else {}
    return {id_: echo for id_, echo in read.items() if echo.meanings}


def _result(exam: Exam, sheet: Student) -> StudentResult | None:
    """None also while the marks cannot be worked out, of which the instructor's pages tell."""
    try:
        results = exam.results().handed_in
    except InputError:
        return None
    entry = exam.counting(sheet)
    own = (
        each for each in results if (each.entry == entry.receipt if entry else each.id == sheet.id and not each.entry)
    )
    return next(own, None)


def _scans(exam: Exam, sheet: Student) -> list[StoredPage]:
    """Only after release."""
    desk, entry = exam.desk, exam.counting(sheet)
    if desk is None or entry is None or not exam.is_released(sheet) or exam.is_exposed(sheet):
        return []
    return pages_of(desk, entry)


def _with_points(page: Page, result: StudentResult) -> Page:
    """As they stand after the overrides."""

    def text(points: float) -> str:
        return (_POINT if points == 1 else _POINTS)(result.sheet.language).format(local(points, result.sheet.language))

    points = {question.id: question.points for question in result.sheet.questions}
    problems = (
        replace(
            problem,
            points=text(sum(points[question.id] for question in problem.questions)),
            questions=tuple(replace(question, points=text(points[question.id])) for question in problem.questions),
        )
        for problem in page.problems
    )
    return replace(page, problems=tuple(problems))
