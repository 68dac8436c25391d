import datetime
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.base.errors import InputError
from grader.marking.grading import grade
from grader.reading.dates import is_date, read_time
from grader.tables import write_blank_answers
from grader.tables.answers import read_answers

JO, ANN, RENE = "0012345", "0012346", "2012347"


def marked(key, *paths):
    submissions, notices = read_answers(paths, key)
    return grade(key, submissions, notices=notices)


def points(results):
    return {student.id: student.points for student in results.handed_in}


def notices(results, kind):
    return [notice.message("en") for notice in results.notices if notice.kind == kind]


@pytest.mark.parametrize(
    "text",
    [
        "student,1a,1b,2a\n0012345,12.5,-25,7\n",
        "Blatt 7\n\nMatrikelnummer;Aufgabe 1 a);1B [kNm];2a\n12345;12,5;-25;7\n",
        "student\t1a\t1b\t2a\nJO@example.org\t12.5\t'-25\t-\n",
        "student,1a,1b,2a\njweiss,12.5,-25,\n",
        "student,1a,1b,2a\nk7-qx,12.5,-25,\n",
        "variant,1a,1b,2a\nK7QX,12.5,-25,\n",
        "student,1a,1a unit,1b,2a\n12345.0,12500,N,-25,\n",
        "Student;Frage;Antwort\n12345;1a;12,5\n12345;1 b);-25\n12345;2a;7\n",
        "id,Aufgabe,Teil,Wert,Einheit\n12345,1,a,12500,N\n12345,1,b,-25,\n12345,2,a,7,\n",
        "Timestamp,Email Address,1a,1a [Score],1a [Feedback],1b,2a\n1/2/2026 9:00,jo@example.org,12.5,0,,-25,7\n",
        "ID,Start time,Email,Name,1a,Points - 1a,1b,2a\n12346,,jo@example.org,Jo,12.5,0,-25,7\n",
    ],
)
def test_every_layout_gives_the_marks_of_the_clean_table(key, table, text):
    results = marked(key, table(text, encoding="cp1252"))
    assert points(results) == {JO: 5}
    assert {notice.kind for notice in results.notices} == {"missing"}


@pytest.mark.parametrize("name", ["a.xlsx", "a.ods"])
def test_a_number_cell_neither_has_nor_shows_a_decimal_habit(key, table, name):
    rows = [["student", "1a", "1b", "2a"], [12345, 12.501, -25.0, "1.250 mm"]]
    marks = marked(key, table(rows, name)).students[0].marks
    assert [mark.value for mark in marks.values()] == [12.501, -25, 1250]
    assert marks["1a"].typed == "12.501"


def test_a_date_cell_is_listed_for_review(key, table):
    results = marked(key, table([["student", "1a"], [JO, datetime.date(2026, 5, 12)]], "a.xlsx"))
    (item,) = results.review
    assert (item.mark.verdict, item.mark.typed) == ("unreadable", "2026-05-12")
    assert "Datum" in item.mark.review


def test_dates_are_told_from_numbers():
    assert all(map(is_date, ["12. Mai", "4-Mar", "Mai 25", "Mrz-75", "12.05.2026", "3/4/2026"]))
    assert not any(map(is_date, ["12.5", "3/4", "1.234.567", "12 MPa", "5 mm", "3/4/2"]))


@pytest.mark.parametrize(
    "text",
    [
        "2026-02-14 15:05",
        "14.02.26 15:05",
        "14 February 2026  3:05 PM",
        "Samstag, 14. Februar 2026, 15:05",
        "2/14/2026 15:05:00",
        "14/02/2026 15:05",
        "2026/02/14 3:05:00 PM GMT+1",
    ],
)
def test_times_of_submission_are_read_in_each_spelling(text):
    assert read_time(text) == datetime.datetime(2026, 2, 14, 15, 5)


