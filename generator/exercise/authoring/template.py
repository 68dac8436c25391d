"""A template: a function that writes a problem, and the facts that `list` shows about it."""

import os
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from grader.base.errors import InputError
from grader.base.text import Text

if TYPE_CHECKING:
    from generator.exercise.authoring.problem import Problem


@dataclass(frozen=True)
class Summary:
    title: Text
    topic: str = "own"
    levels: tuple[int, ...] = (2,)
    minutes: int = 15
    symbolic: bool = False
    name: str = ""
    path: Path | None = None
    base: Path | None = None  # the catalogue exercise that it is based on


@dataclass(frozen=True, eq=False)
class Template:
    summary: Summary
    write: Callable[["Problem"], None]
    earlier_values: Mapping[str, tuple[Fraction, ...]] = field(default_factory=dict)  # of givens, in earlier releases
    settings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # its own, below an exam's
    is_adapted: bool = False  # its ranges are a lecturer's, to which the preferences of its base give way

    @property
    def name(self) -> str:
        return self.summary.name


def summary(
    title: Text | str, topic: str = "own", level: int | tuple[int, ...] = 2, minutes: int = 15, symbolic: bool = False
) -> Summary:
    levels = (level,) if isinstance(level, int) else tuple(level)
    return Summary(Text(title) if isinstance(title, str) else title, topic, levels, minutes, symbolic)


def exercise(
    title: Text | str,
    *,
    topic: str = "own",
    level: int | tuple[int, ...] = 2,
    minutes: int = 15,
    symbolic: bool = False,
) -> Callable[[Callable[["Problem"], None]], Template]:
    """Make a function a template. Its name is that of its file.

    ``level`` runs from 1 to 3; with several, the template reads ``p.level``. ``symbolic`` says that it can also be set
    in symbols.
    """
    return lambda write: Template(summary(title, topic, level, minutes, symbolic), write)


def template_error(path: Path | None, error: Exception) -> InputError:
    """The error as one message that names the template's line. LOADCASE_TRACEBACK=1 adds the whole traceback."""
    if isinstance(error, InputError) and str(error).startswith(f"{path},"):
        return error
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError):
        lines, cause = [error.lineno], f"{error.msg}."
    if os.environ.get("LOADCASE_TRACEBACK"):
        cause += "\n" + "".join(traceback.format_exception(error))
    return InputError(f"{path or 'The template'}{f', line {lines[-1]}' if lines else ''}: {cause}")
