"""A course's folder. Marking and serving read only this, never the course file itself.

course.json             the students, and the course file as it was last taken over
STEM/                   an ordinary exam folder for each part, with its own data/
STEM/in-course.json     what the part inherited when it was built
data/course.sqlite      links, tutors, objections and the log
links.csv, results/
"""

import json
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from pydantic import TypeAdapter

from generator.catalogue.finding import COPIES_FOLDER
from generator.exam.setting.exam import beside
from grader.base.errors import InputError, did_you_mean
from grader.base.files import write_file
from grader.base.textfile import read_bytes, read_text
from grader.base.tomlfile import SMALL_FILE, error_at, parse_toml
from grader.key.file import KEY_FILE, load_key
from grader.key.ids import normal_id, squeezed
from grader.tables.roster import read_roster
from loadcase.course.file import CourseFile, PartName, course_file
from loadcase.course.names import PART_FILE, RECORD_FILE
from loadcase.record.gathering import gathered, own_table

FORMAT = 1


@dataclass(frozen=True)
class Member:
    id: str
    name: str
    language: str | None = None
    identifiers: dict[str, str] = field(default_factory=dict)
    group: str = ""
    is_listed: bool = True  # who leaves the roster keeps their sheets
    former_id: str = ""  # which parts that were built before a correction still have

    @cached_property
    def ids(self) -> list[str]:
        """As `normal_id` has them, today's first."""
        return [normal_id(id_) for id_ in (self.id, self.former_id) if id_]

    @property
    def groups(self) -> set[str]:
        """Moodle lists several with commas."""
        return {each.strip().casefold() for each in (self.group, *re.split("[,;]", self.group))} - {""}


@dataclass(frozen=True)
class Record:
    format: int
    source: str  # the course file, from this folder
    text: str
    students: tuple[Member, ...]


_RECORD = TypeAdapter(Record)


@dataclass(frozen=True, eq=False)
class Course:
    folder: Path
    record: Record
    file: CourseFile

    @property
    def source(self) -> Path:
        return Path(os.path.normpath(self.folder.resolve() / self.record.source))

    @cached_property
    def members(self) -> dict[str, Member]:
        """By `normal_id`."""
        return {normal_id(each.id): each for each in self.record.students}

    @cached_property
    def _by_any_id(self) -> dict[str, Member]:
        return {id_: each for each in self.record.students for id_ in each.ids}

    def member(self, id_: str) -> Member | None:
        """Also by their former id."""
        return self._by_any_id.get(normal_id(id_))

    def namesakes(self) -> list[tuple[Member, Member]]:
        """Somebody who has left the roster, and a student of the same name: perhaps a corrected id."""
        gone = {squeezed(each.name): each for each in self.record.students if each.name and not each.is_listed}
        listed = (each for each in self.record.students if each.is_listed and not each.former_id) if gone else ()
        return [(gone[squeezed(each.name)], each) for each in listed if squeezed(each.name) in gone]

    def is_edited(self, part: PartName) -> bool:
        """Whether its exam file now says something else than when it was built."""
        with suppress(InputError):
            return parse_toml(beside(self.source, part.file)) != parse_toml(
                self.folder / part.stem / COPIES_FOLDER / "exam.toml"
            )
        return False

    def is_built(self, part: PartName) -> bool:
        return (self.folder / part.stem / KEY_FILE).is_file()

    def part(self, stem: str) -> PartName:
        parts = {name: each for each in self.file.names for name in (each.file, each.stem)}
        if stem not in parts:
            remedy = did_you_mean(stem, (each.stem for each in self.file.names))
            raise InputError(f"{self.source}: the course has no part '{stem}'. {remedy}")
        return parts[stem]

    def is_stale(self) -> bool:
        """Whether the course file now says something else. One that is gone says nothing."""
        try:
            return self.source.is_file() and read_text(self.source) != self.record.text
        except InputError:
            return True

    def part_folders(self) -> list[Path]:
        """Also those that the course file no longer lists."""
        listed = (self.folder / each.stem for each in self.file.names if self.is_built(each))
        return sorted({*listed, *(path.parent for path in self.folder.glob(f"*/{PART_FILE}"))})


def load_course(folder: Path) -> Course:
    path = folder / RECORD_FILE
    if not path.is_file():
        raise InputError(
            f"{folder}: there is no course here. Name the folder that `loadcase course build --out` wrote."
        )
    try:
        data = json.loads(read_bytes(path))
        if isinstance(data, dict) and isinstance(data.get("format"), int) and data["format"] > FORMAT:
            raise InputError(f"{path}: has format {data['format']}; this loadcase reads {FORMAT}. Upgrade loadcase.")
        record = _RECORD.validate_python(data)
        return Course(folder, record, course_file(path, record.text))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is damaged. Delete it, and run `loadcase course build` again.") from error


