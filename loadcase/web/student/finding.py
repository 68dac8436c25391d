"""Whose link this is, and which sheet it may show."""

from dataclasses import dataclass
from typing import NoReturn

from flask import abort, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.base.text import Text
from grader.key.ids import normal_id
from grader.key.model import Student
from loadcase.course.folder import Member
from loadcase.web.exam import Exam
from loadcase.web.guard import HAND_IN, OBJECTION
from loadcase.web.site import site
from loadcase.web.term.part import Part
from loadcase.web.term.state import Term

_NO_SUCH_LINK = Text(
    "This link belongs to no sheet. Compare it with the one on your sheet, or scan the QR code.",
    "Dieser Link gehört zu keinem Blatt. Vergleichen Sie ihn mit dem auf Ihrem Blatt oder scannen Sie den QR-Code.",
)
_NOT_IN_COURSE = Text(
    "This link does not work. Compare it with the one that you were given. If it was replaced, use the new one.",
    "Dieser Link funktioniert nicht. Vergleichen Sie ihn mit dem, den Sie erhalten haben. Falls er ersetzt wurde, "
    "verwenden Sie den neuen.",
)
_NOT_OPEN = Text("This sheet is not open to you at the moment.", "Dieses Blatt ist für Sie zurzeit nicht geöffnet.")


@dataclass(frozen=True)
class Visit:
    """A link of a course."""

    term: Term
    student: Member
    token: str  # for the whole term; empty for a link that was printed before its sheet joined the course
    part: Part | None = None
    sheet: Student | None = None  # if the link is that of a numbered copy, or was printed before


def find_visit(token: str) -> Visit | None:
    """None on a server without a course."""
    if (term := site().term) is None:
        return None
    if "visit" not in g:
        g.visit = _visit(term, token.lower()) or _refuse(_NOT_IN_COURSE)
        g.language = g.visit.student.language or term.course.file.language
        _spend(token)
    found: Visit = g.visit
    return found


def find_sheet(token: str, needs_page: bool = True) -> tuple[Exam, Student]:
    exam: Exam | None
    if visit := find_visit(token):
        exam = part = visit.part or abort(404)
        sheet = visit.sheet or part.sheet_of(visit.student)
        if (
            sheet is None
            or not may_see(visit, part, sheet)
            or (needs_page and not (part.has_sheet_page or visit.sheet))
        ):
            abort(404, _NOT_OPEN)
    else:
        exam = site().exam
        if exam is None or (sheet := exam.build.by_token(token)) is None:
            _refuse(_NO_SUCH_LINK)
        _spend(token)
    g.language = sheet.language  # the language decides how 24,000 is read, so the sheet's own is the only one
    return exam, sheet


def may_see(visit: Visit, part: Part, sheet: Student) -> bool:
    if part.is_released(sheet):
        return True
    if visit.sheet:  # its link is known only to who was handed the sheet
        return part.is_open or visit.term.course.file.terms(part.name).opens is None
    if not (part.is_open and part.has_sheet_page):
        return False
    if part.name.role == "sheet" or part.counting(sheet):
        return True
    return visit.term.results().ledger.standing(visit.student).sits(part.name)


def earlier_address(before: str, token: str) -> ResponseReturnValue:
    """An exam that has joined the course may have printed its links with another path."""
    find_visit(token)
    return redirect(url_for("sheet.show", token=token), 303)


def _visit(term: Term, token: str) -> Visit | None:
    if not term.is_started:
        return None
    own, dash, slug = token.partition("-")
    if student := term.course.member(term.store.holder(own) or ""):
        part = term.part(slug) if dash else None
        return Visit(term, student, own, part) if part or not dash else abort(404, _NOT_OPEN)
    for part in term.sound_parts():
        if sheet := part.build.by_token(token):
            if not part.build.anonymous and term.store.was_replaced(normal_id(sheet.id)):
                return None
            entry = part.counting(sheet) if part.build.anonymous else None
            id_ = entry.student if entry else sheet.id
            return Visit(term, part.member(id_) or Member(id_, sheet.name, sheet.language), "", part, sheet)
    return None


def _spend(token: str) -> None:
    if request.endpoint not in (HAND_IN, OBJECTION):
        site().limits.browser.spend(token.lower())


def _refuse(why: Text) -> NoReturn:
    site().limits.address.spend(request.remote_addr or "")
    abort(404, why)
