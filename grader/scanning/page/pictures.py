"""Small operations on pictures. A picture is grey, or has the channels blue, green and red."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Picture = NDArray[Any]
Points = NDArray[Any]
"""Rows of x and y. In pixels, the middle of the first pixel is at 0, 0."""
Homography = NDArray[Any]

cv2.setNumThreads(1)  # pages are spread over processes


def grey_of(picture: Picture) -> Picture:
    return picture if picture.ndim == 2 else cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY)


def scaled(picture: Picture, factor: float) -> Picture:
    """Halves first, which is quick and loses no thin line."""
    size = max(1, round(picture.shape[1] * factor)), max(1, round(picture.shape[0] * factor))
    while picture.shape[1] >= 1.7 * size[0] and min(picture.shape[:2]) > 1:
        picture = halved(picture)
    return picture if picture.shape[1::-1] == size else cv2.resize(picture, size, interpolation=cv2.INTER_LINEAR)


def halved(picture: Picture) -> Picture:
    """Exactly: an odd last row or column is dropped."""
    even = picture[: picture.shape[0] // 2 * 2, : picture.shape[1] // 2 * 2]
    return cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def square(side: int) -> Picture:
    return np.ones((side, side), np.uint8)


def mapped(homography: Homography, points: Points) -> Points:
    return cv2.perspectiveTransform(np.asarray(points, float).reshape(-1, 1, 2), homography).reshape(-1, 2)


def corners(x: float, y: float, width: float, height: float) -> Points:
    """Clockwise from the top left."""
    return np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])


def cut(picture: Picture, left: int, top: int, width: int, height: int) -> Picture:
    """A part of a grey picture, white where it reaches beyond it."""
    part = np.full((height, width), 255, np.uint8)
    inside = picture[max(top, 0) : max(top + height, 0), max(left, 0) : max(left + width, 0)]
    part[max(-top, 0) :, max(-left, 0) :][: inside.shape[0], : inside.shape[1]] = inside
    return part


def evenly_lit(grey: Picture, scale: float) -> Picture:
    """With white paper, also in shadow. What is nearly black stays dark. ``scale`` is in pixels per mm."""
    small = scaled(grey, 2 / scale)
    paper = cv2.blur(cv2.morphologyEx(small, cv2.MORPH_CLOSE, square(17)), (3, 3))
    paper = np.maximum(paper, max(1, int(0.25 * np.percentile(paper[::4, ::4], 90))))
    return cv2.divide(grey, cv2.resize(paper, grey.shape[::-1], interpolation=cv2.INTER_LINEAR), scale=255)


def jpeg(picture: Picture) -> bytes:
    """Noisy pictures are compressed harder, down to a quality at which pencil is still clear."""
    for quality in (75, 55, 40):
        content = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, quality])[1]
        if len(content) <= 220_000:
            break
    return content.tobytes()
