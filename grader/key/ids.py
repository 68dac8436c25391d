"""How the students and the questions of a key are told apart."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from grader.base.bulk import Same
from grader.key.model import Key, Problem, Student


def squeezed(text: str) -> str:
    """Letters and digits alone, without case or accents."""
    if text.isascii() and text.isalnum():
        return text.lower()
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text.casefold()))


def normal_id(text: str) -> str:
    """An id without what spreadsheets and typists change: case, leading zeros, a trailing ``.0``."""
    text = text.strip().casefold()
    if not text or (text.isascii() and text.isdigit()):
        return text and (text.lstrip("0") or "0")
    if number := re.fullmatch(r"([0-9]+)(?:[.,]0{1,2})?", text):
        return number[1].lstrip("0") or "0"
    return text


def question_ids(students: Iterable[Student]) -> list[str]:
    """Every question that anyone has, in the order 1a, 1b, 2a, 10a."""

    def order(id_: str) -> tuple[int, int, str]:
        number = re.match(r"\d*", id_)
        return int(number[0] or 0) if number else 0, len(id_), id_

    return sorted({q.id for student in students for problem in student.problems for q in problem.questions}, key=order)


def is_anonymous(key: Key) -> bool:
    """Whether the sheets are groups or numbered copies, which people get only in the exam room."""
    return not any(student.name or student.identifiers for student in key.students)


def problem_digest(problem: Problem) -> str:
    """Stands for the problem as it was set. A corrected key keeps it; other numbers or other questions do not."""
    return _problem_digest(Same(problem))


@lru_cache(maxsize=1024)
def _problem_digest(problem: Same[Problem]) -> str:
    return hashlib.sha256(json.dumps(setting(problem.it)).encode()).hexdigest()[:12]


def sheet_digest(sheet: Student) -> str:
    """Stands for the problems that were set. A corrected key keeps it; another exam in the same folder does not."""
    return hashlib.sha256(json.dumps([sheet.id, [*map(setting, sheet.problems)]]).encode()).hexdigest()[:32]


def setting(problem: Problem) -> list[object]:
    """Stored digests are made from this, so it never changes."""
    return [
        problem.template,
        problem.symbolic,
        sorted((name, given.value, given.unit) for name, given in problem.given.items()),
        sorted(problem.choices.items()),
        [(question.id, question.name, question.unit) for question in problem.results],
    ]
