"""Literal text for pdflatex, with the fonts that every TeX installation has."""

import re
import unicodedata
from functools import cache

from pylatex.utils import escape_latex

from generator.render.words import report_missing

GREEK = {
    letter: f"\\{name}"
    for letter, name in zip(
        "αβγδεϵζηθϑικλμνξπρϱσςτυφϕχψωΓΔΘΛΞΠΣΥΦΨΩ",
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "varepsilon",
            "epsilon",
            "zeta",
            "eta",
            "theta",
            "vartheta",
            "iota",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "pi",
            "rho",
            "varrho",
            "sigma",
            "varsigma",
            "tau",
            "upsilon",
            "varphi",
            "phi",
            "chi",
            "psi",
            "omega",
            "Gamma",
            "Delta",
            "Theta",
            "Lambda",
            "Xi",
            "Pi",
            "Sigma",
            "Upsilon",
            "Phi",
            "Psi",
            "Omega",
        ],
        strict=True,
    )
} | dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", [*(rf"\mathrm{{{letter}}}" for letter in "ABEZHIKMNOPTX"), "o"], strict=True))

SIGNS = {"−": "-"} | {
    sign: f"\\{name}"
    for sign, name in zip(
        "≤≥≈≠⇒→←↑↓↔↺↻±∓·×∑∫∮∂…∞⊥∥′√⟨⟩ℓ⌀∆✓⊙⊗",
        [
            "le",
            "ge",
            "approx",
            "ne",
            "Rightarrow",
            "rightarrow",
            "leftarrow",
            "uparrow",
            "downarrow",
            "leftrightarrow",
            "circlearrowleft",
            "circlearrowright",
            "pm",
            "mp",
            "cdot",
            "times",
            "sum",
            "int",
            "oint",
            "partial",
            "ldots",
            "infty",
            "perp",
            "parallel",
            "prime",
            "surd",
            "langle",
            "rangle",
            "ell",
            "varnothing",
            "Delta",
            "checkmark",
            "odot",
            "otimes",
        ],
        strict=True,
    )
}

_SPELLED = {char: str(escape_latex(char)) for char in "&%$#_{}~\\[]\xa0"} | {
    "'": r"\textquotesingle{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "\n": r"\leavevmode\newline{}",
    "\u2009": r"\,",
    "\u202f": r"\,",
    "\u2126": r"\textohm{}",
    "′": r"\ensuremath{'}",
    "″": r"\ensuremath{''}",
    "ʼ": "’",
    "ʻ": "‘",
    "\u2010": "-",
    "\u2011": r"\mbox{-}",
    "ə": r"\rotatebox[origin=c]{180}{e}",
}
_SPELLED |= {c: rf"\textsuperscript{{{d}}}" for c, d in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+–", strict=True)}
_SPELLED |= {c: rf"\textsubscript{{{d}}}" for c, d in zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)}

# What LaTeX itself sets up for the encodings T1 and TS1.
_NATIVE = re.compile(r"(?![ĦħĸĿŀŉŦŧſ])[ -~¡-ſȘșȚțẞ–—‘’‚“”„†‡•…‰‹›€™]")

# The upper half of the encoding T5, for which Latin Modern has fonts.
_VIETNAMESE = (
    "ÀÁÃẢẠÂẦẤẪẨẬĂẰẮẴẲẶÈÉẼẺẸÊỀẾỄỂỆÌÍĨỈàáãảạâầấẫẩậăằắẵẳặèéẽẻẹêềếễểệìíĩỉ"
    "ỊÒÓÕỎỌÔỒỐỖỔỘƠỜỚỠỞỢÙÚŨỦỤƯỪỨỮỬỰỲÝỸịòóõỏọôồốỗổộơờớỡởợùúũủụưừứữửựỳýỹ"
)

# The places in wncyr10, the Cyrillic font of the AMS.
_CYRILLIC = dict(zip("АБВГДЕЗИКЛМНОПРСТУФХЦЧШЩЫЈЬЪ", b"ABVGDEZIKLMNOPRSTUFHCQXWYJ^_", strict=True))
_CYRILLIC |= {letter.lower(): place + 32 for letter, place in _CYRILLIC.items()}
_CYRILLIC |= {letter: place for place, letter in enumerate("ЉЊЏЭІЄЂЋљњџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя")}

_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328\u0331",
        "`'^~=u.\"rHvdckb",
        strict=True,
    )
)
_LIGATURE = re.compile(r"([-,–])(?=[-,])|([!?])(?=‘)|([‘’])(?=[‘’])")


def latex_text(text: str) -> str:
    """Every character prints as itself; one that pdflatex has no font for prints as a question mark."""
    if missing := unprintable(text):
        report_missing(missing, "This concerns LaTeX only, which takes no further fonts. Use Latin letters for it.")
    spelled = "".join("?" if (code := _character(char)) is None else code for char in _normal(text))
    return _LIGATURE.sub(r"\g<0>{\\kern0pt}", spelled)


def unprintable(text: str) -> str:
    return "".join(dict.fromkeys(char for char in _normal(text) if _character(char) is None))


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", text)


@cache
def _character(char: str) -> str | None:
    if char in _SPELLED:
        return _SPELLED[char]
    if _NATIVE.match(char):
        return char
    if char in GREEK or char in SIGNS:
        return rf"\ensuremath{{{GREEK.get(char) or SIGNS[char]}}}"
    if char in _VIETNAMESE:
        return rf"\vietnamese{{{128 + _VIETNAMESE.index(char)}}}"
    if char in _CYRILLIC:
        return rf"\cyrillic{{{_CYRILLIC[char]}}}"
    if char.isspace() or unicodedata.category(char) in ("Cc", "Cf"):
        return " " * char.isspace()
    return _accented(char)


def _accented(char: str) -> str | None:
    base, *marks = list(unicodedata.normalize("NFD", char))
    if base in GREEK and marks == ["\u0301"]:
        return rf"\ensuremath{{\acute{{{GREEK[base]}}}}}"
    code = _character(base) if base != char else None
    if code is None or any(mark not in _ACCENTS for mark in marks):
        return None
    for mark in marks:
        code = rf"\{_ACCENTS[mark]}{{{code}}}"
    return code
