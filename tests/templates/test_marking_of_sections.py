"""How students fare in the exercises on sections, bending, shear and buckling. Their answers are worked by hand."""

from math import atan, degrees, pi, sqrt

import pytest

from generator.catalogue.finding import find_template
from generator.check.advice import unequal_work
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup
from loadcase import InputError, variant
from loadcase.working.sections import ask_section

SEEDS = range(1, 9)


def key(sheet):
    return {name: answer.value for name, answer in sheet.answers.items()}


def numbers(sheet, names):
    return [sheet.given[name].value for name in names.split()]


def mistakes(sheet, **answers):
    """Of a student who has all other answers right."""
    marks = sheet.mark(key(sheet) | answers)
    return {name: marks[name].mistake for name in answers}


@pytest.mark.parametrize(("welds", "name", "factor"), [("continuous", "tau_w", 2), ("intermittent", "e", 0.5)])
def test_one_weld_for_two_is_told_from_the_whole_load_on_one_support(welds, name, factor):
    sheet = variant("weld-shear", set={"welds": welds})
    wrong = {name: factor * key(sheet)[name]}
    assert mistakes(sheet, **wrong) == {name: "one-weld-only"}
    marks = sheet.mark(wrong | {each: 2 * key(sheet)[each] for each in ("V_max", "T")})
    assert (marks["V_max"].mistake, marks[name].verdict) == ("whole-load-on-one-support", "follow-through")


def test_half_the_collapse_load_is_not_blamed_on_a_right_plastic_moment():
    sheet = variant("plastic-moment", set={"section": "rectangle", "load": "middle-force"})
    right = key(sheet)
    assert mistakes(sheet, F_pl=right["F_pl"] / 2) == {"F_pl": "whole-load-on-one-support"}
    assert mistakes(sheet, F_pl=right["F_pl"] / 1.5) == {"F_pl": "first-yield-for-collapse"}
    assert mistakes(sheet, M_pl=right["M_pl"] / 2) == {"M_pl": "one-side-of-the-axis-only"}


def test_the_sign_of_a_turned_product_is_not_blamed_on_right_second_moments():
    sheet = variant("rotated-rectangle")
    reason = sheet.mark(key(sheet) | {"I_etazeta": -key(sheet)["I_etazeta"]})["I_etazeta"].reason
    assert "wrong sense" in reason
    assert "minus" in reason
    assert "swapped" not in reason


def test_a_zero_product_is_blamed_on_the_parallel_axis_terms_only_if_they_are_missing_throughout():
    sheet = variant("angle-section")
    b, h, t = numbers(sheet, "b h t")
    own = {"I_y": (b * t**3 + t * (h - t) ** 3) / 12, "I_z": (t * b**3 + (h - t) * t**3) / 12}
    marks = sheet.mark({"I_y": key(sheet)["I_y"], "I_z": key(sheet)["I_z"], "I_yz": 0})
    assert marks["I_yz"].mistake == "product-of-inertia-taken-as-zero"
    assert set(mistakes(sheet, I_yz=0, **own).values()) == {"parallel-axis-term-left-out"}


@pytest.mark.parametrize(
    "name", ["angle-section", "rolled-profiles", "triangle-section", "trapezoid-section", "section-with-cutouts"]
)
def test_taking_y_and_z_for_principal_axes_earns_nothing(name):
    for seed in SEEDS:
        sheet, values = variant(name, seed=seed), Sampler(find_template(name)).draw(seed).values
        I_y, I_z = 1e8 * values["I_y"], 1e8 * values["I_z"]
        taken = {"I_yz": 0, "I_1": max(I_y, I_z), "I_2": min(I_y, I_z), "phi_1": 0 if I_y > I_z else 90}
        taken = {each: value for each, value in taken.items() if each in sheet.answers}
        marks = sheet.mark(key(sheet) | taken)
        assert [marks[each].points for each in taken] == [0] * len(taken)


@pytest.mark.parametrize("seed", SEEDS)
def test_skew_bending_without_the_product_is_named_with_the_corners_that_it_leads_to(seed):
    sheet = variant("skew-bending", seed=seed, set={"section": "Z", "normal_force": "without"})
    b, h, t, M_y, M_z = numbers(sheet, "b h t M_y M_z")
    I_y = t * h**3 / 12 + 2 * (b - t) * t * (t**2 / 12 + (h - t) ** 2 / 4)
    I_z = (t * (2 * b - t) ** 3 + (h - t) * t**3) / 12
    corners = [(-t / 2, h / 2), (b - t / 2, h / 2), (b - t / 2, h / 2 - t)]
    peak = max(1e3 * abs(M_y * z / I_y - M_z * y / I_z) for y, z in corners)
    plain = {"beta": degrees(atan(M_z * I_y / (M_y * I_z))), "sigma_max": peak, "sigma_min": -peak}
    assert set(mistakes(sheet, **plain).values()) == {"product-of-inertia-left-out"}
    assert set(mistakes(sheet, I_yz=0, **plain).values()) == {"product-of-inertia-taken-as-zero"}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_skew_cantilever_does_not_deflect_as_in_plane_bending(seed):
    sheet = variant("skew-deflection", seed=seed, set={"load": "cantilever-force"})
    F, L, E = numbers(sheet, "F L E")
    w = 1e5 * F * L**3 / (3 * E * key(sheet)["I_y"])
    assert set(mistakes(sheet, w=w, v=0).values()) == {"product-of-inertia-left-out"}


