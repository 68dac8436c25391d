"""Saint-Venant torsion of straight shafts, exactly, in symbols or numbers.

x runs along the shaft from A. Torques and rotations are positive about +x by the right-hand rule, and an internal
torque is positive when its vector points out of the cut.

>>> shaft = Shaft([Segment(1, Round(2), G=80), Segment(3, Round(2), G=80)], {"B": 100}, clamped="both")
>>> solve_shaft(shaft).torques
(75, -25)
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from string import ascii_uppercase
from types import MappingProxyType
from typing import Literal

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.algebra.formulas import Value, is_zero, positive, tidy
from grader.base.errors import InputError


@dataclass(frozen=True)
class Round:
    """A solid or hollow circular section."""

    diameter: Value
    inner_diameter: Value = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "diameter", positive(self.diameter, "A diameter"))
        object.__setattr__(self, "inner_diameter", exact(self.inner_diameter))
        if self.inner_diameter.is_negative or (self.diameter - self.inner_diameter).is_positive is False:
            raise InputError("The inner diameter must be zero or more, and less than the outer one.")

    @property
    def I_T(self) -> sp.Expr:
        """The torsion constant, here the polar second moment: π·(D⁴ − d⁴)/32."""
        return sp.pi * (self.diameter**4 - self.inner_diameter**4) / 32

    @property
    def W_T(self) -> sp.Expr:
        """The torque per shear stress at the outer edge: 2·I_T/D."""
        return 2 * self.I_T / self.diameter


@dataclass(frozen=True)
class _ThinWalled:
    walls: Sequence[tuple[Value, Value]]

    def __post_init__(self) -> None:
        if not self.walls:
            raise InputError("A thin-walled section needs at least one wall, given as (length, thickness).")
        walls = tuple((positive(s, "A wall's length"), positive(t, "A wall's thickness")) for s, t in self.walls)
        object.__setattr__(self, "walls", walls)


@dataclass(frozen=True)
class ThinClosed(_ThinWalled):
    """One closed cell. ``walls`` are (length, thickness) along the middle line, which encloses ``enclosed_area``."""

    enclosed_area: Value

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "enclosed_area", positive(self.enclosed_area, "The enclosed area"))
        spare = sum(s for s, _ in self.walls) ** 2 - 4 * sp.pi * self.enclosed_area * sp.Rational(99, 100)
        if spare.is_number and spare < 0:  # no line encloses more than a circle; 1 % is left for rounded input
            raise InputError("These walls are too short to enclose that area. List every wall, in the area's units.")

    @property
    def I_T(self) -> sp.Expr:
        """Bredt's second formula."""
        return 4 * self.enclosed_area**2 / sum(s / t for s, t in self.walls)

    @property
    def W_T(self) -> sp.Expr:
        """Bredt's first formula: the thinnest wall has the largest stress."""
        return 2 * self.enclosed_area * sp.Min(*(t for _, t in self.walls))


@dataclass(frozen=True)
class ThinOpen(_ThinWalled):
    """An open or slit section of narrow strips. ``walls`` are (length, thickness) along the middle line."""

    @property
    def I_T(self) -> sp.Expr:
        """The torsion constant: a third of the sum of length times thickness cubed."""
        return sum(s * t**3 for s, t in self.walls) / 3

    @property
    def W_T(self) -> sp.Expr:
        """The thickest wall has the largest stress."""
        return self.I_T / sp.Max(*(t for _, t in self.walls))


@dataclass(frozen=True)
class Segment:
    """A length of shaft of one section and one material."""

    length: Value
    section: Round | ThinClosed | ThinOpen
    G: Value

    def __post_init__(self) -> None:
        object.__setattr__(self, "length", positive(self.length, "A segment's length"))
        object.__setattr__(self, "G", positive(self.G, "The shear modulus G"))

    @property
    def stiffness(self) -> sp.Expr:
        """Torque per radian of twist."""
        return self.G * self.section.I_T / self.length


