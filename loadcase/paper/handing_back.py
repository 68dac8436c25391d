"""The scanned pages that go back to a student."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from generator.exam.printing.returned import ScannedPage
from grader.scanning.boxes import Rectangle
from loadcase.paper.desk import Desk
from loadcase.paper.pictures import names_on, part_of
from loadcase.record.handins import Handed

_WIDTH = 210.0  # mm, for a picture of unknown size


@dataclass(frozen=True)
class StoredPage:
    """Small enough to send to a worker, which then loads it."""

    picture: Path
    size: tuple[float, float] | None
    boxes: dict[str, Rectangle]
    covered: list[Rectangle]

    def __call__(self) -> ScannedPage:
        with Image.open(self.picture) as picture:
            size = self.size or (_WIDTH, round(_WIDTH * picture.height / picture.width, 1))
        jpeg = part_of(self.picture, size, None, self.covered) if self.covered else self.picture.read_bytes()
        return ScannedPage(jpeg, size, self.boxes)


def pages_of(desk: Desk, entry: Handed | None) -> list[StoredPage]:
    """None while it is not certain that all are this student's. Another's name and link are covered."""
    if entry is None or entry.scan is None or entry.scan.is_disputed:
        return []
    numbers = [*(scans[0] for scans in entry.scan.pages.values()), *entry.scan.extras]
    return [*_stored(desk, numbers, entry)]


def _stored(desk: Desk, numbers: list[int], entry: Handed) -> Iterator[StoredPage]:
    paper, is_borrowed = desk.paper_of(entry), entry.home is not None
    for standing in filter(None, map(desk.stack.standings.get, numbers)):
        page, picture = standing.page, desk.store.picture(standing.page.picture)
        if paper is None or standing.paper is not paper or not picture.is_file():
            continue
        if layout := desk.layout(page):
            covered = names_on(layout[0], page.examined.page) if is_borrowed else []
            yield StoredPage(picture, layout[0].size, {id_: box.box for id_, box in layout[1].items()}, covered)
        elif not is_borrowed or standing.why == "extra":
            yield StoredPage(picture, None, {}, [])
