"""The scanned files and their pages, and what people have said about them. Nothing here is changed or deleted."""

import hashlib
import os
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

import msgspec

from grader.base.files import replacing
from grader.scanning.examined import Examined
from loadcase.record.handins import HandIns

SCANS_FOLDER = "scans"

Placing = Literal["", "own", "apart", "discard"]
"""What a person has said of a page: nothing, whose it is (apart: on a second print of a copy), or to leave it out."""


@dataclass(frozen=True)
class ScanFile:
    number: int
    digest: str
    name: str  # as it was first given
    pages: int


@dataclass(frozen=True)
class Page:
    number: int
    file: ScanFile
    index: int  # in its file, from 0
    examined: Examined
    picture: str  # a file name; empty if there is none
    placing: Placing = ""
    student: str = ""  # as a person gave it
    placed: int = 0  # counts up with each placing
    author: str = ""


class ScanStore:
    def __init__(self, record: HandIns) -> None:
        self.database = record.database
        self.folder = self.database.path.parent / SCANS_FOLDER

    def original(self, file: ScanFile) -> Path:
        suffix = Path(file.name).suffix.lower()
        return (
            self.folder
            / "originals"
            / (file.digest[:24] + (suffix if suffix[1:].isalnum() and len(suffix) < 6 else ""))
        )

    def picture(self, name: str) -> Path:
        return self.folder / "pages" / name

    def add_file(self, path: Path, name: str, pages: int) -> ScanFile:
        """Keeps a copy, unless one with the same content is there."""
        with path.open("rb") as source:
            digest = hashlib.file_digest(source, "sha256").hexdigest()
        file = self._file(digest) or ScanFile(0, digest, name, pages)
        if not self.original(file).is_file():
            with replacing(self.original(file)) as scratch, scratch.open("wb") as copy, path.open("rb") as source:
                shutil.copyfileobj(source, copy)
                copy.flush()
                os.fsync(copy.fileno())
        query = "INSERT OR IGNORE INTO scan_files (digest, name, pages, time) VALUES (?, ?, ?, ?)"
        self.database.rows(query, digest, file.name, pages, datetime.now(UTC).isoformat())
        return self._file(digest) or file

    def _file(self, digest: str) -> ScanFile | None:
        return next((file for file in self.files() if file.digest == digest), None)

    def files(self) -> list[ScanFile]:
        rows = self.database.rows("SELECT number, digest, name, pages FROM scan_files ORDER BY number")
        return [ScanFile(*row) for row in rows]

    def unexamined(self) -> list[tuple[ScanFile, int]]:
        done = {tuple(row) for row in self.database.rows("SELECT file, page FROM scan_pages")}
        return [(file, at) for file in self.files() for at in range(file.pages) if (file.number, at) not in done]

    def add_page(self, file: ScanFile, index: int, examined: Examined, picture: str) -> None:
        query = "INSERT OR IGNORE INTO scan_pages (file, page, examined, picture) VALUES (?, ?, ?, ?)"
        self.database.rows(query, file.number, index, msgspec.json.encode(examined), picture)

    def place(
        self,
        page: int,
        placing: Placing,
        student: str,
        author: str,
        examined: Examined | None = None,
        picture: str = "",
    ) -> None:
        """With ``examined``, the page was looked at again, as what the person says it is."""
        self.database.rows(
            "INSERT INTO scan_placings (page, action, student, examined, picture, author, time) "
            "VALUES (?, ?, ?, ?, ?, ?, ?)",
            *(page, placing, student, examined and msgspec.json.encode(examined), picture, author),
            datetime.now(UTC).isoformat(),
        )

    def pages(self) -> dict[int, Page]:
        """By number, in the order of their files, as the latest placing leaves each."""
        with self.database.lock:
            rows = self.database.rows("SELECT * FROM scan_pages ORDER BY file, page")
            placings = {row["page"]: row for row in self.database.rows("SELECT * FROM scan_placings ORDER BY number")}
            files = {file.number: file for file in self.files()}
        pages = {}
        for row in rows:
            said = placings.get(row["number"])
            seen = said if said and said["examined"] else row
            facts = (
                files[row["file"]],
                row["page"],
                msgspec.json.decode(seen["examined"], type=Examined),
                seen["picture"],
            )
            words = (said["action"], said["student"], said["number"], said["author"]) if said else ()
            pages[row["number"]] = Page(row["number"], *facts, *words)
        return pages

    def stamp(self) -> tuple[int, ...]:
        """Changes whenever a page, a placing or the class list does."""
        tables = ("scan_pages", "scan_placings", "scan_students")
        return tuple(self.database.rows(f"SELECT coalesce(max(rowid), 0) FROM {table}")[0][0] for table in tables)

    def students(self) -> dict[str, str]:
        """The class list for sheets without names: a name by id."""
        return {row["id"]: row["name"] for row in self.database.rows("SELECT * FROM scan_students")}

    def add_students(self, names: Mapping[str, str]) -> None:
        with self.database.transaction():
            for entry in names.items() - self.students().items():
                self.database.rows("INSERT OR REPLACE INTO scan_students VALUES (?, ?)", *entry)

    def summarise(self, entered: int, open_: int) -> None:
        """For `grade`, which does not sort the stack."""
        if [tuple(row) for row in self.database.rows("SELECT * FROM scan_summary")] != [(entered, open_)]:
            self.database.rows("DELETE FROM scan_summary")
            self.database.rows("INSERT INTO scan_summary VALUES (?, ?)", entered, open_)
