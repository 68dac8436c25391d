"""A plane state of stress, from its components or from measured strains."""

from functools import cached_property, partial
from typing import Literal

import sympy as sp

from generator.catalogue.files.subjects.subject import NUMBER, Subject
from generator.catalogue.files.subjects.tables import InThePlane, StressTable
from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.mohr import cut_figure, gauges_figure, mohr_circle, stress_element
from generator.maths.grouping import factors, terms, whole
from generator.mechanics.stress import Strain, Stress
from generator.modelfile import values as kinds
from generator.modelfile.values import Values
from generator.working import stress as working
from generator.working.combined import HYPOTHESES
from generator.working.sections.mistakes import SINGLE_ANGLE, TURNED_THE_WRONG_WAY
from generator.working.statics.algebra import in_notation
from grader.base.text import Text

_HALF_SHEAR_STRAIN = Mistake(
    "shear-strain-halved",
    Text(
        "The shear strain is the whole change of the right angle, not half of it.",
        "Die Gleitung ist die ganze Änderung des rechten Winkels, nicht die halbe.",
    ),
)
SIGNS = Text(
    "Tension is positive. $tau_xy$ points along $y$ on the face whose outward normal is $x$. Angles count from $x$ "
    "towards $y$.",
    "Zug zählt positiv. Auf der Fläche mit der äußeren Normalen $x$ zeigt $tau_xy$ in $y$-Richtung. Winkel zählen von "
    "$x$ nach $y$.",
)
_QUESTIONS = {
    "sigma_1": Text(
        "Find the larger principal stress in the plane.", "Bestimmen Sie die größere Hauptspannung in der Ebene."
    ),
    "sigma_2": Text(
        "Find the smaller principal stress in the plane.", "Bestimmen Sie die kleinere Hauptspannung in der Ebene."
    ),
    "phi_1": Text("At what angle to $x$ does $sigma_1$ act?", "Unter welchem Winkel zu $x$ wirkt $sigma_1$?"),
    "tau_R": Text(
        "Find the largest shear stress in the plane.", "Bestimmen Sie die größte Schubspannung in der Ebene."
    ),
    "tau_max": Text(
        "Find the largest shear stress on any cut, including those inclined to the plane.",
        "Bestimmen Sie die größte Schubspannung aller Schnitte, auch der zur Ebene geneigten.",
    ),
    "sigma_n": Text(
        "Find the normal stress on the cut whose normal is turned from $x$ by ${angle}$.",
        "Bestimmen Sie die Normalspannung in dem Schnitt, dessen Normale um ${angle}$ gegen $x$ gedreht ist.",
    ),
    "tau_n": Text(
        "Find the shear stress on the cut whose normal is turned from $x$ by ${angle}$, positive along $eta$.",
        "Bestimmen Sie die Schubspannung in dem Schnitt, dessen Normale um ${angle}$ gegen $x$ gedreht ist, positiv in "
        "$eta$-Richtung.",
    ),
    "sigma_eq": Text(
        "Find the equivalent stress according to {hypothesis}.",
        "Bestimmen Sie die Vergleichsspannung nach der {hypothesis}.",
    ),
    "epsilon": Text("Find the strain along ${axis}$.", "Bestimmen Sie die Dehnung in ${axis}$-Richtung."),
    "sigma": Text("Find the normal stress along ${axis}$.", "Bestimmen Sie die Normalspannung in ${axis}$-Richtung."),
    "gamma_xy": Text("Find the shear strain $gamma_xy$.", "Bestimmen Sie die Gleitung $gamma_xy$."),
    "tau_xy": Text("Find the shear stress $tau_xy$.", "Bestimmen Sie die Schubspannung $tau_xy$."),
}
_HOOKE = Text("Hooke's law", "Hookesches Gesetz")
_LARGEST_SHEAR = Text("Largest shear stress", "Größte Schubspannung")
_CUT = Text("Inclined cut", "Schräger Schnitt")
_HYPOTHESES: dict[str, working.Hypothesis] = {"M": "von-mises", "T": "tresca", "R": "rankine"}
_AXES: tuple[Literal["x", "y", "z"], ...] = "x", "y", "z"


