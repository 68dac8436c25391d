"""Corrections, withdrawals and decisions: nothing is lost, and every page shows the entry that counts."""

import html
import json
import os
import re
import time

import pytest

from grader.key.file import load_key
from grader.marking import from_cells


def fields(page):
    """What a browser would send of the page's last form with inputs for answers."""
    pairs = re.findall(r'<input type="(?:text|hidden)"[^>]*? name="([^"]+)" value="([^"]*)"', page.text)
    return {name: html.unescape(value) for name, value in pairs}


def receipts(app):
    return [each.receipt for each in app.extensions["loadcase"].exam.store.all()]


def right(sheet):
    given = {name: each.value for name, each in sheet.problems[0].given.items()}
    area = given["b"] * given["h"]
    return {"1a": f"{area:g} mm^2", "1b": f"{1000 * given['F'] / area:.4e} MPa"}


@pytest.fixture
def points(run):
    """By student, from `grade`; the instructor's gradebook must say the same."""

    def points(app, teacher):
        folder = app.extensions["loadcase"].exam.folder
        code, out, _ = run("grade", folder, "--json")
        if code:
            return {}
        assert (folder / "results/gradebook.csv").read_bytes() == teacher.get("/instructor/files/gradebook.csv").data
        return {each["id"]: each["points"] for each in json.loads(out)["students"] if each["handed_in"]}

    return points


@pytest.fixture
def groups(serve, build_exam, tmp_path, instructor):
    folder = tmp_path / "groups"
    folder.mkdir()
    with pytest.MonkeyPatch.context() as patch:
        exam = build_exam.__globals__["EXAM"]
        patch.setitem(build_exam.__globals__, "EXAM", re.sub(r"hand_in_url.*\ndeadline.*\nattempts.*\n", "", exam))
        app = serve(build_exam(folder, "groups = 2"))
    return app, instructor(app), load_key(folder).students


def enter(teacher, sheet, answers, **more):
    return teacher.post("/instructor/entry", answers, code=sheet.code, **more)


def test_one_corrected_answer_never_wipes_the_rest(groups, points):
    app, teacher, (a, _) = groups
    enter(teacher, a, right(a) | {"1b": "1"}, student="4711", name="Sample")
    page = enter(teacher, a, {"1b": right(a)["1b"]}, student="04711")
    assert page.status_code == 409 and right(a)["1a"] in page.words and points(app, teacher) == {"4711": 2}
    teacher.post("/instructor/entry", fields(page), merge=receipts(app)[0])
    assert points(app, teacher) == {"04711": 4}

    form = fields(teacher.get("/instructor/entry?code=4711"))
    assert (form["1a"], form["name"]) == (right(a)["1a"], "Sample")
    assert teacher.post("/instructor/entry", form | {"1a": ""}).status_code == 409
    for _ in range(2):  # the second is a double click
        assert "Saved" in teacher.post("/instructor/entry", form | {"1a": "1"}).words
    assert points(app, teacher) == {"04711": 2} and len(receipts(app)) == 3


def test_an_entry_under_a_wrong_id_is_moved_or_withdrawn(groups, points):
    app, teacher, (a, b) = groups
    enter(teacher, a, right(a), student="1")
    assert "already" in enter(teacher, b, {"1a": right(b)["1a"]}, student="1").words
    enter(teacher, b, {"1a": right(b)["1a"]}, student="1", replace=receipts(app)[0])
    assert points(app, teacher) == {"1": 2}
    page = teacher.post("/instructor/history", receipt=receipts(app)[1], action="move", to="2")
    assert f"the entry {receipts(app)[0]} counts now" in page.words and points(app, teacher) == {"1": 4, "2": 2}
    moved = receipts(app)[-1]
    assert "has an entry already" in teacher.post("/instructor/history", receipt=moved, action="move", to="1").words
    teacher.post("/instructor/history", receipt=moved, action="withdraw")
    assert "withdrawn already" in teacher.post("/instructor/history", receipt=moved, action="withdraw").words
    assert points(app, teacher) == {"1": 4} and "Handed in1" in teacher.get("/instructor").words
    teacher.post("/instructor/history", receipt=moved, action="restore")
    assert points(app, teacher) == {"1": 4, "2": 2}


