"""A typed number with its unit."""

import math
import re
from fractions import Fraction

from msgspec import Struct

from grader.base.text import Text
from grader.base.units import DIMENSIONLESS, UNITS, Unit
from grader.reading.limits import MAX_NESTING, NOT_FINITE, Unreadable, remembered
from grader.reading.numerals import plain_digits
from grader.reading.tokens import Dialect, tokenise
from grader.reading.tree import FUNCTIONS, Call, Negative, Node, Number, Power, Product, Sum, UnitOfMeasure
from grader.reading.unit_words import whole_unit

_MIXED_UNITS = Text("The units in this calculation do not fit together.", "Die Einheiten der Rechnung passen nicht.")
_PLAIN = re.compile(r"([-+]?)([0-9]{1,20}(?:[.,][0-9]{1,20})?)(?:[eE]([-+]?[0-9]{1,2}))?(?: ?([^\W\d_].*|[°%]))?")
_ONE = Unit()

Real = Fraction | float


class Typed(Struct, frozen=True, gc=False):
    value: Real  # in ``unit``; exact unless a root, π or a function came into it
    unit: Unit | None  # None for a bare number
    unit_text: str = ""  # in our spelling; empty if the unit is the outcome of a calculation


def read_plain(text: str, mark: str, any_case: bool = False, exact: bool = False) -> Typed | None:
    """A short cut past the grammar for one numeral and a unit, which is what nearly everybody types."""
    if not (match := _PLAIN.fullmatch(text)):
        return None
    sign, digits, exponent, words = match.groups()
    measure = whole_unit(words, any_case) if words else None
    if words and measure is None:
        return None
    if exponent:
        mark = "," if "," in digits else "."
    value = (Fraction if exact else float)(f"{sign}{plain_digits(digits, mark)}e{exponent or 0}")
    return Typed(value, measure.unit, measure.text) if measure else Typed(value, None)


@remembered  # a web form is read again at each pause in typing, and once more when it is checked
def read_calculation(text: str, mark: str, any_case: bool = False) -> Typed:
    """Read normalised text with the grammar. A lone unit at the end belongs to all before it: 15/4 kN, 3 + 4 kN."""
    from grader.reading.grammar import parse  # lark is slow to import, and most answers never need it

    tokens = tokenise(text, Dialect(units=True, mark=mark, any_case=any_case, nesting=MAX_NESTING))
    depth, outer_units = 0, 0
    for token in tokens:
        depth += (token.kind == "OPEN") - (token.kind == "CLOSE")
        outer_units += token.kind == "UNIT" and depth == 0
    last = tokens.pop().value if outer_units == 1 and tokens[-1].kind == "UNIT" else None
    try:
        value, unit = _measure(parse(tokens))
        if not math.isfinite(value) or (unit and not 1e-100 < unit.factor < 1e100):
            raise Unreadable(NOT_FINITE)
    except (ArithmeticError, ValueError):
        raise Unreadable(NOT_FINITE) from None
    if last is None:
        return Typed(value, unit)
    if unit is None:
        return Typed(value, last.unit, last.text)
    if unit == UNITS["rad"] and last.unit.angle:  # atan(3/4)° names the unit that the angle is wanted in
        return Typed(value / last.unit.factor, last.unit, last.text)
    return Typed(value, unit * last.unit)


def _measure(node: Node) -> tuple[Real, Unit | None]:
    match node:
        case Number(number):
            return number, None
        case UnitOfMeasure(_, unit):
            return Fraction(1), unit
        case Negative(operand):
            value, size = _measure(operand)
            return -value, size
        case Sum(terms):
            return _add([_measure(term) for term in terms])
        case Product(factors, divisors):
            return _multiply([(*_measure(n), 1) for n in factors] + [(*_measure(n), -1) for n in divisors])
        case Power(base, exponent):
            return _raise(*_measure(base), _pure(exponent))
        case Call("sqrt", (argument,)):
            return _raise(*_measure(argument), Fraction(1, 2))
        case Call("sin" | "cos" | "tan" as name, (Number(angle),)) if angle > 2 * math.pi:
            return FUNCTIONS[name](math.radians(angle)), None  # sin(30) is in degrees, as on a calculator
        case Call(name, arguments):
            inverse = name in ("asin", "acos", "atan", "atan2")
            return FUNCTIONS[name](*map(_pure, arguments)), UNITS["rad"] if inverse else None
    return node.at({}), None


def _pure(node: Node) -> Real:
    value, unit = _measure(node)
    if unit and unit.dimension != DIMENSIONLESS:
        raise Unreadable(_MIXED_UNITS)
    return value * _size(unit) if unit else value


def _size(unit: Unit) -> Real:
    return unit.factor if unit.angle_pi else unit.ratio


def _add(terms: list[tuple[Real, Unit | None]]) -> tuple[Real, Unit | None]:
    first = terms[0][1]
    if any((unit and unit.dimension) != (first and first.dimension) for _, unit in terms):
        raise Unreadable(_MIXED_UNITS)
    return sum(value * _size(unit / first) if unit and first else value for value, unit in terms), first


def _multiply(factors: list[tuple[Real, Unit | None, int]]) -> tuple[Real, Unit | None]:
    units = [unit**power for _, unit, power in factors if unit]
    return math.prod(value**power for value, _, power in factors), math.prod(units, start=_ONE) if units else None


def _raise(value: Real, unit: Unit | None, exponent: Real) -> tuple[Real, Unit | None]:
    rounded = math.pow(value, exponent)  # fails at once where the exact power would be huge
    if value and not rounded:
        raise Unreadable(NOT_FINITE)
    if exponent == int(exponent):
        return value ** int(exponent), unit and unit ** int(exponent)
    if unit is None:
        return rounded, None
    dimension = tuple(power * Fraction(exponent) for power in unit.dimension)
    return rounded * math.pow(unit.factor, exponent), Unit(dimension=dimension)
