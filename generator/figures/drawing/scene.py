"""A finished figure: strokes and labels in millimetres on paper. The pens turn it into SVG or TikZ.

A point is a complex number x + iy, measured from the lower left corner, with y upwards.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from generator.maths.tree import Math
from generator.maths.view import View

Pen = Literal["none", "thin", "normal", "thick", "beam", "dashed", "centre"]
Colour = Literal["black", "red", "blue", "grey", "white", "light", "pink", "sky"]
Heads = Literal["", "->", "<-", "<->", "->>"]

PEN_WIDTHS: dict[Pen, float] = {
    "none": 0,
    "thin": 0.18,
    "normal": 0.35,
    "thick": 0.5,
    "beam": 0.8,
    "dashed": 0.25,
    "centre": 0.18,
}
DASHES: dict[Pen, tuple[float, ...]] = {"dashed": (1.4, 0.8), "centre": (3.5, 0.7, 0.4, 0.7)}
RGB: dict[Colour, str] = {
    "black": "000000",
    "red": "B3201B",
    "blue": "17509C",
    "grey": "BBBBBB",
    "white": "FFFFFF",
    "light": "E4E4E4",
    "pink": "F8E3E0",
    "sky": "DFE9F6",
}
"""Red and blue are dark enough, and their tints light enough, for a black-and-white copier."""

LABEL_POINTS = 10
"""The type size of labels. Small ones have `SMALL_POINTS`."""
SMALL_POINTS = 8


@dataclass(frozen=True, slots=True)
class Style:
    """``heads`` are arrowheads: at the end of each line, at its start, at both, or two at its end."""

    pen: Pen = "normal"
    colour: Colour = "black"
    fill: Colour | None = None
    heads: Heads = ""


@dataclass(frozen=True, slots=True)
class Path:
    """Polylines in one style. Closed ones are filled together by the even-odd rule, so a loop in a loop is a hole."""

    lines: tuple[tuple[complex, ...], ...]
    style: Style = Style()
    closed: bool = False


@dataclass(frozen=True, slots=True)
class Arc:
    """Counter-clockwise from ``start`` to ``end``, in degrees; a whole circle if they are left out."""

    centre: complex
    radius: float
    style: Style = Style()
    start: float = 0
    end: float = 360

    @property
    def whole(self) -> bool:
        return self.end - self.start >= 360


Stroke = Path | Arc


@dataclass(frozen=True, slots=True)
class Label:
    """``at`` is the middle of the label's baseline. A ``ring`` is drawn round the numbers of parts and bars."""

    at: complex
    math: Math
    colour: Colour = "black"
    small: bool = False
    ring: bool = False


@dataclass(frozen=True, slots=True)
class Scene:
    """Strokes are drawn in order, and the labels on top of them."""

    width: float
    height: float
    strokes: tuple[Stroke, ...] = ()
    labels: tuple[Label, ...] = ()


Drawing = Callable[[View], Scene]
"""A figure of a template, ready to be drawn for any variant."""