def test_answers_typed_under_another_students_code_move_to_their_own_sheet(app, sheets, visit, points):
    teacher = visit(app, "/instructor")
    teacher.post("/instructor/sign-in", secret=app.extensions["loadcase"].secret, author="Sample Tutor")
    enter(teacher, sheets[0], right(sheets[1]))
    teacher.post("/instructor/history", receipt=receipts(app)[0], action="move", to="8")
    assert points(app, teacher) == {"008": 4}
    words = teacher.get("/instructor/history").words
    assert f"Sample Tutor · Moved here from {receipts(app)[0]}" in words and "withdrawn" in words


def test_an_old_tab_or_an_empty_form_asks_first_and_earlier_answers_come_back(app, sheets, visit):
    link = f"/s/{sheets[0].token}"
    student = visit(app, link + "/")
    assert "All boxes are empty" in student.post(link, seen=0).words
    student.post(link, right(sheets[0]), seen=0)
    page = student.post(link, {"1a": "1", "1b": "2"}, seen=0, action="anyway")
    assert page.status_code == 422 and "since you opened" in page.words
    page = student.post(link, fields(page) | {"1b": ""})
    assert 'href="#box-1b"' in page.text and "Attempts used1 of 2" in page.words and len(receipts(app)) == 1
    restored = fields(student.get(f"{link}?restore={receipts(app)[0]}"))
    page = student.post(link, fields(page), action="anyway")
    assert len(receipts(app)) == 2 and right(sheets[0])["1b"] in page.words
    assert {id_: restored[id_] for id_ in ("1a", "1b")} == right(sheets[0])


def test_a_student_sees_their_paper_entry_and_a_copy_is_marked_once(
    serve, build_exam, tmp_path, visit, instructor, points
):
    app = serve(exam := build_exam(tmp_path / "copies", "copies = 3"))
    copy, teacher = load_key(exam).students[0], instructor(app)
    link = f"/s/{copy.token}"
    student = visit(app, link)
    student.post(link, {"1a": "1", "1b": "2"}, name="Sample", seen=0)
    form = fields(teacher.get(f"/instructor/entry?code={copy.code}"))
    form |= right(copy) | {"student": "4711"}
    assert "Most answers differ" in teacher.post("/instructor/entry", form).words
    teacher.post("/instructor/entry", form, replace=receipts(app)[0])
    assert points(app, teacher) == {"4711": 4} and "Handed in1 of 3" in teacher.get("/instructor").words
    page = student.get(link)
    assert receipts(app)[1] in page.words and "entered from your paper" in page.words
    assert "would replace them" in student.post(link, fields(page) | {"1a": "3"}).words
    teacher.post("/instructor/release", action="release", sure="on")
    assert student.get(link).verdicts == ["correct", "correct"]


def test_a_decision_holds_only_for_the_text_that_it_judged(app, sheets, visit, instructor, points):
    link, teacher = f"/s/{sheets[0].token}", instructor(app)
    student = visit(app, link)
    student.post(link, {"1a": "a lot", "1b": "12. Mai"}, action="anyway")
    page = teacher.get("/instructor/review")
    assert "Find the area." in page.words and "spreadsheet" not in page.words
    judged = re.findall(r'name="judged" value="(\w+)"', page.text)
    teacher.post("/instructor/review", student="007", question="1a", action="correct", judged=judged[0])
    assert points(app, teacher) == {"007": 2}
    student.post(link, {"1a": "99", "1b": right(sheets[0])["1b"]}, action="anyway")
    page = teacher.post("/instructor/review", student="007", question="1b", points="0", judged=judged[1])
    assert "has changed since" in page.words and "made for the answer 'a lot'" in page.words
    assert points(app, teacher) == {"007": 2} and page.verdicts == ["wrong"]
    teacher.post("/instructor/history", receipt=receipts(app)[0], action="restore")
    assert teacher.get("/instructor/review?student=007").verdicts[:2] == ["correct", "unreadable"]


