"""Setting cells of an XLS file, record by record. Copying it through xlwt would lose formulas and protection."""

import io
import struct
from collections.abc import Iterator, Mapping

import xlrd
from xlwt.CompoundDoc import XlsDoc

_BOF, _EOF, _SHEET, _LABEL, _BLANK, _BLANKS, _NUMBERS, _RK = 0x809, 0x0A, 0x85, 0x204, 0x201, 0xBE, 0xBD, 0x27E
_FORMULA = 0x06
_SINGLE_CELLS = {_LABEL, _BLANK, _RK, _FORMULA, 0x203, 0x205, 0xFD, 0xD6}
_OFFSETS = {0x20B, 0xD7}  # INDEX and DBCELL: optional, and wrong once anything has moved
_AFTER_A_FORMULA = {0x207, 0x221, 0x236, 0x4BC, 0x3C}
_BIFF8, _PLAIN_STYLE = 0x600, 15

_Record = tuple[int, bytes]


def with_cells(data: bytes, sheet: str, column: int, texts: Mapping[int, str]) -> bytes:
    """``texts`` are ASCII, and go by the number of their row."""
    stream = xlrd.compdoc.CompDoc(data, logfile=io.StringIO()).get_named_stream("Workbook")
    if not stream or struct.unpack_from("<H", stream, 4)[0] != _BIFF8:
        raise ValueError("it is from before Excel 97")
    book = list(_substream(stream, 0))
    size, sheets = len(_packed(book)), b""
    for index, (kind, body) in enumerate(book):
        if kind == _SHEET:
            records = [
                each for each in _substream(stream, int.from_bytes(body[:4], "little")) if each[0] not in _OFFSETS
            ]
            if body[8:].decode("utf-16-le" if body[7] & 1 else "latin-1") == sheet:
                records = _filled(records, column, {number - 1: text for number, text in texts.items()})
            book[index] = kind, struct.pack("<I", size + len(sheets)) + body[4:]
            sheets += _packed(records)
    out = io.BytesIO()
    XlsDoc().save(out, _packed(book) + sheets)
    return out.getvalue()


def _substream(stream: bytes, at: int) -> Iterator[_Record]:
    depth = 0  # a chart is a substream inside that of its sheet
    while True:
        kind, length = struct.unpack_from("<HH", stream, at)
        yield kind, bytes(stream[at + 4 : at + 4 + length])
        at, depth = at + 4 + length, depth + (kind == _BOF) - (kind == _EOF)
        if not depth:
            return


def _packed(records: list[_Record]) -> bytes:
    return b"".join(struct.pack("<HH", kind, len(body)) + body for kind, body in records)


def _one_by_one(record: _Record, rows: Mapping[int, str]) -> list[_Record]:
    """A run of blanks or numbers in one of these rows, as single cells."""
    kind, body = record
    if kind not in (_BLANKS, _NUMBERS) or (start := struct.unpack_from("<HH", body))[0] not in rows:
        return [record]
    single, size = (_BLANK, 2) if kind == _BLANKS else (_RK, 6)
    cells = (body[at : at + size] for at in range(4, len(body) - 2, size))
    return [(single, struct.pack("<HH", start[0], column) + cell) for column, cell in enumerate(cells, start[1])]


def _filled(records: list[_Record], column: int, texts: Mapping[int, str]) -> list[_Record]:
    records = [single for record in records for single in _one_by_one(record, texts)]
    cells: dict[int, dict[int, int]] = {}  # by row and column, the index of the record
    for index, (kind, body) in enumerate(records[1:], 1):
        if kind == _BOF:
            break
        if kind in _SINGLE_CELLS:
            row, at = struct.unpack_from("<HH", body)
            cells.setdefault(row, {})[at] = index
    for row in sorted(texts, key=lambda row: -min(cells[row].values())):
        style, later = _PLAIN_STYLE, [index for at, index in cells[row].items() if at > column]
        if column in cells[row]:
            index = cells[row][column]
            if records[index][0] == _FORMULA:
                raise ValueError("the column of grades holds formulas")
            start, end, style = index, index + 1, struct.unpack_from("<H", records[index][1], 4)[0]
        else:
            start = min(later, default=max(cells[row].values()) + 1)
            while records[start][0] in _AFTER_A_FORMULA:
                start += 1
            end = start
        text = texts[row].encode("ascii")
        records[start:end] = [(_LABEL, struct.pack("<HHHHB", row, column, style, len(text), 0) + text)]
    return records
