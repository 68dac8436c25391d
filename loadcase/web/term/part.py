"""A sheet, exam or resit as it is served: an ordinary exam, under the course's times and links."""

import time
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import NamedTuple, Protocol

from generator.exam.issued import HandIn
from grader.key.ids import normal_id
from grader.key.model import Student
from grader.marking.results import Results, StudentResult
from grader.tables.blank import ANSWERS_FILE
from loadcase.course import times
from loadcase.course.file import PartName
from loadcase.course.folder import Course, Member
from loadcase.course.standing import Marked, marked
from loadcase.course.store import CourseStore, Objection
from loadcase.record.handins import DATA_FOLDER
from loadcase.web.exam import Build, Exam

_WITHHELD_FOR = 10  # seconds, until the clock is asked again


class Served(Protocol):
    store: CourseStore

    @property
    def course(self) -> Course: ...


class Outcome(NamedTuple):
    results: Results  # as `grade` has them
    shown: Results  # without grades, which only the course's rules give
    marked: Marked
    students: dict[str, StudentResult]  # by `normal_id`


class Part(Exam):
    tables = (ANSWERS_FILE,)

    def __init__(self, term: Served, name: PartName) -> None:
        folder = term.course.folder / name.stem
        super().__init__(folder, folder / DATA_FOLDER)
        self.term, self.name = term, name
        self._outcome: Outcome | None = None
        self._owners: tuple[Build, dict[str, Student]] | None = None
        self._withheld: tuple[tuple[object, ...], float, set[str]] | None = None

    @property
    def is_open(self) -> bool:
        return times.is_open(self.term.course.file, self.name, datetime.now(UTC))

    @property
    def has_sheet_page(self) -> bool:
        """Otherwise the students' links lead only to their marks."""
        return self.build.hand_in is not None and not self.build.anonymous

    @property
    def takes_answers(self) -> bool:
        return self.has_sheet_page and self.common_rules.attempts != 0

    @property
    def release_time(self) -> datetime | None:
        """A slip in the date must not show an exam that nobody has written."""
        time = times.timed_release(self.term.course.file, self.name)
        if time and self.name.role != "sheet" and time <= datetime.now(UTC) and not self.outcome().marked.is_written:
            return None
        return time

    @property
    def common_rules(self) -> HandIn:
        rules = self.build.hand_in or HandIn("", attempts=0)
        return replace(rules, deadline=times.common_deadline(self.term.course.file, self.name, rules.deadline))

    def member(self, student: str) -> Member | None:
        return self.term.course.member(student)

    def extension(self, student: Member | None) -> datetime | None:
        file = self.term.course.file
        if student is None or not file.extensions:
            return None
        return times.extended(file, self.name, student, self.common_rules.deadline)

    def still_extended(self) -> int:
        now = datetime.now(UTC)
        return sum((self.extension(each) or now) > now for each in self.term.course.record.students)

    def _owner(self, sheet: Student) -> Member | None:
        return None if self.build.anonymous else self.member(sheet.id)

    def rules(self, sheet: Student) -> HandIn:
        rules = self.common_rules
        end = rules.deadline and self.extension(self._owner(sheet))
        return replace(rules, deadline=end) if end else rules

    def released_at(self, sheet: Student) -> datetime | None:
        """By hand or by the clock, and not before the student's extension has ended."""
        if (start := min(filter(None, [super().released_at(sheet), self.release_time]), default=None)) is None:
            return None
        start = max(start, self.extension(self._owner(sheet)) or start)
        return start if start <= datetime.now(UTC) else None

    def sheet_of(self, student: Member) -> Student | None:
        """Of copies and groups, the one that they wrote on."""
        build = self.build
        if build.anonymous:
            result = self.result_of(student.id)
            return build.sheets[build.digests[result.sheet.id]] if result and result.handed_in else None
        by_id = self.sheets_by_id(build)
        own = [by_id[id_] for id_ in student.ids if id_ in by_id]
        return own[0] if own[1:] and self._has_handed_in(own[0]) else next(reversed(own), None)

    def sheets_by_id(self, build: Build) -> dict[str, Student]:
        if (known := self._owners) is None or known[0] is not build:
            known = self._owners = build, {normal_id(sheet.id): sheet for sheet in build.key.students}
        return known[1]

    def _has_handed_in(self, sheet: Student) -> bool:
        """A table's rows are known as of the last marking, which a page need not wait for."""
        marked = self._outcome and self._outcome.students.get(normal_id(sheet.id))
        return self.counting(sheet) is not None or bool(marked and marked.handed_in and not marked.entry)

    def is_handed_in_by(self, student: Member) -> bool:
        return (sheet := self.sheet_of(student)) is not None and (self.build.anonymous or self._has_handed_in(sheet))

    def is_released_to(self, student: Member) -> bool:
        return (sheet := self.sheet_of(student)) is not None and self.is_released(sheet)

    def objections_end(self, result: StudentResult, sheet: Student, question: str) -> datetime | None:
        """The period starts at the release, or later if the mark was made later."""
        days, manual, entry = (
            self.term.course.file.objection_days,
            result.manual.get(question),
            self.entry(result.entry),
        )
        if not days or (released := self.released_at(sheet)) is None:
            return None
        made = [released, manual.time if manual else None, entry.time if entry else None]
        return max(each.astimezone(UTC) for each in made if each) + timedelta(days)

    def objections(self, student: str | None = None) -> list[Objection]:
        return self.term.store.objections(part=self.name.stem, student=student and normal_id(student))

    def open_objections(self) -> list[Objection]:
        return self.term.store.open_objections(self.name.stem)

    def is_exposed(self, sheet: Student) -> bool:
        """Only where the sheet shows a link that still works."""
        if not (self.common_rules.url and super().is_exposed(sheet)):
            return False
        token, dash, _ = sheet.token.partition("-")
        return bool(self.term.store.holder(token)) if dash else not self.term.store.was_replaced(normal_id(sheet.id))

    def withheld(self) -> set[str]:
        """What students have not seen yet stays in practice: its absence would tell them what is coming."""
        basis, known = (self.build, self.released, self.term.course), self._withheld
        if not known or known[1] < time.monotonic() or any(a is not b for a, b in zip(known[0], basis, strict=True)):
            sheets = [each for each in self.build.key.students if not self.is_released(each)] if self.is_open else []
            words = {word for sheet in sheets for each in sheet.problems for word in (each.template, each.title)}
            known = self._withheld = basis, time.monotonic() + _WITHHELD_FOR, words
        return known[2]

    def outcome(self) -> Outcome:
        results, known = super().results(), self._outcome
        if known is None or known.results is not results:
            shown = results
            if results.key.grade_scale:
                students = tuple(replace(each, grade="") for each in results.students)
                shown = replace(results, key=replace(results.key, grade_scale=()), students=students)
            by_id = {normal_id(each.id): each for each in shown.students}
            known = self._outcome = Outcome(results, shown, marked(results), by_id)
        return known

    def results(self) -> Results:
        return self.outcome().shown

    def result_of(self, student: str) -> StudentResult | None:
        """Under the id with which they have handed it in."""
        member, results = self.member(student), self.outcome().students
        own = [results[id_] for id_ in (member.ids if member else [normal_id(student)]) if id_ in results]
        return next((each for each in own if each.handed_in), next(reversed(own), None))
