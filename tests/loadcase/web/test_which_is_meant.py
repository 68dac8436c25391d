"""7,887 on an English page, and 7.887 on a German one."""

import json
import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from generator.exam.issued import read_hand_in, write_hand_in


def area(value, mark):
    """The flat bar's area, with three decimals."""
    return f"{value:.3f}".replace(".", mark) if value < 1000 else f"{value / 100:.3f} cm^2".replace(".", mark)


def offered(page, id_="1a"):
    return list(dict.fromkeys(re.findall(rf'name="meant-{id_}" value="(.+?)"', page.text)))


def stored(app):
    return app.extensions["loadcase"].exam.store.all()


@pytest.fixture
def drill(serve, tmp_path, visit, solve):
    student = visit(serve(None, tmp_path, practice=True))
    page = student.post("/practice", topic="bars")
    return student, page.request.path, solve(page.words)


@pytest.mark.parametrize(("language", "mark", "other"), [("en", ",", "de"), ("de", ".", "en")])
def test_practice_asks_at_no_cost(drill, language, mark, other):
    student, path, right = drill
    student.get(f"{path}?lang={language}")
    typed = {"1a": area(right["A"], mark), "1b": f"{1000 * right['F']:g}/{right['A']:g}"}
    page = student.post(path, typed)
    decimal, thousands = offered(page)
    assert not page.verdicts and " checked" not in page.text
    assert not student.post(path, typed | {"1a": f"1{mark}234", "meant-1a": thousands}).verdicts
    assert student.post(path, typed | {"meant-1a": decimal}).verdicts == ["correct", "correct"]
    page = student.get(f"{path}?lang={other}")
    assert page.verdicts == ["correct", "correct"] and "100 %" in page.words


def test_a_checked_answer_keeps_its_reading_in_the_other_language(drill):
    student, path, right = drill
    page = student.post(path, {"1a": area(right["A"], "."), "1b": "7.887"})
    assert page.verdicts == ["correct", "wrong"] and "Read as 7.887 MPa" in page.words
    page = student.get(path + "?lang=de")
    assert page.verdicts == ["correct", "wrong"] and "Gelesen als 7,887 MPa" in page.words and not offered(page)
    boxes = dict(re.findall(r'id="box-(\w+)" name="\w+" value="(.*?)"', page.text))
    assert "Versuch 1" in student.post(path, boxes).words


def test_the_terminal_asks_at_no_cost(run, monkeypatch, capsys, tmp_path, solve):
    shown = []

    def typist():
        right = solve(shown[0])
        yield from ["7,887", "", area(right["A"], ","), "yes", "1", f"{right['sigma']:.2f}", "q"]

    def answer(prompt, lines=typist()):  # noqa: B008
        shown.append(capsys.readouterr().out)
        return next(lines)

    monkeypatch.setattr("builtins.input", answer)
    code, out, _ = run("practice", "bars", "--data", tmp_path)
    assert "1: 7.887 mm² (the comma is the decimal mark)" in shown[1] and "2: 7887 mm²" in shown[1]
    assert code == 0 and "All correct." in shown[-1] and "50 %" in out and "halfway" in out


@pytest.mark.parametrize("rules", [{"attempts": None}, {"attempts": 1}, {"attempts": 2}])
@pytest.mark.parametrize("late", [False, True])
def test_hand_in_stores_first_and_takes_the_choice_for_free(app, exam, sheets, visit, solve, run, rules, late):
    write_hand_in(exam, replace(read_hand_in(exam), **rules))
    link = f"/s/{sheets[0].token}"
    student = visit(app, link)
    typed = {"1a": area(solve(student.get(link).words)["A"], ","), "1b": ""}
    decimal, _ = offered(student.post(link, typed, seen=0))
    if late:
        write_hand_in(exam, replace(read_hand_in(exam), deadline=datetime.now(UTC) - timedelta(seconds=1)))
    for choice in ("", "5", decimal, decimal):  # nothing, nonsense, and a double click
        page = student.post(link, {"meant-1a": choice, "1b": "9"}, action="meant")
    assert [each.answers for each in stored(app)] == [typed, typed | {"1a": decimal}]
    assert not offered(page) and (not rules["attempts"] or "Attempts used1 of" in page.words)
    (marked,) = [each for each in json.loads(run("grade", exam, "--json")[1])["students"] if each["id"] == "007"]
    assert marked["points"] == 2


def test_retyping_is_free_too_but_not_after_release(app, sheets, visit, instructor):
    link = f"/s/{sheets[1].token}"
    student = visit(app, link)
    assert "7,887 mm² (der Punkt ist das Dezimalzeichen)" in student.post(link, {"1a": "7.887"}, seen=0).words
    assert "Versuche1 von 2" in student.post(link, {"1a": "7,887"}, seen=1).words
    assert "Versuche2 von 2" in student.post(link, {"1a": "7.888"}, seen=2).words
    assert student.post(link, {"1a": "7,889"}, seen=3).status_code == 403
    tutor = instructor(app)
    assert f"{sheets[1].code} · Corrects" in tutor.get("/instructor/history").words
    tutor.post("/instructor/release", action="release", sure="on")
    assert not offered(student.get(link))
    assert student.post(link, {"meant-1a": "7888"}, action="meant").status_code == 403
    assert stored(app)[-1].answers["1a"] == "7.888"


def test_a_form_that_comes_back_asks_at_its_box(app, sheets, visit):
    link = f"/s/{sheets[0].token}"
    student = visit(app, link)
    page = student.post(link, {"1a": "7,887", "1b": "12 foo"}, seen=0)
    assert page.status_code == 422 and offered(page) == ["07,887", "7887"]
    student.post(link, {"1a": "7,887", "meant-1a": "7887", "1b": "12"}, seen=0)
    assert [each.answers for each in stored(app)] == [{"1a": "7887", "1b": "12"}]


def test_paper_entry_asks_once(app, sheets, visit, instructor):
    tutor, typed = instructor(app), {"code": sheets[0].code, "1a": "7,887", "1b": "1,250"}
    page = tutor.post("/instructor/entry", typed)
    assert page.status_code == 422 and offered(page, "1b") == ["01,250", "1250"] and not stored(app)
    tutor.post("/instructor/entry", typed | {"meant-1a": "7887"}, asked=re.findall(r'"asked" value="(\w+)', page.text))
    assert [each.answers for each in stored(app)] == [{"1a": "7887", "1b": "1,250"}]
    link = f"/s/{sheets[0].token}"
    student = visit(app, link)
    assert not offered(student.post(link, {"meant-1b": "1250"}, action="meant"), "1b") and len(stored(app)) == 1
