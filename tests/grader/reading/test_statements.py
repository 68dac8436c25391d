"""All that may stand around a value: labels, remarks, conditions, and the value once more."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.marking.marks import mark_answer
from grader.marking.typed_key import question_from


def marked(key, text, language="de", **changes):
    return mark_answer(replace(question_from(key, "0.2%", "en"), **changes), text, language=language)


def failures(table, verdict, language="de"):
    marks = {(key, text): marked(key, text, language) for key, texts in table.items() for text in texts.split("¦")}
    return {case: mark.read_as or mark.reason for case, mark in marks.items() if mark.verdict != verdict}


LABELS = {
    "7.5 kN": "b) 7.5¦(c) A = 7.5¦2b: 7,5 kN¦3) 7.5¦A_x : 7.5¦F_{Ax} = 7.5¦=> A = 7.5¦⇒ 7,5¦A ~ 7.5¦A := 7.5"
    "¦Lagerkraft A = 7,5¦force in bar 3 = 7.5¦Stab 3: 7,5¦The result is 7.5 kN¦N(x=0) = 7.5¦max F = 7.5¦7.5 kN = A"
    "¦A [N] = 7500¦A in N = 7500¦A/kN = 7.5¦„7,5 kN“¦F <= 7.5¦höchstens 7,5 kN",
    "32 mm": "d ≥ 32¦d_erf > 32 mm¦Ø32¦at least 32 mm¦min. 32¦32 mm (min)¦32 mm min¦Δl = 32¦Delta l = 32",
    "1.8": "S = 1.8 [-]¦1.8x¦1,8fach¦1.8 (dimensionless)¦F.S. = 1.8¦S = 1.8 > 1.5 → ok",
    "q a^2/2": "b) qa²/2¦M_A : qa^2/2¦M(a) = qa^2/2¦qa^2/2 = M¦M = M_1 + M_2 = qa^2/2¦M = q a^2 - A a = qa^2/2",
}
REMARKS = {
    "7.5 kN": "7.5 kN!¦7,5 kN;¦7.50… kN¦7.5 kN (2 s.f.)¦7,5 kN (gerundet)¦7.5 kN ✓¦7.5 kN at C¦7.5 kN (at midspan)"
    "¦7.5 kN @ x=3m¦7,5 kN bei x = 1,5 m¦7.5 kN (x = L/2)¦7.5 kN for 0 < x < L¦7.5 kN (< 9 kN)",
    "96 MPa": "σ = 96 MPa < σ_zul = 120 MPa¦96 MPa ≤ R_e¦96 MPa (nach Mises)¦σ oben = 96¦96 N/mm² (MPa)",
    "6 kN": "min 6 < 9 kN¦max 6 at x = 2 m",
    "0 kN": "zero¦Null¦Nullstab¦S_2 = 0 (zero-force member)¦0 (T)",
    "q a^2/2": "qa^2/2;¦qa^2/2 at x = a¦qa^2/2 (an der Einspannung)¦qa^2/2 für 0 ≤ x ≤ a",
}
RESTATED = {
    "7.5 kN": "7.5 kN (7500 N)¦7500 N (= 7.5 kN)¦7.5kN[7500N]¦15/2 kN (7.5 kN)¦7.5 (7500 N)¦7.5 kN (≈ 1690 lbf)"
    "¦A = 15/2 = 7.5 kN¦A = 3qL/8 = 7.5 kN¦A = 2 F = 7.5 kN¦A = 2 m g = 7.5 kN¦A = 7.5 kN = F/2¦A = 15000/2 = 7.5 kN"
    "¦7.5 kN (Zug) (7500 N)¦7.5 kN (7500 N, Zug)¦3(2.5)¦(3)(2.5)¦3 (1 + 1.5)¦3 kN/m (2.5 m)¦(7.5) kN",
    "7500 N": "15/2 = 7.5 kN¦7500 = 7.5 kN",
    "96.1 MPa": "σ = 12500/130 = 96.1¦σ = 12.5/130 = 96.1 MPa",
    "45 deg": "45° (0.785 rad)¦π/4 = 45°¦45° (π/4)",
    "3 q L/8": "3qL/8 (0.375 qL)¦3qL/8 (= 0.38 qL)¦B = 3qL/8 = 0.375qL",
    "F (L - a)^2": "F (L-a) (L-a)¦(L-a) (L-a) F¦F(L-a)^2 = F(a-L)^2",
}
NOTATIONS = {
    "30 mm": r"\sqrt[3]{27000}¦∛27000 mm¦³√27000¦cbrt(27000)¦3. Wurzel(27000)¦∜810000¦27000^⅓¦|-30|¦30 in mm¦30 (in mm)"
    r"¦15 sec(60°)¦30 cot 45°¦60 sin(90-60)¦30000 µ¦\(30\ \text{mm}\)¦30~\mathrm{mm}¦\SI{3}{\centi\metre}¦\boxed{30}",
    "96 MPa": r"96\,\frac{\mathrm{N}}{\mathrm{mm}^{2}}¦96 Newton pro Quadratmillimeter¦96 N/qmm"
    "¦96000 kilopascals¦96 МПа",
    "63.25 in": "63-1/4 in¦5'-3 1/4\"¦5 ft 3-1/4 in¦5 feet 3.25 inches¦63.25 in.",
    "3 kip*ft": "3 k-ft¦3 ft-k¦36 in.-kips¦3000 ft.-lbs.",
    "1.5 in": "1-½ in¦1-1/2 inches",
    "2 in^2": "2 in.²¦2 sq. in.¦2 square inches",
    "25 K": "25 °K¦25 Grad Celsius¦25 deg C¦25 C¦45 degrees Fahrenheit",
    "20 deg": "20⁰¦20ᵒ¦20^o¦0.349 rads",
    "0.0006": "600µ¦600 microstrains¦0.0006 in./in.¦6EE-4¦6*^-4¦6,0.10^-4",
    "2 W": "2000 mW¦2 watts",
    "F l^3/(3 E I)": r"\frac{F\ell^3}{3EI}¦\frac13\frac{Fl^3}{EI}¦F x l^3/(3 x E x I)¦F.l^3/(3.E.I)¦Fl^3:(3EI)"
    "¦F/(3EI) l^3¦F/(3EI)(l^3)¦Fl^3/(3)(E)(I)",
    "F_up a/M_max": "a F_up/M_max",
    "E/((1 + nu)(1 - 2 nu))": "E/(1+ν)(1-2ν)",
    "2 F": "F/sin30¦F/cos(60)¦F/sin(30 deg)¦4 sin 30 F¦F csc 30°¦F sec(90-30)¦|-2|F¦F∛8",
    "F max(x - a, 0)^2": "F<x-a>^2¦F⟨x−a⟩²¦F(x-a)^2<x-a>^0",
}
SOLVED = {"F x^2/(2 E I)": "EI w(x) = Fx^2/2¦EIw = Fx^2/2¦2 E*I*w(x) = Fx^2¦-w = -Fx^2/(2EI)"}
REFUSED = {
    "7.5 kN": "not 7.5¦nicht: 7,5¦7.5 or 8¦7,5 kN (oder 8 kN)¦7.5 kN each¦7.5 kN down¦7.5 kN ↑¦7.5 kN →¦nach oben: 7,5"
    "¦unten: 7,5¦7.5 +- 0¦7.5 +/- 0.1¦(7.5)¦'(7,500.00)¦-A = 7.5¦A/2 = 7.5¦2 A = 7.5¦A + B = 7.5¦sin(A) = 7.5¦EIw = 7.5"
    "¦7.5 kN = 2A¦A = F/2 → 2A = 7.5¦A ≠ 7.5¦7.5 kN (9 kN)¦9 kN = 7.5 kN¦7.5 kN (-7.5 kN)¦7.5 kN (2)¦7.5 kN (5 %)"
    "¦7.5 kN (g)¦7.5 kN (2 m)¦7.5 kN / 7500 N¦A = 3 kN B = 7.5 kN¦A=3,B=7.5¦A = 3 kN / B = 7.5 kN¦7.5 kN (A = 9 kN)"
    "¦7.5 kN at x = 2 m 9 kN¦7.5 kN at 180°¦7.5 kN (Nullstab)¦7.5 kN (-)¦7.5 kN perhaps¦Durck: 7,5¦compresion = 7.5"
    "¦Stabdruckkraft = 7,5¦1: 7.5 kN¦(1) 7.5¦5 < A < 7.5¦F_zul = 7.5 kN > F = 5 kN¦7.5 kN in T¦|S| = 7.5¦7.5sf¦7.10^2",
    "0 kN": "S > 0¦at least 0",
    "3 kN": "3 kN. T¦3… T¦3 kN < 0¦3 kN (< 0)¦-3 kN > 0",
    "F a/2": "w/2 = Fa/2¦w + a = Fa/2¦w^2 = Fa/2¦EI w = Fa/2¦a w'' = Fa/2¦Fa/3 = Fa/2¦Fa/2 = -M¦Fa/2 or Fa¦Fa/2 cw"
    "¦A = Fa/3 B = Fa/2¦(a) F/2¦F<a-F>^-1",
}


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("table", [LABELS, REMARKS, RESTATED, NOTATIONS, SOLVED])
def test_what_is_recognised_leaves_the_value_as_it_is(table, language):
    assert failures(table, "correct", language) == {}


@pytest.mark.parametrize("language", ["en", "de"])
def test_what_could_change_the_meaning_is_refused(language):
    assert failures(REFUSED, "unreadable", language) == {}


def test_a_left_side_is_solved_only_for_the_symbol_that_is_asked_for():
    key = "M_0 (L^2 x - x^3)/(6 E I L)"
    verdicts = {
        "EI w(x) = M0/(6L)(L^2x-x^3)": "correct",
        "EIw = M0/(6L)(L^2x-x^3)": "correct",
        "EI w(x) = M0/(6EIL)(L^2x-x^3)": "wrong",
        "EI w'(x) = M0/(6L)(L^2x-x^3)": "unreadable",
        "EI w(L) = M0/(6L)(L^2x-x^3)": "unreadable",
        "EI u(x) = M0/(6L)(L^2x-x^3)": "unreadable",
    }
    assert {text: marked(key, text, symbol="w(x)").verdict for text in verdicts} == verdicts


def test_the_value_before_a_limit_counts_and_not_the_limit():
    assert marked("120 MPa", "σ = 96 MPa < σ_zul = 120 MPa").verdict == "wrong"
    assert marked("96 MPa", "σ_zul = 120 MPa > σ = 96 MPa").verdict == "unreadable"
    assert marked("9 kN", "F_zul = 9 kN > F = 5 kN", symbol="F_zul").verdict == "correct"


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("7.46 kN", "7.5 kN = 7.46 kN"),
        ("-7 kN", "(7) kN"),
        ("2.75 in", "2-3/4"),
        ("2 MW", "2 mW"),
        ("F/2", "F/2 (F/3)"),
    ],
)
def test_a_second_meaning_that_would_pass_is_listed_for_review(key, text):
    mark = marked(key, text)
    assert mark.verdict == "wrong"
    assert mark.review


COMPRESSION = (
    "{} (C)¦{} (D)¦{} Druck¦{}, compressive¦{} in compression¦{} → Druckstab"
    "¦(Druck) {}¦SDruck = {}¦Druck: {}¦Druckkraft S = {}"
)
TENSION = "{} (T)¦{} (Z)¦{} Zug¦{} (tensile)¦{} auf Zug¦Zugstab: {}¦tension {}"


@pytest.mark.parametrize("value", ["7.5 kN", "sqrt(3) F"])
@pytest.mark.parametrize(
    ("sense", "key_sign", "sign", "forms", "verdict", "review"),
    [
        ("tension", "-", "", COMPRESSION, "correct", False),
        ("tension", "-", "-", COMPRESSION, "correct", False),
        ("tension", "", "", COMPRESSION, "wrong", False),
        ("tension", "-", "+", COMPRESSION, "unreadable", True),
        ("tension", "", "", TENSION, "correct", False),
        ("tension", "-", "", TENSION, "wrong", False),
        ("tension", "-", "-", TENSION, "unreadable", True),
        ("size", "", "", COMPRESSION, "correct", False),
        ("size", "", "", TENSION, "correct", False),
        ("size", "", "-", COMPRESSION, "unreadable", True),
        ("", "-", "", COMPRESSION, "correct", False),
        ("", "", "", COMPRESSION, "wrong", True),
        ("", "", "-", COMPRESSION, "wrong", True),
    ],
)
def test_tension_and_compression(value, sense, key_sign, sign, forms, verdict, review):
    for form in forms.split("¦"):
        mark = marked(key_sign + value, form.format(sign + value), sense=sense)
        assert (mark.verdict, bool(mark.review)) == (verdict, review), form


def test_a_letter_or_word_gives_no_sign_where_it_means_something_else():
    assert marked("3 t", "3 T").verdict == "correct"
    assert marked("5 bar", "Druck: 5 bar").verdict == "correct"
    assert marked("T/(2 A)", "1/(2A) (T)").verdict == "correct"
    assert marked("-3 kN*m", "3 kNm (C)").verdict == "unreadable"
    assert marked("-3 kN", "3 kN (D)", "en").verdict == "unreadable"


LEAD_INS = "¦a) ¦1b: ¦2) ¦2: ¦(2) ¦2. ¦B = ¦S_1=¦Stab 2: ¦-> ¦ca. ¦≥ ¦min ¦Zug: ¦N(2) = "
LEAD_INS += "¦ΣM = 0 → B = ¦2B = 8 → B = ¦3qL/8 = ¦Kraft im Rohr: "
ENDINGS = (
    ".¦!¦…¦ (T)¦ T¦(t)¦ Zug¦ (3 s.f.)¦ 3sf¦, 2 dp¦ min¦ (max)¦ at x = 2 m¦ @ 2 m¦ (x=2)¦ für S = 2¦ < 1e9 kN¦ in Stab 2"
    "¦ (2)¦ (2 m)¦ (5 %)¦ [-]¦ ok¦ at the top¦ im Rohr¦ (gewählt: 6 kN)¦, use 6¦ 6 gewählt¦ → gew. M6"
)
BEFORE = st.sampled_from(LEAD_INS.split("¦"))
AFTER = st.lists(st.sampled_from(ENDINGS.split("¦")), max_size=3).map("".join)
JOINTS = st.sampled_from([" ({})", " (= {})", " [{}]", " = {}", " ≈ {}", " → {}", ", {}", " or {}", " (ca. {})"])
PROPERTY = settings(max_examples=300, derandomize=True, deadline=None)
FORCE = question_from("1 kN", "1%", "en")
MOMENT = question_from("q L^2 + F a", "1%", "en")


@PROPERTY
@given(BEFORE, st.integers(-9999, 9999), st.sampled_from(["{} kN", "{}", "{}kN", "2*{}/2 kN"]), st.data(), AFTER)
def test_a_remark_a_label_or_a_restated_value_never_makes_another_number(before, hundredths, form, data, after):
    value = hundredths / 100
    again = st.sampled_from([f"{value * 1000:.0f} N", f"{value:.1f} kN", f"{value:.0f} kN", f"{value / 1000:.2e} MN"])
    restated = data.draw(st.just("") | st.builds(str.format, JOINTS, again))
    mark = mark_answer(FORCE, before + form.format(value) + restated + after)
    assert mark.verdict == "unreadable" or mark.value == pytest.approx(value)


@PROPERTY
@given(BEFORE, st.sampled_from(["3qL^2/8", "Fa/4 + qL^2/8", "-F(L-a)/8", "q a L/16"]), JOINTS, st.booleans(), st.data())
def test_nor_another_formula(before, formula, joint, restate, data):
    after = data.draw(st.sampled_from(["", ";", " (Zug)", " (T)", " at x = L/2", " (x = a)", " für 0 < x < L", " ok"]))
    restated = joint.format(f"2*({formula})/2") if restate else ""
    mark = mark_answer(MOMENT, before + formula + restated + after)
    assert mark.verdict == "unreadable" or mark.read_as == mark_answer(MOMENT, formula).read_as


@PROPERTY
@given(
    st.sampled_from(["", "B=", "S_1 = ", "σx = ", "T = ", "e = ", "M_max = ", "Druck=", "N_Zug = ", "EIw = ", "no="]),
    st.sampled_from(
        ["7", "-7.5", "+1,250", "−0", "1.250e3", "10", "2,5·10^3", "-1.250*10^-2", "15/4", "-0,3/0.7", "1/0", "3/1,250"]
    ),
    st.sampled_from(["", "°", " kN", "N", " T", " in", " min", " N/mm²", " N/mm2", " kN·m", " C", " t", "K"]),
    st.sampled_from(["1 kN", "1 MPa", "1 kN*m", "1 mm", "1 deg", "1 K", "1 t", "1"]),
)
def test_the_short_cut_for_plain_numbers_changes_no_reading(label, number, unit, key):
    quick, slow = (marked(key, label + number + unit + end) for end in ("", ";"))
    assert (quick.verdict, quick.read_as) == (slow.verdict, slow.read_as)
