"""A lecturer's own data and questions, without Python."""

import json
import math
import shutil
from pathlib import Path

import pytest

import loadcase
from grader.base.errors import InputError
from grader.key.file import load_key

ROOT = Path(__file__).parents[2]
BEAM = """title = "Beam"
statement = "A beam."
nodes = {{ A = [0, 0], B = ["a", 0], C = ["a + b", 0] }}
beams = [{{ nodes = ["A", "C"], E = "200 GPa", I = "2667 cm^4" }}]
supports = [{{ at = "A", kind = "pin" }}, {supports}]
loads = [{loads}]
questions = [{questions}]
[givens]
q = "25 kN/m"
a = "4 m"
b = "6 m"
"""
AT_B, AT_C = ('{ at = "' + node + '", kind = "roller" }' for node in "BC")
ON_AB = '{ kind = "line", on = "AB", y = "-q" }'
BASED = """based_on = "stepped-bar"
statement = "Our own words about $F$."
set = { parts = 2, step_force = "none" }
questions = [
    { name = "sigma_2", text = "Our own question?", unit = "ksi" },
    "sigma_1",
    { kind = "formula", name = "nu", formula = "R / sigma_2", unit = "", text = "Safety?" },
]
[givens]
F = { from = 2, to = 4, unit = "kip" }
R = "235 N/mm²"
"""


@pytest.fixture
def written(tmp_path):
    def written(text, name="own.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return written


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("30 kNm", 30, "kN*m"),
        ("30lb", 30, "lbf"),
        ("770 µε", 770, "µm/m"),
        ("2,5 kip-ft", 2.5, "kip*ft"),
        ("1.2e-5 /K", 1.2e-5, "1/K"),
        ("40 °F", 40, "degF"),
        ("30°", 30, "deg"),
        ("8 cm⁴", 8, "cm^4"),
    ],
)
def test_a_given_takes_any_spelling_of_its_unit(written, text, value, unit):
    question = '{ kind = "formula", name = "phi", formula = "atan2(3*a, 4*a)", unit = "°", text = "Angle?" }'
    drawn = loadcase.variant(
        written(f'title = "T"\nstatement = "S"\nquestions = [{question}]\n[givens]\na = "1 m"\nX = "{text}"')
    )
    assert (drawn.given["X"].value, drawn.given["X"].unit) == (value, unit)
    assert drawn.answers["phi"].value == pytest.approx(36.8699)


def test_a_load_on_one_span_of_a_continuous_beam(written):
    """By the equation of three moments, M_B = -q a³ / 8(a + b)."""
    questions = '{ kind = "reaction", at = "A", direction = "y" }, { kind = "bending-moment", at = "B" }'
    drawn = loadcase.variant(written(BEAM.format(supports=f"{AT_B}, {AT_C}", loads=ON_AB, questions=questions)))
    assert [each.value for each in drawn.answers.values()] == pytest.approx([45, -20])


def test_a_varying_load_runs_on_over_a_split(written, run):
    model = """nodes = { A = [0, 0], B = [2, 0], C = [6, 0] }
beams = [{ nodes = ["A", "C"], E = 1, I = 1 }]
supports = [{ at = "A", kind = "pin" }, { at = "C", kind = "roller" }]
loads = [{ kind = "line", on = "AC", y = [0, -3] }, { kind = "line", on = "BC", y = -3 }]
"""
    reactions = json.loads(run("solve", written(model), "--json")[1])["reactions"]
    assert (reactions["A"]["y"], reactions["C"]["y"]) == pytest.approx((9 / 3 + 12 / 3, 18 / 3 + 24 / 3))
    code, _, err = run("solve", written(model.replace('"BC"', '"CB"')))
    assert code == 2 and "loads[2].on: no beam runs straight from C to B" in err


def test_functions_are_asked_and_marked(written):
    asked = ", ".join(f'{{ kind = "function", of = "{of}", on = "{on}" }}' for of, on in (["M", "AB"], ["V", "BC"]))
    drawn = loadcase.variant(written(BEAM.format(supports=AT_C, loads=ON_AB, questions=asked)))
    right = {"M_AB": "q*a*(a/2 + b)/(a + b)*x_1 - q*x_1^2/2", "V_BC": "-20 kN"}
    assert [mark.verdict for mark in drawn.mark(right).values()] == ["correct", "correct"]
    assert drawn.mark({"M_AB": "q*a*x_1/2 - q*x_1^2/2"})["M_AB"].verdict == "wrong"
    line = BEAM.format(supports=AT_B, loads=ON_AB, questions='{ kind = "function", of = "w", on = "AB", name = "w" }')
    curve = "q*(x_1^4 - 2*a*x_1^3 + a^3*x_1)/(24*E*I)"
    assert loadcase.variant(written(line)).mark({"w": curve})["w"].verdict == "correct"
    with pytest.raises(InputError, match="one of: AB, BC"):
        loadcase.variant(written(line.replace(', on = "AB", name', ", name")))


