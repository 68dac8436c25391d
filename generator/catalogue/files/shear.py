"""The questions on transverse shear in a section: stresses, and the nails or welds of a built-up one."""

from collections.abc import Callable
from itertools import count

import sympy as sp

from generator.catalogue.files import schema
from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem, draft_of
from generator.maths.grouping import factors, whole
from generator.working.sections.centroid import REFERENCE_AXES, Centroid
from generator.working.shear.solid import ShearWorking
from generator.working.statics.algebra import in_notation
from grader.base.errors import InputError
from grader.base.text import Text

_ONE_ROW = Mistake(
    "one-weld-only",
    Text(
        "The shear flow is shared by all that lie side by side in the joint.",
        "Der Schubfluss verteilt sich auf alle Verbindungen, die in der Fuge nebeneinander liegen.",
    ),
)
_QUESTIONS = {
    "centroid": Text(
        "Find the shear stress at the level of the centroid under the vertical shear force ${V}$.",
        "Bestimmen Sie die Schubspannung in Höhe des Schwerpunkts unter der vertikalen Querkraft ${V}$.",
    ),
    "above": Text(
        "Find the shear stress just above ${level}$ under the vertical shear force ${V}$.",
        "Bestimmen Sie die Schubspannung unmittelbar oberhalb von ${level}$ unter der vertikalen Querkraft ${V}$.",
    ),
    "below": Text(
        "Find the shear stress just below ${level}$ under the vertical shear force ${V}$.",
        "Bestimmen Sie die Schubspannung unmittelbar unterhalb von ${level}$ unter der vertikalen Querkraft ${V}$.",
    ),
    "shear-flow": Text(
        "Find the shear flow (a force per length) in the joint at ${level}$ under the vertical shear force ${V}$.",
        "Bestimmen Sie den Schubfluss (Kraft je Länge) in der Fuge bei ${level}$ unter der vertikalen Querkraft ${V}$.",
    ),
    "one nail-spacing": Text(
        "One row of nails holds the joint at ${level}$, and each nail can carry ${size}$. Find their largest spacing "
        "under the vertical shear force ${V}$.",
        "Eine Nagelreihe hält die Fuge bei ${level}$; jeder Nagel überträgt ${size}$. Bestimmen Sie den größten "
        "Nagelabstand unter der vertikalen Querkraft ${V}$.",
    ),
    "nail-spacing": Text(
        "The joint at ${level}$ has {rows} rows of nails, and each nail can carry ${size}$. Find their largest "
        "spacing in a row under the vertical shear force ${V}$.",
        "Die Fuge bei ${level}$ hat {rows} Nagelreihen; jeder Nagel überträgt ${size}$. Bestimmen Sie den größten "
        "Nagelabstand in einer Reihe unter der vertikalen Querkraft ${V}$.",
    ),
    "one weld-stress": Text(
        "One weld with the throat ${size}$ holds the joint at ${level}$. Find its shear stress under the vertical "
        "shear force ${V}$.",
        "Eine Naht der Dicke ${size}$ hält die Fuge bei ${level}$. Bestimmen Sie ihre Schubspannung unter der "
        "vertikalen Querkraft ${V}$.",
    ),
    "weld-stress": Text(
        "The joint at ${level}$ has {rows} welds with the throat ${size}$. Find their shear stress under the "
        "vertical shear force ${V}$.",
        "Die Fuge bei ${level}$ hat {rows} Nähte der Dicke ${size}$. Bestimmen Sie deren Schubspannung unter der "
        "vertikalen Querkraft ${V}$.",
    ),
}
_SIZES = Text(
    "Give the sizes of shear stresses and flows, taken as constant over the width.",
    "Gesucht sind die Beträge von Schubspannung und Schubfluss; beide gelten als konstant über die Breite.",
)


class ShearAnswers:
    def __init__(self, p: Problem, centroid: Centroid, I_y: sp.Symbol, read: Callable[[str], sp.Expr]) -> None:
        self._p, self._centroid, self._I_y, self._read = p, centroid, I_y, read
        p.convention(_SIZES)
        p.step(Text("Transverse shear", "Querkraftschub"))

    def answer(self, question: schema.ShearQuestion) -> tuple[sp.Symbol, Text]:
        p, V = self._p, self._positive(question.V)
        working = draft_of(p).once(("shear", V), lambda: ShearWorking(p, self._centroid, self._I_y, V))
        level = self._centroid.z_S if question.z is None else self._read(str(question.z))
        if level.is_number and level != 0:
            raise InputError("z must be a formula in the givens, as the sheet prints no other numbers.")
        words = {"V": in_notation(V), "level": f"{REFERENCE_AXES[1]} = {in_notation(level)}"}
        working.first_moment(level, self._free("S_y"))
        if isinstance(question, schema.ShearStress):
            text = _QUESTIONS["centroid" if question.z is None else question.side]
            return working.stress(level, self._free("tau"), question.side), text.format(**words)
        flow = draft_of(p).once(("flow", V, level), lambda: working.flow(level, self._free("T")))
        if isinstance(question, schema.ShearFlow):
            return flow, _QUESTIONS[question.kind].format(**words)
        rows, is_nailed = question.rows, isinstance(question, schema.Nails)
        size = self._positive(question.capacity if isinstance(question, schema.Nails) else question.throat)
        one, all_ = (size / flow, factors(rows, size) / flow) if is_nailed else (flow / size, flow / whole(rows * size))
        name, unit = ("e", "mm") if is_nailed else ("tau_w", "MPa")
        per_row = working.solved_flow(level) / rows
        expected, mistakes = size / per_row if is_nailed else per_row / size, {_ONE_ROW: one} if rows > 1 else {}
        result = p.let(self._free(name), all_, unit, expect=expected, mistakes=mistakes)
        text = _QUESTIONS[question.kind if rows > 1 else f"one {question.kind}"]
        return result, text.format(rows=rows, size=in_notation(size), **words)

    def _positive(self, formula: str) -> sp.Expr:
        value = self._read(formula)
        if value.is_positive is False:
            raise InputError(f"'{formula}' is not above zero. Write its size.")
        self._p.require(value > 0)
        return value

    def _free(self, name: str) -> str:
        names = (f"{name}{'' if '_' in name else '_'}{number}" if number > 1 else name for number in count(1))
        return next(each for each in names if not self._p.is_named(each))
