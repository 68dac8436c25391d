"""The simpler structures that students solve in place of the real one, each under the name of its mistake."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.mechanics.algebra.formulas import sample
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import (
    Bar,
    Beam,
    Clamp,
    Guide,
    Node,
    Pin,
    Roller,
    RotationalSpring,
    Spring,
    Structure,
    Support,
)
from generator.working.statics.reactions import Reactions
from generator.working.statics.released import released
from grader.base.errors import InputError
from grader.base.text import Text

SIMPLE_SPANS = Mistake(
    "simply-supported-spans",
    Text(
        "This is the value for simply supported spans. The moment at a clamp or over an inner support changes it.",
        "Das ist der Wert für gelenkig gelagerte Einfeldträger. Das Einspann- oder Stützmoment ändert ihn.",
    ),
    shortcut=True,
)
RIGID_SPRING = Mistake(
    "elastic-support-taken-as-rigid",
    Text(
        "The elastic support has been taken as rigid. It gives way under its own force.",
        "Die nachgiebige Stützung wurde als starr angenommen. Sie gibt unter ihrer Kraft nach.",
    ),
    shortcut=True,
)
NO_AXIAL_STRAIN = Mistake(
    "axial-strain-left-out",
    Text(
        "This is the value for a beam that keeps its length. Its change in length under the normal force counts here.",
        "Das ist der Wert für einen dehnstarren Balken. Hier zählt auch seine Längenänderung infolge der Normalkraft.",
    ),
    shortcut=True,
)
ONE_STIFFNESS = Mistake(
    "one-bending-stiffness-throughout",
    Text(
        "One bending stiffness has been used throughout, but each part has its own.",
        "Hier wurde überall mit derselben Biegesteifigkeit gerechnet; jeder Teil hat aber seine eigene.",
    ),
    shortcut=True,
)
NO_REDUNDANT = Mistake(
    "redundant-left-out",
    Text(
        "This is the value for the determinate system alone. The redundant is not zero; it follows from the "
        "deformation.",
        "Das ist der Wert für das statisch bestimmte Grundsystem allein. Die Überzählige ist nicht null; sie folgt "
        "aus der Verformung.",
    ),
    shortcut=True,
)


def simplified(found: Reactions) -> dict[Mistake, Structure]:
    """What students solve in place of the structure, by the shortcut that leads to it. Each of them is stable.

    The writers name these for their own results. For a displacement that a template works out itself:
    ``mistakes={mistake: solve(other).displacement(B).x for mistake, other in simplified(found).items()}``.
    """
    stable = {}
    for mistake, structure in _candidates(found):
        with suppress(InputError):
            solve(structure)
            stable[mistake] = structure
    return stable


def by_shortcuts(found: Reactions, result: Callable[[Structure], sp.Expr]) -> dict[Mistake, sp.Expr]:
    """The result in each simpler structure that has it: a hinge has no rotation, and a node may be gone."""
    values = {}
    for mistake, structure in simplified(found).items():
        with suppress(InputError):
            values[mistake] = result(structure)
    return values


def name_shortcuts(p: Problem, found: Reactions) -> None:
    """Say what each shortcut makes of the redundants. Equilibrium carries it on to all other forces."""
    for mistake, structure in simplified(found).items():
        values = {X: sp.S.Zero if mistake == NO_REDUNDANT else found.expected(X, structure) for X in found.redundants}
        if None not in values.values():
            p.mistake(mistake, values)


def _candidates(found: Reactions) -> Iterator[tuple[Mistake, Structure]]:
    structure = found.structure
    members = structure.members
    bending = [member for member in members if isinstance(member, Beam) and member.I is not None]
    if bending:
        bars = [replace(member, A=None) if isinstance(member, Bar) else member for member in members]
        supports = _without_springs(structure)
        if (tuple(bars), tuple(supports)) != (members, structure.supports):
            yield RIGID_SPRING, structure.replace(members=bars, supports=supports)
        elif found.redundants and all(member.direction == (1, 0) for member in members):
            yield SIMPLE_SPANS, _simple_spans(structure)
    if any(beam.A is not None for beam in bending):
        yield NO_AXIAL_STRAIN, structure.replace(members=[replace(m, A=None) if m in bending else m for m in members])
    if len({beam.I for beam in bending}) > 1:
        alike = [replace(m, I=bending[0].I) if isinstance(m, Beam) and m in bending else m for m in members]
        yield ONE_STIFFNESS, structure.replace(members=alike)
    if found.redundants:
        with suppress(InputError):
            yield NO_REDUNDANT, released(found, structure.loads)


def _without_springs(structure: Structure) -> list[Support]:
    """A spring becomes a roller. A rotational spring makes a clamp of the pin beside it, and a guide of a roller."""
    supports = [
        Roller(s.at, angle=s.angle, settlement=s.settlement) if isinstance(s, Spring) else s for s in structure.supports
    ]
    for spring in [support for support in supports if isinstance(support, RotationalSpring)]:
        if beside := next((s for s in supports if s.at == spring.at and isinstance(s, Pin | Roller)), None):
            kind = Clamp if isinstance(beside, Pin) else Guide
            supports[supports.index(beside)] = kind(beside.at, angle=beside.angle, settlement=beside.settlement)
            supports.remove(spring)
    return supports


def _simple_spans(structure: Structure) -> Structure:
    held: list[Node] = sorted({support.at for support in structure.supports}, key=lambda node: sample(node.x))
    members = {
        member.name: replace(
            member, hinges=[n for n in structure.nodes_on(member) if n in (*member.hinges, *held[1:-1])]
        )
        if isinstance(member, Beam)
        else member
        for member in structure.members
    }
    supports = [Pin(support.at) if isinstance(support, Clamp) else support for support in structure.supports]
    return Structure(list(members.values()), supports, structure.loads, structure.points)
