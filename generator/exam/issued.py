"""What `build` leaves in an exam's folder, and how to read it without the exam file or its templates.

key.json             every student's variant; with hand-in also their token
sheets/FILE.pdf      FILE is the student's ``file`` in the key
solutions/FILE.pdf
hand-in.json         only with hand-in: address, deadline, attempts
pages/FILE.json      only with hand-in or marking on the screen: the student's problems and solutions as HTML
boxes.json           only for scanning: where the boxes are
"""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TypeVar

from pydantic import TypeAdapter, ValidationError

from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.textfile import read_bytes
from grader.key.model import Student

HAND_IN_FILE = "hand-in.json"
EXTRA_FILE = "extra-sheet.pdf"
LINK_PATH = "/s/"
"""A student's link is the exam's hand_in_url, this, and their token."""

_Stored = TypeVar("_Stored")


@dataclass(frozen=True)
class HandIn:
    url: str  # empty in a course whose sheets print no link
    deadline: datetime | None = None  # with its time zone
    attempts: int | None = None
    format: int = 1

    def link(self, token: str) -> str:
        return self.url.rstrip("/") + LINK_PATH + token


@dataclass(frozen=True)
class PageChoice:
    letter: str
    html: str


@dataclass(frozen=True)
class PageQuestion:
    """``label`` (a)) and ``points`` (2 points) are plain text; ``text``, ``symbol`` and ``unit`` are HTML."""

    id: str
    label: str
    text: str
    points: str = ""
    symbol: str = ""
    unit: str = ""
    wide: bool = False
    choices: tuple[PageChoice, ...] = ()
    by_hand: bool = False  # it is answered on paper


@dataclass(frozen=True)
class PageProblem:
    """``title`` and ``points`` are plain text. ``solution`` is the results and the working, without the statement."""

    title: str
    points: str
    statement: str
    questions: tuple[PageQuestion, ...]
    solution: str
    steps: tuple[str, ...] = ()  # of the working, where they can earn method points


@dataclass(frozen=True)
class Page:
    """One student's sheet as it was issued. The HTML is that of `generator.render.html.blocks`."""

    problems: tuple[PageProblem, ...]
    instructions: str = ""
    format: int = 1


_HAND_IN, _PAGE = TypeAdapter(HandIn), TypeAdapter(Page)


def sheet_path(folder: Path, file: str) -> Path:
    return folder / "sheets" / f"{file}.pdf"


def solution_path(folder: Path, file: str) -> Path:
    return folder / "solutions" / f"{file}.pdf"


def page_path(folder: Path, file: str) -> Path:
    return folder / "pages" / f"{file}.json"


def read_hand_in(folder: Path) -> HandIn | None:
    """None for an exam on paper. Building again may move the deadline, so read it for each request."""
    path = folder / HAND_IN_FILE
    return _read(path, _HAND_IN) if path.exists() else None


def write_hand_in(folder: Path, hand_in: HandIn | None) -> None:
    if hand_in:
        write_file(folder / HAND_IN_FILE, _HAND_IN.dump_json(hand_in, indent=2), durable=True)
    else:
        (folder / HAND_IN_FILE).unlink(missing_ok=True)


def read_page(folder: Path, student: Student) -> Page:
    return _read(page_path(folder, student.file), _PAGE)


def write_page(folder: Path, file: str, page: Page) -> None:
    write_file(page_path(folder, file), _PAGE.dump_json(page))


def _read(path: Path, adapter: TypeAdapter[_Stored]) -> _Stored:
    try:
        return adapter.validate_json(read_bytes(path))
    except ValidationError as error:
        raise InputError(f"{path}: is damaged. Delete it and run `loadcase build` again.") from error
