"""What an answer should be, given the student's own earlier answers."""

import math
from collections.abc import Iterator, Mapping
from itertools import combinations, islice

from grader.base.units import unit
from grader.key.model import FollowThrough, Question
from grader.kinds.tolerance import accepts, accepts_samples, is_zero, period
from grader.reading.answers import Reading
from grader.reading.expression import evaluate, parse_formula

_MOST_SUBSETS = 64

Earlier = Mapping[str, tuple[Question, Reading | None]]  # by question id


def is_right(question: Question, reading: Reading, targets: tuple[float, ...] | None = None) -> bool:
    """Whether a reading passes for the key, or for ``targets``: one value, or a formula's at each sample."""
    if question.formula:
        return accepts_samples(question, reading.samples, targets)
    return reading.value is not None and accepts(question, reading.value, targets[0] if targets else None)


def key_values(question: Question) -> tuple[float, ...]:
    return question.formula.values if question.formula else (question.value,)


def typed_values(reading: Reading) -> tuple[float, ...]:
    return reading.samples if reading.value is None else (reading.value,)


def _can_be_carried(question: Question, reading: Reading) -> bool:
    """Zero would make the later questions trivial, and nobody who works with a value a thousand times off has
    thought about it. A slip of one prefix (mm for m, mm⁴ for cm⁴) is still inside."""
    values = typed_values(reading)
    if not values or question.kind == "choice" or not all(map(math.isfinite, values)) or not any(values):
        return False
    if question.formula or period(question):
        return True
    force, length, *_ = unit(question.unit).dimension
    limit = 1.05 * 10.0 ** (3 if force else max(3, length))
    if is_zero(question, question.value):
        return not is_zero(question, values[0]) and abs(values[0]) <= limit * abs(question.scale)
    return abs(question.value) / limit <= abs(values[0]) <= limit * max(abs(question.value), abs(question.scale))


def carried_results(question: Question, earlier: Earlier) -> Iterator[tuple[list[str], tuple[float, ...]]]:
    """Each choice of earlier answers that the student may have worked with, and the result that it gives.

    Answers that are right but rounded count too: what passed once must not cost points further on.
    """
    recipe = question.follow_through
    if recipe is None or not all(id in earlier for id in recipe.uses.values()):
        return
    wrong: list[str] = []
    rounded: list[str] = []
    for id in sorted(set(recipe.uses.values())):
        source, reading = earlier[id]
        if reading and typed_values(reading) != key_values(source) and _can_be_carried(source, reading):
            (rounded if is_right(source, reading) else wrong).append(id)
    subsets = (list(ids) for size in range(len(wrong), -1, -1) for ids in combinations(wrong, size))
    for subset in islice(subsets, _MOST_SUBSETS):
        for used in [subset + rounded, subset] if rounded else [subset]:
            if used:
                yield subset or rounded, _result(question, recipe, earlier, used)


def _result(question: Question, recipe: FollowThrough, earlier: Earlier, used: list[str]) -> tuple[float, ...]:
    inputs = {}
    for name, id in recipe.uses.items():
        source, reading = earlier[id]
        values = typed_values(reading) if reading and id in used else key_values(source)
        inputs[name] = values if source.formula else (values[0] * unit(source.unit).factor,)
    samples = question.formula.samples if question.formula else ({},)
    factor = 1.0 if question.formula else unit(question.unit).factor
    results = []
    for index, sample in enumerate(samples):
        known = recipe.constants | sample | {name: values[index % len(values)] for name, values in inputs.items()}
        for name, formula in recipe.steps:
            known[name] = evaluate(parse_formula(formula), known)
        results.append(known[recipe.steps[-1][0]] / factor)
    return tuple(results)
