"""The one formula that an answer states, perhaps several times over or as an equation."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from grader.key.model import Question
from grader.reading.labels import is_label, is_symbol, is_working, same_name, stem
from grader.reading.limits import MAX_NESTING, Unreadable, remembered
from grader.reading.notation import plain_formula
from grader.reading.statement import (
    DISAGREE,
    NO_LABEL,
    SEVERAL,
    Statement,
    is_turned,
    last_bracket,
    split_outside_brackets,
    take_apart,
)
from grader.reading.symbols import Vocabulary, vocabulary
from grader.reading.tokens import Dialect, Token, has_open_divisor, tokenise
from grader.reading.tree import Negative, Node, Product, Symbol, evaluate, symbols_in

if TYPE_CHECKING:
    from grader.reading.grammar import Slash

_DECIMAL = re.compile(r"(?<![\w.,])(\d*)[.,](\d+)")
_RAISED = re.compile(r"\^[ (-]*$")
_MOST_DECIMALS = 12
_FIRST_LETTER = re.compile(r"(?<![_,])[^\W\d_]")


class _Value(NamedTuple):
    text: str
    tree: Node
    factor: Node | None = None  # that the text was divided by


class Stated(NamedTuple):
    tree: Node
    others: tuple[Node, ...] = ()  # what else could have been meant
    slash_matters: bool = False  # another reach of the slash could read it otherwise


def stated_formula(question: Question, text: str, language: str, slash: "Slash" = "tutor") -> Stated:
    """The first formula counts, and each later one must agree with it."""
    return _Reader(question, slash).read(text, language)


@remembered
def _tokens(text: str, symbols: Vocabulary, own_case: bool) -> tuple[list[Token], bool]:
    """Also whether it matters how far a slash reaches."""
    dialect = Dialect(vocabulary=symbols, own_case=own_case, nesting=MAX_NESTING)
    tokens = tokenise(plain_formula(text, symbols), dialect)
    return tokens, has_open_divisor(tokens)


@remembered
def _parsed(text: str, symbols: Vocabulary, own_case: bool, slash: "Slash") -> Node:
    from grader.reading.grammar import parse  # lark is slow to import, and most answers never need it

    return parse(_tokens(text, symbols, own_case)[0], slash)


def _rounding(text: str) -> float:
    """How far the decimals in a formula may be from what they were rounded from, as a share."""
    return sum(0.5 / digits for whole, part in _DECIMAL.findall(text) if (digits := int((whole + part)[:18])))


class _Reader:
    def __init__(self, question: Question, slash: "Slash") -> None:
        assert question.formula
        self.question, self.slash, self.samples = question, slash, question.formula.samples
        self.symbols = vocabulary((*((name, name) for name in self.samples[0]), *question.formula.aliases.items()))
        self.others: list[Node] = []
        self.slash_matters = False

    def read(self, text: str, language: str) -> Stated:
        statement = take_apart(text, self.question, language, self.symbols)
        sides, factor = statement.sides, None
        if len(sides) > 1 and not statement.labelled and not self._is_formula(sides[0], sides[-1]):
            factor, sides = self._factor(sides[0]), sides[1:]
        first, *later = [self._signed(statement, value, factor) for value in self._values(sides)]
        for value in later:
            if not self._agree(first, value):
                raise Unreadable(DISAGREE, first=first.text, other=value.text)
        others = [self._solved(other, factor) for other in self.others] + [value.tree for value in later]
        if self.question.sense == "" and statement.sign < 0:
            others.append(first.tree.operand if isinstance(first.tree, Negative) else Negative(first.tree))
        return Stated(first.tree, tuple(others), self.slash_matters)

    def _tree(self, text: str, own_case: bool = False) -> Node:
        self.slash_matters |= _tokens(text, self.symbols, own_case)[1]
        return _parsed(text, self.symbols, own_case, self.slash)

    def _is_read(self, text: str, own_case: bool) -> bool:
        try:
            self._restated(text, own_case, [])
        except Unreadable:
            return False
        return True

    def _is_formula(self, side: str, last: str) -> bool:
        """In B = F − A = F/2 the A is a force of the student's own, even if the problem has a length a."""
        return self._is_read(side, own_case=self._is_read(last, own_case=True))

    def _values(self, sides: list[str]) -> list[_Value]:
        values: list[_Value] = []
        for side in sides[:-1]:
            if self._is_formula(side, sides[-1]):
                values += self._restated(side, False, self.others)
            elif not is_working(side) or self._starts_next_answer(side):
                raise Unreadable(SEVERAL)
        if values and is_label(sides[-1]) and not self._is_read(sides[-1], own_case=True):
            return values
        return values + self._restated(sides[-1], False, self.others)

    def _starts_next_answer(self, side: str) -> bool:
        """The middle of "A = F/2 B = F/3"."""
        formula, _, name = side.rpartition(" ")
        return is_symbol(name) and not formula.isdigit() and self._is_read(formula, own_case=True)

    def _restated(self, side: str, own_case: bool, others: list[Node]) -> list[_Value]:
        """The formula, and the same again in brackets. Any other bracket is a factor."""
        bracket = last_bracket(side)
        if bracket and bracket.inner.startswith("="):
            parts = [bracket.head, *split_outside_brackets(bracket.inner[1:], "=")]
            return [_Value(part, self._tree(part, own_case)) for part in parts]
        whole = _Value(side, self._tree(side, own_case))
        if bracket and bracket.spaced:
            with suppress(Unreadable):
                head, inner = (_Value(part, self._tree(part, own_case)) for part in bracket[:2])
                is_factor = isinstance(head.tree, Symbol) or split_outside_brackets(head.text, " *")[0].endswith(")")
                is_square = head.tree == inner.tree or (is_factor and len(split_outside_brackets(head.text, "/")) == 1)
                if not is_square and self._agree(head, inner):
                    others.append(whole.tree)
                    return [head, inner]
                if symbols_in(head.tree) == symbols_in(inner.tree):
                    others.append(head.tree)
        return [whole]

    def _factor(self, left: str) -> Node:
        """What the quantity that is asked for is multiplied by on the left side: EI in EI w(x)."""
        for letter in _FIRST_LETTER.finditer(left):
            name, before = left[letter.start() :], left[: letter.start()].rstrip(" *")
            if before and is_symbol(name) and self._is_asked(name) and not re.search(r"[/^+]$|.-$", before):
                with suppress(Unreadable):
                    factor = self._tree(before + "1" if before == "-" else before, own_case=True)
                    if len(split_outside_brackets(before.lstrip("+-"), "+-")) == 1 and "/" not in before:
                        return factor
        raise Unreadable(NO_LABEL, text=left)

    def _is_asked(self, name: str) -> bool:
        """A key that is typed on the command line has no symbol, so any name will do that is not a given."""
        asked = self.question.symbol
        if "'" in name or '"' in name or "^" in name or "*" in name:
            return same_name(name.partition("(")[0], asked.partition("(")[0])
        if not asked:
            plain = re.split(r"[_(]", name)[0].strip()
            return same_name(plain, stem(name)) and not self.symbols.spells(plain)
        plain = name.partition("(")[0].strip()
        if same_name(name, asked) or same_name(name, asked.partition("(")[0]):
            return True
        return "(x)" not in asked and same_name(plain, stem(asked)) and not self.symbols.spells(plain)

    def _solved(self, tree: Node, factor: Node | None) -> Node:
        return tree if factor is None else Product((tree,), (factor,))

    def _at_samples(self, tree: Node) -> list[float]:
        return [evaluate(tree, sample) for sample in self.samples]

    def _signed(self, statement: Statement, value: _Value, factor: Node | None) -> _Value:
        tree = self._solved(value.tree, factor)
        if statement.sign or statement.zero or statement.bound:
            tree = Negative(tree) if is_turned(self.question, statement, value.text, self._at_samples(tree)) else tree
        return _Value(value.text, tree, factor)

    def _agree(self, first: _Value, other: _Value) -> bool:
        share = 1e-9 + _rounding(first.text) + _rounding(other.text)
        pairs = list(zip(self._at_samples(first.tree), self._at_samples(other.tree), strict=True))
        if all(math.isclose(a, b, rel_tol=share) or (math.isnan(a) and math.isnan(b)) for a, b in pairs):
            return True
        shifts = [*self._shifts(first), *self._shifts(other)]
        allowed = [sum(shift[index] for shift in shifts) for index in range(len(pairs))]
        return all(abs(a - b) <= most + 1e-9 * abs(a) < math.inf for (a, b), most in zip(pairs, allowed, strict=True))

    def _shifts(self, value: _Value) -> Iterator[list[float]]:
        """What the rounding of each decimal does at the samples. In a difference it is large beside the result."""

        def at_samples(text: str) -> list[float]:
            return self._at_samples(self._solved(self._tree(text), value.factor))

        decimals = [
            found for found in _DECIMAL.finditer(value.text) if not _RAISED.search(value.text, 0, found.start())
        ]
        with suppress(Unreadable):
            typed = at_samples(value.text) if decimals else []
            for found in decimals[:_MOST_DECIMALS]:
                moved = at_samples(f"{value.text[: found.end()]}5{value.text[found.end() :]}")
                yield [abs(a - b) for a, b in zip(typed, moved, strict=True)]
