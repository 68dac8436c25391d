"""Refusals, properties, and random structures against PyNite."""

import math
from dataclasses import replace
from itertools import combinations
from random import Random

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from generator.mechanics.algebra.extremes import OpenExtremeError
from generator.mechanics.plane import solver as plane
from generator.mechanics.plane.solver import EquilibriumError, MechanismError, solve
from generator.mechanics.plane.structure import (
    Bar,
    Beam,
    Clamp,
    Force,
    LineLoad,
    Misfit,
    Moment,
    Node,
    Pin,
    Roller,
    Spring,
    Structure,
    Temperature,
)
from grader.base.errors import InputError

a, b, L, F, beta = sp.symbols("a b L F beta", positive=True)
A, B, C = Node("A", 0, 0), Node("B", 4, 0), Node("C", 2, 0)
BEAM = Beam(A, B, E=1, I=1, alpha=1)
SIMPLE = [Pin(at=A), Roller(at=B)]
seeds = st.integers(0, 10**6)


def random_frame(seed, size=5):
    """A clamped tree of beams with more beams and bars across it, and loads of every mechanical kind."""
    draw = Random(seed)
    while True:
        places = draw.sample([(x, y) for x in range(9) for y in range(7)], size)
        triangles = combinations(places, 3)
        if all((q[0] - p[0]) * (r[1] - p[1]) != (q[1] - p[1]) * (r[0] - p[0]) for p, q, r in triangles):
            break
    nodes = [Node(f"N{index}", *place) for index, place in enumerate(places)]

    def number():
        return draw.randint(-9, 9)

    def section():
        return {"E": draw.randint(100, 300), "A": draw.randint(5, 50)}

    tree = [(draw.choice(nodes[:index]), nodes[index]) for index in range(1, size)]
    across = draw.sample([pair for pair in combinations(nodes, 2) if pair not in tree], 3)
    beams = [Beam(*draw.sample(pair, 2), I=draw.randint(1, 9), **section()) for pair in tree]
    beams += [Beam(*pair, I=2, hinges=draw.sample(pair, draw.randint(0, 2)), **section()) for pair in across[1:]]
    supports = [Clamp(at=nodes[0]), Roller(at=nodes[1], angle=draw.choice([0, 90])), Spring(at=nodes[2], stiffness=40)]
    supports.append(Pin(at=nodes[3], settlement=(0, number() / 100)))
    loads = [Force(draw.choice(nodes), number(), number()), Moment(draw.choice(nodes), number())]
    loads += [LineLoad(on=beam, x=[number(), number()], y=[number(), number()]) for beam in draw.sample(beams, 3)]
    return Structure([*beams, Bar(*across[0], **section())], supports, loads)


def in_pynite(structure):
    from Pynite import FEModel3D

    model = FEModel3D()
    for node in structure.nodes:
        model.add_node(node.name, float(node.x), float(node.y), 0)
        held = {line for s in structure.supports if s.at == node and not isinstance(s, Spring) for line in s.lines}
        clamped = any(s.at == node and s.holds_rotation for s in structure.supports)
        model.def_support(node.name, (1, 0) in held, (0, 1) in held, True, True, True, clamped)
    for support in structure.supports:
        if isinstance(support, Spring):
            model.def_support_spring(support.at.name, "DY", float(support.stiffness))
        elif support.settlement[1]:
            model.def_node_disp(support.at.name, "DY", float(support.settlement[1]))
    for member in structure.members:
        inertia = float(getattr(member, "I", 1))
        model.add_material(member.name, float(member.E), 1, 0.3, 0)
        model.add_section(member.name, float(member.A), inertia, inertia, 1)
        model.add_member(member.name, member.start.name, member.end.name, member.name, member.name)
        start, end = (structure.is_hinged(member, node) for node in (member.start, member.end))
        model.def_releases(member.name, Rzi=start, Rzj=end)
    for load in structure.loads:
        if isinstance(load, LineLoad):
            model.add_member_dist_load(load.on.name, "FX", *map(float, load.x))
            model.add_member_dist_load(load.on.name, "FY", *map(float, load.y))
        else:
            for name, value in (
                {"FX": load.x, "FY": load.y}.items() if isinstance(load, Force) else [("MZ", load.value)]
            ):
                model.add_node_load(load.at.name, name, float(value))
    model.analyze_linear(sparse=False)
    return model


def node_values(solution):
    results = [result for n in solution.structure.nodes for result in (solution.reaction(n), solution.displacement(n))]
    return [value for result in results for value in vars(result).values()]


