"""Working for transverse shear in a section made of rectangles. The caller starts the steps."""

from functools import partial

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.sections import section_figure
from generator.figures.symbols.sketch import Sketch
from generator.maths.exact import exact
from generator.maths.grouping import factors, terms
from generator.mechanics.sections.shapes import Rectangle, Section
from generator.mechanics.sections.shear import Layer, Side, bands, check_layers, layer_index, layers_of
from generator.working.sections.centroid import Centroid, worksheet_of
from grader.base.errors import InputError
from grader.base.text import Text

WRONG_WIDTH = Mistake(
    "wrong-width-at-the-cut",
    Text(
        "The shear flow is divided by the width of all the material at the very place of the cut.",
        "Der Schubfluss wird durch die gesamte Materialbreite genau an der Schnittstelle geteilt.",
    ),
)
ARM_TO_THE_EDGE = Mistake(
    "first-moment-arm-to-the-edge",
    Text(
        "In a first moment, the arm of an area reaches to its own centroid, not to its edge.",
        "Im statischen Moment reicht der Hebelarm einer Fläche bis zu ihrem eigenen Schwerpunkt, nicht bis zum Rand.",
    ),
)
MEAN_STRESS = Mistake(
    "mean-shear-stress",
    Text(
        "This is the shear force over the area, which is only the mean. The stress varies over the height.",
        "Querkraft durch Fläche ist nur der Mittelwert. Die Schubspannung ist über die Höhe veränderlich.",
    ),
    shortcut=True,
)


