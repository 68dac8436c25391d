"""Who wrote a row of an answer table, and when."""

from collections.abc import Mapping

from grader.key.ids import is_anonymous
from grader.key.model import Key, Student
from grader.marking.submissions import Submission
from grader.reading.cells import Cell
from grader.reading.dates import read_time
from grader.tables.grid import Row
from grader.tables.headers import find_columns
from grader.tables.sheets import Table


def person_columns(table: Table, key: Key) -> dict[str, int]:
    columns = find_columns(table.header)
    if "group" in columns and is_anonymous(key):  # in a personal exam it is the tutorial group
        columns.setdefault("variant", columns["group"])
    if "id" in columns and "student" in columns:
        # Beside a column of ids, 'student' holds names, unless the ids merely count the rows.
        counts_rows = all(row.text(columns["id"]) == str(n) for n, row in enumerate(table.rows, 1))
        known = {student.id for student in key.students}
        if counts_rows or any(row.text(columns["student"]) in known for row in table.rows):
            columns["id"] = columns["student"]
        else:
            columns.setdefault("name", columns["student"])
    elif "student" in columns:
        columns["id"] = columns["student"]
    return columns


def time_text(row: Row, columns: Mapping[str, int]) -> str:
    return row.text(columns.get("time")).strip("-") or row.text(columns.get("started")).strip("-")


def submission_in(
    table: Table, row: Row, columns: Mapping[str, int], answers: Mapping[str, Cell], sheet: Student | None = None
) -> Submission:
    """The answers of a row with all that the row says about who wrote them and when."""

    def text(meaning: str) -> str:
        return row.text(columns.get(meaning))

    written = time_text(row, columns)
    time = read_time(written, table.day_first)
    return Submission(
        student=text("id"),
        answers=answers,
        time=time,
        unread_time="" if time else written,
        variant=text("variant"),
        name=f"{text('first')} {text('last') or text('name')}".strip(),
        identifiers={kind: text(kind) for kind in ("email", "username") if text(kind)},
        source=table.source,
        row=row.number,
        sheet=sheet,
    )
