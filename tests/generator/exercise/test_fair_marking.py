"""What a template can say about its marking, tried on small exercises whose answers follow by hand."""

import textwrap
from functools import partial

import pytest

import loadcase
from generator.catalogue.finding import load_template
from generator.check.run import check_template
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup

PROPPED = """
F, L = p.given("F", "kN", steps(10, 60)), p.given("L", "m", steps(2, 5, 0.25))
B = p.let("B", 5 * F / 16, "kN")
p.redundant(B)
p.ask(B, "B", weight=WEIGHT)
p.ask(p.let("M", F * L / 2 - B * L, "kN*m"), "M", weight=3)
p.ask(p.let("w", B * L / F / 100, "mm"), "w")
"""
LINE = """
c, L = p.given("c", "", steps(0.001, 0.009, 0.0001)), p.given("L", "m", steps(2, 5, 0.25))
x = p.coordinate("x", 0, L)
w = p.let("w(x)", c * x * (L - x) / L, "mm")
p.ask(w, "w")
for take, place, name, value in (
    ("value", L / 4, "w_1", 3 * c * L / 16),
    ("slope", L, "phi", -c),
    ("integral", None, "A", c * L**2 / 6),
    ("peak", None, "w_max", c * L / 4),
):
    p.ask(answer := p.let(name, value), name)
    p.follows(answer, w, take, x, place)
"""
ALIKE = """
F, a = p.given("F", "kN", steps(10, 60)), p.given("a", "m", steps(2.1, 4.9, 0.2))
V = p.let("V", F / 3, "kN", mistakes={Mistake("whole", "Half only."): 2 * F / 3})
p.ask(V, "V")
p.ask(p.let("T", V * a, "kN*m", mistakes={Mistake("one", "Two welds."): 2 * V * a}), "T")
"""
SPRING = """
F, k = p.given("F", "kN", steps(10, 60)), p.given("k", "", steps(LOW, HIGH, 0.001))
p.ask(p.let("B", F / (1 + k), "kN", mistakes={Mistake("rigid", "Soft.", shortcut=SHORTCUT): FACTOR * F}), "B")
"""


@pytest.fixture
def exercise(tmp_path):
    def exercise(body, **fill):
        for name, value in fill.items():
            body = body.replace(name, str(value))
        head = 'from loadcase import *\n@exercise("T", symbolic=True)\ndef t(p):'
        (path := tmp_path / "t.py").write_text(head + textwrap.indent(body, "    "))
        return path

    return exercise


def verdicts(variant, **answers):
    return [mark.verdict for mark in variant.mark(answers).values()]


def test_a_carried_value_that_makes_the_next_question_trivial_earns_nothing(exercise):
    sheet = loadcase.variant(exercise(PROPPED, WEIGHT=3), set={"F": 40, "L": 4})
    assert verdicts(sheet, a=10, b=40)[1] == "follow-through"
    assert verdicts(sheet, a=0.1, b=80)[1] == verdicts(sheet, a=0.1, b=79.6)[1] == "wrong"
    assert verdicts(sheet, a=20, b=0)[1] == "wrong"
    assert verdicts(sheet, a=0.0125, c=0.0125)[2] == "follow-through"  # N for kN, carried on
    symbols = loadcase.variant(exercise(PROPPED, WEIGHT=3), symbolic=True)
    assert verdicts(symbols, a="F/4", b="0.25 F L")[1] == "follow-through"
    assert verdicts(symbols, a="0.0001 F", b="0.5 F L")[1] == verdicts(symbols, a="F/2", b="0")[1] == "wrong"


def test_a_wrong_value_is_carried_past_a_box_that_was_left_blank(exercise):
    chain = ALIKE + 'p.ask(p.let("S", 7 * p.unknown("T") / a, "kN"), "S")'
    mark = loadcase.variant(exercise(chain), set={"F": 30, "a": 2.5}).mark({"V": 12, "S": 84})["S"]
    assert (mark.verdict, mark.reason) == ("follow-through", "Follows correctly from your answer to 1a.")


def test_a_preference_holds_until_settings_leave_nothing_else(exercise):
    sampler = partial(Sampler, load_template(exercise(PROPPED + "p.prefer(F > 50e3)", WEIGHT=3)))
    assert min(sampler().draw(seed).given["F"].value for seed in range(9)) > 50
    assert sampler(Setup({"F": ["10 .. 20"]})).draw(1).doubts == (
        "These data go beyond the exercise's own, which keep F above 50 kN. Check that they are realistic.",
    )


