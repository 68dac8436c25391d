"""Reads a number from a row of cells."""

import re
from collections import Counter, defaultdict

from grader.marking.scanned import Doubt, Scanned
from grader.scanning.patch import Patch
from grader.scanning.reader.ink import blots, find_ink, window
from grader.scanning.reader.readings import gaps, look_at, spellings
from grader.scanning.reader.surroundings import dash_before, is_writing, writing_outside

PLAUSIBLE = 0.003
"""The least chance of a reading that is listed."""
MOST_READINGS = 24
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")
_SUSPECT = 0.25  # the chance of a correction, or of something other than a number, that calls for a person
_MISPLACED = 0.03  # how much rarer a second mark or an inner sign is on a sheet than in the rows of the training
_UNLISTED = 0.05


def read_number(patch: Patch) -> Scanned:
    ink = find_ink(patch)
    chances = look_at(patch, ink)
    runs = spellings(chances)
    inked = any(map(is_writing, blots(ink.written[window(patch.box)])))
    numbers, faults = _sorted_out(runs, inked)
    ranked = sorted(numbers, key=numbers.__getitem__, reverse=True)
    likeliest = max(runs, key=runs.__getitem__)
    listed = [text for text in ranked if numbers[text] >= PLAUSIBLE] or ranked[:1] or [_salvaged(likeliest)]
    unlisted = 1 - sum(runs.values()) + sum(numbers[text] for text in ranked[len(listed) :])
    doubt: Doubt = ""
    if faults["correction"] > _SUSPECT:
        doubt = "correction"
    elif writing_outside(patch, ink) or dash_before(patch, ink):
        doubt = "outside"
    elif faults.total() > _SUSPECT:
        doubt = "no-number"
    elif len(listed) > MOST_READINGS or unlisted > _UNLISTED or (inked and not listed[0]):
        doubt = "unsure"
    if faults.total() > 0.9:
        listed.insert(0, _salvaged(likeliest))
    text, *others = dict.fromkeys(listed[:MOST_READINGS] + _with_lost_mark(likeliest, gaps(chances)))
    return Scanned(text, tuple(others), doubt)


def _sorted_out(runs: dict[str, float], inked: bool) -> tuple[dict[str, float], Counter[str]]:
    """The chances of the numbers among the runs, and those of the doubts that the rest would raise."""
    numbers: dict[str, float] = defaultdict(float)
    faults: dict[str, float] = defaultdict(float)
    for run, chance in runs.items():
        if _NUMBER.fullmatch(run):
            numbers[_tidied(run)] += chance
        elif not run or (not inked and not run.strip(".")):
            numbers[""] += chance
        elif "#" in run:
            faults["correction"] += chance
        else:
            faults["no-number"] += chance if "?" in run else chance * _MISPLACED
    total = sum(numbers.values()) + sum(faults.values())
    return {text: chance / total for text, chance in numbers.items()}, Counter(
        {k: v / total for k, v in faults.items()}
    )


def _with_lost_mark(run: str, empty: list[int]) -> list[str]:
    """A faint decimal mark may have vanished from an empty cell, or from behind a leading zero."""
    if "." in run or not _NUMBER.fullmatch(run):
        return []
    zero = re.match(r"[-+]?0(?=\d)", run)
    marked = [f"{run[:place]}.{run[place:]}" for place in empty + ([zero.end()] if zero else [])]
    return [_tidied(text) for text in marked if _NUMBER.fullmatch(text)]


def _salvaged(run: str) -> str:
    """The longest number in what is not one."""
    found = [match[0] for match in _NUMBER.finditer(run.replace("#", ""))]
    return _tidied(max(found, key=len, default=""))


def _tidied(run: str) -> str:
    return re.sub(r"^(-?)\.", r"\g<1>0.", run.removeprefix("+").removesuffix("."))
