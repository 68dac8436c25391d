"""Filling in the exam office's list. Other libraries make the files, and read them again."""

import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlrd
import xlwt
from python_calamine import CalamineWorkbook

from grader.base.errors import InputError
from grader.tables.office.filling import Outcome, fill_list
from grader.tables.office.spelling import Spelling

CLASS = [Outcome("0011", "Sample Ada", "1.3"), Outcome("12", "Sample Ben", "5.0"), Outcome("13", "Sample Cem", "")]
CLASS += [Outcome("14", "Sample Dia", "2.0")]
CAMPUS = (
    '"REGISTRATION_NUMBER";"FAMILY_NAME_OF_STUDENT";"REMARK";"GRADE";"DB"\r\n'
    '"00011";"Müller; Jr.";"two\r\nlines ""quoted""";"{}";"007"\r\n'
    "\r\n"
    "12;Weiß;;{};1,50\n"
    "13;Cem;;{};\r\n"
    "99;Other;;;x"
)


def filled(tmp_path, name, content, **spelling):
    (tmp_path / name).write_bytes(content)
    return fill_list(tmp_path / name, CLASS, Spelling(**spelling))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])
def test_campusonline_changes_in_the_grades_alone(tmp_path, encoding):
    found = filled(tmp_path, "list.csv", CAMPUS.format("", "", "").encode(encoding), absent="X-5.0")
    assert found.content == CAMPUS.format("1.3", "5.0", "X-5.0").encode(encoding)
    assert (found.written, found.unknown, found.unlisted) == (3, ["99"], ["14"])


def test_a_comma_is_quoted_and_a_short_row_made_longer(tmp_path):
    found = filled(tmp_path, "list.csv", b"Matrikelnummer,Status,Note\n11\n")
    assert found.content == b'Matrikelnummer,Status,Note\n11,,"1,3"\n'


def test_what_the_office_has_entered_is_named_or_kept(tmp_path):
    found = filled(tmp_path, "list.csv", b"mtknr;bewertung\n11;170\n13;RT\n", absent="NE")
    assert found.content == b"mtknr;bewertung\n11;130\n13;RT\n"
    assert any("replaced" in each("en") and "11: 170" in each("en") for each in found.notices)


def test_hisinone_keeps_every_other_cell_and_part(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Hints"
    sheet = book.create_sheet("First Sheet")
    header = ["Examplan.id", "Nachname", "Matrikelnummer", "Leistung", "Status"]
    rows = [["Sample exam"], ["EXAM_CHECK_TOKEN", "abc"], ["startHISsheet", *[None] * 3, "endHISsheet"], header]
    for row in [*rows, [7, "Ada", 11, None, "=A5+1"], [8, "Ben", "12"], [9, "Cem", 13, None, "AN"], ["endHISsheet"]]:
        sheet.append(row)
    sheet["D5"].font, sheet.protection.sheet, sheet.row_dimensions[6].hidden = openpyxl.styles.Font(b=True), True, True
    book.save(old := io.BytesIO())
    new = io.BytesIO(filled(tmp_path, "list.xlsx", old.getvalue()).content)
    before, after = (openpyxl.load_workbook(each)["First Sheet"] for each in (old, new))
    before["D5"], before["D6"] = "1,3", "5,0"
    assert list(after.values) == list(before.values) and after["D5"].font.b and after.protection.sheet
    with zipfile.ZipFile(old) as first, zipfile.ZipFile(new) as second:
        assert [name for name in first.namelist() if first.read(name) != second.read(name)] == [
            "xl/worksheets/sheet2.xml"
        ]


def test_his_lsf_keeps_formulas_styles_and_other_sheets(tmp_path):
    book, bold = xlwt.Workbook(), xlwt.easyxf("font: bold on")
    sheet = book.add_sheet("Prüfung")
    rows = [["startHISsheet"], ["mtknr", "nachname", "pnr", "bewertung", "pversuch", "sum"]]
    rows += [[11, "Müller", "", "", "", xlwt.Formula("A3+1")], [12, "Ben", 1, 2, 3], ["13", "Cem"], ["endHISsheet"]]
    for y, row in enumerate(rows):
        for x, value in enumerate(row):
            sheet.write(y, x, value, bold)
    book.add_sheet("Hints").write(0, 0, "Keep me")
    book.save(old := io.BytesIO())
    new = filled(tmp_path, "list.xls", old.getvalue(), absent="NE").content
    expected = CalamineWorkbook.from_filelike(io.BytesIO(old.getvalue())).get_sheet_by_index(0).to_python()
    expected[2][3], expected[3][3], expected[4][3] = "130", "500", "NE"
    again = CalamineWorkbook.from_filelike(io.BytesIO(new))
    assert [again.get_sheet_by_index(index).to_python() for index in (0, 1)] == [expected, [["Keep me"]]]
    styled = xlrd.open_workbook(file_contents=new, formatting_info=True)
    assert styled.font_list[styled.xf_list[styled.sheet_by_index(0).cell_xf_index(2, 3)].font_index].bold
    assert xlwt.Formula("A3+1").rpn() in new


def test_a_list_without_a_column_for_grades_is_refused(tmp_path):
    with pytest.raises(InputError, match="one for the grade"):
        filled(tmp_path, "list.csv", b"mtknr;nachname\n11;Ada\n")


def test_grade_fills_the_list_under_its_own_name(run, tmp_path):
    from grader.key.file import save_key
    from grader.key.gradescale import grade_scale
    from grader.key.model import Key, Problem, Question, Student

    problem = Problem("t", "T", (Question("1a", "F", 5.0),))
    students = tuple(Student(id_, "Sample", f"K{id_}", id_, "en", (problem,)) for id_ in ("11", "12"))
    save_key(Key("Sample", "en", students, grade_scale=grade_scale("german")), tmp_path / "key.json")
    (table := tmp_path / "answers.csv").write_text("student,1a\n11,5\n12,7\n")
    (office := tmp_path / "list.csv").write_text("mtknr;bewertung\n11;\n")
    code, out, err = run("grade", tmp_path, table, "--fill", office, "--json")
    assert code == 0 and "not in the office's list: 12" in err
    assert Path(json.loads(out)["filled"]["file"]).read_text() == "mtknr;bewertung\n11;100\n"
    assert run("grade", tmp_path, table, "--fill", office, "--out", tmp_path)[0] == 2
    (tmp_path / "overrides.toml").write_text('[[answers]]\nstudent = "12"\nquestion = "1a"\nverdict = "pending"\n')
    code, _, err = run("grade", tmp_path, table, "--fill", office)
    assert code == 2 and "pending for 12" in err
