"""The references of the bending exercises, and closed forms or plain numerical methods for the other arrangements."""

import math

import numpy as np
import pytest
from pytest import approx

from generator.catalogue.finding import find_template
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup


def drawn(template, **settings):
    setup = Setup({name: [str(value)] for name, value in settings.items()})
    return Sampler(find_template(template), setup).draw(1, lenient=True)


def test_tube_carries_the_reference_load(answers):
    found = answers("tube-allowable-load", load="cantilever-force", D="10 cm", d="8 cm", L="3 m", sigma_allow="150 MPa")
    assert found["F_allow"] == approx(2.898, abs=5e-4)


def test_tube_on_two_supports_carries_eight_moments_over_the_span_squared(answers):
    found = answers("tube-allowable-load", load="span-uniform", D="10 cm", d="8 cm", L="3 m", sigma_allow="150 MPa")
    assert found["q_allow"] == approx(8 * 2.898 * 3 / 9, rel=2e-4)


@pytest.mark.parametrize(("box", "width"), [("square", 1000 / 3), ("tall", 1000 / 3 * math.sqrt(0.4))])
def test_box_girder_has_the_thin_walled_width(answers, box, width):
    given = {"t": "15 mm", "L": "10 m", "F": "200 kN", "sigma_allow": "200 MPa"}
    assert answers("box-girder-sizing", box=box, load="third-force", **given)["c"] == approx(width)


@pytest.mark.parametrize(
    ("overhang", "factors", "place", "radius"),
    [("L", (-0.5, 1, 1.25), "steps", 1.6), ("2L", (-2, -0.5, -0.25), "supports", 3.2)],
)
def test_shaft_is_sized_at_its_critical_section(overhang, factors, place, radius):
    given = {"L": "1 m", "gamma": "80 kN/m^3", "sigma_allow": "200 MPa"}
    variant = drawn("stepped-shaft-self-weight", overhang=overhang, middle="sqrt(2)", **given)
    asks = {ask.name: ask for ask in variant.asks}
    assert [variant.answer(asks[f"k_{name}"]) for name in ("I", "II", "III")] == approx(factors)
    assert place in asks["critical"].options[0].text("en")
    assert variant.answer(asks["R"]) == approx(radius)


def test_axial_and_bending_stresses_add_up_at_the_clamp(answers):
    given = {"b": "10 cm", "h": "10 cm", "L": "1 m", "F": "10 kN", "P": "10 kN"}
    found = answers("axial-and-bending", axial="push", transverse="down", **given)
    assert [found[name] for name in ("sigma_N", "M_A", "sigma_top", "sigma_bottom")] == approx([-1, -5, 29, -31])


def test_the_right_stress_diagram_is_that_of_the_edge_stresses():
    variant = drawn("axial-and-bending", axial="push", transverse="down")
    assert 0 < variant.values["sigma_top"] < -variant.values["sigma_bottom"]
    assert variant.asks[-1].options[0].text("en") == "small tension above"


@pytest.mark.parametrize(
    ("middle", "b", "top", "bottom"), [("wider", "90 mm", 0, 4 / 3), ("narrower", "45 mm", 8 / 3, 0)]
)
def test_one_sided_change_of_width_raises_the_stress(answers, middle, b, top, bottom):
    found = answers("eccentric-tension", middle=middle, side="top", F="60 kN", a="60 mm", b=b, t="10 mm")
    assert [found[f"sigma_{name}"] for name in ("a", "top", "bottom")] == approx([100, 100 * top, 100 * bottom])


@pytest.mark.parametrize(
    ("case", "load", "moment"),
    [
        ("middle-force", {"P": "12 kN"}, lambda x: 6e3 * np.minimum(x, 2 - x)),  # so h = √(3Px/(bσ₀))
        ("span-uniform", {"q": "12 kN/m"}, lambda x: 6e3 * x * (2 - x)),
        ("cantilever-force", {"P": "12 kN"}, lambda x: 12e3 * x),
        ("cantilever-uniform", {"q": "12 kN/m"}, lambda x: 6e3 * x**2),
    ],
)
def test_uniform_strength_beam_follows_its_moment(case, load, moment):
    values = drawn("uniform-strength-beam", load=case, L="2 m", b="40 mm", sigma_0="100 MPa", **load).values

    def height(x):
        return np.sqrt(6 * moment(x) / (0.04 * 100e6))

    assert values["h(x)"] == approx(height(values["x"]))
    assert values["m"] == approx(7850 * 0.04 * 2 * height(np.arange(5e-5, 2, 1e-4)).mean(), rel=1e-5)


def test_rectangle_has_the_shape_factor_one_and_a_half(answers):
    found = answers(
        "plastic-moment", section="rectangle", load="middle-force", b="6 cm", h="10 cm", R_e="235 MPa", L="2 m"
    )
    assert [found[name] for name in ("M_el", "M_pl", "alpha_pl", "F_pl")] == approx([23.5, 35.25, 1.5, 70.5])