def test_tables_of_two_tutors_add_up(key, table):
    first = table("student,1a,1b,2a\n12345,12.5,-25,\n", "first.csv")
    second = table("student,1a,1b,2a\n12345,,,1250\n", "second.csv")
    results = marked(key, first, second)
    assert points(results) == {JO: 10}
    assert not notices(results, "repeated")


def test_the_later_row_replaces_the_earlier_and_is_reported(key, table):
    results = marked(key, table("student,1a,1b,2a\n12345,12.5,-25,1\njweiss,,,1250\n"))
    assert points(results) == {JO: 5}
    assert results.students[0].marks["1a"].verdict == "blank"
    assert notices(results, "repeated")[0].endswith("row 3.")


def test_time_beats_row_order(key, table):
    text = "student,submitted,1a\n12345,2026-02-14 10:00,12.5\n12345,2026-02-14 09:00,3\n"
    assert points(marked(key, table(text))) == {JO: 2}


def test_unknown_and_missing_students_are_reported(key, table):
    results = marked(key, table("student,1a,1b,2a\n99,1,2,3\n12346,17,,\n2012347,,,\n"))
    assert points(results) == {ANN: 2}
    assert [(n.kind, n.student) for n in results.notices] == [("unknown", "99"), ("missing", JO), ("missing", RENE)]


def test_the_variant_code_rescues_a_mistyped_id(key, table):
    results = marked(key, table("student,variant,1a\n12354,K7QX,12.5\n"))
    assert points(results) == {JO: 2}
    assert "'12354' is not in this exam" in notices(results, "variant")[0]


def test_a_swapped_sheet_is_marked_by_its_code_and_reported(key, table):
    results = marked(key, table("student,variant,1a\n12345,M2RT,17\n"))
    assert points(results) == {JO: 2}
    assert "Ann O'Neil" in notices(results, "variant")[0]


def test_unused_and_absent_columns_are_named(key, table):
    told = " ".join(notices(marked(key, table("student,1a,1c,2a\n12345,1,2,3\n")), "table"))
    assert "not read: '1c'" in told
    assert "questions 1b" in told


def test_groups_are_assigned_to_real_students(key, sheet, table):
    groups = replace(key, students=(sheet("A", "", "AAAA", 10.0), sheet("B", "", "BBBB", 20.0)))
    results = marked(groups, table("student,Gruppe,1a\n1,a,10\n2,B,10\n3,BBBB,20\n4,E,20\n5,,20\n"))
    assert points(results) == {"1": 2, "2": 0, "3": 2}
    assert [n.student for n in results.notices if n.kind != "table"] == ["4", "5"]


