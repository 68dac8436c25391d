"""Stacks that went wrong, from the scanned file to the marks and back to the student."""

import io
import json
import shutil
import sqlite3
from contextlib import closing

import pytest
from PIL import Image
from pypdf import PdfReader

from grader.key.file import load_key
from loadcase.paper.store import ScanStore
from tests.grader.scanning.simulator import blank_back, issue, save
from tests.loadcase.web.paper import form_of, graded, paper_exam, right, verdicts

ALL_RIGHT = {"1a": "correct", "1b": "correct", "1c": "pending", "2a": "correct", "2b": "correct"}


@pytest.fixture(scope="module")
def built(build_exam, tmp_path_factory):
    return build_exam(tmp_path_factory.mktemp("built") / "exam", text=paper_exam())


@pytest.fixture
def scan(run, tmp_path):
    def scan(folder, *scans, options=()):
        name = tmp_path / f"stack-{len(list(tmp_path.glob('stack-*')))}.pdf"
        code, out, notes = run("scan", folder, *([save(scans, name)] if scans else []), "--json", *options)
        assert code == 0, notes
        return json.loads(out)

    return scan


def written(folder, sheet, page, answers=(), **options):
    return issue(folder, sheet.id, page).write(right(sheet) | dict(answers), **options)


def statuses(report):
    return [(page["status"], page["student"], page["sheet_page"]) for page in report["pages"]]


def entries(folder):
    with closing(sqlite3.connect(folder / "data/hand-in.sqlite")) as database:
        return list(database.iterdump())


def read_all(teacher, texts):
    """A tutor reads every doubtful box, and returns their questions."""
    seen = []
    while 'id="done"' not in (page := teacher.get("/instructor/scans/read")).text:
        form = form_of(page, "/scans/read")
        seen.append(form["question"])
        assert teacher.post("/instructor/scans/read", form, text=texts[form["question"]]).status_code == 200
    return seen


def test_a_bad_stack_in_two_batches(exam, sheets, scan, run, build_exam, tmp_path):
    ann, jorg, absent = sheets
    other = build_exam(tmp_path / "other", text=paper_exam().replace("Sample exam", "Another exam"))
    first = written(exam, ann, 1)
    report = scan(
        exam,
        written(exam, ann, 2).scan("upside-down"),
        first.scan("skewed"),
        blank_back(first).scan(),
        written(exam, jorg, 1).scan("sideways", dpi=150),
        first.scan("shifted", seed=5),
        written(other, load_key(other).students[0], 1).scan(),
        *(issue(exam, absent.id, page).scan() for page in (1, 2)),
    )
    assert statuses(report) == [
        *[("read", "007", 2), ("read", "007", 1), ("foreign", None, None), ("read", "008", 1)],
        *[("duplicate", "007", 1), ("foreign", None, None), ("read", "009", 1), ("read", "009", 2)],
    ]
    assert report["missing"] == [{"student": "008", "sheet_page": 2}] and report["unused"] == ["009"]
    texts = {each["question"]: each["text"] for each in report["answers"] if each["student"] == "007"}
    students = graded(run, exam)
    assert texts == right(ann) and list(students) == ["007", "008"] and verdicts(students["007"]) == ALL_RIGHT
    assert verdicts(students["008"]) == ALL_RIGHT | {"2a": "pending", "2b": "pending"} and not students["008"]["grade"]

    assert scan(exam, written(exam, jorg, 2, {"2a": "3"}).scan())["missing"] == []
    assert verdicts(graded(run, exam)["008"]) == ALL_RIGHT | {"2a": "wrong"}


def test_a_second_run_changes_nothing_and_the_original_is_kept(exam, sheets, run, tmp_path):
    stack = save([written(exam, sheets[0], 1).scan()], tmp_path / "stack.tif")
    original, first = stack.read_bytes(), run("scan", exam, stack, "--json")
    before = entries(exam)
    assert run("scan", exam, stack, "--json") == first and entries(exam) == before
    copy = shutil.copy(stack, tmp_path / "again.tif")
    assert statuses(json.loads(run("scan", exam, copy, "--json")[1])) == [("duplicate", "007", 1)]
    assert [path.read_bytes() for path in (stack, *exam.glob("data/scans/originals/*"))] == [original] * 2
    assert entries(exam) == before


