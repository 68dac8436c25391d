"""7,887 is nearly eight or nearly eight thousand. Whoever typed it can say which; the key is never asked.

The choice is written into the answer, as 07,887 or 7887, so it holds in any language and beside any other answers.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from grader.key.model import Question
from grader.kinds import kind_of
from grader.kinds.base import Reading
from grader.reading.limits import MAX_LENGTH, Unreadable
from grader.reading.numerals import DECIMAL_MARK, habitual_mark, other_mark, write_number
from grader.reading.spelling import normalise

_NUMERAL = re.compile(r"(?<![0-9])(?<![0-9][.,])([1-9][0-9]{0,2})([.,])([0-9]{3})(?![.,]?[0-9])")


class Meaning(NamedTuple):
    text: str  # the answer, written so that it has this reading alone
    read_as: str
    sign: str  # the comma or point that is in doubt
    is_decimal: bool  # or else it separates thousands


def meanings(question: Question, text: str, mark: str, language: str) -> tuple[Meaning, ...]:
    """Both, the decimal one first, if the student has to be asked. ``mark`` is the one that marking would use."""
    signs = _signs(question, text)
    if not signs or {*signs, mark} == {DECIMAL_MARK(language)}:
        return ()
    marks = signs[0], other_mark(signs[0])
    values = [_value(question, text, each) for each in marks]
    if values[0] == values[1] or None in values:
        return ()
    texts = [_pinned(question, text, each) for each in marks]
    if text in texts:  # no choice could be kept
        return ()
    return tuple(
        Meaning(written, kind_of(question).read(question, written, each, language).shown, signs[0], each == signs[0])
        for each, written in zip(marks, texts, strict=True)
    )


def in_doubt(questions: Sequence[Question], answers: Mapping[str, str], language: str) -> dict[str, Sequence[Meaning]]:
    mark = _mark(questions, answers, language)
    return {q.id: found for q in questions if (found := meanings(q, answers.get(q.id, ""), mark, language))}


def pinned(questions: Sequence[Question], answers: Mapping[str, str], language: str) -> dict[str, str]:
    """The answers, written so that they keep the reading that they have now."""
    mark = _mark(questions, answers, language)
    return {**answers, **{q.id: _pinned(q, answers[q.id], mark) for q in questions if q.id in answers}}


def settled(
    questions: Sequence[Question], answers: Mapping[str, str], chosen: Mapping[str, str], language: str
) -> dict[str, str]:
    """With each ``chosen`` text that is a meaning of its answer. An answer that was in no doubt keeps its reading."""
    if not any(chosen.values()):
        return dict(answers)
    before = in_doubt(questions, answers, language)
    taken = {id_: each.text for id_, found in before.items() for each in found if each.text == chosen.get(id_)}
    unsettled = in_doubt(questions, {**answers, **taken}, language).keys() - before.keys()
    kept = {id_: text for id_, text in pinned(questions, answers, language).items() if id_ in unsettled}
    return {**answers, **kept, **taken}


def only_settles(questions: Sequence[Question], old: Mapping[str, str], new: Mapping[str, str], language: str) -> bool:
    """Whether the new answers say what was meant by some of the old ones, and change nothing else."""
    before, after = in_doubt(questions, old, language), in_doubt(questions, new, language)
    old_mark, new_mark = _mark(questions, old, language), _mark(questions, new, language)
    changed = [q for q in questions if old.get(q.id, "") != new.get(q.id, "")]

    def was_meant(question: Question) -> bool:
        texts = [each.text for each in before.get(question.id, ())] or [old.get(question.id, "")]
        value = _value(question, new.get(question.id, ""), new_mark)
        return value is not None and any(value == _value(question, text, old_mark) for text in texts)

    return any(q.id in before for q in changed) and all(q.id not in after and was_meant(q) for q in changed)


def _mark(questions: Sequence[Question], answers: Mapping[str, str], language: str) -> str:
    numbers = (answers.get(q.id, "")[:MAX_LENGTH] for q in questions if kind_of(q).is_number)
    return habitual_mark(numbers) or DECIMAL_MARK(language)


def _signs(question: Question, text: str) -> list[str]:
    if not kind_of(question).is_number or len(text) > MAX_LENGTH:
        return []
    try:
        return [numeral[2] for numeral in _NUMERAL.finditer(normalise(text))]
    except Unreadable:
        return []


def _value(question: Question, text: str, mark: str) -> Reading | None:
    """All of the reading that can change a mark."""
    try:
        return replace(kind_of(question).read(question, text, mark, "en"), shown="")
    except Unreadable:
        return None


def _pinned(question: Question, text: str, mark: str) -> str:
    """A zero in front, unlike one behind, claims no further figure. At worst, the value replaces the text."""
    value = _value(question, text, mark) if _signs(question, text) else None
    if value is None:
        return text

    def plain(numeral: re.Match[str]) -> str:
        return f"0{numeral[0]}" if numeral[2] == mark else numeral[1] + numeral[3]

    for written in (text, _NUMERAL.sub(plain, text), _NUMERAL.sub(plain, normalise(text))):
        if all(_value(question, written, each) == value for each in ".,"):
            return written
    if not value.values:
        return text
    number = write_number(value.values[0], "de" if mark == "," else "en")
    return number if value.bare else f"{number} {question.unit}".rstrip()
