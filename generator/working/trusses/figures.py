"""The sketches in the working of a truss."""

import cmath
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import sympy as sp

from generator.figures.drawing.canvas import Place
from generator.figures.drawing.scene import Drawing
from generator.figures.subjects.free_body import free_body, joint_figure
from generator.figures.subjects.picture import literal
from generator.figures.subjects.structures import structure_figure
from generator.figures.symbols.sketch import Sketch, drawing
from generator.maths.tree import Operator, Script, Word
from generator.mechanics.plane.structure import Force, Member, Node, Structure
from generator.working.trusses.geometry import Geometry, Link, Restraint

_PLAN_SIZE = 22  # mm on paper


def in_rows(drawings: Sequence[Drawing]) -> list[Sequence[Drawing]]:
    """At most three fit side by side."""
    size = 2 if len(drawings) == 4 else 3
    return [drawings[first : first + size] for first in range(0, len(drawings), size)]


def _reactions(geometry: Geometry, forces: Mapping[Link, sp.Symbol]) -> dict[str, list[sp.Symbol]]:
    labels: dict[str, list[sp.Symbol]] = {}
    for held in geometry.restraints:
        labels.setdefault(held.support.at.name, []).append(forces[held])
    return labels


def reactions_sketch(geometry: Geometry, forces: Mapping[Link, sp.Symbol]) -> Drawing:
    return free_body(geometry.structure, _reactions(geometry, forces), height=32)


def joint_sketch(geometry: Geometry, node: Node, forces: Mapping[Link, sp.Symbol]) -> Drawing:
    angles = {bar.name: name for bar, name in geometry.angles.items()}
    labels = {bar.name: forces[bar] for bar in geometry.bars}
    return joint_figure(geometry.structure, node, labels, _reactions(geometry, forces), angles=angles or True)


def case_sketch(
    geometry: Geometry, loads: Sequence[Force], cut: Collection[Link], pulled: Link | None = None
) -> Drawing:
    """The truss without the bars that are cut, under these loads or under a tension 1 in the ``pulled`` link."""
    loads = list(loads)
    if isinstance(pulled, Restraint):
        loads.append(Force(pulled.support.at, *pulled.line, label="1"))

    def tension(s: Sketch) -> None:
        if isinstance(pulled, Member):
            run = _between(s, pulled.start, pulled.end)
            s.force(pulled.start, run, "1", pull=True, length=9)
            s.force(pulled.end, -run, "1", pull=True, length=9)

    held = {link.support for link in geometry.restraints if link not in cut}
    supports = [support for support in geometry.structure.supports if support in held]
    members = [bar for bar in geometry.bars if bar not in cut]
    joints = {node for bar in members for node in (bar.start, bar.end)}
    if len(joints) < len(geometry.structure.nodes):  # a pin would be left without a bar, so the cut ones are drawn too
        members = list(geometry.bars)
    released = Structure(members, [replace(support, settlement=(0, 0)) for support in supports], loads)
    return structure_figure(released, dimensions=False, angles=False, extra=tension, width=70, height=28)


def freedoms_sketch(structure: Structure, moved: Mapping[tuple[Node, int], sp.Symbol]) -> Drawing:
    def arrows(s: Sketch) -> None:
        for (node, axis), symbol in moved.items():
            s.force(node, 90 * axis, symbol, pull=True, length=8, colour="blue")

    return structure_figure(structure.replace(loads=()), dimensions=False, extra=arrows, height=34)


def displacement_sketch(node: Node, bar: Member, moved: Sequence[sp.Symbol], elongation: sp.Symbol) -> Drawing:
    """The joint moves by positive u and v. A perpendicular from its new place marks the change in length."""

    @drawing
    def plan(s: Sketch) -> None:
        def at(point: complex) -> Place:
            return s.beside((0, 0), _PLAN_SIZE * point.real, _PLAN_SIZE * point.imag)

        along = _between(s, bar.end if node == bar.start else bar.start, node)
        # Well off the bar and off its normal, so that neither leg of the triangle vanishes.
        turns = (cmath.rect(1, math.radians(degrees)) for degrees in (35, 55, 22, 68))
        new = max(turns, key=lambda way: min(round(abs(((way / along) ** 2).imag), 6), 0.6))
        reach = (new / along).real
        foot, tail = reach * along, (min(reach, 0) - 0.5) * along
        rises_first = abs(along.imag) < 0.1 or ((along**2).imag > 0 and abs(along.imag) < new.imag)
        corner = new.imag * 1j if rises_first else complex(new.real)
        s.line(at(tail), at(0), pen="thick")
        s.line(at(0), at((max(reach, 0) + 0.2) * along), pen="centre")
        s.line(at(foot), at(new), pen="dashed")
        for start, end, label in zip((0, corner), (corner, new), moved[::-1] if rises_first else moved, strict=True):
            s.arrow(at(start), at(end), colour="blue")
            first, second = (start, end) if rises_first else (end, start)  # keeps the label outside the triangle
            s.label_along(at(first), at(second), label, colour="blue")
        s.line(at(0), at(foot), pen="beam", colour="red")
        s.label_along(at(0), at(foot), elongation if reach > 0 else -elongation, colour="red")
        s.hinge(at(0))
        s.label(at(0), literal(node.name))
        s.dot(at(new), Script(literal(node.name), sup=Operator("′")))
        s.number(at(tail - 0.14 * along), Word(bar.name))

    return plan


def _between(s: Sketch, start: Node, end: Node) -> complex:
    run = complex(s.view(end.x) - s.view(start.x), s.view(end.y) - s.view(start.y))
    return run / abs(run)
