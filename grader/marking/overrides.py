"""overrides.toml: the instructor's own decisions, kept apart from the key so that they survive marking again."""

import json
import re
import threading
import tomllib
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from grader.base.errors import InputError
from grader.base.files import refuse_larger, write_file
from grader.base.textfile import read_text
from grader.key.model import GradeStep
from grader.marking.marks import Verdict

OVERRIDES_FILE = "overrides.toml"
FORMAT = 1

_OPENING = f"""# Your own marking decisions. They win over the automatic ones; a later entry wins over an earlier one.
format = {FORMAT}
"""
_ADDING = threading.Lock()
_INLINE = re.compile(r"""(?m)^\s*["']?(answers|questions|rubric)["']?\s*=""")
_LAST_SEEN: dict[Path, tuple[str, "Overrides"]] = {}
"""Each file's text as it was last read or added to, and what it says. Parsing it anew would hold up each decision."""


@dataclass(frozen=True)
class AnswerOverride:
    """A decision on one answer. With neither points nor verdict it confirms, or returns to, the automatic mark.

    It holds only for the text ``typed`` and the problem ``variant``, as far as it names them.
    """

    student: str
    question: str
    points: float | None = None
    verdict: Verdict | None = None
    note: str = ""  # the student reads it in the feedback
    items: tuple[str, ...] | None = None  # of the question's rubric, in place of points
    extra: float | None = None  # points on top of the items, or off them
    typed: str | None = None
    variant: str | None = None  # a `problem_digest`
    entry: str = ""  # the receipt of the entry that was judged. If that gets another id, the decision goes along
    pages: tuple[int, ...] | None = None  # the scanned pages that the student had when their working was judged
    by: str = ""
    time: datetime | None = None
    after: datetime | None = None  # when the file was saved before; the entries above without a time are no younger

    @property
    def gives_points(self) -> bool:
        return self.points is not None or self.verdict is not None or self.items is not None

    @property
    def is_tied(self) -> bool:
        return self.typed is not None or self.variant is not None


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
class RubricOverride:
    """A change to an item of a question's rubric, or a new item. It reaches all marks that were given with it."""

    question: str
    item: str
    points: float | None = None
    text: str = ""
    by: str = ""


Override = AnswerOverride | QuestionOverride | RubricOverride


@dataclass(frozen=True)
class Overrides:
    answers: tuple[AnswerOverride, ...] = ()
    questions: tuple[QuestionOverride, ...] = ()
    grade_scale: tuple[GradeStep, ...] = ()  # replaces that of the exam
    path: Path | None = None  # for messages
    saved: datetime | None = None  # when the file was last written
    rubric: tuple[RubricOverride, ...] = ()

    def error(self, key: tuple[str | int, ...], message: str) -> InputError:
        from grader.base.tomlfile import error_at

        return error_at(self.path or Path(OVERRIDES_FILE), key, message)


def read_overrides(folder: Path, name: str = OVERRIDES_FILE) -> Overrides:
    """The overrides of a built exam; none if it has no such file."""
    path = folder / name
    if not path.exists():
        return Overrides()
    # pydantic is slow to import, and many exams have no overrides.
    from grader.base.tomlfile import LARGE_FILE, error_at, parse_toml, validate_toml
    from grader.marking.overrides_shape import OverridesFile

    refuse_larger(path, LARGE_FILE, "Check that it is the right file.")
    saved = datetime.fromtimestamp(path.stat().st_mtime, UTC)
    text, known = read_text(path), _LAST_SEEN.get(path)
    if known and known[0] == text:
        return replace(known[1], saved=saved)
    data = parse_toml(path)
    if isinstance(written := data.get("format"), int) and written > FORMAT:
        raise error_at(path, ["format"], f"this loadcase reads up to format {FORMAT}. Upgrade loadcase.")
    file = validate_toml(path, data, OverridesFile)
    answers = tuple(AnswerOverride(**{**dict(entry), "student": str(entry.student)}) for entry in file.answers)
    questions = tuple(QuestionOverride(**dict(entry)) for entry in file.questions)
    rubric = tuple(RubricOverride(**{**dict(entry), "item": str(entry.item)}) for entry in file.rubric)
    found = Overrides(answers, questions, file.grade_scale, path, saved, rubric)
    if read_text(path) == text:  # or it was changed while it was parsed
        _LAST_SEEN[path] = text, found
    return found


def add_override(folder: Path, *added: Override) -> None:
    """Append entries. All that is in the file stays, comments included, and the file is never left unreadable.

    Whether an entry fits the exam shows in ``grade``.
    """
    path = folder / OVERRIDES_FILE
    with _ADDING:
        known = read_overrides(folder)
        if known.answers and known.answers[-1].time is None and isinstance(added[0], AnswerOverride):
            added = (replace(added[0], after=known.saved), *added[1:])
        entries = "".join(map(_entry, added))
        before = read_text(path) if path.exists() else _OPENING
        text = f"{before.rstrip()}\n{entries}"
        if inline := _INLINE.search(before):
            try:
                tomllib.loads(text)
            except tomllib.TOMLDecodeError:
                remedy = f"cannot be added to. Write each entry as a [[{inline[1]}]] table."
                raise known.error((inline[1],), remedy) from None
        write_file(path, text, durable=True)
        answers = (*known.answers, *(each for each in added if isinstance(each, AnswerOverride)))
        questions = (*known.questions, *(each for each in added if isinstance(each, QuestionOverride)))
        rubric = (*known.rubric, *(each for each in added if isinstance(each, RubricOverride)))
        _LAST_SEEN[path] = text, Overrides(answers, questions, known.grade_scale, path, rubric=rubric)


def _entry(override: Override) -> str:
    from pydantic import BaseModel, ValidationError

    from grader.marking.overrides_shape import AnswerEntry, QuestionEntry, RubricEntry

    tables: dict[type, tuple[str, type[BaseModel]]] = {
        AnswerOverride: ("answers", AnswerEntry),
        QuestionOverride: ("questions", QuestionEntry),
        RubricOverride: ("rubric", RubricEntry),
    }
    table, model = tables[type(override)]
    given = asdict(override).items()
    fields = {name: value for name, value in given if value is not None and (value != "" or name == "typed")}
    try:
        model.model_validate(fields)
    except ValidationError as error:
        fault = error.errors()[0]
        about = " ".join([*map(str, fault["loc"][:1]), fault["msg"].removeprefix("Value error, ")])
        raise InputError(f"The override is not saved: {about}") from None
    return f"\n[[{table}]]\n" + "".join(f"{name} = {_toml(value)}\n" for name, value in fields.items())


def _toml(value: Any) -> str:
    if isinstance(value, datetime):
        return value.isoformat()
    # JSON's strings, numbers and booleans are TOML's too, except that TOML wants DEL escaped.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f").encode(errors="replace").decode()
