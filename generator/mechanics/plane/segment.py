"""One stretch of a member between neighbouring nodes: its statics, its flexibility and its elastic line.

Its unknowns are the end moments and n = N/L at the start. With n in place of N, equilibrium is free of roots.
"""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import pairwise, zip_longest

import sympy as sp

from generator.mechanics.algebra.arithmetic import Arithmetic, Scalar
from generator.mechanics.algebra.elimination import Vector
from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.plane.structure import Beam, LineLoad, Member, Misfit, Node, Structure, Temperature

Curve = list[Scalar]  # the coefficients of a polynomial, from the constant up


class Level(IntEnum):
    """Each level is infinitely stiffer than the one before. Within a rigid level, all are equally stiff."""

    ELASTIC = 0
    RIGID_IN_BENDING = 1
    AXIALLY_RIGID = 2
    RIGID_SUPPORT = 3


def value_at(curve: Sequence[Scalar], place: Scalar) -> Scalar:
    result = curve[-1]
    for coefficient in reversed(curve[:-1]):
        result = result * place + coefficient
    return result


def integral(curve: Curve, constant: Scalar) -> Curve:
    return [constant, *(coefficient / (power + 1) for power, coefficient in enumerate(curve))]


def shifted(curve: Curve, origin: Scalar) -> Curve:
    """p(s - origin) as a polynomial in s."""
    result = [curve[-1]]
    for coefficient in reversed(curve[:-1]):
        pairs = zip_longest([coefficient, *result], result, fillvalue=origin * 0)
        result = [higher - lower * origin for higher, lower in pairs]
    return result


