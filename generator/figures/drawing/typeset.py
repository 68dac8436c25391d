"""Sets a label's formula into glyphs and rules, as TeX would in running text. Lengths are millimetres."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from generator.figures.drawing.glyphs import ITALIC, MATHS_GREEK, UNKNOWN, UPRIGHT
from generator.figures.drawing.scene import LABEL_POINTS, SMALL_POINTS, Label
from generator.maths.tree import (
    RELATIONS,
    Fenced,
    Fraction,
    Letter,
    Math,
    Number,
    Operator,
    Overline,
    Root,
    Row,
    Script,
    Space,
    Word,
    plain_text,
    row,
)

POINT = 25.4 / 72
SCRIPT = 0.74
Box = tuple[float, float, float, float]
"""Left, bottom, right, top."""


class Run(NamedTuple):
    at: complex
    text: str
    size: float
    italic: bool


@dataclass(frozen=True, slots=True)
class Setting:
    """Places are measured from the left end of the baseline."""

    width: float
    height: float = 0
    depth: float = 0
    runs: tuple[Run, ...] = ()
    rules: tuple[tuple[complex, ...], ...] = ()

    @property
    def ring_radius(self) -> float:
        return max(abs(complex(self.width, self.height + self.depth)) / 2 + 0.3, 1.6)


def type_size(small: bool) -> float:
    return (SMALL_POINTS if small else LABEL_POINTS) * POINT


@lru_cache(maxsize=8192)
def typeset(math: Math, small: bool = False) -> Setting:
    return _set(math, type_size(small), tight=False)


def label_middle(label: Label) -> complex:
    setting = typeset(label.math, label.small)
    return label.at + 0.5j * (setting.height - setting.depth)


def label_box(label: Label) -> Box:
    setting, x, y = typeset(label.math, label.small), label.at.real, label.at.imag
    if label.ring:
        y, radius = label_middle(label).imag, setting.ring_radius
        return x - radius, y - radius, x + radius, y + radius
    return x - setting.width / 2, y - setting.depth, x + setting.width / 2, y + setting.height


@lru_cache(maxsize=8192)
def compact(math: Math) -> Math:
    """As drawings have it: a lone fraction over a number on one line, and the letters of a product close: 3L/4."""
    match math:
        case Row((Operator(prefix=True) as sign, Fraction() as fraction)):
            return row(sign, compact(fraction))
        case Fraction(top, Number() as bottom):
            items = top.items if isinstance(top, Row) else (top,)
            if not any(isinstance(item, Fraction | Operator) for item in items):
                return row(compact(top), Operator("/"), bottom)
        case Row(items):
            inner = zip(items, items[1:], items[2:], strict=False)
            kept = (
                b
                for a, b, c in inner
                if b != Space() or not (_is_symbol(c) and (_is_symbol(a) or isinstance(a, Number)))
            )
            return Row((*items[:1], *kept, *items[1:][-1:]))
    return math


def _is_symbol(math: Math) -> bool:
    return isinstance(math.base if isinstance(math, Script) else math, Letter)


def _set(math: Math, size: float, tight: bool) -> Setting:
    match math:
        case Letter(text):
            return _text(text, size, italic=text in ITALIC)
        case Operator(text, prefix=False) if not tight and (text in RELATIONS or text in "+−±·×"):
            gap = Setting(size * (0.28 if text in RELATIONS else 0.22))
            return _beside([gap, _text(text, size), gap])
        case Word(text) | Number(text) | Operator(text):
            return _text(text, size)
        case Space(wide):
            return Setting(size * (1 if wide else 0.17))
        case Row(items):
            return _beside([_set(item, size, tight) for item in items])
        case Fenced(body, fences):
            return _beside([_text(fences[0], size), _set(body, size, tight), _text(fences[1], size)])
        case Script():
            return _script(math, size, tight)
        case Fraction(top, bottom):
            return _fraction(_set(top, size * SCRIPT, True), _set(bottom, size * SCRIPT, True), size)
        case Root(body, index):
            return _root(_set(body, size, tight), None if index is None else _set(index, size / 2, True), size)
        case Overline(body):
            inner = _set(body, size, tight)
            y = inner.height + 0.14 * size
            bar = (complex(0.12 * size, y), complex(inner.width, y))
            return Setting(inner.width, y + 0.05 * size, inner.depth, inner.runs, (*inner.rules, bar))
    raise TypeError(math)


def _text(text: str, size: float, italic: bool = False) -> Setting:
    if not text:
        return Setting(0)
    table = ITALIC if italic else UPRIGHT
    widths, heights, depths = zip(*(table.get(letter, UNKNOWN) for letter in text), strict=True)
    slanted = text.translate(MATHS_GREEK) if italic else text
    run = Run(0j, slanted, size, italic and slanted == text)
    return Setting(size * sum(widths), size * max(heights), size * max(depths), (run,))


def _joined(width: float, parts: list[tuple[complex, Setting]], *rules: tuple[complex, ...]) -> Setting:
    inked = [(at, part) for at, part in parts if part.runs]
    return Setting(
        width,
        max([at.imag + part.height for at, part in inked] + [p.imag for rule in rules for p in rule], default=0),
        max((part.depth - at.imag for at, part in inked), default=0),
        tuple(run._replace(at=run.at + at) for at, part in parts for run in part.runs),
        (*rules, *(tuple(p + at for p in rule) for at, part in parts for rule in part.rules)),
    )


def _beside(settings: list[Setting]) -> Setting:
    x, parts = 0.0, []
    for setting in settings:
        parts.append((complex(x), setting))
        x += setting.width
    return _joined(x, parts)


def _script(math: Script, size: float, tight: bool) -> Setting:
    base = _set(math.base, size, tight)
    parts = [(0j, base)]
    if math.sub is not None:
        tuck = 0.07 * size if isinstance(math.base, Letter) and math.base.text in "FHINPSTVWY" else 0
        drop = size * (0.17 if math.sup is None else 0.27)
        parts.append((complex(base.width - tuck, -drop), _set(math.sub, size * SCRIPT, True)))
    if math.sup is not None and not plain_text(math.sup).strip("′"):  # The glyph is raised already.
        parts.append((complex(base.width), _set(math.sup, size, True)))
    elif math.sup is not None:
        parts.append(
            (complex(base.width, max(0.38 * size, base.height - 0.35 * size)), _set(math.sup, size * SCRIPT, True))
        )
    return _joined(max(at.real + part.width for at, part in parts) + 0.04 * size, parts)


def _fraction(top: Setting, bottom: Setting, size: float) -> Setting:
    width, axis, gap = max(top.width, bottom.width) + 0.3 * size, 0.25 * size, 0.12 * size
    above = complex((width - top.width) / 2, axis + gap + top.depth)
    below = complex((width - bottom.width) / 2, axis - gap - max(bottom.height, 0.45 * size))
    return _joined(
        width, [(above, top), (below, bottom)], (complex(0.1 * size, axis), complex(width - 0.1 * size, axis))
    )


def _root(body: Setting, index: Setting | None, size: float) -> Setting:
    low, high, left = -max(body.depth, 0), max(body.height, 0.55 * size) + 0.16 * size, 0.72 * size
    knee = low + 0.42 * size
    width = left + body.width + 0.05 * size
    sign = [
        (0.08 * size, knee - 0.07 * size),
        (0.18 * size, knee),
        (0.37 * size, low),
        (0.68 * size, high),
        (width, high),
    ]
    parts = [(complex(left), body)] + ([(complex(0.1 * size, knee + 0.08 * size), index)] if index else [])
    return _joined(width, parts, tuple(complex(*point) for point in sign))
