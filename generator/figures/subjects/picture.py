"""What all figures of a structure share: members, supports, names, axes and dimensions."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any

import sympy as sp

from generator.figures.drawing.canvas import Angle, Stage, Words, magnitude, measure, snapped
from generator.figures.drawing.geometry import bounds, degrees_of, dot, heading, unit
from generator.figures.drawing.scene import Scene
from generator.figures.drawing.typeset import compact
from generator.figures.symbols import notes
from generator.figures.symbols.bodies import UNDER_BEAM
from generator.figures.symbols.chains import Row, chains
from generator.figures.symbols.sketch import Draw, Sketch, canvas_of
from generator.maths.numbers import quantity
from generator.maths.tree import Letter, Operator, Word, row
from generator.maths.view import View
from generator.mechanics.algebra.formulas import root, tidy
from generator.mechanics.plane import structure as model
from generator.mechanics.plane.solution import Solution
from generator.mechanics.plane.structure import Beam, Force, LineLoad, Node, Structure, Support

KINDS = {
    model.Pin: "pin",
    model.Roller: "roller",
    model.Clamp: "clamp",
    model.Guide: "guide",
    model.Spring: "spring",
    model.RotationalSpring: "rotational-spring",
}
LONG_CHAIN = 9
COMPASS = (1j, -1j, 1 + 0j, -1 + 0j)


@dataclass(frozen=True, kw_only=True)
class Options:
    names: bool | Sequence[str] | Mapping[str, Words] = True
    numbers: bool | None = None
    member_labels: Mapping[str, Words] | None = None
    dimensions: bool | Sequence[Node | str] = True
    axes: bool | Mapping[Words, Angle] = False
    angles: bool | Mapping[str, Words] = True
    fibre: bool | None = None
    deflected: Solution | None = None
    extra: Draw | None = None
    length_unit: str = "m"
    force_unit: str = "kN"
    width: float = 85
    height: float = 42


class Picture:
    """A structure, or some stretches of its members, on a sketch for one variant."""

    def __init__(
        self, structure: Structure, options: Options, view: View, parts: Mapping[str, Sequence[Node]] | None = None
    ) -> None:
        self.structure, self.options, self.view, self.s = structure, options, view, Sketch(view)
        self.canvas = canvas_of(self.s)
        shown = parts or {member.name: structure.nodes_on(member) for member in structure.members}
        self.parts = [(structure.member(name), chain) for name, chain in shown.items()]
        self.nodes = {node.name: node for _, chain in self.parts for node in chain}
        self.at = {name: complex(view(node.x), view(node.y)) for name, node in self.nodes.items()}
        self.arms: dict[str, list[complex]] = {name: [] for name in self.nodes}
        for _, chain in self.parts:
            for first, second in pairwise(node.name for node in chain):
                towards = unit(self.at[second] - self.at[first])
                self.arms[first].append(towards)
                self.arms[second].append(-towards)
        self.unnamed: set[str] = set()  # Their reactions bear their names.
        left, bottom, right, top = bounds(list(self.at.values()))
        self.middle, self.span = complex(left + right, bottom + top) / 2, complex(right - left, top - bottom)
        self.slack = 1e-6 * abs(self.span)
        beams = [
            unit(self.at[chain[-1].name] - self.at[chain[0].name]) for m, chain in self.parts if isinstance(m, Beam)
        ]
        self.is_frame = any(abs((run / beams[0]).imag) > 1e-6 for run in beams)

    def members(self) -> None:
        heated = {load.on.name for load in self.structure.loads if isinstance(load, model.Temperature)}
        for member, chain in self.parts:
            a, b = self.at[chain[0].name], self.at[chain[-1].name]
            pen: Any = "beam" if isinstance(member, Beam) else "thick"
            self.s.line(a, b, pen=pen, colour="red" if member.name in heated else "black")
            if isinstance(member, Beam) and (self.is_frame if self.options.fibre is None else self.options.fibre):
                run = unit(b - a)
                self.s.line(self.shifted(a, run * (2 - 1.1j)), self.shifted(b, run * (-2 - 1.1j)), pen="dashed")
        for name, node in self.nodes.items():
            self._hinges(name, node)

    def shifted(self, at: complex, step: complex) -> Any:
        step = snapped(step)
        return self.s.beside(at, step.real, step.imag)

    def _hinges(self, name: str, node: Node) -> None:
        if node not in self.structure.nodes:
            return
        meeting = [(member, chain) for member, chain in self.parts if node in chain]
        hinged = [(member, chain) for member, chain in meeting if self.structure.is_hinged(member, node)]
        if len(hinged) == len(meeting):
            self.s.hinge(self.at[name])
            return
        is_end = len(self.arms[name]) - len(hinged) == 1
        for _, chain in hinged:  # Beside the joint, where the other members run on unbroken.
            for end in (chain[0], chain[-1]):
                if end != node:
                    self.s.hinge(
                        self.shifted(self.at[name], 0 if is_end else 1.15 * unit(self.at[end.name] - self.at[name]))
                    )

    def _is_hinge(self, node: Node) -> bool:
        return any(self.structure.is_hinged(member, node) for member, chain in self.parts if node in chain)

    def _clearance(self, name: str, ground: complex) -> float:
        """The cosine of the angle between this direction and the nearest member: the smaller, the more room."""
        return round(max(dot(arm, ground) for arm in self.arms[name]), 3)

    def _upright(self, support: Support) -> complex:
        """The direction from the ground to the node."""
        name, arms = support.at.name, self.arms[support.at.name]
        if isinstance(support, model.Clamp):
            return arms[0] if len(arms) == 1 else min(COMPASS, key=lambda up: self._clearance(name, -up))
        if isinstance(support, model.Pin | model.RotationalSpring):
            if isinstance(support, model.RotationalSpring):
                return 1j
            standing = self._clearance(name, -1j) < 0.1
            level = [s for s in self.structure.supports if abs(self.view(s.at.y) - self.at[name].imag) <= self.slack]
            if not standing and len(level) > 1 and self._clearance(name, 1j) < -0.1:
                return -1j  # Pins in a row hang from one ceiling.
            return 1j if standing else min(COMPASS, key=lambda up: self._clearance(name, -up))
        up = heading(self.view(support.angle))
        if isinstance(support, model.Guide) or self._clearance(name, -up) > 0.75:
            return min(up, -up, key=lambda way: self._clearance(name, -way))
        return up

    def support(self, support: Support) -> None:
        name, s = support.at.name, self.s
        at, up, label = self.at[name], self._upright(support), support.label
        if label is None and isinstance(support, model.ElasticSupport):
            joint = "/" if isinstance(support, model.Spring) else "*"
            label = measure(self.view, support.stiffness, self.options.force_unit + joint + self.options.length_unit)
        s.support(KINDS[type(support)], at, up, label)
        if isinstance(support, model.Roller | model.Spring) and abs(up.real * up.imag) > 1e-6:
            self._slope(support, up)
        if any(part != 0 for part in support.settlement):
            size, towards = self.vector(*support.settlement)
            start = self.shifted(at, -7.5 * up)
            s.force(start, towards, measure(self.view, size, "mm"), pull=True, length=6, colour="blue")

    def _slope(self, support: Support, up: complex) -> None:
        """The angle between the track of a roller, or the axis of a spring, and the horizontal."""
        at, node = self.at[support.at.name], support.at
        drop = UNDER_BEAM if len(self.arms[node.name]) > 1 and not self._is_hinge(node) else 0
        if isinstance(support, model.Roller):
            run = max(up * 1j, -up * 1j, key=lambda way: way.imag * up.imag)
            corner, angle = self.shifted(at, -(4.9 + drop) * up - 11.5 * run), support.angle - 90
        else:
            run, corner, angle = up, self.shifted(at, -(11 + drop) * up), support.angle
        label, reference = self.incline(run, angle, support.at.name)
        if label is not None:
            leg = 1j if reference == "vertical" else 1 + 0j
            self.s.angle(corner, leg if dot(leg, run) > 0 else -leg, run, label, size=6.5, legs=True)

    def incline(self, run: complex, angle: sp.Expr, name: str = "") -> tuple[Words, str]:
        """The label of a line's acute angle, and whether that is measured from the horizontal or the vertical.

        It is the label chosen for the node ``name``, or a symbol of ``angle`` that has such a value, or a number.
        """
        if self.options.angles is False or abs(run.real * run.imag) < 1e-6:
            return None, "horizontal"
        if isinstance(self.options.angles, Mapping) and name in self.options.angles:
            return self.options.angles[name], "horizontal"
        acute = degrees_of(complex(abs(run.real), abs(run.imag)))
        for symbol in sorted(angle.free_symbols, key=str):
            value = self.view(symbol)
            # At 45° both fit, and the one that holds at other values must be drawn.
            for reference, degrees in sorted(
                (("horizontal", acute), ("vertical", 90 - acute)), reverse=_is_steep(angle, symbol)
            ):
                if min(abs(value - degrees), abs(math.degrees(value) - degrees)) < 1e-4:
                    return symbol, reference
        return quantity(acute, "deg", self.view.language), "horizontal"

    def vector(self, x: sp.Expr, y: sp.Expr) -> tuple[sp.Expr, complex]:
        return magnitude(self.view, resultant(x, y)), complex(self.view(x), self.view(y))

    def finished(self) -> Scene:
        options = self.options
        if options.deflected:
            self._deflected(options.deflected)
        self._names()
        if options.extra:
            options.extra(self.s)
        if options.axes:
            self._axes({"x": 0, "y": 90} if options.axes is True else options.axes)
        if options.dimensions:
            self._dimensions()
        return self.canvas.scene(*self._room())

    def _room(self) -> tuple[float, float]:
        """The usual size, or up to half as much again where nodes would stand too close together."""
        width, height = self.options.width, self.options.height
        scale = min(width / max(self.span.real, self.slack), height / max(self.span.imag, self.slack))
        steps = (abs(self.at[b.name] - self.at[a.name]) for _, chain in self.parts for a, b in pairwise(chain))
        shortest = min(steps) * scale
        growth = max(1, min(1.4, (12 if self.span.imag < self.slack else 20) / max(shortest, 1)))
        return width * growth, height * growth

    def _names(self) -> None:
        names, options = self.options.names, self.options
        if isinstance(names, bool):
            names = [name for name in self.nodes if names and not name.startswith("_") and name not in self.unnamed]
        for name in names:
            key = getattr(name, "name", name)
            if key in self.nodes:
                label = names[name] if isinstance(names, Mapping) else literal(key)
                away = unit(self.at[key] - self.middle + self.slack * (1 + 1j))
                side = min((1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j), key=lambda way: self._crowding(key, unit(way), away))
                self.s.label(self.at[key], label, side)
                if self._is_bare(key):
                    self.s.dot(self.at[key])
            else:
                self.structure.node(key)
        for name in options.member_labels or ():
            self.structure.member(name)
        for member, chain in self.parts:
            a, b = self.at[chain[0].name], self.at[chain[-1].name]
            if member.name.isdecimal() if options.numbers is None else options.numbers:
                self.s.label_along(a, b, Word(member.name), ring=True)
            if options.member_labels and member.name in options.member_labels:
                self.s.label_along(a, b, options.member_labels[member.name])

    def _is_bare(self, name: str) -> bool:
        """Whether nothing shows where on a straight member the node lies."""
        arms, structure = self.arms[name], self.structure
        marked = [item.at.name for item in (*structure.supports, *structure.loads) if isinstance(item, Support | Force)]
        is_straight = len(arms) == 2 and abs(arms[0] + arms[1]) < 1e-6
        return is_straight and name not in marked and not self._is_hinge(self.nodes[name])

    def _crowding(self, name: str, way: complex, away: complex) -> float:
        return self._clearance(name, way) - 0.1 * round(dot(way, away), 3) - 0.2 * way.imag

    def _axes(self, arms: Mapping[Words, Angle]) -> None:
        s = self.s
        if self.span.imag < self.slack and "x" in arms:
            drawn = tuple((self.canvas.note(name), self.canvas.towards(angle)) for name, angle in arms.items())
            self.canvas.put(Stage.DIMENSION, notes.beam_axes, [min(self.at.values(), key=lambda at: at.real)], drawn)
        else:
            s.axes(None, arms)

    def _dimensions(self) -> None:
        wanted = self.options.dimensions
        names = list(self.nodes) if isinstance(wanted, bool) else [self.structure.node(node).name for node in wanted]
        loads = (load for load in self.structure.loads if isinstance(load, LineLoad))
        side = "left" if any(self.view(sum(load.x)) < 0 for load in loads) else "right"
        for where, run, out in (("below", 1, -1j), (side, 1j, 1 if side == "right" else -1)):
            stops: dict[int, str] = {}
            for name in sorted((n for n in names if n in self.at), key=lambda n: dot(self.at[n], out)):
                stops[round(dot(self.at[name], run) / self.slack / 10)] = name
            if len(stops) > 1:
                chain = [self.nodes[stops[key]] for key in sorted(stops)]
                for part in chains(tuple((node.x, node.y) for node in chain), int(where != "below")):
                    self._chain(part, where)

    def _chain(self, points: Row, side: str) -> None:
        """In a long chain, equal links in a row become one: 12 × a."""
        unit_name = self.options.length_unit
        if len(points) <= LONG_CHAIN:
            self.s.dimension(*points, side=side, unit=unit_name, short=True)
            return
        axis, stops, labels = int(side != "below"), [points[0]], []
        for size, links in groupby(pairwise(points), key=lambda link: tidy(link[1][axis] - link[0][axis])):
            ends = [end for _, end in links]
            written = self.view.math(size) if size.free_symbols else self.view.quantity(size, unit_name)
            is_run = len(ends) > 2 and not size.is_Add
            stops += ends[-1:] if is_run else ends
            labels += [row(Word(str(len(ends))), Operator("×"), compact(written))] if is_run else [written] * len(ends)
        self.s.dimension(*stops, labels=labels, side=side, short=True)

    def _deflected(self, solution: Solution) -> None:
        curves = []
        for member, _ in self.parts:
            origin = complex(self.view(member.start.x), self.view(member.start.y))
            run = complex(*map(self.view, member.direction))
            for piece in solution.member(member).pieces:
                u, w = ([self.view(c) for c in piece.coefficients(name)] for name in ("u", "w"))
                start, end = self.view(piece.start), self.view(piece.end)
                places = [start + (end - start) * i / 14 for i in range(15)]
                curves.append([(origin + run * x, run * complex(_horner(u, x), -_horner(w, x))) for x in places])
        largest = max(abs(move) for curve in curves for _, move in curve)
        for curve in curves if largest else ():
            self.s.line(*(self.shifted(at, 6 * move / largest) for at, move in curve), pen="dashed", colour="blue")


@lru_cache(maxsize=4096)
def resultant(x: sp.Expr, y: sp.Expr) -> sp.Expr:
    return x + y if x == 0 or y == 0 else root(tidy(x**2 + y**2))


@lru_cache(maxsize=1024)
def _is_steep(angle: sp.Expr, symbol: sp.Symbol) -> bool:
    """Whether a line at this many degrees is vertical when the symbol is zero."""
    return bool(angle.xreplace({symbol: sp.S.Zero}) % 180 == 90)


def _horner(coefficients: Sequence[float], x: float) -> float:
    total = 0.0
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def literal(name: str) -> Words:
    """A node's name: in notation if it is a letter with perhaps an index, else as it is written."""
    if match := re.fullmatch(r"([A-Za-z])_?([0-9]+)", name):
        return f"{match[1]}_{match[2]}"
    return Letter(name) if re.fullmatch("[A-Za-z]", name) else Word(name)
