"""Plane structures as frozen values: nodes, members, supports and loads.

x points right, y up, and counter-clockwise is positive. Any consistent units will do. Angles are in degrees. Every
value may be a number or a sympy expression; numbers are stored exactly, so 2.5 becomes 5/2.

>>> A, B = Node("A", 0, 0), Node("B", 4, 0)
>>> Structure([Beam(A, B, E=210e9, I=8e-6)], [Clamp(at=A), Roller(at=B)], [LineLoad(on="AB", y=-5000)]).degree
1
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property, cmp_to_key
from itertools import pairwise
from typing import Any

import sympy as sp

from generator.maths.exact import exact
from generator.mechanics.algebra.formulas import Value, is_zero, root, sample, sample_value, sign, tidy
from generator.mechanics.plane.noise import is_noisy, without_noise
from grader.base.errors import InputError


def _set(instance: object, **values: object) -> None:
    for name, value in values.items():
        object.__setattr__(instance, name, value)


def _make_exact(instance: object, *names: str) -> None:
    _set(instance, **{name: exact(value) for name in names if (value := getattr(instance, name)) is not None})


def _require_positive(instance: object, what: str, *names: str) -> None:
    for name in names:
        if (value := getattr(instance, name)) is not None and value.is_positive is False:
            raise InputError(f"{what}: {name} must be greater than zero.")


def _pair(value: Any) -> tuple[sp.Expr, sp.Expr]:
    first, second = value if isinstance(value, list | tuple) else (value, value)
    return exact(first), exact(second)


def direction(angle: Value) -> tuple[sp.Expr, sp.Expr]:
    """The unit vector at this many degrees from +x."""
    radians = sp.expand(exact(angle) * sp.pi / 180)
    return sp.cos(radians), sp.sin(radians)


@dataclass(frozen=True)
class Node:
    """A named point."""

    name: str
    x: Value
    y: Value = 0

    def __post_init__(self) -> None:
        _make_exact(self, "x", "y")


@dataclass(frozen=True)
class Member:
    """What beams and bars share. The coordinate s runs from `start` to `end`.

    A node that lies between the ends joins the member, which runs on over it. `A=None` makes it axially rigid.
    """

    start: Node
    end: Node
    _: KW_ONLY
    E: Value = None
    A: Value = None
    alpha: Value = None
    name: str = ""

    def __post_init__(self) -> None:
        _set(self, name=str(self.name) or self.start.name + self.end.name)
        _make_exact(self, "E", "A", "alpha")
        _require_positive(self, f"Member {self.name}", "E", "A")
        if self.E is None and self.A is not None:
            raise InputError(f"Member {self.name} has A but no E. Give its modulus E.")
        if is_zero(self.end.x - self.start.x) and is_zero(self.end.y - self.start.y):
            raise InputError(f"Member {self.name} has no length. Move {self.start.name} or {self.end.name}.")

    @cached_property
    def length(self) -> sp.Expr:
        """The distance from start to end.

        If the symbols leave its sense open (from x = a to x = l), the member runs to the right, or else upwards.
        """
        dx, dy = self.end.x - self.start.x, self.end.y - self.start.y
        length = root(dx**2 + dy**2)
        return tidy(-length if sign(length) is None and (sign(dx / length) or sign(dy / length)) == -1 else length)

    @cached_property
    def direction(self) -> tuple[sp.Expr, sp.Expr]:
        """The unit vector from start to end."""
        return tidy((self.end.x - self.start.x) / self.length), tidy((self.end.y - self.start.y) / self.length)

    def position(self, node: Node) -> sp.Expr:
        """The coordinate s of a node on this member."""
        if node in (self.start, self.end):
            return sp.S.Zero if node == self.start else self.length
        cos, sin = self.direction
        return tidy((node.x - self.start.x) * cos + (node.y - self.start.y) * sin)


@dataclass(frozen=True)
class Bar(Member):
    """A member with a hinge at each end, which carries a normal force only."""


@dataclass(frozen=True, kw_only=True)
class Beam(Member):
    """A member that also bends. `I=None` makes it rigid in bending.

    At each of `hinges` (an end, or a node between the ends) it carries no moment. `depth` is needed only for a
    difference in temperature between top and bottom.
    """

    I: Value = None
    depth: Value = None
    hinges: Sequence[Node] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        _make_exact(self, "I", "depth")
        _require_positive(self, f"Member {self.name}", "I", "depth")
        _set(self, hinges=tuple(self.hinges))
        if self.E is None and self.I is not None:
            raise InputError(f"Member {self.name} has I but no E. Give its modulus E.")


@dataclass(frozen=True)
class Support:
    """`angle` is the line of the reaction, in degrees counter-clockwise from +x; pins and clamps do not need it.

    `settlement` is the movement (dx, dy) of the ground, with y up.
    """

    at: Node
    _: KW_ONLY
    angle: Value = 90
    settlement: Sequence[Value] = (0, 0)
    label: str | None = None

    def __post_init__(self) -> None:
        _make_exact(self, "angle")
        if not isinstance(self.settlement, list | tuple) or len(self.settlement) != 2:
            raise InputError(f"The settlement at {self.at.name} must be a pair (dx, dy).")
        _set(self, settlement=_pair(self.settlement))

    @property
    def lines(self) -> tuple[tuple[sp.Expr, sp.Expr], ...]:
        """The unit vectors along which it exerts a force."""
        if isinstance(self, Pin | Clamp):
            return direction(0), direction(90)
        return () if isinstance(self, RotationalSpring) else (direction(self.angle),)

    @property
    def holds_rotation(self) -> bool:
        """Whether it exerts a moment."""
        return isinstance(self, Clamp | Guide | RotationalSpring)


@dataclass(frozen=True)
class Pin(Support):
    """A fixed hinge: it holds the node `at` in x and y, and lets it turn."""


@dataclass(frozen=True)
class Clamp(Support):
    """A built-in end: it holds the node `at` in x and y, and against turning."""


@dataclass(frozen=True)
class Roller(Support):
    """It holds the node `at` along `angle`, both ways, and lets it slide and turn. By default the force is vertical."""


@dataclass(frozen=True)
class Guide(Support):
    """A sliding clamp: it holds the node `at` along `angle` and against turning, and lets it slide across that line."""


@dataclass(frozen=True, kw_only=True)
class ElasticSupport(Support):
    stiffness: Value

    def __post_init__(self) -> None:
        super().__post_init__()
        _make_exact(self, "stiffness")
        _require_positive(self, f"The spring at {self.at.name}", "stiffness")


@dataclass(frozen=True, kw_only=True)
class Spring(ElasticSupport):
    """Resists movement in the direction `angle`; `stiffness` is force per length."""


@dataclass(frozen=True, kw_only=True)
class RotationalSpring(ElasticSupport):
    """Resists rotation; `stiffness` is moment per radian."""


@dataclass(frozen=True)
class Force:
    """A force on the node `at`, by its components: `x` to the right and `y` up, so a weight has a negative `y`.

    Figures print `label` at its arrow, or else its magnitude.
    """

    at: Node
    x: Value = 0
    y: Value = 0
    label: str | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        _make_exact(self, "x", "y")


@dataclass(frozen=True)
class Moment:
    """A couple, counter-clockwise positive."""

    at: Node
    value: Value
    label: str | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        _make_exact(self, "value")


@dataclass(frozen=True)
class MemberLoad:
    """`on` may be given as a member's name; in a Structure it is always the member itself."""

    on: Any
    label: str | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class LineLoad(MemberLoad):
    """Force per length of member in x and y. Each is one value or (start, end), and is stored as the pair."""

    x: Any = 0
    y: Any = 0

    def __post_init__(self) -> None:
        _set(self, x=_pair(self.x), y=_pair(self.y))


