"""Admission, bonus and the final grade, against cases worked by hand."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadcase.course.file import course_file
from loadcase.course.folder import Member
from loadcase.course.standing import Ledger, Marked, Score

HEAD = """title = "Sample"
seed = 1
sheets = ["a.toml", "b.toml", "c.toml"]
exam = "final.toml"
resit = "resit.toml"
grade_scale = "german"
"""
STEPS = 'bonus = { steps = { "70%" = 3, "90%" = 6 } }'


def score(points, most):
    """A pair is what is certain, and what it may still become."""
    if points is None:
        return Score(0, most)
    low, high = points if isinstance(points, tuple) else (points, points)
    return Score(low, most, True, low != high, high)


def standing(rules, sheets=(10, 10, 10), final=None, resit=None):
    scores = {stem: score(points, 10) for stem, points in zip("abc", sheets, strict=True)}
    scores |= {"final": score(final, 60), "resit": score(resit, 60)}
    parts = {stem: Marked({"1": each}, Score(0, each.most), (), True) for stem, each in scores.items()}
    return Ledger(course_file(Path("course.toml"), HEAD + rules), parts).standing(Member("1", "Sample"))


@pytest.mark.parametrize(
    ("rule", "sheets", "admitted"),
    [
        ('"50%"', (10, 5, None), True),
        ('"50%"', (10, 4.99, None), False),
        ('"50%"', (3.333333333, 3.333333333, 8.333333333), True),
        ('"50%"', (10, (0, 5), 0), None),
        ('"50%"', (10, (0, 4), 0), False),
        ("{ sheets = 2 }", (5, 5, None), True),
        ("{ sheets = 2 }", (10, 4.9, 4.9), False),
        ('{ sheets = 2, pass = "40%" }', (10, 4, 0), True),
        ('{ sheets = 2, points = "50%" }', (5, 5, 0), False),
        ("{ sheets = 3, pass = 0 }", (0, 0, None), False),
    ],
)
def test_admission(rule, sheets, admitted):
    assert standing(f"admission = {rule}", sheets).admitted is admitted


@pytest.mark.parametrize(
    ("rules", "sheets", "final", "expected"),
    [
        (STEPS, (7, 7, 7), 30, (3, 33, "3.7")),
        (STEPS, (10, 10, 10), 29, (6, 29, "5.0")),
        (STEPS.replace("} }", "}, needs_pass = false }"), (10, 10, 10), 24, (6, 30, "4.0")),
        (STEPS, (7, 7, 6), 30, (0, 30, "4.0")),
        (STEPS, (10, 10, 10), 60, (6, 66, "1.0")),
        (STEPS, (10, 10, (0, 10)), 30, (0, 30, "")),
        (STEPS, (10, 10, (8, 10)), 30, (6, 36, "3.3")),
        ('bonus = { most = 6, from = "50%" }', (10, 10, 2.5), 42, (3, 45, "2.3")),
        ('bonus = { most = 6, from = "50%" }', (20, 20, 20), 30, (6, 36, "3.3")),
    ],
)
def test_bonus(rules, sheets, final, expected):
    found = standing(rules, sheets, final)
    assert (found.bonus, found.final.points, found.grade) == expected


@pytest.mark.parametrize(
    ("rules", "final", "resit", "sits", "grade"),
    [
        ("", 29, 45, True, "2.3"),
        ("", None, 45, True, "2.3"),
        ("", 30, 60, False, "4.0"),
        ("", (29, 31), 60, None, ""),
        ("", 29, (40, 41), True, ""),
        ('retake = "all"', 45, 30, True, "2.3"),
        ('retake = "all"', 30, 45, True, "2.3"),
        ("exceptions = [{ student = 1, resit = false }]", 29, 45, False, "5.0"),
        ("exceptions = [{ student = 1, admitted = false, resit = true }]", 60, 45, True, "2.3"),
        (STEPS, 20, 30, True, "3.3"),
        (STEPS.replace("} }", "}, resit = false }"), 20, 30, True, "4.0"),
    ],
)
def test_resit(rules, final, resit, sits, grade):
    found = standing(rules, final=final, resit=resit)
    assert (found.sits_resit, found.grade) == (sits, grade)


def test_a_scale_may_have_several_failing_grades():
    found = standing('[parts.final]\ngrade_scale = { "1.0" = 90, "4.0" = 50, "4.7" = 40, "5.0" = 0 }', final=27)
    assert (found.grade, found.final.passed, found.sits_resit) == ("4.7", False, True)


POINTS = st.integers(0, 10)


@settings(max_examples=200)
@given(st.lists(st.lists(POINTS, min_size=3, max_size=3).map(sorted), min_size=4, max_size=4))
def test_what_is_told_while_marks_are_pending_holds_however_they_come_out(ranges):
    rules = f'admission = {{ points = "40%", sheets = 2 }}\n{STEPS}'
    *sheets, (low, middle, high) = ranges
    early = standing(rules, [(a, c) for a, _, c in sheets], (6 * low, 6 * high))
    late = standing(rules, [b for _, b, _ in sheets], 6 * middle)
    assert early.admitted in (None, late.admitted) and early.sits_resit in (None, late.sits_resit)
    assert early.grade in ("", late.grade)
