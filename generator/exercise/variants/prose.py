"""A template's sentences, with the formulas between their dollar signs laid out."""

import re
from functools import lru_cache

from generator.exercise.authoring.parts import Words
from generator.exercise.variants.variant import Variant
from generator.maths.notation import notation
from generator.maths.tree import Math
from generator.maths.view import View
from generator.render.document import Inline, Strong
from generator.render.terminal import inline_text
from grader.base.errors import InputError
from grader.base.text import LANGUAGES, localise


@lru_cache(maxsize=8192)
def _pieces(text: str) -> tuple[str, ...]:
    """Words and formulas by turns. A backslash makes a dollar sign an ordinary one."""
    pieces = re.split(r"(?<!\\)\$", re.sub(r"[ \t\r\n]*\n[ \t\r\n]*", " ", text.strip()))
    if len(pieces) % 2 == 0:
        raise InputError(f'A formula is not closed in "{text}". Add a $, or write \\$ for the sign itself.')
    return tuple(piece.replace("\\$", "$") for piece in pieces)


@lru_cache(maxsize=8192)
def fixed_inline(words: Words, language: str) -> Inline:
    """A text that refers to no variant's values."""
    pieces = _pieces(localise(words, language))
    return tuple(notation(piece, language) if i % 2 else piece for i, piece in enumerate(pieces) if piece)


def inline(words: Words, variant: Variant, view: View) -> Inline:
    text, items = localise(words, view.language), list[str | Strong | Math]()
    if "@" not in text:
        return fixed_inline(text, view.language)
    for i, piece in enumerate(_pieces(text)):
        if i % 2 and piece[:1] == "@" and piece[1:] in variant.words:
            items += fixed_inline(variant.words[piece[1:]], view.language)
        elif piece:
            items.append(view.math(piece) if i % 2 else piece)
    return tuple(items)


def plain_words(words: Words, variant: Variant, language: str) -> str:
    text = localise(words, language)
    if "@" in text and "$" in text:
        return inline_text(inline(text, variant, variant.view(language)))
    return _fixed_words(text, language) if "$" in text else text


@lru_cache(maxsize=4096)
def _fixed_words(text: str, language: str) -> str:
    return inline_text(fixed_inline(text, language))


def values_named(words: Words) -> list[str]:
    """The names that follow an @ in the text's formulas."""
    formulas = (piece for language in LANGUAGES for piece in _pieces(localise(words, language))[1::2])
    return [name for formula in formulas for name in re.findall(r"@(\w+)", formula)]


def check_text(text: str) -> None:
    """Refuse a text whose formulas cannot be printed."""
    for formula in _pieces(text)[1::2]:
        notation(re.sub(r"@(?=\w)", "", formula), "en")
