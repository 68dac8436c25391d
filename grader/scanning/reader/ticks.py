"""Reads a row of tick boxes."""

from typing import Literal

import cv2
import numpy as np

from grader.marking.scanned import Scanned
from grader.scanning.boxes import Rectangle
from grader.scanning.patch import PIXELS_PER_MM as MM
from grader.scanning.patch import Patch
from grader.scanning.reader.ink import Ink, Mask, blots, find_ink, window
from grader.scanning.reader.surroundings import is_writing

_OVERRUN = 2.5  # mm by which a tick may leave its box


def read_ticks(patch: Patch) -> Scanned:
    ink = find_ink(patch)
    states = {chr(ord("A") + index): _state(ink, cell) for index, cell in enumerate(patch.cells)}
    ticked = [letter for letter, state in states.items() if state == "ticked"]
    unclear = [letter for letter, state in states.items() if state == "unclear"]
    text, *others = ticked + unclear or [""]
    around = np.zeros_like(ink.written)
    around[window(patch.box, 4)] = True
    around[window(patch.box)[0]] = True
    for rectangle in patch.others:
        around[window(rectangle, 1.5)] = False
    for letter, cell in zip(states, patch.cells, strict=True):
        around[window(cell, _OVERRUN if letter in ticked else 0)] = False
    stray = any(is_writing(blot) and blot.size > 1.8 for blot in blots(around & ink.written))
    return Scanned(text, tuple(others), "ticks" if others or unclear or stray else "")


def _state(ink: Ink, cell: Rectangle) -> Literal["empty", "ticked", "unclear"]:
    inside = window(cell, -0.5)
    written = ink.written[inside]
    found = [blot for blot in blots(written) if is_writing(blot)]
    if not found:
        return "empty"
    if max(blot.size for blot in found) < 2 or not ink.written[window(cell, -1.6)].any():
        return "unclear"
    dark = cv2.blur(ink.dark[inside], (2, 2))
    lines = written & (dark > 0.5 * np.percentile(dark[written], 80))
    return "ticked" if _is_cross_or_tick(lines) else "unclear"


def _is_cross_or_tick(lines: Mask) -> bool:
    """Whether two straight strokes account for the ink, which they do not for a ring, a scribble or a filled box."""
    if (
        lines.mean() > 0.62
        or cv2.distanceTransform(np.pad(lines, 1).astype(np.uint8), cv2.DIST_L2, 3).max() > 0.95 * MM
    ):
        return False
    points = np.argwhere(lines) - np.array(lines.shape) / 2
    angles = np.linspace(0, np.pi, 36, endpoint=False)
    across = points @ np.array([np.cos(angles), np.sin(angles)])
    offsets = np.arange(-2.5 * MM, 2.5 * MM)
    near = (np.abs(across[:, :, None] - offsets) < 0.62 * MM).reshape(len(points), -1)
    first = near[:, near.sum(axis=0).argmax()]
    second = near[:, near[~first].sum(axis=0).argmax()]
    first = near[:, near[~second].sum(axis=0).argmax()]
    return bool((first | second).mean() > 0.93)
