"""A sheet's rows, and how large a table may be. docs/grading.md states the limits."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grader.base.errors import InputError
from grader.reading.cells import Cell, as_text

MAX_FILE = 50_000_000  # bytes
MAX_UNPACKED = 100_000_000  # bytes
MAX_ROWS = 500_000  # that hold anything, in all sheets
MAX_COLUMNS = 2_000
MAX_CELLS = 3_000_000  # in those rows, up to the last that is filled
MAX_CELL_LENGTH = 100_000

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200e\u200f\u202a\u202c\u2060\ufeff\xad"))


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    cells: Sequence[Cell]

    def cell(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def text(self, column: int | None) -> str:
        return as_text(self.cell(column))


class Budget:
    """Counts what is read of one file."""

    def __init__(self, path: Path) -> None:
        self.path, self._rows, self._cells, self._characters = path, 0, 0, 0

    def exceeded(self, what: str) -> InputError:
        return InputError(f"{self.path}: {what}, which is the limit. Remove what is not needed, or split the table.")

    def check_column(self, number: int, column: int) -> None:
        if column >= MAX_COLUMNS:
            raise self.exceeded(f"the cell {column_name(column)}{number} lies beyond {MAX_COLUMNS:,} columns")

    def check_length(self, number: int, length: int) -> None:
        if length > MAX_CELL_LENGTH:
            raise self.exceeded(f"a cell in row {number} has more than {MAX_CELL_LENGTH:,} characters")

    def row(self, number: int, cells: Sequence[Cell], times: int = 1) -> Row:
        lengths = [len(cell) for cell in cells if isinstance(cell, str)]
        self.check_length(number, max(lengths, default=0))
        self._rows += times
        self._cells += times * len(cells)
        self._characters += times * sum(lengths)
        if self._rows > MAX_ROWS:
            raise self.exceeded(f"has more than {MAX_ROWS:,} rows")
        if self._cells > MAX_CELLS:
            raise self.exceeded(f"has more than {MAX_CELLS:,} cells")
        if self._characters > MAX_UNPACKED:  # a workbook stores a repeated text once
            raise self.exceeded(f"unpacks to more than {MAX_UNPACKED // 10**6} MB")
        return Row(number, cells)


@dataclass
class Sheet:
    name: str
    is_hidden: bool = False
    rows: list[Row] = field(default_factory=list)  # those that hold anything
    hidden_rows: set[int] = field(default_factory=set)  # by number; filtered ones too
    hidden_columns: set[int] = field(default_factory=set)

    def add(self, budget: Budget, number: int, filled: Mapping[int, Cell], hidden: bool, times: int = 1) -> None:
        if not filled or times < 1:
            return
        budget.check_column(number, last := max(filled))
        row = budget.row(number, [filled.get(column, "") for column in range(last + 1)], times)
        self.rows += (Row(each, row.cells) for each in range(number, number + times))
        self.hidden_rows.update(range(number, number + times) if hidden else ())


def column_name(column: int) -> str:
    """A for 0, AA for 26."""
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def clean(text: str) -> str:
    text = (text if text.isascii() else text.translate(_INVISIBLE)).strip()
    if not text.startswith(("'", "=")):
        return text
    # Exports guard against formulas with an apostrophe, and keep leading zeros with ="007".
    if text.startswith(("'=", "'+", "'-", "'@")) or (text.startswith("'") and text[1:].isdigit()):
        return text[1:]
    return quoted[1] if (quoted := re.fullmatch(r'="([^"]*)"', text)) else text