def test_new_variants_set_decisions_aside_also_those_written_by_hand(app, exam, sheets, instructor, build_exam, run):
    (exam / "overrides.toml").write_text('# mine\n[[answers]]\nstudent = "7"\nquestion = "1a"\npoints = 2\n')
    instructor(app).post("/instructor/review", student="008", question="1a", points="1")
    build_exam(exam, 'roster = "students.csv"\nseed = 2', force=True)
    (table := exam / "typed.csv").write_text("student,1a\n007,1\n")
    report = json.loads(run("grade", exam, table, "--json")[1])
    assert [(s["handed_in"], s["points"]) for s in report["students"]] == [(True, 0), (False, 0), (False, 0)]
    assert "another variant" in report["review"][0]["why"] and "# mine" in (exam / "overrides.toml").read_text()


def test_a_decision_without_a_text_holds_and_a_later_answer_is_reported(app, exam, sheets, visit, instructor, run):
    link = f"/s/{sheets[0].token}"
    student = visit(app, link)
    student.post(link, {"1a": "1", "1b": "2"})
    entries = "".join(f'[[answers]]\nstudent = "7"\nquestion = "{id_}"\npoints = 1\n' for id_ in ("1a", "1b"))
    (exam / "overrides.toml").write_text(entries)
    os.utime(exam / "overrides.toml", (time.time(),) * 2)
    student.post(link, {"1a": "1", "1b": "3"})
    instructor(app).post("/instructor/review", student="008", question="1a", points="1")
    _, out, notes = run("grade", exam, "--json")
    assert json.loads(out)["students"][0]["points"] == 2
    assert "answer to 1b after the decision" in notes and "1a after" not in notes


def test_one_decision_marks_one_student(app, sheets, instructor, monkeypatch):
    teacher, marked, mark_student = instructor(app), [], from_cells.mark_student
    for sheet in sheets:
        enter(teacher, sheet, right(sheet))
    teacher.get("/instructor")
    monkeypatch.setattr(from_cells, "mark_student", lambda *a, **k: marked.append(1) or mark_student(*a, **k))
    teacher.post("/instructor/review", student="008", question="1a", points="1")
    assert "3 / 4" in teacher.get("/instructor").words and len(marked) == 1


def test_a_typo_in_the_overrides_leaves_the_last_good_marks(app, serve, exam, sheets, visit, instructor):
    teacher, link = instructor(app), f"/s/{sheets[0].token}"
    enter(teacher, sheets[0], right(sheets[0]))
    (exam / "overrides.toml").write_text('[[questions]]\nquestion = "1a"\npoints = 5\n')
    teacher.post("/instructor/release", action="release", sure="on")
    (exam / "overrides.toml").write_text("[[questions]\n")
    for server in (app, serve(exam)):
        page = visit(server).get(link)
        assert "7 / 7" in page.words and "Flat bar 7 points" in page.words and "overrides" not in page.text
    assert "overrides.toml" in teacher.get("/instructor").words
    assert teacher.get("/instructor/files/moodle.csv").status_code == 500
    assert "Not saved" in teacher.post("/instructor/review", student="007", question="1a", points="1").words
    (exam / "data/last-good-overrides.toml").unlink()
    assert "cannot be shown at the moment" in visit(serve(exam)).get(link).words


def test_a_cookie_is_of_no_use_after_signing_out(app, serve, exam, instructor):
    teacher, other = instructor(app), instructor(app)
    name = app.config["SESSION_COOKIE_NAME"]
    cookie = teacher.client.get_cookie(name).value
    teacher.post("/instructor/sign-out")
    for server in (app, serve(exam)):
        thief = server.test_client()
        thief.set_cookie(name, cookie)
        assert thief.get("/instructor/files/gradebook.csv").status_code == 403
    assert other.get("/instructor/files/gradebook.csv").status_code == 200


