"""Telling a name before an equals sign from a calculation, and a calculation in symbols from prose."""

import re

from grader.base.units import unit
from grader.reading import words
from grader.reading.symbols import FUNCTION_WORDS, GREEK, latin
from grader.reading.unit_words import whole_unit

_GREEK = "|".join(sorted([*GREEK, "varphi", "vartheta", "varepsilon", "eps"], key=len, reverse=True))
_INDEX = r"(?:_\([\w, .-]+\)|(?:_|,(?! ))\w+)*"
_ENDING = rf"{_INDEX} ?(?:\^ ?\(?(?:\*|max|min)\)? ?|\*(?!.))?['\"]*(?: ?\((?:[^()]|\([^()]*\))*\))?{_INDEX}"
_USUAL_INDICES = "max|min|zul|erf|krit|crit|ges|vorh|res|tot|req|allow"
_CHANGE = r"(?:(?:[Dd]elta|Δ|δ) ?)?"
_SYMBOL = re.compile(rf"{_CHANGE}(?:{_GREEK}|[^\W\d_])[^\W_]{{0,2}}?(?:{_USUAL_INDICES})?[0-9]*{_ENDING}")
_NAME = re.compile(rf"{_CHANGE}[^\W\d_][^\W_]*{_ENDING}")
_PIECE = re.compile(rf"{_NAME.pattern}\.?(?: |$|-(?=[^\W\d]{{3}}))|[0-9]{{1,2}}(?: |$)")
_WITH_STIFFNESS = re.compile(r"(?:E[IAJ](?:_?[yz])?|G[IJ](?:_?[Ttp])?)(?:[wvuf]|phi|theta|[Dd]elta)")
_CALL = re.compile(rf"(?:{'|'.join(FUNCTION_WORDS)}|log) ?\(|(?:sin|cos|tan) ?(?:{_GREEK})")
_KNOWN = re.compile(rf"_\([\w, ]+\)|_[\w,]+|{_GREEK}|{_USUAL_INDICES}|{'|'.join(FUNCTION_WORDS)}")
_SHORT_WORDS = re.compile(r"(?i:and|und|but|bis|to|if|so|is|ist|for|für|mit|bei|at|als|zug|per|pro)")
_SIGNS = re.compile(r"(?:[\w +\-*/^()√∛∜°'|%]|(?<=\w)\.(?=\w)|(?<=\d),(?=\d))+")
_ONE_SYMBOL = re.compile(rf"(E[AI]|G[IJ]|(?:Delta ?)?(?:{_GREEK}|[^\W\d_]))(?:_\([\w, ]+\)|_[\w,]+)?")
_ANGLE_IN_CALL = re.compile(rf"(?:sin|cos|tan|cot) ?(?:\^\d ?)?(?:\([^()]*\)|\d* ?(?:{_GREEK}|\w))")
_NO_SYMBOL = re.compile(rf"{'|'.join(FUNCTION_WORDS)}|pi|{_USUAL_INDICES}")
_USUAL_NAMES = {
    unit(measure).dimension: set(names.split())
    for measure, names in {
        "N": "A B C D F G H K N P Q R S T U V W X Y Z f",
        "Pa": "sigma tau Deltasigma s f",
        "N*m": "M T U W X",
        "m": "w v u f x y z s e delta Delta Deltal DeltaL Deltad Deltar",
        "m^2": "A",
        "m^3": "W S Z V Q",
        "m^4": "I J",
        "K": "T DeltaT theta Deltatheta",
        "": "S n w v epsilon varepsilon eps gamma lambda nu phi varphi theta vartheta psi alpha beta",
    }.items()
}
_NAMES_AT_TIMES = {unit("Pa").dimension: {"p", "S"}, unit("m").dimension: set("dDrRhbta")}


def stem(name: str) -> str:
    """The letter of a symbol, without its index and argument: sigma for σ_max."""
    found = re.match(rf"(?:Delta ?)?(?:{_GREEK}|[^\W\d_])", latin(name))
    return found[0].replace(" ", "") if found else ""


def same_name(one: str, other: str) -> bool:
    return re.sub(r"[_, ]", "", latin(one)) == re.sub(r"[_, ]", "", latin(other))


def is_symbol(text: str) -> bool:
    """B, S_1, σmax, M_b,A, Δl, w'(L/2)"""
    return _SYMBOL.fullmatch(text) is not None and not _CALL.match(latin(text))


