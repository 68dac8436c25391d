"""The picture of a row of cells that the network sees, in training and in use."""

import cv2
import numpy as np

from grader.scanning.boxes import CELL
from grader.scanning.patch import PIXELS_PER_MM as MM
from grader.scanning.patch import Patch
from grader.scanning.reader.ink import Ink, Shades

CELL_PIXELS = 32
HEIGHT = 64
ABOVE = 1.8
"""How far the strip reaches above the cells, in mm. Below them it has 3.2 mm, and half a cell at either end."""


def cut_strip(patch: Patch, ink: Ink, shift: tuple[float, float] = (0, 0)) -> Shades:
    """Rows, columns and two layers: the scan, scaled to the pen's strength, and the print. ``shift`` is in mm."""
    x, y, _, _ = patch.cells[0]
    cell = (patch.cells[-1][0] + patch.cells[-1][2] - x) / len(patch.cells)
    size = (len(patch.cells) + 1) * CELL_PIXELS, HEIGHT
    across, down = cell / CELL_PIXELS / 2, patch.cells[0][3] / CELL[1] * CELL[0] / CELL_PIXELS / 2
    place = np.array([[across, 0, x - cell / 2 + shift[0] * MM], [0, down, y + (shift[1] - ABOVE) * MM]])

    def cut(picture: Shades) -> np.ndarray:
        double = cv2.warpAffine(
            picture, place, (2 * size[0], 2 * size[1]), flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        )
        return cv2.resize(double, size, interpolation=cv2.INTER_AREA)

    dark = cut(ink.dark)
    return np.dstack([dark / (dark + max(ink.strength, 0.15)), cut(ink.expected)]).astype(np.float32)
