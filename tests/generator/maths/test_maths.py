import math

import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st

from generator.maths.evaluate import compiled, formula_text
from generator.maths.grouping import factors, root, terms, ungrouped
from generator.maths.layout import layout
from generator.maths.notation import notation
from generator.maths.numbers import number, quantity
from generator.maths.tree import plain_text
from grader.reading.expression import evaluate, parse_formula

E, F, I, L, a, b, q, x = sp.symbols("E F I L a b q x", positive=True)
VALUES = {"a": 1.3, "b": 0.7, "F": 2.9}

expressions = st.recursive(
    st.sampled_from([a, b, F, sp.pi, sp.Integer(2), sp.Rational(-3, 8), sp.Rational(7, 10), sp.sqrt(2)]),
    lambda inner: st.one_of(
        st.builds(lambda u, v: u + v, inner, inner),
        st.builds(lambda u, v: u - v, inner, inner),
        st.builds(lambda u, v: u * v, inner, inner),
        st.builds(lambda u, v: u / (v**2 + 1), inner, inner),
        st.builds(lambda u: root(u**2 + a, 3), inner),
        st.builds(terms, inner, inner),
        st.builds(factors, inner, inner),
    ),
    max_leaves=8,
)


def squeezed(math):
    return "".join(plain_text(math).split())


def by_sympy(expr):
    return float(ungrouped(expr).subs({a: VALUES["a"], b: VALUES["b"], F: VALUES["F"]}))


@given(expressions)
def test_compiled_and_stored_formulas_have_the_value_that_sympy_finds(expr):
    assume(math.isfinite(expected := by_sympy(expr)))
    assert compiled(expr)(VALUES) == pytest.approx(expected, abs=1e-9)
    assert evaluate(parse_formula(formula_text(expr)), VALUES) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("expr", "text"),
    [
        (L**3 * F / (3 * I * E), "(FL³)/(3EI)"),
        (-F * (a + b), "−F(a+b)"),
        (sp.Symbol("nu") * sp.Symbol("sigma") / E, "(νσ)/E"),
        (terms(b, -terms(a, -F)), "b−(a−F)"),
        (factors(q * L, -L / 2), "qL·(−L/2)"),
        (F * x + q * x**2 / 2, "(qx²)/2+Fx"),
    ],
)
def test_formulas_are_laid_out_as_in_a_textbook(expr, text):
    assert squeezed(layout(expr, "en")) == text


@pytest.mark.parametrize(
    ("value", "language", "text"),
    [(2.5, "de", "2,5"), (1.0005, "en", "1.001"), (-0.0123456, "en", "−0.01235"), (8e-9, "en", "8·10⁻⁹")],
)
def test_numbers_round_as_by_hand(value, language, text):
    assert squeezed(number(value, language)) == text


def test_german_sheets_have_german_symbols_and_units():
    assert squeezed(notation("V", "de")) == "Q"
    assert squeezed(notation("sigma_allow", "de")) == "σ_zul"
    assert plain_text(quantity(3, "kN*m", "de")).endswith("kNm")


def test_integrals_and_macaulay_brackets_evaluate():
    assert compiled(sp.Integral(q * x**2, (x, 0, L)))({"q": 2, "L": 3}) == pytest.approx(18)
    bracket = sp.SingularityFunction(x, a, 2)
    for place, value in ((1, 0), (5, 9)):
        assert compiled(bracket)({"x": place, "a": 2}) == value
        assert evaluate(parse_formula(formula_text(bracket)), {"x": place, "a": 2}) == value
