"""The questions on a cross-section. Each step of the table method is written when it is first needed."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import sympy as sp

from generator.catalogue.files import schema
from generator.catalogue.files.shear import ShearAnswers
from generator.exercise.authoring.problem import Problem
from generator.mechanics.sections.shapes import Section
from generator.working.sections.axes import PrincipalAxes, principal_axes
from generator.working.sections.centroid import centroid
from generator.working.sections.moments import PRODUCT_CONVENTION, SecondMoments, second_moment, second_moments
from generator.working.sections.questions import CENTROIDAL_AXES, QUESTIONS
from generator.working.sections.stress import NormalStress, normal_stress, section_modulus
from grader.base.errors import InputError
from grader.base.text import Text

_STRESSES = {
    "largest-stress": Text(
        "Find the largest normal stress (tension positive).", "Bestimmen Sie die größte Normalspannung (Zug positiv)."
    ),
    "smallest-stress": Text(
        "Find the smallest normal stress (tension positive).",
        "Bestimmen Sie die kleinste Normalspannung (Zug positiv).",
    ),
}


class SectionAnswers:
    def __init__(
        self, p: Problem, section: Section, loads: Mapping[str, sp.Expr], questions: Sequence[object], unit: str
    ) -> None:
        self._p, self._loads = p, loads
        self._shear: ShearAnswers | None = None
        self._centroid = centroid(p, section, unit)
        asked: set[str] = {q.value for q in questions if isinstance(q, schema.SectionValue)}
        asked |= {"stress" for q in questions if isinstance(q, schema.SectionStress)}
        asked |= {"I_y" for q in questions if isinstance(q, schema.ShearQuestion)}
        self._about_y_alone = asked <= {"A", "y_S", "z_S", "I_y", "W_y"}
        if not asked <= {"A", "y_S", "z_S"}:
            p.convention(CENTROIDAL_AXES)
        if "stress" in asked:
            self._state_loads()

    def _state_loads(self) -> None:
        """A load that is not simply the given of its own name has to be spelt out."""
        if all(load == 0 for load in self._loads.values()):
            raise InputError("a stress needs a load. Add N, M_y or M_z above the first table.")
        rows = [(f"${name}$", load) for name, load in self._loads.items() if load != 0 and str(load) != name]
        if rows:
            self._p.table([(Text("Load", "Schnittgröße"), None), (Text("Value", "Wert"), None)], rows, on_sheet=True)

    @cached_property
    def _moments(self) -> SecondMoments:
        return second_moments(self._p, self._centroid)

    @cached_property
    def _I_y(self) -> sp.Symbol:
        return second_moment(self._p, self._centroid) if self._about_y_alone else self._moments.I_y

    @cached_property
    def _principal(self) -> PrincipalAxes:
        return principal_axes(self._p, self._moments)

    @cached_property
    def _stress(self) -> NormalStress:
        return normal_stress(self._p, self._moments, **self._loads)

    def answer(self, question: schema.SectionQuestion, read: Callable[[str], sp.Expr]) -> tuple[sp.Symbol, Text]:
        if isinstance(question, schema.ShearQuestion):
            self._shear = self._shear or ShearAnswers(self._p, self._centroid, self._I_y, read)
            return self._shear.answer(question)
        if isinstance(question, schema.SectionStress):
            largest = question.kind == "largest-stress"
            return self._stress.maximum if largest else self._stress.minimum, _STRESSES[question.kind]
        return self._value(question.value), QUESTIONS[question.value]

    def _value(self, name: str) -> sp.Symbol:
        if name in ("A", "y_S", "z_S"):
            return getattr(self._centroid, name)
        if name in ("W_y", "W_z"):
            I = self._value(f"I_{name[-1]}")
            return section_modulus(self._p, self._centroid, I, "y" if name == "W_y" else "z")
        if name == "I_yz":
            if self._moments.I_yz == 0:
                raise InputError("the section is symmetric, so I_yz is zero. Ask for something else.")
            self._p.convention(PRODUCT_CONVENTION)
        if name == "I_y":
            return self._I_y
        return getattr(self._moments if name in ("I_z", "I_yz") else self._principal, name)
