"""LibreOffice's workbooks. Each cell holds its value and the text that is shown for it."""

import re
from collections.abc import Iterator

from grader.reading.cells import Cell
from grader.tables.grid import MAX_COLUMNS, Budget, Sheet
from grader.tables.package import Event, Package
from grader.tables.values import NumberFormat, number_cell, text_cell, uncalculated

_CELLS = ("table-cell", "covered-table-cell")
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/?[AV]|(?:Err|Fehler): ?\d+")
_SHOWN = re.compile(r"[-−+( ]*([0-9](?:[0-9.,'’\s]*[0-9])?)(?![0-9.,]|[eE][-+]?[0-9]|[0-9 ]*/[0-9])\)?(.*)")


def read_ods(package: Package, budget: Budget) -> list[Sheet]:
    sheets: list[Sheet] = []
    hidden_styles, style = set(), ""
    events = package.events("content.xml")
    for tag, has, _ in events:
        if has and tag == "style":
            style = has.get("style:name", "")
        elif has and tag == "table-properties" and has.get("table:display") == "false":
            hidden_styles.add(style)
        elif has is not None and tag == "table":
            sheets.append(Sheet(has.get("table:name", ""), has.get("table:style-name") in hidden_styles))
            _fill(sheets[-1], events, budget)
    return sheets


def _is_hidden(has: dict[str, str]) -> bool:
    return has.get("table:visibility", "visible") != "visible"


def _repeats(has: dict[str, str], what: str) -> int:
    return min(max(int(has.get(f"table:number-{what}-repeated", 1)), 1), 2**31)


def _fill(sheet: Sheet, events: Iterator[Event], budget: Budget) -> None:
    number, column, described = 1, 0, 0
    row: dict[str, str] = {}
    filled: dict[int, Cell] = {}
    for tag, has, _ in events:
        if has is None:
            if tag == "table":
                return
            if tag == "table-row":
                sheet.add(budget, number, filled, _is_hidden(row), _repeats(row, "rows"))
                number += _repeats(row, "rows")
        elif tag in _CELLS:
            value, end = _value(has, _shown(events, budget, number)), column + _repeats(has, "columns")
            if value != "" and tag == "table-cell":  # a covered one lies under a merged cell
                budget.check_column(number, end - 1)
                filled |= dict.fromkeys(range(column, end), value)
            column = end
        elif tag == "table-row":
            row, column, filled = has, 0, {}
        elif tag == "table-column":
            start, described = described, described + _repeats(has, "columns")
            sheet.hidden_columns.update(range(start, min(described, MAX_COLUMNS)) if _is_hidden(has) else ())


def _shown(events: Iterator[Event], budget: Budget, number: int) -> str:
    """Reads to the end of the cell. Comments and drawings in it are no part of its text."""
    shown, depth, in_text = "", 0, False
    for tag, has, text in events:
        if in_text:
            shown += text + (_SPACES.get(tag, "") if has is not None else "\n" * (depth == 1))
            budget.check_length(number, len(shown) - 1)
        depth += -1 if has is None else 1
        if depth < 0:
            break
        in_text = depth > 0 and (in_text or (depth == 1 and has is not None and tag == "p"))
    return text_cell(shown)


def _value(has: dict[str, str], shown: str) -> Cell:
    kind, formula = has.get("office:value-type"), has.get("table:formula")
    if has.get("calcext:value-type") == "error" or (formula and _ERROR.fullmatch(shown)):
        return uncalculated((formula or "").partition("=")[2], shown)
    if kind in ("float", "percentage", "currency") and has.get("office:value"):
        value = float(has["office:value"])
        return number_cell(value, _format(value, shown, kind == "percentage"))
    if formula and not shown and kind != "string" and formula.count('""') == 0:
        return uncalculated(formula.partition("=")[2], "")
    if kind == "date":
        return has.get("office:date-value", shown).partition(".")[0].removesuffix("T00:00:00")
    if kind == "time" and (time := re.match(r"PT(\d+)H(\d+)M(\d+)", has.get("office:time-value", ""))):
        return ":".join(part.zfill(2) for part in time.groups())
    return shown or text_cell(has.get("office:string-value", ""))


def _format(value: float, shown: str, is_percent: bool) -> NumberFormat:
    """Told from the text, whose marks are those of the author's language."""
    if not (found := _SHOWN.fullmatch(shown[:100])):
        return NumberFormat(suffix="%" * is_percent)
    suffix, groups = "%" if is_percent else found[2].strip(), re.split(r"\D", found[1])
    if len(groups) == 1:
        return NumberFormat(decimals=0, digits=len(groups[0]), suffix=suffix)
    is_grouped = abs(value) >= 1000 and len(groups[0]) <= 3
    is_whole = is_grouped and abs(float("".join(groups)) - abs(value)) < 1
    return NumberFormat(False, is_grouped, 0 if is_whole else len(groups[-1]), suffix=suffix)
