"""Handing the boxes of a flattened page to the reader."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from grader.marking.scanned import Scanned
from grader.scanning.boxes import Box, Rectangle
from grader.scanning.page.frames import Flat, has_dividers, is_in_view, line_strength
from grader.scanning.page.pictures import cut
from grader.scanning.patch import AROUND, PIXELS_PER_MM, Patch
from grader.scanning.reader import read_free, read_id, read_number, read_ticks

UNPLACED = Scanned("", doubt="unplaced")

_LEAST_DIVIDER, _LEAST_FRAME = 0.35, 0.78  # strengths of lines at which pencil is trusted to show


class Answers(NamedTuple):
    boxes: dict[str, Scanned]
    id: Scanned | None
    may_be_written: bool  # something was read, or a box cannot be seen


def read_answers(flat: Flat, boxes: dict[str, Box], id_box: Box | None, known_ids: Sequence[str]) -> Answers:
    every = [*boxes.values(), *([id_box] if id_box else [])]
    seen = [box for box in every if is_in_view(flat, box)]
    read = {box: _read(_patch(flat, box, every), box, known_ids if box is id_box else None) for box in seen}
    has_text = any(reading.text and not reading.doubt for reading in read.values())
    blanks = [box for box, reading in read.items() if not reading.text and not reading.doubt]
    if blanks and _may_lose_pencil(flat, seen):
        # If one answer shows, so would the next. A drawing may be in pencil where numbers are in ink.
        shows = any(_is_clear(box, reading) for box, reading in read.items() if box is not id_box)
        read |= {box: UNPLACED for box in blanks if not (shows and box.cells)}
    return Answers(
        {name: read.get(box, UNPLACED) for name, box in boxes.items()},
        read.get(id_box, UNPLACED) if id_box else None,
        has_text or any(box not in seen for box in boxes.values()),
    )


def _is_clear(box: Box, reading: Scanned) -> bool:
    """A character or two may be read from the crumbs of a lost answer."""
    return not reading.doubt and len(reading.text) >= (1 if box.ticks else 3)


def _may_lose_pencil(flat: Flat, boxes: Sequence[Box]) -> bool:
    """The grey lines between cells are as faint as pencil. A page without them is judged by its black ones."""
    divided = [box for box in boxes if has_dividers(box)]
    black = np.median(flat.scan[::4, ::4][flat.printed[::4, ::4] == 0])
    strength = float(np.median([line_strength(flat, box) for box in divided or boxes]) / max(1 - black / 255, 0.5))
    return strength < _LEAST_DIVIDER if divided else flat.is_bilevel or strength < _LEAST_FRAME


def _read(patch: Patch, box: Box, known_ids: Sequence[str] | None) -> Scanned:
    if known_ids is not None:
        return read_id(patch, known_ids)
    if box.ticks:
        return read_ticks(patch)
    return read_number(patch) if box.cells else read_free(patch)


def _patch(flat: Flat, box: Box, every: Sequence[Box]) -> Patch:
    x, y, width, height = box.box
    left, top = round((x - AROUND[0]) * PIXELS_PER_MM), round((y - AROUND[1]) * PIXELS_PER_MM)
    wide, tall = round((width + 2 * AROUND[0]) * PIXELS_PER_MM), round((height + 2 * AROUND[1]) * PIXELS_PER_MM)

    def in_pixels(place: Rectangle) -> Rectangle:
        x, y, width, height = (value * PIXELS_PER_MM for value in place)
        return x - left, y - top, width, height

    others = [in_pixels(other.box) for other in every if other is not box]
    return Patch(
        cut(flat.scan, left, top, wide, tall),
        cut(flat.printed, left, top, wide, tall),
        in_pixels(box.box),
        tuple(map(in_pixels, box.cells)),
        tuple((x, y, w, h) for x, y, w, h in others if -w < x < wide and -h < y < tall),
    )
