"""Writing CSV that a spreadsheet opens safely, and the answer table of an exam."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from grader.key.ids import question_ids
from grader.key.model import Key, Question, Student
from grader.marking.rubrics import has_method_points, method_column

_SIGNED_QUANTITY = re.compile(r"-[0-9][0-9.,]*(e[-+]?[0-9]+)?( [\w*/^°%‰·]+)?")
_SIGN = re.compile("[=+@-]")
# A German Excel splits at semicolons, which would start a new cell in the middle of a text.
_AFTER_A_BREAK = re.compile(r"([;\t\r\n] *)(?=[=+@-])")


def inert(text: str) -> str:
    """Text that no spreadsheet runs as a formula. Our readers take the apostrophe off again."""
    dangerous = text.lstrip().startswith(("=", "+", "-", "@")) and not _SIGNED_QUANTITY.fullmatch(text)
    return "'" + text if dangerous else text


@lru_cache(maxsize=1024)
def _guarded(cell: str) -> str:
    return _AFTER_A_BREAK.sub(r"\1'", inert(cell))


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    out = io.StringIO()
    plain, quoted = (csv.writer(out, lineterminator="\n", quoting=how) for how in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
    for row in rows:
        whole = "".join(row)
        cells = [_guarded(cell) for cell in row] if _SIGN.search(whole) else row
        (quoted if "\r" in whole else plain).writerow(cells)
    return out.getvalue()


def answer_table(key: Key, fill: Callable[[Student, Question], str] | None = None) -> str:
    """answers.csv with a row per student: blank, or with what ``fill`` gives for each question."""
    with_method = {each.id for student in key.students for each in student.questions if has_method_points(each)}
    ids = [
        name
        for id_ in question_ids(key.students)
        for name in ([id_, method_column(id_)] if id_ in with_method else [id_])
    ]
    rows = [["student", *ids]]
    for student in key.students:
        cells = {question.id: fill(student, question) for question in student.questions} if fill else {}
        rows.append([student.id, *(cells.get(id_, "") for id_ in ids)])
    return csv_text(rows)
