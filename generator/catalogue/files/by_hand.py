"""A question that a person marks, as exam files and exercise files write it."""

from typing import Annotated

from pydantic import Field, model_validator

from generator.catalogue.files.words import WrittenWords, in_language
from generator.exercise.authoring.by_hand import ByHand, by_hand
from generator.exercise.variants.prose import check_text
from grader.base.errors import InputError
from grader.base.text import LANGUAGES, Text
from grader.base.tomlfile import FileModel

_Points = Annotated[float, Field(strict=True)]


class RubricEntry(FileModel):
    text: WrittenWords
    points: _Points


class ByHandEntry(FileModel):
    text: WrittenWords
    space: str = "6 cm"
    rubric: tuple[RubricEntry, ...] = ()
    points: _Points | None = None

    @model_validator(mode="after")
    def _can_be_asked(self) -> "ByHandEntry":
        try:
            self.question()
        except InputError as error:
            raise ValueError(str(error)) from None
        return self

    def question(self) -> ByHand:
        rubric = [(_text(item.text), item.points) for item in self.rubric]
        return by_hand(_text(self.text), self.space, rubric, self.points)


def _text(words: str | dict[str, str]) -> Text:
    versions = {language: in_language(words, language) for language in LANGUAGES}
    for version in versions.values():
        if not version.strip():
            raise InputError("a text is empty. Write what is asked, or what earns the points.")
        check_text(version)
    return Text(**versions)
