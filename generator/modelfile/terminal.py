"""The results of a model, printed for a terminal."""

import sympy as sp
from rich import box
from rich.console import Console
from rich.table import Table

from generator.maths.notation import printed_name
from generator.maths.numbers import decimal_mark
from generator.modelfile.model import SectionModel, StructureModel
from generator.modelfile.results import Results, formula, number
from generator.modelfile.tables import Cell, Sign, UnitName, notes, result_tables
from grader.base.text import localise

_FIGURES = 6
_WIDTH_OF_A_PIPE = 200


def _text(cell: Cell, language: str) -> str:
    if isinstance(cell, Sign):
        return printed_name(cell.notation, language)
    if isinstance(cell, UnitName):
        return cell.unit.replace("*", "" if language == "de" else " ")
    if isinstance(cell, sp.Expr):
        text = formula(cell, _FIGURES).replace("**", "^") if cell.free_symbols else f"{number(cell):.{_FIGURES}g}"
        return text.replace(".", decimal_mark(language))
    return localise(cell, language)


def print_results(model: StructureModel | SectionModel, found: Results, language: str) -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = _WIDTH_OF_A_PIPE
    for table in result_tables(model, found):
        grid = Table(box=box.SIMPLE_HEAD, show_edge=False)
        for index, heading in enumerate(table.header):
            unit = _text(table.units[index], language) if table.units else ""
            is_value = isinstance(table.rows[0][index], sp.Expr)
            name = _text(heading, language) + (f" [{unit}]" if unit else "")
            grid.add_column(name, justify="right" if is_value else "left", overflow="fold")
        for row in table.rows:
            grid.add_row(*(_text(cell, language) for cell in row))
        console.print(table.title(language), style="bold")
        console.print(grid)
        console.print()
    for note in notes(model, found):
        console.print(note(language), width=100)
