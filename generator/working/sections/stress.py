"""From the section values to the stress: edge fibres, section modulus, bending about one axis or two."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from generator.exercise.authoring.problem import Problem, draft_of
from generator.figures.subjects.sections import section_figure
from generator.maths.exact import exact
from generator.maths.grouping import factors, terms
from generator.mechanics.sections.geometry import outermost
from generator.mechanics.sections.shapes import Point, Polygon, Rectangle, Section
from generator.mechanics.sections.stress import SectionStress, stress_from
from generator.working.mistakes import WRONG_EDGE_FIBRE
from generator.working.sections.centroid import Cells, Centroid, Worksheet, coincide, worksheet_of
from generator.working.sections.mistakes import HALF_DEPTH, M_Z_SIGN, NO_M_Z, NO_NORMAL_FORCE, NO_PRODUCT, ZERO_PRODUCT
from generator.working.sections.moments import Axis, SecondMoments, across, properties_of
from generator.working.sections.parts import shortest
from generator.working.sizes import largest_of
from grader.base.errors import InputError
from grader.base.text import Text

_SIDES = {"z": ("top", "bottom"), "y": ("right", "left")}
"""Where the least and the greatest value of each coordinate lie on the sheet."""

_MOMENT_CONVENTION = Text(
    "A positive $M_y$ causes tension on the side of positive $z$, a positive $M_z$ on the side of negative $y$.",
    "Ein positives $M_y$ erzeugt Zug auf der Seite positiver $z$, ein positives $M_z$ auf der Seite negativer $y$.",
)
_TENSION_CONVENTION = Text("Tensile stress is positive.", "Zugspannungen sind positiv.")


@dataclass(frozen=True)
class EdgeStresses:
    """With their signs, and the coordinates of the two fibres from the centroid."""

    top: sp.Symbol
    bottom: sp.Symbol
    z_top: sp.Symbol
    z_bottom: sp.Symbol


@dataclass(frozen=True)
class NormalStress:
    """σ = mean + slope_y·y + slope_z·z from the centroid. ``angle`` runs from y towards z to the neutral axis."""

    mean: sp.Expr
    slope_y: sp.Expr
    slope_z: sp.Expr
    angle: sp.Symbol
    maximum: sp.Symbol
    minimum: sp.Symbol
    at: Mapping[str, sp.Symbol]


def _from_centroid(c: Worksheet, k: str, place: sp.Expr) -> sp.Expr:
    return terms(*sp.Add.make_args(shortest(place)), 0 if c.symmetric.get(k) == 0 else -c.along(k))


def _fibres(p: Problem, c: Worksheet, k: str) -> tuple[Cells, tuple[sp.Expr, ...]]:
    """The edge fibres' coordinates from the centroid, printed when first needed, and as the solver has them."""
    return draft_of(p).once((c, "fibres", k), lambda: _write_fibres(p, c, k))


def _write_fibres(p: Problem, c: Worksheet, k: str) -> tuple[Cells, tuple[sp.Expr, ...]]:
    i, section = "yz".index(k), c.section
    directions = [(sense * (1 - i), sense * i) for sense in (-1, 1)]
    edges = p.observe(lambda value: tuple(outermost(section, d, value)[i] for d in directions))
    found = []
    for side, edge, other in zip(_SIDES[k], edges, edges[::-1], strict=True):
        half = shortest((edge - other) / 2)
        formula = half if k in c.symmetric else _from_centroid(c, k, edge)
        found.append(p.let(c.named(f"{k}_{side}"), formula, c.unit, mistakes={HALF_DEPTH: half}))
    return tuple(found), tuple(edge - getattr(c.solved, f"{k}_S") for edge in edges)


def section_modulus(p: Problem, centroid: Centroid, I: sp.Symbol, axis: Axis = "y") -> sp.Symbol:
    """W about a principal axis, from its second moment ``I``: the one that belongs to the farther edge fibre."""
    c, k = worksheet_of(centroid), across(axis)
    c.step(
        p,
        Text("Section modulus", "Widerstandsmoment"),
        Text(
            "The fibre farthest from the axis has the largest stress.",
            "Die Faser mit dem größten Abstand von der Achse wird am stärksten beansprucht.",
        ),
    )
    (low, high), edges = _fibres(p, c, k)
    farther, nearer = (high, -low) if p.decide(high >= -low) else (sp.Abs(low), high)
    expect = getattr(c.solved, f"I_{axis}") / sp.Max(-edges[0], edges[1], evaluate=False)
    mistakes = {WRONG_EDGE_FIBRE: I / nearer}
    W = p.let(c.named(f"W_{axis}"), I / farther, f"{c.unit}^3", expect=expect, mistakes=mistakes, positive=True)
    p.in_general(W, I / largest_of(low, high))
    return W


