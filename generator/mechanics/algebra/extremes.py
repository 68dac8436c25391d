"""The least and greatest value of a piecewise polynomial."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp

from generator.mechanics.algebra.formulas import sign, tidy
from grader.base.errors import InputError

_TIE = 1e-10


class OpenExtremeError(InputError):
    """Where the extreme lies depends on the values of the symbols."""


@dataclass(frozen=True)
class Extreme:
    value: sp.Expr
    s: sp.Expr


@dataclass(frozen=True)
class Stretch:
    start: sp.Expr
    end: sp.Expr
    coefficients: Sequence[sp.Expr]  # of 1, s, s² and so on


def _at(coefficients: Sequence[float], s: float) -> float:
    result = 0.0
    for coefficient in reversed(coefficients):
        result = result * s + coefficient
    return result


def _turning_points(coefficients: Sequence[float], start: float, end: float) -> list[float]:
    """By bisection of the slope, which is monotonic between its own turning points."""
    slope = [power * coefficient for power, coefficient in enumerate(coefficients)][1:]
    if not any(slope[1:]):
        return []
    found = []
    for low, high in pairwise([start, *_turning_points(slope, start, end), end]):
        rises = _at(slope, low) > 0
        if rises != (_at(slope, high) > 0):
            for _ in range(60):
                middle = (low + high) / 2
                low, high = (middle, high) if (_at(slope, middle) > 0) == rises else (low, middle)
            found.append(high)
    return found


def _search(stretches: Sequence[Stretch], values: Mapping) -> list[tuple[float, float, Stretch]]:
    """Value, place and stretch of the least and of the greatest. A node wins a tie with a place beside it."""
    candidates = []
    for stretch in stretches:
        start, end, *coefficients = (
            float(x.xreplace(values)) for x in (stretch.start, stretch.end, *stretch.coefficients)
        )
        margin = 1e-6 * (end - start)
        inner = [s for s in _turning_points(coefficients, start, end) if start + margin < s < end - margin]
        candidates += [(_at(coefficients, s), s, stretch) for s in (start, *inner, end)]
    noise = _TIE * max(abs(value) for value, _, _ in candidates)
    candidates = [(value if abs(value) > noise else 0.0, s, stretch) for value, s, stretch in candidates]
    bounds = min(c[0] for c in candidates), max(c[0] for c in candidates)
    return [next(c for c in candidates if abs(c[0] - bound) <= noise) for bound in bounds]


def extremes(stretches: Sequence[Stretch], values: Mapping) -> tuple[Extreme, Extreme]:
    least, greatest = (Extreme(sp.Float(value), sp.Float(s)) for value, s, _ in _search(stretches, values))
    return least, greatest


def extremes_in_symbols(stretches: Sequence[Stretch]) -> tuple[Extreme, Extreme]:
    """For a diagram that is one formula times a shape in numbers, or that is straight between the nodes."""
    if any(coefficient.is_Float for stretch in stretches for coefficient in stretch.coefficients):
        return extremes(stretches, {})
    length = stretches[-1].end
    terms = [[tidy(c * length**power) for power, c in enumerate(stretch.coefficients)] for stretch in stretches]
    scale = next((term for row in terms for term in row if not term.is_number), sp.S.One)
    shapes = [
        Stretch(tidy(stretch.start / length), tidy(stretch.end / length), [tidy(term / scale) for term in row])
        for stretch, row in zip(stretches, terms, strict=True)
    ]
    if sign(scale) is None or not all(x.is_number for shape in shapes for x in (shape.end, *shape.coefficients)):
        return _extremes_at_nodes(stretches)
    found = []
    for _, place, shape in _search(shapes, {})[:: sign(scale)]:
        s = _exact_place(shape, place)
        value = sp.Add(*(coefficient * s**power for power, coefficient in enumerate(shape.coefficients)))
        found.append(
            Extreme(value.n() * scale, s * length) if s.is_Float else Extreme(tidy(value * scale), tidy(s * length))
        )
    return found[0], found[1]


def _exact_place(shape: Stretch, place: float) -> sp.Expr:
    """The end or turning point nearest to `place`, exactly if a linear or quadratic equation gives it."""
    for end in (shape.start, shape.end):
        if abs(float(end) - place) < _TIE:
            return end
    s = sp.Dummy()
    slope = tidy(sum(power * c * s ** (power - 1) for power, c in enumerate(shape.coefficients) if power))
    for factor in sp.Mul.make_args(slope):
        base = factor.as_base_exp()[0]
        if base.has(s) and sp.degree(base, s) <= 2:
            for root in sp.roots(base, s):
                if abs(complex(root) - place) < 1e-5:
                    return root
    return sp.Float(place)


def _extremes_at_nodes(stretches: Sequence[Stretch]) -> tuple[Extreme, Extreme]:
    if not any(any(stretch.coefficients[2:]) for stretch in stretches):
        ends = [
            Extreme(tidy(sum(c * s**power for power, c in enumerate(stretch.coefficients))), s)
            for stretch in stretches
            for s in (stretch.start, stretch.end)
        ]
        least, greatest = (
            next((end for end in ends if all(sign(end.value - other.value) in (0, sense) for other in ends)), None)
            for sense in (-1, 1)
        )
        if least and greatest:
            return least, greatest
    raise OpenExtremeError("Where the extreme lies depends on the symbols. Give values for them.")
