import json
import re
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from generator.exam.issued import read_hand_in, write_hand_in
from grader.base.database import Database
from grader.base.errors import InputError
from grader.key.file import load_key
from loadcase.record.handins import SCHEMA, HandIns


@pytest.fixture
def ann(app, visit, sheets, solve):
    link = f"/s/{sheets[0].token}"
    student = visit(app, link)
    return student, link, solve(student.get(link).words)


def stored(app):
    return app.extensions["loadcase"].exam.store.all()


def change_rules(exam, **changes):
    write_hand_in(exam, replace(read_hand_in(exam), **changes))


def release(visitor):
    visitor.post("/instructor/release", action="release", sure="on")


def test_a_link_shows_its_own_sheet_in_its_own_language(app, visit, sheets):
    first, second = (visit(app).get(f"/s/{sheet.token}") for sheet in sheets[:2])
    assert "Ann <b>O'Neil</b>" in first.words and "<b>" not in first.text and "Find the area" in first.words
    assert "Jörg" in second.words and "Bestimmen Sie" in second.words and "Abgeben" in second.words
    assert not any(secret in first.text for secret in (sheets[1].token, sheets[1].code, "Jörg"))
    for wrong in (sheets[0].id, sheets[0].code, sheets[0].token[:-1]):
        assert visit(app).get(f"/s/{wrong}").status_code == 404


def test_submissions_are_kept_as_typed_and_cannot_be_changed(app, ann):
    student, link, _ = ann
    typed = [{"1a": " 1,50 cm² ", "1b": "'); DROP TABLE submissions;--\0"}, {"1a": "", "1b": "−3"}]
    before = datetime.now(UTC)
    pages = [student.post(link, answers, action="anyway", seen=seen) for seen, answers in enumerate(typed)]
    assert [each.answers for each in stored(app)] == typed
    for page, each in zip(pages, stored(app), strict=True):
        assert f"Receipt {each.receipt}" in page.words and before <= each.time <= datetime.now(UTC)
    for statement in ("UPDATE submissions SET answers = '{}'", "DELETE FROM submissions"):
        with pytest.raises(sqlite3.IntegrityError):
            app.extensions["loadcase"].exam.store.database.rows(statement)


def test_attempts_are_limited_but_not_used_up_by_slips_or_double_clicks(app, ann):
    student, link, _ = ann
    page = student.post(link, {"1a": "12 foo"})
    assert page.status_code == 422 and 'value="12 foo"' in page.text
    student.post(link, {"1a": "12"}, action="read")
    assert not stored(app)
    for answer, seen in (("1", 0), ("1", 0), ("2", 1), ("2", 1)):
        assert student.post(link, {"1a": answer}, seen=seen).status_code == 200
    page = student.post(link, {"1a": "333"}, seen=2)
    assert page.status_code == 403 and "Not handed in." in page.words and "333" in page.words
    assert [each.answers["1a"] for each in stored(app)] == ["1", "2"]


def test_simultaneous_submissions_keep_to_the_limit(app, visit, ann):
    link = ann[1]
    tabs = [visit(app, link) for _ in range(8)]
    with ThreadPoolExecutor(8) as pool:
        codes = pool.map(lambda n: tabs[n].post(link, {"1a": str(n)}).status_code, range(8))
    assert sorted(codes) == [200] * 2 + [403] * 6 and len(stored(app)) == 2


def test_the_deadline_closes_hand_in_and_can_be_moved(app, exam, ann):
    student, link, _ = ann
    change_rules(exam, deadline=datetime.now(UTC) - timedelta(seconds=1))
    page = student.post(link, {"1a": "1"})
    assert page.status_code == 403 and "deadline has passed" in page.words and not stored(app)
    assert not page.verdicts and "1. Area" not in page.words
    change_rules(exam, deadline=datetime.now(UTC) + timedelta(hours=1))
    assert student.post(link, {"1a": "1"}).status_code == 200


