"""Setting cells of an XLSX file. A library would write the whole workbook anew, and drop what it does not know."""

import io
import re
import zipfile
from collections.abc import Mapping
from html import escape

from grader.tables.grid import Budget, column_name
from grader.tables.package import Package
from grader.tables.xlsx import column_number, sheet_parts

_ATTRIBUTES = r"""((?:\s+[\w:]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*"""
_ROW = re.compile(rf"<((?:\w+:)?)row{_ATTRIBUTES}(?:/>|>(.*?)</\1row>)", re.DOTALL)
_CELL = re.compile(rf"<((?:\w+:)?)c{_ATTRIBUTES}(?:/>|>.*?</\1c>)", re.DOTALL)


def with_cells(data: bytes, budget: Budget, sheet: str, column: int, texts: Mapping[int, str]) -> bytes:
    """``texts`` go by the number of their row."""
    wanted, out = sheet_parts(Package(data, budget), budget)[sheet].lower(), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        for part in old.infolist():
            content = old.read(part)
            if part.filename.replace("\\", "/").lower() == wanted:
                content = _sheet(content.decode(), column, texts).encode()
            new.writestr(part, content)
    return out.getvalue()


def _attribute(name: str, attributes: str) -> str:
    found = re.search(rf"""\s{name}\s*=\s*["'](\w*)""", attributes)
    return found[1] if found else ""


def _sheet(xml: str, column: int, texts: Mapping[int, str]) -> str:
    number = 0

    def row(found: re.Match[str]) -> str:
        nonlocal number
        prefix, attributes, cells = found.groups()
        number = int(_attribute("r", attributes) or number + 1)
        if number not in texts:
            return found[0]
        attributes = re.sub(r"""\sspans\s*=\s*["'][^"']*["']""", "", attributes)  # it may not reach the new cell
        return f"<{prefix}row{attributes}>{_cells(cells or '', prefix, column, number, texts[number])}</{prefix}row>"

    return _ROW.sub(row, xml)


def _cells(xml: str, prefix: str, column: int, number: int, text: str) -> str:
    at, start, end, style = -1, 0, 0, ""
    for cell in _CELL.finditer(xml):
        address = _attribute("r", cell[2])
        at = column_number(address.rstrip("0123456789")) if address else at + 1
        if at > column:
            break
        start, end = cell.span() if at == column else (cell.end(), cell.end())
        style = _attribute("s", cell[2]) if at == column else ""
    attributes = f'r="{column_name(column)}{number}"' + (f' s="{style}"' if style else "") + ' t="inlineStr"'
    new = f"<{prefix}c {attributes}><{prefix}is><{prefix}t>{escape(text)}</{prefix}t></{prefix}is></{prefix}c>"
    return xml[:start] + new + xml[end:]
