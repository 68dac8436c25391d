"""The shape of a course file. docs/course.md describes each key."""

import datetime as dt
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path, PurePosixPath
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from generator.exam.names import file_name, variant_code
from generator.exam.setting.file import Address, Encoding, GradeScale, Language, Share, moment, share
from grader.base.errors import InputError, did_you_mean
from grader.base.tomlfile import FileModel, error_at, validate_toml
from grader.key.ids import normal_id
from grader.tables.office.spelling import Spelling

FORMAT = 1
RESERVED = "data", "results", "exercises", "rosters", "course"
"""Names in a course's folder that no part can have."""

Role = Literal["sheet", "exam", "resit"]

_UNSTATED = dt.timezone(dt.timedelta(0), "unstated")  # until the course's zone is known
_LONGEST_SLUG = 16


def _opening(value: object) -> object:
    """A day starts at its first second."""
    if isinstance(value, bool):
        return value
    is_day = type(value) is dt.date or (isinstance(value, str) and len(value.strip()) <= 10)
    time = moment(value, _UNSTATED)
    return time.replace(hour=0, minute=0, second=0) if is_day else time


def _zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f"there is no time zone '{name}'. Write it like \"Europe/Berlin\".") from None
    return name


def _steps(table: object) -> object:
    return {share(least): points for least, points in table.items()} if isinstance(table, dict) else table


_Time = Annotated[dt.datetime, BeforeValidator(lambda value: moment(value, _UNSTATED))]
_Name = Annotated[str, Field(min_length=1, max_length=500)]
_Id = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value)]
_Points = Annotated[float, Field(ge=0, le=10_000, strict=True)]
_Yes = Annotated[bool, Field(strict=True)]


class Admission(FileModel):
    points: Share | None = None
    sheets: Annotated[int, Field(strict=True, ge=1)] | None = None
    passing: Share = Field(0.5, alias="pass")


class Bonus(FileModel):
    steps: Annotated[dict[float, _Points], BeforeValidator(_steps)] = Field(default_factory=dict)
    most: _Points | None = None
    start: Annotated[Share, Field(lt=1)] = Field(0.0, alias="from")
    needs_pass: _Yes = True
    resit: _Yes = True

    @model_validator(mode="after")
    def _one_rule(self) -> "Bonus":
        if bool(self.steps) == (self.most is not None):
            raise ValueError('give either steps = { "70%" = 2, "85%" = 4 }, or most = 4 with from = "50%".')
        return self


class Terms(FileModel):
    opens: Annotated[bool | dt.datetime, BeforeValidator(_opening)] | None = None
    deadline: _Time | None = None
    release: _Time | None = None
    grade_scale: GradeScale = ()


class Extension(FileModel):
    student: _Id = ""
    group: _Id = ""
    sheet: str = ""
    until: _Time | None = None
    days: Annotated[float, Field(gt=0, le=365, strict=True)] | None = None
    note: str = ""

    @model_validator(mode="after")
    def _is_clear(self) -> "Extension":
        if bool(self.student) == bool(self.group):
            raise ValueError("an extension is for either a student or a group. Name one of the two.")
        if (self.until is None) == (self.days is None):
            raise ValueError("an extension needs either until = a date, or days = a number.")
        if self.until and not self.sheet:
            raise ValueError('a date holds for one sheet. Add sheet = "NAME", or use days for all sheets.')
        return self


class Exemption(FileModel):
    student: _Id
    admitted: _Yes | None = None
    resit: _Yes | None = None
    note: str = ""


class Office(FileModel):
    grades: _Id = ""
    absent: str = ""

    @model_validator(mode="after")
    def _can_be_written(self) -> "Office":
        try:
            Spelling(self.grades, self.absent)
        except InputError as error:
            raise ValueError(str(error)) from None
        return self


@dataclass(frozen=True)
class PartName:
    """A sheet, the exam or the resit."""

    file: str
    role: Role

    @cached_property
    def stem(self) -> str:
        """Its folder's name."""
        return PurePosixPath(self.file.replace("\\", "/")).stem

    @cached_property
    def slug(self) -> str:
        """Its name in links."""
        if re.fullmatch(rf"[A-Za-z0-9_-]{{1,{_LONGEST_SLUG}}}", self.stem):
            return self.stem.lower()
        likeness = re.sub("[^a-z0-9]", "", file_name(self.stem).partition("+")[0].lower())
        return likeness[:9] + variant_code(self.stem).lower()