@dataclass(frozen=True)
class Temperature(MemberLoad):
    """Warming of the axis by `change`. The top is the left-hand side, walking from start to end."""

    change: Value = 0
    top_minus_bottom: Value = 0

    def __post_init__(self) -> None:
        _make_exact(self, "change", "top_minus_bottom")
        if isinstance(self.on, Member):
            _require_thermal_values(self)


@dataclass(frozen=True)
class Misfit(MemberLoad):
    """The member was made too long by `length`."""

    length: Value

    def __post_init__(self) -> None:
        _make_exact(self, "length")


Load = Force | Moment | LineLoad | Temperature | Misfit


@dataclass(frozen=True)
class Structure:
    """Members, supports and loads. `points` are further nodes on members, wanted only for their results.

    A load at `a` on a span `l` is taken to lie within the span. Where symbols leave more than that open, run the
    members from node to node, or write the span as `a + b`.

    A node that misses a member, or the line of two members, by less than 10⁻¹² of the whole's size is moved onto it.
    """

    members: Sequence[Member]
    supports: Sequence[Support] = ()
    loads: Sequence[Load] = ()
    points: Sequence[Node] = ()

    def __post_init__(self) -> None:
        _set(self, members=tuple(self.members), supports=tuple(self.supports), points=tuple(self.points))
        if not self.members:
            raise InputError("The structure has no members. Add a beam or a bar.")
        _refuse_repeats((member.name for member in self.members), "members")
        loads = (
            replace(load, on=self.member(load.on)) if isinstance(load, MemberLoad) else load for load in self.loads
        )
        _set(self, loads=tuple(loads))
        _refuse_repeats((node.name for node in self.nodes), "nodes")
        if is_noisy(value for node in self.nodes for value in (node.x, node.y)):
            self._remove_noise()

    def _remove_noise(self) -> None:
        ends = [(member.start.name, member.end.name) for member in self.members]
        points = without_noise({node.name: (node.x, node.y) for node in self.nodes}, ends)
        moved = {node: new for node in self.nodes if (new := Node(node.name, *points[node.name])) != node}
        if moved:
            _set(self, **{name: _with_nodes(getattr(self, name), moved) for name in self.__dataclass_fields__})
            _set(self, nodes=_with_nodes(self.nodes, moved))

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """Every node, in the order of first mention."""
        found = [node for member in self.members for node in (member.start, member.end)]
        found += [node for member in self.members if isinstance(member, Beam) for node in member.hinges]
        found += [item.at for item in (*self.supports, *self.loads) if isinstance(item, Support | Force | Moment)]
        return tuple(dict.fromkeys([*found, *self.points]))

    def node(self, node: Node | str) -> Node:
        """The node of this name."""
        return _named(self.nodes, node, "node")

    def member(self, member: Member | str) -> Member:
        """The member of this name."""
        return _named(self.members, member, "member")

    def nodes_on(self, member: Member | str) -> tuple[Node, ...]:
        """The nodes of a member from start to end, with those that lie between."""
        return self._chains[self.member(member).name]

    @cached_property
    def _chains(self) -> dict[str, tuple[Node, ...]]:
        places = {node: complex(sample(node.x), sample(node.y)) for node in self.nodes}
        in_line = {member.name: _nodes_in_line(member, places) for member in self.members}
        chains = {member.name: self._chain(member, in_line[member.name]) for member in self.members}
        for member in self.members:
            for node in member.hinges if isinstance(member, Beam) else ():
                if node not in chains[member.name]:
                    raise InputError(f"The hinge {node.name} does not lie on beam {member.name}. Move or remove it.")
        attached = {node for chain in chains.values() for node in chain}
        for node in self.nodes:
            if node not in attached:
                raise InputError(f"Node {node.name} lies on no member. Check its coordinates, or join a member to it.")
        return chains

    def _chain(self, member: Member, in_line: list[Node]) -> tuple[Node, ...]:
        inside = []
        for node in in_line:
            signs = sign(member.position(node)), sign(member.length - member.position(node))
            if signs == (1, 1) or (set(signs) <= {1, None} and self._is_taken_inside(member, node, in_line)):
                inside.append(node)

        def order(first: Node, second: Node) -> int:
            if result := sign(member.position(first) - member.position(second)):
                return result
            if result == 0:
                raise InputError(f"Nodes {first.name} and {second.name} are at the same place. Use one of them.")
            raise _open_order(member, first)

        return (member.start, *sorted(inside, key=cmp_to_key(order)), member.end)

    def _is_taken_inside(self, member: Member, node: Node, in_line: list[Node]) -> bool:
        """For a node whose place the symbols leave open: it is on this member, unless another could be meant."""
        line = {*in_line, member.start, member.end}
        others = [other for other in self.members if other != member and {other.start, other.end} <= line]
        if any(node in (other.start, other.end) for other in others):
            return False
        if any(
            {sign(other.position(node)), sign(other.length - other.position(node))} <= {1, None} for other in others
        ):
            raise _open_order(member, node)
        return True

    @cached_property
    def assumptions(self) -> tuple[sp.Expr, ...]:
        """Distances such as l - a that are taken as positive although the symbols leave that open."""
        pieces = ((member, *ends) for member in self.members for ends in pairwise(self.nodes_on(member)))
        lengths = (tidy(member.position(second) - member.position(first)) for member, first, second in pieces)
        return tuple(dict.fromkeys(length for length in lengths if sign(length) is None))

    def is_hinged(self, member: Member, node: Node) -> bool:
        """Whether the member carries no moment at this node."""
        if isinstance(member, Beam):
            return node in member.hinges
        # A bar stays straight at an inner node where nothing else would hold it.
        return (
            node in (member.start, member.end)
            or any(node == support.at for support in self.supports)
            or any(node in self.nodes_on(other) for other in self.members if other != member)
        )

    @cached_property
    def rigid_joints(self) -> frozenset[Node]:
        """The nodes that have a rotation of their own, because a beam or a support is fixed to them."""
        fixed = {node for m in self.members for node in self.nodes_on(m) if not self.is_hinged(m, node)}
        return frozenset(fixed | {support.at for support in self.supports if support.holds_rotation})

    @cached_property
    def degree(self) -> int:
        """The degree of static indeterminacy by counting: unknown forces less conditions of equilibrium."""
        unknowns = sum(len(support.lines) + support.holds_rotation for support in self.supports)
        for member in self.members:
            chain = self.nodes_on(member)
            for ends in pairwise(chain):
                unknowns += 3 - sum(self.is_hinged(member, node) for node in ends)
        return unknowns - 2 * len(self.nodes) - len(self.rigid_joints)

    @cached_property
    def values(self) -> tuple[sp.Expr, ...]:
        """Every coordinate, property and load value."""
        return tuple(dict.fromkeys(_values(self)))

    @cached_property
    def free_symbols(self) -> frozenset[sp.Symbol]:
        """The symbols in its coordinates, properties and loads; none if it is all numbers."""
        return frozenset(symbol for value in self.values for symbol in value.free_symbols)

    def replace(self, **parts: Any) -> "Structure":
        """The same structure with other `members`, `supports` or `loads`. It keeps all its nodes."""
        changed = replace(self, **parts)
        if "members" in parts:
            return changed
        return replace(changed, points=(*changed.points, *(node for node in self.nodes if node not in changed.nodes)))

    def subs(self, values: Any) -> "Structure":
        """The same structure with values put in for symbols."""
        return _substituted(self, {symbol: exact(value) for symbol, value in values.items()})


