"""Free-body diagrams: of a whole structure, of the part on one side of a cut, and of a joint."""

from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import sympy as sp

from generator.figures.drawing.canvas import Angle, Words, one_of
from generator.figures.drawing.geometry import heading, unit
from generator.figures.drawing.scene import Drawing, Scene
from generator.figures.subjects.loads import draw_loads, point_load
from generator.figures.subjects.picture import Options, Picture, literal
from generator.figures.symbols.sketch import canvas_of
from generator.maths.tree import Letter, Script, Word
from generator.maths.view import View
from generator.mechanics.plane.structure import Bar, Clamp, Force, Member, Node, Pin, Structure, Support
from grader.base.errors import InputError

Reactions = Mapping[Any, Any] | None
CUT = "_cut"


def free_body(
    structure: Structure,
    reactions: Reactions = None,
    *,
    members: Sequence[Member | str] | None = None,
    forces: Sequence[tuple[Node | str, Angle, Words]] = (),
    **options: Any,
) -> Drawing:
    """The structure with named arrows in place of its supports. docs/figures.md describes ``reactions``."""
    chosen, named = Options(**options), _named(structure, reactions)
    parts = {structure.member(member).name: structure.nodes_on(member) for member in members or structure.members}
    arrows = [(structure.node(node), angle, label) for node, angle, label in forces]
    bars = [m for m in structure.members if isinstance(m, Bar) and m.name not in parts]
    tensions = [(b.start, b.direction) for b in bars] + [(b.end, (-b.direction[0], -b.direction[1])) for b in bars]

    def scene(view: View) -> Scene:
        picture = Picture(structure, chosen, view, parts)
        picture.members()
        draw_loads(picture)
        _reactions(picture, named)
        for node, angle, label in arrows:
            picture.s.force(node, angle, label, pull=True if (node, angle) in tensions else None, colour="blue")
        return picture.finished()

    return scene


def cut_figure(
    structure: Structure,
    member: Member | str,
    reactions: Reactions = None,
    *,
    after: Node | str | None = None,
    keep: str = "start",
    x: Words = "x",
    labels: tuple[Words, Words, Words] = ("N", "V", "M"),
    bars: Mapping[str, Words] | None = None,
    **options: Any,
) -> Drawing:
    """What lies on one side of a cut through a member, with N, V and M in their positive sense."""
    chosen = Options(**{"dimensions": False, "width": 55, "height": 34, **options})
    cut_member, named = structure.member(member), _named(structure, reactions)
    chain, sense = structure.nodes_on(cut_member), one_of(keep, {"start": 1, "end": -1}, "side of a cut called")
    before = chain[0] if after is None else structure.node(after)
    if before not in chain[:-1]:
        raise InputError(f"Member {cut_member.name} cannot be cut after {before.name}. Name a node before its end.")
    index = chain.index(before)
    share = sp.Rational(5 + 2 * sense, 10)
    cut = Node(CUT, *(a + (b - a) * share for a, b in ((before.x, chain[index + 1].x), (before.y, chain[index + 1].y))))
    kept = (*chain[: index + 1], cut) if sense > 0 else (cut, *chain[index + 1 :])
    parts = {cut_member.name: kept} | _attached(structure, cut_member, kept, bars or {})
    shown = {node for nodes in parts.values() for node in nodes}
    pulls = [
        (end, tuple(way * share for share in bar.direction), label)
        for bar, label in ((structure.member(name), label) for name, label in (bars or {}).items())
        for end, way in ((bar.start, 1), (bar.end, -1))
        if end in shown
    ]

    def scene(view: View) -> Scene:
        picture = Picture(structure, chosen, view, parts)
        picture.members()
        draw_loads(picture)
        _reactions(picture, named)
        for node, angle, label in pulls:
            picture.s.force(node, angle, label, pull=True, colour="blue")
        s, at, origin = picture.s, picture.at[CUT], picture.at[kept[0 if sense > 0 else -1].name]
        out = unit(at - origin)
        s.force(picture.shifted(at, 1.2 * out), out, labels[0], pull=True, length=16, colour="blue")
        foot = picture.shifted(at, out * (2.2 - 8.5j))
        s.arrow(picture.shifted(at, out * (2.2 + 4j)), foot, pen="thick", colour="blue")
        s.label(foot, labels[1], out * -1j, colour="blue")
        if labels[2] is not None:
            s.moment(
                picture.shifted(at, 3.4 * out), labels[2], clockwise=sense < 0, facing=out, size=5.5, colour="blue"
            )
        if x is not None:
            side = "below" if abs(out.imag) < 1e-6 else "left" if abs(out.real) < 1e-6 else "aligned"
            s.dimension(*(at, origin)[::sense], labels=[x], side=side, short=True)
        return picture.finished()

    return scene


