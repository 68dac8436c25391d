"""Formulas and literal text as Typst."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from generator.maths.tree import (
    MINUS,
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
)

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_OPERATORS = {sign: sign for sign in "=<>≤≥≈≠⇒→+−±×∑∫∮∂…∞⊥∥°%"}
_OPERATORS |= {sign: f'class("normal",\\{sign})' for sign in ",:;./!↑↓←↺↻′"}
_OPERATORS |= {
    "·": "⋅",
    "[": 'class("opening",stretch(\\[,size:#1.8em))',
    "]": 'class("closing",stretch(\\],size:#1.8em))',
}
_FENCES = {"()": "({})", "[]": "lr([{}])", "||": "abs({})", "⟨⟩": "lr(⟨ {} ⟩)"}
_WITHIN_QUANTITIES: dict[Math, str] = {Space(): "\u2009", Operator("/"): "/"}


def string(text: str) -> str:
    """A string literal. Typst prints it as it is: no markup, no smart quotes, no shorthands."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return f'"{escaped if escaped.isprintable() else _CONTROL.sub(" ", escaped)}"'


def typst(math: Math) -> str:
    """The formula as it stands between dollar signs."""
    # Items are joined by \0. Typst would print a space that stands beside a string, and needs none there.
    return _source(math).replace('\0"', '"').replace('"\0', '"').replace("\0", " ")


def bare_number(math: Math) -> str:
    """The text of a formula that is only a number, with or without a minus sign. Otherwise empty."""
    if type(math) is Row and len(math.items) == 2 and type(math.items[1]) is Number and math.items[0] == MINUS:
        return MINUS.text + math.items[1].text
    return math.text if type(math) is Number else ""


def _source(math: Math) -> str:
    return _PRINTERS[type(math)](math)


def _row(math: Row) -> str:
    """A number and its unit become one string, which Typst sets much faster than the parts."""
    parts: list[str] = []
    run = ""
    for item in math.items:
        kind = type(item)
        if kind is Number or kind is Word:
            run += item.text  # type: ignore[union-attr]
        elif run and (kind is Space or kind is Operator) and item in _WITHIN_QUANTITIES:
            run += _WITHIN_QUANTITIES[item]
        else:
            if run:
                parts.append(_upright(run))
                run = ""
            if kind is Operator and parts[-1:] == ["quad"]:
                parts.append("zws")  # or a sign that starts a line is spaced as a prefix
            parts.append(_PRINTERS[kind](item))
    if run:
        parts.append(_upright(run))
    return "\0".join(parts) or '""'


@lru_cache(maxsize=4096)
def _upright(text: str) -> str:
    return text if text.isascii() and text.isdigit() else string(text)


def _operator(sign: Operator) -> str:
    if sign.prefix and sign.text in "+−±":
        return f'class("unary",{sign.text})'
    return _OPERATORS.get(sign.text) or string(sign.text)


def _script(math: Script) -> str:
    """The upper script comes first, as Typst draws it first: a galley finds digits by their order."""
    base, sub, sup = math.base, math.sub, math.sup
    primes = _primes(sup) if sup else 0
    if type(base) in (Letter, Word, Number) and not primes:
        return _source(base) + (f"^({_source(sup)})" if sup else "") + (f"_({_source(sub)})" if sub else "")
    below, above = ("b", "t") if base == Operator("∑") else ("br", "tr")
    scripts = f",{above}:{f'primes(#{primes})' if primes else _source(sup)}" if sup else ""
    if sub:
        scripts += f",{below}:{_source(sub)}"
    return f"attach({_source(base)}{scripts.replace(':=', ': =')})"  # := would be one sign


def _primes(math: Math) -> int:
    items = math.items if isinstance(math, Row) else (math,)
    return len(items) if all(isinstance(item, Operator) and item.text == "′" for item in items) else 0


# A table, since `match` takes several times as long, and this runs for every sign of every solution.
_PRINTERS: dict[type, Callable[[Any], str]] = {
    Row: _row,
    Script: _script,
    Operator: _operator,
    Number: lambda m: _upright(m.text),
    Word: lambda m: string(m.text),
    Letter: lambda m: m.text if len(m.text) == 1 and m.text.isalpha() else f"italic({string(m.text)})",
    Space: lambda m: "quad" if m.wide else "thin",
    Fraction: lambda m: f"frac({_source(m.top)},{_source(m.bottom)})",
    Fenced: lambda m: _FENCES[m.fences].format(_source(m.body)),
    Root: lambda m: f"sqrt({_source(m.body)})" if m.index is None else f"root({_source(m.index)},{_source(m.body)})",
    Overline: lambda m: f"{'macron' if isinstance(m.body, Letter) else 'overline'}({_source(m.body)})",
}
