"""Numbers and units as people type them."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.base.units import UNITS
from grader.key.model import Formula, Option, Question, Tolerance
from grader.kinds import key_text
from grader.marking.marks import mark_answer, preview
from grader.reading.limits import Unreadable
from grader.reading.quantity import read_calculation, read_plain
from grader.reading.spelling import normalise


def asked(value, unit="", **more):
    return Question("1a", "x", value, unit, **more)


def read(text, unit, language="en"):
    mark = mark_answer(asked(1.0, unit), text, language=language)
    assert mark.value is not None, mark
    return mark.value


def cases(table):
    return [(text, unit, value) for (value, unit), texts in table.items() for text in texts.split("|")]


UNAMBIGUOUS = {
    (7.25, "kN"): "7.25|7,25|7,25kN|+7.25 kN|  7.25\tkN |7.25 kN.|7.25 [kN]|7,25 (kN)|７.２５|7.2500|07.25|7250 N"
    "|A = 7.25 kN|A_y=7,25|F_1: 7.25|A ≈ 7.25|ca. 7,25 kN|~7.25|=29/4|A = 29/4 kN = 7.25 kN|7 1/4 kN|7¼ kN|29:4"
    '|7.25 KN|7.25 kn|7,25 Kilonewton|7 + 0.25 kN|7 kN + 250 N|(30 - 1)/4 kN|2*3.6250|14.5 x 0.5|"7.25"|7.25*kN'
    r"|14.5 sin 30° kN|14.5*cos(60°)|14.5*sin(30)|14.5 sin(pi/6)|14.5 kNm / 2 m|\frac{29}{4}\,\mathrm{kN}|7{,}25",
    (-36.0, "MPa"): "-36|−36|–36 MPa|‐36|- 36|'-36|(-36) MPa|-6^2|-36 N/mm2|-36 N/mm²|-36 N / mm^2|-36 N mm^-2|-36. MPa"
    "|-36 N·mm⁻²|-3,6 kN/cm²|-36 Mpa|-36 mpa|-36 MN/m**2|-36 N/(mm^2)|-360 bar|σ = −0,036 GPa|-36 N/mm/mm|-36 ㎫",
    (1234567.5, "N"): "1,234,567.5|1.234.567,5|1 234 567,5|1\u202f234\u00a0567.5|1'234'567.5|1’234’567.5|12,34,567.5",
    (4.2e5, "mm^4"): "4.2e5|4,2E5|4.2E+05|4.2 e5|4.2*10^5|4,2·10⁵|4.2 × 10^5|4.2x10^5|4.2 X 10**5|4.2*10^(5)|4.2e^5"
    r"|4.2 10^5|4.2⋅10^{5}|4.2D5|4,2 mal 10 hoch 5|4.2\cdot 10^{5}|42 cm⁴|42cm4|42 cm^4|4.2e-7 m^4|4.2·10⁻⁷ m⁴"
    "|4.2*10^-7 m4|4.2e−7 m^4|4.2*10-7 m4|4.200e5|4,200e5|4.200·10^5|21/5*10^5|420 000|10^5*4.2|4.2*10^5mm^4",
    (0.125, "mm"): "0.125|0,125|.125|,125|125 µm|125 μm|125um|1/8 mm|⅛|2^-3|0.125 000",
    (1800.0, "N*m"): "1800 Nm|1,8 kNm|1.8 kN m|1.8 kN*m|1.8 kN·m|1.8 kN-m|1.8 kN.m|180 kNcm|1.8e6 Nmm|1.8 KNm|1800 NM"
    "|1800 J|1.8 mkN|0.0018 MNm",
    (5e6, "N*m^2"): "5000 kNm²|5000 kNm2|5e12 Nmm^2|5 MN m^2",
    (3 * math.sqrt(2), "kN"): "3√2|3√2 kN|3*sqrt(2)|3 sqrt 2 kN|6/√2 kN|√18|3·2^0.5|3*2^(1/2)|3 Wurzel(2)"
    "|sqrt((3 kN)^2 + (3 kN)^2)",
    (25 * math.pi, "mm^2"): "25π|25 pi mm2|π·5²|pi/4*10^2 mm^2",
    (22.5, "deg"): "22.5°|22,5 °|22.5º|22.5 deg|22,5 Grad|22°30'|22° 30′ 0″|π/8 rad|22.5 degrees|atan(1)/2",
    (45.0, "deg"): "atan(1)°|arctan 1|tan^-1(1)",
    (900.0, "rpm"): "900 1/min|900/min|900 min^-1|900 min⁻¹|900 min-1|900 U/min|900 rev/min|900 RPM|15 Hz|15 1/s"
    "|30π rad/s",
    (30 * math.pi, "rad/s"): "900 rpm|900 1/min|30 pi 1/s",
    (1.2e-5, "1/K"): "1.2e-5 1/K|12e-6/K|1,2·10⁻⁵ K⁻¹|1.2e-5 /°C|12 µm/(m K)|12 ppm/K",
    (35.0, "K"): "35 °C|35°C|35 ℃|63 °F|35 Kelvin",
    (0.0015, ""): "0,15 %|1.5 ‰|1.5 mm/m|1500 µm/m|1500 µε|1.5 mrad",
    (24.0, "kip*in"): "2 kip-ft|2000 ft-lb|2000 lb·ft|24000 in lbs|2 kipft|2000 ft.lbf",
    (63.0, "in"): '5 ft 3 in|5\'3"|5.25 ft|63"|1600.2 mm',
    (36.0, "ksi"): "36000 psi|36 kips/in^2|36000 lb/in2",
}


@pytest.mark.parametrize("language", ["en", "de"])
def test_each_spelling_has_its_value_in_either_language(language):
    misread = {}
    for text, unit, value in cases(UNAMBIGUOUS):
        mark = mark_answer(asked(value, unit, tolerance=Tolerance(relative=1e-9)), text, language=language)
        if mark.verdict != "correct":
            misread[text] = mark.read_as or mark.reason
    assert misread == {}


@pytest.mark.parametrize(
    ("text", "english", "german"),
    [("36,000", 36000, 36), ("36.000", 36, 36000), ("1,250 + 0,5", 1.75, 1.75), ("12,500 × 10^3", 12.5e6, 12500)],
)
def test_a_numeral_with_two_readings_follows_the_language(text, english, german):
    assert (read(text, "N", "en"), read(text, "N", "de")) == (english, german)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("3,14,1", "decimal mark"),
        ("1.2.3", "decimal mark"),
        ("1,2345.6", "decimal mark"),
        ("12 5", "Two numbers"),
        ("100 N/mm 2", "Two numbers"),
        ("inf", "not a number"),
        ("NaN kN", "not a number"),
        ("1e400", "Exponents"),
        ("3*10^999", "Exponents"),
        ("8^8^8^8", "Exponents"),
        ("((9^99)^99)^99", "Exponents"),
        ("1^-1^-1^-1^-1", "stacked"),
        ("1/0", "finite"),
        ("sqrt(-4)", "finite"),
        ("(-8)^0.5", "finite"),
        ("7 kNx", "'kNx' is not a known unit"),
        ("7 k", "not a known unit"),
        ("7 kN + 2 m", "units"),
        ("7 or 8", "'or'"),
        ("A = 7, B = 8", "one answer"),
        ("(7", "ends too early"),
        ("7)", "out of place"),
        ("A =", "no value"),
        ("±7", "'±'"),
        ("__import__('os')", "'_'"),
        ("(" * 13 + "7" + ")" * 13, "nested more than 12"),
        ("7" * 501, "longer than 500"),
    ],
)
def test_unreadable_text_is_refused_with_its_reason_and_listed_for_review(text, reason):
    mark = mark_answer(asked(7, "kN"), text)
    assert (mark.verdict, mark.points) == ("unreadable", 0)
    assert reason in mark.reason
    assert mark.review


@pytest.mark.parametrize("text", ["", "  ", "-", "–", "\u00a0\u200b"])
def test_nothing_or_a_dash_is_blank(text):
    assert mark_answer(asked(0, "kN"), text).verdict == "blank"


@pytest.mark.parametrize(("text", "unit"), [("36 mPa", "MPa"), ("36 nm", "N*m"), ("36 Mm", "mm")])
def test_a_real_unit_in_the_wrong_case_is_wrong_but_listed_for_review(text, unit):
    mark = mark_answer(asked(36, unit), text)
    assert mark.verdict == "wrong"
    assert "would be right" in mark.review


def test_preview_shows_the_reading_and_nothing_of_the_key():
    assert preview(asked(1, "N*m"), "1,8 kNm", "de").read_as == "1,8 kN·m = 1800 N·m"
    assert preview(asked(1, "N*m"), "1,8 kNm", "de") == preview(asked(1800, "N*m"), "1,8 kNm", "de")
    assert preview(asked(1, "N"), "36,000", "en", others=["2,5"]).read_as == "36 N"
    assert "keine bekannte Einheit" in preview(asked(1, "N"), "3 Nx", "de").problem


PIECES = [
    *"0123456789.,+-*/^()eE ='\"°²⁻√π½%_{}\\:;xFL",
    *["10", "000", "99", "e99", "^99", "kN", "mm", "Mm/nm", "min", "max(", "sin", "atan2(", "ln", "exp", "alpha", "q0"],
]
SOUP = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)
SAMPLES = ({"F": 2.0, "L": 3.0, "alpha": 0.5, "q_0": 1.5},)
QUESTIONS = [
    asked(7, "kN"),
    asked(0, "", scale=1),
    asked(30, "deg", kind="axis"),
    asked(6, "N*m", kind="formula", formula=Formula("F*L", SAMPLES, (6.0,))),
    asked(0, kind="choice", options=(Option("up"), Option("down"))),
]


@settings(max_examples=400)
@given(SOUP | st.text(max_size=20) | st.builds(str.__mul__, SOUP, st.integers(2, 250)))
def test_any_text_gets_a_verdict(text):
    for question in QUESTIONS:
        mark = mark_answer(question, text)
        assert mark.verdict in ("correct", "wrong", "unreadable", "blank")
        assert mark.reason
        assert mark.value is None or math.isfinite(mark.value)


PLAIN = st.tuples(
    st.sampled_from(["", "-", "+"]),
    st.integers(0, 2000).map(str),
    st.sampled_from(["", ".5", ",25", ".125", ",000", ".00625"]),
    st.sampled_from(["", "e3", "E-05", "e+12"]),
    st.sampled_from(["", " "]),
    st.sampled_from([*UNITS, "", "°", "kNm", "N/mm2", "cm^4", "kN-m", "U/min", "°C", "MPA", "min-1"]),
).map("".join)


@settings(max_examples=300)
@given(PLAIN, st.sampled_from(".,"))
def test_the_short_cut_agrees_with_the_grammar(text, mark):
    text = normalise(text)
    try:
        slow = read_calculation(text, mark)
    except Unreadable:
        slow = None
    quick = read_plain(text, mark)
    assert quick is None or quick == type(slow)(float(slow.value), slow.unit, slow.unit_text)


@settings(max_examples=150)
@given(
    st.floats(1e-15, 1e15) | st.integers(-999_999, 999_999).map(lambda n: n / 1000),
    st.sampled_from([*UNITS, "", "kN*m", "N/mm^2", "1/K", "1/min", "kN*m^2", "deg/m", "N*m/m", "N/mm*m"]),
    st.sampled_from([Tolerance(relative=0.01), Tolerance(absolute=1e-9), Tolerance(figures=9), Tolerance()]),
    st.sampled_from(["en", "de"]),
    st.sampled_from(["en", "de"]),
)
def test_the_key_as_printed_is_correct_under_either_habit(value, unit, tolerance, printed, read_in):
    question = asked(value, unit, tolerance=tolerance)
    assert mark_answer(question, key_text(question, printed), language=read_in).verdict == "correct"
