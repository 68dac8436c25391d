"""From the network's scores to whole readings and their chances."""

import heapq
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from grader.scanning.patch import Patch
from grader.scanning.reader.ink import Ink
from grader.scanning.reader.network import STEPS_PER_CELL, SYMBOLS, scores
from grader.scanning.reader.strip import cut_strip

Chances = NDArray[np.float64]
"""By place along the row, and by symbol."""

TEMPERATURE = 1.2
"""Above 1, because the network is too sure of hands that it has not seen."""
_BEAM = 80
_NEGLIGIBLE = 1e-5


def look_at(patch: Patch, ink: Ink) -> Chances:
    logits = scores(cut_strip(patch, ink)).astype(np.float64) / TEMPERATURE
    chances = np.exp(logits - logits.max(axis=1, keepdims=True))
    return chances / chances.sum(axis=1, keepdims=True)


def spellings(chances: Chances) -> dict[str, float]:
    """The likeliest runs of symbols, by CTC's prefix search. What is missing from a sum of 1 was too scattered to list."""
    beam = {"": [1.0, 0.0]}  # the chances that a run is followed by a pause, and that its last symbol still lasts
    for pause, *row in chances.tolist():
        symbols = [(symbol, chance) for symbol, chance in zip(SYMBOLS[1:], row, strict=True) if chance > _NEGLIGIBLE]
        longer: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for run, (paused, lasting) in beam.items():
            longer[run][0] += (paused + lasting) * pause
            for symbol, chance in symbols:
                repeats = run.endswith(symbol)
                if repeats:
                    longer[run][1] += lasting * chance
                if (new := (paused if repeats else paused + lasting) * chance) > _NEGLIGIBLE**2 * 100:
                    longer[run + symbol][1] += new
        beam = dict(heapq.nlargest(_BEAM, longer.items(), key=lambda entry: entry[1][0] + entry[1][1]))
    return {run: paused + lasting for run, (paused, lasting) in beam.items()}


def gaps(chances: Chances) -> list[int]:
    """For each empty cell between two digits, how many symbols stand before it."""
    best = chances.argmax(axis=1).tolist()
    found = [(place, SYMBOLS[index]) for place, index in enumerate(best) if index and (not place or best[place - 1] != index)]
    return [
        count
        for count, ((before, left), (after, right)) in enumerate(zip(found, found[1:], strict=False), 1)
        if after - before > 1.6 * STEPS_PER_CELL and (left + right).isdigit()
    ]
