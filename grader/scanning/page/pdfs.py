"""Pictures of the pages of PDF files: of scans, and of the sheets as they were issued."""

import math
import os
import threading
from pathlib import Path

import numpy as np
import pypdfium2
import pypdfium2.raw

from grader.scanning.page.pictures import Picture

PDFIUM = threading.RLock()
"""Held during every use of pdfium, which is not thread-safe."""
if hasattr(os, "register_at_fork"):  # a child must not inherit a lock that another thread holds
    os.register_at_fork(before=PDFIUM.acquire, after_in_parent=PDFIUM.release, after_in_child=PDFIUM.release)

MOST_PIXELS = 80_000_000
"""Of one image. A4 at 600 dpi has 35 million."""
LONGEST_SIDE = 3600
"""Larger pictures are reduced. A4 at 300 dpi is not."""

_USUAL_SIDE = 2376  # A4 at 8 pixels per mm


def open_pdf(path: Path) -> pypdfium2.PdfDocument:
    """pdfium reads only those parts of the file that it needs."""
    document = pypdfium2.PdfDocument(path)
    document.init_forms()
    return document


def scanned_page(document: pypdfium2.PdfDocument, index: int) -> Picture:
    """As fine as its images are, whatever size the page claims to have."""
    page = document[index]
    try:
        width, height = page.get_size()
        images = list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
        pixels = [math.prod(image.get_px_size()) for image in images]
        if max(pixels, default=0) > MOST_PIXELS or sum(pixels) > 2 * MOST_PIXELS:
            raise ValueError("the page has too many pixels")
        side = float(_USUAL_SIDE)
        if images:
            a, b, c, d, _, _ = images[pixels.index(max(pixels))].get_matrix().get()
            native = max(width, height) * math.sqrt(max(pixels) / max(abs(a * d - b * c), 1e-9))
            side = min(native, LONGEST_SIDE) if native >= 1600 else side
        # The size is rounded up, and an image that misses it by one pixel is blurred by resampling.
        bitmap = page.render(scale=(side - 0.01) / max(width, height), may_draw_forms=True, draw_annots=True)
        try:
            picture = np.array(bitmap.to_numpy()[..., :3])
        finally:
            bitmap.close()
        if images and picture.min() == 255:
            images[0].get_bitmap()  # raises if it is white only because it cannot be decoded
        return picture
    finally:
        page.close()


def issued_page(path: Path, page: int, size: tuple[float, float], scale: int) -> Picture:
    """In grey, with exactly ``scale`` pixels per mm. ``page`` counts from 1."""
    width, height = (round(side * scale) for side in size)
    with PDFIUM, pypdfium2.PdfDocument(path.read_bytes()) as document:
        bitmap = pypdfium2.PdfBitmap.new_native(width, height, pypdfium2.raw.FPDFBitmap_Gray)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        loaded = document[page - 1]
        pypdfium2.raw.FPDF_RenderPageBitmap(bitmap, loaded, 0, 0, width, height, 0, 0)
        picture = np.array(bitmap.to_numpy()).reshape(height, width)
        bitmap.close()
        return picture
