"""The main job from Python."""

import json
import math
import os
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import pylatex
import pypdf
import pytest
import sympy

import loadcase

ROOT = Path(__file__).parents[2]
PIN = ROOT / "loadcase/starters/formula.toml"


def words(path):
    return "".join("".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages)


@pytest.fixture
def pin():
    return loadcase.variant(PIN, language="de", set={"F": "20 kN", "d": 20})


def test_a_variant_is_the_one_that_show_shows(run):
    shown = json.loads(run("show", "thermal-truss", "--seed", "7", "--json")[1])
    drawn = loadcase.variant("thermal-truss", seed=7, language="de")
    assert {name: {"value": g.value, "unit": g.unit} for name, g in drawn.given.items()} == shown["given"]
    assert {name: a.value for name, a in drawn.answers.items()} == {n: a["value"] for n, a in shown["answers"].items()}


def test_a_variant_marks_with_follow_through(pin):
    assert (pin.answers["A"].value, pin.answers["A"].unit) == (pytest.approx(200 * math.pi), "mm^2")
    marks = pin.mark({"A": "314,2 mm²", "b": 63.65})
    assert [(mark.verdict, mark.points) for mark in marks.values()] == [("wrong", 0), ("follow-through", 1)]
    assert "Folgerichtig" in marks["tau"].reason
    assert pin.mark({"tau": 31.831})["tau"].verdict == "correct"
    assert [mark.verdict for mark in pin.mark({"tau": math.nan}).values()] == ["blank", "blank"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda pin: pin.mark({"sigma": "1"}), "It asks: A, tau"),
        (lambda pin: pin.mark({"A": "1", "a": "2"}), "twice"),
        (lambda pin: loadcase.variant("thermal-trus"), "Did you mean 'thermal-truss'"),
        (lambda pin: loadcase.variant(PIN, language="fr"), "not available"),
        (lambda pin: loadcase.build("none.toml", out="x", force=True, keep_variants=True), "only one"),
    ],
)
def test_slips_are_named(pin, call, cause):
    with pytest.raises(loadcase.InputError, match=cause):
        call(pin)


def test_the_solution_is_printed_only_when_asked_for(pin, tmp_path):
    pin.pdf(tmp_path / "sheet.pdf")
    pin.pdf(str(tmp_path / "both.pdf"), solution=True)
    assert ("31,83" in words(tmp_path / "sheet.pdf"), "31,83" in words(tmp_path / "both.pdf")) == (False, True)
    sheet, _, folded = pin._repr_html_().partition("<details>")
    assert ("Bolzen" in sheet, "31,83" in sheet, "31,83" in folded) == (True, False, True)


def test_exercises_go_into_a_document_of_ones_own(pin, tmp_path, pdflatex):
    (tmp_path / "figure.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 3"><path d="M0 0h9v3"/></svg>'
    )
    own = tmp_path / "own.toml"
    own.write_text(
        'image = "figure.svg"\n' + PIN.read_text(encoding="utf-8").replace("A pin", "Ивaн's pin"), encoding="utf-8"
    )
    document = pylatex.Document(lmodern=False, textcomp=False, page_numbers=False)
    document.preamble.append(pylatex.NoEscape(r"\newcommand{\points}{MINE}"))
    with document.create(pylatex.Section("My section")):
        document.append(pin.latex())
        document.append(loadcase.variant(own).latex(images=tmp_path / "my images"))
        for name in ("composite-t-section", "elastic-line", "concepts"):
            document.append(loadcase.variant(name).latex(solution=True))
        document.append(pylatex.Command("points"))
    assert isinstance(pin.latex(), pylatex.base_classes.LatexObject)
    document.generate_pdf(str(tmp_path / "mine"), compiler=pdflatex, clean=False)
    text = words(tmp_path / "mine.pdf")
    assert all(word in text for word in ("Mysection", "ZweischnittigerBolzen", "MINE")) and "31,83" not in text
    assert "Overfull \\hbox" not in (tmp_path / "mine.log").read_text(errors="replace")


def test_build_and_grade_give_the_fields_of_the_commands(tmp_path, run):
    folder = shutil.copytree(ROOT / "tests/frozen/997192f/roster", tmp_path / "course")
    built = loadcase.build(str(folder / "exam.toml"), out=str(folder / "new"))
    assert (built.sheets, built.added, (built.folder / "print.pdf").is_file()) == (2, 2, True)
    graded = loadcase.grade(str(folder / "exam"), folder / "answers.csv", write=False)
    assert not (folder / "exam/results/report.html").exists()
    assert graded.students == json.loads(run("grade", folder / "exam", folder / "answers.csv", "--json")[1])["students"]
    ada = graded.students[0]
    assert (ada.points, ada["points"], ada.answers["1b"].mistake) == (14, 14, "sign")


def test_section_stress_is_navier_on_a_rectangle():
    section = loadcase.Section([loadcase.Rectangle((0, 0), 2, 6)])
    assert loadcase.section_stress(section, N=24, M_y=36).maximum().stress == 24 // 12 + 36 // (2 * 6**2 // 6)


def test_a_load_in_symbols_needs_no_typical_value():
    M = sympy.Symbol("M", positive=True)
    stress = loadcase.section_stress(loadcase.Section([loadcase.Rectangle((0, 0), 2, 6)]), M_y=-M)
    assert (stress.maximum().stress, stress.maximum().point[1], stress.minimum().stress) == (M / 12, -3, -M / 12)


def test_the_package_says_that_it_is_typed():
    assert files("loadcase").joinpath("py.typed").is_file()


SCRIPTS = {
    "theirs first": "import grader, generator, loadcase\n{job}\nassert grader.MINE and generator.MINE",
    "ours first": "import loadcase\n{job}\nimport grader, generator\nassert grader.MINE and generator.MINE",
}
JOB = """print("run")
loadcase.build("exam.toml", out="exam", jobs=2)
open("a.csv", "w").write("student,1a\\n001,1")
assert loadcase.grade("exam", "a.csv").students[0].answers["1a"].verdict == "wrong"
"""


@pytest.fixture
def crowded(tmp_path):
    """Runs Python in a folder with the user's own grader.py and generator.py."""
    for name in ("grader", "generator"):
        (tmp_path / f"{name}.py").write_text(f"print('their {name}')\nMINE = True")
    shutil.copy(PIN, tmp_path / "pin.toml")
    (tmp_path / "exam.toml").write_text('title = "T"\ncopies = 25\n[[problems]]\ntemplate = "pin.toml"')

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        done = subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return python


@pytest.mark.parametrize("order", SCRIPTS)
def test_a_script_keeps_its_own_grader_and_runs_once(crowded, tmp_path, order):
    (tmp_path / "script.py").write_text(SCRIPTS[order].format(job=JOB))
    assert sorted(crowded("script.py").splitlines()) == ["run", "their generator", "their grader"]


def test_the_command_runs_beside_a_users_grader(crowded):
    out = crowded("-m", "loadcase", "build", "exam.toml", "--out", "exam", "--jobs", "2")
    assert "Built 25 sheets" in out and "their" not in out


def test_the_examples_in_the_manual_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(ROOT / "tests/frozen/997192f/groups", tmp_path / "course"))
    shutil.copy("answers.csv", "exam/answers.csv")
    blocks = (ROOT / "docs/python.md").read_text(encoding="utf-8").split("```python\n")[1:]
    exec("".join(block.partition("```")[0] for block in blocks), {})
    assert "1001 8.0 correct" in capsys.readouterr().out
