"""Writing grades into the list of HISinOne, HIS/LSF or CAMPUSonline."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.base.errors import InputError
from grader.base.text import Text
from grader.base.textfile import read_bytes
from grader.key.ids import normal_id, squeezed
from grader.tables.grid import Budget, Row
from grader.tables.headers import find_columns
from grader.tables.office import in_text, in_xlsx
from grader.tables.office.spelling import Spelling, spelt
from grader.tables.sheets import Reader, Table

_GRADE_HEADERS = "leistung", "bewertung", "grade", "note"
_WANTED = "a column of matriculation numbers, and one for the grade (Leistung, Bewertung, GRADE or Note)"
_UNKNOWN = Text(
    "In the office's list, but not in this class: {who}.", "In der Liste des Amts, aber nicht in diesem Kurs: {who}."
)
_UNLISTED = Text("Graded, but not in the office's list: {who}.", "Benotet, aber nicht in der Liste des Amts: {who}.")
_ABSENT = Text("Absent, and left as they were: {who}.", "Nicht erschienen und unverändert gelassen: {who}.")
_BARRED = Text(
    "Not due to sit this, and left as they were: {who}.", "Hierzu nicht berechtigt und unverändert gelassen: {who}."
)
_REPLACED = Text(
    "The list held something else, which is replaced, for: {who}.",
    "In der Liste stand etwas anderes, das ersetzt ist, bei: {who}.",
)


@dataclass(frozen=True)
class Outcome:
    id: str
    name: str
    grade: str  # empty for who was absent
    is_admitted: bool = True


@dataclass(frozen=True)
class Filled:
    content: bytes
    written: int  # rows
    unknown: list[str]  # ids of the list that are nobody's
    unlisted: list[str]  # ids of students with a grade whom the list lacks
    notices: list[Text]

    def summary(self, path: Path) -> dict[str, object]:
        """For JSON."""
        return {"file": str(path), "written": self.written, "unknown": self.unknown, "unlisted": self.unlisted}


def fill_list(path: Path, outcomes: Sequence[Outcome], spelling: Spelling) -> Filled:
    reader = Reader(_score, _WANTED)
    table, *others = reader.tables(path)
    if others:
        raise InputError(f"{path}: has more than one sheet with students. Fill in one list at a time.")
    columns, at = find_columns(table.header), _grade_column(table.header)
    assert at is not None
    form, by_id = spelling.grades or _usual_form(table.header), {normal_id(each.id): each for each in outcomes}
    texts: dict[int, str] = {}
    named: dict[Text, list[str]] = {words: [] for words in (_UNKNOWN, _UNLISTED, _ABSENT, _BARRED, _REPLACED)}
    rows = [row for row in _all_rows(table) if row.text(columns["id"])]
    for row in rows:
        if fault := table.overflow(row):
            raise InputError(fault)
        who, outcome, old = _who(row, columns), by_id.get(normal_id(row.text(columns["id"]))), row.text(at)
        if outcome is None or not outcome.is_admitted:
            named[_BARRED if outcome else _UNKNOWN].append(who)
        elif outcome.grade:
            texts[row.number] = spelt(outcome.grade, form)
            named[_REPLACED] += [f"{who}: {old}"] if old not in ("", texts[row.number]) else []
        elif spelling.absent and old in ("", spelling.absent):  # the office may have noted a withdrawal there
            texts[row.number] = spelling.absent
        else:
            named[_ABSENT].append(who)
    listed = {normal_id(row.text(columns["id"])): row.text(columns["id"]) for row in rows}
    unlisted = [each for id_, each in by_id.items() if each.grade and id_ not in listed]
    named[_UNLISTED] = [f"{each.id} ({each.name})" if each.name else each.id for each in unlisted]
    notices = [words.format(who="; ".join(people)) for words, people in named.items() if people]
    unknown = [written for id_, written in listed.items() if id_ not in by_id]
    return Filled(_written(path, table, at, texts), len(texts), unknown, [each.id for each in unlisted], notices)


def _all_rows(table: Table) -> list[Row]:
    return sorted([*table.rows, *table.hidden_rows], key=lambda row: row.number)


def _grade_column(header: Sequence[str]) -> int | None:
    names = list(map(squeezed, header))
    return next((names.index(name) for name in _GRADE_HEADERS if name in names), None)


def _score(header: list[str]) -> int:
    columns = find_columns(header)
    return len(columns) + 1 if "id" in columns and _grade_column(header) is not None else 0


def _usual_form(header: Sequence[str]) -> str:
    names = set(map(squeezed, header))
    return "130" if "mtknr" in names else "1.3" if "grade" in names else "1,3"


def _who(row: Row, columns: dict[str, int]) -> str:
    name = " ".join(filter(None, (row.text(columns.get(part)) for part in ("first", "last", "name"))))
    return f"{row.text(columns['id'])} ({name})" if name else row.text(columns["id"])


def _written(path: Path, table: Table, column: int, texts: dict[int, str]) -> bytes:
    """The new file is read again, and must differ in these cells alone."""
    data = read_bytes(path)
    try:
        if odd := next((text for text in texts.values() if not text.isascii()), None):
            raise ValueError(f"the grade '{odd}' has other than plain letters")
        if table.separator:
            content = in_text.with_cells(data, table.separator, column, texts)
        elif data.startswith(b"PK"):
            content = in_xlsx.with_cells(data, Budget(path), table.sheet, column, texts)
        else:
            from grader.tables.office import in_xls

            content = in_xls.with_cells(data, table.sheet, column, texts)
        after = _all_rows(Reader(_score, _WANTED).tables_in(content, path)[0])
        for old, new in zip(_all_rows(table), after, strict=True):
            expected = {column: texts[old.number]} if old.number in texts else {}
            if any(new.text(at) != expected.get(at, old.text(at)) for at in range(len(old.cells) + len(new.cells))):
                raise ValueError(f"row {old.number} would not come out right")
    except (ValueError, LookupError, struct.error) as error:
        cause = error if isinstance(error, ValueError) else "it is not XLSX, XLS or CSV as we know them"
        raise InputError(f"{path}: cannot be filled in ({cause}). Use the file as the office gave it.") from error
    return content
