"""A question made from a key that is typed on the command line."""

import math
import random
import re
from dataclasses import replace

from grader.base.errors import InputError
from grader.base.units import unit
from grader.key.model import Formula, Question
from grader.kinds import KINDS
from grader.kinds.angle import AngleKind
from grader.kinds.tolerance import parse_tolerance
from grader.reading.expression import evaluate, parse_formula
from grader.reading.limits import MAX_LENGTH, TOO_LONG, Unreadable
from grader.reading.notation import plain_formula, plain_number, without_pointed_brackets
from grader.reading.numerals import habitual_mark
from grader.reading.quantity import Typed, read_calculation, read_plain
from grader.reading.spelling import normalise
from grader.reading.symbols import FUNCTION_WORDS, GREEK, latin

_SAMPLES = 8
_KNOWN_WORDS = "|".join(sorted([*FUNCTION_WORDS, "pi"], key=len, reverse=True))
_GREEK = "|".join(sorted(GREEK, key=len, reverse=True))
_SYMBOL = re.compile(
    rf"(?<=\d)e[-+]?\d+|{_KNOWN_WORDS}|((?:Delta ?)?(?:{_GREEK}|[A-Za-z])(?:_(?:\d+|[a-z]+\d*|[A-Z]+\d*)|\d+)?)"
)


def question_from(key: str, tolerance: str, language: str, kind: str | None = None) -> Question:
    """``key`` is a quantity if it can be read as one, else a formula. ``kind`` settles it otherwise."""
    try:
        text = _value_of(key)
        question = _formula(_plain_formula(text)) if kind == "formula" else _number_or_formula(text, language, kind)
    except Unreadable as error:
        raise InputError(f"--key '{key[:60]}' cannot be read. {error.reason('en')}") from None
    return replace(question, tolerance=parse_tolerance(tolerance, question.unit), sense="tension")


def _value_of(key: str) -> str:
    """The key without a label such as "B =". Remarks are for answers."""
    if len(key) > MAX_LENGTH:
        raise Unreadable(TOO_LONG, limit=MAX_LENGTH)
    text = normalise(key)
    if "=" in text or ":" in text:
        from grader.reading.labels import is_label  # its patterns are slow to compile, and seldom needed

        label, *_, value = re.split("[=:]", text)
        if not label or is_label(label.strip()):
            return value.strip()
    return text


def _plain_formula(text: str) -> str:
    return plain_formula(without_pointed_brackets(text), None)


def _number_or_formula(text: str, language: str, kind: str | None) -> Question:
    # A point in a key is a decimal point in any language, as in exam files.
    mark = habitual_mark([text]) or ("," if "," in text and language == "de" else ".")
    try:
        typed = read_plain(text, mark) or read_calculation(plain_number(text, unit("")), mark)
    except Unreadable:
        # "12.5 kX" is a quantity with a slip, not 12.5·k·X.
        if kind or re.fullmatch(r"[-+]?[\d.,]+(?:e[-+]?\d+)? [^\W\d]{2,}|(?i:-?nan|-?inf)\b.*|", text):
            raise
        return _formula(_plain_formula(text))
    return _number(typed, kind)


def _number(typed: Typed, kind: str | None) -> Question:
    spelled = typed.unit_text.replace("·", "*").replace("°", "deg")
    if typed.unit is not None and not spelled:
        raise InputError("--key must be a number followed by one unit, such as '12.5 kN'.")
    if isinstance(KINDS[kind or "number"], AngleKind):
        spelled = spelled or "deg"
        if unit(spelled).angle != 1 or any(unit(spelled).dimension):
            raise InputError(f"--key must be an angle for --kind {kind}, such as '30 deg'.")
    return Question("answer", "answer", float(typed.value), spelled, kind or "number")  # type: ignore[arg-type]


def _formula(text: str) -> Question:
    """Each letter is a symbol, with its index; so is the name of a Greek letter, and ΔT."""
    names = sorted({name.replace(" ", "") for name in _SYMBOL.findall(latin(text)) if name})
    tree = parse_formula(text, names)
    draw = random.Random(0)
    drawn = ({name: draw.uniform(0.3, 1.5) for name in names} for _ in range(50 * _SAMPLES))
    samples = [sample for sample in drawn if math.isfinite(evaluate(tree, sample))][:_SAMPLES]
    if len(samples) < _SAMPLES:
        raise InputError(f"--key '{text[:60]}' has no real value for positive symbols. Check its roots and divisors.")
    values = tuple(evaluate(tree, sample) for sample in samples)
    return Question("answer", "answer", values[0], kind="formula", formula=Formula(text, tuple(samples), values))
