"""Telling handwriting from print and from dirt: streaks, specks, staples, holes, edges, and what shines through."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from grader.scanning.boxes import Rectangle
from grader.scanning.ink import INK_SCALE, Mask
from grader.scanning.page.pictures import Picture, halved, square

_FAINTEST = 30  # grey levels between a stroke and the paper right beside it
_EDGE = 7  # mm along the edges, where only dirt is expected
_CORNER = 28  # mm from a corner, for staples and dog-ears
_PUNCHED = 22  # mm from an edge, for holes
_SMUDGED = 40  # mm²
_SHORTEST = 2.2  # mm, of a stroke that counts as writing


@dataclass(frozen=True)
class Writing:
    """The masks have `INK_SCALE`."""

    sure: Mask
    possible: Mask
    exists: bool


def find_writing(flat: Picture, printed: Picture | None = None, boxes: Sequence[Rectangle] = ()) -> Writing:
    """Both pictures are evenly lit, and have twice `INK_SCALE`. In ``boxes``, even a dot is taken for writing."""
    small = halved(flat)
    smooth = cv2.GaussianBlur(flat, (3, 3), 0.7)
    depth = cv2.morphologyEx(smooth, cv2.MORPH_BLACKHAT, square(9))
    depth = cv2.dilate(depth, square(2), anchor=(0, 0))[::2, ::2][: small.shape[0], : small.shape[1]]
    grain = float(np.median(depth[::4, ::4]))
    inked = None if printed is None else halved(printed)
    black = 0 if inked is None else min(float(np.median(small[inked == 0])), 128)  # of the marks and the codes
    level = max(_FAINTEST * (1 - black / 255) + grain, 3 * grain)
    strong, weak = ((depth > level) | (small < 110)).astype(np.uint8), (depth > 0.7 * level).astype(np.uint8)
    weak |= strong
    if inked is not None:
        inked = (inked < 245).astype(np.uint8)
        strong[cv2.dilate(inked, square(5)) > 0] = 0
        weak[cv2.dilate(inked, square(3)) > 0] = 0
    streaks = _streaks(weak)
    strong[streaks > 0] = 0
    sure, exists = _strokes(strong, small, boxes)
    return Writing(sure, np.where(cv2.dilate(strong, square(9)), weak, 0) | streaks, exists)


def has_smudges(flat: Picture) -> bool:
    """Whether it has broad grey areas away from its edges, as print has that is too blurred to show strokes."""
    coarse = cv2.medianBlur(halved(halved(flat)), 5)  # two pixels to the mm
    inner = coarse[2 * _CORNER : -2 * _CORNER, 2 * _CORNER : -2 * _CORNER]
    return bool(inner.size and np.count_nonzero(inner < np.median(inner) - 24) > 4 * _SMUDGED)


def _streaks(marked: Mask) -> Mask:
    """Straight lines over the whole page, as from dust on a scanner's glass or from a crease."""
    found = np.zeros_like(marked)
    for view, drawn in ((marked, found), (marked.T, found.T)):
        height, width = view.shape
        upright = cv2.morphologyEx(np.ascontiguousarray(view), cv2.MORPH_OPEN, np.ones((7, 1), np.uint8))
        rows = np.arange(0, height, 4)
        votes = np.zeros_like(upright)
        votes[rows] = upright[rows]
        lines = cv2.HoughLines(votes, 1, 0.002, int(0.3 * len(rows)), min_theta=-0.25, max_theta=0.25)
        rows = np.arange(height)
        for distance, angle in [] if lines is None else lines.reshape(-1, 2)[:60]:
            middle = np.round((distance - rows * np.sin(angle)) / np.cos(angle)).astype(int)
            columns = np.clip(middle[:, None] + np.arange(-3, 4), 0, width - 1)
            hits = view[rows[:, None], columns].any(axis=1)
            if hits.mean() > 0.5 and min(hits[: height // 8].mean(), hits[-height // 8 :].mean()) > 0.25:
                drawn[rows[:, None], columns] = 1
    return found


def _strokes(marked: Mask, small: Picture, boxes: Sequence[Rectangle]) -> tuple[Mask, bool]:
    """What is left without dirt, and whether any of it is long enough for a character."""
    count, labels, stats, _ = cv2.connectedComponentsWithStats(cv2.dilate(marked, square(3)))
    height, width = (side / INK_SCALE for side in marked.shape)
    left, top, wide, tall = (stats[:, :4] / INK_SCALE).T
    across, down = np.minimum(left + wide, width - left), np.minimum(top + tall, height - top)  # how far in it reaches
    from_edge = np.minimum.reduce([left, top, width - left - wide, height - top - tall])
    length = np.maximum(wide, tall) - 2 / INK_SCALE
    is_boxed = np.zeros(count, bool)
    for x, y, w, h in boxes:
        is_boxed |= (left > x - 1) & (left + wide < x + w + 1) & (top > y - 1) & (top + tall < y + h + 1)
    is_hole = (np.minimum(across, down) < _PUNCHED) & (abs(wide - tall) < 1.5) & (length > 4.5) & (length < 8)
    is_dirt = (np.minimum(across, down) < _EDGE) | (from_edge < 1) | (np.maximum(across, down) < _CORNER) | is_hole
    is_long = length >= _SHORTEST
    is_kept = np.where(is_boxed, length >= 0.7, is_long & ~is_dirt)
    is_kept[0] = False
    return marked & is_kept.astype(np.uint8)[labels], bool((is_kept & is_long).any())
