"""Which entry of the record counts. Every page and `grade` ask here."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from grader.base.text import Text
from grader.key.ids import normal_id, question_ids, sheet_digest
from grader.key.model import Key, Student
from grader.marking.settling import as_decimal
from grader.marking.submissions import Notice, Submission
from grader.reading.spelling import is_blank
from grader.tables.writing import csv_text
from loadcase.record.handins import FILE, Handed, HandIns

_STALE = Text(
    "The submission {receipt} of {who} was for a sheet that the exam no longer has. It is kept, but not marked.",
    "Die Abgabe {receipt} von {who} gehört zu einem Blatt, das die Prüfung nicht mehr enthält. "
    "Sie bleibt gespeichert, ist aber nicht bewertet.",
)
_UNFINISHED = Text(
    "Scanned pages that have not been read yet: {count}. Unless that is going on, run `loadcase scan` again.",
    "Gescannte Seiten, die noch nicht gelesen sind: {count}. Falls das nicht gerade läuft, starten Sie "
    "`loadcase scan` erneut.",
)
_OPEN = Text(
    "Scanned pages or papers that a person has to assign: {count}. Until then, marks may be missing or incomplete.",
    "Gescannte Seiten oder Arbeiten, die ein Mensch zuordnen muss: {count}. Bis dahin können Bewertungen fehlen.",
)


def standing(entries: Sequence[Handed]) -> list[Handed]:
    """Without the withdrawals and what they withdraw."""
    withdrawn = {each.refers for each in entries if each.action == "withdrawal"}
    return [each for each in entries if each.action != "withdrawal" and each.receipt not in withdrawn]


def is_shared(sheet: Student) -> bool:
    """A group's sheet, of which several students have a copy."""
    return sheet.id == sheet.group and not sheet.name


def place_of(sheet: Student, student: str, home: str | None = None) -> tuple[str, str]:
    """Of the entries with one place, the latest counts. A sheet that is not shared is one place, whoever is named."""
    if home is None:
        home = "" if is_shared(sheet) else sheet.id
    return (home, "") if home else ("", normal_id(student))


def page_receipt(number: int) -> str:
    """Ties points for working to the scanned page that it is on."""
    return f"page {number}"


def by_place(entries: Sequence[Handed], sheets: Mapping[str, Student]) -> dict[tuple[str, str], list[Handed]]:
    """``sheets`` go by their digests. Entries for other sheets are left out."""
    places: dict[tuple[str, str], list[Handed]] = {}
    for each in entries:
        if sheet := sheets.get(each.sheet):
            places.setdefault(place_of(sheet, each.student, each.home), []).append(each)
    return places


def lost_answers(stored: Handed, typed: Mapping[str, str]) -> list[str]:
    """The questions that are answered in the stored entry, and no longer in ``typed``."""
    return [id_ for id_, text in stored.answers.items() if not is_blank(text) and is_blank(typed.get(id_, ""))]


def to_mark(entries: Sequence[Handed], sheets: Mapping[str, Student]) -> tuple[list[Submission], list[Notice]]:
    known, entries = {each.receipt: each for each in entries}, standing(entries)
    submissions = [_submission(own, sheets[own[-1].sheet], known) for own in by_place(entries, sheets).values()]
    current = {each.student for each in entries if each.sheet in sheets}
    stale = {each.student: each for each in entries if each.student not in current}
    notices = [Notice("variant", _STALE.format(receipt=each.receipt, who=who), who) for who, each in stale.items()]
    return submissions, notices


def ancestry(entry: Handed, known: Mapping[str, Handed]) -> list[Handed]:
    """The entry, the one that it was made from, and so on. ``known`` has the record by receipts."""
    line = [entry]
    while earlier := known.get(line[-1].refers):
        line.append(earlier)
    return line


def _submission(own: Sequence[Handed], sheet: Student, known: Mapping[str, Handed]) -> Submission:
    last, since = own[-1], dict[str, datetime]()
    unchanged = list(last.answers)
    for earlier in own[-2::-1]:
        unchanged = [id_ for id_ in unchanged if earlier.answers.get(id_) == last.answers[id_]]
        since |= dict.fromkeys(unchanged, earlier.time)
    theirs = (each for each in reversed(own) if each.student in (last.student, sheet.id))
    receipts = tuple(dict.fromkeys(earlier.receipt for each in theirs for earlier in ancestry(each, known)))
    handed = last.student, last.answers, last.time, sheet.code, last.name
    submission = Submission(*handed, source=FILE, direct=True, since=since, receipts=receipts)
    if (scan := last.scan) is None:
        return submission
    receipts += tuple(map(page_receipt, scan.numbers))
    pages = (*map(tuple, scan.pages.values()), *((number,) for number in scan.extras))
    return replace(submission, receipts=receipts, scanned=scan.boxes, pages=pages, is_disputed=scan.is_disputed)


def read_submissions(folder: Path, key: Key) -> tuple[list[Submission], list[Notice]]:
    """For `grade`. The server may be running."""
    store = HandIns(folder)
    try:
        submissions, notices = to_mark(store.all(), {sheet_digest(sheet): sheet for sheet in key.students})
        return submissions, notices + about_scans(store)
    finally:
        store.database.close()


def about_scans(store: HandIns) -> list[Notice]:
    """Pages that are in no entry yet may be somebody's only ones."""
    (stored,) = store.database.rows("SELECT coalesce(sum(pages), 0) FROM scan_files")[0]
    entered, open_ = store.database.row("SELECT entered, open FROM scan_summary") or (0, 0)
    notices = [Notice("scan", _UNFINISHED.format(count=stored - entered))] if stored > entered else []
    return notices + ([Notice("scan", _OPEN.format(count=open_))] if open_ else [])


def submissions_csv(
    entries: Sequence[Handed], sheets: Mapping[str, Student], unread: Container[tuple[str, str]]
) -> str:
    """An answer table with a row per standing entry. A dash stands for a blank, as an empty row would not count.

    ``unread`` has the student and the question of each scanned box that a person has yet to read.
    """
    ids = question_ids(sheets.values())
    rows = [["student", "name", "variant", "time", "receipt", *ids]]
    for own in by_place(standing(entries), sheets).values():
        for each in own:
            sheet, cells = sheets[each.sheet], [_cell(each, id_, (each.student, id_) in unread) for id_ in ids]
            cells = cells if "".join(cells).strip() else ["-"] * len(ids)
            who = own[-1].student, each.name or sheet.name  # a copy is one person's, under the id that was given last
            rows.append([*who, sheet.code, each.time.isoformat(), each.receipt, *cells])
    return csv_text(rows)


def _cell(entry: Handed, id_: str, is_unread: bool) -> str:
    """A table cannot hold the reader's doubt, so such a box gets a text that marking sends to review."""
    if entry.scan is None or id_ not in entry.scan.boxes:
        return entry.answers.get(id_, "")
    return "not read yet" if is_unread else as_decimal(entry.answers[id_])
