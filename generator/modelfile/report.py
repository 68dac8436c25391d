"""A solved model as a document: figure, results and diagrams."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

import sympy as sp

from generator.figures.drawing.scene import Scene
from generator.figures.subjects.diagrams import diagram
from generator.figures.subjects.sections import section_figure
from generator.figures.subjects.structures import structure_figure
from generator.maths.layout import layout
from generator.maths.notation import notation
from generator.maths.numbers import FIGURES, number, unit_sign
from generator.maths.tree import Math, Word
from generator.maths.view import View
from generator.mechanics.plane.solution import Quantity
from generator.mechanics.plane.structure import Beam
from generator.mechanics.sections.stress import SectionStress
from generator.modelfile import results
from generator.modelfile import values as kinds
from generator.modelfile.model import Model, SectionModel, StructureModel
from generator.modelfile.schema import Units
from generator.modelfile.tables import (
    KINDS,
    NORMAL_STRESS,
    Cell,
    ResultTable,
    Sign,
    UnitName,
    notes,
    result_tables,
    typical_values,
)
from generator.render.breaking import too_wide
from generator.render.document import Block, Document, Equation, Figure, Heading, Inline, Paragraph, Strong, Table
from generator.render.terminal import inline_text
from grader.base.text import Text, localise
from grader.base.units import unit as unit_named

_TITLES: dict[Quantity, Text] = {
    "N": Text("Normal force", "Normalkraft"),
    "V": Text("Shear force", "Querkraft"),
    "M": Text("Bending moment", "Biegemoment"),
    "w": Text("Deflection", "Durchbiegung"),
}
_DEFORMED = Text("Deformation, exaggerated", "Verformung, überhöht")
_TO_SCALE = Text("Drawn for {values}.", "Gezeichnet für {values}.")
_METRIC = ("m", "cm", "mm")
_MOST_LABELLED = 20  # members; beyond that, dimensions would hide the structure


@dataclass(frozen=True)
class _FileView(View):
    """Values are in the units of the file, where a template's are in SI."""

    units: Units = field(default_factory=Units)

    def quantity(self, expr: sp.Expr | float, unit: str, figures: int = FIGURES, with_unit: bool = True) -> Math:
        if not sp.S(expr).free_symbols:
            own = (unit_named(kind.unit(self.units)) for kind in kinds.MECHANICAL)
            expr = self(expr) * next((u.factor for u in own if u.dimension == unit_named(unit).dimension), 1)
        return super().quantity(expr, unit, figures, with_unit)


def report(model: StructureModel | SectionModel, found: results.Results, language: str) -> Document:
    values = {symbol.name: float(value) for symbol, value in model.typical.items()}
    view = _FileView(values, language, (lambda expr: expr) if values else None, units=model.file.units)
    is_structure = isinstance(model, StructureModel)
    figure = _structure(model, view) if isinstance(model, StructureModel) else _section(model, view)
    scale = (_TO_SCALE.format(values=typical_values(model))(language),) if values else ()
    blocks: list[Block] = [Figure((figure,), scale)]
    blocks += [Paragraph((Strong(warning(language)),)) for warning in model.warnings]
    blocks += [Paragraph((" ".join(note(language) for note in notes(model, found)),), small=True)]
    for table in result_tables(model, found):
        blocks.append(Heading((table.title(language),), 2))
        if isinstance(model, SectionModel) and model.stress and table.title == NORMAL_STRESS:
            blocks.append(Figure((_stress(model, model.stress, view),)))
        blocks += _table(table, language)
    if isinstance(model, StructureModel):
        blocks += _diagrams(model, found, view)
    subtitle = Text("Plane structure", "Ebenes Tragwerk") if is_structure else Text("Cross-section", "Querschnitt")
    paper: Literal["a4", "letter"] = "a4" if model.file.units.length in _METRIC else "letter"
    return Document(model.title, tuple(blocks), language, paper, subtitle=subtitle(language), footer=model.title)


