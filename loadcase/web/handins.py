"""hand-in.sqlite: the record of all entries, which sheets are released, and which sign-ins have ended."""

import json
import secrets
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from grader.base.database import Database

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
)

Via = Literal["web", "paper"]
Action = Literal["entry", "correction", "move", "restoration", "withdrawal"]
"""All but an entry refer to an earlier one. A move comes with the withdrawal of what it refers to."""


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
    ) -> str:
        """Returns the receipt. It is on disk once the surrounding transaction, if there is one, has ended."""
        receipt = "-".join("".join(secrets.choice(_RECEIPT_SIGNS) for _ in range(4)) for _ in range(3))
        self.database.rows(
            "INSERT INTO submissions (receipt, time, via, sheet, student, name, answers, action, refers, author) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            *(receipt, time.astimezone(UTC).isoformat(), via, sheet, student, name),
            *(json.dumps(answers, ensure_ascii=False), action, refers, author),
        )
        return receipt

    def all(self, after: int = 0) -> list[Handed]:
        """The oldest first, without the first ``after``."""
        return list(
            map(_handed, self.database.rows("SELECT * FROM submissions WHERE number > ? ORDER BY number", after))
        )

    def of_sheet(self, sheet: str) -> list[Handed]:
        query = "SELECT * FROM submissions WHERE sheet = ? ORDER BY number"
        return list(map(_handed, self.database.rows(query, sheet)))

    def released(self) -> frozenset[str]:
        return frozenset(row[0] for row in self.database.rows("SELECT sheet FROM releases"))

    def set_released(self, sheets: Iterable[str]) -> None:
        now = datetime.now(UTC).isoformat()
        with self.database.transaction():
            self.database.rows("DELETE FROM releases")
            for sheet in sheets:
                self.database.rows("INSERT INTO releases VALUES (?, ?)", sheet, now)

    def sign_out(self, pass_: str) -> None:
        self.database.rows("INSERT OR IGNORE INTO sign_outs VALUES (?)", pass_)

    def is_signed_out(self, pass_: str) -> bool:
        return self.database.row("SELECT 1 FROM sign_outs WHERE pass = ?", pass_) is not None


def _handed(row: sqlite3.Row) -> Handed:
    time, answers = datetime.fromisoformat(row["time"]), json.loads(row["answers"])
    who = row["sheet"], row["student"], row["name"]
    return Handed(row["receipt"], time, row["via"], *who, answers, row["action"], row["refers"], row["author"])
