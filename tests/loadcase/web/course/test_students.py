"""A student's link through a term."""

import re
import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from grader.key.file import load_key
from loadcase.course import times
from loadcase.course.folder import load_course

PAST, FUTURE = "2001-01-01T12:00:00", "2099-01-01T12:00:00"


@pytest.fixture
def hand_in(app, home, visit):
    def hand_in(student, part="sheet1", right=2):
        link = f"/s/{home.token(student)}-{part}"
        return visit(app, link).post(link, home.answers(part, student, right))

    return hand_in


@pytest.fixture
def sees(app, home, visit):
    return lambda student, more="": visit(app).get(f"/s/{home.token(student)}{more}")


def release(lecturer, part):
    assert lecturer.post(f"/instructor/parts/{part}/release", action="release", sure="on").status_code == 200


def test_one_link_shows_sheets_deadlines_marks_and_standing(home, hand_in, sees, lecturer):
    home.rule(f"[parts.sheet2]\ndeadline = {FUTURE}")
    assert "Receipt" in hand_in("01", right=1).words and "Receipt" in hand_in("01", "sheet2").words
    words = sees("01").words
    assert "Deadline: 2099-01-01 12:00 (UTC+01:00)" in words and "/ 10" not in words and "Final" not in words
    release(lecturer, "sheet1")
    words = sees("01").words
    assert "Points on released sheets5 / 10" in words and "So far, you meet this" in words
    assert "So far, you do not meet this" in sees("02").words


@pytest.mark.parametrize("path", ["", "/sheet.pdf", "/solution.pdf", "/marks", "/marks.pdf", "/paper.pdf"])
@pytest.mark.parametrize("part", ["sheet2", "final", "resit"])
def test_nothing_of_a_part_shows_before_it_opens(home, sees, part, path):
    home.rule(f"[parts.sheet2]\nopens = {FUTURE}")
    assert sees("01", f"-{part}{path}").status_code == 404


def test_no_answers_are_taken_outside_a_sheets_times(home, app, visit, hand_in):
    home.rule(f"[parts.sheet1]\ndeadline = {PAST}\n[parts.sheet2]\nopens = false")
    assert hand_in("01").status_code == 403
    visitor = visit(app, f"/s/{home.token('01')}-sheet1")
    assert visitor.post(f"/s/{home.token('01')}-sheet2", home.answers("sheet2", "01")).status_code == 404


def test_extensions_keep_hand_in_open_and_solutions_hidden(home, hand_in, sees):
    home.rule(
        f"[parts.sheet1]\ndeadline = {PAST}\nrelease = {PAST}\n"
        f'[[extensions]]\ngroup = "thu"\nsheet = "sheet1"\nuntil = {FUTURE}'
    )
    assert [hand_in(id_).status_code for id_ in ("01", "03", "04")] == [403, 200, 200]
    assert [sees(id_, "-sheet1/solution.pdf").status_code for id_ in ("01", "03")] == [200, 404]
    assert "Your extended deadline: 2099" in sees("03").words and "10 / 10" not in sees("03").words


def test_further_days_go_by_the_clock_and_never_shorten(home):
    home.rule(
        '[[extensions]]\nstudent = "1"\ndays = 2\n[[extensions]]\nstudent = "2"\nsheet = "sheet1"\nuntil = 2027-03-01'
    )
    course = load_course(home.out)
    deadline, (sheet, _, exam, _) = datetime.fromisoformat("2027-03-27T12:00+01:00"), course.file.names
    assert times.extended(course.file, sheet, course.members["1"], deadline).isoformat() == "2027-03-29T12:00:00+02:00"
    assert times.extended(course.file, exam, course.members["1"], deadline) is None
    assert times.extended(course.file, sheet, course.members["2"], deadline) is None


def test_the_final_grade_shows_after_release_and_with_its_bonus(home, sees, lecturer):
    home.rule('[bonus]\nsteps = { "90%" = 5 }')
    for part, right in (("sheet1", 2), ("sheet2", 2), ("final", 1), ("resit", 2)):
        home.type_in(part, s01=right, s02=2 * (part != "final"))
    assert "Grade" not in sees("01").words
    release(lecturer, "final")
    assert "once all your sheets are closed" in sees("01").words and "20 / 20" not in sees("01").words
    assert "see no grade" in lecturer.get("/instructor").words
    home.rule(f"[parts.sheet1]\ndeadline = {PAST}\n[parts.sheet2]\ndeadline = {PAST}")
    assert "Grade3.7Points55 / 100" in sees("01").words and "Grade" not in sees("01", "-final").words
    words = sees("02").words
    assert "Grade5.0" in words and "You may sit the resit" in words
    release(lecturer, "resit")
    assert "Grade1.0" in sees("02").words


