"""The printed sheets of an exam folder, by their codes."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from grader.base.errors import InputError
from grader.scanning.boxes import BOXES_FILE, Box, Boxes, Print, load_boxes
from grader.scanning.marks import is_same_exam

Issued = tuple[Print, dict[str, Box], Path]
"""A print, its boxes by question, and its blank PDF."""


class Shelf:
    """Today's prints, and earlier prints of the same problems that lie in the folder's backups."""

    def __init__(self, folder: Path, known_ids: Sequence[str] = ()) -> None:
        self.folder = folder
        self.known_ids = tuple(known_ids)
        self._issued = {issued[0].code: issued for issued in _issued(load_boxes(folder), folder)}
        digests = {sheet.digest for sheet, _, _ in self._issued.values()}
        for path in sorted(folder.glob(f"backup-*/{BOXES_FILE}")):
            with suppress(InputError):  # the pages of a damaged backup are reported as another sheet's
                earlier = _issued(load_boxes(path.parent), path.parent)
                kept = [issued for issued in earlier if issued[0].digest in digests and issued[2].is_file()]
                if any(sheet.digest for sheet, _, _ in kept):  # an extra sheet alone does not make it this exam
                    self._issued = {issued[0].code: issued for issued in kept} | self._issued
        self.paper_sizes = sorted({sheet.size for sheet, _, _ in self._issued.values()})

    def find(self, code: str) -> Issued | None:
        return self._issued.get(code)

    def is_of_this_exam(self, code: str) -> bool:
        return any(is_same_exam(code, own) for own in self._issued)


def _issued(boxes: Boxes, folder: Path) -> list[Issued]:
    sheets = [(sheet, boxes.sheets[id_], folder / sheet.file) for id_, sheet in boxes.prints.items()]
    return [*sheets, (boxes.extra, {}, folder / boxes.extra.file)]
