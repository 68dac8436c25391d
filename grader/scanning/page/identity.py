"""Which printed page a picture shows. This is never guessed."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from grader.scanning.page.codes import Sighting, code_at, find_codes
from grader.scanning.page.guesses import by_marks, code_corners
from grader.scanning.page.pictures import Picture, mapped
from grader.scanning.page.placing import Placement

Size = tuple[float, float]

_ASTRAY = 1.5  # mm between a code and its place on the sheet


def sight(grey: Picture, paper_sizes: Sequence[Size]) -> list[Sighting]:
    """The codes in a picture. If none is found as it is, they are looked for beside the corner marks."""
    if sightings := find_codes(grey):
        return sightings
    for size in paper_sizes:
        for guess in by_marks(grey, size):
            if sightings := [
                seen for corner in (0, 1) if (seen := code_at(grey, partial(mapped, guess), size, corner))
            ]:
                return sightings
    return []


def named_page(sightings: Sequence[Sighting]) -> tuple[str, int] | None:
    """The print's code and the page, unless the picture shows none or several, or two copies of one."""
    pages = {(seen.code.sheet, seen.code.page) for seen in sightings}
    return pages.pop() if len(pages) == 1 and len({seen.code for seen in sightings}) == len(sightings) else None


def belong_to_leaf(sightings: Sequence[Sighting], grey: Picture, placement: Placement, size: Size) -> bool:
    """False if a code is that of a leaf underneath, which looks out at the side or through a torn corner."""
    for seen in sightings:
        apart = np.linalg.norm((placement.pictured(code_corners(seen, size)) - seen.corners).mean(axis=0))
        if apart > _ASTRAY * placement.resolution(size):
            return False
    unread = {0, 1} - {seen.code.corner for seen in sightings}
    further = [other for corner in unread if (other := code_at(grey, placement.pictured, size, corner))]
    return named_page([*sightings, *further]) is not None
