"""A thin-walled cylinder or sphere under pressure."""

from functools import cached_property

import sympy as sp

from generator.catalogue.files.subjects.stress import SIGNS, PlaneState
from generator.catalogue.files.subjects.tables import VesselTable
from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.vessels import cylinder_figure, shell_section
from generator.maths.grouping import factors, terms, whole
from generator.mechanics.stress import Stress
from generator.mechanics.vessels import THICKEST, Cylinder, Sphere
from generator.modelfile import values as kinds
from generator.modelfile.values import Values
from generator.working.mistakes import RADIUS_FOR_DIAMETER
from grader.base.text import Text

_SWAPPED = Mistake(
    "hoop-and-axial-stress-swapped",
    Text(
        "The factor 2 is misplaced: only the hoop stress of a cylinder is pressure times radius over thickness.",
        "Der Faktor 2 steht falsch: Nur die Umfangsspannung des Zylinders ist Druck mal Radius durch Wanddicke.",
    ),
)
_NO_FORCE = Mistake(
    "axial-force-left-out",
    Text("The axial force has been left out.", "Die Längskraft wurde nicht berücksichtigt."),
    shortcut=True,
)
_THIN = Text(
    "Use the formulas for thin walls with the size that is given, and take the radial stress as zero.",
    "Rechnen Sie dünnwandig mit dem angegebenen Maß, und setzen Sie die Radialspannung gleich null.",
)
_AXES = Text(
    "$x$ runs along the axis, and $y$ round it as drawn on the near side.",
    "$x$ zeigt in Längsrichtung, $y$ in Umfangsrichtung, wie auf der Vorderseite eingezeichnet.",
)
_OPEN = Text("The pressure on the ends does not load the wall.", "Der Druck auf die Enden belastet die Wand nicht.")
_IN_THE_WALL = Text("Stresses in the wall", "Spannungen in der Wand")
_HOOP = Text("Find the hoop stress.", "Bestimmen Sie die Umfangsspannung.")
_AXIAL = Text("Find the axial stress.", "Bestimmen Sie die Längsspannung.")
_SHEAR = Text("Find the shear stress $tau_xy$ in the wall.", "Bestimmen Sie die Schubspannung $tau_xy$ in der Wand.")
_WIDENING = Text("By how much does the radius grow?", "Um wie viel wächst der Radius?")


