"""How wide a formula will be, in ems of Computer Modern. The estimate errs on the wide side."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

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
    is_tall,
)
from generator.render.document import Inline, Strong, Table

EM = 11 * 25.4 / 72  # mm
TEXT_WIDTH = 170  # mm, on either paper
CELL_PADDING = 0.9  # em, between two columns of a table

_UPRIGHT = {".,:;' iljI!": 0.3, "frst()": 0.41, "acez": 0.45, "mw%": 0.84, "MW": 1.0}
_ITALIC = {"ijltr": 0.43, "abcdegkopqsvyzενξρτ": 0.52, "mBCDEFGHKNOQRUVXYΔΘΩ": 0.88, "MW": 1.08}
_UPRIGHT_WIDTHS, _ITALIC_WIDTHS = ({c: w for chars, w in t.items() for c in chars} for t in (_UPRIGHT, _ITALIC))
_OPERATORS = dict.fromkeys(RELATIONS, 1.34) | dict.fromkeys("+−±×", 1.23) | dict.fromkeys("′,:;.!", 0.3)
_OPERATORS |= {"·": 0.73, "∑": 1.65, "∫": 1.2, "∮": 1.2, "⇒": 1.56, "→": 1.56, "/": 0.5, "°": 0.45, "[": 0.5, "]": 0.5}
_SCRIPT = 0.8


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    return sum(_UPRIGHT_WIDTHS.get(char) or (0.76 if char.isupper() else 0.53) for char in text)


def width(math: Math | None) -> float:
    return _WIDTHS[type(math)](math)


def _row_width(math: Row) -> float:
    total = 0.0
    for item in math.items:
        total += _WIDTHS[type(item)](item)
    return total


# A table, since `match` takes several times as long, and this runs for every sign of every solution.
_WIDTHS: dict[type, Callable[[Any], float]] = {
    Row: _row_width,
    Number: lambda m: 0.5 * len(m.text) - (0 if m.text.isdigit() else 0.22),
    Operator: lambda m: 0.78 if m.prefix else _OPERATORS.get(m.text, 0.8),
    Space: lambda m: 1 if m.wide else 0.17,
    Word: lambda m: text_width(m.text),
    Letter: lambda m: _ITALIC_WIDTHS.get(m.text) or (0.78 if m.text.isupper() else 0.64),
    Script: lambda m: width(m.base) + _SCRIPT * max(width(m.sub), width(m.sup)) + 0.05,
    Fraction: lambda m: max(width(m.top), width(m.bottom)) + 0.24,
    Fenced: lambda m: width(m.body) + (1.8 if is_tall(m.body) else 0.9),
    Root: lambda m: width(m.body) + 1.05,
    Overline: lambda m: width(m.body),
    type(None): lambda _: 0,
}


def inline_width(text: Inline) -> float:
    return sum(
        text_width(part)
        if isinstance(part, str)
        else 1.15 * text_width(part.text)
        if isinstance(part, Strong)
        else width(part)
        for part in text
    )


def column_widths(table: Table) -> list[float]:
    rows = [table.header, table.units, *table.rows, table.total]
    return [max(inline_width(row[i]) for row in rows if i < len(row)) for i in range(max(map(len, rows)))]
