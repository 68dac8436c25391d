"""The beams of a formula table: their largest moment, the load that a moment allows, and their deflection."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Number, Problem
from generator.figures.subjects.diagrams import diagram
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import Beam, Clamp, Force, LineLoad, Node, Pin, Roller, Structure
from generator.working.mistakes import FULL_LOAD
from generator.working.statics.body import LEVER_OF_LINE_LOAD
from grader.base.errors import InputError
from grader.base.text import Text

_AS_ONE_FORCE = Mistake(
    "line-load-as-one-force",
    Text(
        "A line load may be replaced by its resultant only after the beam has been cut.",
        "Eine Streckenlast darf erst nach dem Schneiden durch ihre Resultierende ersetzt werden.",
    ),
)
_AT_MIDSPAN = Mistake(
    "force-taken-at-midspan",
    Text("$F L/4$ holds only for a force at midspan.", "$F L/4$ gilt nur für eine Kraft in Feldmitte."),
)


@dataclass(frozen=True)
class _Case:
    """``moment``, ``wrong`` and ``deflection`` are the numbers in front of the load and the power of L."""

    clamped: bool
    uniform: bool
    place: sp.Rational  # of the force and of the deflection, as a share of L
    moment: sp.Rational
    deflection: sp.Rational
    reason: Text
    mistake: Mistake | None = None
    wrong: sp.Rational = sp.S.One


_R = sp.Rational
_CASES = {
    "cantilever-force": _Case(
        True,
        False,
        _R(1),
        _R(1),
        _R(1, 3),
        Text(
            "The moment is largest in size at the clamp, where $F$ has the lever arm $L$.",
            "Der Betrag des Moments ist an der Einspannung am größten; dort hat $F$ den Hebelarm $L$.",
        ),
    ),
    "cantilever-uniform": _Case(
        True,
        True,
        _R(1),
        _R(1, 2),
        _R(1, 8),
        Text(
            "The moment is largest in size at the clamp, where the resultant $q L$ has the lever arm $L/2$.",
            "Der Betrag des Moments ist an der Einspannung am größten; dort hat die Resultierende $q L$ den Hebelarm "
            "$L/2$.",
        ),
        LEVER_OF_LINE_LOAD,
    ),
    "middle-force": _Case(
        False,
        False,
        _R(1, 2),
        _R(1, 4),
        _R(1, 48),
        Text(
            "Each support carries $F/2$. The moment is largest under the force, at the distance $L/2$.",
            "Jedes Lager trägt $F/2$. Das Moment ist unter der Kraft am größten, im Abstand $L/2$.",
        ),
        FULL_LOAD,
        _R(1, 2),
    ),
    "third-force": _Case(
        False,
        False,
        _R(1, 3),
        _R(2, 9),
        _R(4, 243),
        Text(
            "Moments about B show that A carries $2 F/3$. The moment is largest under the force, $L/3$ from A.",
            "Aus dem Momentengleichgewicht um B folgt, dass A die Kraft $2 F/3$ trägt. Das Moment ist unter der Kraft "
            "am größten, im Abstand $L/3$ von A.",
        ),
        _AT_MIDSPAN,
        _R(1, 4),
    ),
    "span-uniform": _Case(
        False,
        True,
        _R(1, 2),
        _R(1, 8),
        _R(5, 384),
        Text(
            "Each support carries $q L/2$. The moment is largest at midspan, where the support force has the lever "
            "arm $L/2$ and the load on one half, $q L/2$, has $L/4$.",
            "Jedes Lager trägt $q L/2$. Das Moment ist in Feldmitte am größten; dort hat die Lagerkraft den Hebelarm "
            "$L/2$ und die Last $q L/2$ einer Hälfte den Hebelarm $L/4$.",
        ),
        _AS_ONE_FORCE,
        _R(1, 4),
    ),
}


class StandardBeam:
    """One of ``cases``, drawn as the choice "load". Without values for ``F`` and ``q``, the load is sought."""

    def __init__(
        self, p: Problem, L: sp.Expr, cases: Sequence[str], *, F: Iterable[Number] = (), q: Iterable[Number] = ()
    ) -> None:
        if unknown := [name for name in cases if name not in _CASES]:
            raise InputError(f"'{unknown[0]}' is not a standard beam. Use one of: {', '.join(_CASES)}.")
        self._p, self._L = p, L
        loads = {False: ("F", "kN", list(F)), True: ("q", "kN/m", list(q))}
        sought = {None if values else name for name, _, values in (loads[_CASES[each].uniform] for each in cases)}
        self._case = case = _CASES[p.choose("load", cases, difficulty=len(sought) > 1)]  # F and q are other questions
        name, self._unit, values = loads[case.uniform]
        self.load = p.given(name, self._unit, values) if values else p.unknown(name, positive=True)
        self._lever = L**2 if case.uniform else L
        A, B = Node("A", 0), Node("B", L)
        under = B if case.clamped else Node("C", case.place * L)
        self.structure = Structure(
            [Beam(A, B, E=1, I=1)],
            [Clamp(at=A)] if case.clamped else [Pin(at=A), Roller(at=B)],
            [LineLoad(on="AB", y=-self.load) if case.uniform else Force(at=under, y=-self.load)],
        )
        self._solution = solve(self.structure)
        member = self._solution.member("AB")
        self._solved_moment = -member.M(0) if case.clamped else member.M(case.place * L)

    def largest_moment(self) -> sp.Symbol:
        """A step that finds the size of the largest moment under the given load."""
        p, case, size = self._p, self._case, self.load * self._lever
        p.step(Text("Largest bending moment", "Größtes Biegemoment"))
        p.explain(case.reason)
        mistakes = {case.mistake: case.wrong * size} if case.mistake else {}
        M = p.let("M_max", case.moment * size, "kN*m", expect=self._solved_moment, mistakes=mistakes, positive=True)
        p.sketch(diagram(self._solution, "M"))
        return M

    def limit_load(self, M: sp.Symbol, index: str) -> sp.Symbol:
        """The load under which the largest moment is ``M``, named as F_index. It starts no step."""
        p, case = self._p, self._case
        p.explain(case.reason)
        p.equation(p.name("M_max", self._solved_moment), case.moment * self.load * self._lever, M)
        mistakes = {case.mistake: M / (case.wrong * self._lever)} if case.mistake else {}
        expect = M * self.load / self._solved_moment
        formula = M / (case.moment * self._lever)
        load = p.let(f"{self.load}_{index}", formula, self._unit, expect=expect, mistakes=mistakes, positive=True)
        p.name(self.load, load, self._unit)
        return load

    def deflection(self, name: str, E: sp.Expr, I: sp.Expr) -> sp.Symbol:
        """The table's value: at the free end, or on a span where the moment is largest. It starts no step."""
        case = self._case
        formula = case.deflection * self.load * self._lever * self._L**2 / (E * I)
        expect = self._solution.member("AB").w(case.place * self._L) / (E * I)
        return self._p.let(name, formula, "mm", expect=expect)
