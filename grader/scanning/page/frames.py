"""Cutting a box from the flattened page, if its frame is really there."""

from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from grader.scanning.boxes import Box, Rectangle
from grader.scanning.page.pictures import Picture, cut, square
from grader.scanning.patch import AROUND, PIXELS_PER_MM, Patch

_PIECE = 3.5  # mm of a frame that are checked at a time
_SLACK = 2  # pixels by which a line may miss its place
_BESIDE = 7  # pixels from a line to clear paper
_FAINTEST = 0.15  # of a line's contrast as it was issued
_BLOT = 6 * PIXELS_PER_MM  # nobody writes anything that is solid over this width


def patch_of(flat: Picture, printed: Picture, box: Box, others: Sequence[Box]) -> Patch:
    x, y, width, height = box.box
    left, top = round((x - AROUND[0]) * PIXELS_PER_MM), round((y - AROUND[1]) * PIXELS_PER_MM)
    wide, tall = round((width + 2 * AROUND[0]) * PIXELS_PER_MM), round((height + 2 * AROUND[1]) * PIXELS_PER_MM)

    def in_pixels(place: Rectangle) -> Rectangle:
        x, y, width, height = (value * PIXELS_PER_MM for value in place)
        return x - left, y - top, width, height

    near = [in_pixels(other.box) for other in others if other is not box]
    return Patch(
        cut(flat, left, top, wide, tall),
        cut(printed, left, top, wide, tall),
        in_pixels(box.box),
        tuple(map(in_pixels, box.cells)),
        tuple((x, y, w, h) for x, y, w, h in near if -w < x < wide and -h < y < tall),
    )


def is_in_view(patch: Patch, box: Box) -> bool:
    """Whether all of its frame is in place and sharp, and nothing covers its inside."""
    frames = patch.cells if box.ticks else (patch.box,)
    pieces = [
        (seen, issued)
        for frame in frames
        for seen, issued in zip(_contrasts(patch.scan, frame), _contrasts(patch.printed, frame), strict=True)
        if issued > 30  # an instructor's layout may leave a side open
    ]
    return bool(pieces) and all(seen >= _FAINTEST * issued for seen, issued in pieces) and not _is_blotted(patch)


def divider_strength(patch: Patch) -> float:
    """How much is left of the grey lines between the cells, from 0 to about 1. They are as faint as pencil."""
    seen, issued = (
        np.median([_contrast(picture.T, x, y + 8, y + height - 8) for x, y, _, height in patch.cells[1:]])
        for picture in (patch.scan, patch.printed)
    )
    return float(seen / max(issued, 1))


def _contrasts(picture: Picture, frame: Rectangle) -> Iterator[float]:
    x, y, width, height = frame
    for view, lines, start, length in ((picture, (y, y + height), x, width), (picture.T, (x, x + width), y, height)):
        count = max(1, round(length / (_PIECE * PIXELS_PER_MM)))
        for line in lines:
            for piece in range(count):
                yield _contrast(view, line, start + length * piece / count, start + length * (piece + 1) / count)


def _contrast(picture: Picture, y: float, start: float, end: float) -> float:
    """Of a level line against the paper on its lighter side."""
    row = int(y)
    across = picture[row - _BESIDE : row + _BESIDE + 1, int(start) + 2 : int(end) - 2].mean(axis=1)
    return float(across.max() - across[_BESIDE - _SLACK : _BESIDE + _SLACK + 1].min())


def _is_blotted(patch: Patch) -> bool:
    x, y, width, height = map(round, patch.box)
    dark = (patch.scan < 128).astype(np.uint8)
    return bool(cv2.erode(dark, square(_BLOT))[y : y + height, x : x + width].any())
