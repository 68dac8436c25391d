"""Parts of a scanned page, for people to look at."""

import io
from collections.abc import Iterable
from pathlib import Path

from PIL import Image, ImageDraw

from grader.scanning.boxes import Print, Rectangle

_MARGIN = 24  # mm at the top and the bottom of a page, which hold the id and the codes
_COVER, _FRAME = 235, (40, 110, 230)


def names_on(print_: Print, page: int) -> list[Rectangle]:
    """The parts of a page that tell whose it is, and hold the private link."""
    width, height = print_.size
    top = max(_MARGIN, print_.head if page == 1 else 0)
    return [(0, 0, width, top), (0, height - _MARGIN + 2, width / 2, _MARGIN)]


def around(box: Rectangle, beside: float, above: float, size: tuple[float, float]) -> Rectangle:
    """The box with a margin, within a page of this size."""
    left, top = max(box[0] - beside, 0), max(box[1] - above, 0)
    return left, top, min(box[0] + box[2] + beside, size[0]) - left, min(box[1] + box[3] + above, size[1]) - top


def part_of(
    picture: Path,
    size: tuple[float, float],
    part: Rectangle | None,
    covered: Iterable[Rectangle] = (),
    framed: Rectangle | None = None,
) -> bytes:
    """As JPEG. The picture shows a whole page of this ``size``, and all places are in mm."""
    with Image.open(picture) as stored:
        page = stored.convert("RGB") if framed else stored
        scale = page.width / size[0]

        def pixels(x: float, y: float, width: float, height: float) -> tuple[int, int, int, int]:
            return round(x * scale), round(y * scale), round((x + width) * scale), round((y + height) * scale)

        for each in covered:
            ImageDraw.Draw(page).rectangle(pixels(*each), fill=(_COVER,) * len(page.getbands()))
        if framed:
            ImageDraw.Draw(page).rectangle(pixels(*around(framed, 1.2, 1.2, size)), outline=_FRAME, width=1)
        (page.crop(pixels(*part)) if part else page).save(jpeg := io.BytesIO(), "JPEG", quality=80)
    return jpeg.getvalue()
