"""PDFs put together from the blocks of a galley."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache

from generator.render.batch.files import FileWriter
from generator.render.batch.galley import Galley, Setting, set_galley
from generator.render.batch.manuscript import Manuscript, PiecePrinter
from generator.render.batch.paging import Page, paged
from generator.render.batch.pen import filling
from generator.render.batch.pieces import FRAME, LABEL_SIZE, Drawing, Piece, page_number
from generator.render.document import Document

_PAGE_NUMBERS = [page_number(*pair).shape for pair in ((1, 1), (1, 10), (10, 10))]

_printer = cache(PiecePrinter)


class _NotSet(Exception):
    """The galley cannot give this document."""


def assembled(documents: Sequence[Document]) -> list[bytes | None]:
    """The PDF of each document, or None for one that has to be typeset as a whole. The files share their fonts."""
    manuscripts = {place: each for place, each in enumerate(_printer().manuscripts(documents)) if each}
    files: list[bytes | None] = [None] * len(documents)
    for preamble in dict.fromkeys(each.preamble for each in manuscripts.values()):
        alike = {place: each for place, each in manuscripts.items() if each.preamble == preamble}
        if galley := _galley(preamble, [*alike.values()]):
            writer = FileWriter(galley.pdf)
            for place, manuscript in alike.items():
                with suppress(_NotSet):
                    assembly = _Assembly(galley)
                    contents = assembly.contents(manuscript)
                    files[place] = writer.file(contents, assembly.resources, documents[place].link)
    return files


def _galley(preamble: str, manuscripts: Sequence[Manuscript]) -> Galley | None:
    pieces = [piece for each in manuscripts for part in (*each.sections, [each.footer]) for piece in part]
    letters = (each.piece.shape for piece in pieces for figure in piece.figures for each in figure.letters)
    images = {stem: image for each in manuscripts for stem, image in each.images.items()}
    return set_galley(_printer(), preamble, (piece.shape for piece in pieces), [*_PAGE_NUMBERS, *letters], images)


class _Assembly:
    """Of one document."""

    def __init__(self, galley: Galley) -> None:
        self.galley = galley
        self._used: set[frozenset[bytes]] = set()

    @property
    def resources(self) -> frozenset[bytes]:
        """The names of what the pages so far refer to."""
        return frozenset().union(*self._used)

    def contents(self, manuscript: Manuscript) -> list[bytes]:
        """The drawing commands of each page."""
        pages = [page for pieces in manuscript.sections for page in self._pages(pieces)]
        drop = self.galley.footer_drop
        for number, page in enumerate(pages, 1):
            page += [(drop, manuscript.footer), (drop, page_number(number, len(pages)))]
        return [b"".join(self._placed(*each) for each in page) for page in pages]

    def _setting(self, piece: Piece) -> Setting:
        setting = self.galley.settings.get(piece.shape)
        if setting is None or len(setting.corners) != len(piece.figures):
            raise _NotSet
        self._used.add(setting.resources)
        return setting

    def _pages(self, pieces: Sequence[Piece]) -> list[Page]:
        if pages := paged(pieces, [self._setting(piece).height for piece in pieces], self.galley.text_height):
            return pages
        raise _NotSet

    def _placed(self, top: float, piece: Piece) -> bytes:
        setting = self._setting(piece)
        if top and setting.has_patterns:
            raise _NotSet
        commands = setting.filled(piece.digits)
        for corner, figure in zip(setting.corners, piece.figures, strict=True):
            commands = commands.replace(FRAME, b"".join(self._drawn(figure, corner)), 1)
        return b"q 1 0 0 1 0 %.3f cm\n%bQ\n" % (-top, commands)

    def _drawn(self, figure: Drawing, corner: complex) -> Iterator[bytes]:
        yield b"q %f 0 0 %f %.3f %.3f cm\n" % (figure.scale, figure.scale, corner.real, corner.imag)
        yield figure.commands
        for piece, at, size, colour in figure.letters:
            scale = size / LABEL_SIZE
            shift = at - scale * self.galley.origin
            yield b"q %b%f 0 0 %f %.1f %.1f cm\n" % (filling(colour).encode(), scale, scale, shift.real, shift.imag)
            yield self._setting(piece).filled(piece.digits) + b"Q\n"
        yield b"Q\n"
