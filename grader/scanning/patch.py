"""One answer box, cut from a scanned page for the reader."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from grader.scanning.boxes import Rectangle

PIXELS_PER_MM = 8
AROUND = 14.0, 6.0
"""How much of the page a patch shows beside its box and above and below it, in mm."""

Grey = NDArray[np.uint8]
"""A picture by rows, with 0 for black."""


@dataclass(frozen=True)
class Patch:
    """Both pictures have `PIXELS_PER_MM`, and agree to about 0.3 mm. Rectangles are in pixels of them.

    The scan is evenly lit, with its paper near 255. Its ink and print are as faint or as black as they were scanned.
    """

    scan: Grey
    printed: Grey  # the same part of the sheet as it was issued
    box: Rectangle
    cells: tuple[Rectangle, ...]
    others: tuple[Rectangle, ...] = ()  # neighbouring boxes, whose writing is not this one's