def test_a_real_id_is_not_confused_with_the_number_of_a_copy(key, sheet, table):
    copies = replace(key, students=(sheet("001", "", "AAAA", 10.0), sheet("002", "", "BBBB", 20.0)))
    assert points(marked(copies, table("student,variant,1a\n1,BBBB,20\n"))) == {"1": 2}
    assert points(marked(copies, table("student,1a\n1,10\n"))) == {"001": 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("student,x,y\n1,2,3\n", "Headers found: 'student', 'x', 'y'"),
        ("student,1a,1b\n12345,12,5,-25\n", "row 2: has 4 cells"),
        ("student,1a,1 a\n12345,1,2\n", "both hold question 1a"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(key, table, text, message):
    with pytest.raises(InputError, match=message):
        marked(key, table(text))


def test_any_text_gives_marks_or_a_message(key, table):
    @given(st.lists(st.sampled_from([*',;"\n\r\t-=1', "1a", "12345", "K7QX", "ä", "9^9^9"])).map("".join))
    def check(body):
        try:
            assert len(marked(key, table("student,variant,1a\n" + body)).students) == 3
        except InputError as error:
            assert "table.csv" in str(error)

    check()


def test_building_again_keeps_typed_answers_and_adds_late_students(key, table):
    path = table("student;1a;1b;2a\n12345;12,5;;\n")
    write_blank_answers(key, path)
    assert path.read_text() == "student;1a;1b;2a\n12345;12,5;;\n0012346;;;\n2012347;;;\n"


def test_adding_late_students_keeps_letters_of_any_code_page(key, table):
    path = table("student;name;1a\n12345;Michał;12,5\n", encoding="cp1250")
    write_blank_answers(key, path)
    assert path.read_text("cp1250") == "student;name;1a\n12345;Michał;12,5\n0012346;;\n2012347;;\n"


def test_the_encoding_of_answers_can_be_named(graded, run, exam, table):
    path = table("student;1a\n12345;12,5 кН\n", encoding="cp1251")
    assert "--encoding" in graded(path)["err"]
    named = graded(path, "--encoding", "cp1251")
    assert named["students"][JO]["points"] == 2
    assert "--encoding" not in named["err"]
    for name, words in [("klingon", "not known"), ("base64", "not known"), ("utf-8", "row 2: is not utf-8")]:
        code, _, err = run("grade", exam, path, "--encoding", name)
        assert (code, words in err) == (2, True)


@pytest.mark.parametrize(
    ("row", "is_told"), [("12,5,17,4", True), ("12,5", True), ("12.5,-25,1250,", False), ('"12,5",1,2,', False)]
)
def test_decimal_commas_in_a_file_with_commas_are_reported(key, table, row, is_told):
    results = marked(key, table(f"student,1a,1b,2a,name\n12345,{row}\n"))
    assert any("row 2" in notice for notice in notices(results, "table")) == is_told
    assert [item.question.id for item in results.review] == ["1a"] * is_told


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("student,1a\n12345,12.5\n12346,17\n", "student,2a\n12346,1700\n"),
        ("student,1a,2a\n12345,12.5,\n12346,17,\n", "student,1a,2a\n12345,,\n12346,,1700\n"),
        ("student,question,answer\n12345,1a,12.5\n12346,1a,17\n", "student,question,answer\n12346,2a,1700\n"),
    ],
)
def test_a_student_whom_one_tutor_left_out_is_up_for_review(key, table, first, second):
    results = marked(key, table(first, "first.csv"), table(second, "second.csv"))
    assert [(item.student.id, item.question.id) for item in results.review] == [(JO, "2a")]
    assert any(JO in notice and "second.csv" in notice for notice in notices(results, "table"))


def test_tutors_who_share_out_the_students_leave_nobody_out(key, table):
    first, second = "student,1a,2a\n12345,12.5,\n", "student,1a,2a\n12346,17.0,1700\n"
    assert not marked(key, table(first, "first.csv"), table(second, "second.csv")).review


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2027/02/02 1:10:00 p.m. EST", "2027/02/02 11:00:00 a.m. EST"),
        ("2027/02/02 1:10:00 nachm. MEZ", "2027/02/02 11:00:00 vorm. MEZ"),
        ("Dienstag, 2. Februar 2027 um 13:39:50", "Dienstag, 2. Februar 2027 um 9:39:50"),
        ("February 2nd, 2027 at 12:10\u202fPM", "2-Feb-27 12:30 AM"),
        ("1/3/2027 9:00", "28/2/2027 9:00"),
        ("2/2/2027 13.05 Uhr", "2/2/2027 9:00"),
    ],
)
def test_the_later_time_counts(key, table, later, earlier):
    results = marked(key, table(f"time;student;1a;1b;2a\n{later};12345;12,5\n{earlier};12345;99\n"))
    assert points(results) == {JO: 2}
    assert (notices(results, "table"), len(notices(results, "repeated"))) == ([], 1)


def test_a_time_that_is_not_certain_is_reported(key, table):
    results = marked(key, table("time;student;1a\n2/3/2027 9:00;12345;1\n3/2/2027 9:00;12345;2\nnoon;12346;1\n"))
    assert "'noon' cannot be read, in these rows: 4" in notices(results, "table")[0]
    assert "row 2: the time '2/3/2027 9:00' is not certain" in notices(results, "repeated")[1]
