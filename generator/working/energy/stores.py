"""What the energy methods share: the parts of a structure that deform, and the determinate system behind it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from generator.exercise.authoring.problem import Problem
from generator.maths.grouping import terms
from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import (
    Bar,
    ElasticSupport,
    Force,
    Member,
    Misfit,
    Moment,
    Structure,
    Temperature,
)
from generator.working.statics.algebra import Row, expanded, formula, row_of, solve_in_turn
from generator.working.statics.body import Cut, Restraint
from generator.working.statics.internal_forces import Segment, sum_at
from generator.working.statics.reactions import Reactions
from generator.working.statics.shortcuts import name_shortcuts
from grader.base.errors import InputError

ZERO = sp.S.Zero


@dataclass(frozen=True, eq=False)
class Store:
    """One way in which one part deforms: a segment that bends or stretches, a bar, a spring or a settling support.

    It deforms by ``force / stiffness + imposed``; for a segment, that is per length.
    """

    label: str
    letter: str  # M or N for a segment
    force: sp.Expr  # in the loads and the named reactions
    stiffness: sp.Expr | None
    imposed: sp.Expr
    segment: Segment | None = None


def stores_of(found: Reactions, segments: Sequence[Segment]) -> list[Store]:
    stores = [store for segment in segments for store in _of_segment(found.structure, segment)]
    stores += {r.symbol: _of_restraint(found, r) for r in found.body.restraints}.values()
    return [store for store in stores if store.stiffness is not None or store.imposed != 0]


def _of_segment(structure: Structure, segment: Segment) -> Iterator[Store]:
    member, label = segment.member, (segment.first.name + segment.second.name).replace("_", "")
    heat = [load for load in structure.loads if isinstance(load, Temperature) and load.on == member]
    curvature = sum((-member.alpha * t.top_minus_bottom / t.on.depth for t in heat if t.top_minus_bottom != 0), ZERO)
    I = getattr(member, "I", None)
    yield Store(label, "M", segment.M, None if I is None else member.E * I, curvature, segment)
    strain = _free_stretch(structure, member) / member.length
    yield Store(label, "N", segment.N, None if member.A is None else member.E * member.A, strain, segment)


def _free_stretch(structure: Structure, member: Member) -> sp.Expr:
    own = [load for load in structure.loads if getattr(load, "on", None) == member]
    heated = (member.alpha * load.change * member.length for load in own if isinstance(load, Temperature))
    return sp.Add(*heated, *(load.length for load in own if isinstance(load, Misfit)))


def _of_restraint(found: Reactions, restraint: Restraint) -> Store:
    source, structure = restraint.source, found.structure
    if not isinstance(source, Bar):
        stiffness = source.stiffness if isinstance(source, ElasticSupport) else None
        sunk = _along(source.settlement, restraint.direction or (ZERO, ZERO))
        return Store(restraint.node.name.strip("_"), "", restraint.symbol, stiffness, -sunk)
    imposed, held = _free_stretch(structure, source), {r.source for r in found.body.restraints}
    for anchor in structure.supports:
        if anchor not in held and anchor.at in (source.start, source.end):
            imposed += _along(anchor.settlement, source.direction) * (1 if anchor.at == source.start else -1)
    stiffness = None if source.A is None else source.E * source.A / source.length
    return Store(source.name, "", restraint.symbol, stiffness, imposed)


def _along(vector: Sequence[sp.Expr], direction: Sequence[sp.Expr]) -> sp.Expr:
    return tidy(vector[0] * direction[0] + vector[1] * direction[1])


def in_loads(store: Store, found: Reactions) -> sp.Expr:
    """The store's force in the loads and redundants of ``found``, which may carry other loads than its own."""
    force = store.force
    if segment := store.segment:
        span = next(s for s in found.body.spans if (s.member, s.first) == (segment.member, segment.first))
        force = sum_at(found, Cut(span, segment.x, span.first), store.letter)
    return expanded(found.in_redundants(force))


def without(expr: sp.Expr, symbols: Sequence[sp.Symbol]) -> sp.Expr:
    return expanded(expr.xreplace(dict.fromkeys(symbols, ZERO)))


def work_conjugate(structure: Structure, unit: Force | Moment) -> sp.Expr:
    """The solver's displacement in the sense of a unit load."""
    moved = solve(structure).displacement(unit.at)
    return moved.rotation * unit.value if isinstance(unit, Moment) else moved.x * unit.x + moved.y * unit.y


def check_unit_load(structure: Structure, unit: Force | Moment) -> None:
    if unit.at not in structure.nodes:
        raise InputError(f"{unit.at.name} is not a node of the structure. Add it to its `points`.")
    if tidy((unit.value**2 if isinstance(unit, Moment) else unit.x**2 + unit.y**2) - 1) != 0:
        raise InputError(f"The load at {unit.at.name} must have the size 1, as in Force(at=…, y=-1).")
    if isinstance(unit, Moment) and unit.at not in structure.rigid_joints:
        raise InputError(f"{unit.at.name} is a hinge, so it has no rotation of its own.")


def as_loads(found: Reactions, redundant: sp.Symbol, label: str) -> list[Force | Moment]:
    """A redundant of size 1."""
    return [
        Moment(r.node, 1, label=label) if r.direction is None else Force(r.node, *r.direction, label=label)
        for r in found.body.restraints
        if r.symbol == redundant
    ]


def is_couple(found: Reactions, reaction: sp.Symbol) -> bool:
    return any(r.symbol == reaction and r.direction is None for r in found.body.restraints)


def solve_redundants(p: Problem, found: Reactions, gaps: Sequence[sp.Expr]) -> Mapping[sp.Symbol, Row]:
    """Print the conditions that the gaps, which are linear in the redundants, are zero, and define the redundants."""
    solved, _ = solve_in_turn([row_of(gap, found.redundants) for gap in gaps], found.redundants)
    if len(solved) < len(found.redundants):
        raise InputError(
            "Bending alone does not settle the redundants, as a member is held lengthwise at both ends. "
            "Give it an area A, or let one end slide."
        )
    for gap in gaps:
        p.equation(gap, 0)
    for unknown, row in solved.items():
        whole = terms(row.get(sp.S.One, ZERO)) if set(row) <= {sp.S.One} else formula(row)
        p.let(unknown, whole, expect=found.expected(unknown))
    name_shortcuts(p, found)
    return solved
