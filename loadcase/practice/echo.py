"""Readings and feedback in the terms of the problem that the student has before them."""

import re

from generator.maths.notation import notation
from generator.maths.tree import plain_text
from grader.base.errors import InputError
from grader.base.text import Text
from grader.key.model import Problem, Question
from grader.marking.marks import Mark
from grader.marking.two_readings import Meaning

QUOTED = r"(?<!\w)'.*'(?!\w)|„.*“"
"""What a message repeats of the student's own text."""

WHICH = Text("This can be read in two ways. Which do you mean?", "Das lässt sich auf zwei Arten lesen. Was meinen Sie?")
_SIGNS = {",": Text("the comma", "das Komma"), ".": Text("the point", "der Punkt")}
_DECIMAL = Text("{value} ({sign} is the decimal mark)", "{value} ({sign} ist das Dezimalzeichen)")
_THOUSANDS = Text("{value} ({sign} separates thousands)", "{value} ({sign} trennt Tausender)")
_ADDED_ZERO = re.compile(r"(?<![0-9.,])([1-9][0-9]{0,2}[.,][0-9]{3})0(?![0-9])")
_WHOLE_POWER = re.compile(r"\^(-?[0-9]+)(?![\w.,^])")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NAME = re.compile(rf"{QUOTED}|[^\W\d]\w*")


def echoed(text: str, question: Question) -> str:
    """A reading or a key as it would be printed, so without the zero that keeps 7.887 from being read as 7887."""
    text = with_letters(_ADDED_ZERO.sub(r"\1", text), question)
    return _WHOLE_POWER.sub(lambda power: power[1].translate(_RAISED), text).replace("*", "·")


def with_letters(text: str, question: Question) -> str:
    """Only the symbols of a formula question change, so 30 psi stays what it is."""
    if question.formula is None:
        return text
    names = {*question.formula.samples[0], *question.formula.aliases, "pi"}
    return _NAME.sub(lambda word: _printed(word[0]) if word[0] in names else word[0], text)


def _printed(name: str) -> str:
    try:
        return plain_text(notation(name, "en"))  # the name is in the sheet's language already
    except InputError:
        return name


def meaning_text(meaning: Meaning, question: Question, language: str) -> str:
    wording = (_DECIMAL if meaning.is_decimal else _THOUSANDS)(language)
    return wording.format(value=echoed(meaning.read_as, question), sign=_SIGNS[meaning.sign](language))


def feedback(mark: Mark, question: Question, problem: Problem) -> str:
    """In practice, the questions are a) and b) rather than 1a and 1b."""
    if mark.verdict == "follow-through":
        labels = {each.id: each.id.lstrip("0123456789") + ")" for each in problem.questions}
        return re.sub(r"\w+", lambda word: labels.get(word[0], word[0]), mark.reason)
    return with_letters(mark.reason, question) if mark.verdict == "unreadable" else mark.reason
