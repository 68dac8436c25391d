"""Puts strokes on paper with a pencil, a ballpoint or a felt pen."""

from functools import cache
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from grader.scanning.patch import Grey
from training.glyphs import Glyph


class Pen(NamedTuple):
    name: str
    width: float  # mm
    darkness: float
    grain: float


def pick_pen(draw: Random) -> Pen:
    pencil = Pen("pencil", draw.uniform(0.25, 0.6), draw.uniform(0.25, 0.65), draw.uniform(0.1, 0.3))
    ballpoint = Pen("ballpoint", draw.uniform(0.2, 0.5), draw.uniform(0.6, 1), draw.uniform(0, 0.12))
    felt = Pen("felt", draw.uniform(0.45, 0.85), draw.uniform(0.75, 1), 0.02)
    return draw.choices([pencil, ballpoint, felt], [25, 55, 20])[0]


def put_ink(picture: Grey, scale: float, strokes: Glyph, pen: Pen, draw: Random) -> None:
    """``strokes`` are in mm, and ``scale`` is the picture's pixels per mm."""
    if not strokes:
        return
    points = np.concatenate(strokes)
    left, top = np.maximum((points.min(axis=0) - 1) * scale, 0).astype(int)
    right, bottom = np.maximum((points.max(axis=0) + 1) * scale, 0).astype(int)
    part = picture[top:bottom, left:right]
    if not part.size:
        return
    height, width = part.shape
    fine = np.zeros((2 * height, 2 * width), np.uint8)
    lines = [np.round((stroke * scale - (left, top)) * 32).astype(np.int32) for stroke in strokes]
    cv2.polylines(fine, lines, False, (255,), max(2, round(2 * pen.width * scale - 0.5)), shift=4)
    cover = cv2.resize(fine, (width, height), interpolation=cv2.INTER_AREA).astype(np.float32)
    pressure = cv2.resize(noise((2 + int(height / scale / 3), 2 + int(width / scale / 3)), draw), (width, height))
    cover *= np.clip((1 + pen.grain * (0.7 * pressure + noise((height, width), draw))) * pen.darkness, 0, 1) / 255
    part[:] = part * (1 - cover)


def noise(shape: tuple[int, ...], draw: Random) -> NDArray[np.float32]:
    """Standard normal, cut from a store because drawing it afresh is the slowest part of a simulated scan."""
    store, count = _store(), shape[0] * shape[1]
    if count > len(store):
        return np.resize(store, shape)
    start = draw.randint(0, len(store) - count)
    return store[start : start + count].reshape(shape)


@cache
def _store() -> NDArray[np.float32]:
    return np.random.default_rng(0).standard_normal(2_000_003, np.float32)