def edge_stresses(
    p: Problem,
    centroid: Centroid,
    I_y: sp.Symbol,
    M: sp.Expr,
    N: sp.Expr | int = 0,
    *,
    names: tuple[str, str] = ("sigma_top", "sigma_bottom"),
) -> EdgeStresses:
    """The stress at the top and at the bottom, with its diagram. y must be a principal axis; a positive M sags."""
    c, M, N = worksheet_of(centroid), exact(M), exact(N)
    p.convention(_TENSION_CONVENTION)
    c.step(
        p,
        Text("Stress at the edge fibres", "Randspannungen"),
        Text(
            "The stress is linear in the distance $z$ from the centroid, so it is extreme at the top and at the "
            "bottom.",
            "Die Spannung verläuft linear im Abstand $z$ vom Schwerpunkt; ihre Extremwerte liegen am oberen und am "
            "unteren Rand.",
        ),
    )
    (fibres, edges), solved = _fibres(p, c, "z"), c.solved
    if p.decide(abs(solved.I_yz) > solved.I_y / 10**9):
        raise InputError("y is not a principal axis of this section, so it bends skew. Use normal_stress().")
    stresses = []
    for name, z, other, edge in zip(names, fibres, fibres[::-1], edges, strict=True):
        mistakes = {WRONG_EDGE_FIBRE: N / c.A - M * other / I_y} | ({NO_NORMAL_FORCE: M * z / I_y} if N != 0 else {})
        expect = N / solved.A + M * edge / solved.I_y
        formula = terms(N / c.A, factors(M / I_y, z))
        stresses.append(p.let(c.named(name), formula, "MPa", expect=expect, mistakes=mistakes))
    p.sketch(section_figure(c.section, dimensions=False, axes="centroid", centroid=True, stress=tuple(stresses)))
    return EdgeStresses(stresses[0], stresses[1], *fibres)


def normal_stress(
    p: Problem,
    moments: SecondMoments,
    *,
    N: sp.Expr | int = 0,
    M_y: sp.Expr | int = 0,
    M_z: sp.Expr | int = 0,
    points: Mapping[str, Point] | None = None,
) -> NormalStress:
    """The stress over the section, its neutral axis, its extremes, and its values at named ``points``."""
    c, (N, M_y, M_z) = worksheet_of(moments.centroid), map(exact, (N, M_y, M_z))
    if M_y == 0 and M_z == 0:
        raise InputError(
            "normal_stress() needs a bending moment, M_y or M_z. Without one the stress is N/A throughout."
        )
    p.convention(_MOMENT_CONVENTION)
    p.convention(_TENSION_CONVENTION)
    solved = stress_from(c.section, properties_of(moments), N, M_y, M_z)
    mean, slope_y, slope_z = _plane(p, moments, N, M_y, M_z)
    angle, on_axis = _neutral_axis(p, c, (mean, slope_y, slope_z), solved)

    c.step(
        p,
        Text("Stress at the outermost points", "Spannungen in den äußersten Punkten"),
        Text(
            "The stress is extreme at the points farthest from the neutral axis.",
            "Die Spannung wird in den Punkten extrem, die am weitesten von der Nulllinie entfernt sind.",
        ),
    )
    places, highest, lowest = _with_extremes(p, c.section, (slope_y, slope_z), points or {})
    line = (on_axis, angle * 180 / sp.pi)
    p.sketch(section_figure(c.section, dimensions=False, axes="centroid", neutral_axis=line, points=places))
    at, expected = {}, []
    for label, (y, z) in places.items():
        shares = [
            factors(slope, p.let(c.named(f"{k}_{label}"), _from_centroid(c, k, place), c.unit))
            for k, place, slope in (("y", y, slope_y), ("z", z, slope_z))
            if slope != 0
        ]
        expected.append(solved.mean + solved.slope_y * (y - c.y_S) + solved.slope_z * (z - c.z_S))
        at[label] = p.let(c.named(f"sigma_{label}"), terms(mean, *shares), "MPa", expect=expected[-1])
    maximum = p.let(c.named("sigma_max"), at[highest], "MPa", expect=sp.Max(*expected, evaluate=False))
    minimum = p.let(c.named("sigma_min"), at[lowest], "MPa", expect=sp.Min(*expected, evaluate=False))

    # A shortcut or a slip that turns the neutral axis may make other corners the outermost.
    spans = _bending_spans(c, slope_y, slope_z)
    extremes = {
        maximum: sp.Max(*at.values(), evaluate=False),
        minimum: sp.Min(*at.values(), evaluate=False),
    }
    if spans:
        extremes[maximum] = mean + sp.Max(*(middle + reach for middle, reach in spans), evaluate=False)
        extremes[minimum] = mean + sp.Min(*(middle - reach for middle, reach in spans), evaluate=False)
        for mistake in [NO_PRODUCT, ZERO_PRODUCT] * (moments.I_yz != 0) + [NO_M_Z] * (M_y != 0 and M_z != 0):
            p.mistake(mistake, extremes)
    for extreme, formula in extremes.items():
        p.in_general(extreme, formula)
    return NormalStress(mean, slope_y, slope_z, angle, maximum, minimum, at)


