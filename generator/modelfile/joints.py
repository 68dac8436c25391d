"""Where a structure may not hang together as its author thinks: nodes in one place, near misses, loose parts."""

from collections.abc import Iterator, Mapping

import sympy as sp

from generator.mechanics.algebra.formulas import is_zero, sample, sample_value
from generator.mechanics.plane.noise import distance
from generator.mechanics.plane.structure import Node, Structure, is_in_line
from grader.base.text import Text

_NEAR = 0.005  # of a member's length
_ROUNDING = 1e-9
_NAMED = 5

_JOINED = Text(
    "Nodes {first} and {second} are at the same place, and are taken as one. For a hinge there, use 'hinges'.",
    "Die Knoten {first} und {second} liegen an derselben Stelle und gelten als einer. Ein Gelenk setzt „hinges“.",
)
_MISSES = Text(
    "Node {node} misses member {member} by {gap} and is not joined to it. To join it, give its coordinates exactly; "
    'they may be formulas such as "1/3".',
    "Der Knoten {node} verfehlt den Stab {member} um {gap} und ist nicht mit ihm verbunden. Soll er es sein, geben Sie "
    'seine Koordinaten genau an, auch als Formel wie "1/3".',
)
_LOOSE = Text(
    "The structure falls into {count} parts that are not joined: {parts}. Members join only at nodes.",
    "Das Tragwerk zerfällt in {count} Teile, die nicht verbunden sind: {parts}. Stäbe sind nur an Knoten verbunden.",
)


def twins(structure: Structure) -> dict[Node, Node]:
    """For each node that is where an earlier one is, that one."""
    firsts: dict[str, Node] = {}
    found = {}
    for node in structure.nodes:
        first = firsts.setdefault(f"{sample(node.x):.14e} {sample(node.y):.14e}", node)
        if first is not node and is_zero(first.x - node.x) and is_zero(first.y - node.y):
            found[node] = first
    return found


def about_twins(joined: Mapping[Node, Node]) -> list[Text]:
    return [_JOINED.format(first=first.name, second=second.name) for second, first in joined.items()]


def near_misses(structure: Structure, unit: str) -> list[Text]:
    """In symbols, a node must be near at two unrelated sets of values."""
    symbols = {symbol for node in structure.nodes for symbol in node.x.free_symbols | node.y.free_symbols}
    misses = _misses(structure, {symbol: sample_value(symbol) for symbol in symbols})
    if misses and symbols:
        again = _misses(structure, {symbol: sample_value(symbol, 1) for symbol in symbols})
        misses = {node: miss for node, miss in misses.items() if node in again}
    notices = []
    for node, (member, gap, share) in list(misses.items())[:_NAMED]:
        size = f"{100 * share:.2g} %" if symbols else f"{gap:.2g} {unit}"
        words = {"node": node, "member": member}
        notices.append(
            Text(_MISSES("en").format(gap=size, **words), _MISSES("de").format(gap=size.replace(".", ","), **words))
        )
    return notices


def _misses(structure: Structure, values: Mapping[sp.Symbol, sp.Expr]) -> dict[str, tuple[str, float, float]]:
    """By node: the member that it misses, and the gap as a length and as a share of the member."""
    places = {n.name: complex(sample(n.x.xreplace(values)), sample(n.y.xreplace(values))) for n in structure.nodes}
    gaps, on = {}, {}
    for member in structure.members:
        start, end = places[member.start.name], places[member.end.name]
        length = abs(end - start)
        around = ((name, place) for name, place in places.items() if abs(place - start) < 2 * length)
        near = {name: gap for name, place in around if (gap := distance(place, start, end)) < _NEAR * length}
        touching = (name for name, gap in near.items() if gap <= _ROUNDING * length)
        ends = member.start.name, member.end.name
        on[member.name] = {name for name in touching if name in ends or is_in_line(member, structure.node(name))}
        gaps[member.name] = {name: (gap, length) for name, gap in near.items() if name not in on[member.name]}
    misses: dict[str, tuple[str, float, float]] = {}
    for name, near_it in gaps.items():
        for node, (gap, length) in near_it.items():
            # A short link, or a node just past the joint on the next member, is joined as it is meant to be.
            joints = (joint for nodes in on.values() if node in nodes for joint in nodes & on[name])
            if not any(abs(places[joint] - places[node]) < 10 * _NEAR * length for joint in joints):
                misses.setdefault(node, (name, gap, gap / length))
    return misses


def loose_parts(structure: Structure) -> Iterator[Text]:
    parts: list[tuple[set[Node], list[str]]] = []
    for member in structure.members:
        nodes, names = set(structure.nodes_on(member)), [member.name]
        for part in [part for part in parts if not part[0].isdisjoint(nodes)]:
            parts.remove(part)
            part[0].update(nodes)
            nodes, names = part[0], part[1] + names
        parts.append((nodes, names))
    if len(parts) > 1:
        yield _LOOSE.format(count=len(parts), parts="; ".join(_some(names) for _, names in parts[:_NAMED]))


def _some(names: list[str]) -> str:
    return ", ".join(names[:_NAMED]) + ", …" * (len(names) > _NAMED)
