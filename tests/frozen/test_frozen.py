"""What earlier releases wrote opens, marks and grows as it did."""

import json
import re
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from grader.key.file import load_key
from loadcase.web.app import create_app
from loadcase.web.site import open_site

HERE = Path(__file__).parent
FIRST = HERE / "997192f"
EXAMS = sorted(path.parent.relative_to(HERE).as_posix() for path in HERE.glob("*/*/exam"))


@pytest.fixture
def thaw(tmp_path):
    return lambda name: shutil.copytree(HERE / name, tmp_path / "thawed")


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def marked(run, folder, key="exam"):
    code, out, notes = run("grade", folder / key, *folder.glob("answers.csv"), "--json")
    assert code == 0, notes
    return json.loads(out)


def marks(report):
    """The words of a reason may improve; the rest must stay."""
    fields = ("verdict", "points", "typed", "mistake", "overridden", "dropped")
    return {
        student["id"]: (
            [student[name] for name in ("name", "variant", "points", "max_points", "grade")],
            {id_: [answer[name] for name in fields] for id_, answer in student["answers"].items()},
        )
        for student in report["students"]
        if student["handed_in"]
    }


def issued_files(folder):
    paths = (path for name in ("sheets", "solutions", "pages") for path in (folder / name).glob("*"))
    return {path: path.read_bytes() for path in paths}


def add_late_student(folder):
    if (roster := folder / "students.csv").exists():
        roster.write_bytes(roster.read_bytes() + b"1003,Sample Late,en\n")
    else:
        exam = folder / "exam.toml"
        exam.write_bytes(exam.read_bytes().replace(b"copies = 2", b"copies = 3"))


def test_the_samples_are_there():
    assert len(EXAMS) >= 5


@pytest.mark.parametrize("name", EXAMS)
def test_an_exam_gives_the_same_marks(name, thaw, run):
    folder = thaw(name)
    assert marks(marked(run, folder)) == marks(read(folder / "marks.json"))


def test_a_question_bank_gives_the_same_marks(thaw, run):
    folder = thaw("997192f/bank")
    assert marks(marked(run, folder, "bank-key")) == marks(read(folder / "marks.json"))


def test_the_last_marking_is_compared_with(thaw, run):
    folder = thaw("997192f/roster")
    table = folder / "answers.csv"
    table.write_bytes(table.read_bytes().replace(b"-14.83 kN", b""))
    (moved,) = marked(run, folder)["moved"]
    assert (moved["id"], moved["before"]["points"]) == ("1001", 14)


@pytest.mark.parametrize("name", EXAMS)
def test_a_late_student_is_added_and_nobody_else_is_touched(name, thaw, run):
    folder = thaw(name)
    before, files = load_key(folder / "exam").students, issued_files(folder / "exam")
    add_late_student(folder)
    code, _, notes = run("build", folder / "exam.toml", "--out", folder / "exam")
    assert code == 0, notes
    *others, late = load_key(folder / "exam").students
    assert tuple(others) == before
    assert files.items() < issued_files(folder / "exam").items()
    assert marks(marked(run, folder)) == marks(read(folder / "marks.json"))
    assert sum(q.points for q in late.questions) == sum(q.points for q in before[0].questions)


@pytest.mark.parametrize("path", sorted(HERE.glob("subjects-1/*.toml")), ids=lambda path: path.name)
def test_a_subject_gives_the_same_results(path, run):
    now = json.loads(run("solve", path, "--json")[1])["results"]
    for name, then in read(path.with_suffix(".json"))["results"].items():
        assert now[name] == {"value": pytest.approx(then["value"]), "unit": then["unit"]}


@pytest.mark.parametrize("path", sorted(FIRST.glob("models/*.toml")), ids=lambda path: path.name)
def test_a_model_gives_the_same_results(path, run):
    code, out, notes = run("solve", path, "--json")
    assert code == 0, notes
    now = json.loads(out)
    assert {name: now[name] for name in read(path.with_suffix(".json"))} == read(path.with_suffix(".json"))


