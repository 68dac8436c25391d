"""Splitting a run of letters such as ``αΔT`` or ``q0L`` into a problem's symbols."""

import re
import unicodedata
from collections import Counter
from functools import lru_cache

_LETTERS = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
GREEK = _LETTERS | {name.capitalize(): letter.upper() for name, letter in _LETTERS.items()}
_GREEK_NAME = re.compile("|".join(sorted(GREEK, key=len, reverse=True)))
_LATIN = {ord(letter): name for name, letter in GREEK.items()}
_STAND_INS = {"Delta": ("d", "delta"), "epsilon": ("eps", "varepsilon"), "phi": ("varphi",), "theta": ("vartheta",)}

FUNCTION_WORDS = {name: name for name in ("sqrt", "sin", "cos", "tan", "exp", "ln", "abs", "sign", "min", "max")}
FUNCTION_WORDS |= {prefix + name: "a" + name for name in ("sin", "cos", "tan") for prefix in ("a", "arc")}
FUNCTION_WORDS |= {"atan2": "atan2", "wurzel": "sqrt", "√": "sqrt", "sgn": "sign"}
# The grammar writes these in terms of the others.
FUNCTION_WORDS |= {name: name for name in ("cot", "sec", "csc", "cbrt", "∜")} | {"cosec": "csc", "∛": "cbrt"}
ROOT_SIGNS = ("√", "∛", "∜")

Meaning = tuple[str, str]  # the kind of token, and its name


def latin(word: str) -> str:
    """σ_zul as sigma_zul."""
    return word.translate(_LATIN)


def _letter(name: str, taken: frozenset[str]) -> str:
    if name not in GREEK:
        return re.escape(name)
    stand_ins = [word for word in _STAND_INS.get(name, ()) if word not in taken]
    return f"(?:{'|'.join([name, GREEK[name], *stand_ins])})"


def _function(word: str, taken: frozenset[str]) -> str:
    """Where a is a symbol, ``Fasinα`` is F·a·sin α, and only a free-standing ``asin(`` is the inverse."""
    if word in ("asin", "acos", "atan") and "a" in taken:
        return rf"(?<![^\W\d]){word}(?= ?\()"
    return word


def _pattern(spelling: str, stems: frozenset[str]) -> str:
    stem, _, index = latin(spelling).partition("_")
    stem, digits = re.fullmatch(r"(.*?)(\d*)", stem).groups()  # type: ignore[union-attr]
    parts = re.findall(f"{_GREEK_NAME.pattern}|.", stem)
    # EI may be one given and still be typed E·I, unless its letters are symbols themselves.
    joint = "" if len(parts) < 2 else "_? ?" if parts[0] == "Delta" else "" if stems & set(parts) else "[ *]?"
    pieces = [_letter(part, stems) for part in parts]
    tail = [_letter(piece, stems) for piece in re.split("[_,]", f"{digits}_{index}") if piece]
    return "[_,]?".join([joint.join(pieces), *tail]) + ("(?![0-9])" if spelling[-1].isdigit() else "")


class Vocabulary:
    """The words of a formula answer. What is printed on the sheet comes first; then the wrong case, and a symbol
    without its index, wherever only one symbol can be meant."""

    def __init__(self, names: tuple[tuple[str, str], ...]) -> None:
        self.listed = ", ".join({name: spelling for spelling, name in names}.values())
        self._exact = dict(names)
        stems = frozenset(self._exact)
        words = [(_function(word, stems), ("FUNCTION", name)) for word, name in FUNCTION_WORDS.items()]
        words += [("pi|Pi|PI|π", ("PI", "pi"))]
        symbols = [(_pattern(spelling, stems), ("NAME", name)) for spelling, name in reversed(names)]
        short = {(re.split(r"_|(?<=\D)(?=\d)", spelling)[0], name) for spelling, name in names}
        meanings = Counter(stem for stem, _ in short)
        bare = [(_pattern(s, stems) + r"(?![_\d])", ("NAME", n)) for s, n in sorted(short) if s and meanings[s] == 1]
        self._tiers = [
            [(re.compile(pattern, flags), meaning) for pattern, meaning in tier]
            for tier, flags in [(symbols + words, 0), (symbols + words + bare, 0), (symbols + words + bare, re.I)]
        ]

    def starts_symbol(self, text: str, start: int) -> bool:
        return any(kind == "NAME" and pattern.match(text, start) for pattern, (kind, _) in self._tiers[1])

    def is_symbol(self, word: str) -> bool:
        """Whether the word is one symbol, just as it is printed."""
        return word in self._exact

    def spells(self, word: str) -> bool:
        """Whether the word is made of symbols alone, each in its own case."""
        found = self._split(self._tiers[0], word, 0, set())
        return found is not None and found[1] == len(word) and all(kind == "NAME" for kind, _ in found[0])

    def split(self, text: str, start: int, any_case: bool = True) -> tuple[list[Meaning], int] | None:
        """The words from ``start`` to the end of the run of letters, and where they end."""
        word = re.compile(r"\w+").match(text, start)
        if word and word[0] in self._exact:
            return [("NAME", self._exact[word[0]])], word.end()
        for tier in self._tiers if any_case else self._tiers[:-1]:
            if found := self._split(tier, text, start, set()):
                return found
        return None

    def _split(
        self, tier: list[tuple[re.Pattern[str], Meaning]], text: str, start: int, dead_ends: set[int]
    ) -> tuple[list[Meaning], int] | None:
        by_end: dict[int, list[Meaning]] = {}
        for pattern, meaning in tier:
            if match := pattern.match(text, start):
                by_end.setdefault(match.end(), []).append(meaning)
        for end in sorted(by_end.keys() - dead_ends, reverse=True):
            meanings = by_end[end]
            if tier is self._tiers[-1] and len(set(meanings)) > 1:
                meanings = [m for p, m in self._tiers[1] if (hit := p.match(text, start)) and hit.end() == end]
                if not meanings:
                    continue
            following = text[end : end + 1]
            if not (following.isalnum() or following == "_") or (meanings[0][0] == "FUNCTION" and following.isdigit()):
                return meanings[:1], end
            if rest := self._split(tier, text, end, dead_ends):
                return [meanings[0], *rest[0]], rest[1]
            dead_ends.add(end)
        return None


@lru_cache(maxsize=256)
def vocabulary(names: tuple[tuple[str, str], ...]) -> Vocabulary:
    """``names`` are (spelling, symbol) pairs."""
    return Vocabulary(names)
