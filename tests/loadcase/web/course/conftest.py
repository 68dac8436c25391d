"""A course of four sample students. Each part has the flat bar, whose two questions earn half its points each."""

import shutil
from contextlib import ExitStack, closing

import pytest

from generator.exam.build import Options
from grader.key.file import load_key
from loadcase.course.building import build_parts, take_over
from loadcase.web.app import create_app
from loadcase.web.site import open_site

COURSE = """# The term's own comment
title = "Sample course"
roster = "students.csv"
seed = "a sample seed"
hand_in_url = "https://example.org"
timezone = "Europe/Berlin"
sheets = ["sheet1.toml", "sheet2.toml"]  # more follow
admission = "50%"  # as in the regulations
exam = "final.toml"
resit = "resit.toml"
grade_scale = "german"
"""
ROSTER = """id,name,email,Tutorium
01,Sample Ada,ada@example.org,Mon
02,Sample Ben,ben@example.org,Mon
03,Sample Cem,cem@example.org,Thu
04,Sample Dia,dia@example.org,Thu
"""
PART = 'title = "{}"\n[[problems]]\ntemplate = "flat-bar"\npoints = {}\n'


class Home:
    def __init__(self, folder):
        self.folder, self.source, self.out = folder, folder / "course.toml", folder / "term"

    def build(self, *only, **options):
        course, parts, _ = take_over(self.source, self.out, only)
        return list(build_parts(course, parts, Options(jobs=1, **options), lambda *_: None))

    def rule(self, text):
        """Adds to the course file, and takes it over."""
        self.source.write_text(self.source.read_text() + text + "\n")
        take_over(self.source, self.out)

    def sheet(self, part, student):
        return next(each for each in load_key(self.out / part).students if each.id == student)

    def token(self, student):
        rows = (line.split(",") for line in (self.out / "links.csv").read_text().splitlines())
        return next(row[-1].rpartition("/")[2] for row in rows if row[0] == student)

    def answers(self, part, student, right=2):
        """From the givens, by hand."""
        F, b, h = (self.sheet(part, student).problems[0].given[name].value for name in "Fbh")
        return {"1a": f"{b * h:g}" if right else "1", "1b": f"{1000 * F / (b * h):.4f}" if right > 1 else "2"}

    def type_in(self, part, **right):
        rows = (",".join([id_[1:], *self.answers(part, id_[1:], count).values()]) for id_, count in right.items())
        (self.out / part / "answers.csv").write_text("\n".join(["student,1a,1b", *rows]) + "\n")

    def decide(self, part, student, question, words):
        with (self.out / part / "overrides.toml").open("a") as file:
            file.write(f'[[answers]]\nstudent = "{student}"\nquestion = "{question}"\n{words}\n')


@pytest.fixture(scope="module")
def first_home(templates, tmp_path_factory):
    home = Home(tmp_path_factory.mktemp("home"))
    home.source.write_text(COURSE)
    (home.folder / "students.csv").write_text(ROSTER)
    for stem, title, points in (("sheet1", "Sheet 1", 10), ("sheet2", "Sheet 2", 10), ("final", "Final", 100)):
        (home.folder / f"{stem}.toml").write_text(PART.format(title, points))
    shutil.copy(home.folder / "final.toml", home.folder / "resit.toml")
    home.build()
    return home


@pytest.fixture
def home(first_home, tmp_path, templates, monkeypatch):
    monkeypatch.setenv("LOADCASE_TEMPLATES", str(templates))  # for the server's builds
    return Home(shutil.copytree(first_home.folder, tmp_path / "home"))


@pytest.fixture
def serve_course():
    with ExitStack() as stack:

        def serve_course(folder, practice=False):
            site = open_site(folder, folder / "data", practice=practice, course=True)
            return create_app(stack.enter_context(closing(site)))

        yield serve_course


@pytest.fixture
def app(home, serve_course):
    return serve_course(home.out)


@pytest.fixture
def lecturer(app, instructor):
    return instructor(app)
