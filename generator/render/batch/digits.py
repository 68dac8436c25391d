"""Finding the digits in what Typst has drawn, so that others can take their places."""

import re
from functools import cache
from itertools import cycle, islice

import pikepdf

from generator.render.batch.pieces import SLOT

_TEXT = re.compile(rb"((/f\d+) \S+ Tf[-\d. ]+T[dm])(.*T[jJ]\n)")
_STRING = re.compile(rb"\((?:\\.|[^\\()]|\((?:\\.|[^\\()])*\))*\)|<[0-9A-Fa-f]*>")
_TRIAL = (0, 1, 2, 3, 4, 5, 6, 8, 9)  # Typst leaves a hair of space after a 7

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

    def opened(self, commands: bytes, count: int) -> tuple[bytes, tuple[Glyphs, ...]] | None:
        """The commands with a slot for each digit; None unless these are the ``count`` trial digits, in order."""
        if not count:
            return commands, ()
        parts, found = _TEXT.split(commands.replace(b"%", b"%%")), []
        for place in range(1, len(parts), 4):
            font, run = parts[place + 1 : place + 3]
            parts[place + 1] = b""
            if font in self._known:
                parts[place + 2], digits = self._opened_run(font, run)
                found += digits
        if [value for value, _ in found] != list(islice(cycle(_TRIAL), count)):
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


def with_trial_digits(shape: bytes) -> bytes:
    first, *rest = shape.split(SLOT)
    return first + b"".join(b"%d%b" % pair for pair in zip(cycle(_TRIAL), rest))
