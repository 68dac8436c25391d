"""What one running server holds."""

import os
import secrets
from dataclasses import dataclass, field
from pathlib import Path

from flask import current_app

from generator.catalogue.finding import catalogue
from grader.base.errors import InputError
from grader.base.files import replacing
from grader.base.textfile import read_text
from loadcase.course.store import CourseStore
from loadcase.practice.store import PracticeStore
from loadcase.practice.supply import Supply
from loadcase.record.handins import HandIns
from loadcase.web.exam import Exam
from loadcase.web.limits import Limits
from loadcase.web.term.state import Term

SECRET_FILE = "secret.txt"
_COOKIE_KEY_FILE = "cookie-key.txt"
_SHORTEST_SECRET = 20


@dataclass(frozen=True)
class Site:
    exam: Exam | None
    supply: Supply | None
    secret: str = field(repr=False)  # the instructor's; empty for practice alone
    cookie_key: str = field(repr=False)
    limits: Limits = field(default_factory=Limits)
    term: Term | None = None

    @property
    def staff(self) -> HandIns | CourseStore | None:
        """What knows who has signed out. None if there are no pages for instructors."""
        return self.term.store if self.term else self.exam.store if self.exam else None

    def withheld(self) -> set[str]:
        """The names and titles of the exercises that practice must not offer."""
        return self.term.withheld() if self.term else self.exam.withheld() if self.exam else set()

    def close(self) -> None:
        if self.supply:
            self.supply.close()
            self.supply.store.database.close()
        if self.exam:
            self.exam.close()
        if self.term:
            self.term.close()


def open_site(folder: Path | None, data: Path, *, practice: bool = True, course: bool = False) -> Site:
    term = Term(folder) if folder and course else None
    exam = Exam(folder, data) if folder and not course else None
    store = PracticeStore(data) if practice else None
    secret = _secret(data / SECRET_FILE) if folder else ""
    cookie_key = _secret(data / _COOKIE_KEY_FILE)
    workers = min(max((os.cpu_count() or 1) // 2, 1), 4)
    return Site(exam, Supply(store, catalogue(), workers) if store else None, secret, cookie_key, term=term)


def site() -> Site:
    """That of the current request."""
    found: Site = current_app.extensions["loadcase"]
    return found


def _secret(path: Path) -> str:
    """Made at first use, and readable by its owner alone."""
    if not path.exists():
        with replacing(path) as scratch:
            scratch.touch(mode=0o600)
            with scratch.open("w", encoding="utf-8") as file:
                print(secrets.token_urlsafe(24), file=file, flush=True)
                os.fsync(file.fileno())
    if len(secret := read_text(path).strip()) < _SHORTEST_SECRET:
        raise InputError(f"{path}: a secret needs at least {_SHORTEST_SECRET} characters. Delete it to get a new one.")
    return secret
