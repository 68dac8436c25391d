"""Excel's workbooks from before 2007, which exam offices still write. Their formulas are not stored as text."""

import io
from typing import Any

import xlrd

from grader.reading.cells import Cell
from grader.tables.grid import Budget, Sheet
from grader.tables.values import number_cell, number_format, text_cell, uncalculated


def read_xls(data: bytes, budget: Budget) -> list[Sheet]:
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    _check_chains(data)
    with xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options) as book:
        return [_sheet(book, index, budget) for index in range(book.nsheets)]


def _check_chains(data: bytes) -> None:
    """xlrd would follow a circle of small sectors until the memory is full."""
    following = xlrd.compdoc.CompDoc(data, logfile=io.StringIO()).SSAT
    first_reached_from: dict[int, int] = {}
    for start in range(len(following)):
        sector = start
        while 0 <= sector < len(following) and sector not in first_reached_from:
            first_reached_from[sector], sector = start, following[sector]
        if first_reached_from.get(sector) == start:
            raise ValueError("it is damaged")


def _sheet(book: Any, index: int, budget: Budget) -> Sheet:
    stored = book.sheet_by_index(index)
    sheet = Sheet(stored.name, bool(stored.visibility))
    sheet.hidden_columns = {column for column, info in stored.colinfo_map.items() if info.hidden}
    for y in range(stored.nrows):
        kinds = enumerate(stored.row_types(y))
        cells = {x: _value(book, stored.cell(y, x)) for x, kind in kinds if kind and kind != xlrd.XL_CELL_BLANK}
        hidden = y in stored.rowinfo_map and bool(stored.rowinfo_map[y].hidden)
        sheet.add(budget, y + 1, {x: cell for x, cell in cells.items() if cell != ""}, hidden)
    book.unload_sheet(index)
    return sheet


def _value(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return text_cell(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return uncalculated("", xlrd.error_text_from_code.get(cell.value, ""))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    id_ = book.xf_list[cell.xf_index].format_key
    code = book.format_map[id_].format_str if id_ in book.format_map else None
    return number_cell(float(cell.value), number_format(id_, code), bool(book.datemode))