def test_an_exam_by_link_is_only_for_the_admitted(home, sees):
    (home.folder / "final.toml").write_text("attempts = 1\n" + (home.folder / "final.toml").read_text())
    home.build("final", keep_variants=True)
    home.type_in("sheet1", s01=2)
    assert sees("01", "-final").status_code == 404
    home.rule("[parts.final]\nopens = true")
    assert [sees(id_, "-final").status_code for id_ in ("01", "02")] == [200, 404]


def test_an_exam_of_numbered_copies_reaches_the_students_link(home, sees, lecturer):
    (home.folder / "final.toml").write_text("copies = 3\n" + (home.folder / "final.toml").read_text())
    home.build("final", force=True)
    home.type_in("sheet1", s04=2)
    home.rule(f"[parts.sheet1]\ndeadline = {PAST}\n[parts.sheet2]\ndeadline = {PAST}")
    copy = home.sheet("final", "002")
    lecturer.post(
        "/instructor/parts/final/entry", home.answers("final", "002"), code=copy.code, student="4", name="Dia"
    )
    assert sees("04", "-final").status_code == 404
    release(lecturer, "final")
    assert "Grade1.0" in sees("04").words and "100 / 100" in sees("04", "-final").words
    assert sees("04", "-final/marks.pdf").data.startswith(b"%PDF") and sees("02", "-final/marks").status_code == 404


def test_an_objection_joins_the_review_and_its_answer_comes_back(home, app, visit, hand_in, sees, lecturer):
    hand_in("01", right=1)
    link = f"/s/{home.token('01')}-sheet1/marks"
    student = visit(app, link.removesuffix("/marks"))
    assert student.post(link, question="1b", text="Too early").status_code == 404
    release(lecturer, "sheet1")
    assert student.post(link, question="1b", text=" ").status_code == 422
    for _ in range(2):
        assert "The answer will appear here" in student.post(link, question="1b", text="I meant <b>MPa</b>.").words
    again = student.post(link, question="1b", text="And another thing")
    assert again.status_code == 422 and "And another thing" in again.words
    review = lecturer.get("/instructor/parts/sheet1/review")
    assert review.words.count("I meant <b>MPa</b>.") == 1
    form = dict(re.findall(r'name="(judged|decided|objection)" value="(.*?)"', review.text))
    refused = lecturer.post("/instructor/parts/sheet1/review/objection", form, reply="Agreed in part.", points="9")
    assert refused.status_code == 422 and "Agreed in part." in refused.words
    done = lecturer.post("/instructor/parts/sheet1/review/objection", form, reply="Agreed in part.", points="2,5")
    assert "Nothing is left to review" in done.words
    assert (
        "has answered"
        in lecturer.post("/instructor/parts/sheet1/review/objection", form, reply="No.", points="0").words
    )
    assert "Agreed in part." in sees("01").words and "7.5 / 10" in sees("01").words
    assert "Agreed" not in sees("02").words
    assert 'by = "Lecturer"' in (home.out / "sheet1" / "overrides.toml").read_text()


def test_objections_end_with_their_period_unless_the_mark_is_new(home, serve_course, visit, instructor):
    home.type_in("sheet1", s01=1)
    release(instructor(serve_course(home.out)), "sheet1")
    with closing(sqlite3.connect(home.out / "sheet1" / "data" / "hand-in.sqlite")) as record, record:
        record.execute("UPDATE releases SET time = ?", [(datetime.now(UTC) - timedelta(7, 60)).isoformat()])
    home.decide("sheet1", "01", "1a", f"points = 1\ntime = {datetime.now(UTC).isoformat()}")
    app, link = serve_course(home.out), f"/s/{home.token('01')}-sheet1/marks"
    release(instructor(app), "sheet1")  # as for a late student, which must not start the period again
    student = visit(app, link)
    assert [student.post(link, question=id_, text="Why?").status_code for id_ in ("1b", "1a")] == [422, 200]


