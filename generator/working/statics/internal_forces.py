"""The working for internal forces: N, V and M by sections, their values at nodes, the largest moment, diagrams."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import sympy as sp

from generator.exercise.authoring.parts import Drawing, Mistake
from generator.exercise.authoring.problem import Problem, draft_of
from generator.figures.subjects.diagrams import diagram
from generator.figures.subjects.free_body import cut_figure
from generator.maths.grouping import root, terms, ungrouped
from generator.mechanics.algebra.formulas import is_zero, tidy
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import Bar, Beam, Member, Node, Structure
from generator.working.sizes import largest_of
from generator.working.statics.algebra import expanded, formula, in_notation, ordered_sum, polynomial, row_of
from generator.working.statics.body import Cut, Span, force_terms, moment_terms, point_on, slips_in
from generator.working.statics.peaks import largest_size
from generator.working.statics.reactions import Reactions
from grader.base.errors import InputError
from grader.base.text import Text

_WORDS = {
    "N": Text("normal force", "Normalkraft"),
    "V": Text("shear force", "Querkraft"),
    "M": Text("bending moment", "Biegemoment"),
}


@dataclass(frozen=True, eq=False)
class Segment:
    """A member between two neighbouring nodes. ``x`` runs from 0 at ``first`` to ``length`` at ``second``.

    N, V and M are polynomials in x, in the loads and the named reactions.
    """

    structure: Structure
    member: Member
    first: Node
    second: Node
    x: sp.Symbol
    length: sp.Expr
    N: sp.Expr
    V: sp.Expr
    M: sp.Expr
    index: str  # what follows the letter in the name of one of its functions: "_2"
    slips: Mapping[Mistake, sp.Expr]  # M as it comes out with each mistake
    offset: sp.Expr = sp.S.Zero  # where it begins on the coordinate that the solution prints

    def expected(self, quantity: str, x: sp.Expr) -> sp.Expr:
        """The solver's value of N, V, M, u, w or rotation."""
        piece = next(p for p in solve(self.structure).member(self.member).pieces if p.first == self.first)
        return piece.polynomial(quantity, piece.start + x)  # type: ignore[arg-type]


End = tuple[Segment, sp.Expr]


def coordinate(p: Problem, name: str, length: sp.Expr) -> sp.Symbol:
    """Several load cases share their coordinates."""
    return p.unknown(name) if p.is_named(name) else p.coordinate(name, 0, length)


@lru_cache(maxsize=512)
def sum_at(found: Reactions, cut: Cut, quantity: str, slip: Mistake | None = None) -> sp.Expr:
    """An internal force as the sum of what acts on the kept side."""
    span = cut.span
    actions = found.body.actions(found.body.side(span, cut.kept), cut)
    sense = -1 if cut.kept == span.first else 1
    cos, sin = (sense * share for share in span.member.direction)
    if quantity == "M":
        parts = moment_terms(actions, point_on(span.member, span.start + cut.x), sense, cut, slip)
    else:
        parts = force_terms(actions, (cos, sin) if quantity == "N" else (sin, -cos))
    zeros = {unknown for unknown, row in found.solved.items() if not row}
    return terms(*(part for part in parts if not part.free_symbols & zeros))


def _cut(found: Reactions, span: Span, x: sp.Symbol, shortest: bool) -> Cut:
    """The side with the fewest reactions still unknown and the fewest loads; or with the shortest polynomial."""

    def effort(cut: Cut) -> tuple[int, int]:
        moment = sum_at(found, cut, "M")
        size = len(sp.Add.make_args(expanded(moment)))
        if shortest:
            return 0, size
        actions = found.body.actions(found.body.side(span, cut.kept), cut)
        return len(moment.free_symbols & set(found.solved)) * bool(found.redundants), len(actions) + size

    return min((Cut(span, x, span.first), Cut(span, x, span.second)), key=effort)


