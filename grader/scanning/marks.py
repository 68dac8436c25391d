"""What every page carries for the scanner: four corner marks and two codes. Places are in mm from the top left.

A code names the exam, the printed sheet, the page and its own corner. It is made from hashes of what is printed on the
sheet anyway, so it tells nothing about a private link.
"""

import base64
import hashlib
import re
from typing import NamedTuple

MARK = 4.0
"""The side of a corner mark, which is a black square."""
MODULES = 21
CODE_SIDE = MODULES * 0.62
"""Of a QR code, without its quiet zone. At 150 dpi, a module has 3.7 pixels."""

_FROM_EDGE = 10.0  # to the middle of a corner mark
_CODE = re.compile(r"L([A-Z2-7]{4})([A-Z2-7]{8}|0{8})([0-9A-Z]{2})([01])")
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_EXTRA = "0" * 8

Point = tuple[float, float]


class Code(NamedTuple):
    sheet: str  # the ``code`` of a `Print`
    page: int  # from 1
    corner: int  # an index into `code_places`

    @property
    def text(self) -> str:
        """Sixteen characters, which the smallest QR code holds even if a quarter of it is lost."""
        return f"L{self.sheet}{_DIGITS[self.page // 36]}{_DIGITS[self.page % 36]}{self.corner}"


def parse_code(text: str) -> Code | None:
    found = _CODE.fullmatch(text)
    return Code(found[1] + found[2], int(found[3], 36), int(found[4])) if found else None


def sheet_code(exam: str, sheet: str | None) -> str:
    """From words that stand for the exam, and for one printed sheet of it. Without the latter, of its extra sheet."""
    return _hashed(exam, 4) + (_EXTRA if sheet is None else _hashed(sheet, 8))


def is_same_exam(code: str, other: str) -> bool:
    return code[:4] == other[:4]


def _hashed(words: str, length: int) -> str:
    return base64.b32encode(hashlib.sha256(words.encode(errors="replace")).digest()).decode()[:length]


def mark_centres(size: tuple[float, float]) -> list[Point]:
    """Clockwise from the top left, on a page of this width and height."""
    near, right, bottom = _FROM_EDGE, size[0] - _FROM_EDGE, size[1] - _FROM_EDGE
    return [(near, near), (right, near), (right, bottom), (near, bottom)]


def code_places(size: tuple[float, float]) -> list[Point]:
    """The top left corners of the codes: at the top right and the bottom left, in line with the text."""
    side, edge = (size[0] - 170) / 2, _FROM_EDGE - MARK / 2
    return [(size[0] - side - CODE_SIDE, edge), (side, size[1] - edge - CODE_SIDE)]
