"""The section templates against worked cases. Lengths are in cm, so a = 1 cm gives the coefficients."""

import math

import pytest
from pytest import approx

from generator.catalogue.finding import find_template
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup
from generator.render.terminal import inline_text


@pytest.fixture
def values():
    """All that a template works out, asked for or not, in cm and degrees."""

    def values(template, **settings):
        setup = Setup({name.replace("__", " "): [str(value)] for name, value in settings.items()})
        found = Sampler(find_template(template), setup).draw(1, lenient=True).values
        scale = {"A": 1e4, "y": 1e2, "z": 1e2, "W": 1e6, "I": 1e8, "p": 180 / math.pi}
        return {name: value * scale.get(name[0], 1) for name, value in found.items()}

    return values


def holds(found, rel=1e-4, **expected):
    assert {name: found[name] for name in expected} == approx(expected, rel=rel)


def test_t_section_beam(answers):
    P, L, a, E = 10e3, 2000, 40, 210e3
    found = answers("composite-t-section", flange="top", P=10, L=2, b=12, t=4, h=4, s=4, E=210)
    I = 13 * a**4 / 12
    holds(found, z_S=3, I_y=I / 1e4, w_C=P * L**3 / (48 * E * I))
    holds(found, sigma_max=15 * P * L / (52 * a**3), sigma_min=-9 * P * L / (52 * a**3))


def test_an_upturned_t_swaps_tension_and_compression(answers):
    found = answers("composite-t-section", flange="bottom", P=5.2, L=1, b=3, t=1, h=1, s=1)
    holds(found, z_S=1.25, sigma_max=900, sigma_min=-1500)


def test_equal_area_sections(values):
    found = values("equal-area-sections", order="inset box fin", h=6, b=3, t=1)
    holds(found, I_y_I=50, W_y_I=50 / 3, I_y_II=74, z_S_III=11 / 6, I_y_III=93.5, W_y_III=19.345, W_max=74 / 3)


def test_triangle(values):
    found = values("triangle-section", right__angle="top left", b=12, h=24)
    holds(found, I_y=12 * 24**3 / 36, I_z=24 * 12**3 / 36, I_yz=-(12**2) * 24**2 / 72, phi_1=-16.845)
    holds(found, I_1=(5 + 13**0.5) * 24**4 / 576, I_2=(5 - 13**0.5) * 24**4 / 576)


@pytest.mark.parametrize(("heel", "sign"), [("top right", 1), ("bottom right", -1)])
def test_angle(values, heel, sign):
    found = values("angle-section", heel=heel, b=3, h=2, t=1)
    holds(found, I_y=13 / 12, I_z=37 / 12, I_yz=sign * 3 / 4, I_1=10 / 3, I_2=5 / 6, phi_1=sign * 71.565)


def test_unsymmetric_t(values):
    found = values("unsymmetric-t-section", long__flange="right", flanges="top", b=6, h=14, c=2.5, d=2, t=1.5)
    holds(found, y_S=-3.9286, z_S=4.5357, I_y=665.372, I_z=163.988, I_yz=-92.411)


def test_rotated_rectangle(answers):
    found = answers("rotated-rectangle", turn="counter-clockwise", b=10, h=5, alpha=53.130102)
    holds(found, I_eta=304.17, I_zeta=216.67, I_etazeta=150)


@pytest.mark.parametrize(("side", "sign"), [("left", 1), ("right", -1)])
def test_rolled_profiles(values, side, sign):
    sizes = {"profile_1": "U 350", "profile_2": "U 300", "profile_3": "L 150x100x10"}
    found = values("rolled-profiles", upright__channel=side, long__leg="horizontal", **sizes)
    holds(found, I_y=30393.7, I_z=19265.1, I_yz=sign * 8546.3, I_1=35027.5, I_2=14631.3, phi_1=sign * 28.467)


def test_table_values_are_not_listed_a_second_time():
    blocks = Composer(Sampler(find_template("rolled-profiles")).draw(1)).statement()
    assert any(hasattr(block, "rows") for block in blocks)
    assert not any("Given" in inline_text(block.text) for block in blocks if hasattr(block, "text"))


def test_cutouts(values):
    found = values("section-with-cutouts", upper__groove="left", b=6, h=4, r=1, e=1, c=1, d=2)
    holds(found, A=22 - math.pi, I_y=19.9816, I_z=53.7397, I_yz=2.0501, phi_1=86.537)


def test_trapezoid(values):
    found = values("trapezoid-section", tip="top right", b=5, h=6, c=3)
    holds(found, I_y=185 / 4, I_z=1625 / 36, I_yz=-325 / 24, I_1=59.2475, phi_1=-43.825)


def test_drill_draws_an_i_section(values):
    sizes = {"width__1": 6, "height__1": 1, "width__2": 2, "height__2": 4, "width__3": 6, "height__3": 1}
    found = values("random-section", level=1, a=1, plates=3, **sizes)
    I_y = (6 * 6**3 - 4 * 4**3) / 12
    holds(found, A=20, z_S=3, I_y=I_y, I_z=(2 * 6**3 + 4 * 2**3) / 12, W_y=I_y / 3)


@pytest.mark.parametrize("level", [1, 2, 3])
def test_drill_shows_a_variant_that_could_be_issued(level):
    sampler = Sampler(find_template("random-section"), Setup({"level": [str(level)]}))
    assert not sampler.draw(1, lenient=True).doubts
