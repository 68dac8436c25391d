import math

import pytest

from generator.mechanics.sections.profiles import profiles, rolled
from generator.mechanics.sections.properties import section_moduli, section_properties, solve_section
from generator.mechanics.sections.shapes import Polygon, Profile, Section
from grader.base.errors import InputError


def from_outline(profile):
    points = [(round(y, 4), round(z, 4)) for y, z in profile.outline()[0]]
    return section_properties(Section([Polygon(points)]))


@pytest.mark.parametrize("name", profiles())
def test_table_values_follow_from_the_dimensions(name):
    row, drawn = rolled(name), from_outline(Profile(name, mm=0.1))
    table = [float(value) for value in (row.A, row.I_y, row.I_z)]
    # Three old table entries are less exact than their digits; textbooks print them, so they are kept.
    expected = [float(drawn.A), float(drawn.I_y), float(drawn.I_z)]
    assert table == pytest.approx(expected, rel=0.01 if name == "U 65" else 0.006)
    assert float(row.I_yz) == pytest.approx(float(drawn.I_yz), rel=0.02 if name == "L 150x100x10" else 0.011, abs=1e-3)
    assert math.hypot(drawn.y_S, drawn.z_S) < (0.03 if name == "U 400" else 0.012)


@pytest.mark.parametrize(("angle", "mirrored"), [(90, False), (30, False), (30, True), (180, True)])
def test_table_values_turn_with_the_outline(angle, mirrored):
    profile = Profile("L 120x80x10", (3, 4), angle, mirrored, mm=0.1)
    table, drawn = solve_section(Section([profile])), from_outline(profile)
    for name in ("y_S", "z_S", "I_y", "I_z", "I_yz"):
        assert float(getattr(table, name)) == pytest.approx(float(getattr(drawn, name)), rel=0.01)


def test_a_channel_has_the_tabulated_moduli():
    moduli = section_moduli(Section([Profile("U 200", mm=0.1)]))
    assert (float(moduli.W_y), float(moduli.W_z)) == pytest.approx((191, 27.0), rel=2e-3)


@pytest.mark.parametrize(("typed", "name"), [("upn300", "U 300"), ("L 80×8", "L 80x80x8"), ("HE-B 200", "HEB 200")])
def test_names_are_read_in_their_usual_spellings(typed, name):
    assert Profile(typed).name == name


def test_an_unknown_profile_gets_suggestions():
    with pytest.raises(InputError, match="IPE 200"):
        Profile("IPE 210")
