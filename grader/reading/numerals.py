"""Numerals under either decimal mark, read and written."""

import re
from collections.abc import Iterable
from decimal import Decimal

from grader.base.text import Text
from grader.reading.limits import Unreadable

DIGITS = r"(?:[1-9][0-9]{0,2}(?:[ '][0-9]{3}(?![0-9]))+|[0-9]+|(?=[.,][0-9]))(?:[.,][0-9]+)*"
"""A numeral without its power of ten. Which of its marks is the decimal one is for `plain_digits` to say."""

_BAD_NUMERAL = Text(
    "'{text}' is not a number: check its decimal mark and digit groups.",
    "„{text}“ ist keine Zahl: Bitte Dezimalzeichen und Zifferngruppen prüfen.",
)
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# Groups of three, or the Indian 12,50,000.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}")
_NUMERALS = re.compile(rf"(?<![\w.,])({DIGITS})")
_CLEAR = re.compile(r"(?m)^-?[0-9]+([.,])[0-9]{1,2}(?![0-9.,])")
_TWO_MARKS = re.compile(r"[.,][0-9]+[.,][0-9]")
_NO_GROUPS = str.maketrans("", "", ".,' ")
_OTHER_MARK = {".": ",", ",": "."}
DECIMAL_MARK = Text(".", ",")


def other_mark(mark: str) -> str:
    return _OTHER_MARK[mark]


def has_two_readings(digits: str) -> bool:
    return _TWO_READINGS.fullmatch(digits) is not None


def shown_mark(digits: str) -> str | None:
    """The decimal mark that a numeral shows its writer to use: 12,5 and 1.250.000 both show the comma."""
    last = max(digits.rfind("."), digits.rfind(","))
    if last < 0 or has_two_readings(digits):
        return None
    if digits.count(digits[last]) == 1:
        return digits[last]
    return other_mark(digits[last]) if _GROUPED.fullmatch(digits) else None


def plain_digits(digits: str, mark: str) -> str:
    """The numeral as Python writes it. ``mark`` decides only where there are two readings."""
    whole, _, decimals = digits.partition(shown_mark(digits) or mark)
    if whole and not whole.isdigit() and not _GROUPED.fullmatch(whole):
        raise Unreadable(_BAD_NUMERAL, text=digits)
    if decimals and not decimals.isdigit():
        raise Unreadable(_BAD_NUMERAL, text=digits)
    return f"{whole.translate(_NO_GROUPS) or 0}.{decimals or 0}"


def habitual_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that most numerals in the texts show, if there is one."""
    text = "\n".join(texts)
    if not ("." in text and "," in text) and (clear := _CLEAR.search(text)) and not _TWO_MARKS.search(text):
        return clear[1]  # no numeral can show the other
    marks = [shown_mark(digits) for digits in _NUMERALS.findall(text)]
    lead = marks.count(",") - marks.count(".")
    return None if lead == 0 else "," if lead > 0 else "."


def rounding_of(numeral: str, mark: str) -> float:
    """Half a unit of the numeral's last place. The zeros of 12500 count as rounded, down to three figures."""
    whole, _, decimals = plain_digits(numeral, mark).partition(".")
    if (shown_mark(numeral) or mark) in numeral:
        return 0.5 * 10.0 ** -len(decimals)
    return 0.5 * 10.0 ** max(0, len(whole) - max(3, len(whole.rstrip("0"))))


def write_number(value: float, language: str = "en", figures: int = 10) -> str:
    """A numeral that reads the same under either decimal habit: 1.125 is written 1.1250."""
    text = f"{value + 0.0:.{figures}g}"
    if "e" in text:
        mantissa, exponent = text.split("e")
        text = f"{Decimal(text):f}" if -5 < int(exponent) < 10 else f"{mantissa}e{int(exponent)}"
    if text[-4:-3] == "." and has_two_readings(text.lstrip("-")):
        text += "0"
    return text.replace(".", DECIMAL_MARK(language))
