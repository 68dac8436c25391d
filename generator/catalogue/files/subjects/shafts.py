"""A round shaft in torsion."""

from functools import cached_property, partial
from string import ascii_uppercase

import sympy as sp

from generator.catalogue.files.subjects.subject import Subject, index_of
from generator.catalogue.files.subjects.tables import ShaftTable
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.shafts import shaft_figure
from generator.mechanics.torsion import Segment, Shaft, solve_shaft
from generator.modelfile import values as kinds
from generator.modelfile.values import Values
from generator.working.torsion import internal_torques, shaft_rotations, shaft_stresses, torsion_constants
from grader.base.text import Text

_SIGNS = Text(
    "Rotations are positive about $x$ by the right-hand rule, and so is an internal torque on a cut that faces $x$.",
    "Drehwinkel sind positiv im Sinn einer Rechtsschraube um $x$, ebenso Torsionsmomente am positiven Schnittufer.",
)
_CONSTANT = Text(
    "Find the polar second moment of area of segment {n}.",
    "Bestimmen Sie das polare Flächenträgheitsmoment des Abschnitts {n}.",
)
_TORQUE = Text("Find the internal torque in segment {n}.", "Bestimmen Sie das Torsionsmoment im Abschnitt {n}.")
_STRESS = Text(
    "Find the size of the largest shear stress in segment {n}.",
    "Bestimmen Sie den Betrag der größten Schubspannung im Abschnitt {n}.",
)
_LARGEST = Text(
    "Find the size of the largest shear stress in the shaft.",
    "Bestimmen Sie den Betrag der größten Schubspannung in der Welle.",
)
_ROTATION = Text(
    "Through what angle does {point} turn relative to A?", "Um welchen Winkel dreht sich {point} gegenüber A?"
)
_STRESSES = Text("Shear stresses", "Schubspannungen")


class ShaftInTorsion(Subject):
    def __init__(self, p: Problem, values: Values, table: ShaftTable) -> None:
        super().__init__(p, values, "shaft")
        numbers = range(1, len(table.segments) + 1)
        turning = ascii_uppercase[1 : len(numbers) + (table.clamped != "both")]
        torques = self.at_points(table.torques, "torques", kinds.MOMENT, "M", turning)
        driven = {"A": -sum(torques.values())} if table.clamped == "none" else {}
        self._shaft = Shaft([self._segment(table, number) for number in numbers], torques | driven, table.clamped)
        self.figures = [shaft_figure(self._shaft)]
        if len(set(moduli := [segment.G for segment in self._shaft.segments])) > 1:
            self.by_part[Text("Shear modulus", "Schubmodul")] = moduli
        p.convention(_SIGNS)
        for n in numbers:
            self.offer(f"I_T{n}", partial(self._of, "_constants", n - 1), _CONSTANT.format(n=n))
        for n in numbers:
            self.offer(f"M_T{n}", partial(self._of, "_torques", n - 1), _TORQUE.format(n=n))
        for n in numbers:
            self.offer(f"tau_{n}", partial(self._of, "_stresses", n - 1), _STRESS.format(n=n), "size")
        self.offer("tau_max", self._largest, _LARGEST, "size")
        for point in turning:
            self.offer(f"phi_{point}", partial(self._of, "_rotations", point), _ROTATION.format(point=point))

    def _segment(self, table: ShaftTable, number: int) -> Segment:
        own, within, every = table.segments[number - 1], ("segments", number - 1), table.segments
        return Segment(
            self.size(own, "length", kinds.LENGTH, "l" + index_of(number, *(each.length for each in every)), *within),
            self.round(own, index_of(number, *((each.diameter, each.inner_diameter) for each in every)), *within),
            self.size(own, "G", kinds.STRESS, "G" + index_of(number, *(each.G for each in every)), *within),
        )

    def _of(self, step: str, which: int | str) -> sp.Symbol:
        return getattr(self, step)[which]

    @cached_property
    def _constants(self) -> tuple[sp.Symbol, ...]:
        self.step(Text("Torsion constants", "Torsionsträgheitsmomente"))
        return torsion_constants(self.p, self._shaft.segments)

    @cached_property
    def _torques(self) -> tuple[sp.Symbol, ...]:
        constants = self._constants if self._shaft.clamped == "both" else ()
        self.step(Text("Internal torques", "Torsionsmomente"))
        return internal_torques(self.p, self._shaft, constants)

    @cached_property
    def _stresses(self) -> tuple[sp.Symbol, ...]:
        torques, constants = self._torques, self._constants
        self.step(_STRESSES)
        return shaft_stresses(self.p, self._shaft.segments, torques, constants)

    def _largest(self) -> sp.Symbol:
        stresses, expected = self._stresses, sp.Max(*solve_shaft(self._shaft).stresses, evaluate=False)
        self.step(_STRESSES)
        return self.p.let("tau_max", sp.Max(*stresses), "MPa", expect=expected)

    @cached_property
    def _rotations(self) -> dict[str, sp.Symbol]:
        torques, constants = self._torques, self._constants
        self.step(Text("Rotations", "Drehwinkel"))
        return shaft_rotations(self.p, self._shaft, torques, constants)
