"""Bars, shafts, stresses, columns, vessels and thin walls from a file, against values worked by hand."""

import json
import re
import shutil
from math import atan, cos, degrees, pi, radians, sin, sqrt
from pathlib import Path

import pytest
from pypdf import PdfReader

import loadcase

STARTERS = Path(__file__).parents[2] / "loadcase" / "starters"
MM = 'units = { length = "mm", force = "N" }\n'
US = 'units = { length = "in", force = "kip" }\n'
ROD = "bar.E = 200000\nbar.segments = [{ length = 400, A = 250 }, { length = 800, A = 250 }]\n"
ROUND = "shaft.G = 80000\nshaft.diameter = 40\nshaft.segments = [{ length = 500 }, { length = 1500 }]\n"
J = pi * 40**4 / 32
STOCKY = (
    "proportional_limit = 190, yield_stress = 235, tetmajer_a = 310, tetmajer_b = 1.14, E = 210000, diameter = 40, "
    'ends = "pinned-pinned"'
)
CASES = {
    "stepped bar": (
        MM + 'bar.forces = { B = "-30 kN", C = "10 kN" }\nbar.E = "200 GPa"\n'
        "bar.segments = [{ length = 500, diameter = 30, inner_diameter = 20 }, { length = 300, diameter = 10 }]",
        {"N_1": -20, "sigma_1": -160 / pi, "sigma_2": 400 / pi, "u_C": (-0.4 + 0.6) / pi, "R_A": 20},
    ),
    "bar between walls": (
        MM + ROD + 'bar.clamped = "both"\nbar.forces = { B = 30000 }',
        {"R_A": -20, "R_C": -10, "sigma_2": -40, "u_B": 0.16},
    ),
    "gap that closes": (
        MM + ROD + 'bar.clamped = "both"\nbar.gap = 0.12\nbar.forces = { B = 30000 }',
        {"R_C": -5, "N_1": 25, "u_C": 0.12},
    ),
    "gap that stays": (
        MM + ROD + 'bar.clamped = "both"\nbar.gap = 0.5\nbar.forces = { B = 30000 }',
        {"R_C": 0, "N_1": 30, "u_C": 0.24},
    ),
    "heated in US units": (
        US + 'bar = { clamped = "both", alpha = "6.5e-6 1/degF", heating = "60 degF", E = "29000 ksi", '
        'segments = [{ length = "2 ft", A = 0.25 }] }',
        {"sigma_1": -29000 * 6.5e-6 * 60, "R_B": -29000 * 6.5e-6 * 15},
    ),
    "core and sleeve": (
        MM + 'bar = { parallel = true, length = 500, forces = { B = "-90 kN" }, '
        "segments = [{ E = 200000, A = 300 }, { E = 100000, A = 300 }] }",
        {"N_1": -60, "sigma_2": -100, "u_B": -0.5},
    ),
    "heated pair": (
        MM + "bar = { parallel = true, length = 500, heating = 50, E = 100000, A = 100, "
        "segments = [{ alpha = 1e-5 }, { alpha = 2e-5 }] }",
        {"sigma_1": 25, "sigma_2": -25, "u_B": 0.375},
    ),
    "clamped shaft": (
        MM + ROUND + 'shaft.clamped = "both"\nshaft.torques = { B = "800 N*m" }',
        {"M_T1": 600, "M_T2": -200, "tau_max": 6e5 * 20 / J, "phi_B": degrees(6e5 * 500 / 8e4 / J)},
    ),
    "driven shaft": (
        MM + ROUND + 'shaft.clamped = "none"\nshaft.torques = { B = "500 N*m", C = "-200 N*m" }',
        {"M_T1": 300, "M_T2": -200, "phi_C": degrees((3e5 * 500 - 2e5 * 1500) / 8e4 / J)},
    ),
    "stresses": (
        MM + "stress = { sigma_x = -20, sigma_y = 90, tau_xy = 60, angle = 30, E = 200000, nu = 0.25 }",
        {
            "sigma_1": 35 + sqrt(6625),
            "phi_1": 90 - degrees(atan(60 / 55)) / 2,
            "sigma_n": 35 - 55 * cos(radians(60)) + 60 * sin(radians(60)),
            "tau_n": 55 * sin(radians(60)) + 30,
            "sigma_eq_M": sqrt(400 + 8100 + 1800 + 10800),
            "epsilon_x": -0.2125,
            "gamma_xy": 0.75,
        },
    ),
    "pure shear": (MM + "stress.tau_xy = -50", {"sigma_1": 50, "phi_1": -45, "sigma_eq_T": 100, "sigma_eq_R": 50}),
    "rosette": (
        MM + 'stress = { epsilon_x = "0.4 mm/m", epsilon_y = "-100 µε", epsilon_45 = 3e-4, E = 187500, nu = 0.25 }',
        {"gamma_xy": 0.3, "sigma_x": 75, "sigma_y": 0, "tau_xy": 22.5, "epsilon_z": -0.1},
    ),
    "cylinder": (
        MM + 'vessel = { pressure = "20 bar", diameter = 1000, thickness = 10, angle = 60, E = 200000, nu = 0.3 }',
        {
            "sigma_y": 100,
            "sigma_x": 50,
            "tau_max": 50,
            "tau_R": 25,
            "phi_1": 90,
            "sigma_n": 87.5,
            "Deltar": 500 * 85 / 2e5,
        },
    ),
    "twisted pipe": (
        MM + 'vessel = { pressure = 2, radius = 100, thickness = 4, closed = false, force = "-10 kN", torque = 5e6 }',
        {"sigma_y": 50, "sigma_x": -12.5 / pi, "tau_xy": -62.5 / pi},
    ),
    "sphere": (
        US + 'vessel = { shape = "sphere", pressure = "400 psi", radius = "2 ft", thickness = 0.5 }',
        {"sigma_y": 9.6, "tau_max": 4.8, "sigma_eq_M": 9.6},
    ),
    "flat column": (
        MM + 'column = { ends = "clamped-free", length = 1000, width = 60, height = 20, E = 70000, safety = 2, '
        'load = "3 kN" }',
        {"I_min": 4, "l_k": 2, "F_crit": 0.7 * pi**2, "F_allow": 0.35 * pi**2, "S_k": 0.7 * pi**2 / 3},
    ),
    "rolled column": (
        US + 'column = { ends = "pinned-pinned", length = "12 ft", I = 37.1, A = 9.13, E = 29000 }',
        {"F_crit": pi**2 * 29000 * 37.1 / 144**2, "lambda": 144 / sqrt(37.1 / 9.13)},
    ),
    "Tetmajer": (
        MM + f"column = {{ length = 800, {STOCKY} }}",
        {"lambda": 80, "sigma_crit": 218.8, "F_crit": 218.8 * 0.4 * pi},
    ),
    "box": (
        MM + 'thin_walled = { shape = "box", width = 100, height = 50, thickness = 5, web_thickness = 2, '
        'torque = "1 kN*m", length = 1000, G = 80000 }',
        {"tau_max": 50, "I_T": 1e4 / 90, "phi": degrees(1e9 / 8e4 / (1e8 / 90))},
    ),
    "I": (
        MM + 'thin_walled = { shape = "I", width = 100, height = 200, thickness = 9, web_thickness = 6, '
        "allowable_stress = 90 }",
        {"I_T": 6.3, "M_allow": 630},
    ),
    "slit tube": (
        MM + 'thin_walled = { shape = "round", radius = 30, thickness = 2, slit = true }',
        {"I_T": 0.016 * pi},
    ),
}


