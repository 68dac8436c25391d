"""hand-in.sqlite: every submission as it was typed, and which sheets are released."""

import hashlib
import json
import secrets
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from grader.base.database import Database
from grader.base.text import Text
from grader.key.ids import question_ids
from grader.key.model import Key, Student
from grader.marking.submissions import Notice, Submission
from grader.tables.writing import csv_text

DATA_FOLDER = "data"
"""In the exam's folder, unless --data names another."""

FILE = "hand-in.sqlite"

_RECEIPT_SIGNS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
_STALE = Text(
    "The submission {receipt} of {who} was for a sheet that the exam no longer has. It is kept, but not marked.",
    "Die Abgabe {receipt} von {who} gehört zu einem Blatt, das die Prüfung nicht mehr enthält. "
    "Sie bleibt gespeichert, ist aber nicht bewertet.",
)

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
)

Via = Literal["web", "paper"]


@dataclass(frozen=True)
class Handed:
    receipt: str
    time: datetime
    via: Via
    sheet: str  # its digest
    student: str
    name: str
    answers: dict[str, str]


def digest(sheet: Student) -> str:
    """Stands for the problems that were set. A corrected key keeps it; another exam in the same folder does not."""
    problems = [
        [
            problem.template,
            problem.symbolic,
            sorted((name, given.value, given.unit) for name, given in problem.given.items()),
            sorted(problem.choices.items()),
            [(question.id, question.name, question.unit) for question in problem.questions],
        ]
        for problem in sheet.problems
    ]
    return hashlib.sha256(json.dumps([sheet.id, problems]).encode()).hexdigest()[:32]


class HandIns:
    def __init__(self, folder: Path) -> None:
        self.database = Database(folder / FILE, SCHEMA, durable=True)

    def add(self, sheet: str, student: str, name: str, answers: Mapping[str, str], via: Via, time: datetime) -> str:
        """Returns the receipt. It is on disk once the surrounding transaction, if there is one, has ended."""
        receipt = "-".join("".join(secrets.choice(_RECEIPT_SIGNS) for _ in range(4)) for _ in range(3))
        self.database.rows(
            "INSERT INTO submissions (receipt, time, via, sheet, student, name, answers) VALUES (?, ?, ?, ?, ?, ?, ?)",
            *(receipt, time.astimezone(UTC).isoformat(), via, sheet, student, name),
            json.dumps(answers, ensure_ascii=False),
        )
        return receipt

    def all(self) -> list[Handed]:
        """The oldest first."""
        return list(map(_handed, self.database.rows("SELECT * FROM submissions ORDER BY number")))

    def of_sheet(self, sheet: str) -> list[Handed]:
        query = "SELECT * FROM submissions WHERE sheet = ? ORDER BY number"
        return list(map(_handed, self.database.rows(query, sheet)))

    def last_number(self) -> int:
        return int(self.database.rows("SELECT coalesce(max(number), 0) FROM submissions")[0][0])

    def released(self) -> frozenset[str]:
        return frozenset(row[0] for row in self.database.rows("SELECT sheet FROM releases"))

    def set_released(self, sheets: Iterable[str]) -> None:
        now = datetime.now(UTC).isoformat()
        with self.database.transaction():
            self.database.rows("DELETE FROM releases")
            for sheet in sheets:
                self.database.rows("INSERT INTO releases VALUES (?, ?)", sheet, now)


def _handed(row: sqlite3.Row) -> Handed:
    time, answers = datetime.fromisoformat(row["time"]), json.loads(row["answers"])
    return Handed(row["receipt"], time, row["via"], row["sheet"], row["student"], row["name"], answers)


def to_mark(handed: Sequence[Handed], sheets: Mapping[str, Student]) -> tuple[list[Submission], list[Notice]]:
    """Each student's latest submission. ``sheets`` go by their digests."""
    latest = {each.student: each for each in handed if each.sheet in sheets}
    stale = {each.student: each for each in handed if each.student not in latest}
    submissions = [
        Submission(each.student, each.answers, each.time, sheets[each.sheet].code, each.name, source=FILE)
        for each in latest.values()
    ]
    notices = [Notice("variant", _STALE.format(receipt=each.receipt, who=who), who) for who, each in stale.items()]
    return submissions, notices


def read_submissions(folder: Path, key: Key) -> tuple[list[Submission], list[Notice]]:
    """For `grade`. The server may be running."""
    store = HandIns(folder)
    try:
        return to_mark(store.all(), {digest(sheet): sheet for sheet in key.students})
    finally:
        store.database.close()


def submissions_csv(handed: Sequence[Handed], sheets: Mapping[str, Student]) -> str:
    """An answer table with a row per submission. A dash stands for a blank, as an empty row would not count."""
    ids = question_ids(sheets.values())
    rows = [["student", "name", "variant", "time", "receipt", *ids]]
    for each in handed:
        if sheet := sheets.get(each.sheet):
            cells = [each.answers.get(id_, "") for id_ in ids]
            cells = cells if "".join(cells).strip() else ["-"] * len(ids)
            rows.append(
                [each.student, each.name or sheet.name, sheet.code, each.time.isoformat(), each.receipt, *cells]
            )
    return csv_text(rows)
