"""The many ways to write the same sign, brought to one."""

import re
import unicodedata

from grader.reading.latex import without_latex

_SIGNS = {
    "-": "−–—‒‐‑―﹣",
    "*": "·⋅∙•×✕✖∗⨯・",
    "/": "÷∕⁄",
    "°": "º˚∘ᵒ",
    "'": "’‘′´`",
    '"': "”“″",
    "^": "ˆ",
    "Δ": "∆△",
    "e": "ᴇ⏨",
    "=": "≈≃≅≙",
    "⟨": "〈〈",
    "⟩": "〉〉",
    "(": "[",
    ")": "]",
    "": "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad\u202a\u202c$",
}
_TRANSLATION = {ord(variant): sign for sign, variants in _SIGNS.items() for variant in variants}
_BEFORE_LATEX = {code: sign for code, sign in _TRANSLATION.items() if chr(code) not in "[]"}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻¯", "0123456789+--")
_SUPERSCRIPT = re.compile("\\^?([⁺⁻¯]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_SUBSCRIPT = re.compile("_?([₀-₉ₐ-ₜᵢ-ᵥ]+)")
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_LOOKALIKES = [
    (re.compile(r"(?<=\d)-[¼-¾⅛-⅞]"), lambda m: unicodedata.normalize("NFKC", m[0])),
    (re.compile(r"(?<![\w)\]⟩>])³√"), "∛"),
    (re.compile(r"(?<![\w)\]⟩>])⁴√"), "∜"),
    (re.compile(r"(?<=[0-9])(?<![·⋅×*x]10)(?<![·⋅×*x] 10)⁰(?![⁰¹²³⁴⁵⁶⁷⁸⁹])"), "°"),
    (re.compile(r"(\^|\*\*) ?([¼-¾⅐-⅞])"), r"^(\2)"),
    (re.compile("([⁰¹²³⁴⁵⁶⁷⁸⁹])[ᐟ⁄]([²³⁴])"), lambda m: f"^({m[1]}/{m[2]})".translate(_RAISED)),
]
_WORDS = [
    (re.compile(r"\*\*|(?<=\d) ?hoch ?(?=[-\d(])"), "^"),
    (re.compile(r"(?<=\d) ?(?:mal|times) ?(?=\d)"), "*"),
    (re.compile(r"((?:^|=)[-+ \d.,]*\d) ?: ?(?=\d[^:]*$)"), r"\1/"),  # 15 : 4
    (re.compile(r"(?:\b3\. ?|dritte |kubik)wurzel(?: aus)?|cube root(?: of)?", re.I), "∛"),
    (re.compile(r"(?<=\d)\.(?= [^\W\d])"), ""),  # 12. kN
    (re.compile(r"\^\s*-\s*\^"), "^-"),  # 10-³ typed as 10^-³
]
_ANY_WORD = re.compile(r"\*\*|hoch|mal|times|:|\. |-\s*\^|urzel|root")


def normalise(text: str) -> str:
    """Plain signs and single spaces. Superscripts become ``^2`` and a space, so that no digit joins them."""
    if not text.isascii():
        for lookalike, meant in _LOOKALIKES:
            text = lookalike.sub(meant, text)  # type: ignore[call-overload]
        text = _SUPERSCRIPT.sub(lambda match: f"^{match[1].translate(_RAISED)} ", text)
        text = _SUBSCRIPT.sub(r"_\1", text)
        text = _VULGAR.sub(r" \g<0> ", text)
        text = unicodedata.normalize("NFKC", text.translate(_BEFORE_LATEX))
    if "\\" in text or "{" in text:
        text = without_latex(text)
    text = text.translate(_TRANSLATION)
    if _ANY_WORD.search(text):
        for word, sign in _WORDS:
            text = word.sub(sign, text)
    return " ".join(text.split())


_BLANK = re.compile(r"[\s\u200b\ufeff]*(?:[-–—]+\s*)?")


def is_blank(text: str) -> bool:
    """Nothing, or the dash that Moodle writes for nothing."""
    return _BLANK.fullmatch(text) is not None