@pytest.mark.parametrize(
    "path", [*sorted(FIRST.glob("exercises/*.toml")), FIRST / "roster/pin.toml", FIRST / "roster/cantilever.py"]
)
def test_an_exercise_gives_the_same_answers(path, run):
    then = read(path.with_suffix(".json"))
    settings = [f"--set={name}={given['value']}" for name, given in then["given"].items()]
    code, out, notes = run("show", path, "--json", *settings)
    assert code == 0, notes
    assert (json.loads(out)["given"], json.loads(out)["answers"]) == (then["given"], then["answers"])
    assert run("check", path, "--variants", "3")[0] == 0


@pytest.fixture
def served(thaw, monkeypatch):
    """A browser on the frozen server, on the day of freezing: practice forgets what lies unused for a month."""
    folder = thaw("997192f/hand-in")
    facts = read(folder / "served.json")
    monkeypatch.setattr("time.time", lambda: facts["time"])
    with closing(open_site(folder / "exam", folder / "exam" / "data")) as site:
        yield create_app(site).test_client(), facts, load_key(folder / "exam").students


def verdicts(reply):
    return re.findall(r'class="badge ([\w-]+)"', reply.text)


def test_the_same_receipts_and_released_marks_are_served(served):
    browser, facts, (ada, _) = served
    page = browser.get(f"/s/{ada.token}")
    assert all(receipt in page.text for receipt in facts["receipts"]["1001"])
    assert verdicts(page) == ["correct", "correct", "wrong"]
    assert browser.get(f"/s/{ada.token}/solution.pdf").data == (FIRST / "hand-in/exam/solutions/1001.pdf").read_bytes()


def test_a_practice_drill_goes_on_where_it_stopped(served):
    browser, facts, _ = served
    with browser.session_transaction() as session:
        session.update(learner=facts["learner"], csrf="sample")
    assert verdicts(browser.get(facts["drill"])) == facts["verdicts"]
    assert verdicts(browser.post(facts["drill"], data={"csrf": "sample", **facts["next answer"]})) == ["correct"]


def test_a_page_that_was_printed_then_is_read_today(thaw, run):
    folder = thaw("scan-1/paper")
    (stack,) = (folder / "exam/data/scans/originals").iterdir()
    code, out, notes = run("scan", folder / "exam", stack, "--data", folder / "elsewhere", "--json")
    assert code == 0, notes
    assert [(page["status"], page["student"]) for page in json.loads(out)["pages"]] == [("read", "1001")]


def test_stored_scans_are_sorted_as_they_were_and_handed_back(thaw, run):
    folder = thaw("scan-1/paper")
    assert json.loads(run("scan", folder / "exam", "--json")[1])["missing"] == [{"student": "1002", "sheet_page": 1}]
    assert marks(marked(run, folder)) == marks(read(folder / "marks.json"))
    assert run("grade", folder / "exam", "--feedback")[0] == 0
    assert b"/DCTDecode" in (folder / "exam/results/feedback/1001.pdf").read_bytes()


def test_a_course_gives_the_same_grades_and_takes_a_late_student(thaw, run):
    folder = thaw("course-1")
    then, issued = read(folder / "marks.json")["students"], issued_files(folder / "term/sheet1")
    add_late_student(folder)
    code, _, notes = run("course", "build", folder / "course.toml", "--out", folder / "term")
    assert code == 0, notes
    *now, late = json.loads(run("course", "grade", folder / "term", "--json")[1])["students"]
    assert [{name: new[name] for name in old} for old, new in zip(then, now, strict=True)] == then
    assert late["id"] == "1003" and issued.items() < issued_files(folder / "term/sheet1").items()


def test_a_course_keeps_its_links_objections_and_tutors(thaw):
    folder = thaw("course-1")
    facts = read(folder / "served.json")
    with closing(open_site(folder / "term", folder / "term/data", course=True)) as site:
        browser = create_app(site).test_client()
        page = browser.get(f"/s/{facts['links']['1001']}").text
        assert all(words in page for words in ("A sample objection", "A sample reply", "8.5 / 10"))
        links = facts["links"]["1002"], facts["replaced link"]
        assert [browser.get(f"/s/{link}").status_code for link in links] == [200, 404]
        with browser.session_transaction() as session:
            session.update(csrf="sample")
        browser.post("/instructor/sign-in", data={"csrf": "sample", "secret": facts["tutor"]})
        assert [browser.get(f"/instructor/{path}").status_code for path in ("parts/sheet1/review", "rules")] == [
            200,
            403,
        ]
