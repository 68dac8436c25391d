"""How the students and the questions of a key are told apart."""

import re
import unicodedata
from collections.abc import Iterable

from grader.key.model import Key, Student


def squeezed(text: str) -> str:
    """Letters and digits alone, without case or accents."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text.casefold()))


def normal_id(text: str) -> str:
    """An id without what spreadsheets and typists change: case, leading zeros, a trailing ``.0``."""
    text = text.strip().casefold()
    if number := re.fullmatch(r"([0-9]+)(?:[.,]0{1,2})?", text):
        return number[1].lstrip("0") or "0"
    return text


def question_ids(students: Iterable[Student]) -> list[str]:
    """Every question that anyone has, in the order 1a, 1b, 2a, 10a."""

    def order(id_: str) -> tuple[int, int, str]:
        number = re.match(r"\d*", id_)
        return int(number[0] or 0) if number else 0, len(id_), id_

    return sorted({question.id for student in students for question in student.questions}, key=order)


def is_anonymous(key: Key) -> bool:
    """Whether the sheets are groups or numbered copies, which people get only in the exam room."""
    return not any(student.name or student.identifiers for student in key.students)
