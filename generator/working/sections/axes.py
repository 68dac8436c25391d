"""Second moments about turned axes, and the principal axes."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.mohr import mohr_circle
from generator.figures.subjects.sections import section_figure
from generator.maths.grouping import Terms, factors, root, terms
from generator.working.sections.centroid import worksheet_of
from generator.working.sections.mistakes import OTHER_PRINCIPAL_AXIS, SINGLE_ANGLE, TURNED_THE_WRONG_WAY, ZERO_PRODUCT
from generator.working.sections.moments import PRODUCT_CONVENTION, SecondMoments, properties_of
from grader.base.text import Text

_ANGLE_CONVENTION = Text(
    "Angles count from the $y$ axis towards the $z$ axis, counter-clockwise in the figure.",
    "Winkel zählen von der $y$-Achse zur $z$-Achse hin, im Bild also gegen den Uhrzeigersinn.",
)
_CIRCLE_LABELS: dict[str, Any] = {
    "axes": ("I", "I_yz"),
    "points": ("(I_y; I_yz)", "(I_z; -I_yz)"),
    "principal": ("I_1", "I_2"),
}


@dataclass(frozen=True)
class PrincipalAxes:
    """I_1 ≥ I_2. ``phi_1`` runs from y towards z to the axis of I_1; ask for it with ``kind="axis"``."""

    I_1: sp.Symbol
    I_2: sp.Symbol
    phi_1: sp.Symbol


@dataclass(frozen=True)
class TurnedAxes:
    I_eta: sp.Symbol
    I_zeta: sp.Symbol
    I_etazeta: sp.Symbol


def principal_axes(p: Problem, moments: SecondMoments, *, circle: bool = False) -> PrincipalAxes:
    """The principal second moments and the direction of the larger. ``circle`` adds Mohr's circle of inertia."""
    c, solved = worksheet_of(moments.centroid), properties_of(moments)
    I_y, I_z, I_yz, unit = moments.I_y, moments.I_z, moments.I_yz, f"{c.unit}^4"
    title = Text("Principal axes", "Hauptachsen")
    p.convention(_ANGLE_CONVENTION)
    if I_yz == 0 or p.decide(abs(I_yz) < (I_y + I_z) / 10**9):
        c.step(
            p,
            title,
            Text("As $I_yz = 0$, $y$ and $z$ are principal axes.", "Wegen $I_yz = 0$ sind $y$ und $z$ Hauptachsen."),
        )
        larger, smaller, angle = (I_y, I_z, 0) if p.decide(I_y >= I_z) else (I_z, I_y, sp.pi / 2)
        I_1 = p.let(c.named("I_1"), larger, unit, expect=solved.I_1, positive=True)
        I_2 = p.let(c.named("I_2"), smaller, unit, expect=solved.I_2, positive=True)
        expect = sp.atan2(0, I_y - I_z, evaluate=False) / 2
        phi_1 = p.let(c.named("phi_1"), angle, "deg", expect=expect)
        for moment, sense in ((I_1, 1), (I_2, -1)):
            p.in_general(moment, (I_y + I_z + sense * sp.sqrt((I_y - I_z) ** 2 + 4 * I_yz**2)) / 2)
        if p.decide(abs(I_y - I_z) > (I_y + I_z) / 1000):  # else every axis is a principal one, or nearly so
            # Counted from the diagonal, so that the jump of atan2 does not lie at 90°.
            p.in_general(phi_1, sp.pi / 4 + sp.atan2(I_z - I_y, 2 * I_yz, evaluate=False) / 2)
        return PrincipalAxes(I_1, I_2, phi_1)

    if I_yz.is_Symbol:
        p.mistake(ZERO_PRODUCT, {I_yz: 0})
    c.step(
        p,
        title,
        Text(
            "The principal second moments lie equally far above and below the mean of $I_y$ and $I_z$.",
            "Die Hauptträgheitsmomente liegen gleich weit über und unter dem Mittelwert von $I_y$ und $I_z$.",
        ),
    )
    mean = p.let(c.named("I_mean"), terms(I_y, I_z) / 2, unit, positive=True)
    radius = p.let(c.named("I_R"), root(terms(Terms(terms(I_y, -I_z) / 2) ** 2, I_yz**2)), unit, positive=True)
    I_1 = p.let(c.named("I_1"), terms(mean, radius), unit, expect=solved.I_1, positive=True)
    I_2 = p.let(c.named("I_2"), terms(mean, -radius), unit, expect=solved.I_2, positive=True)
    phi_1 = _direction(p, moments)
    figure = section_figure(c.section, dimensions=False, axes="centroid", centroid=True, principal=phi_1 * 180 / sp.pi)
    p.sketch(figure, *([mohr_circle(I_y, I_z, I_yz, **_CIRCLE_LABELS)] if circle else []))
    return PrincipalAxes(I_1, I_2, phi_1)


