"""Scanned files: what kind they are, how many pages they have, and the picture of each."""

import os
from pathlib import Path
from typing import Any

import cv2
import pypdfium2
import pypdfium2.raw

from grader.base.errors import InputError
from grader.scanning.page.images import count_tiff, open_image, scanned_image
from grader.scanning.page.pdfs import MOST_PIXELS, PDFIUM, open_pdf, scanned_page
from grader.scanning.page.pictures import Picture, grey_of

_STARTS = {b"\xff\xd8\xff": "JPEG", b"\x89PNG": "PNG"} | dict.fromkeys((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"), "TIFF")
_PAGES_PER_OPENING = 16  # pdfium keeps all that it has read until the file is closed


class _LastFile:
    """The PDF or TIFF that was read last, as finding a page in it may take long. Used under `PDFIUM`."""

    def __init__(self) -> None:
        self._file: Any = None
        self._stamp: object = None
        self._uses = 0

    def opened(self, path: Path, kind: str) -> Any:
        status = path.stat()
        stamp = os.getpid(), path.absolute(), status.st_ino, status.st_size, status.st_mtime_ns
        if stamp != self._stamp or (kind == "PDF" and self._uses >= _PAGES_PER_OPENING):
            self.close()
            self._file, self._stamp = open_pdf(path) if kind == "PDF" else open_image(path, kind), stamp
        self._uses += 1
        return self._file

    def close(self) -> None:
        file, self._file, self._stamp, self._uses = self._file, None, None, 0
        if file is not None:
            file.close()


_last = _LastFile()


def close_files() -> None:
    """Lets go of the file that was examined last, so that it can be moved or deleted."""
    with PDFIUM:
        _last.close()


def count_pages(path: Path, name: str) -> int:
    """``name`` is what the user calls the file."""
    try:
        kind = _kind(path, name)
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror}). Check its name and permissions.") from None
    try:
        count = _count_pdf(path, name) if kind == "PDF" else _count_images(path, name, kind)
    except InputError:
        raise
    except Exception:  # the decoders raise many kinds
        count = 0
    if not count:
        raise InputError(f"{name}: this {kind} file is damaged or cut short. Copy it again, or scan its pages again.")
    return count


def page_picture(path: Path, index: int) -> Picture | None:
    """Grey unless the page has colour. None if the file gives no picture of it."""
    try:
        kind = _kind(path, path.name)
        if kind == "PDF":
            with PDFIUM:
                picture = scanned_page(_last.opened(path, kind), index)
        elif kind == "TIFF":
            with PDFIUM:
                picture = scanned_image(_last.opened(path, kind), index)
        else:
            with open_image(path, kind) as image:
                picture = scanned_image(image, index)
    except Exception:  # the decoders raise many kinds
        close_files()
        return None
    if picture.ndim == 3:
        sample = picture[::3, ::3]
        if max(cv2.norm(sample[..., 1], sample[..., other], cv2.NORM_INF) for other in (0, 2)) < 8:
            return grey_of(picture)
    return picture


def _kind(path: Path, name: str) -> str:
    if path.is_dir():
        raise InputError(f"{name}: is a folder. Name the files in it.")
    if path.exists() and not path.is_file():
        raise InputError(f"{name}: is no ordinary file. Save the scan as a file first.")
    with path.open("rb") as file:
        head = file.read(1024)
    for start, kind in _STARTS.items():
        if head.startswith(start):
            return kind
    if b"%PDF-" in head and not head.startswith(b"PK"):
        return "PDF"
    if not head:
        raise InputError(f"{name}: is empty. Copy it again, or scan its pages again.")
    if head[4:8] == b"ftyp" and head[8:12] in (b"heic", b"heix", b"mif1", b"msf1", b"avif"):
        raise InputError(f"{name}: is a HEIC or AVIF photo, which cannot be read. Export it as JPEG.")
    remedy = "Unpack it first." if head.startswith(b"PK") else "Save the scan in one of these formats."
    raise InputError(f"{name}: is no PDF, TIFF, JPEG or PNG file. {remedy}")


def _count_pdf(path: Path, name: str) -> int:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 65536))
        if b"%%EOF" not in file.read():  # pdfium may mend it, and leave pages out or blank
            return 0
    with PDFIUM:
        try:
            with pypdfium2.PdfDocument(path) as document:
                return len(document)
        except pypdfium2.PdfiumError as error:
            if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
                raise InputError(f"{name}: is encrypted. Save a copy without a password.") from None
            raise


def _count_images(path: Path, name: str, kind: str) -> int:
    count = count_tiff(path) if kind == "TIFF" else 1  # further frames of a JPEG or PNG are previews or animation
    with open_image(path, kind) as image:
        if image.width * image.height > MOST_PIXELS:
            raise InputError(
                f"{name}: has {image.width} × {image.height} pixels, and the limit is {MOST_PIXELS // 10**6} million. "
                "Scan at 200 or 300 dpi."
            )
    return count
