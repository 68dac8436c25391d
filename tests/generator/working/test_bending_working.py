import pytest
import sympy as sp

from generator.exercise.authoring.draw import Draw
from generator.exercise.authoring.problem import draft_of
from loadcase import Circle, InputError, Problem, Section, root
from loadcase.working.bending import StandardBeam, plastic_modulus
from loadcase.working.sections import centroid


@pytest.fixture
def p():
    return Problem(Draw("1", {}), (1,), False)


def test_an_unknown_case_is_refused_with_the_known_ones(p):
    with pytest.raises(InputError, match=r"'overhang' is not a standard beam.*middle-force"):
        StandardBeam(p, p.given("L", "m", 2), ["overhang"])


def test_deflection_under_a_force_at_a_third_of_the_span_is_the_solvers(p):
    L, E, I = p.given("L", "m", 3), p.given("E", "GPa", 200), p.given("I", "cm^4", 100)
    w = StandardBeam(p, L, ["third-force"], F=[9]).deflection("w", E, I)
    assert sp.expand(p.closed_form(w) - draft_of(p).derivation.graph["w"].expected) == 0


def test_a_round_section_is_not_taken_for_a_stack_of_rectangles(p):
    S = centroid(p, Section([Circle((0, 0), p.given("r", "cm", 2))]))
    with pytest.raises(InputError, match="rectangles"):
        plastic_modulus(p, S, p.given("R_e", "MPa", 235))


def test_a_name_may_wait_for_a_later_name(p):
    F, L = p.unknown("F"), p.given("L", "m", 2)
    M = p.name("M", F * L)
    p.name(F, P := p.given("P", "kN", 3))
    assert p.closed_form(M) == P * L


def test_the_root_of_a_squared_coordinate_has_no_bars(p):
    x = p.coordinate("x", 0, p.given("L", "m", 2))
    assert p.closed_form(root(4 * x**2)) == 2 * x


def test_a_closed_form_keeps_a_difference_of_powers_whole(p):
    D, d = p.given("D", "mm", 50), p.given("d", "mm", 40)
    W = p.let("W", p.let("I", sp.pi * (D**4 - d**4) / 64) * 2 / D)
    assert p.closed_form(p.let("M", p.given("sigma", "MPa", 100) * W)).has(D**4 - d**4)
