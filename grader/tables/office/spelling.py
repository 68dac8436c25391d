"""How an exam office wants a grade and an absence written."""

import re
from dataclasses import dataclass

from grader.base.errors import InputError

GRADE_FORMS = "1.3", "1,3", "130"


@dataclass(frozen=True)
class Spelling:
    grades: str = ""  # one of `GRADE_FORMS`; empty for what the list's system usually takes
    absent: str = ""  # empty to leave the cell alone

    def __post_init__(self) -> None:
        if self.grades not in ("", *GRADE_FORMS):
            raise InputError(f"'{self.grades}' is no way to write a grade. Use {' or '.join(GRADE_FORMS)}.")
        if not re.fullmatch(r"([A-Za-z0-9][A-Za-z0-9 .,/-]{0,29})?", self.absent):
            raise InputError(f"'{self.absent}' cannot stand for an absence. Use plain letters and digits, such as NE.")


def spelt(grade: str, form: str) -> str:
    """A grade that is no number stays as it is."""
    if not re.fullmatch(r"[0-9]([.,][0-9]{1,2})?", grade):
        return grade
    if form == "130":
        return str(round(100 * float(grade.replace(",", "."))))
    return re.sub("[.,]", form[1], grade)
