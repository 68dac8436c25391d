"""Pictures of the pages of TIFF, JPEG and PNG files."""

import struct
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np
from PIL import ExifTags, Image, ImageOps, JpegImagePlugin, PngImagePlugin, TiffImagePlugin

from grader.scanning.page.pdfs import LONGEST_SIDE, MOST_PIXELS
from grader.scanning.page.pictures import Picture

_READERS: dict[str, Callable[[Path], Image.Image]] = {
    "TIFF": TiffImagePlugin.TiffImageFile,
    "JPEG": JpegImagePlugin.JpegImageFile,
    "PNG": PngImagePlugin.PngImageFile,
}


def open_image(path: Path, kind: str) -> Image.Image:
    """Reads the head alone. `Image.open` would apply a limit on pixels of its own, and warn."""
    return _READERS[kind](path)


def count_tiff(path: Path) -> int:
    """Follows the chain of pages, and raises where it is broken. Pillow would take that for the last page."""
    with path.open("rb") as file:
        order = "<" if file.read(2) == b"II" else ">"

        def number(form: str) -> int:
            return struct.unpack(order + form, file.read(struct.calcsize(order + form)))[0]

        start, count, entry, offset = (8, "Q", 20, "Q") if number("H") == 43 else (4, "H", 12, "I")  # 43 is BigTIFF
        file.seek(start)
        seen = set()
        while (place := number(offset)) and place not in seen:
            seen.add(place)
            file.seek(place)
            file.seek(number(count) * entry, 1)
        return len(seen)


def scanned_image(image: Image.Image, index: int) -> Picture:
    """Upright, with square pixels, and on white."""
    image.seek(index)
    if image.width * image.height > MOST_PIXELS:
        raise ValueError("the page has too many pixels")
    across, down = (float(value) for value in image.info.get("dpi", (1, 1)))
    tallness = across / down if across > 0 and down > 0 and 0.2 < across / down < 5 else 1.0  # of a pixel
    if image.getexif().get(ExifTags.Base.Orientation) in (5, 6, 7, 8):
        tallness = 1 / tallness
    if (excess := max(image.size) / (0.8 * LONGEST_SIDE)) >= 2:
        image.draft(None, (int(image.width / excess), int(image.height / excess)))
    image.load()
    ImageOps.exif_transpose(image, in_place=True)
    plain = _plain(image)
    width, height = plain.width * max(1, 1 / tallness), plain.height * max(1, tallness)
    factor = min(1, LONGEST_SIDE / max(width, height))
    if (size := (max(1, round(width * factor)), max(1, round(height * factor)))) != plain.size:
        plain = plain.resize(size, Image.Resampling.BOX if factor < 0.6 else Image.Resampling.BILINEAR)
    return np.array(plain) if plain.mode == "L" else cv2.cvtColor(np.asarray(plain), cv2.COLOR_RGB2BGR)


def _plain(image: Image.Image) -> Image.Image:
    """In the mode L or RGB."""
    if image.mode.startswith(("I", "F")):  # 16 bits or more, which Pillow would clip and not scale
        values = np.asarray(image)
        white = max(float(values.max()), 1e-9)
        return Image.fromarray(cv2.convertScaleAbs(values.astype(values.dtype.newbyteorder("=")), alpha=255 / white))
    if image.has_transparency_data:
        paper, layer = Image.new("RGB", image.size, "white"), image.convert("RGBA")
        paper.paste(layer, mask=layer)
        return paper
    return image if image.mode in ("L", "RGB") else image.convert("L" if image.mode == "1" else "RGB")
