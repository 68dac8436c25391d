"""Stress and strain at a point where z is a principal direction, exactly, in symbols or numbers.

Tension is positive; τ_xy points along +y on the face whose normal is +x; angles turn from x towards y.

>>> state = Stress(sigma_x=110, sigma_y=30, tau_xy=30)
>>> state.sigma_1, state.sigma_2, state.tresca
(120, 20, 120)
"""

from dataclasses import dataclass, fields
from typing import Literal

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.algebra.formulas import Value
from generator.mechanics.plane.structure import direction
from grader.base.errors import InputError


@dataclass(frozen=True)
class _Tensor:
    """Mohr's circle of a symmetric 2 × 2 tensor."""

    xx: sp.Expr
    yy: sp.Expr
    xy: sp.Expr

    @property
    def centre(self) -> sp.Expr:
        return (self.xx + self.yy) / 2

    @property
    def radius(self) -> sp.Expr:
        return sp.sqrt((self.xx - self.yy) ** 2 + 4 * self.xy**2) / 2

    @property
    def direction(self) -> sp.Expr:
        rise, run = 2 * self.xy, self.xx - self.yy
        return sp.S.Zero if rise == 0 and run == 0 else sp.atan2(rise, run) / 2

    def turned(self, angle: Value) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
        cos, sin = direction(angle)
        return (
            self.xx * cos**2 + self.yy * sin**2 + 2 * self.xy * sin * cos,
            self.xx * sin**2 + self.yy * cos**2 - 2 * self.xy * sin * cos,
            (self.yy - self.xx) * sin * cos + self.xy * (cos**2 - sin**2),
        )


@dataclass(frozen=True)
class Stress:
    """A state of stress. It is plane stress unless ``sigma_z`` is given."""

    sigma_x: Value = 0
    sigma_y: Value = 0
    tau_xy: Value = 0
    sigma_z: Value = 0

    def __post_init__(self) -> None:
        _make_exact(self)

    @property
    def _tensor(self) -> _Tensor:
        return _Tensor(self.sigma_x, self.sigma_y, self.tau_xy)

    def turned(self, angle: Value) -> "Stress":
        """The same state in axes turned by ``angle`` degrees."""
        return Stress(*self._tensor.turned(angle), self.sigma_z)

    @property
    def sigma_1(self) -> sp.Expr:
        """The larger principal stress in the x–y plane."""
        return self._tensor.centre + self._tensor.radius

    @property
    def sigma_2(self) -> sp.Expr:
        """The smaller principal stress in the x–y plane. The third is ``sigma_z``, wherever it falls."""
        return self._tensor.centre - self._tensor.radius

    @property
    def phi_1(self) -> sp.Expr:
        """The direction of σ₁ in radians, above −π/2 and up to π/2; zero where every direction is principal."""
        return self._tensor.direction

    @property
    def tau_max_in_plane(self) -> sp.Expr:
        """The largest shear stress on cuts parallel to z: the radius of Mohr's circle."""
        return self._tensor.radius

    @property
    def tau_max(self) -> sp.Expr:
        """The largest shear stress on any cut."""
        return self.tresca / 2

    @property
    def rankine(self) -> sp.Expr:
        """The largest magnitude of the three principal stresses."""
        return _larger(abs(self._tensor.centre) + self._tensor.radius, abs(self.sigma_z))

    @property
    def tresca(self) -> sp.Expr:
        """The largest difference of the three principal stresses."""
        return self._tensor.radius + _larger(self._tensor.radius, abs(self._tensor.centre - self.sigma_z))

    @property
    def von_mises(self) -> sp.Expr:
        """The equivalent stress of the distortion energy, with ``sigma_z``. In pure shear it is √3·|τ|."""
        x, y, z = self.sigma_x, self.sigma_y, self.sigma_z
        return sp.sqrt(x**2 + y**2 + z**2 - x * y - y * z - z * x + 3 * self.tau_xy**2)

    def strain(self, E: Value, nu: Value) -> "Strain":
        """The strains in the x–y plane, by Hooke's law."""
        E, nu = _elastic(E, nu)
        x, y, z = self.sigma_x, self.sigma_y, self.sigma_z
        return Strain((x - nu * (y + z)) / E, (y - nu * (x + z)) / E, 2 * (1 + nu) * self.tau_xy / E)

    def epsilon_z(self, E: Value, nu: Value) -> sp.Expr:
        """The strain across the plane."""
        E, nu = _elastic(E, nu)
        return (self.sigma_z - nu * (self.sigma_x + self.sigma_y)) / E


@dataclass(frozen=True)
class Strain:
    """The strains in the x–y plane. ``gamma_xy`` is the engineering shear strain, twice the tensor's component."""

    epsilon_x: Value = 0
    epsilon_y: Value = 0
    gamma_xy: Value = 0

    def __post_init__(self) -> None:
        _make_exact(self)

    @property
    def _tensor(self) -> _Tensor:
        return _Tensor(self.epsilon_x, self.epsilon_y, self.gamma_xy / 2)

    def turned(self, angle: Value) -> "Strain":
        """The same state in axes turned by ``angle`` degrees."""
        xx, yy, xy = self._tensor.turned(angle)
        return Strain(xx, yy, 2 * xy)

    @property
    def epsilon_1(self) -> sp.Expr:
        """The larger principal strain in the x–y plane; stretching is positive."""
        return self._tensor.centre + self._tensor.radius

    @property
    def epsilon_2(self) -> sp.Expr:
        """The smaller principal strain in the x–y plane."""
        return self._tensor.centre - self._tensor.radius

    @property
    def phi_1(self) -> sp.Expr:
        """The direction of ε₁, as for `Stress`."""
        return self._tensor.direction

    def stress(self, E: Value, nu: Value, *, plane: Literal["stress", "strain"] = "stress") -> Stress:
        """Hooke's law for plane stress (σ_z = 0: a sheet, a free surface) or for plane strain (ε_z = 0)."""
        E, nu = _elastic(E, nu)
        if plane not in ("stress", "strain"):
            raise InputError(f"plane must be 'stress' or 'strain', not {plane!r}.")
        if plane == "strain" and nu == sp.S.Half:
            raise InputError("In plane strain with nu = 0.5 the strains do not fix the stresses. Use a smaller nu.")
        twice_G = E / (1 + nu)
        shared = twice_G * nu / (1 - nu if plane == "stress" else 1 - 2 * nu) * (self.epsilon_x + self.epsilon_y)
        return Stress(
            twice_G * self.epsilon_x + shared,
            twice_G * self.epsilon_y + shared,
            twice_G * self.gamma_xy / 2,
            0 if plane == "stress" else shared,
        )


def _make_exact(state: Stress | Strain) -> None:
    for component in fields(state):
        object.__setattr__(state, component.name, exact(getattr(state, component.name)))


def _larger(first: sp.Expr, second: sp.Expr) -> sp.Expr:
    """Of two values that are not negative. sympy's own attempt to order formulas is slow and seldom succeeds."""
    if first == 0 or second == 0:
        return first + second
    return sp.Max(first, second, evaluate=first.is_number and second.is_number)


def _elastic(E: Value, nu: Value) -> tuple[sp.Expr, sp.Expr]:
    E, nu = exact(E), exact(nu)
    if E.is_positive is False:
        raise InputError(f"E must be greater than zero, not {E}.")
    if nu.is_number and not -1 < nu <= sp.S.Half:
        raise InputError(f"Poisson's ratio nu must lie above -1 and not above 0.5, not at {float(nu):g}.")
    return E, nu
