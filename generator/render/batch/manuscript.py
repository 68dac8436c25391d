"""Documents as pieces, printed by the original layouts. Other layouts may do what no single block shows."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cache
from itertools import islice
from typing import Any

from markupsafe import Markup

from generator.figures.drawing.scene import Scene
from generator.figures.drawing.typeset import POINT
from generator.maths.tree import Math
from generator.render import breaking
from generator.render.batch.pen import pdf_commands
from generator.render.batch.pieces import FRAME, Drawing, Lettering, Piece, letters, marked, piece
from generator.render.document import (
    Block,
    Document,
    Equation,
    Figure,
    Heading,
    Image,
    PageBreak,
    Paragraph,
    Questions,
    Room,
    Table,
    Together,
)
from generator.render.layout import first_problem_loose, printed_block
from generator.render.pen import UNITS
from generator.render.typst import formulas as typst_math
from generator.render.typst.engine import TypstPrinter

_START = re.compile(r"\n(?=#block|\$ )")
_HEAD = "\n// The first page.\n"
_FRAME = FRAME.decode()

_KINDS = frozenset({Heading, Paragraph, Equation, Table, Figure, Questions, Room, PageBreak})
"""The blocks whose layouts are known to part into pieces. A document with any other is typeset as a whole."""

_Printed = dict[Hashable, tuple[Block, list[Piece]]]
"""By `_identity`. The block is kept so that no other object can get an id that is in its key."""


@dataclass(frozen=True)
class Manuscript:
    """Each of the ``sections`` starts a new page. Documents with the same ``preamble`` can be set together."""

    preamble: str
    sections: list[list[Piece]]
    footer: Piece
    images: dict[str, Image]  # one that several documents share is listed with the first of that preamble


class PiecePrinter(TypstPrinter):
    """Not for several threads at once."""

    def __init__(self) -> None:
        super().__init__(None)
        self._drawings: list[Drawing] = []
        self._drawn: dict[int, tuple[Scene, Drawing]] = {}  # by the id of the scene, which is kept for that

    def math(self, math: Math) -> str:
        return marked(typst_math.typst(math))

    def scene(self, scene: Scene) -> str:
        if id(scene) not in self._drawn:
            self._drawn[id(scene)] = scene, _drawing(scene)
        self._drawings.append(self._drawn[id(scene)][1])
        width = breaking.printed_width(scene)
        return f"{_FRAME}#frame({width:g}mm,{width / scene.width * scene.height:g}mm);"

    def manuscripts(self, documents: Iterable[Document]) -> list[Manuscript | None]:
        """None for a document that has an unknown kind of block, or has to report its boxes."""
        printed: dict[str, _Printed] = defaultdict(dict)
        try:
            return [self._manuscript(document, printed) for document in documents]
        finally:
            self._drawn.clear()

    def _manuscript(self, document: Document, printed: dict[str, _Printed]) -> Manuscript | None:
        if document.scanning or any(type(block) not in _KINDS for block in breaking.flattened(document.blocks)):
            return None
        self._drawings = []
        # Macros and their names form a cycle, which would keep the blocks until the collector comes.
        with self.printing(replace(document, blocks=())) as (names, macros, images):
            page = self.environment.get_template("page.typ.j2").render(names, body=Markup())
            preamble, _, head = page.partition(_HEAD)
            sections = [[piece(head.strip(), tuple(self._drawings))]]
            self._drawings.clear()
            for block in first_problem_loose(document.blocks):
                for each in self._pieces(block, macros, printed[preamble]):
                    if each:
                        sections[-1].append(each)
                    else:
                        sections.append([])
        footer = piece(f"#foot({typst_math.string(document.footer)}, hide(page-of(10, 10)))")
        return Manuscript(preamble, [*filter(None, sections)], footer, images)

    def _pieces(self, block: Block, macros: Any, printed: _Printed, together: bool = False) -> Iterator[Piece | None]:
        """None stands for a page break."""
        if isinstance(block, PageBreak):
            yield None
        elif isinstance(block, Together):
            for inner in breaking.flattened(block.blocks):
                yield from self._pieces(inner, macros, printed, together=True)
            yield from self._split(str(macros.together(Markup())), together=False)
        else:
            key = _identity(block), together
            if key not in printed:
                printed[key] = block, self._split(printed_block(block, macros), together)
            _, pieces = printed[key]
            yield from pieces

    def _split(self, source: str, together: bool) -> list[Piece]:
        drawings, self._drawings = iter(self._drawings), []
        parts = _START.split("\n" + source)[1:]
        return [piece(part.rstrip(), tuple(islice(drawings, part.count(_FRAME))), together) for part in parts]


def _drawing(scene: Scene) -> Drawing:
    commands, runs = pdf_commands(scene)
    lettering = (Lettering(letters(r.text, r.italic), r.at * UNITS, r.size * UNITS, colour) for r, colour in runs)
    return Drawing(breaking.printed_width(scene) / scene.width / POINT / UNITS, commands.encode(), tuple(lettering))


def _identity(value: object) -> Hashable:
    """Equal for blocks that agree in every field and hold the very same formulas and scenes, as long as those live.

    Comparing formulas would cost as much as printing them, and students share the ones without numbers anyway.
    """
    return _identifier(type(value))(value)


def _new_identifier(kind: type) -> Callable[[Any], Hashable]:
    if kind is str:
        return str
    if kind in (bool, int, float):
        return lambda value: (kind, value)
    if issubclass(kind, tuple):
        return lambda items: tuple([_identifier(type(item))(item) for item in items])
    if is_dataclass(kind) and not issubclass(kind, Math | Scene):
        names = [field.name for field in fields(kind)]
        return lambda value: (kind, *[_identifier(type(item := getattr(value, name)))(item) for name in names])
    return id


_identifier: Callable[[type], Callable[[Any], Hashable]] = cache(_new_identifier)
