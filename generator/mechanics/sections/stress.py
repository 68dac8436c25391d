"""Normal stress over a cross-section under N, M_y and M_z, about any centroidal axes.

N = ∫σ dA, M_y = ∫σz dA and M_z = −∫σy dA: a positive M_y pulls on the side of +z, a positive M_z on that of −y.
"""

from dataclasses import dataclass

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.sections.geometry import number, outermost
from generator.mechanics.sections.properties import SectionProperties, section_properties
from generator.mechanics.sections.shapes import Point, Section, Size, Value


@dataclass(frozen=True)
class NeutralAxis:
    """``point`` is the one nearest the centroid; ``angle`` runs from y towards z, in radians up to ±π/2."""

    point: Point
    angle: sp.Expr


@dataclass(frozen=True)
class FibreStress:
    point: Point
    stress: sp.Expr


@dataclass(frozen=True)
class SectionStress:
    """σ = mean + slope_y·(y − y_S) + slope_z·(z − z_S), with y and z as the section's shapes give them."""

    section: Section
    centroid: Point
    mean: sp.Expr
    slope_y: sp.Expr
    slope_z: sp.Expr

    def at(self, y: Size, z: Size) -> sp.Expr:
        y_S, z_S = self.centroid
        return tidy(self.mean + self.slope_y * (exact(y) - y_S) + self.slope_z * (exact(z) - z_S))

    @property
    def neutral_axis(self) -> NeutralAxis | None:
        """None under a uniform stress. The line may lie outside the section."""
        if self.slope_y == 0 and self.slope_z == 0:
            return None
        step = -self.mean / (self.slope_y**2 + self.slope_z**2)
        point = tidy(self.centroid[0] + step * self.slope_y), tidy(self.centroid[1] + step * self.slope_z)
        return NeutralAxis(point, sp.pi / 2 if self.slope_z == 0 else sp.atan(tidy(-self.slope_y / self.slope_z)))

    def maximum(self, value: Value = number) -> FibreStress:
        """The largest stress, counted with its sign: the greatest tension, or else the least compression."""
        point = outermost(self.section, self._rising(1, value), value)
        return FibreStress(point, self.at(*point))

    def minimum(self, value: Value = number) -> FibreStress:
        point = outermost(self.section, self._rising(-1, value), value)
        return FibreStress(point, self.at(*point))

    def _rising(self, sign: int, value: Value) -> Point:
        """The direction in which the stress rises. Under one load in symbols, it needs no value of that load."""
        size = abs(self.slope_z or self.slope_y or sp.S.One)
        if value is number and size.free_symbols:
            return tidy(sign * self.slope_y / size), tidy(sign * self.slope_z / size)
        return sign * self.slope_y, sign * self.slope_z


def section_stress(
    section: Section, *, N: Size = 0, M_y: Size = 0, M_z: Size = 0, value: Value = number
) -> SectionStress:
    """The normal stress over a section: ``at(y, z)``, ``maximum()``, ``minimum()`` and ``neutral_axis``.

    N acts at the centroid, and pulls if positive. A positive M_y pulls on the side of +z, a positive M_z on that of −y.
    ``value`` gives an expression its typical number; it is needed only if the shapes are in symbols.
    """
    return stress_from(section, section_properties(section, value), exact(N), exact(M_y), exact(M_z))


def stress_from(section: Section, p: SectionProperties, N: sp.Expr, M_y: sp.Expr, M_z: sp.Expr) -> SectionStress:
    """As `section_stress`, for section values that are known already."""
    determinant = p.I_y * p.I_z - p.I_yz**2
    slope_y, slope_z = (M_y * p.I_yz - M_z * p.I_y) / determinant, (M_y * p.I_z - M_z * p.I_yz) / determinant
    return SectionStress(section, (p.y_S, p.z_S), tidy(N / p.A), tidy(slope_y), tidy(slope_z))
