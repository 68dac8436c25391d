"""The one grammar of typed answers, key formulas and authors' files."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any, Literal, NamedTuple

import lark

from grader.base.text import Text
from grader.reading.limits import MAX_EXPONENT, NOT_FINITE, TOO_LARGE, Unreadable
from grader.reading.tokens import Token
from grader.reading.tree import Call, Negative, Node, Number, Power, Product, Sum, children, evaluate, symbols_in

_GRAMMAR = """
sum: product ((PLUS | MINUS) product)*
product: signed ((TIMES | OVER) signed | power)*
signed: (PLUS | MINUS)? power
power: atom (RAISED signed)?
atom: NUMBER | NAME | PI | UNIT | OPEN sum CLOSE | call
call: FUNCTION (RAISED MINUS? NUMBER)? OPEN sum (COMMA sum)* CLOSE
%declare NUMBER NAME PI UNIT FUNCTION PLUS MINUS TIMES OVER RAISED OPEN CLOSE COMMA
"""

Slash = Literal["tutor", "next", "all", "bracket", "author"]
"""How far a slash reaches over factors written side by side.

``next``: one factor, as in a program. ``all``: all of them. ``tutor``: FL³/3EI has 3EI below the line, but 3/8 qL
begins with a fraction, and a bracket or function after a space stands beside the fraction: F/2 (L − a). A
product in brackets is the whole divisor, as its brackets have no other use: M/(6EI)(L − x). ``bracket``: up to
the next bracket. ``author``: as ``tutor``, without the rule for a product in brackets. Stored files rely on it.
"""

_UNEXPECTED = Text("'{text}' is out of place.", "„{text}“ passt an dieser Stelle nicht.")
_UNFINISHED = Text(
    "The text ends too early: a value or a closing bracket is missing.",
    "Der Text endet zu früh: Es fehlt ein Wert oder eine schließende Klammer.",
)
_ARGUMENTS = Text("{name} has the wrong number of arguments.", "{name} hat die falsche Anzahl von Argumenten.")
_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin"}
_ROOTS = {"cbrt": 3, "∜": 4}
_ONE = Number(Fraction(1))
_TOWER = Text("Powers are stacked too high.", "Zu viele Potenzen stehen übereinander.")


class _Factor(NamedTuple):
    node: Node
    first: Token


class _Tokens(lark.lexer.Lexer):
    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[lark.Token]:  # type: ignore[override]
        for token in tokens:
            wrapped = lark.Token(token.kind, token.text)
            wrapped.value = token
            yield wrapped


def _degree(node: Node) -> float:
    """The highest power that anything in the tree is raised to."""
    if isinstance(node, Power):
        own = 1.0 if symbols_in(node.exponent) else abs(evaluate(node.exponent, {}))
        return max(own, 1.0) * _degree(node.base)
    return max(map(_degree, children(node)), default=1.0)


def _checked_power(base: Node, exponent: Node) -> Power:
    if isinstance(upper := _unsigned(exponent), Power) and isinstance(_unsigned(upper.exponent), Power):
        raise Unreadable(_TOWER)
    power = Power(base, exponent)
    if not symbols_in(exponent) and math.isnan(evaluate(exponent, {})):
        raise Unreadable(NOT_FINITE)
    if _degree(power) > MAX_EXPONENT:
        raise Unreadable(TOO_LARGE)
    return power


def _unsigned(node: Node) -> Node:
    return node.operand if isinstance(node, Negative) else node


def _is_numeral(node: Node) -> bool:
    return isinstance(_unsigned(node), Number)


def _is_whole_divisor(factor: _Factor) -> bool:
    return factor.first.kind == "OPEN" and isinstance(factor.node, Product)


def _call(name: str, arguments: tuple[Node, ...]) -> Node:
    if name in _RECIPROCALS:
        return Product((_ONE,), (Call(_RECIPROCALS[name], arguments),))
    if name in _ROOTS:
        return Power(arguments[0], Product((_ONE,), (Number(Fraction(_ROOTS[name])),)))
    return Call(name, arguments)


class _Builder(lark.Transformer):
    def __init__(self, slash: Slash) -> None:
        super().__init__()
        self._slash = slash

    def sum(self, items: list[Any]) -> Node:
        rest = zip(items[1::2], items[2::2], strict=True)
        terms = (items[0], *(Negative(term) if sign.type == "MINUS" else term for sign, term in rest))
        return Sum(terms) if len(terms) > 1 else terms[0]

    def product(self, items: list[Any]) -> Node:
        above: list[Node] = []
        below: list[Node] = []
        side, after_sign, fraction = above, True, False
        for index, item in enumerate(items):
            if isinstance(item, lark.Token):
                side, after_sign = below if item.type == "OVER" else above, True
                alone = index == 1 or (isinstance(items[index - 2], lark.Token) and items[index - 2].type == "TIMES")
                fraction = alone and _is_numeral(items[index - 1].node) and _is_numeral(items[index + 1].node)
                continue
            if side is below and not after_sign:
                closed = isinstance(items[index - 2], lark.Token) and _is_whole_divisor(items[index - 1])
                side = above if self._leaves_divisor(item.first, fraction, closed) else below
            side.append(item.node)
            after_sign = False
        return Product(tuple(above), tuple(below)) if below or len(above) > 1 else above[0]

    def _leaves_divisor(self, first: Token, after_fraction: bool, after_whole_divisor: bool) -> bool:
        if self._slash not in ("tutor", "author"):
            return self._slash == "next" or (self._slash == "bracket" and first.kind == "OPEN")
        if self._slash == "tutor" and after_whole_divisor and first.kind != "UNIT":
            return True
        if after_fraction:
            return first.spaced or first.kind != "PI"  # 1/2π
        return first.spaced and first.kind in ("OPEN", "FUNCTION")

    def signed(self, items: list[Any]) -> _Factor:
        factor: _Factor = items[-1]
        return _Factor(Negative(factor.node), factor.first) if len(items) > 1 and items[0].type == "MINUS" else factor

    def power(self, items: list[Any]) -> _Factor:
        base: _Factor = items[0]
        return _Factor(_checked_power(base.node, items[2].node), base.first) if len(items) > 1 else base

    def atom(self, items: list[Any]) -> _Factor:
        if isinstance(items[0], _Factor):
            return items[0]
        return _Factor(items[1] if len(items) > 1 else items[0].value.value, items[0].value)

    def call(self, items: list[Any]) -> _Factor:
        first: Token = items[0].value
        name = first.value
        arguments = tuple(item for item in items if not isinstance(item, lark.Token))
        if name not in ("min", "max") and len(arguments) != (2 if name == "atan2" else 1):
            raise Unreadable(_ARGUMENTS, name=name)
        if items[1].type != "RAISED":
            return _Factor(_call(name, arguments), first)
        exponent = Negative(items[3].value.value) if items[2].type == "MINUS" else items[2].value.value
        if exponent == Negative(_ONE) and name in _RECIPROCALS:  # the inverse is meant, and we have none
            raise Unreadable(_UNEXPECTED, text="^-1")
        if exponent == Negative(_ONE) and name in ("sin", "cos", "tan"):
            return _Factor(Call("a" + name, arguments), first)
        return _Factor(_checked_power(_call(name, arguments), exponent), first)


@cache
def _parser(slash: Slash) -> lark.Lark:
    return lark.Lark(_GRAMMAR, start="sum", parser="lalr", lexer=_Tokens, transformer=_Builder(slash))


def parse(tokens: list[Token], slash: Slash = "tutor") -> Node:
    try:
        return _parser(slash).parse(tokens)  # type: ignore[return-value]
    except lark.UnexpectedToken as error:
        if error.token.type == "$END":
            raise Unreadable(_UNFINISHED) from None
        raise Unreadable(_UNEXPECTED, text=str(error.token)) from None