def internal_forces(
    p: Problem, found: Reactions, quantities: str = "NVM", *, shortest: bool = False
) -> tuple[Segment, ...]:
    """Cut each segment and print those ``quantities`` that are not zero everywhere. Redundants stay symbols.

    ``shortest`` keeps the side that gives M the fewest terms when it is multiplied out.
    """
    cuts = _cuts(p, found, shortest)
    segments = tuple(_segment(found, cut) for cut in cuts)
    shown = [q for q in quantities if any(found.in_redundants(getattr(s, q)) != 0 for s in segments)]
    p.step(Text("Bending moment", "Momentenverlauf") if shown == ["M"] else Text("Internal forces", "Schnittgrößen"))
    if len(cuts) == 1:
        p.sketch(_cut_figure(found, cuts[0]))
    for number, (cut, segment) in enumerate(zip(cuts, segments, strict=True), 1):
        p.explain(_where(found, cut, number if len(cuts) > 1 else None))
        for quantity in shown:
            _write(p, f"{quantity}{segment.index}({cut.x})", sum_at(found, cut, quantity), cut.x)
    return segments


def silent_segments(found: Reactions, left: Node) -> tuple[Segment, ...]:
    """The segments of a beam whose moment is printed in one formula. Places on it are counted from its left end."""
    x = sp.Symbol("x", real=True)
    return tuple(
        replace(_segment(found, _cut(found, span, x, True)), index=found.case, offset=tidy(span.first.x - left.x))
        for span in found.body.spans
    )


def _cuts(p: Problem, found: Reactions, shortest: bool) -> list[Cut]:
    spans = found.body.spans
    names = [f"x_{number}" for number in range(1, len(spans) + 1)] if len(spans) > 1 else ["x"]
    return [_cut(found, s, coordinate(p, name, s.length), shortest) for s, name in zip(spans, names, strict=False)]


def _segment(found: Reactions, cut: Cut) -> Segment:
    span = cut.span
    slips = slips_in(found.body.actions(found.body.side(span, cut.kept), cut))
    N, V, M = (expanded(sum_at(found, cut, quantity)) for quantity in "NVM")
    wrong = {slip: expanded(sum_at(found, cut, "M", slip)) for slip in slips}
    index = cut.x.name[1:] + found.case
    return Segment(found.structure, span.member, span.first, span.second, cut.x, span.length, N, V, M, index, wrong)


def _write(p: Problem, name: str, total: sp.Expr, x: sp.Symbol) -> None:
    """Multiplied out as well, where that makes it no longer."""
    plain = polynomial(total, x)
    counts = [len(form.args) if ungrouped(form).is_Add else 1 for form in (total, plain)]
    differs = set(sp.Add.make_args(ungrouped(total))) != set(sp.Add.make_args(ungrouped(plain)))
    p.equation(p.name(name, expanded(total)), total, *([plain] if differs and counts[1] <= counts[0] else []))


def _cut_figure(found: Reactions, cut: Cut) -> Drawing:
    span, keeps_start = cut.span, cut.kept == cut.span.first
    x = cut.x if keeps_start else terms(span.length, -cut.x)
    bars = {r.source.name: r.symbol for r in found.body.restraints if isinstance(r.source, Bar)}
    keep = "start" if keeps_start else "end"
    return cut_figure(found.structure, span.member, found.labels, keep=keep, x=x, bars=bars)


def _where(found: Reactions, cut: Cut, number: int | None) -> Text:
    span = cut.span
    first, second, kept = (node.name.strip("_") for node in (span.first, span.second, cut.kept))
    limits = f"$0 <= {cut.x} <= {in_notation(span.length)}$"
    side = f"the part towards {kept}", f"Teil auf der Seite von {kept}"
    if all(other.member.direction == (1, 0) for other in found.body.spans):
        side = ("the left part", "linken Teil") if cut.kept == span.first else ("the right part", "rechten Teil")
    heads = (f"Segment {number}, from", f"Bereich {number}, von") if number else ("From", "Von")
    return Text(
        f"{heads[0]} {first} to {second} ({limits}). Equilibrium of {side[0]}:",
        f"{heads[1]} {first} bis {second} ({limits}). Gleichgewicht am {side[1]}:",
    )


def value_at(curve: sp.Expr, x: sp.Symbol, place: sp.Expr) -> sp.Expr:
    """A polynomial at one place, with a term for each load and each reaction."""
    parts = sp.Add.make_args(expanded(curve.xreplace({x: place})))
    return ordered_sum(sorted(parts, key=lambda part: str(part.as_coeff_Mul()[1])))


def _ends(segments: Sequence[Segment], node: Node) -> list[End]:
    ends = [(s, s.length) for s in segments if s.second == node]
    return ends + [(s, sp.S.Zero) for s in segments if s.first == node]


