"""The exam that is served: its sheets, whether they still take answers, and its marks."""

import hashlib
import logging
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Literal

from generator.exam.issued import HAND_IN_FILE, HandIn, read_hand_in
from generator.exam.staging import refuse_halfway
from generator.exercise.authoring.template import Summary
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.text import LANGUAGES
from grader.base.textfile import read_bytes
from grader.key.file import KEY_FILE, load_key
from grader.key.ids import is_anonymous, normal_id, sheet_digest, squeezed
from grader.key.model import Key, Student
from grader.kinds import kind_of
from grader.marking.grading import Memory, grade
from grader.marking.overrides import OVERRIDES_FILE, read_overrides
from grader.marking.results import Results
from grader.marking.submissions import Notice, Submission
from grader.marking.two_readings import only_settles
from grader.reading.spelling import is_blank
from grader.scanning.boxes import BOXES_FILE
from grader.tables.answers import read_answers
from loadcase.paper.desk import Desk
from loadcase.record.counting import by_place, is_shared, lost_answers, place_of, standing, to_mark
from loadcase.record.handins import Handed, HandIns
from loadcase.web.claims import Claims
from loadcase.web.scanner import Scanner

Closed = Literal["released", "late", "used-up", "on-paper"]

_Handed = tuple[list[Submission], list[Notice]]

_LAST_GOOD = "last-good-overrides.toml"
_log = logging.getLogger("loadcase")


class Refused(Exception):
    def __init__(self, why: Closed) -> None:
        super().__init__(why)
        self.why = why


class Unconfirmed(Exception):
    """The student has to look at a submission again before it is stored."""

    def __init__(self, doubts: list[str]) -> None:
        super().__init__(doubts)
        self.doubts = doubts


@dataclass(frozen=True)
class HandInForm:
    answers: dict[str, str]
    name: str
    seen: int | None  # how many entries the page knew of
    confirmed: bool
    doubts: tuple[str, ...]  # about the answers themselves


@dataclass(frozen=True)
class Build:
    """The exam's folder as it was at one moment."""

    key: Key
    hand_in: HandIn | None

    @cached_property
    def digests(self) -> dict[str, str]:
        return {sheet.id: sheet_digest(sheet) for sheet in self.key.students}

    @cached_property
    def sheets(self) -> dict[str, Student]:
        """By digest."""
        return {self.digests[sheet.id]: sheet for sheet in self.key.students}

    @cached_property
    def anonymous(self) -> bool:
        return is_anonymous(self.key)

    @cached_property
    def has_rubrics(self) -> bool:
        """Whether people give points for anything."""
        return any(each.rubric or kind_of(each).by_hand for sheet in self.key.students for each in sheet.questions)

    @cached_property
    def _tokens(self) -> dict[bytes, Student]:
        return {_hashed(sheet.token): sheet for sheet in self.key.students if sheet.token and self.hand_in}

    def by_token(self, token: str) -> Student | None:
        return self._tokens.get(_hashed(token))

    def by_code(self, typed: str) -> Student | None:
        """By its variant code, or else by the id of its student, group or copy."""
        found = [sheet for sheet in self.key.students if squeezed(sheet.code) == squeezed(typed)]
        found = found or [sheet for sheet in self.key.students if normal_id(sheet.id) == normal_id(typed)]
        return found[0] if len(found) == 1 else None


def _hashed(token: str) -> bytes:
    """So that the time of a look-up tells nothing about a token."""
    return hashlib.sha256(token.lower().encode()).digest()