@dataclass(frozen=True)
class Shaft:
    """Segments in series, from left to right. Their ends are the points A, B, C …, at which ``torques`` act."""

    segments: Sequence[Segment]
    torques: Mapping[str, Value]
    clamped: Literal["left", "right", "both", "none"] = "left"

    def __post_init__(self) -> None:
        object.__setattr__(self, "segments", tuple(self.segments))
        object.__setattr__(self, "torques", MappingProxyType({at: exact(M) for at, M in self.torques.items()}))
        if not 0 < len(self.segments) < len(ascii_uppercase):
            raise InputError(f"A shaft needs 1 to {len(ascii_uppercase) - 1} segments.")
        if self.clamped not in ("left", "right", "both", "none"):
            raise InputError(f"clamped must be 'left', 'right', 'both' or 'none', not {self.clamped!r}.")
        if unknown := [at for at in self.torques if at not in self.points]:
            raise InputError(f"A torque acts at {unknown[0]!r}, but the shaft's points are {', '.join(self.points)}.")

    @property
    def points(self) -> tuple[str, ...]:
        """The names of the segments' ends from left to right: A, B, C …"""
        return tuple(ascii_uppercase[: len(self.segments) + 1])

    @property
    def clamps(self) -> tuple[str, ...]:
        """The names of the points that are clamped."""
        first, last = self.points[0], self.points[-1]
        return {"left": (first,), "right": (last,), "both": (first, last), "none": ()}[self.clamped]


@dataclass(frozen=True)
class ShaftSolution:
    """Per segment, the internal torque and the size of the largest shear stress; per point, the rotation in radians.

    Reactions act on the shaft. Without a clamp, rotations are counted from A.
    """

    torques: tuple[sp.Expr, ...]
    stresses: tuple[sp.Expr, ...]
    rotations: Mapping[str, sp.Expr]
    reactions: Mapping[str, sp.Expr]


def solve_shaft(shaft: Shaft) -> ShaftSolution:
    """The shaft's ``torques`` and ``stresses`` per segment, and its ``rotations`` and ``reactions`` by point.

    x runs from A to the right. Applied torques, reactions and rotations (in radians) are positive about +x by the
    right-hand rule, and an internal torque if its vector points out of the cut. A stress is the size of the largest in
    its segment. Without a clamp the torques must add up to zero, and rotations count from A.
    """
    applied = list(accumulate(shaft.torques.get(point, sp.S.Zero) for point in shaft.points))
    left = _left_reaction(shaft, applied)
    torques = tuple(tidy(-left - passed) for passed in applied[:-1])
    loaded = list(zip(torques, shaft.segments, strict=True))
    from_A = list(accumulate((M / segment.stiffness for M, segment in loaded), initial=sp.S.Zero))
    datum = from_A[-1] if shaft.clamped == "right" else 0
    reactions = {shaft.points[0]: left, shaft.points[-1]: -left - applied[-1]}
    return ShaftSolution(
        torques,
        tuple(abs(M) / segment.section.W_T for M, segment in loaded),
        MappingProxyType({point: tidy(angle - datum) for point, angle in zip(shaft.points, from_A, strict=True)}),
        MappingProxyType({point: tidy(reactions[point]) for point in shaft.clamps}),
    )


def _left_reaction(shaft: Shaft, applied: Sequence[sp.Expr]) -> sp.Expr:
    """``applied`` is the running sum of the torques from A on."""
    if shaft.clamped == "left":
        return -applied[-1]
    if shaft.clamped == "both":  # the twists of the segments add up to zero
        yields = [1 / segment.stiffness for segment in shaft.segments]
        return -sum(M * f for M, f in zip(applied, yields, strict=False)) / sum(yields)
    if shaft.clamped == "none" and not is_zero(applied[-1]):
        raise InputError(f"The shaft has no clamp, so its torques must add up to zero, not to {applied[-1]}.")
    return sp.S.Zero


def share_torque(torque: Value, segments: Sequence[Segment]) -> tuple[sp.Expr, ...]:
    """The torque in each of several segments in parallel, which twist by one angle: a core and its sleeve."""
    if not segments:
        raise InputError("A torque needs at least one segment to carry it.")
    total = sum(segment.stiffness for segment in segments)
    return tuple(tidy(exact(torque) * segment.stiffness / total) for segment in segments)
