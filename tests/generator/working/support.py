"""Running a writer on fixed givens. `written` proves every printed equation, and each result against the solver."""

import pytest
from hypothesis import assume
from hypothesis import strategies as st

from generator.check.soundness import derivation_faults, equation_faults
from generator.exercise.authoring.draw import Draw
from generator.exercise.authoring.problem import Problem
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup
from generator.mechanics.plane.solver import MechanismError
from loadcase import (
    Clamp,
    Force,
    Guide,
    LineLoad,
    Moment,
    Node,
    Pin,
    Roller,
    Spring,
    exercise,
    solve,
)

NUMBERS = {
    "a": ("m", 2),
    "b": ("m", 3),
    "F": ("kN", 7),
    "q": ("kN/m", 5),
    "E": ("GPa", 200),
    "I": ("cm^4", 4000),
    "A": ("cm^2", 30),
    "c": ("kN/m", 900),
    "d": ("mm", 4),
    "h": ("m", 0.2),
    "alpha": ("1/K", 1e-5),
    "T": ("K", 20),
}
a, b, F, q, EI, EA = 2, 3, 7e3, 5e3, 8e6, 6e8


class Givens:
    def __init__(self, p):
        vars(self).update({name: p.given(name, *value) for name, value in NUMBERS.items()})
        self.stiff = {"E": self.E, "I": self.I}

    def nodes(self, *places):
        return [Node(name, place * self.a) for name, place in zip("ABCDE", places, strict=False)]


def written(write, draw=False):
    """The variant that comes of `write(p, givens)`."""

    @exercise("sample")
    def template(p):
        write(p, Givens(p))
        p.ask(p.let("one", 1), "one")

    variant = Sampler(template, Setup()).draw(1)
    assert [*derivation_faults(variant.derivation), *equation_faults(variant)] == []
    if draw:
        Composer(variant, "de").solution()
    return variant


def holds(values, **expected):
    assert {name: values[name] for name in expected} == pytest.approx(expected)


SUPPORTS = {
    "free": lambda node, g: [],
    "pin": lambda node, g: [Pin(node)],
    "clamp": lambda node, g: [Clamp(node)],
    "roller": lambda node, g: [Roller(node)],
    "inclined": lambda node, g: [Roller(node, angle=60)],
    "guide": lambda node, g: [Guide(node, angle=0)],
    "spring": lambda node, g: [Spring(node, stiffness=g.c)],
}
SMALL = st.integers(-2, 2)


def loads_on(g, nodes, members, sizes):
    node, member = nodes[sizes[0] % len(nodes)], members[sizes[1] % len(members)]
    return [
        Force(node, x=sizes[2] * g.F, y=-g.F),
        Moment(nodes[sizes[3] % len(nodes)], sizes[4] * g.F * g.a),
        LineLoad(member, x=sizes[5] * g.q, y=(sizes[6] * g.q, sizes[7] * g.q)),
    ]


def stable(structure):
    try:
        solve(structure)
    except MechanismError:
        assume(False)
    return structure


def outside_a_template(build):
    """A mechanism must be thrown out before the template runs, which would report it as its own fault."""
    written_on = Givens(Problem(Draw("", {}), (1,), False))
    stable(build(written_on))
    return build
