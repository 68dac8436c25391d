"""`loadcase course`"""

import csv
import io
import json
import shutil
import zipfile

import pytest
from pypdf import PdfReader

from grader.base.errors import InputError
from grader.key.file import load_key

OFFICE = "REGISTRATION_NUMBER;FAMILY_NAME_OF_STUDENT;GRADE\r\n1;Ada;\r\n2;Ben;\r\n3;Cem;\r\n4;Dia;\r\n9;Other;\r\n"


@pytest.fixture
def graded(run, home):
    def graded(folder=home.out):
        code, out, err = run("course", "grade", folder, "--json")
        assert code == 0, err
        return {each["id"]: each for each in json.loads(out)["students"]}

    return graded


def a_term(home):
    home.type_in("sheet1", s01=2, s02=2, s03=1, s04=1)
    home.type_in("sheet2", s01=2, s02=0, s03=1)
    home.type_in("final", s01=2, s02=0, s04=2)


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_each_part_has_numbers_of_its_own(home):
    givens = [str(home.sheet(part, "01").problems[0].given) for part in ("sheet1", "sheet2", "final", "resit")]
    assert len(set(givens)) == 4


def test_a_resit_that_copies_the_exams_seed_still_differs(home):
    for stem in ("final", "resit"):
        path = home.folder / f"{stem}.toml"
        path.write_text("seed = 7\n" + path.read_text())
    home.build("final", "resit", force=True)
    assert all(home.sheet("final", id_).code != home.sheet("resit", id_).code for id_ in ("01", "02", "03", "04"))


def test_only_weekly_sheets_print_the_link(home):
    def words(part):
        return "".join(PdfReader(home.out / part / "sheets" / "01.pdf").pages[0].extract_text().split())

    assert home.token("01") in words("sheet1") and "Samplecourse" in words("sheet1")
    assert "example.org" not in words("final")


def test_admission_resit_and_final_grade(home, graded):
    a_term(home)
    home.type_in("resit", s02=1, s01=0)
    students = graded()
    facts = {
        id_: (each["admitted"], each["sits_resit"], each["points"], each["grade"]) for id_, each in students.items()
    }
    assert facts == {
        "01": (True, False, 100, "1.0"),  # the resit was not theirs to write
        "02": (True, True, 50, "4.0"),
        "03": (True, True, None, ""),
        "04": (False, False, None, ""),
    }
    assert students["04"]["sheets"] == {"sheet1": 5, "sheet2": 0}
    home.rule("[[exceptions]]\nstudent = 4\nadmitted = true")
    assert graded()["04"]["grade"] == "1.0"
    rows = list(csv.DictReader(io.StringIO((home.out / "results" / "gradebook.csv").read_text())))
    assert [(row["final"], row["resit"], row["status"]) for row in rows[1:3]] == [
        ("0", "50", "passed"),
        ("", "", "absent"),
    ]


def test_a_new_sheet_and_a_late_student_change_nothing_issued(run, home, graded):
    before = {name: content for name, content in files(home.out).items() if name.parts[-2:-1] == ("sheets",)}
    token = home.token("01")
    shutil.copy(home.folder / "sheet1.toml", home.folder / "Übung 3.toml")
    text = (
        home.source.read_text()
        .replace('"sheet2.toml"', '"sheet2.toml", "Übung 3.toml"')
        .replace("Sample course", "New")
    )
    home.source.write_text(text, encoding="utf-8")
    with (home.folder / "students.csv").open("a") as roster:
        roster.write("05,Sample Eve,,Mon\n")
    code, out, err = run("course", "build", home.source, "--out", home.out, "--jobs", 1)
    assert code == 0 and "sheet1: 1 new, 4 kept" in out, err
    assert len(before) == 16 and before.items() <= files(home.out).items() and home.token("01") == token
    assert list(graded()["05"]["sheets"]) == ["sheet1", "sheet2", "Übung 3"]


def test_who_leaves_the_roster_keeps_their_points(home, graded):
    a_term(home)
    roster = home.folder / "students.csv"
    roster.write_text(roster.read_text().replace("01,Sample Ada,ada@example.org,Mon\n", ""))
    home.build()
    assert graded()["01"]["grade"] == "1.0"


def test_a_bonus_problem_adds_points_but_not_to_the_maximum(run, home, graded):
    path = home.folder / "sheet2.toml"
    path.write_text(
        path.read_text() + '[[problems]]\ntemplate = "lever"\nquestions = ["T"]\npoints = 10\nbonus = true\n'
    )
    home.build("sheet2", force=True)
    words = PdfReader(home.out / "sheet2" / "sheets" / "04.pdf").pages[0].extract_text()
    assert "Problem 2 (bonus)" in words and "Total: 10 points. Bonus: 10 points." in words
    given = home.sheet("sheet2", "04").problems[1].given
    (home.out / "sheet2" / "answers.csv").write_text(f"student,2a\n04,{given['F'].value * given['a'].value}\n")
    assert (graded()["04"]["sheets"]["sheet2"], graded()["04"]["admitted"]) == (10, True)
    marked = json.loads(run("grade", home.out / "sheet2", home.out / "sheet2" / "answers.csv", "--json")[1])
    assert marked["students"][3]["max_points"] == 10


