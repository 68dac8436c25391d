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
from loadcase.practice.store import PracticeStore
from loadcase.practice.supply import Supply
from loadcase.web.exam import Exam
from loadcase.web.limits import Limits

SECRET_FILE = "secret.txt"
_COOKIE_KEY_FILE = "cookie-key.txt"
_SHORTEST_SECRET = 20


@dataclass(frozen=True)
class Site:
    exam: Exam | None
    supply: Supply | None
    secret: str = field(repr=False)  # the instructor's; empty without an exam
    cookie_key: str = field(repr=False)
    limits: Limits = field(default_factory=Limits)

    def close(self) -> None:
        if self.supply:
            self.supply.close()
            self.supply.store.database.close()
        if self.exam:
            self.exam.scanner.stop()
            self.exam.store.database.close()


def open_site(folder: Path | None, data: Path, *, practice: bool = True) -> Site:
    exam = Exam(folder, data) if folder else None
    store = PracticeStore(data) if practice else None
    secret = _secret(data / SECRET_FILE) if exam else ""
    cookie_key = _secret(data / _COOKIE_KEY_FILE)
    workers = min(max((os.cpu_count() or 1) // 2, 1), 4)
    return Site(exam, Supply(store, catalogue(), workers) if store else None, secret, cookie_key)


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