def test_a_refused_form_gives_the_answers_back(app, exam, ann, monkeypatch):
    student, link, _ = ann
    page = student.post(link, {"1a": "4711"}, csrf="")
    assert page.status_code == 400 and 'value="4711"' in page.text and not stored(app)
    database = app.extensions["loadcase"].exam.store.database
    database.rows("PRAGMA query_only = 1")
    page = student.post(link, {"1a": "4711"})
    assert page.status_code == 503 and 'value="4711"' in page.text and "Receipt" not in page.words
    database.rows("PRAGMA query_only = 0")
    change_rules(exam, attempts=None)
    pages = [student.post(link, {"1a": f"{n} foo"}) for n in range(40)]
    assert pages[0].status_code == 200 and "Mend them" in pages[0].words
    assert pages[-1].status_code == 429 and 'value="39 foo"' in pages[-1].text


def test_nothing_tells_right_from_wrong_before_release(app, ann, instructor):
    student, link, right = ann
    pages = []
    for stress in (f"{right['sigma']:.4f}", f"{right['sigma'] + 1:.4f}"):
        change_rules(app.extensions["loadcase"].exam.folder, attempts=None)
        text = student.post(link, {"1b": stress}).text + student.post(link + "/read", {"1b": stress}).text
        text = re.sub(r"(?s)<details><summary>Earlier.*?</details>\n", "", text)
        pages.append(re.sub(r'[\d.]+|class="receipt">.*?<', "#", text))
    assert pages[0] == pages[1]
    assert student.get(link + "/solution.pdf").status_code == 404
    assert student.get(link + "/sheet.pdf").data.startswith(b"%PDF")

    teacher = instructor(app)
    teacher.post("/instructor/release", action="release")
    assert not student.get(link).verdicts  # the box was not ticked
    student.post(link, {"1a": f"{right['A']:g}", "1b": "1"})
    release(teacher)
    page = student.get(link)
    assert page.verdicts == ["correct", "wrong"] and "2 / 4" in page.words and "1. Area" in page.words
    assert student.get(link + "/solution.pdf").data.startswith(b"%PDF")
    assert student.post(link, {"1b": f"{right['sigma']}"}).status_code == 403
    teacher.post("/instructor/release", action="withdraw")
    assert not student.get(link).verdicts


def test_practice_leaves_out_the_exams_exercises_until_release(serve, exam, visit, instructor, templates):
    copy = templates / "renamed.py"
    copy.write_bytes((templates / "flat_bar.py").read_bytes())
    try:
        app = serve(exam, practice=True)
        student, teacher = visit(app), instructor(app)
        assert re.findall(r'name="topic" value="(\w+)"', student.get("/").text) == ["torsion"]
        assert student.post("/practice", topic="bars").status_code == 404
        assert "Lever" in student.post("/practice").words
        release(teacher)
        page = student.post("/practice", topic="bars")
        assert "Flat bar" in page.words
        teacher.post("/instructor/release", action="withdraw")
        assert student.post(page.request.path, action="solution").status_code == 404
    finally:
        copy.unlink()


def test_every_instructor_page_needs_the_secret(app, serve, exam, visit, ann, instructor):
    student = ann[0]
    assert student.post("/instructor/sign-in", secret="wröng").status_code == 403
    rules = [rule for rule in app.url_map.iter_rules() if rule.endpoint.startswith("instructor.")]
    assert len(rules) > 8
    for rule in rules:
        path = re.sub("<.*?>", "1", rule.rule.replace("<name>", "gradebook.csv"))
        page = student.get(path) if "GET" in rule.methods else student.post(path, action="release", sure="on")
        assert 'type="password"' in page.text and "Jörg" not in page.text
    teacher = instructor(app)
    assert teacher.post("/instructor/release", action="release", sure="on", csrf="").status_code == 400
    assert not app.extensions["loadcase"].exam.released

    teacher.client.application = serve(exam)
    assert teacher.get("/instructor/report").status_code == 200
    (exam / "data" / "secret.txt").unlink()
    teacher.client.application = serve(exam)
    assert teacher.get("/instructor/report").status_code == 403


