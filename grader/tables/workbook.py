"""Any workbook, told by its content and not by its name."""

from pathlib import Path

from grader.base.errors import InputError
from grader.tables.grid import Budget, Sheet
from grader.tables.ods import read_ods
from grader.tables.package import Package
from grader.tables.xlsx import read_xlsx


def read_workbook(data: bytes, path: Path) -> list[Sheet]:
    budget = Budget(path)
    if not data.startswith(b"PK"):
        from grader.tables.xls import read_xls
    try:
        if not data.startswith(b"PK"):
            return read_xls(data, budget)
        package = Package(data, budget)
        return read_ods(package, budget) if "content.xml" in package else read_xlsx(package, budget)
    except InputError:
        raise
    except Exception as error:  # zipfile, expat and xlrd raise nearly every kind on a damaged file
        cause = "a part is missing" if isinstance(error, LookupError) else str(error)[:100] or "it is damaged"
        raise InputError(
            f"{path}: cannot be opened as a spreadsheet ({cause}). Save it as XLSX, ODS or CSV, without a password."
        ) from error
