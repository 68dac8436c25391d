"""Reads a student's id from a row of cells."""

from collections import defaultdict
from collections.abc import Sequence

from grader.marking.scanned import Scanned
from grader.scanning.patch import Patch
from grader.scanning.reader.ink import blots, find_ink, window
from grader.scanning.reader.readings import look_at, spellings
from grader.scanning.reader.surroundings import is_writing, writing_outside

RISK = 1 / 2000
_STRANGER = 0.005  # the prior chance of an id that is not on the list, against that of one that is
_GUESSES = 5


def read_id(patch: Patch, known: Sequence[str]) -> Scanned:
    """With a class list, all guesses are entries of it, and the text is empty with a doubt if none comes near."""
    ink = find_ink(patch)
    runs = spellings(look_at(patch, ink))
    ids: dict[str, float] = defaultdict(float)
    for run, chance in runs.items():
        ids[run.replace(".", "")] += chance  # specks
    outside = writing_outside(patch, ink)
    if ids[""] > 0.9 and not outside and not any(map(is_writing, blots(ink.written[window(patch.box)]))):
        return Scanned("")
    if known:
        guesses, sure = _on_list(ids, known)
    else:
        guesses = sorted(filter(str.isdigit, ids), key=ids.__getitem__, reverse=True)
        sure = bool(guesses) and ids[guesses[0]] > 1 - RISK
    if sure and not outside:
        return Scanned(guesses[0])
    return Scanned(guesses[0] if guesses else "", tuple(guesses[1:_GUESSES]), "unsure")


def _on_list(ids: dict[str, float], known: Sequence[str]) -> tuple[list[str], bool]:
    bare: dict[str, float] = defaultdict(float)
    for text, chance in ids.items():
        if text.isdigit():
            bare[text.lstrip("0")] += chance
    chances = {entry: bare[entry.lstrip("0")] for entry in known if entry.lstrip("0") in bare}
    if not chances:
        return _nearest(max(bare, key=bare.__getitem__, default=""), known), False
    guesses = sorted(chances, key=chances.__getitem__, reverse=True)
    best, listed = chances[guesses[0]], sum(chances.values())
    return guesses, listed - best + _STRANGER * max(0, 1 - listed) < RISK * best


def _nearest(text: str, known: Sequence[str]) -> list[str]:
    """The entries that differ in at most two digits."""

    def differences(entry: str) -> int:
        width = max(len(entry), len(text))
        return sum(a != b for a, b in zip(entry.zfill(width), text.zfill(width), strict=True))

    return sorted((entry for entry in known if text and differences(entry) <= 2), key=differences)
