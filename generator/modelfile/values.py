"""From a value as written in a file (a number, a quantity or a formula) to an exact sympy expression."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.algebra.polynomials import MOST_TERMS, too_many_terms
from generator.modelfile.limits import LONGEST_FORMULA, MOST_SYMBOLS
from generator.modelfile.schema import Units
from grader.base.errors import InputError
from grader.base.tomlfile import error_at
from grader.base.units import UNITS, Unit, unit
from grader.reading import expression
from grader.reading.spelling import normalise
from grader.reading.symbols import GREEK, latin

Key = tuple[str | int, ...]


@dataclass(frozen=True)
class Kind:
    """What a value measures. `pattern` spells its unit from the file's force F and length L."""

    name: str
    pattern: str

    def unit(self, units: Units) -> str:
        return self.pattern.format(F=units.force, L=units.length)


LENGTH = Kind("a length", "{L}")
AREA = Kind("an area", "{L}^2")
MODULUS = Kind("a section modulus", "{L}^3")
INERTIA = Kind("a second moment of area", "{L}^4")
FORCE = Kind("a force", "{F}")
MOMENT = Kind("a moment", "{F}*{L}")
PER_LENGTH = Kind("a force per length", "{F}/{L}")
STRESS = Kind("a stress or modulus", "{F}/{L}^2")
TEMPERATURE = Kind("a change in temperature", "K")
EXPANSION = Kind("a thermal expansion", "1/K")
ANGLE = Kind("an angle", "deg")
ROTATION = Kind("a rotation", "rad")
MECHANICAL = (LENGTH, FORCE, MOMENT, PER_LENGTH, STRESS)

_LARGEST = 10**40
_HIGHEST_POWER = 64
_INVERSE_TRIGONOMETRY = (sp.asin, sp.acos, sp.atan, sp.atan2)
_FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    **{function.__name__: function for function in (sp.sqrt, sp.exp, sp.sign, *_INVERSE_TRIGONOMETRY)},
    **{"ln": sp.log, "abs": sp.Abs, "min": sp.Min, "max": sp.Max},
}
_TRIGONOMETRY = {"sin": sp.sin, "cos": sp.cos, "tan": sp.tan}
# These would make odd symbols, whereas h, t, g or W are more likely symbols than hours, tonnes, grams or watts.
_UNIT_WORDS = {name.lower() for name in UNITS if len(name) > 1} | {"knm", "nm", "nmm", "kncm"}
_SCIENTIFIC = re.compile(r"(?<![\w.])(\d+\.?\d*|\.\d+)[eE]([-+]\d+)(?![\d.])")
_AFTER_NUMBER = re.compile(r"(?<![\w.])[\d.]+(?:[eE][-+]?\d+)?+(\s*)([^\W\d_]+)(?![\w(])")


def number_and_unit(text: str) -> tuple[float, str] | None:
    """Of a constant such as "210 GPa" or "30°"; None for any other text."""
    spaced = re.sub(r"^(\S*\d)(?![\d.,]|[eE][-+]?\d)(?=[^\W\d]|[°%‰])", r"\1 ", text.strip())
    number, _, unit_name = spaced.partition(" ")
    try:
        return float(expression.read_quantity(number)[0]), expression.unit_as_written(unit_name.strip())
    except InputError:
        return None


def in_radians(angle: sp.Expr) -> sp.Expr:
    """A plain number is in degrees. A symbol, a multiple of π or an arc function is an angle as it stands."""
    _expanded_terms(angle)
    terms = sp.Add.make_args(sp.expand(angle))
    return sp.Add(*(t * sp.pi / 180 if t.is_number and not t.has(sp.pi, *_INVERSE_TRIGONOMETRY) else t for t in terms))


def _expanded_terms(expr: sp.Expr) -> int:
    """At most how many terms expanding gives. Refuses too many, also inside a function."""
    counts = [_expanded_terms(part) for part in expr.args]
    count = sum(counts) if expr.is_Add else math.prod(counts) if expr.is_Mul else 1
    if expr.is_Pow and expr.exp.is_Rational:
        count = math.comb(counts[0] - 1 + int(abs(expr.exp)), counts[0] - 1)
    if count > MOST_TERMS:
        raise too_many_terms()
    return count


def _refuse_long(text: str) -> None:
    if len(text) > LONGEST_FORMULA:
        raise InputError(f"'{text[:30]}…' is longer than the limit of {LONGEST_FORMULA:,} characters. Shorten it.")


def _has_e(names: Sequence[str] | None) -> bool:
    """Then the grammar would read 2e-3 as twice e, less 3, which no author means."""
    return any(name in ("e", "E") for name in names or ())


def authors_formula(text: str, names: Sequence[str] | None) -> expression.Node:
    """Students may get a name's case or index wrong. In a key, such a guess could pass unnoticed."""
    _refuse_long(text)
    tree = expression.parse_formula(_SCIENTIFIC.sub(r"(\1*10^(\2))", text) if _has_e(names) else text, names)
    spelt = latin(normalise(text)).replace("_", "")
    for name in sorted(expression.symbols_in(tree)) if names is not None else ():
        if name.replace("_", "") not in spelt:
            raise InputError(f"'{text}' holds a name that is not known. Did you mean {name}? Formulas hold no units.")
    return tree


