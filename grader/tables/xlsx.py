"""Excel's workbooks. No library gives formulas, results, formats and hidden rows in one pass and in bounded memory."""

import posixpath
import re
from functools import lru_cache

from grader.reading.cells import Cell
from grader.tables.grid import MAX_CELLS, MAX_COLUMNS, Budget, Sheet
from grader.tables.package import Package
from grader.tables.values import NumberFormat, number_cell, number_format, text_cell, uncalculated

_TRUE = ("1", "true")
_ESCAPED = re.compile("_x(00[0-9A-Fa-f]{2})_")


def read_xlsx(package: Package, budget: Budget) -> list[Sheet]:
    return _Book(package, budget).sheets()


def sheet_parts(package: Package, budget: Budget) -> dict[str, str]:
    """By the name of each sheet, the part that holds it."""
    return {sheet.name: part for sheet, part in _Book(package, budget).listed()}


def _related(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """By id, the kind and the name of each part that this one refers to."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    return {
        has["Id"]: (
            has["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, has["Target"])).lstrip("/"),
        )
        for tag, has, _ in package.events(listing)
        if tag == "Relationship" and has
    }


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("a cell has no address")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _text(stored: str) -> str:
    return text_cell(_ESCAPED.sub(lambda escaped: chr(int(escaped[1], 16)), stored))


class _Book:
    def __init__(self, package: Package, budget: Budget) -> None:
        self.package, self.budget = package, budget
        self.main = dict(_related(package, "").values())["officeDocument"]
        if self.main.endswith(".bin"):
            raise ValueError("it is an XLSB file")
        self.related = _related(package, self.main)
        parts = {kind: name for kind, name in self.related.values() if name in package}
        self.strings = self._strings(parts["sharedStrings"]) if "sharedStrings" in parts else []
        self.formats = self._formats(parts["styles"]) if "styles" in parts else {}
        self.from_1904 = self.never_calculated = False

    def sheets(self) -> list[Sheet]:
        return [self._filled(sheet, part) for sheet, part in self.listed()]

    def listed(self) -> list[tuple[Sheet, str]]:
        listed = []
        for tag, has, _ in self.package.events(self.main):
            if has and tag == "sheet":
                kind, part = self.related[{name.rpartition(":")[2]: value for name, value in has.items()}["id"]]
                if kind == "worksheet":
                    listed.append((Sheet(has["name"], has.get("state", "visible") != "visible"), part))
            elif has and tag == "workbookPr":
                self.from_1904 |= has.get("date1904") in _TRUE
            elif has and tag == "calcPr":
                self.never_calculated = has.get("fullCalcOnLoad") in _TRUE
        return listed

    def _strings(self, part: str) -> list[str]:
        strings: list[str] = []
        pieces: list[str] = []
        for tag, has, text in self.package.events(part):
            if has is not None:
                continue
            if tag == "t":
                pieces.append(text)
            elif tag == "rPh":  # a guide to pronunciation
                del pieces[-1:]
            elif tag == "si":
                strings.append(_text("".join(pieces)))
                pieces.clear()
                if len(strings) > MAX_CELLS:
                    raise self.budget.exceeded(f"has more than {MAX_CELLS:,} cells")
        return strings

    def _formats(self, part: str) -> dict[str, NumberFormat]:
        codes: dict[int, str] = {}
        ids: list[int] = []
        within = ""
        for tag, has, _ in self.package.events(part):
            if tag in ("numFmts", "cellXfs"):
                within = "" if has is None else tag
            elif has and (within, tag) == ("numFmts", "numFmt"):
                codes[int(has["numFmtId"])] = has.get("formatCode", "")
            elif has is not None and (within, tag) == ("cellXfs", "xf"):
                ids.append(int(has.get("numFmtId", 0)))
        return {str(style): number_format(id_, codes.get(id_)) for style, id_ in enumerate(ids[: 2**16])}

    def _filled(self, sheet: Sheet, part: str) -> Sheet:
        number, column, hidden = 0, -1, False
        filled: dict[int, Cell] = {}
        cell: dict[str, str] = {}
        inside: dict[str, str] = {}
        for tag, has, text in self.package.events(part):
            if has is None:
                if tag in ("v", "f", "t"):
                    inside[tag] = inside.get(tag, "") + text
                    self.budget.check_length(number, len(inside[tag]))
                elif tag == "c" and inside and (value := self._value(cell, inside)) != "":
                    self.budget.check_column(number, column)
                    filled[column] = value
                elif tag == "row":
                    sheet.add(self.budget, number, filled, hidden)
            elif tag == "c":
                cell, inside = has, {}
                column = column_number(has["r"].rstrip("0123456789")) if "r" in has else column + 1
            elif tag == "row":
                number, column, filled = int(has.get("r", number + 1)), -1, {}
                hidden = has.get("hidden") in _TRUE or has.get("ht") == "0"
            elif tag == "col" and (has.get("hidden") in _TRUE or has.get("width") == "0"):
                sheet.hidden_columns.update(range(max(int(has["min"]) - 1, 0), min(int(has["max"]), MAX_COLUMNS)))
        return sheet

    def _value(self, cell: dict[str, str], inside: dict[str, str]) -> Cell:
        kind, stored = cell.get("t", "n"), inside.get("v", inside.get("t"))
        if kind == "e":
            return uncalculated(inside.get("f", ""), stored or "")
        # Programs that cannot calculate store nothing, or a zero and the order to calculate on loading.
        is_open = stored is None or (kind == "n" and (not stored or (stored == "0" and self.never_calculated)))
        if "f" in inside and is_open:
            return uncalculated(inside["f"], "")
        if not stored:
            return ""
        if kind == "s":
            return self.strings[int(stored)]
        if kind == "b":
            return str(stored in _TRUE)
        if kind == "n":
            return number_cell(float(stored), self.formats.get(cell.get("s", "0"), NumberFormat()), self.from_1904)
        return _text(stored)
