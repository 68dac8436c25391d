import math

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sectionproperties.analysis import Section as Meshed
from sectionproperties.pre import Geometry
from shapely import Point as Dot
from shapely import Polygon as Region

from generator.mechanics.sections.geometry import corners
from generator.mechanics.sections.properties import section_moduli, section_properties, solve_section
from generator.mechanics.sections.shapes import Circle, Polygon, Rectangle, Section, Sector
from generator.mechanics.sections.stress import section_stress
from grader.base.errors import InputError

a, b, h, r = sp.symbols("a b h r", positive=True)
SQUARE = Rectangle((0, 0), 4, 4)


def typical(expr):
    return float(expr.subs({a: 1, b: 2, h: 3, r: 1}))


def test_decimal_floats_become_exact():
    assert Rectangle((0.1, 0), 2.5, 1) == Rectangle((sp.Rational(1, 10), 0), sp.Rational(5, 2), 1)


@pytest.mark.parametrize("order", [1, -1])
def test_a_polygon_may_run_either_way_round(order):
    p = section_properties(Section([Polygon([(0, 0), (b, 0), (b, h), (0, h)][::order])]))
    assert (p.A, p.y_S, p.z_S, p.I_y, p.I_z, p.I_yz) == (b * h, b / 2, h / 2, b * h**3 / 12, h * b**3 / 12, 0)


def test_a_quarter_disc_has_its_closed_form():
    p = section_properties(Section([Sector((0, 0), r, start=0, end=90)]))
    assert p.y_S == p.z_S == 4 * r / (3 * sp.pi)
    assert sp.expand(p.I_y - (sp.pi / 16 - 4 / (9 * sp.pi)) * r**4) == 0
    assert sp.expand(p.I_yz - (4 / (9 * sp.pi) - sp.Rational(1, 8)) * r**4) == 0


def test_a_sector_may_sweep_through_zero():
    assert section_properties(Section([Sector((0, 0), r, start=270, end=90)])).y_S == 4 * r / (3 * sp.pi)


def test_a_tube_has_its_closed_form_as_a_ring_and_with_a_hole():
    for shapes in [Sector((a, 0), 2 * r, r)], [Circle((a, 0), 2 * r), Circle((a, 0), r, hole=True)]:
        assert section_moduli(Section(shapes), typical).W_y == 15 * sp.pi * r**3 / 8
        assert solve_section(Section(shapes), typical).phi_1 == 0


def test_three_equal_sectors_at_odd_angles_have_no_preferred_axis():
    p = solve_section(Section([Sector((0, 0), 1, start=s, end=s + 50) for s in (10, 130, 250)]))
    assert (p.I_yz, p.phi_1) == (0, 0)


def test_the_strong_axis_of_a_flat_rectangle_is_z():
    assert section_properties(Section([Rectangle((0, 0), 2 * a, a)])).phi_1 == sp.pi / 2


def test_a_strip_cut_off_moves_the_extreme_fibre():
    moduli = section_moduli(Section([Rectangle((0, 0.15), 1, 0.3), Rectangle((0, 0.25), 1, 0.1, hole=True)]))
    assert (moduli.bottom, moduli.W_y) == (sp.Rational(1, 10), sp.Rational(4, 600))


def test_a_corner_that_is_cut_away_carries_no_stress():
    section = Section([SQUARE, Polygon([(2, 2), (1, 2), (2, 0)], hole=True)])
    assert section_stress(section, M_y=1, M_z=-1).maximum().point == (1, 2)
    assert set(corners(section)) == {(-2, -2), (2, -2), (2, 0), (1, 2), (-2, 2)}


def test_the_tips_of_a_spandrel_are_extreme_fibres():
    moduli = section_moduli(Section([Rectangle((0.5, 0.5), 1, 1), Sector((0, 0), 1, start=0, end=90, hole=True)]))
    assert float(moduli.top) == pytest.approx(2 / (3 * (4 - math.pi)))


def test_an_arc_that_is_cut_away_is_no_extreme_fibre():
    section = Section([Circle((0, 0), 1), Sector((0, 0), 1, start=40.2, end=139.8, hole=True)])
    moduli = section_moduli(section)
    assert float(moduli.top + moduli.bottom) == pytest.approx(1 + math.sin(math.radians(40.2)))


def test_a_round_bar_feels_the_resultant_moment():
    stress = section_stress(Section([Circle((0, 0), r)]), M_y=3, M_z=4)
    assert stress.maximum(typical).stress == 5 / (sp.pi * r**3 / 4)
    assert stress.maximum(typical).point == (-4 * r / 5, 3 * r / 5)
    assert stress.neutral_axis.angle == sp.atan(sp.Rational(4, 3))


def test_a_force_on_the_edge_of_the_core_puts_the_neutral_axis_on_the_edge():
    stress = section_stress(Section([Rectangle((0, 0), b, h)]), N=a, M_y=a * h / 6)
    assert stress.neutral_axis.point == (0, -h / 2)
    assert stress.maximum(typical).stress == 2 * a / (b * h)


