import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.base.errors import InputError
from grader.key.model import Question, Tolerance
from grader.kinds import accepts, allowed_error
from grader.kinds.tolerance import parse_tolerance


def asked(value, unit="mm", tolerance="1%", **more):
    return Question("1a", "x", value, unit, tolerance=parse_tolerance(tolerance, unit), **more)


@pytest.mark.parametrize(
    ("key", "tolerance", "low", "high"),
    [
        (0.3, "1%", 0.297, 0.303),
        (-70, "0,5 %", -70.35, -69.65),
        (8e-9, "1%", 7.92e-9, 8.08e-9),
        (12.1, "0.02 cm", 11.9, 12.3),
        (12.1, "±0.2", 11.9, 12.3),
        (123.4, "3 sf", 122.9, 123.9),
        (1000, "2 significant figures", 950, 1050),
        (10, "1% or 0.5 mm", 9.5, 10.5),
        (100, "1% or 0.5 mm", 99, 101),
    ],
)
def test_limits_are_inclusive_and_nothing_beyond_them_passes(key, tolerance, low, high):
    question, step = asked(key, tolerance=tolerance), (high - low) * 1e-6
    assert [accepts(question, value) for value in (low - step, low, high, high + step)] == [False, True, True, False]


@pytest.mark.parametrize("key", [0.0, 3e-15])
def test_a_key_of_zero_takes_its_floor_from_the_scale(key):
    assert allowed_error(asked(key, scale=40)) == pytest.approx(0.4)
    assert accepts(asked(key, scale=40), 0)


def test_the_scale_is_no_floor_for_a_small_key():
    assert not accepts(asked(0.05, scale=40), 0)


def test_an_integer_must_be_exact():
    assert accepts(asked(200, "", kind="integer"), 200)
    assert not accepts(asked(200, "", kind="integer"), 201)


def test_an_axis_repeats_after_half_a_turn_and_a_direction_after_a_whole_one():
    assert accepts(asked(-30, "deg", kind="axis"), 150)
    assert not accepts(asked(-30, "deg", kind="axis"), 60)
    assert accepts(asked(-30, "deg", kind="direction"), 330)
    assert not accepts(asked(-30, "deg", kind="direction"), 150)
    assert accepts(asked(0.5, "rad", kind="axis"), 0.5 - math.pi)


def test_an_axis_near_zero_can_be_given_to_four_figures_from_the_other_side():
    assert accepts(asked(-0.4567, "deg", kind="axis"), 179.5)
    assert not accepts(asked(179.5, "deg", kind="axis"), 178.5)


@given(st.floats(-90, 90), st.integers(-3, 3), st.sampled_from(["1%", "3 sf", "0.5°"]))
def test_equivalent_angles_have_the_same_tolerance(angle, turns, tolerance):
    one, other = (asked(value, "deg", tolerance, kind="axis") for value in (angle, angle + 180 * turns))
    assert allowed_error(one) == pytest.approx(allowed_error(other))


def test_a_percentage_is_relative_even_for_a_key_in_percent():
    assert parse_tolerance("2 %", "%") == Tolerance(relative=0.02)


@pytest.mark.parametrize("text", ["", "close", "-1%", "100%", "0 sf", "2 kN", "1% or 2%"])
def test_a_bad_tolerance_is_refused(text):
    with pytest.raises(InputError, match="tolerance"):
        parse_tolerance(text, "mm")
