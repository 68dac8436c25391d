"""A thin-walled section in torsion, closed or open."""

from functools import cached_property

import sympy as sp

from generator.catalogue.files.subjects.subject import Subject
from generator.catalogue.files.subjects.tables import ThinWalledTable
from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.shafts import open_section_figure, tube_figure
from generator.figures.symbols.sketch import Sketch
from generator.maths.grouping import factors, whole
from generator.mechanics.torsion import Segment, Shaft, ThinClosed, ThinOpen, solve_shaft
from generator.modelfile import values as kinds
from generator.modelfile.values import Values
from generator.working.mistakes import DEGREES_FOR_RADIANS
from generator.working.torsion import torsion_constant, torsion_modulus
from grader.base.text import Text

_WALL_AREA = Mistake(
    "wall-area-for-enclosed-area",
    Text(
        "This is the area of the material. Bredt's formulas take the area inside the middle line.",
        "Das ist die Fläche des Materials. Die Bredtschen Formeln brauchen die Fläche innerhalb der Mittellinie.",
    ),
)
_THIN = Text(
    "Sizes refer to the middle line. Use the formulas for thin walls; warping is free.",
    "Die Maße gelten für die Mittellinie. Rechnen Sie dünnwandig; die Verwölbung ist unbehindert.",
)
_QUESTIONS = {
    "A_m": Text(
        "Find the area that the middle line encloses.", "Bestimmen Sie die von der Mittellinie umschlossene Fläche."
    ),
    "I_T": Text("Find the torsion constant.", "Bestimmen Sie das Torsionsträgheitsmoment."),
    "W_T": Text("Find the torsional section modulus.", "Bestimmen Sie das Torsionswiderstandsmoment."),
    "tau_max": Text("Find the largest shear stress.", "Bestimmen Sie die größte Schubspannung."),
    "M_allow": Text("Find the allowable torque.", "Bestimmen Sie das zulässige Torsionsmoment."),
    "phi": Text("Find the angle of twist.", "Bestimmen Sie den Verdrehwinkel."),
}
_TWIST_AT_LIMIT = Text(
    "Find the angle of twist under the allowable torque.",
    "Bestimmen Sie den Verdrehwinkel unter dem zulässigen Torsionsmoment.",
)
_SECTION = Text("Section values", "Querschnittswerte")
_STRENGTH = Text("Strength", "Festigkeit")
_NOT_THIN = "the walls are not thin beside the section. Check the sizes and their units."
_FLANGES = {"box": 2, "I": 2, "U": 2, "T": 1, "L": 1}


class ThinWall(Subject):
    def __init__(self, p: Problem, values: Values, table: ThinWalledTable) -> None:
        super().__init__(p, values, "thin_walled")
        self._is_closed = table.shape in ("box", "round") and not table.slit
        (self._read_ring if table.shape == "round" else self._read_plates)(table)
        self._solved = ThinClosed(self._walls, self._enclosed) if self._is_closed else ThinOpen(self._walls)
        self._torque = self.size(table, "torque", kinds.MOMENT, "M_T")
        self._allowed = self.size(table, "allowable_stress", kinds.STRESS, "tau_allow")
        self._length, self._G = self.size(table, "length", kinds.LENGTH, "L"), self.size(table, "G", kinds.STRESS, "G")
        p.convention(_THIN)
        for name, write, is_offered in (
            ("A_m", self._area, self._is_closed),
            ("I_T", self._constant, True),
            ("W_T", self._modulus, True),
            ("tau_max", self._stress, self._torque != 0),
            ("M_allow", self._allowable_torque, self._allowed != 0),
            ("phi", self._twist, self._G != 0 and (self._torque != 0 or self._allowed != 0)),
        ):
            if is_offered:
                question = _TWIST_AT_LIMIT if name == "phi" and self._torque == 0 else _QUESTIONS[name]
                self.offer(name, write, question, "size" if name == "tau_max" else "")

    def _read_ring(self, table: ThinWalledTable) -> None:
        r, t = self.size(table, "radius", kinds.LENGTH, "r"), self.size(table, "thickness", kinds.LENGTH, "t")
        self.need(t < r / 2, _NOT_THIN)
        self._walls, self._enclosed = [(2 * sp.pi * r, t)], sp.pi * whole(r) ** 2
        self.figures = [tube_figure(r, [t], slit=table.slit, extra=lambda s: s.radius((0, 0), r, angle=30))]

    def _read_plates(self, table: ThinWalledTable) -> None:
        b, h = self.size(table, "width", kinds.LENGTH, "b"), self.size(table, "height", kinds.LENGTH, "h")
        t = self.size(table, "thickness", kinds.LENGTH, "t")
        web = self.size(table, "web_thickness", kinds.LENGTH, "t_w") or t
        self.need(t < h / 3, _NOT_THIN)
        self.need(web < b / 3, _NOT_THIN)
        self._walls = [(b, t)] * _FLANGES[table.shape] + [(h, web)] * (2 if table.shape == "box" else 1)
        self._enclosed = factors(b, h)

        def sizes(s: Sketch) -> None:
            s.dimension((0, 0), (b, 0))
            s.dimension((b, 0), (b, h), side="right")

        if table.shape == "box":
            self.p.convention(Text("Opposite walls are equally thick.", "Gegenüberliegende Wände sind gleich dick."))
            self.figures = [tube_figure([(0, 0), (b, 0), (b, h), (0, h)], [t, web] * 2, slit=table.slit, extra=sizes)]
        else:
            self.figures = [open_section_figure(table.shape, b, h, t, web)]

    @cached_property
    def _section(self) -> ThinClosed | ThinOpen:
        return ThinClosed(self._walls, self.result("A_m")) if self._is_closed else self._solved

    def _area(self) -> sp.Symbol:
        self.step(_SECTION)
        (first, _), *others = self._walls
        expected = first * others[-1][0] if others else first**2 / (4 * sp.pi)
        mistakes = {_WALL_AREA: sum(length * thickness for length, thickness in self._walls)}
        return self.p.let("A_m", self._enclosed, "cm^2", expect=expected, mistakes=mistakes, positive=True)

    def _constant(self) -> sp.Symbol:
        section = self._section
        self.step(_SECTION)
        return torsion_constant(self.p, section)

    def _modulus(self) -> sp.Symbol:
        section, constant = self._section, None if self._is_closed else self.result("I_T")
        self.step(_SECTION)
        return torsion_modulus(self.p, section, I_T=constant)

    def _stress(self) -> sp.Symbol:
        modulus = self.result("W_T")
        self.step(_STRENGTH)
        return self.p.let("tau_max", self._torque / modulus, "MPa", expect=self._torque / self._solved.W_T)

    def _allowable_torque(self) -> sp.Symbol:
        modulus = self.result("W_T")
        self.step(_STRENGTH)
        return self.p.let("M_allow", self._allowed * modulus, "N*m", expect=self._allowed * self._solved.W_T)

    def _twist(self) -> sp.Symbol:
        torque, constant = self._torque or self.result("M_allow"), self.result("I_T")
        self.step(Text("Twist", "Verdrehung"))
        self.p.explain(Text("The fraction is an angle in radians.", "Der Bruch liefert den Winkel im Bogenmaß."))
        twist = solve_shaft(Shaft([Segment(self._length, self._solved, self._G)], {"B": torque})).rotations["B"]
        formula = factors(torque, self._length) / factors(self._G, constant)
        return self.p.let("phi", formula, "deg", expect=twist, mistakes={DEGREES_FOR_RADIANS: sp.rad(twist)})
