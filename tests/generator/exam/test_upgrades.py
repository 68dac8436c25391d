"""A built exam meets a later release: other exercises in the catalogue, and other code."""

import json
import math
import shutil
from pathlib import Path

import pytest

from generator.catalogue import finding
from grader.key.file import load_key

ROOT = Path(__file__).parents[3]
BAR = """from loadcase import *

@exercise(Text("Bar", "Stab"), topic="bars", level=1)
def bar(p):
    F = p.given("F", "kN", steps(11, 99, 1))
    b = p.given("b", "mm", steps(21, 59, 2))
    p.statement("A square bar.")
    A = p.let("A", b * b, "mm^2")
    sigma = p.let("sigma", F / A, "MPa")
    p.ask(A, "Area?")
    p.ask(sigma, "Stress?", weight=4)
"""
NEW_GIVEN = {"    p.statement(": '    p.given("L", "m", [1, 2])\n    p.statement('}
NEW_QUESTION = {"weight=4)": 'weight=1)\n    p.ask(p.let("U", 4 * b, "mm"), "Perimeter?")'}
CHANGES = {
    "comment": {"def bar(p):": "def bar(p):  # a remark"},
    "answer": {"F / A": "2 * F / A"},
    "given": NEW_GIVEN,
    "question": NEW_QUESTION,
}


class Catalogue:
    def __init__(self, folder, monkeypatch):
        self.folder, self.monkeypatch = folder, monkeypatch
        monkeypatch.setattr(finding, "shipped_folders", lambda: [folder])

    def write(self, changes=(), name="bar", source=BAR):
        for old, new in dict(changes).items():
            assert old in source
            source = source.replace(old, new)
        (self.folder / f"{name}.py").write_text(source, encoding="utf-8")

    def new_code(self):
        for module in ("record", "upgrades"):
            self.monkeypatch.setattr(f"generator.exam.{module}.release", lambda: "9.9+later")


@pytest.fixture
def catalogue(desk, tmp_path_factory, monkeypatch):
    catalogue = Catalogue(tmp_path_factory.mktemp("catalogue"), monkeypatch)
    catalogue.write()
    desk.exam(problems='[[problems]]\ntemplate = "bar"\n')
    return catalogue


def sheets(files):
    return {path: data for path, data in files.items() if path.parent.name in ("sheets", "solutions")}


def asked(student):
    return [(question.id, question.name, question.points) for question in student.questions]


@pytest.mark.parametrize("change", CHANGES)
def test_a_late_student_gets_the_exercise_that_the_others_got(desk, catalogue, change):
    before, files = desk.build(), sheets(desk.files())
    desk.roster("1", "2", "3")
    expected = desk.build(out=desk.folder / "never-upgraded")
    catalogue.write(CHANGES[change])
    catalogue.new_code()
    after = desk.build()
    assert after == expected == before | {"3": after["3"]}
    assert files.items() < desk.files().items()
    assert "mended version of bar" in desk.notes


def test_an_unchanged_catalogue_is_not_mentioned(desk, catalogue):
    desk.build()
    catalogue.new_code()
    desk.build()
    record = json.loads((desk.out / "built-from/record.json").read_bytes())
    assert (desk.notes, record["release"], len(record["earlier_releases"])) == ("", "9.9+later", 1)


def test_a_mended_writer_is_reported(desk, catalogue, monkeypatch):
    monkeypatch.setattr(math, "writer", lambda stress: stress, raising=False)
    catalogue.write({"F / A": "__import__('math').writer(F / A)"})
    before = desk.build()
    monkeypatch.setattr(math, "writer", lambda stress: 2 * stress)
    finding._loaded.cache_clear()
    catalogue.new_code()
    assert desk.build() == before
    assert "other right answers to 1b than the keys of 1, 2." in desk.notes


def test_a_copy_that_no_longer_runs_names_the_way_out(desk, catalogue):
    desk.build()
    (desk.out / "built-from/catalogue/bar/bar.py").write_text("from loadcase import gone")
    assert "adopt today's version with --keep-variants" in desk.refused()
    assert len(desk.build("--keep-variants")) == 2


def test_a_topic_keeps_its_pool(desk, catalogue):
    desk.exam(problems='[[problems]]\ntopic = "bars"\n')
    desk.build()
    catalogue.write(name="another")
    desk.roster(*"123456789")
    assert {student.problems[0].template for student in desk.build().values()} == {"bar"}
    assert {student.problems[0].template for student in desk.build("--force").values()} == {"bar", "another"}


def test_an_exercise_that_left_the_catalogue_still_serves(desk, catalogue):
    desk.build()
    (catalogue.folder / "bar.py").unlink()
    desk.roster("1", "2", "3")
    assert len(desk.build()) == 3


def test_keep_variants_adopts_the_mended_version_once(desk, catalogue):
    before = desk.build()
    catalogue.write(CHANGES["answer"])
    after = desk.build("--keep-variants")
    assert after["1"].questions[1].value == pytest.approx(2 * before["1"].questions[1].value)
    assert "Adopted today's version of bar" in desk.notes and "1b has changed on 2 sheets" in desk.notes
    assert (desk.build("--keep-variants"), desk.notes) == (after, "")
    assert (desk.out / "backup-1/built-from/catalogue/bar/bar.py").read_text() == BAR
    assert not (desk.out / "backup-2").exists()


