"""The donors' handwriting, and which of them train the reader, set its thresholds and measure it."""

import gzip
import json
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from training.glyphs import Glyph, centred, extent, smoothed

VALIDATION = "aga", "imp"
TEST = "ced", "gmd"
# Without those that pass for a digit.
LETTERS = "aAcCdeEfFhHkKLmMnNpPrRuUvVwWxX"
# Lines of the digits' file that show another character or none, by a model's labels. No held-out donor is among them.
_MISLABELLED = {
    676, 1152, 1484, 1638, 6952, 6956, 6957, 6958, 6962, 7010, 7018, 7195, 7212, 7275, 7420, 7428, 7557, 7646,
    7656, 7977, 8059, 8340, 8342, 8350, 8444, 8445, 10230, 10275, 10288, 10358, 10429, 14594, 14971, 15068, 15135,
    15252,
}  # fmt: skip


@dataclass(frozen=True)
class Hand:
    """One writer. A character that they never wrote is taken from another writer of the donors that were loaded."""

    writer: str
    glyphs: dict[str, list[Glyph]]
    digits: int  # how many are their own


def load_hands(folder: Path, donors: Collection[str] | None = None) -> list[Hand]:
    """The writers of ``donors``, or of all that are not held out."""
    own: dict[str, dict[str, list[Glyph]]] = defaultdict(lambda: defaultdict(list))
    pool: dict[str, list[Glyph]] = defaultdict(list)
    for name, characters in ("digits-and-signs", "0123456789.,-+"), ("letters", LETTERS):
        with gzip.open(folder / f"{name}.jsonl.gz") as lines:
            for number, line in enumerate(lines, 1):
                record = json.loads(line)
                character, donor = record["char"], record["writer"][:3]
                wanted = donor not in VALIDATION + TEST if donors is None else donor in donors
                if not wanted or character not in characters or (name != "letters" and number in _MISLABELLED):
                    continue
                glyph = as_glyph(record["strokes"])
                if _possible(character, glyph):
                    pool[character].append(glyph)
                    if name != "letters":
                        own[record["writer"]][character].append(glyph)
    return [
        Hand(writer, pool | glyphs, sum(len(glyphs.get(digit, ())) for digit in "0123456789"))
        for writer, glyphs in sorted(own.items())
    ]


def as_glyph(strokes: list[list[list[float]]]) -> Glyph:
    glyph = [np.array(stroke * 2 if len(stroke) == 1 else stroke, float) * (1, -1) for stroke in strokes if stroke]
    return centred([smoothed(stroke, 2 if extent(glyph).max() < 40 else 0) for stroke in glyph])


def _possible(character: str, glyph: Glyph) -> bool:
    """Leaves out fragments: a flat digit or comma, a steep minus, and a mere line for any digit but 1."""
    width, height = extent(glyph)
    if character == "-":
        return height < 0.5 * width
    if character in "023456789":
        across, along = np.linalg.eigvalsh(np.cov(np.vstack(glyph).T))
        if across < 0.13**2 * along:
            return False
    return character == "." or height > 0.4 * width
