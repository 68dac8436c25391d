"""The working for the free end of an overhang or a stepped cantilever, by superposing standard cases."""

from typing import NamedTuple

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.structures import structure_figure
from generator.maths.grouping import factors, terms
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import Clamp, Force, Load, Moment, Node, Pin, Roller, Structure
from generator.working.statics.algebra import formula, row_of
from generator.working.statics.shortcuts import ONE_STIFFNESS
from grader.base.errors import InputError
from grader.base.text import Text

NO_TILT = Mistake(
    "rigid-rotation-left-out",
    Text(
        "The outer part turns with the cross-section at the cut. That angle times its length is missing.",
        "Der äußere Teil dreht sich mit dem Querschnitt an der Schnittstelle. Dieser Winkel mal seine Länge fehlt.",
    ),
    shortcut=True,
)
NO_CUT_MOMENT = Mistake(
    "cut-moment-left-out",
    Text(
        "The outer part also passes a moment on to the inner part.",
        "Der äußere Teil gibt auch ein Moment an den inneren Teil ab.",
    ),
    shortcut=True,
)
NO_OWN_BENDING = Mistake(
    "outer-part-taken-as-rigid",
    Text("The outer part also bends by itself.", "Der äußere Teil biegt sich zusätzlich selbst durch."),
    shortcut=True,
)
NO_INNER_LOAD = Mistake(
    "inner-load-left-out",
    Text(
        "The load on the inner part has been left out. It also turns the cross-section at the cut.",
        "Die Last auf dem inneren Teil fehlt. Auch sie verdreht den Querschnitt an der Schnittstelle.",
    ),
    shortcut=True,
)


class Superposed(NamedTuple):
    """Clockwise and downwards are positive. ``at_cut`` is zero over a support."""

    slope: sp.Symbol
    at_cut: sp.Expr
    at_tip: sp.Symbol


def superposition(p: Problem, structure: Structure) -> Superposed:
    """For two members in a row from left to right, the second of which has a free end."""
    members = structure.members
    in_a_row = len(members) == 2 and members[0].end == members[1].start
    held = {support.at for support in structure.supports}
    if not in_a_row or any(m.direction != (1, 0) for m in members) or held & set(structure.nodes_on(members[1])[1:]):
        raise InputError("Superposition needs two beams in a row from left to right, and no support on the second.")
    cut, tip = members[1].start, members[1].end
    B, C = cut.name.strip("_"), tip.name.strip("_")
    inner, outer = _separated(p, structure)
    moved = solve(structure).displacement

    p.step(Text("Inner part", "Innerer Teil"))
    p.explain(
        Text(
            "The table of standard cases gives a term for each load:",
            "Die Biegetafel liefert zu jeder Last einen Anteil:",
        )
    )
    slope = p.let(f"phi_{B}", _by_loads(inner, cut, "rotation"), "rad", expect=-moved(cut).rotation)
    sag = _by_loads(inner, cut, "y")
    at_cut = p.let(f"w_{B}", sag, "mm", expect=-moved(cut).y) if sag != 0 else sag
    passed_on = inner.replace(loads=[load for load in inner.loads if load not in structure.loads])
    if passed_on != inner:
        p.mistake(NO_INNER_LOAD, {slope: _by_loads(passed_on, cut, "rotation")})
        if sag != 0:
            p.mistake(NO_INNER_LOAD, {at_cut: _by_loads(passed_on, cut, "y")})

    p.step(Text(f"Outer part, clamped at {B}", f"Äußerer Teil, in {B} eingespannt"))
    own = p.let("w_0", _by_loads(outer, tip, "y"), "mm", mistakes={NO_OWN_BENDING: 0})
    I_inner, I_outer = (getattr(member, "I", None) for member in members)
    if None not in (I_inner, I_outer) and I_inner != I_outer:
        p.mistake(ONE_STIFFNESS, {own: own * I_outer / I_inner})

    p.step(Text("Superposition", "Überlagerung"))
    p.explain(
        Text(
            f"The outer part follows the cross-section at {B} as a rigid body, and bends on top of that.",
            f"Der äußere Teil folgt dem Querschnitt in {B} als starrer Körper und biegt sich zusätzlich selbst durch.",
        )
    )
    total = terms(at_cut, factors(slope, members[1].length), own)
    at_tip = p.let(f"w_{C}", total, "mm", expect=-moved(tip).y, mistakes={NO_TILT: at_cut + own})
    p.sketch(structure_figure(structure, deflected=solve(structure), dimensions=False))
    return Superposed(slope, at_cut, at_tip)


def _separated(p: Problem, structure: Structure) -> tuple[Structure, Structure]:
    """The inner part with what the outer one passes on to it, and the outer part as a cantilever."""
    first, second = structure.members
    cut, beyond = second.start, structure.nodes_on(second)[1:]
    name = cut.name.strip("_")
    outside = [
        load for load in structure.loads if getattr(load, "on", None) == second or getattr(load, "at", None) in beyond
    ]
    inside: list[Load] = [load for load in structure.loads if load not in outside]
    outer = Structure([second], [Clamp(cut)], outside)
    p.step(Text("Two standard systems", "Zerlegung in Grundfälle"))
    p.explain(
        Text(
            f"Cut the beam at {name}. The outer part is a cantilever, and its load acts on the inner part at {name}.",
            f"Schnitt in {name}: Der äußere Teil ist ein Kragträger; seine Last wirkt in {name} auf den inneren Teil.",
        )
    )
    passed = solve(outer).reaction(cut)
    is_held = any(s.at == cut and isinstance(s, Pin | Roller) and s.angle == 90 for s in structure.supports)
    if is_held:
        p.explain(Text("The shear force goes straight into the support.", "Die Querkraft geht direkt in das Lager."))
    elif passed.y != 0:
        inside.append(Force(cut, y=-p.let(f"F_{name}", formula(row_of(passed.y, ()))), label=f"F_{name}"))
    moment = p.let(f"M_{name}", formula(row_of(passed.moment, ())))
    if inside:
        p.mistake(NO_CUT_MOMENT, {moment: 0})
    inner = Structure([first], structure.supports, [*inside, Moment(cut, -moment, label=f"M_{name}")])
    p.sketch(structure_figure(inner, width=45), structure_figure(outer, width=25))
    return inner, outer


def _by_loads(structure: Structure, node: Node, component: str) -> sp.Expr:
    """A deflection or a clockwise angle, as the sum of what each load does alone."""
    alone = (solve(structure.replace(loads=[load])).displacement(node) for load in structure.loads)
    return terms(*(-getattr(moved, component) for moved in alone))
