"""A wrong method on a beam or frame loses its points. Students' values are closed forms, in kN and m."""

from math import cos, degrees, hypot, pi, radians, sin, sqrt, tan

import pytest
import sympy as sp
from pytest import approx

import loadcase
from loadcase import Beam, Clamp, Force, LineLoad, Node, Roller, Structure, solve

E = 210e6
FLAGSHIP = "inclined-support-cantilever"
PROP = {"uniform": (3, 8), "rising": (11, 40), "falling": (1, 10)}  # a rigid prop's share of q L
CLAMP = {"uniform": 1 / 2, "rising": 1 / 3, "falling": 1 / 6}  # a plain cantilever's share of q L²


def numbers(variant, *names):
    """The load is q or q_0."""
    return [variant.given[name if name in variant.given else f"{name}_0"].value for name in names]


def mistakes(variant, **answers):
    return {name: mark.mistake for name, mark in variant.mark(answers).items() if name in answers}


def verdicts(variant, **answers):
    return {name: mark.verdict for name, mark in variant.mark(answers).items() if name in answers}


def test_an_axially_rigid_beam_never_gives_the_force_on_the_inclined_roller():
    for seed in range(60):
        variant = loadcase.variant(FLAGSHIP, seed=seed)
        q, L, alpha = numbers(variant, "q", "L", "alpha")
        above, below = PROP[variant.choices["load"]]
        rigid = above / below * q * L / cos(radians(alpha))
        assert not variant.doubts and rigid > 1.03 * variant.answers["B"].value
        mark = variant.mark({"B": f"{rigid:.3g} kN"})["B"]
        assert (mark.points, mark.mistake) == (0, "axial-strain-left-out")


@pytest.mark.parametrize("beam", ["compressed", "stretched"])
@pytest.mark.parametrize("load", list(PROP))
def test_nor_does_it_in_symbols(load, beam):
    variant = loadcase.variant(FLAGSHIP, symbolic=True, set={"load": load, "beam": beam})
    (above, below), q = PROP[load], "q" if load == "uniform" else "q_0"
    for share in (f"{above}/{below}*", f"{above / below} "):
        assert mistakes(variant, B=f"{share}{q} L/cos(alpha)") == {"B": "axial-strain-left-out"}
        for term, verdict in ("3 I tan(alpha)^2", "correct"), ("2 I tan(alpha)^2", "wrong"), ("3 I", "wrong"):
            assert verdicts(variant, B=f"{share}{q} L/(cos(alpha)*(1 + {term}/(A L^2)))") == {"B": verdict}


def test_a_shallow_track_can_be_set_but_is_doubted():
    variant = loadcase.variant(FLAGSHIP, set={"load": "uniform", "alpha": 45, "q": 20, "L": 3, "A": 28})
    assert variant.answers["B"].value == approx(3 * sqrt(2) * 20 * 27 * 28e-4 / (8 * (28e-4 * 9 + 3 * 1940e-8)))
    assert "axial-strain-left-out" in variant.doubts[0]


def test_a_tiny_invented_force_earns_nothing_with_the_plain_cantilevers_moment():
    for seed in range(30):
        variant = loadcase.variant(FLAGSHIP, seed=seed)
        q, L = numbers(variant, "q", "L")
        marks = variant.mark({"B": "0.1 kN", "M_A": CLAMP[variant.choices["load"]] * q * L**2})
        assert (marks["B"].points, marks["M_A"].points) == (0, 0)
        assert marks["M_A"].mistake == "redundant-left-out"


def test_carrying_on_the_rigid_force_costs_half_of_the_points():
    variant = loadcase.variant(FLAGSHIP, set={"load": "uniform"})
    q, L, alpha, A = numbers(variant, "q", "L", "alpha", "A")
    B = 3 * q * L / (8 * cos(radians(alpha)))
    marks = variant.mark({"n": 1, "B": B, "M_A": q * L**2 / 8, "f_B": 1e7 * B * L * tan(radians(alpha)) / (E * A)})
    assert [mark.verdict for mark in marks.values()] == ["correct", "wrong", "follow-through", "follow-through"]
    assert sum(mark.points for mark in marks.values()) == sum(a.points for a in variant.answers.values()) / 2