def test_adopting_adds_no_question_to_issued_or_late_sheets(desk, catalogue):
    desk.build()
    catalogue.write(NEW_QUESTION)
    desk.build("--keep-variants")
    assert "The points have changed for 1a, 1b." in desk.notes
    desk.roster("1", "2", "3")
    assert [asked(student) for student in desk.build().values()] == [[("1a", "A", 5), ("1b", "sigma", 5)]] * 3


def test_a_new_given_does_not_stand_in_the_way_of_new_points(desk, catalogue):
    before = desk.build()
    catalogue.write(NEW_GIVEN)
    desk.exam(problems='[[problems]]\ntemplate = "bar"\npoints = 20\n')
    after = desk.build("--keep-variants")
    assert (after["1"].problems[0].given, asked(after["1"])[1]) == (before["1"].problems[0].given, ("1b", "sigma", 16))
    assert "bar has other givens or questions" in desk.notes


def test_own_exercises_still_stop_the_build(desk, catalogue):
    own = desk.folder / "mine"
    own.mkdir()
    (own / "mine.py").write_text(BAR)
    desk.exam('roster = "students.csv"\ntemplate_folders = ["mine"]', problems='[[problems]]\ntopic = "bars"\n')
    desk.out = own / "exam"  # its copies must not count as exercises of that folder
    desk.build()
    catalogue.write(CHANGES["comment"])
    desk.build()
    (own / "mine.py").write_text(BAR + "# edited\n")
    assert "mine.py; as built" in desk.refused()
    (own / "mine.py").write_text(BAR)
    (own / "more.py").write_text(BAR)
    assert "the problems" in desk.refused()


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("record.json", "{", "is damaged"),
        ("record.json", '{"format": 2}', "Upgrade loadcase"),
        ("catalogue/bar/bar.py", None, "is missing"),
        ("catalogue/bar/bar.py", BAR + "# edited\n", "a template"),
    ],
)
def test_a_damaged_copy_is_named(desk, catalogue, file, content, cause):
    desk.build()
    path = desk.out / "built-from" / file
    path.write_text(content) if content else path.unlink()
    assert cause in desk.refused()


def test_a_deleted_copy_is_made_again_while_the_catalogue_is_the_same(desk, catalogue):
    before = desk.build()
    shutil.rmtree(desk.out / "built-from")
    assert desk.build() == before
    assert (desk.out / "built-from/catalogue/bar/bar.py").read_text() == BAR


@pytest.fixture
def first(desk, tmp_path_factory, monkeypatch):
    """Opens a folder of the first release beside a catalogue whose exercise has a new given, question and weights."""

    def first(name, exercise):
        folder = shutil.copytree(ROOT / "templates", tmp_path_factory.mktemp("today") / "templates")
        path = next(folder.rglob(f"{exercise}.py"))
        source = path.read_text(encoding="utf-8").replace("weight=2", "weight=5")
        source += '    p.ask(p.let("zeta", 2 * p.given("extra", "m", [1, 2])), "Twice?")\n'
        path.write_text(source, encoding="utf-8")
        monkeypatch.setattr(finding, "shipped_folders", lambda: [folder])
        shutil.copytree(ROOT / "tests/frozen/997192f" / name, desk.folder, dirs_exist_ok=True)
        desk.out = desk.folder / "exam"
        roster = desk.folder / "students.csv"
        roster.write_bytes(roster.read_bytes() + b"1003,Sample Late,en\n")
        return {student.id: student for student in load_key(desk.out).students}

    return first


@pytest.mark.parametrize(("name", "exercise"), [("roster", "thermal_truss"), ("groups", "inclined_support_cantilever")])
def test_a_folder_without_a_copy_adds_the_same_questions_and_points(desk, first, name, exercise):
    before = first(name, exercise)
    files = sheets(desk.files())
    after = desk.build()
    assert "today's catalogue" in desk.notes
    assert after == before | {"1003": after["1003"]} and files.items() < desk.files().items()
    assert asked(after["1003"]) == asked(before["1001"])
    assert "extra" in after["1003"].problems[0].given
    desk.roster("1001,Sample Ada,en", "1002,Sample Jörg,de", "1004,Sample Later,en", header="id,name,language")
    assert asked(desk.build()["1004"]) == asked(before["1001"])


def test_a_folder_without_a_copy_still_notices_an_own_edit(desk, first):
    first("roster", "thermal_truss")
    with (desk.folder / "cantilever.py").open("a") as file:
        file.write("# edited\n")
    assert "a template" in desk.refused()


def test_a_folder_without_a_copy_can_move_its_deadline(desk, first):
    before = first("hand-in", "spring_supported_beam")
    desk.path.write_text(desk.path.read_text().replace("2099", "2098"))
    after = desk.build()
    assert after == before | {"1003": after["1003"]}
    assert "stay as they were issued: 1001, 1002." in desk.notes
    assert "2098" in (desk.out / "hand-in.json").read_text()
