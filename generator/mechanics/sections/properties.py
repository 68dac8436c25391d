"""Area, centroid and second moments of a cross-section, exactly, in symbols or numbers.

I_y = ∫z² dA, I_z = ∫y² dA and I_yz = −∫yz dA; φ₁ runs from y towards z to the axis of I₁.

>>> a = sp.Symbol("a", positive=True)
>>> tee = Section([Rectangle((0, a / 2), 3 * a, a), Rectangle((0, 3 * a / 2), a, a)])
>>> values = section_properties(tee)
>>> values.z_S, values.I_y
(3*a/4, 13*a**4/12)
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.sections.geometry import check_section, number, outermost
from generator.mechanics.sections.shapes import (
    Circle,
    Point,
    Polygon,
    Profile,
    Rectangle,
    Section,
    Sector,
    Shape,
    Value,
)


@dataclass(frozen=True)
class SectionProperties:
    """Area, centroid, and the second moments about axes through the centroid."""

    A: sp.Expr
    y_S: sp.Expr
    z_S: sp.Expr
    I_y: sp.Expr
    I_z: sp.Expr
    I_yz: sp.Expr

    @cached_property
    def _mohr_radius(self) -> sp.Expr:
        return sp.sqrt(tidy(((self.I_y - self.I_z) / 2) ** 2 + self.I_yz**2))

    @cached_property
    def I_1(self) -> sp.Expr:
        return sp.factor_terms((self.I_y + self.I_z) / 2 + self._mohr_radius)

    @cached_property
    def I_2(self) -> sp.Expr:
        return sp.factor_terms((self.I_y + self.I_z) / 2 - self._mohr_radius)

    @cached_property
    def phi_1(self) -> sp.Expr:
        """In radians, above −π/2 and up to π/2; zero where every axis is a principal axis."""
        polar = self.I_y + self.I_z
        rise, run = (_chopped(tidy(part / polar), 1) for part in (2 * self.I_yz, self.I_y - self.I_z))
        return sp.S.Zero if rise == 0 and run == 0 else sp.atan2(rise, run) / 2

    def turned(self, angle: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
        """I_η, I_ζ and I_ηζ for centroidal axes turned by ``angle`` (radians) from y towards z."""
        cos, sin = sp.cos(angle), sp.sin(angle)
        return (
            tidy(self.I_y * cos**2 + self.I_z * sin**2 + 2 * self.I_yz * sin * cos),
            tidy(self.I_y * sin**2 + self.I_z * cos**2 - 2 * self.I_yz * sin * cos),
            tidy((self.I_z - self.I_y) * sin * cos + self.I_yz * (cos**2 - sin**2)),
        )


@dataclass(frozen=True)
class SectionModuli:
    """Distances from the centroid to the extreme fibres, all positive, and the smaller modulus about each axis.

    On the sheet, top is −z and left is +y.
    """

    top: sp.Expr
    bottom: sp.Expr
    left: sp.Expr
    right: sp.Expr
    W_y: sp.Expr
    W_z: sp.Expr


def solve_section(section: Section, value: Value = number) -> SectionProperties:
    """`section_properties` of a section that has first been checked."""
    check_section(section, value)
    return section_properties(section, value)


def section_properties(section: Section, value: Value = number, *, tidied: bool = True) -> SectionProperties:
    """The parallel-axis sums. The shapes are taken as they come; ``value`` only tells which way a polygon runs.

    Formulas that are only to be evaluated need not be ``tidied``, which is slow in many symbols.
    """
    parts = [(-1 if shape.hole else 1, shape_properties(shape, value)) for shape in section.shapes]
    A = sp.Add(*(sign * p.A for sign, p in parts))
    S_z = sp.Add(*(sign * p.A * p.y_S for sign, p in parts))
    S_y = sp.Add(*(sign * p.A * p.z_S for sign, p in parts))
    zz = sp.Add(*(sign * (p.I_y + p.A * p.z_S**2) for sign, p in parts))
    yy = sp.Add(*(sign * (p.I_z + p.A * p.y_S**2) for sign, p in parts))
    yz = sp.Add(*(sign * (p.A * p.y_S * p.z_S - p.I_yz) for sign, p in parts))
    return _about_centroid((A, S_z, S_y, yy, zz, yz), tidy if tidied else sp.sympify)


def section_moduli(section: Section, value: Value = number) -> SectionModuli:
    """W_y and W_z give the edge stress only where y and z are principal axes; otherwise see `section_stress`."""
    values = section_properties(section, value)
    top = tidy(values.z_S - outermost(section, (0, -1), value)[1])
    bottom = tidy(outermost(section, (0, 1), value)[1] - values.z_S)
    left = tidy(outermost(section, (1, 0), value)[0] - values.y_S)
    right = tidy(values.y_S - outermost(section, (-1, 0), value)[0])
    W_y, W_z = values.I_y / max(top, bottom, key=value), values.I_z / max(left, right, key=value)
    return SectionModuli(top, bottom, left, right, tidy(W_y), tidy(W_z))


def shape_properties(shape: Shape, value: Value = number) -> SectionProperties:
    """One shape about its own centroid, with a positive area even if it is a hole."""
    if isinstance(shape, Rectangle):
        b, h = shape.width, shape.height
        return SectionProperties(b * h, *shape.centre, b * h**3 / 12, h * b**3 / 12, sp.S.Zero)
    if isinstance(shape, Circle):
        inertia = sp.pi * shape.radius**4 / 4
        return SectionProperties(sp.pi * shape.radius**2, *shape.centre, inertia, inertia, sp.S.Zero)
    if isinstance(shape, Polygon):
        return _polygon(shape.points, value)
    return _sector(shape) if isinstance(shape, Sector) else _profile(shape)


def _chopped(expr: sp.Expr, scale: sp.Expr) -> sp.Expr:
    """Zero for a sum of sines and cosines that cancels, which sympy would only see through `simplify`."""
    if not expr.has(sp.sin, sp.cos) or (expr / scale).free_symbols:
        return expr
    return sp.S.Zero if abs((expr / scale).evalf(30, maxn=60)) < 1e-25 else expr


def _about_centroid(integrals: Sequence[sp.Expr], neat: Callable[[sp.Expr], sp.Expr] = tidy) -> SectionProperties:
    """From the integrals of 1, y, z, y², z² and yz."""
    A, S_z, S_y, yy, zz, yz = map(neat, integrals)
    I_y, I_z, I_yz = neat(zz - S_y**2 / A), neat(yy - S_z**2 / A), neat(S_y * S_z / A - yz)
    return SectionProperties(A, neat(S_z / A), neat(S_y / A), I_y, I_z, _chopped(I_yz, I_y))


def _polygon(points: Sequence[Point], value: Value) -> SectionProperties:
    """Green's theorem: each edge spans a signed triangle with the origin."""
    terms = []
    for (y1, z1), (y2, z2) in zip(points, [*points[1:], points[0]], strict=True):
        cross = y1 * z2 - y2 * z1
        squares = (y1**2 + y1 * y2 + y2**2) / 12, (z1**2 + z1 * z2 + z2**2) / 12
        product = (2 * y1 * z1 + y1 * z2 + y2 * z1 + 2 * y2 * z2) / 24
        terms.append([cross * term for term in (sp.S.Half, (y1 + y2) / 6, (z1 + z2) / 6, *squares, product)])
    sums = [sp.expand(sp.Add(*column)) for column in zip(*terms, strict=True)]
    positive = tidy(sums[0]).is_positive
    sign = 1 if (value(sums[0]) > 0 if positive is None else positive) else -1
    return _about_centroid([sign * total for total in sums])