def test_a_run_that_was_cut_off_is_reported_and_goes_on(exam, sheets, run, tmp_path, monkeypatch):
    stack = save([written(exam, sheets[0], page).scan() for page in (1, 2)], tmp_path / "stack.pdf")
    add_page = ScanStore.add_page

    def one_only(store, file, index, *rest):
        if index:
            raise KeyboardInterrupt
        add_page(store, file, index, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(ScanStore, "add_page", one_only)
        assert run("scan", exam, stack)[0] != 0
    stack.unlink()
    assert "have not been read yet: 2" in run("grade", exam)[2]
    assert run("scan", exam)[0] == 0 and verdicts(graded(run, exam)["007"]) == ALL_RIGHT


def test_pages_that_were_foreign_after_a_mistaken_rebuild_are_read_once_the_folder_is_restored(
    exam, built, sheets, scan, run, build_exam
):
    pages = [written(exam, sheets[0], page).scan() for page in (1, 2)]
    build_exam(exam, text="seed = 2\n" + paper_exam(), force=True)
    assert [page["why"] for page in scan(exam, *pages)["pages"]] == ["other-sheet"] * 2
    shutil.copytree(built, exam, dirs_exist_ok=True)
    assert statuses(scan(exam)) == [("read", "007", 1), ("read", "007", 2)]
    assert verdicts(graded(run, exam)["007"]) == ALL_RIGHT


def test_bad_input_gets_one_message_and_stores_nothing(exam, sheets, run, tmp_path, build_exam):
    good, bad = save(issue(exam, "007").scan(dpi=150), tmp_path / "good.png"), tmp_path / "bad.pdf"
    bad.write_text("not a scan")
    code, _, message = run("scan", exam, good, bad)
    assert code == 2 and "bad.pdf" in message and not list(exam.glob("data/scans/originals/*"))
    assert "no-such.pdf" in run("scan", exam, tmp_path / "no-such.pdf")[2]
    assert "scan = true" in run("scan", build_exam(tmp_path / "plain"), good)[2]


def test_a_rescan_keeps_what_a_person_has_read(exam, sheets, scan, run, app, instructor):
    ann, teacher = sheets[0], instructor(app)
    leaf = written(exam, ann, 1, {"1a": "77"})
    x, y, width, _ = leaf.boxes["1a"].box
    leaf = leaf.note(right(ann)["1a"], x + width + 8, y).note("------", x - 2, y)
    report = scan(exam, leaf.scan(), written(exam, ann, 2).scan())
    assert not report["answers"][0]["settled"] and verdicts(graded(run, exam)["007"])["1a"] == "pending"
    page = teacher.get("/instructor/scans/read")
    assert "Ann" not in page.text and "007" not in page.words
    assert "1a" in read_all(teacher, right(ann))
    scan(exam, leaf.scan("black-and-white", "skewed", dpi=300, seed=2))
    assert verdicts(graded(run, exam)["007"]) == ALL_RIGHT


def test_one_sheet_used_by_two_students_waits_for_a_person(exam, sheets, scan, run, app, instructor, visit):
    ann, teacher = sheets[0], instructor(app)
    second = written(exam, ann, 1, {"1a": "12", "1b": "5"}, seed=4)
    report = scan(exam, written(exam, ann, 1).scan(), written(exam, ann, 2).scan(), second.scan())
    assert report["pages"][2]["why"] == "other-writing" and verdicts(graded(run, exam)["007"])["1a"] == "pending"
    assert "has to assign: 1" in run("grade", exam)[2]
    form = form_of(teacher.get("/instructor/scans"), "/scans/place")
    assert "not a student" in teacher.post("/instructor/scans/place", form, student="4711").words
    teacher.post("/instructor/scans/place", form, student="8")
    assert "since you opened" in teacher.post("/instructor/scans/place", form, student="9").words
    students = graded(run, exam)
    assert verdicts(students["007"]) == ALL_RIGHT and students["008"]["variant"] == ann.code
    assert students["008"]["answers"]["1a"]["typed"] == "12"
    teacher.post("/instructor/release", action="release", sure="on")
    assert visit(app).get(f"/s/{ann.token}/paper.pdf").status_code == 404  # both know this link
    assert "shows no marks" in visit(app).get(f"/s/{ann.token}").words
    assert sheets[1].token in teacher.get("/instructor/review?student=008").text


def test_a_paper_on_anothers_sheet_moves_with_its_points_and_hides_that_name(
    exam, sheets, scan, run, app, instructor, visit
):
    (ann, jorg, _), teacher = sheets, instructor(app)
    scan(exam, *(written(exam, ann, page).scan() for page in (1, 2)))
    teacher.post("/instructor/points", form_of(teacher.get("/instructor/points/1c"), "/points") | {"item 1": "on"})
    teacher.post(
        "/instructor/history", form_of(teacher.get("/instructor/history"), "/history"), action="move", to="008"
    )
    assert {id_: each["points"] for id_, each in graded(run, exam).items()} == {"008": 8}
    teacher.post("/instructor/release", action="release", sure="on")
    theirs, owners = visit(app).get(f"/s/{jorg.token}"), visit(app).get(f"/s/{ann.token}")
    assert "8 / 9" in theirs.words and "Neil" not in theirs.text and not owners.verdicts
    assert visit(app).get(f"/s/{ann.token}/paper/0.svg").status_code == 404
    (picture,) = PdfReader(io.BytesIO(visit(app).get(f"/s/{jorg.token}/paper.pdf").data)).pages[1].images
    head = picture.image.convert("L").crop((0, 0, picture.image.width, picture.image.height // 6))
    assert head.getextrema()[0] > 220


def test_pages_without_a_code_and_extra_sheets_are_assigned(exam, sheets, scan, run, app, instructor):
    ann, teacher = sheets[0], instructor(app)
    report = scan(
        exam,
        written(exam, ann, 1).scan(),
        written(exam, ann, 2).without_codes().scan("upside-down"),
        issue(exam, None).write(id="007").note("12+34", 40, 120).scan(),
    )
    assert statuses(report)[1:] == [("unreadable", None, None), ("read", "007", None)]
    form = form_of(teacher.get("/instructor/scans"), "/scans/place")
    assert (
        form["student"] == "007" and "pages 1 to 2" in teacher.post("/instructor/scans/place", form, number="3").words
    )
    teacher.post("/instructor/scans/place", form, number="2")
    assert (
        verdicts(graded(run, exam)["007"]) == ALL_RIGHT
        and {"student": "007", "sheet_page": 2} not in scan(exam)["missing"]
    )


def test_a_withdrawn_paper_stays_withdrawn(exam, sheets, scan, run, app, instructor):
    for page in (1, 2):
        scan(exam, written(exam, sheets[0], page).scan(), written(exam, sheets[1], page).scan())
    teacher = instructor(app)
    teacher.post("/instructor/history", form_of(teacher.get("/instructor/history"), "/history"), action="withdraw")
    assert scan(exam, written(exam, sheets[1], 1).scan("skewed"))["withdrawn"] == ["008"]
    assert list(graded(run, exam)) == ["007"]


def test_a_late_page_of_a_moved_paper_waits_for_a_person(exam, sheets, scan, run, app, instructor):
    teacher = instructor(app)
    scan(exam, written(exam, sheets[0], 1).scan())
    teacher.post("/instructor/history", form_of(teacher.get("/instructor/history"), "/history"), action="move", to="9")
    assert scan(exam, written(exam, sheets[0], 2).scan())["pages"][0]["why"] == "no-student"
    teacher.post("/instructor/scans/place", form_of(teacher.get("/instructor/scans"), "/scans/place"))
    assert {id_: verdicts(each) for id_, each in graded(run, exam).items()} == {"009": ALL_RIGHT}


def test_points_for_working_are_pending_again_when_more_of_it_turns_up(exam, sheets, scan, run, app, instructor):
    ann, teacher = sheets[0], instructor(app)
    scan(exam, *(written(exam, ann, page).scan() for page in (1, 2)))

    def grade_after_marking():
        teacher.post("/instructor/points", form_of(teacher.get("/instructor/points/1c"), "/points") | {"item 1": "on"})
        return graded(run, exam)["007"]["grade"]

    assert grade_after_marking() == "pass"
    scan(exam, issue(exam, None).write(id="007").note("12+34", 40, 120).scan())
    page = teacher.get("/instructor/points/1c")
    assert not graded(run, exam)["007"]["grade"] and 'data-key="1" checked' in page.text and "Neil" not in page.text
    assert grade_after_marking() == "pass"
    scan(exam, written(exam, ann, 1).note("5678", 60, 250).scan())
    assert not graded(run, exam)["007"]["grade"]
    teacher.post("/instructor/scans/place", form_of(teacher.get("/instructor/scans"), "/scans/place"), action="discard")
    assert graded(run, exam)["007"]["grade"] == "pass"


def test_the_link_neither_replaces_a_scan_nor_slips_an_answer_into_it(exam, sheets, scan, run, app, visit):
    ann, link = sheets[0], f"/s/{sheets[0].token}"
    student = visit(app, link)
    student.post(link, right(ann) | {"1c": "3"})
    scan(exam, written(exam, ann, 1).scan(), written(exam, ann, 2, {"2a": ""}).scan())
    assert verdicts(graded(run, exam)["007"]) == ALL_RIGHT | {"2a": "pending"}
    page = student.post(link, right(ann), action="anyway")
    assert page.status_code == 403 and "has been scanned" in page.words
    assert student.get(f"{link}/paper.pdf").status_code == student.get("/instructor/scans/1.jpg").status_code + 1 == 404


@pytest.mark.parametrize("who", ["copies = 3", "groups = 2"])
def test_ids_in_cells_are_matched_against_a_list(who, build_exam, tmp_path, scan, run, serve, instructor):
    folder = build_exam(tmp_path / "unnamed", text=paper_exam(who))
    a, b, *_ = load_key(folder).students
    (roster := tmp_path / "class.csv").write_text("id,name\n0462035,Sample One\n583204,Sample Two\n")
    pages = [written(folder, a, 2, id="462035"), written(folder, b, 1, id="222222"), written(folder, a, 1, id="462035")]
    scan(folder, *(page.scan() for page in pages), options=("--roster", roster))
    first = graded(run, folder)["0462035"]
    assert (first["name"], verdicts(first)) == ("Sample One", ALL_RIGHT) and "222222" not in graded(run, folder)
    teacher = instructor(serve(folder))
    form = form_of(teacher.get("/instructor/scans"), "/scans/place") | {"action": "paper"}
    assert "not on the class list" in teacher.post("/instructor/scans/place", form, student="222222").words
    teacher.post("/instructor/scans/place", form, student="583204")
    students = graded(run, folder)
    assert sorted(students) == ["0462035", "583204"] and students["583204"]["answers"]["1a"]["verdict"] == "correct"
    (table := tmp_path / "points.csv").write_text(f"student,1c\n{a.id if 'copies' in who else 462035},2\n")
    assert graded(run, folder, table)["0462035"]["points"] == 8


def test_names_are_covered_for_marking_and_the_feedback_has_the_scan(exam, sheets, scan, run, app, instructor):
    scan(exam, *(written(exam, sheets[0], page).scan() for page in (1, 2)))
    teacher = instructor(app)

    def darkest_in_head(address):
        picture = Image.open(io.BytesIO(teacher.get(address).data)).convert("L")
        return picture.crop((0, 0, picture.width, picture.height // 6)).getextrema()[0]

    assert darkest_in_head("/instructor/scans/1.jpg") > 220 > 100 > darkest_in_head("/instructor/scans/1.jpg?named=1")
    form = form_of(teacher.get("/instructor/points/1c"), "/points")
    teacher.post("/instructor/points", form | {"item 2": "on", "note": "No <b>clamp</b> & $x$ \x0b#here"})
    assert run("grade", exam, "--feedback")[0] == 0
    pages = PdfReader(exam / "results/feedback/007.pdf").pages
    assert len(pages[1].images) == 1 and "No <b>clamp</b> & $x$" in pages[1].extract_text()
    assert "+1 Load" in pages[1].extract_text() and "1 / 3" in pages[1].extract_text()