def _direction(p: Problem, moments: SecondMoments) -> sp.Symbol:
    c, I_y, I_z, I_yz = worksheet_of(moments.centroid), moments.I_y, moments.I_z, moments.I_yz
    name, expect = c.named("phi_1"), sp.atan2(2 * I_yz, I_y - I_z, evaluate=False) / 2
    angle = factors(sp.S.Half, sp.atan(2 * I_yz / terms(I_y, -I_z)))
    if p.decide(I_y > I_z):
        p.explain(
            Text(
                "The product of inertia vanishes for the axes turned by $phi_1$. As $I_y > I_z$, this angle leads "
                "to the "
                "axis of $I_1$.",
                "Für die um $phi_1$ gedrehten Achsen verschwindet das Deviationsmoment. Wegen $I_y > I_z$ führt "
                "dieser Winkel zur Achse von $I_1$.",
            )
        )
        formula = angle
    else:
        sense = 1 if p.decide(I_yz > 0) else -1
        if p.decide(I_y >= I_z):
            p.explain(
                Text(
                    "As $I_y = I_z$, the principal axes are the diagonals. The sign of $I_yz$ tells which has $I_1$.",
                    "Wegen $I_y = I_z$ sind die Winkelhalbierenden Hauptachsen. Das Vorzeichen von $I_yz$ zeigt, zu "
                    "welcher $I_1$ gehört.",
                )
            )
            formula = sense * sp.pi / 4
        else:
            p.explain(
                Text(
                    "The product of inertia vanishes for the axes turned by $phi_2$. As $I_y < I_z$, this angle leads "
                    "to the axis of $I_2$; that of $I_1$ is at right angles to it.",
                    "Für die um $phi_2$ gedrehten Achsen verschwindet das Deviationsmoment. Wegen $I_y < I_z$ führt "
                    "dieser Winkel zur Achse von $I_2$; die Achse von $I_1$ steht senkrecht darauf.",
                )
            )
            formula = terms(p.let(c.named("phi_2"), angle, "deg"), sense * p.name("90°", sp.pi / 2, "deg"))
    phi_1 = p.let(name, formula, "deg", expect=expect, mistakes={OTHER_PRINCIPAL_AXIS: formula + sp.pi / 2})
    p.in_general(phi_1, expect)
    return phi_1


def turned_axes(p: Problem, moments: SecondMoments, angle: sp.Expr) -> TurnedAxes:
    """The second moments about the axes η and ζ, turned by ``angle`` (in radians, as all symbols) from y towards z."""
    c, I_y, I_z, I_yz = worksheet_of(moments.centroid), moments.I_y, moments.I_z, moments.I_yz
    p.convention(
        PRODUCT_CONVENTION
        if I_yz != 0
        else Text(
            "The product of inertia is $I_etazeta = -int eta zeta dA$.",
            "Für das Deviationsmoment gilt $I_etazeta = -int eta zeta dA$.",
        )
    )
    c.step(
        p,
        Text("Turned axes", "Gedrehte Achsen"),
        Text(
            "In the transformation formulas the angle counts from $y$ towards $z$.",
            "In den Transformationsformeln zählt der Winkel von $y$ nach $z$.",
        ),
    )
    solved = properties_of(moments).turned(angle)
    if not angle.is_Symbol:
        angle = p.let(c.named("phi"), angle, "deg")
    mean, half = terms(I_y, I_z) / 2, terms(I_y, -I_z) / 2

    def transformed(double: sp.Expr) -> list[sp.Expr]:
        cos, sin = sp.cos(double), sp.sin(double)
        return [
            terms(mean, factors(half, cos), I_yz * sin),
            terms(mean, -factors(half, cos), -I_yz * sin),
            terms(-factors(half, sin), I_yz * cos),
        ]

    names, unit, found = ("I_eta", "I_zeta", "I_etazeta"), f"{c.unit}^4", []
    forms = map(transformed, (2 * angle, -2 * angle, angle))
    for name, expect, right, backwards, single in zip(names, solved, *forms, strict=True):
        mistakes = {TURNED_THE_WRONG_WAY: backwards, SINGLE_ANGLE: single}
        found.append(p.let(c.named(name), right, unit, expect=expect, mistakes=mistakes))
    if not c.brief:
        p.explain(Text("As a check, the sum is unchanged.", "Zur Probe: Die Summe bleibt bei der Drehung gleich."))
        p.let(c.named("I_p"), terms(*found[:2]), unit, law=terms(I_y, I_z))
    return TurnedAxes(*found)
