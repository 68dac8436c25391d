"""Reading a model for a sheet, on which every value with a dimension must be a given."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import TypeVar

import sympy as sp

from generator.exercise.authoring.problem import Problem, draft_of
from generator.maths.dimensions import dimension, dimension_text
from generator.maths.exact import exact
from generator.modelfile import values as kinds
from generator.modelfile.schema import Units
from generator.modelfile.values import Key, Kind, Values
from grader.base.errors import InputError
from grader.base.tomlfile import error_at
from grader.base.units import DIMENSIONLESS, unit

Built = TypeVar("Built")

_MOST_MULTIPLES = 40
_PLACES = ("nodes", "shapes")
_NAMES = {"value": "M_0", "change": "DeltaT", "top_minus_bottom": "DeltaT_h", "length": "delta", "settlement": "delta"}
_NAMES |= {"alpha": "alpha_T", "depth": "h", "stiffness": "c"}
_UNITS = {
    kinds.STRESS: ("GPa", "ksi"),
    kinds.AREA: ("cm^2", "in^2"),
    kinds.INERTIA: ("cm^4", "in^4"),
    kinds.LENGTH: ("mm", "in"),
}


def built_of_givens(
    p: Problem, path: Path, units: Units, givens: Mapping[str, sp.Expr], build: Callable[[Values], Built]
) -> Built:
    """What ``build`` makes of the file. Constants become givens, and constant coordinates multiples of one length."""
    survey = _Survey(path, units, givens, si=True)
    build(survey)
    return build(_Lifting(p, survey))


def constant_term(value: sp.Expr) -> sp.Expr:
    return value.as_independent(*value.free_symbols, as_Add=True)[0] if value.free_symbols else value


def check_dimension(p: Problem, written: float | str, value: sp.Expr, kind: Kind, units: Units) -> None:
    if (size := dimension(value, draft_of(p).dimensions)) not in (None, unit(kind.unit(units)).dimension):
        raise InputError(f"'{written}' is in {dimension_text(size)}, not {kind.name}. Check its givens.")


def _is_place(kind: Kind, key: Key) -> bool:
    return kind == kinds.LENGTH and key[0] in _PLACES


class _Survey(Values):
    """Notes the constant coordinates."""

    places: tuple[tuple[sp.Expr, Key], ...] = ()

    def read(self, written: float | str, kind: Kind, *key: str | int) -> sp.Expr:
        value = super().read(written, kind, *key)
        if _is_place(kind, key) and (constant := constant_term(value)) != 0:
            self.places += ((constant, key),)
        return value


class _Lifting(Values):
    def __init__(self, p: Problem, survey: _Survey) -> None:
        super().__init__(survey.path, survey.units, survey.symbols, si=True)
        self._p, self._lifted = p, dict[tuple[str, sp.Expr], sp.Symbol]()
        self._per_metre = sp.S.One
        if survey.places:
            step = sp.gcd([size.as_coeff_Mul()[0] for size, _ in survey.places] * 2)
            for size, key in survey.places:
                if abs(size / step) > _MOST_MULTIPLES:
                    remedy = 'Name it under [givens], as in b = "1.37 m", and write its name here.'
                    raise error_at(self.path, key, f"the fixed lengths have no handy common measure. {remedy}")
            name = next(name for name in "albcst" if not p.is_named(name))
            self._per_metre = self._given(name, self.units.length, step) / step

    def read(self, written: float | str, kind: Kind, *key: str | int) -> sp.Expr:
        value = super().read(written, kind, *key)
        if (constant := constant_term(value)) != 0 and unit(kind.unit(self.units)).dimension != DIMENSIONLESS:
            value += self._in_givens(constant, kind, key) - constant
        with self.at(*key):
            check_dimension(self._p, written, value, kind, self.units)
        return value

    def _in_givens(self, constant: sp.Expr, kind: Kind, key: Key) -> sp.Expr:
        if _is_place(kind, key):
            return constant * self._per_metre
        field = next(part for part in reversed(key) if isinstance(part, str))
        letter = ("F" if kind == kinds.FORCE else "q") if field in ("x", "y") else _NAMES.get(field, field)
        if (letter, abs(constant)) not in self._lifted:
            names = (letter, *(f"{letter.removesuffix('_0')}_{n}" for n in range(2, 999)))
            unit_name = _UNITS[kind][self.units.length in ("in", "ft")] if kind in _UNITS else kind.unit(self.units)
            name = next(name for name in names if not self._p.is_named(name))
            self._lifted[letter, abs(constant)] = self._given(name, unit_name, abs(constant))
        return sp.sign(constant) * self._lifted[letter, abs(constant)]

    def _given(self, name: str, unit_name: str, size: sp.Expr) -> sp.Symbol:
        """Rounded here, so that what is printed is what is solved."""
        return self._p.given(name, unit_name, Fraction(f"{float(size / exact(unit(unit_name).ratio)):.6g}"))
