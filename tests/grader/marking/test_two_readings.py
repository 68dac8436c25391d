import pytest

from grader.key.model import Problem, Question
from grader.marking.marks import mark_student, preview
from grader.marking.two_readings import in_doubt, only_settles, settled

QUESTIONS = [Question(id_, id_, 1.0, "kN") for id_ in "abc"]


@pytest.mark.parametrize(
    ("typed", "other", "language", "asks"),
    [
        ("7,887", "", "en", True),
        ("7.887", "", "de", True),
        ("7,887", "2,5", "en", True),
        ("7.887", "2,5", "en", True),
        ("7,887", "2.5", "de", True),
        ("7.887", "", "en", False),
        ("7.887", "2.5", "en", False),
        ("7,887", "2,5", "de", False),
        ("7.887", "1,250", "en", False),
        *((text, "", "en", False) for text in ("0,887", "7,88", "7,8871", "1234,567", "1,234,567", "1,234.5")),
        *((text, "", "en", False) for text in ("7,887e3", "1,5*7,887", "7,887 kN = 7887 kN", "7,887 foo", "")),
    ],
)
def test_who_is_asked(typed, other, language, asks):
    assert ("a" in in_doubt(QUESTIONS, {"a": typed, "b": other}, language)) == asks
    assert bool(preview(QUESTIONS[0], typed, language, others=[typed, other]).meanings) == asks


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("7,887", (7.887, 7887)),
        ("-123,450 kN", (-123.45, -123450)),
        ("a = 12,005 N", (0.012005, 12.005)),
        ("−７，８８７", (-7.887, -7887)),
        ("$7{,}887$", (7.887, 7887)),
        ("2*1,250 + 1,500", (4, 4000)),
        ("1,250 + 1.500", (1501.25, 1251.5)),
        ("1,250e3/2,500", (500, 0.5)),
        ("12,500*10^3 N", (12.5, 12500)),
    ],
)
def test_a_choice_holds_in_any_language_and_beside_any_answers(typed, values):
    for meaning, value in zip(in_doubt(QUESTIONS, {"a": typed}, "en")["a"], values, strict=True):
        for language, other in [("en", ""), ("de", ""), ("en", "1,5 + 2,5 + 3,5"), ("de", "1.5 + 2.5 + 3.5")]:
            answers = {"a": meaning.text, "b": other}
            mark = mark_student([Problem("", "", tuple(QUESTIONS))], answers, language=language)["a"]
            assert mark.value == pytest.approx(value) and not in_doubt(QUESTIONS, answers, language)


@pytest.mark.parametrize("typed", ["7,887 kg", "1,250e3 N/2,500"])
def test_a_choice_ends_the_question_whatever_the_units(typed):
    for meaning in in_doubt(QUESTIONS, {"a": typed}, "en")["a"]:
        assert only_settles(QUESTIONS, {"a": typed}, {"a": meaning.text}, "en")


def test_the_key_has_no_say():
    assert len({preview(Question("a", "a", key, "kN"), "7,887", "en") for key in (7.887, 7887, 3)}) == 1


def test_a_choice_leaves_the_other_answers_as_they_were_read():
    old = {"a": "7,887", "b": "12.500", "c": "3"}
    new = settled(QUESTIONS, old, {"a": "07,887", "c": "4"}, "en")
    assert new == {"a": "07,887", "b": "012.500", "c": "3"}
    assert only_settles(QUESTIONS, old, new, "en")
    assert settled(QUESTIONS, old, {"a": "07,888"}, "en") == old


@pytest.mark.parametrize(
    ("change", "free"),
    [
        ({"a": "7.887"}, True),
        ({"a": "7887"}, True),
        ({}, False),
        ({"a": "7,887 "}, False),
        ({"a": "7.888"}, False),
        ({"a": "7887 kN"}, False),  # a unit may earn points
        ({"a": "7887", "b": "4"}, False),
        ({"a": "7887", "b": ""}, False),
        ({"a": "7887", "c": "1"}, False),
    ],
)
def test_settling_changes_no_answer(change, free):
    old = {"a": "7,887", "b": "3", "c": ""}
    assert only_settles(QUESTIONS, old, old | change, "en") == free
