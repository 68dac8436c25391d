import io
import re
from contextlib import closing
from dataclasses import replace

import pytest

from generator.catalogue.finding import catalogue
from generator.exercise.authoring.template import Summary
from grader.base.text import Text
from grader.key.model import Formula, Problem, Question
from grader.marking.marks import mark_answer
from loadcase.practice.attempt import Attempt
from loadcase.practice.echo import feedback
from loadcase.practice.progress import Practised, next_template, standings
from loadcase.practice.store import PracticeStore
from loadcase.practice.supply import Supply
from loadcase.web.app import create_app
from loadcase.web.boxes import pretty, with_indices
from loadcase.web.site import open_site


@pytest.fixture(scope="module")
def app(templates, tmp_path_factory):
    with closing(open_site(None, tmp_path_factory.mktemp("data"))) as site:
        yield create_app(site)


@pytest.fixture
def drill(app, visit, solve):
    student = visit(app)
    page = student.post("/practice", topic="bars")
    return student, page.request.path, solve(page.words)


def test_a_named_mistake_is_carried_through(drill):
    student, path, right = drill
    square = right["b"] ** 2
    page = student.post(path, {"1a": f"{square:g}", "1b": f"{1000 * right['F'] / square:.2f} N/mm2"})
    assert page.verdicts == ["wrong", "follow-through"]
    assert "The section is no square." in page.words and "from your answer to a)." in page.words
    assert "Der Querschnitt ist kein Quadrat." in student.get(path + "?lang=de").words


def test_an_unreadable_answer_costs_no_attempt(drill):
    student, path, right = drill
    assert student.post(path, {"1a": "12 <b>"}).verdicts == ["unreadable"]
    page = student.post(path, {"1a": f"{right['A']:g}", "1b": f"{right['sigma']:.2f}"})
    assert page.verdicts == ["correct", "correct"]
    assert "All correct. This problem earned 100 %." in page.words and "now stands at 50 %" in page.words
    assert "Bars and trusses 50 % · 1 problem" in student.get("/").words


def test_the_reading_gives_no_verdict(drill):
    student, path, right = drill
    for area in (right["A"], right["A"] + 50):
        read = student.post(path + "/read", {"1a": f"{area:g}", "1b": "1 +"}).json
        assert read["1a"] == {"text": f"Read as {area:g} mm²", "problem": False}
        assert read["1b"]["problem"]
        page = student.post(path, {"1a": f"{area:g}"}, action="read")
        assert f"Read as {area:g} mm²" in page.words and not page.verdicts


def test_hints_come_a_step_at_a_time_and_keep_what_was_typed(drill):
    student, path, _ = drill
    assert "1. Area" not in student.get(path).words
    page = student.post(path, {"1a": "so far"}, action="hint")
    assert "1. Area" in page.words and "2. Stress" not in page.words and 'value="so far"' in page.text
    assert "2. Stress" in student.post(path, action="hint").words
    assert "Results" in student.post(path, action="solution").words


def test_new_numbers_keep_the_arrangement(drill):
    student, path, _ = drill
    pages = [student.get(path)]
    for _ in range(6):
        pages.append(student.post(pages[-1].request.path, action="again"))
    assert len({re.search(r"\([LR]\)", page.words)[0] for page in pages}) == 1
    givens = [re.search("Given:.*?a\\)", page.words)[0] for page in pages]
    assert len(set(givens)) >= 6


def test_a_choice_is_explained(app, visit):
    student = visit(app)
    page = student.post("/practice", topic="torsion")
    wrong = re.search(r"([AB])Normal", page.words)[1]
    page = student.post(page.request.path, {"1b": wrong})
    assert page.verdicts == ["wrong"] and "Nothing pulls." in page.words
    assert f'value="{wrong}" checked' in page.text


def test_a_drill_belongs_to_its_browser(app, visit, drill):
    other = visit(app)
    assert other.get(drill[1]).status_code == 404
    assert other.post(drill[1], action="solution").status_code == 404


def test_bad_requests_get_a_page(app, visit, drill):
    student, path, _ = drill
    assert student.post("/practice", topic="cooking").status_code == 404
    assert student.post(path, csrf="stäle").status_code == 400
    assert student.post(path, {"1a": "9" * 300_000}).status_code == 413
    assert student.post(path, {"1a": "9" * 3000, "1b": "9^9^9^9"}).verdicts == ["unreadable"] * 2
    assert student.get("/instructor").status_code == student.get("/s/abc").status_code == 404
    assert "Diese Seite gibt es nicht" in student.get("/none", headers={"Accept-Language": "de-AT"}).words


