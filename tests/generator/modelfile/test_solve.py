"""Expected values are closed forms."""

import json
import math
from pathlib import Path

import pytest
import sympy as sp
from pypdf import PdfReader
from pytest import approx

from generator.maths.tree import plain_text
from generator.modelfile.build import build_structure
from generator.modelfile.model import solve_file
from generator.modelfile.report import report
from generator.modelfile.results import results
from generator.modelfile.schema import StructureFile
from generator.modelfile.values import Values
from generator.render.breaking import too_wide
from generator.render.document import Figure
from grader.base.tomlfile import read_toml

EXAMPLES = Path(__file__).parents[3] / "examples" / "models"
BEAM = """units = { length = "m", force = "kN" }
nodes = { A = [0, 0], B = [4, 0] }
beams = [{ nodes = ["A", "B"], E = "200 GPa", I = "1000 cm^4" }]
supports = [{ at = "A", kind = "pin" }, { at = "B", kind = "roller" }]
loads = [{ kind = "line", on = "AB", y = -3 }]
"""
RECTANGLE = """units = { length = "cm", force = "kN" }
N = 24
M_y = "2.4 kNm"
shapes = [{ kind = "rectangle", width = 4, height = "120 mm" }]
"""


@pytest.fixture
def file(tmp_path):
    def write(text):
        (path := tmp_path / "model.toml").write_text(text, "utf-8")
        return path

    return write


@pytest.fixture
def solved(run):
    return lambda path: json.loads(run("solve", path, "--json")[1])


def blocks_of(path):
    model = solve_file(path)
    return report(model, results(model), "en").blocks


def labels(path):
    scenes = [scene for block in blocks_of(path) if isinstance(block, Figure) for scene in block.pictures]
    return {plain_text(label.math) for scene in scenes for label in scene.labels}


def test_heated_rod_carries_what_compatibility_demands(solved):
    EI, EA = 210e6 * 800e-8, 210e6 * 2e-4
    force = (5 * 4**4 / (8 * EI) - 1.2e-5 * 40 * 3) / (4**3 / (3 * EI) + 3 / EA)
    found = solved(EXAMPLES / "hung-cantilever.toml")
    assert found["members"]["BC"]["N"] == approx([force, force])
    assert found["reactions"]["A"] == approx({"x": 0, "y": 20 - force, "moment": 40 - 4 * force})
    assert found["displacements"]["B"]["y"] == approx(-force * 3 / EA - 1.2e-5 * 40 * 3)


def test_extremes_of_a_simple_beam(solved, file):
    member = solved(file(BEAM))["members"]["AB"]
    assert member["V"] == approx([6, -6])
    assert member["extremes"]["M"]["max"] == approx({"value": 6, "s": 2})
    assert member["extremes"]["w"]["max"]["value"] == approx(5 * 3 * 4**4 / (384 * 2000))


def test_symbols_give_formulas(solved):
    found = solved(EXAMPLES / "propped-cantilever.toml")
    assert found["reactions"]["B"]["y"] == "3*L*q/8"
    assert found["members"]["AB"]["extremes"]["M"]["max"] == {"value": "9*L**2*q/128", "s": "5*L/8"}


def test_rectangle_under_tension_and_bending(solved, file):
    found = solved(file(RECTANGLE))
    assert [found["section"][name] for name in ("A", "I_y", "I_z", "W_y", "phi_1")] == approx([48, 576, 64, 96, 0])
    assert [found["stress"][name]["value"] for name in ("min", "max")] == approx([0.5 - 2.5, 0.5 + 2.5])
    assert found["stress"]["neutral_axis"]["z"] == approx(-1.2)


@pytest.mark.parametrize(("b", "h"), [(1, 3), (3, 1), (2, 2)])
def test_principal_axis_of_a_triangle_in_symbols(file, b, h):
    shape = '{ kind = "polygon", points = [[0, 0], ["b", 0], [0, "h"]] }'
    path = file(f"typical = {{ b = {b}, h = {h} }}\nshapes = [{shape}]")
    model = solve_file(path)
    angle = math.degrees(math.atan2(2 * b**2 * h**2 / 72, (b * h**3 - h * b**3) / 36)) / 2
    assert model.value(results(model)["section"]["phi_1"]) == approx(angle)
    assert too_wide(blocks_of(path)) == []


