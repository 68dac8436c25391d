"""A piece is a top-level block of Typst source, parted into its shape and what is filled in: digits and figures."""

import re
from functools import lru_cache
from typing import NamedTuple

from generator.figures.drawing.scene import Colour
from generator.render.typst.formulas import string

SLOT = b"\x10"
"""Stands for a digit in a shape."""
FRAME = b"\x1a"
"""Stands before the empty frame of a figure."""

LABEL_SIZE = 10
"""In points. Labels are set in this size and then scaled."""

_POINTS = {"em": 11.0, "pt": 1.0}  # the type size and the spacing are those of page.typ.j2
_SPACING = 0.9 * _POINTS["em"]

# Until they are taken out, digits are control characters, which `string` lets no text have.
_DIGITS, _MARKS = b"0123456789", bytes(range(SLOT[0], SLOT[0] + 10))
_MARKED, _UNMARKED = bytes.maketrans(_DIGITS, _MARKS), bytes.maketrans(_MARKS, _DIGITS)
_AS_SLOTS, _AS_VALUES = bytes.maketrans(_MARKS, SLOT * 10), bytes.maketrans(_MARKS, bytes(range(10)))
_NOT_MARKS = bytes(code for code in range(256) if code not in _MARKS)

_ARGUMENT = re.compile(rb"(?:primes\(|size:)#[\x10-\x19.]+")  # digits that are not printed
_SETTINGS = re.compile(r"#block\(((?:\w+: [\w.%]+(?:, )?)*)")


class Piece(NamedTuple):
    """``shape`` is in UTF-8. ``above`` and ``below`` are the least gaps to its neighbours, in points."""

    shape: bytes
    digits: bytes  # their values, 0 to 9
    figures: tuple["Drawing", ...]
    above: float
    below: float
    sticky: bool
    breakable: bool


class Lettering(NamedTuple):
    """Part of a label. Its place and size are in the units of the drawing."""

    piece: Piece
    at: complex
    size: float
    colour: Colour


class Drawing(NamedTuple):
    scale: float  # points per unit
    commands: bytes
    letters: tuple[Lettering, ...]


def marked(source: str) -> str:
    """The digits in this source will be taken out."""
    marks = source.encode(errors="replace").translate(_MARKED)
    return (_ARGUMENT.sub(lambda found: found[0].translate(_UNMARKED), marks) if b"#" in marks else marks).decode()


def piece(source: str, figures: tuple[Drawing, ...] = (), together: bool = False) -> Piece:
    """Spacing and page breaks follow the arguments of its `#block`. Blocks that stay ``together`` are sticky."""
    found, marks = _SETTINGS.match(source), source.encode(errors="replace")
    shape, digits = marks.translate(_AS_SLOTS, FRAME), marks.translate(_AS_VALUES, _NOT_MARKS)
    return Piece(shape, digits, figures, *_behaviour(found[1] if found else "", together))


@lru_cache(maxsize=1024)
def page_number(page: int, count: int) -> Piece:
    return piece(marked(f'#foot([], page-of("{page}", "{count}"))'))


@lru_cache(maxsize=8192)
def letters(text: str, italic: bool) -> Piece:
    return piece(marked(f"#letters({string(text)}, {string('italic' if italic else 'normal')})"))


@lru_cache(maxsize=256)
def _behaviour(arguments: str, together: bool) -> tuple[float, float, bool, bool]:
    settings = dict(re.findall(r"(\w+): ([^,]+)", arguments))

    def gap(side: str) -> float:
        length = settings.get(side) or settings.get("spacing")
        return float(length[:-2]) * _POINTS[length[-2:]] if length else _SPACING

    sticky = settings["sticky"] == "true" if "sticky" in settings else together
    return gap("above"), gap("below"), sticky, settings.get("breakable") == "true"
