"""What an answer should be, given the student's own earlier answers."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, islice

from msgspec import Struct

from grader.base.units import unit
from grader.key.model import Along, FollowThrough, Question
from grader.kinds import kind_of
from grader.kinds.base import Reading, Target
from grader.kinds.tolerance import is_zero
from grader.marking.along import OPERATIONS
from grader.reading.expression import evaluate, parse_formula
from grader.reading.tree import Node, Number

_MOST_SUBSETS = 64
_TINY = 0.1

Earlier = Mapping[str, tuple[Question, Reading | None]]  # by question id


class Carried(Struct, frozen=True, gc=False):
    """One choice of earlier answers that the student may have worked with, and the result that it gives."""

    recipe: FollowThrough
    wrong: list[str]
    used: list[str]  # the wrong ones, and perhaps those that are right but rounded
    result: Target


def followed_from(question: Question, reading: Reading, earlier: Earlier) -> list[str] | None:
    """The ids of the student's own answers from which this one follows, if it does and took work."""
    if not (question.follow_through or question.from_formulas):
        return None
    if found := _followed(question, reading, earlier):
        return found
    if all(given for _, given in earlier.values()):
        return None
    filled, origins = _gaps_filled(question, earlier)
    found = _followed(question, reading, filled) if origins else None
    return found and sorted({origin for id in found for origin in origins.get(id, [id])})


def _followed(question: Question, reading: Reading, earlier: Earlier) -> list[str] | None:
    kind = kind_of(question)
    for carried in carried_results(question, earlier):
        if kind.is_right(question, reading, carried.result) and not _is_trivial(question, reading, carried, earlier):
            return carried.wrong or carried.used
    return None


def _gaps_filled(question: Question, earlier: Earlier) -> tuple[Earlier, dict[str, list[str]]]:
    """A number that was left out on the way gets the value that follows from the student's wrong answers before it.

    Also returns, for each such number, the ids of those answers.
    """
    filled, origins = earlier, dict[str, list[str]]()
    for id in dict.fromkeys(id for recipe in recipes(question) for id in recipe.uses.values() if id in earlier):
        gap, reading = earlier[id]
        if reading is None and kind_of(gap).is_number and recipes(gap):
            before, further = _gaps_filled(gap, {other: earlier[other] for other in earlier if other != question.id})
            if carried := next((each for each in carried_results(gap, before) if each.wrong), None):
                implied = Reading("", carried.result.values)
                if not _is_trivial(gap, implied, carried, before):
                    filled = {**filled, id: (gap, implied)}
                    origins[id] = [origin for each in carried.wrong for origin in further.get(each, [each])]
    return filled, origins


def recipes(question: Question) -> tuple[FollowThrough, ...]:
    return (question.follow_through, *question.from_formulas) if question.follow_through else question.from_formulas


def carried_results(question: Question, earlier: Earlier) -> Iterator[Carried]:
    """Answers that are right but rounded count too: what passed once must not cost points further on."""
    for recipe in recipes(question):
        ids = set(recipe.uses.values())
        if not ids <= earlier.keys():
            continue
        wrong: list[str] = []
        rounded: list[str] = []
        for id in sorted(ids):
            source, reading = earlier[id]
            if reading and _can_be_carried(source, reading):
                (rounded if kind_of(source).is_right(source, reading) else wrong).append(id)
        for subset in _subsets(wrong):
            for used in [subset + rounded, subset] if rounded else [subset]:
                if used:
                    yield Carried(recipe, subset, used, result_from(question, recipe, earlier, used))


def _subsets(ids: list[str]) -> Iterable[list[str]]:
    """The largest first."""
    if len(ids) < 2:
        return (ids, []) if ids else (ids,)
    return islice((list(each) for size in range(len(ids), -1, -1) for each in combinations(ids, size)), _MOST_SUBSETS)


def _can_be_carried(question: Question, reading: Reading) -> bool:
    """Zero would make the later questions trivial."""
    kind, values = kind_of(question), reading.values
    usable = any(values) and all(map(math.isfinite, values)) and values != kind.key_values(question)
    return usable and kind.can_be_carried(question, values) and kind.shows_work(question, reading)


