"""A document as the top-level blocks of its Typst source, each with the digits of its formulas taken out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from markupsafe import Markup

from generator.document import Block, Document, Image, PageBreak, Together
from generator.maths.tree import Math
from generator.render import breaking, typst_math
from generator.render.layout import first_problem_loose, printed_block
from generator.render.typst_engine import TypstPrinter

SLOT = b"\x10"
"""Stands for a digit in a shape."""

_POINTS = {"em": 11.0, "pt": 1.0}  # the type size and the spacing are those of page.typ.j2
_SPACING = 0.9 * _POINTS["em"]

# Until they are taken out, a formula's digits are control characters, which `typst_math.string` lets no text have.
_DIGITS, _MARKS = b"0123456789", bytes(range(SLOT[0], SLOT[0] + 10))
_MARKED = bytes.maketrans(_DIGITS, _MARKS)
_UNMARKED = bytes.maketrans(_MARKS, _DIGITS)
_AS_SLOTS = bytes.maketrans(_MARKS, SLOT * 10)
_AS_VALUES = bytes.maketrans(_MARKS, bytes(range(10)))
_NOT_MARKS = bytes(code for code in range(256) if code not in _MARKS)
_ARGUMENT = re.compile(rb"(?:primes\(|size:)#[\x10-\x19.]+")  # digits that are not printed

_START = re.compile(r"^(?=#block|\$ )", re.MULTILINE)
_SETTINGS = re.compile(r"#block\(((?:\w+: [\w.%]+(?:, )?)*)")


class Piece(NamedTuple):
    """``shape`` is Typst source in UTF-8. ``above`` and ``below`` are the least gaps to its neighbours, in points."""

    shape: bytes
    digits: bytes = b""  # their values, 0 to 9
    above: float = _SPACING
    below: float = _SPACING
    sticky: bool = False
    breakable: bool = False


@dataclass(frozen=True)
class Manuscript:
    """Each of the ``sections`` starts a new page. Documents with the same ``preamble`` can be set together."""

    preamble: str
    sections: list[list[Piece]]
    footer: Piece
    images: dict[str, Image]


class PiecePrinter(TypstPrinter):
    """For the original layouts only: others may do what no single block shows."""

    def __init__(self) -> None:
        super().__init__(None)

    def math(self, math: Math) -> str:
        marked = typst_math.typst(math).encode(errors="replace").translate(_MARKED)
        return _ARGUMENT.sub(lambda found: found[0].translate(_UNMARKED), marked).decode()

    def manuscript(self, document: Document) -> Manuscript:
        with self.printing(document) as (names, macros, images):
            head = self.environment.get_template("head.typ.j2").render(names)
            page = self.environment.get_template("page.typ.j2").render(names, body=Markup())
            sections = [[_piece(head)]]
            for block in first_problem_loose(document.blocks):
                for piece in _pieces(block, macros):
                    if piece:
                        sections[-1].append(piece)
                    else:
                        sections.append([])
        footer = _piece(f"#foot({typst_math.string(document.footer)}, hide(page-of(10, 10)))")
        return Manuscript(page[: page.rindex(head)], [*filter(None, sections)], footer, images)


def page_number(page: int, count: int) -> Piece:
    """Its digits are in the font of the text."""
    return _piece(f'#foot([], page-of("{page}", "{count}"))'.encode().translate(_MARKED).decode())


def _pieces(block: Block, macros: Any, together: bool = False) -> Iterator[Piece | None]:
    """None stands for a page break."""
    if isinstance(block, PageBreak):
        yield None
    elif isinstance(block, Together):
        for inner in breaking.flattened(block.blocks):
            yield from _pieces(inner, macros, together=True)
        yield from _split(macros.together(Markup()), together=False)
    else:
        yield from _split(printed_block(block, macros), together)


def _split(source: str, together: bool) -> list[Piece]:
    return [_piece(part.rstrip(), together) for part in _START.split(source)[1:]]


def _piece(source: str, together: bool = False) -> Piece:
    found, marked = _SETTINGS.match(source), source.encode(errors="replace")
    digits = marked.translate(_AS_VALUES, _NOT_MARKS)
    return Piece(marked.translate(_AS_SLOTS), digits, *_behaviour(found[1] if found else "", together))


@lru_cache(maxsize=256)
def _behaviour(arguments: str, together: bool) -> tuple[float, float, bool, bool]:
    settings = dict(re.findall(r"(\w+): ([^,]+)", arguments))

    def gap(side: str) -> float:
        length = settings.get(side) or settings.get("spacing")
        return float(length[:-2]) * _POINTS[length[-2:]] if length else _SPACING

    sticky = settings["sticky"] == "true" if "sticky" in settings else together
    return gap("above"), gap("below"), sticky, settings.get("breakable") == "true"