def _sector(shape: Sector) -> SectionProperties:
    start, end = shape.start * sp.pi / 180, shape.end * sp.pi / 180
    r2, r3, r4 = ((shape.radius**n - shape.inner_radius**n) / n for n in (2, 3, 4))
    sweep, wave = (end - start) / 2, (sp.sin(2 * end) - sp.sin(2 * start)) / 4
    integrals = (
        r2 * (end - start),
        r3 * (sp.sin(end) - sp.sin(start)),
        r3 * (sp.cos(start) - sp.cos(end)),
        r4 * (sweep + wave),
        r4 * (sweep - wave),
        r4 * (sp.cos(2 * start) - sp.cos(2 * end)) / 4,
    )
    own = _about_centroid(integrals)
    return SectionProperties(own.A, shape.centre[0] + own.y_S, shape.centre[1] + own.z_S, own.I_y, own.I_z, own.I_yz)


def _profile(shape: Profile) -> SectionProperties:
    """Table values, not the outline's: they are what a student is given."""
    row = shape.row
    product = -row.I_yz if shape.mirrored else row.I_yz
    upright = SectionProperties(row.A, *shape.centre, row.I_y, row.I_z, product)
    return SectionProperties(upright.A, *shape.centre, *upright.turned(-shape.angle * sp.pi / 180))
