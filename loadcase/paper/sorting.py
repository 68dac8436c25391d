"""Sorting scanned pages into students' papers, and what is left over for a person."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from grader.key.ids import normal_id
from grader.key.model import Student
from grader.scanning.boxes import Box, Print
from grader.scanning.ink import same_writing
from grader.scanning.shelf import Shelf
from loadcase.paper.store import Page
from loadcase.record.counting import is_shared

Status = Literal["read", "duplicate", "foreign", "unreadable"]
Why = Literal[
    "", "extra", "blank", "discarded", "other-exam", "other-sheet", "no-code", "damaged", "no-student", "other-writing"
]
NEEDS_A_PERSON = ("no-code", "damaged", "no-student", "other-writing", "other-sheet")


@dataclass
class Paper:
    """One student's pages."""

    sheet: Student
    print: Print
    boxes: Mapping[str, Box]
    apart: str  # the student's id, where the sheet alone does not say whose it is
    student: str = ""  # empty while the id on a copy is not certain
    pages: dict[int, list[Page]] = field(default_factory=dict)  # by the sheet's page, its scans, the best first
    rivals: list[Page] = field(default_factory=list)  # pages that are there again with other writing
    extras: list[Page] = field(default_factory=list)
    clashes: bool = False  # its student has another paper

    @property
    def name(self) -> str:
        return f"{self.sheet.id}\n{normal_id(self.apart)}"

    @property
    def who(self) -> str:
        return self.student or self.sheet.id

    @property
    def all_pages(self) -> list[Page]:
        return [page for scans in self.pages.values() for page in scans]

    @property
    def is_unanswered(self) -> bool:
        """It counts as handed in, though only a stain may make it look used."""
        boxes = (box for page in self.all_pages for box in page.examined.boxes.values())
        return self.is_used and len(self.pages) == self.print.pages and not any(box.text or box.doubt for box in boxes)

    @property
    def is_used(self) -> bool:
        """A sheet without any writing was not used: its student was absent, and did not earn zero."""
        return any(_is_written(page) or page.placing for page in self.all_pages) or bool(self.extras)


@dataclass(frozen=True)
class Standing:
    page: Page
    status: Status
    why: Why = ""
    paper: Paper | None = None


@dataclass(frozen=True)
class Stack:
    papers: list[Paper]
    standings: dict[int, Standing]  # by page number

    @property
    def open_pages(self) -> list[Standing]:
        return [each for each in self.standings.values() if each.why in NEEDS_A_PERSON]

    @property
    def open_papers(self) -> list[Paper]:
        return [paper for paper in self.papers if paper.is_used and (paper.clashes or not paper.student)]


def sort_stack(pages: Sequence[Page], sheets: Mapping[str, Student], shelf: Shelf, class_list: Sequence[str]) -> Stack:
    """``sheets`` go by their digests."""
    return _Sorter(sheets, shelf, class_list).sort(pages)


def _is_written(page: Page) -> bool:
    seen = page.examined
    boxes = [*seen.boxes.values(), *([seen.id] if seen.id else [])]
    return seen.is_written or not seen.is_flat or any(box.text or box.doubt == "by-eye" for box in boxes)


def _doubts(page: Page) -> tuple[bool, int]:
    return not page.examined.is_flat, sum(box.doubt not in ("", "by-eye") for box in page.examined.boxes.values())