def test_an_edited_sheet_stops_the_build_and_says_how_to_go_on(run, home):
    (home.folder / "sheet1.toml").write_text((home.folder / "sheet1.toml").read_text().replace("10", "12"))
    before = files(home.out / "sheet1")
    code, _, err = run("course", "build", home.source, "--out", home.out)
    assert code == 2 and "--keep-variants" in err and "--only sheet1" in err and files(home.out / "sheet1") == before
    assert run("course", "build", home.source, "--out", home.out, "--force")[0] == 2
    code_before = home.sheet("sheet1", "01").code
    home.build("sheet1", keep_variants=True)
    assert (home.sheet("sheet1", "01").code, home.sheet("sheet1", "01").max_points) == (code_before, 12)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('admision = "50%"', "Did you mean 'admission'"),
        ('[[extensions]]\nstudent = "77"\ndays = 1', "'77' is not in the roster"),
        ('[[extensions]]\ngroup = "Tue"\ndays = 1', "nobody is in 'Tue'"),
        ('[[extensions]]\nstudent = "01"\nuntil = 2027-01-01', "one sheet"),
        ("[parts.sheet9]\nopens = false", "no part 'sheet9'"),
        ("[parts.sheet1]\ndeadline = 2027-02-01\nrelease = 2027-01-01", "earlier than 'deadline'"),
        ("[bonus]\nneeds_pass = false", "either steps"),
        ('[office]\nabsent = "=1+1"', "cannot stand for an absence"),
        ("format = 2", "Upgrade loadcase"),
    ],
)
def test_a_faulty_course_file_changes_nothing(run, home, text, words):
    before = files(home.out)
    home.source.write_text(home.source.read_text() + text)
    code, _, err = run("course", "build", home.source, "--out", home.out)
    assert code == 2 and words in err and "course.toml, line" in err
    assert files(home.out) == before


def test_the_offices_list(run, home):
    a_term(home)
    (office := home.folder / "list.csv").write_bytes(OFFICE.encode())
    home.decide("sheet1", "03", "1a", 'verdict = "pending"')
    code, _, err = run("course", "grade", home.out, "--fill", office)
    assert code == 2 and "pending for 03" in err and not (home.out / "results").exists()
    (home.out / "sheet1" / "overrides.toml").unlink()
    home.type_in("resit", s02=2)
    code, out, err = run("course", "grade", home.out, "--fill", office, "--absent", "X-5.0", "--json")
    assert (
        json.loads(out)["filled"]["unknown"] == ["9"] and "Not due to sit this, and left as they were: 4 (Dia)" in err
    )
    expected = OFFICE.replace("Ada;", "Ada;1.0").replace("Cem;", "Cem;X-5.0")
    assert (home.out / "results" / "list.csv").read_bytes().decode() == expected.replace("Ben;", "Ben;1.0")
    run("course", "grade", home.out, "--fill", office, "--absent", "X-5.0", "--sitting", "final")
    assert (home.out / "results" / "list.csv").read_bytes().decode() == expected.replace("Ben;", "Ben;5.0")
    assert run("course", "grade", home.out, "--fill", home.out / "results" / "list.csv")[0] == 2


def test_grades_never_go_to_the_office_by_stale_or_partial_rules(run, home):
    a_term(home)
    (office := home.folder / "list.csv").write_text(OFFICE)
    home.rule("[bonus]\nmost = 5")
    code, _, err = run("grade", home.out / "final", home.out / "final" / "answers.csv", "--fill", office)
    assert code == 2 and "course grade" in err
    home.source.write_text(home.source.read_text().replace("50%", "25%"))
    assert "has changed since" in run("course", "grade", home.out)[2]
    assert run("course", "grade", home.out, "--fill", office)[0] == 2


def test_the_print_file_of_those_who_sit_the_resit(run, home):
    a_term(home)
    assert run("course", "print", home.out, "resit")[0] == 0
    words = "".join(page.extract_text() for page in PdfReader(home.out / "results" / "print-resit.pdf").pages)
    assert [name for name in ("Ada", "Ben", "Cem", "Dia") if name in words] == ["Ben", "Cem"]


def test_an_archive_is_enough_to_mark_again(run, home, graded, app, visit, tmp_path):
    a_term(home)
    link = f"/s/{home.token('04')}-sheet2"
    visit(app, link).post(link, home.answers("sheet2", "04"))  # which is still in the running server's -wal file
    home.decide("final", "02", "1a", "points = 50")
    before = graded()
    assert before["04"]["grade"] == "1.0" and before["02"]["grade"] == "4.0"
    assert run("course", "archive", home.out, "--out", tmp_path / "term.zip")[0] == 0
    with zipfile.ZipFile(tmp_path / "term.zip") as archive:
        assert not any("secret" in name for name in archive.namelist())
        archive.extractall(again := tmp_path / "elsewhere" / "again")
    assert graded(again) == before
    assert "0 new, 4 kept" in run("course", "build", again / "course.toml", "--out", again)[1]


