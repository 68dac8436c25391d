"""One exam's scans: what the command and the pages ask of them."""

import secrets
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from pathlib import Path

from msgspec.structs import replace

from grader.base.files import write_file
from grader.key.ids import normal_id, sheet_digest
from grader.key.model import Key, Student
from grader.marking.settling import as_decimal
from grader.scanning.boxes import Box, Print, load_boxes
from grader.scanning.shelf import Shelf
from loadcase.paper.entering import enter_papers, withdrawn_papers
from loadcase.paper.intake import examine_all
from loadcase.paper.sorting import Paper, Stack, sort_stack
from loadcase.paper.store import Page, Placing, ScanStore
from loadcase.record.counting import by_place, is_shared, standing
from loadcase.record.handins import Handed, HandIns


class Desk:
    """It is made for one state of the exam's folder. Raises `InputError` if the sheets are not for scanning."""

    def __init__(self, folder: Path, key: Key, record: HandIns) -> None:
        self.folder, self.key, self.record, self.store = folder, key, record, ScanStore(record)
        self.sheets = {sheet_digest(sheet): sheet for sheet in key.students}
        self.prints = load_boxes(folder).prints
        self.has_names = not any(each.ids for each in self.prints.values())
        """Whether each sheet was printed for one student. If not, students write their ids into cells."""
        self._sorted: tuple[object, Stack] | None = None

    @cached_property
    def shelf(self) -> Shelf:
        return Shelf(self.folder)

    def names(self) -> dict[str, str]:
        """The class by id, as far as it is known."""
        return {sheet.id: sheet.name for sheet in self.key.students} if self.has_names else self.store.students()

    @property
    def stack(self) -> Stack:
        with self.record.database.lock:
            if self._sorted is None or self._sorted[0] != self.store.stamp():
                stamp, pages = self.store.stamp(), [*self.store.pages().values()]
                self._sorted = stamp, sort_stack(pages, self.sheets, self.shelf, [*self.names()])
            return self._sorted[1]

    def read_new_pages(self, progress: Callable[[int, int], None], jobs: int | None = None) -> None:
        examine_all(self.store, self.folder, [*self.names()], progress, jobs)
        self.bring_up_to_date("")

    def bring_up_to_date(self, author: str) -> None:
        with self.record.database.transaction():
            self._enter(author)

    def _enter(self, author: str) -> None:
        stack = self.stack
        enter_papers(self.record, stack.papers, self.sheets, self.names(), author)
        self.store.summarise(len(stack.standings), len(stack.open_pages) + len(stack.open_papers))

    def missing(self) -> list[tuple[str, int]]:
        """Students and pages. A student on the list of whom nothing is there misses all, unless they handed in."""
        found, papers = [], self.stack.papers
        for paper in papers:
            wanted = (
                {box.page for box in paper.boxes.values()}
                if is_shared(paper.sheet)
                else range(1, paper.print.pages + 1)
            )
            if paper.is_used or self.has_names:
                found += [(paper.who, number) for number in sorted(wanted) if number not in paper.pages]
        handed = by_place(standing(self.record.all()), self.sheets).values()
        there = {normal_id(who) for who in (*(paper.who for paper in papers), *(own[-1].student for own in handed))}
        for id_ in (id_ for id_ in self.names() if normal_id(id_) not in there):
            found += [(id_, number + 1) for number in range(self.prints[id_].pages if self.has_names else 1)]
        return list(dict.fromkeys(found))

    def absent(self) -> list[str]:
        """Those whose sheets are unused, and who have handed in nothing else."""
        there = {own[-1].student for own in by_place(standing(self.record.all()), self.sheets).values()}
        return [paper.who for paper in self.stack.papers if not paper.is_used and paper.who not in there]

    def withdrawn(self) -> list[str]:
        papers = withdrawn_papers(self.record.all())
        return [paper.who for paper in self.stack.papers if paper.name in papers]

    def place(self, pages: Iterable[Page], placing: Placing, student: str, author: str) -> None:
        """Say whose the pages are, or leave them out; with no ``placing``, take back what was said."""
        with self.record.database.transaction():
            try:
                for page in pages:
                    # What a person has said about a page without a code holds through a later change of its student.
                    known = (page.examined, page.picture) if placing else (None, "")
                    self.store.place(page.number, placing, student, author, *known)
                self._enter(author)
            except BaseException:
                self._sorted = None
                raise

    def place_as(self, page: Page, sheet: Student, number: int, placing: Placing, student: str, author: str) -> None:
        """Say which page of which sheet it is, where its codes cannot be read."""
        from grader.scanning.page import close_files, examine

        own = (paper.print for paper in self.stack.papers if paper.sheet is sheet)
        assumed = next(own, self.prints[sheet.id]).code, number
        try:
            examined, jpeg = examine(self.store.original(page.file), page.index, self.shelf, assumed)
        finally:
            close_files()
        picture = f"{page.file.digest[:16]}-{page.index + 1}-{secrets.token_hex(4)}.jpg" if jpeg else ""
        if jpeg:
            write_file(self.store.picture(picture), jpeg, durable=True)
        self.place([Page(page.number, page.file, page.index, examined, picture)], placing, student, author)

    def paper_of(self, entry: Handed) -> Paper | None:
        return next((paper for paper in self.stack.papers if entry.scan and paper.name == entry.scan.paper), None)

    def page(self, number: int) -> Page | None:
        found = self.stack.standings.get(number)
        return found.page if found else None

    def layout(self, page: Page) -> tuple[Print, dict[str, Box]] | None:
        """Its sheet and the boxes on it, if its picture shows them in their places."""
        found = self.shelf.find(page.examined.sheet) if page.examined.is_flat else None
        return found and (found[0], {id_: box for id_, box in found[1].items() if box.page == page.examined.page})

    def box_page(self, entry: Handed, id_: str) -> Page | None:
        """The scanned page on which this entry has that question."""
        standings = self.stack.standings
        shown = (standings.get(scans[0]) for scans in (entry.scan.pages.values() if entry.scan else ()))
        return next((each.page for each in shown if each and id_ in each.page.examined.boxes), None)


def with_readings(record: HandIns, entry: Handed, readings: Mapping[str, str], author: str) -> str:
    """Adds the entry again, with what a person has read in some boxes."""
    assert entry.scan
    unseen = {id_: box for id_, box in entry.scan.boxes.items() if id_ not in readings}
    answers = entry.answers | {id_: as_decimal(text.strip()) for id_, text in readings.items()}
    return record.add_like(entry, "correction", author, answers=answers, scan=replace(entry.scan, boxes=unseen))
