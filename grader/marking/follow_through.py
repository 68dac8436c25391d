"""What an answer should be, given the student's own earlier answers."""

import math
from collections.abc import Iterator, Mapping
from itertools import combinations, islice

from grader.key.model import FollowThrough, Question
from grader.kinds import kind_of
from grader.kinds.base import Reading, Values
from grader.reading.expression import evaluate, parse_formula

_MOST_SUBSETS = 64

Earlier = Mapping[str, tuple[Question, Reading | None]]  # by question id


def carried_results(question: Question, earlier: Earlier) -> Iterator[tuple[list[str], Values]]:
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
        if reading and _can_be_carried(source, reading.values):
            (rounded if kind_of(source).is_right(source, reading) else wrong).append(id)
    subsets = (list(ids) for size in range(len(wrong), -1, -1) for ids in combinations(wrong, size))
    for subset in islice(subsets, _MOST_SUBSETS):
        for used in [subset + rounded, subset] if rounded else [subset]:
            if used:
                yield subset or rounded, result_from(question, recipe, earlier, used)


def _can_be_carried(question: Question, values: Values) -> bool:
    """Zero would make the later questions trivial."""
    kind = kind_of(question)
    usable = any(values) and all(map(math.isfinite, values)) and values != kind.key_values(question)
    return usable and kind.can_be_carried(question, values)


def result_from(question: Question, recipe: FollowThrough, earlier: Earlier, used: list[str]) -> Values:
    """With the student's own values for the ``used`` answers, and the key's for the others."""
    inputs = {}
    for name, id in recipe.uses.items():
        source, reading = earlier[id]
        values = reading.values if reading and id in used else kind_of(source).key_values(source)
        inputs[name] = [value * kind_of(source).in_si(source) for value in values]
    kind, results = kind_of(question), []
    for index, sample in enumerate(kind.samples(question)):
        known = recipe.constants | sample | {name: values[index % len(values)] for name, values in inputs.items()}
        for name, formula in recipe.steps:
            known[name] = evaluate(parse_formula(formula), known)
        results.append(known[recipe.steps[-1][0]] / kind.in_si(question))
    return tuple(results)
