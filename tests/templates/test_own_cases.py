"""A student's own values may lead to another case than the key's. All expected values are worked by hand."""

import pytest

from loadcase import variant

COLUMN = {"column": "round, free", "steel": "S355", "F": "200 kN", "L": "1 m", "d": "72 mm"}
ANGLE = {"heel": "top right", "b": "12 cm", "h": "16 cm", "t": "1 cm"}
SHEET = {"sigma_x": "10 MPa", "sigma_y": "-90 MPa", "tau_xy": "-45 MPa"}
VESSEL = {"axial_force": "no", "hypothesis": "tresca", "p": "1.2 MPa", "d": "280 mm", "t": "4 mm", "M_T": "24 kN*m"}
SKEW = {"section": "angle", "normal_force": "without", "b": "10 cm", "h": "18 cm", "t": "2 cm"}
SKEW |= {"M_y": "14 kN*m", "M_z": "-1 kN*m"}
SHAFT = {"overhang": "L/2", "middle": "3/2", "L": "0.8 m", "gamma": "77 kN/m^3", "sigma_allow": "9 MPa"}
PLATES = {"order": "fin inset box", "h": "14 cm", "b": "6 cm", "t": "2 cm"}
STRUT = {"strut": "inclined", "q": "32 kN/m", "L": "2.4 m", "h": "1.8 m", "d": "58 mm", "I": "5790 cm^4"}
TEE = {"section": "T", "material": "steel S235", "b": "13 cm", "t": "2.5 cm", "h": "13 cm", "s": "1 cm"}
FLAT = {"middle": "narrower", "side": "bottom", "F": "60 kN", "a": "65 mm", "b": "55 mm", "t": "20 mm"}
PANEL = {"layout": "panel", "material": "steel S355", "P": "4 kN", "b": "2.2 m", "h": "1.5 m", "d": "26 mm"}
BEAM = {"level": 1, "system": "PooR", "spans": "121", "point": 1, "loaded_span": 0, "line_load": "uniform"}
BEAM |= {"a": "1.5 m", "q": "15 kN/m", "F": "13 kN"}

# The exercise, its numbers, the student's earlier answers, the question, and its value in their case and in the key's.
CASES = [
    # 335 − 0.62 · 55.56, and π² · 210000/55.56²
    ("tetmajer-column", COLUMN, {"lambda": 55.56, "lambda_lim": 86.04}, "sigma_crit", 300.6, 671.5),
    # I_y < I_z, so the arctangent gives the axis of I_2
    ("angle-section", ANGLE, {"I_y": 346.9, "I_z": 708.9, "I_yz": 293.3}, "phi_1", 60.84, -29.16),
    # σ₃ = 0 is the largest of the three: 75/2, and (75 − 10)/2
    ("plane-stress", SHEET, {"sigma_1": -10, "sigma_2": -75}, "tau_max", 37.5, 32.5),
    # 51 ± 21.93 are both positive
    ("pressure-vessel", VESSEL, {"sigma_x": 60, "tau": 20, "sigma_1": 72.93}, "sigma_eq", 72.93, 43.86),
    # (±150 + √(150² + 4 · 60²))/2
    ("tube-combined-loading", {}, {"sigma": -150, "tau": 60}, "sigma_eq_R", 171.05, 21.05),
    # σ = 18.146 y + 13.070 z, at the tip (7.462, 6.538) and at the heel (−2.538, 6.538)
    ("skew-bending", SKEW, {"I_yz": 443.1}, "sigma_max", 220.9, 39.4),
    # 4 γ L²/σ = 21.90 mm, times 1.781/1.5³ in the middle and times 0.4 at the step
    ("stepped-shaft-self-weight", SHAFT, {"k_II": 0.4}, "R", 11.56, 8.761),
    # Section I now leads with 2125.9/10.6, and section III has 1000/7
    ("equal-area-sections", PLATES, {"I_y_III": 1000}, "W_max", 200.6, 142.9),
    # 1000 N·m over π · 40³/16 mm³
    ("clamped-shaft", {"layout": "sleeve", "d": "40 mm"}, {"M_T1": -1000}, "tau_1", 79.58, -79.58),
    # B carries 45 kN: 45²/(2 · 32) kN·m in the span and 15.84 kN·m at the clamp, over 429 cm³
    ("strutted-beam", STRUT, {"S": -75}, "sigma_b", 73.75, -36.92),
    # The axis lies in the web: 235 · (32.5 · 2.25 + 1²/2 + 12²/2), and 235 · (13 · 3.5²/2 + 13 · 1²/2 + 13 · 5.5)
    ("plastic-moment", TEE, {"z_pl": 3.5}, "M_pl", 34.22, 37.04),
    # 24.79 and 20 over 46.15
    ("eccentric-tension", FLAT, {"sigma_bottom": 20}, "k", 0.5372, 0.4333),
    # The post has 20.66/2.727, the top bar 9.606/1
    ("truss-buckling", PANEL, {"S_II": -1}, "nu_II", 7.577, 9.606),
]


