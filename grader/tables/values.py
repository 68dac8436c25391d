"""A workbook's stored values as its author sees them."""

import math
import re
import unicodedata
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from grader.reading.cells import Cell, Formatted, Uncalculated, as_text
from grader.tables.grid import clean

_BUILT_IN = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%"}
_BUILT_IN |= dict.fromkeys((5, 6, 37, 38, 41, 42), "#,##0") | dict.fromkeys((7, 8, 39, 40, 43, 44), "#,##0.00")
_BUILT_IN |= dict.fromkeys((*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)), "d")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[(?![hms]+\])[^\]]*\]|([°µ²³])', re.I)
_LONGEST_FORMAT = 255


class NumberFormat(NamedTuple):
    is_date: bool = False
    is_grouped: bool = False
    decimals: int | None = None
    digits: int = 0  # filled up with zeros
    suffix: str = ""  # % or any text, which may be a unit
    thousands: int = 0  # how often the number is shown divided by 1000


@lru_cache(maxsize=256)
def number_format(id_: int, code: str | None) -> NumberFormat:
    """From Excel's format code, or from the number of one that is built in."""
    code = (code or _BUILT_IN.get(id_, ""))[:_LONGEST_FORMAT].partition(";")[0]
    bare = re.sub("(?i)general|standard", "@", _LITERAL.sub("", code)).strip()
    if re.search("[dmyhs]", bare, re.I):
        return NumberFormat(is_date=True)
    after = re.split(r"(?i)[0#?](?=[^0#?]*$)|general", _LITERAL.sub(lambda m: m[0].replace("0", "o"), code))[-1]
    suffix = "%" if "%" in bare else "".join(map("".join, _LITERAL.findall(after))).strip()
    digits = re.fullmatch(r"[-+( ]*([#0?,]*[#0?])(?:\.([#0?]*))?(,*)[ %)]*", bare)
    if not digits:
        return NumberFormat(suffix=suffix)
    whole, decimals, commas = digits.groups("")
    return NumberFormat(False, "," in whole, len(decimals), 0 if decimals else whole.count("0"), suffix, len(commas))


def number_cell(value: float, form: NumberFormat, from_1904: bool = False) -> Cell:
    if not math.isfinite(value):
        return Uncalculated("#NUM!")
    if form.is_date:
        return _date(value, from_1904)
    if form == NumberFormat():
        return value
    cell = Formatted(value)
    seen = value * (100 if form.suffix == "%" else 1) / 1000**form.thousands
    others = [seen] if form.thousands else []
    if form.decimals is not None and abs(seen) < 1e15:
        others.append(round(seen * (1 + 1e-14), min(form.decimals, 15)))  # a half rounds up
    if form.is_grouped and value.is_integer() and 1000 <= abs(value) < 1e15:  # 10.105 was taken for 10105
        others += [value / 10**places for places in range(3, len(f"{abs(value):.0f}"))]
    cell.others = tuple(other for other in dict.fromkeys(others) if other != value)
    cell.suffix = form.suffix
    cell.shown = as_text(value).zfill(form.digits) if value.is_integer() and value >= 0 else as_text(value)
    return cell


def _date(days: float, from_1904: bool) -> Cell:
    if not 0 <= days < 2_900_000:
        return Uncalculated("########")
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    moment = start + timedelta(seconds=round(days * 86400))
    return moment.time().isoformat() if days < 1 else moment.isoformat().removesuffix("T00:00:00")


def text_cell(text: str) -> str:
    return clean(unicodedata.normalize("NFC", text))


def uncalculated(formula: str, error: str) -> Uncalculated:
    """Excel takes a typed -F*l/2 for a formula, and shows #NAME? in its place."""
    return Uncalculated(text_cell(formula.removeprefix("=")) or error or "#N/A")
