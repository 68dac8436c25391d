"""Lays a text into cells as students do: in any size, off centre, across the lines, with the comma squeezed in."""

from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from grader.scanning.boxes import Rectangle
from grader.scanning.patch import Grey
from training.glyphs import Glyph, extent, rounded
from training.hands import Hand
from training.pens import Pen, pick_pen, put_ink

RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"


class Style(NamedTuple):
    """Lengths are in mm."""

    height: float
    stretch: float
    slant: float
    baseline: float  # from the top of the cells
    shake: float
    squeezes: bool  # the decimal mark gets no cell
    pitch: float = 1  # in cells


def pick_style(draw: Random) -> Style:
    height = draw.triangular(3.2, 8.4, 5.6)
    baseline = 4.5 + height / 2 + draw.uniform(-0.25, 0.45) * (9 - height)
    squeezes = draw.random() < 0.15
    return Style(height, draw.uniform(0.8, 1.15), draw.gauss(0.03, 0.1), baseline, draw.uniform(0.2, 0.8), squeezes)


def write_text(
    picture: Grey, scale: float, text: str, cells: Sequence[Rectangle], hand: Hand, draw: Random, pen: Pen | None = None
) -> None:
    """Writes in a donor's hand. ``cells`` are in mm, ``scale`` is in pixels per mm, and a space skips a cell."""
    glyphs = lay_out(text, cells, lambda character: draw.choice(hand.glyphs[character]), pick_style(draw), draw)
    put_ink(picture, scale, [stroke for glyph in glyphs for stroke in glyph], pen or pick_pen(draw), draw)


def lay_out(
    text: str, cells: Sequence[Rectangle], shape: Callable[[str], Glyph], style: Style, draw: Random
) -> list[Glyph]:
    """A glyph in mm for each character but the spaces."""
    left, top, width, _ = cells[0]
    step, x = width * style.pitch, left + width / 2 + draw.gauss(0, 0.4)
    glyphs: list[Glyph] = []
    for index, character in enumerate(text):
        if character == " ":
            x += step
            continue
        plain = str(RAISED.index(character)) if character in RAISED else "." if character == "·" else character
        glyph, rise = _sized(character, shape(plain), style, step, draw)
        middle = np.array(
            [x + draw.gauss(0, style.shake), top + style.baseline - rise + draw.gauss(0, style.shake / 2)]
        )
        if character in ".," and style.squeezes and index and text[index - 1].isdigit():
            edge = np.concatenate(glyphs[-1])[:, 0].max()
            middle[0] = max(x - step / 2 + draw.uniform(-1.5, 0.7), edge + draw.uniform(0, 0.7))
        else:
            if character in ".,":
                middle[0] = x + draw.triangular(-0.38, 0.3, -0.05) * step
            x += step
        glyphs.append([stroke + middle for stroke in glyph])
    for index, character in enumerate(text.replace(" ", "")):
        if character in ".,":
            glyphs[index] = _in_sight(glyphs[index], glyphs[max(0, index - 1) : index] + glyphs[index + 1 : index + 2])
    return glyphs


def crossing_out(glyphs: Sequence[Glyph], draw: Random) -> Glyph:
    """Lines, a cross, slashes or a scribble over the glyphs."""
    points = np.concatenate([stroke for glyph in glyphs for stroke in glyph])
    low, high = (
        points.min(axis=0) - (draw.uniform(0.7, 2.5), 0),
        points.max(axis=0) + np.array([draw.uniform(0.7, 2.5), 0]),
    )
    kind = draw.choice(["lines", "lines", "cross", "zigzag", "scribble", "slashes"])
    shape: list[list[tuple[float, float]]]
    if kind == "lines":
        count = draw.randint(1 if len(glyphs) > 1 else 2, 3) if draw.random() < 0.6 or len(glyphs) == 1 else 1
        shape = [
            [(x, draw.gauss(y, 0.08)) for x in (0, 0.5, 1)] for y in (draw.uniform(0.3, 0.65) for _ in range(count))
        ]
    elif kind == "cross":
        shape = [[(0, 0.95), (1, 0.05)], [(0, 0.05), (1, 0.95)]][: 2 if len(glyphs) < 3 else draw.randint(1, 2)]
    elif kind == "zigzag":
        count = max(6, int((high - low)[0] / draw.uniform(0.4, 1.8)))
        shape = [
            [(draw.gauss(turn, 0.6) / count, draw.gauss(turn % 2 * 1.3 - 0.15, 0.15)) for turn in range(count + 1)]
        ]
    elif kind == "scribble":
        shape = [[(draw.gauss(turn % 2 * 1.2 - 0.1, 0.04), draw.uniform(0, 1)) for turn in range(draw.randint(5, 14))]]
    else:
        count = 2 * len(glyphs) + draw.randint(0, 2)
        shape = [
            [(turn / count, draw.gauss(1.1, 0.1)), ((turn + 1.4) / count, draw.gauss(-0.1, 0.1))]
            for turn in range(count)
        ]
    return [rounded(np.array(stroke, float)) * (high - low) + low for stroke in shape]


def _in_sight(mark: Glyph, neighbours: Sequence[Glyph]) -> Glyph:
    """Nobody hides a decimal mark inside a digit's stroke, so it is lowered until half of it is 0.9 mm clear."""
    if not neighbours:
        return mark
    strokes = [stroke for glyph in neighbours for stroke in glyph]
    taken = np.concatenate([np.linspace(stroke[:-1], stroke[1:], 3).reshape(-1, 2) for stroke in strokes])
    points = np.concatenate(mark)[::2]
    for drop in 0, 0.3, 0.6, 0.9, 1.2:
        if np.median(np.linalg.norm(np.add(points, (0, drop))[:, None] - taken, axis=2).min(axis=1)) > 0.9:
            break
    return [np.add(stroke, (0, drop)) for stroke in mark]


def _sized(character: str, glyph: Glyph, style: Style, step: float, draw: Random) -> tuple[Glyph, float]:
    """Also how far its middle is above the baseline."""
    height = style.height * draw.uniform(0.88, 1.1)
    if character in ".·":
        size, rise = draw.triangular(0.15, 1.1, 0.5), height / 2 if character == "·" else draw.uniform(-0.2, 0.7)
    elif character == ",":
        size = min(4.2, max(1.1, height * draw.uniform(0.2, 0.6)))
        rise = size * draw.uniform(-0.35, 0.35)
    elif character in "-+=~^":
        size, rise = draw.uniform(1.8 if character == "-" else 2.8, 5.3), height * draw.uniform(0.35, 0.62)
    elif character in RAISED:
        size, rise = height * draw.uniform(0.4, 0.55), height * draw.uniform(0.9, 1.1)
    else:
        size = height * draw.uniform(0.6, 0.95) if character in "acemnruvwx" else height
        rise = size / 2
        size /= max(extent(glyph)[1], 0.6)
    turn = draw.gauss(0, 0.04)
    matrix = np.array([[style.stretch, turn], [-style.slant - turn, 1]]) * size
    glyph = [stroke @ matrix for stroke in glyph]
    narrow = min(1, step * draw.uniform(0.8, 1.1) / max(extent(glyph)[0], 0.1))
    return [stroke * (narrow, 1) for stroke in glyph], rise