def _attached(
    structure: Structure, cut: Member, kept: Sequence[Node], freed: Container[str]
) -> dict[str, Sequence[Node]]:
    """The other members that hang on the kept stretch. Bars that lead back to the far side stay too."""
    parts: dict[str, Sequence[Node]] = {}
    reached, beyond = set(kept), set(structure.nodes_on(cut)) - set(kept)
    others = [member for member in structure.members if member != cut and member.name not in freed]
    while found := [m for m in others if m.name not in parts and reached & set(structure.nodes_on(m))]:
        for member in found:
            parts[member.name] = structure.nodes_on(member)
            reached |= set(parts[member.name]) - beyond
    return parts


def joint_figure(
    structure: Structure,
    node: Node | str,
    forces: Mapping[str, Words] | None = None,
    reactions: Reactions = None,
    **options: Any,
) -> Drawing:
    """A joint that is cut free. Its bar forces pull on it, and are called S with the bar's name unless given."""
    chosen, joint = Options(**options), structure.node(node)
    named = _named(structure, reactions)
    ways = [
        (member, other)
        for member in structure.members
        for pair in pairwise(structure.nodes_on(member))
        for here, other in (pair, pair[::-1])
        if here == joint
    ]
    labels = {getattr(name, "name", name): label for name, label in (forces or {}).items()}

    def scene(view: View) -> Scene:
        picture = Picture(structure, chosen, view)
        s, at = picture.s, picture.at[joint.name]
        s.hinge(at)
        for member, other in ways:
            towards = unit(picture.at[other.name] - at)
            s.line(at, picture.shifted(at, 5 * towards), pen="thick")
            label = labels.get(member.name, _indexed("S", member.name))
            s.force(picture.shifted(at, 6 * towards), towards, label, pull=True, length=11, colour="blue")
            if isinstance(chosen.angles, Mapping) and member.name in chosen.angles:
                level = complex(1 if towards.real > 0 else -1)
                s.angle(at, level, towards, chosen.angles[member.name], size=10, legs=True)
        for load in structure.loads:
            if isinstance(load, Force) and load.at == joint:
                point_load(picture, load)
        _reactions(picture, named, only=joint)
        if chosen.names and not joint.name.startswith("_"):
            s.label(at, literal(joint.name))
        if chosen.axes:
            s.axes(None, None if chosen.axes is True else chosen.axes)
        if chosen.extra:
            chosen.extra(s)
        return canvas_of(s).scene(chosen.width, chosen.height)

    return scene


def _indexed(letter: str, name: str) -> Words:
    return f"{letter}_{name}" if name.isascii() and name.isalnum() else Script(Letter(letter), Word(name))


def _named(structure: Structure, reactions: Reactions) -> dict[str, list[Words]]:
    """The labels at each node that is cut free, one for each force and moment of its supports."""
    wanted: dict[str, list[Words]] = {}
    for support in structure.supports:
        wanted.setdefault(support.at.name, []).extend(_usual_names(support))
    if reactions is None:
        return wanted
    named = {}
    for node, given in reactions.items():
        name, labels = structure.node(node).name, list(given) if isinstance(given, tuple | list) else [given]
        if len(labels) != len(wanted.get(name, ())):
            raise InputError(f"The supports at {name} have {len(wanted.get(name, ()))} reactions, not {len(labels)}.")
        named[name] = labels
    return named


def _usual_names(support: Support) -> Iterable[Words]:
    name = support.at.name
    is_letter = len(name) == 1 and name.isascii() and name.isalpha()
    if isinstance(support, Pin | Clamp):
        yield from (f"{name}_{way}" if is_letter else Script(Letter("F"), Word(f"{name},{way}")) for way in ("H", "V"))
    elif support.lines:
        yield name if is_letter else _indexed("F", name)
    if support.holds_rotation:
        yield _indexed("M", name)


def _reactions(picture: Picture, named: Mapping[str, Sequence[Words]], only: Node | None = None) -> None:
    labels = {name: iter(own) for name, own in named.items()}
    for support in picture.structure.supports:
        name = support.at.name
        if name not in picture.nodes or only not in (None, support.at):
            continue
        if name not in labels:
            if only is None:
                picture.support(support)
            continue
        picture.unnamed.add(name)
        at = picture.at[name]
        angles = (0, 90) if isinstance(support, Pin | Clamp) else (support.angle,) * len(support.lines)
        for angle in angles:
            label, sense = _signed(next(labels[name]))
            if label is not None:
                towards = sense * heading(picture.view(angle))
                incline, reference = picture.incline(towards, sp.sympify(angle))
                picture.s.force(at, towards, label, colour="blue", incline=incline, incline_to=reference)
        if support.holds_rotation:
            label, sense = _signed(next(labels[name]))
            if label is not None:
                picture.s.moment(at, label, clockwise=sense < 0, colour="blue", size=5.5)


def _signed(label: Words) -> tuple[Words, int]:
    if isinstance(label, str) and label.startswith("-"):
        return label[1:], -1
    if isinstance(label, sp.Expr) and label.could_extract_minus_sign():
        return -label, -1
    return label, 1
