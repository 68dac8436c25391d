"""Shear flow and shear centre of thin-walled open profiles, branched and unsymmetric too, in symbols or numbers.

Points are (y, z) on the middle line. A flow is positive from its wall's start to its end, on the face on which V_y and
V_z point along +y and +z.

>>> points = {"A": (-3, -3), "B": (0, -3), "C": (0, 3), "D": (-3, 3)}
>>> ThinProfile(points, [Wall("A", "B", 0.1), Wall("B", "C", 0.1), Wall("C", "D", 0.1)]).shear_centre
(9/8, 0)
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.algebra.formulas import Value, is_zero, positive, root, sign, tidy
from generator.mechanics.sections.properties import SectionProperties
from grader.base.errors import InputError

Pair = tuple[sp.Expr, sp.Expr]


@dataclass(frozen=True)
class Wall:
    """A straight wall between two named points."""

    start: str
    end: str
    thickness: Value

    def __post_init__(self) -> None:
        object.__setattr__(self, "thickness", positive(self.thickness, "A wall's thickness"))


@dataclass(frozen=True, eq=False)
class ThinProfile:
    """Walls join only where they name the same point, so two names in one place are a slit."""

    points: Mapping[str, tuple[Value, Value]]
    walls: Sequence[Wall]

    def __post_init__(self) -> None:
        if odd := [name for name, point in self.points.items() if len(point) != 2]:
            raise InputError(f"The point {odd[0]!r} needs two coordinates, y and z.")
        points = {name: (exact(y), exact(z)) for name, (y, z) in self.points.items()}
        object.__setattr__(self, "points", MappingProxyType(points))
        object.__setattr__(self, "walls", tuple(self.walls))
        if not self.walls:
            raise InputError("A thin-walled profile needs walls.")
        named = {name for wall in self.walls for name in (wall.start, wall.end)}
        if unknown := sorted(named - set(points)):
            raise InputError(f"A wall ends at {unknown[0]!r}, but the profile's points are {', '.join(points)}.")
        first = self.walls[0]
        if len({first, *self.beyond(first, first.start), *self.beyond(first, first.end)}) < len(set(self.walls)):
            raise InputError("The walls do not hang together. Split a wall at each point where another joins it.")
        if len(self.walls) >= len(named):
            raise InputError("The walls close a cell, but the profile must be open. Give a slit two points.")
        if short := [wall for wall in self.walls if self.length(wall) == 0]:
            raise InputError(f"The wall from {short[0].start} to {short[0].end} has no length.")

    def beyond(self, wall: Wall, point: str) -> list[Wall]:
        """The walls that hang on this end of a wall."""
        found, ends = [wall], [point]
        for at in ends:
            for other in self.walls:
                if at in (other.start, other.end) and other not in found:
                    found.append(other)
                    ends.append(other.end if at == other.start else other.start)
        return found[1:]

    def length(self, wall: Wall) -> sp.Expr:
        """The length of a wall's middle line."""
        dy, dz = self._run(wall)
        if dy != 0 and dz != 0:
            squared = tidy(dy**2 + dz**2)
            return length if sign(length := root(squared)) == 1 else sp.sqrt(squared)
        sense = sign(dy + dz)
        return abs(dy + dz) if sense is None else sense * (dy + dz)

    def _run(self, wall: Wall) -> Pair:
        if wall not in self.walls:
            raise InputError(f"{wall} is not one of this profile's walls.")
        (y_1, z_1), (y_2, z_2) = self.points[wall.start], self.points[wall.end]
        return y_2 - y_1, z_2 - z_1

    @cached_property
    def _strips(self) -> dict[Wall, tuple[sp.Expr, sp.Expr, sp.Expr]]:
        """The area and the middle of each wall."""
        return {
            wall: (
                wall.thickness * self.length(wall),
                *(start + run / 2 for start, run in zip(self.points[wall.start], self._run(wall), strict=True)),
            )
            for wall in self.walls
        }

    @cached_property
    def properties(self) -> SectionProperties:
        """Of the middle line: terms in the cube of a thickness are left out."""
        strips = [(*self._strips[wall], *self._run(wall)) for wall in self.walls]
        A = tidy(sum(area for area, *_ in strips))
        y_S, z_S = (tidy(sum(strip[0] * strip[i] for strip in strips) / A) for i in (1, 2))
        I_y = sum(area * (z**2 + dz**2 / 12) for area, _, z, _, dz in strips) - A * z_S**2
        I_z = sum(area * (y**2 + dy**2 / 12) for area, y, _, dy, _ in strips) - A * y_S**2
        I_yz = A * y_S * z_S - sum(area * (y * z + dy * dz / 12) for area, y, z, dy, dz in strips)
        return SectionProperties(A, y_S, z_S, tidy(I_y), tidy(I_z), tidy(I_yz))

    @cached_property
    def _compliance(self) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
        """The inverse of the matrix of second moments: its entries yy, zz and yz."""
        own = self.properties
        if is_zero(determinant := own.I_y * own.I_z - own.I_yz**2):
            raise InputError("All walls lie on one line, which is no profile. Solve a flat bar as a Rectangle.")
        if own.I_yz == 0:
            return 1 / own.I_z, 1 / own.I_y, sp.S.Zero
        return own.I_y / determinant, own.I_z / determinant, own.I_yz / determinant

    def shear_flow(self, wall: Wall, s: Value, *, V_y: Value = 0, V_z: Value = 0) -> sp.Expr:
        """At the distance ``s`` from the wall's start, for forces through the shear centre."""
        (dy, dz), (y, z), s, length = self._run(wall), self.points[wall.start], exact(s), self.length(wall)
        if s.is_negative or (s - length).is_positive:
            raise InputError(f"s = {s} is outside the wall from {wall.start} to {wall.end}, which is {length} long.")
        cut_off = [self._strips[other] for other in self.beyond(wall, wall.start)]
        cut_off.append((wall.thickness * s, y + dy * s / (2 * length), z + dz * s / (2 * length)))
        S_z = sum(area * (y - self.properties.y_S) for area, y, _ in cut_off)
        S_y = sum(area * (z - self.properties.z_S) for area, _, z in cut_off)
        (yy, zz, yz), V_y, V_z = self._compliance, exact(V_y), exact(V_z)
        return -(yy * V_y + yz * V_z) * S_z - (yz * V_y + zz * V_z) * S_y

    def wall_force(self, wall: Wall, *, V_y: Value = 0, V_z: Value = 0) -> sp.Expr:
        """The resultant of a wall's flow, by Simpson's rule, which is exact for a parabola."""
        length = self.length(wall)
        start, middle, end = (self.shear_flow(wall, s, V_y=V_y, V_z=V_z) for s in (0, length / 2, length))
        return length * (start + 4 * middle + end) / 6

    @cached_property
    def shear_centre(self) -> Pair:
        """(y, z) of the point through which a transverse force bends the beam without twisting it."""
        y_M = z_M = sp.S.Zero
        for wall in self.walls:
            (y, z), (dy, dz) = self.points[wall.start], self._run(wall)
            arm = (y * dz - z * dy) / self.length(wall)
            y_M, z_M = y_M + arm * self.wall_force(wall, V_z=1), z_M - arm * self.wall_force(wall, V_y=1)
        return tidy(y_M), tidy(z_M)