def test_one_browser_is_limited_and_a_hall_behind_one_address_is_not(app, visit):
    eager = visit(app)
    codes = [eager.client.post("/practice", data={"csrf": eager.csrf}).status_code for _ in range(60)]
    assert codes[0] == 303 and codes[-1] == 429
    for _ in range(200):
        student = visit(app)
        assert student.client.post("/practice", data={"csrf": student.csrf}).status_code == 303


def test_a_faulty_template_is_left_out_and_the_stock_outlives_a_restart(tmp_path, caplog):
    (tmp_path / "faulty.py").write_text("1 / 0", encoding="utf-8")
    good, faulty = catalogue()[0], Summary(Text("Faulty"), name="faulty", path=tmp_path / "faulty.py")
    store = PracticeStore(tmp_path)
    with closing(Supply(store, [good, faulty])) as supply:
        drill = store.drill("a", store.begin("a", faulty))
        while faulty in supply.offered():
            assert supply.variant_for(drill) is None
        drill = store.drill("a", store.begin("a", good))
        while (first := supply.variant_for(drill)) is None:
            pass
    assert "faulty.py, line 1" in caplog.text
    with closing(Supply(store, [good], workers=0)) as supply:
        variants = {supply.variant_for(store.drill(name, store.begin(name, good))) for name in "bcdefgh"}
    assert first in variants and None not in variants
    store.database.close()


def test_credit_falls_with_wrong_attempts_and_hints():
    problem = Problem("", "", (Question("1a", "F", 10.0),))

    def score(*typed, hints=0):
        attempt = Attempt(hints=hints)
        for text in typed:
            attempt = replace(attempt, typed={"1a": text}).checked(problem, "en", steps=4)
        return attempt.score(problem)

    assert score("10") == score("ten", "", "10") == 1
    assert score("7", "10") == score("7", "7", "10") == 0.6
    assert score("10", hints=1) == 0.75
    assert score("10", hints=4) == score("7") == 0


def test_weak_topics_come_back_sooner():
    scores = {"strong": 1.0, "weak": 0.0, "middling": 0.6}
    offered = [Summary(Text(topic), topic, name=topic) for topic in scores]
    history = []
    for _ in range(60):
        topic = next_template(offered, history, 0, None).topic
        history.append(Practised(topic, topic, 0, scores[topic]))
    counts = {topic: standing.problems for topic, standing in standings(history, 0).items()}
    assert counts["weak"] > counts["middling"] > counts["strong"] > 1
    assert standings(history, 0)["strong"].strength > 0.7
    assert standings(history[:1], 0)["strong"].urgency < 1 < standings(history[:1], 7 * 86_400)["strong"].urgency


def test_a_beginner_starts_with_the_easy_exercise():
    offered = [Summary(Text(name), "bars", (level,), name=name) for name, level in (("hard", 3), ("easy", 1))]
    assert next_template(offered, [], 0, "bars").name == "easy"
    assert next_template(offered, [Practised("easy", "bars", 0, 1.0)], 0, "bars").name == "hard"


def test_the_terminal_drill(run, monkeypatch, capsys, tmp_path, solve):
    shown = []

    def typist():
        right = solve(shown[0])
        yield from ["12 foo", f"{right['A']:g}", f"{-right['sigma']:.2f}", ":h", f"{right['sigma']:.2f}", "n", ":q"]

    def answer(prompt, lines=typist()):  # noqa: B008
        shown.append(capsys.readouterr().out)
        return next(lines)

    monkeypatch.setattr("builtins.input", answer)
    code, out, _ = run("practice", "bars", "--data", tmp_path)
    assert code == 0
    assert "costs no attempt" in shown[1] and "correct" in shown[2] and "sign" in shown[3]
    assert "1. Area" in shown[4] and "All correct." in shown[5] and "Flat bar" in shown[6]
    assert "Bars and trusses: 35 % (problems: 1)" in out  # half of the mean of 1 and 0.6 · 2/3
    assert (tmp_path / "practice.pdf").read_bytes().startswith(b"%PDF")


def test_the_terminal_drill_ends_with_its_input_and_refuses_unknown_topics(run, monkeypatch, tmp_path):
    monkeypatch.setattr("sys.stdin", io.StringIO(":s\n"))
    code, out, _ = run("practice", "--lang", "de", "--data", tmp_path)
    assert code == 0 and "Ergebnisse" in out and "Stäbe und Stabwerke: 0 %" in out
    code, _, error = run("practice", "cooking", "--data", tmp_path)
    assert code == 2 and "bars, torsion" in error


