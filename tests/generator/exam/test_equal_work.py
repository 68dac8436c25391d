"""One exam takes each choice of difficulty once for all."""

import pytest

from loadcase import variant

CHOICES = {
    "    F = ": '    hard = p.choose("kind", ["plain", "hard"], difficulty=True) == "hard"\n'
    '    steps_ = p.choose("steps", [1, 2, 3], difficulty=True) if hard else 0\n'
    '    side = p.choose("side", ["left", "right"])\n    F = '
}


@pytest.fixture
def exam(desk, rod):
    rod(changes=CHOICES)
    desk.exam("copies = 12")
    return desk


def taken(students, name):
    return {student.problems[0].choices.get(name) for student in students.values()}


def test_the_difficulty_is_fixed_and_named_while_the_look_varies(exam):
    students = exam.build()
    (kind,) = taken(students, "kind")
    assert len(taken(students, "steps")) == 1 and taken(students, "side") == {"left", "right"}
    assert f"rod has kind = {kind}" in exam.notes
    assert {variant(exam.folder / "rod.py", seed=seed).choices["kind"] for seed in range(12)} == {"plain", "hard"}


def test_set_chooses_and_what_it_brings_up_is_fixed_too(exam):
    exam.exam("copies = 12", 'set = { kind = "hard" }')
    students = exam.build()
    assert taken(students, "kind") == {"hard"} and len(taken(students, "steps")) == 1
    exam.exam("copies = 12", 'set = { kind = "hard", steps = [1, 3] }')
    assert taken(exam.build("--force"), "steps") == {"1", "3"}


def test_a_late_student_gets_the_issued_choice_whatever_the_seed(exam):
    before = exam.build()
    for seed in range(2, 6):
        exam.exam(f"copies = {11 + seed}\nseed = {seed}")
        assert taken(exam.build("--keep-variants"), "kind") == taken(before, "kind")


def test_too_few_sheets_of_one_difficulty_let_it_vary_with_a_notice(exam):
    exam.exam("groups = 8", "symbolic = true")
    assert taken(exam.build(), "kind") == {"plain", "hard"}
    assert "these choices vary too: kind in rod" in exam.notes
    assert "groups A, B, C, D, E, F, G, H have the same answers" in exam.notes


def test_questions_of_understanding_are_the_same_in_another_order(desk):
    desk.exam("copies = 6", problems='[[problems]]\ntemplate = "concepts"')
    students = desk.build().values()
    assert len({tuple(question.name for question in student.questions) for student in students}) == 1
    assert len({tuple(question.value for question in student.questions) for student in students}) > 3