@pytest.fixture
def model(tmp_path):
    def model(text):
        (path := tmp_path / "model.toml").write_text(text, encoding="utf-8")
        return path

    return model


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_solve_and_an_exercise_give_the_values_worked_by_hand(text, expected, model, run):
    code, out, err = run("solve", model(text), "--json")
    assert code == 0, err
    solved = json.loads(out)["results"]
    assert {name: solved[name]["value"] for name in expected} == pytest.approx(expected, rel=1e-6, abs=1e-9)
    for name, value in expected.items():  # each alone, as its working must bring all that it needs
        questions = f'questions = [{{ value = "{name}", may_be_zero = true }}]'
        code, out, err = run("show", model(f'title = "T"\nstatement = "S"\n{questions}\n{text}'), "--json")
        assert code == 0, err
        assert json.loads(out)["answers"][name]["value"] == pytest.approx(value, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("case", ["heated in US units", "sphere", "rolled column"])
def test_us_units_stay_us_units(case, model, run, tmp_path):
    assert run("solve", model(CASES[case][0]), "--out", tmp_path / "report.pdf")[0] == 0
    words = "".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    assert "ksi" in words and not re.search("MPa|kN|mm|cm", words)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ROD + "bar.forces = { A = 5 }", "line 4, bar.forces.A: no load can act at A"),
        (ROD, "nothing loads the bar"),
        (ROD + "bar.gap = 1", "a gap needs a wall"),
        (ROD.replace("400", "-400") + "bar.forces = { B = 5 }", "length: this must be greater than zero"),
        (ROD + 'bar.forces = { B = "5 mm" }', "is not a force"),
        (ROD + 'bar.forces = { B = "F" }', "line 4, bar.forces.B"),
        ("stress = { sigma_x = 1, epsilon_x = 1e-3 }", "either stresses"),
        ("stress = { sigma_x = 1, E = 1000, nu = 0.7 }", "nu must lie between"),
        ("vessel = { pressure = 1, radius = 10, thickness = 5 }", "thicker than a fifth"),
        (
            'column = { ends = "pinned-pinned", length = 500, diameter = 40, E = 210000, yield_stress = 235 }',
            "too stocky",
        ),
        ("stress.sigma_x = 1\nvessel = { pressure = 1, radius = 10, thickness = 1 }", "exactly one of"),
    ],
)
def test_a_faulty_model_gets_one_message(text, message, model, run):
    code, _, err = run("solve", model(MM + text))
    assert code == 2 and message in err and "model.toml" in err, err


