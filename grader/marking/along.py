"""A value, a slope, an integral or a peak of a student's own function, found numerically."""

import math
from collections.abc import Callable

Function = Callable[[float], float]

_STEP = 1e-3  # of the range, for a slope
_PANELS = 24
_GAUSS = ((-math.sqrt(0.6), 5 / 18), (0.0, 8 / 18), (math.sqrt(0.6), 5 / 18))
_GRID = 32
_REFINEMENTS = 24


def _value(function: Function, start: float, end: float) -> float:
    return function(start)


def _slope(function: Function, start: float, end: float) -> float:
    """From the side of ``end`` alone, as the function may not go on beyond ``start``."""
    step = _STEP * (end - start)
    return sum(weight * function(start + i * step) for i, weight in enumerate((-25, 48, -36, 16, -3))) / (12 * step)


def _integral(function: Function, start: float, end: float) -> float:
    """Over s, with x running as 3s² − 2s³: that smooths a root at either end."""
    points = (((panel + (1 + node) / 2) / _PANELS, weight) for panel in range(_PANELS) for node, weight in _GAUSS)
    terms = (weight * 6 * s * (1 - s) * function(start + (end - start) * s * s * (3 - 2 * s)) for s, weight in points)
    return (end - start) * sum(terms) / _PANELS


def _peak(function: Function, start: float, end: float) -> float:
    """The value of the largest size: the best of a grid, then halving steps around it."""
    low, high = sorted((start, end))
    step = (high - low) / _GRID
    best = max((low + i * step for i in range(_GRID + 1)), key=lambda place: abs(function(place)))
    for _ in range(_REFINEMENTS):
        step /= 2
        best = max((best, max(best - step, low), min(best + step, high)), key=lambda place: abs(function(place)))
    return function(best)


OPERATIONS = {"value": _value, "slope": _slope, "integral": _integral, "peak": _peak}
