"""The scanned stack: what is missing, doubled or unreadable, and saying whose a page is."""

from collections import Counter, defaultdict

from flask import abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from grader.base.text import Text
from grader.key.ids import normal_id
from grader.key.model import Student
from loadcase.paper.desk import Desk
from loadcase.paper.pictures import around, names_on, part_of
from loadcase.paper.report import WHY
from loadcase.paper.sorting import NEEDS_A_PERSON, Paper, Standing
from loadcase.paper.store import Placing
from loadcase.record.handins import Handed
from loadcase.web.instructor.access import author, served_exam, tell
from loadcase.web.instructor.anonymous import handle
from loadcase.web.limits import MAX_NAME

_LISTED = 30
_MARGINS = {"box": (42, 14), "tight": (4, 2.5), "frame": (210, 14)}  # mm beside and above a box
_UNKNOWN = Text(
    "Not saved: '{id}' is not a student of this exam.", "Nicht gespeichert: „{id}“ gehört nicht zu dieser Prüfung."
)
_NOT_LISTED = Text(
    "Not saved: '{id}' is not on the class list. If it is right, enter it again and tick the box.",
    "Nicht gespeichert: „{id}“ steht nicht auf der Liste. Wenn es stimmt, wiederholen Sie es mit Häkchen.",
)
_NO_SHEET = Text(
    "Not saved: give the variant code or the group that is printed on the page.",
    "Nicht gespeichert: Geben Sie den Variantencode oder die Gruppe an, die auf der Seite steht.",
)
_NO_PAGE = Text(
    "Not saved: that sheet has the pages 1 to {count}.", "Nicht gespeichert: Dieses Blatt hat die Seiten 1 bis {count}."
)
_MOVED_ON = Text(
    "Not saved: somebody has assigned this page since you opened the list.",
    "Nicht gespeichert: Diese Seite hat inzwischen jemand zugeordnet.",
)
_PLACED = Text("Saved for {id}.", "Für {id} gespeichert.")
_STILL_OPEN = Text(
    "Saved for {id}, but the page stays on this list: that student has no paper yet, or has this page already.",
    "Für {id} gespeichert, aber die Seite bleibt offen: Diese Person hat noch keine Arbeit oder diese Seite schon.",
)
_DISCARDED = Text("The page is left out.", "Die Seite ist aussortiert.")
_RESET = Text("The page is back as it was scanned.", "Die Seite gilt wieder wie gescannt.")


def served_desk() -> Desk:
    return served_exam().desk or abort(404)


def scans() -> str:
    exam, desk = served_exam(), served_desk()
    stack, missing = desk.stack, defaultdict(list)
    for student, number in desk.missing() if stack.standings else ():
        missing[student].append(number)
    stored = sum(file.pages for file in desk.store.files())
    (entered,) = desk.store.database.row("SELECT entered FROM scan_summary") or (0,)
    aside = [each for each in stack.standings.values() if each.why in ("other-exam", "discarded", "blank")]
    aside += [stack.standings[paper.all_pages[0].number] for paper in stack.papers if not paper.is_used]
    return render_template(
        "scans.html",
        desk=desk,
        stack=stack,
        names=desk.names(),
        scanner=exam.scanner,
        stored=stored,
        is_unfinished=entered < stored,
        counts=Counter("blank" if each.why == "blank" else each.status for each in stack.standings.values()),
        to_read=len(exam.results().waiting_for("reading")),
        open_pages=stack.open_pages,
        aside=sorted(aside, key=lambda each: each.why == "blank"),
        missing=missing,
        listed=_LISTED,
        guess=lambda standing: _likely_student(desk, standing),
        why=WHY,
    )


def _likely_student(desk: Desk, standing: Standing) -> str:
    """As its cells read; or for the back of a leaf, the student of the page before it."""
    page = standing.page
    if named := page.student or (page.examined.id and page.examined.id.text):
        return named
    if standing.why == "other-writing":
        return ""
    if desk.has_names and (moved := [each for each in desk.stack.papers if each.print.code == page.examined.sheet]):
        return moved[0].student
    before = (
        each
        for each in desk.stack.standings.values()
        if (each.page.file, each.page.index) == (page.file, page.index - 1)
    )
    return next((each.paper.student for each in before if each.paper), "")


def paper(receipt: str) -> str:
    """All pages of one student, with their name."""
    exam, desk = served_exam(), served_desk()
    entry = exam.entry(receipt) or abort(404)
    found = desk.paper_of(entry) or abort(404)
    student = next((each for each in exam.results().students if each.id == entry.student), None) or abort(404)
    pages = [desk.stack.standings[page.number] for page in (*found.all_pages, *found.rivals, *found.extras)]
    return render_template("paper.html", desk=desk, student=student, pages=pages, handle=handle(student), why=WHY)