def test_an_unknown_result_is_answered_with_the_known_ones(model, run):
    code, _, err = run("show", model('title = "T"\nstatement = "S"\nquestions = ["epsilon_x"]\nstress.sigma_x = 5'))
    assert code == 2 and "line 3" in err and "sigma_1, sigma_2" in err


def test_a_wrong_wall_force_is_carried_on_and_costs_its_points(tmp_path):
    shutil.copy(STARTERS / "bar.toml", tmp_path)
    (tmp_path / "exam.toml").write_text('title = "T"\ncopies = 1\n[[problems]]\ntemplate = "bar.toml"\npoints = 6\n')
    loadcase.build(tmp_path / "exam.toml", tmp_path / "out")
    (sheet,) = json.loads((tmp_path / "out/key.json").read_text(encoding="utf-8"))["students"]
    F, d_1 = (sheet["problems"][0]["given"][name]["value"] for name in ("F", "d_1"))
    stress = 4000 * (F - 30) / pi / d_1**2
    (table := tmp_path / "answers.csv").write_text(f"student,1a,1b\n{sheet['id']},-30,{stress:.4f}\n")
    answers = loadcase.grade(tmp_path / "out", table).students[0].answers
    assert (answers["1a"].points, answers["1b"].verdict) == (0, "follow-through")


BUILT_UP = """title = "Nailed T"
statement = "Two boards."
units = { length = "mm" }
shapes = [
    { kind = "rectangle", centre = [0, "t/2"], width = "b", height = "t" },
    { kind = "rectangle", centre = [0, "t + b/2"], width = "t", height = "b" },
]
questions = [
    { kind = "shear-stress", V = "V", name = "middle" },
    { kind = "shear-stress", V = "V", z = "t", side = "above", name = "flange" },
    { kind = "shear-flow", V = "V", z = "t", name = "flow" },
    { kind = "nail-spacing", V = "V", z = "t", capacity = "F", rows = 2, name = "spacing" },
    { kind = "weld-stress", V = "V", z = "t", throat = "a", name = "weld" },
    { kind = "choice", text = "Why nails?", right = "Shear", wrong = ["Torsion"], name = "why" },
]
[givens]
b = "150 mm"
t = "30 mm"
a = "4 mm"
V = "9 kN"
F = "2 kN"
"""


def test_shear_in_a_built_up_section(model, run):
    """The centroid lies 60 mm below the top, and each board's 45 mm from it."""
    I = 150 * 30**3 / 12 + 30 * 150**3 / 12 + 2 * 4500 * 45**2
    T = 9000 * 4500 * 45 / I
    expected = {"middle": 9000 * 120 * 60 / I, "flange": T / 150, "flow": T, "spacing": 4000 / T, "weld": T / 8}
    code, out, err = run("show", model(BUILT_UP), "--json")
    assert code == 0, err
    assert {name: json.loads(out)["answers"][name]["value"] for name in expected} == pytest.approx(expected)
    code, _, err = run("show", model(BUILT_UP.replace('[0, "t/2"]', '["b/4", "t/2"]')))
    assert code == 2 and "product of inertia" in err


def exercise(questions, model, givens):
    return f'title = "T"\nstatement = "S"\nsymbolic = true\nquestions = {questions}\n{model}\n[givens]\n{givens}\n'


def test_an_exponent_is_no_given_named_e(model):
    strains = 'stress = { epsilon_x = "e", epsilon_y = "-200e-6", E = "150 GPa", nu = 0.5 }'
    text = exercise(["sigma_x"], strains, 'e = "0.6 mm/m"')
    assert loadcase.variant(model(text)).answers["sigma_x"].value == pytest.approx(200 * (0.6 - 0.1))


def test_a_shear_stress_that_comes_out_as_zero_has_a_direction(model):
    text = exercise(["phi_1"], 'stress = { sigma_y = "5 MPa", tau_xy = "-s" }', 's = "0 MPa"')
    assert loadcase.variant(model(text)).answers["phi_1"].value == pytest.approx(90)


@pytest.mark.parametrize(("second", "refused"), [("t", True), ("-3*s", False)])
def test_a_sheet_in_symbols_has_no_hidden_case(second, refused, model, run):
    stresses = f'stress = {{ sigma_x = "5*s", sigma_y = "{second}", tau_xy = "3*s" }}'
    givens = 's = { values = [10, 20], unit = "MPa" }\nt = { values = [30, 170], unit = "MPa" }'
    code, _, err = run("show", model(exercise(["phi_1", "tau_max"], stresses, givens)), "--symbolic")
    assert (code == 2, "which the sheet would not tell" in err) == (refused, refused), err
