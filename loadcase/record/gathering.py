"""Every source of answers meets here: the record, and answer tables."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from grader.key.model import Key
from grader.marking.submissions import Notice, Submission
from grader.tables.answers import read_answers
from grader.tables.blank import ANSWERS_FILE
from loadcase.record.counting import read_submissions
from loadcase.record.handins import DATA_FOLDER, FILE


class Gathered(NamedTuple):
    submissions: list[Submission]
    notices: list[Notice]
    stored: int  # students with an entry in the record


def gathered(
    folder: Path,
    key: Key,
    tables: Sequence[Path],
    data: Path | None = None,
    encoding: str | None = None,
    *,
    in_course: bool = False,
) -> Gathered:
    """Where both have an answer and no time tells, a table wins. In a course the record does: it gave receipts."""
    data = data or folder / DATA_FOLDER
    served, stale = read_submissions(data, key) if (data / FILE).is_file() else ([], [])
    submissions, notices = read_answers(tables, key, encoding, served)
    return Gathered([*submissions, *served] if in_course else [*served, *submissions], [*stale, *notices], len(served))


def own_table(folder: Path) -> list[Path]:
    """In a course, it counts without being named."""
    return [folder / ANSWERS_FILE] if (folder / ANSWERS_FILE).is_file() else []
