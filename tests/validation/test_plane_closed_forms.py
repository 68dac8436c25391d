"""The plane solver against the closed forms of beam tables and of the catalogue's reference cases."""

import pytest
import sympy as sp

from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import (
    Bar,
    Beam,
    Clamp,
    Force,
    Guide,
    LineLoad,
    Misfit,
    Moment,
    Node,
    Pin,
    Roller,
    RotationalSpring,
    Spring,
    Structure,
    Temperature,
)

L, E, I, area, q, F, M0, a, b, h, c, d, alpha, dT = sp.symbols("L E I A q F M_0 a b h c d alpha dT", positive=True)
x = sp.Symbol("x")
A, B, MID = Node("A", 0, 0), Node("B", L, 0), Node("C", L / 2, 0)
EI, EA = E * I, E * area
SIMPLE, CANTILEVER = [Pin(at=A), Roller(at=B)], [Clamp(at=A)]
PROPPED, CLAMPED = [Clamp(at=A), Roller(at=B)], [Clamp(at=A), Clamp(at=B)]
UNIFORM = LineLoad(on="AB", y=-q)


def beam(supports, *loads, **properties):
    solution = solve(Structure([Beam(A, B, E=E, I=I, **properties)], supports, loads))
    return solution, solution.member("AB")


def same(found, expected):
    return sp.cancel(sp.expand(found - expected)) == 0


def test_propped_cantilever_has_the_tabled_reactions_and_elastic_line():
    solution, member = beam(PROPPED, UNIFORM)
    assert (solution.reaction(A).y, solution.reaction(B).y) == (5 * q * L / 8, 3 * q * L / 8)
    assert (solution.reaction(A).moment, member.M(0)) == (q * L**2 / 8, -q * L**2 / 8)
    assert same(member.w(x), q * x**2 * (3 * L**2 - 5 * L * x + 2 * x**2) / (48 * EI))
    assert solution.structure.degree == 1


def test_extremes_come_as_formulas_where_the_shape_is_fixed():
    _, member = beam(PROPPED, UNIFORM)
    greatest = member.extremes("M")[1]
    assert (greatest.value, greatest.s) == (9 * q * L**2 / 128, 5 * L / 8)
    assert member.peak("M").value == -q * L**2 / 8
    assert same(member.peak("w").s, L * (15 - sp.sqrt(33)) / 16)
    assert float(member.peak("w").value * EI / (q * L**4)) == pytest.approx((39 + 55 * 33**0.5) / 65536)


def test_triangular_load_peaks_at_one_over_root_three():
    _, member = beam(SIMPLE, LineLoad(on="AB", y=[0, -q]))
    assert same(member.peak("M").value, q * L**2 / (9 * sp.sqrt(3)))
    assert same(member.peak("M").s, L / sp.sqrt(3))
    deflection = member.peak("w", {L: 1, E: 1, I: 1, q: 1})
    assert float(deflection.s) == pytest.approx((1 - (8 / 15) ** 0.5) ** 0.5)
    assert float(deflection.value) == pytest.approx(0.006522, rel=1e-3)


def test_shear_is_the_slope_of_the_moment():
    _, member = beam(SIMPLE, UNIFORM)
    assert (member.V(0), member.V(L)) == (q * L / 2, -q * L / 2)
    assert same(member.V(x), member.M(x).diff(x))
    assert same(member.rotation(x), -member.w(x).diff(x))


def test_member_drawn_backwards_flips_moment_but_not_shear():
    member = solve(Structure([Beam(B, A, E=E, I=I)], SIMPLE, [LineLoad(on="BA", y=-q)])).member("BA")
    assert (member.M(L / 2), member.V(0), member.w(L / 2)) == (-q * L**2 / 8, -q * L / 2, -5 * q * L**4 / (384 * EI))


def test_couple_at_midspan_makes_the_moment_jump():
    solution, member = beam(SIMPLE, Moment(at=MID, value=M0))
    assert (member.M(MID, "before"), member.M(MID, "after"), member.V(0)) == (M0 / 2, -M0 / 2, M0 / L)
    assert (solution.displacement(MID).y, solution.displacement(MID).rotation) == (0, M0 * L / (12 * EI))


