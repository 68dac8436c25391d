"""Pictures that do not come from a model: image files and QR codes."""

import struct
from contextlib import suppress
from itertools import groupby
from pathlib import Path

from generator.figures.drawing import scene
from generator.render.document import Image
from grader.base.errors import InputError
from grader.base.files import refuse_larger

_MODULE = 0.6  # mm; phones read this size from a photocopy
_LARGEST = 20_000_000  # bytes
_MOST_PIXELS = 50_000_000  # a whole A4 page at 600 dpi has 35 million
_JPEG_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}


def read_image(path: Path, width: float = 80) -> Image:
    """The kind of image is taken from its content. ``width`` is in mm."""
    refuse_larger(path, _LARGEST, "Save the image at a lower resolution.")
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: the image cannot be read ({error.strerror}). Check the path.") from error
    if (pixels := _pixels(data)) > _MOST_PIXELS:
        raise InputError(
            f"{path}: has {pixels / 1e6:,.0f} million pixels, and the limit is {_MOST_PIXELS / 1e6:g} million. "
            "Save the image at a lower resolution."
        )
    if data.startswith(b"\x89PNG"):
        return Image(data, "png", width)
    if data.startswith(b"\xff\xd8"):
        return Image(data, "jpg", width)
    if b"<svg" in data:
        return Image(data, "svg", width)
    raise InputError(f"{path}: is not a PNG, JPEG or SVG image. Save it as one of these.")


def _pixels(data: bytes) -> int:
    """As the head of a PNG or JPEG file states them; a small file can unpack to gigabytes. 0 for any other."""
    width = height = 0
    with suppress(struct.error, IndexError):
        if data.startswith(b"\x89PNG") and data[12:16] == b"IHDR":
            width, height = struct.unpack_from(">II", data, 16)
        elif data.startswith(b"\xff\xd8"):
            at = 2
            while data[at] == 0xFF and data[at + 1] not in _JPEG_FRAMES:
                at += 1 if data[at + 1] == 0xFF else 2 + struct.unpack_from(">H", data, at + 2)[0]
            height, width = struct.unpack_from(">HH", data, at + 5) if data[at] == 0xFF else (0, 0)
    return width * height


def qr_code(link: str) -> scene.Scene:
    """Without its quiet zone: the layout leaves room around it."""
    import segno

    # Trying all eight masks would take longer than typesetting the sheet, and each is valid.
    matrix = segno.make_qr(link, error="m", mask=2).matrix
    bars = []
    for y, line in enumerate(reversed(matrix)):
        x = 0
        for dark, run in groupby(line):
            start, x = x, x + len(list(run))
            if dark:
                corners = (start, y), (x, y), (x, y + 1), (start, y + 1)
                bars.append(tuple(_MODULE * complex(*corner) for corner in corners))
    size = round(_MODULE * len(matrix), 2)
    return scene.Scene(size, size, (scene.Path(tuple(bars), scene.Style("none", fill="black"), closed=True),))
