import textwrap

import pytest

from generator.catalogue.finding import load_template

HEAD = """\
import sympy as sp
from loadcase import Mistake, Option, Problem, Text, exercise, steps


@exercise(Text("Rod", "Stab"), symbolic=True)
def rod(p: Problem) -> None:
    F = p.given("F", "kN", steps(10, 60))
    d = p.given("d", "mm", steps(20, 40))
    p.statement(Text("A round rod carries $F$.", "Ein Rundstab trägt $F$."))
    A = p.let("A", sp.pi * d**2 / 4, "mm^2", mistakes={Mistake("radius", "r"): sp.pi * d**2})
    sigma = p.let("sigma", F / A, "MPa")
    p.ask(A, Text("Find the area.", "Wie groß ist die Fläche?"))
    p.ask(sigma, Text("Find the stress.", "Wie groß ist die Spannung?"))
"""


@pytest.fixture
def rod(tmp_path):
    """A sound template, with more lines at its end (from line 14) and with changes: ``rod("p.require(F > 2e4)")``."""

    def rod(more="", changes=()):
        source = HEAD
        for old, new in dict(changes).items():
            assert old in source
            source = source.replace(old, new)
        path = tmp_path / "rod.py"
        path.write_text(source + textwrap.indent(textwrap.dedent(more), "    "), encoding="utf-8")
        return load_template(path)

    return rod
