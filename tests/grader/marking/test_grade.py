"""The commands `grade` and `key`, the overrides and the files that they lead to."""

import csv
import zipfile
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from grader.base.errors import InputError
from grader.key.file import save_key
from grader.key.gradescale import grade_for, grade_scale
from grader.marking.overrides import AnswerOverride, QuestionOverride, add_override, read_overrides
from grader.tables.writing import csv_text

JO, ANN, RENE = "0012345", "0012346", "2012347"
# Jo's force is 2.4 % off and carried on correctly; Ann has everything right; René is absent.
ANSWERS = "student,1a,1b,2a\n12345,12.8,-25.6,1250\n12346,17,-34,1700\n"


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def test_the_printed_key_earns_full_marks(run, exam, graded, table):
    _, out, _ = run("key", exam)
    assert out.splitlines()[:2] == ["student,1a,1b,2a", "0012345,12.5 kN,-25 kN*m,1250 mm"]
    assert [(s["points"], s["grade"]) for s in graded(table(out))["students"].values()] == [(10, "1.0")] * 3


def test_gradebook_and_import_files_hold_the_points(exam, graded, table):
    assert RENE in graded(table(ANSWERS))["err"]
    assert rows(exam / "results" / "gradebook.csv") == [
        ["id", "name", "variant", "1a", "1b", "2a", "points", "max_points", "percent", "grade", "status"],
        [JO, "Jo Weiß", "K7QX", "0", "3", "5", "8", "10", "80", "2.0", "marked"],
        [ANN, "Ann O'Neil", "M2RT", "2", "3", "5", "10", "10", "100", "1.0", "marked"],
        [RENE, "René Müller", "P9WD", "", "", "", "", "10", "", "", "missing"],
    ]
    book = CalamineWorkbook.from_path(exam / "results" / "gradebook.xlsx").get_sheet_by_index(0).to_python()
    assert book[1] == [JO, "Jo Weiß", "K7QX", 0, 3, 5, 8, 10, 80, "2.0", "bewertet"]
    assert rows(exam / "results" / "moodle.csv")[1:] == [
        [JO, "jweiss", "jo@example.org", "8"],
        [ANN, "", "ann@example.org", "10"],
    ]
    assert rows(exam / "results" / "canvas.csv")[:3] == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Blatt 7"],
        ["Points Possible", "", "", "", "", "10"],
        ["Jo Weiß", "815", JO, "jweiss", "", "8"],
    ]


def test_typed_text_never_becomes_a_formula(exam, graded, table):
    graded(table("student,1a,1b,2a\n12345,=1+1,{=A1},<r><f>\n"))
    book = exam / "results" / "gradebook.xlsx"
    assert CalamineWorkbook.from_path(book).get_sheet_by_index(1).to_python()[1][3:5] == ["=1+1", "{=A1}"]
    with zipfile.ZipFile(book) as file:
        assert not any(b"<f" in file.read(name) for name in file.namelist() if "worksheets/" in name or "Str" in name)


def test_names_never_become_formulas_in_csv():
    assert csv_text([["=A1", "-1+B2", "x;@y", "-12.5 kN"]]) == "'=A1,'-1+B2,x;'@y,-12.5 kN\n"


@pytest.mark.parametrize(
    ("override", "points", "most", "grade"),
    [
        (QuestionOverride("1a", tolerance="3%"), 10, 10, "1.0"),
        (QuestionOverride("1a", tolerance="300 N"), 10, 10, "1.0"),
        (QuestionOverride("1a", points=12), 8, 20, "5.0"),
        (QuestionOverride("1a", drop=True), 8, 8, "1.0"),  # 1b still follows through from it
        (QuestionOverride("2a", drop=True, template="bar"), 3, 5, "3.3"),
        (AnswerOverride("12345", "1a", points=0.5), 8.5, 10, "1.7"),
        (AnswerOverride("jweiss", "2a", verdict="wrong"), 3, 10, "5.0"),
    ],
)
def test_marking_again_shows_whose_grade_moved(exam, graded, table, override, points, most, grade):
    assert graded(table(ANSWERS))["moved"] == []
    add_override(exam, override)
    assert graded(table(ANSWERS))["moved"][0] == {
        "id": JO,
        "before": {"points": 8, "max_points": 10, "grade": "2.0"},
        "after": {"points": points, "max_points": most, "grade": grade},
    }
    again = graded(table(ANSWERS))
    assert (again["students"][JO]["points"], again["moved"]) == (points, [])


