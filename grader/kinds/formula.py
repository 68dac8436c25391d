"""A formula in the symbols of the givens. Its values are those at the key's samples, in SI."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, cast

from grader.base.bulk import Same
from grader.base.errors import InputError
from grader.base.units import unit
from grader.key.model import DEFAULT_TOLERANCE, Formula, Given, Question
from grader.kinds.base import Diagnosis, Kind, Reading, Target, Values
from grader.kinds.number import power_between
from grader.kinds.sameness import EXACT, agrees, agrees_far_away, has_decimal
from grader.kinds.tolerance import NOISE
from grader.reading.expression import parse_formula
from grader.reading.limits import NOT_FINITE, Unreadable
from grader.reading.printing import write_formula
from grader.reading.spelling import normalise
from grader.reading.tree import Node, Number, Product, evaluate, symbols_in

if TYPE_CHECKING:
    from grader.reading.stated_formula import Stated


class FormulaKind(Kind):
    in_symbols = True

    def key_values(self, question: Question) -> Values:
        return _formula(question).values

    def samples(self, question: Question) -> tuple[dict[str, float], ...]:
        return _formula(question).samples

    def single_value(self, reading: Reading) -> float | None:
        return None

    def has_same_key(self, question: Question, other: Question) -> bool:
        """The two may have different samples."""
        tree, keys = _key_tree(other), self.key_values(question)
        if not symbols_in(tree) <= self.samples(question)[0].keys():
            return False
        floor = NOISE * max(map(abs, keys))
        values = (evaluate(tree, sample) for sample in self.samples(question))
        return all(math.isclose(a, b, rel_tol=1e-7, abs_tol=floor) for a, b in zip(values, keys, strict=True))

    def read(self, question: Question, text: str, mark: str, language: str) -> Reading:
        return _reading(question, _stated(question, text, language, "tutor").tree, language)

    def other_readings(self, question: Question, text: str, mark: str, language: str) -> Iterator[Reading]:
        usual = _stated(question, text, language, "tutor")
        for slash in (
            ("tutor", "next", "all", "bracket") if usual.slash_matters and "/" in normalise(text) else ("tutor",)
        ):
            with suppress(Unreadable):
                stated = usual if slash == "tutor" else _stated(question, text, language, slash)
                for tree in stated.others if stated.tree == usual.tree else (stated.tree, *stated.others):
                    yield _reading(question, tree, language)

    def accepts(self, question: Question, values: Values, targets: Values | None = None) -> bool:
        return _are_close(values, targets or self.key_values(question), EXACT)

    def is_right(self, question: Question, reading: Reading, target: Target | None = None) -> bool:
        assert reading.tree
        values, share = target.values if target else self.key_values(question), _share(question)
        if self.accepts(question, reading.values, values):
            return True
        if not all(map(math.isfinite, (*values, *reading.values))):
            return False
        samples = self.samples(question)
        if not agrees(reading.tree, samples[:1], values[:1], share, share):  # most wrong answers end here
            return False
        working = target.working if target else [("", _key_tree(question))]
        key_share = share if not target and has_decimal(working[0][1]) else 0.0
        if not agrees(reading.tree, samples, values, share, key_share):
            return False
        return not working or agrees_far_away(reading.tree, working, samples, share, key_share)

    def gives(self, question: Question, reading: Reading, values: Values) -> bool:
        return self.is_right(question, reading, Target(values))

    def is_nearly_right(self, question: Question, reading: Reading) -> bool:
        """Such as 22/7 for π: another function, but the same to within the tolerance wherever it is tried."""
        assert reading.tree
        keys, share = self.key_values(question), _share(question)
        if not _are_close(reading.values, keys, share):
            return False
        rounded_key = Product((Number(Fraction(10**9 + 1, 10**9)), _key_tree(question)))
        return agrees_far_away(reading.tree, [("", rounded_key)], self.samples(question), 0.0, share)

    def can_be_carried(self, question: Question, values: Values) -> bool:
        return True

    def shows_work(self, question: Question, reading: Reading) -> bool:
        assert reading.tree
        return len(symbols_in(reading.tree)) >= min(2, len(symbols_in(_key_tree(question))))

    def as_step(self, question: Question, reading: Reading | None) -> Node:
        return reading.tree if reading and reading.tree else _key_tree(question)

    def slip(self, question: Question, reading: Reading) -> Diagnosis | None:
        def fits(factor: float) -> bool:
            return self.is_right(question, reading, Target(tuple(factor * value for value in keys)))

        keys, first = self.key_values(question), reading.values[0]
        if not keys[0] or not first or not math.isfinite(first):
            return None
        if fits(-1):
            return Diagnosis("sign")
        power = power_between(first, keys[0])
        return Diagnosis("power-of-ten") if power and fits(10.0**power) else None

    def suspicion(self, question: Question, reading: Reading, given: Mapping[str, Given]) -> Diagnosis | None:
        return Diagnosis("dimension", False) if _has_other_dimension(question, reading, given) else None

    def key_text(self, question: Question, language: str) -> str:
        return _formula(question).text

    def near_miss(self, question: Question, language: str) -> str:
        return f"1.05*({self.key_text(question, language)})" if any(self.key_values(question)) else "1"


def _formula(question: Question) -> Formula:
    assert question.formula
    return question.formula


def _key_tree(question: Question) -> Node:
    """From the key's text, provided that this can be read and gives the key's values."""
    formula = _formula(question)
    with suppress(InputError):
        tree = parse_formula(formula.text, formula.samples[0])
        if _are_close((evaluate(tree, formula.samples[0]),), formula.values[:1], 1e-6):
            return tree
    return cast(Node, _Tabulated(formula))


class _Tabulated(NamedTuple):
    """Stands in for a text that is of no use. It has a value only at the samples."""

    formula: Formula

    def at(self, values: Mapping[str, float]) -> float:
        pairs = zip(self.formula.samples, self.formula.values, strict=True)
        return next((value for sample, value in pairs if sample.items() <= values.items()), math.nan)


def _share(question: Question) -> float:
    """How far a decimal may be off. An absolute limit says nothing about a formula."""
    tolerance = question.tolerance
    if tolerance.relative is None and tolerance.figures is None:
        tolerance = DEFAULT_TOLERANCE
    return max(tolerance.relative or 0.0, 5 * 10.0**-tolerance.figures if tolerance.figures else 0.0)


def _are_close(values: Values, targets: Values, share: float) -> bool:
    for value, target in zip(values, targets, strict=True):
        if not (abs(value - target) <= share * abs(target) and math.isfinite(target)):
            return False
    return True


def _stated(question: Question, text: str, language: str, slash: str) -> "Stated":
    from grader.reading.stated_formula import stated_formula  # its patterns are slow to compile, and seldom needed

    return stated_formula(question, text, language, slash)  # type: ignore[arg-type]


def _reading(question: Question, tree: Node, language: str) -> Reading:
    formula = _formula(question)
    values = tuple([evaluate(tree, sample) for sample in formula.samples])
    if all(map(math.isnan, values)) and not symbols_in(tree):
        raise Unreadable(NOT_FINITE)
    return Reading(_written(Same(tree), language, tuple(formula.aliases.items())), values, tree)


@lru_cache(maxsize=4096)
def _written(tree: Same[Node], language: str, aliases: tuple[tuple[str, str], ...]) -> str:
    return write_formula(tree.it, language, {name: spelling for spelling, name in aliases})


def _has_other_dimension(question: Question, reading: Reading, given: Mapping[str, Given]) -> bool:
    """Halve the units of force, length, time and temperature in turn: the value must grow as the answer's unit says."""
    assert reading.tree
    sample, value = _formula(question).samples[0], reading.values[0]
    if not value or math.isnan(value) or not sample or not sample.keys() <= given.keys():
        return False
    for base, power in enumerate(unit(question.unit).dimension):
        scaled = {name: size * 2.0 ** unit(given[name].unit).dimension[base] for name, size in sample.items()}
        if not math.isclose(evaluate(reading.tree, scaled), value * 2.0**power, rel_tol=1e-6):
            return True
    return False
