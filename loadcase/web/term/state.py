"""The course that is served. It follows its folder, so that new sheets and late students need no restart."""

import gc
import logging
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from grader.base.errors import InputError
from loadcase.course import editing
from loadcase.course.file import PartName
from loadcase.course.folder import Course, load_course, read_course, save_course
from loadcase.course.links import write_links
from loadcase.course.names import COURSE_FILE, RECORD_FILE, is_course
from loadcase.course.results import CourseResults
from loadcase.course.store import CourseStore
from loadcase.web.exam import stamp
from loadcase.web.term.builder import Builder
from loadcase.web.term.part import Outcome, Part

_MARKING_PAUSE = 3  # seconds
_log = logging.getLogger("loadcase")


class Term:
    def __init__(self, folder: Path) -> None:
        self.folder, self.builder = folder, Builder()
        self.editing = threading.RLock()
        """Held from reading one of the course's files until it is written."""
        self._loading, self._ended = threading.RLock(), threading.Event()
        self._course: tuple[object, Course] | None = None
        self._parts: dict[str, Part] = {}
        self._marker: threading.Thread | None = None
        self._is_warm = False
        if is_course(folder):
            load_course(folder)
        self.store = CourseStore(folder)
        self.store.tutors()  # from its first reading on, others can tell that the database is in use
        if not is_course(folder) and (folder / COURSE_FILE).is_file():
            self.take_over(folder / COURSE_FILE)

    @property
    def is_started(self) -> bool:
        return self._course is not None or is_course(self.folder)

    @property
    def course(self) -> Course:
        known, now = self._course, stamp(self.folder / RECORD_FILE)
        if known is None or known[0] != now:
            known = self._course = now, load_course(self.folder)
        return known[1]

    @property
    def is_marking_first(self) -> bool:
        """Whether the first marking of some part is still to come."""
        return self._marker is not None and not self._is_warm

    def named(self, slug: str) -> PartName | None:
        return next((each for each in self.course.file.names if each.slug == slug), None)

    def part(self, slug: str) -> Part | None:
        """None unless it is listed and built."""
        if (name := self.named(slug)) is None:
            return None
        if name.stem not in self._parts:
            with self._loading:
                if name.stem not in self._parts and self.course.is_built(name):
                    self._parts[name.stem] = Part(self, name)
        if part := self._parts.get(name.stem):
            part.name = name  # its role may have changed
        return part

    def parts(self) -> list[Part]:
        return [part for name in self.course.file.names if (part := self.part(name.slug))]

    def sound_parts(self) -> list[Part]:
        """Without those whose files cannot be read, of which the lecturer's overview tells."""
        found = []
        for name in self.course.file.names if self.is_started else ():
            with suppress(InputError):
                if (part := self.part(name.slug)) and part.build:
                    found.append(part)
        return found

    def results(self, final: bool = False, known: Mapping[str, Outcome] | None = None) -> CourseResults:
        """What is ``final`` must not rest on an earlier version of some part's overrides.

        ``known`` has, by stem, what this page has marked already. At a deadline, each look would mark anew.
        """
        parts = self.parts()
        outcomes = {part.name.stem: (known or {}).get(part.name.stem) or part.outcome() for part in parts}
        if final and (fault := next((part.fault for part in parts if part.fault), "")):
            raise InputError(fault)
        results, marked = ({stem: getattr(o, name) for stem, o in outcomes.items()} for name in ("results", "marked"))
        return CourseResults(self.course, results, marked, [each.student for each in self.store.open_objections()])

    def withheld(self) -> set[str]:
        return {word for part in self.sound_parts() for word in part.withheld()}

    def tokens(self) -> dict[str, str]:
        return self.store.tokens(self.course.members)

    def source_text(self) -> str:
        if not (source := self.course.source).is_file():
            raise InputError(
                f"{source}: the course file is missing. Put it back, or run `loadcase course build` on it."
            )
        return editing.text_of(source)

    def change(self, edit: Callable[[str], str]) -> None:
        """Of the course file. Nothing is written unless all of the new one holds."""
        with self.editing:
            self.take_over(self.course.source, edit(self.source_text()))

    def take_over(self, source: Path, text: str | None = None) -> None:
        with self.editing:
            course, _ = read_course(source, self.folder, text)
            if text is not None:
                editing.save(source, text)
            save_course(course)
            self.write_links()

    def write_links(self) -> None:
        try:
            write_links(self.course, self.tokens())
        except InputError as error:  # it is open in a spreadsheet, and the download does not need it
            _log.error("%s", error)

    def keep_marking(self) -> None:
        """In the background, so that no page has to wait for a whole class."""
        self._marker = threading.Thread(target=self._mark_all, daemon=True)
        self._marker.start()

    def _mark_all(self) -> None:
        while True:
            with suppress(InputError):
                for part in self.sound_parts():
                    if not self._ended.is_set() and not part.fault:
                        with suppress(InputError):
                            part.outcome()
            if not self._is_warm:
                gc.freeze()  # or each full collection would walk through every key
                self._is_warm = True
            if self._ended.wait(_MARKING_PAUSE):
                return

    def close(self) -> None:
        self._ended.set()
        if self._marker:
            self._marker.join()
        self.builder.stop()
        for part in self._parts.values():
            part.close()
        self.store.database.close()
