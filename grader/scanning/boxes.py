"""boxes.json: where the answer boxes of each sheet are. Places are in mm from the top left corner of a page."""

from pathlib import Path

import msgspec
from msgspec import Struct

from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.textfile import read_bytes

BOXES_FILE = "boxes.json"
FORMAT = 1

Rectangle = tuple[float, float, float, float]
"""x, y, width and height."""

CELL = 7.0, 9.0
"""The width and height of a cell for one character."""
TICK = 5.0
"""The side of a tick box."""


class Box(Struct, frozen=True):
    """A box without cells is read by a person. With ``ticks``, the cells are the tick boxes of the options in order."""

    page: int  # from 1
    box: Rectangle
    cells: tuple[Rectangle, ...] = ()
    ticks: bool = False


class Print(Struct, frozen=True):
    """One sheet as it was printed."""

    code: str  # what the codes of its pages start with
    digest: str  # of the problems that it sets
    file: str  # its PDF, from the folder of boxes.json
    size: tuple[float, float]
    pages: int
    ids: tuple[Box, ...] = ()  # cells for the student's id
    head: float = 0  # where the head of the first page ends, which has the name and the link


class Boxes(Struct, frozen=True):
    """``sheets`` and ``prints`` go by the sheet's id."""

    format: int
    cells: int  # of each number
    sheets: dict[str, dict[str, Box]]
    prints: dict[str, Print]
    extra: Print  # the extra sheet, which anybody may use


def save_boxes(boxes: Boxes, folder: Path) -> None:
    write_file(folder / BOXES_FILE, msgspec.json.encode(boxes) + b"\n", durable=True)


def load_boxes(folder: Path) -> Boxes:
    path = folder / BOXES_FILE
    if not path.is_file():
        raise InputError(
            f"{path}: there is no such file, so these sheets cannot be scanned. "
            "Sheets need scan = true in the exam file before they are printed."
        )
    content = read_bytes(path)
    try:
        if (written := msgspec.json.decode(content, type=_Head).format) > FORMAT:
            raise InputError(f"{path}: has format {written}, and this loadcase reads up to {FORMAT}. Upgrade loadcase.")
        return msgspec.json.decode(content, type=Boxes)
    except msgspec.DecodeError as error:
        raise InputError(f"{path}: is damaged ({error}). Restore it from a backup.") from None


class _Head(Struct):
    format: int
