"""Credit: follow-through, named mistakes and the review list."""

from dataclasses import replace

import pytest

from grader.key.model import FollowThrough, Formula, Given, KnownMistake, Option, Problem, Question, Rules
from grader.kinds import key_text
from grader.marking.marks import mark_answer, mark_student

# Two areas of 1000 mm² at z = 0 and z = 60 mm: z_S = 30 mm, I = A·(z_S² + (h − z_S)²) = 180 cm⁴,
# and under 3 kNm the stress at z = h is M·(h − z_S)/I = 50 MPa.
SECTION = Problem(
    "section",
    "Section",
    (
        Question("1a", "z_S", 30, "mm", points=2, scale=60),
        Question(
            "1b",
            "I",
            180,
            "cm^4",
            points=3,
            mistakes=(KnownMistake("rounding", (187.0,)), KnownMistake("one-flange", (90.0,))),
            follow_through=FollowThrough({"z": "1a"}, {"A": 1e-3, "h": 0.06}, (("e", "h - z"), ("I", "A*(z^2 + e^2)"))),
        ),
        Question(
            "1c",
            "sigma",
            50,
            "MPa",
            points=5,
            follow_through=FollowThrough({"z": "1a", "I": "1b"}, {"M": 3e3, "h": 0.06}, (("s", "M*(h - z)/I"),)),
        ),
    ),
    feedback={"one-flange": "One flange is missing."},
)


def marked(*texts, problem=SECTION, language="en", **rules):
    answers = dict(zip((question.id for question in problem.questions), texts, strict=False))
    return list(mark_student([problem], answers, language=language, rules=Rules(**rules)).values())


def verdicts(*texts, **more):
    return [mark.verdict for mark in marked(*texts, **more)]


def test_a_wrong_centroid_carried_through_loses_only_its_own_points():
    marks = marked("2 cm", "200", "60 N/mm²")
    assert [mark.verdict for mark in marks] == ["wrong", "follow-through", "follow-through"]
    assert [mark.points for mark in marks] == [0, 3, 5]
    assert "1a, 1b" in marks[2].reason


def test_follow_through_earns_the_share_that_the_rules_give():
    assert [mark.points for mark in marked("20", "200", "60", follow_through=0.5)] == [0, 1.5, 2.5]
    assert verdicts("20", "200", "60", follow_through=0) == ["wrong"] * 3


def test_a_value_miscopied_into_its_box_does_not_spoil_what_follows_from_another():
    assert verdicts("20", "150", "60") == ["wrong", "wrong", "follow-through"]  # 60 = 3000·0.03/1.5e-6
    assert verdicts("20", "180", "50") == ["wrong", "correct", "correct"]
    assert verdicts("20", "200", "70") == ["wrong", "follow-through", "wrong"]


def test_errors_that_passed_do_not_add_up_to_a_loss():
    assert verdicts("30.3", "181.7", "49.04") == ["correct", "correct", "follow-through"]


@pytest.mark.parametrize(
    ("centroid", "inertia"), [("", "360"), ("0", "360"), ("x", "360"), ("3e7", "1.8e14"), ("1e-6", "360")]
)
def test_a_blank_zero_or_absurd_answer_earns_no_follow_through(centroid, inertia):
    assert verdicts(centroid, inertia)[1] == "wrong"


def test_a_slip_of_one_prefix_is_still_followed():
    assert verdicts("30", "180 mm^4", "500000")[1:] == ["wrong", "follow-through"]


@pytest.mark.parametrize(
    ("text", "mistake"),
    [
        ("-180", "sign"),
        ("1800", "power-of-ten"),
        ("180 mm4", "power-of-ten"),
        ("180 cm^3", "dimension"),
        ("187", "rounding"),
        ("183", "rounding"),
        ("90.2", "one-flange"),
    ],
)
def test_a_named_mistake_earns_only_the_credit_that_the_rules_give(text, mistake):
    plain, lenient = marked("30", text)[1], marked("30", text, credit={mistake: 0.5, "default": 0.1})[1]
    assert (plain.verdict, plain.points, plain.mistake) == ("wrong", 0, mistake)
    assert (lenient.verdict, lenient.points, lenient.reason) == ("partial", 1.5, plain.reason)


@pytest.mark.parametrize("text", ["189", "7 kg", "0"])
def test_any_other_wrong_answer_earns_nothing(text):
    assert marked("30", text, credit={"default": 0.5})[1].points == 0


def test_feedback_is_the_templates_or_in_the_students_language():
    assert marked("30", "90")[1].reason == "One flange is missing."
    assert "Vorzeichen" in marked("-30", language="de")[0].reason


def test_a_result_cut_to_two_figures_is_named_as_rounded():
    assert mark_answer(Question("1a", "x", 10.48), "10").mistake == "rounding"


def test_radians_in_a_box_for_degrees_are_named():
    assert mark_answer(Question("1a", "phi", 30, "deg", "axis"), "0.5236").mistake == "angle-unit"


