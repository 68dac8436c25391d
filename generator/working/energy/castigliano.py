"""Castigliano's theorem for beams and frames: displacements and redundants as derivatives of the strain energy."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.maths.evaluate import worked_out
from generator.maths.grouping import factors, terms
from generator.mechanics.plane.structure import Force, Moment, Structure
from generator.working.energy.stores import (
    Store,
    check_unit_load,
    in_loads,
    solve_redundants,
    stores_of,
    without,
    work_conjugate,
)
from generator.working.energy.unit_load import segments_left_out
from generator.working.statics.algebra import expanded, formula, polynomial, row_of
from generator.working.statics.internal_forces import internal_forces
from generator.working.statics.reactions import Choice, Reactions, reactions, remaining_reactions
from generator.working.statics.shortcuts import by_shortcuts
from grader.base.errors import InputError
from grader.base.text import Text

HALF_KEPT = Mistake(
    "half-of-the-energy-formula-kept",
    Text(
        "The factor 1/2 of the strain energy cancels when the square is differentiated.",
        "Der Faktor 1/2 der Formänderungsenergie fällt beim Ableiten des Quadrats heraus.",
    ),
)


def castigliano(
    p: Problem, structure: Structure, wanted: Mapping[str, Force | Moment], redundants: Sequence[Choice] = ()
) -> tuple[Reactions, dict[str, sp.Symbol]]:
    """The whole working: the reactions, and by name the displacement in the sense of each load of size 1."""
    variables = {name: _variable(p, structure, load) for name, load in wanted.items()}
    extra = [load for _, load in variables.values() if load]
    zeros = [symbol for symbol, load in variables.values() if load]
    p.step(Text("Approach", "Ansatz"))
    p.explain(_approach(zeros))
    found = reactions(p, structure.replace(loads=[*structure.loads, *extra]), redundants)
    stores = stores_of(
        found, internal_forces(p, found, "NM" if any(m.A is not None for m in structure.members) else "M")
    )
    if any(store.imposed != 0 for store in stores):
        raise InputError("castigliano() takes no temperature, misfit or settlement. Use unit_load().")
    forces = {store: in_loads(store, found) for store in stores}
    _write_derivatives(p, forces, [*found.redundants, *(symbol for symbol, _ in variables.values())], zeros)
    if found.redundants:
        p.step(Text("Redundants", "Statisch Überzählige"))
        p.explain(
            Text(
                "The energy is stationary with respect to each redundant (Menabrea's theorem).",
                "Die Ableitung der Energie nach jeder Überzähligen ist null (Satz von Menabrea).",
            )
        )
        gaps = [terms(*_integrals(forces, X, zeros).values()) for X in found.redundants]
        for X, gap in zip(found.redundants, gaps, strict=True):
            p.equation(_derivative(p, X, gap), gap, 0)
        solve_redundants(p, found, [_integrated(gap, found, stores) for gap in gaps])
        remaining_reactions(p, found)
    results = {}
    for name, (symbol, _) in variables.items():
        turns = isinstance(wanted[name], Moment)
        p.step(
            Text(
                f"The {'rotation' if turns else 'displacement'} ${name}$",
                f"{'Verdrehung' if turns else 'Verschiebung'} ${name}$",
            )
        )
        parts = _integrals(forces, symbol, zeros)
        total = terms(*parts.values())
        p.equation(_derivative(p, symbol, total), total)
        value = _integrated(total, found, stores)
        mistakes = {HALF_KEPT: value / 2} | segments_left_out({s: worked_out(part) for s, part in parts.items()})
        mistakes |= by_shortcuts(found, partial(work_conjugate, unit=wanted[name]))
        expected = work_conjugate(structure, wanted[name])
        results[name] = p.let(name, value, "deg" if turns else "mm", expect=expected, mistakes=mistakes)
    return found, results


def _variable(p: Problem, structure: Structure, unit: Force | Moment) -> tuple[sp.Symbol, Force | Moment | None]:
    """The load to differentiate by: a real one whose symbol occurs nowhere else, or an auxiliary one to be added."""
    check_unit_load(structure, unit)

    def scaled(size: sp.Symbol, label: str | None) -> Force | Moment:
        if isinstance(unit, Moment):
            return Moment(unit.at, unit.value * size, label=label)
        return Force(unit.at, unit.x * size, unit.y * size, label=label)

    for load in structure.loads:
        others = structure.replace(loads=[other for other in structure.loads if other is not load])
        for symbol in sorted(structure.free_symbols - others.free_symbols, key=str):
            if replace(load, label=None) == scaled(symbol, None):
                return symbol, None
    letter, unit_name = ("M", "kN*m") if isinstance(unit, Moment) else ("F", "kN")
    name = next(name for name in (f"{letter}_H{n or ''}" for n in range(99)) if not p.is_named(name))
    return (symbol := p.name(name, 0, unit_name)), scaled(symbol, name)


def _approach(zeros: Sequence[sp.Symbol]) -> Text:
    text = Text(
        "Bending stores the energy $U = int M^2/(2 E I) dx$. Its derivative with respect to a load is the "
        "displacement or rotation of that load.",
        "Die Biegung speichert die Formänderungsenergie $U = int M^2/(2 E I) dx$. Ihre Ableitung nach einer Last "
        "ist die Verschiebung oder Verdrehung in Richtung dieser Last.",
    )
    names = ", ".join(f"${symbol.name}$" for symbol in zeros)
    if zeros:
        text += Text(
            f" Where none acts, an auxiliary load ({names}) is added, and set to zero after differentiating.",
            f" Wo keine wirkt, wird eine Hilfslast ({names}) angebracht und nach dem Ableiten null gesetzt.",
        )
    return text


def _write_derivatives(
    p: Problem, forces: Mapping[Store, sp.Expr], variables: Sequence[sp.Symbol], zeros: Sequence[sp.Symbol]
) -> None:
    p.step(Text("Derivatives", "Ableitungen"))
    if any(store.letter != "M" for store in forces):
        p.explain(
            Text(
                "Members that stretch, and springs, store energy in the same way as those that bend.",
                "Dehnbare Stäbe und Federn speichern Energie auf dieselbe Weise wie gebogene Balken.",
            )
        )
    rows = []
    for store, force in forces.items():
        values = [without(force, zeros), *(expanded(force.coeff(symbol)) for symbol in variables)]
        rows.append(
            [store.label + f" (${store.letter}$)" * (store.letter == "N"), *(_sorted(store, v) for v in values)]
        )
    heads: list[Text | str] = [
        Text("Part", "Bereich"),
        "$M$" + "".join(f", ${zero.name} = 0$" for zero in zeros),
        *(f"$partial M/partial {symbol.name}$" for symbol in variables),
    ]
    p.table([(head, None) for head in heads], rows)


def _sorted(store: Store, value: sp.Expr) -> sp.Expr:
    return polynomial(value, store.segment.x) if store.segment else value


def _derivative(p: Problem, symbol: sp.Symbol, value: sp.Expr) -> sp.Symbol:
    return p.name(f"frac(partial U; partial {symbol.name})", value)


def _integrals(forces: Mapping[Store, sp.Expr], symbol: sp.Symbol, zeros: Sequence[sp.Symbol]) -> dict[Store, sp.Expr]:
    parts = {}
    for store, force in forces.items():
        real, slope = without(force, zeros), expanded(force.coeff(symbol))
        if real != 0 and slope != 0:
            product, segment = factors(_sorted(store, real), _sorted(store, slope)), store.segment
            summed = sp.Integral(product, (segment.x, 0, segment.length)) if segment else product
            parts[store] = factors(1 / store.stiffness, summed)  # type: ignore[operator]
    return parts


def _integrated(integrals: sp.Expr, found: Reactions, stores: Sequence[Store]) -> sp.Expr:
    """Multiplied out, with a common stiffness in front."""
    stiffnesses = {store.stiffness for store in stores}
    common = stiffnesses.pop() if len(stiffnesses) == 1 else sp.S.One
    return factors(1 / common, formula(row_of(worked_out(integrals) * common, found.redundants)))  # type: ignore[operator]
