"""Thin-walled pressure vessels and shrink fits, exactly, in symbols or numbers.

>>> Cylinder(radius=500, thickness=10, pressure=2).stress()
Stress(sigma_x=50, sigma_y=100, tau_xy=0, sigma_z=0)
"""

from dataclasses import dataclass

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.algebra.formulas import Value, positive
from generator.mechanics.stress import Stress
from grader.base.errors import InputError

THICKEST = sp.Rational(1, 5)
"""Of the radius. At this ratio the membrane hoop stress is 10 % from the true largest one."""


def _check_wall(wall: "_Shell | Ring") -> None:
    for name in ("radius", "thickness"):
        object.__setattr__(wall, name, positive(getattr(wall, name), f"A wall's {name}"))
    if (wall.thickness - THICKEST * wall.radius).is_positive:
        raise InputError(f"The wall is not thin: its thickness may be at most {THICKEST} of its radius.")


@dataclass(frozen=True)
class _Shell:
    """``radius`` is that of the middle surface, and ``pressure`` the excess inside."""

    radius: Value
    thickness: Value
    pressure: Value

    def __post_init__(self) -> None:
        _check_wall(self)
        object.__setattr__(self, "pressure", exact(self.pressure))


@dataclass(frozen=True)
class Cylinder(_Shell):
    """Unless it is ``closed``, something else bears the pressure on its ends."""

    closed: bool = True

    def stress(self, *, force: Value = 0, torque: Value = 0) -> Stress:
        """x runs along the axis and y round it. ``force`` is an added axial tension."""
        hoop, area = self.pressure * self.radius / self.thickness, 2 * sp.pi * self.radius * self.thickness
        axial = (hoop / 2 if self.closed else 0) + exact(force) / area
        return Stress(axial, hoop, exact(torque) / (area * self.radius))

    def widening(self, E: Value, nu: Value) -> sp.Expr:
        """The growth of the radius under the pressure."""
        return self.radius * self.stress().strain(E, nu).epsilon_y


@dataclass(frozen=True)
class Sphere(_Shell):
    """A thin-walled spherical vessel."""

    def stress(self) -> Stress:
        """p·r/(2·t) in every direction along the wall; tension is positive."""
        membrane = self.pressure * self.radius / (2 * self.thickness)
        return Stress(membrane, membrane)

    def widening(self, E: Value, nu: Value) -> sp.Expr:
        """The growth of the radius under the pressure."""
        return self.radius * self.stress().strain(E, nu).epsilon_y


@dataclass(frozen=True)
class Ring:
    """A thin ring, free to change its width. ``radius`` is that of the joint."""

    radius: Value
    thickness: Value
    E: Value

    def __post_init__(self) -> None:
        _check_wall(self)
        object.__setattr__(self, "E", positive(self.E, "A ring's E"))

    @property
    def compliance(self) -> sp.Expr:
        """The change of radius per pressure."""
        return Cylinder(self.radius, self.thickness, 1, closed=False).widening(self.E, 0)


@dataclass(frozen=True)
class Disc:
    """A solid core in plane stress, as a short shaft is."""

    radius: Value
    E: Value
    nu: Value

    @property
    def compliance(self) -> sp.Expr:
        """The change of radius per pressure."""
        return positive(self.radius, "A disc's radius") * Stress(1, 1).strain(self.E, self.nu).epsilon_y


@dataclass(frozen=True)
class ShrinkFit:
    """A ring on a core whose radius is too large by ``interference``. Without a ``core``, that is rigid."""

    ring: Ring
    interference: Value
    core: Ring | Disc | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "interference", positive(self.interference, "The interference"))
        if self.core and sp.expand(self.core.radius - self.ring.radius) != 0:
            raise InputError("Ring and core need the same radius, that of the joint. Their misfit is the interference.")

    @property
    def pressure(self) -> sp.Expr:
        """The contact pressure in the joint, counted positive."""
        return self.interference / (self.ring.compliance + (self.core.compliance if self.core else 0))

    @property
    def ring_stress(self) -> sp.Expr:
        """The hoop stress, a tension."""
        return self.pressure * self.ring.radius / self.ring.thickness

    @property
    def core_stress(self) -> sp.Expr:
        """The hoop stress, a compression."""
        return -self.pressure * (self.core.radius / self.core.thickness if isinstance(self.core, Ring) else 1)

    def warming(self, alpha: Value) -> sp.Expr:
        """By how much the ring must be heated to slip on."""
        return self.interference / (positive(alpha, "alpha") * self.ring.radius)

    def slip_torque(self, friction: Value, width: Value) -> sp.Expr:
        """The torque at which the ring slips, for a coefficient of ``friction`` and a joint of this axial ``width``."""
        return exact(friction) * self.pressure * 2 * sp.pi * self.ring.radius**2 * exact(width)