class Vessel(PlaneState):
    def __init__(self, p: Problem, values: Values, table: VesselTable) -> None:
        super().__init__(p, values, "vessel")
        self._is_sphere, self._is_closed = table.shape == "sphere", table.closed
        self._pressure = self.size(table, "pressure", kinds.STRESS, "p")
        self._diameter = self.size(table, "diameter", kinds.LENGTH, "d")
        self._radius_given = radius = self.size(table, "radius", kinds.LENGTH, "r") or self._diameter / 2
        self._t = self.size(table, "thickness", kinds.LENGTH, "t")
        self._force = sp.S.Zero if table.force is None else self.read(table.force, kinds.FORCE, "F", ("force",))
        self._torque = sp.S.Zero if table.torque is None else self.read(table.torque, kinds.MOMENT, "M_T", ("torque",))
        self.read_constants(table)
        self.need(
            self._t <= THICKEST * radius,
            "the wall is thicker than a fifth of the radius. Check the sizes and their units.",
        )
        p.convention(_THIN)
        section = shell_section(self._diameter or radius, self._t, self._pressure, is_diameter=self._diameter != 0)
        self.offer("sigma_y", self._hoop, _HOOP, "tension")
        if self._is_sphere:
            self._solved, self.figures = Sphere(radius, self._t, self._pressure).stress(), [section]
        else:
            self._describe_cylinder()
            self.figures = [cylinder_figure(self._force, self._torque, closed=table.closed), section]
        self.offer_stresses(has_direction=not self._is_sphere)
        self.offer_strains("y" if self._is_sphere else "xy")
        if self.E != 0:
            self.offer("Deltar", self._widening, _WIDENING)

    def _describe_cylinder(self) -> None:
        cylinder = Cylinder(self._radius_given, self._t, self._pressure, self._is_closed)
        self._solved = cylinder.stress(force=self._force, torque=-self._torque)  # on the near side, it turns against y
        self.p.convention(_AXES)
        self.p.convention(SIGNS)
        if not self._is_closed:
            self.p.convention(_OPEN)
        if self._solved.sigma_x != 0:
            self.offer("sigma_x", self._axial, _AXIAL, "tension")
        if self._torque != 0:
            self.offer("tau_xy", self._shear, _SHEAR)

    def components(self) -> Stress:
        hoop = self.result("sigma_y")
        if self._is_sphere:
            return Stress(hoop, hoop)
        axial, shear = (self.result(name) if name in self.results else 0 for name in ("sigma_x", "tau_xy"))
        return Stress(axial, hoop, shear)

    @cached_property
    def _r(self) -> sp.Expr:
        self.step(_IN_THE_WALL)
        if self._diameter == 0:
            return self.named("r", self._radius_given, "mm")
        wrong = {RADIUS_FOR_DIAMETER: self._diameter}
        return self.p.let("r", self._diameter / 2, "mm", mistakes=wrong, positive=True)

    def _ring(self, divisor: int) -> sp.Expr:
        return factors(self._pressure, self._r) / factors(divisor, self._t)

    def _hoop(self) -> sp.Symbol:
        right, wrong = (self._ring(2), self._ring(1)) if self._is_sphere else (self._ring(1), self._ring(2))
        self.step(_IN_THE_WALL)
        self.p.explain(
            Text(
                "Cut the vessel into two half-shells. The wall holds the pressure on the area that is cut open.",
                "An einer Halbschale hält die geschnittene Wand dem Druck auf die Schnittöffnung das Gleichgewicht.",
            )
        )
        return self.p.let("sigma_y", right, "MPa", expect=self._solved.sigma_y, mistakes={_SWAPPED: wrong})

    def _axial(self) -> sp.Symbol:
        ends = self._ring(2) if self._is_closed else sp.S.Zero
        pull = self._force / factors(2 * sp.pi, self._r, self._t)
        self.step(_IN_THE_WALL)
        self.p.explain(
            Text(
                "In a cut across the axis, the ring of the wall carries all that acts along it.",
                "In einem Schnitt quer zur Achse trägt der Wandring alles, was in Längsrichtung wirkt.",
            )
        )
        mistakes = {_SWAPPED: 2 * ends + pull} | ({_NO_FORCE: ends} if pull != 0 else {}) if self._is_closed else {}
        return self.p.let("sigma_x", terms(ends, pull), "MPa", expect=self._solved.sigma_x, mistakes=mistakes)

    def _shear(self) -> sp.Symbol:
        formula = whole(-self._torque) / factors(2 * sp.pi, self._r**2, self._t)
        self.step(_IN_THE_WALL)
        self.p.explain(
            Text(
                "Bredt's formula gives the shear stress. A torque whose vector points out of the right end "
                "pushes the near side against $y$.",
                "Die Schubspannung folgt nach Bredt. Ein Moment, dessen Vektor am rechten Ende nach "
                "außen zeigt, schiebt die Vorderseite entgegen $y$.",
            )
        )
        return self.p.let("tau_xy", formula, "MPa", expect=self._solved.tau_xy)

    def _widening(self) -> sp.Symbol:
        strain = self.result("epsilon_y")
        self.step(Text("Widening", "Aufweitung"))
        self.p.explain(
            Text("The radius grows in step with the circumference.", "Der Radius wächst im selben Maß wie der Umfang.")
        )
        expected = self._solved.strain(self.E, self.nu).epsilon_y * self._radius_given
        return self.p.let("Deltar", strain * self._r, "mm", expect=expected)