def test_couple_at_the_very_end_bends_the_whole_beam():
    solution, member = beam(CANTILEVER, Moment(at=B, value=M0))
    assert (member.M(0), member.M(L), solution.displacement(B).y) == (M0, M0, M0 * L**2 / (2 * EI))
    solution, member = beam(SIMPLE, Moment(at=A, value=M0))
    assert (member.M(0), member.rotation(0), member.rotation(L)) == (-M0, M0 * L / (3 * EI), -M0 * L / (6 * EI))


def test_point_and_line_load_on_one_member_add_up():
    _, member = beam(SIMPLE, UNIFORM, Force(at=MID, y=-F))
    assert same(member.w(L / 2), 5 * q * L**4 / (384 * EI) + F * L**3 / (48 * EI))
    assert (member.V(L / 2, "before"), member.V(L / 2)) == (F / 2, -F / 2)
    assert same(member.M(x).subs({x: 3, L: 4}), 3 * q / 2 + F / 2)


def test_member_runs_over_an_inner_support():
    solution, member = beam([*SIMPLE, Roller(at=MID)], UNIFORM)
    assert (solution.reaction(MID).y, member.M(MID)) == (5 * q * L / 8, -q * L**2 / 32)


@pytest.mark.parametrize("in_one_piece", [True, False])
def test_the_two_sides_of_a_hinge_turn_differently(in_one_piece):
    split = [Beam(A, MID, E=E, I=I, hinges=[MID]), Beam(MID, B, E=E, I=I)]
    members = [Beam(A, B, E=E, I=I, hinges=[MID])] if in_one_piece else split
    solution = solve(Structure(members, PROPPED, [Force(at=MID, y=-F)]))
    assert solution.member(members[0]).rotation(MID, "before") == -F * L**2 / (8 * EI)
    assert solution.member(members[-1]).rotation(MID, "after") == F * L**2 / (12 * EI)
    assert solution.structure.degree == 0


def test_rigid_member_between_clamps_shares_an_axial_load_by_distance():
    solution, _ = beam(CLAMPED, Force(at=Node("C", a, 0), x=F, y=-F))
    assert same(solution.reaction(A).x, -F * (L - a) / L)
    assert same(solution.reaction(A).moment, F * a * (L - a) ** 2 / L**2)
    assert same(solution.displacement("C").y, -F * a**3 * (L - a) ** 3 / (3 * EI * L**3))
    assert solution.structure.assumptions == (L - a,)


def test_settlement_of_a_clamp_bends_the_beam():
    solution, member = beam([Clamp(at=A), Clamp(at=B, settlement=(0, -d))])
    assert (member.M(0), solution.reaction(A).y) == (-6 * EI * d / L**2, 12 * EI * d / L**3)
    assert solution.displacement(B).y == -d


def test_guide_holds_rotation_and_lets_the_end_sink():
    solution, member = beam([Clamp(at=A), Guide(at=B, angle=0)], Force(at=B, y=-F))
    assert (solution.displacement(B).y, member.M(L)) == (-F * L**3 / (12 * EI), F * L / 2)


def test_springs_take_their_share():
    spring = Spring(at=B, stiffness=c)
    solution, _ = beam([Clamp(at=A), spring], UNIFORM)
    assert same(solution.support_force(spring), 3 * q * L / 8 / (1 + 3 * EI / (c * L**3)))
    spiral = RotationalSpring(at=A, stiffness=c)
    solution, _ = beam([Pin(at=A), spiral], Force(at=B, y=-F))
    assert same(solution.displacement(B).y, -F * L**3 / (3 * EI) - F * L**2 / c)
    assert solution.support_force(spiral) == F * L


def test_warmer_top_curls_a_cantilever_downwards():
    heat = Temperature(on="AB", change=d, top_minus_bottom=dT)
    tip = beam(CANTILEVER, heat, alpha=alpha, depth=h)[0].displacement(B)
    assert (tip.x, tip.y) == (alpha * d * L, -alpha * dT * L**2 / (2 * h))
    _, member = beam(CLAMPED, heat, alpha=alpha, depth=h, A=area)
    assert (member.N(), member.M(L / 3), member.w(L / 3)) == (-EA * alpha * d, EI * alpha * dT / h, 0)


