"""A column in one of Euler's four cases, elastic or after Tetmajer."""

from functools import cached_property

import sympy as sp

from generator.catalogue.files.subjects.subject import NUMBER, Subject
from generator.catalogue.files.subjects.tables import ColumnTable
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.columns import column_figure, plain_section
from generator.maths.grouping import factors, terms, whole
from generator.mechanics.buckling import Column, Tetmajer, buckling_stress, limiting_slenderness
from generator.mechanics.sections.properties import section_properties
from generator.mechanics.sections.shapes import Circle, Rectangle, Section
from generator.modelfile import values as kinds
from generator.modelfile.values import Values
from generator.working import buckling
from generator.working.mistakes import NO_BORE, POLAR_FOR_AXIAL, RADIUS_FOR_DIAMETER
from generator.working.statics.algebra import in_notation
from grader.base.text import Text

_QUESTIONS = {
    "I_min": Text(
        "Find the second moment of area that governs buckling.",
        "Bestimmen Sie das für das Knicken maßgebende Flächenträgheitsmoment.",
    ),
    "l_k": Text("Find the effective length.", "Bestimmen Sie die Knicklänge."),
    "lambda": Text("Find the slenderness ratio.", "Bestimmen Sie den Schlankheitsgrad."),
    "lambda_lim": Text("Find the limiting slenderness.", "Bestimmen Sie den Grenzschlankheitsgrad."),
    "F_crit": Text("Find the critical load.", "Bestimmen Sie die kritische Last."),
    "sigma_crit": Text("Find the critical stress.", "Bestimmen Sie die kritische Spannung."),
    "F_allow": Text("Find the allowable load.", "Bestimmen Sie die zulässige Last."),
    "S_k": Text("Find the factor of safety against buckling.", "Bestimmen Sie die Sicherheit gegen Knicken."),
}
_ALIKE = Text("The ends are held alike in every direction.", "Die Enden sind in allen Richtungen gleich gelagert.")
_ELASTIC = Text("Consider only elastic flexural buckling.", "Untersuchen Sie nur elastisches Biegeknicken.")
_TETMAJER = Text(
    "Below the limiting slenderness, the critical stress is ${a} - {b} lambda$, but at most ${top}$.",
    "Unterhalb des Grenzschlankheitsgrads ist die kritische Spannung ${a} - {b} lambda$, höchstens aber ${top}$.",
)
_STOCKY = "the column is too stocky for Euler's formula. Check its sizes, or add tetmajer_a and tetmajer_b."
_MEANINGS = (
    Text("${name}$ is the required factor of safety.", "${name}$ ist die geforderte Sicherheit."),
    Text("${name}$ is the limit of proportionality.", "${name}$ ist die Proportionalitätsgrenze."),
    Text("${name}$ is the yield stress.", "${name}$ ist die Streckgrenze."),
)
_SECTION = Text("Cross-section", "Querschnitt")
_SLENDERNESS = Text("Slenderness", "Schlankheitsgrad")
_LOAD = Text("Critical load", "Kritische Last")


