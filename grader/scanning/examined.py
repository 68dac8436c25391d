"""What one scanned page turned out to be."""

from typing import Literal

from msgspec import Struct

from grader.marking.scanned import Scanned

Finding = Literal[
    "read",  # a page of this exam
    "blank",  # it has no code and no ink, as the back of a leaf
    "other-exam",  # its code is another exam's
    "other-sheet",  # its code is this exam's, but of a sheet that the exam no longer has
    "no-code",  # it has ink or print, and no code that can be read
    "damaged",  # the file does not give a picture of it
]


class Examined(Struct, frozen=True):
    """This is stored, so a new field needs a default."""

    finding: Finding
    sheet: str = ""  # the code of its `Print`
    page: int = 0  # of that sheet, from 1
    boxes: dict[str, Scanned] = {}
    id: Scanned | None = None  # if the page has cells for the student's id
    is_flat: bool = False  # its picture shows the whole sheet and nothing else, upright, so the boxes are in place
    is_written: bool = False  # anything is on it that was not printed
    ink: bytes = b""  # for `same_writing`
