"""A formula is right only if it is the same function. The keys here have samples near real values alone."""

import math
import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.key.model import Formula, Question
from grader.marking.marks import mark_answer
from grader.reading.expression import evaluate, parse_formula

BEAM = {"q": 2e4, "L": 4.0, "A": 3e-3, "I": 2e-5, "alpha": 0.7}
PROP = "11*A*L^3*q*cos(alpha)/(40*(A*L^2*cos(alpha)^2 + 3*I*sin(alpha)^2))"


def question(text, typical):
    draw = random.Random(1)
    samples = tuple({name: value * draw.uniform(0.9, 1.1) for name, value in typical.items()} for _ in range(5))
    values = tuple(evaluate(parse_formula(text), sample) for sample in samples)
    return Question("1a", "B", values[0], "kN", "formula", formula=Formula(text, samples, values))


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("11 q L/(40 (cos(alpha) + 3 I sin(alpha) tan(alpha)/(A L^2)))", "correct"),
        ("0.275 q L^3 A cos(alpha)/(A L^2 cos(alpha)^2 + 3 I (1 - cos(alpha)^2))", "correct"),
        ("0.0917 q L^3 A cos(alpha)/(0.333 A L^2 cos(alpha)^2 + I sin(alpha)^2)", "correct"),
        ("11 q L/(40 cos(alpha))", "wrong"),
        ("0.275 q L/cos(alpha)", "wrong"),
        ("11 q L^3 A cos(alpha)/(40 (A L^2 cos(alpha)^2 + 3 I))", "wrong"),
        ("0.275 q L^3 A cos(alpha)/(A L^2 cos(alpha)^2 + 3 I)", "wrong"),
        ("0.275 q L^3 A cos(alpha)/(A L^2 cos(alpha)^2 + 2 I sin(alpha)^2)", "wrong"),
        ("0.275 q L^3 A cos(alpha)/(A L^2 cos(alpha)^2 + 2.9 I sin(alpha)^2)", "wrong"),
        ("0.28 q L^3 A cos(alpha)/(A L^2 cos(alpha)^2 + 3 I sin(alpha)^2)", "wrong"),
    ],
)
def test_a_term_that_is_small_on_the_sheet_still_counts(typed, verdict):
    assert mark_answer(question(PROP, BEAM), typed).verdict == verdict


@pytest.mark.parametrize(
    ("key", "typed", "verdict"),
    [
        ("abs(a - b)/3", "0.333 (a - b)", "correct"),
        ("(a - b)/3", "0.333 sqrt((a - b)^2)", "correct"),
        ("max(a, b)/3", "0.333 a", "correct"),
        ("a*cos(b)/3", "0.333 a sqrt(1 - sin(b)^2)", "correct"),
        ("(a*b)^(1/3)", "(a b)^0.333", "correct"),
        ("(a*b/100000)^(1/2)", "1.04 (a b/100000)^0.5", "wrong"),
        ("3*a/16", "0.5 * 0.5 * 0.77 a", "wrong"),
        ("(a - 2*b)^2/3", "0.333 a^2 - 1.333 a b + 1.333 b^2", "correct"),
        ("(a - 2*b)^6", "a^6 - 12 a^5 b + 60 a^4 b^2 - 160 a^3 b^3 + 240 a^2 b^4 - 192 a b^5 + 64 b^6", "correct"),
        ("0.333*a", "a/3", "correct"),
        ("a/3", "33 a/100", "wrong"),
        ("1801*a/120", "15.0 a", "correct"),
        ("1801*a/120", "15 a", "wrong"),
        ("6878*a/3", "2.29e3 a", "correct"),
        ("96*pi*a", "302 a", "correct"),
        ("5*a/384", "5 a/385", "wrong"),
    ],
)
def test_the_case_of_the_problem_and_the_reach_of_a_decimal(key, typed, verdict):
    assert mark_answer(question(key, {"a": 2.0, "b": 1.0}), typed).verdict == verdict


def test_a_key_whose_text_is_of_no_use_still_marks_at_its_samples():
    key = question("a/3", {"a": 2.0})
    key = replace(key, formula=replace(key.formula, text="a third of it"))
    assert [mark_answer(key, typed).verdict for typed in ("a/3", "0.333 a", "a/4")] == ["correct", "correct", "wrong"]


def test_a_stored_formula_keeps_its_reading_of_the_slash():
    assert evaluate(parse_formula("a/(b*c)d", "abcd"), {"a": 24, "b": 2, "c": 3, "d": 4}) == 1


def test_another_function_within_the_tolerance_is_shown_to_a_person():
    circle = question("pi*a^2", {"a": 2.0})
    near, far = mark_answer(circle, "22 a^2/7"), mark_answer(question(PROP, BEAM), "11 q L/(40 cos(alpha))")
    assert (near.verdict, bool(near.review), far.review) == ("wrong", True, None)


@given(st.integers(1, 99), st.integers(1, 99), st.integers(1, 99), st.floats(-3, 3))
def test_three_figures_pass_and_a_dropped_term_fails_at_any_size(m, n, divisor, power):
    key = question(f"({m}*a^2 + {n}*a*b)/({divisor}*pi)", {"a": 1.0, "b": 10**power})
    first, second = (f"{k / (divisor * math.pi):.2e}" for k in (m, n))
    assert mark_answer(key, f"{first}*a^2 + {second}*a*b").verdict == "correct"
    assert mark_answer(key, f"{first}*a^2").verdict == mark_answer(key, f"{second}*a*b").verdict == "wrong"