class BucklingColumn(Subject):
    def __init__(self, p: Problem, values: Values, table: ColumnTable) -> None:
        super().__init__(p, values, "column")
        length, E = self.size(table, "length", kinds.LENGTH, "L"), self.size(table, "E", kinds.STRESS, "E")
        self._round = None if table.diameter is None else self.round(table, "")
        self._sides = self.size(table, "width", kinds.LENGTH, "b"), self.size(table, "height", kinds.LENGTH, "h")
        self._is_drawn = table.I is None
        self._solved = Column(length, E, *self._section_values(table), table.ends)
        self._load, self._safety = self.size(table, "load", kinds.FORCE, "F"), self.size(table, "safety", NUMBER, "S")
        self._read_material(table)
        self.figures = [column_figure(self._solved, self._load or "F")]
        self.figures += [plain_section(self._round or self._sides)] * self._is_drawn
        has_area = self._solved.A is not None
        for name, write, is_offered in (
            ("I_min", self._least_moment, self._is_drawn),
            ("l_k", self._effective_length, True),
            ("lambda", self._slenderness, has_area),
            ("lambda_lim", self._limit, self._proportional != 0),
            ("F_crit", self._critical_load, True),
            ("sigma_crit", self._critical_stress, has_area),
            ("F_allow", self._allowable_load, self._safety != 0),
            ("S_k", self._factor_of_safety, self._load != 0),
        ):
            if is_offered:
                self.offer(name, write, _QUESTIONS[name], "size" if name.startswith(("F", "sigma")) else "")

    def _section_values(self, table: ColumnTable) -> tuple[sp.Expr, sp.Expr | None]:
        """The least second moment and the area, from the section solver."""
        if not self._is_drawn:
            return self.size(table, "I", kinds.INERTIA, "I"), self.size(table, "A", kinds.AREA, "A") or None
        self.p.convention(_ALIKE)
        if self._round:
            disc = section_properties(Section([Circle((0, 0), sp.S.Half)]))
            D, d = self._round.diameter, self._round.inner_diameter
            return disc.I_y * (D**4 - d**4), disc.A * (D**2 - d**2)
        plate = section_properties(Section([Rectangle((0, 0), *self._sides)]))
        return plate.I_z if self.p.decide(self._sides[0] <= self._sides[1]) else plate.I_y, plate.A

    def _read_material(self, table: ColumnTable) -> None:
        """Without Tetmajer's line, only columns for which Euler's formula holds are issued."""
        p, column, self._tetmajer = self.p, self._solved, None
        self._proportional = self.size(table, "proportional_limit", kinds.STRESS, "sigma_P")
        top = self.size(table, "yield_stress", kinds.STRESS, "R_e")
        for value, meaning in zip((self._safety, self._proportional, top), _MEANINGS, strict=True):
            if value != 0:
                p.convention(meaning.format(name=in_notation(value)))
        if table.tetmajer_a is not None:
            a, b = (self.size(table, f"tetmajer_{letter}", kinds.STRESS, f"{letter}_T") for letter in "ab")
            self._tetmajer = Tetmajer(a, b, self._proportional, top)
            p.require(self._proportional <= top, self._proportional <= a)
            p.convention(_TETMAJER.format(a=in_notation(a), b=in_notation(b), top=in_notation(top)))
        elif limit := self._proportional or top:
            self.need(column.slenderness >= limiting_slenderness(column.E, limit), _STOCKY)
        else:
            p.convention(_ELASTIC)

    def _least_moment(self) -> sp.Symbol:
        self.step(_SECTION)
        right = self._solved.I
        if self._round:
            D, d = whole(self._round.diameter), whole(self._round.inner_diameter)
            formula, mistakes = sp.pi * terms(D**4, -(d**4)) / 64, {POLAR_FOR_AXIAL: 2 * right}
            mistakes |= {RADIUS_FOR_DIAMETER: 16 * right} | ({NO_BORE: sp.pi * D**4 / 64} if d != 0 else {})
        else:
            self.p.explain(
                Text("The column buckles about the weaker axis.", "Der Stab knickt um die schwächere Achse.")
            )
            thin, wide = map(whole, self._sides[:: 1 if self.p.decide(self._sides[0] <= self._sides[1]) else -1])
            formula = factors(wide, thin**3) / 12
            mistakes = {buckling.STRONG_AXIS: thin * wide**3 / 12} if thin != wide else {}
        return self.p.let("I_min", formula, "cm^4", expect=right, mistakes=mistakes, positive=True)

    @cached_property
    def _area(self) -> sp.Expr:
        if not self._is_drawn:
            return self._solved.A
        formula = factors(*self._sides)
        if self._round:
            formula = sp.pi * terms(whole(self._round.diameter) ** 2, -(whole(self._round.inner_diameter) ** 2)) / 4
        return self.p.let("A", formula, "cm^2", expect=self._solved.A, positive=True)

    def _column(self, *, with_area: bool = False) -> Column:
        """In the quantities of the working."""
        solved = self._solved
        I = self.result("I_min") if self._is_drawn else solved.I
        return Column(solved.length, solved.E, I, self._area if with_area else None, solved.ends)

    def _effective_length(self) -> sp.Symbol:
        self.step(Text("Effective length", "Knicklänge"))
        length = buckling.effective_length(self.p, self._solved)
        self.p.sketch(column_figure(self._solved, "F_crit", buckled=True))
        return length

    def _slenderness(self) -> sp.Symbol:
        _, l_k = self._column(), self.result("l_k")
        self.step(_SLENDERNESS)
        return buckling.slenderness(self.p, self._column(with_area=True), l_k)

    def _limit(self) -> sp.Symbol:
        self.step(_SLENDERNESS)
        return buckling.euler_limit(self.p, self._solved.E, self._proportional)

    def _critical_load(self) -> sp.Symbol:
        if self._tetmajer:
            stress, expected = self.result("sigma_crit"), self._solved_load()
            self.step(_LOAD)
            return self.p.let("F_crit", stress * self._area, "kN", expect=expected, positive=True)
        column, l_k = self._column(), self.result("l_k")
        if self._proportional != 0:
            self.p.compare(self.result("lambda") >= self.result("lambda_lim"))
            self.p.explain(Text("So Euler's formula holds.", "Die Euler-Formel gilt also."))
        self.step(_LOAD)
        return buckling.euler_load(self.p, column, l_k)

    def _critical_stress(self) -> sp.Symbol:
        if self._tetmajer:
            own, limit = self.result("lambda"), self.result("lambda_lim")
            self.step(_LOAD)
            return buckling.critical_stress(self.p, self._column(with_area=True), self._tetmajer, own, limit)
        load = self.result("F_crit")
        self.step(_LOAD)
        expected = sp.pi**2 * self._solved.E / self._solved.slenderness**2
        return self.p.let("sigma_crit", load / self._area, "MPa", expect=expected, positive=True)

    def _solved_load(self) -> sp.Expr:
        column = self._solved
        return buckling_stress(column, self._tetmajer) * column.A if self._tetmajer else column.euler_load

    def _allowable_load(self) -> sp.Symbol:
        load, expected = self.result("F_crit"), self._solved_load() / self._safety
        self.step(_LOAD)
        return self.p.let("F_allow", load / self._safety, "kN", expect=expected, mistakes={buckling.NO_SAFETY: load})

    def _factor_of_safety(self) -> sp.Symbol:
        load = self.result("F_crit")
        self.step(_LOAD)
        return self.p.let("S_k", load / self._load, "", expect=self._solved_load() / self._load)
