"""Shapes of blocks, typeset on top of one another on a single page, and read back as PDF drawing commands."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from itertools import cycle, islice
from operator import getitem

import pikepdf

from generator.document import Image
from generator.render.batch.pieces import SLOT, page_number
from generator.render.typst_engine import TypstPrinter

# Each shape ends in a tiny line, which parts the commands and tells the height. The first lines show the page's areas.
_SETUP = """
#let mark = line(length: 0.123pt)
#let piece(body) = place(block(width: 100%, {body; v(0pt, weak: true); mark}))
#set page(footer: mark)
#place(mark)#place(bottom, mark)
"""
_MARK = re.compile(rb"q 1 0 0 -1 \S+ (\S+) cm[^\n]* 0 0 m 0\.123 0 l\nS\nQ\n?")
_TEXT = re.compile(rb"((/f\d+) \S+ Tf[-\d. ]+Tm)(.*T[jJ]\n)")
_STRING = re.compile(rb"\((?:\\.|[^\\()]|\((?:\\.|[^\\()])*\))*\)|<[0-9A-Fa-f]*>")
_NAME = re.compile(rb"/[a-z]\d+")

_IN_FORMULAS = b"#let all = $0123456789_(0123456789_0123456789)$;#all#strong(all)"  # three sizes, two weights
_IN_TEXT = b'#"0123456789"'
_PAGE_NUMBERS = [page_number(*pair).shape for pair in ((1, 1), (1, 10), (10, 10))]
_TRIAL = (0, 1, 2, 3, 4, 5, 6, 8, 9)  # Typst leaves a hair of space after a 7

Glyphs = tuple[bytes, ...]
"""The codes of the digits 0 to 9 in one font and size, in hexadecimal."""


@dataclass(frozen=True, slots=True)
class Setting:
    """A shape as it stands at the top of the text area. ``commands`` has a %b for each of the ``slots``."""

    height: float
    commands: bytes
    slots: tuple[Glyphs, ...]
    resources: frozenset[bytes]

    def filled(self, digits: bytes) -> bytes:
        return self.commands % tuple(map(getitem, self.slots, digits)) if digits else self.commands


class Galley:
    """``settings`` lacks a shape if its digits were not found in order. Lengths are points."""

    def __init__(self, printer: TypstPrinter, preamble: str, shapes: Iterable[bytes], images: dict[str, Image]) -> None:
        wanted = list(dict.fromkeys([_IN_FORMULAS, _IN_TEXT, *_PAGE_NUMBERS, *shapes]))
        source = b"".join(b"#piece[\n%b\n]\n" % _with_trial_digits(shape) for shape in wanted)
        self.pdf = pikepdf.open(BytesIO(printer.compiled(preamble + _SETUP + source.decode(), images)))
        self.page = self.pdf.pages[0]
        self.settings: dict[bytes, Setting] = {}
        parts = _MARK.split(self.page.Contents.read_bytes())
        if len(parts) != 2 * (len(wanted) + 3) + 1:
            return
        top, bottom, *ends, footer = map(float, parts[1::2])
        self.text_height, self.footer_drop = top - bottom, top - footer
        drawn = dict(zip(wanted, parts[4::2], strict=False))
        in_formulas, in_text = _Digits(drawn[_IN_FORMULAS]), _Digits(drawn[_IN_TEXT])
        for (shape, commands), end in zip(drawn.items(), ends, strict=True):
            digits = in_text if shape in _PAGE_NUMBERS else in_formulas
            if opened := digits.opened(commands, shape.count(SLOT)):
                self.settings[shape] = Setting(top - end, *opened, frozenset(_NAME.findall(commands)))


class _Digits:
    """Finds digits among the commands, having seen how 0123456789 is drawn."""

    def __init__(self, commands: bytes) -> None:
        drawn = [
            (font, code)
            for _, font, run in _TEXT.findall(commands)
            for string in _STRING.findall(run)
            for code in _codes(string)
        ]
        self._known: dict[bytes, dict[bytes, tuple[int, Glyphs]]] = {}
        for start in range(0, len(drawn), 10):
            glyphs = tuple(code for _, code in drawn[start : start + 10])
            self._known.setdefault(drawn[start][0], {}).update((code, (n, glyphs)) for n, code in enumerate(glyphs))
        self._opened_run = cache(self._open_run)

    def opened(self, commands: bytes, count: int) -> tuple[bytes, tuple[Glyphs, ...]] | None:
        """The commands with a slot for each digit; None unless these are the ``count`` trial digits, in order."""
        if not count:
            return commands, ()
        parts, found = _TEXT.split(commands.replace(b"%", b"%%")), []
        for place in range(1, len(parts), 4):
            font, run = parts[place + 1 : place + 3]
            parts[place + 1] = b""
            if font in self._known:
                parts[place + 2], digits = self._opened_run(font, run)
                found += digits
        if [value for value, _ in found] != list(islice(cycle(_TRIAL), count)):
            return None
        return b"".join(parts), tuple(glyphs for _, glyphs in found)

    def _open_run(self, font: bytes, run: bytes) -> tuple[bytes, list[tuple[int, Glyphs]]]:
        known, found = self._known[font], list[tuple[int, Glyphs]]()

        def opened(string: re.Match[bytes]) -> bytes:
            codes = _codes(string[0])
            found.extend(known[code] for code in codes if code in known)
            return b"<%b>" % b"".join(b"%b" if code in known else code for code in codes)

        return _STRING.sub(opened, run.replace(b"%%", b"%")), found


def _codes(string: bytes) -> list[bytes]:
    digits = bytes(pikepdf.Object.parse(string)).hex().encode()
    return [digits[start : start + 4] for start in range(0, len(digits), 4)]


def _with_trial_digits(shape: bytes) -> bytes:
    first, *rest = shape.split(SLOT)
    return first + b"".join(b"%d%b" % pair for pair in zip(cycle(_TRIAL), rest))
