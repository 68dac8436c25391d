"""A box is settled only if every plausible reading earns the same points."""

import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.key.model import FollowThrough, Key, Problem, Question, Student
from grader.marking.grading import grade
from grader.marking.scanned import Scanned
from grader.marking.submissions import Submission

AREA = Question("1a", "A", 1.25, "m^2")
FORCE = Question("1b", "F", 50.0, "N", follow_through=FollowThrough({"A": "1a"}, {}, (("F", "40*A"),)))
OTHER = Question("1c", "M", 1250.0, "N*m")


def marks(language="en", typed=(), **boxes):
    key = Key(
        "Sample", language, (Student("1", "Sample", "K", "1", language, (Problem("t", "T", (AREA, FORCE, OTHER)),)),)
    )
    scanned = {f"1{letter}": box for letter, box in boxes.items()}
    answers = {id_: box.text for id_, box in scanned.items()} | dict(typed)
    return grade(key, [Submission("1", answers, direct=True, scanned=scanned)]).students[0].marks


def outcomes(**boxes):
    return [mark.waits_for or mark.verdict for mark in marks(**boxes).values()]


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        (Scanned("1.251", ("1.257",)), Scanned("50"), ["correct", "correct"]),  # the fourth figure
        (Scanned("1.25", ("7.25",)), Scanned("50"), ["reading", "correct"]),
        (Scanned("3.1", ("3.7",)), Scanned("9"), ["wrong", "wrong"]),
        (Scanned("3.1", ("3.7",)), Scanned("124"), ["reading", "earlier"]),  # 40 times 3.1
        (Scanned("3.1", ("3.7",)), Scanned("198", ("148",)), ["reading", "reading"]),  # only both others fit
        (Scanned("", ("1.25",)), Scanned(""), ["reading", "blank"]),
        (Scanned("1.25", doubt="correction"), Scanned("77"), ["reading", "earlier"]),
        (Scanned("1.25", doubt="outside"), Scanned("50"), ["reading", "correct"]),
        (Scanned("7.25", remote=("2.25", "1.25")), Scanned("50"), ["reading", "correct"]),
        (Scanned("1.25", remote=("7.25",)), Scanned("50"), ["correct", "correct"]),
        (Scanned("3.7", remote=("3.1",)), Scanned("124"), ["reading", "earlier"]),
        (Scanned("3.7", remote=("3.1",)), Scanned("9", remote=("4",)), ["wrong", "wrong"]),
    ],
)
def test_who_has_to_look(a, b, expected):
    assert outcomes(a=a, b=b)[:2] == expected


def test_a_mark_in_cells_is_a_decimal_mark_whatever_else_was_typed():
    found = marks("de", {"1b": "50.0"}, a=Scanned("1,250"), c=Scanned("1,250"))
    assert (found["1a"].verdict, found["1a"].typed, found["1c"].waits_for) == ("correct", "1,250", "reading")


READINGS = st.lists(
    st.sampled_from(["", "1.25", "1.26", "3.1", "3.7", "50", "124", "148"]), min_size=1, max_size=3, unique=True
)


@settings(max_examples=300)
@given(READINGS, READINGS)
def test_settled_points_are_those_of_every_combination_of_readings(first, second):
    found = marks(a=Scanned(first[0], tuple(first[1:])), b=Scanned(second[0], tuple(second[1:])))
    for a, b in itertools.product(first, second):
        typed = marks(typed={"1a": a, "1b": b})
        assert all(mark.points == typed[id_].points for id_, mark in found.items() if mark.verdict != "pending")