def test_the_right_option_moves_and_is_marked(written):
    path = written((ROOT / "loadcase/starters/choice.toml").read_text(encoding="utf-8"))
    drawn = [loadcase.variant(path, seed=seed) for seed in range(12)]
    assert len({each.answers["stress"].letter for each in drawn}) > 2
    for each in drawn:
        letter = each.answers["stress"].letter
        assert f"{letter}  8" in each.text() and each.mark({"stress": letter})["stress"].verdict == "correct"
    with pytest.raises(InputError, match="two options read the same"):
        loadcase.variant(written(path.read_text(encoding="utf-8").replace('"$2$", "$4$", "$16$"', '"$8$"')))


def test_a_file_rewords_a_catalogue_exercise(written):
    drawn = loadcase.variant(written(BASED), seed=3)
    force, d_2 = drawn.given["F"], drawn.given["d_2"].value
    stress = force.value * 4448.22 / (math.pi * d_2**2 / 4)
    assert force.unit == "kip" and 2 <= force.value <= 4 and list(drawn.answers) == ["sigma_2", "sigma_1", "nu"]
    assert (drawn.answers["sigma_2"].value, drawn.answers["nu"].value) == pytest.approx(
        (stress / 6.89476, 235 / stress), 1e-5
    )
    assert "Our own words" in drawn.text() and "round parts" not in drawn.text()
    marks = drawn.mark({"sigma_2": f"{1.7 * stress} MPa", "nu": f"{235 / 1.7 / stress}"})
    assert marks["nu"].verdict == "follow-through"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("stepped-bar", "steped-bar", "Did you mean 'stepped-bar'"),
        ("stepped-bar", "../stepped_bar.py", "has no exercise"),
        ('"sigma_1"', '"sigma1"', r"questions\[2\]: stepped-bar does not ask 'sigma1'"),
        ("F = {", "F0 = {", "givens.F0: stepped-bar has no such given"),
        ('unit = "kip"', 'unit = "m"', "F needs values above zero in a unit like 'kN'"),
        ('unit = "ksi"', 'unit = "kN"', "does not fit sigma_2"),
    ],
)
def test_a_slip_in_a_based_file_is_named(written, old, new, words):
    with pytest.raises(InputError, match=words):
        loadcase.variant(written(BASED.replace(old, new)))


def test_an_exam_keeps_the_base_through_an_upgrade(written, tmp_path, monkeypatch):
    (catalogue := tmp_path / "catalogue").mkdir()
    base = Path(shutil.copy(ROOT / "templates/bars/stepped_bar.py", catalogue))
    monkeypatch.setattr("generator.catalogue.finding.shipped_folders", lambda: [catalogue])
    written(BASED)
    exam = 'title = "T"\nseed = 1\ncopies = {}\n[[problems]]\ntemplate = "own.toml"\n'
    loadcase.build(written(exam.format(1), "exam.toml"), tmp_path / "exam")
    base.write_text(base.read_text(encoding="utf-8").replace("stress in part 1", "stress in the first part"), "utf-8")
    built = loadcase.build(written(exam.format(2), "exam.toml"), tmp_path / "exam")
    assert any("mended version of stepped-bar" in notice for notice in built.notices)
    assert all("part 1" in each.questions[1].text for each in load_key(tmp_path / "exam").students)
    loadcase.build(tmp_path / "exam.toml", tmp_path / "exam", keep_variants=True)
    assert all("first part" in each.questions[1].text for each in load_key(tmp_path / "exam").students)


def test_own_data_beyond_the_limits_of_realism_are_built_with_a_warning(written, tmp_path):
    exam = 'title = "T"\nseed = 1\ncopies = 1\n[[problems]]\ntemplate = "pressure-vessel"\n'
    built = loadcase.build(written(exam + 'set = { p = "20 MPa", d = "300 mm", t = "3 mm" }'), tmp_path / "exam")
    assert any("keep sigma_eq below 220 MPa" in notice for notice in built.notices)
    assert load_key(tmp_path / "exam").students[0].questions[0].value == pytest.approx(20 * 150 / 3)


def test_data_for_which_the_solution_does_not_hold_are_still_refused(written, tmp_path):
    exam = 'title = "T"\nseed = 1\ncopies = 1\n[[problems]]\ntemplate = "heated-stepped-bar"\n'
    with pytest.raises(InputError, match="needs sigma_2 below 0 MPa"):
        loadcase.build(written(exam + 'set = { gap = "yes", delta = "5 mm" }'), tmp_path / "exam")


def test_a_value_in_another_unit_is_printed_round():
    assert loadcase.variant("stepped-bar", set={"F": "1.5 kip"}).given["F"].value == 6.672
