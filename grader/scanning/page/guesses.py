"""First guesses of where a sheet lies in a picture, each a homography from its mm to the picture's pixels."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

import cv2
import numpy as np

from grader.scanning.marks import CODE_SIDE, MARK, code_places, mark_centres
from grader.scanning.page.anchors import ANCHOR_SCALE, Blank
from grader.scanning.page.codes import Sighting
from grader.scanning.page.pictures import Homography, Picture, Points, corners, evenly_lit, mapped, scaled, square

_MARKS_SIDE = 1100  # of the picture in which corner marks are looked for
_FEATURES_SIDE = 1400


def guesses(grey: Picture, blank: Blank, sightings: Sequence[Sighting]) -> Iterator[Homography]:
    """The quickest first."""
    if sightings:
        yield _by_codes(sightings, _squares(grey), blank.size)
    else:
        yield from by_marks(grey, blank.size)
    yield from _by_print(grey, blank)


def code_corners(seen: Sighting, size: tuple[float, float]) -> Points:
    """Where it was printed."""
    return corners(*code_places(size)[seen.code.corner], CODE_SIDE, CODE_SIDE)


def _squares(grey: Picture) -> Points:
    """The x, y and side of all that could be a corner mark."""
    factor = _MARKS_SIDE / max(grey.shape)
    even = evenly_lit(scaled(grey, factor), _MARKS_SIDE / 297)
    solid = cv2.morphologyEx((even < 150).astype(np.uint8), cv2.MORPH_OPEN, square(5))
    found = []
    for outline in cv2.findContours(solid, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
        (x, y), sides, _ = cv2.minAreaRect(outline)
        if 5 <= min(sides) <= max(sides) <= min(24, 1.7 * min(sides)):
            area = cv2.contourArea(outline)
            if area > 0.75 * sides[0] * sides[1]:
                found.append(((x + 0.5) / factor - 0.5, (y + 0.5) / factor - 0.5, (area**0.5 + 1) / factor))
    return np.array(found).reshape(-1, 3)


def _by_codes(sightings: Sequence[Sighting], squares: Points, size: tuple[float, float]) -> Homography:
    """With those squares as corner marks that agree best with the codes."""
    printed = np.concatenate([code_corners(seen, size) for seen in sightings])
    pictured = np.concatenate([seen.corners for seen in sightings])
    best = _affine(printed, pictured)
    if not len(squares):
        return best
    scale = abs(np.linalg.det(best)) ** 0.5
    places = mapped(np.linalg.inv(best), squares[:, :2])
    has_size = abs(np.log(squares[:, 2] / (MARK * scale))) < 0.5
    options = []
    for mark in mark_centres(size):
        apart = np.linalg.norm(places - mark, axis=1)
        reach = 3 + 0.35 * np.linalg.norm(printed - mark, axis=1).min()
        near = [index for index in np.argsort(apart) if has_size[index] and apart[index] < reach]
        options.append([(mark, squares[index, :2]) for index in near[:3]] + [None])
    most = 0.0
    for choice in product(*options):
        if len(pairs := [pair for pair in choice if pair]) + len(sightings) >= 4 and len(pairs) > most:
            sheet, picture = np.vstack([printed, *(a for a, _ in pairs)]), np.vstack([pictured, *(b for _, b in pairs)])
            if (fit := cv2.findHomography(sheet, picture)[0]) is not None:
                merit = len(pairs) - np.linalg.norm(mapped(fit, sheet) - picture, axis=1).max() / scale / 2
                if merit > most:
                    best, most = fit, merit
    return best


def _affine(printed: Points, pictured: Points) -> Homography:
    fit = np.linalg.lstsq(np.column_stack([printed, np.ones(len(printed))]), pictured, rcond=None)[0]
    return np.vstack([fit.T, (0, 0, 1)])


def by_marks(grey: Picture, size: tuple[float, float]) -> Iterator[Homography]:
    """The four squares that span most, in each rotation."""
    squares = _squares(grey)
    if len(squares) < 4:
        return
    hull = cv2.convexHull(squares[:, :2].astype("f4")).reshape(-1, 2)[:12]
    if len(hull) >= 4:
        widest = max((np.array(four) for four in combinations(hull, 4)), key=cv2.contourArea)
        if cv2.contourArea(widest) < 0.1 * grey.size:  # such as a row of punched holes
            return
        for turn in range(4):
            yield cv2.getPerspectiveTransform(np.array(mark_centres(size), "f4"), np.roll(widest, turn, axis=0))


def _by_print(grey: Picture, blank: Blank) -> Iterator[Homography]:
    """From features of the text and the figures, which takes a second."""
    factor = _FEATURES_SIDE / max(grey.shape)
    sift = cv2.SIFT.create(4000)
    printed, looks = sift.detectAndCompute(blank.small, None)
    pictured, other_looks = sift.detectAndCompute(evenly_lit(scaled(grey, factor), _FEATURES_SIDE / 297), None)
    if min(len(printed), len(pictured)) < 8:
        return
    pairs = [a for a, b in cv2.BFMatcher().knnMatch(looks, other_looks, k=2) if a.distance < 0.8 * b.distance]
    if len(pairs) >= 8:
        sheet = (np.array([printed[pair.queryIdx].pt for pair in pairs]) + 0.5) / ANCHOR_SCALE
        picture = (np.array([pictured[pair.trainIdx].pt for pair in pairs]) + 0.5) / factor - 0.5
        if (fit := cv2.findHomography(sheet, picture, cv2.RANSAC, 5 / factor)[0]) is not None:
            yield fit
