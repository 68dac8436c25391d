"""The catalogue as one exam sees it. An exam that was built keeps to what its sheets came from."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

Choices = dict[str, tuple[str, ...]]
"""By the name of a choice, the options that are allowed."""


class Pool(NamedTuple):
    """What a problem with a topic asks for."""

    topic: str
    level: int | None
    symbolic: bool


class Precedent(NamedTuple):
    """How an exercise stands on sheets that were issued. Without ``points``, they are shared out anew."""

    template: str
    questions: tuple[str, ...]
    points: tuple[float, ...] | None


@dataclass(frozen=True)
class Edition:
    """Whatever it does not name comes from today's catalogue. An instructor's own exercises are never in it."""

    copies: dict[str, Path] = field(default_factory=dict)  # by the name of the exercise that each stands in for
    pools: dict[Pool, tuple[str, ...]] = field(default_factory=dict)
    precedents: dict[int, tuple[Precedent, ...]] = field(default_factory=dict)  # by the problem's number
    choices: dict[tuple[int, str], Choices] = field(default_factory=dict)  # issued, by problem and exercise
    varied: bool = False  # choices of difficulty are drawn per sheet, as there are too few different sheets otherwise
