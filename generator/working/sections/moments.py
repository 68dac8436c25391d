"""Second moments of area by the parallel-axis table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import sympy as sp

from generator.exercise.authoring.parts import Words
from generator.exercise.authoring.problem import Problem
from generator.maths.grouping import terms
from generator.mechanics.sections.parts import symmetric_about
from generator.mechanics.sections.properties import SectionProperties
from generator.mechanics.sections.shapes import Section
from generator.working.mistakes import NO_PARALLEL_AXIS_TERM, SIDES_SWAPPED
from generator.working.sections.centroid import (
    AT_THE_ORIGIN,
    PART,
    Centroid,
    Column,
    Worksheet,
    coincide,
    entry,
    part_table,
    say,
    worksheet_of,
)
from generator.working.sections.mistakes import (
    ABOUT_REFERENCE_AXES,
    HOLE_ADDED,
    NO_HOLE,
    NO_OWN_MOMENTS,
    NO_OWN_PRODUCT,
    OWN_PRODUCT_SIGN,
    PRODUCT_SIGN,
    ZERO_PRODUCT,
)
from generator.working.sections.parts import RECTANGLE, TRIANGLE
from grader.base.errors import InputError
from grader.base.text import Text

Axis = Literal["y", "z"]

PRODUCT_CONVENTION = Text(
    "The product of inertia is $I_yz = -int y z dA$.", "Für das Deviationsmoment gilt $I_yz = -int y z dA$."
)
_ARMS = {"y": "zz", "z": "yy", "yz": "yz"}
"""The two distances in the parallel-axis term of each moment."""
_TERMS = {"y": "z_i^2 A_i", "z": "y_i^2 A_i", "yz": "y_i z_i A_i"}
_MOST_LINES = 4
"""More own moments than this go into a table."""
_SMALL_SHARE = 0.031
"""Just above the margin of a shortcut, at the usual tolerance."""


@dataclass(frozen=True, eq=False)
class SecondMoments:
    """About the axes y and z through the centroid. ``I_yz`` is plainly 0 where symmetry makes it so."""

    I_y: sp.Symbol
    I_z: sp.Symbol
    I_yz: sp.Expr
    centroid: Centroid


def properties_of(moments: SecondMoments) -> SectionProperties:
    """For the solver to go on from: each of these values has been compared with its own."""
    c = moments.centroid
    return SectionProperties(c.A, c.y_S, c.z_S, moments.I_y, moments.I_z, moments.I_yz)


def across(axis: str) -> str:
    if axis not in ("y", "z"):
        raise InputError(f"The axis of a section is 'y' or 'z', not '{axis}'.")
    return _ARMS[axis][0]


def second_moment(p: Problem, centroid: Centroid, axis: Axis = "y") -> sp.Symbol:
    """The second moment of area about one axis through the centroid."""
    across(axis)
    title = Text("Second moment of area", "Flächenträgheitsmoment")
    return _written(p, worksheet_of(centroid), title, [axis])[axis]


def second_moments(p: Problem, centroid: Centroid) -> SecondMoments:
    """I_y, I_z and the product of inertia."""
    c = worksheet_of(centroid)
    split = Section(part.shape for part in c.parts)
    symmetric = symmetric_about(split, "y") or symmetric_about(split, "z")
    title = Text("Second moments of area", "Flächenträgheitsmomente")
    found = _written(p, c, title, ["y", "z"] if symmetric else ["y", "z", "yz"])
    if not symmetric:
        p.convention(PRODUCT_CONVENTION)
    elif not c.brief:
        p.explain(
            Text(
                "The section has an axis of symmetry, so $I_yz = 0$.",
                "Der Querschnitt hat eine Symmetrieachse, daher ist $I_yz = 0$.",
            )
        )
    return SecondMoments(found["y"], found["z"], found.get("yz", sp.S.Zero), centroid)


def _written(p: Problem, c: Worksheet, title: Words, axes: Sequence[str]) -> dict[str, sp.Symbol]:
    c.step(p, title, *_own_sentences(c, axes))
    own = {axis: _own_moments(p, c, axis, len(axes)) for axis in axes}
    if len(c.parts) == 1:
        return {axis: own[axis][0] for axis in axes}
    if _in_a_table(c, len(axes)):
        columns: list[tuple[Text | str, None]] = [(PART, None), *((f"$I_{axis}_i$", None) for axis in axes)]
        rows = [[str(i), *(part.sign * getattr(part.own, f"I_{k}") for k in axes)] for i, part in enumerate(c.parts, 1)]
        p.table(columns, rows)
    arms = {k: _arms(p, c, k) for k in "yz" if any(k in _ARMS[axis] for axis in axes)}
    arms = {k: distances for k, distances in arms.items() if any(arm != 0 for arm in distances)}
    if not c.brief:
        say(p, [_steiner_sentence(list(arms), c.symmetric == AT_THE_ORIGIN)])

    unit = f"{c.unit}^4"
    table: list[Column] = [("$A_i$", f"{c.unit}^2", c.areas, c.A)] if arms else []
    table += [(f"${k}_i$", c.unit, distances, "") for k, distances in arms.items()]
    sums: dict[str, list[sp.Expr]] = {axis: [] for axis in axes}
    for axis in axes:
        if any(moment != 0 for moment in own[axis]):
            sums[axis].append(p.name(f"sum I_{axis}_i", terms(*own[axis]), unit))
            table.append((f"$I_{axis}_i$", unit, own[axis], sums[axis][0]))
        if set(_ARMS[axis]) <= set(arms):
            cells, total = _parallel_axis_terms(p, c, axis, arms)
            if sums[axis]:
                _leave_out_own(p, c, axis, sums[axis][0], total)
            sums[axis].append(-total if axis == "yz" else total)
            table.append((f"${_TERMS[axis]}$", unit, cells, total))
    part_table(p, table)
    return {axis: _total(p, c, axis, terms(*sums[axis])) for axis in axes}


def _leave_out_own(p: Problem, c: Worksheet, axis: str, own: sp.Expr, shifted: sp.Expr) -> None:
    """In a section of fixed proportions, no numbers can make a small own product matter. There it is no shortcut."""
    if axis != "yz":
        p.mistake(NO_OWN_MOMENTS, {own: 0})
    elif len(c.solved.I_yz.free_symbols) > 1 or p.decide(abs(own) > _SMALL_SHARE * abs(own - shifted)):
        p.mistake(NO_OWN_MOMENTS, {own: 0})
        p.mistake(NO_OWN_PRODUCT, {own: 0})


def _total(p: Problem, c: Worksheet, axis: str, formula: sp.Expr) -> sp.Symbol:
    expect = getattr(c.solved, f"I_{axis}")
    total = p.let(c.named(f"I_{axis}"), formula, f"{c.unit}^4", expect=expect, positive=axis != "yz")
    if axis == "yz":
        p.mistake(ZERO_PRODUCT, {total: 0})
        for mistake in (OWN_PRODUCT_SIGN, NO_OWN_PRODUCT):  # often a small share, which later answers would not show
            p.mistake(mistake, {}, only=[total])
    return total


def _in_a_table(c: Worksheet, count: int) -> bool:
    return not c.brief and len(c.parts) * count > _MOST_LINES


def _own_moments(p: Problem, c: Worksheet, axis: str, count: int) -> list[sp.Expr]:
    """Each part's moment about its own centroid, with the mistakes made in it. That of a lone part is the result."""
    moments = []
    for i, part in enumerate(c.parts, 1):
        formula, unit = part.sign * getattr(part.own, f"I_{axis}"), f"{c.unit}^4"
        if len(c.parts) == 1:
            moment = _total(p, c, axis, formula)
        elif formula == 0:
            moments.append(formula)
            continue
        elif c.brief or _in_a_table(c, count):
            moment = entry(p, c.named(f"I_{axis}_{i}"), formula, unit)
        else:
            moment = p.let(c.named(f"I_{axis}_{i}"), formula, unit)
        if part.shape.hole:
            p.mistake(HOLE_ADDED, {moment: -formula})
            p.mistake(NO_HOLE, {moment: 0})
        if axis == "yz":
            p.mistake(OWN_PRODUCT_SIGN, {moment: -formula})
        elif part.kind in (RECTANGLE, TRIANGLE):
            p.mistake(SIDES_SWAPPED, {moment: part.sign * getattr(part.own, f"I_{across(axis)}")})
        moments.append(moment)
    return moments


