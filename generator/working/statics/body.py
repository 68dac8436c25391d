"""A structure cut free: what acts on each of its parts, and the sums of forces and moments as they are written down."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.maths.grouping import factors
from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.plane.structure import Bar, Force, LineLoad, Member, Moment, Node, Pin, Structure, Support
from generator.working.statics.algebra import expanded, sign_and_size
from grader.base.errors import InputError
from grader.base.text import Text

LEVER_OF_LINE_LOAD = Mistake(
    "line-load-lever",
    Text(
        "The resultant of a uniform line load acts at the middle of the loaded length, not at its end.",
        "Die Resultierende einer Gleichstreckenlast greift in der Mitte der belasteten Strecke an, nicht am Ende.",
    ),
)
TRIANGLE_CENTROID = Mistake(
    "triangular-load-centroid",
    Text(
        "The resultant of a triangular load acts at a third of its length from the high end.",
        "Die Resultierende einer Dreieckslast greift bei einem Drittel der Länge an, vom hohen Ende aus gemessen.",
    ),
)
COUPLE_REVERSED = Mistake(
    "couple-reversed",
    Text(
        "The applied couple has gone in with the wrong sense of rotation.",
        "Das eingeprägte Moment ist mit dem falschen Drehsinn eingegangen.",
    ),
)

Point = tuple[sp.Expr, sp.Expr]
ZERO = sp.S.Zero
# These letters stand for an area, a modulus, a load, a length or an internal force, so they cannot name a reaction.
_RESERVED = frozenset("AEFGILMNQV")


@dataclass(frozen=True)
class Action:
    """A force of ``size`` times ``direction`` at a point, or without a direction a couple."""

    at: Point
    size: sp.Expr
    direction: Point | None
    slip: tuple[Mistake, tuple["Action", ...]] | None = None  # what a student who makes this mistake takes it for


@dataclass(frozen=True)
class Restraint:
    """An unknown: one reaction of a support, or the force in a bar. It acts along ``direction``, or is a couple."""

    symbol: sp.Symbol
    source: Support | Bar
    node: Node
    direction: Point | None


@dataclass(frozen=True)
class Span:
    """A member between two neighbouring nodes."""

    member: Member
    first: Node
    second: Node

    @property
    def start(self) -> sp.Expr:
        return self.member.position(self.first)

    @property
    def length(self) -> sp.Expr:
        return tidy(self.member.position(self.second) - self.start)


@dataclass(frozen=True)
class Part:
    """Nodes, and the spans between them."""

    nodes: tuple[Node, ...]
    spans: tuple[Span, ...]


@dataclass(frozen=True)
class Cut:
    """A section through a span at x, and the end of the span that is kept."""

    span: Span
    x: sp.Symbol
    kept: Node


@dataclass(frozen=True)
class FreeBody:
    """Supports and bars are replaced by forces. Each of the ``parts`` is a tree of spans, or a joint of bars."""

    structure: Structure
    spans: tuple[Span, ...]
    restraints: tuple[Restraint, ...]
    parts: tuple[Part, ...]

    @property
    def unknowns(self) -> tuple[sp.Symbol, ...]:
        return tuple(dict.fromkeys(restraint.symbol for restraint in self.restraints))

    def side(self, span: Span, node: Node) -> Part:
        """All that hangs on this end of the span."""
        return _reached(node, [other for other in self.spans if other != span])

    def actions(self, part: Part, cut: Cut | None = None) -> list[Action]:
        found = [Action((r.node.x, r.node.y), r.symbol, r.direction) for r in self.restraints if r.node in part.nodes]
        for load in self.structure.loads:
            if isinstance(load, LineLoad):
                found += _resultants(load, part, cut)
            elif isinstance(load, Force) and load.at in part.nodes:
                at = load.at.x, load.at.y
                found += [Action(at, size, axis) for size, axis in zip((load.x, load.y), AXES, strict=True)]
            elif isinstance(load, Moment) and load.at in part.nodes:
                couple = Action((load.at.x, load.at.y), load.value, None)
                found.append(replace(couple, slip=(COUPLE_REVERSED, (replace(couple, size=-load.value),))))
        return [action for action in found if action.size != 0]


AXES: tuple[Point, Point] = ((sp.S.One, ZERO), (ZERO, sp.S.One))


def cut_free(structure: Structure, symbol: Callable[[Sequence[str]], sp.Symbol]) -> FreeBody:
    """``symbol`` makes an unknown from the first of several names that is free."""
    loaded = {load.on for load in structure.loads if isinstance(load, LineLoad)}
    bars = [m for m in structure.members if isinstance(m, Bar) and m not in loaded and len(structure.nodes_on(m)) == 2]
    spans = [Span(m, *ends) for m in structure.members if m not in bars for ends in pairwise(structure.nodes_on(m))]
    nodes = [node for node in structure.nodes if not _is_anchor(structure, node, bars)]
    restraints = [r for support in structure.supports if support.at in nodes for r in _reactions(support, symbol)]
    for bar in bars:
        force = symbol([f"S_{bar.name}"] if len(bars) > 1 else ["S", f"S_{bar.name}"])
        cos, sin = bar.direction
        ends = (bar.start, (cos, sin)), (bar.end, (-cos, -sin))
        restraints += [Restraint(force, bar, node, pull) for node, pull in ends if node in nodes]
    parts: list[Part] = []
    for node in nodes:
        if all(node not in part.nodes for part in parts):
            parts.append(_reached(node, spans))
    if any(len(part.spans) >= len(part.nodes) for part in parts):
        raise InputError("The beams form a closed ring, for which no working can be written. Open it, or use bars.")
    return FreeBody(structure, tuple(spans), tuple(restraints), tuple(parts))


def _is_anchor(structure: Structure, node: Node, bars: Sequence[Bar]) -> bool:
    """A pin that holds nothing but one bar. That bar is then the support."""
    members = [member for member in structure.members if node in structure.nodes_on(member)]
    here = [item for item in (*structure.supports, *structure.loads) if getattr(item, "at", None) == node]
    return len(members) == len(here) == 1 and members[0] in bars and isinstance(here[0], Pin)


def _reactions(support: Support, symbol: Callable[[Sequence[str]], sp.Symbol]) -> Iterator[Restraint]:
    name = support.at.name.strip("_")
    for line in support.lines:
        names = [f"{name}_{axis}" for axis, along in zip("xy", AXES, strict=True) if line == along]
        if len(support.lines) == 1 and name not in _RESERVED:
            names.insert(0, name)
        if not name[0].isalpha():
            names = [f"R_{other}" for other in names]
        yield Restraint(symbol([*names, f"F_{name}", f"R_{name}"]), support, support.at, line)
    if support.holds_rotation:
        yield Restraint(symbol([f"M_{name}", f"M_R_{name}"]), support, support.at, None)


def _reached(start: Node, spans: Sequence[Span]) -> Part:
    nodes = [start]
    for node in nodes:
        ends = (end for span in spans if node in (span.first, span.second) for end in (span.first, span.second))
        nodes += [end for end in dict.fromkeys(ends) if end not in nodes]
    return Part(tuple(nodes), tuple(span for span in spans if span.first in nodes))


def point_on(member: Member, s: sp.Expr) -> Point:
    cos, sin = member.direction
    return member.start.x + cos * s, member.start.y + sin * s


def _resultants(load: LineLoad, part: Part, cut: Cut | None) -> Iterator[Action]:
    """Of as much of the load as lies on the part: a rectangle and a triangle for each direction."""
    member = load.on
    ranges = [(span.start, span.start + span.length) for span in part.spans if span.member == member]
    if cut and cut.span.member == member:
        start, here = cut.span.start, cut.span.start + cut.x
        is_before = cut.kept == cut.span.first
        ranges = [*ranges, (start, here)] if is_before else [(here, start + cut.span.length), *ranges]
    if not ranges:
        return
    low, high = ranges[0][0], ranges[-1][1]
    length = sign_and_size(high - low, *((cut.x, cut.span.length) if cut else ()))[1]
    for (first, last), axis in zip((load.x, load.y), AXES, strict=True):
        slope = tidy((last - first) / member.length)
        at_low, at_high = (tidy(first + slope * s) for s in (low, high))
        # The rectangle takes the height at the end that is not cut, so only the triangle's height depends on x.
        from_high = at_high == 0 or bool(cut and high.has(cut.x) != low.has(cut.x) and low.has(cut.x))
        places = [point_on(member, low + (high - low) * sp.Rational(n, 6)) for n in range(7)]
        block = Action(places[3], (at_high if from_high else at_low) * length, axis)
        yield replace(block, slip=(LEVER_OF_LINE_LOAD, (replace(block, at=places[0]), replace(block, at=places[6]))))
        wedge = Action(places[2 if from_high else 4], (-slope if from_high else slope) * length**2 / 2, axis)
        yield replace(wedge, slip=(TRIANGLE_CENTROID, (replace(wedge, at=places[4 if from_high else 2]),)))


def force_terms(actions: Iterable[Action], along: Point) -> list[sp.Expr]:
    forces = ((action.size, action.direction) for action in actions if action.direction)
    return [size * share for size, (x, y) in forces if (share := tidy(x * along[0] + y * along[1])) != 0]


def moment_terms(
    actions: Iterable[Action], pivot: Point, sense: int = 1, cut: Cut | None = None, slip: Mistake | None = None
) -> list[sp.Expr]:
    """Each force times its lever. Counter-clockwise is positive, or with ``sense=-1`` clockwise."""
    found = []
    for action in actions:
        if action.slip and action.slip[0] == slip:
            action = _mistaken(action, action.slip[1], pivot)
        if action.direction is None:
            found.append(sense * action.size)
            continue
        levers = pivot[1] - action.at[1], action.at[0] - pivot[0]
        for share, lever in zip(action.direction, levers, strict=True):
            if share != 0:
                turn, arm = sign_and_size(lever, *((cut.x, cut.span.length) if cut else ()))
                force = sense * turn * share * action.size
                found += [force * arm if abs(force.as_coeff_Mul()[0]) == 1 and force.is_Number else factors(force, arm)]
    return [term for term in found if term != 0]


def _mistaken(action: Action, instead: Sequence[Action], pivot: Point) -> Action:
    """Of two ends, the load is put at the far one, and only if it starts at the pivot: q L² in place of q L²/2."""
    if len(instead) == 1:
        return instead[0]
    for near, far in (instead, instead[::-1]):
        if all(expanded(a - b) == 0 for a, b in zip(near.at, pivot, strict=True)):
            return far
    return action


def slips_in(actions: Iterable[Action]) -> list[Mistake]:
    return list(dict.fromkeys(action.slip[0] for action in actions if action.slip))