def test_variants_of_an_earlier_release_are_not_issued(tmp_path, monkeypatch):
    (bar,) = [summary for summary in catalogue() if summary.name == "flat-bar"]
    store = PracticeStore(tmp_path)

    def issued(learner):
        with closing(Supply(store, [bar])) as supply:
            drill = store.drill(learner, store.begin(learner, bar))
            while (variant := supply.variant_for(drill)) is None:
                pass
        return store.database.row("SELECT edition FROM variants WHERE id = ?", variant)[0]

    with closing(store.database):
        first, second = issued("a"), issued("b")
        monkeypatch.setattr("loadcase.practice.supply.release", lambda: "0.1.0+other-writers")
        assert first == second != issued("c")


def test_a_hint_that_is_sent_twice_shows_one_step_and_names_its_cost(drill):
    student, path, _ = drill
    assert "Each step that is shown takes 33 % off" in student.get(path).words
    for _ in range(2):
        assert "1 of 3" in student.post(path, action="hint", hints=0).words
    assert "2 of 3" in student.post(path, action="hint", hints=1).words
    assert "2 of 3" in student.post(path, action="hint", hints=0).words


def test_a_check_of_empty_boxes_says_so(drill):
    student, path, _ = drill
    assert "nothing to check" in student.post(path, {"1a": " "}).words
    assert "nothing to check" not in student.post(path, {"1a": "5"}).words + student.get(path).words


def test_the_gallery_leads_back_to_the_latest_problem_and_to_unfinished_ones(app, visit, drill):
    student, path, right = drill
    assert f'href="{path}">Flat bar' in student.get("/").text and "Back to" not in visit(app).get("/").words
    student.post(path, {"1a": "5"})
    skipped, latest = (student.post("/practice", topic="torsion").request.path for _ in range(2))
    assert re.findall(r'href="(/practice/.+?)"', student.get("/").text) == [latest, path]
    student.post(path, {"1a": f"{right['A']:g}", "1b": f"{right['sigma']:.2f}"})
    student.post(skipped, action="hint")
    assert re.findall(r'href="(/practice/.+?)"', student.get("/").text) == [skipped]


def test_a_topic_is_due_until_it_is_practised():
    week = 7 * 86_400
    history = [Practised("a", "a", 0, 1.0), Practised("b", "b", week, 1.0)]
    opened = [Practised("a", "a", week, None)] * 20
    assert standings(history + opened, week) == standings(history, week)
    assert [each.due for each in standings(history, week).values()] == [True, False]
    assert standings([*history, Practised("a", "a", week, 0.0)], week)["a"].due
    assert not standings([*history, Practised("a", "a", week, 0.6)], week)["a"].due


def test_a_new_topic_that_is_passed_over_lets_the_others_go_first():
    offered, history = [Summary(Text(topic), topic, name=topic) for topic in "abc"], []
    for _ in range(6):
        history.append(Practised("", next_template(offered, history, 0, None).topic, 0, None))
    assert "".join(each.topic for each in history) == "abcabc"


@pytest.mark.parametrize(("language", "sheet"), [("en", "sheet"), ("de", "blatt")])
@pytest.mark.parametrize("typed", ["-10", "10 kN ↓"])
def test_feedback_speaks_of_no_sheet(typed, language, sheet):
    question = Question("1a", "F", 10.0, "kN")
    mark = mark_answer(question, typed, language=language)
    assert sheet not in feedback(mark, question, Problem("", "", (question,))).lower()


def test_symbols_are_shown_as_on_the_sheet_and_quotations_as_typed():
    formula = Formula("M_0*rho", ({"M_0": 2.0, "rho": 3.0, "sigma_allow": 1.0},), (6.0,), {"sigma_zul": "sigma_allow"})
    question = Question("1a", "X", 6.0, kind="formula", formula=formula)
    read = mark_answer(question, "1,125 pi M0 rho^2/sigma_zul", language="de").read_as
    assert pretty(read, question) == "1,125·π·M<sub>0</sub>·ρ²/σ<sub>zul</sub>"
    message = with_indices(feedback(mark_answer(question, "rho_x"), question, Problem("", "", (question,))))
    assert "&#39;rho_x&#39;" in message and "symbols: M<sub>0</sub>, ρ, σ<sub>zul</sub>." in message
    assert pretty("30 psi", Question("1a", "p", 30.0, "psi")) == "30 psi"
    assert with_indices("<b> y_iA_i, I_y,i") == "&lt;b&gt; y<sub>i</sub>A<sub>i</sub>, I<sub>y,i</sub>"
