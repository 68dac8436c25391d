"""Notation: how symbols are named and how formulas are written between dollar signs in a text.

It is for display only and is never evaluated. docs/templates.md lists what it offers.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Literal

from generator.maths.numbers import decimal_mark, unit_sign
from generator.maths.tree import (
    RELATIONS,
    THIN,
    Fenced,
    Fraction,
    Letter,
    Math,
    Number,
    Operator,
    Overline,
    Root,
    Script,
    Space,
    Word,
    row,
)
from grader.base.errors import InputError

GREEK = dict(
    zip(
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "epsilon",
            "zeta",
            "eta",
            "theta",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "pi",
            "rho",
            "sigma",
            "tau",
            "phi",
            "chi",
            "psi",
            "omega",
            "Gamma",
            "Delta",
            "Theta",
            "Lambda",
            "Pi",
            "Sigma",
            "Phi",
            "Psi",
            "Omega",
        ],
        "αβγδεζηϑκλμνξπρστφχψωΓΔΘΛΠΣΦΨΩ",
        strict=True,
    )
)

SUBSCRIPTS = {
    "de": {
        "allow": "zul",
        "req": "erf",
        "act": "vorh",
        "crit": "krit",
        "lim": "grenz",
        "eq": "V",
        "yield": "F",
        "tot": "ges",
        "mean": "m",
        "top": "o",
        "bottom": "u",
        "left": "l",
        "right": "r",
        "inner": "i",
        "outer": "a",
        "tens": "Z",
        "comp": "D",
    }
}
"""Subscripts are written in English and printed as the textbooks of the sheet's language have them."""

LETTERS = {"de": {"V": "Q"}}
"""German textbooks call the shear force Q."""

_FUNCTIONS = frozenset({"sin", "cos", "tan", "cot", "arcsin", "arccos", "arctan", "ln", "exp", "max", "min", "const"})
_SIGNS = {"sum": "∑", "int": "∫", "oint": "∮", "partial": "∂", "-": "−", "*": "·", "<=": "≤", ">=": "≥", "!=": "≠"}
_SIGNS |= {"~": "≈", "=>": "⇒", "->": "→", "+-": "±", "...": "…"}
_FENCES: dict[str, tuple[str, Literal["()", "||", "⟨⟩"]]] = {"(": (")", "()"), "|": ("|", "||"), "⟨": ("⟩", "⟨⟩")}
_TOKEN = re.compile(
    r'"[^"]*"|\[[^\]]*\]|@\w+|_[^\W_]+(?:_[^\W_]+)*|\d+(?:\.\d+)?|[^\W\d_]+|\'+| +|<=|>=|!=|=>|->|\+-|\.\.\.|.', re.S
)
_LETTER = re.compile("|".join(sorted(GREEK, key=len, reverse=True)) + r"|\d+|.")

LONGEST = 2000  # characters of one formula
MOST_LEVELS = 20  # of brackets and scripts inside each other

Lookup = Callable[[str], Math]


@lru_cache(maxsize=8192)
def notation(text: str, language: str) -> Math:
    """``sigma_max``, ``E I w''(x)``, ``sum M^(A) = 0``, ``2.5 [kN*m]`` and the like, laid out."""
    return notation_with_values(text, language, None)


def notation_with_values(text: str, language: str, lookup: Lookup | None) -> Math:
    """As `notation`, and ``@L`` stands for what ``lookup`` returns for that name."""
    return _Parser(text, language, lookup).sequence(None)


def printed_name(name: str, language: str) -> str:
    """A symbol's name as the sheet has it, still in Latin letters: ``sigma_allow`` is ``sigma_zul`` in German."""
    base, *subscripts = name.split("_")
    words = SUBSCRIPTS.get(language, {})
    return "_".join([LETTERS.get(language, {}).get(base, base), *(words.get(part, part) for part in subscripts)])


def _letters(text: str) -> Math:
    return row(*(Number(s) if s.isdigit() else Letter(GREEK.get(s, s)) for s in _LETTER.findall(text)))


def _subscript(text: str, language: str) -> Math:
    items: list[Math] = []
    for part in text.split("_"):
        is_word = part in SUBSCRIPTS["de"] or re.fullmatch(r"(?![xyz]+$)[a-z]{3,}|[A-Z][a-z]{2,}|I{1,3}|el|pl", part)
        upright = is_word and not any(part.startswith(name) for name in GREEK)
        items += [Operator(","), Word(SUBSCRIPTS.get(language, {}).get(part, part)) if upright else _letters(part)]
    return row(*items[1:])


