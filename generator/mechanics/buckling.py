"""Flexural buckling of straight, centrally loaded columns after Euler and Tetmajer, in symbols or numbers.

>>> column = Column(length=1000, E=210_000, I=40_000, A=400, ends="clamped-free")
>>> column.slenderness, column.euler_load
(200, 2100*pi**2)
"""

from dataclasses import dataclass

import sympy as sp

from generator.mechanics.algebra.formulas import Value, positive
from grader.base.errors import InputError

LENGTH_FACTORS = {
    "clamped-free": sp.Integer(2),
    "pinned-pinned": sp.Integer(1),
    "clamped-pinned": sp.Rational(7, 10),  # as textbooks round π/4.4934 = 0.6992, from the root of tan x = x
    "clamped-clamped": sp.Rational(1, 2),
}
"""Euler's cases I to IV."""


@dataclass(frozen=True)
class Column:
    """``I`` is about the axis of buckling: the least, if the ends are held alike in every direction.

    ``ends`` names the foot, then the head. Euler's load needs no ``A``.
    """

    length: Value
    E: Value
    I: Value
    A: Value = None
    ends: str = "pinned-pinned"

    def __post_init__(self) -> None:
        if self.ends not in LENGTH_FACTORS:
            raise InputError(f"A column's ends cannot be {self.ends!r}. Use one of: {', '.join(LENGTH_FACTORS)}.")
        for name in ("length", "E", "I") if self.A is None else ("length", "E", "I", "A"):
            object.__setattr__(self, name, positive(getattr(self, name), f"A column's {name}"))

    @property
    def effective_length(self) -> sp.Expr:
        """The length times 2, 1, 0.7 or 0.5, for Euler's cases from clamped-free to clamped-clamped."""
        return LENGTH_FACTORS[self.ends] * self.length

    @property
    def euler_load(self) -> sp.Expr:
        """π²·E·I over the square of the effective length: a compression, counted positive."""
        return sp.pi**2 * self.E * self.I / self.effective_length**2

    @property
    def radius_of_gyration(self) -> sp.Expr:
        """√(I/A). It needs ``A``."""
        if self.A is None:
            raise InputError("Slenderness and stress need the column's area. Give A.")
        return sp.sqrt(self.I / self.A)

    @property
    def slenderness(self) -> sp.Expr:
        """λ: the effective length over the radius of gyration."""
        return self.effective_length / self.radius_of_gyration


def limiting_slenderness(E: Value, proportional_limit: Value) -> sp.Expr:
    """Below it, Euler's stress would exceed the limit of proportionality."""
    return sp.pi * sp.sqrt(positive(E, "E") / positive(proportional_limit, "The limit of proportionality"))


@dataclass(frozen=True)
class Tetmajer:
    """A material's buckling stress below the limiting slenderness: a − b·λ, but no more than the yield stress."""

    a: Value
    b: Value
    proportional_limit: Value
    yield_stress: Value

    def __post_init__(self) -> None:
        for name in ("a", "b", "proportional_limit", "yield_stress"):
            object.__setattr__(self, name, positive(getattr(self, name), f"Tetmajer's {name}"))
        if (self.proportional_limit - self.yield_stress).is_positive:
            raise InputError("The limit of proportionality cannot exceed the yield stress. Are the two swapped?")
        if (self.proportional_limit - self.a).is_positive:
            raise InputError("Tetmajer's a cannot be below the limit of proportionality. Give both in the same unit.")

    @property
    def yield_slenderness(self) -> sp.Expr:
        """Where the yield plateau ends; zero if the line stays below the yield stress."""
        return sp.Max(0, (self.a - self.yield_stress) / self.b)


def buckling_stress(column: Column, material: Tetmajer) -> sp.Expr:
    """Yield, Tetmajer or Euler, as the slenderness decides; in symbols, a Piecewise."""
    slenderness = column.slenderness
    is_slender = slenderness >= limiting_slenderness(column.E, material.proportional_limit)
    stocky = sp.Min(material.yield_stress, material.a - material.b * slenderness)
    return sp.Piecewise((column.euler_load / column.A, is_slender), (stocky, True))
