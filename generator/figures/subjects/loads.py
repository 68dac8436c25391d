"""The loads of a structure, labelled with their magnitudes and pointing the way they act."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import sympy as sp

from generator.figures.drawing.canvas import Words, magnitude, measure, snapped
from generator.figures.drawing.geometry import dot, unit
from generator.figures.subjects.picture import Picture, resultant
from generator.maths.tree import Math, Operator, row
from generator.mechanics.plane import structure as model
from generator.mechanics.plane.structure import Force, LineLoad, Member, Misfit, Moment, Node


@dataclass(frozen=True)
class _Stretch:
    """A line load as it is drawn."""

    ends: tuple[complex, complex]
    towards: complex
    sizes: tuple[float, float]
    labels: tuple[Words, Words]

    def joined(self, other: "_Stretch", slack: float) -> "_Stretch | None":
        """One uniform load, if the other carries this one on in a straight line."""
        (a, b), (c, d) = self.ends, other.ends
        alike = (self.towards, self.labels) == (other.towards, other.labels) and len({*self.sizes, *other.sizes}) == 1
        if alike and abs(c - b) < slack and abs(unit(d - c) - unit(b - a)) < 1e-6:
            return _Stretch((a, d), self.towards, self.sizes, self.labels)
        return None


def draw_loads(picture: Picture) -> None:
    spread = [load for load in picture.structure.loads if isinstance(load, LineLoad)]
    _line_loads(picture, spread)
    shown = {member.name: chain for member, chain in picture.parts}
    for load in picture.structure.loads:
        if isinstance(load, Force | Moment):
            if load.at.name in picture.nodes:
                point_load(picture, load)
        elif not isinstance(load, LineLoad) and load.on.name in shown:
            a, *_, b = (picture.at[node.name] for node in shown[load.on.name])
            _imposed(picture, load, a, b)


def _label(picture: Picture, load: Any, size: sp.Expr, unit_name: str) -> Words:
    return measure(picture.view, size, unit_name) if load.label is None else load.label


def _visible(picture: Picture, load: Force | Moment) -> Force | Moment:
    """A labelled load whose symbol is zero, as Castigliano's auxiliary loads are, is drawn in its positive sense."""
    sizes = {key: getattr(load, key) for key in (("x", "y") if isinstance(load, Force) else ("value",))}
    if not load.label or any(map(picture.view, sizes.values())):
        return load
    return replace(load, **{key: size.subs(dict.fromkeys(size.free_symbols, 1)) for key, size in sizes.items()})


def point_load(picture: Picture, load: Force | Moment) -> None:
    name, force_unit = load.at.name, picture.options.force_unit
    load = _visible(picture, load)
    if isinstance(load, Moment):
        if value := picture.view(load.value):
            label = _label(
                picture, load, magnitude(picture.view, load.value), f"{force_unit}*{picture.options.length_unit}"
            )
            picture.s.moment(picture.at[name], label, clockwise=value < 0)
        return
    size, towards = picture.vector(load.x, load.y)
    if not towards:
        return
    if load.label is None and _is_in_components(load.x, load.y):
        point_load(picture, Force(load.at, x=load.x))
        point_load(picture, Force(load.at, y=load.y))
        return
    incline, reference = picture.incline(unit(towards), _written_angle(load.x), name)
    picture.s.force(
        picture.at[name], towards, _label(picture, load, size, force_unit), incline=incline, incline_to=reference
    )


def _line_loads(picture: Picture, loads: Sequence[LineLoad]) -> None:
    stretches: list[_Stretch] = []
    for load in loads:
        for member, chain in picture.parts:
            if member.name == load.on.name:
                for stretch in _stretches(picture, load, member, chain):
                    if stretches and (joined := stretches[-1].joined(stretch, picture.slack)):
                        stretches[-1] = joined
                    else:
                        stretches.append(stretch)
    largest = max((abs(size) for stretch in stretches for size in stretch.sizes), default=0)
    for stretch in stretches:
        length = 3.5 + 3 * max(map(abs, stretch.sizes)) / largest
        first, last = stretch.labels
        picture.s.line_load(*stretch.ends, first, stretch.towards, sizes=stretch.sizes, end_label=last, length=length)


