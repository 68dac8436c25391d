"""Polynomials with Macaulay's brackets, and a beam's bending moment written in them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy as sp

from generator.maths.grouping import terms
from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.plane.structure import LineLoad, Node
from generator.working.statics.algebra import expanded, ordered_sum, sign_and_size
from generator.working.statics.body import Part
from generator.working.statics.reactions import Reactions


@dataclass(frozen=True)
class Term:
    """factor · ⟨x − start⟩ⁿ. It begins at the node with the number ``node``; from node 0 it is a plain power."""

    factor: sp.Expr
    power: int
    node: int = 0
    start: sp.Expr = sp.S.Zero


@dataclass(frozen=True)
class Curve:
    x: sp.Symbol
    parts: tuple[Term, ...]

    def plus(self, *parts: Term) -> "Curve":
        return Curve(self.x, (*self.parts, *(part for part in parts if part.factor != 0)))

    def negated(self) -> "Curve":
        return Curve(self.x, tuple(Term(-t.factor, t.power, t.node, t.start) for t in self.parts))

    def integrated(self) -> "Curve":
        return Curve(self.x, tuple(Term(t.factor / (t.power + 1), t.power + 1, t.node, t.start) for t in self.parts))

    def without(self, zeros: set[sp.Symbol]) -> "Curve":
        return Curve(self.x, tuple(part for part in self.parts if not part.factor.free_symbols & zeros))

    @property
    def formula(self) -> sp.Expr:
        x = self.x
        powers = (sp.SingularityFunction(x, t.start, t.power) if t.node else x**t.power for t in self.parts)
        return terms(*(t.factor * power for t, power in zip(self.parts, powers, strict=True)))

    def at(self, place: sp.Expr, passed: int) -> sp.Expr:
        """The value at a place that lies beyond the nodes numbered up to ``passed``, with like terms gathered."""
        found: dict[sp.Expr, sp.Expr] = {}
        for t in self.parts:
            if t.node <= passed:
                reach = place - t.start if place.has(self.x) else sign_and_size(place - t.start)[1]
                number, rest = (t.factor * reach**t.power).as_coeff_Mul()
                found[rest] = found.get(rest, 0) + number
        return ordered_sum([number * rest for rest, number in found.items() if number])


def polynomial_curve(expr: sp.Expr, x: sp.Symbol) -> Curve:
    parts = [part.as_coeff_exponent(x) for part in sp.Add.make_args(expanded(expr)) if part != 0]
    parts.sort(key=lambda part: (-part[1], str(part[0].as_coeff_Mul()[1])))
    return Curve(x, tuple(Term(factor, int(power)) for factor, power in parts))


def bracket_moment(found: Reactions, nodes: Sequence[Node], x: sp.Symbol) -> Curve:
    """M(x) of a straight beam from all that acts to the left of x."""
    zeros = {unknown for unknown, row in found.solved.items() if not row}
    return Curve(x, ()).plus(*_moment_terms(found, nodes)).without(zeros)


def _moment_terms(found: Reactions, nodes: Sequence[Node]) -> Iterator[Term]:
    for number, node in enumerate(nodes[:-1]):
        start = tidy(node.x - nodes[0].x)
        for action in found.body.actions(Part((node,), ())):
            if action.direction is None:
                yield Term(-action.size, 0, number, start)
            else:
                yield Term(action.size * action.direction[1], 1, number, start)
        height = slope = sp.S.Zero
        for load in found.structure.loads:
            if isinstance(load, LineLoad) and node in (load.on.start, load.on.end):
                # A load runs on to the end of the beam, so an opposite one must begin where it stops.
                sense, value = (1, load.y[0]) if node == load.on.start else (-1, load.y[1])
                height += sense * value
                slope += sense * (load.y[1] - load.y[0]) / load.on.length
        yield Term(tidy(height / 2), 2, number, start)
        yield Term(tidy(slope / 6), 3, number, start)
