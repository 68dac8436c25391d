"""An answer box as it is printed, with the text and the boxes around it."""

from dataclasses import dataclass
from functools import lru_cache
from random import Random

import cv2
import numpy as np

from grader.scanning.boxes import CELL, TICK, Rectangle
from grader.scanning.patch import AROUND, PIXELS_PER_MM, Grey, Patch

SCALE = 12
"""Pixels per mm of the simulated paper."""
_FINE = 24
_POINT = 25.4 / 72


@dataclass(frozen=True)
class Form:
    """Rectangles are in mm."""

    paper: Grey  # at SCALE
    printed: Grey  # as in a patch
    box: Rectangle
    cells: tuple[Rectangle, ...]
    others: tuple[Rectangle, ...]

    def patch(self, scan: Grey) -> Patch:
        return Patch(
            scan, self.printed, _pixels(self.box), tuple(map(_pixels, self.cells)), tuple(map(_pixels, self.others))
        )


@lru_cache(maxsize=256)
def number_form(count: int, seed: int) -> Form:
    draw = Random(seed)
    box = (*AROUND, count * CELL[0], CELL[1])
    others = tuple(
        (box[0], box[1] + side * (CELL[1] + draw.uniform(3, 5)), *box[2:]) for side in (-1, 1) if draw.random() < 0.5
    )
    picture, grey = _paper(box), draw.randint(90, 190)
    for row in box, *others:
        x, y, width, height = row
        for cell in cells_of(row)[1:]:
            _frame(picture, (cell[0], y, 0, height), 0.4, grey)
        _frame(picture, row, 0.7)
        line = y + draw.uniform(5.3, 6.5)
        _text(
            picture, draw.choice(["F =", "M1 =", "w =", "in A?  N =", "I ="]), x - draw.uniform(0.4, 2), line, ends=True
        )
        _text(picture, draw.choice(["kN", "mm", "MPa", "kN m", "", "10 mm"]), x + width + draw.uniform(1, 2.5), line)
    if not others:
        _text(picture, "Find the largest stress in 12.5 kg, and give it. " * 2, 0, box[1] - draw.uniform(1.5, 4))
    return _form(picture, box, cells_of(box), others)


@lru_cache(maxsize=16)
def tick_form(count: int) -> Form:
    cells = tuple((AROUND[0] + index * (TICK + 7), AROUND[1], TICK, TICK) for index in range(count))
    box = (*AROUND, cells[-1][0] + TICK - AROUND[0], TICK)
    picture = _paper(box)
    for letter, cell in zip("ABCDEFGH", cells, strict=False):
        _frame(picture, cell, 0.7)
        _text(picture, letter, cell[0] - 1.2, cell[1] + 3.8, ends=True)
    return _form(picture, box, cells, ())


@lru_cache(maxsize=16)
def free_form(width: float, height: float) -> Form:
    box = (*AROUND, width, height)
    picture = _paper(box)
    _frame(picture, box, 0.7)
    _text(picture, "w(x) =", box[0] - 1.5, box[1] + 7, ends=True)
    return _form(picture, box, (), ())


def cells_of(row: Rectangle) -> tuple[Rectangle, ...]:
    return tuple((row[0] + index * CELL[0], row[1], *CELL) for index in range(round(row[2] / CELL[0])))


def _paper(box: Rectangle) -> Grey:
    return np.full((round((box[3] + 2 * AROUND[1]) * _FINE), round((box[2] + 2 * AROUND[0]) * _FINE)), 255, np.uint8)


def _frame(picture: Grey, rectangle: Rectangle, points: float, shade: int = 0) -> None:
    thick = round(points * _POINT * _FINE)
    x, y, width, height = (round(length * _FINE) for length in rectangle)
    x, y = x - thick // 2, y - thick // 2
    for left, top, wide, tall in (
        (x, y, width, 0),
        (x, y + height, width, 0),
        (x, y, 0, height),
        (x + width, y, 0, height),
    ):
        cv2.rectangle(picture, (left, top), (left + wide + thick - 1, top + tall + thick - 1), (shade,), cv2.FILLED)


def _text(picture: Grey, text: str, x: float, y: float, ends: bool = False) -> None:
    width = cv2.getTextSize(text, cv2.FONT_HERSHEY_COMPLEX, 2.6, 4)[0][0] if ends else 0
    cv2.putText(picture, text, (round(x * _FINE) - width, round(y * _FINE)), cv2.FONT_HERSHEY_COMPLEX, 2.6, (0,), 4)


def _form(picture: Grey, box: Rectangle, cells: tuple[Rectangle, ...], others: tuple[Rectangle, ...]) -> Form:
    paper, printed = (
        cv2.resize(picture, None, fx=scale / _FINE, fy=scale / _FINE, interpolation=cv2.INTER_AREA).astype(np.uint8)
        for scale in (SCALE, PIXELS_PER_MM)
    )
    return Form(paper, printed, box, cells, others)


def _pixels(rectangle: Rectangle) -> Rectangle:
    x, y, width, height = (length * PIXELS_PER_MM for length in rectangle)
    return x, y, width, height
