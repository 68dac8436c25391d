"""The formula sheet, as printed, against the solvers."""

import math
import re

import pytest
import sympy as sp

from generator.catalogue.topics import TOPICS
from generator.exam.printing.formulas import FORMULAS, formula_sheet
from generator.mechanics.sections.properties import solve_section
from generator.mechanics.stress import Stress
from generator.mechanics.torsion import Round
from generator.render.breaking import too_wide
from grader.base.text import LANGUAGES
from loadcase import (
    Beam,
    Circle,
    Clamp,
    Force,
    LineLoad,
    Moment,
    Node,
    Pin,
    Polygon,
    Rectangle,
    Roller,
    Section,
    Sector,
    Structure,
    solve,
)


def printed(topic, label, **values):
    """The right sides of an entry's formulas."""
    formulas = next(formulas for name, formulas in FORMULAS[topic] if name("en") == label)
    names = {"frac": lambda a, b: a / b, "sqrt": math.sqrt, "cos": math.cos, "sin": math.sin, "pi": math.pi, "abs": abs}
    results = []
    for formula in formulas:
        text = re.sub(r"\|(\w+)\|", r"abs(\1)", formula.partition(" = ")[2])
        text = re.sub(r"(?<=[\w)]) (?=[\w(])", "*", text).replace(";", ",").replace("^", "**").replace("+-", "+")
        results.append(eval(text, names | {name: float(value) for name, value in values.items()}))
    return results


def close(*values):
    return pytest.approx([float(value) for value in values])


def test_every_taught_topic_has_formulas_that_fit_the_page():
    assert set(TOPICS) - set(FORMULAS) == {"drills", "understanding"}
    for language in LANGUAGES:
        assert not list(too_wide(formula_sheet(TOPICS, language)))
    assert formula_sheet(["understanding", "own"], "en") == []


A, C, B = Node("A", 0), Node("C", 1), Node("B", 2)


@pytest.mark.parametrize(
    ("label", "load"),
    [
        ("Cantilever, end force", Force(at=B, y=-7)),
        ("Cantilever, clockwise end moment", Moment(at=B, value=-7)),
        ("Cantilever, uniform load", LineLoad(on="AB", y=-7)),
        ("Simple beam, force at midspan", Force(at=C, y=-7)),
        ("Simple beam, uniform load", LineLoad(on="AB", y=-7)),
    ],
)
def test_standard_beams(label, load):
    clamped = label.startswith("Cantilever")
    supports = [Clamp(at=A)] if clamped else [Pin(at=A), Roller(at=B)]
    solution = solve(Structure([Beam(A, B, E=3, I=5)], supports, [load, Force(at=C, y=0)]))
    w, slope = -solution.displacement(B if clamped else C).y, -solution.displacement(B if clamped else A).rotation
    assert printed("deflection", label, F=7, q=7, M_0=7, l=2, E=3, I=5) == close(w, slope)


def test_shapes():
    def of(shape):
        return solve_section(Section([shape]))

    box, corner, half = (
        of(Rectangle((0, 0), 2, 5)),
        of(Polygon([(0, 0), (2, 0), (0, 5)])),
        of(Sector((0, 0), 3, start=0, end=180)),
    )
    assert printed("sections", "Rectangle", b=2, h=5) == close(box.I_y, box.I_z)
    assert printed("sections", "Right triangle", b=2, h=5) == close(corner.I_y, corner.I_z, abs(corner.I_yz))
    assert printed("sections", "Circle", r=3) == close(of(Circle((0, 0), 3)).I_y)
    assert printed("sections", "Semicircle", r=3) == close(half.z_S, half.I_y)


def test_turned_and_principal_axes_of_a_section():
    points, phi = [(0, 0), (2, 0), (0, 5)], math.radians(25)
    turned = [(y * math.cos(phi) + z * math.sin(phi), z * math.cos(phi) - y * math.sin(phi)) for y, z in points]
    old, new = (solve_section(Section([Polygon(each)])) for each in (points, turned))
    values = {"I_y": old.I_y, "I_z": old.I_z, "I_yz": old.I_yz}
    assert printed("sections", "Turned axes", phi=phi, **values) == close(new.I_y, new.I_yz)
    assert printed("sections", "Principal moments", **values) == close(old.I_1, sp.tan(2 * old.phi_1))


def test_bending_stress_has_the_resultants_that_the_sheet_names():
    values = {"N": 0, "A": 1, "M_y": 3, "M_z": -4, "I_y": 9, "I_z": 5, "I_yz": 2}
    (along_y,), (along_z,) = (printed("bending", "Any centroidal axes", y=y, z=1 - y, **values) for y in (1, 0))
    assert [along_z * 9 - along_y * 2, -(along_y * 5 - along_z * 2)] == close(3, -4)  # ∫σz dA and −∫σy dA
    values |= {"N": 6, "I_yz": 0, "y": 2, "z": 3}
    assert printed("bending", "Principal axes", **values) == close(*printed("bending", "Any centroidal axes", **values))


def test_stress_and_strain():
    values = {"sigma_x": 110, "sigma_y": -20, "tau_xy": 35}
    state, shaft = Stress(**values), Stress(sigma_x=-80, tau_xy=30)
    turned, strain = state.turned(25), state.strain(200, 0.25)
    assert printed("stress", "Turned axes", phi=math.radians(25), **values) == close(turned.sigma_x, turned.tau_xy)
    assert printed("stress", "Principal stresses", **values) == close(state.sigma_1, sp.tan(2 * state.phi_1))
    hooke = printed("stress", "Hooke's law", E=200, nu=0.25, G=80, sigma_z=0, alpha=0, DeltaT=0, **values)
    assert hooke == close(strain.epsilon_x, strain.gamma_xy, 80)
    values |= {"sigma": -80, "tau": 30, "sigma_max": 10, "sigma_min": -90}
    assert printed("combined", "Rankine", **values) == close(shaft.rankine)
    assert printed("combined", "Tresca", **values) == close(shaft.tresca, shaft.tresca)
    assert printed("combined", "von Mises", **values) == close(shaft.von_mises, state.von_mises)


def test_tube_in_torsion():
    tube = Round(10, 6)
    assert printed("torsion", "Circle and tube", r_outer=5, r_inner=3, I_T=tube.I_T) == close(tube.I_T, tube.W_T)
