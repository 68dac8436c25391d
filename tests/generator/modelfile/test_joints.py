"""Nodes that coincide, nearly coincide, or hang loose. Expected values are by the lever rule or from closed forms."""

import json
import math

import pytest
import sympy as sp
from pypdf import PdfReader
from pytest import approx

from loadcase import Bar, Beam, Force, InputError, Node, Pin, Roller, Structure, solve

RAFTER = """nodes = { A = [0, 0], B = [3, 1], C = [1, HEIGHT], D = [1, -2] }
beams = [{ nodes = ["A", "B"], E = 1, I = 1000 }, { nodes = ["D", "C"], E = 1, I = 1000 }]
supports = [{ at = "A", kind = "pin" }, { at = "B", kind = "roller" }, { at = "D", kind = "clamp" }]
loads = [{ kind = "line", on = "AB", y = -10 }]
"""
HALVES = """nodes = { A = [0, 0], B = [4, 0], B2 = [PLACE, 0], C = [8, 0] }
beams = [{ nodes = ["A", "B"], E = 1, I = 1000 }, { nodes = ["B2", "C"], E = 1, I = 1000 }]
supports = [{ at = "A", kind = "clamp" }, { at = "C", kind = "clamp" }]
loads = [{ kind = "force", at = "B", y = -10 }]
"""
SPAN = """nodes = { A = [0, 0], B = ["L", 0] }
beams = [{ nodes = ["A", "B"], E = "E", I = "I" }]
supports = [{ at = "A", kind = "pin" }, { at = "B", kind = "roller" }]
loads = [{ kind = "line", on = "AB", y = "-q" }]
"""


@pytest.fixture
def solving(tmp_path, run):
    def solving(text, *options):
        (tmp_path / "model.toml").write_text(text)
        code, out, messages = run("solve", tmp_path / "model.toml", "--json", *options)
        return json.loads(out) if code == 0 else None, messages

    return solving


@pytest.mark.parametrize("height", ["0.3333333333333333", "0.333333333333334", '"1/3"'])
def test_a_column_joins_the_rafter_within_noise(solving, height):
    found, messages = solving(RAFTER.replace("HEIGHT", height))
    assert found["reactions"]["D"] == approx({"x": 0.7281, "y": 21.4171, "moment": -0.5663}, abs=2e-3)
    assert (messages, found["warnings"]) == ("", [])


@pytest.mark.parametrize("height", ["0.33", "0.3333", "0.3333333333"])
def test_a_near_miss_is_named(solving, height, tmp_path):
    found, messages = solving(RAFTER.replace("HEIGHT", height), "--out", tmp_path / "report.pdf")
    for text in (messages, " ".join(found["warnings"]), PdfReader(tmp_path / "report.pdf").pages[0].extract_text()):
        assert "Node C misses member AB" in text
        assert "2 parts that are not joined: AB; DC" in text


def test_a_near_miss_explains_a_mechanism(solving):
    found, message = solving(RAFTER.replace("HEIGHT", "0.3333").replace("clamp", "pin"))
    assert found is None
    assert "mechanism" in message
    assert "Node C misses member AB by 3.2e-05 m" in message


def test_a_short_link_is_no_near_miss(solving):
    text = HALVES.replace("PLACE", "4.001").replace("beams = [", 'beams = [{ nodes = ["B", "B2"], rigid = true }, ')
    assert solving(text)[0]["warnings"] == []


@pytest.mark.parametrize("place", ["4", "4.000000000000001", "3.9999999999999996"])
def test_nodes_at_one_place_are_one(solving, place):
    found, messages = solving(HALVES.replace("PLACE", place))
    assert found["reactions"]["A"] == approx({"x": 0, "y": 5, "moment": 10})
    assert found["displacements"]["B"]["y"] == found["displacements"]["B2"]["y"] == approx(-10 * 8**3 / 192_000)
    assert "Nodes B and B2 are at the same place" in messages


@pytest.mark.parametrize("degrees", [0, 18.4, 30, 90, 123, 180])
@pytest.mark.parametrize("in_one_piece", [True, False])
def test_noise_makes_no_arch_of_a_straight_beam(degrees, in_one_piece):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    A, C, D, B = (Node(name, 0.1 + s * cos, s * sin) for name, s in zip("ACDB", (0, 1, 1.7, 3), strict=True))
    beams = [Beam(*ends, E=1, I=1) for ends in ([(A, B)] if in_one_piece else [(A, C), (C, D), (D, B)])]
    reaction = solve(Structure(beams, [Pin(A), Pin(B)], [Force(C, 9 * sin, -9 * cos)]), exact=False).reaction(A)
    assert (float(reaction.x), float(reaction.y)) == approx((-6 * sin, 6 * cos), abs=1e-9)


def test_noise_does_not_hold_up_two_bars_in_line():
    A, B, C = Node("A", 0, 0), Node("B", 3, 1), Node("C", 1, 1 / 3)
    with pytest.raises(InputError, match="mechanism"):
        solve(Structure([Bar(A, C), Bar(C, B)], [Pin(A), Pin(B)], [Force(C, y=-1)]))


def test_a_node_joins_both_members_where_they_cross():
    A, B, C, D = Node("A", 0, 0), Node("B", 3, 1), Node("C", 0, 1), Node("D", 4, 0)
    structure = Structure([Beam(A, B), Beam(C, D)], [Pin(A), Roller(D)], [Force(Node("X", 12 / 7, 4 / 7), y=-7)])
    assert structure.nodes_on("AB")[1] == structure.nodes_on("CD")[1]
    assert solve(structure).reaction(D).y == 3


def test_x_is_not_taken_for_a_constant(solving):
    for old, new in (('"-q"', '"-q_0*x/L"'), ('I = "I"', 'I = "I*(1+x/L)"')):
        found, message = solving(SPAN.replace(old, new))
        assert found is None
        assert "y = [start, end]" in message
    assert "s is a constant" in solving(SPAN.replace('"-q"', '"-q*s/L"'))[1]
    assert solving(SPAN.replace('"-q"', '"-s"'))[1] == ""
    assert solving(SPAN.replace('"L"', '"x"'))[0]["reactions"]["A"]["y"] == "q*x/2"


@pytest.mark.parametrize("length", [sp.cbrt(2), sp.exp(2), sp.cbrt(sp.Symbol("V", positive=True))])
def test_lengths_whose_squares_sympy_renames(length):
    A, B, F = Node("A", 0, 0), Node("B", 2 * length, 0), sp.Symbol("F", positive=True)
    found = solve(Structure([Beam(A, B, E=1, I=1)], [Pin(A), Roller(B)], [Force(Node("C", length, 0), y=-F)]))
    assert sp.simplify(found.displacement("C").y + F * length**3 / 6) == 0
