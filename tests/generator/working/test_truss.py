"""The working of a truss must arrive at the solver's values by true equations, whatever the truss."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import cos, sin, tan

from generator.check.soundness import derivation_faults, equation_faults
from generator.exercise.authoring.parts import Title
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup
from loadcase import Bar, Beam, Force, InputError, Misfit, Node, Pin, Roller, Spring, Structure, Temperature, exercise
from loadcase.working.trusses import TrussWorking

GIVENS = {
    "a": ("m", 2),
    "F": ("kN", 10),
    "E": ("GPa", 200),
    "A": ("mm^2", 500),
    "alpha_T": ("1/K", 1e-5),
    "DeltaT": ("K", 30),
    "delta": ("mm", 1),
    "c": ("kN/mm", 20),
    "phi": ("deg", 35),
}


class Parts:
    def __init__(self, p):
        vars(self).update({name: p.given(name, unit, value) for name, (unit, value) in GIVENS.items()})

    def bars(self, ends, **places):
        self.at = {name: Node(name, x * self.a, y * self.a) for name, (x, y) in places.items()}
        return [Bar(self.at[i], self.at[j], E=self.E, A=self.A, alpha=self.alpha_T) for i, j in ends.split()]

    def pins(self, names):
        return [Pin(at=self.at[name]) for name in names]


def everything(truss, structure):
    """Reactions first and displacements before forces, against the order of the working."""
    for support in structure.supports:
        for axis in ("x", "y") if isinstance(support, Pin) else (None,):
            truss.reaction(support.at, axis)
    free = [node for node in structure.nodes if all(support.at != node for support in structure.supports)]
    moved = [truss.displacement(free[-1], axis) for axis in "xy"]
    return [*moved, *(truss.stress(bar) for bar in structure.members), truss.degree()]


def worked(build, wanted=everything):
    @exercise("Truss")
    def template(p):
        structure = build(Parts(p))
        for quantity in wanted(TrussWorking(p, structure), structure):
            p.ask(quantity, "?", may_be_zero=True)

    # Any setting makes the sampler lenient about fairness; it still refuses a value that the solver does not confirm.
    variant = Sampler(template, Setup({"a": ["2"]})).draw(1, lenient=True)
    assert [*derivation_faults(variant.derivation), *equation_faults(variant)] == []
    return variant


def girder(g):
    bars = g.bars("AC CB AD DC DG GC GB", A=(0, 0), C=(2, 0), B=(4, 0), D=(1, 1), G=(3, 1))
    return Structure(bars, [*g.pins("A"), Roller(at=g.at["B"])], [Force(g.at["D"], g.F, -2 * g.F)])


def inclined_roller(g):
    bars = g.bars("AB AC CB", A=(0, 0), B=(8, 0), C=(4, 3))
    return Structure(bars, [*g.pins("A"), Roller(at=g.at["B"], angle=120)], [Force(g.at["C"], y=-g.F)])


def three_hinged(g):
    bars = g.bars("AC AD CD CK DK BG BH GH GK HK", A=(0, 0), C=(0, 2), D=(1, 1), K=(3, 2), B=(6, 0), G=(6, 2), H=(5, 1))
    return Structure(bars, g.pins("AB"), [Force(g.at["K"], y=-g.F), Force(g.at["C"], x=g.F)])


def no_joint_to_start_at(g):
    """Two triangles, one inside the other, joined by three bars."""
    bars = g.bars("AB BC CA DG GH HD AD BG CH", A=(0, 0), B=(8, 0), C=(4, 6), D=(3, 1), G=(5, 1), H=(3, 3))
    return Structure(bars, [*g.pins("A"), Roller(at=g.at["B"])], [Force(g.at["H"], y=-g.F)])


def spring_and_settlement(g):
    bars = g.bars("AB AC CB", A=(0, 0), B=(8, 0), C=(4, 3))
    supports = [Pin(at=g.at["A"], settlement=(0, -g.delta)), Spring(at=g.at["B"], stiffness=g.c)]
    return Structure(bars, supports, [Force(g.at["C"], g.F, -g.F)])


def continuous_on_a_spring(g):
    truss = girder(g)
    supports = [*g.pins("A"), Roller(at=g.at["B"], settlement=(0, -g.delta)), Spring(at=g.at["C"], stiffness=g.c)]
    return truss.replace(supports=supports)


def twice_indeterminate(g):
    bars = g.bars("AC BD AD BC CD CG DH CH DG GH", A=(0, 0), B=(0, 3), C=(4, 0), D=(4, 3), G=(8, 0), H=(8, 3))
    loads = [Force(g.at["G"], y=-g.F), Temperature("BD", g.DeltaT), Misfit("CH", -g.delta)]
    return Structure(bars, g.pins("AB"), loads)


def fan(g):
    bars = g.bars("AK BK CK DK", A=(-4, 3), B=(0, 3), C=(3, 3), D=(4, 0), K=(0, 0))
    loads = [Force(g.at["K"], g.F * cos(g.phi), -g.F * sin(g.phi)), Temperature("AK", g.DeltaT), Misfit("BK", g.delta)]
    return Structure(bars, g.pins("ABCD"), loads)


def bar_between_pins(g):
    bars = g.bars("AB AC CB", A=(0, 0), B=(8, 0), C=(4, 3))
    return Structure(bars, g.pins("AB"), [Force(g.at["C"], y=-g.F), Temperature("AB", g.DeltaT)])


def bracket(g):
    bars = g.bars("AK BK", A=(0, 0), B=(0, tan(g.phi)), K=(1, 0))
    return Structure(bars, g.pins("AB"), [Force(g.at["K"], y=-g.F)])


@pytest.mark.parametrize(
    ("build", "step"),
    [
        (girder, "The vertical displacement of G"),
        (inclined_roller, "Kinematics"),
        (three_hinged, "Support reactions at B"),
        (no_joint_to_start_at, "Equilibrium"),
        (spring_and_settlement, "Support reactions"),
        (continuous_on_a_spring, "Compatibility"),
        (twice_indeterminate, "Compatibility"),
        (fan, "Displacements"),
        (bar_between_pins, "Compatibility and bar forces"),
        (bracket, "Kinematics"),
    ],
)
def test_each_kind_of_truss_is_worked_to_the_end(build, step):
    variant = worked(build)
    assert step in [part.text("en") for part in variant.derivation.working if isinstance(part, Title)]
    assert Composer(variant, "de").solution()


def test_the_bracket_and_its_mistakes_agree_with_the_closed_form():
    """Strut -F/tan φ of length a, tie F/sin φ of length a/cos φ; v from the work of F."""

    def sag(phi, strut=-1.0, tie_length=None):
        tie = (tie_length or 1 / math.cos(phi)) / math.sin(phi) ** 2
        return -10e3 * 2 / (200e9 * 500e-6) * (tie - strut / math.tan(phi) ** 2) * 1e3

    phi = math.radians(35)
    (question,) = key_problem(worked(bracket, lambda truss, _: [truss.displacement("K", "y")])).questions
    mistakes = {mistake.name: mistake.values[0] for mistake in question.mistakes}
    assert question.value == pytest.approx(sag(phi))
    assert mistakes["sine-for-cosine"] == pytest.approx(sag(math.pi / 2 - phi))
    assert mistakes["shortening-taken-as-stretch"] == pytest.approx(sag(phi, strut=1))
    assert mistakes["projected-bar-length"] == pytest.approx(sag(phi, tie_length=1))


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([(-4, 3), (0, 2), (1, 1), (2, 0)]), min_size=2, max_size=4, unique=True))
def test_any_fan_of_bars_is_in_equilibrium(places):
    def build(g):
        names = "ABCD"[: len(places)]
        bars = g.bars(" ".join(f"{name}K" for name in names), K=(0, 0), **dict(zip(names, places, strict=True)))
        return Structure(bars, g.pins(names), [Force(g.at["K"], g.F, -3 * g.F), Temperature("AK", g.DeltaT)])

    variant = worked(build, lambda truss, structure: [truss.force(bar) for bar in structure.members])
    pulls = [variant.answer(ask) * complex(*at) / math.hypot(*at) for ask, at in zip(variant.asks, places, strict=True)]
    assert sum(pulls) == pytest.approx(-10 + 30j)


def with_a_beam(g):
    return girder(g).replace(members=[Beam(g.at["A"], g.at["B"])], loads=[])


def over_a_node(g):
    return Structure(g.bars("AB AD DC DB", A=(0, 0), C=(1, 0), B=(2, 0), D=(1, 1)), g.pins("AB"))


@pytest.mark.parametrize(
    ("build", "wanted", "message"),
    [
        (with_a_beam, everything, "AB is a beam"),
        (over_a_node, everything, "runs through node C"),
        (lambda g: girder(g).replace(supports=g.pins("A")), everything, "mechanism"),
        (girder, lambda truss, _: [truss.displacement("B", "y")], "cannot move in y"),
        (girder, lambda truss, _: [truss.displacement("D", "z")], "'x' or 'y'"),
        (girder, lambda truss, _: [truss.reaction("A")], "no single reaction"),
    ],
)
def test_what_cannot_be_worked_is_refused(build, wanted, message):
    with pytest.raises(InputError, match=message):
        worked(build, wanted)
