"""course.sqlite: the students' links, the tutors, the objections, and who changed which rule."""

import hashlib
import json
import secrets
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from generator.exam.names import new_token
from grader.base.database import Database
from grader.base.text import LANGUAGES, Text
from loadcase.record.handins import DATA_FOLDER

FILE = "course.sqlite"

SCHEMA = (
    (
        "CREATE TABLE links (student TEXT PRIMARY KEY, token TEXT NOT NULL, digest TEXT UNIQUE, replaced TEXT)",
        "CREATE TABLE tutors (number INTEGER PRIMARY KEY, name TEXT NOT NULL, digest TEXT UNIQUE, revoked TEXT)",
        """CREATE TABLE objections (
            number INTEGER PRIMARY KEY, part TEXT NOT NULL, student TEXT NOT NULL, question TEXT NOT NULL,
            text TEXT NOT NULL, time TEXT NOT NULL, answer TEXT, author TEXT, answered TEXT)""",
        "CREATE TABLE log (number INTEGER PRIMARY KEY, time TEXT NOT NULL, author TEXT NOT NULL, words TEXT NOT NULL)",
        "CREATE TABLE sign_outs (pass TEXT PRIMARY KEY)",
    ),
)


@dataclass(frozen=True)
class Tutor:
    number: int
    name: str
    is_revoked: bool


@dataclass(frozen=True)
class Objection:
    number: int
    part: str  # its stem
    student: str
    question: str
    text: str
    time: datetime
    answer: str | None
    author: str | None  # of the answer


class CourseStore:
    """Students go by their `normal_id`. Secrets are looked up by their hash, so the time taken tells nothing."""

    def __init__(self, folder: Path) -> None:
        self.database = Database(folder / DATA_FOLDER / FILE, SCHEMA, durable=True)

    def tokens(self, students: Iterable[str]) -> dict[str, str]:
        """Makes those that are missing."""
        with self.database.transaction():
            known = {row[0]: row[1] for row in self.database.rows("SELECT student, token FROM links")}
            for student in students:
                if student not in known:
                    token = known[student] = new_token()
                    self.database.rows("INSERT INTO links VALUES (?, ?, ?, NULL)", student, token, _digest(token))
        return known

    def holder(self, token: str) -> str | None:
        row = self.database.row("SELECT student FROM links WHERE digest = ?", _digest(token.lower()))
        return row[0] if row else None

    def replace_link(self, student: str) -> None:
        token = new_token()
        self.database.rows("INSERT OR REPLACE INTO links VALUES (?, ?, ?, ?)", student, token, _digest(token), _now())

    def was_replaced(self, student: str) -> bool:
        return self.database.row("SELECT 1 FROM links WHERE student = ? AND replaced NOT NULL", student) is not None

    def tutors(self) -> list[Tutor]:
        return list(map(_tutor, self.database.rows("SELECT * FROM tutors ORDER BY number")))

    def add_tutor(self, name: str) -> str:
        """Returns their secret, which is not kept."""
        secret = secrets.token_urlsafe(18)
        self.database.rows("INSERT INTO tutors (name, digest) VALUES (?, ?)", name, _digest(secret))
        return secret

    def tutor_with(self, secret: str) -> Tutor | None:
        row = self.database.row("SELECT * FROM tutors WHERE digest = ? AND revoked IS NULL", _digest(secret))
        return _tutor(row) if row else None

    def is_tutor(self, number: int) -> bool:
        return self.database.row("SELECT 1 FROM tutors WHERE number = ? AND revoked IS NULL", number) is not None

    def revoke(self, number: int) -> None:
        self.database.rows("UPDATE tutors SET revoked = ? WHERE number = ? AND revoked IS NULL", _now(), number)

    def objections(self, *, part: str | None = None, student: str | None = None) -> list[Objection]:
        query = "SELECT * FROM objections WHERE part = coalesce(?, part) AND student = coalesce(?, student)"
        return list(map(_objection, self.database.rows(f"{query} ORDER BY number", part, student)))

    def open_objections(self, part: str | None = None) -> list[Objection]:
        return [each for each in self.objections(part=part) if each.answer is None]

    def add_objection(self, part: str, student: str, question: str, text: str) -> None:
        query = "INSERT INTO objections (part, student, question, text, time) VALUES (?, ?, ?, ?, ?)"
        self.database.rows(query, part, student, question, text, _now())

    def answer(self, number: int, answer: str, author: str) -> None:
        query = "UPDATE objections SET answer = ?, author = ?, answered = ? WHERE number = ? AND answer IS NULL"
        self.database.rows(query, answer, author, _now(), number)

    def note(self, author: str, words: Text) -> None:
        versions = json.dumps({language: words(language) for language in LANGUAGES})
        self.database.rows("INSERT INTO log (time, author, words) VALUES (?, ?, ?)", _now(), author, versions)

    def log(self) -> list[tuple[datetime, str, Text]]:
        """The latest first."""
        rows = self.database.rows("SELECT time, author, words FROM log ORDER BY number DESC")
        return [(datetime.fromisoformat(time), author, Text(**json.loads(words))) for time, author, words in rows]

    def sign_out(self, pass_: str) -> None:
        self.database.rows("INSERT OR IGNORE INTO sign_outs VALUES (?)", pass_)

    def is_signed_out(self, pass_: str) -> bool:
        return self.database.row("SELECT 1 FROM sign_outs WHERE pass = ?", pass_) is not None


def _now() -> str:
    return datetime.now(UTC).isoformat()


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _tutor(row: sqlite3.Row) -> Tutor:
    return Tutor(row["number"], row["name"], row["revoked"] is not None)


def _objection(row: sqlite3.Row) -> Objection:
    about = row["number"], row["part"], row["student"], row["question"]
    return Objection(*about, row["text"], datetime.fromisoformat(row["time"]), row["answer"], row["author"])
