"""Real materials, with the round values that textbooks use."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import sympy as sp

from grader.base.errors import InputError
from grader.base.text import Text


class _Sheet(Protocol):
    """What a material needs of its problem."""

    def given(self, name: str, unit: str, values: Sequence[float], *, link: str, shown: bool) -> sp.Symbol: ...

    def wording(self, name: str, options: Sequence[Text]) -> str: ...


class _Data(NamedTuple):
    name: Text
    E: float  # GPa
    G: float  # GPa
    nu: float
    alpha: float  # 1/K
    rho: float  # kg/m³
    strength: float  # yield or 0.2 % proof stress, MPa


_MATERIALS = {
    "steel": (
        _Data(Text("steel S235", "Stahl S235"), 210, 81, 0.3, 12e-6, 7850, 235),
        _Data(Text("steel S355", "Stahl S355"), 210, 81, 0.3, 12e-6, 7850, 355),
    ),
    "aluminium": (_Data(Text("aluminium", "Aluminium"), 70, 26, 0.34, 23e-6, 2700, 240),),
    "brass": (_Data(Text("brass", "Messing"), 100, 37, 0.35, 19e-6, 8500, 250),),
    "copper": (_Data(Text("copper", "Kupfer"), 120, 45, 0.34, 17e-6, 8900, 200),),
    "titanium": (_Data(Text("titanium", "Titan"), 105, 39, 0.34, 9e-6, 4500, 275),),
}


@dataclass(frozen=True)
class Material:
    """A material drawn per variant. Each property becomes a given of the sheet when the template first uses it."""

    _problem: _Sheet
    _kinds: tuple[str, ...]
    _suffix: str

    def __post_init__(self) -> None:
        if unknown := [kind for kind in self._kinds if kind not in _MATERIALS]:
            raise InputError(f"'{unknown[0]}' is not a known material. Use one of: {', '.join(_MATERIALS)}.")

    def _column(self, column: str) -> list:
        return [getattr(data, column) for kind in self._kinds for data in _MATERIALS[kind]]

    def _given(self, column: str, unit: str, name: str = "", shown: bool = True) -> sp.Symbol:
        link = "material" + self._suffix
        return self._problem.given((name or column) + self._suffix, unit, self._column(column), link=link, shown=shown)

    @cached_property
    def name(self) -> str:
        """To put into a text; it prints as the material's name."""
        return self._problem.wording("material" + self._suffix, self._column("name"))

    @cached_property
    def E(self) -> sp.Symbol:
        """Young's modulus as a given, printed in GPa."""
        return self._given("E", "GPa")

    @cached_property
    def G(self) -> sp.Symbol:
        """The shear modulus as a given, printed in GPa."""
        return self._given("G", "GPa")

    @cached_property
    def nu(self) -> sp.Symbol:
        """Poisson's ratio as a given."""
        return self._given("nu", "")

    @cached_property
    def alpha(self) -> sp.Symbol:
        """The coefficient of thermal expansion as the given alpha_T, printed in 1/K."""
        return self._given("alpha", "1/K", "alpha_T")

    @cached_property
    def rho(self) -> sp.Symbol:
        """The density as a given, printed in kg/m³."""
        return self._given("rho", "kg/m^3")

    @cached_property
    def yield_stress(self) -> sp.Symbol:
        """The yield stress as a given."""
        return self._given("strength", "MPa", "R_e")

    @cached_property
    def strength(self) -> sp.Symbol:
        """The yield stress for `require`; it is not on the sheet."""
        return self._given("strength", "MPa", "strength", shown=False)
