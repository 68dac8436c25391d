import random
from dataclasses import replace
from pathlib import Path

import pytest

from grader.marking.grading import grade
from grader.marking.submissions import Submission
from grader.report import lookalikes
from grader.report.lookalikes import find_lookalikes
from grader.report.page import report_html
from grader.report.statistics import common_mistakes, histogram, question_statistics
from grader.report.workbook import Page, workbook
from grader.tables.workbook import read_workbook


def answers_of(student, factor=1.0):
    return {question.id: question.value * factor for question in student.questions}


def test_difficulty_and_discrimination_match_a_hand_calculation(key, sheet):
    key = replace(key, students=tuple(sheet(str(n), "Sample", f"C{n}", 10.0) for n in range(6)))
    rows = [{"1a": 10.0, "2a": 1000.0}] * 2 + [{"1a": 10.0}, {"2a": 1000.0}] + [{"1a": -10.0}] * 2
    results = grade(key, [Submission(str(n), row) for n, row in enumerate(rows)])
    first, second, _ = question_statistics(results)
    # The phi coefficient of the table [[2, 1], [1, 2]] is (4 − 1) / 9.
    assert (first.difficulty, first.discrimination) == (0.5, pytest.approx(1 / 3))
    assert (second.difficulty, second.discrimination) == (0, None)
    assert histogram(results) == [2, 0, 1, 0, 0, 1, 0, 2, 0, 0]
    assert [(m.question, m.name, m.count) for m in common_mistakes(results)] == [("1a", "sign", 2)]


def test_copied_answers_point_to_the_other_sheet(key):
    jo, ann, rene = key.students
    handed = [Submission(jo.id, answers_of(ann)), Submission(rene.id, answers_of(rene, 1.7))]
    (found,) = find_lookalikes(grade(key, handed)).listed
    assert (found.student.id, found.others, found.questions) == (jo.id, (ann,), ("1a", "1b", "2a"))
    assert found.chance < 0.1


def test_honest_slips_in_a_crowded_class_are_not_listed(key, sheet):
    draw = random.Random(1)
    key = replace(key, students=tuple(sheet(str(n), "Sample", f"C{n}", 5 * 1.01**n) for n in range(300)))
    handed = [Submission(s.id, answers_of(s, draw.uniform(1.1, 1.4))) for s in key.students[100:150]]
    found = find_lookalikes(grade(key, handed))
    assert (found.listed, found.by_chance) == ([], 50)


@pytest.mark.parametrize(("language", "word"), [("de", "Trennschärfe"), ("en", "Discrimination")])
def test_the_report_is_inert_and_self_contained(key, language, word):
    handed = [Submission("12345", {"1a": "<script>alert(1)</script>"}), Submission("<img src=x>", {"1a": "1"})]
    html = report_html(grade(key, handed), [], language)
    assert word in html
    assert "&lt;script&gt;" in html
    assert html.count("<style") == 1
    assert not [part for part in ("<script", "<img", " style=", "http", "<link") if part in html]


def test_a_class_without_answers_has_a_report(key):
    assert "0 / 3" in report_html(grade(key, []))


@pytest.mark.parametrize("stored", [4000, 2])
def test_a_column_finds_the_sheets_between_two_values(monkeypatch, stored):
    monkeypatch.setattr(lookalikes, "_MOST_STORED", stored)
    values = [5.0, 1.0, 3.0, 3.0, 9.0, 7.0, 2.0]
    column = lookalikes._Column([(value, sheet) for sheet, value in enumerate(values)])
    for low in range(11):
        for high in range(low, 11):
            assert column.between(low, high) == sum(1 << n for n, value in enumerate(values) if low <= value <= high)


def test_any_text_survives_the_workbook():
    texts = ["=1+1", "<r>&amp;</r>", "a\x01\rb", "_x0041_", "0012"]
    data = workbook([Page("Sample", list("abcdef"), [[*texts, 1.25]], 9)])
    (sheet,) = read_workbook(data, Path("sample.xlsx"))
    assert sheet.rows[1].cells == [*texts, 1.25]
