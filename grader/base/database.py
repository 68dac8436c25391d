"""An SQLite file with a schema version, shared by the threads of one process."""

import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from grader.base.errors import InputError

Schema = Sequence[Sequence[str]]
"""The statements that lead to version 1, those from there to version 2, and so on. Only ever append."""


class Database:
    """With ``durable``, a transaction ends only when the disk has it; without, a power cut may cost the last ones."""

    def __init__(self, path: Path, schema: Schema, *, durable: bool) -> None:
        self.path = path
        self.lock = threading.RLock()
        try:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._connection = sqlite3.connect(path, timeout=20, isolation_level=None, check_same_thread=False)
            self._connection.row_factory = sqlite3.Row
            self._upgrade(schema)
            self._connection.execute("PRAGMA journal_mode = WAL")
            self._connection.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
            self._connection.execute(f"PRAGMA fullfsync = {int(durable)}")  # on macOS, fsync leaves data in the drive
        except (OSError, sqlite3.Error) as error:
            raise InputError(
                f"{path}: cannot be opened ({error}). Restore it from a backup, or choose another folder with --data."
            ) from error

    def rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        """Run one statement; outside a transaction it is one of its own."""
        with self.lock:
            return self._connection.execute(query, values).fetchall()

    def row(self, query: str, *values: object) -> sqlite3.Row | None:
        return next(iter(self.rows(query, *values)), None)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self.lock:
            self._connection.execute("BEGIN IMMEDIATE")
            try:
                yield
                self._connection.commit()
            finally:
                self._connection.rollback()

    def copy_to(self, path: Path) -> None:
        """A consistent copy in one file, also while others write."""
        with self.lock, closing(sqlite3.connect(path)) as copy:
            self._connection.backup(copy)

    def close(self) -> None:
        with self.lock:
            self._connection.close()

    def _upgrade(self, schema: Schema) -> None:
        if self._version() < len(schema):
            with self.transaction():
                for version in range(self._version(), len(schema)):  # another process may have been quicker
                    for statement in schema[version]:
                        self.rows(statement)
                    self.rows(f"PRAGMA user_version = {version + 1}")
        if (found := self._version()) > len(schema):
            self.close()
            raise InputError(
                f"{self.path}: has schema version {found}, and this loadcase knows up to {len(schema)}. "
                "Upgrade loadcase."
            )

    def _version(self) -> int:
        return int(self.rows("PRAGMA user_version")[0][0])
