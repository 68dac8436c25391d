"""CSV and its kin."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from grader.base.errors import InputError
from grader.tables.grid import MAX_COLUMNS, MAX_FILE, MAX_ROWS, Budget, Row, clean

_LINE = re.compile(r".*\n|.+")
_MAX_LINES = 2**21  # empty ones too: twice what a spreadsheet can write
_MAX_ROW_LENGTH = 2_000_000
_START = 500_000  # characters in which the header is looked for


def first_rows(text: str, separator: str, path: Path, count: int) -> list[Row]:
    """As far as they can be read with this separator, which may be the wrong one."""
    rows: list[Row] = []
    with suppress(InputError):
        for row in _rows(text[:_START], separator, Budget(path), whole=False):
            rows.append(row)
            if len(rows) == count:
                break
    return rows


def all_rows(text: str, separator: str, path: Path) -> list[Row]:
    budget = Budget(path)
    if text.count("\n") > _MAX_LINES:
        raise budget.exceeded(f"has more than {MAX_ROWS:,} rows")
    return list(_rows(text, separator, budget, whole=True))


def _rows(text: str, separator: str, budget: Budget, *, whole: bool) -> Iterator[Row]:
    """The rows that hold anything. With ``whole``, a quote that would swallow the following rows is an error."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE))
    start, length, ended = 1, 0, False

    def lines() -> Iterator[str]:
        nonlocal ended, length
        for line in _LINE.finditer(text):
            length += line.end() - line.start()
            if length > _MAX_ROW_LENGTH:
                raise InputError(
                    f"{budget.path}, row {start}: has more than {_MAX_ROW_LENGTH:,} characters, which is the limit. "
                    'Shorten it, or close the quote (") that is open in it.'
                )
            yield line[0]
        ended = True

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    for cells in reader:
        if whole and ended:
            raise InputError(f'{budget.path}, row {start}: a quote (") is opened and never closed. Close or remove it.')
        if any(cells[MAX_COLUMNS:]):
            budget.check_column(start, next(at for at in range(MAX_COLUMNS, len(cells)) if cells[at]))
        if any(cells):
            row = budget.row(start, [clean(cell) for cell in cells[:MAX_COLUMNS]])
            if any(row.cells):
                yield row
        start, length = reader.line_num + 1, 0
