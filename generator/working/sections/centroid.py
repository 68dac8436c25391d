"""The first steps of the table method: the parts of a section, and its centroid."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from generator.exercise.authoring.parts import Cell, Words
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.sections import section_figure
from generator.maths.grouping import terms, ungrouped
from generator.mechanics.sections.geometry import number
from generator.mechanics.sections.parts import corner_order, elementary, symmetric_about
from generator.mechanics.sections.properties import SectionProperties, section_properties
from generator.mechanics.sections.shapes import Polygon, Section, Value
from generator.working.sections.mistakes import HOLE_ADDED, NO_HOLE, UNWEIGHTED_CENTROID
from generator.working.sections.parts import Part, part_of, shortest
from generator.working.sections.profiles import with_table_values
from grader.base.text import Text, localise

REFERENCE_AXES = ("bar(y)", "bar(z)")
"""The labels of the axes in which the shapes are given; y and z themselves run through the centroid."""

AT_THE_ORIGIN = {"y": 0, "z": 0}
"""Where symmetry puts the centroid there, the reference axes are y and z themselves."""

PART = Text("Part", "Teil")
_PARTS_TITLE = Text("Parts and centroid", "Teilflächen und Schwerpunkt")
_SINGLE_TITLE = Text("Area and centroid", "Fläche und Schwerpunkt")
_ON_THE_AXIS = Text("The centroid lies on the axis of symmetry.", "Der Schwerpunkt liegt auf der Symmetrieachse.")
_SYMMETRY: dict[str, Words] = {
    "": "",
    "y": _ON_THE_AXIS,
    "z": _ON_THE_AXIS,
    "yz": Text(
        "By symmetry, the centroid lies in the middle.", "Aus Symmetriegründen liegt der Schwerpunkt in der Mitte."
    ),
}

Cells = tuple[sp.Symbol, ...]
Column = tuple[str, str, Sequence[sp.Expr], Cell]
"""Heading, unit, a cell for each part, and the total."""


@dataclass(frozen=True, eq=False)
class Worksheet:
    """All that the later steps take over from the first. Templates see only the `Centroid`."""

    A: sp.Symbol
    y_S: sp.Symbol
    z_S: sp.Symbol
    section: Section
    unit: str
    suffix: str
    brief: bool
    parts: tuple[Part, ...]
    areas: Cells
    places: Mapping[str, Cells]
    """The y and the z of each part's centroid."""
    solved: SectionProperties
    symmetric: Mapping[str, sp.Expr]
    """The coordinates of the centroid that symmetry gives."""

    def named(self, name: str) -> str:
        return name + self.suffix

    def along(self, axis: str) -> sp.Symbol:
        return self.y_S if axis == "y" else self.z_S

    def step(self, p: Problem, title: Words, *sentences: Words) -> None:
        if not self.brief:
            p.step(title)
            say(p, sentences)


@dataclass(frozen=True, eq=False)
class Centroid:
    """The area of a section and its centroid in the reference axes, with what the later steps need."""

    A: sp.Symbol
    y_S: sp.Symbol
    z_S: sp.Symbol
    section: Section
    unit: str
    _worksheet: Worksheet


def worksheet_of(centroid: Centroid) -> Worksheet:
    return centroid._worksheet


def say(p: Problem, sentences: Iterable[Words]) -> None:
    """One paragraph of these sentences, each once."""
    if kept := [sentence for sentence in dict.fromkeys(sentences) if sentence]:
        p.explain(Text(*(" ".join(localise(sentence, language) for sentence in kept) for language in ("en", "de"))))


def entry(p: Problem, name: str, formula: sp.Expr, unit: str) -> sp.Symbol:
    """A quantity for a cell of a table. Its name is never printed, and keeps clear of a template's own."""
    return p.let(name + "_cell", formula, unit, shown=False)


def centroid(p: Problem, section: Section, unit: str = "cm", *, index: int | str = "", brief: bool = False) -> Centroid:
    """Split the section into parts, and find its area and centroid in a table.

    ``unit`` is the length that all values are printed in. ``index`` tells several sections apart: A_1, I_y_1.
    With ``brief``, this and the later steps print no headings, explanations or tables of formulas.
    """
    section, suffix = with_table_values(p, section), f"_{index}" if index != "" else ""
    parts, solved = _parts_of(p, section)
    split = Section(part.shape for part in parts)
    known = _by_symmetry(split)
    if not brief:
        p.step(_PARTS_TITLE if len(parts) > 1 else _SINGLE_TITLE)
        say(p, [*_introduction(parts), *(part.kind.centroid for part in parts), _SYMMETRY["".join(known)]])
    if len(parts) == 1:
        formulas = {"A": parts[0].own.A, "y": parts[0].own.y_S, "z": parts[0].own.z_S}
        A = p.let("A" + suffix, formulas["A"], f"{unit}^2", expect=solved.A, positive=True)
        areas, places = Cells(), dict[str, Cells]()
    else:
        areas, places = _cells(p, parts, unit, suffix)
        _show_parts(p, split, parts, known, brief)
        area, totals = _moment_table(p, unit, areas, {k: places[k] for k in "yz" if k not in known})
        A = p.let("A" + suffix, area, f"{unit}^2", expect=solved.A, positive=True, shown=not brief)
        formulas = known | {k: total / A for k, total in totals.items()}
    found = {}
    for k in "yz":
        expect = getattr(solved, f"{k}_S")
        found[k] = p.let(f"{k}_S{suffix}", formulas[k], unit, expect=expect, shown=formulas[k] != 0)
        if places and k not in known and not any(part.shape.hole for part in parts):
            # I is least about the centroid, so it hardly feels this mistake.
            p.mistake(UNWEIGHTED_CENTROID, {found[k]: sp.Add(*places[k]) / len(parts)}, only=[found[k]])
    sheet = Worksheet(A, found["y"], found["z"], section, unit, suffix, brief, parts, areas, places, solved, known)
    return Centroid(A, found["y"], found["z"], section, unit, sheet)