def test_a_uniform_stress_has_no_neutral_axis():
    stress = section_stress(Section([Circle((0, 0), 1)]), N=sp.pi)
    assert (stress.neutral_axis, stress.minimum().stress) == (None, 1)


@pytest.mark.parametrize(
    ("shapes", "message"),
    [
        ([SQUARE, Rectangle((3.999, 0), 4, 4)], r"shape 1 \(rectangle\) and shape 2 \(rectangle\) overlap"),
        ([SQUARE, SQUARE], "overlap"),
        ([SQUARE, Circle((0, 0), 1)], "overlap"),
        ([Circle((0, 0), 1), Circle((1.999, 0), 1)], "overlap"),
        ([SQUARE, Circle((1.001, 0), 1, hole=True)], r"shape 2 \(circle\) is a hole that reaches outside"),
        ([SQUARE, Circle((9, 9), 1, hole=True)], "outside"),
        ([SQUARE, Circle((0, 0), 1, hole=True), Circle((0.5, 0), 1, hole=True)], "holes that overlap"),
        ([SQUARE, Rectangle((0, 0), 4, 4, hole=True)], "leave nothing"),
        ([Polygon([(0, 0), (2, 2), (2, 0), (0, 1)])], "crosses"),
        ([Polygon([(0, 0), (1, 1), (2, 2)])], "no area"),
        ([Rectangle((0, 0), -1, -1)], "greater than zero"),
        ([Sector((0, 0), 1, 2)], "inner radius"),
        ([Sector((0, 0), 1, start=0, end=400)], "at most 360"),
        ([Circle((0, 0), r)], "size of r"),
    ],
)
def test_impossible_sections_are_refused(shapes, message):
    with pytest.raises(InputError, match=message):
        solve_section(Section(shapes))


@pytest.mark.parametrize(
    ("shapes", "area"),
    [
        ([SQUARE, Rectangle((4, 0), 4, 4), Circle((2, 0), 1, hole=True)], 32 - math.pi),
        ([SQUARE, Circle((0, 0), 2, hole=True), Circle((0, 0), 1)], 16 - 3 * math.pi),
        ([Circle((0, 0), 5), Circle((1.2, 1.6), 3, hole=True)], 16 * math.pi),
        ([Circle((0, 0), 5), Rectangle((0, 0), 6, 8, hole=True)], 25 * math.pi - 48),
        ([Sector((0, 0), 2, 1), Sector((0, 0), 1, start=10.3, end=100.3)], 3.25 * math.pi),
        ([Polygon([(0, 0), (0.9, 0.3), (0, 0.3)]), Polygon([(0.3, 0.1), (0.6, 0.2), (0.6, 0.1)])], 0.15),
        ([Sector((0, 0), 1000, 999.9)], math.pi * 199.99),
    ],
)
def test_shapes_may_touch(shapes, area):
    assert float(solve_section(Section(shapes)).A) == pytest.approx(area)


def test_the_outline_has_no_seams():
    (loop,) = Section([Rectangle((0, 0.05), 0.3, 0.1), Rectangle((0, 0.2), 0.1, 0.2)]).outline()
    assert len(loop) == 8


@settings(max_examples=8)
@given(st.lists(st.integers(20, 60), min_size=5, max_size=8), st.integers(-4, 4), st.integers(-50, 50))
def test_random_sections_agree_with_sectionproperties(radii, offset, M_z):
    angles = [2 * math.pi * i / len(radii) for i in range(len(radii))]
    points = [(round(n * math.cos(t)) + 7, round(n * math.sin(t)) - 3) for n, t in zip(radii, angles, strict=True)]
    section = Section([Polygon(points), Circle((7 + offset, -1), 6, hole=True)])
    region = Region(points) - Dot(7 + offset, -1).buffer(6, quad_segs=16)
    other = Meshed(Geometry(region).create_mesh(0, coarse=True))
    other.calculate_geometric_properties()
    ours, moduli = solve_section(section), section_moduli(section)
    I_y, I_z, product = other.get_ic()

    values = [ours.A, ours.I_y, ours.I_z, ours.I_1, ours.I_2, moduli.W_y, moduli.W_z]
    expected = [other.get_area(), I_y, I_z, *other.get_ip(), min(other.get_z()[:2]), min(other.get_z()[2:])]
    assert list(map(float, values)) == pytest.approx(expected, rel=5e-4)
    assert (float(ours.y_S), float(ours.z_S)) == pytest.approx(other.get_c(), abs=5e-3)
    assert float(ours.I_yz) == pytest.approx(-product, abs=1e-4 * I_y)
    assert float(ours.turned(sp.Float(math.radians(other.get_phi())))[0]) == pytest.approx(float(ours.I_1), rel=1e-5)
    assert float(ours.turned(ours.phi_1.evalf())[0]) == pytest.approx(float(ours.I_1))

    theirs = other.calculate_stress(n=2, mxx=30, myy=M_z).get_stress()[0]["sig_zz"]
    stress = section_stress(section, N=2, M_y=30, M_z=M_z)
    extremes = float(stress.minimum().stress), float(stress.maximum().stress)
    assert extremes == pytest.approx((theirs.min(), theirs.max()), abs=1e-3 * abs(theirs).max())
