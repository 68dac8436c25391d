"""Where each point of a sheet lies in its picture, also if the paper was stretched or curled."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import cv2
import numpy as np

from grader.scanning.marks import CODE_SIDE, code_places
from grader.scanning.page.anchors import ANCHOR_SCALE, Blank, find_anchors, find_lines
from grader.scanning.page.codes import Sighting
from grader.scanning.page.guesses import guesses
from grader.scanning.page.pictures import Homography, Picture, Points, corners, evenly_lit, halved, mapped

_GRID = 4  # mm between the points that are mapped exactly
_BENDS = (3.0, 90.0), (0.35, 25.0)  # by how many mm paper strays from a plane, and over what length
_NOISE = 0.08  # mm, of an anchor's place
_REACHES = 6.0, 6.0, 4.0, 2.5  # mm, of the rounds of looking for anchors
# Shares of the anchors: to try no further guess, and for a match with and without a code.
_ENOUGH, _WITH_CODE, _WITHOUT_CODE = 0.75, 0.4, 0.65


@dataclass(frozen=True)
class Placement:
    """A homography, after a smooth shift that is interpolated between the anchors as a Gaussian process."""

    homography: Homography
    anchors: Points = field(default_factory=lambda: np.zeros((0, 2)))  # those that were found
    weights: Points = field(default_factory=lambda: np.zeros((0, 2)))

    def pictured(self, points: Points) -> Points:
        """From mm to the picture's pixels."""
        return mapped(self.homography, points + np.einsum("ij,jk", _kinship(points, self.anchors), self.weights))

    def resolution(self, size: tuple[float, float]) -> float:
        """The picture's pixels per mm, on average."""
        outline = mapped(self.homography, corners(0, 0, *size)).astype("f4")
        return (cv2.contourArea(outline) / (size[0] * size[1])) ** 0.5

    def flattened(self, picture: Picture, size: tuple[float, float], scale: int) -> Picture:
        """The sheet with ``scale`` pixels per mm. It is white where the picture does not show it."""
        columns, rows = (int(side / _GRID) + 3 for side in size)
        grid = (np.mgrid[:rows, :columns][::-1].reshape(2, -1).T - 0.5) * _GRID
        places = self.pictured(grid).reshape(rows, columns, 2).astype("f4")
        while _is_finer(places, 1.6 * scale):
            picture, places = halved(picture), (places - 0.5) / 2
        step = _GRID * scale
        width, height = (round(side * scale) for side in size)
        x, y = (
            cv2.resize(places[..., axis], None, fx=step, fy=step)[step : step + height, step : step + width]
            for axis in (0, 1)
        )
        return cv2.remap(picture, x, y, cv2.INTER_LINEAR, borderValue=(255, 255, 255))


def _is_finer(places: Points, scale: float) -> bool:
    return bool(np.median(np.linalg.norm(np.diff(places, axis=1), axis=2)) > scale * _GRID)


def place(grey: Picture, blank: Blank, sightings: Sequence[Sighting]) -> Placement | None:
    """The placement under which most of the print is found. None if too little is."""
    best, most = None, _WITH_CODE if sightings else _WITHOUT_CODE
    for guess in guesses(grey, blank, sightings):
        found = _refined(grey, blank, Placement(guess))
        if found and (share := _count(found.anchors, blank.size) / _count(blank.anchors, blank.size)) > most:
            best, most = found, share
        if most >= _ENOUGH:
            break
    return best and _along_lines(grey, blank, best)


def _count(anchors: Points, size: tuple[float, float]) -> int:
    """Without those on the codes, which may be lost."""
    middles = np.array(code_places(size)) + CODE_SIDE / 2
    return int((abs(anchors[:, None] - middles).max(axis=2).min(axis=1) > CODE_SIDE / 2 + 3).sum())


def _along_lines(grey: Picture, blank: Blank, placement: Placement) -> Placement:
    if not len(blank.lines):
        return placement
    shifts = find_lines(blank, placement.flattened(grey, blank.size, ANCHOR_SCALE))
    found = ~np.isnan(shifts[:, 0])
    places = blank.lines[found, :2]
    pictured = placement.pictured(np.vstack([placement.anchors, places + shifts[found]]))
    return _fitted(np.vstack([placement.anchors, places]), pictured) or placement


def _refined(grey: Picture, blank: Blank, placement: Placement) -> Placement | None:
    for reach in _REACHES:
        if not _is_plausible(placement, blank.size):
            return None
        flat = evenly_lit(placement.flattened(grey, blank.size, ANCHOR_SCALE), ANCHOR_SCALE)
        shifts = find_anchors(blank, flat, reach)
        found = ~np.isnan(shifts[:, 0])
        if found.sum() < 6:
            return None
        fitted = _fitted(blank.anchors[found], placement.pictured((blank.anchors + shifts)[found]))
        if fitted is None:
            return None
        placement = fitted
        if np.percentile(np.linalg.norm(shifts[found], axis=1), 95) < 0.8:
            break
    return placement if _is_plausible(placement, blank.size) else None


def _is_plausible(placement: Placement, size: tuple[float, float]) -> bool:
    outline = mapped(placement.homography, corners(0, 0, *size)).astype("f4")
    return bool(np.isfinite(outline).all()) and cv2.isContourConvex(outline) and 1.5 < placement.resolution(size) < 40


def _fitted(anchors: Points, pictured: Points) -> Placement | None:
    """Without the anchors that disagree with their neighbours."""
    homography = cv2.findHomography(anchors, pictured)[0]
    if homography is None:
        return None
    shifts = mapped(cv2.invert(homography)[1], pictured) - anchors
    inverse = cv2.invert(_kinship(anchors, anchors) + _NOISE**2 * np.eye(len(anchors)), flags=cv2.DECOMP_CHOLESKY)[1]
    while len(anchors) >= 6:
        weights = np.einsum("ij,jk", inverse, shifts)
        surprise = np.linalg.norm(weights, axis=1) / np.sqrt(inverse.diagonal())  # if it is left out, in deviations
        if surprise[worst := surprise.argmax()] < 4:
            return Placement(homography, anchors, weights)
        kept = np.arange(len(anchors)) != worst
        inverse = (inverse - np.outer(inverse[worst], inverse[worst]) / inverse[worst, worst])[kept][:, kept]
        anchors, shifts = anchors[kept], shifts[kept]
    return None


def _kinship(points: Points, others: Points) -> Points:
    """The covariance of the shifts at two places."""
    squares = (points[:, :1] - others[:, 0]) ** 2 + (points[:, 1:] - others[:, 1]) ** 2
    return np.add(*(size**2 * np.exp(squares / (-2 * length**2)) for size, length in _BENDS))
