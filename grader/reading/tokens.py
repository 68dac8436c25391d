"""Cutting normalised text into the tokens of the grammar.

What a run of letters is depends on the kind of text: a unit, some of a problem's symbols, or one identifier.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from grader.base.text import Text
from grader.reading.limits import MAX_EXPONENT, MAX_FORMULA_NESTING, TOO_DEEP, TOO_LARGE, Unreadable
from grader.reading.numerals import DIGITS, has_two_readings, plain_digits
from grader.reading.symbols import FUNCTION_WORDS, GREEK, ROOT_SIGNS, Vocabulary, latin
from grader.reading.tree import Number, Pi, Product, Symbol
from grader.reading.unit_words import unit_at, whole_unit

_UNKNOWN_UNIT = Text("'{text}' is not a known unit.", "„{text}“ ist keine bekannte Einheit.")
_NOT_A_NUMBER = Text("'{text}' is not a number.", "„{text}“ ist keine Zahl.")
_UNKNOWN_SYMBOL = Text(
    "'{text}' is not made of this problem's symbols: {symbols}.",
    "„{text}“ besteht nicht aus den Größen dieser Aufgabe: {symbols}.",
)
_UNKNOWN_WORDS = Text(
    "The words '{text}' could not be understood. Give the value alone.",
    "Die Angabe „{text}“ wurde nicht verstanden. Bitte nur den Wert angeben.",
)
_WORDS_IN_FORMULA = Text(
    "The words '{text}' could not be understood. Give the formula alone, in this problem's symbols: {symbols}.",
    "Die Angabe „{text}“ wurde nicht verstanden. Bitte nur die Formel angeben, in den Größen der Aufgabe: {symbols}.",
)
_UNKNOWN_SIGN = Text("The sign '{text}' cannot be used here.", "Das Zeichen „{text}“ ist hier nicht möglich.")
_TWO_NUMBERS = Text(
    "Two numbers follow each other with no sign between them.", "Zwei Zahlen folgen ohne Rechenzeichen aufeinander."
)


class Token(NamedTuple):
    kind: str
    text: str
    value: Any = None  # the node of a number, name or unit; the name of a function
    spaced: bool = False  # a space comes before it


@dataclass(frozen=True)
class Dialect:
    """How to read a text."""

    units: bool = False  # letters are units, and digits may be grouped
    vocabulary: Vocabulary | None = None
    mark: str = "."  # the decimal mark, where a numeral has two readings
    any_case: bool = False
    own_case: bool = False  # symbols must be typed in their own case
    nesting: int = MAX_FORMULA_NESTING


_SIGNS = {"+": "PLUS", "-": "MINUS", "*": "TIMES", "/": "OVER", "^": "RAISED", "(": "OPEN", ")": "CLOSE"}
_SIGNS |= {",": "COMMA", ";": "COMMA"}
_GROUPED = re.compile(rf"({DIGITS})(?:(?<=[.,][0-9]{{3}})((?: [0-9]{{3}})*(?: [0-9]{{1,2}})?)(?![0-9/^]))?")
_UNGROUPED = re.compile(r"(?:[0-9]+|(?=[.,][0-9]))(?:[.,][0-9]+)*")
_ARGUMENT = re.compile(r"[0-9]*\.?[0-9]+")
_E_NOTATION = re.compile(r"\.?[eE]([-+]?[0-9]+)")
_LOOSE_E_NOTATION = re.compile(r"\.? ?\*? ?[eEdD] ?\^? ?(?:([-+]? ?[0-9]+)|\(([-+]?[0-9]+)\))(?![.,]?[0-9])")
# In 2.1·10-3 the superscript was lost in copying.
_TIMES_TEN = re.compile(
    r"(?: ?[*xX] ?| )10(?: ?\^ ?(?:([-+]? ?[0-9]+)|\( ?([-+]?[0-9]+) ?\))|-\^([0-9]+)|(-[0-9]+))(?![.,]?[0-9]| ?\^)"
)
_MIXED = re.compile(r"([0-9]{1,9}) ([0-9]{1,2})/([0-9]{1,2})(?![.,]?[0-9]| ?\^)")
_SEXAGESIMAL = re.compile(r"([0-9]{1,3}) ?° ?([0-5]?[0-9]) ?'(?: ?([0-5]?[0-9]) ?(?:\"|''))?")
_FEET_AND_INCHES = re.compile(
    r"([0-9]{1,4}) ?(?:ft|feet|foot|')(?: - |[ -])?(?=[0-9])([0-9]{1,2}(?:\.[0-9]{1,9})?(?![0-9/]))?"
    r"(?:[ -]?([0-9]{1,2}/[1-9][0-9]?))? ?(?:in(?:ch|ches)?\b|\"|'')"
)
_SECANT = re.compile(r"sec ?(?:\^[0-9] ?)?[(0-9]")
_WORD = re.compile(r"[√∛∜]|[^\W\d]\w*")
_LETTERS = re.compile(r"[√∛∜]|atan2(?=\()|[^\W\d_]+")
_PROSE = re.compile(
    r"(?:(?=\w*[aeiouäöü])[A-ZÄÖÜ]?[a-zäöüß]{3,}|(?i:at|on|of|to|is|the|for|and|im|am|an|bei|der|die|das|und|für|ist))"
    r"\b(?:[ -][^\W\d_]+\b)*"
)
_DEGREE = Product((Pi(),), (Number(Fraction(180)),))
_OPERANDS = ("NUMBER", "NAME", "PI", "UNIT")
_SEVERAL_ARGUMENTS = ("min", "max", "atan2")


def power_of_ten(exponent: str) -> int:
    if len(exponent) > 6 or abs(power := int(exponent.replace(" ", ""))) > MAX_EXPONENT:
        raise Unreadable(TOO_LARGE)
    return power


class _Scanner:
    def __init__(self, text: str, dialect: Dialect) -> None:
        self.text, self.dialect = text, dialect
        self.position = 0
        self.tokens: list[Token] = []
        self.brackets: list[bool] = []  # for each open one: do commas separate arguments in it?

    def scan(self) -> list[Token]:
        while self.position < len(self.text):
            if (sign := self.text[self.position]) == " ":
                self.position += 1
            elif (sign in "+-*/^()" and not self.dialect.units) or not (self._unit() or self._number() or self._word()):
                self._sign()
        return self.tokens

    def _add(self, kind: str, end: int, value: Any = None) -> bool:
        spaced = self.text[self.position - 1 : self.position] == " "
        self.tokens.append(Token(kind, self.text[self.position : end], value, spaced))
        self.position = end
        return True

    def _after(self, *kinds: str) -> bool:
        return bool(self.tokens) and self.tokens[-1].kind in kinds

    def _unit(self) -> bool:
        if not self.dialect.units:
            return self.text[self.position] == "°" and self._add("UNIT", self.position + 1, _DEGREE)
        if not self._after("NUMBER", "CLOSE", "PI", "UNIT", "TIMES") or _SECANT.match(self.text, self.position):
            return False
        found = unit_at(self.text, self.position, self.dialect.any_case)
        if found and self._after("TIMES"):
            self.tokens.pop()
        return found is not None and self._add("UNIT", found[1], found[0])

    def _number(self) -> bool:
        text, start = self.text, self.position
        if text[start] not in "0123456789.,":
            return False
        if self.dialect.units and (angle := _SEXAGESIMAL.match(text, start)):
            degrees = sum(Fraction(int(part or 0), 60**place) for place, part in enumerate(angle.groups()))
            return self._compound(Fraction(degrees), "deg", angle.end())
        if self.dialect.units and (length := _FEET_AND_INCHES.match(text, start)):
            inches = 12 * int(length[1]) + Fraction(length[2] or 0) + Fraction(length[3] or 0)
            return self._compound(inches, "in", length.end())
        mixed = _MIXED.match(text, start)
        if mixed and 0 < int(mixed[2]) < int(mixed[3]) and not self._after("RAISED"):
            value, end = int(mixed[1]) + Fraction(int(mixed[2]), int(mixed[3])), mixed.end()
        elif numeral := self._numeral():
            value, end = numeral
        else:
            return False
        return self._add_number(value, end)

    def _compound(self, value: Fraction, unit: str, end: int) -> bool:
        return self._add_number(value, end) and self._add("UNIT", end, whole_unit(unit))

    def _add_number(self, value: Fraction, end: int) -> bool:
        if self._after("NUMBER", "UNIT") and not (len(self.tokens) > 1 and self.tokens[-2].kind == "RAISED"):
            raise Unreadable(_TWO_NUMBERS)
        if max(value.numerator, value.denominator).bit_length() > 900 and not 1e-300 < value < 1e300:
            raise Unreadable(TOO_LARGE)
        return self._add("NUMBER", end, Number(value, decimal=bool(re.search("[.,]", self.text[self.position : end]))))

    def _numeral(self) -> tuple[Fraction, int] | None:
        grouped = self.dialect.units and not self._after("RAISED")
        pattern = _ARGUMENT if self.brackets and self.brackets[-1] else _GROUPED if grouped else _UNGROUPED
        if not (match := pattern.match(self.text, self.position)):
            return None
        digits = match[1] + (match[2] or "").replace(" ", "") if pattern is _GROUPED else match[0]
        if len(digits) > 300:
            raise Unreadable(TOO_LARGE)
        exponent, end = self._exponent(match.end())
        if digits.isdigit() and not exponent:
            return Fraction(int(digits)), end
        mark = self.dialect.mark
        if has_two_readings(digits) and (not grouped or is_mantissa(digits, self.text[match.end() : end])):
            mark = digits[-4]
        return Fraction(plain_digits(digits, mark)) * Fraction(10) ** exponent, end

    def _exponent(self, start: int) -> tuple[int, int]:
        words = self.dialect.vocabulary
        if self.dialect.units and not self._after("RAISED"):
            if match := _LOOSE_E_NOTATION.match(self.text, start):
                return power_of_ten(match[1] or match[2]), match.end()
            match = _TIMES_TEN.match(self.text, start)
            # 15/4·10^3 keeps the usual order of operations.
            if match and not (self._after("OVER") and not match[0].startswith(" 10")):
                return power_of_ten(match[1] or match[2] or match[4] or f"-{match[3]}"), match.end()
        elif (match := _E_NOTATION.match(self.text, start)) and not (words and words.starts_symbol(self.text, start)):
            return power_of_ten(match[1]), match.end()
        return 0, start

    def _word(self) -> bool:
        if not (match := (_LETTERS if self.dialect.units else _WORD).match(self.text, self.position)):
            return False
        word, end = match[0], match.end()
        if self.dialect.vocabulary:
            return self._symbols(self.dialect.vocabulary, word)
        key = word.lower() if self.dialect.units else word
        if key in ("pi", "π"):
            return self._add("PI", end, Pi())
        called = self.text[end:].lstrip().startswith("(")
        if key in FUNCTION_WORDS and (self.dialect.units or key in ROOT_SIGNS or called):
            return self._add("FUNCTION", end, FUNCTION_WORDS[key])
        if not self.dialect.units:
            return self._add("NAME", end, Symbol(latin(word)))
        if key == "x" and self.tokens:
            return self._add("TIMES", end)
        if key != "inf" and (prose := _PROSE.match(self.text, self.position)):
            raise Unreadable(_UNKNOWN_WORDS, text=prose[0])
        if self.tokens and not self._after("NUMBER", "CLOSE", "PI", "TIMES", "OVER"):  # no unit would stand here
            raise Unreadable(_UNKNOWN_WORDS, text=word)
        raise Unreadable(_UNKNOWN_UNIT if self.tokens else _NOT_A_NUMBER, text=word)

    def _symbols(self, words: Vocabulary, word: str) -> bool:
        if not (found := words.split(self.text, self.position, not self.dialect.own_case)):
            if word not in GREEK and (prose := _PROSE.match(self.text, self.position)):
                raise Unreadable(_WORDS_IN_FORMULA, text=prose[0], symbols=words.listed or "–")
            raise Unreadable(_UNKNOWN_SYMBOL, text=word, symbols=words.listed or "–")
        for kind, name in found[0]:
            self._add(kind, found[1], Symbol(name) if kind == "NAME" else Pi() if kind == "PI" else name)
        return True

    def _sign(self) -> None:
        sign = self.text[self.position]
        if sign not in _SIGNS:
            raise Unreadable(_UNKNOWN_SIGN, text=sign if sign.isprintable() else f"U+{ord(sign):04X}")
        if sign == "(":
            self.brackets.append(self._after("FUNCTION") and self.tokens[-1].value in _SEVERAL_ARGUMENTS)
            if len(self.brackets) > self.dialect.nesting:
                raise Unreadable(TOO_DEEP, limit=self.dialect.nesting)
        elif sign == ")" and self.brackets:
            self.brackets.pop()
        self._add(_SIGNS[sign], self.position + 1)


def is_mantissa(digits: str, power: str) -> bool:
    """Nobody groups the digits of 1,234e5 or 1.234·10^5, but handbooks do print 12,500 × 10^3."""
    return "e" in power.lower() or (bool(power) and digits[1] == ".")


def _with_brackets(tokens: list[Token]) -> list[Token]:
    """Bracket the arguments that were written without: √2, sin 2α, cos² 30°."""
    tokens = list(tokens)
    for index in reversed(range(len(tokens))):
        if tokens[index].kind != "FUNCTION":
            continue
        for power in (["NUMBER"], ["MINUS", "NUMBER"]):  # cos^(2) α
            end = index + 4 + len(power)
            if [token.kind for token in tokens[index + 1 : end]] == ["RAISED", "OPEN", *power, "CLOSE"]:
                tokens[index + 2 : end] = tokens[index + 3 : end - 1]
        kinds = [token.kind for token in tokens[index + 1 : index + 6]] + [""] * 5
        skip = 2 if kinds[:2] == ["RAISED", "NUMBER"] else 3 if kinds[:3] == ["RAISED", "MINUS", "NUMBER"] else 0
        if kinds[skip] not in ("NUMBER", "NAME", "PI"):
            continue
        start = index + 1 + skip
        end = start + 1
        if tokens[index].value not in ("sqrt", "cbrt", "∜") and kinds[skip] == "NUMBER":
            follower = kinds[skip + 1]
            end += follower in ("NAME", "PI") or (follower == "UNIT" and tokens[end].text in ("°", "deg", "rad"))
        tokens[start:end] = [Token("OPEN", "("), *tokens[start:end], Token("CLOSE", ")")]
    return tokens


def has_open_divisor(tokens: list[Token]) -> bool:
    """Whether a factor may stand beside a divisor with no sign between them, as in F/2L."""
    below, before = [False], ""  # for each open bracket
    for token in tokens:
        if below[-1] and before in (*_OPERANDS, "CLOSE") and token.kind in (*_OPERANDS, "OPEN", "FUNCTION"):
            return True
        if (before := token.kind) == "OPEN":
            below.append(False)
        elif before == "CLOSE" and len(below) > 1:
            below.pop()
        elif before in ("OVER", "TIMES"):
            below[-1] = before == "OVER"
    return False


def tokenise(text: str, dialect: Dialect) -> list[Token]:
    return _with_brackets(_Scanner(text, dialect).scan())