def is_label(text: str, of_stress: bool = False) -> bool:
    """One symbol or known word, or known words around symbols that do not touch: "force in bar 2"."""
    if _WITH_STIFFNESS.match(latin(text)) or _CALL.match(latin(text)):
        return False
    if _NAME.fullmatch(text):
        bracket = re.search(r"\((.*)\)", text)
        if bracket and not all(_is_argument(part.strip(), of_stress) for part in re.split("[=,;]", bracket[1])):
            return False
        return _is_name(re.split(r"[_,(^*'\"]", text)[0].strip(), of_stress)
    if words.NOUN.fullmatch(text):
        return True
    position, before = 0, ""
    while position < len(text):
        if not (found := _PIECE.match(text, position)):
            return False
        piece, position = found[0].rstrip(" .-"), found.end()
        if words.NOUN.fullmatch(piece) or (of_stress and words.SIDE.fullmatch(piece)):
            before = "part" if re.fullmatch(words.PART, piece) else "word"
        elif (piece.isdigit() and before == "part") or (is_symbol(piece) and before != "symbol"):
            before = "symbol"
        else:
            return False
    return bool(text)


def _is_name(word: str, of_stress: bool) -> bool:
    """Any other word could be a misspelt "compression", or say something else about the value."""
    word = word.rstrip("0123456789")
    index = re.sub(rf"{_CHANGE}(?:(?i:{_GREEK})|.)", "", word, count=1)
    if is_symbol(word) or (of_stress and words.SIDE.fullmatch(word)):
        return True
    return bool(words.NOUN.fullmatch(word) or words.NOUN.fullmatch(index)) or len(index) < 3 or is_working(word)


def _is_argument(text: str, of_stress: bool) -> bool:
    return is_working(text) or bool(words.NOUN.fullmatch(text) or (of_stress and words.SIDE.fullmatch(text)))


def is_working(text: str) -> bool:
    """Whether the text is a calculation in symbols, whichever they are: 3qL/8, but not "12 kN and C"."""
    if (
        not _SIGNS.fullmatch(re.sub(r"_\(?[\w,]*\w\)?", "", text))
        or text.count("(") != text.count(")")
        or not re.search(r"\w", text)
    ):
        return False
    if re.search(r"[-+*/^]$", text) or re.search(r"(?<![\^\w.,])[\d.,]+ ?[^\W\d]+ \d", text):
        return False
    runs = re.findall(r"[A-Za-zÄÖÜäöüß]+", _KNOWN.sub(" ", text))
    return all(_are_symbols(run) for run in runs)


def _are_symbols(letters: str) -> bool:
    if _SHORT_WORDS.fullmatch(letters):
        return False
    has_vowel = re.search("[aeiouäöü]", letters[1:], re.I) is not None
    like_a_word = letters.islower() or (len(letters) > 3 and letters.istitle()) or len(letters) > 4
    is_prose = len(letters) > 2 and like_a_word and has_vowel
    return not is_prose or whole_unit(letters) is not None


def _stems(text: str) -> list[str]:
    return [name.replace(" ", "") for name in _ONE_SYMBOL.findall(_NO_SYMBOL.sub(" ", latin(text)))]


def mentions(text: str, symbol: str) -> bool:
    """Whether the letter of a symbol, with any index, is part of a calculation."""
    return stem(symbol) in _stems(text)


def is_formula_for(text: str, symbol: str, measure: str) -> bool:
    """Whether the text works out the quantity that is asked for, and cannot be a multiple of it: F/A for a stress.

    Students name things in their own way, so no letter may appear that is usual for such a quantity.
    """
    dimension = unit(measure).dimension
    if not is_working(text) or re.search(r"['Σ]|Sigma|(?i:sum)", text) or not (symbol or dimension in _USUAL_NAMES):
        return False
    if _WITH_STIFFNESS.match(re.sub("[ *]", "", latin(text))) and "/" not in text:
        return False
    own = {stem(symbol), stem(symbol).swapcase()} if symbol else _NAMES_AT_TIMES.get(dimension, set())
    names = set(_stems(_ANGLE_IN_CALL.sub(" ", latin(text))))
    return len(names) > 1 and not set(_stems(text)) & own and not names & _USUAL_NAMES.get(dimension, set())