class ShearWorking:
    """Levels are in the coordinates of the shapes. Each first moment is written once, when it is first needed."""

    def __init__(self, p: Problem, centroid: Centroid, I_y: sp.Expr, V: sp.Expr) -> None:
        self._parts = [part for part in centroid.section.shapes if isinstance(part, Rectangle) and not part.hole]
        if len(self._parts) < len(centroid.section.shapes):
            raise InputError("The working for shear needs a section of rectangles without holes. Split it into plates.")
        self._p, self._centroid, self._I_y, self._V = p, centroid, I_y, V
        sheet = worksheet_of(centroid)
        self._z_S = sheet.symmetric.get("z", centroid.z_S)
        found = p.observe(lambda value: bands(centroid.section, value))
        self._layers = layers_of(found, sheet.solved, V)
        p.observe(partial(check_layers, self._layers, sheet.solved))
        self._moments: dict[sp.Expr, sp.Symbol] = {}

    def first_moment(self, level: sp.Expr, name: str = "S_y") -> sp.Symbol:
        """Of the area that a cut at this level takes off, about the centroid."""
        level = self._level(level)
        if level not in self._moments:
            p, (sense, pieces) = self._p, self._cut_off(level)
            p.explain(_ABOVE if sense < 0 else _BELOW)
            self._sketch(pieces)
            counted = {(b, z_1, z_2): sum(other[1:] == (b, z_1, z_2) for other in pieces) for _, b, z_1, z_2 in pieces}
            summands = [factors(n, b, z_2 - z_1, self._arm(sense, z_1, z_2)) for (b, z_1, z_2), n in counted.items()]
            to_edge = sum(b * (z_2 - z_1) * sense * ((z_1, z_2)[sense > 0] - self._z_S) for _, b, z_1, z_2 in pieces)
            self._moments[level] = p.let(
                name,
                terms(*summands),
                f"{self._centroid.unit}^3",
                expect=self._layer(level, "below").first_moment(level),
                mistakes={ARM_TO_THE_EDGE: to_edge},
                positive=True,
            )
        return self._moments[level]

    def flow(self, level: sp.Expr, name: str = "T") -> sp.Symbol:
        """The force per length of beam that passes this level, in N/mm."""
        S = self.first_moment(level)
        return self._p.let(name, factors(self._V, S) / self._I_y, "N/mm", expect=self.solved_flow(level))

    def solved_flow(self, level: sp.Expr) -> sp.Expr:
        """The same from the solver, for ``expect``. It writes nothing."""
        layer = self._layer(self._level(level), "below")
        return layer.stress(level) * layer.width(level)

    def stress(self, level: sp.Expr, name: str = "tau", side: Side = "below") -> sp.Symbol:
        """Where the width jumps, ``side`` says which of the two stresses is meant."""
        level = self._level(level)
        S, layer = self.first_moment(level, "S_" + (name.partition("_")[2] or "y")), self._layer(level, side)
        width, flow = sp.expand(layer.width(level)), self._V * S / self._I_y
        across = self._layer(level, "above" if side == "below" else "below").width(level)
        mistakes = {MEAN_STRESS: self._V / self._centroid.A} if level == self._z_S else {WRONG_WIDTH: flow / across}
        formula = factors(self._V, S) / factors(self._I_y, width)
        return self._p.let(name, formula, "MPa", expect=layer.stress(level), mistakes=mistakes)

    def diagram(self) -> None:
        """The stress over the height, beside the section."""
        z = sp.Symbol("z over the height", real=True)
        pieces = [(layer.top, layer.bottom, layer.stress(z)) for layer in self._layers]
        options = {"dimensions": False, "axes": False, "centroid": True, "stress_label": "tau"}
        self._p.sketch(section_figure(self._centroid.section, stress=pieces, z=z, **options))

    def _level(self, level: sp.Expr) -> sp.Expr:
        return self._z_S if level == self._centroid.z_S else exact(level)

    def _layer(self, level: sp.Expr, side: Side) -> Layer:
        layers = self._layers
        return layers[self._p.observe(lambda value: layer_index(layers, level, side, value))]

    def _cut_off(self, level: sp.Expr) -> tuple[int, list["_Piece"]]:
        """The side away from the centroid, -1 for above; from the centroid itself, that with fewer pieces."""
        p, sides = self._p, dict[int, list[_Piece]]({-1: [], 1: []})
        for part in self._parts:
            (y, z), slack = part.centre, part.height / 10**9
            top, bottom = sp.expand(z - part.height / 2), sp.expand(z + part.height / 2)
            has_above, has_below = p.decide(top < level - slack), p.decide(bottom > level + slack)
            sides[-1] += [(y, part.width, top, level if has_below else bottom)] * has_above
            sides[1] += [(y, part.width, level if has_above else top, bottom)] * has_below
        if not sides[-1] or not sides[1]:
            raise InputError(f"A cut at z = {level} takes nothing off the section. Choose a level inside it.")
        is_above = len(sides[-1]) <= len(sides[1]) if level == self._z_S else p.decide(level < self._z_S)
        return (-1, sides[-1]) if is_above else (1, sides[1])

    def _arm(self, sense: int, top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
        if self._z_S in (top, bottom):
            return terms(bottom - top) / 2
        middle = sp.expand((top + bottom) / 2)
        if not self._z_S.is_Symbol:
            return sp.expand(sense * (middle - self._z_S))
        return terms(self._z_S, -middle) if sense < 0 else terms(middle, -self._z_S)

    def _sketch(self, pieces: list["_Piece"]) -> None:
        def shaded(s: Sketch) -> None:
            for y, width, top, bottom in pieces:
                s.rectangle((y - width / 2, top), (y + width / 2, bottom), fill="sky")

        self._p.sketch(
            section_figure(Section(self._parts), dimensions=False, axes=False, centroid=True, extra=shaded, height=30)
        )


_Piece = tuple[sp.Expr, sp.Expr, sp.Expr, sp.Expr]
"""The middle y, the width, the top and the bottom of a rectangle."""

_ABOVE = Text(
    "The first moment of the area above the cut sums width times height times distance from the centroid S.",
    "Das statische Moment der Fläche oberhalb des Schnitts summiert Breite mal Höhe mal Abstand vom Schwerpunkt S.",
)
_BELOW = Text(
    "The first moment of the area below the cut sums width times height times distance from the centroid S.",
    "Das statische Moment der Fläche unterhalb des Schnitts summiert Breite mal Höhe mal Abstand vom Schwerpunkt S.",
)
