"""The tree of a formula, and its value."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from grader.base.errors import InputError
from grader.base.units import Unit

Values = Mapping[str, float]

FUNCTIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "exp")},
    "ln": math.log,
    "abs": abs,
    "sign": lambda x: float((x > 0) - (x < 0)),
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
}


@dataclass(frozen=True, slots=True)
class Number:
    value: Fraction
    decimal: bool = False  # typed as 15.0 or 2.293e3, so it may be rounded though whole
    _rounded: float = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_rounded", float(self.value))

    def at(self, values: Values) -> float:
        return self._rounded


@dataclass(frozen=True, slots=True)
class Pi:
    def at(self, values: Values) -> float:
        return math.pi


@dataclass(frozen=True, slots=True)
class Symbol:
    name: str

    def at(self, values: Values) -> float:
        return values[self.name]


@dataclass(frozen=True, slots=True)
class UnitOfMeasure:
    """A unit in a typed quantity. `parse_formula` never gives one."""

    text: str
    unit: Unit

    def at(self, values: Values) -> float:
        return self.unit.factor


@dataclass(frozen=True, slots=True)
class Negative:
    operand: "Node"

    def at(self, values: Values) -> float:
        return -self.operand.at(values)


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple["Node", ...]

    def at(self, values: Values) -> float:
        total = 0.0
        for term in self.terms:
            total += term.at(values)
        return total


@dataclass(frozen=True, slots=True)
class Product:
    """The product of ``factors``, divided by that of ``divisors``."""

    factors: tuple["Node", ...]
    divisors: tuple["Node", ...] = ()

    def at(self, values: Values) -> float:
        result = 1.0
        for factor in self.factors:
            result *= factor.at(values)
        for divisor in self.divisors:
            result /= divisor.at(values)
        return result


@dataclass(frozen=True, slots=True)
class Power:
    base: "Node"
    exponent: "Node"

    def at(self, values: Values) -> float:
        return math.pow(self.base.at(values), self.exponent.at(values))


@dataclass(frozen=True, slots=True)
class Call:
    function: str  # a key of FUNCTIONS
    arguments: tuple["Node", ...]

    def at(self, values: Values) -> float:
        return FUNCTIONS[self.function](*[argument.at(values) for argument in self.arguments])


Node = Number | Pi | Symbol | UnitOfMeasure | Negative | Sum | Product | Power | Call


def evaluate(tree: Node, values: Values) -> float:
    """The value of a formula; nan where it has none (a division by zero, the root of a negative number)."""
    try:
        result = float(tree.at(values))
    except (ArithmeticError, ValueError):
        return math.nan
    except KeyError as error:
        raise InputError(f"The formula names {error.args[0]}, which has no value.") from None
    return result if math.isfinite(result) else math.nan


def children(tree: Node) -> tuple[Node, ...]:
    match tree:
        case Negative(operand):
            return (operand,)
        case Sum(parts) | Call(_, parts):
            return parts
        case Product(factors, divisors):
            return factors + divisors
        case Power(base, exponent):
            return base, exponent
    return ()


def walk(tree: Node) -> Iterator[Node]:
    pending = [tree]
    while pending:
        yield (node := pending.pop())
        pending.extend(children(node))


def symbols_in(tree: Node) -> frozenset[str]:
    return frozenset(node.name for node in walk(tree) if isinstance(node, Symbol))