def _stretches(picture: Picture, load: LineLoad, member: Member, chain: Sequence[Node]) -> list[_Stretch]:
    view = picture.view
    first, last = (complex(view(x), view(y)) for x, y in zip(load.x, load.y, strict=True))
    larger = max(first, last, key=abs)
    if not larger:
        return []
    if abs((first * last.conjugate()).imag) > 1e-9 * abs(larger) ** 2 or (
        load.label is None and _is_in_components(sum(load.x), sum(load.y)) and not _is_square(picture, member, larger)
    ):
        parts = LineLoad(member, x=load.x), LineLoad(member, y=load.y)
        return [stretch for part in parts for stretch in _stretches(picture, part, member, chain)]
    unit_name = f"{picture.options.force_unit}/{picture.options.length_unit}"
    sizes = [magnitude(view, resultant(x, y)) for x, y in zip(load.x, load.y, strict=True)]
    labels = [_label(picture, load, size, unit_name) for size in sizes]
    if load.label is not None or first == last or not first or not last:
        labels = [labels[abs(last) > abs(first)], None]
    start, end = (complex(view(node.x), view(node.y)) for node in (member.start, member.end))
    a, b = picture.at[chain[0].name], picture.at[chain[-1].name]
    shares = [abs(point - start) / abs(end - start) for point in (a, b)]
    one, other = (dot(first + (last - first) * share, unit(larger)) for share in shares)
    if first != last and (a, b) != (start, end):  # The values at the member's ends do not hold at a cut.
        labels = [load.label or "q(x)", None]
    return [_Stretch((a, b), snapped(unit(larger)), (one, other), (labels[0], labels[1]))]


def _is_square(picture: Picture, member: Member, towards: complex) -> bool:
    return abs(dot(complex(*map(picture.view, member.direction)), unit(towards))) < 1e-9


def _imposed(picture: Picture, load: Misfit | model.Temperature, a: complex, b: complex) -> None:
    """A misfit or a temperature, written beside its member."""
    labels: list[Words] = [load.label]
    if load.label is None and isinstance(load, Misfit):
        size = load.length
        labels = [magnitude(picture.view, size) if size.free_symbols else _equals(picture, "Deltal", size, "mm")]
    elif load.label is None and isinstance(load, model.Temperature):
        named = (("DeltaT", load.change), ("T_top - T_bottom", load.top_minus_bottom))
        labels = [
            value if value.free_symbols and name == "DeltaT" else _equals(picture, name, value, "K")
            for name, value in named
            if value != 0
        ]
    for label in labels:
        picture.s.label_along(a, b, label, colour="red")


def _equals(picture: Picture, name: str, value: sp.Expr, unit_name: str) -> Math:
    written = picture.view.math(value) if value.free_symbols else picture.view.quantity(value, unit_name)
    return row(picture.view.math(name), Operator("="), written)


@lru_cache(maxsize=4096)
def _is_in_components(x: sp.Expr, y: sp.Expr) -> bool:
    """Whether a load is better shown as two: it was not written as a size and an angle."""
    if x == 0 or y == 0:
        return False
    if x.has(sp.sin, sp.cos) or y.has(sp.sin, sp.cos):
        return False
    return not any(power.exp.is_Rational and power.exp.q == 2 for part in (x, y) for power in part.atoms(sp.Pow))


@lru_cache(maxsize=1024)
def _written_angle(x: sp.Expr) -> sp.Expr:
    """The angle with the horizontal, in degrees, that a horizontal component such as F cos α is written with."""
    for function in sorted(x.atoms(sp.sin, sp.cos), key=str):
        degrees = function.args[0] * 180 / sp.pi
        return degrees if isinstance(function, sp.cos) else 90 - degrees
    return sp.S.Zero
