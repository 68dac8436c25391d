"""Answer boxes: what was typed in them, and how it is read."""

import re
from collections.abc import Mapping, Sequence

from flask import Response, jsonify, request

from grader.base.text import Text
from grader.key.model import Question, Rules
from grader.kinds import kind_of
from grader.marking.marks import Mark, Preview, preview
from grader.reading.limits import MAX_LENGTH

_READ_AS = Text("Read as {}", "Gelesen als {}")
_NO_RULES = Rules()
_WHOLE_POWER = re.compile(r"\^(-?[0-9]+)(?![\w.,^])")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def typed_answers(questions: Sequence[Question]) -> dict[str, str]:
    return {question.id: request.form.get(question.id, "") for question in questions}


def readings(
    questions: Sequence[Question],
    typed: Mapping[str, str],
    language: str,
    rules: Rules = _NO_RULES,
    known: Mapping[str, Mark] | None = None,
) -> dict[str, Preview]:
    """These depend on a question's kind and unit alone, never on its answer. ``known`` marks are not read again."""
    numbers = [typed.get(q.id, "")[:MAX_LENGTH] for q in questions if kind_of(q).is_number]

    def read(question: Question) -> Preview:
        if mark := (known or {}).get(question.id):
            return Preview(mark.read_as, mark.reason if mark.verdict == "unreadable" else None)
        return preview(question, typed.get(question.id, ""), language, others=numbers, rules=rules)

    return {question.id: read(question) for question in questions}


def reading_text(reading: Preview, language: str) -> str:
    return reading.problem or (reading.read_as and _READ_AS(language).format(pretty(reading.read_as)))


def pretty(text: str) -> str:
    """A reading or a key as it would be printed, rather than typed."""
    return _WHOLE_POWER.sub(lambda power: power[1].translate(_RAISED), text).replace("*", "·")


def live_readings(questions: Sequence[Question], language: str, rules: Rules = _NO_RULES) -> Response:
    """For the script that follows the typing."""
    read = readings(questions, typed_answers(questions), language, rules)
    return jsonify({id_: {"text": reading_text(r, language), "problem": bool(r.problem)} for id_, r in read.items()})
