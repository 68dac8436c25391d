"""Characters as pen strokes, with y downwards, and ways to bend them."""

from random import Random

import numpy as np
from numpy.typing import NDArray

Stroke = NDArray[np.float64]
Glyph = list[Stroke]


def extent(glyph: Glyph) -> NDArray[np.float64]:
    return np.ptp(np.concatenate(glyph), axis=0)


def centred(glyph: Glyph) -> Glyph:
    """Around the origin, and with a longer side of 1."""
    points = np.concatenate(glyph)
    low, high = points.min(axis=0), points.max(axis=0)
    return [(stroke - (low + high) / 2) / max((high - low).max(), 1e-9) for stroke in glyph]


def rounded(stroke: Stroke, times: int = 2) -> Stroke:
    """Cuts the corners, except where a point is repeated."""
    for _ in range(times):
        cut = np.stack([0.75 * stroke[:-1] + 0.25 * stroke[1:], 0.25 * stroke[:-1] + 0.75 * stroke[1:]], axis=1)
        stroke = np.concatenate([stroke[:1], cut.reshape(-1, 2), stroke[-1:]])
    return stroke


def smoothed(stroke: Stroke, times: int) -> Stroke:
    """Takes the steps out of a coarse tablet's line."""
    stroke = stroke.copy()
    for _ in range(times):
        stroke[1:-1] = (stroke[:-2] + 2 * stroke[1:-1] + stroke[2:]) / 4
    return stroke


def bent(glyph: Glyph, draw: Random, amount: float = 1) -> Glyph:
    """As another hand might write it: warped, with strokes that miss each other, stop short or end in a hook."""
    waves = np.array([draw.gauss(0, 3) for _ in range(8)]).reshape(2, 4)
    phases = np.array([draw.uniform(0, 6.3) for _ in range(4)])
    heights = np.array([draw.gauss(0, 0.04 * amount) for _ in range(8)]).reshape(4, 2) * (extent(glyph) + 0.1).clip(
        0, 1
    )
    result = []
    for stroke in glyph:
        if len(stroke) > 14 and draw.random() < 0.2 * amount:
            stroke = stroke[draw.randint(0, len(stroke) // 10) : len(stroke) - draw.randint(0, len(stroke) // 10)]
        if draw.random() < 0.1 * amount:
            stroke = np.vstack([stroke[0] + (draw.gauss(0, 0.07), draw.gauss(0, 0.07)), stroke])
        if draw.random() < 0.1 * amount:
            stroke = np.vstack([stroke, stroke[-1] + (draw.gauss(0, 0.07), draw.gauss(0, 0.07))])
        slip = draw.gauss(0, 0.02 * amount), draw.gauss(0, 0.02 * amount)
        result.append(stroke + np.sin(stroke @ waves + phases) @ heights + slip)
    if len(result) == 2 and draw.random() < 0.05 * amount:  # the pen is not lifted
        result = [np.vstack(result)]
    return centred(result)
