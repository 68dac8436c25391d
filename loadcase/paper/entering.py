"""Bringing the record up to date with the sorted stack. It only adds, and never undoes what a person has read."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from msgspec.structs import replace

from grader.key.ids import normal_id, sheet_digest
from grader.key.model import Student
from grader.kinds import kind_of
from grader.marking.scanned import Scanned
from grader.marking.settling import as_decimal
from grader.reading.numerals import DECIMAL_MARK
from grader.reading.spelling import is_blank
from loadcase.paper.sorting import Paper
from loadcase.record.counting import by_place, is_shared, place_of, standing
from loadcase.record.handins import Action, Handed, HandIns, Scan


def enter_papers(
    record: HandIns, papers: Sequence[Paper], sheets: Mapping[str, Student], names: Mapping[str, str], author: str = ""
) -> None:
    """Call it in a transaction. ``names`` go by id. A paper whose pages are as they were is left alone."""
    entries = record.all()
    stands = [each for each in standing(entries) if each.sheet in sheets]
    last = {each.scan.paper: each.scan for each in entries if each.scan and each.sheet in sheets}
    counting = {place: own[-1] for place, own in by_place(stands, sheets).items()}
    holders = {number: each for each in stands if each.scan for number in each.scan.numbers}
    used = {paper.name: paper for paper in papers if paper.is_used}
    withdrawn = withdrawn_papers(entries)
    for entry in stands:
        if entry.scan and entry.scan.paper not in used:
            record.add_like(entry, "withdrawal", author, scan=Scan(entry.scan.paper, {}, [], [], {}, [], ""))
    for paper in used.values():
        scan = _pages_of(paper)
        if paper.name in last and replace(last[paper.name], boxes={}, empty=[]) == scan:
            continue
        was = withdrawn.get(paper.name)
        if was and was.named == scan.named and not set(was.numbers).isdisjoint(scan.numbers):
            continue
        home = None if is_shared(paper.sheet) or not paper.apart else "" if paper.print.ids else paper.student
        stored = counting.get(place_of(paper.sheet, paper.who, home))
        stored = stored if stored and stored.sheet == sheet_digest(paper.sheet) else None
        held = [holders[number] for number in scan.numbers if number in holders]
        is_own = stored and (not stored.scan or stored.scan.paper == paper.name)
        _enter(record, paper, scan, stored if is_own else None, held, home, names, author)


def withdrawn_papers(entries: Sequence[Handed]) -> dict[str, Scan]:
    """Those that a person has withdrawn. They stay so until they are restored, or given to somebody else."""
    stands = {each.scan.paper for each in standing(entries) if each.scan}
    last = {each.scan.paper: each.scan for each in entries if each.scan}
    return {paper: scan for paper, scan in last.items() if scan.pages and paper not in stands}


def _pages_of(paper: Paper) -> Scan:
    pages = {at: [page.number for page in scans] for at, scans in paper.pages.items()}
    rivals, extras = [page.number for page in paper.rivals], [page.number for page in paper.extras]
    return Scan(paper.name, pages, rivals, extras, {}, [], paper.student, paper.clashes)


def _enter(
    record: HandIns,
    paper: Paper,
    scan: Scan,
    stored: Handed | None,
    held: Sequence[Handed],
    home: str | None,
    names: Mapping[str, str],
    author: str,
) -> None:
    """``stored`` is the paper's entry so far, and ``held`` are those that had its pages."""
    answers, boxes, language = {}, {}, paper.sheet.language
    for id_ in (question.id for question in paper.sheet.results):
        read, at = _reading(paper, id_, language)
        here = scan.pages.get(at, [])
        holder = next((each for each in held if each.scan and not set(here).isdisjoint(each.scan.numbers)), None)
        seen, differing = _known(stored or holder, id_, read, at, here)
        if seen is None and stored and holder and holder is not stored:
            seen, _ = _known(holder, id_, read, at, here)
        if seen is None:
            boxes[id_] = read if differing is None else Scanned(read.text, (differing,), "differs")
        answers[id_] = read.text if seen is None else seen
    by_hand = (question.id for question in paper.sheet.questions if kind_of(question).by_hand)
    empty = [id_ for id_ in by_hand if _reading(paper, id_, language)[0] == Scanned("")]
    student = paper.who
    if stored and not paper.student and not (stored.scan and stored.scan.named):
        student = stored.student  # somebody has typed the id of this copy
    earlier = stored or next(iter(held), None)
    listed = names.get(student) if paper.print.ids or home else ""  # a sheet with a name needs none
    name = listed or (earlier.name if earlier and normal_id(earlier.student) == normal_id(student) else "")
    action: Action = "correction" if stored else "move" if earlier else "entry"
    record.add(
        *(sheet_digest(paper.sheet), student, name, answers, "scan", datetime.now(UTC)),
        action=action,
        refers=earlier.receipt if earlier else "",
        author=author,
        scan=replace(scan, boxes=boxes, empty=empty),
        home=home,
    )


def _known(
    entry: Handed | None, id_: str, read: Scanned, at: int, here: Sequence[int]
) -> tuple[str | None, str | None]:
    """What a person has read in this box; or else another answer that was stored for it, which a person must see."""
    if entry is None or id_ not in entry.answers:
        return None, None
    text = entry.answers[id_]
    if entry.scan and id_ in entry.scan.boxes:
        box = entry.scan.boxes[id_]
        return None, box.others[0] if box.doubt == "differs" else None
    if entry.scan:
        if then := entry.scan.pages.get(at):
            return None if set(then).isdisjoint(here) else text, None
        return None if here and is_blank(text) else text, None  # it was read from the paper, as its page was missing
    if is_blank(text):
        return None, None
    if entry.via == "paper":
        return text, None
    return None, None if as_decimal(text) == as_decimal(read.text) else text


def _reading(paper: Paper, id_: str, language: str) -> tuple[Scanned, int]:
    """What all scans of its page say about a box, with the sheet's decimal mark; and which page that is."""
    at = paper.boxes[id_].page if id_ in paper.boxes else 0
    scans = [page for page in paper.pages.get(at, ()) if id_ in page.examined.boxes]
    if not scans:
        return Scanned("", doubt="missing"), at
    best = scans[0].examined.boxes[id_]
    again = [page.examined.boxes[id_] for page in scans[1:] if page.examined.is_written]
    others = [*best.others, *(box.text for box in again if not box.doubt)]
    rivals = [page.examined.boxes[id_] for page in paper.rivals if id_ in page.examined.boxes]
    doubt = best.doubt
    if paper.clashes or any(box.doubt or box.text not in (best.text, *others) for box in rivals):
        doubt = "two-pages"
    others += [box.text for box in rivals]
    mark = DECIMAL_MARK(language)
    text, *others = dict.fromkeys(each.replace(".", mark) for each in (best.text, *others))
    return Scanned(text, tuple(others), doubt, tuple(each.replace(".", mark) for each in best.remote)), at
