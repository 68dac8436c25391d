"""Formulas as LaTeX, for amsmath and amssymb."""

import re

from generator.maths.tree import (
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
from generator.render.latex.text import GREEK, SIGNS, latex_text

_OPERATORS = SIGNS | {sign: sign for sign in "=<>+/!"} | {sign: f"{{{sign}}}" for sign in ",:;."}
_OPERATORS |= {"°": r"{}^{\circ}", "%": r"\%", "[": r"\Bigl[", "]": r"\Bigr]"}
_OPERATORS |= {arrow: f"{{{SIGNS[arrow]}}}" for arrow in "↑↓←↺↻"}
_FENCES = {"()": "()", "[]": "[]", "||": (r"\lvert ", r"\rvert "), "⟨⟩": (r"\langle ", r"\rangle ")}
_ENDS_IN_COMMAND = re.compile(r"\\[a-zA-Z]+$")


def latex(math: Math) -> str:
    """The formula as it stands between dollar signs."""
    match math:
        case Letter(text):
            return text if text.isascii() else GREEK.get(text) or rf"\textit{{{latex_text(text)}}}"
        case Word(text):
            return rf"\mathrm{{{text}}}" if text.isascii() and text.isalnum() else rf"\textrm{{{latex_text(text)}}}"
        case Number(text):
            return text.replace(",", "{,}")
        case Operator(text):
            return _OPERATORS.get(text) or rf"\textrm{{{latex_text(text)}}}"
        case Space(wide):
            return r"\quad" if wide else r"\,"
        case Row(items):
            return _row(items)
        case Fraction(top, bottom):
            return rf"\frac{{{latex(top)}}}{{{latex(bottom)}}}"
        case Script(base, sub, sup):
            body = latex(base) if isinstance(base, Letter | Word | Number | Fenced | Overline) else _base(base)
            return body + "".join(f"{sign}{{{latex(part)}}}" for sign, part in (("_", sub), ("^", sup)) if part)
        case Root(body, index):
            return rf"\sqrt{'' if index is None else f'[{latex(index)}]'}{{{latex(body)}}}"
        case Fenced(body, fences):
            left, right = _FENCES[fences]
            return rf"\left{left}{latex(body)}\right{right}" if is_tall(body) else f"{left}{latex(body)}{right}"
        case Overline(body):
            return rf"\{'bar' if isinstance(body, Letter) else 'overline'}{{{latex(body)}}}"
    raise TypeError(math)


def _base(base: Math) -> str:
    return latex(base) if isinstance(base, Operator) and base.text in "∑∫∮]" else f"{{{latex(base)}}}"


def _row(items: tuple[Math, ...]) -> str:
    source = ""
    for before, item in zip((None, *items), items, strict=False):
        part = latex(item)
        if isinstance(item, Operator) and item.prefix and before is not None:
            part = f"{{{part}}}"
        elif isinstance(item, Operator) and not item.prefix and item.text in "=<>≤≥≈≠⇒+−±·×":
            part = f" {part} "
        source += " " * bool(part[:1].isalpha() and _ENDS_IN_COMMAND.search(source)) + part
    return source.strip()
