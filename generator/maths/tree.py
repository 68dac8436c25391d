"""A formula as it stands on the page. Printers turn this tree into Typst, LaTeX, MathML or SVG.

A tree is already in its language: decimal commas and German subscripts are in the text of its leaves.
"""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, slots=True)
class Letter:
    """One Latin or Greek letter, in italics (capital Greek upright)."""

    text: str


@dataclass(frozen=True, slots=True)
class Word:
    """Upright text: a unit, a function's name, a subscript such as max."""

    text: str


@dataclass(frozen=True, slots=True)
class Number:
    """Digits and a decimal mark, without a sign."""

    text: str


@dataclass(frozen=True, slots=True)
class Operator:
    """A relation (= < > ≤ ≥ ≈ ≠ ⇒ →), a binary sign (+ − ± · ×), a large sign (∑ ∫ ∮) or a mark (/ , : ; ° ∂ ′ …).

    A ``prefix`` sign stands close to what follows, as in −3.
    """

    text: str
    prefix: bool = False


@dataclass(frozen=True, slots=True)
class Space:
    wide: bool = False


@dataclass(frozen=True, slots=True)
class Row:
    items: tuple["Math", ...]


@dataclass(frozen=True, slots=True)
class Fraction:
    top: "Math"
    bottom: "Math"


@dataclass(frozen=True, slots=True)
class Script:
    base: "Math"
    sub: "Math | None" = None
    sup: "Math | None" = None


@dataclass(frozen=True, slots=True)
class Root:
    body: "Math"
    index: "Math | None" = None


@dataclass(frozen=True, slots=True)
class Fenced:
    body: "Math"
    fences: Literal["()", "[]", "||", "⟨⟩"] = "()"


@dataclass(frozen=True, slots=True)
class Overline:
    body: "Math"


Math = Letter | Word | Number | Operator | Space | Row | Fraction | Script | Root | Fenced | Overline

THIN = Space()
MINUS = Operator("−", prefix=True)
TIMES = Operator("·")
RELATIONS = frozenset("=<>≤≥≈≠⇒→")


def row(*items: Math) -> Math:
    """The items side by side, with nested rows flattened."""
    flat: list[Math] = []
    for item in items:
        if isinstance(item, Row):
            flat += item.items
        else:
            flat.append(item)
    return flat[0] if len(flat) == 1 else Row(tuple(flat))


_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def plain_text(math: Math) -> str:
    """The formula on one line of Unicode, for terminals, tables and keys."""
    match math:
        case Operator(text, prefix=False) if text in RELATIONS or text in "+−±":
            return f" {text} "
        case Letter(text) | Word(text) | Number(text) | Operator(text):
            return text
        case Space():
            return " "
        case Row(items):
            return "".join(map(plain_text, items))
        case Fraction(top, bottom):
            return f"{_bracketed(top)}/{_bracketed(bottom)}"
        case Script(base, sub, sup):
            power = "" if sup is None else plain_text(sup)
            if power.strip("′″"):
                power = power.translate(_RAISED) if power.lstrip("−").isdigit() else f"^{_bracketed(sup or base)}"
            return plain_text(base) + ("" if sub is None else f"_{plain_text(sub)}") + power
        case Root(body, index):
            return ("" if index is None else plain_text(index).translate(_RAISED)) + "√" + _bracketed(body)
        case Fenced(body, fences):
            return fences[0] + plain_text(body) + fences[1]
        case Overline(body):
            return plain_text(body) + "\u0304"
    raise TypeError(math)


def _bracketed(math: Math) -> str:
    return f"({plain_text(math)})" if isinstance(math, Row | Fraction) else plain_text(math)


def is_tall(math: Math) -> bool:
    """Whether brackets round the formula must grow."""
    # No `match`: it takes several times as long, and this runs for every bracket of every solution.
    if type(math) is Row:
        return any(map(is_tall, math.items))
    if type(math) is Script:
        return is_tall(math.base)
    if type(math) is Operator:
        return math.text in "∑∫∮"
    if type(math) is Root or type(math) is Fenced or type(math) is Overline:
        return is_tall(math.body)
    return isinstance(math, Fraction)
