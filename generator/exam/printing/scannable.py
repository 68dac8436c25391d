"""Making a typeset sheet fit for the scanner: reading where its boxes are, and adding corner marks and codes."""

import io
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pikepdf
import segno

from generator.exam.printing.binding import page_size, saved
from grader.base.errors import InputError
from grader.scanning.boxes import CELL, TICK, Box, Print, Rectangle
from grader.scanning.marks import CODE_SIDE, MARK, MODULES, Code, Point, code_places, mark_centres, sheet_code

LAYOUT_REMEDY = "Copy the parts on document.scanning from today's layouts (see docs/layouts.md), or remove scan = true."

_POINTS = 72 / 25.4
_SCHEME = "loadcase-box:"
_QUIET = 1.5  # mm around a mark or a code


@dataclass(frozen=True)
class Scannable:
    pdf: bytes
    print: Print
    boxes: dict[str, Box]


def scannable(pdf: bytes, exam: str, digest: str | None, file: str) -> Scannable:
    """``exam`` stands for the exam and ``digest`` for the sheet's problems; the extra sheet has none."""
    with pikepdf.open(io.BytesIO(pdf)) as sheet:
        width, height = (round(side / _POINTS, 2) for side in page_size(sheet))
        found = [each for number, page in enumerate(sheet.pages, 1) for each in _taken_boxes(page, number, height)]
        boxes, ids = (
            {name: box for name, box in found if name != "id"},
            tuple(box for name, box in found if name == "id"),
        )
        head = round(boxes.pop("head").box[1] - 1, 2) if "head" in boxes else 0
        # A sheet whose boxes have moved gets another code, so an earlier print is never read at the wrong places.
        places = json.dumps([[name, box.page, *map(round, box.box)] for name, box in found])
        code = sheet_code(exam, digest and digest + places)
        for number, page in enumerate(sheet.pages, 1):
            page.contents_add(b"q\n", prepend=True)
            page.contents_add(b"\nQ\n" + _marks((width, height), code, number))
            page.contents_coalesce()
        return Scannable(
            saved(sheet), Print(code, digest or "", file, (width, height), len(sheet.pages), ids, head), boxes
        )


def _taken_boxes(page: pikepdf.Page, number: int, height: float) -> Iterator[tuple[str, Box]]:
    """Those that the layout reports as links, which are removed."""
    places: dict[tuple[str, str], list[Rectangle]] = {}
    kept = []
    for link in page.obj.get("/Annots", pikepdf.Array()).as_list():
        if (address := str(link.get("/A", pikepdf.Dictionary()).get("/URI", ""))).startswith(_SCHEME):
            name, _, sort = address.removeprefix(_SCHEME).partition("/")
            frame = pikepdf.Rectangle(*map(float, link.Rect.as_list()))
            place = frame.llx / _POINTS, height - frame.ury / _POINTS, frame.width / _POINTS, frame.height / _POINTS
            places.setdefault((name, sort), []).append(_rounded(*place))
        else:
            kept.append(link)
    page.obj.Annots = pikepdf.Array(kept)
    for (name, sort), parts in places.items():
        x, y, wide, tall = parts[0]
        if sort == "tick":
            yield name, Box(number, _rounded(x, y, parts[-1][0] + TICK - x, tall), tuple(parts), ticks=True)
        else:
            count = round(wide / CELL[0]) if sort == "cells" else 0
            yield (
                name,
                Box(
                    number, parts[0], tuple(_rounded(x + n * wide / count, y, wide / count, tall) for n in range(count))
                ),
            )


def _rounded(x: float, y: float, width: float, height: float) -> Rectangle:
    return round(x, 2), round(y, 2), round(width, 2), round(height, 2)


def _marks(size: Point, sheet: str, page: int) -> bytes:
    """Drawing commands, in mm from the top left."""
    commands = [f"q {_POINTS:.6f} 0 0 {-_POINTS:.6f} 0 {size[1] * _POINTS:.3f} cm 0 g"]
    commands += [f"{x - MARK / 2:.2f} {y - MARK / 2:.2f} {MARK} {MARK} re f" for x, y in mark_centres(size)]
    for corner, (x, y) in enumerate(code_places(size)):
        matrix = segno.make_qr(Code(sheet, page, corner).text, error="q", version=1, mask=2).matrix
        commands.append(f"q {CODE_SIDE / MODULES:.4f} 0 0 {CODE_SIDE / MODULES:.4f} {x:.2f} {y:.2f} cm")
        commands += [f"{i} {j} 1 1 re" for j, line in enumerate(matrix) for i, dark in enumerate(line) if dark]
        commands.append("f Q")
    return "\n".join([*commands, "Q\n"]).encode()


def check_layout(unmarked: bytes, made: Scannable, questions: Sequence[str], wants_id: bool, layouts: object) -> None:
    """An instructor's own layouts may report no boxes, or print where the marks belong."""
    import numpy as np
    import pypdfium2

    if missing := [id_ for id_ in questions if id_ not in made.boxes] + ["the id"] * (wants_id and not made.print.ids):
        raise InputError(f"{layouts}: these layouts do not report where the box of {missing[0]} is. {LAYOUT_REMEDY}")
    size = made.print.size
    zones = [(x - MARK / 2, y - MARK / 2, MARK) for x, y in mark_centres(size)]
    zones += [(x, y, CODE_SIDE) for x, y in code_places(size)]
    with pypdfium2.PdfDocument(unmarked) as sheet:
        for page in sheet:
            picture = page.render(scale=2 / _POINTS, grayscale=True).to_numpy()  # two pixels to the mm
            for x, y, side in zones:
                rows, columns = (slice(int(2 * (at - _QUIET)), int(2 * (at + side + _QUIET))) for at in (y, x))
                if np.min(picture[rows, columns]) < 230:
                    raise InputError(
                        f"{layouts}: these layouts print where the scanner's marks belong. {LAYOUT_REMEDY}"
                    )
