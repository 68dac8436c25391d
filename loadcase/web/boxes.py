"""Answer boxes: what was typed in them, and how it is read."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flask import Response, jsonify, request
from markupsafe import Markup, escape

from grader.base.text import Text
from grader.key.model import Question, Rules
from grader.kinds import kind_of
from grader.marking.marks import preview
from grader.marking.two_readings import settled
from grader.reading.limits import MAX_LENGTH
from loadcase.practice.echo import QUOTED, echoed, meaning_text, with_letters
from loadcase.web.guard import language as page_language

_READ_AS = Text("Read as {}", "Gelesen als {}")
_OR_ELSE = Text("Read as {}, but it could also mean {}.", "Gelesen als {}; gemeint sein könnte auch {}.")
_NO_RULES = Rules()
_INDEX_PART = r"(?:[0-9]+|[^\W\d_]+[0-9]*(?!_))"  # in y_iz_i, the z is the next symbol
_INDEX = re.compile(rf"({QUOTED})|(?<=[^\W\d_])_({_INDEX_PART}(?:,{_INDEX_PART})*)")


@dataclass(frozen=True)
class Echo:
    """What stands below a box."""

    read_as: str  # as the grader writes it; for a choice, the letter
    text: str
    problem: bool  # a slip of form that should be mended
    meanings: dict[str, str]  # if it has two readings: how each is written, and how it is described


def typed_answers(questions: Sequence[Question], language: str) -> dict[str, str]:
    return as_meant(questions, {question.id: request.form.get(question.id, "") for question in questions}, language)


def as_meant(questions: Sequence[Question], answers: Mapping[str, str], language: str) -> dict[str, str]:
    """With the readings that were chosen in the form. A choice lapses if its box was changed."""
    return settled(questions, answers, {q.id: request.form.get(f"meant-{q.id}", "") for q in questions}, language)


def readings(
    questions: Sequence[Question], typed: Mapping[str, str], language: str, rules: Rules = _NO_RULES
) -> dict[str, Echo]:
    """These depend on a question's kind and unit alone, never on its answer."""
    numbers = [typed.get(q.id, "")[:MAX_LENGTH] for q in questions if kind_of(q).is_number]
    speech = page_language()  # a tutor's may not be that of the sheet

    def read(question: Question) -> Echo:
        found = preview(question, typed.get(question.id, ""), language, others=numbers, rules=rules)
        meanings = {each.text: meaning_text(each, question, speech) for each in found.meanings}
        value = echoed(found.read_as, question)
        if found.problem:
            text = with_letters(found.problem, question)
        elif other := next((each for each in found.meanings if each.read_as != found.read_as), None):
            text = _OR_ELSE(speech).format(value, meanings[other.text])
        else:
            text = value and _READ_AS(speech).format(value)
        return Echo(found.read_as, text, bool(found.problem), meanings)

    return {question.id: read(question) for question in questions}


def pretty(text: str, question: Question) -> Markup:
    """A reading or a key as it would be printed, rather than typed."""
    return with_indices(echoed(text, question))


def with_indices(text: str) -> Markup:
    """Plain text as HTML, with the 0 of M_0 lowered. What is quoted stays as it was typed."""
    parts, end = [], 0
    for found in _INDEX.finditer(text):
        lowered = Markup("<sub>{}</sub>").format(found[2]) if found[2] else found[1]
        parts += [text[end : found.start()], lowered]
        end = found.end()
    return Markup().join([*parts, text[end:]])


def live_readings(questions: Sequence[Question], language: str, rules: Rules = _NO_RULES) -> Response:
    """For the script that follows the typing. There is ``html`` only where plain text will not do."""

    def line(echo: Echo) -> dict[str, object]:
        plain, html = {"text": echo.text, "problem": echo.problem or bool(echo.meanings)}, with_indices(echo.text)
        return plain if html == escape(echo.text) else {**plain, "html": str(html)}

    read = readings(questions, typed_answers(questions, language), language, rules)
    return jsonify({id_: line(echo) for id_, echo in read.items()})
