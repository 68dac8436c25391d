"""Working for a thin-walled open profile that is symmetric about y: shear flow, wall forces and the shear centre."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.shear import profile_figure, shear_flow_figure
from generator.maths.grouping import factors, terms, whole
from generator.mechanics.algebra.formulas import is_zero, tidy
from generator.mechanics.sections.shear_flow import ThinProfile, Wall
from generator.working.mistakes import NO_PARALLEL_AXIS_TERM
from grader.base.errors import InputError
from grader.base.text import Text

FLOW_RESTARTED = Mistake(
    "incoming-shear-flow-left-out",
    Text(
        "The first moment runs on round a corner: it holds all walls from the free edges up to the cut.",
        "Das statische Moment läuft um die Ecke weiter: Es umfasst alle Wände von den freien Rändern bis zum Schnitt.",
    ),
    shortcut=True,
)
CONSTANT_FLOW = Mistake(
    "shear-flow-taken-as-constant",
    Text(
        "The shear flow grows along the wall, so its resultant is less than the largest flow times the length.",
        "Der Schubfluss wächst längs der Wand an; seine Resultierende ist kleiner als Größtwert mal Länge.",
    ),
    shortcut=True,
)
ONE_HALF = Mistake(
    "moment-of-one-half-only",
    Text(
        "The walls on both sides of the axis of symmetry turn the same way, and both count.",
        "Die Wände auf beiden Seiten der Symmetrieachse drehen im selben Sinn, und beide zählen.",
    ),
)


@dataclass(frozen=True)
class ProfileShear:
    """``stresses`` are those at the ends of the walls. ``forces`` leaves out walls whose line meets the origin."""

    I_y: sp.Symbol
    stresses: Mapping[Wall, sp.Symbol]
    forces: Mapping[Wall, sp.Symbol]
    y_M: sp.Symbol


@dataclass(frozen=True)
class _Strip:
    """A wall of the upper half, with the heights of its ends above the y axis."""

    number: int
    wall: Wall
    length: sp.Expr
    first: sp.Expr
    last: sp.Expr

    @property
    def moment(self) -> sp.Expr:
        return factors(self.wall.thickness, self.length, sp.expand((self.first + self.last) / 2))


def profile_shear(p: Problem, profile: ThinProfile, V: sp.Expr) -> ProfileShear:
    """All steps, for V along z. The walls above the y axis must run from the free edges towards that axis."""
    strips = _upper_half(p, profile)
    I_y = _second_moment(p, profile, strips)

    p.step(Text("Shear flow and shear stress", "Schubfluss und Schubspannung"))
    p.explain(
        Text(
            "The shear flow is $T = V S/I_y$, and the shear stress is $T/t$ in a wall $t$ thick. The first moment $S$ "
            "is zero at a free edge. From there, each wall adds its area times the distance of its middle from the "
            "$y$ axis. At the ends of the walls:",
            "Der Schubfluss ist $T = V S/I_y$, die Schubspannung $T/t$ (Wanddicke $t$). Das statische Moment $S$ "
            "ist am freien Rand null. Von dort aus kommt je Wand ihre Fläche mal dem Abstand ihrer Mitte von der "
            "$y$-Achse hinzu. An den Wandenden gilt:",
        )
    )
    moments: dict[Wall, sp.Symbol] = {}
    incoming, stresses = {}, {}
    for strip in strips:
        wall = strip.wall
        incoming[wall] = [S for other, S in moments.items() if other.end == wall.start]
        formula, slips = terms(*incoming[wall], strip.moment), {FLOW_RESTARTED: strip.moment} if incoming[wall] else {}
        moments[wall] = p.let(f"S_{strip.number}", formula, "cm^3", mistakes=slips, positive=True)
    for strip in strips:
        wall, t = strip.wall, strip.wall.thickness
        formula = factors(V, moments[wall]) / factors(I_y, t)
        expected = profile.shear_flow(wall, strip.length, V_z=V) / t
        stresses[wall] = p.let(f"tau_{strip.number}", formula, "MPa", expect=expected)
    p.sketch(
        shear_flow_figure(profile, V_z=V, unit=None if p.symbolic else "N/mm"),
        caption=Text("Shear flow and shear centre", "Schubfluss und Schubmittelpunkt"),
    )

    p.step(Text("Shear centre", "Schubmittelpunkt"))
    p.explain(
        Text(
            "Take moments about the origin; walls in line with it have no arm. The force in a wall is the area under "
            "its shear flow. That is linear in walls parallel to the $y$ axis, and parabolic in others.",
            "Die Momente werden um den Ursprung gebildet; Wände, deren Linie durch ihn geht, haben keinen Hebelarm. "
            "Die Kraft in einer Wand ist die Fläche unter ihrem Schubfluss, der parallel zur $y$-Achse linear und "
            "sonst parabolisch verläuft.",
        )
    )
    arms = {strip: arm for strip in strips if (arm := _arm(profile, strip)) != 0}
    forces = {s.wall: _force(p, profile, s, incoming[s.wall], moments[s.wall], V, I_y) for s in arms}
    return ProfileShear(I_y, stresses, forces, _shear_centre(p, profile, V, arms, forces))


def _upper_half(p: Problem, profile: ThinProfile) -> list[_Strip]:
    heights = {name: -z for name, (_, z) in profile.points.items()}
    upper = [wall for wall in profile.walls if p.decide(heights[wall.start] + heights[wall.end] > 0)]
    mirrored = {(frozenset(profile.points[at] for at in (w.start, w.end)), w.thickness) for w in profile.walls}
    is_symmetric = mirrored == {(frozenset((y, -z) for y, z in ends), t) for ends, t in mirrored}
    runs_inwards = all(set(profile.beyond(wall, wall.start)) <= set(upper[:i]) for i, wall in enumerate(upper))
    if not (is_symmetric and runs_inwards and 2 * len(upper) == len(profile.walls)):
        raise InputError(
            "This working needs a profile that is symmetric about the y axis, with a point where it crosses that axis. "
            "List the walls above the axis in order, each running from the free edges towards it."
        )
    return [_Strip(i, w, profile.length(w), heights[w.start], heights[w.end]) for i, w in enumerate(upper, 1)]


def _second_moment(p: Problem, profile: ThinProfile, strips: list[_Strip]) -> sp.Symbol:
    p.step(Text("Second moment of area", "Flächenträgheitsmoment"))
    p.explain(
        Text(
            "By symmetry the upper half will do, taken twice. Each wall gives its parallel-axis term and its own "
            "second moment, which is negligible for a thin wall parallel to the $y$ axis.",
            "Wegen der Symmetrie genügt die obere Hälfte, doppelt gezählt. Jede Wand liefert ihren Steiner-Anteil und "
            "ihr Eigenträgheitsmoment; dieses ist bei einer dünnen Wand parallel zur $y$-Achse vernachlässigbar.",
        )
    )
    p.sketch(profile_figure(profile, labels={strip.wall: strip.number for strip in strips}, height=36))
    shares = []
    for strip in strips:
        t, length, rise = strip.wall.thickness, strip.length, strip.first - strip.last
        shifted = factors(t, length, whole(sp.expand((strip.first + strip.last) / 2)) ** 2)
        is_upright = is_zero(rise**2 - length**2)
        own = 0 if rise == 0 else factors(t, *([whole(length) ** 3] if is_upright else [length, whole(rise) ** 2])) / 12
        slips = {NO_PARALLEL_AXIS_TERM: own} if strip.last != 0 else {}
        shares.append(p.let(f"I_{strip.number}", terms(own, shifted), "cm^4", mistakes=slips, positive=True))
    return p.let("I_y", 2 * terms(*shares), "cm^4", expect=profile.properties.I_y, positive=True)


def _arm(profile: ThinProfile, strip: _Strip) -> sp.Expr:
    """About the origin, positive from y towards z."""
    (y_1, z_1), (y_2, z_2) = profile.points[strip.wall.start], profile.points[strip.wall.end]
    return tidy((y_1 * z_2 - z_1 * y_2) / strip.length)


def _force(
    p: Problem, profile: ThinProfile, strip: _Strip, before: list[sp.Symbol], S: sp.Symbol, V: sp.Expr, I_y: sp.Expr
) -> sp.Symbol:
    length, t = strip.length, strip.wall.thickness
    if strip.first == strip.last:
        area, restarted = factors(terms(*before, S) / 2, length), strip.moment * length / 2
    else:
        p.explain(
            Text(
                f"For the parabola of wall {strip.number}, Simpson's rule is exact. It needs $S$ in the wall's middle.",
                f"Für die Parabel der Wand {strip.number} ist die Simpson-Regel exakt. Sie braucht $S$ in Wandmitte.",
            )
        )
        half = factors(t, length / 2, sp.expand((3 * strip.first + strip.last) / 4))
        middle = p.let(f"S_{strip.number}_m", terms(*before, half), "cm^3")
        area, restarted = factors(terms(*before, 4 * middle, S) / 6, length), (4 * half + strip.moment) * length / 6
    expected, slips = profile.wall_force(strip.wall, V_z=V), {CONSTANT_FLOW: V * S * length / I_y}
    slips |= {FLOW_RESTARTED: V * restarted / I_y} if before else {}
    return p.let(f"F_{strip.number}", factors(V / I_y, area), "kN", expect=expected, mistakes=slips)


def _shear_centre(
    p: Problem, profile: ThinProfile, V: sp.Expr, arms: Mapping[_Strip, sp.Expr], forces: Mapping[Wall, sp.Symbol]
) -> sp.Symbol:
    p.explain(
        Text(
            "M lies on the axis of symmetry, where $V$ has the same moment as the wall forces of both halves "
            "(counter-clockwise positive).",
            "M liegt auf der Symmetrieachse, und zwar dort, wo $V$ dasselbe Moment hat wie die Wandkräfte beider "
            "Hälften (positiv gegen den Uhrzeigersinn).",
        )
    )
    senses = {strip: 1 if p.decide(arm > 0) else -1 for strip, arm in arms.items()}
    half = terms(*(sense * factors(forces[strip.wall], sense * arms[strip]) for strip, sense in senses.items()))
    return p.let("y_M", factors(2 / V, half), "mm", expect=profile.shear_centre[0], mistakes={ONE_HALF: half / V})
