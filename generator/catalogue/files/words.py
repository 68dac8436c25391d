"""A text as exam files write it: once for all languages, or once for each."""

from typing import Annotated

from pydantic import BeforeValidator

from grader.base.text import LANGUAGES

_LONGEST_TEXT = 20_000  # characters


def _words(written: object) -> object:
    versions = written if isinstance(written, dict) and written else {"en": written}
    if not set(versions) <= set(LANGUAGES) or not all(isinstance(text, str) for text in versions.values()):
        raise ValueError('this is not a text. Write it in quotes, or as { en = "…", de = "…" }.')
    if any(len(str(text)) > _LONGEST_TEXT for text in versions.values()):
        raise ValueError(f"the text is longer than the limit of {_LONGEST_TEXT:,} characters. Shorten it.")
    return written


WrittenWords = Annotated[str | dict[str, str], BeforeValidator(_words)]


def in_language(words: str | dict[str, str], language: str) -> str:
    """A language that has no version gets the first."""
    return words if isinstance(words, str) else words.get(language, next(iter(words.values())))


def _allowed_values(value: object) -> tuple[str, ...]:
    values = value if isinstance(value, list) else [value]
    if not values or any(isinstance(each, dict | list) or each == "" for each in values):
        raise ValueError('write a value ("2 m"), a range ("2 m .. 4 m") or a list of them.')
    return tuple(map(str, values))


Allowed = Annotated[tuple[str, ...], BeforeValidator(_allowed_values)]
"""What `set` allows for one given or choice."""
