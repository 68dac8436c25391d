"""Units: their size in SI and their dimension.

A short table of our own rather than pint, which takes longer to import than `mark` may take to answer.
The tests compare the table with pint.
"""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from grader.base.errors import InputError

Dimension = tuple[int | Fraction, ...]
"""Exponents of force, length, time and temperature."""

DIMENSIONLESS: Dimension = (0, 0, 0, 0)


@dataclass(frozen=True)
class Unit:
    """``ratio · π^angle_pi`` SI units. Angles have no dimension; ``angle`` counts them all the same."""

    ratio: Fraction = Fraction(1)
    dimension: Dimension = DIMENSIONLESS
    angle: int = 0
    angle_pi: int = 0

    @cached_property
    def factor(self) -> float:
        return float(self.ratio) * math.pi**self.angle_pi

    @cached_property
    def _hash(self) -> int:
        return hash((self.ratio, self.dimension, self.angle, self.angle_pi))

    def __hash__(self) -> int:
        return self._hash

    def __mul__(self, other: "Unit") -> "Unit":
        dimension = tuple(a + b for a, b in zip(self.dimension, other.dimension, strict=True))
        return Unit(self.ratio * other.ratio, dimension, self.angle + other.angle, self.angle_pi + other.angle_pi)

    def __pow__(self, n: int) -> "Unit":
        return Unit(self.ratio**n, tuple(a * n for a in self.dimension), self.angle * n, self.angle_pi * n)

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1


def _times(ratio: str | int, base: Unit) -> Unit:
    return Unit(Fraction(ratio)) * base


_N, _M, _S, _K = (Unit(dimension=tuple(int(i == j) for j in range(4))) for i in range(4))
_PA, _KG = _N / _M**2, _N * _S**2 / _M
_IN, _LBF = _times("0.0254", _M), _times("4.4482216152605", _N)
_PREFIXES = {"n": "1e-9", "µ": "1e-6", "m": "1e-3", "c": "1e-2", "d": "1e-1", "": "1"}
_PREFIXES |= {"k": "1e3", "M": "1e6", "G": "1e9"}


def _prefixed(name: str, base: Unit, prefixes: str) -> dict[str, Unit]:
    return {prefix + name: _times(_PREFIXES[prefix], base) for prefix in ["", *prefixes]}


UNITS: dict[str, Unit] = {
    **_prefixed("m", _M, "nµmcdk"),
    **_prefixed("N", _N, "mkMG"),
    **_prefixed("Pa", _PA, "kMG"),
    **_prefixed("g", _times("1e-3", _KG), "k"),
    **_prefixed("J", _N * _M, "mkM"),
    **_prefixed("W", _N * _M / _S, "mkM"),
    # Nobody means these two, but mPa must not pass for MPa.
    "mPa": _times("1e-3", _PA),
    "Mm": _times("1e6", _M),
    "daN": _times(10, _N),
    "kp": _times("9.80665", _N),
    "hPa": _times(100, _PA),
    "t": _times(1000, _KG),
    "bar": _times(100_000, _PA),
    "s": _S,
    "min": _times(60, _S),
    "h": _times(3600, _S),
    "Hz": _S**-1,
    "rpm": _times(60, _S) ** -1,
    "K": _K,
    "degF": _times("5/9", _K),  # temperatures are differences throughout
    "rad": Unit(angle=1),
    "mrad": Unit(Fraction(1, 1000), angle=1),
    "µrad": Unit(Fraction(1, 10**6), angle=1),
    "deg": Unit(Fraction(1, 180), angle=1, angle_pi=1),
    "%": Unit(Fraction(1, 100)),
    "‰": Unit(Fraction(1, 1000)),
    "ppm": Unit(Fraction(1, 10**6)),
    "in": _IN,
    "ft": _times(12, _IN),
    "lbf": _LBF,
    "kip": _times(1000, _LBF),
    "psi": _LBF / _IN**2,
    "ksi": _times(1000, _LBF / _IN**2),
    "Msi": _times(10**6, _LBF / _IN**2),
    "psf": _times("1/144", _LBF / _IN**2),
    "ksf": _times("1000/144", _LBF / _IN**2),
    "plf": _times("1/12", _LBF / _IN),
    "klf": _times("1000/12", _LBF / _IN),
    "hp": _times(550 * 12, _LBF * _IN / _S),
}

_FACTOR = re.compile(r"([*/]?)([^*/^]+)(?:\^(-?\d))?")


@lru_cache(maxsize=1024)
def unit_factors(text: str) -> tuple[tuple[str, int], ...]:
    """The names and exponents of a unit in the spelling of templates and keys: ``kN*m``, ``N/mm^2``, ``1/K``."""
    matches = list(_FACTOR.finditer(text))
    if "".join(match[0] for match in matches) != text or any(m[2] not in UNITS and m[2] != "1" for m in matches):
        raise InputError(f"'{text}' is not a known unit. Write units like kN*m, N/mm^2, cm^4, 1/K or deg.")
    return tuple((m[2], int(m[3] or 1) * (-1 if m[1] == "/" else 1)) for m in matches if m[2] != "1")


@lru_cache(maxsize=1024)
def unit(text: str) -> Unit:
    """The unit spelled as in templates and keys; the empty text is a pure number."""
    return math.prod((UNITS[name] ** power for name, power in unit_factors(text)), start=Unit())


@lru_cache(maxsize=1024)
def conversion(source: Unit, target: Unit) -> float | None:
    """The factor that takes a number in ``source`` to ``target``; None if they measure different things."""
    if source.dimension != target.dimension:
        return None
    quotient = source / target
    if quotient.angle == 0:
        return quotient.factor
    # An angle may stand for a pure number, as a slope or a shear strain does, but not twice over, nor in kN·rad.
    if abs(quotient.angle) > 1 or (source.angle and source.dimension[0]):
        return None
    if (source if quotient.angle < 0 else target) == UNITS["rpm"]:  # a speed counts turns
        return quotient.factor * (2 * math.pi) ** -quotient.angle
    return quotient.factor
