"""A workbook is read as its author sees it. All people are samples."""

from dataclasses import replace

import pytest

from grader.base.errors import InputError
from grader.marking.grading import grade
from grader.tables import read_roster
from grader.tables.answers import read_answers

HEAD = ["student", "1a", "1b", "2a"]
JO, ANN = "0012345", "0012346"


def marked(key, path):
    submissions, notices = read_answers([path], key)
    results = grade(key, submissions, notices=notices)
    return results, " ".join(notice.message("en") for notice in results.notices if notice.kind == "table")


def test_an_error_cell_is_never_blank(key, book):
    results, told = marked(key, book([HEAD, [JO, book.cell("#DIV/0!", formula="1/0")]]))
    assert [(item.question.id, item.mark.verdict) for item in results.review] == [("1a", "unreadable")]
    assert "B2" in told


@pytest.mark.parametrize("book", ["xlsx", "ods"], indirect=True)  # XLS holds no text of a formula
def test_the_text_of_a_formula_stands_in_for_its_result(key, book):
    cells = [book.cell(formula="25/2"), book.cell("#NAME?", formula="-25*kNm"), book.cell(formula="B2*100")]
    results, told = marked(key, book([HEAD, [JO, *cells], [ANN, book.cell(17, formula="34/2")]]))
    jo, ann = results.handed_in
    assert [(mark.typed, mark.points) for mark in jo.marks.values()] == [("25/2", 2), ("-25*kNm", 3), ("B2*100", 0)]
    assert [item.question.id for item in results.review] == ["2a"]
    assert ann.marks["1a"].typed == "17"
    assert told.endswith("B2, C2, D2.")


def test_an_error_is_no_name_in_a_roster(book):
    with pytest.raises(InputError, match="B2 shows an error"):
        read_roster(book([["id", "name"], [1, book.cell("#REF!", formula="X9")]]))


def test_a_hidden_sheet_never_wins(key, book):
    old, new = book.sheet([HEAD, [JO, 99]], "Old", hidden=True), book.sheet([HEAD, [JO, 12.5]], "New")
    results, told = marked(key, book.of(new, old, book.sheet([["to do"]], "Notes")))
    assert results.handed_in[0].points == 2
    assert "'Old': is hidden" in told
    assert "'Notes': is not read" in told
    old = book.sheet([["id", "name", "email"], [1, "Old Sample"]], "Old", hidden=True)
    roster = read_roster(book.of(old, book.sheet([["id"], [2]])))
    assert [entry.id for entry in roster.entries] == ["2"]
    assert "'Old': is hidden" in roster.notices[0]
    with pytest.raises(InputError, match="Hidden sheets are not read: 'Old'"):
        read_roster(book.of(old, book.sheet([])))


def test_hidden_rows_are_left_out_and_named(key, book):
    results, told = marked(key, book([HEAD, [JO, 12.5], [JO, 99], [ANN, 17]], hidden_rows=[3, 4]))
    assert [(student.id, student.points) for student in results.handed_in] == [(JO, 2)]
    assert "not read: 3–4" in told


def test_a_filter_on_a_long_table_puts_the_hidden_answers_up_for_review(key, book):
    rows = [["student", "question", "answer"], [JO, "1a", 12.5], [JO, "1b", -25]]
    (item,) = marked(key, book(rows, hidden_rows=[3]))[0].review
    assert (item.question.id, item.mark.verdict) == ("1b", "blank")


def test_a_hidden_column_gives_way_only_to_a_visible_one_like_it(key, book):
    results, told = marked(key, book([["student", "1a", "1a", "1b"], [JO, 99, 12.5, -25]], hidden_columns=[1, 3]))
    assert results.handed_in[0].points == 5
    assert "instead: B ('1a')" in told
    assert "place: D ('1b')" in told


@pytest.mark.parametrize(
    ("value", "code", "shown", "verdict", "for_review"),
    [
        (10105, "#,##0", "10.105", "wrong", True),
        (101050, "#,##0", "101,050", "wrong", True),
        (10105, "General", "10105", "wrong", False),
        (20105, "#,##0", "20.105", "wrong", False),
        (10.105, "0", "10", "correct", False),
        (10.24, "0.0", "10,2", "wrong", True),
        (10105, '0.0 "N"', "10105,0 N", "correct", False),
        (10.105, '0.00\\ "N"', "10,11 N", "wrong", False),
        (10.105, "#,##0.00 [$€-407];[Red]-#,##0.00", "10,11 €", "correct", False),
        (10.105, "0.00E+00", "1,01E+01", "correct", False),
    ],
)
def test_a_number_is_read_with_its_format(key, sheet, book, value, code, shown, verdict, for_review):
    key = replace(key, students=(sheet(JO, "Jo Sample", "K7QX", 10.105),))
    mark = marked(key, book([HEAD, [JO, book.cell(value, code, shown)]]))[0].students[0].marks["1a"]
    assert (mark.verdict, bool(mark.review)) == (verdict, for_review)


@pytest.mark.parametrize(("unit", "value"), [("%", 12.5), ("", 0.125)])
def test_a_percentage_is_what_the_cell_shows(key, book, unit, value):
    jo = key.students[0]
    problem = replace(jo.problems[1], questions=(replace(jo.questions[2], unit=unit, value=value),))
    key = replace(key, students=(replace(jo, problems=(problem,)),))
    assert marked(key, book([["student", "2a"], [JO, book.cell(0.125, "0.0%", "12,5%")]]))[0].students[0].points == 5


def test_an_id_keeps_the_zeros_that_its_format_shows(book):
    assert read_roster(book([["id"], [book.cell(12345, "0000000", JO)]])).entries[0].id == JO


def test_a_stray_cell_in_the_last_row_is_reported(key, book):
    last = 65536 if book.kind == "xls" else 1048576
    results, told = marked(key, book({1: HEAD, 2: [JO, 12.5], last: [""] * 25 + ["x"]}))
    assert results.handed_in[0].points == 2
    assert f"Z{last}" in told
    roster = read_roster(book({1: ["id", "name"], 2: [1, "Ada Sample"], last: [""] * 25 + ["x"]}))
    assert len(roster.entries) == 1
    assert f"row {last}" in roster.notices[0]


def test_the_list_of_an_exam_office_is_read_between_its_marks(book):
    rows = [["Sample exam"], ["startHISsheet", "", "", "endHISsheet"], ["mtknr", "nachname", "vorname", "bewertung"]]
    roster = read_roster(book([*rows, [9000001, "Muster", "Ada"], ["endHISsheet"], ["Signature"]]))
    assert [(entry.id, entry.name) for entry in roster.entries] == [("9000001", "Ada Muster")]
    assert "not read: 6" in roster.notices[0]