def read_course(source: Path, folder: Path, text: str | None = None) -> tuple[Course, list[str]]:
    """The course as its file and its roster are now, and the roster's notices. ``text`` stands in for the file's."""
    if text is None:
        parse_toml(source, SMALL_FILE)
        text = read_text(source)
    file = course_file(source, text)
    students, notices = _listed(source, file)
    students = _with_former_ids(source, file, students)
    try:
        way = Path(os.path.relpath(source.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        way = str(source.resolve())
    course = Course(folder, Record(FORMAT, way, text, (*students, *_former(folder, students))), file)
    _check_people(source, course)
    _check_parts_stay(source, course)
    return course, notices


def save_course(course: Course) -> None:
    write_file(course.folder / RECORD_FILE, _RECORD.dump_json(course.record, indent=1) + b"\n", durable=True)


def moved_to(course: Course, source: str) -> bytes:
    """course.json for a copy of the folder, in which the course file has another place."""
    return _RECORD.dump_json(replace(course.record, source=source), indent=1)


def roster_path(source: Path, file: CourseFile) -> Path | None:
    return beside(source, file.roster) if file.roster else None


def _listed(source: Path, file: CourseFile) -> tuple[list[Member], list[str]]:
    if (path := roster_path(source, file)) is None:
        return [], []
    if not path.is_file():
        raise error_at(source, ["roster"], f"there is no file {path}. Paths start at the course file.")
    roster = read_roster(path, file.roster_encoding)
    return [Member(e.id, e.name, e.language, e.identifiers, e.group) for e in roster.entries], list(roster.notices)


def _with_former_ids(source: Path, file: CourseFile, students: list[Member]) -> list[Member]:
    by_id = {normal_id(each.id): each for each in students}
    for new, old in file.former_ids.items():
        if normal_id(old) in by_id or sum(normal_id(each) == normal_id(old) for each in file.former_ids.values()) > 1:
            raise error_at(source, ["former_ids", new], f"'{old}' is another student's id too. Remove this line.")
        if normal_id(new) not in by_id:
            raise error_at(source, ["former_ids", new], f"'{new}' is not in the roster. Write today's id on the left.")
        by_id[normal_id(new)] = replace(by_id[normal_id(new)], former_id=old)
    return list(by_id.values())


def _check_parts_stay(source: Path, course: Course) -> None:
    """A file that is renamed would be drawn anew, and its marks would count no more."""
    listed = {each.stem for each in course.file.names}
    for folder in course.part_folders():
        if folder.name in listed or not (folder / KEY_FILE).is_file():
            continue
        if gathered(folder, load_key(folder), own_table(folder)).submissions:
            raise InputError(
                f"{source}: no longer lists {folder.name}.toml, which students have handed in. List it again, "
                f"under that name. To drop it with its marks, move {folder} out of the course's folder."
            )


def _former(folder: Path, students: Iterable[Member]) -> list[Member]:
    """Those who have left the roster, but have a sheet."""
    if not (folder / RECORD_FILE).is_file():
        return []
    before, listed = load_course(folder), {id_ for each in students for id_ in each.ids}
    gone = {id_: each for id_, each in before.members.items() if id_ not in listed}
    issued = {id_ for id_, each in gone.items() if not each.is_listed or each.former_id}
    for part in before.part_folders():
        if issued < gone.keys() and (part / KEY_FILE).is_file():
            issued |= gone.keys() & {normal_id(sheet.id) for sheet in load_key(part).students}
    return [replace(each, is_listed=False) for id_, each in gone.items() if id_ in issued]


def _check_people(source: Path, course: Course) -> None:
    """A slip in an id would silently cost somebody their extension."""
    file, groups = course.file, {group for each in course.record.students for group in each.groups}
    named = {"extensions": [e.student for e in file.extensions], "exceptions": [e.student for e in file.exceptions]}
    for table, students in named.items():
        for index, student in enumerate(students):
            if student and course.member(student) is None:
                raise error_at(source, [table, index, "student"], f"'{student}' is not in the roster. Check the id.")
    for index, extension in enumerate(file.extensions):
        if extension.group and extension.group.strip().casefold() not in groups:
            remedy = did_you_mean(extension.group, sorted(groups)) if groups else "Give the roster a column 'group'."
            remedy += " If the group is renamed, remove its extension first."
            raise error_at(source, ["extensions", index, "group"], f"nobody is in '{extension.group}'. {remedy}")
