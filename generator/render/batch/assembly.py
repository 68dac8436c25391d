"""PDFs put together from the blocks of a galley."""

import zlib
from collections.abc import Iterator, Sequence
from functools import cache
from io import BytesIO

import pikepdf

from generator.document import Document
from generator.figures.pdf import filling
from generator.render.batch.galley import Galley, Setting, set_galley
from generator.render.batch.manuscript import Manuscript, PiecePrinter
from generator.render.batch.paging import Page, paged
from generator.render.batch.pieces import FRAME, LABEL_SIZE, Drawing, Piece, page_number

_PAGE_NUMBERS = [page_number(*pair).shape for pair in ((1, 1), (1, 10), (10, 10))]
_COMPRESSION = 2  # the usual level takes three times as long

_printer = cache(PiecePrinter)


class _NotSet(Exception):
    """The galley cannot give this document."""


def assembled(documents: Sequence[Document]) -> list[bytes | None]:
    """The PDF of each document, or None for one that has to be typeset as a whole. The files share their fonts."""
    manuscripts = _printer().manuscripts(documents)
    files: list[bytes | None] = [None] * len(documents)
    for preamble in dict.fromkeys(each.preamble for each in manuscripts):
        alike = {place: each for place, each in enumerate(manuscripts) if each.preamble == preamble}
        if galley := _galley(preamble, [*alike.values()]):
            with galley.pdf:
                for place, manuscript in alike.items():
                    files[place] = _Assembly(galley).file(documents[place], manuscript)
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
        self.resources: set[bytes] = set()

    def file(self, document: Document, manuscript: Manuscript) -> bytes | None:
        try:
            pages = [page for pieces in manuscript.sections for page in self._pages(pieces)]
            drop = self.galley.footer_drop
            for number, page in enumerate(pages, 1):
                page += [(drop, manuscript.footer), (drop, page_number(number, len(pages)))]
            contents = [b"".join(self._placed(*each) for each in page) for page in pages]
        except _NotSet:
            return None
        return _file(document, contents, self.galley.pdf.pages[0], self.resources)

    def _setting(self, piece: Piece) -> Setting:
        setting = self.galley.settings.get(piece.shape)
        if setting is None or len(setting.corners) != len(piece.figures):
            raise _NotSet
        self.resources |= setting.resources
        return setting

    def _pages(self, pieces: Sequence[Piece]) -> list[Page]:
        if pages := paged(pieces, [self._setting(piece).height for piece in pieces], self.galley.text_height):
            return pages
        raise _NotSet

    def _placed(self, top: float, piece: Piece) -> bytes:
        setting = self._setting(piece)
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


def _file(document: Document, contents: list[bytes], galley: pikepdf.Page, names: set[bytes]) -> bytes:
    """It gets only the resources it names, so that no sheet carries an image from a solution."""
    with pikepdf.new() as file:
        resources = {
            kind: {name: file.copy_foreign(item) for name, item in named.items() if name.encode() in names}
            for kind, named in galley.Resources.items()
            if isinstance(named, pikepdf.Dictionary)
        }
        box, shared = [*galley.mediabox], file.make_indirect(pikepdf.Dictionary(resources))
        for commands in contents:
            stream = file.make_stream(zlib.compress(commands, _COMPRESSION), Filter=pikepdf.Name.FlateDecode)
            page = pikepdf.Dictionary(Type=pikepdf.Name.Page, MediaBox=box, Resources=shared, Contents=stream)
            file.pages.append(pikepdf.Page(file.make_indirect(page)))
        # The only link is in the head, which stands where it stood in the galley.
        if links := [link for link in galley.get("/Annots", ()) if bytes(link.A.URI) == document.link.encode()]:
            file.pages[0].Annots = pikepdf.Array([file.copy_foreign(link) for link in links])
        file.docinfo["/Title"], file.Root.Lang = document.title, document.language
        file.save(content := BytesIO(), deterministic_id=True, min_version="1.7")
    return content.getvalue()
