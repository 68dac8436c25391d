"""Drawn characters, above all the continental forms that the donors seldom write."""

import math
from random import Random

import numpy as np

from training.glyphs import Glyph, centred, rounded

# Strokes are parted by |. Each is a run of x y pairs in a square of 10. A point that is repeated makes a corner.
_FORMS = {
    "0": [
        "5 0 1 2 0 6 3 10 7 10 10 5 8 0 4 0",
        "6 0 1 2 0 7 4 10 9 8 10 3 7 0 2 2",
        "4 1 0 4 1 9 5 10 9 7 10 3 7 0",
        "6 0 1 1 0 7 4 10 9 8 9 2 5 0 4 2 8 2 11 0",
        "5 0 1 2 0 6 3 10 7 10 10 5 8 0 4 0|10 -1 0 11",
        "3 3 1 7 4 10 9 8 10 2 6 0 2 1 0 5",
    ],
    "2": [
        "1 2 4 0 8 0 9 3 5 7 0 10 0 10 10 10",
        "1 2 4 0 8 1 8 5 4 10 0 10 0 7 4 7 7 10 10 9",
        "2 3 1 1 5 0 8 2 6 7 2 10 0 9 2 7 6 9 10 10",
        "1 1 6 0 8 1 5 6 0 10 0 10 3 8 6 10 10 9",
        "0 1 8 0 8 0 1 10 1 10 10 9",
        "3 4 0 2 4 0 9 1 7 6 1 10 1 10 5 9 10 10",
        "2 1 6 0 8 3 6 8 2 10 0 8 2 6 6 7 10 9",
    ],
    "3": [
        "1 1 5 0 9 1 8 4 4 5 4 5 9 5 10 8 5 10 0 9",
        "1 0 9 0 9 0 4 4 4 4 9 5 10 8 5 10 0 9",
        "2 1 6 0 8 2 4 4 4 4 9 6 7 9 1 10",
        "0 2 4 0 9 1 6 5 2 5 4 4 10 6 8 10 2 10 0 8",
    ],
    "4": [
        "5 0 0 7 0 7 10 7|7 3 7 10",
        "2 0 0 6 0 6 10 5.5|8 0 7 10",
        "7 0 0 7 0 7 10 7|7 0 7 10",
        "7 10 7 0 7 0 0 7 0 7 10 6.5",
        "2 0 0 4 2 6 7 5 9 1 9 1 8 10",
        "4 0 0 6 1 6.5 8 6 8 3 8 3 6 10",
        "6 0 0 6 1 7 10 6|7 4.5 5 10",
        "4 0 1 5 1 5 8 5 8 5 7 10",
        "4 0 0 6 4 6.5 9 5 8 3 6 5 6 10",
        "3 0 1 5 2 6.5 9 6|6 4 6 10",
        "5 0 0 6 0 6 8 5.5 8 5.5 5 10",
    ],
    "5": [
        "9 0 2 0 2 0 1 5 1 5 6 3 10 6 8 10 0 9",
        "2 0 1 5 1 5 6 4 9 7 6 10 0 9|2 0 10 0",
        "3 1 2 4 7 5 8 8 4 10 0 9|4 1 11 -0.5",
        "10 0 3 0 1 3 6 5 9 7 6 10 0 9",
        "2 0 2 5 2 5 7 5 7 9 1 10|4 1.5 11 1",
    ],
    "6": [
        "8 0 3 1 0 6 2 10 8 10 9 6 5 5 1 7",
        "6 0 2 4 0 8 4 10 9 8 8 5 4 6 3 10",
        "9 1 6 0 1 3 0 8 4 10 9 9 9 5 4 5 0 8",
        "7 0 1 5 1 9 6 10 9 7 6 6 3 7",
    ],
    "7": [
        "0 0 10 0 10 0 4 10|3 5 10 5",
        "0 2 0 0 0 0 9 0 9 0 5 10|2 5.5 11 5",
        "0 1 2 0 5 1 9 0 9 0 6 5 4 10|1 6 10 5",
        "1 0 8 0 8 0 7 10|3 5 11 5",
        "1 1 7 0 9 1 5 10 5 10 2 6 2 6 11 5",
        "0 0 8 0 9 1 5 10|4 5.5 9 5.3",
        "0 1 8 0 8 0 5 10|1 7 11 5",
        "0 0 10 0 10 0 3 10",
        "0 3.5 1 0 1 0 5 1 10 0 10 0 5 10",
        "0 0 9 0 9 0 5 10|2 5 10 5",
        "1 2 4 0.5 8 0 8 0 7 10|3 6 11 5",
        "0 0 3 1 8 0 8 0 6 10 6 10 3 6 3 6 12 4",
    ],
    "8": [
        "8 1 5 0 1 1 2 4 8 6 9 9 5 10 0 9 2 6 8 3 8 1",
        "7 0 2 0 1 3 8 6 8 10 2 10 2 6 10 1",
        "5 0 1 1 2 4 7 4 9 1 5 0|5 4.5 0 6 1 10 8 10 9 6 5 4.5",
        "2 1 6 0 9 2 2 6 1 9 5 10 9 8 6 5 1 2",
        "8 0 3 0 1 2 7 6 7 9 3 10 1 8 5 5 9 3",
    ],
    "9": [
        "9 1 5 0 0 1 1 5 6 5 9 1 9 1 9 7 6 10 1 9",
        "8 1 4 0 1 2 2 5 6 4 8 1 8 1 9 8 6 10 2 10 0 8",
        "8 0 3 0 1 3 4 4.5 8 2 8 2 8 8 5 10 0 9.5",
        "7 4 2 5 0 2 4 0 9 1 10 5 7 9 1 10",
        "7 0 2 1 1 4 5 4 9 1 9 1 8 9 4 10 2 9 5 7 10 6",
        "6 0 2 0 0 3 3 5 8 3 9 1 9 1 9 8 5 10 1 9",
        "8 1 5 0 2 1 2 3 6 3.5 8 1 8 1 8 7 6 10 0 9",
        "9 1 5 0 0 2 2 5 7 4 9 1 9 1 7 10",
        "8 0 4 0 2 2 4 3.5 8 2 9 4 9 8 5 10 0 8",
        "8 0.5 4 0 1 3 3 5 7 3 7 3 8 8 4 10 1 9",
    ],
    ",": ["6 0 6 5 2 10", "7 0 3 10", "5 0 5 10", "4 0 8 2 7 7 1 10", "6 2 3 2 3 0 7 0 7 6 3 10", "9 0 0 10"],
    ".": ["0 0 10 10", "0 5 5 0 10 5 5 10 0 5 6 5", "5 0 4 10", "0 6 10 4"],
    "-": ["0 5 5 5 10 5", "0 5.6 5 4.8 10 4.6"],
    "+": ["0 5 10 5|5 0 5 10"],
    "/": ["9 0 0 10"],
    "=": ["0 3 10 3|0 7 10 7"],
    "^": ["0 8 5 0 5 0 10 8"],
    "~": ["0 4 3 1 7 5 10 2|0 8 3 5 7 9 10 6"],
}


