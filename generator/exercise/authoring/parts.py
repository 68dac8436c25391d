"""What a template leaves behind when it has run: givens, quantities, working and questions, all still in symbols."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

import sympy as sp

from generator.figures.drawing.scene import Drawing as Drawing
from generator.maths.view import View
from generator.render.document import Image
from grader.base.text import Text
from grader.key.model import Kind, Sense, Tolerance

Words = Text | str


@dataclass(frozen=True)
class Mistake:
    """A named mistake. The name sets its credit in an exam file; the feedback goes to the student.

    A ``shortcut`` leaves out an effect that the problem is about. Numbers are drawn until it misses each answer that it
    changes by three tolerances; if there are none, `build` and `check` say so.
    """

    name: str
    feedback: Words
    shortcut: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class Option:
    """One option of a choice question, with why it is right or wrong."""

    text: Words
    explanation: Words = ""
    figure: Drawing | None = None


@dataclass(frozen=True)
class Arrangement:
    """One structural choice, and which way it went."""

    name: str
    labels: tuple[str, ...]
    index: int
    unit: str | None  # with a unit, the choice is a number that is listed among the givens
    difficulty: bool = False  # its options differ in their questions or their work, not only in their look

    @property
    def label(self) -> str:
        return self.labels[self.index]


@dataclass(frozen=True)
class Parameter:
    name: str
    unit: str
    values: tuple[Fraction, ...]
    link: str  # parameters of one link take their values from the same place in their lists
    shown: bool


@dataclass(frozen=True)
class Wording:
    name: str
    options: tuple[Words, ...]


@dataclass(frozen=True)
class Coordinate:
    name: str
    start: sp.Expr
    end: sp.Expr


@dataclass(frozen=True)
class Quantity:
    """A named value. A student writes down, and so rounds, those that are ``written``."""

    symbol: sp.Symbol
    expr: sp.Expr
    unit: str
    written: bool
    expected: sp.Expr | None = None


@dataclass(frozen=True)
class Slip:
    """What a mistake puts in place of givens or quantities, by name; ``only`` limits the answers it is named for."""

    mistake: Mistake
    replacements: dict[str, sp.Expr] = field(default_factory=dict)
    only: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class Observation:
    """The derivation holds for the variants in which ``look`` gives ``seen``."""

    look: Callable[[View], Hashable]
    seen: Hashable


@dataclass(frozen=True)
class Requirement:
    holds: Callable[[View], bool]
    reason: str
    structural: bool  # no choice of numbers can meet it
    yields: bool = False  # to settings that leave no variant otherwise
    relation: sp.Basic | None = None


@dataclass(frozen=True)
class Title:
    text: Words


@dataclass(frozen=True)
class Prose:
    text: Words


@dataclass(frozen=True)
class Definition:
    quantity: Quantity
    laws: tuple[sp.Expr, ...]


@dataclass(frozen=True)
class Identity:
    sides: tuple[sp.Expr, ...]
    label: Words | sp.Basic | None


@dataclass(frozen=True)
class Comparison:
    relation: sp.Rel


@dataclass(frozen=True)
class Pictures:
    drawings: tuple[Drawing | Image, ...]
    caption: Words = ""


Cell: TypeAlias = Words | sp.Expr | float


@dataclass(frozen=True)
class Listing:
    """A table. Each column is a heading and the unit of its values, or None for a column of words or formulas."""

    columns: tuple[tuple[Words, str | None], ...]
    rows: tuple[tuple[Cell, ...], ...]
    total: tuple[Cell, ...]


Step = Title | Prose | Definition | Identity | Comparison | Pictures | Listing


@dataclass(frozen=True)
class Ask:
    name: str
    text: Words
    kind: Kind
    weight: float
    symbol: sp.Symbol | None = None
    unit: str = ""
    tolerance: Tolerance | None = None
    may_be_zero: bool = False
    options: tuple[Option, ...] = ()  # the right one first
    sense: Sense = ""


@dataclass(frozen=True)
class Route:
    """Another way to an answer: something is taken of a function in which formula answers stand."""

    target: str
    function: sp.Expr
    operation: Literal["value", "slope", "integral", "peak"]
    coordinate: str
    start: sp.Expr
    end: sp.Expr
