"""Formulas: in keys, in authors' files, and as students type them."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.base.errors import InputError
from grader.base.units import unit
from grader.reading.expression import Number, evaluate, parse_formula, read_quantity, symbols_in
from grader.reading.printing import write_formula

F, L, E, I, N, S, a, d, q, q_0, alpha, gamma, dT, sigma = values = (
    1.3, 2.1, 3.7, 0.9, 1.9, 2.3, 0.7, 0.6, 1.7, 2.9, 0.4, 1.1, 3.1, 4.3,
)  # fmt: skip
NAMES = ("F", "L", "E", "I", "N", "S", "a", "d", "q", "q_0", "alpha", "gamma", "DeltaT", "sigma_allow")
VALUES = dict(zip(NAMES, values, strict=True))

TYPED = {
    F * L**3 / (3 * E * I): r"F L^3/(3EI)|FL³/3EI|F*L**3/(3*E*I)|1/3 FL^3/EI|F·L³ / 3 E I|(1/3)(FL^3)/(EI)|L^3F/3/E/I"
    r"|fl^3/(3ei)|\frac{F L^{3}}{3 E I}|FL^3(3EI)^-1|⅓ FL³/EI",
    3 * q * L / 8: "3qL/8|3/8 qL|3/8qL|0.375qL|0,375 q L|q L 3/8|q*3/8 L",
    q_0 * L**2 / 8: "q0L^2/8|q_0 L²/8|q₀L²/8|q_{0}L^2/8|q_0L^2/8",
    E * alpha * dT: r"EαΔT|E alpha Delta T|E*alpha*DeltaT|Eα∆T|E alpha deltaT|E\alpha\Delta T|E alpha Delta_T",
    math.sqrt(2) * F / sigma: "√2 F/σ_zul|√2F/σzul|sqrt(2)F/sigma_zul|F√2/sigma_allow|2^(1/2) F/sigma",
    F / 2 * (L - a): "F/2 (L − a)|F(L-a)/2|F[L-a]/2",
    E / (2 * (1 + gamma)): "E/2(1+γ)|E/(2(1+gamma))",
    F / E * I: "F/E*I",
    N * S * gamma: "N S gamma|NSγ",
    F * a * math.sin(alpha): "Fa sin α|Fasinα|F a sin(alpha)",
    F * math.cos(2 * alpha) ** 2: "F cos² 2α|F cos^2(2 alpha)|F cos(2α)^2",
    F / 2: "F sin 30°|F sin(30°)|5e-1 F",
    math.atan(a / L): "atan(a/L)|arctan(a/L)",
    4 * F / (math.pi * d**2): "4F/πd²|4F/(pi d^2)",
    2 * E - 1: "2E-1",
    -(L**2): "-L^2|−L²",
    1.125 * F: "1.125 F|1,125 F",
}


def test_typed_formulas_mean_what_a_tutor_would_read():
    misread = {}
    for value, texts in TYPED.items():
        for text in texts.split("|"):
            tree = parse_formula(text, NAMES, {"sigma_zul": "sigma_allow"})
            if evaluate(tree, VALUES) != pytest.approx(value):
                misread[text] = write_formula(tree, "en", {})
    assert misread == {}


def test_a_stiffness_given_as_one_symbol_may_be_typed_as_two():
    for text in ("F/EI", "F/(E I)", "F/(E*I)"):
        assert evaluate(parse_formula(text, ["F", "EI"]), {"F": 6, "EI": 3}) == 2


def test_d_stands_for_delta_only_where_it_is_no_symbol():
    assert symbols_in(parse_formula("dl", ["Deltal"])) == {"Deltal"}
    assert symbols_in(parse_formula("dl", ["Deltal", "d", "l"])) == {"d", "l"}


@pytest.mark.parametrize("text", ["F x", "F_3", "F", "a2"])
def test_a_name_that_is_no_symbol_or_could_be_two_is_refused(text):
    with pytest.raises(InputError, match="F_1, F_2, a"):
        parse_formula(text, ["F_1", "F_2", "a"])


def test_without_symbols_each_identifier_is_one():
    tree = parse_formula("EI*k1 + sigma_max/min(k1,2, 3) + atan2(1,1)*sign(-N) + 1.5e-3")
    assert symbols_in(tree) == {"EI", "k1", "sigma_max", "N"}
    assert evaluate(tree, {"EI": 2, "k1": 5, "sigma_max": 8, "N": 1}) == pytest.approx(14.0015 - math.pi / 4)


def test_numbers_stay_exact():
    assert parse_formula("0.1") == Number(Fraction(1, 10), decimal=True)


def test_a_key_formula_may_be_long():
    assert evaluate(parse_formula(" + ".join(f"{n}*x" for n in range(1, 1001))), {"x": 2}) == 1000 * 1001


@pytest.mark.parametrize("text", ["1/(x - 1)", "sqrt(-x)", "(-x)^0.5", "exp(1000*x)", "ln(0*x)"])
def test_a_formula_without_a_value_is_nan(text):
    assert math.isnan(evaluate(parse_formula(text), {"x": 1}))


def _joined(parts):
    binary = st.tuples(parts, st.sampled_from([" + ", " - ", "*", "/"]), parts).map("".join)
    return binary | st.builds(str.format, st.sampled_from(["({})", "(-{})", "({})**2", "abs({})"]), parts)


@settings(max_examples=150)
@given(st.recursive(st.sampled_from(["F", "L", "q_0", "2", "3", "0.25", "1e3"]), _joined, max_leaves=8))
def test_formulas_mean_what_they_mean_in_python_also_when_printed_and_read_again(text):
    try:
        expected = eval(text, {}, VALUES)  # the test's own text, never a user's
    except ZeroDivisionError:
        return
    tree = parse_formula(text)
    assert evaluate(tree, VALUES) == pytest.approx(expected, abs=1e-9)
    assert evaluate(parse_formula(write_formula(tree, "de", {}), NAMES), VALUES) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "value", "spelled"),
    [("70 GPa", 70, "GPa"), ("0,1 m", "1/10", "m"), ("1.250 m", "5/4", "m"), ("1/3 kNm", "1/3", "kN*m"), ("4", 4, "")],
)
def test_an_authors_quantity_is_exact(text, value, spelled):
    assert read_quantity(text) == (Fraction(value), unit(spelled))


@pytest.mark.parametrize(("text", "message"), [("70,000 MPa", "70000 or 70.000"), ("L/2", "'L'"), ("", "ends")])
def test_an_authors_quantity_is_never_guessed(text, message):
    with pytest.raises(InputError, match=message):
        read_quantity(text)