def test_an_exam_can_require_units():
    marks = marked("30", "180 cm4", require_units=True)
    assert [(mark.verdict, mark.mistake) for mark in marks[:2]] == [("wrong", "missing-unit"), ("correct", None)]
    assert marked("30", require_units=True, credit={"missing-unit": 0.5})[0].points == 1
    assert mark_answer(Question("1a", "S", 2.5), "2.5", rules=Rules(require_units=True)).verdict == "correct"


def test_the_students_other_answers_decide_before_the_language():
    other = Problem("other", "Other", (Question("2a", "F", 1.5, "kN"),))
    for language, habit, verdict in [("en", "1,5", "correct"), ("de", "1.5", "wrong"), ("de", "2", "correct")]:
        assert mark_student([SECTION, other], {"1a": "30,000", "2a": habit}, language=language)["1a"].verdict == verdict


def test_the_reading_that_fits_the_key_is_not_picked_but_listed():
    mark = marked("30,000")[0]
    assert (mark.verdict, mark.value) == ("wrong", 30000)
    assert mark.review == "Read as 30000 mm; read as 30 mm it would be right."
    assert marked("31,000")[0].review is None


SAMPLES = ({"q": 2.0, "L": 3.0}, {"q": 5.0, "L": 0.7}, {"q": 1.1, "L": 1.9})


def formula(text, function):
    return Formula(text, SAMPLES, tuple(function(**sample) for sample in SAMPLES))


# A propped cantilever under a uniform load.
BEAM = Problem(
    "beam",
    "Beam",
    (
        Question("1a", "B", 0, "kN", "formula", formula=formula("3*q*L/8", lambda q, L: 3 * q * L / 8)),
        Question(
            "1b",
            "M_A",
            0,
            "kN*m",
            "formula",
            formula=formula("-q*L^2/8", lambda q, L: -q * L**2 / 8),
            follow_through=FollowThrough({"B": "1a"}, {}, (("M", "B*L - q*L^2/2"),)),
        ),
    ),
    given={"q": Given(2, "kN/m"), "L": Given(3, "m")},
)


def test_formulas_are_compared_by_value():
    assert verdicts("B = qL/2 − qL/8", "-0,125 qL²", problem=BEAM) == ["correct", "correct"]
    assert verdicts(*map(key_text, BEAM.questions), problem=BEAM, language="de") == ["correct", "correct"]
    assert verdicts("9q/8", "-qL²/8.4", problem=BEAM) == ["wrong", "wrong"]


def test_a_wrong_formula_is_followed_through():
    assert verdicts("5qL/8", "qL²/8", problem=BEAM) == ["wrong", "follow-through"]
    assert verdicts("0", "-qL²/2", problem=BEAM) == ["wrong", "wrong"]


def test_mistakes_in_formulas_are_named():
    assert [mark.mistake for mark in marked("3qL²/8", "qL²/8", problem=BEAM)] == ["dimension", "sign"]
    assert marked("qL/2", problem=BEAM)[0].mistake is None


def test_a_slash_that_could_reach_less_far_is_listed_for_review():
    mark = marked("3q/8L", problem=BEAM)[0]
    assert (mark.verdict, mark.read_as) == ("wrong", "3·q/(8·L)")
    assert "3·q·L/8" in mark.review


CHOICE = Question("1a", "mode", 1, kind="choice", options=(Option("Yields", "It is too slender."), Option("Buckles")))


@pytest.mark.parametrize("text", ["B", "b", " b) ", "(B)", "B.", "buckles", "B) Buckles", "Antwort B"])
def test_a_choice_is_answered_by_letter_or_by_its_words(text):
    assert mark_answer(CHOICE, text).verdict == "correct"


@pytest.mark.parametrize("text", ["C", "AB", "A, B", "1", "A) Buckles"])
def test_anything_but_one_option_is_unreadable(text):
    assert mark_answer(CHOICE, text).reason == "Answer with one letter from A to B."


def test_a_wrong_choice_gets_its_explanation():
    assert mark_answer(CHOICE, "a").reason == "It is too slender."
    assert key_text(replace(CHOICE, value=0)) == "A"


def test_the_key_is_printed_with_its_unit_and_one_reading():
    assert key_text(Question("1a", "M", -1.125, "kN*m"), "de") == "-1,1250 kN*m"
    assert key_text(Question("1a", "I", 8.123456e-9, "m^4")) == "8.1235e-9 m^4"


def test_zero_is_named_but_earns_no_credit_as_a_mistake():
    mistakes = (KnownMistake("no-prop", (0.0,)), KnownMistake("half", (6.0,)))
    question, rules = Question("1a", "B", 12.0, "kN", mistakes=mistakes), Rules(credit={"default": 0.5})
    marks = [mark_answer(question, typed, rules=rules) for typed in ("0", "6")]
    assert [(mark.mistake, mark.points) for mark in marks] == [("no-prop", 0), ("half", 0.5)]
