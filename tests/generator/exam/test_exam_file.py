from pathlib import Path

import pytest

from generator.exam.setting.exam import load_exam
from generator.exercise.variants.answers import key_problem
from grader.key.model import Rules, Tolerance

EXAMPLES = sorted((Path(__file__).parents[3] / "examples" / "exams").glob("*.toml"))
COPIES = "copies = 1\n"


def questions(exam, seed=1):
    (problem,) = exam.problems
    variant = problem.draw(seed)
    return key_problem(variant, points=problem.points(variant)).questions


@pytest.mark.parametrize(
    ("head", "problem", "words"),
    [
        ("", "", "nobody sits this exam"),
        ('roster = "none.csv"', "", "line 2, roster: there is no file"),
        ("copies = 0", "", "line 2, copies"),
        ("copies = true", "", "line 2, copies"),
        (COPIES + "groups = 2", "", "line 2, copies: numbered copies cannot be combined"),
        ('groups = 2\nhand_in_url = "https://example.edu"', "", "Add a roster"),
        (COPIES + "deadline = 2030-01-01", "", "line 3, deadline: this applies to hand-in"),
        (COPIES + 'deadline = "1.2.2030"', "", "write a date and time"),
        (COPIES + 'hand_in_url = "example.edu"', "", "line 3, hand_in_url: write the address"),
        (COPIES + 'langauge = "de"', "", "Did you mean 'language'?"),
        (COPIES + 'language = "fr"', "", "Use one of: en, de"),
        (COPIES + "tolerance = 0.01", "", "write a percentage"),
        (COPIES + 'tolerance = "0.01"', "", "write a percentage"),
        (COPIES + 'tolerance = "2 mm"', "", "An absolute limit belongs to one question"),
        (COPIES + "credit = { sign = 50 }", "", "credit.sign: this is not a share"),
        (COPIES + 'logo = "rod.py"', "", "line 3, logo"),
        (COPIES + 'layouts = "none"', "", "line 3, layouts: there is no folder"),
        (COPIES + 'instructions = "Fee: 5 $"', "", "line 3, instructions: A formula is not closed"),
        (COPIES, "points = -1", "line 6, problems[1].points"),
        (COPIES, "points = [1, 2, 3]", "line 6, problems[1].points: rod asks 2 questions"),
        (COPIES, 'questions = ["c"]', "no question 'c'"),
        (COPIES, 'questions = ["a", "A"]', "twice"),
        (COPIES, 'set = { L = "2 m" }', "nothing named 'L'"),
        (COPIES, 'set = { F = "2 m" }', "the unit does not fit"),
        (COPIES, 'tolerances = { b = "1 mm" }', "line 6, problems[1].tolerances.b"),
        (COPIES, "space = 8", "write a height with its unit"),
        (COPIES, "level = 3", "rod has no level 3"),
        (COPIES, 'topic = "bars"', "either template"),
        (COPIES, '[[problems]]\ntemplate = "thermal-trus"', "line 7, problems[2].template"),
        (COPIES, '[[problems]]\ntopic = "bars"\npoints = [1, 2]', "with a topic"),
    ],
)
def test_fault_is_named_with_its_place(desk, head, problem, words):
    desk.exam(head, problem)
    message = desk.refused()
    assert words in message
    assert message.count("exam.toml") == 1


def test_rules_and_tolerances(desk):
    head = 'tolerance = "3 sf"\nrequire_units = true\nfollow_through = "75 %"\ncredit = { default = 0.25 }'
    exam = load_exam(desk.exam(head, 'tolerances = { sigma = "500 kPa" }'))
    assert exam.rules == Rules(True, 0.75, {"default": 0.25})
    assert [question.tolerance for question in questions(exam)] == [Tolerance(figures=3), Tolerance(absolute=0.5)]


def test_points_go_with_the_questions_as_they_are_listed(desk):
    exam = load_exam(desk.exam(problem='questions = ["sigma", "a"]\npoints = [7, 1]'))
    assert {question.name: question.points for question in questions(exam)} == {"sigma": 7, "A": 1}


def test_set_fixes_and_narrows(desk):
    (problem,) = load_exam(desk.exam(problem='set = { F = ["12 .. 13", "0.02 MN"], d = "2.85 cm" }')).problems
    assert {tuple(problem.draw(seed).givens.values()) for seed in range(30)} == {(12, 28.5), (13, 28.5), (20, 28.5)}


def test_restored_variant_has_the_unlisted_givens_too(desk, rod):
    rod('p.given("drawn_length", "m", steps(1, 999), shown=False)')
    (problem,) = load_exam(desk.path).problems
    variant = problem.draw(1)
    assert problem.restore(key_problem(variant)).givens == variant.givens


def test_topic_draws_exercises_of_one_level_for_the_same_points(desk, rod):
    (own := desk.folder / "own").mkdir()
    third = 'p.ask(p.let("r", d / 2, "mm"), "Find the radius.")'
    for name, more, level in (("two", "", 1), ("three", third, (1, 2)), ("hard", "", 3)):
        rod(more, {"symbolic=True": f'topic="rods", level={level}'}).summary.path.rename(own / f"{name}.py")
    desk.exam('copies = 8\ntemplate_folders = ["own"]', problems='[[problems]]\ntopic = "rods"\nlevel = 1\npoints = 7')
    students = desk.build().values()
    assert {(s.problems[0].template, s.problems[0].choices.get("level")) for s in students} == {
        ("two", None),
        ("three", "1"),
    }
    assert {sum(question.points for question in student.questions) for student in students} == {7}
    (table := desk.folder / "right.csv").write_text(desk.run("key", desk.out)[1], encoding="utf-8")
    assert "Marked 8 of 8 students, mean 100 %" in desk.run("grade", desk.out, table)[1]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_examples_can_be_drawn(path):
    for problem in load_exam(path).problems:
        points = problem.entry.points
        assert sum(problem.points(problem.draw(1))) == (sum(points) if isinstance(points, tuple) else points)
