"""hand-in.sqlite: the record of all entries, the scanned pages, the release, and the sign-ins that have ended."""

import json
import secrets
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal

import msgspec
from msgspec import Struct

from grader.base.database import Database
from grader.key.ids import sheet_digest
from grader.key.model import Student
from grader.marking.scanned import Scanned

DATA_FOLDER = "data"
"""In the exam's folder, unless --data names another."""

FILE = "hand-in.sqlite"

_RECEIPT_SIGNS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"

SCHEMA = (
    (
        """CREATE TABLE submissions (
            number INTEGER PRIMARY KEY, receipt TEXT NOT NULL UNIQUE, time TEXT NOT NULL, via TEXT NOT NULL,
            sheet TEXT NOT NULL, student TEXT NOT NULL, name TEXT NOT NULL, answers TEXT NOT NULL)""",
        "CREATE INDEX submissions_by_sheet ON submissions (sheet)",
        "CREATE TRIGGER never_changed BEFORE UPDATE ON submissions BEGIN SELECT RAISE(ABORT, 'append-only'); END",
        "CREATE TRIGGER never_deleted BEFORE DELETE ON submissions BEGIN SELECT RAISE(ABORT, 'append-only'); END",
        "CREATE TABLE releases (sheet TEXT PRIMARY KEY, time TEXT NOT NULL)",
    ),
    (
        "ALTER TABLE submissions ADD COLUMN action TEXT NOT NULL DEFAULT 'entry'",
        "ALTER TABLE submissions ADD COLUMN refers TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE submissions ADD COLUMN author TEXT NOT NULL DEFAULT ''",
        "CREATE TABLE sign_outs (pass TEXT PRIMARY KEY)",
    ),
    (
        "ALTER TABLE submissions ADD COLUMN scan BLOB",
        "ALTER TABLE submissions ADD COLUMN home TEXT",
        "CREATE INDEX submissions_by_home ON submissions (home)",
        """CREATE TABLE scan_files (
            number INTEGER PRIMARY KEY, digest TEXT UNIQUE, name TEXT, pages INTEGER, time TEXT)""",
        """CREATE TABLE scan_pages (
            number INTEGER PRIMARY KEY, file INTEGER, page INTEGER, examined BLOB, picture TEXT,
            UNIQUE (file, page))""",
        """CREATE TABLE scan_placings (
            number INTEGER PRIMARY KEY, page INTEGER, action TEXT, student TEXT, examined BLOB, picture TEXT,
            author TEXT, time TEXT)""",
        "CREATE TABLE scan_students (id TEXT PRIMARY KEY, name TEXT)",
        "CREATE TABLE scan_summary (entered INTEGER, open INTEGER)",
    ),
)

Via = Literal["web", "paper", "scan"]
Action = Literal["entry", "correction", "move", "restoration", "withdrawal"]
"""All but an entry refer to an earlier one. A move comes with the withdrawal of what it refers to."""


class Scan(Struct, frozen=True):
    """The scanned pages that an entry rests on, by their numbers in the table of pages."""

    paper: str  # tells this paper from others, also on the same sheet
    pages: dict[int, list[int]]  # by the sheet's page, its scans, the best first
    rivals: list[int]  # pages that are there again with other writing
    extras: list[int]  # extra sheets and backs
    boxes: dict[str, Scanned]  # those that only the reader has seen
    empty: list[str]  # the questions by hand whose frames are empty
    named: str  # whom the pages name, as far as that is certain
    clashes: bool = False  # that student has another paper too

    @property
    def is_disputed(self) -> bool:
        return bool(self.rivals) or self.clashes

    @property
    def numbers(self) -> list[int]:
        return [number for scans in self.pages.values() for number in scans]


@dataclass(frozen=True)
class Handed:
    receipt: str
    time: datetime
    via: Via
    sheet: str  # its digest
    student: str
    name: str
    answers: dict[str, str]
    action: Action = "entry"
    refers: str = ""  # a receipt
    author: str = ""  # the name that was given at sign-in; empty for the student
    scan: Scan | None = None
    home: str | None = None  # where the sheet is not the student's own: the id of that, or empty if they have none


class HandIns:
    def __init__(self, folder: Path) -> None:
        self.database = Database(folder / FILE, SCHEMA, durable=True)

    def add(
        self,
        sheet: str,
        student: str,
        name: str,
        answers: Mapping[str, str],
        via: Via,
        time: datetime,
        *,
        action: Action = "entry",
        refers: str = "",
        author: str = "",
        scan: Scan | None = None,
        home: str | None = None,
    ) -> str:
        """Returns the receipt. It is on disk once the surrounding transaction, if there is one, has ended."""
        receipt = "-".join("".join(secrets.choice(_RECEIPT_SIGNS) for _ in range(4)) for _ in range(3))
        self.database.rows(
            "INSERT INTO submissions (receipt, time, via, sheet, student, name, answers, action, refers, author, "
            "scan, home) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            *(receipt, time.astimezone(UTC).isoformat(), via, sheet, student, name),
            *(json.dumps(answers, ensure_ascii=False), action, refers, author),
            *(scan and msgspec.json.encode(scan), home),
        )
        return receipt

    def all(self, after: int = 0) -> list[Handed]:
        """The oldest first, without the first ``after``."""
        return list(
            map(_handed, self.database.rows("SELECT * FROM submissions WHERE number > ? ORDER BY number", after))
        )

    def add_like(self, old: Handed, action: Action, author: str, **changes: Any) -> str:
        """An entry that refers to ``old``, and has its fields but for the ``changes``."""
        new = replace(replace(old, answers={}, scan=None) if action == "withdrawal" else old, **changes)
        entry = new.sheet, new.student, new.name, new.answers, new.via, datetime.now(UTC)
        return self.add(*entry, action=action, refers=old.receipt, author=author, scan=new.scan, home=new.home)

    def of_owner(self, sheet: Student) -> list[Handed]:
        """The entries of the student to whom this sheet was issued."""
        query = "SELECT * FROM submissions WHERE (sheet = ? AND home IS NULL) OR home = ? ORDER BY number"
        return list(map(_handed, self.database.rows(query, sheet_digest(sheet), sheet.id)))

    def released(self) -> dict[str, datetime]:
        """Since when, by the sheets' digests."""
        return {row[0]: datetime.fromisoformat(row[1]) for row in self.database.rows("SELECT * FROM releases")}

    def set_released(self, sheets: Iterable[str]) -> None:
        now = datetime.now(UTC)
        with self.database.transaction():
            before = self.released()
            self.database.rows("DELETE FROM releases")
            for sheet in sheets:
                self.database.rows("INSERT INTO releases VALUES (?, ?)", sheet, before.get(sheet, now).isoformat())

    def sign_out(self, pass_: str) -> None:
        self.database.rows("INSERT OR IGNORE INTO sign_outs VALUES (?)", pass_)

    def is_signed_out(self, pass_: str) -> bool:
        return self.database.row("SELECT 1 FROM sign_outs WHERE pass = ?", pass_) is not None


def _handed(row: sqlite3.Row) -> Handed:
    time, answers = datetime.fromisoformat(row["time"]), json.loads(row["answers"])
    who = row["sheet"], row["student"], row["name"]
    deed, scan = (
        (row["action"], row["refers"], row["author"]),
        row["scan"] and msgspec.json.decode(row["scan"], type=Scan),
    )
    return Handed(row["receipt"], time, row["via"], *who, answers, *deed, scan, row["home"])
