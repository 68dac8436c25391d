"""Notations of a value that the grammar lacks, rewritten in its terms."""

import math
import re

from grader.base.text import Text
from grader.base.units import Unit, conversion, unit
from grader.reading.limits import Unreadable, remembered
from grader.reading.symbols import Vocabulary
from grader.reading.unit_words import unit_at

_TEN = Text(
    "Write a power of ten with a times sign, as in 2*10^5.",
    "Bitte Zehnerpotenzen mit Malzeichen schreiben, etwa 2*10^5.",
)
_SINGULAR = Text(
    "Pointed brackets need a whole exponent of zero or more.",
    "Spitze Klammern brauchen einen ganzen Exponenten ab null.",
)

_BARS = re.compile(r"\|([^|]*[^|\s(*/+-]) ?\|")
_POINTED = re.compile(r"[<⟨]([^<>⟨⟩=]*[^<>⟨⟩=\s-]) ?[>⟩](?: ?\^ ?(\(? ?-|0(?![.,]?[0-9])|\( ?0 ?\)))?")
_TRIGONOMETRIC = r"((?:sin|cos|tan|cot|sec|csc) ?(?:\^[0-9] ?|\^\([0-9]\) ?)?)"
_IN_BRACKETS = re.compile(_TRIGONOMETRIC + r"\(([^()]*)\)", re.I)
_WITHOUT_BRACKETS = re.compile(_TRIGONOMETRIC + r"(?<!\^)([0-9]+(?:[.,][0-9]+)?)(?![0-9]|[.,][0-9]| ?°| ?pi| ?π)", re.I)
_LONE_TERM = re.compile(r"(?:^|(?<=[-+])(?<![0-9][eE].)) ?([0-9]+(?:[.,][0-9]+)?) ?(?=[-+]|$)")
_HYPHENATED = r"(?<![\w.,/^*)-])([0-9]+)-((?:1/2|[13]/4|[1357]/8|[0-9]{1,2}/(?:16|32|64))(?![0-9]))"
HYPHENATED_FRACTION = re.compile(_HYPHENATED)
_LENGTH = r"(?:[a-z]*met(?:er|re)s?|[mcd]?m|in(?:ch|ches)?|f(?:ee|oo)?t)"
_NUMBERS = [
    (r"(?<=\d)\.\.\.(?= ?[^\W\d]|°)", ""),
    (r"(?<=\d) ?(?:EE|\*\^) ?(?=[-+]?\d)", "e"),
    (r"(?<![\d.,])(\d+[.,]\d+)\.10(?= ?\^)", r"\1*10"),
    (r"(?<=\d) ?\^ ?(?:o\b|\(o\)|°)", "°"),
    (r"\b(in|ft|lbs?|lbf|kips?|sq|cu|deg|sec|rad|min)\.(?=[-/^*) 2-4]|$)", r"\1"),
    (r"(?i)(?:°|(?<![a-z])(?:deg|degrees?|grad)) ?(?=celsius|centigrade|kelvin|fahrenheit)", " "),
    (r"(?<![a-z])(?i:deg|degrees?|grad) ([CKF])\b", r"°\1"),
    (r"(?i)\b(kilo|mega|giga|centi|milli|micro|mikro)[ -](?=[a-z]{4})", r"\1"),
    (rf"(?i)(?<![a-z])(?:sq ?|square |quadrat ?|q(?=[mc]?m\b))({_LENGTH})\b|\b({_LENGTH}) squared\b", r"\1\2^2"),
    (rf"(?i)(?<![a-z])(?:cu |cubic |kubik ?)({_LENGTH})\b|\b({_LENGTH}) cubed\b", r"\1\2^3"),
    (r"(?<![^\W\d])k(?=[-*./ ]?(?:ft|in)\b)|(?<=\bft[-*. ])k\b|(?<=\bin[-*.])k\b", "kip"),
    (r"(?i)\bper cent\b", "%"),
    (_HYPHENATED + r"(?= ?(?:in(?:ch|ches)?\b|ft\b|feet\b|zoll\b|[\"']))", r"\1 \2"),
    # A fraction of units, as LaTeX writes it.
    (r"\(\( ?(1|[^\W\d][^()]*(?:\(\d\))?) ?\)/\( ?([^\W\d][^()]*(?:\(\d\))?) ?\)\)$", r" \1/(\2)"),
]
_DOT_TEN = re.compile(r"(?<![\d.,])\d+\.10 ?\^")
_IN_UNIT = re.compile(r"(?<=[\d)]) ?(\(?) ?in (?=\S)")
_MICRO = re.compile(r"(?<=\d) ?(?:μ|micro|mikro)$")
_DOT = re.compile(r"(?<=[\w)°]) ?\. ?(?=[^\W\d]|[(√])(?![eE][-+]?[0-9])|(?<=[\w)°]) \. (?=[0-9])")
_CROSS = re.compile(r"(?<=[\w)°]) [xX] (?=[\w(√])|(?<=[0-9A-Z)])x(?=[0-9A-Z(√])")