def _simplest(ends: Sequence[End], end: End, quantity: str) -> End:
    """Of the ends that meet at a node with the same value as this one, that with the fewest terms."""
    value = end[0].expected(quantity, end[1])
    equal = [(segment, place) for segment, place in ends if is_zero(segment.expected(quantity, place) - value)]
    return min(equal, key=lambda e: len(sp.Add.make_args(expanded(getattr(e[0], quantity).xreplace({e[0].x: e[1]})))))


def _name_at(segment: Segment, quantity: str, place: sp.Expr) -> str:
    """M_2(a). On a coordinate that runs through, the side of a jump is marked as well."""
    name, node = f"{quantity}{segment.index}", segment.first if place == 0 else segment.second
    if not segment.index.startswith("_"):
        on_node = solve(segment.structure).member(segment.member).value
        is_inner = node in segment.structure.nodes_on(segment.member)[1:-1]
        beams = [m for m in segment.structure.members if isinstance(m, Beam) and node in (m.start, m.end)]
        sides = [(on_node, "before"), (on_node, "after")] if is_inner else []
        sides += [(solve(segment.structure).member(beam).value, "after") for beam in beams]
        if len({tidy(value(quantity, node, side)) for value, side in sides}) > 1:  # type: ignore[arg-type]
            name += "_right" if place == 0 else "_left"
    return f"{name}({in_notation(segment.offset + place)})"


def _let_at(p: Problem, segment: Segment, quantity: str, place: sp.Expr, name: str) -> sp.Symbol:
    value = value_at(getattr(segment, quantity), segment.x, place)
    law = _name_at(segment, quantity, place)
    wrong = {slip: value_at(M, segment.x, place) for slip, M in segment.slips.items()} if quantity == "M" else {}
    return p.let(
        name or law,
        value,
        law=p.name(law, value) if name else (),
        expect=segment.expected(quantity, place),
        mistakes={slip: instead for slip, instead in wrong.items() if instead != value},
    )


def internal_force(
    p: Problem,
    segments: Sequence[Segment],
    quantity: str,
    at: Node,
    *,
    side: str = "after",
    member: Member | str | None = None,
    name: str = "",
) -> sp.Symbol:
    """N, V or M at a node, as M_B. Where it jumps, ``side`` is "before" or "after"; at a corner, add ``member``."""
    wanted = getattr(member, "name", member)
    ends = _ends([segment for segment in segments if wanted in (None, segment.member.name)], at)
    if quantity not in _WORDS or not ends:
        raise InputError(f"There is no {quantity} at node {at.name}. Ask for N, V or M at a node on a beam.")
    segment, place = _simplest(ends, ends[0 if side == "before" else -1], quantity)
    plain = f"{quantity}_{at.name.strip('_')}"
    beside = f"{plain}_{'left' if side == 'before' or ends[-1][1] != 0 else 'right'}"
    names = (plain, beside, f"{quantity}({at.name.strip('_')})")
    return _let_at(p, segment, quantity, place, name or next((n for n in names if not p.is_named(n)), plain))


def _turning_points(p: Problem, segment: Segment) -> list[sp.Expr]:
    """The zeros of V inside the segment, for this variant."""
    c, b, a = (segment.V.coeff(segment.x, power) for power in range(3))
    if not p.decide(sp.Abs(a) > 0):  # a trapezoid's two ends may happen to be equal
        zeros = [] if b == 0 else [terms(formula(row_of(c, ()))) / -b if c.is_Add else -c / b]
    elif b == 0:
        zeros = [root(tidy(-c / a))]
    else:
        middle = tidy(-b / (2 * a))
        zeros = [terms(middle, sense * root(terms(middle**2, tidy(-c / a)))) for sense in (-1, 1)]
    return [zero for zero in zeros if p.observe(partial(_is_inside, zero, segment.length))]


def _possible_peaks(p: Problem, segment: Segment) -> list[sp.Expr]:
    """M at the zeros of V, whatever the reactions are; zero for one that lies outside the segment."""
    c, b, a = (segment.V.coeff(segment.x, power) for power in range(3))
    if p.decide(sp.Abs(a) > 0):
        spread = sp.sqrt(sp.Abs(b**2 - 4 * a * c, evaluate=False))  # without real zeros, two places that do no harm
        zeros = [(sense * spread - b) / (2 * a) for sense in (-1, 1)]
    else:
        zeros = [-c / b] if p.decide(sp.Abs(b) > 0) else []
    peaks = []
    for zero in zeros:
        place = p.name("x_V", zero, "m")
        inside = sp.Max(0, sp.sign(place * (segment.length - place), evaluate=False), evaluate=False)
        peaks.append(inside * segment.M.xreplace({segment.x: place}))
    return peaks


