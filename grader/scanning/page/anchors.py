"""Small parts of the issued page that can be found again in its scan."""

from dataclasses import dataclass
from itertools import product
from pathlib import Path

import cv2
import numpy as np

from grader.scanning.page.pdfs import issued_page
from grader.scanning.page.pictures import Picture, Points, halved
from grader.scanning.patch import PIXELS_PER_MM

ANCHOR_SCALE = PIXELS_PER_MM // 2
"""Pixels per mm."""

_HALF = 6 * ANCHOR_SCALE  # of an anchor's side
_SPACING = 14  # mm
_LEAST_LIKENESS = 0.55
_LEAST_LEAD = 0.1  # over the next best place, which in a row of cells is the next cell


@dataclass(frozen=True)
class Blank:
    """A page as it was issued."""

    size: tuple[float, float]
    picture: Picture  # with PIXELS_PER_MM
    small: Picture  # with ANCHOR_SCALE
    anchors: Points  # their middles, in whole mm
    lines: Points  # places on level and upright lines, far from any anchor: x, y, and the axis across the line


def load_blank(path: Path, page: int, size: tuple[float, float]) -> Blank:
    picture = issued_page(path, page, size, PIXELS_PER_MM)
    small = halved(picture)
    anchors = _anchors(small)
    return Blank(size, picture, small, anchors, _lines(small, anchors))


def _anchors(small: Picture) -> Points:
    """In each square of a grid, the place that has most edges in both directions."""
    strength = cv2.cornerMinEigenVal(halved(small), 15)[::2, ::2]
    found = []
    for top, left in product(*(range(0, side - 6, _SPACING) for side in strength.shape)):
        _, most, _, (x, y) = cv2.minMaxLoc(strength[top + 3 : top + _SPACING - 3, left + 3 : left + _SPACING - 3])
        if most > 0.0006:
            found.append((left + 3 + x, top + 3 + y))
    margin = _HALF // ANCHOR_SCALE
    return np.clip(found, margin, np.array(strength.shape[::-1]) - margin - 1).astype(float)


def _lines(small: Picture, anchors: Points) -> Points:
    """Along the frame of a large box, these are all that tells how the paper is bent."""
    found = []
    step = _SPACING * ANCHOR_SCALE
    for axis, view in enumerate((small.T, small)):
        for along in range(step, view.shape[1] - step, step):
            is_line = view[:, along - _HALF : along + _HALF].max(axis=1) < 200
            for across in np.flatnonzero(is_line[1:] & ~is_line[:-1]):
                place = np.round(np.array((along, across) if axis else (across, along)) / ANCHOR_SCALE)
                if step < across < len(view) - step and np.linalg.norm(anchors - place, axis=1).min() > 10:
                    found.append((*place, axis))
    return np.array(found).reshape(-1, 3)


def find_lines(blank: Blank, flat: Picture) -> Points:
    """As `find_anchors`, within 3 mm and across each line alone."""
    half, margin = 2 * ANCHOR_SCALE, 3 * ANCHOR_SCALE
    shifts = np.full((len(blank.lines), 2), np.nan)
    for number, (x, y, axis) in enumerate(blank.lines.astype(int)):
        along, across = (value * ANCHOR_SCALE for value in ((x, y) if axis else (y, x)))
        seen, printed = (
            np.median((picture if axis else picture.T)[across - rows : across + rows, along - half : along + half], 1)
            for picture, rows in ((flat, half + margin), (blank.small, half))
        )
        likeness = np.correlate(255 - seen, np.convolve(255 - printed, (1, 2, 1), "same"))
        likeness -= likeness.min()
        best = int(likeness.argmax())
        others = np.delete(likeness, slice(max(best - 4, 0), best + 5))
        if 0 < best < 2 * margin and np.ptp(seen) > 25 and others.max() < 0.5 * likeness[best]:
            shifts[number] = 0
            shifts[number, axis] = (best + _summit(*likeness[best - 1 : best + 2]) - margin) / ANCHOR_SCALE
    return shifts


def find_anchors(blank: Blank, flat: Picture, reach: float) -> Points:
    """How far each anchor lies from its place in mm, or NaN. ``flat`` is the scan, roughly over ``blank.small``."""
    margin = round(reach * ANCHOR_SCALE)
    scan = np.pad(cv2.GaussianBlur(flat, (5, 5), 0.9), margin, constant_values=255)
    printed = cv2.GaussianBlur(blank.small, (5, 5), 1.0)
    shifts = np.full(blank.anchors.shape, np.nan)
    for number, (x, y) in enumerate((blank.anchors * ANCHOR_SCALE - _HALF).astype(int)):
        around = scan[y : y + 2 * (_HALF + margin), x : x + 2 * (_HALF + margin)]
        likeness = cv2.matchTemplate(around, printed[y : y + 2 * _HALF, x : x + 2 * _HALF], cv2.TM_CCOEFF_NORMED)
        _, best, _, (i, j) = cv2.minMaxLoc(likeness)
        if best >= _LEAST_LIKENESS and min(i, j) > 0 and max(i, j) < 2 * margin:
            shift = i + _summit(*likeness[j, i - 1 : i + 2]), j + _summit(*likeness[j - 1 : j + 2, i])
            likeness[max(j - 5, 0) : j + 6, max(i - 5, 0) : i + 6] = 0
            if best - likeness.max() >= _LEAST_LEAD:
                shifts[number] = (np.array(shift) - margin) / ANCHOR_SCALE
    return shifts


def _summit(before: float, at: float, after: float) -> float:
    """Of the parabola through three neighbouring values."""
    return (after - before) / max(2 * (2 * at - before - after), 1e-6)