@pytest.mark.parametrize(("name", "numbers", "earlier", "asked", "own", "other"), CASES, ids=[c[0] for c in CASES])
def test_the_case_of_the_student_follows_and_that_of_the_key_does_not(name, numbers, earlier, asked, own, other):
    sheet = variant(name, set=numbers)
    assert sheet.mark(earlier | {asked: own})[asked].verdict == "follow-through"
    assert sheet.mark(earlier | {asked: other})[asked].verdict == "wrong"


def test_own_reactions_may_move_the_largest_moment_under_the_line_load():
    marks = variant("random-beam", set=BEAM).mark({"A_y": 18, "D": 2, "M_max": 18**2 / (2 * 15)})
    assert marks["M_max"].verdict == "follow-through"


def test_the_height_follows_from_the_size_of_a_moment_with_the_wrong_sign():
    sheet = variant("uniform-strength-beam", symbolic=True, set={"load": "cantilever-force"})
    assert sheet.mark({"M(x)": "2 P x", "h(x)": "sqrt(12 P x/(b sigma_0))"})["h(x)"].verdict == "follow-through"


def test_a_wrong_limit_of_slenderness_leads_to_tetmajer():
    marks = variant("tetmajer-column", set=COLUMN).mark({"lambda": 111.1, "lambda_lim": 120, "sigma_crit": 266.1})
    assert marks["sigma_crit"].verdict == "follow-through"


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("euler-column", "F_crit"),
        ("euler-column", "F_R"),
        ("tetmajer-column", "sigma_crit"),
        ("inclined-weld", "F_allow"),
        ("cranked-cantilever", "sigma_eq"),
        ("propped-cantilever", "B"),
    ],
)
@pytest.mark.parametrize(("language", "word"), [("en", "compression"), ("de", "Druck")])
def test_compression_beside_a_magnitude_is_a_remark(name, asked, language, word):
    sheet = variant(name, language=language)
    answer = sheet.answers[asked]
    typed = f"{answer.value:.2f} {answer.unit} ({word})".replace(".", "," if language == "de" else ".")
    assert sheet.mark({asked: typed})[asked].verdict == "correct"


@pytest.mark.parametrize("seed", range(1, 9))
def test_the_mean_stress_in_the_web_of_a_hat_does_not_pass(seed):
    sheet = variant("shear-centre", seed=seed, set={"shape": "hat"})
    V, h, t = (sheet.given[name].value for name in ("V", "h", "t"))
    assert sheet.mark({"tau_3": 1000 * V / (h * t)})["tau_3"].mistake == "mean-stress-in-the-web"


def test_in_symbols_the_hat_is_drawn_only_on_request():
    assert "hat" not in {variant("shear-centre", seed=seed, symbolic=True).choices["shape"] for seed in range(1, 17)}
    assert variant("shear-centre", symbolic=True, set={"shape": "hat"}).choices["shape"] == "hat"


@pytest.mark.parametrize("seed", range(1, 13))
def test_coupled_beams_cannot_be_taken_as_equally_stiff(seed):
    sheet = variant("coupled-beams", seed=seed, set={"link": "hinge", "load": "uniform"})
    q, a, b = (sheet.given[name].value for name in "qab")
    assert sheet.mark({"X": 3 * q * a**4 / (8 * (a**3 + b**3))})["X"].mistake == "beams-taken-as-equally-stiff"


@pytest.mark.parametrize(
    ("name", "choices", "first", "second"),
    [
        ("heated-stepped-bar", {}, "l_1", "l_2"),
        ("clamped-shaft", {"layout": "solid"}, "l_1", "l_2"),
        ("thermal-truss", {"layout": "corner", "heated": 1}, "b", "h"),
    ],
)
def test_lengths_whose_ratio_matters_differ(name, choices, first, second):
    for seed in range(1, 21):
        given = variant(name, seed=seed, set=choices).given
        assert given[first].value != given[second].value
