"""The shape of an exam file. docs/exams.md describes each key."""

import datetime as dt
import re
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from generator.catalogue.files.by_hand import ByHandEntry
from generator.catalogue.files.words import Allowed, WrittenWords
from generator.exercise.authoring.by_hand import height_in_mm
from grader.base.errors import InputError
from grader.base.text import LANGUAGES
from grader.base.textfile import known_encoding
from grader.base.tomlfile import FileModel
from grader.key.gradescale import grade_scale as steps_of
from grader.key.model import GradeStep
from grader.kinds.tolerance import parse_tolerance

MOST_COPIES = 20_000
_MOST_PROBLEMS = 200
_TALLEST_ROOM = 230  # mm; what a letter page leaves between its margins


def share(value: object) -> float:
    if isinstance(value, str) and (found := re.fullmatch(r"\s*(\d+(?:[.,]\d+)?)\s*%\s*", value)):
        value = float(found[1].replace(",", ".")) / 100
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1:
        raise ValueError('this is not a share of the points. Write a number from 0 to 1, or "50%".')
    return value


def _for_any_unit(text: object) -> object:
    """A tolerance for several questions cannot be absolute, as their units differ."""
    try:
        if isinstance(text, str) and parse_tolerance(text).absolute is None:
            return text
    except InputError as error:
        if "does not fit" not in str(error):
            raise ValueError(str(error)) from None
    raise ValueError(
        'write a percentage or significant figures, in quotes: "1%" or "3 sf". '
        'An absolute limit belongs to one question: tolerances = { a = "0.5 kN" }.'
    )


def _height(value: object) -> float:
    if (height := height_in_mm(value)) is None:
        raise ValueError('write a height with its unit, such as "8 cm", or "page" for the rest of the page.')
    if height > _TALLEST_ROOM:
        raise ValueError(f'that is more than a page. Write at most "{_TALLEST_ROOM} mm".')
    return height


def _language(value: object) -> object:
    language = re.split("[-_]", str(value).strip().lower())[0]
    if language not in LANGUAGES:
        raise ValueError(f"the language '{value}' is not available. Use one of: {', '.join(LANGUAGES)}.")
    return language


def _encoding(name: str) -> str:
    try:
        return known_encoding(name)
    except InputError as error:
        raise ValueError(str(error).replace("The", "the", 1)) from None


def _address(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.hostname or re.search(r"[\s?#]", url) or len(url) > 200:
        raise ValueError('write the address at which students reach `loadcase serve`: "https://exams.example.edu".')
    return url.rstrip("/")


def moment(value: object, zone: dt.tzinfo | None = None) -> dt.datetime:
    """A day lasts to its end, and a time without a zone is in ``zone``, or else in that of the machine."""
    try:
        if isinstance(value, str):
            value = (dt.date if len(value.strip()) <= 10 else dt.datetime).fromisoformat(value.strip())
        if isinstance(value, dt.date):
            time = value if isinstance(value, dt.datetime) else dt.datetime.combine(value, dt.time(23, 59, 59))
            return time if time.tzinfo else time.replace(tzinfo=zone) if zone else time.astimezone()
    except (ValueError, OverflowError, OSError):
        pass
    raise ValueError("write a date and time such as 2026-02-14T12:00:00+01:00.")


Language = Annotated[str, BeforeValidator(_language)]
Encoding = Annotated[str, AfterValidator(_encoding)]
Address = Annotated[str, AfterValidator(_address)]
GradeScale = Annotated[tuple[GradeStep, ...], BeforeValidator(steps_of)]
Share = Annotated[float, BeforeValidator(share)]
_MethodShare = Annotated[float, BeforeValidator(lambda value: 0.5 * value if isinstance(value, bool) else share(value))]
_Tolerance = Annotated[str, BeforeValidator(_for_any_unit)]
_Count = Annotated[int, Field(strict=True, ge=1)]
_Name = Annotated[str, Field(min_length=1)]


class ProblemEntry(FileModel):
    template: _Name | None = None
    topic: _Name | None = None
    level: Annotated[_Count, Field(le=3)] | None = None
    points: float | tuple[float, ...] = 10
    questions: tuple[str, ...] = ()
    symbolic: bool = False
    bonus: Annotated[bool, Field(strict=True)] = False
    set: dict[str, Allowed] = Field(default_factory=dict)
    tolerance: _Tolerance | None = None
    tolerances: dict[str, str] = Field(default_factory=dict)
    space: float | Literal["page"] = 0  # mm
    by_hand: tuple[ByHandEntry, ...] = Field((), max_length=20)
    method_points: _MethodShare | None = None

    @field_validator("points", mode="before")
    @classmethod
    def _points(cls, value: object) -> object:
        each: list[Any] = value if isinstance(value, list) else [value]
        if not all(type(points) in (int, float) and 0 <= points <= 10_000 for points in each) or not any(each):
            raise ValueError("write a number above zero without quotes, or one for each question: [2, 3, 5].")
        return value

    @field_validator("space", mode="before")
    @classmethod
    def _space(cls, value: object) -> object:
        return value if value == "page" else _height(value)

    @model_validator(mode="after")
    def _one_source(self) -> "ProblemEntry":
        if (self.template is None) == (self.topic is None):
            raise ValueError('a problem needs either template = "NAME" or topic = "NAME". `loadcase list` shows both.')
        if self.topic and (self.questions or self.set or self.tolerances or isinstance(self.points, tuple)):
            raise ValueError(
                "with a topic, students get different exercises, so questions, set, tolerances and a list of points "
                "cannot apply. Remove them, or name a template."
            )
        return self


class ExamFile(FileModel):
    title: Annotated[WrittenWords, Field(min_length=1)]
    problems: tuple[ProblemEntry, ...]
    language: Language = "en"
    seed: Annotated[int, Field(strict=True)] | str = 1

    roster: _Name | None = None
    roster_encoding: Encoding | None = None
    copies: Annotated[_Count, Field(le=MOST_COPIES)] | None = None
    groups: Annotated[_Count, Field(le=26)] | None = None

    course: WrittenWords = ""
    date: Annotated[dt.date, Field(strict=True)] | str = ""
    paper: Annotated[Literal["a4", "letter"], BeforeValidator(lambda paper: str(paper).lower())] = "a4"
    instructions: WrittenWords = ""
    logo: _Name | None = None
    formula_sheet: bool = False
    scan: Annotated[bool, Field(strict=True)] = False
    layouts: _Name | None = None
    template_folders: tuple[_Name, ...] = ()

    tolerance: _Tolerance | None = None
    require_units: bool = False
    follow_through: Share = 1.0
    credit: dict[str, Share] = Field(default_factory=dict)
    method_points: _MethodShare = 0.0
    grade_scale: GradeScale = ()

    hand_in_url: Address | None = None
    deadline: Annotated[dt.datetime, BeforeValidator(lambda value: moment(value))] | None = None
    attempts: Annotated[int, Field(strict=True, ge=0)] | None = None

    @field_validator("problems")
    @classmethod
    def _some(cls, problems: tuple[ProblemEntry, ...]) -> tuple[ProblemEntry, ...]:
        if not problems:
            raise ValueError('the exam is empty. Add a [[problems]] table with template = "NAME".')
        if len(problems) > _MOST_PROBLEMS:
            raise ValueError(
                f"there are {len(problems):,} problems, and the limit is {_MOST_PROBLEMS}. Split the exam."
            )
        return problems
