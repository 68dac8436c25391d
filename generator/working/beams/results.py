"""What is read off a solved elastic line: deflections, slopes, w(x) and the largest deflection."""

from dataclasses import replace
from typing import Literal

import sympy as sp

from generator.exercise.authoring.problem import Problem
from generator.maths.grouping import terms
from generator.mechanics.algebra.formulas import sample, tidy
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import Node, Structure
from generator.working.beams.conditions import Field, field_at
from generator.working.beams.line import CONSTANTS_LEFT_OUT, ElasticLine
from generator.working.statics.algebra import in_notation
from generator.working.statics.internal_forces import Segment
from generator.working.statics.shortcuts import by_shortcuts
from grader.base.errors import InputError
from grader.base.text import Text


def _segment_at(line: ElasticLine, node: Node, side: str) -> tuple[Segment, sp.Expr]:
    before = [(segment, segment.length) for segment in line.segments if segment.second == node]
    ends = before + [(segment, sp.S.Zero) for segment in line.segments if segment.first == node]
    if not ends:
        raise InputError(f"Node {node.name} does not lie on the beam. Add it to the structure's points.")
    return ends[0 if side == "before" else -1]


def _let(
    p: Problem, line: ElasticLine, name: str, total: sp.Expr, field: Field, unit: str, law: str, expect: sp.Expr | None
) -> sp.Symbol:
    value, bare = total / field.stiffness, total.xreplace(dict.fromkeys(line.constants, sp.S.Zero)) / field.stiffness
    mistakes = {CONSTANTS_LEFT_OUT: bare} if bare not in (value, 0) else {}
    return p.let(name, value, unit, law=p.name(law, value) if law else (), expect=expect, mistakes=mistakes)


def _name_shortcuts(
    p: Problem, line: ElasticLine, result: sp.Symbol, segment: Segment, place: sp.Expr, *, turns: bool = False
) -> None:
    """A simpler structure has other conditions, so its deformation does not follow from its reactions alone."""

    def solved(structure: Structure) -> sp.Expr:
        other = replace(segment, structure=structure)
        return -other.expected("rotation", place) if turns else other.expected("w", place)

    for mistake, value in by_shortcuts(line.found, solved).items() if line.found else ():
        p.mistake(mistake, {result: value})


def _curve_name(field: Field) -> str:
    """The equations of the integration have the name already; this one prints alike."""
    return field.name(0) + "\u200b" * 2


def _follow_curve(
    p: Problem,
    result: sp.Symbol,
    field: Field,
    take: Literal["value", "slope", "peak"],
    start: sp.Expr | None = None,
    end: sp.Expr | None = None,
) -> None:
    """If `deflection_curve` has defined w(x), a student may take the result from their own."""
    if p.is_named(name := _curve_name(field)):
        p.follows(result, p.unknown(name), take, field.x, start, end)


def deflection(p: Problem, line: ElasticLine, at: Node, *, unit: str = "mm", name: str = "") -> sp.Symbol:
    """w at a node, positive downwards, named as w_B."""
    segment, place = _segment_at(line, at, "before")
    field = field_at(line.fields, at, "before")
    name = name or f"w_{at.name.strip('_')}"
    w = _let(p, line, name, field.at(0, at), field, unit, field.name(0, at), segment.expected("w", place))
    _name_shortcuts(p, line, w, segment, place)
    _follow_curve(p, w, field, "value", field.place(at))
    return w


def slope(
    p: Problem, line: ElasticLine, at: Node, *, side: str = "after", unit: str = "deg", name: str = ""
) -> sp.Symbol:
    """w′ at a node, which is positive clockwise, named as φ_B. At a hinge, ``side`` is "before" or "after"."""
    segment, place = _segment_at(line, at, side)
    field = field_at(line.fields, at, side)
    name, expect = name or f"phi_{at.name.strip('_')}", -segment.expected("rotation", place)
    angle = _let(p, line, name, field.at(1, at, side), field, unit, field.name(1, at), expect)
    _name_shortcuts(p, line, angle, segment, place, turns=True)
    other_end = segment.second if at == segment.first else segment.first
    _follow_curve(p, angle, field, "slope", field.place(at), field.place(other_end))
    return angle


def deflection_curve(p: Problem, line: ElasticLine, after: Node | None = None) -> sp.Symbol:
    """w(x) of the segment that begins at the node ``after``, by default the first. It can be asked as a formula.

    A slip in it is carried into the deflections and slopes that are written after it.
    """
    node = after or line.fields[0].nodes[0]
    segment, field = _segment_at(line, node, "after")[0], field_at(line.fields, node)
    expect = segment.expected("w", field.x) if len(field.nodes) == 2 else None
    curve = _let(p, line, _curve_name(field), field.deflection.formula, field, "mm", "", expect)
    if expect is not None:
        _name_shortcuts(p, line, curve, segment, field.x)
    return curve


def largest_deflection(p: Problem, line: ElasticLine, *, unit: str = "mm") -> tuple[sp.Symbol, sp.Expr]:
    """w_max and its place on the beam's x. All lengths must be multiples of one given, and so must all loads."""
    members = list(dict.fromkeys(segment.member for segment in line.segments))
    peaks = [solve(line.structure).member(member).peak("w") for member in members]
    index = p.largest([abs(peak.value) for peak in peaks])
    position, nodes = members[index].start.x + peaks[index].s, line.structure.nodes_on(members[index])
    p.step(Text("Largest deflection", "Größte Durchbiegung"))
    if at := next((node for node in nodes if abs(sample(node.x - position)) < 1e-9), None):
        name = at.name.strip("_")
        p.explain(Text(f"The beam deflects most at {name}.", f"Der Balken biegt sich in {name} am stärksten durch."))
        largest, field = deflection(p, line, at, unit=unit, name="w_max"), field_at(line.fields, at, "before")
        _follow_curve(p, largest, field, "peak")
        return largest, field.place(at)
    start = [node for node in nodes if sample(node.x) < sample(position)][-1]
    field, segment = field_at(line.fields, start), _segment_at(line, start, "after")[0]
    place = sp.expand(position - field.nodes[0].x)
    is_exact = not place.has(sp.Float)
    # The line is level there, so four decimals of the place give w to eight.
    place = tidy(place.xreplace({n: sp.Rational(round(n * 10_000), 10_000) for n in place.atoms(sp.Float)}))
    p.explain(
        Text(
            "The deflection is largest where the tangent is level" + (":" if is_exact else ". Solved numerically:"),
            "Die Durchbiegung ist dort am größten, wo die Tangente waagerecht ist"
            + (":" if is_exact else ". Numerisch gelöst:"),
        )
    )
    x, passed = p.unknown("x_m", positive=True), field.nodes.index(start)
    level, w = (
        terms(*(t.factor * terms(x, -t.start) ** t.power for t in curve.parts if t.node <= passed))
        for curve in (field.slope, field.deflection)
    )
    if is_exact:
        p.equation(level, 0, label=f"w{field.index}'({x}) = 0")
    p.let(x, place)
    expect = segment.expected("w", x - field.place(start))
    largest = _let(p, line, "w_max", w, field, unit, f"w{field.index}({in_notation(x)})", expect)
    _follow_curve(p, largest, field, "peak")
    _follow_curve(p, largest, field, "value", x)  # the place may be known without the formula, as by symmetry
    return largest, x