class PlaneState(Subject):
    """The results of any plane state. A subclass writes its components."""

    def components(self) -> Stress:
        raise NotImplementedError

    @cached_property
    def state(self) -> Stress:
        return self.components()

    def read_constants(self, table: InThePlane) -> None:
        self.E, self.nu = self.size(table, "E", kinds.STRESS, "E"), self.signed(table, "nu", NUMBER, "nu")
        if self.nu != 0:
            self.need(abs(self.nu + sp.Rational(1, 4)) <= sp.Rational(3, 4), "nu must lie between -1 and 0.5.")
        self._angle = self.signed(table, "angle", kinds.ANGLE, "phi")

    def offer_stresses(self, *, has_direction: bool = True) -> None:
        self.offer("sigma_1", lambda: self._principal[0], _QUESTIONS["sigma_1"], "tension")
        self.offer("sigma_2", lambda: self._principal[1], _QUESTIONS["sigma_2"], "tension")
        if has_direction:
            self.offer("phi_1", self._direction, _QUESTIONS["phi_1"])
            self.offer("tau_R", self._radius, _QUESTIONS["tau_R"], "size")
        self.offer("tau_max", self._largest_shear, _QUESTIONS["tau_max"], "size")
        if self._angle != 0:
            angle = in_notation(self._angle)
            self.figures.append(cut_figure(self._angle))
            self.offer("sigma_n", self._normal_on_cut, _QUESTIONS["sigma_n"].format(angle=angle), "tension")
            self.offer("tau_n", self._shear_on_cut, _QUESTIONS["tau_n"].format(angle=angle))
        for letter, hypothesis in _HYPOTHESES.items():
            question = _QUESTIONS["sigma_eq"].format(hypothesis=HYPOTHESES[hypothesis])
            self.offer(f"sigma_eq_{letter}", partial(self._equivalent, hypothesis), question, "size")

    def offer_strains(self, axes: str = "xyz") -> None:
        for axis in (axis for axis in _AXES if axis in axes and self.E != 0):
            self.offer(f"epsilon_{axis}", partial(self._strain, axis), _QUESTIONS["epsilon"].format(axis=axis))

    @cached_property
    def _principal(self) -> working.Pair:
        state = self.state
        self.step(Text("Principal stresses", "Hauptspannungen"))
        principal = self._without_shear(state) if state.tau_xy == 0 else working.principal_stresses(self.p, state)
        radius, largest = state.tau_max_in_plane, state.tau_max
        if state.tau_xy != 0 and self.p.observe(lambda value: value(radius) > value(largest) / 4):  # or it is a dot
            self.p.sketch(mohr_circle(state.sigma_x, state.sigma_y, state.tau_xy))
        return principal

    def _radius(self) -> sp.Symbol:
        first, second = self._principal
        if self.state.tau_xy != 0:
            return self.p.unknown("tau_R")
        self.step(_LARGEST_SHEAR)
        return self.p.let("tau_R", terms(first, -second) / 2, "MPa", expect=self.state.tau_max_in_plane)

    def _without_shear(self, state: Stress) -> working.Pair:
        p, normal = self.p, (state.sigma_x, state.sigma_y)
        p.explain(
            Text(
                "No shear stress acts on these cuts, so their normal stresses are the principal stresses.",
                "In diesen Schnitten wirkt keine Schubspannung; ihre Normalspannungen sind also die Hauptspannungen.",
            )
        )
        larger, smaller = normal if p.decide(normal[0] >= normal[1]) else normal[::-1]
        first = p.let("sigma_1", larger, "MPa", expect=state.sigma_1)
        second = p.let("sigma_2", smaller, "MPa", expect=state.sigma_2)
        p.in_general(first, sp.Max(*normal))
        p.in_general(second, sp.Min(*normal))
        return first, second

    def _direction(self) -> sp.Symbol:
        p, state = self.p, self.state
        self.step(Text("Principal direction", "Hauptrichtung"))
        if not p.decide(abs(state.tau_xy) > 0):
            p.require(abs(state.sigma_x - state.sigma_y) > 0)
            p.explain(
                Text(
                    "Without shear stress, $sigma_1$ acts along the axis with the larger normal stress.",
                    "Ohne Schubspannung wirkt $sigma_1$ längs der Achse mit der größeren Normalspannung.",
                )
            )
            angle = 0 if p.decide(state.sigma_x > state.sigma_y) else sp.pi / 2
            return p.let("phi_1", angle, "deg", expect=Stress(state.sigma_x, state.sigma_y).phi_1)
        if p.decide(abs(state.sigma_x - state.sigma_y) > 0):
            return working.principal_direction(p, state)
        p.explain(
            Text(
                "The normal stresses are equal, so the principal directions are the diagonals. The sign of the shear "
                "stress tells which one is stretched most.",
                "Die Normalspannungen sind gleich, also sind die Diagonalen die Hauptrichtungen. Das Vorzeichen der "
                "Schubspannung zeigt, welche am stärksten gedehnt wird.",
            )
        )
        return p.let("phi_1", sp.pi / 4 * (1 if p.decide(state.tau_xy > 0) else -1), "deg", expect=state.phi_1)

    def _largest_shear(self) -> sp.Symbol:
        principal = self._principal
        self.step(_LARGEST_SHEAR)
        return working.largest_shear(self.p, self.state, principal)

    def _normal_on_cut(self) -> sp.Symbol:
        state = self.state
        self.step(_CUT)
        return working.normal_stress_on_cut(self.p, state, self._angle)

    def _shear_on_cut(self) -> sp.Symbol:
        state, angle = self.state, self._angle
        self.step(_CUT)

        def turned(by: sp.Expr) -> sp.Expr:
            return terms(-factors(terms(state.sigma_x, -state.sigma_y) / 2, sp.sin(by)), state.tau_xy * sp.cos(by))

        mistakes = {SINGLE_ANGLE: turned(angle), TURNED_THE_WRONG_WAY: turned(-2 * angle)}
        expected = state.turned(sp.deg(angle)).tau_xy
        return self.p.let("tau_n", turned(2 * angle), "MPa", expect=expected, mistakes=mistakes)

    def _equivalent(self, hypothesis: working.Hypothesis) -> sp.Symbol:
        state = self.state
        is_direct = hypothesis == "von-mises" or 0 in (state.sigma_x, state.sigma_y)
        principal = None if is_direct else self._principal
        self.step(Text("Equivalent stress", "Vergleichsspannung"))
        return working.equivalent_stress(self.p, state, hypothesis, principal)

    def _strain(self, axis: Literal["x", "y", "z"]) -> sp.Symbol:
        state = self.state
        self.step(_HOOKE)
        return working.hooke_strain(self.p, state, self.E, self.nu, axis)