def picture(number: int) -> ResponseReturnValue:
    """A page, or with ``box`` a part of it. Without ``named``, names are covered if their place is known."""
    desk = served_desk()
    page = desk.page(number)
    if page is None or not (path := desk.store.picture(page.picture)).is_file():
        abort(404)
    layout, wanted = desk.layout(page), request.args.get("box")
    if layout is None or (request.args.get("named") and not wanted):
        return send_file(path.resolve(), "image/jpeg")
    print_, boxes = layout
    part, framed, covered = None, None, names_on(print_, page.examined.page)
    if wanted == "id":
        part, covered = (0.0, 0.0, print_.size[0], max(print_.head if page.examined.page == 1 else 0, 30.0)), []
    elif wanted in boxes:
        style = request.args.get("as", "box")
        part = around(boxes[wanted].box, *_MARGINS.get(style, _MARGINS["box"]), print_.size)
        framed = boxes[wanted].box if style == "box" else None
    return part_of(path, print_.size, part, covered, framed), {"Content-Type": "image/jpeg"}


def place() -> ResponseReturnValue:
    desk, action = served_desk(), request.form.get("action")
    with served_exam().deciding:
        standing = desk.stack.standings.get(request.form.get("page", 0, int)) or abort(404)
        if request.form.get("placed", standing.page.placed, int) != standing.page.placed:
            tell(_MOVED_ON, "warning")
        elif action in ("discard", "reset"):
            desk.place([standing.page], "discard" if action == "discard" else "", "", author())
            tell(_DISCARDED if action == "discard" else _RESET)
        elif (
            (student := _typed_student(desk, request.form.get("student", ""))) and action == "paper" and standing.paper
        ):
            _place_paper(desk, standing.paper, student)
        elif student:
            _place_page(desk, standing, student)
    return redirect(url_for(".scans", _anchor="open"), 303)


def move(entry: Handed) -> ResponseReturnValue:
    """A scanned paper stays on its sheet, whoever has written on it."""
    desk = served_desk()
    with served_exam().deciding:
        if student := _typed_student(desk, request.form.get("to", "")):
            _place_paper(desk, desk.paper_of(entry) or abort(404), student)
    return redirect(url_for(".scans"), 303)


def _typed_student(desk: Desk, typed: str) -> str:
    """As the class list writes it. If it will not do, it is empty, and the next page says why."""
    typed, names = typed.strip()[:MAX_NAME], desk.names()
    if listed := next((id_ for id_ in names if normal_id(id_) == normal_id(typed)), ""):
        return listed
    if desk.has_names or not typed or served_exam().build.by_code(typed):
        tell(_UNKNOWN, "warning", id=typed)
    elif names and not request.form.get("sure"):
        tell(_NOT_LISTED, "warning", id=typed)
    else:
        return typed
    return ""


def _place_paper(desk: Desk, paper: Paper, student: str) -> None:
    placing: Placing = "apart" if any(page.placing == "apart" for page in paper.all_pages) else "own"
    desk.place([*paper.all_pages, *paper.extras], placing, student, author())
    tell(_PLACED, id=student)


def _place_page(desk: Desk, standing: Standing, student: str) -> None:
    page, number = standing.page, request.form.get("number", "").strip()
    if number:
        if (sheet := _sheet_meant(desk, student)) is None:
            return tell(_NO_SHEET, "warning")
        if not number.isdecimal() or not 1 <= int(number[:4]) <= desk.prints[sheet.id].pages:
            return tell(_NO_PAGE, "warning", count=desk.prints[sheet.id].pages)
        desk.place_as(page, sheet, int(number), _placing(desk, sheet, student), student, author())
    else:
        found = desk.shelf.find(page.examined.sheet)
        desk.place(
            [page], _placing(desk, desk.sheets.get(found[0].digest) if found else None, student), student, author()
        )
    is_open = desk.stack.standings[page.number].why in NEEDS_A_PERSON
    return tell(_STILL_OPEN if is_open else _PLACED, "warning" if is_open else "good", id=student)


def _sheet_meant(desk: Desk, student: str) -> Student | None:
    if code := request.form.get("code", "").strip():
        return served_exam().build.by_code(code)
    own = [
        paper.sheet for paper in desk.stack.papers if paper.is_used and normal_id(paper.student) == normal_id(student)
    ]
    return own[0] if own else served_exam().build.by_code(student) if desk.has_names else None


def _placing(desk: Desk, sheet: Student | None, student: str) -> Placing:
    """A copy is one student's, so a page of it that is another's comes from a second print."""
    first = next((each for each in desk.stack.papers if sheet and each.sheet.id == sheet.id and not each.apart), None)
    is_others = first and (normal_id(first.student) != normal_id(student) if first.student else bool(first.rivals))
    return "apart" if is_others else "own"