def _arms(p: Problem, c: Worksheet, k: str) -> list[sp.Expr]:
    """From the centroid to those of the parts; plainly 0 for a part on an axis of symmetry."""
    on_axis = c.symmetric.get(k)
    arms = []
    for i, (part, place) in enumerate(zip(c.parts, c.places[k], strict=True), 1):
        if on_axis is not None and coincide(getattr(part.own, f"{k}_S"), on_axis):
            arms.append(sp.S.Zero)
        else:
            arms.append(p.name(f"arm_{k}_{i}", place - c.along(k), c.unit))
    return arms


def _parallel_axis_terms(
    p: Problem, c: Worksheet, axis: str, arms: dict[str, list[sp.Expr]]
) -> tuple[list[sp.Expr], sp.Symbol]:
    first, second = tuple(_ARMS[axis])
    cells = [u * v * area for u, v, area in zip(arms[first], arms[second], c.areas, strict=True)]
    total = p.name(f"sum {_TERMS[axis]}", terms(*cells), f"{c.unit}^4")
    about_reference = [u * v * area for u, v, area in zip(c.places[first], c.places[second], c.areas, strict=True)]
    p.mistake(NO_PARALLEL_AXIS_TERM, {total: 0})
    p.mistake(ABOUT_REFERENCE_AXES, {total: sp.Add(*about_reference)})
    if axis == "yz":
        p.mistake(PRODUCT_SIGN, {total: -sp.Add(*cells)})
    return cells, total


def _own_sentences(c: Worksheet, axes: Sequence[str]) -> Iterator[Words]:
    if len(c.parts) > 1:
        yield Text(
            "First, each part's second moment about its own centroid.",
            "Zuerst wird das Eigenträgheitsmoment jeder Teilfläche bestimmt.",
        )
    yield from (part.kind.moments for part in c.parts)
    if "yz" in axes and any(part.own.I_yz != 0 for part in c.parts):
        yield Text(
            "An area's own product of inertia is negative if it stretches into the quadrants where $y$ and $z$, "
            "measured from its centroid, have the same sign.",
            "Das Eigendeviationsmoment einer Fläche ist negativ, wenn sie sich vor allem in die Quadranten "
            "erstreckt, in "
            "denen $y$ und $z$, von ihrem Schwerpunkt aus gezählt, dasselbe Vorzeichen haben.",
        )


def _steiner_sentence(coordinates: Sequence[str], centred: bool) -> Text:
    if not coordinates:
        return Text(
            "The centroids of all parts lie on the axis, so there are no parallel-axis terms.",
            "Alle Teilschwerpunkte liegen auf der Achse; es gibt keine Steiner-Anteile.",
        )
    distances = [f"${k}_i$" if centred else f"${k}_i = bar({k})_i - {k}_S$" for k in coordinates]
    return Text(
        f"The parallel-axis theorem moves them to the centroid S, over the distances {' and '.join(distances)}.",
        f"Der Satz von Steiner überträgt sie auf den Schwerpunkt S, mit den Abständen {' und '.join(distances)}.",
    )