def test_an_angle_does_not_buckle_about_an_axis_along_its_leg():
    sheet = variant("euler-column", set={"shape": "angle"})
    b, t = (size / 10 for size in numbers(sheet, "b t"))
    I_y = (t * b**3 + (b - t) * t**3) / 3 - (t * b**2 + (b - t) * t**2) ** 2 / (4 * t * (2 * b - t))
    assert mistakes(sheet, I_min=I_y) == {"I_min": "product-of-inertia-taken-as-zero"}


def test_a_tube_sized_without_its_bore_has_the_slenderness_of_a_solid_bar():
    sheet = variant("column-sizing", set={"shape": "tube", "ends": "pinned-pinned"})
    D = 10 * (64 * key(sheet)["I_req"] / pi) ** 0.25
    solid = {"D": D, "lambda": 4e3 * sheet.given["L"].value / D}
    assert set(mistakes(sheet, **solid).values()) == {"bore-left-out"}


@pytest.mark.parametrize("shape", ["lipped", "hat"])
def test_a_channel_with_lips_does_not_pass_as_a_plain_one(shape):
    sheet = variant("shear-centre", set={"shape": shape, "opening": "right"})
    b, h, t = numbers(sheet, "b h t")
    plain = {"I_y": t * h**2 * (h + 6 * b) / 12e4, "y_M": 3 * b**2 / (h + 6 * b)}
    assert set(mistakes(sheet, **plain).values()) == {"taken-as-a-plain-channel"}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_mean_stress_in_the_web_never_passes(seed):
    sheet = variant("shear-stress", seed=seed, set={"shape": "I"})
    V, s, h = numbers(sheet, "V s h")
    marks = sheet.mark(dict.fromkeys(["tau_2", "tau_max"], 10 * V / (s * h)))
    assert marks["tau_2"].mistake == marks["tau_max"].mistake == "mean-stress-in-the-web"


@pytest.mark.parametrize("symbolic", [False, True])
def test_a_slip_in_the_height_carries_into_its_peak_and_the_mass(symbolic):
    sheet = variant("uniform-strength-beam", symbolic=symbolic, set={"load": "middle-force"})
    later = {"h_max": "sqrt(5*P*L/(2*b*sigma_0))", "m": "2/3*rho*b*L*sqrt(5*P*L/(2*b*sigma_0))"}
    if not symbolic:
        P, L, b, sigma = numbers(sheet, "P L b sigma_0")
        top = sqrt(5e6 * P * L / (2 * b * sigma))
        later = {"h_max": top, "m": 2 / 3 * 7850e-6 * b * L * top}
    marks = sheet.mark({"M(x)": "P*x/2", "h(x)": "sqrt(5*P*x/(b*sigma_0))", **later})
    assert [mark.verdict for mark in marks.values()] == ["correct", "wrong", "follow-through", "follow-through"]


def test_a_height_of_another_shape_carries_into_the_mass():
    sheet = variant("uniform-strength-beam", set={"load": "cantilever-force"})
    P, L, b, sigma = numbers(sheet, "P L b sigma_0")
    triangle = 7850e-6 * b * L * sqrt(6e6 * P * L / (b * sigma)) / 2
    assert sheet.mark({"h(x)": "x*sqrt(6*P/(L*b*sigma_0))", "m": triangle})["m"].verdict == "follow-through"


@pytest.mark.parametrize(
    ("name", "settings"), [("section-with-cutouts", {}), ("random-section", {"level": 3})], ids=["cut-outs", "drill"]
)
def test_the_area_earns_less_than_the_product_of_inertia(name, settings):
    answers = variant(name, set=settings).answers
    assert answers["I_yz"].points >= 2 * answers["A"].points


def test_ask_section_needs_a_weight_for_each_quantity():
    with pytest.raises(InputError, match="2 quantities, but 1 weights"):
        ask_section(None, "A", "I_y", weights=[2])


@pytest.mark.parametrize(
    "name", ["skew-bending", "euler-column", "plastic-moment", "shear-centre", "weld-shear", "tube-allowable-load"]
)
def test_sheets_of_one_exam_take_equal_work(name):
    sampler = Sampler(find_template(name), Setup())
    assert not list(unequal_work({sampler.draw(seed).derivation for seed in range(20)}))
