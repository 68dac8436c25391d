"""How an answer follows from the others of its problem, written out for the key."""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import NamedTuple

import sympy as sp

from generator.exercise.authoring.derivation import Derivation
from generator.exercise.authoring.parts import Ask, Coordinate, Quantity
from generator.exercise.variants.variant import Variant
from generator.maths.evaluate import formula_text
from grader.key import model as key
from grader.kinds import kind_of


class _Plan(NamedTuple):
    """``uses`` and ``constants`` go from a quantity's name to its name in the ``steps``."""

    uses: dict[str, str]
    constants: dict[str, str]
    steps: tuple[tuple[str, str], ...]


def follow_through(variant: Variant, ask: Ask, ids: Mapping[str, str]) -> key.FollowThrough | None:
    """Along the worked solution: a number from numbers, a formula from formulas."""
    if ask.symbol is None:
        return None
    in_symbols = kind_of(ask).in_symbols
    sources = _sources(variant, ask, ids, numbers=not in_symbols, formulas=in_symbols)
    plan = _plan(variant.derivation, ask.symbol, frozenset(sources), in_symbols)
    return _recipe(variant, plan, sources) if plan.uses else None


def from_formulas(variant: Variant, ask: Ask, ids: Mapping[str, str]) -> tuple[key.FollowThrough, ...]:
    """A number from formula answers, and whatever the template says is taken of a function."""
    formulas = _sources(variant, ask, ids, numbers=False, formulas=True)
    if ask.symbol is None or not formulas:
        return ()
    derivation, in_symbols = variant.derivation, kind_of(ask).in_symbols
    sources = _sources(variant, ask, ids, numbers=not in_symbols, formulas=True)
    ways: list[tuple[sp.Expr, key.Along | None]] = [] if in_symbols else [(ask.symbol, None)]
    for route in derivation.routes:
        if route.target == ask.symbol.name:
            along = key.Along(route.operation, route.coordinate, formula_text(route.start), formula_text(route.end))
            ways.append((route.function, along))
    # A student's formula may name any symbol of the sheet.
    names = [name for name, parameter in derivation.parameters.items() if parameter.shown]
    names += [name for name, node in derivation.graph.items() if isinstance(node, Coordinate)]
    givens = {} if in_symbols else {name: _stored(variant, name) for name in names}
    found = []
    for function, way in ways:
        plan = _plan(derivation, function, frozenset(sources), True)
        if not formulas.keys().isdisjoint(plan.uses):
            found.append(key.FollowThrough(_recipe(variant, plan, sources).uses, givens, plan.steps, way))
    return tuple(found)


def _sources(variant: Variant, ask: Ask, ids: Mapping[str, str], *, numbers: bool, formulas: bool) -> dict[str, str]:
    return {
        other.symbol.name: ids[other.name]
        for other in variant.asks
        if other.symbol is not None and other.symbol != ask.symbol
        if (formulas if kind_of(other).in_symbols else numbers)
    }


def _recipe(variant: Variant, plan: _Plan, sources: Mapping[str, str]) -> key.FollowThrough:
    return key.FollowThrough(
        {alias: sources[name] for name, alias in plan.uses.items()},
        {alias: _stored(variant, name) for name, alias in plan.constants.items()},
        plan.steps,
    )


def _stored(variant: Variant, name: str) -> float:
    return float(f"{variant.values[name]:.15g}")


def _formula(derivation: Derivation, name: str) -> sp.Expr | None:
    node = derivation.graph.get(name)
    return derivation.general.get(name, node.expr) if isinstance(node, Quantity) else None


@lru_cache(maxsize=8192)
def _plan(derivation: Derivation, target: sp.Expr, sources: frozenset[str], in_givens: bool) -> _Plan:
    """The stretch of the working between other answers and this one. All else is a constant, or is ``in_givens``."""
    uses: dict[str, str] = {}
    constants: dict[str, str] = {}
    steps: list[tuple[str, str]] = []
    aliases: dict[str, str] = {}

    @cache
    def rests_on_sources(name: str) -> bool:
        formula = _formula(derivation, name)
        return name in sources or (formula is not None and any(rests_on_sources(s.name) for s in formula.free_symbols))

    def step(expr: sp.Expr) -> str:
        names = {other: alias(other) for other in sorted(symbol.name for symbol in expr.free_symbols)}
        steps.append((f"step{len(steps) + 1}", formula_text(expr, names)))
        return steps[-1][0]

    def alias(name: str) -> str:
        if name not in aliases:
            formula = _formula(derivation, name)
            if name in sources:
                aliases[name] = uses[name] = f"answer{len(uses) + 1}"
            elif not in_givens and not rests_on_sources(name):
                aliases[name] = constants[name] = f"k{len(constants) + 1}"
            else:
                aliases[name] = name if formula is None else step(formula)
        return aliases[name]

    if any(rests_on_sources(symbol.name) for symbol in target.free_symbols):
        if target.is_Symbol and target.name not in sources:
            alias(target.name)
        else:
            step(target)
    return _Plan(uses, constants, tuple(steps))
