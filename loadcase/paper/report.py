"""What `scan` reports."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from grader.base.text import Text
from grader.marking.results import Results
from loadcase.paper.desk import Desk
from loadcase.paper.sorting import Standing, Why
from loadcase.paper.store import ScanFile

WHY: dict[Why, Text] = {
    "": Text("It is a page of this exam.", "Das ist eine Seite dieser Prüfung."),
    "extra": Text("It is an extra page.", "Das ist eine Zusatzseite."),
    "blank": Text("It is blank.", "Sie ist leer."),
    "discarded": Text("It was left out by a person.", "Sie wurde von Hand aussortiert."),
    "other-exam": Text("It belongs to another exam.", "Sie gehört zu einer anderen Prüfung."),
    "other-sheet": Text(
        "It belongs to a sheet that this exam no longer has.",
        "Sie gehört zu einem Blatt, das diese Prüfung nicht mehr enthält.",
    ),
    "no-code": Text("It has no code that can be read.", "Sie hat keinen lesbaren Code."),
    "damaged": Text("The file gives no picture of it.", "Die Datei enthält kein Bild von ihr."),
    "no-student": Text("It is not certain whose it is.", "Es ist nicht sicher, wem sie gehört."),
    "other-writing": Text(
        "This page is there already, with other writing.", "Diese Seite liegt schon vor, anders beschrieben."
    ),
}


def scan_report(desk: Desk, given: Sequence[tuple[Path, ScanFile]], results: Results) -> dict[str, list[Any]]:
    """The fields of ``scan --json``. The pages are those of the ``given`` files, or else all."""
    stack, pages, listed = desk.stack, [], set[int]()
    by_file: dict[int, list[Standing]] = {}
    for each in stack.standings.values():
        by_file.setdefault(each.page.file.number, []).append(each)
    for path, file in given or [(Path(file.name), file) for file in desk.store.files()]:
        is_copy = file.number in listed or path.name != file.name
        pages += [_page(str(path), each, is_copy) for each in by_file.get(file.number, ())]
        listed.add(file.number)
    scanned = {each.receipt for each in desk.record.all() if each.scan}
    return {
        "pages": pages,
        "missing": [{"student": student, "sheet_page": number} for student, number in desk.missing()],
        "answers": [
            {
                "student": student.id,
                "question": id_,
                "text": mark.typed,
                "settled": mark.waits_for not in ("reading", "earlier"),
            }
            for student in results.students
            if student.entry in scanned
            for id_, mark in ((each.id, student.marks[each.id]) for each in student.sheet.results)
        ],
        "unused": desk.absent(),
        "withdrawn": desk.withdrawn(),
        "unanswered": [paper.who for paper in stack.papers if paper.is_unanswered],
        "unnamed": [paper.sheet.id for paper in stack.open_papers if not paper.student],
        "two_papers": sorted({paper.student for paper in stack.open_papers if paper.clashes}),
    }


def _page(file: str, standing: Standing, is_copy: bool) -> dict[str, Any]:
    page, paper = standing.page, standing.paper
    is_on_sheet = standing.status in ("read", "duplicate") and standing.why not in ("extra", "blank")
    return {
        "file": file,
        "page": page.index + 1,
        "status": "duplicate" if is_copy and standing.status == "read" else standing.status,
        "student": paper.who if paper else None,
        "sheet_page": page.examined.page if is_on_sheet else None,
        "why": standing.why,
    }
