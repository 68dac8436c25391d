"""Whether a box is really where the flattened page should have it, and can be seen."""

from dataclasses import dataclass

import cv2
import numpy as np

from grader.scanning.boxes import Box, Rectangle
from grader.scanning.marks import mark_centres
from grader.scanning.page.pictures import Picture, square
from grader.scanning.patch import PIXELS_PER_MM as MM

_PIECE = 3.5  # mm of a frame that are checked at a time
_SLACK = 2  # pixels by which a line may miss its place
_BESIDE = 7  # pixels from a line to clear paper
_FAINTEST = 0.15  # of a line's contrast as it was issued
_LEAST_SHARPNESS = 0.55  # of a line's contrast that is regained 3 pixels from it; a blur of 0.3 mm leaves as much
_LEAST_OF_BROKEN = 0.35  # of the pieces of a frame
_BLOT = 6 * MM  # nobody writes anything that is solid over this width
_MOST_LOST = 0.05  # of the print in line with a box


@dataclass(frozen=True)
class Flat:
    """A page with `PIXELS_PER_MM`."""

    raw: Picture
    scan: Picture  # evenly lit
    printed: Picture  # as it was issued
    is_bilevel: bool  # it was scanned in black and white


def is_black_and_white(grey: Picture) -> bool:
    """Also after JPEG or slight resampling. In a grey scan, the edges of the print are neither black nor white."""
    rows = grey[::8]
    edges = rows[:, 1:-1][cv2.absdiff(rows[:, :-2], rows[:, 2:]) > 100]
    return bool(np.count_nonzero((edges > 70) & (edges < 185)) < 0.2 * len(edges))


def is_in_view(flat: Flat, box: Box) -> bool:
    seen, issued = (
        np.concatenate([_across_frame(picture, frame) for frame in (box.cells if box.ticks else (box.box,))])
        for picture in (flat.scan, flat.printed)
    )
    is_drawn = _contrasts(issued) > 30  # an instructor's layout may leave a side open
    seen, issued = seen[is_drawn], issued[is_drawn]
    is_found = _contrasts(seen) >= _FAINTEST * _contrasts(issued)
    if not is_found.any():
        return False
    # Black and white breaks thin lines. A fold or a cut would have taken a corner of the page as well.
    is_whole = is_found.all() or (flat.is_bilevel and is_found.mean() > _LEAST_OF_BROKEN and _has_its_corners(flat))
    return bool(is_whole) and _is_sharp(seen[is_found]) and _has_its_question(flat, box) and not _is_covered(flat, box)


def line_strength(flat: Flat, box: Box) -> float:
    """How much is left of its faintest lines, from 0 to about 1: those between its cells, or else its frame."""

    def darkness(picture: Picture) -> float:
        if has_dividers(box):
            lines = np.concatenate([_across(picture.T, x, y + 1, tall - 2) for x, y, _, tall in box.cells[1:]])
        else:
            lines = _across_frame(picture, box.cells[0] if box.cells else box.box)
        below = np.median(lines, axis=1, keepdims=True) - lines[:, _BESIDE - 3 : _BESIDE + 4]
        return float(np.percentile(below.sum(axis=1), 30))

    return darkness(flat.scan) / max(darkness(flat.printed), 1)


def has_dividers(box: Box) -> bool:
    return len(box.cells) > 1 and not box.ticks


def _across_frame(picture: Picture, frame: Rectangle) -> Picture:
    x, y, width, height = frame
    level = [_across(picture, at, x, width) for at in (y, y + height)]
    return np.concatenate(level + [_across(picture.T, at, y, height) for at in (x, x + width)])


def _across(picture: Picture, y: float, x: float, length: float) -> Picture:
    """For each piece of a level line, the mean shades from above it to below it."""
    rows = np.clip(np.arange(-_BESIDE, _BESIDE + 1) + int(y * MM), 0, len(picture) - 1)
    band = picture[rows, int(x * MM) + 2 : int((x + length) * MM) - 2].astype(float)
    ends = np.linspace(0, band.shape[1], max(1, round(length / _PIECE)) + 1).astype(int)
    return (np.add.reduceat(band, ends[:-1], axis=1) / np.diff(ends)).T


def _contrasts(lines: Picture) -> Picture:
    return lines.max(axis=1) - lines[:, _BESIDE - _SLACK : _BESIDE + _SLACK + 1].min(axis=1)


def _is_sharp(lines: Picture) -> bool:
    """Along the level lines and the upright ones alike, as a shaken camera blurs in one direction."""
    pieces = np.arange(len(lines))
    middle = lines[:, _BESIDE - _SLACK : _BESIDE + _SLACK + 1].argmin(axis=1) + _BESIDE - _SLACK
    beside = np.maximum(lines[pieces, middle - 3], lines[pieces, middle + 3])
    sharpness = (beside - lines[pieces, middle]) / _contrasts(lines)
    return bool(min(np.median(sharpness), np.median(sharpness[-4:])) >= _LEAST_SHARPNESS)


def _has_its_corners(flat: Flat) -> bool:
    height, width = flat.scan.shape
    return all(flat.scan[int(y * MM), int(x * MM)] < 128 for x, y in mark_centres((width / MM, height / MM)))


def _has_its_question(flat: Flat, box: Box) -> bool:
    """One row of cells looks like the next, but the words beside and above them differ. Writing only adds to them."""
    _, y, _, height = box.box
    rows = slice(max(0, int((y - 3) * MM)), int((y + min(height, 15) + 1) * MM))
    columns = slice(20 * MM, -20 * MM)
    printed, scan = flat.printed[rows, columns], flat.scan[rows, columns]
    lines = cv2.morphologyEx(printed, cv2.MORPH_CLOSE, np.ones((1, 4 * MM), np.uint8))
    lines = np.minimum(lines, cv2.morphologyEx(printed, cv2.MORPH_CLOSE, np.ones((4 * MM, 1), np.uint8)))
    words = (cv2.blur(printed, (2, 2)) < 110) & (lines > 240)
    if np.count_nonzero(words) < 30:
        return True
    darkness = 255 - cv2.erode(scan, square(5))[words]
    return bool(np.mean(darkness < 0.25 * np.percentile(darkness, 80) + 5) < _MOST_LOST)


def _is_covered(flat: Flat, box: Box) -> bool:
    """By something black, or by something darker than the paper all along its frame."""
    x, y, width, height = (round(length * MM) for length in box.box)
    inside = np.s_[y : y + height, x : x + width]
    if min(width, height) < _BLOT:
        return False
    solid = cv2.erode((flat.scan[inside] < 128).astype(np.uint8), square(_BLOT), borderValue=(0,))
    paper = cv2.dilate(flat.raw[inside][::4, ::4], square(_BLOT // 4))
    rim = min(paper[[0, -1]].min(), paper[:, [0, -1]].min())
    return bool(solid.any() or paper.min() < 0.8 * rim)
