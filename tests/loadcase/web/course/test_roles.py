"""Each route against each role."""

import re

import pytest

TUTORS_MAY = {
    "GET /",
    *("GET /parts/<part>/", "GET /parts/<part>/history", "POST /parts/<part>/history"),
    *("GET /parts/<part>/review", "POST /parts/<part>/review", "POST /parts/<part>/review/objection"),
    *("GET /parts/<part>/entry", "POST /parts/<part>/entry", "POST /parts/<part>/entry/read"),
    *("GET /parts/<part>/scans", "POST /parts/<part>/scans", "POST /parts/<part>/scans/place"),
    *("GET /parts/<part>/scans/paper/<receipt>", "GET /parts/<part>/scans/<int:number>.jpg"),
    *("GET /parts/<part>/scans/read", "POST /parts/<part>/scans/read", "POST /parts/<part>/scans/echo"),
    *("GET /parts/<part>/scans/wall", "GET /parts/<part>/points", "POST /parts/<part>/points"),
    *("GET /parts/<part>/points/<question>", "GET /parts/<part>/points/<question>/empty"),
    "POST /parts/<part>/points/<question>/empty",
}
VALUES = {"part": "sheet1", "receipt": "X", "int:number": "1", "question": "1a", "name": "gradebook.csv"}


@pytest.fixture
def tutor(app, lecturer, visit):
    secret = re.search(r'id="secret">(.+?)<', lecturer.post("/instructor/tutors", name="Sample Tutor").text)[1]
    tutor = visit(app, "/instructor")
    assert tutor.post("/instructor/sign-in", secret=secret, author="Somebody else").status_code == 200
    tutor.secret = secret
    return tutor


def replies(app, visitor):
    found = {}
    for rule in app.url_map.iter_rules():
        if rule.rule.startswith("/instructor") and "/sign-" not in rule.rule:
            path = re.sub("<(.+?)>", lambda name: VALUES[name[1]], rule.rule)
            for method in sorted(rule.methods & {"GET", "POST"}):
                reply = visitor.get(path) if method == "GET" else visitor.post(path)
                found[f"{method} {rule.rule.removeprefix('/instructor')}"] = reply
    assert len(found) > 60
    return found


def test_a_student_or_a_stranger_is_only_ever_asked_to_sign_in(app, home, visit):
    student = visit(app, f"/s/{home.token('01')}-sheet1")
    for route, reply in replies(app, student).items():
        assert 'name="secret"' in reply.text and "Sample" not in reply.text, route
    assert student.post("/instructor/sign-in", secret=home.token("01")).status_code == 403


def test_a_tutor_enters_and_marks_and_nothing_else(app, home, tutor):
    before, found = home.source.read_text(), replies(app, tutor)
    assert {route for route, reply in found.items() if reply.status_code != 403} == TUTORS_MAY
    assert home.source.read_text() == before
    pages = [*found.values(), tutor.get("/instructor/parts/sheet1/review?student=01")]
    assert not any(home.token("01") in page.text or "/files/" in page.text for page in pages)


def test_the_lecturer_may_use_every_route_and_none_fails_on_an_empty_form(app, lecturer):
    assert {route: r.status_code for route, r in replies(app, lecturer).items() if r.status_code in (403, 500)} == {}


def test_every_form_needs_its_token(app, home, lecturer):
    post, before = lecturer.post, home.source.read_text()
    lecturer.post = lambda path: post(path, csrf="another")
    assert {reply.status_code for route, reply in replies(app, lecturer).items() if route.startswith("POST")} == {400}
    assert home.source.read_text() == before


def test_a_tutors_work_bears_their_own_name(home, tutor):
    tutor.post("/instructor/parts/sheet1/entry", home.answers("sheet1", "01"), code="01")
    tutor.post("/instructor/parts/sheet1/review", student="01", question="1a", points="1")
    assert "Sample Tutor" in tutor.get("/instructor/parts/sheet1/history").words
    assert 'by = "Sample Tutor"' in (home.out / "sheet1" / "overrides.toml").read_text()


def test_revoking_ends_a_tutors_session_at_once(lecturer, tutor):
    lecturer.post("/instructor/tutors/revoke", tutor="1")
    assert tutor.get("/instructor/parts/sheet1/review").status_code == 403
    assert tutor.post("/instructor/sign-in", secret=tutor.secret).status_code == 403
    assert "Revoked the sign-in of Sample Tutor." in lecturer.get("/instructor/log").words


def test_a_part_is_not_served_without_its_course(run, home):
    code, _, err = run("serve", home.out / "sheet1", "--port", 0)
    assert code == 2 and "part of a course" in err