def _structure(model: StructureModel, view: View, deformed: bool = False) -> Scene:
    structure, units = model.solution.structure, model.file.units
    count = len(structure.members)
    options: dict[str, object] = {"width": 125, "height": 95} if count > 8 else {"width": 90, "height": 50}
    if deformed:
        structure = structure.replace(loads=())
        options |= {"deflected": model.solution, "dimensions": False, "fibre": False}
    else:
        options |= {"axes": True, "dimensions": count <= _MOST_LABELLED}
    return structure_figure(structure, length_unit=units.length, force_unit=units.force, **options)(view)


def _diagrams(model: StructureModel, found: results.Results, view: View) -> Iterator[Block]:
    solution, language = model.solution, view.language
    members = solution.structure.members
    beams = [member for member in members if isinstance(member, Beam)]
    shown = beams or members  # beside beams, bars have only their table
    for name, title in _TITLES.items():
        pieces = (piece for member in shown for piece in solution.member(member).pieces)
        if (name == "w" and not beams) or all(c == 0 for piece in pieces for c in piece.coefficients(name)):
            continue
        unit = _finer(model, KINDS[name]) if name == "w" else KINDS[name].unit(model.file.units)
        drawing = diagram(solution, name, units={name: unit if len(beams) <= _MOST_LABELLED else None}, width=110)
        yield Heading((title(language),), 2)
        yield Figure((drawing(view),))
    if any(moved[axis] != 0 for moved in found["displacements"].values() for axis in "xy"):
        yield Heading((_DEFORMED(language),), 2)
        yield Figure((_structure(model, view, deformed=True),))


def _finer(model: Model, kind: kinds.Kind) -> str:
    """The usual unit for a deflection or a stress, unless it would stand beside formulas in the file's units."""
    if model.typical:
        return kind.unit(model.file.units)
    is_metric = model.file.units.length in _METRIC
    return ("mm" if is_metric else "in") if kind == kinds.LENGTH else "MPa" if is_metric else "ksi"


def _section(model: SectionModel, view: View) -> Scene:
    options = {"length_unit": model.file.units.length, "width": 70, "height": 55}
    return section_figure(model.section, centroid=True, principal=True, **options)(view)


def _stress(model: SectionModel, stress: SectionStress, view: View) -> Scene:
    """A diagram over the height where the stress depends on z alone; otherwise the two outermost fibres."""
    least, greatest = stress.minimum(model.value), stress.maximum(model.value)
    options: dict[str, object] = {"stress_unit": _finer(model, kinds.STRESS), "width": 70, "height": 55}
    if abs(view(stress.slope_y)) <= 1e-9 * abs(view(stress.slope_z)):
        options["stress"] = tuple(f.stress for f in sorted((least, greatest), key=lambda f: view(f.point[1])))
    else:
        options["points"] = {"sigma_max": greatest.point, "sigma_min": least.point}
    return section_figure(model.section, dimensions=False, centroid=True, neutral_axis=stress, **options)(view)


def _value(value: sp.Expr, language: str) -> Math:
    return layout(value, language) if value.free_symbols else number(results.number(value), language)


def _heading(cell: Cell, language: str) -> Math:
    return notation(cell.notation, language) if isinstance(cell, Sign) else Word(inline_text(_cell(cell, language)))


def _cell(cell: Cell, language: str) -> Inline:
    if isinstance(cell, Sign):
        return (notation(cell.notation, language),)
    if isinstance(cell, UnitName):
        return (unit_sign(cell.unit, language),)
    if isinstance(cell, sp.Expr):
        return (_value(cell, language),)
    return (localise(cell, language),) if cell else ()


def _table(table: ResultTable, language: str) -> Iterator[Block]:
    def line(cells: tuple[Cell, ...]) -> tuple[Inline, ...]:
        return tuple(_cell(cell, language) for cell in cells)

    whole = Table(line(table.header), tuple(map(line, table.rows)), line(table.units))
    if not too_wide([whole]):
        yield whole
        return
    # Long formulas need lines that can be broken.
    first = ""
    for cells in table.rows:
        words = [inline_text(_cell(cell, language)) for cell in cells if not isinstance(cell, sp.Expr | UnitName)]
        first = words[0] or first
        label = Word(" ".join(filter(None, [first, *words[1:]])))
        for heading, cell in zip(table.header, cells, strict=True):
            if isinstance(cell, sp.Expr):
                yield Equation((_heading(heading, language), _value(cell, language)), label)
