"""A small exam whose answers can be worked out by hand."""

import json
import zipfile
from xml.sax.saxutils import escape

import pytest
import xlsxwriter

from grader.key.file import save_key
from grader.key.gradescale import grade_scale
from grader.key.model import FollowThrough, Key, Problem, Question, Student


def _sheet(id_, name, code, force, language="de", **identifiers):
    """A cantilever 2 m long: 1a is the force in kN, 1b the moment at the clamp; 2a is a length of its own."""
    moment = FollowThrough({"F": "1a"}, {"L": 2.0}, (("M", "-F*L"),))
    beam = (
        Question("1a", "F", force, "kN", points=2, symbol="F"),
        Question("1b", "M", -2 * force, "kN*m", points=3, symbol="M_A", follow_through=moment),
    )
    bar = (Question("2a", "l", 100 * force, "mm", points=5, symbol="l"),)
    problems = (Problem("beam", "Kragträger", beam), Problem("bar", "Stab", bar))
    return Student(id_, name, code, id_, language, problems, identifiers)


@pytest.fixture
def sheet():
    return _sheet


@pytest.fixture
def key():
    students = (
        _sheet("0012345", "Jo Weiß", "K7QX", 12.5, email="jo@example.org", username="jweiss", canvas_id="815"),
        _sheet("0012346", "Ann O'Neil", "M2RT", 17.0, "en", email="ann@example.org"),
        _sheet("2012347", "René Müller", "P9WD", 29.0, email="rene@example.org"),
    )
    return Key("Blatt 7", "de", students, grade_scale=grade_scale("german"))


@pytest.fixture
def exam(key, tmp_path):
    save_key(key, tmp_path / "exam" / "key.json")
    return tmp_path / "exam"


@pytest.fixture
def table(tmp_path):
    """Save text as it is, or rows as XLSX or ODS."""

    def table(content, name="table.csv", encoding="utf-8"):
        path = tmp_path / name
        if path.suffix == ".xlsx":
            with xlsxwriter.Workbook(path, {"default_date_format": "d. mmm", "strings_to_formulas": False}) as book:
                page = book.add_worksheet()
                for y, row in enumerate(content):
                    page.write_row(y, 0, row)
        elif path.suffix == ".ods":
            _write_ods(path, content)
        else:
            path.write_bytes(content.encode(encoding))
        return path

    return table


def _write_ods(path, rows):
    def cell(value):
        kind = 'string"' if isinstance(value, str) else f'float" office:value="{value}"'
        return f'<table:table-cell office:value-type="{kind}><text:p>{escape(str(value))}</text:p></table:table-cell>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    names = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    with zipfile.ZipFile(path, "w") as file:
        file.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        file.writestr("META-INF/manifest.xml", "<manifest/>")
        file.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{body}</table:table></office:spreadsheet></office:body>'
            "</office:document-content>",
        )


@pytest.fixture
def graded(run, exam):
    """Run `grade --json`; students come by id."""

    def graded(*arguments):
        code, out, err = run("grade", exam, *arguments, "--json")
        assert code == 0, err
        data = json.loads(out)
        return {**data, "students": {student["id"]: student for student in data["students"]}, "err": err}

    return graded
