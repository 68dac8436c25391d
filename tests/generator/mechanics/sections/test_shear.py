import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from loadcase import Circle, InputError, Polygon, Rectangle, Section, Sector
from loadcase.shear import ThinProfile, Wall, solve_shear

TEE = Section([Rectangle((0, 10), 100, 20), Rectangle((0, 70), 20, 100)])
quickly = settings(max_examples=15, deadline=None, derandomize=True)


def test_stress_jumps_with_the_width_and_vanishes_at_the_edges():
    tee = solve_shear(TEE, 80e3)
    assert (tee.first_moment(20), tee.width(20, "above"), tee.width(20)) == (60_000, 100, 20)
    assert [tee.stress(0), tee.stress(20, "above"), tee.stress(20), tee.stress(40), tee.stress(120)] == [
        0,
        9,
        45,
        48,
        0,
    ]


@quickly
@given(st.lists(st.integers(3, 9), min_size=2, max_size=4), st.booleans(), st.integers(1, 3))
def test_stress_over_a_section_with_a_hole_sums_to_the_force(halves, reverse, depth):
    left = [(half, 5 * i) for i, half in enumerate(halves)]
    corners = left + [(-y, z) for y, z in reversed(left)]
    section = Section([Polygon(corners[:: -1 if reverse else 1]), Circle((0, depth + 0.5), 1, hole=True)])
    z, total = sp.Symbol("z"), 0
    places, weights = np.polynomial.legendre.leggauss(20)
    for layer in solve_shear(section, 7).layers:
        flow, half = sp.lambdify(z, layer.stress(z) * layer.width(z), "math"), float(layer.bottom - layer.top) / 2
        total += half * weights @ [flow(float(layer.top) + half * (1 + place)) for place in places]
    assert total == pytest.approx(7, rel=1e-6)


@st.composite
def trees(draw):
    """Each wall grows from an earlier point, and runs either way."""
    runs = st.sampled_from([(3, 4), (-4, 3), (5, 0), (0, -2), (-6, 0), (0, 7), (-3, -4)])
    points, walls = {"0": (1, 2)}, []
    for i in range(1, draw(st.integers(3, 6))):
        parent, (dy, dz) = draw(st.sampled_from(sorted(points))), draw(runs)
        points[str(i)] = points[parent][0] + dy, points[parent][1] + dz
        walls.append(Wall(*draw(st.permutations([parent, str(i)])), draw(st.sampled_from([0.1, 0.25]))))
    return ThinProfile(points, walls)


@quickly
@given(trees(), st.integers(-9, 9), st.integers(1, 9))
def test_flow_sums_to_the_force_at_the_shear_centre_and_balances_at_every_point(profile, V_y, V_z):
    assume(profile.properties.I_2 != 0)
    force, moment, inflow = sp.zeros(2, 1), 0, dict.fromkeys(profile.points, 0)
    for wall in profile.walls:
        start, end = (sp.Matrix(profile.points[name]) for name in (wall.start, wall.end))
        part = profile.wall_force(wall, V_y=V_y, V_z=V_z) * (end - start).normalized()
        force, moment = force + part, moment + (start - sp.Matrix(profile.shear_centre)).row_join(part).det()
        inflow[wall.start] -= profile.shear_flow(wall, 0, V_y=V_y, V_z=V_z)
        inflow[wall.end] += profile.shear_flow(wall, (end - start).norm(), V_y=V_y, V_z=V_z)
    assert (*force, moment, set(inflow.values())) == (V_y, V_z, 0, {0})


def profile(*walls, **moved):
    return ThinProfile({"A": (0, 0), "B": (4, 0), "C": (4, 3), "D": (0, 3), **moved}, [Wall(*w, 0.1) for w in walls])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: solve_shear(TEE, 1).stress(121), "outside the section"),
        (lambda: solve_shear(TEE, 1).stress(20, "left"), "'above' or 'below'"),
        (lambda: solve_shear(Section([Polygon([(0, 0), (1, 0), (0, 1)])]), 1), "product of inertia"),
        (lambda: solve_shear(Section([Rectangle((0, 0), 1, 1), Rectangle((0, 3), 1, 1)]), 1), "Join the parts"),
        (lambda: solve_shear(Section([Sector((0, 0), 1, end=180)]), 1), "as a polygon"),
        (lambda: profile(), "needs walls"),
        (lambda: profile("AB", "BX"), "ends at 'X'"),
        (lambda: profile("AB", A=(0, 0, 0)), "two coordinates"),
        (lambda: profile("AB", "CD"), "do not hang together"),
        (lambda: profile("AB", "BC", "CA"), "close a cell"),
        (lambda: profile("AB", "BC", C=(4, 0)), "no length"),
        (lambda: profile("AB", "BC", C=(9, 0)).shear_centre, "on one line"),
        (lambda: profile("AB", "BC").shear_flow(Wall("A", "B", 0.1), 5, V_z=1), "outside the wall"),
        (lambda: profile("AB", "BC").wall_force(Wall("B", "A", 0.1), V_z=1), "not one of"),
        (lambda: Wall("A", "B", 0), "greater than zero"),
    ],
)
def test_bad_input_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
