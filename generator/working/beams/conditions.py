"""A beam's elastic line before its constants are known, and the conditions that the supports and joints set for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp

from generator.exercise.authoring.problem import Problem
from generator.maths.grouping import factors, terms
from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.plane.structure import Bar, ElasticSupport, Member, Misfit, Node, Temperature
from generator.working.beams.curves import Curve
from generator.working.statics.algebra import expanded, in_notation
from generator.working.statics.body import AXES, Cut, Restraint, Span
from generator.working.statics.internal_forces import sum_at, value_at
from generator.working.statics.reactions import Reactions


@dataclass(frozen=True)
class Field:
    """A stretch with one formula for EI w' and one for EI w. With Macaulay's brackets it is the whole beam."""

    nodes: tuple[Node, ...]
    stiffness: sp.Expr
    index: str
    slope: Curve
    deflection: Curve

    @property
    def x(self) -> sp.Symbol:
        return self.slope.x

    def place(self, node: Node) -> sp.Expr:
        return tidy(node.x - self.nodes[0].x)

    def name(self, order: int, node: Node | None = None) -> str:
        """w or w′, as a function or at a node."""
        return f"w{self.index}" + "'" * order + f"({self.x if node is None else in_notation(self.place(node))})"

    def at(self, order: int, node: Node, side: str = "after") -> sp.Expr:
        """EI w or EI w′ at a node."""
        passed = max(self.nodes.index(node) - (side == "before"), 0)
        return (self.slope if order else self.deflection).at(self.place(node), passed)


@dataclass(frozen=True)
class Condition:
    """``label`` says what is required, and ``left = right`` is what follows."""

    label: sp.Basic
    left: sp.Expr
    right: sp.Expr = sp.S.Zero


def field_at(fields: Sequence[Field], node: Node, side: str = "after") -> Field:
    holding = [field for field in fields if node in field.nodes]
    return holding[0 if side == "before" else -1]


def _says(left: sp.Expr, right: sp.Expr) -> sp.Basic:
    return sp.Eq(left, right, evaluate=False)


def _free_stretch(found: Reactions, member: Member, length: sp.Expr) -> list[sp.Expr]:
    """What heat and misfit add to this much of a member."""
    loads = [load for load in found.structure.loads if getattr(load, "on", None) == member]
    heat = [member.alpha * load.change * length for load in loads if isinstance(load, Temperature)]
    return heat + [load.length * length / member.length for load in loads if isinstance(load, Misfit)]


def _stretch(found: Reactions, span: Span, stiffness: sp.Expr | None) -> list[sp.Expr]:
    """∫ N / EA over a span, and its free stretch."""
    parts = _free_stretch(found, span.member, span.length)
    if stiffness is not None:
        x = sp.Symbol("xi", positive=True)
        sums = (sum_at(found, Cut(span, x, end), "N") for end in (span.second, span.first))
        N = expanded(min(sums, key=lambda total: len(total.free_symbols & set(found.solved))))
        mean = sum(N.coeff(x, power) * x**power / (power + 1) for power in range(3))
        parts.insert(0, value_at(mean, x, span.length) * span.length / stiffness)
    return parts


def _movement(found: Reactions, restraint: Restraint) -> sp.Expr:
    """How far the node moves along the line of the reaction, or turns."""
    source, line = restraint.source, restraint.direction or (0, 0)
    if isinstance(source, Bar):
        anchor = source.start if source.end == restraint.node else source.end
        ground = next(support for support in found.structure.supports if support.at == anchor).settlement
        give = [restraint.symbol * source.length / (source.E * source.A)] if source.A is not None else []
        give += _free_stretch(found, source, source.length)
    else:
        ground = source.settlement
        give = [restraint.symbol / source.stiffness] if isinstance(source, ElasticSupport) else []
    return ground[0] * line[0] + ground[1] * line[1] - sp.Add(*give)


def _axial_displacement(found: Reactions, spans: Sequence[Span], origin: Node, node: Node) -> sp.Expr:
    """u at a node less u at the origin."""
    start, end = _number(spans, origin), _number(spans, node)
    (low, high), sense = sorted((start, end)), 1 if start < end else -1
    stiffnesses = [None if span.member.A is None else span.member.E * span.member.A for span in spans]
    pairs = zip(spans[low:high], stiffnesses[low:high], strict=True)
    return terms(*(sense * part for span, stiffness in pairs for part in _stretch(found, span, stiffness)))


def boundary_conditions(
    p: Problem, found: Reactions, spans: Sequence[Span], fields: Sequence[Field]
) -> tuple[list[Condition], list[sp.Symbol]]:
    """One for each reaction, from left to right; and the unknown shift u_0, if the beam needs one."""
    restraints = sorted(found.body.restraints, key=lambda r: _number(spans, r.node))
    lengthwise = [r for r in restraints if r.direction and r.direction[0] != 0]
    anchor = next((r for r in lengthwise if r.direction == AXES[0]), None)
    shift = [] if anchor or not lengthwise else [p.unknown("u_0")]
    origin, u_origin = (anchor.node, _movement(found, anchor)) if anchor else (spans[0].first, sp.Add(*shift))
    conditions = []
    for restraint in restraints:
        node, moved = restraint.node, _movement(found, restraint)
        cos, sin = restraint.direction or (0, 1)
        order = int(restraint.direction is None)
        fixed = [s for s in spans if node in (s.first, s.second) and not found.structure.is_hinged(s.member, node)]
        if order and not fixed:
            continue
        side = "before" if order and fixed[-1].second == node else "after"
        field = field_at(fields, node, side)
        if cos == 0:
            w = -moved / sin
            label = _says(p.unknown(field.name(order, node)), w)
            conditions.append(Condition(label, field.at(order, node, side), field.stiffness * w))
        elif restraint is not anchor:
            u = terms(u_origin, _axial_displacement(found, spans, origin, node))
            conditions.append(_lengthwise(p, found, spans, field, restraint, u, origin))
    return conditions, shift


def _number(spans: Sequence[Span], node: Node) -> int:
    return [spans[0].first, *(span.second for span in spans)].index(node)


def _lengthwise(
    p: Problem, found: Reactions, spans: Sequence[Span], field: Field, restraint: Restraint, u: sp.Expr, origin: Node
) -> Condition:
    """u cos − w sin is the movement along the line of the reaction."""
    assert restraint.direction
    (cos, sin), node, moved = restraint.direction, restraint.node, _movement(found, restraint)
    name = f"u{field.index}({in_notation(field.place(node))})"
    u_here = p.name(name, u) if u != 0 else p.unknown(name)
    if u != 0:
        p.equation(u_here, u)
    if sin != 0:
        tilt = tidy(cos / sin).replace(sp.sin, lambda angle: sp.tan(angle) * sp.cos(angle))
        label = _says(p.unknown(field.name(0, node)), terms(u_here * tilt, -moved / sin))
        return Condition(label, field.at(0, node), field.stiffness * expanded(u * tilt - moved / sin))
    if expanded(u * cos - moved).free_symbols & set(found.symbols):
        return Condition(_says(u_here, moved / cos), u, moved / cos)
    # The beam is axially rigid. Any uniform EA, however large, gives these forces.
    low, high = sorted((_number(spans, origin), _number(spans, node)))
    total = terms(*(part for span in spans[low:high] for part in _stretch(found, span, sp.S.One)))
    return Condition(_says(factors(p.unknown("EA"), u_here), sp.S.Zero), total)


def transition_conditions(p: Problem, found: Reactions, fields: Sequence[Field]) -> Iterator[Condition]:
    """No step where two fields meet, and no kink unless there is a hinge."""
    for left, right in pairwise(fields):
        node = right.nodes[0]
        for order in (0,) if is_hinge(found, node) else (1, 0):
            label = _says(p.unknown(left.name(order, node)), p.unknown(right.name(order, node)))
            yield Condition(label, left.at(order, node), tidy(left.stiffness / right.stiffness) * right.at(order, node))


def is_hinge(found: Reactions, node: Node) -> bool:
    """Whether two spans meet at the node without passing on a moment."""
    spans = [span for span in found.body.spans if node in (span.first, span.second)]
    return len(spans) > 1 and any(found.structure.is_hinged(span.member, node) for span in spans)