def test_a_replaced_link_takes_all_printed_ones_with_it(home, app, visit, hand_in, sees, lecturer):
    hand_in("01")
    old, printed = home.token("01"), home.sheet("sheet2", "01").token
    seen = re.search(r'name="seen" value="(\w+)"', lecturer.get("/instructor/student?id=01").text)[1]
    pages = [lecturer.post("/instructor/student/link", id="01", seen=seen) for _ in range(2)]
    assert home.token("01") != old and all(home.token("01") in page.text for page in pages)
    assert [visit(app).get(f"/s/{token}").status_code for token in (old, printed, printed.upper())] == [404] * 3
    assert "Receipt" in sees("01", "-sheet1").words and old not in sees("01", "-sheet1").text


def test_a_page_of_a_sheet_that_was_drawn_again_hands_nothing_in(home, app, visit):
    link, code = f"/s/{home.token('01')}-sheet1", home.sheet("sheet1", "01").code
    student, answers = visit(app, link), home.answers("sheet1", "01")
    (home.folder / "sheet1.toml").write_text("seed = 2\n" + (home.folder / "sheet1.toml").read_text())
    home.build("sheet1", force=True)
    reply = student.post(link, answers, variant=code)
    assert reply.status_code == 409 and "Receipt" not in reply.words


def test_an_exam_that_is_taken_in_keeps_its_sheets_links_and_submissions(home, build_exam, serve, serve_course, visit):
    text = 'title = "Early"\nroster = "students.csv"\nhand_in_url = "https://example.org/week0"\n'
    text += '[[problems]]\ntemplate = "flat-bar"\n'
    early = build_exam(home.folder / "early", roster="id,name\n01,Sample Ada\n02,Sample Ben\n", text=text)
    token, printed = load_key(early).students[0].token, (early / "sheets" / "01.pdf").read_bytes()
    home.out, out = home.folder, home.out
    answers, home.out = home.answers("early", "01"), out
    visit(alone := serve(early), f"/s/{token}").post(f"/s/{token}", answers)
    alone.extensions["loadcase"].close()
    shutil.move(early, home.out)
    (home.folder / "early.toml").write_text(text)
    home.source.write_text(home.source.read_text().replace('["sheet1', '["early.toml", "sheet1'))
    assert [home.build("early")[0].added for _ in range(2)] == [2, 0]
    assert (home.out / "early" / "sheets" / "01.pdf").read_bytes() == printed
    app = serve_course(home.out)
    for address in (f"/s/{token}", f"/week0/s/{token}", f"/s/{home.token('01')}-early"):
        assert "Receipt" in visit(app).get(address).words
    assert home.token("01") not in visit(app).get(f"/s/{token}").text


def test_a_damaged_part_does_not_stop_the_others(home, hand_in, sees, lecturer):
    (home.out / "sheet2" / "key.json").write_text("{")
    assert "Receipt" in hand_in("01").words and "cannot be shown" in sees("01").words
    assert "key is damaged" in lecturer.get("/instructor").words


def test_practice_withholds_only_what_is_open_and_not_released(home, app, lecturer):
    site = app.extensions["loadcase"]
    assert "flat-bar" in site.withheld()
    release(lecturer, "sheet1")
    home.rule(f"[parts.sheet2]\nrelease = {PAST}")
    assert site.withheld() == set()


def test_a_receipt_counts_although_the_table_has_a_row(run, home, hand_in, lecturer):
    home.type_in("sheet1", s01=0)
    hand_in("01")
    assert "10 / 10" in lecturer.get("/instructor/parts/sheet1/").words
    assert "sheets 10 / 20" in run("course", "grade", home.out)[1]
    assert "10 / 10" in run("grade", home.out / "sheet1", home.out / "sheet1" / "answers.csv")[1]


def test_a_wrong_year_shows_no_solution(home, sees, lecturer):
    assert lecturer.post("/instructor/setup/sheet1/times", release="2001-03-01T12:00").status_code == 422
    home.rule(f"[parts.resit]\nrelease = {PAST}")
    assert [sees("01", f"-{part}/solution.pdf").status_code for part in ("sheet1", "resit")] == [404, 404]