def to_sympy(tree: expression.Node, symbol: Callable[[str], sp.Expr], power: float = 1) -> sp.Expr:
    """`power` is what the tree will be raised to, so that nested powers cannot exhaust the memory."""

    def convert(parts: Sequence[expression.Node]) -> list[sp.Expr]:
        return [to_sympy(part, symbol, power) for part in parts]

    match tree:
        case expression.Number(value):
            return exact(value)
        case expression.Symbol(name):
            return symbol(name)
        case expression.Negative(operand):
            return -to_sympy(operand, symbol, power)
        case expression.Sum(terms):
            return sp.Add(*convert(terms))
        case expression.Product(factors, divisors):
            return sp.Mul(*convert(factors)) / sp.Mul(*convert(divisors))
        case expression.Power(base, exponent):
            raised = to_sympy(exponent, symbol, power)
            limit = _HIGHEST_POWER / 4 if expression.symbols_in(base) else _HIGHEST_POWER
            if not raised.is_Rational or (power := power * max(1, abs(raised))) > limit:
                raise InputError("An exponent is too large, or is not a plain number. Use small powers.")
            return to_sympy(base, symbol, power) ** raised
        case expression.Call(name, arguments) if name in _TRIGONOMETRY:
            return _TRIGONOMETRY[name](in_radians(convert(arguments)[0]))
        case expression.Call(name, arguments):
            values = convert(arguments)
            is_tower = name == "exp" and any(inner.exp.has(sp.exp) for inner in values[0].atoms(sp.exp))
            if is_tower or not all(_is_usable(value) for value in values):
                return sp.nan
            return _FUNCTIONS[name](*values)
    return sp.pi


def _is_usable(value: sp.Expr) -> bool:
    if value.has(sp.nan, sp.zoo, sp.oo, sp.I):
        return False
    return not value.is_number or value == 0 or bool(value.is_real and 1 < abs(value.n()) * _LARGEST < _LARGEST**2)


class Values:
    """Reads the values of one file into the file's units, or with `si` into metres and newtons.

    Without `symbols`, each new name in a formula becomes a positive symbol. With them, only those names are known,
    `qL` is q times L, and what they stand for must already be in the units that are read into.
    """

    def __init__(
        self, path: Path, units: Units, symbols: Mapping[str, sp.Expr] | None = None, si: bool = False
    ) -> None:
        self.path, self.units, self._si = path, units, si
        self._names = None if symbols is None else tuple(symbols)
        self.symbols = dict(symbols or {})
        self.formulas: dict[sp.Expr, Key] = {}  # each value that was read, with its first place
        self._first_use: dict[str, Key] = {}

    @contextmanager
    def at(self, *key: str | int) -> Iterator[None]:
        """Puts the file, line and key before the message of an InputError raised inside."""
        try:
            yield
        except InputError as error:
            if str(error).startswith(f"{self.path},"):
                raise
            raise error_at(self.path, key, str(error)) from None

    def read(self, written: float | str, kind: Kind, *key: str | int) -> sp.Expr:
        """Angles come out in degrees."""
        with self.at(*key):
            value = self._text(written, kind, key) if isinstance(written, str) else exact(written) * self._bare(kind)
            if not _is_usable(value):
                raise InputError(f"'{str(written)[:60]}' has no usable value. Write a real number of ordinary size.")
            self.formulas.setdefault(value, key)
            return value

    def _bare(self, kind: Kind) -> sp.Expr:
        return _size(unit(kind.unit(self.units))) if self._si and kind != ANGLE else sp.S.One

    def _text(self, text: str, kind: Kind, key: Key) -> sp.Expr:
        _refuse_long(text)
        if self._is_quantity(text):
            return self.quantity(text, kind)
        tree = authors_formula(text, self._names)
        value = to_sympy(tree, lambda name: self._symbol(name, key))
        if kind == ANGLE:
            return sp.expand(in_radians(value) * 180 / sp.pi)
        return sp.Add(*(term * self._bare(kind) if term.is_number else term for term in sp.Add.make_args(value)))

    def _is_quantity(self, text: str) -> bool:
        """ "2 m" and "210 GPx" are, even if faulty; "2 h", "2*m" and "2 alpha" are formulas."""
        known = self._names or ()
        words = [word for word in re.findall(r"[^\W\d_]+(?![\w(])", text) if word not in known]
        if any(word.lower() in _UNIT_WORDS and word not in GREEK for word in words) or re.search("°[CF]|/K$", text):
            return True
        return any(
            word in ("m", "N", "K", "Pa", "psi") or (gap and len(word) > 1 and word not in GREEK and not known)
            for gap, word in _AFTER_NUMBER.findall(text)
            if word not in known
        )

    def quantity(self, text: str, kind: Kind) -> sp.Expr:
        try:
            number, given = expression.read_quantity(text)
        except InputError as error:
            raise InputError(f"{error} In a formula, leave units out and write products with *.") from None
        wanted = unit(kind.unit(self.units))
        if given.dimension != wanted.dimension:
            raise InputError(f"'{text}' is not {kind.name}. Give it in a unit such as {kind.unit(self.units)}.")
        return exact(number) * _size(given) / _size(wanted) * self._bare(kind)

    def _symbol(self, name: str, key: Key) -> sp.Expr:
        self._first_use.setdefault(name, key)
        if name not in self.symbols and len(self.symbols) >= MOST_SYMBOLS:
            raise InputError(f"with {name}, there are more symbols than the limit of {MOST_SYMBOLS}. Put in numbers.")
        return self.symbols.setdefault(name, sp.Symbol(name, positive=True))

    def first_use(self, name: str) -> Key:
        return self._first_use[name]

    def refuse_run_together_symbols(self) -> None:
        """Call when all is read: beside q and L, a symbol qL is surely meant as their product."""
        for name, key in self._first_use.items() if self._names is None else ():
            others = sorted(self.symbols.keys() - {name}, key=len, reverse=True)
            parts = re.findall("|".join(map(re.escape, others)), name)
            if "".join(parts) == name:
                raise error_at(self.path, key, f"'{name}' would be a symbol of its own. Write {'*'.join(parts)}.")


def _size(of: Unit) -> sp.Expr:
    return exact(of.ratio) * sp.pi**of.angle_pi
