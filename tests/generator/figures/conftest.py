"""Random structures and sections, of the kinds that the drills draw."""

from itertools import pairwise
from random import Random
from types import SimpleNamespace

import pytest
import sympy as sp

from generator.maths.view import View
from loadcase import (
    Bar,
    Beam,
    Circle,
    Clamp,
    Force,
    Guide,
    LineLoad,
    Misfit,
    Moment,
    Node,
    Pin,
    Polygon,
    Rectangle,
    Roller,
    Section,
    Sector,
    Spring,
    Structure,
    Temperature,
)

a, t, q, F, c, delta, DeltaT = sp.symbols("a t q F c delta DeltaT", positive=True)
VALUES = {"a": 1.5, "t": 0.1, "q": 4e3, "F": 1e4, "c": 1e6, "delta": 1e-3, "DeltaT": 40}


def loads(rng, nodes, beams):
    for node in rng.sample(nodes, rng.randint(1, 2)):
        x, y = rng.choice([(0, -1), (0, -2), (0, 1), (1, 0), (-1, 0), (sp.sqrt(3) / 2, -sp.S.Half)])
        yield Moment(node, rng.choice([-2, 1]) * F * a) if beams and rng.random() < 0.3 else Force(node, x * F, y * F)
    for beam in beams:
        if rng.random() < 0.45:
            sizes = rng.choice([(-q, -q), (-q, -q), (0, -2 * q), (-q, 0), (-q, -2 * q)])
            yield LineLoad(beam, x=sizes) if beam.start.x == beam.end.x else LineLoad(beam, y=sizes)


def beam(rng: Random) -> Structure:
    places = sorted(rng.sample(range(1, 8), rng.randint(2, 4)))
    nodes = [Node("ABCDE"[i], x * a) for i, x in enumerate([0, *places])]
    beams = [Beam(p, r, hinges=[r] * (rng.random() < 0.2)) for p, r in pairwise(nodes)]
    supports = [rng.choice([Pin(nodes[0]), Clamp(nodes[0]), Guide(nodes[0], angle=0)])]
    for node in rng.sample(nodes[1:], 2):
        supports.append(
            rng.choice([Roller(node), Roller(node, angle=rng.choice([60, 135])), Spring(node, stiffness=c)])
        )
    return Structure(beams, supports, list(loads(rng, nodes, beams)))


def frame(rng: Random) -> Structure:
    width, height = rng.randint(2, 4), rng.randint(1, 3)
    corners = [
        (0, 0),
        (rng.choice([0, 0, 1]), height),
        (width, height),
        (width, rng.choice([0, height - 1, height + 1])),
    ]
    nodes = [Node("ABCD"[i], x * a, y * a) for i, (x, y) in enumerate(corners)]
    beams = [Beam(p, r, hinges=[r] * (rng.random() < 0.2)) for p, r in pairwise(nodes)]
    supports = [rng.choice([Pin, Clamp])(nodes[0]), rng.choice([Pin, Roller])(nodes[3])]
    return Structure(beams, supports, list(loads(rng, nodes[1:3], beams)))


def truss(rng: Random) -> Structure:
    height, count = rng.randint(1, 2), rng.randint(3, 7)
    nodes = [Node("ABCDEGH"[i], i * a, i % 2 * height * a) for i in range(count)]
    pairs = [(i, i + step) for i in range(count) for step in (1, 2) if i + step < count]
    bars = [Bar(nodes[i], nodes[j], alpha=1e-5, name=str(n + 1)) for n, (i, j) in enumerate(pairs)]
    imposed = rng.choice([Temperature(rng.choice(bars), DeltaT), Misfit(rng.choice(bars), delta)])
    return Structure(bars, [Pin(nodes[0]), Roller(nodes[-1])], [*loads(rng, nodes, []), imposed])


def section(rng: Random) -> Section:
    shapes, z = [], 0
    for _ in range(rng.randint(1, 3)):
        width, height = rng.randint(1, 6) * a, rng.choice([t, a, 2 * a, 4 * a])
        shapes.append(Rectangle((rng.choice([0, width / 2]), z + height / 2), width, height))
        z += height
    y = shapes[-1].centre[0]
    added = [Sector((y, z), width / 2, 0, 0, 180), Polygon([(y - width / 2, z), (y + width / 2, z), (y, z + 2 * a)])]
    added += [Circle(shapes[-1].centre, a / 4, hole=True)] * (height != t)
    return Section([*shapes, *rng.sample(added, rng.randint(0, 1))])


@pytest.fixture(scope="session")
def random_models():
    return SimpleNamespace(beam=beam, frame=frame, truss=truss, section=section, view=View(VALUES))
