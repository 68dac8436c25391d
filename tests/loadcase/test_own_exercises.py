import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

from generator.catalogue import finding as catalogue

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_tutorial_ends_on_full_marks(run):
    for language, block in re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.S):
        if language != "sh":
            name, content = block.split("\n", 1)
            Path(name.removeprefix("# ")).write_text(content, encoding="utf-8")
            continue
        for line in block.splitlines():
            command, _, target = line.partition(" > ")
            code, out, err = run(*shlex.split(command)[1:])
            assert code == 0, err + out
            if target:
                Path(target).write_text(out, encoding="utf-8")
    students = json.loads(run("grade", "exam", "right.csv", "--json")[1])["students"]
    assert [(student["points"], student["max_points"]) for student in students] == [(12, 12)] * 2


def test_new_copies_an_exercise_with_its_data_and_overwrites_nothing(run):
    assert run("new", "sub/quiz", "--from", "concepts")[0] == 0
    own, original = (json.loads(run("show", name, "--json")[1])["answers"] for name in ("sub/quiz.py", "concepts"))
    assert own.keys() == original.keys()
    code, _, err = run("new", "sub/quiz.py")
    assert code == 2 and "exists already" in err
    assert "_concepts.toml" in Path("sub/quiz.py").read_text(encoding="utf-8")


def test_watch_survives_a_fault_and_follows_the_image(run, monkeypatch):
    run("new", "pin", "--kind", "formula")
    path = Path("pin.toml")
    text = path.read_text(encoding="utf-8").replace("# image", "image")
    edits = [
        lambda: path.write_text(text, encoding="utf-8"),
        lambda: Image.new("RGB", (8, 4)).save("my-figure.png"),
        lambda: Image.new("RGB", (6, 6)).save("my-figure.png"),
    ]
    pauses = iter(each for edit in edits for each in (edit, lambda: None))

    def pause(seconds):
        if (edit := next(pauses, None)) is None:
            raise KeyboardInterrupt
        edit()

    monkeypatch.setattr("loadcase.cli.watch.time.sleep", pause)
    code, _, err = run("show", path, "--watch")
    assert code == 0
    assert [line.split()[0] for line in err.splitlines()] == ["Watching", "Wrote", "Error:", "Wrote", "Wrote"]
    assert PdfReader("pin-preview.pdf").pages[0].images[0].image.size == (6, 6)


def test_exercises_of_an_installed_package_are_listed(run, tmp_path, monkeypatch):
    (package := tmp_path / "my_course").mkdir()
    shutil.copy(ROOT / "loadcase/starters/truss.toml", package / "my_bracket.toml")
    shutil.copy(ROOT / "examples/exams/groups.toml", package)
    (info := tmp_path / "my_course-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: my-course\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[loadcase.templates]\ncourse = my_course\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(catalogue, "_packages", catalogue._packages.__wrapped__)
    listed = json.loads(run("list", "own", "--json", "--lang", "de")[1])
    assert [(entry["name"], entry["title"]) for entry in listed] == [("my-bracket", "Wandkonsole")]
    assert "S_2" in json.loads(run("show", "my-bracket", "--json")[1])["answers"]