def _is_inside(place: sp.Expr, length: sp.Expr, value: Callable[[sp.Expr], float]) -> bool:
    return 1e-6 < value(place) / value(length) < 1 - 1e-6


def _known(p: Problem, segment: Segment, place: sp.Expr) -> sp.Symbol:
    name = _name_at(segment, "M", place)
    return p.unknown(name) if p.is_named(name) else _let_at(p, segment, "M", place, "")


def known_moment(p: Problem, segments: Sequence[Segment], segment: Segment, place: sp.Expr) -> sp.Symbol:
    """M at an end of a segment: the quantity that `internal_force` has defined for it, or else a new line."""
    node = segment.first if place == 0 else segment.second
    end = _simplest(_ends(segments, node), (segment, place), "M")
    name = f"M_{node.name.strip('_')}"
    if not p.is_named(name):
        return _let_at(p, end[0], "M", end[1], name)
    is_same = is_zero(p.closed_form(p.unknown(name)) - p.closed_form(end[0].expected("M", end[1])))
    return p.unknown(name) if is_same and name not in draft_of(p).derivation.parameters else _known(p, *end)


def largest_moment(p: Problem, segments: Sequence[Segment], name: str = "M_max") -> sp.Symbol:
    """The largest magnitude of M, from its values at the nodes and where V is zero. The reactions must be known."""
    p.step(Text("Largest bending moment", "Größtes Biegemoment"))
    p.explain(
        Text(
            "The moment is largest at the end of a segment, or where the shear force passes through zero.",
            "Das Moment wird an einer Bereichsgrenze am größten oder dort, wo die Querkraft durch null geht.",
        )
    )
    candidates: list[sp.Symbol] = []
    for node in dict.fromkeys(node for segment in segments for node in (segment.first, segment.second)):
        ends = _ends(segments, node)
        distinct = dict.fromkeys(_simplest(ends, end, "M") for end in ends)
        candidates += [_known(p, *end) for end in distinct if not is_zero(end[0].expected("M", end[1]))]
    in_any_case = [*candidates, *(peak for segment in segments for peak in _possible_peaks(p, segment))]
    turns = [(segment, zero) for segment in segments for zero in _turning_points(p, segment)]
    for number, (segment, zero) in enumerate(turns, 1):
        place = p.unknown("x_0" if len(turns) == 1 else f"x_0_{number}")
        local = place - segment.offset
        p.equation(value_at(segment.V, segment.x, local), 0, label=f"V{segment.index}({place}) = 0")
        p.let(place, terms(segment.offset, zero))
        value = value_at(segment.M, segment.x, local)
        candidates.append(p.let(f"M{segment.index}({place})", value, expect=segment.expected("M", local)))
    sizes = [sp.Abs(candidate) for candidate in candidates]
    if len(candidates) == 1 or (p.symbolic and candidates):  # a closed form must not be left with bars round it
        largest = candidates[p.largest(sizes)]
        size = largest if p.decide(largest > 0) else -largest
    else:
        size = sp.Max(*sizes, evaluate=False) if sizes else 0
    x = sp.Dummy(real=True)
    result = p.let(name, size, expect=largest_size([(s.expected("M", x), s.length) for s in segments], x))
    if in_any_case:
        p.in_general(result, largest_of(*in_any_case))
    # After a shortcut, the moment may be largest at a place that is no candidate here.
    anywhere = largest_size([(s.M.xreplace({s.x: x}), s.length) for s in segments], x)
    for slip in draft_of(p).derivation.slips.values():
        if slip.mistake.shortcut and not any(candidate.name in slip.replacements for candidate in candidates):
            p.mistake(slip.mistake, {result: anywhere})
    return result


def diagrams(p: Problem, structure: Structure, quantities: str = "NVM") -> None:
    """The diagrams of those of N, V, M and w that are not zero everywhere."""
    solution = solve(structure)
    pieces = [piece for member in structure.members for piece in solution.member(member).pieces]
    shown = [q for q in quantities if any(any(piece.coefficients(q)) for piece in pieces)]  # type: ignore[arg-type]
    if shown:
        p.step(Text("Diagrams", "Verläufe"))
        p.sketch(diagram(solution, *shown))
