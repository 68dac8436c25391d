"""The shape of overrides.toml. A marking without that file is spared the making of these models."""

from datetime import datetime
from typing import Annotated

from pydantic import BeforeValidator, Field, model_validator

from grader.base.tomlfile import FileModel
from grader.key.gradescale import grade_scale as steps_of
from grader.key.model import GradeStep
from grader.marking.marks import Verdict

_Points = Annotated[float, Field(ge=0, strict=True)]
_Signed = Annotated[float, Field(ge=-1e4, le=1e4, strict=True)]


class AnswerEntry(FileModel):
    student: str | int
    question: str
    points: _Points | None = None
    verdict: Verdict | None = None
    note: str = ""
    items: tuple[Annotated[str, BeforeValidator(str)], ...] | None = None
    extra: _Signed | None = None
    typed: str | None = None
    variant: str | None = None
    entry: str = ""
    pages: tuple[int, ...] | None = None
    by: str = ""
    time: datetime | None = None
    after: datetime | None = None

    @model_validator(mode="after")
    def _partial_has_points(self) -> "AnswerEntry":
        if self.verdict == "partial" and self.points is None:
            raise ValueError("a partial verdict needs its points. Add points = …")
        if self.verdict == "pending" and self.points is not None:
            raise ValueError("a pending answer has no points yet. Remove the points or the verdict.")
        if self.items is not None and (self.points is not None or self.verdict):
            raise ValueError("items give the points and the verdict. Remove those, or use extra for further points.")
        if self.extra is not None and self.items is None:
            raise ValueError("extra comes on top of a rubric's items. Add items = [], or use points.")
        return self


class QuestionEntry(FileModel):
    question: str
    tolerance: str | None = Field(None, min_length=1)
    points: _Points | None = None
    drop: bool | None = None
    template: str | None = None
    note: str = ""


class RubricEntry(FileModel):
    question: str
    item: str | int
    points: _Signed | None = None
    text: str = ""
    by: str = ""


class OverridesFile(FileModel):
    format: int = 1
    grade_scale: Annotated[tuple[GradeStep, ...], BeforeValidator(steps_of)] = ()
    questions: tuple[QuestionEntry, ...] = ()
    rubric: tuple[RubricEntry, ...] = ()
    answers: tuple[AnswerEntry, ...] = ()
