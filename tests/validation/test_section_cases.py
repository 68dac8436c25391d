"""Worked cases of cross-sections, in exact values."""

import math

import pytest
import sympy as sp

from generator.mechanics.sections.properties import section_moduli, solve_section
from generator.mechanics.sections.shapes import Polygon, Profile, Rectangle, Section, Sector
from generator.mechanics.sections.stress import section_stress

a, b, h, P, L = sp.symbols("a b h P L", positive=True)


def unit(expr):
    return float(expr.subs(dict.fromkeys((a, b, h, P, L), 1)))


def agrees(shapes, digits=2e-5, **expected):
    values = solve_section(Section(shapes), unit)
    found = {name: unit(getattr(values, name)) for name in expected}
    if "phi_1" in found:
        found["phi_1"] = math.degrees(found["phi_1"])
    return found == pytest.approx(expected, rel=digits)


def test_t_section_under_a_central_load():
    tee = Section([Rectangle((0, a / 2), 3 * a, a), Rectangle((0, 3 * a / 2), a, a)])
    values, stress = solve_section(tee, unit), section_stress(tee, M_y=P * L / 4)
    assert (values.z_S, values.I_y) == (3 * a / 4, 13 * a**4 / 12)
    assert stress.maximum(unit).stress == 15 * P * L / (52 * a**3)
    assert stress.minimum(unit).stress == -9 * P * L / (52 * a**3)


def test_four_plates_in_three_arrangements():
    def plates(z):
        webs = [Rectangle((y, 0), 1, 6) for y in (-2, 2)]
        return [*webs, Rectangle((0, z), 3, 1), Rectangle((0, -z), 3, 1)]

    fork = [Rectangle((2, 3), 1, 6), Rectangle((-2, 3), 1, 6), Rectangle((0, 0.5), 3, 1), Rectangle((0, -1.5), 1, 3)]
    assert agrees(plates(1.5), I_y=50, I_z=53.5) and agrees(plates(2.5), I_y=74)
    assert agrees(fork, z_S=11 / 6, I_y=93.5, I_z=51.5)
    moduli = section_moduli(Section(plates(1.5)))
    assert (moduli.W_y, moduli.W_z) == (sp.Rational(50, 3), sp.Rational(107, 5))
    assert float(section_moduli(Section(fork)).W_y) == pytest.approx(19.345, abs=5e-4)


def test_right_triangle():
    values = solve_section(Section([Polygon([(0, 0), (-b, 0), (0, h)])]), unit)
    assert (values.I_y, values.I_z, values.I_yz) == (b * h**3 / 36, h * b**3 / 36, -(b**2) * h**2 / 72)
    values = solve_section(Section([Polygon([(0, 0), (-h / 2, 0), (0, h)])]), unit)
    assert sp.expand(values.I_1 - (5 + sp.sqrt(13)) * h**4 / 576) == 0
    assert sp.expand(values.I_2 - (5 - sp.sqrt(13)) * h**4 / 576) == 0
    assert math.degrees(values.phi_1) == pytest.approx(-16.845, abs=5e-4)


def test_angle():
    shapes = [Rectangle((1.5 * a, 0.5 * a), 3 * a, a), Rectangle((0.5 * a, 1.5 * a), a, a)]
    assert agrees(shapes, I_y=13 / 12, I_z=37 / 12, I_yz=3 / 4, I_1=10 / 3, I_2=5 / 6, phi_1=71.565)


def test_unsymmetric_t_with_a_negative_area():
    shapes = [Rectangle((-1.25, 1), 2.5, 2), Rectangle((-6.25, 7), 7.5, 14), Rectangle((-7, 7.75), 6, 12.5, hole=True)]
    assert agrees(shapes, y_S=-3.9286, z_S=4.5357, I_y=665.372, I_z=163.988, I_yz=-92.411, I_1=681.862, I_2=147.498)
    assert agrees(shapes, 5e-5, phi_1=-10.118)


def test_rectangle_in_turned_axes():
    turned = solve_section(Section([Rectangle((0, 0), 10, 5)])).turned(sp.atan(sp.Rational(4, 3)))
    assert list(map(float, turned)) == pytest.approx([304.17, 216.67, 150], abs=5e-3)


def test_two_channels_and_an_angle():
    shapes = [
        Profile("U 350", (17.4, 0), mirrored=True, mm=0.1),
        Profile("U 300", (0, 14.8), 90, mm=0.1),
        Profile("L 150x100x10", (10.2, -15.16), 270, mm=0.1),
    ]
    assert agrees(shapes, I_y=30393.7, I_z=19265.1, I_yz=8546.3, I_1=35027.5, I_2=14631.3, phi_1=28.467)


def test_rectangle_with_cutouts():
    shapes = [Rectangle((0, 0), 6 * a, 4 * a)]
    for s, start in (1, 0), (-1, 180):
        shapes.append(Sector((s * a, -2 * s * a), a, start=start, end=start + 180, hole=True))
        shapes.append(Polygon([(3 * s * a, 2 * s * a), (2 * s * a, 2 * s * a), (3 * s * a, 0)], hole=True))
    assert agrees(shapes, 3e-5, I_y=19.9816, I_z=53.7397, I_yz=2.0501, phi_1=86.537)


def test_trapezoid():
    shapes = [Polygon([(0, 0), (5 * a, 3 * a), (5 * a, 6 * a), (0, 6 * a)])]
    assert agrees(shapes, I_y=185 / 4, I_z=1625 / 36, I_yz=-325 / 24, I_1=59.2475, phi_1=-43.825)