def test_typing_outlasts_a_lost_session_without_a_script(app, sheets, instructor, points):
    teacher = instructor(app)
    teacher.client.delete_cookie(app.config["SESSION_COOKIE_NAME"])
    page = enter(teacher, sheets[0], right(sheets[0]))
    assert page.status_code == 403 and not receipts(app)
    page = teacher.post("/instructor/sign-in", fields(page), secret=app.extensions["loadcase"].secret)
    teacher.post("/instructor/entry", fields(page))
    assert points(app, teacher) == {"007": 4}
    assert enter(teacher, sheets[1], right(sheets[1]), csrf="stale").status_code == 400 and len(receipts(app)) == 1


def test_the_report_leads_back(app, instructor):
    assert 'href="/instructor/"' in instructor(app).get("/instructor/report").text


def test_a_wrong_copy_number_never_removes_another_student(serve, build_exam, tmp_path, instructor, points):
    app = serve(exam := build_exam(tmp_path / "copies", "copies = 3"))
    (copy, other, _), teacher = load_key(exam).students, instructor(app)
    assert "is a sheet of this exam" in enter(teacher, copy, right(copy), student=other.id).words
    assert "All boxes are empty" in enter(teacher, copy, {}, student="3012").words and not receipts(app)
    enter(teacher, copy, right(copy), student="3012")
    teacher.post("/instructor/review", student="3012", question="1b", points="0")
    page = teacher.post("/instructor/entry", fields(teacher.get("/instructor/entry?code=3012")) | {"student": "3021"})
    assert "is entered for 3012" in page.words and points(app, teacher) == {"3012": 2}
    teacher.post("/instructor/entry", fields(page), correct=receipts(app)[0])
    assert points(app, teacher) == {"3021": 2}


def test_a_paper_moves_with_its_corrections_and_decisions(groups, points):
    app, teacher, (a, b) = groups
    enter(teacher, a, {"1a": "much", "1b": "1"}, student="2010")
    teacher.post("/instructor/review", student="2010", question="1a", action="correct")
    teacher.post("/instructor/entry", fields(teacher.get("/instructor/entry?code=2010")) | {"1b": right(b)["1b"]})
    teacher.post("/instructor/history", receipt=receipts(app)[-1], action="move", to="2011")
    assert points(app, teacher) == {"2011": 2}
    moved = receipts(app)[-1]
    enter(teacher, a, {"1a": "much"}, student="2010")
    assert points(app, teacher) == {"2010": 0, "2011": 2} and "To review1" in teacher.get("/instructor").words
    teacher.post("/instructor/history", receipt=moved, action="move", to="B")
    assert teacher.get("/instructor/review?student=2011").verdicts[:2] == ["unreadable", "correct"]
    assert points(app, teacher) == {"2010": 0, "2011": 2} and "To review2" in teacher.get("/instructor").words


def test_two_tutors_correct_one_paper_and_both_corrections_count(app, sheets, instructor, points):
    first, second = instructor(app), instructor(app)
    enter(first, sheets[0], {"1a": "1", "1b": "2"})
    forms = [fields(each.get("/instructor/entry?code=007")) for each in (first, second)]
    first.post("/instructor/entry", forms[0] | {"1a": right(sheets[0])["1a"]})
    page = second.post("/instructor/entry", forms[1] | {"1b": right(sheets[0])["1b"]})
    assert "has changed since" in page.words and points(app, first) == {"007": 2}
    second.post("/instructor/entry", fields(page))
    assert points(app, first) == {"007": 4}


def test_an_old_card_does_not_replace_another_tutors_decision(app, sheets, instructor, points):
    first, second = instructor(app), instructor(app)
    enter(first, sheets[0], {"1a": "much", "1b": right(sheets[0])["1b"]})
    cards = [fields(each.get("/instructor/review")) for each in (first, second)]
    for _ in range(2):  # the second is a double click
        assert "Saved" in first.post("/instructor/review", cards[0] | {"points": "1.5", "note": "Close."}).words
    page = second.post("/instructor/review", cards[1] | {"points": "0", "note": "Why?"})
    assert "somebody has decided" in page.words and "Close." in page.words and points(app, first) == {"007": 3.5}
