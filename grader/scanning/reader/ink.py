"""Tells a student's ink from the paper, the print and the scanner's streaks."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from grader.scanning.boxes import Rectangle
from grader.scanning.patch import PIXELS_PER_MM as MM
from grader.scanning.patch import Patch

Shades = NDArray[np.float32]
"""A picture with 0 for paper and 1 for black."""
Mask = NDArray[np.bool_]

_SLACK = 5  # pixels by which scan and print may disagree
_FAINTEST = 0.07  # ink on clean paper
_SKEWS = np.linspace(-0.06, 0.06, 25)  # of a streak against the page


@dataclass(frozen=True)
class Ink:
    """The pictures lie on the patch's print, so that its rectangles hold for them."""

    dark: Shades  # all that was scanned
    expected: Shades  # the print and the streaks
    hidden: Mask  # where these may cover writing
    written: Mask  # ink elsewhere
    strength: float  # how dark the pen is


class Blot(NamedTuple):
    """Ink that hangs together. Lengths are in mm."""

    left: float
    top: float
    right: float
    bottom: float
    area: float

    @property
    def size(self) -> float:
        return max(self.right - self.left, self.bottom - self.top)


def find_ink(patch: Patch) -> Ink:
    expected = np.divide(255 - patch.printed, 255, dtype=np.float32)
    sample = patch.scan[::3, ::3][patch.printed[::3, ::3] > 240]
    paper, bright = np.percentile(sample, (60, 92)) if sample.size else (255, 255)
    dark = _aligned(np.clip(1 - patch.scan.astype(np.float32) / max(float(paper), 1), 0, 1), expected)
    smooth = cv2.blur(dark, (2, 2))
    faintest = min(0.25, _FAINTEST + 1.5 * float(bright - paper) / 255)
    hidden = grown(expected > 0.12, 3)
    marked = smooth > 0.7 * faintest
    streaks = _streaks(marked, hidden) | _streaks(marked.T, hidden.T).T
    if streaks.any():
        expected = np.maximum(expected, streaks.astype(np.float32) * 0.6)
        hidden |= grown(streaks, 2)
    inside = window(patch.box)
    shades = smooth[inside][(smooth[inside] > faintest) & ~hidden[inside]]
    strength = float(np.percentile(shades, 80)) if shades.size > MM * MM / 2 else 0.3
    # JPEG leaves a faint halo around all that is black.
    halo = 0.22 * cv2.dilate(smooth, np.ones((11, 11), np.uint8))
    return Ink(dark, expected, hidden, (smooth > np.maximum(halo, faintest)) & ~hidden, strength)


def blots(mask: Mask, reach: int = 2) -> list[Blot]:
    """Pieces count as one across a gap of twice ``reach`` pixels."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(grown(mask, reach).astype(np.uint8))
    areas = np.bincount(labels[mask], minlength=len(stats)) / MM**2
    return [
        Blot((x + reach) / MM, (y + reach) / MM, (x + width - reach) / MM, (y + height - reach) / MM, area)
        for (x, y, width, height, _), area in zip(stats[1:].tolist(), areas[1:].tolist(), strict=True)
    ]


def grown(mask: Mask, pixels: int) -> Mask:
    return cv2.dilate(mask.astype(np.uint8), np.ones((2 * pixels + 1,) * 2, np.uint8)) > 0


def window(rectangle: Rectangle, margin: float = 0) -> tuple[slice, slice]:
    """The rows and columns of a rectangle in pixels, with a margin in mm."""
    x, y, width, height = rectangle
    more = margin * MM
    return (
        slice(max(0, round(y - more)), max(0, round(y + height + more))),
        slice(max(0, round(x - more)), max(0, round(x + width + more))),
    )


def _aligned(dark: Shades, printed: Shades) -> Shades:
    padded = np.pad(dark, _SLACK)
    lines = np.flatnonzero(printed > 0.2)
    if not lines.size:
        return dark
    rows, columns = np.divmod(lines[:: 1 + lines.size // 1500], printed.shape[1])
    moves = np.arange(2 * _SLACK + 1)
    fit = padded.ravel()[(moves[:, None] * padded.shape[1] + moves)[..., None] + rows * padded.shape[1] + columns]
    y, x = np.unravel_index((fit @ printed[rows, columns]).argmax(), fit.shape[:2])
    return padded[y : y + dark.shape[0], x : x + dark.shape[1]]


def _streaks(marked: Mask, hidden: Mask) -> Mask:
    """Straight lines from the top of the patch to its bottom, which no pen draws."""
    height, width = marked.shape
    found = np.zeros(marked.shape, bool)
    free = marked & ~hidden
    if not (free[: height // 4].any() and free[-height // 4 :].any()):
        return found
    # A black-and-white scan breaks a faint streak into dots.
    free = (cv2.dilate(free.astype(np.uint8), np.ones((MM, 2), np.uint8)) > 0) & ~hidden
    rows = np.linspace(0, height - 1, 48).astype(int)
    drift = np.round(_SKEWS[:, None] * (rows - height / 2)).astype(int)
    pad = int(np.abs(drift).max())

    def share(mask: Mask) -> NDArray[np.float64]:
        shifted = np.lib.stride_tricks.sliding_window_view(np.pad(mask[rows], ((0, 0), (pad, pad))), width, axis=1)
        return shifted[np.arange(len(rows)), drift + pad].sum(axis=1) / len(rows)

    inked, visible = share(free), share(~hidden)
    score = np.where(visible > 0.25, inked / np.maximum(visible, 0.25), 0)
    skew = int((np.maximum(score - 0.8, 0) ** 2).sum(axis=1).argmax())
    every = np.arange(height)
    for column in np.flatnonzero(score[skew] > 0.85):
        found[every, np.clip(np.round(column + _SKEWS[skew] * (every - height / 2)).astype(int), 0, width - 1)] = True
    return found
