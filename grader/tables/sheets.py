"""Any table file as rows of cells, and the search for its header."""

import csv
import datetime
import io
import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from grader.base.errors import InputError
from grader.base.textfile import decode, read_bytes
from grader.reading.cells import Cell, as_text

_SEPARATORS = (",", ";", "\t", ":", "|")
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_TITLE_ROWS = 30
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200e\u200f\u202a\u202c\u2060\ufeff\xad"))


@dataclass(frozen=True)
class Row:
    number: int
    cells: Sequence[Cell]

    def cell(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def text(self, column: int | None) -> str:
        return as_text(self.cell(column))


@dataclass(frozen=True)
class Table:
    source: str  # the file, and the sheet if there are several
    header: list[str]
    rows: list[Row]
    separator: str = ""

    def place(self, row: Row) -> str:
        return f"{self.source}, row {row.number}"

    def overflow(self, row: Row) -> str:
        """What is wrong with a row whose cells may have slid into the wrong columns; empty if nothing is."""
        if not self.separator or len(row.cells) <= len(self.header) or not any(row.cells[len(self.header) :]):
            return ""
        return (
            f"{self.place(row)}: has {len(row.cells)} cells, but the header has {len(self.header)}. "
            f"Put quotes around any cell that holds {self.separator!r}, or save the table from a spreadsheet."
        )


def read_tables(path: Path, score: Callable[[list[str]], int], wanted: str) -> list[Table]:
    """The tables of a file, one per sheet that has a header. ``score`` counts the headers that it knows in a row.

    The header is the best row near the top, under the separator that suits it best.
    """
    data = read_bytes(path)
    if data.startswith(_WORKBOOK_MARKS):
        sheets = _workbook(data, path)
        tops = [rows[:_TITLE_ROWS] for rows in sheets.values()]
        found = [_below_header(source, rows, score) for source, rows in sheets.items()]
    else:
        text = decode(data, path)
        by_separator = {each: list(islice(_rows(text, each, path), _TITLE_ROWS)) for each in _SEPARATORS}
        tops = list(by_separator.values())
        separator = max(by_separator, key=lambda each: max((_rank(r, score) for r in by_separator[each]), default=(0,)))
        found = [_below_header(str(path), list(_rows(text, separator, path, whole=True)), score, separator)]
    if tables := [table for table in found if table]:
        return tables
    widest = max((row for rows in tops for row in rows[:5]), key=lambda row: sum(map(bool, row.cells)), default=None)
    if widest is None:
        raise InputError(f"{path}: is empty. It needs {wanted}.")
    raise InputError(f"{path}: no header row was recognised. It needs {wanted}. {headers_found(_texts(widest))}")


def headers_found(header: Sequence[str]) -> str:
    names = [f"'{name[:40]}'" for name in header if name]
    return f"Headers found: {', '.join(names[:30])}{', …' if len(names) > 30 else ''}."


def _texts(row: Row) -> list[str]:
    return [as_text(cell) for cell in row.cells]


def _rank(row: Row, score: Callable[[list[str]], int]) -> tuple[int, ...]:
    return score(_texts(row)), -row.number


def _below_header(source: str, rows: list[Row], score: Callable[[list[str]], int], separator: str = "") -> Table | None:
    best = max(rows[:_TITLE_ROWS], key=lambda row: _rank(row, score), default=None)
    if best is None or not score(header := _texts(best)):
        return None
    # Files that were joined repeat their header.
    body = [row for row in rows if row.number > best.number and row.cells != best.cells]
    return Table(source, header, body, separator)


def _rows(text: str, separator: str, path: Path, *, whole: bool = False) -> Iterator[Row]:
    """The rows that hold anything. With ``whole``, a quote that would swallow the following rows is an error."""
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        yield from io.StringIO(text)
        ended = True

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    start = 1
    for cells in reader:
        if whole and ended:
            raise InputError(f'{path}, row {start}: a quote (") is opened and never closed. Close or remove it.')
        if any(cleaned := [_clean(cell) for cell in cells]):
            yield Row(start, cleaned)
        start = reader.line_num + 1


def _workbook(data: bytes, path: Path) -> dict[str, list[Row]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except (CalamineError, OSError, ValueError) as error:
        raise InputError(
            f"{path}: cannot be opened as a spreadsheet ({error}). Save it as XLSX, ODS or CSV, without a password."
        ) from error
    sheets = {}
    for name, grid in grids.items():
        rows = (Row(number, [_cell(value) for value in values]) for number, values in enumerate(grid, 1))
        source = f"{path}, sheet '{name}'" if len(grids) > 1 else str(path)
        sheets[source] = [row for row in rows if any(cell != "" for cell in row.cells)]
    return sheets


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return _clean(unicodedata.normalize("NFC", str(value)))


def _clean(text: str) -> str:
    text = (text if text.isascii() else text.translate(_INVISIBLE)).strip()
    # Exports guard against formulas with an apostrophe, and keep leading zeros with ="007".
    if text.startswith(("'=", "'+", "'-", "'@")) or (text.startswith("'") and text[1:].isdigit()):
        return text[1:]
    if text.startswith('="') and (quoted := re.fullmatch(r'="([^"]*)"', text)):
        return quoted[1]
    return text
