"""Tables that are too large or damaged end in a message."""

import random
import struct
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

from grader.base.errors import InputError
from grader.marking.grading import grade
from grader.tables import read_roster
from grader.tables.answers import read_answers

CAPPED = """
import pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (400 * 2**20,) * 2)
from grader.base.errors import InputError
from grader.tables import read_roster
for name in sys.argv[1:]:
    try:
        print(len(read_roster(pathlib.Path(name)).entries), "read")
    except InputError as error:
        print(error)
"""
linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")


def under_a_cap(*paths):
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True, cwd=Path(__file__).parents[3]
    )
    assert not done.stderr
    return done.stdout.splitlines()


def ods(path, *pieces):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file,
        file.open("content.xml", "w") as xml,
    ):
        for piece in pieces:
            xml.write(piece.encode())
    return path


@linux
def test_a_stray_cell_costs_no_memory(book):
    last = 65536 if book.kind == "xls" else 1048576
    assert under_a_cap(book({1: ["id"], 2: [1], last: [""] * 255 + ["x"]})) == ["1 read"]


@linux
def test_each_limit_is_named(tmp_path, table):
    def repeated(name, rows, columns, text="1"):
        cell = f'<table-cell table:number-columns-repeated="{columns}"><p>{text}</p></table-cell>'
        return ods(tmp_path / name, f'<table><table-row table:number-rows-repeated="{rows}">{cell}</table-row></table>')

    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(200_000_000)
    expected = {
        tmp_path / "large.csv": "larger than 50 MB",
        table("id\n" + "\n" * 3_000_000, "lines.csv"): "500,000 rows",
        table("id\n" + "," * 30_000_000, "commas.csv"): "row 2: has more than 2,000,000 characters",
        table("id\n1" + "," * 2000 + "x", "wide.csv"): "BXY2 lies beyond 2,000 columns",
        table("id\n" + "x" * 100_001, "cell.csv"): "row 2 has more than 100,000 characters",
        ods(tmp_path / "packed.ods", *[" " * 10**6] * 101): "unpacks to more than 100 MB",
        repeated("rows.ods", 10**9, 1): "500,000 rows",
        repeated("columns.ods", 1, 10**9): "2,000 columns",
        repeated("cells.ods", 10**5, 1000): "3,000,000 cells",
        repeated("text.ods", 1000, 1000, "x" * 1000): "100 MB",
        ods(tmp_path / "deep.ods", "<a>" * 10**6): "nested too deeply",
        ods(tmp_path / "entities.ods", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'): "document type",
    }
    for (path, words), message in zip(expected.items(), under_a_cap(*expected), strict=True):
        assert words in message
        assert path.name in message


def damaged(data, draw):
    data = bytearray(data)
    for _ in range(draw.choice([1, 1, 2, 5])):
        at = draw.randrange(len(data))
        digits = [place for place in range(at, min(at + 200, len(data))) if data[place] in b"0123456789"]
        if digits and data.startswith(b"<") and draw.random() < 0.7:
            data[digits[0] : digits[0] + 1] = draw.choice([b"", b"-1", b"1e999", b"nan", b"9" * 30, b"1e308", b"0"])
        else:
            data[at] = draw.choice([0, 1, 255, draw.randrange(256)])
    return bytes(data)


def test_a_damaged_workbook_gives_marks_or_a_message(key, book):
    cells = [book.cell(10105, "#,##0", "10.105"), book.cell("#NAME?", formula="-F*l"), book.cell(0.5, "0%", "50%")]
    path = book(
        [["student", "1a", "1b", "2a", "time"], [12345, *cells, book.cell(46000.5, "d.m.yy")]], hidden_columns=[2]
    )
    whole, draw, parts = path.read_bytes(), random.Random(1), {}
    if book.kind != "xls":
        with zipfile.ZipFile(path) as file:
            parts = {name: file.read(name) for name in file.namelist() if "theme" not in name and "Props" not in name}
    for _ in range(150):
        if parts and draw.random() < 0.8:
            chosen = draw.choice([*parts, *(name for name in parts if "sheet1" in name)])
            with zipfile.ZipFile(path, "w") as file:
                for name, content in parts.items():
                    file.writestr(name, damaged(content, draw) if name == chosen else content)
        else:
            path.write_bytes(damaged(whole, draw))
        with suppress(InputError):
            read_roster(path)
        try:
            assert len(grade(key, read_answers([path], key)[0]).students) == 3
        except InputError as error:
            assert path.name in str(error)


@linux
def test_a_circle_of_sectors_in_an_old_workbook_is_refused(tmp_path):
    def entry(name, kind, child, start, size):
        stored = name.encode("utf-16-le")
        return struct.pack("<64sHBBiii36xii4x", stored, len(stored) + 2, kind, 1, -1, -1, child, start, size)

    head = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H10x9i", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, 2, 1, -2, 0, 0
    )
    sectors = struct.pack("<4i", -3, -2, -2, -2)
    directory = entry("Root Entry", 5, 1, 3, 512) + entry("Workbook", 2, -1, 0, 128)
    small_sectors = struct.pack("<2i", 1, 0)
    parts = [head, sectors, directory.ljust(512, b"\0"), small_sectors, b""]
    (tmp_path / "circle.xls").write_bytes(b"".join(part.ljust(512, b"\xff") for part in parts))
    assert "(it is damaged)" in under_a_cap(tmp_path / "circle.xls")[0]
