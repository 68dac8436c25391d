"""The determinate system that is left of a structure without its redundants."""

from collections.abc import Sequence

import sympy as sp

from generator.mechanics.plane.structure import Clamp, Force, Guide, Moment, Pin, Roller, Structure, Support
from generator.working.statics.body import AXES, Restraint
from generator.working.statics.reactions import Reactions
from grader.base.errors import InputError


def released(found: Reactions, loads: Sequence[object]) -> Structure:
    """The determinate system, which lacks the redundants, under these loads."""
    structure, restraints = found.structure, found.body.restraints
    cut = {r.source for r in restraints if r.symbol in found.redundants}
    members = [member for member in structure.members if member not in cut]
    nodes = [node for node in structure.nodes if any(node in structure.nodes_on(member) for member in members)]
    supports: list[Support] = []
    for support in structure.supports:
        if support in cut:
            supports += _weakened(support, [r for r in restraints if r.source == support], found.redundants)
        elif support.at in nodes:
            supports.append(support)
    on_beams = [load for load in loads if getattr(load, "on", None) not in cut]
    kept = [load for load in on_beams if not isinstance(load, Force | Moment) or load.at in nodes]
    return Structure(members, supports, kept, nodes)  # type: ignore[arg-type]


def _weakened(support: Support, own: Sequence[Restraint], redundants: Sequence[sp.Symbol]) -> list[Support]:
    left = [r.direction for r in own if r.symbol not in redundants]
    lines = [direction for direction in left if direction is not None]
    if left and not lines:
        raise InputError(f"No support holds the rotation alone, as would be left at {support.at.name}. Choose others.")
    if len(lines) == 2:
        return [(Clamp if None in left else Pin)(support.at)]
    angle = support.angle if len(support.lines) == 1 else 90 * (AXES[1] in lines)
    return [(Guide if None in left else Roller)(support.at, angle=angle)] if lines else []
