"""Tiny exercises whose answers follow from the page by hand, and an exam made of them."""

import html
import re
import shutil
import threading
from contextlib import ExitStack, closing

import pytest
from playwright.sync_api import sync_playwright
from waitress import wasyncore

from generator.exam.build import Options, build
from grader.key.file import load_key
from loadcase.web.app import create_app
from loadcase.web.server import address_of, listen, make_server
from loadcase.web.site import open_site

HEAD = "from loadcase import *\n\n"
DESKTOP = {"width": 1280, "height": 800}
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
    def build_exam(folder, who='roster = "students.csv"', roster=ROSTER, text=None, **options):
        source = tmp_path_factory.mktemp("source")
        (source / "students.csv").write_text(roster, encoding="utf-8")
        (source / "exam.toml").write_text(text or EXAM.format(who=who), encoding="utf-8")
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


@pytest.fixture(scope="module")
def browser(chromium):
    quiet = ["--disable-background-networking", "--disable-component-update", "--no-proxy-server"]
    with sync_playwright() as p, closing(p.chromium.launch(executable_path=chromium, args=quiet)) as browser:
        yield browser


@pytest.fixture
def start():
    running = []

    def start(app):
        listener = listen("127.0.0.1", 0)
        server = make_server(app, listener, "/tm2")
        running.append((server, threading.Thread(target=server.run, daemon=True)))
        running[-1][1].start()
        return address_of(listener, "/tm2")

    yield start
    for server, thread in running:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda server=server: wasyncore.close_all(server._map))
        thread.join()


@pytest.fixture
def open_page(browser):
    """Any breach of the content security policy, script error or request to another host fails the test."""
    contexts, faults = [], []

    def open_page(address, viewport=DESKTOP, **options):
        contexts.append(browser.new_context(viewport=viewport, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda m: "Content Security Policy" in m.text and faults.append(m.text))
        page.on("pageerror", faults.append)
        page.on("request", lambda r: r.url.startswith("http://127.0.0.1:") or faults.append(r.url))
        page.on("response", lambda r: "/static/" in r.url and r.status >= 400 and faults.append(r.url))
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
