"""The many ways to write the same sign, brought to one."""

import re
import unicodedata

from grader.base.text import Text
from grader.reading.limits import MAX_LENGTH, TOO_LONG, Unreadable

_SIGNS = {
    "-": "−–—‒‐‑―﹣",
    "*": "·⋅∙•×✕✖∗⨯・",
    "/": "÷∕⁄",
    "°": "º˚∘",
    "'": "’‘′´`",
    '"': "”“″",
    "^": "ˆ",
    "Δ": "∆△",
    "e": "ᴇ⏨",
    "=": "≈≃≅≙",
    "(": "[",
    ")": "]",
    "": "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad\u202a\u202c$",
}
_TRANSLATION = {ord(variant): sign for sign, variants in _SIGNS.items() for variant in variants}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻¯", "0123456789+--")
_SUPERSCRIPT = re.compile("\\^?([⁺⁻¯]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_SUBSCRIPT = re.compile("_?([₀-₉ₐ-ₜᵢ-ᵥ]+)")
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_GROUP = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
_LATEX = [
    (r"\{,\}", ","),
    (r"\\(?:text|mathrm|rm)\s*" + _GROUP, r" \1"),
    (r"_\s*\{\s*([\w,]+)\}", r"_\1 "),
    (r"\\[dt]?frac\s*" + _GROUP + r"\s*" + _GROUP, r"((\1)/(\2))"),
    (r"\\(?:cdot|times)", "*"),
    (r"\^\{?\\circ\}?", "°"),
    (r"\\approx", "="),
    (r"\\%", "%"),
    (r"\\(?:left|right|[,;! ])|\\(?=[A-Za-z])", " "),
]
_WORDS = [
    (re.compile(r"\*\*|(?<=\d) ?hoch ?(?=[-\d(])"), "^"),
    (re.compile(r"(?<=\d) ?(?:mal|times) ?(?=\d)"), "*"),
    (re.compile(r"((?:^|=)[-+ \d.,]*\d) ?: ?(?=\d[^:]*$)"), r"\1/"),  # 15 : 4
    (re.compile(r"(?<=\d)\.(?= [^\W\d])"), ""),  # 12. kN
    (re.compile(r"\^\s*-\s*\^"), "^-"),  # 10-³ typed as 10^-³
]
_ANY_WORD = re.compile(r"\*\*|hoch|mal|times|:|\. |-\s*\^")


def normalise(text: str) -> str:
    """Plain signs and single spaces. Superscripts become ``^2`` and a space, so that no digit joins them."""
    if not text.isascii():
        text = _SUPERSCRIPT.sub(lambda match: f"^{match[1].translate(_RAISED)} ", text)
        text = _SUBSCRIPT.sub(r"_\1", text)
        text = _VULGAR.sub(r" \g<0> ", text)
        text = unicodedata.normalize("NFKC", text.translate(_TRANSLATION))
    if "\\" in text or "{" in text:
        for pattern, replacement in _LATEX:
            text = re.sub(pattern, replacement, text)
        text = text.replace("{", "(").replace("}", ")")
    text = text.translate(_TRANSLATION)
    if _ANY_WORD.search(text):
        for word, sign in _WORDS:
            text = word.sub(sign, text)
    return " ".join(text.split())


_SEVERAL = Text("Give one answer only.", "Bitte nur eine Antwort angeben.")
_NOTHING = Text("There is no value here.", "Hier steht kein Wert.")
_ALREADY_PLAIN = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?(?: ?[A-Za-z]+(?:[*/][A-Za-z]+)?(?:\^[0-9])?)?")
_ALTERNATIVES = re.compile(r"[;]|, |\b(?:or|oder|and|und|bzw)\b")
_LEAD_IN = re.compile(r"^(?:' ?|~ ?|(?:ca|approx|about|etwa|circa|rund|ungefähr)\b\.? ?|[^\W\d][\w,]*: ?)+", re.I)


def final_value(text: str) -> str:
    """A typed answer without its lead-in: the apostrophe that Excel adds, ``B =``, ``ca.``, a chain of equalities."""
    if len(text) > MAX_LENGTH:
        raise Unreadable(TOO_LONG, limit=MAX_LENGTH)
    if _ALREADY_PLAIN.fullmatch(text):
        return text
    text = normalise(text)
    if "=" in text:
        *earlier, text = text.split("=")
        if any(_ALTERNATIVES.search(part) for part in earlier[1:]) or earlier[-1].endswith(("<", ">", "!")):
            raise Unreadable(_SEVERAL)
    text = _LEAD_IN.sub("", text.strip()).removesuffix(".").rstrip()
    if len(text) > 2 and text[0] == text[-1] == '"':
        text = text[1:-1].strip()
    if not text:
        raise Unreadable(_NOTHING)
    return text


_BLANK = re.compile(r"[\s\u200b\ufeff]*(?:[-–—]+\s*)?")


def is_blank(text: str) -> bool:
    """Nothing, or the dash that Moodle writes for nothing."""
    return _BLANK.fullmatch(text) is not None
