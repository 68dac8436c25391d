"""No command overwrites what it reads, however the path is spelt."""

import os
import shutil
from pathlib import Path

import pytest

import loadcase
from grader.report.outputs import result_files

ROOT = Path(__file__).parents[2]
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
EXAM = 'title = "Sample"\nroster = "students.csv"\nlogo = "logo.svg"\n[[problems]]\ntemplate = "own.toml"\n'


@pytest.fixture
def refused(tmp_path, monkeypatch, run):
    monkeypatch.chdir(tmp_path)
    run("new", "own.toml")
    shutil.copy(ROOT / "tests/frozen/997192f/models/truss.toml", "model.toml")
    for name, text in {"exam.toml": EXAM, "students.csv": "id,name\n1,Ada Sample\n", "logo.svg": SVG}.items():
        Path(name).write_text(text)

    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    def refused(*arguments):
        before = files()
        code, _, message = run(*arguments)
        assert (code, files()) == (2, before)
        return message

    return refused


@pytest.mark.parametrize("spelling", ["{}", "new/../{}", "link/{}", "hard", "soft"])
@pytest.mark.parametrize(
    ("command", "source"),
    [("solve model.toml", "model.toml"), ("show own.toml", "own.toml")]
    + [("export exam.toml --to qti", name) for name in ("exam.toml", "students.csv", "logo.svg", "own.toml")],
)
def test_an_input_is_no_output(refused, command, source, spelling):
    try:
        os.link(source, "hard")
        os.symlink(source, "soft")
        os.symlink(".", "link", target_is_directory=True)
    except OSError:
        pytest.skip("links need a privilege here")
    assert "would be overwritten" in refused(*command.split(), "--out", spelling.format(source))


def test_another_file_named_as_the_output_is_replaced(refused, run):
    assert run("solve", "model.toml", "--out", "logo.svg")[0] == 0
    assert Path("logo.svg").read_bytes().startswith(b"%PDF")


def test_grade_spares_a_table_with_the_name_of_any_result(refused, run):
    loadcase.build("exam.toml", "exam")
    Path("typed.csv").write_text("student,1a\n1,5\n")
    loadcase.grade("exam", "typed.csv", out="out", feedback=True)
    assert {path for path in Path("out").rglob("*") if path.is_file()} <= set(result_files(Path("out")))
    shutil.copy("typed.csv", "out/moodle.csv")
    assert "would be overwritten" in refused("grade", "exam", "out/moodle.csv", "--out", "out")
    assert loadcase.grade("exam", "out/moodle.csv", out="out", write=False).students[0].handed_in


def test_export_spares_the_key_of_a_built_exam(refused):
    loadcase.build("exam.toml", "bank-key")
    assert "key of a built exam" in refused("export", "exam.toml", "--to", "moodle", "--out", "bank.xml")


def test_new_and_demo_see_through_a_folder_that_is_yet_to_be_made(refused):
    assert "exists already" in refused("new", "new/../own.toml", "--kind", "truss")
    assert "overwrites nothing" in refused("demo", "new/..")


def test_gallery_spares_the_image_of_an_exercise(refused, monkeypatch):
    Path("mine").mkdir()
    Path("mine/own-1.svg").write_text(SVG)
    text = Path("own.toml").read_text("utf-8")
    text = "\n".join(line for line in text.splitlines() if not line.startswith("topic"))
    Path("mine/own.toml").write_text('topic = "samples"\nimage = "own-1.svg"\n' + text, "utf-8")
    monkeypatch.setenv("LOADCASE_TEMPLATES", "mine")
    assert "would be overwritten" in refused("gallery", "samples", "--out", "mine")