def test_a_rigid_strut_misses_every_answer():
    for seed in range(30):
        variant = loadcase.variant("strutted-beam", seed=seed)
        q, L, h, d, W = numbers(variant, "q", "L", "h", "d", "W")
        length = hypot(L, h) if variant.choices["strut"] == "inclined" else h
        S = 3 * q * L / 8 * length / h
        rigid = {
            "S": -S,
            "sigma_b": 1e3 * q * L**2 / (8 * W),
            "nu_K": pi**3 * E * (d / 1e3) ** 4 / (64 * length**2 * S),
        }
        for name, value in rigid.items():
            mark = variant.mark({name: value})[name]
            assert mark.points == 0 and "taken as rigid" in mark.reason


def test_the_spring_never_carries_just_the_force():
    for seed in range(60):
        variant = loadcase.variant("spring-supported-beam", seed=seed, set={"system": "overhang", "load": "force"})
        assert variant.answers["B"].value != approx(variant.given["F"].value, rel=0.05)


def test_a_spring_that_is_rigid_or_missing():
    variant = loadcase.variant("spring-supported-beam", set={"system": "cantilever", "load": "uniform"})
    q, L, I = numbers(variant, "q", "L", "I")
    assert mistakes(variant, B=3 * q * L / 8, w_B=0) == dict.fromkeys(["B", "w_B"], "elastic-support-taken-as-rigid")
    free = {"w_B": 1e11 * q * L**4 / (8 * E * I), "M_b_A": -q * L**2 / 2}
    assert mistakes(variant, **free) == dict.fromkeys(free, "redundant-left-out")


@pytest.mark.parametrize("symbolic", [False, True])
@pytest.mark.parametrize(
    ("supports", "slipped", "end", "deepest"),
    [
        ("simple", "q*(x^4 - 2*L*x^3 + L^3*x)/(12*E*I)", "0", "L/2"),
        ("clamped-left", "q*(x^4 - 4*L*x^3 + 5*L^2*x^2)/(24*E*I)", "L", "L"),
        ("clamped-right", "q*(x^4 - 3*L^3*x + 2*L^4)/(24*E*I)", "0", "0"),
    ],
)
def test_a_slip_in_the_elastic_line_is_carried_on(supports, slipped, end, deepest, symbolic):
    variant = loadcase.variant("elastic-line", symbolic=symbolic, set={"supports": supports, "load": "uniform"})
    symbols = {name: sp.Symbol(name) for name in "qxLEI"}
    w, x = sp.sympify(slipped, symbols), symbols["x"]
    taken = [w.diff(x).subs(x, sp.sympify(end, symbols)), w.subs(x, sp.sympify(deepest, symbols))]
    if symbolic:
        slope, largest = map(str, taken)
    else:
        q, L, I = numbers(variant, "q", "L", "I")
        slope, largest = (
            float(each.subs(dict(zip(symbols.values(), (q, 0, L, E, I / 1e8), strict=True)))) for each in taken
        )
        slope, largest = degrees(slope), 1e3 * largest
    marks = variant.mark({"a": slipped, "b": slope, "c": largest})
    assert [mark.verdict for mark in marks.values()] == ["wrong", "follow-through", "follow-through"]
    assert variant.mark({"b": slope})[list(marks)[1]].verdict == "wrong"


def test_a_propped_cantilever_without_its_clamp():
    variant = loadcase.variant("propped-cantilever", set={"load": "uniform"})
    q, L, I = numbers(variant, "q", "L", "I")
    simple = {"B": q * L / 2, "A_y": q * L / 2, "phi_B": -degrees(1e8 * q * L**3 / (24 * E * I))}
    for name, value in simple.items():
        assert mistakes(variant, **{name: value}) == {name: "simply-supported-spans"}


