"""Loads on a stretch between two nodes that is no member of its own: part of a beam, or several in a row."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import pairwise

import sympy as sp

from generator.mechanics.algebra.formulas import is_zero, tidy
from generator.mechanics.plane.structure import Beam, LineLoad, Load, Member, MemberLoad, Misfit, Node, Structure
from grader.base.errors import InputError


def ends_named(name: str, nodes: Mapping[str, Node]) -> tuple[Node, Node] | None:
    """The two nodes whose names make up this one, if that is clear."""
    pairs = [(name[:at], name[at:]) for at in range(1, len(name))]
    found = [(nodes[a], nodes[b]) for a, b in pairs if a != b and a in nodes and b in nodes]
    return found[0] if len(found) == 1 else None


def split_at(members: Mapping[str, Member], cuts: Collection[Node]) -> dict[str, list[Member]]:
    """By each member's name, its pieces from start to end. They stay rigidly joined."""
    whole, pieces = Structure(list(members.values()), points=list(cuts)), {}
    for name, member in members.items():
        chain = whole.nodes_on(name) if cuts and isinstance(member, Beam) else ()
        inner = [at for at, node in enumerate(chain[1:-1], 1) if node in cuts]
        pieces[name] = [member]
        if inner and isinstance(member, Beam):
            runs = (chain[first : last + 1] for first, last in pairwise([0, *inner, len(chain) - 1]))
            pieces[name] = [
                replace(member, start=run[0], end=run[-1], name="", hinges=[h for h in member.hinges if h in run])
                for run in runs
            ]
    return pieces


def between(start: Node, end: Node, members: Collection[Member]) -> list[Member]:
    """The beams that lead straight from ``start`` to ``end``, each in that direction."""
    line = Beam(start, end).direction
    beams = (each for each in members if isinstance(each, Beam))
    along = {
        each.start: each for each in beams if all(is_zero(a - b) for a, b in zip(each.direction, line, strict=True))
    }
    row, here = list[Member](), start
    while here != end:
        if here not in along:
            raise InputError(
                f"no beam runs straight from {start.name} to {end.name}. Name the nodes in the order in which the "
                "beam has them, or name a member."
            )
        row.append(along.pop(here))
        here = row[-1].end
    return row


def spread(load: MemberLoad, pieces: list[Member]) -> list[Load]:
    """The load on a row of pieces, as a load on each."""
    total, done = sp.Add(*(piece.length for piece in pieces)), sp.S.Zero
    loads = []
    for piece in pieces:
        shares, done = (done / total, (done + piece.length) / total), done + piece.length
        changes: dict[str, object] = {}
        if isinstance(load, LineLoad):
            for axis, (first, last) in (("x", load.x), ("y", load.y)):
                changes[axis] = tuple(tidy(first + (last - first) * share) for share in shares)
        elif isinstance(load, Misfit):
            changes["length"] = tidy(load.length * piece.length / total)
        loads.append(replace(load, on=piece, **changes))  # type: ignore[arg-type]
    return loads  # type: ignore[return-value]