def test_follow_through_takes_the_case_of_the_students_own_values(exercise):
    cases = """
import sympy as sp
F = p.given("F", "kN", steps(10, 60))
p.ask(A := p.let("A", 3 * F), "A")
p.ask(B := p.let("B", 2 * F), "B")
p.ask(top := p.let("top", 5 * A), "top")
p.in_general(top, sp.Piecewise((5 * A, A > B), (7 * B, True)))
p.ask(p.let("most", 3 * sp.Max(A, B)), "most")
"""
    sheet = loadcase.variant(exercise(cases), set={"F": 10})
    assert verdicts(sheet, a=15, b=20, c=140, d=60)[2:] == ["follow-through"] * 2
    assert verdicts(sheet, a=15, b=20, c=75)[2] == verdicts(sheet, a=0.1, b=20, d=60)[3] == "wrong"
    assert verdicts(sheet, a=25, b=20, c=125)[2] == "follow-through"


def test_a_slip_in_a_formula_carries_into_what_is_taken_from_it(exercise):
    path, slip = exercise(LINE), "c x (L^2 - x^2)/L^2"
    c, L = 0.004, 4
    sheet = loadcase.variant(path, set={"c": c, "L": L})
    numbers = {"b": f"{15 * c * L / 64} m", "c": -2 * c, "d": f"{c * L**2 / 4} m^2", "e": f"{2 * c * L / 27**0.5} m"}
    assert verdicts(sheet, a=slip, **numbers) == ["wrong"] + ["follow-through"] * 4
    assert verdicts(sheet, a="c x (L - x)/L", **numbers) == ["correct"] + ["wrong"] * 4
    assert verdicts(sheet, a="0.001", b="1 mm", c=0, e="1 mm") == ["wrong", "wrong", "wrong", "blank", "wrong"]
    formulas = {"b": "15 c L/64", "c": "-2c", "d": "c L^2/4", "e": "0.385 c L"}
    assert verdicts(loadcase.variant(path, symbolic=True), a=slip, **formulas) == ["wrong"] + ["follow-through"] * 4
    assert check_template(load_template(path), 2).faults == []


def test_check_finds_a_route_that_does_not_lead_to_the_key(exercise):
    report = check_template(load_template(exercise(LINE, **{"L / 4, ": "L / 3, "})), 1)
    assert any("formula of w_1 does not lead" in fault.message for fault in report.faults)


def test_of_two_mistakes_with_one_value_the_other_answers_decide(exercise):
    sheet = loadcase.variant(exercise(ALIKE), set={"F": 30, "a": 2.5})
    assert (mark := sheet.mark({"V": 10, "T": 50})["T"]).mistake == "one" and mark.reason == "Two welds."
    both = sheet.mark({"T": 50})["T"].reason
    assert "Half only." in both and "Two welds." in both


def test_a_shortcut_misses_by_three_tolerances(exercise):
    path = exercise(SPRING, LOW=0.001, HIGH=0.06, SHORTCUT=True, FACTOR=1)
    assert min(loadcase.variant(path, seed=seed).given["k"].value for seed in range(40)) > 0.03


def test_no_variant_makes_a_shortcut_right_by_chance(exercise):
    path = exercise(SPRING, **{"steps(LOW, HIGH, 0.001)": [1, 2]}, SHORTCUT=True, FACTOR=0.5)
    assert {loadcase.variant(path, seed=seed).given["k"].value for seed in range(12)} == {2}


def test_no_given_passes_when_copied_unless_it_is_meant(exercise):
    path = exercise(SPRING, LOW=0.001, HIGH=0.02, SHORTCUT=False, FACTOR=2)
    assert min(loadcase.variant(path, seed=seed).given["k"].value for seed in range(40)) > 0.01
    meant = exercise('\nF = p.given("F", "kN", steps(10, 60))\np.ask(p.let("N", -F, "N"), "N")')
    assert loadcase.variant(meant).doubts == ()


def advice(path):
    report = check_template(load_template(path), 8)
    assert not [fault for fault in report.faults if "distinct" not in fault.message]
    return " ".join(report.advice)


def test_an_exercise_that_cannot_be_fair_still_serves_with_advice(exercise):
    assert "shortcut 'rigid' changes B" in advice(exercise(SPRING, LOW=0.012, HIGH=0.013, SHORTCUT=True, FACTOR=1))


def test_check_advises_on_a_cheap_redundant_and_lists_what_nothing_confirms(exercise):
    assert "costs only 20%" in advice(exercise(PROPPED, WEIGHT=1))
    words = advice(exercise(PROPPED, WEIGHT=3, **{'16, "kN"': '16, "kN", expect=terms(F, -11 * F / 16)'}))
    assert "Inventing" not in words and "No second route confirms M, w," in words


@pytest.mark.parametrize(("difficulty", "advised"), [(False, True), (True, False)])
def test_check_advises_on_unequal_work(exercise, difficulty, advised):
    more = f'if p.choose("more", [False, True], difficulty={difficulty}):\n    p.ask(p.let("R", 3 * F), "R")\n'
    assert ("more = " in advice(exercise(PROPPED + more, WEIGHT=9))) == advised