def _in_degrees(text: str) -> str:
    """A plain number above 2π in a sine is in degrees, and so are the plain numbers that are added to it."""

    def bracketed(call: re.Match[str]) -> str:
        if not any(float(term.replace(",", ".")) > math.tau for term in _LONE_TERM.findall(call[2])):
            return call[0]
        terms = _LONE_TERM.sub(r"\1°", call[2])
        return f"{call[1]}({terms})"

    return _IN_BRACKETS.sub(bracketed, text)


def _without_bars(text: str) -> str:
    return _BARS.sub(r" abs(\1)", text).strip()


@remembered
def plain_number(text: str, wanted: Unit) -> str:
    """``wanted`` is the unit at the box. It tells the word "in" from inches, and a lone µ from a micrometre."""
    for pattern, replacement in _NUMBERS:
        text = re.sub(pattern, replacement, text)
    if _DOT_TEN.search(text):
        raise Unreadable(_TEN)
    text = _MICRO.sub(" μm" if wanted.dimension == unit("m").dimension else " ppm", text)
    if wanted.dimension == unit("K").dimension:
        text = re.sub(r"(?<=\d) ?([CF])$", r" °\1", text)
    word = _IN_UNIT.search(text)
    if word and (found := unit_at(text, word.end())) and conversion(found[0].unit, wanted):
        text = f"{text[: word.start()]} {word[1]}{text[word.end() :]}"
    return " ".join(_in_degrees(_without_bars(text)).split())


def without_pointed_brackets(text: str) -> str:
    """Macaulay's and Föppl's ⟨x − a⟩ is x − a where that is positive, and else zero."""

    def rewritten(bracket: re.Match[str]) -> str:
        inner, exponent = re.sub(r"(?<=\d),(?=\d)", ".", bracket[1]), bracket[2] or ""
        if "-" in exponent:
            raise Unreadable(_SINGULAR)
        return f"(sign(max({inner};0)))" if exponent else f"(max({inner};0))"

    return _POINTED.sub(rewritten, text)


def plain_formula(text: str, words: Vocabulary | None) -> str:
    """An x is a times sign only if the problem has no x, so never where its ``words`` are not known."""

    def unbracketed(call: re.Match[str]) -> str:
        return f"{call[1]}({call[2]}°)" if float(call[2].replace(",", ".")) > math.tau else call[0]

    text = re.sub(r"(?<=\d) ?(?i:deg(?:rees?)?|grad)\b", "°", _without_bars(text))
    text = _WITHOUT_BRACKETS.sub(unbracketed, _in_degrees(text))
    if words and not re.search(r"\b[xX]|_[xX]\b", words.listed):
        text = _CROSS.sub("*", text)
    return _DOT.sub("*", text).replace(":", "/")