def test_a_continuous_beam_without_one_load_or_its_middle_support():
    variant = loadcase.variant("continuous-beam", set={"spans": "2:2", "line_load": "both-spans"})
    q, a, F, alpha = numbers(variant, "q", "a", "F", "alpha")
    P = F * sin(radians(alpha))
    assert mistakes(variant, B=5 * q * a / 2) == {"B": "load-F-left-out"}
    assert mistakes(variant, B=11 * P / 16) == {"B": "load-q-left-out"}
    assert mistakes(variant, C=2 * q * a + 3 * P / 4) == {"C": "redundant-left-out"}


def test_the_largest_moment_after_a_shortcut_is_found_where_it_then_lies():
    settings = {"level": 3, "system": "CoR", "spans": "12", "point_load": "force", "loaded_span": 1}
    variant = loadcase.variant("random-beam", set=settings | {"q": 16, "F": 6, "a": 1.5})
    C = 48 * 3 / 4.5 + 6 / 3
    assert mistakes(variant, M_max=C**2 / (2 * 16)) == {"M_max": "simply-supported-spans"}


def test_a_frame_with_one_stiffness_throughout():
    variant = loadcase.variant("force-method-frame", set={"system": "clamp and roller", "loaded": "column"})
    q, a, h, I = numbers(variant, "q", "a", "h", "I_1")
    A, B, C = Node("A", 0, 0), Node("B", 0, h), Node("C", a, h)
    members = [Beam(*ends, E=E, I=I / 1e8) for ends in ((A, B), (B, C))]
    solution = solve(Structure(members, [Clamp(at=A), Roller(at=C)], [LineLoad(on="AB", x=q)]))
    alike = {"C": solution.reaction(C).y, "M_B": solution.member("BC").M(0), "u_C": 1e3 * solution.displacement(C).x}
    for name, value in alike.items():
        mark = variant.mark({name: float(value)})[name]
        assert mark.points == 0 and "One bending stiffness" in mark.reason


def test_a_frame_with_a_rigid_column_or_a_rigid_beam():
    variant = loadcase.variant("unit-load-frame", set={"supports": "clamp", "loads": "force"})
    F, a, h, I_1, I_2 = numbers(variant, "F", "a", "h", "I_1", "I_2")
    assert mistakes(variant, w_C=1e11 * F * a**3 / (3 * E * I_2)) == {"w_C": "segment-left-out"}
    assert mistakes(variant, w_C=1e11 * F * a**2 * h / (E * I_1)) == {"w_C": "segment-BC-left-out"}


def test_castigliano_without_the_roller():
    variant = loadcase.variant("castigliano-beam", set={"force": "in the span", "line_load": "none"})
    F, a, b, I = numbers(variant, "F", "a", "b", "I")
    A, C, B = Node("A", 0), Node("C", a), Node("B", a + b)
    free = solve(Structure([Beam(A, B, E=E, I=I / 1e8)], [Clamp(at=A)], [Force(at=C, y=-F)]))
    moved = {"w_C": -1e3 * float(free.displacement(C).y), "phi_B": -degrees(free.displacement(B).rotation)}
    assert mistakes(variant, **moved) == dict.fromkeys(moved, "redundant-left-out")


def test_an_overhang_without_the_load_in_the_span():
    variant = loadcase.variant(
        "superposed-deflection", set={"system": "overhang", "outer_load": "force", "inner_load": "line"}
    )
    F, a, b, I = numbers(variant, "F", "a", "b", "I")
    assert mistakes(variant, w_C=1e11 * F * b**2 * (a + b) / (3 * E * I)) == {"w_C": "inner-load-left-out"}


def test_loose_beams_taken_as_one():
    variant = loadcase.variant("bonded-beams", set={"load": "middle-force"})
    F, L, b, h_1, h_2, modulus = numbers(variant, "F", "L", "b", "h_1", "h_2", "E")
    solid = {
        "sigma_L": 1500 * F * L / (b * (h_1 + h_2) ** 2),
        "w_L": 25e3 * F * L**3 / (modulus * b * (h_1 + h_2) ** 3),
    }
    assert mistakes(variant, **solid) == dict.fromkeys(solid, "loose-beams-taken-as-one")
