"""Stress under N and M in a symmetric section, deflection in skew bending, and the fully plastic section."""

from dataclasses import dataclass
from itertools import accumulate

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.sections import section_figure
from generator.maths.grouping import factors, terms
from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.sections.properties import shape_properties
from generator.mechanics.sections.shapes import Rectangle, Section
from generator.working.bending.cases import StandardBeam
from generator.working.mistakes import SIDES_SWAPPED
from generator.working.sections.centroid import Centroid, coincide, entry, part_table, worksheet_of
from generator.working.sections.mistakes import NO_NORMAL_FORCE, NO_PRODUCT
from generator.working.sections.moments import SecondMoments, properties_of
from grader.base.errors import InputError
from grader.base.text import Text

_WRONG_SIDE = Mistake(
    "bending-stress-on-the-wrong-side",
    Text(
        "The bending stress has the wrong sign. Check which edge the moment stretches.",
        "Die Biegespannung hat das falsche Vorzeichen. Prüfen Sie, welchen Rand das Moment dehnt.",
    ),
)
_AXIS_AT_CENTROID = Mistake(
    "plastic-axis-through-centroid",
    Text(
        "In the fully plastic section the neutral axis halves the area. It no longer runs through the centroid.",
        "Im vollplastischen Querschnitt halbiert die Nulllinie die Fläche. Sie geht nicht mehr durch den Schwerpunkt.",
    ),
    shortcut=True,
)
_ONE_SIDE = Mistake(
    "one-side-of-the-axis-only",
    Text(
        "The parts in tension and those in compression both add to the moment.",
        "Zug- und Druckzone tragen beide zum Moment bei.",
    ),
)


@dataclass(frozen=True)
class Superposed:
    """The uniform share, the bending stress at the bottom, and their sums at the two edges."""

    axial: sp.Symbol
    bending: sp.Symbol
    top: sp.Symbol
    bottom: sp.Symbol


def superposed_stresses(p: Problem, N: sp.Expr, M: sp.Expr, shape: Rectangle, unit: str = "cm") -> Superposed:
    """A step that adds N/A and ±M/W in a rectangle. A positive M pulls on the bottom."""
    b, h = shape.width, shape.height
    p.convention(Text("Tensile stress is positive.", "Zugspannungen sind positiv."))
    p.step(Text("Superposition of the stresses", "Überlagerung der Spannungen"))
    p.explain(
        Text(
            "The normal force gives a uniform stress. The moment adds a linear one, which is $sigma_M$ at the bottom "
            "and $-sigma_M$ at the top.",
            "Die Normalkraft erzeugt eine konstante Spannung. Das Moment fügt eine linear verteilte hinzu, unten "
            "$sigma_M$ und oben $-sigma_M$.",
        )
    )
    own = shape_properties(shape)
    A = p.let("A", b * h, f"{unit}^2", expect=own.A, positive=True)
    W = p.let("W", b * h**2 / 6, f"{unit}^3", expect=2 * own.I_y / h, positive=True)
    axial = p.let("sigma_N", N / A, "MPa", expect=N / own.A)
    bending = p.let("sigma_M", M / W, "MPa", expect=M * h / (2 * own.I_y))
    edges = []
    for name, side in (("top", -1), ("bottom", 1)):
        mistakes = {NO_NORMAL_FORCE: side * bending, _WRONG_SIDE: axial - side * bending}
        expect = N / own.A + side * M * h / (2 * own.I_y)
        edges.append(p.let(f"sigma_{name}", terms(axial, side * bending), "MPa", expect=expect, mistakes=mistakes))
    p.mistake(SIDES_SWAPPED, {W: h * b**2 / 6})
    p.sketch(section_figure(Section([shape]), dimensions=False, axes=False, stress=tuple(edges), height=30))
    return Superposed(axial, bending, *edges)


def skew_deflections(p: Problem, beam: StandardBeam, E: sp.Expr, moments: SecondMoments) -> tuple[sp.Symbol, sp.Symbol]:
    """A step that finds v along y and w along z, for a load along z."""
    I_y, I_z, I_yz = moments.I_y, moments.I_z, moments.I_yz
    p.step(Text("Deflections", "Durchbiegungen"))
    p.explain(
        Text(
            "The load causes $M_y$ alone. As $y$ and $z$ are not principal axes, the beam curves in both planes: "
            "$E w'' = -M_y I_z/Delta$ and $E v'' = -M_y I_yz/Delta$.",
            "Die Last erzeugt nur $M_y$. Da $y$ und $z$ keine Hauptachsen sind, krümmt sich der Balken in beiden "
            "Ebenen: $E w'' = -M_y I_z/Delta$ und $E v'' = -M_y I_yz/Delta$.",
        )
    )
    D = p.let("Delta", terms(I_y * I_z, -(I_yz**2)), f"{moments.centroid.unit}^8", positive=True)
    p.explain(
        Text(
            "The first equation is that of plane bending with $I_0$ in place of $I_y$, so the formula table gives $w$. "
            "The second differs from it by a constant factor and has the same boundary conditions.",
            "Die erste Gleichung ist die der geraden Biegung mit $I_0$ anstelle von $I_y$; $w$ folgt also aus der "
            "Biegelinientafel. Die zweite unterscheidet sich nur um einen konstanten Faktor und hat dieselben "
            "Randbedingungen.",
        )
    )
    # The independent route: split the load along the principal axes, and add the two deflections.
    solved = properties_of(moments)
    cos, sin = sp.cos(solved.phi_1), sp.sin(solved.phi_1)
    along, across = cos**2 / solved.I_1 + sin**2 / solved.I_2, sin * cos * (1 / solved.I_2 - 1 / solved.I_1)
    I_0 = p.let("I_0", D / I_z, f"{moments.centroid.unit}^4", expect=1 / along, positive=True)
    w = beam.deflection("w", E, I_0)
    v = p.let("v", factors(I_yz / I_z, w), "mm", expect=w * across / along)
    p.mistake(NO_PRODUCT, {I_0: I_y, v: 0})
    return v, w


