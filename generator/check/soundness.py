"""What must be true of a single variant. Each function yields a sentence for each fault."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise

import sympy as sp

from generator.check.translation import translation_faults
from generator.exercise.authoring import parts
from generator.exercise.authoring.derivation import Derivation
from generator.exercise.variants.fairness import are_equal
from generator.exercise.variants.variant import Variant
from generator.maths.dimensions import DimensionError, common_dimension
from generator.maths.evaluate import compiled
from generator.maths.numbers import number
from generator.maths.tree import plain_text
from grader.base.units import unit
from grader.key import model as key
from grader.kinds import key_text, kind_of
from grader.marking.follow_through import recipes, result_from
from grader.marking.marks import mark_student

_PLACES = (0.11, 0.37, 0.83)
_HIGHEST_STRESS = 2e9  # Pa: about what the best spring steel bears
_LARGEST_STRAIN = 0.02
_LARGEST_DISPLACEMENT = 0.1  # of the longest length in the problem
_MODULUS = re.compile(r"(bar\()?[EGK]")
_READABLE = (1e-4, 1e8)
_LONGEST_FORMULA = 32  # operations: about a line of handwriting


def _claims(derivation: Derivation) -> Iterator[tuple[sp.Expr, ...]]:
    for part in derivation.working:
        if isinstance(part, parts.Identity):
            yield part.sides
        elif isinstance(part, parts.Definition) and part.laws:
            yield part.quantity.symbol, *part.laws


def derivation_faults(derivation: Derivation) -> Iterator[str]:
    """Faults that all variants of an arrangement share."""
    claims = list(_claims(derivation))
    claims += [part.relation.args for part in derivation.working if isinstance(part, parts.Comparison)]
    for sides in claims:
        try:
            common_dimension(sides, derivation.dimensions)
        except DimensionError as error:
            yield str(error)
    hidden = {name for name, parameter in derivation.parameters.items() if not parameter.shown}
    printed = {part.quantity.symbol for part in derivation.working if isinstance(part, parts.Definition)}
    for part in derivation.working:
        if isinstance(part, parts.Listing):
            printed.update(cell for row in (*part.rows, part.total) for cell in row if isinstance(cell, sp.Symbol))
    for ask in derivation.asks:
        if ask.symbol is not None and (unseen := hidden & derivation.inputs(ask.symbol.name)):
            yield f"{ask.name} depends on {min(unseen)}, which is not on the sheet."
        if ask.symbol is not None and ask.symbol not in printed:
            yield f"The worked solution never arrives at {ask.name}."
        if kind_of(ask).in_symbols and sp.count_ops(derivation.closed_form(ask.symbol)) > _LONGEST_FORMULA:
            yield f"The formula for {ask.name} is too long to ask for. Make some givens multiples of others."
    yield from translation_faults(derivation)


def equation_faults(variant: Variant) -> Iterator[str]:
    derivation = variant.derivation
    givens = {name: variant.values[name] for name in variant.givens}
    has_coordinate = any(isinstance(node, parts.Coordinate) for node in derivation.graph.values())
    for values in (
        [derivation.evaluate(givens, place=place) for place in _PLACES] if has_coordinate else [variant.values]
    ):
        claims = list(_claims(derivation))
        claims += [(q.expr, q.expected) for q in derivation.quantities if q.expected is not None]
        if variant.symbolic:
            claims += [(q.expr, derivation.closed_form(q.symbol)) for q in derivation.quantities if q.written]
        for left, right in (pair for sides in claims for pair in pairwise(sides)):
            if not are_equal(left, right, values):
                a, b = compiled(left)(values), compiled(right)(values)
                yield f"The equation {left} = {right} is false: {a:.6g} against {b:.6g} (in SI)."
    for part in derivation.working:
        if isinstance(part, parts.Comparison) and compiled(part.relation)(variant.values) != 1:
            yield f"The inequality {part.relation} is false."
    for quantity in derivation.quantities:
        if quantity.symbol.is_positive and variant.values[quantity.symbol.name] <= 0:
            yield f"{quantity.symbol} is declared positive, but is not."


def physical_faults(variant: Variant) -> Iterator[str]:
    """Limits that hold for any exercise. Quantities are recognised by their usual symbols and their dimension."""
    dimensions, values = variant.derivation.dimensions, variant.values
    length, stress = unit("m").dimension, unit("Pa").dimension
    longest = max((abs(value) for name, value in values.items() if dimensions[name] == length), default=0.0)
    for quantity in variant.derivation.quantities:
        name, size = quantity.symbol.name, abs(values[quantity.symbol.name])
        if quantity.written and dimensions[name] == stress and not _MODULUS.match(name) and size > _HIGHEST_STRESS:
            yield f"{name} = {size / 1e6:.0f} MPa is more than a material bears. Name a modulus E, G or K."
    for ask in variant.asks:
        if ask.symbol is None or not kind_of(ask).is_number:
            continue
        name, size = ask.symbol.name, abs(values[ask.symbol.name])
        if ask.sense == "size" and variant.answer(ask) < 0:
            yield f"{name} is asked as a size, but is negative."
        if re.match("epsilon|gamma", name) and not any(dimensions[name] or ()) and size > _LARGEST_STRAIN:
            yield f"{name} = {size:.3g} is not a small strain."
        is_displacement = dimensions[name] == length and re.match(r"([uvwf]|delta|Deltal)($|[_(])", name)
        if is_displacement and _LARGEST_DISPLACEMENT * longest < size < longest:
            yield f"{name} = {size * 1e3:.4g} mm is not small against {longest * 1e3:.4g} mm."
        if is_displacement and size == longest and any(dimensions[given] == length for given in variant.givens):
            yield f"{name} = {size * 1e3:.4g} mm is longer than anything in the problem."
        if size and ask.unit and not _READABLE[0] <= abs(variant.answer(ask)) < _READABLE[1]:
            yield f"{name} = {variant.answer(ask):.3g} {ask.unit} should be asked in another unit."


def marking_faults(problem: key.Problem, language: str) -> Iterator[str]:
    """Mark answers as a student would hand them in, with nothing but the key."""
    for how, write in (("typed as in the key", key_text), ("typed as printed", _as_printed), ("5 % off", _off)):
        answers = {question.id: write(question, language) for question in problem.questions}
        if how == "5 % off":  # one at a time, or follow-through would credit the later ones
            marks = {i: mark_student([problem], {i: text}, language=language)[i] for i, text in answers.items()}
        else:
            marks = mark_student([problem], answers, language=language)
        for question in problem.questions:
            mark = marks[question.id]
            if (mark.verdict == "correct") == (how == "5 % off") or mark.verdict == "unreadable":
                yield f"{question.name}, {how} ({mark.typed}), is marked {mark.verdict}."
    yield from _follow_through_faults(problem)


def _as_printed(question: key.Question, language: str) -> str:
    if not kind_of(question).is_number:
        return key_text(question, language)
    return plain_text(number(question.value, language))


def _off(question: key.Question, language: str) -> str:
    return kind_of(question).near_miss(question, language)


def _follow_through_faults(problem: key.Problem) -> Iterator[str]:
    """From the right earlier answers, the key's own formulas must lead to the right later one."""
    earlier = {question.id: (question, None) for question in problem.questions}
    for question in problem.questions:
        kind = kind_of(question)
        floor = 1e-6 * question.scale * unit(question.unit).factor / kind.in_si(question)
        for recipe in recipes(question):
            pairs = zip(result_from(question, recipe, earlier, []).values, kind.key_values(question), strict=True)
            if not all(math.isclose(found, right, rel_tol=1e-6, abs_tol=floor) for found, right in pairs):
                yield f"The follow-through formula of {question.name} does not lead to its key."
