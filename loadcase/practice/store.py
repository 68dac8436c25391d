"""practice.sqlite: frozen variants, and everyone's drills. Losing it costs only the progress."""

import json
import secrets
import sqlite3
import time
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from pydantic import TypeAdapter

from generator.exercise.authoring.template import Summary
from grader.base.database import Database
from loadcase.practice.attempt import Attempt
from loadcase.practice.frozen import Frozen, unpack
from loadcase.practice.progress import Practised

DRILLS_KEPT = 300
"""Per learner."""

_ATTEMPT = TypeAdapter(Attempt)
_DAY = 86_400
_VARIANT_DAYS, _DRILL_DAYS = 30, 400

SCHEMA = (
    (
        """CREATE TABLE variants (
            id INTEGER PRIMARY KEY AUTOINCREMENT, edition TEXT NOT NULL, arrangement TEXT NOT NULL,
            issued INTEGER NOT NULL DEFAULT 0, used REAL NOT NULL)""",
        "CREATE INDEX variants_by_edition ON variants (edition, issued)",
        "CREATE TABLE contents (variant INTEGER PRIMARY KEY, packed BLOB NOT NULL)",
        """CREATE TABLE drills (
            number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, learner TEXT NOT NULL, template TEXT NOT NULL,
            topic TEXT NOT NULL, time REAL NOT NULL, model INTEGER, variant INTEGER,
            attempt TEXT NOT NULL DEFAULT '{}', score REAL)""",
        "CREATE INDEX drills_by_learner ON drills (learner, number)",
    ),
)


@dataclass(frozen=True)
class Drill:
    id: str
    learner: str
    template: str
    topic: str
    model: int | None  # the variant whose arrangement it is to have
    variant: int | None  # None until one is ready
    attempt: Attempt


@dataclass(frozen=True)
class Stock:
    total: int
    unissued: int


def _drill(row: sqlite3.Row) -> Drill:
    attempt = _ATTEMPT.validate_json(row["attempt"])
    return Drill(row["id"], row["learner"], row["template"], row["topic"], row["model"], row["variant"], attempt)


class PracticeStore:
    """An edition is a template as it reads today, in this release. Variants of another are never issued again."""

    def __init__(self, folder: Path) -> None:
        self.database = Database(folder / "practice.sqlite", SCHEMA, durable=False)
        self.variant = lru_cache(maxsize=512)(self._variant)

    def begin(self, learner: str, summary: Summary, model: int | None = None) -> str:
        id_ = secrets.token_urlsafe(9)
        with self.database.transaction():
            self.database.rows(
                "INSERT INTO drills (id, learner, template, topic, time, model) VALUES (?, ?, ?, ?, ?, ?)",
                *(id_, learner, summary.name, summary.topic, time.time(), model),
            )
            self.database.rows(
                "DELETE FROM drills WHERE number IN "
                "(SELECT number FROM drills WHERE learner = ? ORDER BY number DESC LIMIT -1 OFFSET ?)",
                *(learner, DRILLS_KEPT),
            )
        return id_

    def drill(self, learner: str, id_: str) -> Drill | None:
        row = self.database.row("SELECT * FROM drills WHERE id = ? AND learner = ?", id_, learner)
        return None if row is None else _drill(row)

    def latest(self, learner: str, count: int) -> list[Drill]:
        """Of those that have a variant, the latest first."""
        query = "SELECT * FROM drills WHERE learner = ? AND variant NOT NULL ORDER BY time DESC, number DESC LIMIT ?"
        return [_drill(row) for row in self.database.rows(query, learner, count)]

    def record(self, id_: str, attempt: Attempt, score: float) -> None:
        """A drill counts as practised when its score last changed, which may be long after it was opened."""
        earned = score if attempt.begun else None
        self.database.rows(
            "UPDATE drills SET attempt = ?, score = ?, time = CASE WHEN score IS ? THEN time ELSE ? END WHERE id = ?",
            *(_ATTEMPT.dump_json(attempt).decode(), earned, earned, time.time(), id_),
        )

    def history(self, learner: str) -> list[Practised]:
        query = "SELECT template, topic, time, score FROM drills WHERE learner = ? ORDER BY time, number"
        return [Practised(*row) for row in self.database.rows(query, learner)]

    def add_variant(self, edition: str, arrangement: Mapping[str, str], packed: bytes) -> None:
        with self.database.transaction():
            self.database.rows(
                "INSERT INTO variants (edition, arrangement, used) VALUES (?, ?, ?)",
                *(edition, json.dumps(arrangement), time.time()),
            )
            self.database.rows("INSERT INTO contents VALUES (last_insert_rowid(), ?)", packed)

    def stock(self, edition: str) -> Stock:
        query = "SELECT count(*), count(*) FILTER (WHERE issued = 0) FROM variants WHERE edition = ?"
        return Stock(*self.database.rows(query, edition)[0])

    def issue(self, drill: Drill, edition: str, arrangement: Mapping[str, str] | None = None) -> int | None:
        """Give the drill the least used of the variants that its learner has not had, if there is one."""
        with self.database.transaction():
            if given := self.database.row("SELECT variant FROM drills WHERE id = ? AND variant NOT NULL", drill.id):
                return int(given[0])
            row = self.database.row(
                "SELECT id FROM variants WHERE edition = ? AND arrangement = coalesce(?, arrangement) "
                "AND id NOT IN (SELECT variant FROM drills WHERE learner = ? AND variant NOT NULL) "
                "ORDER BY issued, id LIMIT 1",
                *(edition, None if arrangement is None else json.dumps(arrangement), drill.learner),
            )
            if row is None:
                return None
            self.database.rows("UPDATE variants SET issued = issued + 1, used = ? WHERE id = ?", time.time(), row[0])
            self.database.rows("UPDATE drills SET variant = ? WHERE id = ?", row[0], drill.id)
            return int(row[0])

    def tidy(self) -> None:
        """Forget variants that nobody was given for a month, and drills that are older than a year."""
        now = time.time()
        with self.database.transaction():
            self.database.rows("DELETE FROM variants WHERE used < ?", now - _VARIANT_DAYS * _DAY)
            self.database.rows("DELETE FROM contents WHERE variant NOT IN (SELECT id FROM variants)")
            self.database.rows("DELETE FROM drills WHERE time < ?", now - _DRILL_DAYS * _DAY)

    def _variant(self, id_: int) -> Frozen | None:
        row = self.database.row("SELECT packed FROM contents WHERE variant = ?", id_)
        return unpack(row[0]) if row else None
