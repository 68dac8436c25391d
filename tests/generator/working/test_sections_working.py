"""The section writers. Drawing a variant already compares them with the solver; here they meet closed forms."""

import math

import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from generator.check.soundness import derivation_faults, equation_faults
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.sampler import Sampler
from generator.mechanics.sections.geometry import check_section
from generator.mechanics.sections.parts import elementary, symmetric_about
from generator.mechanics.sections.properties import section_properties
from loadcase import Circle, InputError, Polygon, Profile, Rectangle, Section, Sector, exercise
from loadcase.working import sections as w


def worked(shapes, then):
    """The variant, for a = 1 cm, F = 1 kN, of a template that asks for what ``then`` returns."""

    @exercise("Section")
    def template(p):
        a, F = p.given("a", "cm", 1), p.given("F", "kN", 1)
        for quantity in then(p, w.centroid(p, Section(shapes(a))), a, F):
            p.ask(quantity, "Find it.", may_be_zero=True, tolerance="0.2%")

    variant = Sampler(template).draw(1)
    assert [*derivation_faults(variant.derivation), *equation_faults(variant)] == []
    Composer(variant, "de").solution()
    return variant


def results(shapes, then):
    variant = worked(shapes, then)
    return [variant.answer(ask) for ask in variant.asks]


def all_three(p, S, a, F):
    moments = w.second_moments(p, S)
    return moments.I_y, moments.I_z, moments.I_yz


def tee(a):
    return [Rectangle((0, a / 2), 3 * a, a), Rectangle((0, 3 * a / 2), a, a)]


def angle(a):
    return [Polygon([(0, 0), (3 * a, 0), (3 * a, a), (a, a), (a, 2 * a), (0, 2 * a)])]


def test_a_polygon_is_cut_into_rectangles():
    assert [type(part) for part in elementary(Section(angle(1)), float).shapes] == [Rectangle, Rectangle]
    assert results(angle, all_three) == approx([13 / 12, 37 / 12, 3 / 4])


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=3, max_size=5, unique=True))
def test_cutting_a_polygon_keeps_its_values(points):
    section = Section([Polygon(sorted(points, key=lambda at: math.atan2(at[1] - 2.9, at[0] - 3.2)))])
    try:
        check_section(section)
    except InputError:
        assume(False)
    assert section_properties(elementary(section, float)) == section_properties(section)


def test_symmetry_is_that_of_the_shapes():
    half_disc = Section([Sector((1, 2), 3, start=0, end=180)])
    assert symmetric_about(half_disc, "y")[0] == 1
    assert not symmetric_about(half_disc, "z")
    assert not symmetric_about(Section([Profile("U 200")]), "y")
    assert not symmetric_about(Section([Rectangle((-1, 0), 1, 1), Rectangle((1, 0), 1, 2)]), "y")


@pytest.mark.parametrize(("start", "sign"), [(0, 1), (90, -1)])
def test_quarter_disc(start, sign):
    found = results(lambda a: [Sector((0, 0), 10 * a, start=start, end=start + 90)], all_three)
    assert found == approx([548.8, 548.8, sign * 164.7], rel=1e-3)


def test_a_named_profile_brings_its_table_values():
    def plated(a):
        return [Profile("IPE 200"), Rectangle((0, 21 * a / 2), 10 * a, a)]

    found = results(plated, lambda p, S, a, F: [w.second_moment(p, S)])
    assert found == approx([1940 + 10 / 12 + 28.5 * 10 / 38.5 * 10.5**2])


def test_mistakes_in_the_table():
    variant = worked(tee, lambda p, S, a, F: [S.z_S, w.second_moment(p, S)])
    z_S, I_y = ({m.name: m.values[0] for m in question.mistakes} for question in key_problem(variant).questions)
    assert z_S["centroid-not-weighted"] == approx(1)
    assert I_y["parallel-axis-term-left-out"] == approx(1 / 3)
    assert I_y["about-the-reference-axes"] == approx(3 / 3 + 7 / 3)
    assert I_y["width-and-height-swapped"] == approx(28 / 12 + 3 / 4)


def test_a_hole_that_is_added():
    variant = worked(
        lambda a: [Circle((0, 0), 2 * a), Circle((0, 0), a, hole=True)], lambda p, S, a, F: [w.second_moment(p, S)]
    )
    (question,) = key_problem(variant).questions
    assert (question.value, question.mistakes[0].values[0]) == approx((15 * math.pi / 4, 17 * math.pi / 4))


def test_edge_stresses_with_a_normal_force():
    def then(p, S, a, F):
        I_y = w.second_moment(p, S)
        stress = w.edge_stresses(p, S, I_y, F * a, N=-F)
        return w.section_modulus(p, S, I_y), stress.top, stress.bottom

    assert results(tee, then) == approx([13 / 15, -2.5 - 90 / 13, -2.5 + 150 / 13])


def test_edge_stresses_refuse_skew_bending():
    with pytest.raises(InputError, match="normal_stress"):
        worked(angle, lambda p, S, a, F: [w.edge_stresses(p, S, w.second_moment(p, S), F * a).top])


def test_a_force_at_the_corner_of_a_rectangle_gives_seven_times_the_mean():
    def then(p, S, a, F):
        stress = w.normal_stress(p, w.second_moments(p, S), N=F, M_y=2 * F * a, M_z=-F * a, points={"B": (a, -2 * a)})
        return stress.maximum, stress.minimum, stress.at["B"], stress.angle

    found = results(lambda a: [Rectangle((0, 0), 2 * a, 4 * a)], then)
    assert found == approx([7 * 1.25, -5 * 1.25, 1.25, -math.degrees(math.atan(2))])


def test_skew_bending_of_an_angle():
    def then(p, S, a, F):
        stress = w.normal_stress(p, w.second_moments(p, S), M_y=F * a)
        return stress.maximum, stress.angle

    # σ = M (I_z z + I_yz y) / (I_y I_z − I_yz²) at the inner corner of the short leg's tip
    sigma = 10 * (37 / 12 * 1.25 + 3 / 4 * -0.25) / (13 * 37 / 144 - 9 / 16)
    assert results(angle, then) == approx([sigma, -math.degrees(math.atan(9 / 37))])


def test_a_round_bar_feels_the_resultant_moment():
    def then(p, S, a, F):
        return [w.normal_stress(p, w.second_moments(p, S), M_y=3 * F * a, M_z=4 * F * a).maximum]

    assert results(lambda a: [Circle((0, 0), a)], then) == approx([50 / (math.pi / 4)])


@pytest.mark.parametrize(
    ("shapes", "expected"),
    [
        (lambda a: [Rectangle((0, 0), 6 * a, 2 * a)], [36, 4, 90]),
        (lambda a: [Polygon([(0, 0), (6 * a, 0), (0, 6 * a)])], [54, 18, 45]),
    ],
)
def test_principal_axes_where_the_formula_for_the_angle_fails(shapes, expected):
    def then(p, S, a, F):
        principal = w.principal_axes(p, w.second_moments(p, S))
        return principal.I_1, principal.I_2, principal.phi_1

    assert results(shapes, then) == approx(expected)


def test_turning_to_the_principal_axes_leaves_no_product():
    def then(p, S, a, F):
        turned = w.turned_axes(p, w.second_moments(p, S), sp.atan(3))
        return turned.I_eta, turned.I_zeta

    assert results(angle, then) == approx([10 / 3, 5 / 6])
