"""Tells whether a box without cells is empty."""

from grader.marking.scanned import Scanned
from grader.scanning.patch import Patch
from grader.scanning.reader.ink import blots, find_ink, window
from grader.scanning.reader.surroundings import is_writing, writing_outside


def read_free(patch: Patch) -> Scanned:
    ink = find_ink(patch)
    written = any(map(is_writing, blots(ink.written[window(patch.box)]))) or writing_outside(patch, ink)
    return Scanned("", doubt="by-eye" if written else "")
