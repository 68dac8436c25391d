"""What one page of a scanned file is, and what its boxes hold."""

from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np
import pypdfium2

from grader.base.errors import InputError
from grader.marking.scanned import Scanned
from grader.scanning.boxes import Box
from grader.scanning.examined import Examined, Finding
from grader.scanning.ink import pack_ink
from grader.scanning.page.anchors import Blank, load_blank
from grader.scanning.page.codes import Sighting, find_codes
from grader.scanning.page.files import page_picture
from grader.scanning.page.frames import is_in_view, patch_of
from grader.scanning.page.guesses import code_corners
from grader.scanning.page.pictures import Picture, evenly_lit, grey_of, jpeg, scaled
from grader.scanning.page.placing import Placement, place
from grader.scanning.page.writing import find_writing
from grader.scanning.patch import PIXELS_PER_MM
from grader.scanning.reader import read_free, read_id, read_number, read_ticks
from grader.scanning.shelf import Issued, Shelf

_UNPLACED = Scanned("", doubt="unplaced")
_SHOWN_SCALE = 6  # pixels per mm of the picture for people
_LONG_SIDE = 297  # mm, as is supposed of a page that is not known
_FOUND_WITH_CODE, _FOUND_WITHOUT = 0.4, 0.65  # shares of the anchors that make a match


def examine(path: Path, index: int, shelf: Shelf, assumed: tuple[str, int] | None = None) -> tuple[Examined, bytes]:
    """Page ``index`` of a file, from 0, and a JPEG of it. ``assumed`` is the print and page that a person says it is.

    A bad page raises nothing. `InputError` means that the exam folder lacks the sheet's PDF, or the assumed page.
    """
    picture = page_picture(path, index)
    if picture is None:
        return Examined("damaged"), b""
    grey = grey_of(picture)
    sightings = find_codes(grey)
    if not sightings and np.median(grey[::8, ::8]) < 100 and (sightings := find_codes(255 - grey)):
        picture, grey = 255 - picture, 255 - grey
    pages = {(seen.code.sheet, seen.code.page) for seen in sightings}
    is_one_page = len(pages) == 1 and len({seen.code for seen in sightings}) == len(sightings)
    if assumed is None and not is_one_page:
        return _unread("blank" if not sightings and _is_blank(grey) else "no-code", picture)
    code, page = assumed or pages.pop()
    issued = shelf.find(code)
    if issued is None or not 1 <= page <= issued[0].pages:
        if assumed:
            raise InputError(f"{shelf.folder}: has no sheet {code} with a page {page}. Choose one of its sheets.")
        return _unread("other-sheet" if shelf.is_of_this_exam(code) else "other-exam", picture)
    own = [seen for seen in sightings if seen.code[:2] == (code, page)]
    own = own if len({seen.code for seen in own}) == len(own) else []
    blank = _blank(issued, page)
    placement = place(grey, blank, own)
    if placement and len(placement.anchors) < len(blank.anchors) * (_FOUND_WITH_CODE if own else _FOUND_WITHOUT):
        placement = None
    if placement and not assumed and not all(_lies_on(seen, placement, blank) for seen in own):
        return _unread("no-code", picture)  # the code is that of a leaf underneath
    boxes = {name: box for name, box in issued[1].items() if box.page == page}
    id_box = next((box for box in issued[0].ids if box.page == page), None)
    if placement is None:
        unplaced = dict.fromkeys(boxes, _UNPLACED)
        return Examined("read", code, page, unplaced, _UNPLACED if id_box else None, is_written=True), _as_it_came(
            picture
        )
    flat = evenly_lit(placement.flattened(grey, blank.size, PIXELS_PER_MM), PIXELS_PER_MM)
    every = [*boxes.values(), *([id_box] if id_box else [])]
    readings = {name: _read(flat, blank, box, every) for name, box in boxes.items()}
    id_ = _read(flat, blank, id_box, every, shelf.known_ids) if id_box else None
    writing = find_writing(flat, blank.picture, [box.box for box in every])
    is_written = writing.exists or _UNPLACED in readings.values()
    examined = Examined("read", code, page, readings, id_, True, is_written, pack_ink(writing.sure, writing.possible))
    return examined, jpeg(placement.flattened(picture, blank.size, _SHOWN_SCALE))


def _read(flat: Picture, blank: Blank, box: Box, every: Sequence[Box], ids: Sequence[str] | None = None) -> Scanned:
    patch = patch_of(flat, blank.picture, box, every)
    if not is_in_view(patch, box):
        return _UNPLACED
    if ids is not None:
        return read_id(patch, ids)
    return read_ticks(patch) if box.ticks else read_number(patch) if box.cells else read_free(patch)


def _blank(issued: Issued, page: int) -> Blank:
    sheet, _, path = issued
    try:
        return load_blank(path, page, sheet.size)
    except (OSError, pypdfium2.PdfiumError):
        raise InputError(
            f"{path}: is missing or damaged, and scans are compared with it. Restore it, or build the exam again."
        ) from None


def _lies_on(seen: Sighting, placement: Placement, blank: Blank) -> bool:
    apart = np.linalg.norm((placement.pictured(code_corners(seen, blank.size)) - seen.corners).mean(axis=0))
    return bool(apart < 1.5 * placement.resolution(blank.size))


def _is_blank(grey: Picture) -> bool:
    page = scaled(grey, _LONG_SIDE * PIXELS_PER_MM / max(grey.shape))
    if min(page.shape) < 50 * PIXELS_PER_MM or cv2.mean(page)[0] < 100:
        return False
    return not find_writing(evenly_lit(page, PIXELS_PER_MM)).exists


def _unread(finding: Finding, picture: Picture) -> tuple[Examined, bytes]:
    return Examined(finding, is_written=finding != "blank"), _as_it_came(picture)


def _as_it_came(picture: Picture) -> bytes:
    return jpeg(scaled(picture, min(1, _LONG_SIDE * _SHOWN_SCALE / max(picture.shape))))
