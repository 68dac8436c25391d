"""overrides.toml: the instructor's own decisions, kept apart from the key so that they survive marking again."""

import json
import threading
import tomllib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, ValidationError, model_validator

from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.textfile import read_text
from grader.base.tomlfile import FileModel, error_at, parse_toml, validate_toml
from grader.key.gradescale import GradeScale
from grader.key.model import GradeStep
from grader.marking.marks import Verdict

OVERRIDES_FILE = "overrides.toml"
FORMAT = 1

_OPENING = f"""# Your own marking decisions. They win over the automatic ones; a later entry wins over an earlier one.
format = {FORMAT}
"""
_ADDING = threading.Lock()


@dataclass(frozen=True)
class AnswerOverride:
    """A decision on one answer. With neither points nor verdict it confirms, or returns to, the automatic mark."""

    student: str
    question: str
    points: float | None = None
    verdict: Verdict | None = None
    note: str = ""  # the student reads it in the feedback


@dataclass(frozen=True)
class QuestionOverride:
    """A change to a question for everyone, or for all who had it from one ``template``."""

    question: str
    tolerance: str | None = None  # as in the exam file: "2%"
    points: float | None = None
    drop: bool | None = None
    template: str | None = None
    note: str = ""


@dataclass(frozen=True)
class Overrides:
    answers: tuple[AnswerOverride, ...] = ()
    questions: tuple[QuestionOverride, ...] = ()
    grade_scale: tuple[GradeStep, ...] = ()  # replaces that of the exam
    path: Path | None = None  # for messages

    def error(self, key: tuple[str | int, ...], message: str) -> InputError:
        return error_at(self.path or Path(OVERRIDES_FILE), key, message)


_Points = Annotated[float, Field(ge=0, strict=True)]


class _Answer(FileModel):
    student: str | int
    question: str
    points: _Points | None = None
    verdict: Verdict | None = None
    note: str = ""

    @model_validator(mode="after")
    def _partial_has_points(self) -> "_Answer":
        if self.verdict == "partial" and self.points is None:
            raise ValueError("a partial verdict needs its points. Add points = …")
        if self.verdict == "pending" and self.points is not None:
            raise ValueError("a pending answer has no points yet. Remove the points or the verdict.")
        return self


class _Question(FileModel):
    question: str
    tolerance: str | None = Field(None, min_length=1)
    points: _Points | None = None
    drop: bool | None = None
    template: str | None = None
    note: str = ""


class _File(FileModel):
    format: int = FORMAT
    grade_scale: GradeScale = ()
    questions: tuple[_Question, ...] = ()
    answers: tuple[_Answer, ...] = ()


def read_overrides(folder: Path) -> Overrides:
    """The overrides of a built exam; none if it has no such file."""
    path = folder / OVERRIDES_FILE
    if not path.exists():
        return Overrides()
    data = parse_toml(path)
    if isinstance(written := data.get("format"), int) and written > FORMAT:
        raise error_at(path, ["format"], f"this loadcase reads up to format {FORMAT}. Upgrade loadcase.")
    file = validate_toml(path, data, _File)
    answers = tuple(AnswerOverride(**{**dict(entry), "student": str(entry.student)}) for entry in file.answers)
    return Overrides(
        answers, tuple(QuestionOverride(**dict(entry)) for entry in file.questions), file.grade_scale, path
    )


def add_override(folder: Path, override: AnswerOverride | QuestionOverride) -> None:
    """Append an entry. All that is in the file stays, comments included, and the file is never left unreadable.

    Whether the entry fits the exam shows in ``grade``; call ``check_overrides`` to know before adding.
    """
    path = folder / OVERRIDES_FILE
    table, model = ("answers", _Answer) if isinstance(override, AnswerOverride) else ("questions", _Question)
    fields = {name: value for name, value in asdict(override).items() if value not in (None, "")}
    try:
        model.model_validate(fields)
    except ValidationError as error:
        fault = error.errors()[0]
        about = " ".join([*map(str, fault["loc"][:1]), fault["msg"].removeprefix("Value error, ")])
        raise InputError(f"The override is not saved: {about}") from None
    entry = "".join(f"{name} = {_toml(value)}\n" for name, value in fields.items())
    with _ADDING:
        read_overrides(folder)
        before = read_text(path) if path.exists() else _OPENING
        text = f"{before.rstrip()}\n\n[[{table}]]\n{entry}"
        try:
            tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            raise error_at(path, [table], f"cannot be added to. Write each entry as a [[{table}]] table.") from None
        write_file(path, text, durable=True)


def _toml(value: Any) -> str:
    # JSON's strings, numbers and booleans are TOML's too, except that TOML wants DEL escaped.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f").encode(errors="replace").decode()