def joined(structure: Structure, twins: Mapping[Node, Node]) -> Structure:
    """With each of these nodes replaced by its twin. Members keep their names."""
    return _with_nodes(structure, twins) if twins else structure


def _with_nodes(item: Any, nodes: Mapping[Node, Node]) -> Any:
    if isinstance(item, Node):
        return nodes.get(item, item)
    if isinstance(item, tuple):
        return tuple(_with_nodes(part, nodes) for part in item)
    if hasattr(item, "__dataclass_fields__"):
        return replace(item, **{name: _with_nodes(getattr(item, name), nodes) for name in item.__dataclass_fields__})
    return item


def _refuse_repeats(names: Iterable[str], what: str) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(f"Two different {what} are called '{name}'. Give each its own name.")
        seen.add(name)


def _named(items: Sequence[Any], wanted: Any, what: str) -> Any:
    name = getattr(wanted, "name", wanted)
    for item in items:
        if item.name == name:
            return item
    raise InputError(f"There is no {what} '{name}'. Use one of: {', '.join(item.name for item in items)}.")


def _nodes_in_line(member: Member, places: dict[Node, complex]) -> list[Node]:
    """The other nodes on the member's line; of a member in numbers, only those between its ends."""
    origin, span = places[member.start], places[member.end] - places[member.start]
    if not span:
        raise InputError(f"Member {member.name} is too short for its distance from the origin. Check its nodes.")
    ratios = ((node, (place - origin) / span) for node, place in places.items())
    return [
        node
        for node, ratio in ratios
        if abs(ratio.imag) < 1e-9
        and node not in (member.start, member.end)
        and (0 < ratio.real < 1 or not all(n.x.is_number and n.y.is_number for n in (node, member.start, member.end)))
        and is_in_line(member, node)
    ]


