"""Numbers and units as they are printed."""

import math
from decimal import ROUND_HALF_UP, Decimal
from functools import cache, lru_cache

from babel.numbers import get_decimal_symbol

from generator.maths.tree import MINUS, THIN, TIMES, Math, Number, Operator, Script, Word, row
from grader.base.units import unit_factors

FIGURES = 4
"""Significant figures of a printed result. Variants are drawn so that calculating with this many is enough."""

EXACT = 12
"""Enough figures to print a given in full."""

decimal_mark = cache(get_decimal_symbol)


def rounded(value: float, figures: int = FIGURES) -> Decimal:
    """Round as by hand, halves away from zero, and ignoring the noise in a float's last digits."""
    exact = Decimal(f"{value:.{EXACT}g}")
    result = exact.quantize(Decimal(1).scaleb(exact.adjusted() - figures + 1), ROUND_HALF_UP)
    return exact.normalize() if result == exact else result


def number(value: float, language: str, figures: int = FIGURES) -> Math:
    if not math.isfinite(value):
        return Word("?")
    if value < 0:
        return row(MINUS, number(-value, language, figures))
    digits = rounded(abs(value), figures)
    power = digits.adjusted()
    if -3 <= power < 6 or not digits:
        return _digits(rounded(value, power + 1) if power >= figures else digits, language)
    power -= power % 3
    exponent = number(power, language)
    return row(_digits(digits.scaleb(-power), language), TIMES, Script(Number("10"), sup=exponent))


def _digits(value: Decimal, language: str) -> Math:
    text = f"{value:f}".replace(".", decimal_mark(language))
    if value < 10_000:
        return Number(text)
    cut = value.adjusted() - 2
    return row(Number(text[:cut]), THIN, Number(text[cut:]))


@cache
def unit_sign(unit: str, language: str) -> Math:
    """``kN*m`` as kNm in German and kN m in English; ``N/mm^2`` as N/mm²."""
    factors = unit_factors("1/min" if unit == "rpm" and language == "de" else unit)
    above = _product([(name, power) for name, power in factors if power > 0], language)
    below = [(name, -power) for name, power in factors if power < 0]
    if not below:
        return above
    if above == row():
        return row(*(Script(_name(name), sup=number(-power, language)) for name, power in below))
    return row(above, *(row(Operator("/"), _product([factor], language)) for factor in below))


def _name(unit: str) -> Math:
    return Operator("°") if unit == "deg" else Word("°F" if unit == "degF" else unit)


def _product(factors: list[tuple[str, int]], language: str) -> Math:
    items: list[Math] = []
    for name, power in factors:
        if items and language != "de":
            items.append(THIN)
        sign = _name(name)
        items.append(sign if power == 1 else Script(sign, sup=Number(str(power))))
    return row(*items)


@lru_cache(maxsize=4096)
def quantity(value: float, unit: str, language: str, figures: int = FIGURES) -> Math:
    """A value, which is in ``unit``, with that unit."""
    digits = number(value, language, figures)
    if not unit:
        return digits
    is_angle = unit.startswith("deg") and not unit.startswith("degF")
    return row(digits, *(() if is_angle else (THIN,)), unit_sign(unit, language))
