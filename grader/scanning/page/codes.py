"""Finding and reading the codes of a page."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import cv2
import numpy as np
import zxingcpp

from grader.scanning.marks import CODE_SIDE, MODULES, Code, code_places, parse_code
from grader.scanning.page.pictures import Picture, Points, corners, evenly_lit, scaled, square

_FINDER = np.array([0, 0, 255, 0, 255], np.uint8)[abs(np.mgrid[-4:5, -4:5]).max(axis=0)]  # with its white border
_FORMAT = np.array([1, -1, -1, -1, *[0] * 10, 1, 0, 0, 1, 1, 1, -1])
"""Row 8 is lighter (1) or darker (-1) than column 8 in these modules, which name the level Q and the mask 2."""
_LEAST_CONTRAST = 0.3
_LEAST_MIRRORED_CONTRAST = 0.55  # below this, it shines through from the other side of the leaf


class Sighting(NamedTuple):
    code: Code
    corners: Points  # in the picture, clockwise from the top left as printed


def find_codes(grey: Picture) -> list[Sighting]:
    """Ours alone. Further ways are tried until one gives a code."""
    for picture, binarizer in _attempts(grey):
        found = zxingcpp.read_barcodes(picture, zxingcpp.BarcodeFormat.QRCode, try_invert=False, binarizer=binarizer)
        factor = grey.shape[1] / picture.shape[1]
        sightings: list[Sighting] = []
        for each in found:
            if code := parse_code(each.text):
                at = each.position
                points = [(point.x, point.y) for point in (at.top_left, at.top_right, at.bottom_right, at.bottom_left)]
                seen = _checked(grey, Sighting(code, np.array(points, float) * factor - 0.5))
                if seen and not any(_is_same(seen, other) for other in sightings):
                    sightings.append(seen)
        if sightings:
            return sightings
    return []


def code_at(
    grey: Picture, pictured: Callable[[Points], Points], size: tuple[float, float], corner: int
) -> Sighting | None:
    """The code of a corner whose place is known, also if the patterns by which codes are found are spoilt."""
    outline = pictured(corners(*code_places(size)[corner], CODE_SIDE, CODE_SIDE))
    module = np.array([outline[1] - outline[0], outline[3] - outline[0]]) / MODULES
    for slip in (0, 0), (0.35, 0), (-0.35, 0), (0, 0.35), (0, -0.35):
        modules = _modules(grey, outline + slip @ module)
        clean = cv2.threshold(modules, 0, 255, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[1]
        clean[6, 8:13] = clean[8:13, 6] = 0, 255, 0, 255, 0
        clean[:8, :8], clean[:8, -8:], clean[-8:, :8] = _FINDER[1:, 1:], _FINDER[1:, :-1], _FINDER[:-1, 1:]
        drawn = np.pad(clean, 4, constant_values=255).repeat(3, axis=0).repeat(3, axis=1)
        for each in zxingcpp.read_barcodes(drawn, zxingcpp.BarcodeFormat.QRCode, is_pure=True, try_invert=False):
            if (code := parse_code(each.text)) and code.corner == corner:
                return _checked(grey, Sighting(code, outline))
    return None


def _modules(grey: Picture, outline: Points) -> Picture:
    """The shade of the middle of each."""
    side = MODULES * 4
    into = cv2.getPerspectiveTransform(outline.astype("f4"), corners(-0.5, -0.5, side, side).astype("f4"))
    return cv2.blur(cv2.warpPerspective(grey, into, (side, side)), (2, 2))[2::4, 2::4].copy()


def _attempts(grey: Picture) -> Iterator[tuple[Picture, zxingcpp.Binarizer]]:
    local, fixed = zxingcpp.Binarizer.LocalAverage, zxingcpp.Binarizer.FixedThreshold
    yield grey, local
    even = evenly_lit(grey, max(grey.shape) / 297)
    if np.count_nonzero(scaled(even, 0.25) < 170) < 50:
        return  # too little is dark
    smooth = cv2.GaussianBlur(even, (0, 0), max(grey.shape) / 2000)
    yield smooth, local
    yield cv2.morphologyEx(even, cv2.MORPH_CLOSE, square(max(2, round(max(grey.shape) / 800)))), fixed  # no pen strokes
    larger = scaled(even, 3400 / max(grey.shape))
    sharp = cv2.addWeighted(larger, 2.5, cv2.GaussianBlur(larger, (0, 0), 4), -1.5, 0)
    yield sharp, local
    for level in (80, 175):
        yield cv2.threshold(smooth, level, 255, cv2.THRESH_BINARY)[1], fixed


def _is_same(one: Sighting, other: Sighting) -> bool:
    apart = np.linalg.norm(one.corners.mean(axis=0) - other.corners.mean(axis=0))
    return one.code == other.code and bool(apart < np.linalg.norm(one.corners[0] - one.corners[1]))


def _checked(grey: Picture, seen: Sighting) -> Sighting | None:
    """With the corners of a mirror image put right. None if it is too faint to be printed on this side."""
    modules = _modules(grey, seen.corners)
    dark, light = np.percentile(modules, (10, 90))
    is_mirrored = (modules[8] - modules[:, 8].astype(float)) @ _FORMAT < 0
    if light - dark < light * (_LEAST_MIRRORED_CONTRAST if is_mirrored else _LEAST_CONTRAST):
        return None
    return seen._replace(corners=seen.corners[[0, 3, 2, 1]]) if is_mirrored else seen
