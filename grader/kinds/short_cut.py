"""What nearly everybody types, read without the grammar: perhaps a label, a numeral, and perhaps a unit.

The numeral may have a power of ten or a divisor. The tests compare each reading with the grammar's.
"""

import re
from functools import lru_cache

from grader.key.model import Question, Sense
from grader.reading.limits import Unreadable
from grader.reading.numerals import has_two_readings, plain_digits
from grader.reading.quantity import Typed
from grader.reading.spelling import normalise
from grader.reading.unit_words import whole_unit

_NUMERAL = r"[0-9]{1,20}(?:[.,][0-9]{1,20})?"
_PLAIN = re.compile(
    rf"(?:([A-Za-zΑ-ω][A-Za-zΑ-ω0-9_]*) ?= ?)?([-+]?)({_NUMERAL})"
    rf"(?:[eE]([-+]?[0-9]{{1,2}})| ?[*·] ?10\^(-?[0-9]{{1,2}})|/({_NUMERAL}))?"
    r"(?: ?(°|[A-Za-z]+(?:[*/][A-Za-z]+)?(?:\^?[0-9])?))?"
)
BARE = re.compile(r"-?[0-9]{1,9}(?:[.,](?:[0-9]{1,2}|[0-9]{4,9}))?")
"""A numeral alone, which has one reading."""
_LETTER = re.compile("[A-Za-zσ](?:_?[0-9xyz])?")
_LONGEST = 50


def read_short(question: Question, text: str, mark: str, language: str) -> Typed | None:
    if BARE.fullmatch(text):
        return Typed(float(text.replace(",", ".")), None)
    if len(text) > _LONGEST:
        return None
    if not (found := _PLAIN.fullmatch(text) or (not text.isascii() and _PLAIN.fullmatch(normalise(text)))):
        return None
    label, sign, digits, exponent, power, divisor, words = found.groups()
    measure = whole_unit(words) if words else None
    if words and not measure:
        return None
    if label and not _only_names(label, question.symbol, question.unit, question.sense, language):
        return None
    if power or divisor:
        if has_two_readings(digits) or (divisor and (has_two_readings(divisor) or not divisor.strip("0.,"))):
            return None
        (above, places), (below, shift) = _whole(digits), _whole(divisor) if divisor else (1, int(power))
        shift -= places
        value = (-above if sign == "-" else above) * 10 ** max(shift, 0) / (below * 10 ** max(-shift, 0))
    elif not exponent and digits[-4:-3] in ".," and has_two_readings(digits):
        value = float(sign + plain_digits(digits, mark))
    else:
        value = float(sign + digits.replace(",", ".") + (f"e{exponent}" if exponent else ""))
    return Typed(value, measure.unit, measure.text) if measure else Typed(value, None)


def _whole(digits: str) -> tuple[int, int]:
    """The numeral without its mark, and how many places follow that."""
    whole, _, decimals = digits.replace(",", ".").partition(".")
    return int(whole + decimals), len(decimals)


@lru_cache(maxsize=1024)
def _only_names(label: str, symbol: str, unit: str, sense: Sense, language: str) -> bool:
    """Whether a label says nothing about the value, as N_Druck does."""
    if _LETTER.fullmatch(label):
        return True
    from grader.reading.statement import Statement, take_apart  # its patterns are slow to compile

    question = Question("", "", 0.0, unit, symbol=symbol, sense=sense)
    try:
        texts = (f"{label}=17", f"{label} = 17")
        return all(take_apart(text, question, language) == Statement(["17"], True) for text in texts)
    except Unreadable:
        return False