def _cells(p: Problem, parts: Sequence[Part], unit: str, suffix: str) -> tuple[Cells, dict[str, Cells]]:
    """The parts' areas, and the coordinates of their centroids."""
    numbered = list(enumerate(parts, 1))
    areas = tuple(entry(p, f"A_{i}{suffix}", part.sign * part.own.A, f"{unit}^2") for i, part in numbered)
    if holes := {area: part.own.A for area, part in zip(areas, parts, strict=True) if part.shape.hole}:
        p.mistake(HOLE_ADDED, holes)
        p.mistake(NO_HOLE, dict.fromkeys(holes, 0))
    return areas, {k: tuple(entry(p, f"{k}_{i}{suffix}", _place(part, k), unit) for i, part in numbered) for k in "yz"}


def _show_parts(p: Problem, split: Section, parts: Sequence[Part], known: Mapping[str, sp.Expr], brief: bool) -> None:
    """The numbered parts, and a table of where their values come from."""
    labels = ("y", "z") if known == AT_THE_ORIGIN else REFERENCE_AXES
    p.sketch(section_figure(split, dimensions=False, axis_labels=labels, numbers=True, centroid=True, height=36))
    if brief:
        return
    listed = [k for k in "yz" if k not in known or not all(coincide(_place(part, k), known[k]) for part in parts)]
    headings: list[Words] = [PART, Text("Shape", "Form"), "$A_i$", *(f"${labels[k == 'z']}_i$" for k in listed)]
    rows: list[list[Cell]] = [
        [str(i), part.kind.name, part.sign * part.own.A, *(_place(part, k) for k in listed)]
        for i, part in enumerate(parts, 1)
    ]
    p.table([(heading, None) for heading in headings], rows)


def coincide(first: sp.Expr, second: sp.Expr) -> bool:
    return bool(sp.expand(ungrouped(first - second)) == 0)


def _place(part: Part, axis: str) -> sp.Expr:
    return part.own.y_S if axis == "y" else part.own.z_S


def _parts_of(p: Problem, section: Section) -> tuple[tuple[Part, ...], SectionProperties]:
    """The parts, and the solver's values for the section as it was given. Only polygons depend on the numbers."""
    if not any(isinstance(shape, Polygon) for shape in section.shapes):
        return _analysed(section, number)
    known: dict[object, tuple[tuple[Part, ...], SectionProperties]] = {}

    def look(value: Value) -> tuple[tuple[Part, ...], SectionProperties]:
        order = corner_order(section, value), elementary(section, value)
        if order not in known:
            known[order] = _analysed(section, value)
        return known[order]

    return p.observe(look)


def _analysed(section: Section, value: Value) -> tuple[tuple[Part, ...], SectionProperties]:
    parts = tuple(part_of(shape, value) for shape in elementary(section, value).shapes)
    return parts, section_properties(section, value, tidied=False)


def _by_symmetry(section: Section) -> dict[str, sp.Expr]:
    middles = {flipped: symmetric_about(section, flipped) for flipped in ("y", "z", "yz")}
    return {k: shortest(middle[i]) for i, k in enumerate("yz") if (middle := middles[k] or middles["yz"])}


def _introduction(parts: Sequence[Part]) -> Iterator[Words]:
    if len(parts) > 1:
        yield Text(
            "The section is split into parts with known centroids.",
            "Der Querschnitt wird in Teilflächen mit bekannten Schwerpunkten zerlegt.",
        )
    if any(part.shape.hole for part in parts):
        yield Text("What is cut away counts as negative.", "Aussparungen zählen negativ.")


def _moment_table(
    p: Problem, unit: str, areas: Cells, places: Mapping[str, Cells]
) -> tuple[sp.Symbol, dict[str, sp.Symbol]]:
    """Prints the first moments for the coordinates that symmetry leaves open. Returns the sums."""
    area = p.name("sum A_i", terms(*areas), f"{unit}^2")
    columns: list[Column] = [("$A_i$", f"{unit}^2", areas, area)]
    columns += [(f"$bar({k})_i$", unit, places[k], "") for k in places]
    totals = {}
    for k in places:
        moments = [at * area for at, area in zip(places[k], areas, strict=True)]
        totals[k] = p.name(f"sum bar({k})_i A_i", terms(*moments), f"{unit}^3")
        columns.append((f"$bar({k})_i A_i$", f"{unit}^3", moments, totals[k]))
    if places:
        part_table(p, columns)
    return area, totals


def part_table(p: Problem, columns: Sequence[Column]) -> None:
    rows = zip(*(cells for _, _, cells, _ in columns), strict=True)
    p.table(
        [(PART, None), *((heading, unit) for heading, unit, _, _ in columns)],
        [(str(i), *row) for i, row in enumerate(rows, 1)],
        ("$sum$", *(total for *_, total in columns)),
    )