class GivenStresses(PlaneState):
    def __init__(self, p: Problem, values: Values, table: StressTable) -> None:
        super().__init__(p, values, "stress")
        self._written = {
            name: self.signed(table, name, kinds.STRESS, name) for name in ("sigma_x", "sigma_y", "tau_xy")
        }
        self.read_constants(table)
        written = Stress(**self._written)
        self.figures = [stress_element(written)]
        p.convention(Text("The arrows show the positive senses.", "Die Pfeile zeigen die positiven Richtungen."))
        p.convention(SIGNS)
        self.offer_stresses(has_direction=written.tau_max_in_plane != 0)
        self.offer_strains()
        if self.E != 0 and written.tau_xy != 0:
            self.offer("gamma_xy", self._shear_strain, _QUESTIONS["gamma_xy"])

    def components(self) -> Stress:
        if not all(value.is_Atom for value in self._written.values()):
            self.step(Text("Components", "Spannungskomponenten"))
        return Stress(*(self.named(name, value, "MPa") for name, value in self._written.items()))

    def _shear_strain(self) -> sp.Symbol:
        state = self.state
        self.step(_HOOKE)
        formula, expected = factors(2, terms(1, self.nu), state.tau_xy) / self.E, state.strain(self.E, self.nu).gamma_xy
        return self.p.let("gamma_xy", formula, "mm/m", expect=expected, mistakes={_HALF_SHEAR_STRAIN: expected / 2})


class GivenStrains(PlaneState):
    def __init__(self, p: Problem, values: Values, table: StressTable) -> None:
        super().__init__(p, values, "stress")
        names = "epsilon_x", "epsilon_y", "gamma_xy", "epsilon_45"
        x, y, gamma, diagonal = (self.signed(table, name, NUMBER, name) for name in names)
        self._rosette = (diagonal, x, y) if table.epsilon_45 is not None else None
        self._strain_given = Strain(x, y, 2 * diagonal - x - y if self._rosette else gamma)
        self.read_constants(table)
        self.figures = [gauges_figure({0: x, 90: y} | ({45: diagonal} if self._rosette else {}))]
        p.convention(SIGNS)
        if self._rosette:
            self.offer("gamma_xy", self._from_rosette, _QUESTIONS["gamma_xy"])
        self.offer("sigma_x", partial(self._normal, "x"), _QUESTIONS["sigma"].format(axis="x"), "tension")
        self.offer("sigma_y", partial(self._normal, "y"), _QUESTIONS["sigma"].format(axis="y"), "tension")
        if self._strain_given.gamma_xy != 0:
            self.offer("tau_xy", self._shear, _QUESTIONS["tau_xy"])
        self.offer_stresses(has_direction=self._strain_given.epsilon_1 != self._strain_given.epsilon_2)
        self.offer_strains("z")

    def components(self) -> Stress:
        return Stress(*(self.result(name) for name in ("sigma_x", "sigma_y", "tau_xy") if name in self.results))

    def _from_rosette(self) -> sp.Symbol:
        assert self._rosette
        diagonal, x, y = self._rosette
        self.step(Text("Shear strain", "Gleitung"))
        self.p.explain(
            Text(
                "The gauge at $45°$ reads the mean of the other two, plus half the shear strain.",
                "Der Streifen unter $45°$ misst den Mittelwert der beiden anderen und dazu die halbe Gleitung.",
            )
        )
        unknown = sp.Dummy()
        (expected,) = sp.solve(Strain(x, y, unknown).turned(45).epsilon_x - diagonal, unknown)
        mistakes = {_HALF_SHEAR_STRAIN: expected / 2}
        return self.p.let("gamma_xy", terms(2 * diagonal, -x, -y), "mm/m", expect=expected, mistakes=mistakes)

    def _normal(self, axis: Literal["x", "y"]) -> sp.Symbol:
        self.step(_HOOKE)
        return working.hooke_stress(self.p, self._strain_given, self.E, self.nu, axis)

    def _shear(self) -> sp.Symbol:
        gamma = self.result("gamma_xy") if self._rosette else whole(self._strain_given.gamma_xy)
        self.step(_HOOKE)
        formula = factors(self.E / factors(2, terms(1, self.nu)), gamma)
        return self.p.let("tau_xy", formula, "MPa", expect=self._strain_given.stress(self.E, self.nu).tau_xy)


def state_of_stress(p: Problem, values: Values, table: StressTable) -> Subject:
    return (GivenStresses if table.epsilon_x is None else GivenStrains)(p, values, table)
