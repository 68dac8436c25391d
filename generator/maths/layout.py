"""From a sympy expression to its layout, in the order and form that a textbook would print."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import sympy as sp

from generator.maths.grouping import Factors, Terms, root, ungrouped
from generator.maths.notation import notation
from generator.maths.numbers import EXACT, number, quantity
from generator.maths.tree import (
    MINUS,
    THIN,
    TIMES,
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
    Word,
    row,
)
from grader.base.errors import InputError

# Factors stand as textbooks have them: loads, then stiffness, then section values, then lengths, then coordinates.
_RANKS = (
    r"nu|rho|gamma|bar\(|m($|_)",
    r"[BCDFHMNPQSTVX]($|[^a-z])|[gpq]($|_)|sigma|tau",
    r"[EG]",
    r"[AIW]",
    r"alpha|epsilon|omega",
    r"Delta",
    r"(?![sxyz]$)",
)
_COORDINATES = frozenset("sxyz")
_NAMES = {sp.asin: "arcsin", sp.acos: "arccos", sp.atan: "arctan", sp.log: "ln", sp.Max: "max", sp.Min: "min"}
_NAMES |= {function: function.__name__ for function in (sp.sin, sp.cos, sp.tan, sp.cot, sp.exp, sp.sign)}
_RELATIONS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}


@dataclass(frozen=True, slots=True)
class _Slot(Letter):
    """The place of the value of the symbol named ``text``."""


@lru_cache(maxsize=16384)
def layout(expr: sp.Basic, language: str) -> Math:
    """The formula in symbols."""
    return _Layout(language, slots=False).of(expr)


def inserted(expr: sp.Basic, language: str, value_of: Callable[[str], Math]) -> Math:
    """The formula with each symbol replaced by its printed value."""
    return _fill(_skeleton(expr, language), value_of)


@lru_cache(maxsize=16384)
def _skeleton(expr: sp.Basic, language: str) -> Math:
    return _Layout(language, slots=True).of(expr)


def _fill(math: Math, value_of: Callable[[str], Math]) -> Math:
    match math:
        case _Slot(name):
            return value_of(name)
        case Row(items):
            filled = [_fill(item, value_of) for item in items]
            return row(*(Fenced(item) if i and _is_negative(item) else item for i, item in enumerate(filled)))
        case Fraction(top, bottom):
            return Fraction(_fill(top, value_of), _fill(bottom, value_of))
        case Script(base, sub, sup):
            value = _fill(base, value_of)
            if isinstance(value, Script) and value.sup is None and sub is None:
                return Script(value.base, value.sub, sup and _fill(sup, value_of))
            return Script(
                Fenced(value) if isinstance(value, Row | Fraction | Script | Root) else value,
                sub and _fill(sub, value_of),
                sup and _fill(sup, value_of),
            )
        case Root(body, index):
            return Root(_fill(body, value_of), index)
        case Fenced(body, fences):
            return Fenced(_fill(body, value_of), fences)
    return math


def _is_negative(math: Math) -> bool:
    return isinstance(math, Row) and math.items[:1] == (MINUS,)


def _has_minus(expr: sp.Expr) -> bool:
    return _has_minus(expr.args[0]) if isinstance(expr, Factors) else bool(expr.as_coeff_Mul()[0] < 0)


def _negated(expr: sp.Expr) -> sp.Expr:
    if not isinstance(expr, Factors):
        return -expr
    parts = [part for part in (_negated(expr.args[0]), *expr.args[1:]) if part != 1]
    return Factors(*parts) if len(parts) > 1 else parts[0]


def _is_sum(expr: sp.Basic) -> bool:
    return isinstance(expr, sp.Add | Terms)


def _is_named_ratio(expr: sp.Basic) -> bool:
    """A quantity named "cos beta" stands where the function would, and takes its powers likewise."""
    return bool(expr.is_Symbol and expr.name[:4] in ("sin ", "cos ", "tan "))


def _factor_rank(factor: sp.Expr) -> tuple[int, str]:
    base = factor.base if factor.is_Pow else factor
    if _is_named_ratio(base):
        return 21, base.name[4:] + base.name
    if base.is_Symbol:
        rank = next((i for i, pattern in enumerate(_RANKS) if re.match(pattern, base.name)), len(_RANKS))
        return rank, base.name.lower()
    if factor.is_number and not isinstance(base, sp.Function):
        return (-3 if base.is_Rational else -2 if base.is_Atom else -1), ""
    return (20 if _is_sum(base) else 21), "".join(sorted(symbol.name for symbol in base.free_symbols))


def _term_rank(term: sp.Expr) -> tuple[object, ...]:
    """Powers of a coordinate fall, brackets of Macaulay come last, and the rest follows its indices."""
    parts = sp.Mul.make_args(term)
    powers = (part.as_base_exp() for part in parts)
    degree = sum(n for base, n in powers if base.is_Symbol and base.name in _COORDINATES and n.is_Integer)
    names = sorted(symbol.name for symbol in term.free_symbols)
    indices = sorted({int(digits) for name in names for digits in re.findall(r"\d+", name)})
    is_constant = any(name.startswith("C_") for name in names)
    ranks = sorted(_factor_rank(part) for part in parts if not part.is_Rational)
    return is_constant, term.has(sp.SingularityFunction), -degree, bool(names), indices, ranks


class _Layout:
    def __init__(self, language: str, slots: bool) -> None:
        self.language, self.slots = language, slots

    def of(self, expr: sp.Basic) -> Math:
        if expr.is_Symbol:
            return _Slot(expr.name) if self.slots else notation(expr.name, self.language)
        if expr.is_Integer or expr.is_Float or (expr.is_Rational and _reads_as_decimal(expr)):
            return number(float(expr), self.language, 4 if expr.is_Float else EXACT)
        if expr is sp.pi:
            return Letter("π")
        if expr is sp.E:
            return Word("e")
        if _is_sum(expr):
            return self.sum(expr)
        if isinstance(expr, Factors):
            first, *rest = expr.args
            return row(self.factor(first, leading=True), *(row(TIMES, self.factor(part)) for part in rest))
        if expr.is_Mul or expr.is_Rational or (expr.is_Pow and _has_minus(expr.exp)):
            return self.product(expr)
        if expr.is_Pow:
            return self.power(expr.base, expr.exp)
        if expr.is_Relational:
            return row(self.of(expr.lhs), Operator(_RELATIONS.get(expr.rel_op, expr.rel_op)), self.of(expr.rhs))
        return self.function(expr)

    def sum(self, expr: sp.Expr) -> Math:
        parts = list(expr.args)
        if expr.is_Add:
            parts.sort(key=_term_rank)
            if len(parts) == 2 and _has_minus(parts[0]) and not _has_minus(parts[1]):
                parts.reverse()
        items = [self.of(parts[0])]
        for part in parts[1:]:
            if _has_minus(part):
                items += [Operator("−"), self.factor(_negated(part), leading=True)]
            else:
                items += [Operator("+"), self.factor(part, leading=True) if _is_sum(part) else self.of(part)]
        return row(*items)

    def factor(self, expr: sp.Expr, leading: bool = False) -> Math:
        bracketed = _is_sum(expr) or (_has_minus(expr) and not leading)
        return Fenced(self.of(expr)) if bracketed else self.of(expr)

    def product(self, expr: sp.Expr) -> Math:
        coefficient, rest = expr.as_coeff_Mul()
        if coefficient < 0:
            return row(MINUS, self.factor(-expr) if coefficient == -1 else self.of(-expr))
        above, below = [coefficient], []
        if coefficient.is_Rational and not _reads_as_decimal(coefficient):
            above, below = [sp.Integer(coefficient.p)], [sp.Integer(coefficient.q)]
        for part in _roots_joined(sorted(sp.Mul.make_args(rest), key=_factor_rank)):
            if part.is_Pow and _has_minus(part.exp):
                below.append(part.base if part.exp == -1 else sp.Pow(part.base, -part.exp, evaluate=False))
            else:
                above.append(part)
        above, below = ([part for part in parts if part != 1] for parts in (above, below))
        if not below:
            return self.side_by_side(above)
        beside = [part for part in above if _stands_beside_a_fraction(part, len(above))]
        fraction = Fraction(self.side_by_side([p for p in above if p not in beside]), self.side_by_side(below))
        return row(fraction, *(row(TIMES if self.slots else THIN, self.factor(part)) for part in beside))

    def side_by_side(self, parts: list[sp.Expr]) -> Math:
        if len(parts) < 2:
            return self.of(parts[0]) if parts else Number("1")
        items = [self.factor(parts[0])]
        for before, part in pairwise(parts):
            math = self.factor(part)
            first = math.items[0] if isinstance(math, Row) else math
            if self.slots or isinstance(first, Number | Fraction) or isinstance(before, Factors):
                items.append(TIMES)
            elif not (before.is_Symbol and part.is_Symbol and before.name in "EG" and part.name[0] in "AI"):
                items.append(THIN)
            items.append(math)
        return row(*items)

    def power(self, base: sp.Expr, exponent: sp.Expr) -> Math:
        if exponent.is_Rational and exponent.p == 1 and exponent.q < 6:
            return Root(self.of(base), None if exponent.q == 2 else Number(str(exponent.q)))
        raised = notation(str(exponent), self.language) if exponent.is_Rational else self.of(exponent)
        if isinstance(base, sp.sin | sp.cos | sp.tan):
            return row(Script(Word(_NAMES[base.func]), sup=raised), self.argument(base))
        if _is_named_ratio(base) and not self.slots:
            return row(Script(Word(base.name[:3]), sup=raised), THIN, notation(base.name[4:], self.language))
        math = self.of(base)
        if isinstance(math, Script) and math.sup is None:
            return Script(math.base, math.sub, raised)
        if base.is_Symbol and isinstance(math, Row) and base.name.startswith("Delta"):
            return Script(Fenced(math), sup=raised)
        return Script(math if isinstance(math, Letter | Number | Fenced | Overline) else Fenced(math), sup=raised)

    def argument(self, call: sp.Expr) -> Math:
        first = call.args[0]
        if isinstance(call, sp.sin | sp.cos | sp.tan | sp.cot) and (degrees := first * 180 / sp.pi).is_Rational:
            angle = quantity(float(degrees), "deg", self.language, EXACT)
            return Fenced(angle) if degrees < 0 else row(THIN, angle)
        if len(call.args) == 1 and first.is_Symbol:
            return row(THIN, self.of(first))
        items = [
            item
            for part in call.args
            for item in (Operator(";" if self.language == "de" else ","), THIN, self.of(part))
        ]
        return Fenced(row(*items[2:]))

    def function(self, expr: sp.Basic) -> Math:
        if expr.func in _NAMES:
            return row(Word(_NAMES[expr.func]), self.argument(expr))
        if isinstance(expr, sp.Abs):
            return Fenced(self.of(expr.args[0]), "||")
        if isinstance(expr, sp.SingularityFunction):
            x, start, power = expr.args
            return Script(Fenced(self.of(x if start == 0 else Terms(x, -start)), "⟨⟩"), sup=self.of(power))
        if isinstance(expr, sp.Integral) and all(len(limit) == 3 for limit in expr.limits):
            math = self.factor(expr.function)
            for x, low, high in expr.limits:
                sign = Script(Operator("∫"), self.of(low), self.of(high))
                math = row(sign, math, THIN, Word("d"), notation(x.name, self.language))
            return math
        raise InputError(f"A worked solution cannot print {expr.func.__name__}: {expr}. Write it in simpler terms.")


def _reads_as_decimal(ratio: sp.Rational) -> bool:
    """Coefficients such as 0.7 and 1.14 are decimals by nature; 3/8 and 1/20 are not."""
    return bool(ratio.q % 5 == 0 and 10_000 % ratio.q == 0 and ratio.p != 1 and (ratio.q == 10 or ratio.q >= 50))


def _roots_joined(parts: list[sp.Expr]) -> list[sp.Expr]:
    """sympy splits the root of a product into a root of each factor; a textbook has one sign over all."""
    for n in (2, 3, 4):
        roots = [part for part in parts if part.is_Pow and part.exp.is_Rational and part.exp.q == n]
        if len(roots) > 1 and any(not part.is_number for part in roots):
            joined = root(sp.Mul(*(part.base**part.exp.p for part in roots)), n)
            parts = [*(part for part in parts if part not in roots), joined]
    return parts


def _stands_beside_a_fraction(factor: sp.Expr, count: int) -> bool:
    """Tall and long factors are printed after the fraction bar, not on it."""
    if isinstance(factor, sp.Integral | sp.SingularityFunction):
        return True
    base = factor.base if factor.is_Pow else factor
    if not _is_sum(base):
        return False
    return (count > 1 and len(base.args) > 2) or any(ungrouped(term).as_numer_denom()[1] != 1 for term in base.args)
