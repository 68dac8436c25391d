"""Units as they are written by hand: kNm, N/mm2, ft-lb, U/min."""

import math
import re
from functools import lru_cache

from grader.base.units import UNITS, Unit, unit
from grader.reading.tree import UnitOfMeasure

_PREFIXES = {"": "", "µ": "micro mikro", "m": "milli", "c": "centi zenti", "d": "deci dezi", "k": "kilo", "M": "mega"}
_PREFIXES |= {"G": "giga", "h": "hecto hekto", "da": "deca deka"}
_IN_WORDS = {"m": "meter metre", "N": "newton", "Pa": "pascal", "W": "watt", "J": "joule", "g": "gram gramm"}
_IN_WORDS |= {"rad": "radian radiant"}
_SYNONYMS = {
    "µm": "μm um micron microns",
    "mm": "мм",
    "cm": "см",
    "m": "м",
    "N": "Н",
    "kN": "кН",
    "kp": "kgf kilopond",
    "Pa": "Па",
    "kPa": "кПа",
    "MPa": "МПа",
    "GPa": "ГПа",
    "t": "tonne tonnes tonnen",
    "s": "sec sek second seconds sekunde sekunden",
    "min": "minute minutes minuten",
    "Hz": "hertz",
    "K": "°C °K degC degK kelvin kelvins celsius centigrade",
    "degF": "°F fahrenheit",
    "deg": "° degs grad degree degrees",
    "rad": "rads",
    "µrad": "μrad urad",
    "%": "percent prozent",
    "‰": "promille",
    "ppm": "με uε ue μe μeps μstrain ustrain microstrain microstrains mikrodehnung",
    "in": 'inch inches zoll "',
    "ft": "foot feet '",
    "lbf": "lb lbs pound pounds",
    "kip": "kips",
    "hp": "horsepower",
    "rpm": "upm",
}
_NAMES = {name: name for name in UNITS} | {word: name for name, words in _SYNONYMS.items() for word in words.split()}
_NAMES |= {
    start + word + plural: prefix + name
    for name, words in _IN_WORDS.items()
    for prefix, starts in _PREFIXES.items()
    if prefix + name in UNITS
    for start in starts.split() or [""]
    for word in words.split()
    for plural in ("", "s")
}
_FORCES = [word for word, name in _NAMES.items() if UNITS[name].dimension == unit("N").dimension]
_LENGTHS = ("mm", "cm", "dm", "m", "in", "ft")

Factors = tuple[tuple[str, int], ...]


def _words() -> dict[str, tuple[str, ...]]:
    joined = {}
    for force in _FORCES:
        for length in _LENGTHS:
            joined[length + force] = (length, _NAMES[force])
            joined[force + length] = (_NAMES[force], length)
        for word in ("meter", "meters", "metre", "metres", "millimeter", "zentimeter") if "newton" in force else ():
            joined[force + word] = (_NAMES[force], _NAMES[word])
    return joined | {word: (name,) for word, name in _NAMES.items()}


_WORDS = _words()
# Where the wrong case could mean two units, the one that a student of mechanics means. "mn" could be either.
_ANY_CASE = {word.lower(): names for word, names in _WORDS.items() if word.lower() != "mn"}
_ANY_CASE |= {"mm": ("mm",), "mpa": ("MPa",), "mw": ("MW",), "nm": ("N", "m"), "mnm": ("MN", "m")}
del _ANY_CASE["k"]  # 12k is neither kelvin nor clearly kilonewton

_EXPONENT = r"(?: ?\^ ?(?:([-+]?[0-9])|\( ?([-+]?[0-9]) ?\))|([1-9]|-[1-4](?! ?[^\W\d])))(?![0-9]|[.,][0-9])"
_WORD = re.compile(rf"(° ?[CFK]\b|[°%‰'\"]|[^\W\d_]+)(?:{_EXPONENT})?")
_PER = re.compile(r"(?:1|U|Umdr\.?|rev|r)? ?(?:/|per |pro ) ?")
_JOINT = re.compile(r" ?(/|per |pro ) ?| ?([*.]) ?|[- ]")
_CLOSE = re.compile(rf" ?\)(?:{_EXPONENT})?")


def _power(match: re.Match[str]) -> int:
    return int(next(filter(None, match.groups()[-3:]), 1))


def _factor(text: str, start: int, any_case: bool, bracketed: bool) -> tuple[Factors, int] | None:
    if text.startswith("(", start) and not bracketed:
        inner = _run(text, start + 1 + text.startswith("( ", start), any_case, bracketed=True)
        if inner is None or not (close := _CLOSE.match(text, inner[1])):
            return None
        return tuple((name, power * _power(close)) for name, power in inner[0]), close.end()
    if not (match := _WORD.match(text, start)):
        return None
    word = match[1].replace(" ", "")
    names = (None if any_case else _WORDS.get(word)) or _ANY_CASE.get(word.lower()) or _WORDS.get(word)
    if names is None:
        return None
    if names == ("deg",):  # in 30°5' the 5 is no exponent
        return (("deg", 1),), match.end(1)
    return (*((name, 1) for name in names[:-1]), (names[-1], _power(match))), match.end()


def _run(text: str, start: int, any_case: bool, bracketed: bool = False) -> tuple[Factors, int] | None:
    factors: list[tuple[str, int]] = []
    per = _PER.match(text, start)
    sign, position, end = (-1, per.end(), start) if per else (1, start, start)
    while found := _factor(text, position, any_case, bracketed):
        factors += [(name, power * sign) for name, power in found[0]]
        end = found[1]
        if not (joint := _JOINT.match(text, end)) or (factors[-1][0] == "deg" and not joint[1]):
            break
        sign, position = -1 if joint[1] else 1 if joint[2] else sign, joint.end()
    return (tuple(factors), end) if factors else None


def _spelled(factors: Factors) -> str:
    def power(name: str, exponent: int) -> str:
        return ("°" if name == "deg" else name) + ("" if exponent == 1 else f"^{exponent}")

    above = "·".join(power(name, n) for name, n in factors if n >= 0)
    return "/".join([above or "1", *(power(name, -n) for name, n in factors if n < 0)])


def unit_at(text: str, start: int, any_case: bool = False) -> tuple[UnitOfMeasure, int] | None:
    """The longest unit that begins at ``start``, and where it ends. ``any_case`` reads mPa as MPa and nm as Nm."""
    found = _run(text, start, any_case)
    if found is None or sum(abs(power) for _, power in found[0]) > 10:
        return None
    factors, end = found
    size = math.prod((UNITS[name] ** power for name, power in factors), start=Unit())
    return UnitOfMeasure(_spelled(factors), size), end


@lru_cache(maxsize=1024)
def whole_unit(text: str, any_case: bool = False) -> UnitOfMeasure | None:
    """The unit, if the text is one and nothing else."""
    found = unit_at(text, 0, any_case)
    return found[0] if found and found[1] == len(text) else None
