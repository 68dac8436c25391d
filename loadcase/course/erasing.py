"""Deleting a finished course's personal data. Its exam files and exercises stay for another term."""

import os
import sqlite3
import tomllib
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from generator.exam.staging import files_in
from grader.base.errors import InputError
from loadcase.course import editing, store
from loadcase.course.folder import Course
from loadcase.course.inputs import roster_file, teaching_files
from loadcase.course.names import LINKS_FILE, PART_FILE, RECORD_FILE, RESULTS_FOLDER, ROSTERS_FOLDER
from loadcase.record.handins import DATA_FOLDER

_PERSONAL_TABLES = "extensions", "exceptions"
_TEACHING = ".toml", ".py", ".j2"


@dataclass(frozen=True)
class Erasure:
    folder: Path
    places: list[Path]  # to name them
    files: list[Path]  # in the order in which they go
    course_file: Path | None  # from which extensions and exceptions go
    others: list[Path]  # that stay, and may hold personal data


def plan_erasure(course: Course) -> Erasure:
    """Nothing outside the course's folder is touched."""
    folder, kept, roster = course.folder.resolve(), teaching_files(course), roster_file(course)
    folders = [folder / path.name for path in course.part_folders()]
    folders += [folder / name for name in (DATA_FOLDER, RESULTS_FOLDER, ROSTERS_FOLDER) if (folder / name).is_dir()]
    linked = [path for path in folders if path.is_symlink()]
    folders = [path for path in folders if path not in linked]
    files = [path / name for path in folders for name in files_in(path) if not _is_teaching(name, path / name, kept)]
    single = [path for path in (folder / LINKS_FILE, roster) if path and path.is_file() and path.is_relative_to(folder)]
    single = [path for path in single if path not in files]
    is_inside = course.source.is_file() and course.source.is_relative_to(folder)
    outside = [path for path in (roster, course.source) if path and path.is_file() and not path.is_relative_to(folder)]
    ours = {*folders, *single, folder / RECORD_FILE, *kept}
    others = [path for path in sorted(folder.glob("[!.]*")) if path not in ours and not _holds_only_teaching(path)]
    linked += [Path(root, name) for path in folders for root, names, _ in os.walk(path) for name in names]
    others = list(dict.fromkeys([*outside, *others, *(path for path in linked if path.is_symlink())]))
    # What marks a course and its parts goes last, so that an interrupted run can be repeated.
    files = [*sorted([*files, *single], key=lambda path: path.name == PART_FILE), folder / RECORD_FILE]
    return Erasure(folder, [*folders, *single], files, course.source if is_inside else None, others)


def _is_teaching(name: str, path: Path, kept: set[Path]) -> bool:
    """An exam folder that was taken in may hold the lecturer's own exercises."""
    return path in kept or ("/" not in name and name.endswith(_TEACHING) and "overrides" not in name)


def _holds_only_teaching(path: Path) -> bool:
    return all(name.endswith(_TEACHING) for name in (files_in(path) if path.is_dir() else [path.name]))


def refuse_while_served(folder: Path) -> None:
    """A server keeps its database open, and SQLite then gives nobody else that file alone."""
    if (path := folder / DATA_FOLDER / store.FILE).is_file():
        try:
            with closing(sqlite3.connect(path, timeout=0.2)) as alone:
                alone.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT;")
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise InputError(f"{folder}: is being served, so nothing is deleted. Stop the server first.") from None


def erase(plan: Erasure) -> None:
    refuse_while_served(plan.folder)
    if plan.course_file:
        text = editing.edited(editing.text_of(plan.course_file), lambda file: editing.put(file, "former_ids", None))
        for name in _PERSONAL_TABLES & tomllib.loads(text).keys():
            text = editing.rearranged(text, name, [])
        editing.save(plan.course_file, text)
    for path in plan.files:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"{path}: cannot be deleted ({error.strerror}). Stop the server, and run this again."
            ) from error
    for place in plan.places:
        for root, _, _ in os.walk(place, topdown=False):
            with suppress(OSError):
                os.rmdir(root)
