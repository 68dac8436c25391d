"""Large sheets of text and numbers as XLSX.

xlsxwriter makes the workbook and the headers. The rows are put in afterwards, as it takes five times as long for them.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from grader.tables.grid import column_name

Row = list[str | float]

_LONGEST = 32_767
_SPECIAL = re.compile(r"[&<>\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


class Page(NamedTuple):
    name: str
    header: list[str]
    rows: Sequence[Row]
    width: int  # of the columns after the third


def workbook(pages: Sequence[Page]) -> bytes:
    """Text stays text: no formula and no link is made of it."""
    rows = {f"xl/worksheets/sheet{number}.xml": page for number, page in enumerate(pages, 1)}
    out = io.BytesIO()
    with zipfile.ZipFile(_frame(pages)) as frame, zipfile.ZipFile(out, "w") as file:
        for part in frame.infolist():
            content = frame.read(part).decode()
            if page := rows.get(part.filename):
                extent = f'<dimension ref="A1:{column_name(len(page.header) - 1)}{len(page.rows) + 1}"/>'
                content = re.sub("<dimension [^>]*>", extent, content).replace("</sheetData>", _sheet_data(page))
            file.writestr(part, content, zipfile.ZIP_DEFLATED, 1)
    return out.getvalue()


def _frame(pages: Sequence[Page]) -> io.BytesIO:
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        for name, header, rows, width in pages:
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 0, 14)
            sheet.set_column(1, 1, 28)
            sheet.set_column(2, 2, 12)
            sheet.set_column(3, len(header) - 1, width)
            sheet.freeze_panes(1, 2)
            sheet.autofilter(0, 0, len(rows), len(header) - 1)
            sheet.set_row(0, None, book.add_format({"bold": True, "bottom": 1}))
            for x, text in enumerate(header):
                sheet.write_string(0, x, text)
    return out


def _sheet_data(page: Page) -> str:
    """A cell without an address follows the one before it."""
    lines = [f'<row r="{y}">{"".join(map(_cell, row))}</row>' for y, row in enumerate(page.rows, 2)]
    return "".join(lines) + "</sheetData>"


@lru_cache(maxsize=1024)
def _cell(cell: str | float) -> str:
    if not isinstance(cell, str):
        return f"<c><v>{cell:.16G}</v></c>"
    if not cell:
        return "<c/>"
    return f'<c t="inlineStr"><is><t xml:space="preserve">{_SPECIAL.sub(_escaped, cell[:_LONGEST])}</t></is></c>'


def _escaped(sign: re.Match[str]) -> str:
    return _ENTITIES.get(sign[0]) or f"_x{ord(sign[0]):04X}_"