class Exam:
    """Follows the folder, so that late students and a moved deadline need no restart."""

    tables: tuple[str, ...] = ()
    """The answer tables in the folder that count where the record has no answer."""

    def __init__(self, folder: Path, data: Path) -> None:
        self.folder = folder
        self._loading, self._marking = threading.Lock(), threading.Lock()
        self.deciding = threading.Lock()
        """Held from looking at a mark until the decision on it is stored."""
        self._stamps = self._stamp(KEY_FILE, HAND_IN_FILE)
        refuse_halfway(folder)
        self._build = Build(load_key(folder), read_hand_in(folder))
        self.store = HandIns(data)
        self.released = self.store.released()
        self.fault = ""
        """Why overrides.toml cannot be used, as of the last marking."""
        self._data, self._entries = data, list[Handed]()
        self._handed: tuple[Build, list[Handed], object, _Handed] | None = None
        self._typed: tuple[Build, object, _Handed] | None = None
        self._marked: tuple[object, Results] | None = None
        self._memory = Memory()
        self._good: bytes | None = None
        self._desk: tuple[Build, Desk | None] | None = None
        self._receipts: dict[str, Handed] = {}
        self.claims, self.scanner = Claims(), Scanner(folder, data)
        self._secret: tuple[Build, dict[str, datetime], set[str]] | None = None

    @property
    def build(self) -> Build:
        with self._loading:
            if (stamps := self._stamp(KEY_FILE, HAND_IN_FILE)) != self._stamps:
                self._build, self._stamps = Build(load_key(self.folder), read_hand_in(self.folder)), stamps
            return self._build

    @property
    def desk(self) -> Desk | None:
        """None unless the sheets are for scanning."""
        build, known = self.build, self._desk
        if known is None or known[0] is not build:
            desk = Desk(self.folder, build.key, self.store) if (self.folder / BOXES_FILE).exists() else None
            known = self._desk = build, desk
        return known[1]

    def rules(self, sheet: Student) -> HandIn | None:
        """The terms of hand-in for this sheet."""
        return self.build.hand_in

    def released_at(self, sheet: Student) -> datetime | None:
        return self.released.get(self.build.digests.get(sheet.id, ""))

    def is_released(self, sheet: Student) -> bool:
        return self.released_at(sheet) is not None

    def release(self, wanted: bool) -> None:
        """Release is per sheet, so it does not extend to a student or an exam that is built later."""
        with self.store.database.lock:
            self.store.set_released(self.build.sheets if wanted else ())
            self.released = self.store.released()

    def withheld(self) -> set[str]:
        """The names and titles of the exercises on sheets that are not released."""
        build, released, known = self.build, self.released, self._secret
        if not known or known[0] is not build or known[1] is not released:
            problems = [p for id_, sheet in build.sheets.items() if id_ not in released for p in sheet.problems]
            known = self._secret = build, released, {word for p in problems for word in (p.template, p.title)}
        return known[2]

    def entries(self) -> list[Handed]:
        """The whole record, the oldest first. It only ever grows, so only what is new is read."""
        with self.store.database.lock:
            if added := self.store.all(len(self._entries)):
                self._entries = [*self._entries, *added]
                self._receipts |= {each.receipt: each for each in added}
            return self._entries

    def entry(self, receipt: str) -> Handed | None:
        self.entries()
        return self._receipts.get(receipt)

    def history(self, sheet: Student, student: str = "", home: str | None = None) -> list[Handed]:
        """All entries of a sheet's owner; for a group's sheet, those of one ``student``, also on another group's."""
        if is_shared(sheet) or home is not None:
            return by_place(self.entries(), self.build.sheets).get(place_of(sheet, student, home), [])
        return [each for each in self.store.of_owner(sheet) if each.sheet in self.build.sheets]

    def counting(self, sheet: Student, student: str = "", home: str | None = None) -> Handed | None:
        return next(reversed(standing(self.history(sheet, student, home))), None)

    def close(self) -> None:
        self.scanner.stop()
        self.store.database.close()

    def is_exposed(self, sheet: Student) -> bool:
        """Whether another student has written on this sheet, and so knows its link."""
        digest = self.build.digests[sheet.id]
        others = [each for each in self.entries() if each.home is not None] if self.desk else []
        return any(each.sheet == digest and each.home != sheet.id for each in standing(others))

    def entry_of(self, student: str) -> Handed | None:
        """The latest of the entries that count under this id."""
        counting = (own[-1] for own in by_place(standing(self.entries()), self.build.sheets).values())
        own = [each for each in counting if normal_id(each.student) == normal_id(student)]
        return max(own, key=lambda each: each.time, default=None)

    def why_closed(self, sheet: Student, history: Sequence[Handed], now: datetime) -> Closed | None:
        rules = self.rules(sheet)
        if self.is_released(sheet):
            return "released"
        if (rules and rules.attempts == 0) or any(each.scan for each in standing(history)) or self.is_exposed(sheet):
            return "on-paper"
        if rules is None or (rules.deadline and now > rules.deadline):
            return "late"
        return "used-up" if rules.attempts and attempts_used(history) >= rules.attempts else None

    def hand_in(self, sheet: Student, form: HandInForm, now: datetime) -> None:
        """Store a submission, or raise `Refused` or `Unconfirmed`.

        One that only says what 7,887 meant in the last is a correction: it is free, and is taken until release.
        """
        with self.store.database.transaction():
            history = self.history(sheet)
            last = next(reversed(standing(history)), None)
            is_newer = form.seen is not None and len(history) > form.seen
            is_same = last and last.via == "web" and (last.answers, last.name) == (form.answers, form.name)
            if is_same and (is_newer or form.seen is None):
                return  # a double click, or a form sent again after a lost reply
            why = self.why_closed(sheet, history, now)
            may_settle = last and (last.via, last.name) == ("web", form.name) and why != "released" and not is_newer
            if last and may_settle and only_settles(sheet.results, last.answers, form.answers, sheet.language):
                entry = sheet_digest(sheet), last.student, last.name, form.answers
                self.store.add(*entry, "web", now, action="correction", refers=last.receipt)
                return
            if why:
                raise Refused(why)
            doubts = ["newer"] if last and is_newer else []
            if not form.confirmed:
                doubts += form.doubts
                doubts += ["paper"] if last and last.via == "paper" else []
                doubts += ["fuller"] if last and lost_answers(last, form.answers) else []
                doubts += ["empty"] if not last and all(map(is_blank, form.answers.values())) else []
            if doubts:
                raise Unconfirmed(doubts)
            self.store.add(sheet_digest(sheet), last.student if last else sheet.id, form.name, form.answers, "web", now)

    def results(self) -> Results:
        """The marks, from the same calls as in `grade`. While overrides.toml has a fault, its last good version holds.

        Raises `InputError` if there never was one.
        """
        with self._marking:
            build, entries, tables = self.build, self.entries(), self._stamp(*self.tables)
            known = self._handed
            if known is None or known[0] is not build or known[1] is not entries or known[2] != tables:
                known = build, entries, tables, self._gathered(build, entries, tables)
                self._handed, self._marked = known, None
            if self._marked is None or self._marked[0] != self._stamp(OVERRIDES_FILE):
                self._marked = self._stamp(OVERRIDES_FILE), self._mark(build.key, *known[3])
            return self._marked[1]

    def _gathered(self, build: Build, entries: list[Handed], stamps: object) -> _Handed:
        stored, notices = to_mark(entries, build.sheets)
        if self._typed is None or self._typed[0] is not build or self._typed[1] != stamps:
            paths = [self.folder / name for name in self.tables if (self.folder / name).is_file()]
            self._typed = build, stamps, read_answers(paths, build.key, stored=stored)
        typed, about = self._typed[2]
        return [*typed, *stored], [*notices, *about]

    def _mark(self, key: Key, submissions: list[Submission], notices: list[Notice]) -> Results:
        path = self.folder / OVERRIDES_FILE
        try:
            content = read_bytes(path) if path.exists() else b""
            results = grade(key, submissions, read_overrides(self.folder), notices, self._memory)
        except InputError as error:
            self.fault = str(error)
            _log.error("%s", error)
            if not (self._data / _LAST_GOOD).exists():
                raise
            return grade(key, submissions, read_overrides(self._data, _LAST_GOOD), notices, self._memory)
        self.fault = ""
        if content != self._good:
            write_file(self._data / _LAST_GOOD, content)
            self._good = content
        return results

    def _stamp(self, *names: str) -> list[tuple[int, int, int] | None]:
        return [stamp(self.folder / name) for name in names]


def stamp(path: Path) -> tuple[int, int, int] | None:
    """Changes when the file does."""
    try:
        stat = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None
    return stat.st_mtime_ns, stat.st_size, stat.st_ino


def is_among(summary: Summary, withheld: set[str]) -> bool:
    """The title catches a catalogue exercise that the exam uses as a renamed copy."""
    return not withheld.isdisjoint([summary.name, *map(summary.title, LANGUAGES)])


def attempts_used(history: Sequence[Handed]) -> int:
    """What the student handed in through the link, unless it was withdrawn."""
    return sum(each.via == "web" and each.action == "entry" for each in standing(history))
