"""The same workbook in each format."""

import zipfile
from dataclasses import dataclass
from xml.sax.saxutils import escape, quoteattr

import pytest
import xlsxwriter
import xlwt


@dataclass
class Special:
    """A number with its format and what that shows, or a formula with its result."""

    value: object = None
    code: str = ""
    shown: str = ""
    formula: str = ""


def _xlsx(path, sheets):
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as book:
        for name, rows, hidden, hidden_rows, hidden_columns in sheets:
            page = book.add_worksheet(name)
            page.hide() if hidden else page.activate()
            for y in hidden_rows:
                page.set_row(y - 1, options={"hidden": True})
            for x in hidden_columns:
                page.set_column(x, x, options={"hidden": True})
            for y, row in rows.items():
                for x, cell in enumerate(row):
                    if not isinstance(cell, Special):
                        page.write(y - 1, x, cell)
                    elif cell.formula:
                        page.write_formula(y - 1, x, cell.formula, None, 0 if cell.value is None else cell.value)
                    else:
                        page.write(y - 1, x, cell.value, book.add_format({"num_format": cell.code}))


def _xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows, hidden, hidden_rows, hidden_columns in sheets:
        page = book.add_sheet(name)
        page.visibility = int(hidden)
        for y in hidden_rows:
            page.row(y - 1).hidden = True
        for x in hidden_columns:
            page.col(x).hidden = True
        for y, row in rows.items():
            for x, cell in enumerate(row):
                if not isinstance(cell, Special):
                    page.write(y - 1, x, cell)
                elif cell.formula:
                    page.row(y - 1).set_cell_error(x, cell.value)
                else:
                    page.write(y - 1, x, cell.value, xlwt.easyxf(num_format_str=cell.code))
    book.save(path)


def _ods_cell(cell):
    cell = cell if isinstance(cell, Special) else Special(cell)
    has = f"table:formula={quoteattr('of:=' + cell.formula)}" if cell.formula else ""
    if cell.value in (None, ""):
        return f"<table:table-cell {has}/>"
    kind = "string" if isinstance(cell.value, str) else "percentage" if "%" in cell.code else "float"
    has += f' office:value-type="{kind}"' + ("" if kind == "string" else f' office:value="{cell.value}"')
    comment = "<office:annotation><text:p>9</text:p></office:annotation>"
    return (
        f"<table:table-cell {has}>{comment}<text:p>{escape(cell.shown or str(cell.value))}</text:p></table:table-cell>"
    )


def _ods(path, sheets):
    body = ""
    for name, rows, hidden, hidden_rows, hidden_columns in sheets:
        body += f'<table:table table:name="{name}" table:style-name="{"off" if hidden else "on"}">'
        for x in range(9):
            body += f'<table:table-column table:visibility="{"collapse" if x in hidden_columns else "visible"}"/>'
        for before, y in zip([0, *rows], rows, strict=False):
            if gap := y - before - 1:
                body += f'<table:table-row table:number-rows-repeated="{gap}">'
                body += '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
            body += f'<table:table-row table:visibility="{"filter" if y in hidden_rows else "visible"}">'
            body += "".join(map(_ods_cell, rows[y])) + "</table:table-row>"
        body += "</table:table>"
    style = '<style:style style:name="off"><style:table-properties table:display="false"/></style:style>'
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("content.xml", f"<office:document-content>{style}{body}</office:document-content>")


class Workbooks:
    cell = Special

    def __init__(self, path):
        self.path, self.kind = path, path.suffix[1:]

    def sheet(self, rows, name="A", hidden=False, hidden_rows=(), hidden_columns=()):
        """``rows`` is a list, or goes by row number."""
        return name, rows if isinstance(rows, dict) else dict(enumerate(rows, 1)), hidden, hidden_rows, hidden_columns

    def of(self, *sheets):
        {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[self.kind](self.path, sheets)
        return self.path

    def __call__(self, rows, **options):
        return self.of(self.sheet(rows, **options))


@pytest.fixture(params=["xlsx", "xls", "ods"])
def book(request, tmp_path):
    return Workbooks(tmp_path / f"table.{request.param}")
