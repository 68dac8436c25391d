"""Shapes of blocks, typeset on top of one another on a single page, and read back as PDF drawing commands."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO
from operator import getitem

import pikepdf

from generator.render.batch.digits import Digits, Glyphs, trials, with_digits
from generator.render.batch.pieces import FRAME, LABEL_SIZE
from generator.render.document import Image
from generator.render.typst.engine import TypstPrinter

# Tiny lines tell where things are: the text area and the footer, the end of each shape, the corner of each figure.
_SETUP = f"""
#let mark = line(length: 0.123pt)
#let piece(body) = place(block(width: 100%, {{body; v(0pt, weak: true); mark}}))
#let frame(width, height) = block(width: width, height: height, place(bottom + left, line(length: 0.321pt)))
#let letters(body, style) = box(width: 1000%, text(
  {LABEL_SIZE}pt, font: ("New Computer Modern", "New Computer Modern Math"), style: style, top-edge: "baseline", body))
#set page(footer: mark)
#place(mark)#place(bottom, mark)
"""
_MARK, _CORNER = (
    re.compile(rb"q 1 0 0 -1 (\S+) (\S+) cm/c\d+ CS 0 SCN 4 M 0 0 m %b 0 l\nS\nQ\n?" % length)
    for length in (rb"0\.123", rb"0\.321")
)
_BLACK_TEXT = re.compile(rb"q 1 0 0 -1 (\S+ \S+) cm/c\d+ cs 0 scn\nBT 0 Tr(/f\d+ \S+ Tf) 1 0 0 -1 0 0 Tm(.*\n)ET\nQ")
_NAME = re.compile(rb"/[a-z]\d+")

_IN_FORMULAS = b"#let all = $0123456789_(0123456789_0123456789)$;#all#strong(all)"  # three sizes, two weights
_IN_TEXT = b'#"0123456789"'


@dataclass(frozen=True)
class Setting:
    """A shape as it stands at the top of the text area.

    ``commands`` has a %b for each of the ``slots``, and a `FRAME` for each of the lower left ``corners`` of figures.
    """

    height: float
    commands: bytes
    slots: tuple[Glyphs, ...]
    corners: tuple[complex, ...]
    resources: frozenset[bytes]

    @cached_property
    def has_patterns(self) -> bool:
        """Such as the gradients in an author's image. They are tied to the page, and would not move with the rest."""
        return any(name.startswith(b"/p") for name in self.resources)

    def filled(self, digits: bytes) -> bytes:
        return self.commands % tuple(map(getitem, self.slots, digits)) if digits else self.commands


@dataclass(frozen=True)
class Galley:
    """``origin`` is the upper left corner of the text area; lengths are points. Its ``pdf`` holds the fonts."""

    pdf: bytes
    settings: dict[bytes, Setting]
    origin: complex
    text_height: float
    footer_drop: float


def set_galley(
    printer: TypstPrinter, preamble: str, blocks: Iterable[bytes], texts: Iterable[bytes], images: dict[str, Image]
) -> Galley | None:
    """The digits of ``blocks`` are in formulas, and those of ``texts`` are not.

    A shape whose digits are not found in order in each of its trials is left out. If the marks are not found, there
    is no galley.
    """
    is_text = dict.fromkeys([_IN_FORMULAS, *blocks], False) | dict.fromkeys([_IN_TEXT, *texts], True)
    tried = dict.fromkeys((shape, trial) for shape in is_text for trial in trials(shape))
    source = b"".join(b"#piece[\n%b\n]\n" % with_digits(*each) for each in tried)
    printer.forget()  # not sooner, as a process with a single galley need not do it at all
    pdf = printer.compiled(preamble + _SETUP + source.decode(), images)
    with pikepdf.open(BytesIO(pdf)) as file:
        page = file.pages[0].Contents.read_bytes()
    # Black text takes half the bytes this way, and is left without a colour, so that a label can be given one.
    parts = _MARK.split(_BLACK_TEXT.sub(lambda text: b"BT%b %b Td%bET" % text.group(2, 1, 3), page))
    if len(parts) != 3 * (len(tried) + 3) + 1:
        return None
    top, bottom, *ends, footer = map(float, parts[2::3])
    drawn = dict(zip(tried, parts[6::3], strict=False))
    in_formulas, in_text = Digits(drawn[_IN_FORMULAS, b""]), Digits(drawn[_IN_TEXT, b""])
    settings, failed = {}, set()
    for ((shape, trial), commands), end in zip(drawn.items(), ends, strict=True):
        corners = tuple(complex(float(x), float(y)) for x, y in _CORNER.findall(commands))
        commands = _CORNER.sub(FRAME, commands) if corners else commands
        opened = (in_text if is_text[shape] else in_formulas).opened(commands, trial)
        if not opened:
            failed.add(shape)
        elif shape not in settings:
            settings[shape] = Setting(top - end, *opened, corners, frozenset(_NAME.findall(commands)))
    settings = {shape: setting for shape, setting in settings.items() if shape not in failed}
    return Galley(pdf, settings, complex(float(parts[1]), top), top - bottom, top - footer)
