"""Points by hand and method points: from a table and from the browser."""

import pytest

from tests.loadcase.web.paper import form_of, graded, paper_exam, right, verdicts


@pytest.fixture(scope="module")
def built(build_exam, tmp_path_factory):
    text = paper_exam(method='method_points = "50%"').replace("scan = true", "")
    return build_exam(tmp_path_factory.mktemp("built") / "exam", text=text)


@pytest.fixture
def teacher(app, sheets, instructor):
    """Two papers are typed in. The second has a wrong stress."""
    teacher = instructor(app)
    teacher.post("/instructor/entry", right(sheets[0]), code="007")
    teacher.post("/instructor/entry", right(sheets[1]) | {"1b": "1"}, code="008")
    return teacher


def table(exam, sheet, **cells):
    row = {"student": sheet.id} | right(sheet) | {name.replace("_", " ")[1:]: text for name, text in cells.items()}
    (path := exam / "typed.csv").write_text(f"{';'.join(row)}\n{';'.join(row.values())}\n")
    return path


@pytest.mark.parametrize(
    ("cell", "points"),
    [("", None), ("2,5", 8.5), ("0", 6), ("3 P", 9), ("2/3", 8), ("4", None), ("-1", None), ("ok", None)],
)
def test_a_cell_holds_the_points_and_anything_else_is_pending(cell, points, exam, sheets, run):
    (student,) = graded(run, exam, table(exam, sheets[0], q1c=cell)).values()
    imported = (exam / "results/moodle.csv").read_text().splitlines()[1:]
    if points is None:
        assert (student["answers"]["1c"]["verdict"], student["grade"], imported) == ("pending", "", [])
        assert (exam / "results/gradebook.csv").read_text().splitlines()[1].endswith("pending")
    else:
        assert (student["points"], student["max_points"], student["grade"], len(imported)) == (points, 9, "pass", 1)


def test_method_points_have_a_column_and_only_a_wrong_result_needs_it(exam, sheets, run):
    assert (exam / "answers.csv").read_text().startswith("student,1a,1a method,1b,1b method,1c,2a,2b")
    for cells, verdict, points in [
        ({"q1b": "1"}, "pending", 7),
        ({"q1b": "", "q1b_method": "1,5"}, "partial", 8.5),
        ({"q1b": "1", "q1b_Methode": "0"}, "wrong", 7),
        ({"q1b_method": "1"}, "correct", 9),
    ]:
        (student,) = graded(run, exam, table(exam, sheets[0], q1c_Punkte="3", **cells)).values()
        assert (verdicts(student)["1b"], student["points"]) == (verdict, points)


def test_a_step_of_the_students_own_solution_is_a_rubric_item(teacher, exam, sheets, run):
    page = teacher.get("/instructor/points/1b")
    area = right(sheets[1])["1a"]
    assert "Waiting: 1" in page.words and "Spannung" in page.words and f"<mn>{area}</mn>" in page.text
    teacher.post("/instructor/points", form_of(page, "/points") | {"item Stress": "on"})
    assert graded(run, exam)["008"]["answers"]["1b"]["points"] == 1
    teacher.post("/instructor/entry", form_of(teacher.get("/instructor/entry?code=008"), "/entry") | {"1b": "2"})
    assert verdicts(graded(run, exam)["008"])["1b"] == "pending"


def test_a_changed_item_reaches_earlier_marks(teacher, exam, run):
    for ticked in ({"item 1": "on"}, {"item 1": "on", "item 2": "on", "extra": "-0,5"}):
        form = form_of(teacher.get("/instructor/points/1c"), "/points")
        teacher.post("/instructor/points", form | ticked)

    def points():
        return sorted(each["answers"]["1c"]["points"] for each in graded(run, exam).values())

    assert points() == [2, 2.5]
    rubric = {"item": ["1", "2", ""], "old-text": ["All reactions", "Load", ""], "old-points": ["2", "1", ""]}
    rubric |= {"paper": form["paper"], "text": ["All reactions", "Load", "Neat"], "points": ["1,5", "1", "0.5"]}
    for _ in range(2):
        page = teacher.post("/instructor/points/1c/rubric", rubric)
    assert points() == [1.5, 2] and page.text.count('name="item added: Neat"') == 1


def test_two_tutors_get_two_papers_and_overwrite_nothing(teacher, app, instructor, exam, run):
    other, third = instructor(app), instructor(app)
    mine, theirs = (form_of(each.get("/instructor/points/1c"), "/points") for each in (teacher, other))
    assert mine["paper"] != theirs["paper"] and "with other tutors" in third.get("/instructor/points/1c").words
    assert form_of(teacher.get("/instructor/points/1c"), "/points")["paper"] == mine["paper"]
    late = form_of(third.get(f"/instructor/points/1c?paper={mine['paper']}"), "/points")
    for _ in range(2):
        assert "Saved: 2 of 3" in teacher.post("/instructor/points", mine | {"item 1": "on"}).words
    assert "somebody has decided" in third.post("/instructor/points", late).words
    assert sorted(each["answers"]["1c"]["points"] for each in graded(run, exam).values()) == [0, 2]


def test_release_says_what_is_pending_and_a_student_cannot_type_points(teacher, app, sheets, visit, exam, run):
    link = f"/s/{sheets[2].token}"
    student = visit(app, link)
    assert "Answer this on paper" in student.post(link, right(sheets[2]) | {"1c": "3", "1b method": "1"}).words
    assert verdicts(graded(run, exam)["009"])["1c"] == "pending"
    assert "Students with pending answers: 3" in teacher.post("/instructor/release", action="release", sure="on").words
    assert "Points so far6 / 9" in student.get(link).words and "Grade" not in student.get(link).words


def test_a_rubric_item_that_is_unknown_gives_no_points_in_silence(teacher, exam, run):
    (exam / "overrides.toml").write_text('[[answers]]\nstudent = "007"\nquestion = "1c"\nitems = [1, 7]\n')
    assert verdicts(graded(run, exam)["007"])["1c"] == "pending" and "does not have" in run("grade", exam)[2]
    (exam / "overrides.toml").write_text('[[rubric]]\nquestion = "1c"\nitem = 7\npoints = 1\n')
    code, _, message = run("grade", exam)
    assert code == 2 and "line 3" in message and "it has 1, 2" in message


def test_the_browsers_points_count_before_a_tables_and_both_are_named(teacher, exam, run):
    teacher.post("/instructor/review", student="008", question="1c", points="3")
    teacher.post("/instructor/points", form_of(teacher.get("/instructor/points/1b"), "/points"))
    (path := exam / "points.csv").write_text("student;1c;1b method\n008;1;2\n007;9;\n")
    answers, notes = graded(run, exam, path)["008"]["answers"], run("grade", exam, path)[2]
    assert (answers["1c"]["points"], answers["1b"]["points"]) == (3, 0) and "'9' for 1c" in notes
    assert "1 points for 1c, and a decision gives 3" in notes and "2 points for 1b, and a decision gives 0" in notes