def test_a_confirmed_mark_leaves_the_review_list(exam, graded, table):
    answers = table("student,1a\n12345,no idea\n")
    assert [item["typed"] for item in graded(answers)["review"]] == ["no idea"]
    add_override(exam, AnswerOverride(JO, "1a", verdict="correct"))
    add_override(exam, AnswerOverride(JO, "1a"))
    data = graded(answers)
    assert (data["review"], data["students"][JO]["points"]) == ([], 0)


def test_adding_an_override_keeps_comments_and_any_note(exam):
    (exam / "overrides.toml").write_bytes("# für die Einsicht\nformat = 1".encode("cp1252"))
    override = AnswerOverride(JO, "1a", 1, note='"Ü" \\ \n[[answers]]\x7f 🙂')
    add_override(exam, override)
    with pytest.raises(InputError, match="not saved"):
        add_override(exam, AnswerOverride(JO, "1a", -1))
    assert read_overrides(exam).answers == (override,)
    assert (exam / "overrides.toml").read_text(encoding="utf-8").startswith("# für die Einsicht\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[[questions]]\nquestion = "3a"', "line 2, questions[1].question: the exam has no question '3a'"),
        ('[[questions]]\nquestion = "1a"\ntolerance = "2 mm"', "line 3, questions[1].tolerance"),
        ('[[answers]]\nstudent = 1\nquestion = "1a"\nverdict = "partial"', "needs its points"),
        ("format = 2", "Upgrade loadcase"),
    ],
)
def test_a_faulty_override_is_refused_with_its_line(run, exam, table, text, message):
    (exam / "overrides.toml").write_text(text)
    code, _, err = run("grade", exam, table(ANSWERS))
    assert code == 2
    assert message in err


def test_an_override_for_nobody_is_reported(exam, graded, table):
    add_override(exam, AnswerOverride("99", "1a", points=1))
    assert "'99', question 1a, has no effect" in graded(table(ANSWERS))["err"]


@pytest.mark.parametrize(
    ("points", "grade"), [(0, "5.0"), (14.99, "5.0"), (15, "4.0"), (16.5, "3.7"), (28.49, "1.3"), (28.5, "1.0")]
)
def test_german_grades_start_at_their_boundary(points, grade):
    assert grade_for(grade_scale("german"), points, 30) == grade


@pytest.mark.parametrize("setting", ["swiss", {"A": 90}, {"A": 50, "B": 50, "F": 0}, {"A": 101, "F": 0}])
def test_a_scale_with_gaps_or_ties_is_refused(setting):
    with pytest.raises(ValueError, match="grade"):
        grade_scale(setting)


def test_import_files_keep_the_percentage_where_a_drop_leaves_unequal_maxima(key, exam, graded, table):
    jo, ann, rene = key.students
    ann = replace(ann, problems=(ann.problems[0], replace(ann.problems[1], template="rope")))
    save_key(replace(key, students=(jo, ann, rene)), exam / "key.json")
    (exam / "overrides.toml").write_text('[[questions]]\nquestion = "2a"\ntemplate = "bar"\ndrop = true\n')
    marked = graded(table(ANSWERS))
    assert [(marked["students"][id_]["points"], marked["students"][id_]["max_points"]) for id_ in (JO, ANN)] == [
        (3, 5),
        (10, 10),
    ]
    assert [row[-1] for row in rows(exam / "results" / "canvas.csv")[1:]] == ["10", "6", "10"]
    assert [row[-1] for row in rows(exam / "results" / "moodle.csv")[1:]] == ["6", "10"]
    assert "2 of the sheets are worth less than 10 points" in marked["err"]


def test_a_pending_answer_is_not_a_zero(exam, graded, table):
    add_override(exam, AnswerOverride(JO, "2a", verdict="pending", note="Second marker to look."))
    report = graded(table(ANSWERS))
    jo = report["students"][JO]
    assert (jo["answers"]["2a"]["verdict"], jo["grade"], report["students"][ANN]["grade"]) == ("pending", "", "1.0")
    assert [(item["student"], item["question"]) for item in report["review"]] == [(JO, "2a")]
    book = rows(exam / "results" / "gradebook.csv")[1]
    assert (book[5], book[-2:]) == ("", ["", "pending"])
    assert [row[0] for row in rows(exam / "results" / "moodle.csv")[1:]] == [ANN]
    add_override(exam, AnswerOverride(JO, "2a"))
    assert graded(table(ANSWERS))["students"][JO]["grade"] == "2.0"