def plastic_modulus(p: Problem, centroid: Centroid, yield_stress: sp.Expr) -> tuple[sp.Symbol, sp.Symbol]:
    """A step that finds z_pl and W_pl. The section is a stack of rectangles, listed downwards from its top at z̄ = 0."""
    c, unit = centroid, centroid.unit
    layers = [shape for shape in c.section.shapes if isinstance(shape, Rectangle) and not shape.hole]
    edges = [sp.S.Zero, *accumulate(layer.height for layer in layers)]
    stacked = (coincide(layer.centre[1], top + layer.height / 2) for layer, top in zip(layers, edges, strict=False))
    if len(layers) < len(c.section.shapes) or not all(stacked):
        raise InputError(
            "plastic_modulus() needs rectangles that lie one below the other, the first starting at z = 0."
        )
    p.step(Text("Fully plastic section", "Vollplastischer Querschnitt"))
    p.explain(
        Text(
            "Every fibre now carries the yield stress, in tension or in compression. There is no normal force, so the "
            "neutral axis halves the area. It lies $z_pl$ below the top edge.",
            "Jede Faser trägt nun die Fließspannung, als Zug oder als Druck. Da keine Normalkraft wirkt, halbiert die "
            "Nulllinie die Fläche. Sie liegt um $z_pl$ unter der Oberkante.",
        )
    )
    areas = [layer.width * layer.height for layer in layers]
    cut = next(i for i, above in enumerate(accumulate(areas)) if p.decide(2 * above >= sp.Add(*areas)))
    spans = list(zip((layer.width for layer in layers), edges, edges[1:], strict=False))
    z = p.unknown("z_pl", positive=True)
    surplus = sp.Add(*(b * (abs(low - z) - abs(top - z)) for b, top, low in spans))  # of area below the axis
    symmetric = len(layers) == 1 or "z" in worksheet_of(c).symmetric
    formula = terms(edges[cut], terms(c.A / 2, *(-area for area in areas[:cut])) / layers[cut].width)
    p.let(z, tidy(edges[-1] / 2) if symmetric else formula, unit, expect=z + surplus / layers[cut].width)

    def about(axis: sp.Expr) -> sp.Expr:
        """∫|z − axis| dA."""
        return sp.Add(
            *(b * ((low - axis) * abs(low - axis) - (top - axis) * abs(top - axis)) / 2 for b, top, low in spans)
        )

    b, top, low = spans[cut]
    above = [*spans[:cut], (b, top, z)]
    below = [*([(b, z, low)] if p.decide(low > z) else []), *spans[cut + 1 :]]
    total = _strip_table(p, unit, z, [(*strip, -1) for strip in above] + [(*strip, 1) for strip in below])
    W = p.let("W_pl", total, f"{unit}^3", expect=about(z), positive=True)
    p.in_general(W, about(z))
    p.mistake(_AXIS_AT_CENTROID, {z: c.z_S, W: about(c.z_S)})
    p.mistake(_ONE_SIDE, {W: total / 2})
    blocks = [(0, z, -yield_stress), (z, edges[-1], yield_stress)]
    axis = ((0, z), 0)
    p.sketch(section_figure(c.section, dimensions=False, axes=False, neutral_axis=axis, stress=blocks, z=sp.Dummy()))
    return z, W


def _strip_table(p: Problem, unit: str, axis: sp.Symbol, strips: list[tuple[sp.Expr, ...]]) -> sp.Symbol:
    """Strips are (width, top, bottom, side of the axis). Returns the sum of their first moments."""
    p.explain(
        Text(
            "The axis and the steps in width split the section into rectangles, numbered from the top. Each adds its "
            "area times the distance $e_i$ of its centroid from the axis.",
            "Nulllinie und Breitensprünge teilen den Querschnitt in Rechtecke, von oben gezählt. Jedes trägt seine "
            "Fläche mal dem Abstand $e_i$ seines Schwerpunkts von der Nulllinie bei.",
        )
    )
    heights = [low - top for _, top, low, _ in strips]
    areas = [
        entry(p, f"A_pl_{i}", strip[0] * h, f"{unit}^2")
        for i, (strip, h) in enumerate(zip(strips, heights, strict=True))
    ]
    arms = [side * ((top + low) / 2 - axis) for _, top, low, side in strips]
    moments = [area * arm for area, arm in zip(areas, arms, strict=True)]
    total = p.name("sum e_i A_i", terms(*moments), f"{unit}^3")
    part_table(
        p,
        [
            ("$b_i$", unit, [strip[0] for strip in strips], ""),
            ("$h_i$", unit, heights, ""),
            ("$A_i$", f"{unit}^2", areas, ""),
            ("$e_i$", unit, arms, ""),
            ("$e_i A_i$", f"{unit}^3", moments, total),
        ],
    )
    return total
