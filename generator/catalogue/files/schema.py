"""The keys that make a model file an exercise."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from generator.catalogue.files.by_hand import ByHandEntry
from generator.catalogue.files.subjects.tables import Subjects
from generator.catalogue.files.words import Allowed
from generator.exercise.variants.prose import check_text
from generator.modelfile.schema import Common, Name, SectionFile, StructureFile, Written
from generator.modelfile.values import number_and_unit
from grader.base.errors import InputError
from grader.base.text import LANGUAGES, Text
from grader.base.tomlfile import FileModel
from grader.reading.expression import unit_as_written


def _words(written: Any) -> Text:
    versions = {"en": written} if isinstance(written, str) else written
    if not (isinstance(versions, dict) and versions and set(versions) <= set(LANGUAGES)) or not all(
        isinstance(text, str) for text in versions.values()
    ):
        raise ValueError('this is not a text. Write "…", or { en = "…", de = "…" }.')
    try:
        for text in versions.values():
            check_text(text)
    except InputError as error:
        raise ValueError(str(error)) from None
    return Text(**{"en": next(iter(versions.values())), **versions})


def _unit(written: str) -> str:
    try:
        return unit_as_written(written)
    except InputError as error:
        raise ValueError(str(error)) from None


def _one_value(written: Any) -> Any:
    """A constant may be written as a bare number or as "210 GPa"."""
    if isinstance(written, str):
        if not (constant := number_and_unit(written)):
            raise ValueError(
                'this is not a constant such as "210 GPa". For a range, write '
                '{ from = 2, to = 4, step = 0.5, unit = "m" }.'
            )
        return {"values": [constant[0]], "unit": constant[1]}
    if isinstance(written, list):
        raise ValueError('a list needs its unit. Write { values = [2, 3], unit = "m" }.')
    return {"values": [written]} if type(written) in (int, float) else written


def _identifier(name: Any) -> Any:
    if isinstance(name, str) and not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", name):
        raise ValueError(f"'{name}' cannot be a name. Use letters, digits and _, as in sigma_max.")
    return name


Identifier = Annotated[str, BeforeValidator(_identifier)]
Words = Annotated[Text, PlainValidator(_words)]
UnitName = Annotated[str, BeforeValidator(lambda name: _unit(name) if isinstance(name, str) else name)]


class Given(FileModel):
    unit: UnitName = ""
    values: tuple[float, ...] = ()
    start: float | None = Field(None, alias="from")
    end: float | None = Field(None, alias="to")
    step: float = Field(1, gt=0)
    link: str = ""
    shown: bool = True

    @model_validator(mode="after")
    def _has_values(self) -> "Given":
        if (self.start is None) != (self.end is None) or bool(self.values) == (self.start is not None):
            raise ValueError("give either from, to and step, or values = [ … ].")
        if self.start is not None and self.end is not None and self.end < self.start:
            raise ValueError("from is above to. Swap them.")
        return self


class Question(FileModel):
    name: Identifier = ""
    text: Words | None = None
    unit: UnitName | None = None
    weight: float = Field(1, gt=0)
    tolerance: str | None = None
    may_be_zero: bool = False
    asked: bool = True
    sense: Literal["tension", "size"] | None = None


class Plain(Question):
    kind: Literal["degree", "largest-moment"]


class Reaction(Question):
    kind: Literal["reaction"]
    at: Name
    direction: Literal["x", "y", "moment"] | None = None


class OnBar(Question):
    kind: Literal["bar-force", "bar-stress"]
    on: Name


class InternalForce(Question):
    kind: Literal["normal-force", "shear-force", "bending-moment"]
    at: Name
    on: Name | None = None
    side: Literal["before", "after"] | None = None


class Displacement(Question):
    kind: Literal["displacement"]
    at: Name
    direction: Literal["right", "left", "up", "down"] = "down"


class Rotation(Question):
    kind: Literal["rotation"]
    at: Name


class BendingStress(Question):
    kind: Literal["bending-stress"]
    W: str


class SectionValue(Question):
    kind: Literal["section"]
    value: Literal["A", "y_S", "z_S", "I_y", "I_z", "I_yz", "I_1", "I_2", "phi_1", "W_y", "W_z"]


class SectionStress(Question):
    kind: Literal["largest-stress", "smallest-stress"]


class ShearStress(Question):
    kind: Literal["shear-stress"]
    V: str
    z: Written | None = None
    side: Literal["above", "below"] = "below"


class ShearFlow(Question):
    kind: Literal["shear-flow"]
    V: str
    z: Written


class Nails(Question):
    kind: Literal["nail-spacing"]
    V: str
    z: Written
    capacity: str
    rows: int = Field(1, ge=1, le=20)


class Welds(Question):
    kind: Literal["weld-stress"]
    V: str
    z: Written
    throat: str
    rows: int = Field(2, ge=1, le=20)


class Result(Question):
    """One of the results of a subject, by its name."""

    kind: Literal["result"]
    value: str


def _result(written: Any) -> Any:
    return {"kind": "result", **(written if isinstance(written, dict) else {"value": written})}


class Formula(Question):
    kind: Literal["formula"]
    name: Identifier
    formula: str
    unit: UnitName
    explanation: Words | None = None
    expect: str | None = None

    @model_validator(mode="after")
    def _has_text(self) -> "Formula":
        if self.asked and self.text is None:
            raise ValueError('a formula needs its question. Add text = "…", or asked = false.')
        return self


class Function(Question):
    kind: Literal["function"]
    of: Literal["N", "V", "M", "w"]
    on: Name | None = None


class Option(FileModel):
    text: Words
    explanation: Words | None = None


_Option = Annotated[
    Option, BeforeValidator(lambda each: each if isinstance(each, dict) and "text" in each else {"text": each})
]


class Choice(FileModel):
    kind: Literal["choice"]
    name: Identifier = ""
    text: Words
    right: _Option
    wrong: tuple[_Option, ...] = Field(min_length=1, max_length=7)
    weight: float = Field(1, gt=0)
    asked: Literal[True] = True

    @model_validator(mode="after")
    def _options_differ(self) -> "Choice":
        for language in LANGUAGES:
            if len({option.text(language).strip() for option in (self.right, *self.wrong)}) <= len(self.wrong):
                raise ValueError("two options read the same, so a right answer could count as wrong. Change one.")
        return self


class Picked(FileModel):
    """A question of the exercise that the file is based on."""

    kind: Literal["picked"]
    name: str
    text: Words | None = None
    unit: UnitName | None = None
    weight: float = Field(1, gt=0)
    tolerance: str | None = None
    may_be_zero: bool = False
    asked: bool = True


def _picked(written: Any) -> Any:
    return {"kind": "picked", **(written if isinstance(written, dict) else {"name": written})}


class Exercise(Common):
    title: Words  # type: ignore[assignment]
    statement: Words
    topic: str = "own"
    level: int = Field(2, ge=1, le=3)
    minutes: int = Field(15, gt=0)
    symbolic: bool = False
    image: str = ""
    image_width: float = Field(80, gt=0, le=170)
    conventions: tuple[Words, ...] = ()
    constraints: tuple[str, ...] = ()
    by_hand: tuple[ByHandEntry, ...] = Field((), max_length=20)
    givens: dict[str, Annotated[Given, BeforeValidator(_one_value)]] = Field(default_factory=dict)


StructureQuestion = Plain | Reaction | OnBar | InternalForce | Displacement | Rotation | BendingStress | Function
ShearQuestion = ShearStress | ShearFlow | Nails | Welds
SectionQuestion = SectionValue | SectionStress | ShearQuestion


class FormulaExercise(Exercise):
    questions: tuple[Annotated[Formula | Choice, Field(discriminator="kind")], ...]


class StructureExercise(Exercise, StructureFile):
    method: Literal["elastic-line", "virtual-work"] | None = None
    questions: tuple[Annotated[StructureQuestion | Formula | Choice, Field(discriminator="kind")], ...]


class SectionExercise(Exercise, SectionFile):
    questions: tuple[Annotated[SectionQuestion | Formula | Choice, Field(discriminator="kind")], ...]


class SubjectExercise(Exercise, Subjects):
    questions: tuple[Annotated[Result | Formula | Choice, Field(discriminator="kind"), BeforeValidator(_result)], ...]


class BasedExercise(Exercise):
    """What it leaves out comes from its base."""

    based_on: str
    title: Words | None = None  # type: ignore[assignment]
    statement: Words | None = None  # type: ignore[assignment]
    topic: str = ""
    level: int = Field(0, ge=1, le=3)
    minutes: int = Field(0, gt=0)
    set: dict[str, Allowed] = Field(default_factory=dict)
    questions: tuple[
        Annotated[Picked | Formula | Choice, Field(discriminator="kind"), BeforeValidator(_picked)], ...
    ] = ()


ExerciseFile = FormulaExercise | StructureExercise | SectionExercise | SubjectExercise | BasedExercise
