"""Cross-sections, with y to the left and z down, and the stress over their height."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from generator.figures.drawing.canvas import Place, Point, Stage, Words
from generator.figures.drawing.geometry import bounds, dot, heading, unit, within
from generator.figures.drawing.scene import Drawing, Scene
from generator.figures.symbols import curves, outline
from generator.figures.symbols.chains import chains
from generator.figures.symbols.sketch import SIDES, Draw, Sketch, canvas_of
from generator.maths.exact import exact
from generator.maths.tree import Word
from generator.maths.view import View
from generator.mechanics.sections.properties import SectionProperties, section_properties
from generator.mechanics.sections.shapes import Circle, Polygon, Profile, Rectangle, Section, Sector, Shape
from generator.mechanics.sections.stress import SectionStress
from grader.base.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Options:
    dimensions: bool = True
    axes: Any = True
    axis_labels: tuple[Words, Words] = ("y", "z")
    centroid: Words = False
    numbers: bool = False
    principal: Any = False
    neutral_axis: Any = None
    points: Mapping[Words, Point] | None = None
    stress: Any = None
    z: sp.Symbol | None = None
    stress_label: Words = "sigma"
    stress_unit: str | None = "MPa"
    extra: Draw | None = None
    length_unit: str = "mm"
    width: float = 48
    height: float = 42


def section_figure(section: Section, **options: Any) -> Drawing:
    """The section with its dimensions and axes. docs/figures.md lists the options."""
    chosen = Options(**options)
    known: list[SectionProperties] = []

    def scene(view: View) -> Scene:
        return _Picture(section, chosen, view, known).scene()

    return scene


class _Picture:
    """Points are complex numbers y + iz."""

    def __init__(self, section: Section, options: Options, view: View, known: list[SectionProperties]) -> None:
        self.section, self.options, self.view, self._known = section, options, view, known
        self.s = Sketch(view, turn=-1)
        self.canvas = canvas_of(self.s)
        self.loops = [
            [tuple(complex(*point) for point in loop) for loop in shape.outline(view)] for shape in section.shapes
        ]
        self.all_loops = [loop for loops in self.loops for loop in loops]
        self.box = bounds([point for loop in self.all_loops for point in loop])
        self.size = max(self.box[2] - self.box[0], self.box[3] - self.box[1])

    @cached_property
    def properties(self) -> SectionProperties:
        """Worked out in symbols once for all variants."""
        if not self._known:
            self._known.append(section_properties(self.section, self.view, tidied=False))
        return self._known[0]

    @cached_property
    def centroid(self) -> complex:
        return self._point((self.properties.y_S, self.properties.z_S))

    def _point(self, point: Point) -> complex:
        return complex(self.view(point[0]), self.view(point[1]))

    def scene(self) -> Scene:
        s, options, shapes = self.s, self.options, self.section.shapes
        seams = options.numbers or any(isinstance(shape, Profile) for shape in shapes)
        points = (point for loop in self.all_loops for point in loop)
        self.canvas.put(Stage.BODY, outline.material, points, tuple(map(len, self.all_loops)), seams)
        if options.centroid:
            s.centroid(self.centroid, "S" if options.centroid is True else options.centroid)
        for label, point in (options.points or {}).items():
            s.dot(point, label)
        self._axes()
        if options.principal is not False and options.principal is not None:
            self._principal_axes()
        if options.neutral_axis is not None:
            self._neutral_axis()
        if options.numbers:
            self._numbers()
        if options.extra:
            options.extra(s)
        if options.dimensions:
            self._dimensions()
        if options.stress is not None:
            self._stress()
        return self.canvas.scene(options.width, options.height)

    def _axes(self) -> None:
        at = self.options.axes
        if at is not False and at is not None:
            origin = 0j if at is True else self.centroid if isinstance(at, str) else at
            self.s.axes(origin, dict(zip(self.options.axis_labels, (0, 90), strict=True)))

    def _line_through(self, at: complex, towards: complex, margin: float) -> tuple[complex, complex] | None:
        left, bottom, right, top = self.box
        far, gap = towards * (3 * self.size + abs(at - complex(left, bottom))), margin * self.size
        cut = within(at - far, at + far, (left - gap, bottom - gap, right + gap, top + gap))
        return (at + far * (2 * cut[0] - 1), at + far * (2 * cut[1] - 1)) if cut else None

    def _principal_axes(self) -> None:
        given = self.options.principal
        angle = math.degrees(self.view(self.properties.phi_1)) if given is True else self.view(given)
        for name, turn in (("1", angle), ("2", angle + 90)):
            if ends := self._line_through(self.centroid, heading(turn), 0.1):
                self.s.line(*ends, pen="centre", colour="blue", heads="->")
                self.s.label(ends[1], name, turn, colour="blue")
        if abs(angle) > 3:
            self.s.angle(self.centroid, 0, angle, "phi_1", size=11 if abs(angle) > 25 else 17, legs=True, heads="->")

    def _neutral_axis(self) -> None:
        given = self.options.neutral_axis
        if isinstance(given, SectionStress):
            slope = self._point((given.slope_y, given.slope_z))
            if not slope:
                return
            at, towards = self._point(given.centroid) - self.view(given.mean) / slope.conjugate(), unit(slope) * 1j
        else:
            at, towards = self._point(given[0]), heading(self.view(given[1]))
        if ends := self._line_through(at, towards, 0.14) or self._line_through(at, towards, 0.6):
            first, last = sorted(ends, key=lambda end: dot(end, -1 - 0.2j))
            self.s.line(first, last, pen="dashed", colour="red")
            self.s.label(last, "sigma = 0", last - first, colour="red")

    def _numbers(self) -> None:
        parts = list(zip(self.section.shapes, self.loops, strict=True))
        holes = [loop for shape, loops in parts if shape.hole for loop in loops]
        for number, (shape, own) in enumerate(parts, 1):
            loops = [loop[:: 1 + len(loop) // 70 * 7] for loop in (own if shape.hole else own + holes)]
            note = self.canvas.note(Word(str(number)), small=True, ring=True)
            points = (point for loop in loops for point in loop)
            self.canvas.put(Stage.NOTE, outline.number, points, tuple(map(len, loops)), len(own), note)

    def _dimensions(self) -> None:
        marks = [(point, self._point(point)) for shape in self.section.shapes for point in _marks(shape)]
        if marks:
            self._chains(marks, 0, ("above", "below"))
            self._chains(marks, 1, ("right", "left") if self.options.stress is None else ("left",))
        self._radii_and_profiles()

    def _chains(self, marks: Sequence[tuple[Point, complex]], axis: int, sides: Sequence[str]) -> None:
        """Each chain stands on the first side, unless its points are much nearer to the other."""
        stops: dict[int, list[tuple[Point, complex]]] = {}
        for point, at in marks:
            stops.setdefault(round((at.real, at.imag)[axis] / self.size * 1e5), []).append((point, at))
        if self.options.axes is True and abs(min(stops) + max(stops)) > 2:
            stops.setdefault(0, [((0, 0), 0j)])
        in_line = {stops[key][0][0]: stops[key] for key in sorted(stops)}
        for chain in chains(tuple(in_line), axis, centred=True):
            options = []
            for rank, side in enumerate(sides):
                out = -SIDES[side]
                edge = max(dot(complex(*corner), out) for corner in (self.box[:2], self.box[2:]))
                ends = [max((dot(at, out), i) for i, (_, at) in enumerate(in_line[point])) for point in chain]
                way = min(edge - depth for depth, _ in ends) / self.size + 0.45 * rank
                options.append((way, side, [in_line[point][i][0] for point, (_, i) in zip(chain, ends, strict=True)]))
            _, side, points = min(options, key=lambda option: option[0])
            self.s.dimension(*points, side=side, unit=self.options.length_unit)

    def _radii_and_profiles(self) -> None:
        unit_name, seen = self.options.length_unit, set[tuple[Point, sp.Expr]]()
        for index, shape in enumerate(self.section.shapes):
            if isinstance(shape, Profile):
                if shape.table is None:
                    self.s.leader(outline.inner_points(self.loops[index], [])[0], Word(shape.name.replace("x", "×")))
            elif isinstance(shape, Circle | Sector):
                start, end = (0.0, 360.0) if isinstance(shape, Circle) else map(self.view, (shape.start, shape.end))
                for radius in (shape.radius, shape.inner_radius if isinstance(shape, Sector) else sp.S.Zero):
                    if radius == 0:
                        continue
                    count = sum(centre == shape.centre for centre, _ in seen)
                    seen.add((shape.centre, radius))
                    whole = end - start > 359
                    angle = 225 + 90 * count if whole else start + (end - start) * (0.3 + 0.4 * count)
                    if whole and radius.as_coeff_Mul()[0].q == 2 and radius.free_symbols:
                        self.s.diameter(shape.centre, 2 * radius, angle=angle + 10, unit=unit_name)
                    else:
                        self.s.radius(shape.centre, radius, angle=angle, unit=unit_name)

    def _stress(self) -> None:
        options, view = self.options, self.view
        top, bottom = self.box[1], self.box[3]
        if isinstance(options.stress, tuple) and not isinstance(options.stress[0], tuple | list):
            pieces = [curves.straight(view, top, bottom, *map(exact, options.stress))]
        elif options.z is None:
            raise InputError("A stress that is a formula needs z=, the symbol that runs over the section's height.")
        else:
            given = options.stress
            if not isinstance(given, list | tuple):
                given = [(self._edge(top), self._edge(bottom), given)]
            pieces = [curves.sampled(view, options.z, *piece) for piece in given]
        edge = self.box[0]
        ends = [Place(-complex(edge, z)) for z in (top, bottom)]
        graph = curves.graph(self.canvas, pieces, top, bottom, options.stress_unit, with_unit=True)
        self.canvas.put(Stage.ASIDE, curves.beside_section, ends, graph, self.canvas.note(options.stress_label))

    def _edge(self, z: float) -> Any:
        """The height of an edge as a formula, if a shape gives it one."""
        heights = [point[1] for shape in self.section.shapes for point in _marks(shape)]
        for shape in self.section.shapes:
            if isinstance(shape, Circle | Sector):
                heights += [shape.centre[1] - shape.radius, shape.centre[1] + shape.radius]
        return next((height for height in heights if abs(self.view(height) - z) < 1e-9 * self.size), z)


def _marks(shape: Shape) -> Sequence[Point]:
    """The points that fix a shape's place and size, apart from radii."""
    if isinstance(shape, Polygon | Rectangle):
        return shape.points
    return () if isinstance(shape, Profile) else (shape.centre,)
