"""The shortcut of leaving out one of several loads."""

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem, draft_of
from generator.maths.dimensions import dimension
from generator.mechanics.plane.structure import Force, LineLoad, Load, Moment, Structure
from grader.base.text import Text

_LEFT_OUT = Text("The load ${load}$ has been left out.", "Die Last ${load}$ wurde nicht berücksichtigt.")


def name_omitted_loads(p: Problem, structure: Structure) -> None:
    """A mistake for each given that is the size of a load and has no other part in the structure."""
    sizes = {size for load in structure.loads for part in _components(load) if (size := _given_size(p, part))}
    sizes -= structure.replace(loads=[]).free_symbols
    if len(sizes) > 1:
        for size in sorted(sizes, key=str):
            p.mistake(Mistake(f"load-{size}-left-out", _LEFT_OUT.format(load=size.name), shortcut=True), {size: 0})


def _components(load: Load) -> tuple[sp.Expr, ...]:
    if isinstance(load, LineLoad):
        return (*load.x, *load.y)
    if isinstance(load, Force):
        return load.x, load.y
    return (load.value,) if isinstance(load, Moment) else ()


def _given_size(p: Problem, component: sp.Expr) -> sp.Symbol | None:
    """The F of −F sin α."""
    draft = draft_of(p)
    if all(symbol.name in draft.derivation.parameters for symbol in component.free_symbols):
        for factor in sp.Mul.make_args(component):
            if factor.is_Symbol and draft.dimensions[factor.name] == dimension(component, draft.dimensions):
                return factor
    return None