class CourseFile(FileModel):
    format: Annotated[int, Field(strict=True)] = FORMAT
    title: _Name
    seed: Annotated[int, Field(strict=True)] | _Name
    roster: _Name | None = None
    roster_encoding: Encoding | None = None
    language: Language = "en"
    hand_in_url: Address | None = None
    timezone: Annotated[str, AfterValidator(_zone)] | None = None

    sheets: tuple[_Name, ...] = Field((), max_length=100)
    exam: _Name | None = None
    resit: _Name | None = None
    parts: dict[str, Terms] = Field(default_factory=dict)

    admission: Annotated[
        Admission | None, BeforeValidator(lambda value: value if isinstance(value, dict) else {"points": value})
    ] = None
    bonus: Bonus | None = None
    grade_scale: GradeScale = ()
    passing_grade: _Name | None = None
    retake: Literal["failed", "all"] = "failed"
    objection_days: Annotated[float, Field(ge=0, le=365, strict=True)] = 7
    office: Office = Office()
    extensions: tuple[Extension, ...] = ()
    exceptions: tuple[Exemption, ...] = ()
    former_ids: dict[str, _Id] = Field(default_factory=dict)  # by the id that the roster has now

    @cached_property
    def names(self) -> list[PartName]:
        sittings: list[tuple[str | None, Role]] = [(self.exam, "exam"), (self.resit, "resit")]
        return [*(PartName(file, "sheet") for file in self.sheets), *(PartName(f, role) for f, role in sittings if f)]

    @cached_property
    def exemptions(self) -> dict[str, Exemption]:
        """By `normal_id`."""
        return {normal_id(each.student): each for each in self.exceptions}

    def exemption(self, ids: Sequence[str]) -> Exemption | None:
        return next((self.exemptions[id_] for id_ in ids if id_ in self.exemptions), None)

    @property
    def zone(self) -> dt.tzinfo | None:
        return ZoneInfo(self.timezone) if self.timezone else None

    def terms(self, part: PartName) -> Terms:
        return self.parts.get(part.stem) or _NO_TERMS

    def zoned(self, time: dt.datetime) -> dt.datetime:
        """For every time of this file, as it may name no zone."""
        return moment(time.replace(tzinfo=None), self.zone) if time.tzinfo is _UNSTATED else time


_NO_TERMS = Terms()


def course_file(path: Path, text: str) -> CourseFile:
    """``text`` is valid TOML, and ``path`` is for messages."""
    data: dict[str, Any] = tomllib.loads(text)
    if isinstance(written := data.get("format"), int) and written > FORMAT:
        raise error_at(path, ["format"], f"this loadcase reads up to format {FORMAT}. Upgrade loadcase.")
    if "problems" in data:
        raise InputError(f"{path}: is an exam file. Build it with `loadcase build`, or list it in a course file.")
    file = validate_toml(path, data, CourseFile)
    _check_names(path, file)
    _check_terms(path, file)
    if file.admission and file.admission.points is None and file.admission.sheets is None:
        raise error_at(path, ["admission"], 'nothing is asked for. Add points = "50%", or sheets = 8.')
    for index, each in enumerate(file.exceptions):
        if file.exemptions[normal_id(each.student)] is not each:
            raise error_at(path, ["exceptions", index], f"{each.student} has two exceptions. Join them into one.")
    return file


def _check_names(path: Path, file: CourseFile) -> None:
    seen: set[str] = set()
    for index, part in enumerate(file.names):
        place: list[str | int] = ["sheets", index] if part.role == "sheet" else [part.role]
        if not part.file.lower().endswith(".toml") or part.stem.startswith(".") or "\0" in part.file:
            raise error_at(path, place, f"'{part.file}' is no name of an exam file. Write it like \"sheet1.toml\".")
        if part.stem.lower() in RESERVED:
            raise error_at(path, place, f"a course has its own use for the name '{part.stem}'. Rename the file.")
        if not seen.isdisjoint({part.stem.casefold(), part.slug}):
            raise error_at(path, place, f"two parts are called '{part.stem}'. Copy the file under another name.")
        seen |= {part.stem.casefold(), part.slug}
    if file.resit and not file.exam:
        raise error_at(path, ["resit"], 'a resit needs its exam. Add exam = "final.toml".')


def _check_terms(path: Path, file: CourseFile) -> None:
    stems = [part.stem for part in file.names]
    named: list[tuple[list[str | int], str]] = [(["parts", stem], stem) for stem in file.parts]
    named += [(["extensions", index, "sheet"], each.sheet) for index, each in enumerate(file.extensions) if each.sheet]
    for place, stem in named:
        if stem not in stems:
            raise error_at(path, place, f"the course has no part '{stem}'. {did_you_mean(stem, stems)}")
    for stem, terms in file.parts.items():
        times = [(name, file.zoned(time)) for name, time in terms if isinstance(time, dt.datetime)]
        for (first, earlier), (second, later) in pairwise(times):
            if later < earlier:
                raise error_at(path, ["parts", stem, second], f"this is earlier than '{first}'. Check both dates.")
