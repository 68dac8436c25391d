"""A count, which must be exact."""

import re
from collections.abc import Iterator

from grader.base.text import Text
from grader.key.model import Question
from grader.kinds.base import Reading
from grader.kinds.number import NumberKind
from grader.reading.limits import MAX_LENGTH, Unreadable

_NO_DEGREE = Text(
    "Give the degree of indeterminacy as one number; 0 stands for a determinate system.",
    "Bitte den Grad der Unbestimmtheit als eine Zahl angeben; 0 steht für ein statisch bestimmtes System.",
)
_NAMES = (
    "zero null",
    "one once singly eins ein",
    "two twice doubly zwei",
    "three thrice triply drei",
    "four vier",
    "five fünf fuenf",
    "six sechs",
    "seven sieben",
    "eight acht",
    "nine neun",
    "ten zehn",
    "eleven elf",
    "twelve zwölf zwoelf",
)
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth"]
_COUNTS = {name: count for count, names in enumerate(_NAMES) for name in names.split()}
_COUNTS |= {name: count for count, name in enumerate(_ORDINALS, 1)}
_CARDINAL = rf"(?:[0-9]{{1,3}}|{'|'.join(' '.join(_NAMES).split())})(?:[ -]?(?:fach|fold|times?|mal|x))?"
_DEGREE = rf"(?:(?:{'|'.join(_ORDINALS)}|[0-9](?:st|nd|rd|th))[ -]degree|{_CARDINAL}(?: degrees?)?)"
_STATIC = r"(?:(?:statically|statisch|stat\.|internally|externally|innerlich|äußerlich) ?){0,2}"
_INDETERMINATE = rf"{_STATIC}(?:indeterminate|redundant|hyperstatic|unbestimmt|unbest\.?|überbestimmt)"
_IN_WORDS = (
    r"(?:^|(?P<named>[=:→⇒>)] ?)|(?P<again>[,;] | [-–] |(?<=[0-9]) ?(?=\()|(?<=[0-9]) (?=stat|det|best)))"
    r"(?P<open>\()?(?:(?:so|also|i\.e\.|d\. ?h\.) )?"
    r"(?:(?:it|es|(?:the|das|der) (?:system|structure|truss|frame|beam|fachwerk|tragwerk|rahmen|balken)) ist? )?"
    rf"(?:(?P<count>{_DEGREE})(?P<of> {_INDETERMINATE})?"
    rf"|{_INDETERMINATE} (?:to (?:the )?|of )(?:degree )?(?P<degree>{_DEGREE})"
    rf"|(?P<none>{_STATIC}(?:determinate|isostatic|bestimmt))|(?P<some>{_INDETERMINATE}))(?(open)\))[.!]?$"
)


def _in_digits(question: Question, text: str) -> tuple[str, bool]:
    """The text with a count in words as a number; and whether it says "indeterminate" without a count."""
    if len(text) > MAX_LENGTH or not re.search(r"[^\W\d]{2}", text):
        return text, False
    if not (found := re.search(_IN_WORDS, " ".join(text.split()), re.I)):
        return text, False
    is_about_degree = not question.text or re.search("(?i)determina|bestimmtheit|redundan", question.text)
    if not is_about_degree and any(found[name] for name in ("of", "degree", "none", "some")):
        return text, False
    head = found.string[: found.start()]
    if any(re.fullmatch(_CARDINAL, word) for word in re.findall(r"[^\W\d]+", head.lower())):
        return text, False
    if found["some"]:
        if not re.search("[0-9]", head):
            raise Unreadable(_NO_DEGREE)
        return head + ")" * (found["named"] or "").startswith(")"), True
    said = (found["count"] or found["degree"] or "0").lower()
    digits = re.match("[0-9]+", said)
    name = max((name for name in _COUNTS if said.startswith(name)), key=len, default="")
    if not digits and not name:  # a letter that only looks like one of ours
        return text, False
    count = digits[0] if digits else _COUNTS[name]
    joint = found["named"] or (" = " if found["again"] else "")
    if joint.startswith(")") and not re.fullmatch(r"\(?\w{1,3}", head):  # no enumerator, but the end of a calculation
        joint = ") = "
    return f"{head}{joint}{count}", False


class IntegerKind(NumberKind):
    is_measured = False

    def read(self, question: Question, text: str, mark: str, language: str) -> Reading:
        text, is_indeterminate = _in_digits(question, text)
        reading = super().read(question, text, mark, language)
        if is_indeterminate and not any(value > 0 for value in reading.values):
            raise Unreadable(_NO_DEGREE)
        return reading

    def other_readings(self, question: Question, text: str, mark: str, language: str) -> Iterator[Reading]:
        return super().other_readings(question, _in_digits(question, text)[0], mark, language)

    def allowed_error(self, question: Question, target: float) -> float:
        return 0.0

    def slip_of_scale(self, question: Question, value: float) -> str | None:
        return None

    def near_miss(self, question: Question, language: str) -> str:
        return f"{question.value + 1:.0f}"