class Segment:
    def __init__(self, structure: Structure, member: Member, first: Node, second: Node, numbers: Arithmetic) -> None:
        self.member, self.first, self.second = member, first, second
        self._numbers, self._zero = numbers, numbers.zero
        scalar = numbers.scalar
        self.start, self.end = scalar(member.position(first)), scalar(member.position(second))
        length = tidy(member.position(second) - member.position(first))
        self.length, self._length_squared = scalar(length), scalar(length**2)
        self.dx, self.dy = scalar(tidy(second.x - first.x)), scalar(tidy(second.y - first.y))
        self.cos, self.sin = self.dx / self.length, self.dy / self.length
        self.EA = None if member.A is None else scalar(member.E * member.A)
        self.EI = scalar(member.E * member.I) if isinstance(member, Beam) and member.I is not None else None
        self.axial = (member.name, first.name, "n")
        self.moments = {
            node: (member.name, first.name, "M", node.name)
            for node in (first, second)
            if not structure.is_hinged(member, node)
        }
        self._along, self._across = [self._zero] * 2, [self._zero] * 2  # line loads at both ends, along u and w
        self._free_strain = self._free_curvature = self._zero
        for load in structure.loads:
            if isinstance(load, LineLoad | Temperature | Misfit) and load.on.name == member.name:
                self._take(load)

    def _take(self, load: LineLoad | Temperature | Misfit) -> None:
        scalar, member = self._numbers.scalar, load.on
        if isinstance(load, Misfit):
            self._free_strain += scalar(load.length) / scalar(member.length)
        elif isinstance(load, Temperature):
            self._free_strain += scalar(member.alpha * load.change)
            if load.top_minus_bottom != 0:
                self._free_curvature -= scalar(member.alpha * load.top_minus_bottom / member.depth)
        else:
            for index, place in enumerate((self.start, self.end)):
                share = place / scalar(member.length)
                x, y = (scalar(start) + (scalar(end) - scalar(start)) * share for start, end in (load.x, load.y))
                self._along[index] += x * self.cos + y * self.sin
                self._across[index] += x * self.sin - y * self.cos

    @property
    def is_loaded_across(self) -> bool:
        return any(self._across)

    def _force(self, node: Node, x: Scalar, y: Scalar) -> Vector:
        return {(node.name, "x"): x, (node.name, "y"): y}

    def columns(self) -> Iterator[tuple[tuple[str, ...], Vector]]:
        """For each unknown, the loads on the nodes that a unit of it carries."""
        yield self.axial, self._force(self.first, -self.dx, -self.dy) | self._force(self.second, self.dx, self.dy)
        for node, unknown in self.moments.items():
            sense = self._numbers.one * (-1 if node == self.first else 1)
            x, y = sense * self.dy / self._length_squared, -sense * self.dx / self._length_squared
            forces = self._force(self.first, -x, -y) | self._force(self.second, x, y)
            yield unknown, forces | {(node.name, "rotation"): sense}

    def node_loads(self) -> Vector:
        """What the line loads put on the nodes while all unknowns are zero."""
        (p0, p1), (q0, q1) = self._along, self._across
        first, second, along = (q0 * 2 + q1) / 6, (q0 + q1 * 2) / 6, (p0 + p1) / 2
        return self._force(self.first, first * self.dy, -first * self.dx) | self._force(
            self.second, second * self.dy + along * self.dx, along * self.dy - second * self.dx
        )

    def _stiffness(self, level: Level) -> tuple[Scalar | None, Scalar | None]:
        """EA and EI as they count at this level; None for what does not deform there."""
        if level is Level.ELASTIC:
            return self.EA, self.EI
        one = self._numbers.one
        return (
            one if level is Level.AXIALLY_RIGID and self.EA is None else None,
            one if level is Level.RIGID_IN_BENDING and self.EI is None else None,
        )

    def flexibility(self, level: Level) -> dict[tuple[str, ...], Vector]:
        EA, EI = self._stiffness(level)
        rows: dict[tuple[str, ...], Vector] = {}
        if EA:
            rows[self.axial] = {self.axial: self.length * self.length * self.length / EA}
        for row in self.moments.values() if EI else ():
            rows[row] = {key: self.length / EI / (3 if key == row else 6) for key in self.moments.values()}
        return rows

    def initial_deformation(self, level: Level) -> Vector:
        """The deformation that does work on each unknown, while all unknowns are zero."""
        EA, EI = self._stiffness(level)
        (p0, p1), (q0, q1), L = self._along, self._across, self.length
        strain, curvature = (self._free_strain, self._free_curvature) if level is Level.ELASTIC else (self._zero,) * 2
        if EA:
            strain -= (p0 * 2 + p1) * L / EA / 6
        result: Vector = {self.axial: strain * L * L}
        for node, unknown in self.moments.items():
            near, far = (q0, q1) if node == self.first else (q1, q0)
            result[unknown] = curvature * L / 2 + ((near * 8 + far * 7) * L * L * L / EI / 360 if EI else self._zero)
        return result

    def forces(self, unknowns: Vector) -> dict[str, Curve]:
        """N, V and M in the distance from the first node."""
        (p0, p1), (q0, q1), L = self._along, self._across, self.length
        ends = self.moments.get(self.first), self.moments.get(self.second)
        M0, M1 = (unknowns[end] if end in unknowns else self._zero for end in ends)  # noqa: SIM401
        V = integral([-q0, (q0 - q1) / L], (M1 - M0) / L + (q0 * 2 + q1) * L / 6)
        N = integral([-p0, (p0 - p1) / L], unknowns.get(self.axial, self._zero) * L)
        return {"N": N, "V": V, "M": integral(V, M0)}

    def movements(self, forces: dict[str, Curve], displacements: Vector) -> dict[str, Curve]:
        """u, w and the rotation in the distance from the first node."""
        zero = self._zero
        x0, y0, x1, y1 = (displacements.get((n.name, axis), zero) for n in (self.first, self.second) for axis in "xy")
        strain = [value / self.EA for value in forces["N"]] if self.EA else [zero]
        curvature = [value / self.EI for value in forces["M"]] if self.EI else [zero]
        strain[0] += self._free_strain
        curvature[0] += self._free_curvature
        w0, w1 = x0 * self.sin - y0 * self.cos, x1 * self.sin - y1 * self.cos
        bent = value_at(integral(integral(curvature, zero), zero), self.length)
        rotation = integral(curvature, (w0 - w1 - bent) / self.length)
        return {
            "u": integral(strain, x0 * self.cos + y0 * self.sin),
            "w": integral([-value for value in rotation], w0),
            "rotation": rotation,
        }


def formulas_of(structure: Structure) -> Iterator[sp.Expr]:
    """Every formula that segments and supports are built from."""
    yield from structure.values
    for member in structure.members:
        yield from (member.position(node) for node in structure.nodes_on(member))
    for support in structure.supports:
        yield from (component for line in support.lines for component in line)
    if any(map(_merges_in_products, structure.values)):
        yield from _products(structure)


def _merges_in_products(value: sp.Expr) -> bool:
    """sympy writes ∛2·∛2 as 2^(2/3) and e·e as exp(2), which are then values of their own."""
    if value.is_Symbol or value.is_Rational:
        return False
    return value.has(sp.exp, sp.E) or any(not (2 * power.exp).is_Integer for power in value.atoms(sp.Pow))


def _products(structure: Structure) -> Iterator[sp.Expr]:
    for member in structure.members:
        for first, second in pairwise(structure.nodes_on(member)):
            length = tidy(member.position(second) - member.position(first))
            yield from (length, length**2, tidy(second.x - first.x), tidy(second.y - first.y))
        yield from (member.E * value for value in (member.A, getattr(member, "I", None)) if value is not None)
    for load in structure.loads:
        if isinstance(load, Temperature):
            yield load.on.alpha * load.change
            if load.top_minus_bottom != 0:
                yield load.on.alpha * load.top_minus_bottom / load.on.depth