def test_grade_gives_the_same_marks(app, exam, sheets, ann, instructor, run, tmp_path):
    student, link, right = ann
    student.post(link, {"1a": "1", "1b": "2"})
    student.post(link, {"1a": f"={right['A']:g} mm^2", "1b": "about a lot"}, action="anyway")
    teacher = instructor(app)
    assert "Jörg" in teacher.get(f"/instructor/entry?code={sheets[1].code.lower().replace('-', '')}").words
    teacher.post("/instructor/entry", {"1a": "5"}, code=sheets[1].code)
    teacher.post("/instructor/entry", code=sheets[1].code, replace=stored(app)[-1].receipt)
    assert "Handed in2 of 3" in teacher.get("/instructor").words
    assert "about a lot" in teacher.get("/instructor/review").words
    for bad in ("nan", "-1", "2.5", ""):
        assert "from 0 to 2" in teacher.post("/instructor/review", student="007", question="1b", points=bad).words
    page = teacher.post("/instructor/review", student="007", question="1b", points="0,5", note='A "fair" try')
    assert "Nothing is left" in page.words

    table = tmp_path / "submissions.csv"
    table.write_bytes(teacher.get("/instructor/files/submissions.csv").data)
    backup = tmp_path / "backup"
    backup.mkdir()
    (backup / "hand-in.sqlite").write_bytes(teacher.get("/instructor/files/hand-in.sqlite").data)
    HandIns(tmp_path / "empty").database.close()
    for source in ([], ["--data", backup], [table, "--data", tmp_path / "empty"]):
        code, out, _ = run("grade", exam, *source, "--json")
        marked = [(each["handed_in"], each["points"]) for each in json.loads(out)["students"]]
        assert code == 0 and marked == [(True, 2.5), (True, 0), (False, 0)]
        assert (exam / "results/gradebook.csv").read_bytes() == teacher.get("/instructor/files/gradebook.csv").data
    assert run("grade", exam, "--data", tmp_path / "nowhere")[0] == 2
    release(teacher)
    assert 'A "fair" try' in student.get(link).words


def test_a_late_student_needs_no_restart_and_is_not_released(app, exam, build_exam, visit, instructor):
    release(instructor(app))
    build_exam(exam, roster="id,name,language\n007,Ann <b>O'Neil</b>,en\n010,Sample Late,en\n")
    by_id = {sheet.id: visit(app).get(f"/s/{sheet.token}").words for sheet in load_key(exam).students}
    assert "1. Area" in by_id["007"]
    assert "Hand in" in by_id["010"] and "1. Area" not in by_id["010"]


def test_another_exam_in_the_folder_inherits_neither_answers_nor_release(app, exam, ann, build_exam, instructor, visit):
    ann[0].post(ann[1], {"1a": "1"})
    teacher = instructor(app)
    release(teacher)
    build_exam(exam, 'roster = "students.csv"\nseed = 2', force=True)
    words = visit(app).get(f"/s/{load_key(exam).students[0].token}").words
    assert "Receipt" not in words and "1. Area" not in words
    words = teacher.get("/instructor").words
    assert "Handed in0 of 3" in words and "It is kept, but not marked" in words


def test_numbered_copies_carry_the_names_that_are_typed(serve, build_exam, tmp_path, visit, instructor):
    exam = build_exam(tmp_path / "copies", "copies = 2")
    app, (first, second) = serve(exam), load_key(exam).students
    link, teacher = f"/s/{first.token}", instructor(app)
    visit(app, link).post(link, {"1a": "1"}, name="Web Sample")
    assert teacher.post("/instructor/entry", {"1a": "1"}, code=second.code).status_code == 422
    teacher.post("/instructor/entry", {"1a": "1"}, code=second.code, student="4711", name="Paper Sample")
    book = teacher.get("/instructor/files/gradebook.csv").text
    assert f"{first.id},Web Sample,{first.code}" in book and f"4711,Paper Sample,{second.code}" in book
    assert "Paper Sample" in teacher.get("/instructor/review?student=4711").words


def test_the_schema_is_upgraded_in_one_piece_and_never_downgraded(tmp_path):
    store = HandIns(tmp_path)
    receipt = store.add("sheet", "007", "", {"1a": "1"}, "web", datetime.now(UTC))
    assert store.database.row("PRAGMA synchronous")[0] == 2  # FULL
    store.database.close()
    path, step = store.database.path, "ALTER TABLE submissions ADD COLUMN later TEXT"
    with pytest.raises(InputError, match="cannot be opened"):
        Database(path, (*SCHEMA, (step, "not sql")), durable=True)
    with closing(Database(path, (*SCHEMA, (step,)), durable=True)) as newer:
        assert tuple(newer.row("SELECT receipt, later FROM submissions")) == (receipt, None)
    with pytest.raises(InputError, match=rf"schema version {len(SCHEMA) + 1}.*Upgrade loadcase"):
        HandIns(tmp_path)
