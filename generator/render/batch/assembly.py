"""PDFs put together from the blocks of a galley."""

import zlib
from collections.abc import Sequence
from functools import cache
from io import BytesIO

import pikepdf

from generator.document import Document
from generator.render.batch.galley import Galley
from generator.render.batch.paging import Page, paged
from generator.render.batch.pieces import Manuscript, PiecePrinter, page_number

_printer = cache(PiecePrinter)


def assembled(documents: Sequence[Document]) -> list[bytes | None]:
    """The PDF of each document, or None for one that has to be typeset as a whole. All have the same fonts."""
    manuscripts = [_printer().manuscript(document) for document in documents]
    files: list[bytes | None] = [None] * len(documents)
    for preamble in dict.fromkeys(each.preamble for each in manuscripts):
        alike = {place: each for place, each in enumerate(manuscripts) if each.preamble == preamble}
        pieces = (piece for each in alike.values() for part in (*each.sections, [each.footer]) for piece in part)
        images = {stem: image for each in alike.values() for stem, image in each.images.items()}
        galley = Galley(_printer(), preamble, (piece.shape for piece in pieces), images)
        with galley.pdf:
            for place, manuscript in alike.items():
                if pages := _pages(manuscript, galley):
                    files[place] = _file(documents[place], pages, galley)
    return files


def _pages(manuscript: Manuscript, galley: Galley) -> list[Page] | None:
    pages: list[Page] = []
    for pieces in manuscript.sections:
        if any(piece.shape not in galley.settings for piece in pieces):
            return None
        more = paged(pieces, [galley.settings[piece.shape].height for piece in pieces], galley.text_height)
        if more is None:
            return None
        pages += more
    for number, page in enumerate(pages, 1):
        page += [(galley.footer_drop, manuscript.footer), (galley.footer_drop, page_number(number, len(pages)))]
    return pages if all(page[-1][1].shape in galley.settings for page in pages) else None


def _file(document: Document, pages: list[Page], galley: Galley) -> bytes:
    with pikepdf.new() as file:
        used = frozenset().union(*(galley.settings[piece.shape].resources for page in pages for _, piece in page))
        resources = file.make_indirect(_resources(file, galley, {name.decode() for name in used}))
        for page in pages:
            contents = file.make_stream(zlib.compress(_commands(page, galley), 2), Filter=pikepdf.Name.FlateDecode)
            entries = {"/Type": pikepdf.Name.Page, "/MediaBox": [*galley.page.mediabox], "/Resources": resources}
            file.pages.append(pikepdf.Page(file.make_indirect(pikepdf.Dictionary({**entries, "/Contents": contents}))))
        # The only link is in the head, which stands where it stood in the galley.
        if links := [link for link in galley.page.get("/Annots", ()) if bytes(link.A.URI) == document.link.encode()]:
            file.pages[0].Annots = pikepdf.Array([file.copy_foreign(link) for link in links])
        file.docinfo["/Title"], file.Root.Lang = document.title, document.language
        file.save(content := BytesIO(), deterministic_id=True, min_version="1.7")
    return content.getvalue()


def _commands(page: Page, galley: Galley) -> bytes:
    return b"".join(
        b"q 1 0 0 1 0 %.3f cm\n%b\nQ\n" % (-top, galley.settings[piece.shape].filled(piece.digits))
        for top, piece in page
    )


def _resources(file: pikepdf.Pdf, galley: Galley, names: set[str]) -> pikepdf.Dictionary:
    """Only those named, so that no sheet carries an image from a solution."""
    kinds = ((kind, named) for kind, named in galley.page.Resources.items() if isinstance(named, pikepdf.Dictionary))
    return pikepdf.Dictionary(
        {
            kind: {name: file.copy_foreign(item) for name, item in named.items() if name in names}
            for kind, named in kinds
        }
    )
