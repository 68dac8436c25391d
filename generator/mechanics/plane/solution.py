"""What the plane solver returns. Every value is a sympy expression, worked out when it is first asked for.

Along a member, s runs from its start to its end. N is positive in tension. M is positive with tension on the
right-hand side, walking along s (sagging, for a beam drawn left to right), and V = dM/ds. The displacement u points
along s, and w to the right-hand side (downwards, for that beam), so EI w'' = -M. Rotations are counter-clockwise
and in radians, so rotation = -dw/ds.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.algebra.arithmetic import Arithmetic
from generator.mechanics.algebra.elimination import Vector
from generator.mechanics.algebra.extremes import Extreme, Stretch, extremes, extremes_in_symbols
from generator.mechanics.algebra.formulas import Value, sign, tidy
from generator.mechanics.plane.segment import Curve, Segment, shifted, value_at
from generator.mechanics.plane.structure import Beam, Member, Node, Structure, Support
from grader.base.errors import InputError

S = sp.Symbol("s", real=True)
Quantity = Literal["N", "V", "M", "u", "w", "rotation"]
Side = Literal["before", "after"]


@dataclass(frozen=True)
class Reaction:
    """What supports exert on the structure."""

    x: sp.Expr
    y: sp.Expr
    moment: sp.Expr


@dataclass(frozen=True)
class Displacement:
    """`rotation` is that of the beams fixed to the node; if all are hinged, of the first; 0 where only bars meet.

    For the two sides of a hinge, ask the members: `solution.member("AB").rotation(node, side="before")`.
    """

    x: sp.Expr
    y: sp.Expr
    rotation: sp.Expr


class Piece:
    """A member between two neighbouring nodes, `first` at s = `start` and `second` at s = `end`.

    `N`, `V`, `M`, `u`, `w` and `rotation` are polynomials in `S`, which is measured from the member's start.
    """

    def __init__(self, segment: Segment, numbers: Arithmetic, forces: Vector, moved: Callable[[], Vector]) -> None:
        self.first, self.second = segment.first, segment.second
        self.start, self.end = segment.member.position(self.first), segment.member.position(self.second)
        self._segment, self._numbers, self._moved = segment, numbers, moved
        self._curves = segment.forces(forces)
        self._coefficients: dict[Quantity, tuple[sp.Expr, ...]] = {}

    def _curve(self, quantity: Quantity) -> Curve:
        if quantity not in self._curves:
            self._curves |= self._segment.movements(self._curves, self._moved())
        return self._curves[quantity]

    def coefficients(self, quantity: Quantity) -> tuple[sp.Expr, ...]:
        """Those of 1, s, s² and so on."""
        if quantity not in self._coefficients:
            curve = shifted(self._curve(quantity), self._segment.start)
            self._coefficients[quantity] = tuple(map(self._numbers.formula, curve))
        return self._coefficients[quantity]

    def polynomial(self, quantity: Quantity, s: Value = S) -> sp.Expr:
        return sp.Add(*(coefficient * s**power for power, coefficient in enumerate(self.coefficients(quantity))))

    def at(self, quantity: Quantity, s: sp.Expr) -> sp.Expr:
        if s in (self.start, self.end):
            curve = self._curve(quantity)
            return self._numbers.formula(curve[0] if s == self.start else value_at(curve, self._segment.length))
        if self._numbers.exact:
            return tidy(self.polynomial(quantity, s))
        return self._numbers.formula(value_at(self._curve(quantity), self._numbers.scalar(s - self.start)))

    N = property(lambda self: self.polynomial("N"))
    V = property(lambda self: self.polynomial("V"))
    M = property(lambda self: self.polynomial("M"))
    u = property(lambda self: self.polynomial("u"))
    w = property(lambda self: self.polynomial("w"))
    rotation = property(lambda self: self.polynomial("rotation"))


@dataclass(frozen=True)
class MemberSolution:
    """N, V, M, u, w and rotation as functions of s.

    s is a value or a node on the member, and 0 if left out (`solution.member("1").N()` is a bar's force). Where a
    quantity jumps, `side` picks the value "before" or "after" (the default) the place. A symbol that is not the
    structure's own gives the function: a polynomial, or a Piecewise if there are several pieces.
    """

    member: Member
    pieces: tuple[Piece, ...]
    _structure: Structure

    @property
    def length(self) -> sp.Expr:
        return self.member.length

    def value(self, quantity: Quantity, s: Value = 0, side: Side = "after") -> sp.Expr:
        if isinstance(s, Node | str):
            node = self._structure.node(s)
            if node not in self._structure.nodes_on(self.member):
                raise InputError(f"Node {node.name} does not lie on member {self.member.name}.")
            s = self.member.position(node)
        s = tidy(s)
        if not s.free_symbols <= self._structure.free_symbols:
            *inner, last = self.pieces
            branches = [(p.polynomial(quantity, s), s < p.end if side == "after" else s <= p.end) for p in inner]
            return sp.Piecewise(*branches, (last.polynomial(quantity, s), True))
        return self._piece_at(s, side).at(quantity, s)

    def _piece_at(self, s: sp.Expr, side: Side) -> Piece:
        pieces = self.pieces if side == "before" else self.pieces[::-1]
        for piece in pieces:
            if s in (piece.start, piece.end):
                return piece
        possible = [piece for piece in pieces if -1 not in (sign(s - piece.start), sign(piece.end - s))]
        if not possible:
            raise InputError(f"s = {s} lies outside member {self.member.name}, which runs from 0 to {self.length}.")
        if len(possible) > 1 and not any(sign(s - piece.end) == 0 for piece in possible):
            raise InputError(
                f"The symbols leave open where s = {s} lies on member {self.member.name}. Put a node there."
            )
        return possible[0]

    def N(self, s: Value = 0, side: Side = "after") -> sp.Expr:
        return self.value("N", s, side)

    def V(self, s: Value = 0, side: Side = "after") -> sp.Expr:
        return self.value("V", s, side)

    def M(self, s: Value = 0, side: Side = "after") -> sp.Expr:
        return self.value("M", s, side)

    def u(self, s: Value = 0, side: Side = "after") -> sp.Expr:
        return self.value("u", s, side)

    def w(self, s: Value = 0, side: Side = "after") -> sp.Expr:
        return self.value("w", s, side)

    def rotation(self, s: Value = 0, side: Side = "after") -> sp.Expr:
        return self.value("rotation", s, side)

    def extremes(self, quantity: Quantity, values: Mapping | None = None) -> tuple[Extreme, Extreme]:
        """The least and the greatest value, each with its first place, as numbers at these `values` of the symbols.

        Without `values` they are formulas, such as 9qL²/128 at 5L/8. That needs a diagram whose shape does not depend
        on the symbols; otherwise OpenExtremeError is raised.
        """
        stretches = [Stretch(piece.start, piece.end, piece.coefficients(quantity)) for piece in self.pieces]
        if values is None:
            return extremes_in_symbols(stretches)
        return extremes(stretches, {symbol: exact(value) for symbol, value in values.items()})

    def peak(self, quantity: Quantity, values: Mapping | None = None) -> Extreme:
        """The extreme of the larger magnitude, with its sign; the positive one if they are equal."""
        least, greatest = self.extremes(quantity, values)
        return least if sign(least.value + greatest.value) == -1 else greatest


class Solution:
    """Nodes and members may be given by name."""

    def __init__(
        self,
        structure: Structure,
        numbers: Arithmetic,
        segments: Sequence[Segment],
        forces: Vector,
        displacements: Callable[[], Vector],
    ) -> None:
        self.structure = structure
        self._numbers, self._segments, self._forces = numbers, segments, forces
        self._moved = cache(displacements)

    def reaction(self, node: Node | str) -> Reaction:
        """The sum over all supports at the node."""
        node, numbers = self.structure.node(node), self._numbers
        x = y = moment = numbers.zero
        for index, support in enumerate(self.structure.supports):
            if support.at == node:
                moment += self._forces.get((index, "moment"), numbers.zero)
                for number, (cos, sin) in enumerate(support.lines):
                    size = self._forces.get((index, number), numbers.zero)
                    x, y = x + size * numbers.scalar(cos), y + size * numbers.scalar(sin)
        return Reaction(*map(numbers.formula, (x, y, moment)))

    def support_force(self, support: Support) -> sp.Expr:
        """The force of a roller, guide or spring in the direction `angle`, or the moment of a rotational spring."""
        if support not in self.structure.supports or len(support.lines) > 1:
            raise InputError(
                f"The structure has no such roller, guide or spring at {support.at.name}. "
                "For a pin or a clamp, ask for reaction(node)."
            )
        unknown = self.structure.supports.index(support), 0 if support.lines else "moment"
        return self._numbers.formula(self._forces.get(unknown, self._numbers.zero))

    def displacement(self, node: Node | str) -> Displacement:
        structure, numbers = self.structure, self._numbers
        node = structure.node(node)
        x, y, rotation = (numbers.formula(self._moved().get((node.name, key))) for key in ("x", "y", "rotation"))
        if node not in structure.rigid_joints:
            beams = (m for m in structure.members if isinstance(m, Beam) and node in structure.nodes_on(m))
            rotation = next((self.member(beam).rotation(node, "before") for beam in beams), rotation)
        return Displacement(x, y, rotation)

    def member(self, member: Member | str) -> MemberSolution:
        return self._members[self.structure.member(member).name]

    @cached_property
    def _members(self) -> dict[str, MemberSolution]:
        pieces: dict[str, list[Piece]] = {member.name: [] for member in self.structure.members}
        for segment in self._segments:
            pieces[segment.member.name].append(Piece(segment, self._numbers, self._forces, self._moved))
        return {m.name: MemberSolution(m, tuple(pieces[m.name]), self.structure) for m in self.structure.members}
