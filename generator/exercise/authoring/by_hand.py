"""A question that is answered with working or a drawing, and marked by a person."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from generator.exercise.authoring.parts import Words
from grader.base.errors import InputError

_MILLIMETRES = {"mm": 1, "cm": 10, "in": 25.4}
_LOWEST, _TALLEST = 10, 200  # mm; the question must fit on the page too
_MOST_ITEMS = 30


@dataclass(frozen=True)
class ByHand:
    text: Words
    space: float  # mm
    rubric: tuple[tuple[Words, float], ...]
    points: float


def by_hand(text: Words, space: str, rubric: Sequence[tuple[Words, float]], points: float | None) -> ByHand:
    """Without ``points``, it is worth the sum of its rubric."""
    height = height_in_mm(space)
    if height is None or not _LOWEST <= height <= _TALLEST:
        raise InputError(f'the space must be a height from "{_LOWEST} mm" to "{_TALLEST} mm", such as "6 cm".')
    if len(rubric) > _MOST_ITEMS or not all(len(item) == 2 and _is_number(item[1]) for item in rubric):
        raise InputError(f"a rubric has up to {_MOST_ITEMS} items, each with a text and its points.")
    reachable = sum(max(worth, 0) for _, worth in rubric)
    if not _is_number(points := reachable if points is None else points) or points <= 0:
        raise InputError("a question that is marked by hand needs a rubric, or points above zero.")
    if rubric and reachable < points:
        raise InputError(f"the rubric gives at most {reachable:g} of the {points:g} points. Add an item.")
    return ByHand(text, height, tuple((words, float(worth)) for words, worth in rubric), float(points))


def height_in_mm(text: object) -> float | None:
    found = re.fullmatch(r"\s*(\d+(?:[.,]\d+)?)\s*(mm|cm|in)\s*", str(text))
    return float(found[1].replace(",", ".")) * _MILLIMETRES[found[2]] if found else None


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value) and abs(value) <= 1e4