def test_erasing_needs_the_title_and_leaves_no_student(run, home, monkeypatch):
    for path in home.out.iterdir():  # a course that lies beside its files
        shutil.move(path, home.folder)
    home.out.rmdir()
    home.out = home.folder
    home.rule('# ill\n[[exceptions]]\nstudent = "03"\nadmitted = true\nnote = "Cem was ill"')
    a_term(home)
    run("course", "grade", home.out)
    (home.folder / "notes.txt").write_text("mine")
    for answer in ("yes\n", ""):
        monkeypatch.setattr("sys.stdin", io.StringIO(answer))
        assert run("course", "erase", home.out)[0] == 2 and load_key(home.out / "final")
    monkeypatch.setattr("sys.stdin", io.StringIO("Sample course\n"))
    code, out, _ = run("course", "erase", home.out)
    left = files(home.folder)
    assert code == 0 and "notes.txt" in out
    assert sorted(path.stem for path in left) == ["course", "final", "notes", "resit", "sheet1", "sheet2"]
    assert "Cem" not in home.source.read_text() and "# as in the regulations" in home.source.read_text()


def test_erasing_touches_nothing_outside_the_folder(run, home):
    code, out, _ = run("course", "erase", home.out, "--yes")
    assert code == 0 and not files(home.out) and (home.folder / "students.csv").exists() and "students.csv" in out


def test_erasing_waits_for_the_server(run, home, app):
    code, _, err = run("course", "erase", home.out, "--yes")
    assert code == 2 and "Stop the server" in err and load_key(home.out / "final")


def test_a_sheet_that_was_never_opened_costs_nobody_their_admission(run, home, graded):
    home.type_in("sheet1", s01=1)
    assert graded()["01"]["admitted"] is False
    home.rule("[parts.sheet2]\nopens = false")
    assert (graded()["01"]["admitted"], graded()["01"]["sheets"]) == (True, {"sheet1": 5, "sheet2": 0})
    assert "Not opened yet, and so not counted: sheet2" in run("course", "grade", home.out)[2]


def test_a_sheet_with_marks_cannot_be_renamed_away(run, home):
    a_term(home)
    (home.folder / "sheet1.toml").rename(home.folder / "first.toml")
    home.source.write_text(home.source.read_text().replace("sheet1.toml", "first.toml"))
    code, _, err = run("course", "build", home.source, "--out", home.out)
    assert code == 2 and "no longer lists sheet1.toml" in err and not (home.out / "first").exists()


def test_new_points_are_noticed_before_the_build_and_name_the_decisions_after_it(run, home):
    home.decide("final", "02", "1a", "points = 20")
    (home.folder / "final.toml").write_text((home.folder / "final.toml").read_text().replace("100", "50"))
    assert "follow their earlier version: final" in run("course", "grade", home.out)[2]
    assert any("by hand stay. Check them: 02 1a" in each for each in home.build("final", keep_variants=True)[0].notices)


@pytest.mark.parametrize("is_built_first", [False, True])
def test_a_corrected_id_keeps_its_work(run, home, graded, app, visit, is_built_first):
    a_term(home)
    token, roster = home.token("01"), home.folder / "students.csv"
    roster.write_text(roster.read_text().replace("01,", "10,"))
    if is_built_first:
        assert 'former_ids = { "10" = "01" }' in run("course", "build", home.source, "--out", home.out)[2]
    home.rule('former_ids = { "10" = "01" }')
    assert [part.added for part in home.build()] == [0] * 4
    assert (graded()["10"]["grade"], "01" in graded()) == ("1.0", False)
    home.rule("[parts.sheet1]\nrelease = 2001-01-01")
    for each in (token, home.token("10")):
        assert (
            "10 / 10" in visit(app).get(f"/s/{each}").words and "10 / 10" in visit(app).get(f"/s/{each}-sheet1").words
        )


def test_plain_build_names_the_command_for_a_course_file(home, run):
    code, _, err = run("build", home.source, "--out", home.folder / "other")
    assert code == 2 and "loadcase course build" in err and not (home.folder / "other").exists()


@pytest.mark.parametrize("command", [("grade", "sheet1"), ("course", "grade", "."), ("serve", "sheet1")])
def test_nothing_is_marked_in_a_folder_that_a_killed_build_left_halfway(command, home, run, serve):
    (stage := home.out / "sheet1" / ".building-0").joinpath("new").mkdir(parents=True)
    (stage / "new" / "key.json").write_text("{}")
    (stage / "journal.json").write_text('{"new": {}, "replaced": [], "backup": null}')
    if command[0] == "serve":
        with pytest.raises(InputError, match="stopped halfway"):
            serve(home.out / "sheet1")
    else:
        code, _, err = run(*command[:-1], home.out / command[-1])
        assert code == 2 and "stopped halfway" in err
    home.build()
    assert run("course", "grade", home.out)[0] == 0