@pytest.mark.parametrize(("section", "b", "s"), [("T", 8, 2), ("T", 16, 1), ("T", 10, 2), ("I", 12, 1)])
def test_plastic_moment_agrees_with_a_sum_over_fibres(answers, section, b, s):
    """The axis lies in the stem, in the flange, on the seam between them, and in the middle."""
    sizes = {"b": f"{b} cm", "s": f"{s} cm", "t": "2 cm", "h": "10 cm"}
    found = answers("plastic-moment", section=section, load="middle-force", R_e="235 MPa", **sizes)
    z = np.arange(0.0005, 14 if section == "I" else 12, 0.001)
    area = np.where((z > 2) & (z < 12), s, b) * 0.001
    plastic_axis, arm = z[np.searchsorted(area.cumsum(), area.sum() / 2)], z - np.average(z, weights=area)
    assert found["M_pl"] == approx(0.235 * area @ abs(z - plastic_axis), rel=1e-5)
    assert found["M_el"] == approx(0.235 * area @ arm**2 / abs(arm).max(), rel=2e-4)


def test_skew_bending_about_principal_axes(answers):
    given = {"b": "6 cm", "h": "12 cm", "M_y": "7.2 kN*m", "M_z": "1.8 kN*m", "N": "72 kN"}
    found = answers("skew-bending", section="rectangle", normal_force="with", **given)
    assert [found[name] for name in ("sigma_max", "sigma_min", "beta")] == approx([10 + 50 + 25, 10 - 50 - 25, 45])


def angle_fibres():
    """y, z from the centroid and the area of the fibres of an angle 12 × 8 × 2 cm with its foot to the left, in m."""
    y, z = (grid.ravel() for grid in np.meshgrid(np.arange(0.0001, 0.08, 0.0002), np.arange(0.0001, 0.12, 0.0002)))
    inside = (y < 0.02) | (z > 0.10)
    return y[inside] - y[inside].mean(), z[inside] - z[inside].mean(), 0.0002**2


def stress_slopes(M_y, M_z):
    """From the definitions M_y = ∫σz dA and M_z = −∫σy dA."""
    y, z, area = angle_fibres()
    return np.linalg.solve(area * np.array([[y @ z, z @ z], [-y @ y, -y @ z]]), [M_y, M_z])


ANGLE = {"section": "angle", "b": "8 cm", "h": "12 cm", "t": "2 cm"}


def test_skew_bending_of_an_angle_agrees_with_a_sum_over_fibres(answers):
    found = answers("skew-bending", normal_force="without", M_y="5 kN*m", M_z="2 kN*m", **ANGLE)
    (y, z, _), (k_y, k_z) = angle_fibres(), stress_slopes(5e3, 2e3)
    stress = (k_y * y + k_z * z) / 1e6
    assert [found["sigma_max"], found["sigma_min"]] == approx([stress.max(), stress.min()], rel=6e-3)
    assert found["beta"] == approx(math.degrees(math.atan(-k_y / k_z)), rel=1e-4)


def test_skew_deflection_follows_the_curvatures_at_the_clamp(answers):
    found = answers("skew-deflection", foot="left", load="cantilever-force", F="3 kN", L="2 m", E="210 GPa", **ANGLE)
    curvatures = -stress_slopes(-6e3, 0) / 210e9  # the strain is −v″y − w″z
    assert [found["v"], found["w"]] == approx(1e3 * curvatures * 2**2 / 3, rel=1e-4)


def test_gluing_equal_beams_halves_the_stress_and_quarters_the_deflection(answers):
    given = {"b": "12 cm", "h_1": "10 cm", "h_2": "10 cm", "F": "4 kN", "L": "3 m", "E": "10 GPa"}
    found = answers("bonded-beams", load="middle-force", deeper="lower", **given)
    assert [found[name] for name in ("sigma_L", "sigma_G", "w_L", "w_G")] == approx([7.5, 3.75, 11.25, 11.25 / 4])


@pytest.mark.parametrize(("P", "a", "reference"), [(5000, 0.5, 51.16), (1, 3, None)])
def test_semicircle_radius_is_the_root_of_the_quintic(answers, P, a, reference):
    """The second case is all self-weight, so the iteration starts far from the root."""
    found = answers("semicircle-beam-sizing", loaded="2a", P=f"{P} N", a=f"{a} m", E="210 GPa")
    stiffness, weight = 210e9 * (math.pi / 8 - 8 / (9 * math.pi)), 7850 * 9.81 * math.pi / 2
    roots = np.roots([stiffness / 10, 0, 0, -10 * weight * a**4 / 3, 0, -19 * P * a**3 / 16])
    assert found["R"] == approx(1e3 * roots.real.max(), rel=1e-10)
    assert reference is None or round(found["R"], 2) == reference
