"""Where pages break. The rules are Typst's, so a document looks the same whichever way it is made."""

from collections.abc import Sequence

from generator.render.batch.pieces import Piece

Page = list[tuple[float, Piece]]
"""Pieces, each with its distance from the top of the text area."""

_SLACK = 1e-3


def paged(pieces: Sequence[Piece], heights: Sequence[float], room: float) -> list[Page] | None:
    """None if a piece would have to run on from one page to the next."""
    pages: list[Page] = [[]]
    place, end, gap = 0, 0.0, 0.0
    stuck = 0  # how many sticky pieces the page ends in
    while place < len(pieces):
        piece, page = pieces[place], pages[-1]
        top = end + max(gap, piece.above) if page else 0.0
        if top + heights[place] > room + _SLACK:
            if piece.breakable:
                return None
            if top:
                if stuck and page[-stuck][0]:  # they move along, unless they started the page
                    del page[-stuck:]
                    place -= stuck
                pages.append([])
                stuck = 0
                continue
        page.append((top, piece))
        stuck = stuck + 1 if piece.sticky else 0
        place, end, gap = place + 1, top + heights[place], piece.below
    return pages
