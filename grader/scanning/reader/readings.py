"""From the network's scores to whole readings and their chances."""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from grader.scanning.patch import Patch
from grader.scanning.reader.ink import Ink
from grader.scanning.reader.network import STEPS_PER_CELL, SYMBOLS, scores
from grader.scanning.reader.strip import cut_strip

Chances = NDArray[np.float64]
"""By place along the row, and by symbol."""

_BEAM = 80
_NEGLIGIBLE = 2e-6


def look_at(patch: Patch, ink: Ink) -> Chances:
    logits = scores(cut_strip(patch, ink)).astype(np.float64)
    chances = np.exp(logits - logits.max(axis=1, keepdims=True))
    return chances / chances.sum(axis=1, keepdims=True)


def spellings(chances: Chances) -> dict[str, float]:
    """The likeliest runs of symbols, by CTC's prefix search. What their sum lacks was too scattered to list."""
    beam = {"": [1.0, 0.0]}  # the chances that a run is followed by a pause, and that its last symbol still lasts
    for pause, *row in chances.tolist():
        symbols = sorted(zip(row, SYMBOLS[1:], strict=True), reverse=True)
        longer: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for run, (paused, lasting) in beam.items():
            either = paused + lasting
            if either * pause > _NEGLIGIBLE:
                longer[run][0] += either * pause
            for chance, symbol in symbols:
                if either * chance < _NEGLIGIBLE:
                    break
                if run.endswith(symbol):
                    longer[run][1] += lasting * chance
                    longer[run + symbol][1] += paused * chance
                else:
                    longer[run + symbol][1] += either * chance
        beam = longer
        if len(beam) > _BEAM:
            beam = dict(sorted(beam.items(), key=lambda entry: -sum(entry[1]))[:_BEAM])
    return {run: paused + lasting for run, (paused, lasting) in beam.items()}


def gaps(chances: Chances) -> list[int]:
    """For each empty cell between two digits, how many symbols stand before it."""
    best = chances.argmax(axis=1).tolist()
    found = [
        (place, SYMBOLS[index]) for place, index in enumerate(best) if index and (not place or best[place - 1] != index)
    ]
    return [
        count
        for count, ((before, left), (after, right)) in enumerate(pairwise(found), 1)
        if after - before > 1.6 * STEPS_PER_CELL and (left + right).isdigit()
    ]