def test_typical_values_decide_the_first_principal_axis(solved, file):
    text = 'typical = { b = 5, h = 2 }\nshapes = [{ kind = "rectangle", width = "b", height = "h" }]'
    section = solved(file(text))["section"]
    assert (section["I_1"], section["phi_1"]) == ("b**3*h/12", 90)


def test_figures_print_values_in_their_stated_units(file):
    assert {"3 kN/m", "4 m", "6", "5"} <= labels(file(BEAM))  # M in kN m and w in mm
    assert {"4 cm", "12 cm", "30 MPa", "−20 MPa"} <= labels(file(RECTANGLE))


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_every_example_gives_a_report(run, path, tmp_path):
    code, out, _ = run("solve", path, "--lang", "de", "--out", tmp_path / "report.pdf")
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    titles = ("Querschnittswerte", "Nulllinie") if "shapes" in path.read_text("utf-8") else ("Lagerreaktionen",)
    assert code == 0 and all(title in out and title in text for title in titles)


def test_long_formulas_leave_their_table_to_fit_the_page(file):
    frame = """nodes = { A = [0, 0], B = [0, "h"], C = ["L", "h"], P = ["a", "h"] }
    beams = [{ nodes = ["A", "B"], E = "E", I = "I_1" }, { nodes = ["B", "C"], E = "E", I = "I_2" }]
    supports = [{ at = "A", kind = "clamp" }, { at = "C", kind = "pin" }]
    loads = [{ kind = "force", at = "P", y = "-F" }, { kind = "line", on = "AB", x = "q" }]"""
    assert too_wide(blocks_of(file(frame))) == []


def test_a_file_can_be_built_with_given_symbols_in_si(file):
    path, span = file(BEAM.replace("[4, 0]", '["2 L", 0]')), sp.Symbol("span", positive=True)
    tables = read_toml(path, StructureFile)
    structure = build_structure(tables, Values(path, tables.units, {"L": span}, si=True))
    assert (structure.members[0].length, structure.members[0].E, structure.loads[0].y[0]) == (
        2 * span,
        200 * 10**9,
        -3000,
    )


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        ('"roller"', '"roler"', ("line 4", "Did you mean 'roller'")),
        ('on = "AB"', 'on = "BA"', ("line 5", "no beam runs straight from B to A")),
        ('"200 GPa"', '"200 kN"', ("line 3", "is not a stress")),
        ('"200 GPa"', '"200 GPx"', ("line 3", "GPx")),
        ('"200 GPa"', "-1", ("line 3", "greater than zero")),
        (', I = "1000 cm^4"', "", ("line 3", "'I' is missing")),
        ("[4, 0]", "[4]", ("line 2", "[x, y]")),
        ("[4, 0] }", "[4, 0], C = [1, 1] }", ("line 2", "lies on no member")),
        ("y = -3", 'y = "9^9^9^9"', ("line 5",)),
        ("y = -3", 'y = "1/0"', ("line 5",)),
        ("y = -3", 'y = -3, label = "q_("', ("line 5", "label")),
        ('"line", on = "AB", y = -3', '"temperature", on = "AB", change = 5', ("line 5", "alpha")),
        ('"pin"', '"roller"', ("mechanism", "in x")),
    ],
)
def test_faults_name_place_and_cause(run, file, old, new, parts):
    code, out, err = run("solve", file(BEAM.replace(old, new)), "--json")
    assert (code, out) == (2, "")
    assert all(part in err for part in ("model.toml", *parts)), err


def test_overlapping_shapes_are_refused(run, file):
    code, _, err = run("solve", file(RECTANGLE.replace("}]", '}, { kind = "circle", radius = 1 }]')))
    assert code == 2 and "line 4" in err and "overlap" in err