def close(values):
    return pytest.approx([float(value) for value in values], rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_random_frame_agrees_with_pynite(seed):
    structure = random_frame(seed, size=4 + seed % 5)
    solution, model = solve(structure, exact=False), in_pynite(structure)
    names = ("RxnFX", "RxnFY", "RxnMZ", "DX", "DY", "RZ")
    expected = [getattr(model.nodes[node.name], name)["Combo 1"] for node in structure.nodes for name in names]
    assert expected == close(node_values(solution))
    for member in structure.members:
        ours, theirs, s = solution.member(member), model.members[member.name], 0.3 * float(member.length)
        up = theirs.T()[2, 2]  # whether PyNite's local y is our left-hand side
        found = [-theirs.axial(s), up * theirs.shear("Fy", s), -up * theirs.moment("Mz", s)]
        assert [*found, -up * theirs.deflection("dy", s)] == close([ours.N(s), ours.V(s), ours.M(s), ours.w(s)])


@settings(max_examples=10)
@given(seeds)
def test_displacements_are_reciprocal(seed):
    structure = random_frame(seed)
    structure = structure.replace(supports=[replace(support, settlement=(0, 0)) for support in structure.supports])
    first, second = structure.node("N2"), structure.node("N4")
    turned = solve(structure.replace(loads=[Force(at=first, x=1)]), exact=False).displacement(second).rotation
    moved = solve(structure.replace(loads=[Moment(at=second, value=1)]), exact=False).displacement(first).x
    assert [float(turned)] == close([moved])


@settings(max_examples=10)
@given(seeds)
def test_axially_rigid_is_the_limit_of_equal_large_stiffness(seed):
    frame = random_frame(seed)
    supports = [replace(support, settlement=(0, 0)) for support in frame.supports]

    def normal_forces(stiffness):
        members = [replace(member, A=stiffness and stiffness / member.E) for member in frame.members]
        solution = solve(frame.replace(members=members, supports=supports), exact=False)
        return [float(solution.member(member).N()) for member in members]

    assert normal_forces(None) == close(normal_forces(10**20))


@settings(max_examples=10)
@given(seeds)
def test_no_place_exceeds_the_extremes(seed):
    structure = random_frame(seed)
    member = solve(structure, exact=False).member(structure.loads[-1].on)
    for quantity in ("N", "V", "M", "w"):
        least, greatest = (float(extreme.value) for extreme in member.extremes(quantity))
        curve = sp.Poly(member.value(quantity, a), a).all_coeffs()
        places = [float(member.length) * step / 200 for step in range(201)]
        values = [sum(float(c) * s**power for power, c in enumerate(curve[::-1])) for s in places]
        assert [min(values), max(values)] == pytest.approx([least, greatest], abs=1e-3 * (greatest - least) + 1e-9)


@settings(max_examples=8)
@given(st.integers(1, 5), st.integers(1, 5), st.integers(5, 85))
def test_symbols_give_what_numbers_give(width, height, angle):
    top, corner = Node("C", a, b), Node("B", 2 * a, 0)
    members = [Beam(A, top, E=L, I=1, A=5), Beam(top, corner, E=L, I=2), Bar(A, corner, E=L, A=3, alpha=2)]
    loads = [LineLoad(on="AC", y=[0, -F]), Temperature(on="AB", change=1), Misfit(on="CB", length=1)]
    structure = Structure(members, [Clamp(at=A), Roller(at=corner, angle=beta)], loads)
    values = {a: width, b: height, beta: angle, L: 7, F: 3}
    at = {symbol: sp.Float(value, 30) for symbol, value in values.items()}
    found = [float(value.xreplace(at)) for value in node_values(solve(structure))]
    assert found == close(node_values(solve(structure.subs(values), exact=False)))


@pytest.mark.parametrize("exact", [True, False])
def test_beam_on_rollers_is_free_in_x(exact):
    with pytest.raises(MechanismError, match=r"node [ABC] is free to move in x"):
        solve(Structure([BEAM], [Roller(at=A), Roller(at=B), Roller(at=C)]), exact)


def test_three_hinges_in_line_let_the_middle_one_sink():
    with pytest.raises(MechanismError) as error:
        solve(Structure([replace(BEAM, hinges=[C])], [Pin(at=A), Pin(at=B)]))
    assert (error.value.node, error.value.direction) == ("C", "y")


def test_couple_on_a_truss_joint_has_nothing_to_turn():
    with pytest.raises(MechanismError, match="node B is free in rotation"):
        solve(Structure([Bar(A, B)], SIMPLE, [Moment(at=B, value=1)]))


@pytest.mark.parametrize(
    ("end", "angle"),
    [
        ((sp.sqrt(3) * L, L), 30),
        ((L, (sp.sqrt(2) - 1) * L), 22.5),
        ((L * sp.sin(2 * beta), L * (1 - sp.cos(2 * beta))), beta * 180 / sp.pi),
        ((a, b), sp.atan(b / a) * 180 / sp.pi),
    ],
)
def test_roller_that_points_at_the_pin_is_a_mechanism_through_any_identity(end, angle):
    node = Node("B", *end)
    with pytest.raises(MechanismError):
        solve(Structure([Bar(A, node, E=1, A=1)], [Pin(at=A), Roller(at=node, angle=angle)]))


def test_nearly_flat_truss_is_no_mechanism():
    top = Node("C", 2, 1e-9)
    structure = Structure([Bar(A, top), Bar(top, B)], [Pin(at=A), Pin(at=B)], [Force(at=top, y=-1)])
    assert float(solve(structure, exact=False).member("AC").N()) == pytest.approx(-1e9)


def test_supports_that_share_a_node_and_a_line_share_the_load():
    solution = solve(Structure([BEAM], [*SIMPLE, Roller(at=A)], [Force(at=C, y=-2)]))
    assert solution.reaction(A).y == 1


def test_equilibrium_check_catches_a_wrong_load_vector(monkeypatch):
    monkeypatch.setattr(plane.Segment, "node_loads", lambda self: {})
    with pytest.raises(EquilibriumError):
        solve.__wrapped__(Structure([BEAM], SIMPLE, [LineLoad(on="AB", y=-1)]))


def test_extreme_that_depends_on_the_symbols_needs_values():
    member = solve(Structure([BEAM], SIMPLE, [LineLoad(on="AB", y=-1), Moment(at=B, value=F)])).member("AB")
    with pytest.raises(OpenExtremeError):
        member.peak("M")
    peak = member.peak("M", {F: 4})
    assert (float(peak.value), float(peak.s)) == pytest.approx((4.5, 3))


def test_decimals_are_kept_exactly_and_results_stay_exact():
    end = Node("B", 0.3, 0)
    solution = solve(Structure([Beam(A, end, E=0.1, I=1)], [Clamp(at=A)], [Force(at=end, y=-1)]))
    assert solution.displacement(end).y == sp.Rational(-9, 100)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Structure([BEAM], [Clamp(at=A), Clamp(at=B)], [Temperature("AB", 1)]), r"rigid \(AB\).* E and A"),
        (lambda: Structure([BEAM], [*SIMPLE, Roller(at=B, settlement=(0, 1))]), "supports at node B settle"),
        (lambda: Structure([Bar(A, B)], SIMPLE, [Force(at=C, y=1)]), "Bar AB is loaded across"),
        (lambda: Structure([Bar(A, B)], SIMPLE, [LineLoad("AB", y=1)]), "Bar AB is loaded across"),
        (lambda: Structure([Bar(A, B)], SIMPLE, [Temperature("AB", 1)]), "no alpha"),
        (lambda: Structure([BEAM], SIMPLE, [Temperature("AB", top_minus_bottom=1)]), "depth"),
        (lambda: Structure([BEAM], SIMPLE, [Force(at=Node("D", 5, 0), y=1)]), "Node D lies on no member"),
        (lambda: Structure([BEAM], SIMPLE, [Force(at=Node("B", 3, 0), y=1)]), "nodes are called 'B'"),
        (lambda: Structure([BEAM, BEAM], SIMPLE), "members are called 'AB'"),
        (lambda: Structure([BEAM], SIMPLE, [LineLoad("BC", y=1)]), "no member 'BC'"),
        (lambda: Structure([replace(BEAM, hinges=[Node("D", 1, 1)])], SIMPLE), "hinge D does not lie"),
        (lambda: Structure([Bar(A, Node("D", 0, 0))]), "no length"),
        (lambda: Structure([replace(BEAM, I=0)]), "I must be greater than zero"),
        (lambda: Structure([BEAM], SIMPLE, [Force(at=B, y=math.inf)]), "not a finite number"),
        (lambda: Structure([BEAM], SIMPLE, points=[Node("D", a, 0), Node("G", b, 0)]), "symbols leave open"),
    ],
)
def test_unsound_model_is_refused_with_its_cause(build, message):
    with pytest.raises(InputError, match=message):
        solve(build())