def _is_trivial(question: Question, reading: Reading, carried: Carried, earlier: Earlier) -> bool:
    """Whether a wrong value makes the result vanish, or is so small that the answer is the one without it."""
    kind = kind_of(question)
    if carried.wrong and _vanishes(question, carried.result):
        return not _vanishes(question, Target(kind.key_values(question)))
    if carried.recipe in question.from_formulas and not kind.can_be_carried(question, reading.values):
        return True  # an absurd number, from a formula that was made up
    for id in filter(lambda id: _is_tiny(*earlier[id]), carried.wrong):
        without = result_from(question, carried.recipe, earlier, carried.used, zeroed=id)
        if _vanishes(question, without) or not kind.is_right(question, reading, without):
            continue
        key_without = result_from(question, carried.recipe, earlier, [], zeroed=id)
        if not kind.accepts(question, key_without.values):  # else the right value would make no difference either
            return True
    return False


def _is_tiny(question: Question, reading: Reading | None) -> bool:
    """Beside the key. A value of a sensible size may well drop out, as the smaller of two does under a maximum."""
    pairs = zip(reading.values if reading else (), kind_of(question).key_values(question), strict=False)
    return any(abs(value) < _TINY * abs(key) for value, key in pairs)


def _vanishes(question: Question, result: Target) -> bool:
    kind = kind_of(question)
    return all(is_zero(question, value * kind.in_si(question) / unit(question.unit).factor) for value in result.values)


def result_from(
    question: Question, recipe: FollowThrough, earlier: Earlier, used: Collection[str], zeroed: str = ""
) -> Target:
    """With the student's own values for the ``used`` answers, and the key's for the others."""
    kind = kind_of(question)
    if not kind.in_symbols and (numbers := _numbers(recipe, earlier, used, zeroed)):
        return Target((_result(_parsed(recipe.steps), numbers, None) / kind.in_si(question),))
    working: list[tuple[str, Node]] = []
    for name, id in recipe.uses.items():
        source, reading = earlier[id]
        step = kind_of(source).as_step(source, reading if id in used else None)
        working.append((name, Number(Fraction(0)) if id == zeroed else step))
    working += _parsed(recipe.steps)
    results = (_result(working, recipe.constants | sample, recipe.along) for sample in kind.samples(question))
    is_plain = not (recipe.along or recipe.constants)
    return Target(tuple(result / kind.in_si(question) for result in results), working if is_plain else ())


def _numbers(recipe: FollowThrough, earlier: Earlier, used: Collection[str], zeroed: str) -> dict[str, float] | None:
    """All that the steps start from, if that is plain numbers, which need no trees."""
    known = dict(recipe.constants)
    for name, id in recipe.uses.items():
        source, reading = earlier[id]
        if (kind := kind_of(source)).in_symbols:
            return None
        value = 0.0 if id == zeroed else reading.values[0] if reading and id in used else source.value
        known[name] = value * kind.in_si(source) + 0.0
    return known if recipe.steps and not recipe.along and all(map(math.isfinite, known.values())) else None


@lru_cache(maxsize=4096)
def _parsed(steps: tuple[tuple[str, str], ...]) -> tuple[tuple[str, Node], ...]:
    return tuple((name, parse_formula(formula)) for name, formula in steps)


def _result(working: Sequence[tuple[str, Node]], givens: dict[str, float], along: Along | None) -> float:
    def last_step(known: dict[str, float]) -> float:
        for name, tree in working:
            known[name] = evaluate(tree, known)
        return known[working[-1][0]]

    if along is None:
        return last_step(givens)
    start, end = (evaluate(parse_formula(limit), givens) for limit in (along.start, along.end))
    if not math.isfinite(start - end) or start == end:
        return math.nan
    return OPERATIONS[along.operation](lambda place: last_step(givens | {along.coordinate: place}), start, end)