def test_bar_that_is_too_long_is_compressed():
    solution = solve(Structure([Bar(A, B, E=E, A=area)], [Pin(at=A), Pin(at=B)], [Misfit(on="AB", length=d)]))
    assert solution.member("AB").N() == -EA * d / L


def test_bar_carries_a_force_between_its_ends():
    solution = solve(Structure([Bar(A, B, E=E, A=area)], [Pin(at=A), Pin(at=B)], [Force(at=MID, x=F)]))
    assert (solution.displacement(MID).x, solution.structure.degree) == (F * L / (4 * EA), 1)


def test_hanging_bar_stretches_under_its_weight():
    tip = Node("B", 0, -L)
    solution = solve(Structure([Bar(A, tip, E=E, A=area)], [Pin(at=A), Roller(at=tip, angle=0)], [UNIFORM]))
    assert (solution.member("AB").N(0), solution.displacement(tip).y) == (q * L, -q * L**2 / (2 * EA))


def test_rigid_beam_loads_its_rods_in_proportion_to_their_lever():
    tops = Node("D", L / 2, h), Node("G", L, h)
    members = [Beam(A, B), Bar(MID, tops[0], E=E, A=area, name="1"), Bar(B, tops[1], E=E, A=area, name="2")]
    solution = solve(Structure(members, [Pin(at=node) for node in (A, *tops)], [Force(at=B, y=-F)]))
    assert (solution.member("1").N(), solution.member("2").N()) == (2 * F / 5, 4 * F / 5)


def test_two_hinged_portal_has_the_tabled_thrust():
    left, right = Node("C", 0, h), Node("D", L, h)
    members = [Beam(*ends, E=E, I=I) for ends in ((A, left), (left, right), (right, B))]
    solution = solve(Structure(members, [Pin(at=A), Pin(at=B)], [LineLoad(on="CD", y=-q)]))
    assert same(solution.reaction(A).x, q * L**2 / (4 * h * (2 * h / L + 3)))


def test_inclined_roller_feels_the_axial_stretch():
    roller = Roller(at=B, angle=45)
    solution, _ = beam([Clamp(at=A), roller], UNIFORM, A=area)
    assert same(solution.support_force(roller), 3 * sp.sqrt(2) * q * L**3 * area / (8 * (area * L**2 + 3 * I)))
    moved = solution.displacement(B)
    assert same(sp.sqrt(moved.x**2 + moved.y**2), 3 * sp.sqrt(2) * q * L**4 / (8 * E * (area * L**2 + 3 * I)))


def three_bars(anchors, load):
    nodes = [Node(str(number), *place) for number, place in enumerate(anchors, 1)]
    bars = [Bar(A, node, E=E, A=area, alpha=alpha, name=node.name) for node in nodes]
    return solve(Structure(bars, [Pin(at=node) for node in nodes], [load]))


def test_heated_bar_strains_the_three_bar_truss():
    solution = three_bars([(b, 0), (-b, -b), (0, -b)], Temperature(on="1", change=dT))
    forces = [float(solution.member(name).N() / (EA * alpha * dT)) for name in "123"]
    second = -1 / (2 + 2**0.5)
    assert forces == pytest.approx([second / 2**0.5, second, -second / 2**0.5])
    moved = solution.displacement(A)
    assert [float(u / (alpha * dT * b)) for u in (moved.x, moved.y)] == pytest.approx([-0.792893, 0.207107], rel=1e-5)


def test_symbolic_angle_gives_the_textbook_formula():
    side = h * sp.tan(c)
    solution = three_bars([(-side, h), (0, h), (side, h)], Force(at=A, y=-F))
    assert solution.member("2").N() == F / (1 + 2 * sp.cos(c) ** 3)
    assert solution.member("1").N() == F * sp.cos(c) ** 2 / (1 + 2 * sp.cos(c) ** 3)
