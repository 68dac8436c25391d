"""Pictures that do not come from a model: image files and QR codes."""

from itertools import groupby
from pathlib import Path

from generator.figures.drawing import scene
from generator.render.document import Image
from grader.base.errors import InputError

_MODULE = 0.6  # mm; phones read this size from a photocopy


def read_image(path: Path, width: float = 80) -> Image:
    """The kind of image is taken from its content. ``width`` is in mm."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: the image cannot be read ({error.strerror}). Check the path.") from error
    if data.startswith(b"\x89PNG"):
        return Image(data, "png", width)
    if data.startswith(b"\xff\xd8"):
        return Image(data, "jpg", width)
    if b"<svg" in data:
        return Image(data, "svg", width)
    raise InputError(f"{path}: is not a PNG, JPEG or SVG image. Save it as one of these.")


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