def is_in_line(member: Member, node: Node) -> bool:
    start, end = member.start, member.end
    if node.y == start.y == end.y or node.x == start.x == end.x:
        return True
    # By its digits, since sympy does not see every identity of roots and sines.
    left, right = (node.x - start.x) * (end.y - start.y), (node.y - start.y) * (end.x - start.x)
    values = {symbol: sample_value(symbol) for symbol in left.free_symbols | right.free_symbols}
    left, right = (side.xreplace(values).evalf(70) for side in (left, right))
    return bool(abs(left - right) <= 1e-60 * (abs(left) + abs(right) + 1))


def _open_order(member: Member, node: Node) -> InputError:
    return InputError(
        f"The symbols leave open where node {node.name} lies along member {member.name}. "
        "Write distances as sums, such as a and a + b, or run the members from node to node."
    )


def _require_thermal_values(load: Temperature) -> None:
    if load.on.alpha is None:
        raise InputError(f"Member {load.on.name} has a temperature load but no alpha. Give its thermal expansion.")
    if load.top_minus_bottom != 0 and getattr(load.on, "depth", None) is None:
        raise InputError(f"top_minus_bottom on member {load.on.name} needs a beam with a depth. Give its depth.")


def _values(item: Any) -> Iterable[sp.Expr]:
    if isinstance(item, sp.Expr):
        yield item
    elif isinstance(item, tuple):
        for part in item:
            yield from _values(part)
    elif hasattr(item, "__dataclass_fields__"):
        yield from _values(tuple(getattr(item, name) for name in item.__dataclass_fields__))


def _substituted(item: Any, values: dict[sp.Symbol, sp.Expr]) -> Any:
    if isinstance(item, sp.Expr):
        return item.xreplace(values)
    if isinstance(item, tuple):
        return tuple(_substituted(part, values) for part in item)
    if hasattr(item, "__dataclass_fields__"):
        return replace(item, **{name: _substituted(getattr(item, name), values) for name in item.__dataclass_fields__})
    return item
