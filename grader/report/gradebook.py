"""The gradebook as CSV and XLSX, and the files that Moodle and Canvas import."""

from collections.abc import Sequence

from grader.base.text import Text
from grader.marking.results import Results, StudentResult, common_maxima, plain, rounded
from grader.report.workbook import Page, workbook
from grader.tables.writing import csv_text

_Row = list[str | float]

_HEADS = {
    "id": Text("ID", "Kennung"),
    "name": Text("Name"),
    "variant": Text("Variant", "Variante"),
    "points": Text("Points", "Punkte"),
    "max_points": Text("Out of", "Von"),
    "percent": Text("Percent", "Prozent"),
    "grade": Text("Grade", "Note"),
    "status": Text("Status"),
}
_STATUS = {
    "marked": Text("marked", "bewertet"),
    "review": Text("to review", "zu prüfen"),
    "pending": Text("pending", "offen"),
    "missing": Text("missing", "fehlt"),
}


def gradebook_csv(results: Results) -> str:
    """With English headers and decimal points in every language, for other programs to read."""
    header, rows = _gradebook(results)
    return _csv([header, *rows])


def gradebook_xlsx(results: Results) -> bytes:
    """The points on one sheet and the answers as typed on another, in the exam's language."""
    return _xlsx(results, *_gradebook(results))


def _xlsx(results: Results, header: _Row, rows: list[_Row]) -> bytes:
    language = results.key.language
    rows = [[*row[:-1], _STATUS[str(row[-1])](language)] for row in rows]
    names = [_HEADS[name](language) if name in _HEADS else name for name in map(str, header)]
    typed: list[_Row] = [
        [s.id, s.name, s.sheet.code, *(s.marks[id_].typed if id_ in s.marks else "" for id_ in results.question_ids)]
        for s in results.handed_in
    ]
    points = Page(Text("Gradebook", "Notenliste")(language), names, rows, width=9)
    answers = Page(Text("Answers", "Antworten")(language), [*names[:3], *results.question_ids], typed, width=15)
    return workbook([points, answers])


def moodle_csv(results: Results) -> str:
    """Only those whose points are final: Moodle would take an empty cell as an order to clear the grade."""
    rows: list[_Row] = [["ID number", "Username", "Email address", results.key.title]]
    for student, points in _imported(results):
        known = student.identifiers
        rows.append([_own_id(student), known.get("username", ""), known.get("email", ""), points])
    return _csv(rows)


def canvas_csv(results: Results) -> str:
    most = max((student.max_points for student in results.students), default=0.0)
    rows: list[_Row] = [["Student", "ID", "SIS User ID", "SIS Login ID", "Section", results.key.title]]
    rows.append(["Points Possible", "", "", "", "", round(most, 2)])
    for student, points in _imported(results):
        canvas_id, username, section = (student.identifiers.get(k, "") for k in ("canvas_id", "username", "section"))
        login = username or student.identifiers.get("email", "")
        rows.append([student.name, canvas_id, _own_id(student), login, section, points])
    return _csv(rows)


def _imported(results: Results) -> list[tuple[StudentResult, float]]:
    """A platform has one maximum for all, so points are scaled up where an override has left a sheet worth less."""
    return [
        (student, round(student.points * (most / student.max_points if student.max_points else 1), 2))
        for student, most in zip(results.students, common_maxima(results.students), strict=True)
        if student.handed_in and not student.pending
    ]


def _own_id(student: StudentResult) -> str:
    """The institution's id; empty where the roster had none and an address or login stands in."""
    return "" if student.id in student.identifiers.values() else student.id


def gradebooks(results: Results) -> tuple[bytes, str]:
    """As XLSX and as CSV, in less time than one after the other."""
    header, rows = _gradebook(results)
    return _xlsx(results, header, rows), _csv([header, *rows])


def _gradebook(results: Results) -> tuple[_Row, list[_Row]]:
    graded = bool(results.key.grade_scale)
    to_review = {item.student.id for item in results.review}
    header: _Row = ["id", "name", "variant", *results.question_ids, "points", "max_points", "percent"]
    header += ["grade", "status"] if graded else ["status"]
    rows = []
    for student in results.students:
        row: _Row = [student.id, student.name, student.sheet.code]
        if student.handed_in:
            counted = {i: m for i, m in student.marks.items() if i not in student.dropped and m.verdict != "pending"}
            row += [rounded(counted[id_].points) if id_ in counted else "" for id_ in results.question_ids]
            row += [rounded(student.points), rounded(student.max_points), round(student.percent, 2)]
        else:
            row += [*[""] * len(results.question_ids), "", rounded(student.max_points), ""]
        status = _status(student, student.id in to_review)
        rows.append([*row, student.grade, status] if graded else [*row, status])
    return header, rows


def _status(student: StudentResult, to_review: bool) -> str:
    if not student.handed_in:
        return "missing"
    if student.pending:
        return "pending"
    return "review" if to_review else "marked"


def _csv(rows: Sequence[_Row]) -> str:
    return csv_text([cell if isinstance(cell, str) else plain(cell) for cell in row] for row in rows)
