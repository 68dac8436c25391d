"""The exam that is served: its sheets, whether they still take answers, and its marks."""

import hashlib
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Literal

from generator.exam.issued import HAND_IN_FILE, HandIn, read_hand_in
from generator.exercise.authoring.template import Summary
from grader.base.text import LANGUAGES
from grader.key.file import KEY_FILE, load_key
from grader.key.ids import is_anonymous, normal_id, squeezed
from grader.key.model import Key, Student
from grader.marking.grading import grade
from grader.marking.overrides import OVERRIDES_FILE, read_overrides
from grader.marking.results import Results
from loadcase.web.handins import Handed, HandIns, digest, to_mark

Closed = Literal["released", "late", "used-up"]


class Refused(Exception):
    def __init__(self, why: Closed) -> None:
        super().__init__(why)
        self.why = why


@dataclass(frozen=True)
class Build:
    """The exam's folder as it was at one moment."""

    key: Key
    hand_in: HandIn | None

    @cached_property
    def digests(self) -> dict[str, str]:
        return {sheet.id: digest(sheet) for sheet in self.key.students}

    @cached_property
    def sheets(self) -> dict[str, Student]:
        """By digest."""
        return {self.digests[sheet.id]: sheet for sheet in self.key.students}

    @cached_property
    def anonymous(self) -> bool:
        return is_anonymous(self.key)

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

    def __init__(self, folder: Path, data: Path) -> None:
        self.folder = folder
        self._loading, self._marking = threading.Lock(), threading.Lock()
        self._stamps = self._stamp(KEY_FILE, HAND_IN_FILE)
        self._build = Build(load_key(folder), read_hand_in(folder))
        self.store = HandIns(data)
        self.released = self.store.released()
        self._marked: tuple[object, Results] | None = None
        self._secret: tuple[Build, frozenset[str], set[str]] | None = None

    @property
    def build(self) -> Build:
        with self._loading:
            if (stamps := self._stamp(KEY_FILE, HAND_IN_FILE)) != self._stamps:
                self._build, self._stamps = Build(load_key(self.folder), read_hand_in(self.folder)), stamps
            return self._build

    def is_released(self, sheet: Student) -> bool:
        return self.build.digests.get(sheet.id) in self.released

    def release(self, wanted: bool) -> None:
        """Release is per sheet, so it does not extend to a student or an exam that is built later."""
        sheets = frozenset(self.build.sheets if wanted else ())
        self.store.set_released(sheets)
        self.released = sheets

    def withheld(self) -> set[str]:
        """The names and titles of the exercises on sheets that are not released."""
        build, released, known = self.build, self.released, self._secret
        if not known or known[0] is not build or known[1] is not released:
            problems = [p for id_, sheet in build.sheets.items() if id_ not in released for p in sheet.problems]
            known = self._secret = build, released, {word for p in problems for word in (p.template, p.title)}
        return known[2]

    def receipts(self, sheet: Student) -> list[Handed]:
        """What was handed in through the sheet's link."""
        return [each for each in self.store.of_sheet(digest(sheet)) if each.via == "web"]

    def why_closed(self, sheet: Student, attempts: int, now: datetime) -> Closed | None:
        rules = self.build.hand_in
        if self.is_released(sheet):
            return "released"
        if rules is None or (rules.deadline and now > rules.deadline):
            return "late"
        return "used-up" if rules.attempts and attempts >= rules.attempts else None

    def hand_in(self, sheet: Student, name: str, answers: Mapping[str, str], now: datetime, seen: int) -> None:
        """Store a submission, or raise `Refused`. ``seen`` is how many the student's form knew of."""
        with self.store.database.transaction():
            before = self.receipts(sheet)
            if len(before) > seen and (before[-1].answers, before[-1].name) == (answers, name):
                return  # a double click, or a form sent again after a lost reply
            if why := self.why_closed(sheet, len(before), now):
                raise Refused(why)
            self.store.add(digest(sheet), sheet.id, name, answers, "web", now)

    def results(self) -> Results:
        """The marks, from the same calls as in `grade`."""
        with self._marking:
            build = self.build
            state = (self._stamps, self._stamp(OVERRIDES_FILE), self.store.last_number())
            if self._marked is None or self._marked[0] != state:
                submissions, notices = to_mark(self.store.all(), build.sheets)
                self._marked = state, grade(build.key, submissions, read_overrides(self.folder), notices)
            return self._marked[1]

    def _stamp(self, *names: str) -> list[tuple[int, int, int] | None]:
        stats = [path.stat() if (path := self.folder / name).exists() else None for name in names]
        return [(stat.st_mtime_ns, stat.st_size, stat.st_ino) if stat else None for stat in stats]


def is_among(summary: Summary, withheld: set[str]) -> bool:
    """The title catches a catalogue exercise that the exam uses as a renamed copy."""
    return not withheld.isdisjoint([summary.name, *map(summary.title, LANGUAGES)])
