"""Tiny exercises whose answers follow from the page by hand, and an exam made of them."""

import html
import re
import shutil
from contextlib import ExitStack, closing

import pytest

from generator.exam.build import Options, build
from grader.key.file import load_key
from loadcase.web.app import create_app
from loadcase.web.site import open_site

HEAD = "from loadcase import *\n\n"
TEMPLATES = {
    "flat_bar": """@exercise(Text("Flat bar", "Flachstab"), topic="bars", level=1)
def flat_bar(p):
    F = p.given("F", "kN", steps(11, 99, 1))
    b = p.given("b", "mm", steps(21, 59, 2))
    h = p.given("h", "mm", steps(7, 17, 2))
    p.statement(Text("A flat bar carries $F$.", "Ein Flachstab trägt $F$.") + " " + p.choose("side", ["(L)", "(R)"]))
    p.step(Text("Area", "Fläche"))
    square = Mistake("square", Text("The section is no square.", "Der Querschnitt ist kein Quadrat."))
    A = p.let("A", b * h, "mm^2", mistakes={square: b * b})
    p.step(Text("Stress", "Spannung"))
    sigma = p.let("sigma", F / A, "MPa")
    p.ask(A, Text("Find the area.", "Bestimmen Sie die Fläche."))
    p.ask(sigma, Text("Find the stress.", "Bestimmen Sie die Spannung."))
""",
    "lever": """@exercise(Text("Lever", "Hebel"), topic="torsion", level=1, symbolic=True)
def lever(p):
    F = p.given("F", "kN", steps(11, 99, 1))
    a = p.given("a", "m", steps(2, 9, 1))
    p.statement("A lever.")
    p.ask(p.let("T", F * a, "kN*m"), "Torque?")
    p.ask_choice("kind", "Which stress?", Option("Shear", "It twists."), [Option("Normal", "Nothing pulls.")])
""",
}
EXAM = """title = "Sample exam"
{who}
hand_in_url = "https://example.org"
deadline = 2099-01-01T12:00:00+01:00
attempts = 2
[[problems]]
template = "flat-bar"
points = 4
"""
ROSTER = "id,name,language\n007,Ann <b>O'Neil</b>,en\n008,Jörg Weiß,de\n009,Sample Absent,en\n"


@pytest.fixture(scope="module", autouse=True)
def templates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("templates")
    for name, source in TEMPLATES.items():
        (folder / f"{name}.py").write_text(HEAD + source, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("generator.catalogue.finding.folders", lambda: [folder])
        yield folder


@pytest.fixture(scope="module")
def build_exam(templates, tmp_path_factory):
    def build_exam(folder, who='roster = "students.csv"', roster=ROSTER, **options):
        source = tmp_path_factory.mktemp("source")
        (source / "students.csv").write_text(roster, encoding="utf-8")
        (source / "exam.toml").write_text(EXAM.format(who=who), encoding="utf-8")
        build(source / "exam.toml", folder, Options(jobs=1, **options))
        return folder

    return build_exam


@pytest.fixture(scope="module")
def built(build_exam, tmp_path_factory):
    return build_exam(tmp_path_factory.mktemp("built") / "exam")


@pytest.fixture
def exam(built, tmp_path):
    return shutil.copytree(built, tmp_path / "exam")


@pytest.fixture
def sheets(exam):
    return load_key(exam).students


class Visitor:
    """A browser without scripts. It sends the CSRF field of the last page that had one."""

    def __init__(self, app):
        self.client, self.csrf = app.test_client(), ""

    def get(self, path, **options):
        return self._seen(self.client.get(path, follow_redirects=True, **options))

    def post(self, path, form=(), **fields):
        data = {"csrf": self.csrf, **dict(form), **fields}
        return self._seen(self.client.post(path, data=data, follow_redirects=True))

    def _seen(self, reply):
        while reply.mimetype == "text/html" and 'http-equiv="refresh"' in reply.text:
            reply = self.client.get(reply.request.path)
        if reply.mimetype == "text/html":
            self.csrf = next(iter(re.findall(r'name="csrf" value="(.+?)"', reply.text)), self.csrf)
            reply.words = " ".join(html.unescape(re.sub(r"<[^>]+>", "", reply.text)).split())
            reply.verdicts = re.findall(r'class="badge ([\w-]+)"', reply.text)
        return reply


@pytest.fixture(scope="module")
def visit():
    def visit(app, path="/"):
        visitor = Visitor(app)
        visitor.get(path)
        return visitor

    return visit


@pytest.fixture
def serve():
    with ExitStack() as stack:

        def serve(folder, data=None, practice=False):
            site = open_site(folder, data or folder / "data", practice=practice)
            return create_app(stack.enter_context(closing(site)))

        yield serve


@pytest.fixture
def app(serve, exam):
    return serve(exam)


@pytest.fixture
def instructor(visit):
    def instructor(app):
        visitor = visit(app, "/instructor")
        assert visitor.post("/instructor/sign-in", secret=app.extensions["loadcase"].secret).status_code == 200
        return visitor

    return instructor


@pytest.fixture(scope="module")
def solve():
    """The flat bar's givens and answers, from the words of its page."""

    def solve(words):
        F, b, h = (float(re.search(rf"\b{name}\s?=\s?(\d+)", " ".join(words.split()))[1]) for name in "Fbh")
        return {"F": F, "b": b, "A": b * h, "sigma": 1000 * F / (b * h)}

    return solve
