"""Finding the digits in what Typst has drawn, so that others can take their places.

Typst draws the digits of a number together and from left to right, but may draw numbers in another order than the
source has them. So the trial digits give each number of a shape a code that no other one's code starts with. A row of
such codes can be read in one way only: if the digits come back as they went in, every number is in its place.
"""

import re
from functools import cache, lru_cache

import pikepdf

from generator.render.batch.pieces import SLOT

_TEXT = re.compile(rb"((/f\d+) \S+ Tf[-\d. ]+T[dm])(.*T[jJ]\n)")
_STRING = re.compile(rb"\((?:\\.|[^\\()]|\((?:\\.|[^\\()])*\))*\)|<[0-9A-Fa-f]*>")
_TRIAL = (0, 1, 2, 3, 4, 5, 6, 8, 9)  # Typst leaves a hair of space after a 7

_LITERAL = re.compile(rb'("[^"\\]*(?:\\.[^"\\]*)*")')  # a string in Typst source
_WHOLE_NUMBER = re.compile(rb"%b+" % SLOT)
_DECIMAL_NUMBER = re.compile(rb"%b+(?:[.,]%b+)?" % (SLOT, SLOT))

Glyphs = tuple[bytes, ...]
"""The codes of the digits 0 to 9 in one font and size, in hexadecimal."""


class Digits:
    """Finds digits among the commands, having seen how 0123456789 is drawn."""

    def __init__(self, commands: bytes) -> None:
        drawn = [
            (font, code)
            for _, font, run in _TEXT.findall(commands)
            for string in _STRING.findall(run)
            for code in _codes(string)
        ]
        self._known: dict[bytes, dict[bytes, tuple[int, Glyphs]]] = {}
        for start in range(0, len(drawn), 10):
            glyphs = tuple(code for _, code in drawn[start : start + 10])
            self._known.setdefault(drawn[start][0], {}).update((code, (n, glyphs)) for n, code in enumerate(glyphs))
        self._opened_run = cache(self._open_run)

    def opened(self, commands: bytes, trial: bytes) -> tuple[bytes, tuple[Glyphs, ...]] | None:
        """The commands with a slot for each digit; None unless these are the digits of the ``trial``, in order."""
        if not trial:
            return commands, ()
        parts, found = _TEXT.split(commands.replace(b"%", b"%%")), []
        for place in range(1, len(parts), 4):
            font, run = parts[place + 1 : place + 3]
            parts[place + 1] = b""
            if font in self._known:
                parts[place + 2], digits = self._opened_run(font, run)
                found += digits
        if bytes(value for value, _ in found) != trial:
            return None
        return b"".join(parts), tuple(glyphs for _, glyphs in found)

    def _open_run(self, font: bytes, run: bytes) -> tuple[bytes, list[tuple[int, Glyphs]]]:
        known, found = self._known[font], list[tuple[int, Glyphs]]()

        def opened(string: re.Match[bytes]) -> bytes:
            codes = _codes(string[0])
            found.extend(known[code] for code in codes if code in known)
            return b"<%b>" % b"".join(b"%b" if code in known else code for code in codes)

        return _STRING.sub(opened, run.replace(b"%%", b"%")), found


def _codes(string: bytes) -> list[bytes]:
    digits = bytes(pikepdf.Object.parse(string)).hex().encode()
    return [digits[start : start + 4] for start in range(0, len(digits), 4)]


def trials(shape: bytes) -> tuple[bytes, ...]:
    """The values for its slots, for each time that the shape has to be set. Most shapes need one trial."""
    if SLOT not in shape:
        return (b"",)
    # Outside of strings, a comma parts two arguments, which may be drawn in either order.
    parts = _LITERAL.split(shape)
    patterns = (_DECIMAL_NUMBER if place % 2 else _WHOLE_NUMBER for place in range(len(parts)))
    numbers = (number for part, pattern in zip(parts, patterns, strict=True) for number in pattern.findall(part))
    return _trials(tuple(number.count(SLOT) for number in numbers))


@lru_cache(maxsize=4096)
def _trials(lengths: tuple[int, ...]) -> tuple[bytes, ...]:
    """One trial tells 9 signs apart in a slot, two together tell 81 apart, and so on."""
    base, count = len(_TRIAL), 1
    while (signs := _prefix_code(lengths, base**count)) is None:
        count += 1
    return tuple(bytes(_TRIAL[sign // base**trial % base] for sign in signs) for trial in range(count))


def _prefix_code(lengths: tuple[int, ...], base: int) -> list[int] | None:
    """Codes of these lengths in a row, none of which starts another. None if ``base`` signs are too few for that."""
    codes: list[list[int]] = [[] for _ in lengths]
    free, length = 0, 0  # the first code of this length that starts with no code given out
    for place in sorted(range(len(lengths)), key=lengths.__getitem__):
        free *= base ** (lengths[place] - length)
        length = lengths[place]
        if free == base**length:
            return None
        codes[place] = [free // base**power % base for power in reversed(range(length))]
        free += 1
    return [sign for code in codes for sign in code]


def with_digits(shape: bytes, values: bytes) -> bytes:
    return shape.replace(b"%", b"%%").replace(SLOT, b"%d") % tuple(values)
