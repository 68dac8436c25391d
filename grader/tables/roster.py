"""Who sits the exam: a plain list, or the export of a learning platform or an exam office."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from grader.base.errors import InputError
from grader.base.text import LANGUAGES
from grader.key.ids import normal_id, squeezed
from grader.reading.cells import Uncalculated, as_text
from grader.tables.grid import Row, column_name
from grader.tables.headers import find_columns
from grader.tables.sheets import Reader, Table, headers_found

_IDS = ("id", "student", "username", "email", "canvas_id")  # the first that is filled in becomes the id
_IDENTIFIERS = ("email", "username", "canvas_id", "section")
_WANTED = "a column that identifies each student (id, Matrikelnummer, username or email), and usually one for the name"
_STUDENT_ROLE = re.compile(r"student|studier|mitglied|member|teilnehm|participant|learner")
_OTHER_ROLE = re.compile(
    r"tutor|admin|trainer|teacher|dozent|lehr|instructor|manager|assist|^ta$|designer|observer|gast|guest"
    r"|wart|waiting|subscriber|antrag|anfrage|request|staff|reader|grader|mitarbeit|korrekt|prue?fer"
)
_CONTROL = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f]")
_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A|NV)")
_LANGUAGE_NAMES = {"deutsch": "de", "german": "de", "english": "en", "englisch": "en"}
_CANVAS_TEST_STUDENTS = {"studenttest", "teststudent", "testteilnehmer", "teilnehmertest"}


@dataclass(frozen=True)
class RosterEntry:
    id: str
    name: str
    language: str | None = None
    identifiers: dict[str, str] = field(default_factory=dict)  # email, username, canvas_id, section
    group: str = ""  # their tutorial group


@dataclass(frozen=True)
class Roster:
    entries: tuple[RosterEntry, ...]
    notices: tuple[str, ...] = ()  # who was left out or got a stand-in id, and why
    headers: dict[str, str] = field(default_factory=dict)  # of the columns that were read, by their meaning


def read_roster(path: Path, encoding: str | None = None) -> Roster:
    reader = Reader(_score, _WANTED, encoding, 'roster_encoding = "cp1250" in the exam file, for example')
    tables = [table for table in reader.tables(path) if table.rows]
    notices = [notice("en") for notice in reader.notices]
    if not tables:
        raise InputError(" ".join([f"{path}: lists no students. Add a row for each below the header.", *notices]))
    table, *others = sorted(tables, key=lambda each: -_score(each.header))
    notices += [f"{other.source}: not read; the roster is {table.source}." for other in others]
    columns = find_columns(table.header)
    if "id" in columns and "student" in columns and "name" not in columns:
        columns["name"] = columns.pop("student")
    if {"first", "last"} <= columns.keys() and "role" not in columns and _is_moodle(table.header):
        notices.append(
            f"{table.source}: has no column of roles, so everybody in it gets a sheet. If it is Moodle's participant "
            "list, remove the teachers, or filter by the role Student before you download it."
        )
    sources = [meaning for meaning in _IDS if meaning in columns]
    first_is_used = any(row.text(columns[sources[0]]) for row in table.rows)
    entries: dict[str, tuple[Row, RosterEntry]] = {}
    for row in table.rows:
        if entry := _entry(table, row, columns, first_is_used, notices):
            first, twin = entries.setdefault(normal_id(entry.id), (row, entry))
            if first is not row:
                raise InputError(
                    f"{table.place(row)}: the id '{entry.id}' is already in row {first.number} ('{twin.id}'). "
                    "Give each student one row and an id of their own."
                )
    if not entries:
        raise InputError(f"{path}: lists no students, only staff or empty rows. {headers_found(table.header)}")
    headers = {meaning: table.header[column] for meaning, column in columns.items()}
    return Roster(tuple(entry for _, entry in entries.values()), tuple(notices), headers)


def _score(header: list[str]) -> int:
    columns = find_columns(header)
    return len(columns) if any(meaning in columns for meaning in _IDS) else 0


def _is_moodle(header: list[str]) -> bool:
    return any(text.casefold() in ("email address", "e-mail-adresse") for text in header)


def _entry(
    table: Table, row: Row, columns: dict[str, int], first_is_used: bool, notices: list[str]
) -> RosterEntry | None:
    if fault := table.overflow(row):
        raise InputError(fault)
    if not any(squeezed(as_text(cell)) for cell in row.cells):
        return None  # a rule of dashes
    if not any(row.text(at) for at, text in enumerate(table.header) if text):
        notices.append(f"{table.place(row)}: is left out, as it has nothing under any header.")
        return None
    cells = {meaning: " ".join(_CONTROL.sub(" ", row.text(column)).split()) for meaning, column in columns.items()}
    name = cells.get("name") or f"{cells.get('first', '')} {cells.get('last', '')}".strip()
    if cells.get("canvas_id") == "" and not cells.get("id"):
        return None  # Canvas's rows for the posting policy and the points possible
    if reason := _not_a_student(cells, name):
        notices.append(f"{table.place(row)}: {name or 'this row'} is left out ({reason}).")
        return None
    for meaning in (*_IDS, "name", "first", "last"):
        if isinstance(row.cell(columns.get(meaning)), Uncalculated) or _ERROR.fullmatch(cells.get(meaning, "")):
            raise InputError(
                f"{table.place(row)}: the cell {column_name(columns[meaning])}{row.number} shows an error or a formula "
                f"without its result ({cells[meaning][:40]}). Type its value in, or save the file from a spreadsheet."
            )
    sources = [meaning for meaning in _IDS if meaning in columns]
    source = next((meaning for meaning in sources if cells[meaning]), None)
    if source is None:
        raise InputError(
            f"{table.place(row)}: {name or 'this row'} has nothing under '{table.header[columns[sources[0]]]}'. "
            "Fill it in, or remove the row."
        )
    id_ = cells[source]
    if re.fullmatch(r"\d[.,]\d+E\+\d+", id_):
        raise InputError(
            f"{table.place(row)}: Excel has rounded the id to {id_}. Format the column as text and fill it in."
        )
    if len(row.cells) < len(table.header) and not name and " " in id_:
        notices.append(f"{table.place(row)}: '{id_}' is taken as a student's id. Remove the row if it is a remark.")
    if source != sources[0] and first_is_used:
        notices.append(f"{table.place(row)}: {name} has no '{table.header[columns[sources[0]]]}'; the id is {id_}.")
    identifiers = {meaning: cells[meaning] for meaning in _IDENTIFIERS if cells.get(meaning)}
    group = cells.get("tutorial") or cells.get("section") or cells.get("group", "")
    return RosterEntry(id_, name, _language(cells.get("language", ""), table.place(row)), identifiers, group)


def _not_a_student(cells: dict[str, str], name: str) -> str:
    if "canvas_id" in cells and not cells.get("id") and squeezed(name) in _CANVAS_TEST_STUDENTS:
        return "Canvas's test student"
    roles = [squeezed(role) for role in cells.get("role", "").split(",")]
    if any(_STUDENT_ROLE.search(role) and not _OTHER_ROLE.search(role) for role in roles):
        return ""
    # An unknown role gets a sheet: one too many does less harm than one too few.
    return cells["role"] if any(map(_OTHER_ROLE.search, roles)) else ""


def _language(text: str, place: str) -> str | None:
    word = re.split(r"[-_ (.]", text.casefold())[0]
    language = _LANGUAGE_NAMES.get(word, word)
    if language and language not in LANGUAGES:
        raise InputError(f"{place}: the language '{text}' is not available. Use {' or '.join(LANGUAGES)}, or nothing.")
    return language or None
