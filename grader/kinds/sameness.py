"""Whether two formulas are the same function.

Without a decimal in it, a formula must agree to the last digits that floats keep. Each decimal may be off by the
tolerance. That could hide a term which is small at the key's samples, so such a formula is also tried far from them.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from grader.base.bulk import Same
from grader.reading.tree import FUNCTIONS, Call, Negative, Node, Number, Power, Product, Sum, Symbol, walk

Sample = Mapping[str, float]
Working = Sequence[tuple[str, Node]]
"""Named steps. Each may use those before it, and the last is the result."""

EXACT = 1e-9
"""Relative differences below this are the rounding of floats."""
_ALMOST_EXACT = 1e-6  # a key may hold a root that was found numerically
_FLOAT_NOISE = 1e-13
_SCALES = (2, 10, 100, 10_000)  # each symbol in turn is multiplied and divided by these
_LARGEST_ROOT = 6


class Estimate(NamedTuple):
    value: float
    error: float  # how far the decimals and the floats may have moved it


def agrees(typed: Node, samples: Sequence[Sample], targets: Sequence[float], share: float, slack: float = 0) -> bool:
    """At the samples. ``share`` is how far a decimal may be off; ``slack`` is the relative error of the targets."""
    for sample, target in zip(samples, targets, strict=True):
        found = _estimate(Same(typed), Same(sample), share)
        if not abs(found.value - target) <= found.error + max(slack, _ALMOST_EXACT) * abs(target):
            return False
    return True


@lru_cache(maxsize=32)  # a wrong answer is compared with the key, with each mistake and with what was carried
def _estimate(typed: Same[Node], sample: Same[Sample], share: float) -> Estimate:
    return _Walk(share, _rounded_whole(typed.it)).result([("", typed.it)], sample.it)


def agrees_far_away(typed: Node, right: Working, samples: Sequence[Sample], share: float, right_share: float) -> bool:
    """Over eight orders of magnitude of each symbol, as far as both formulas stay in the case of the samples."""

    whole = _rounded_whole(typed)

    def both(sample: Sample) -> tuple[Estimate, Estimate, list[int]]:
        theirs, ours = _Walk(share, whole), _Walk(right_share)
        return theirs.result([("", typed)], sample), ours.result(right, sample), theirs.case + ours.case

    for index, name in enumerate(samples[0]):
        sample = samples[index % len(samples)]
        case = both(sample)[2]
        for far in _scaled(sample, name):
            found, target, its_case = both(far)
            allowed = found.error + target.error + _ALMOST_EXACT * abs(target.value)
            if its_case == case and abs(found.value - target.value) > allowed:  # false where either has no value
                return False
    return True


def has_decimal(tree: Node) -> bool:
    return any(isinstance(node, Number) and _is_decimal(node) for node in walk(tree))


def _is_decimal(number: Number) -> bool:
    return number.decimal or number.value.denominator > 1


def _rounded_whole(tree: Node) -> Node | None:
    """A lone whole number of three or more digits may be a decimal that was rounded to it: 302 for 301.6."""
    large = [node for node in walk(tree) if isinstance(node, Number) and node.value >= 100]
    return large[0] if len(large) == 1 else None


def _scaled(sample: Sample, name: str) -> Iterator[Sample]:
    for scale in _SCALES:
        yield {**sample, name: sample[name] * scale}
        yield {**sample, name: sample[name] / scale}


class _Walk:
    """One evaluation. ``case`` notes each branch that it takes: a sign under bars or a root, a maximum, a quadrant."""

    def __init__(self, share: float, whole: Node | None = None) -> None:
        self._whole = whole
        self.case: list[int] = []
        self._share = share / (1 - share)  # of the decimal, which may lie below the number that it stands for
        self._known: dict[str, Estimate] = {}
        self._signs: dict[str, list[int]] = {}  # of all sums that a step rests on
        self._sums: list[int] = []

    def result(self, working: Working, sample: Sample) -> Estimate:
        self._known = {name: Estimate(value, _FLOAT_NOISE * abs(value)) for name, value in sample.items()}
        try:
            for name, tree in working:
                self._sums = []
                self._known[name] = self._of(tree)
                self._signs[name] = self._sums
        except (ArithmeticError, ValueError):
            return Estimate(math.nan, 0.0)
        found = self._known[working[-1][0]]
        return found if math.isfinite(found.value + found.error) else Estimate(math.nan, 0.0)

    def _of(self, node: Node) -> Estimate:
        if type(node) is Symbol:
            self._sums += self._signs.get(node.name, ())
            return self._known[node.name]
        if type(node) is Number:
            size = node.at({})
            if _is_decimal(node):
                return Estimate(size, abs(size) * self._share)
            return Estimate(size, 0.5 if node is self._whole else 0.0)
        match node:
            case Negative(operand):
                inner = self._of(operand)
                return Estimate(-inner.value, inner.error)
            case Sum(terms):
                parts = [self._of(term) for term in terms]
                total = math.fsum(part.value for part in parts)
                self._sums.append(total > 0)
                return Estimate(total, sum(part.error + _FLOAT_NOISE * abs(part.value) for part in parts))
            case Product(factors, divisors):
                return self._product(factors, divisors)
            case Power(base, exponent):
                return self._power(base, exponent)
            case Call(function, arguments):
                return self._call(function, arguments)
        return Estimate(node.at({}), 0.0)

    def _product(self, factors: Sequence[Node], divisors: Sequence[Node]) -> Estimate:
        """Decimals that are factors of one product stand for one number, so they share one allowance."""
        value, error, rounded = 1.0, 0.0, False
        for place, node in enumerate((*factors, *divisors)):
            part, off = self._of(node)
            if isinstance(node, Number) and _is_decimal(node):
                off, rounded = 0.0, rounded or off > 0
            if place >= len(factors):
                part, off = 1 / part, off / part**2
            value, error = value * part, error * abs(part) + abs(value) * off
        return Estimate(value, error + (self._share * abs(value) if rounded else 0.0))

    def _power(self, base: Node, exponent: Node) -> Estimate:
        power = self._of(exponent)
        simple = _simple(power.value)
        if abs(simple - power.value) <= power.error:  # 0.333 stands for a third, and leaves no room beyond that
            power = Estimate(simple, 0.0)
        inner = self._of(base) if power.value == round(power.value) else self._under_a_root(base)
        return _applied(math.pow, [inner, power])

    def _under_a_root(self, node: Node) -> Estimate:
        """A root may hide an absolute value, so the signs in it are part of the case."""
        before = len(self._sums)
        found = self._of(node)
        self.case += self._sums[before:]
        return found

    def _call(self, function: str, arguments: Sequence[Node]) -> Estimate:
        parts = [self._under_a_root(node) if function == "sqrt" else self._of(node) for node in arguments]
        values = [part.value for part in parts]
        if function in ("min", "max"):
            self.case.append(values.index(FUNCTIONS[function](*values)))
        elif function in ("sin", "cos", "tan"):
            self.case.append(math.floor(values[0] / (math.pi / 2)))
        else:
            self.case += [value > 0 for value in values]
        return _applied(FUNCTIONS[function], parts)


@lru_cache(maxsize=64)
def _simple(exponent: float) -> float:
    return float(Fraction(exponent).limit_denominator(_LARGEST_ROOT))


def _applied(function: Callable[..., float], parts: Sequence[Estimate]) -> Estimate:
    values = [part.value for part in parts]
    value, error = function(*values), 0.0
    for place, part in enumerate(parts):
        changes = [0.0]
        for moved in (part.value + part.error, part.value - part.error) if part.error else ():
            with suppress(ArithmeticError, ValueError):
                changes.append(abs(function(*values[:place], moved, *values[place + 1 :]) - value))
        error += max(changes)
    return Estimate(value, error + _FLOAT_NOISE * abs(value))
