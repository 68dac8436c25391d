"""Drawn handwriting, for the sample scan and for tests. It is far tidier than a student's."""

import random
from collections.abc import Iterable, Sequence

import cv2
import numpy as np

from grader.scanning.boxes import Rectangle
from grader.scanning.patch import Grey

Stroke = Sequence[tuple[float, float]]

# Each stroke is a run of x y pairs in a square of 10, with y downwards. A point that is repeated makes a corner.
_SHAPES = {
    "0": ["5 0  1 2  0 6  3 10  7 10  10 5  8 0  4 0"],
    "1": ["2 4  7 0  7 0  6 10"],
    "2": ["1 2  4 0  8 0  9 3  5 7  0 10  0 10  10 10"],
    "3": ["1 1  5 0  9 1  8 4  4 5  4 5  9 5  10 8  5 10  0 9"],
    "4": ["5 0  0 7  0 7  10 7", "7 3  7 10"],
    "5": ["9 0  2 0  2 0  1 5  1 5  6 3  10 6  8 10  0 9"],
    "6": ["8 0  3 1  0 6  2 10  8 10  9 6  5 5  1 7"],
    "7": ["0 0  10 0  10 0  4 10", "3 5  10 5"],
    "8": ["8 1  5 0  1 1  2 4  8 6  9 9  5 10  0 9  2 6  8 3  8 1"],
    "9": ["9 1  5 0  0 1  1 5  6 5  9 1  9 1  9 7  6 10  1 9"],
    "-": ["1 5  9 5"],
    "+": ["1 5  9 5", "5 2  5 8"],
    ".": ["4.6 9.6  5.4 9.6  5.2 10  4.6 9.8"],
    ",": ["5.5 9  5.5 10.5  4 12"],
    "x": ["0 0  10 10", "10 0  0 10"],
}


def write_in_cells(
    picture: Grey, scale: float, text: str, cells: Sequence[Rectangle], draw: random.Random, shade: int = 40
) -> None:
    """A character per cell. ``scale`` is the picture's pixels per mm. An x ticks a box, and a space skips a cell."""
    for character, (x, y, width, height) in zip(text, cells, strict=False):
        wide, tall = (0.8 * width, 0.8 * height) if character == "x" else (0.5 * width, 0.6 * height)
        wide, tall, slant = wide * draw.uniform(0.9, 1.1), tall * draw.uniform(0.92, 1.05), draw.uniform(-0.05, 0.2)
        middle = x + width / 2 + draw.uniform(-0.3, 0.3), y + height / 2 + draw.uniform(-0.3, 0.3)
        for stroke in _SHAPES.get(character, ()):
            points = np.array(stroke.split(), float).reshape(-1, 2) / 10 - 0.5
            points[:, 0] -= slant * points[:, 1]
            draw_strokes(picture, scale, [(points * (wide, tall) + middle).tolist()], shade)


def draw_strokes(picture: Grey, scale: float, strokes: Iterable[Stroke], shade: int = 40) -> None:
    """Smooth lines along points in mm, as a ballpoint pen leaves them."""
    for stroke in strokes:
        points = np.array(stroke, float)
        for _ in range(3):  # Chaikin's corner cutting
            cut = np.stack([0.75 * points[:-1] + 0.25 * points[1:], 0.25 * points[:-1] + 0.75 * points[1:]], axis=1)
            points = np.concatenate([points[:1], cut.reshape(-1, 2), points[-1:]])
        line = np.round(points * scale * 16).astype(np.int32)
        cv2.polylines(picture, [line], False, (shade,), max(1, round(0.35 * scale)), cv2.LINE_AA, shift=4)