class _Parser:
    def __init__(self, text: str, language: str, lookup: Lookup | None) -> None:
        self.text, self.language, self.lookup = text, language, lookup
        self.level = 0
        if len(text) > LONGEST:
            raise self.fail(f"it is longer than the limit of {LONGEST:,} characters; split it")
        self.tokens: list[str] = _TOKEN.findall(text.replace("\u200b", "").replace("\xa0", " "))[::-1]

    def fail(self, cause: str) -> InputError:
        shown = self.text if len(self.text) <= 200 else self.text[:60] + "…"
        return InputError(f"The formula ${shown}$ cannot be printed: {cause}.")

    def take(self) -> str:
        if not self.tokens:
            raise self.fail("it ends too early; is a bracket left open?")
        return self.tokens.pop()

    def descend(self) -> None:
        if self.level > MOST_LEVELS:
            raise self.fail(f"it is nested deeper than the limit of {MOST_LEVELS} levels; simplify it")
        self.level += 1

    def sequence(self, closer: str | None) -> Math:
        self.descend()
        items: list[Math] = []
        while self.tokens or closer:
            token = self.take()
            if token == closer:
                break
            if token[0] in "_^'":
                items.append(self.script(items.pop() if items else row(), token))
            elif token[0] == " ":
                items += self.gap(items, token)
            else:
                items.append(self.atom(token, items))
                if token in (",", ":", ";") and self.tokens and self.tokens[-1] == " ":
                    items.append(THIN)
        self.level -= 1
        return row(*items)

    def gap(self, before: list[Math], token: str) -> list[Math]:
        """Two spaces are a wide gap. One counts only beside words and units, as letters stand close in a product."""
        if len(token) > 1:
            return [Space(wide=True)]
        if not before or not self.tokens or isinstance(before[-1], Operator | Space):
            return []
        after = self.tokens[-1]
        is_word = after[0] in '"[@' or after in _FUNCTIONS or re.fullmatch("d[a-zA-Z]", after)
        follows_word = isinstance(before[-1], Word | Number) and after[0].isalnum()
        return [THIN] if is_word or follows_word else []

    def script(self, base: Math, token: str) -> Math:
        old = base if isinstance(base, Script) else Script(base)
        if token[0] == "'":
            return Script(old.base, old.sub, row(*[Operator("′")] * len(token)))
        if token[0] == "_":
            return Script(old.base, _subscript(token[1:], self.language) if token[1:] else self.group(), old.sup)
        return Script(old.base, old.sub, self.group())

    def group(self) -> Math:
        """A sub- or superscript. Its outer brackets are not printed, except round a point's name: M^(A)."""
        token = self.take()
        if token == "-":
            self.descend()
            negative = row(Operator("−", prefix=True), self.group())
            self.level -= 1
            return negative
        if token != "(":
            return self.atom(token, [])
        body = self.sequence(")")
        return Fenced(body) if isinstance(body, Letter | Number) else body

    def atom(self, token: str, before: list[Math]) -> Math:
        if token in _FENCES:
            closer, fences = _FENCES[token]
            return Fenced(self.sequence(closer), fences)
        if token in ("sqrt", "bar", "frac") and self.tokens[-1:] == ["("]:
            self.take()
            if token == "frac":
                return Fraction(self.sequence(";"), self.sequence(")"))
            return (Root if token == "sqrt" else Overline)(self.sequence(")"))
        if len(token) > 1 and token[0] in '"[':
            return Word(token[1:-1]) if token[0] == '"' else unit_sign(token[1:-1], self.language)
        if token[0] == "@" and self.lookup:
            return self.lookup(token[1:])
        if token[0].isdecimal():
            return Number(token.replace(".", decimal_mark(self.language)))
        if token in _FUNCTIONS:
            return Word(token)
        if token.isalpha() and token not in _SIGNS:
            return _letters(LETTERS.get(self.language, {}).get(token, token))
        sign = _SIGNS.get(token, token)
        if sign not in RELATIONS and sign not in "+−±·×∑∫∮∂/,:;.°…!%∞↑↓←↺↻⊥∥":
            raise self.fail(f"'{token}' is out of place")
        return Operator(sign, prefix=sign in "+−±" and (not before or isinstance(before[-1], Operator | Space)))