class _Sorter:
    def __init__(self, sheets: Mapping[str, Student], shelf: Shelf, class_list: Sequence[str]) -> None:
        self.sheets, self.shelf = sheets, shelf
        self.listed = {normal_id(id_): id_ for id_ in class_list}
        self.papers: dict[tuple[str, str], Paper] = {}
        self.standings: dict[int, Standing] = {}
        self.moved: set[str] = set()  # the sheets whose whole paper a person has given to another student

    def sort(self, pages: Sequence[Page]) -> Stack:
        prints = {page.number: self._print(page) for page in pages}
        on_sheets: defaultdict[str, set[str]] = defaultdict(set)
        for page in pages:
            if (print_ := prints[page.number]) and print_.digest and (id_ := self._named(page)):
                on_sheets[normal_id(id_)].add(print_.digest)
        twice = {id_ for id_, digests in on_sheets.items() if len(digests) > 1}
        for page in pages:
            if (print_ := prints[page.number]) and print_.digest and not print_.ids and page.placing == "own":
                owner = self.sheets[print_.digest].id
                self.moved |= {owner} if normal_id(page.student) != normal_id(owner) else set()
        loose = [page for page in pages if not self._put_on_paper(page, prints[page.number], twice)]
        for paper in self.papers.values():
            self._choose_scans(paper)
            paper.student = paper.student or self._student(paper, twice)
        used = [paper for paper in self.papers.values() if paper.is_used and paper.student]
        counts = Counter(normal_id(paper.student) for paper in used)
        for paper in used:
            paper.clashes = counts[normal_id(paper.student)] > 1
        owners = {normal_id(paper.who): paper for paper in sorted(self.papers.values(), key=lambda each: each.is_used)}
        for page in loose:
            self._put_aside(page, prints[page.number], owners)
        return Stack([*self.papers.values()], {page.number: self.standings[page.number] for page in pages})

    def _print(self, page: Page) -> Print | None:
        found = self.shelf.find(page.examined.sheet) if page.examined.finding == "read" else None
        is_current = found and (not found[0].digest or found[0].digest in self.sheets)
        return found[0] if found and is_current and page.placing != "discard" else None

    def _named(self, page: Page) -> str:
        """By a person, or by cells that leave no doubt. With a class list, the cells must name somebody on it."""
        read = page.examined.id
        if page.student or not read or read.doubt:
            return self.listed.get(normal_id(page.student), page.student)
        return self.listed.get(normal_id(read.text), "") if self.listed else read.text

    def _sure(self, page: Page, twice: set[str]) -> str:
        """One id on two sheets is a misreading or a slip of the pen."""
        id_ = self._named(page)
        return id_ if page.student or normal_id(id_) not in twice else ""

    def _put_on_paper(self, page: Page, print_: Print | None, twice: set[str]) -> bool:
        if print_ is None or not print_.digest:
            return False
        sheet = self.sheets[print_.digest]
        if is_shared(sheet):
            apart = self._sure(page, twice)
        else:
            is_other = page.placing == "apart" if print_.ids else normal_id(page.student) != normal_id(sheet.id)
            apart = self._named(page) if page.student and is_other else ""
        if (is_shared(sheet) and not apart) or (sheet.id in self.moved and not page.student):
            self.standings[page.number] = Standing(page, "read", "no-student" if _is_written(page) else "")
            return True
        boxes = found[1] if (found := self.shelf.find(print_.code)) else {}
        paper = self.papers.setdefault((sheet.id, normal_id(apart)), Paper(sheet, print_, boxes, apart, apart))
        paper.pages.setdefault(page.examined.page, []).append(page)
        return True

    def _choose_scans(self, paper: Paper) -> None:
        """A scan that shows nothing gives way to any that does, and a doubtful one to a clearer of the same writing."""
        for number, scans in sorted(paper.pages.items()):
            telling = [page for page in scans if page.examined.is_flat and _is_written(page)]
            first = (telling or sorted(scans, key=lambda page: not _is_written(page)))[0]
            rivals = [page for page in telling[1:] if not same_writing(first.examined.ink, page.examined.ink)]
            best = min((page for page in telling if page not in rivals), key=_doubts, default=first)
            del paper.pages[number]  # so that they end up in order
            paper.pages[number] = [best, *(page for page in scans if page is not best and page not in rivals)]
            paper.rivals += rivals
            for page in scans:
                why: Why = "other-writing" if page in rivals else ""
                self.standings[page.number] = Standing(page, "read" if page is best else "duplicate", why, paper)

    def _student(self, paper: Paper, twice: set[str]) -> str:
        if not paper.print.ids:
            return paper.sheet.id
        if told := [page for page in paper.all_pages if page.student]:
            return self._named(max(told, key=lambda page: page.placed))
        ids = {self._sure(scans[0], twice) for scans in paper.pages.values() if scans[0].examined.id}
        return ids.pop() if len(ids) == 1 else ""

    def _put_aside(self, page: Page, print_: Print | None, owners: Mapping[str, Paper]) -> None:
        """Extra sheets and backs join their student's paper."""
        finding, owner = page.examined.finding, owners.get(normal_id(self._named(page)))
        status: Status
        why: Why
        if page.placing == "discard":
            status, why = "foreign", "discarded"
        elif owner and page.picture and (page.student or print_):
            if any(page.examined.ink and same_writing(page.examined.ink, each.examined.ink) for each in owner.extras):
                self.standings[page.number] = Standing(page, "duplicate", "extra", owner)
            else:
                owner.extras.append(page)
                self.standings[page.number] = Standing(page, "read", "extra", owner)
            return
        elif print_:
            status, why = ("read", "no-student") if _is_written(page) else ("read", "blank")
        elif finding in ("no-code", "damaged"):
            status, why = "unreadable", finding
        else:
            status, why = "foreign", "other-sheet" if finding == "read" else finding
        self.standings[page.number] = Standing(page, status, why)
