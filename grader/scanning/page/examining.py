"""What one page of a scanned file is, and what its boxes hold."""

from pathlib import Path

import cv2
import numpy as np
import pypdfium2

from grader.base.errors import InputError
from grader.scanning.examined import Examined, Finding
from grader.scanning.ink import pack_ink
from grader.scanning.page.anchors import Blank, load_blank
from grader.scanning.page.answers import UNPLACED, read_answers
from grader.scanning.page.files import page_picture
from grader.scanning.page.frames import Flat, is_black_and_white
from grader.scanning.page.guesses import by_marks
from grader.scanning.page.identity import belong_to_leaf, named_page, sight
from grader.scanning.page.pictures import Picture, evenly_lit, grey_of, jpeg, scaled
from grader.scanning.page.placing import Placement, place
from grader.scanning.page.writing import find_writing, has_smudges
from grader.scanning.patch import PIXELS_PER_MM
from grader.scanning.shelf import Issued, Shelf

_SHOWN_SCALE = 6  # pixels per mm of the picture for people
_A4 = 210, 297  # as is supposed of a page that is not known


def examine(path: Path, index: int, shelf: Shelf, assumed: tuple[str, int] | None = None) -> tuple[Examined, bytes]:
    """Page ``index`` of a file, from 0, and a JPEG of it. ``assumed`` is the print and page that a person says it is.

    A bad page raises nothing. `InputError` means that the exam folder lacks the sheet's PDF, or the assumed page.
    """
    picture = page_picture(path, index)
    if picture is None:
        return Examined("damaged"), b""
    try:
        return _examined(picture, shelf, assumed)
    except (cv2.error, np.linalg.LinAlgError):  # points that span no page
        return _unread("no-code", picture)


def _examined(picture: Picture, shelf: Shelf, assumed: tuple[str, int] | None) -> tuple[Examined, bytes]:
    grey = grey_of(picture)
    sightings = sight(grey, shelf.paper_sizes)
    if not sightings and np.median(grey[::8, ::8]) < 100 and (sightings := sight(255 - grey, shelf.paper_sizes)):
        picture, grey = 255 - picture, 255 - grey
    named = assumed or named_page(sightings)
    if named is None:
        return _unread("blank" if not sightings and _is_blank(grey) else "no-code", picture)
    code, page = named
    issued = shelf.find(code)
    if issued is None or not 1 <= page <= issued[0].pages:
        if assumed:
            raise InputError(f"{shelf.folder}: has no sheet {code} with a page {page}. Choose one of its sheets.")
        finding: Finding = "other-sheet" if shelf.is_of_this_exam(code) else "other-exam"
        return Examined(finding, "" if issued else code, is_written=True), _as_it_came(picture)
    own = [seen for seen in sightings if seen.code[:2] == named]
    blank = _blank(issued, page)
    placement = place(grey, blank, own if named_page(own) else [])
    if placement and not assumed and not belong_to_leaf(own, grey, placement, blank.size):
        return _unread("no-code", picture)
    examined = _read(grey, placement, blank, issued, page, shelf)
    return examined, jpeg(placement.flattened(picture, blank.size, _SHOWN_SCALE)) if placement else _as_it_came(picture)


def _read(
    grey: Picture, placement: Placement | None, blank: Blank, issued: Issued, page: int, shelf: Shelf
) -> Examined:
    sheet, every, _ = issued
    boxes = {name: box for name, box in every.items() if box.page == page}
    id_box = next((box for box in sheet.ids if box.page == page), None)
    if placement is None:
        unplaced = dict.fromkeys(boxes, UNPLACED)
        return Examined("read", sheet.code, page, unplaced, UNPLACED if id_box else None, is_written=True)
    raw = placement.flattened(grey, blank.size, PIXELS_PER_MM)
    flat = Flat(raw, evenly_lit(raw, PIXELS_PER_MM), blank.picture, is_black_and_white(grey))
    answers = read_answers(flat, boxes, id_box, shelf.known_ids)
    writing = find_writing(flat.scan, flat.printed, [box.box for box in (*boxes.values(), id_box) if box and box.cells])
    is_written, ink = writing.exists or answers.may_be_written, pack_ink(writing.sure, writing.possible)
    return Examined("read", sheet.code, page, answers.boxes, answers.id, is_flat=True, is_written=is_written, ink=ink)


def _blank(issued: Issued, page: int) -> Blank:
    sheet, _, path = issued
    try:
        return load_blank(path, page, sheet.size)
    except (OSError, pypdfium2.PdfiumError):
        raise InputError(
            f"{path}: is missing or damaged, and scans are compared with it. Restore it, or build the exam again."
        ) from None


def _is_blank(grey: Picture) -> bool:
    page = scaled(grey, _A4[1] * PIXELS_PER_MM / max(grey.shape))
    if min(grey.shape) < 500 or min(page.shape) < 50 * PIXELS_PER_MM or cv2.mean(page)[0] < 80:
        return False
    if next(by_marks(grey, _A4), None) is not None:
        return False
    even = evenly_lit(page, PIXELS_PER_MM)
    return not has_smudges(even) and not find_writing(even).exists


def _unread(finding: Finding, picture: Picture) -> tuple[Examined, bytes]:
    return Examined(finding, is_written=finding != "blank"), _as_it_came(picture)


def _as_it_came(picture: Picture) -> bytes:
    return jpeg(scaled(picture, min(1, _A4[1] * _SHOWN_SCALE / max(picture.shape))))
