"""A student's term: their sheets and standing, and objecting to a mark."""

import io
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime

from flask import abort, g, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import TooManyRequests

from generator.exam.printing.feedback import marks_document, with_scans
from generator.exam.printing.returned import rubric_lines
from grader.base.errors import InputError
from grader.key.ids import normal_id
from grader.key.model import Student
from grader.marking.results import StudentResult
from loadcase.course import times
from loadcase.course.links import part_token
from loadcase.course.standing import Ledger, Standing
from loadcase.paper.handing_back import pages_of
from loadcase.web.guard import ForeignForm, check_form
from loadcase.web.limits import MAX_WORDS
from loadcase.web.site import site
from loadcase.web.student.finding import Visit, find_visit, may_see
from loadcase.web.term.part import Part


@dataclass(frozen=True)
class _Line:
    part: Part
    token: str  # empty if there is nothing to see yet
    opens: datetime | None  # if that is still to come
    deadline: datetime | None
    is_extended: bool
    is_late: bool
    handed_in: bool
    is_released: bool
    result: StudentResult | None  # once it is released

    @property
    def can_change_points(self) -> bool:
        is_closed = self.is_released or self.is_late or not self.token
        return self.part.name.role == "sheet" and self.part.takes_answers and not is_closed


def overview(visit: Visit) -> str:
    term, student = visit.term, visit.student
    parts = term.sound_parts()
    sheets = {part: sheet for part in parts if (sheet := _sheet_of(visit, part))}
    if any(part.is_exposed(sheet) for part, sheet in sheets.items() if "-" in sheet.token):
        return render_template("exposed.html", title=term.course.file.title)
    lines = [line for part, sheet in sheets.items() if (line := _line(visit, part, sheet))]
    released = [line.part for line in lines if line.is_released]
    sittings, file, standing = [part for part in released if part.name.role != "sheet"], term.course.file, None
    # A total or a grade would tell them whether the answers that they can still change are right.
    waits = bool(sittings and (file.admission or file.bonus) and any(line.can_change_points for line in lines))
    if waits:
        released, sittings = [part for part in released if part not in sittings], []
    with suppress(InputError):
        standing = _standing(visit, {part.name.stem for part in released})
    lines = [line for line in lines if line.handed_in or not standing or standing.sits(line.part.name)]
    return render_template(
        "term.html",
        file=file,
        sittings=sittings,
        waits=waits,
        student=student,
        lines=lines,
        standing=standing,
        objections=[each for id_ in student.ids for each in term.store.objections(student=id_)],
    )


def _sheet_of(visit: Visit, part: Part) -> Student | None:
    with suppress(InputError):
        return part.sheet_of(visit.student)
    return None


def _line(visit: Visit, part: Part, sheet: Student) -> _Line | None:
    now, opens, is_released = (
        datetime.now(UTC),
        times.opening(visit.term.course.file, part.name),
        part.is_released(sheet),
    )
    result, is_shown = None, is_released
    with suppress(InputError):
        result, is_shown = part.result_of(visit.student.id) if is_released else None, may_see(visit, part, sheet)
    coming = opens if isinstance(opens, datetime) and opens > now and not is_shown else None
    if not (is_shown or coming):
        return None
    deadline = part.rules(sheet).deadline if part.takes_answers else None
    handed_in = result.handed_in if result else part.is_handed_in_by(visit.student)
    token = part_token(visit.token, part.name) if is_shown else ""
    is_extended, is_late = bool(deadline and part.extension(visit.student)), bool(deadline and deadline < now)
    return _Line(part, token, coming, deadline, is_extended, is_late, handed_in, is_released, result)


def _standing(visit: Visit, released: set[str]) -> Standing:
    """From what is released to this student. Once an exam is, all sheets count, as they do for its grade."""
    parts = [part for part in visit.term.parts() if part.build]  # a part that cannot be read raises here
    file = visit.term.course.file
    if any(part.name.role != "sheet" and part.name.stem in released for part in parts):
        sheets = {part.name.stem for part in parts if part.name.role == "sheet"}
        released = released | (sheets if file.admission or file.bonus else set())
        released |= {
            part.name.stem for part in parts if part.name.role == "exam" and part.sheet_of(visit.student) is None
        }
    marked = {part.name.stem: part.outcome().marked for part in parts if part.name.stem in released}
    return Ledger(file, marked).standing(visit.student)


def marks(token: str) -> str:
    return _marks_page(token, *_released(token))


def object_to(token: str) -> ResponseReturnValue:
    visit, part, sheet, result = found = _released(token)
    question, text = request.form.get("question", ""), request.form.get("text", "").replace("\r\n", "\n").strip()
    try:
        check_form()
        site().limits.hand_ins.spend(token.lower())
    except ForeignForm:
        return _marks_page(token, *found, refused="expired"), 400
    except TooManyRequests:
        return _marks_page(token, *found, refused="too-fast"), 429
    with visit.term.store.database.transaction():
        if not any((each.question, each.text) == (question, text) for each in part.objections(result.id)):
            if question not in _open_to_objection(part, sheet, result):
                refused = "closed"
            elif not 0 < len(text) <= MAX_WORDS:
                refused = "words"
            else:
                refused = ""
                visit.term.store.add_objection(part.name.stem, normal_id(result.id), question, text)
            if refused:
                return _marks_page(token, *found, refused=refused), 422
    return redirect(url_for(".marks", token=token, _anchor="objections"), 303)


def marks_pdf(token: str) -> ResponseReturnValue:
    _, part, sheet, result = _released(token)
    scans = pages_of(part.desk, part.entry(result.entry)) if part.desk else []
    content = with_scans(marks_document(part.build.key, result), result, scans)
    return send_file(io.BytesIO(content), as_attachment=True, download_name=f"marks-{sheet.file}.pdf")


def _released(token: str) -> tuple[Visit, Part, Student, StudentResult]:
    visit = find_visit(token) or abort(404)
    part = visit.part or abort(404)
    sheet, result = visit.sheet or part.sheet_of(visit.student), part.result_of(visit.student.id)
    if sheet is None or result is None or not part.is_released(sheet) or part.is_exposed(sheet):
        abort(404)
    g.language = sheet.language
    return visit, part, sheet, result


def _open_to_objection(part: Part, sheet: Student, result: StudentResult) -> dict[str, datetime]:
    """By question, until when. Each mark can be objected to once."""
    taken, now = {each.question for each in part.objections(result.id)} | result.dropped, datetime.now(UTC)
    ids = (id_ for id_, mark in result.marks.items() if id_ not in taken and mark.verdict != "pending")
    ends = {id_: part.objections_end(result, sheet, id_) for id_ in ids}
    return {id_: end for id_, end in ends.items() if end and now <= end}


def _marks_page(token: str, visit: Visit, part: Part, sheet: Student, result: StudentResult, refused: str = "") -> str:
    return render_template(
        "marks.html",
        token=token,
        visit=visit,
        part=part,
        sheet=sheet,
        result=result,
        rubric_lines=rubric_lines,
        objections=part.objections(result.id),
        ends=_open_to_objection(part, sheet, result),
        refused=refused,
        draft=f"objection {part.build.digests[sheet.id]} {len(part.objections(result.id))}",
    )
