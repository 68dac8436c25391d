"""A cranked cantilever: straight legs in a horizontal plane, which vertical forces bend and twist.

>>> crank = Crank({"A": (0, 0), "B": (2, 0), "C": (2, 1)}, {"C": 3}, EI=1, GI_T=1)
>>> crank.moment("AB"), crank.torque("AB"), crank.deflection("C")
((-6, 0), -3, 15)
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.algebra.formulas import Value, is_zero, positive, root, tidy
from grader.base.errors import InputError


@dataclass(frozen=True)
class Crank:
    """``points`` are (x, y) in order from the clamp on, with z up. ``forces`` act downwards at them.

    A leg is named by its two points. ``EI`` and ``GI_T`` are each one value, or one for each leg by name.
    """

    points: Mapping[str, tuple[Value, Value]]
    forces: Mapping[str, Value]
    _: KW_ONLY
    EI: Value
    GI_T: Value

    def __post_init__(self) -> None:
        if len(self.points) < 2:
            raise InputError("A crank needs at least two points: the clamp and a free end.")
        for name in self.forces:
            self._place(name)
        for leg in self.legs:
            if is_zero(self.length(leg)):
                raise InputError(f"The leg {leg} has no length. Move one of its points.")
            self._stiffnesses(leg)

    @property
    def legs(self) -> dict[str, tuple[str, str]]:
        """The first and the last point of each leg by its name, such as "AB", from the clamp on."""
        return {start + end: (start, end) for start, end in pairwise(self.points)}

    def _place(self, name: str) -> sp.Matrix:
        if name not in self.points:
            raise InputError(f"The crank has no point '{name}'. Use one of: {', '.join(self.points)}.")
        return sp.Matrix([exact(value) for value in self.points[name]])

    def _run(self, leg: str) -> sp.Matrix:
        if leg not in self.legs:
            raise InputError(f"The crank has no leg '{leg}'. Use one of: {', '.join(self.legs)}.")
        return self._place(self.legs[leg][1]) - self._place(self.legs[leg][0])

    def _stiffnesses(self, leg: str) -> list[sp.Expr]:
        found = []
        for name, value in (("EI", self.EI), ("GI_T", self.GI_T)):
            if isinstance(value, Mapping) and leg not in value:
                raise InputError(f"{name} has no value for the leg {leg}. Add one.")
            found.append(positive(value[leg] if isinstance(value, Mapping) else value, name))
        return found

    def length(self, leg: str) -> sp.Expr:
        """The length of the leg of this name."""
        return root(self._run(leg).dot(self._run(leg)))

    def _axes(self, leg: str) -> tuple[sp.Matrix, sp.Matrix]:
        """Along the leg, and to its left."""
        along = self._run(leg) / self.length(leg)
        return along, sp.Matrix([-along[1], along[0]])

    def _levers(self, leg: str) -> list[tuple[sp.Expr, sp.Expr, sp.Expr]]:
        """Each force beyond the leg's start, with how far along and how far to the left of it it acts."""
        (along, left), names = self._axes(leg), list(self.points)
        start = self.legs[leg][0]
        beyond = [name for name in names[names.index(start) + 1 :] if name in self.forces]
        arms = ((exact(self.forces[name]), self._place(name) - self._place(start)) for name in beyond)
        return [(force, arm.dot(along), arm.dot(left)) for force, arm in arms]

    def moment(self, leg: str) -> tuple[sp.Expr, sp.Expr]:
        """At the start and at the end, positive with tension at the bottom."""
        levers = self._levers(leg)
        start, end = (tidy(sp.Add(*(F * (s - reach) for F, reach, _ in levers))) for s in (0, self.length(leg)))
        return start, end

    def torque(self, leg: str) -> sp.Expr:
        """Positive if its vector points out of the cut."""
        return tidy(-sp.Add(*(F * offset for F, _, offset in self._levers(leg))))

    def deflection(self, point: str) -> sp.Expr:
        """Downwards. From the clamp on, each leg is carried by the rotation of those before it."""
        self._place(point)
        rotation, w = sp.zeros(2, 1), sp.S.Zero
        for leg, (start, _) in self.legs.items():
            if start == point:
                break
            (along, left), length, (EI, GI_T) = self._axes(leg), self.length(leg), self._stiffnesses(leg)
            first, last = self.moment(leg)
            w += rotation.dot(left) * length - (2 * first + last) * length**2 / (6 * EI)
            rotation += (along * self.torque(leg) / GI_T - left * (first + last) / (2 * EI)) * length
        return tidy(w)
