"""Formulas and quantities in keys and in authors' files, read with the grammar of typed answers."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from grader.base.errors import InputError
from grader.base.units import Unit, unit
from grader.reading.limits import MAX_LENGTH, TOO_LONG, Unreadable
from grader.reading.numerals import habitual_mark
from grader.reading.quantity import read_calculation, read_plain
from grader.reading.spelling import normalise
from grader.reading.symbols import vocabulary
from grader.reading.tokens import Dialect, tokenise
from grader.reading.tree import Call, Negative, Node, Number, Pi, Power, Product, Sum, Symbol, evaluate, symbols_in
from grader.reading.unit_words import whole_unit

__all__ = [
    "Call",
    "Negative",
    "Node",
    "Number",
    "Pi",
    "Power",
    "Product",
    "Sum",
    "Symbol",
    "evaluate",
    "parse_formula",
    "read_quantity",
    "symbols_in",
    "unit_as_written",
]

_COMMA_OR_GROUP = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d.,eE])")


def parse_formula(text: str, symbols: Iterable[str] | None = None, aliases: Mapping[str, str] | None = None) -> Node:
    """The tree of a formula. Without ``symbols`` each identifier is one symbol; with them, ``qL`` is q times L
    and any other name is refused. ``aliases`` maps further spellings to symbols.

    >>> evaluate(parse_formula("FL³/3EI", ["F", "L", "E", "I"]), {"F": 6, "L": 2, "E": 4, "I": 1})
    4.0
    """
    names = None if symbols is None else (*((name, name) for name in symbols), *(aliases or {}).items())
    try:
        return _parse(text, names)
    except Unreadable as error:
        raise _refusal(text, "formula", error) from None
    except RecursionError:
        raise InputError(f"'{text[:60]}…' is too long to be read as a formula. Shorten it.") from None


@lru_cache(maxsize=8192)
def _parse(text: str, names: tuple[tuple[str, str], ...] | None) -> Node:
    from grader.reading.grammar import parse  # lark is slow to import

    dialect = Dialect(vocabulary=None if names is None else vocabulary(names))
    return parse(tokenise(normalise(text), dialect), "author")


@lru_cache(maxsize=4096)
def read_quantity(text: str) -> tuple[Fraction, Unit]:
    """The exact number and the unit of a text such as "210 GPa" or "2,5 m". A bare number has the unit ``Unit()``.

    A point is a decimal point. "24,000 N" is refused, as a file does not show which was meant.
    """
    try:
        if len(text) > MAX_LENGTH:
            raise Unreadable(TOO_LONG, limit=MAX_LENGTH)
        plain = normalise(text)
        mark = habitual_mark([plain])
        if mark is None and (doubt := _COMMA_OR_GROUP.search(plain)):
            whole, decimal = doubt[0].replace(",", ""), doubt[0].replace(",", ".")
            raise InputError(f"'{text}' has two readings. Write {whole} or {decimal}.")
        typed = read_plain(plain, mark or ".", exact=True) or read_calculation(plain, mark or ".")
    except Unreadable as error:
        raise _refusal(text, "quantity such as '210 GPa'", error) from None
    return Fraction(typed.value), typed.unit or Unit()


def unit_as_written(text: str) -> str:
    """In the spelling of templates and keys, from any that a quantity may have: kNm, N/mm², lb, °F, µε."""
    with suppress(InputError):
        unit(text)
        return "1" * text.startswith("/") + text
    measure = whole_unit(normalise(text).strip())
    if measure is None:
        raise InputError(f"'{text}' is not a known unit. Write units like kNm, N/mm^2, cm^4, kip/ft, 1/K or deg.")
    return "µm/m" if measure.text == "ppm" else measure.text.replace("·", "*").replace("°", "deg")


def _refusal(text: str, kind: str, error: Unreadable) -> InputError:
    shown = text if len(text) <= 60 else text[:60] + "…"
    return InputError(f"'{shown}' cannot be read as a {kind}. {error.reason('en')}")
