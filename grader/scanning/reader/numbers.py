"""Reads a number from a row of cells."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from grader.marking.scanned import Doubt, Scanned
from grader.scanning.boxes import CELL
from grader.scanning.patch import Patch
from grader.scanning.reader.ink import Blot, blots, find_ink, window
from grader.scanning.reader.network import STEPS_PER_CELL
from grader.scanning.reader.readings import Chances, gaps, look_at, spellings
from grader.scanning.reader.surroundings import dash_before, is_writing, writing_outside

PLAUSIBLE = 0.1
"""The least chance of a reading that is listed. Half of it is enough for a 1 in place of a 7, or the reverse."""
REMOTE = 5e-4
"""The least chance of a reading that cannot be ruled out."""
MOST_READINGS = 24
_MOST_REMOTE = 60
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")
_LEADING_ZERO = re.compile(r"[-+]?0(?=\d)")
_SUSPECT = 0.2  # the chance of a correction, or of something other than a number, that calls for a person
_RARE = 0.03  # how much rarer than in training a second mark, an inner sign or a leading zero is on a sheet
_UNLISTED = 0.25
_OVERWRITTEN = 0.01  # from this chance of a correction on, a figure may have been written over any other
_ANY = dict.fromkeys("0123456789", "0123456789")
_ALIKE = {"0": "8", "1": "027", "2": "17", "3": "8", "4": "79", "7": "1", "9": "47"}


def read_number(patch: Patch) -> Scanned:
    ink = find_ink(patch)
    writing = list(filter(is_writing, blots(ink.written[window(patch.box)])))
    chances = look_at(patch, ink)
    runs = spellings(chances)
    likeliest = max(runs, key=runs.__getitem__, default="")
    numbers, corrected, foreign = _weighed(runs, bool(writing))
    listed = _plausible(numbers) if corrected + foreign < 0.9 else [_salvaged(likeliest)]
    unlisted = 1 - sum(runs.values()) + sum(chance for text, chance in numbers.items() if text not in listed)
    doubt: Doubt = ""
    if corrected > _SUSPECT:
        doubt = "correction"
    elif writing_outside(patch, ink) or dash_before(patch, ink):
        doubt = "outside"
    elif corrected + foreign > _SUSPECT:
        doubt = "no-number"
    elif len(listed) > MOST_READINGS or unlisted > _UNLISTED or (writing and not listed[0]) or _skips(chances, writing):
        doubt = "unsure"
    text, *others = dict.fromkeys(listed[:MOST_READINGS] + _with_lost_mark(likeliest, gaps(chances)))
    ranked = sorted(numbers, key=numbers.__getitem__, reverse=True)
    unlikely = [
        *_lookalikes(text, _ANY if corrected > _OVERWRITTEN else _ALIKE),
        *(each for each in ranked if numbers[each] >= REMOTE),
    ]
    remote = [each for each in dict.fromkeys(unlikely) if each not in (text, *others)]
    return Scanned(text, tuple(others), doubt, () if doubt else tuple(remote[:_MOST_REMOTE]))


def _weighed(runs: dict[str, float], inked: bool) -> tuple[dict[str, float], float, float]:
    """The chances of each number, of a correction and of anything else."""
    numbers: dict[str, float] = defaultdict(float)
    corrected = foreign = 0.0
    for run, chance in runs.items():
        if _NUMBER.fullmatch(run):
            numbers[_tidied(run)] += chance * _RARE if _LEADING_ZERO.match(run) else chance
        elif not run or (not inked and not run.strip(".")):
            numbers[""] += chance
        elif "#" in run:
            corrected += chance
        else:
            foreign += chance if "?" in run else chance * _RARE
    total = sum(numbers.values()) + corrected + foreign or 1
    return {text: chance / total for text, chance in numbers.items()}, corrected / total, foreign / total


def _plausible(numbers: dict[str, float]) -> list[str]:
    best, *rest = sorted(numbers, key=numbers.__getitem__, reverse=True) or [""]
    alike = best.replace("7", "1")
    return [
        best,
        *(text for text in rest if numbers[text] >= PLAUSIBLE / (2 if text.replace("7", "1") == alike else 1)),
    ]


def _lookalikes(text: str, alike: dict[str, str]) -> list[str]:
    """With one of the first three figures, or two equal ones, taken for what it means in some hands."""
    figures = [match.start() for match in re.finditer(r"\d", text) if text[: match.end()].strip("-0.")][:3]
    changes = [(place, other) for place in figures for other in alike.get(text[place], "")]
    both = combinations(changes, 2) if alike is _ALIKE else ()
    pairs = [(one, two) for one, two in both if one[0] != two[0] and text[one[0]] == text[two[0]]]
    texts = (
        "".join(dict(changed).get(place, symbol) for place, symbol in enumerate(text))
        for changed in [*((change,) for change in changes), *pairs]
    )
    return [each for each in texts if not _LEADING_ZERO.match(each)]


def _skips(chances: Chances, writing: Sequence[Blot]) -> bool:
    """Whether there is a stroke near which the network has found nothing."""
    found = (np.flatnonzero(chances[:, 0] < 0.7) / STEPS_PER_CELL - 0.5) * CELL[0]
    return any(blot.size > 2 and not ((blot.left - 4 < found) & (found < blot.right + 4)).any() for blot in writing)


def _with_lost_mark(run: str, empty: list[int]) -> list[str]:
    """A faint decimal mark may have vanished from an empty cell, or from behind a leading zero."""
    if "." in run or not _NUMBER.fullmatch(run):
        return []
    zero = _LEADING_ZERO.match(run)
    marked = [f"{run[:place]}.{run[place:]}" for place in empty + ([zero.end()] if zero else [])]
    return [_tidied(text) for text in marked if _NUMBER.fullmatch(text)]


def _salvaged(run: str) -> str:
    """The longest number in what is not one."""
    found = [match[0] for match in _NUMBER.finditer(run.replace("#", ""))]
    return _tidied(max(found, key=len, default=""))


def _tidied(run: str) -> str:
    return re.sub(r"^(-?)\.", r"\g<1>0.", run.removeprefix("+").removesuffix("."))