def _bending_spans(c: Worksheet, slope_y: sp.Expr, slope_z: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
    """The bending stress in the middle of each rectangle, with what its corners add, and at each corner of a polygon.

    None if a hole or a round part may decide where the outline runs.
    """
    found: list[tuple[Point, sp.Expr]] = []
    for shape in c.section.shapes:
        if shape.hole or not isinstance(shape, Rectangle | Polygon):
            return []
        if isinstance(shape, Polygon):
            found += [(point, sp.S.Zero) for point in shape.points]
        else:
            found.append((shape.centre, (abs(slope_y) * shape.width + abs(slope_z) * shape.height) / 2))
    return [(slope_y * (y - c.y_S) + slope_z * (z - c.z_S), reach) for (y, z), reach in found]


def _with_extremes(
    p: Problem, section: Section, slopes: Point, points: Mapping[str, Point]
) -> tuple[dict[str, Point], str, str]:
    """The points, with those of the greatest and the least stress added if they are new, and these two's labels."""
    directions = [slopes, (-slopes[0], -slopes[1])]
    places = {label: (exact(y), exact(z)) for label, (y, z) in points.items()}
    labels = []
    for y, z in p.observe(lambda value: tuple(outermost(section, direction, value) for direction in directions)):
        same = [label for label, at in places.items() if coincide(at[0], y) and coincide(at[1], z)]
        labels.append(same[0] if same else next(label for label in "PQRTUVW" if label not in places))
        places.setdefault(labels[-1], (y, z))
    return places, labels[0], labels[1]


def _plane(p: Problem, moments: SecondMoments, N: sp.Expr, M_y: sp.Expr, M_z: sp.Expr) -> list[sp.Expr]:
    """The three coefficients of the stress; plainly 0 where no load gives one."""
    c, I_y, I_z, I_yz = worksheet_of(moments.centroid), moments.I_y, moments.I_z, moments.I_yz
    law = "sigma_N + " * (N != 0) + "k_y y + k_z z"
    c.step(
        p,
        Text("Distribution of stress", "Spannungsverteilung"),
        Text(
            f"With $y$ and $z$ measured from the centroid, the stress is $sigma = {law}$.",
            f"Mit $y$ und $z$ vom Schwerpunkt aus ist die Spannung $sigma = {law}$.",
        ),
    )
    mean = sp.S.Zero if N == 0 else p.let(c.named("sigma_N"), N / c.A, "MPa", mistakes={NO_NORMAL_FORCE: 0})
    principal = [-M_z / I_z, M_y / I_y]
    forms = [[-M / I_z, M_y / I_y] for M in (M_z, -M_z, 0)]
    if I_yz != 0:
        D = p.let(c.named("Delta"), terms(I_y * I_z, -(I_yz**2)), f"{c.unit}^8", positive=True)
        forms = [[terms(M_y * I_yz, -M * I_y) / D, terms(M_y * I_z, -M * I_yz) / D] for M in (M_z, -M_z, 0)]
        if I_yz.is_Symbol:
            p.mistake(ZERO_PRODUCT, {I_yz: 0})
    slopes = []
    for k, formula, flipped, about_y, plain in zip("yz", *forms, principal, strict=True):
        mistakes = {M_Z_SIGN: flipped} | ({NO_PRODUCT: plain} if I_yz != 0 else {})
        mistakes |= {NO_M_Z: about_y} if M_y != 0 and M_z != 0 else {}
        slope = p.let(c.named(f"k_{k}"), formula, f"MPa/{c.unit}", mistakes=mistakes)
        slopes.append(formula if formula == 0 else slope)
    return [mean, *slopes]


def _neutral_axis(p: Problem, c: Worksheet, plane: Sequence[sp.Expr], solved: SectionStress) -> tuple[sp.Symbol, Point]:
    """Its angle, and a point of it in the reference axes."""
    mean, slope_y, slope_z = plane
    k, slope = ("y", slope_y) if slope_z == 0 else ("z", slope_z)
    passes = (
        Text("It passes through the centroid.", "Sie geht durch den Schwerpunkt.")
        if mean == 0
        else Text(f"It meets the ${k}$ axis at ${k}_0$.", f"Sie schneidet die ${k}$-Achse bei ${k}_0$.")
    )
    c.step(
        p,
        Text("Neutral axis", "Spannungsnulllinie"),
        Text(
            "The neutral axis is the line $sigma = 0$. Its angle $beta$ counts from $y$ towards $z$.",
            "Die Nulllinie ist die Gerade $sigma = 0$. Ihr Winkel $beta$ zählt von $y$ nach $z$.",
        ),
        passes,
    )
    formula = sp.pi / 2 if slope_z == 0 else sp.atan(-slope_y / slope_z)
    angle = p.let(c.named("beta"), formula, "deg", expect=solved.neutral_axis and solved.neutral_axis.angle)
    shift = 0 if mean == 0 else p.let(c.named(f"{k}_0"), -mean / slope, c.unit)
    return angle, (c.y_S + shift, c.z_S) if k == "y" else (c.y_S, c.z_S + shift)