def drawn(character: str, draw: Random) -> Glyph:
    if character == "1":
        return _one(draw)
    narrow = draw.uniform(0.5, 0.85) if character.isdigit() else 1
    shake = 0.45 if character.isdigit() else 0.25
    moved: dict[tuple[float, float], tuple[float, float]] = {}
    glyph = []
    for stroke in draw.choice(_FORMS[character]).split("|"):
        points = np.array(stroke.split(), float).reshape(-1, 2).tolist()
        shaken = [moved.setdefault((x, y), (draw.gauss(x, shake) * narrow, draw.gauss(y, shake))) for x, y in points]
        glyph.append(rounded(np.array(shaken)))
    return centred(glyph)


def _one(draw: Random) -> Glyph:
    """With an upstroke of any length, up to that of the stem. Some stand on a base, and some straddle like a Λ."""
    has_base = draw.random() < 0.25
    length = draw.uniform(0.15, 0.65) if has_base else draw.uniform(0.25, 1.15)
    angle = math.radians(draw.uniform(25, 80) if has_base else draw.uniform(12, 68 - 22 * length))
    start = np.array([-math.sin(angle), math.cos(angle)]) * length
    sag = start / 2 + draw.uniform(-0.06, 0.18) * length * np.array([math.cos(angle), math.sin(angle)])
    foot = draw.gauss(-0.1, 0.13) if has_base else draw.gauss(0, 0.09) + draw.choice([0, 0, 0.25]) * length
    top = [(0, 0), (0, 0)] if draw.random() < 0.75 else [(0, -0.05), (0.05, 0.05)]
    glyph = [rounded(np.array([start, sag, *top, (foot / 2 + draw.gauss(0, 0.04), 0.5), (foot, 1)]))]
    if has_base:
        left, right = foot - draw.uniform(0.08, 0.4), foot + draw.uniform(0.15, 0.55)
        base = np.array([(left, draw.gauss(1, 0.03)), (right, draw.gauss(0.97, 0.04))])
        glyph = [np.vstack([glyph[0], base])] if draw.random() < 0.5 else [*glyph, base]
    return centred(glyph)
