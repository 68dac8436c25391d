"""Reading the lecturer's forms. Each field comes with what it held at first, so only changes are written."""

import os
import re
from collections.abc import Callable
from datetime import datetime

from flask import abort, redirect, request
from flask.typing import ResponseReturnValue

from generator.exam.setting.file import moment
from grader.base.errors import InputError
from grader.base.text import Text
from loadcase.course.file import PartName
from loadcase.course.folder import Course
from loadcase.web.guard import language
from loadcase.web.instructor.access import author, tell
from loadcase.web.site import site
from loadcase.web.term.state import Term

_NOT_DONE = Text("Nothing was changed. {why}", "Es wurde nichts geändert. {why}")
_NO_NUMBER = Text("'{text}' is not a number.", "„{text}“ ist keine Zahl.")
_NO_TIME = Text("'{text}' is not a date with a time.", "„{text}“ ist kein Datum mit Uhrzeit.")


def served_term() -> Term:
    return site().term or abort(404)


def course() -> Course:
    return served_term().course


def part_named(slug: str) -> PartName:
    return served_term().named(slug) or abort(404)


def text(name: str) -> str:
    return request.form.get(name, "").replace("\r\n", "\n").strip()


def changed(*names: str) -> bool:
    return any(text(name) != text(f"was-{name}") for name in names)


def refusal(words: Text, **fields: object) -> InputError:
    return InputError(words.format(**fields)(language()))


def as_number(typed: str) -> int | float | None:
    """None for an empty field. A percent sign may follow."""
    if not (plain := typed.replace(",", ".").removesuffix("%").strip()):
        return None
    if not re.fullmatch(r"[0-9]{1,6}(\.[0-9]{1,6})?", plain):
        raise refusal(_NO_NUMBER, text=typed[:40])
    return float(plain) if "." in plain else int(plain)


def number(name: str) -> int | float | None:
    return as_number(text(name))


def percent(name: str) -> str | None:
    return None if (value := number(name)) is None else f"{value}%"


def time(name: str) -> datetime | None:
    """In the course's zone."""
    try:
        return moment(text(name), course().file.zone) if text(name) else None
    except ValueError:
        raise refusal(_NO_TIME, text=text(name)[:40]) from None


def time_field(value: object) -> str:
    return f"{value.astimezone(course().file.zone):%Y-%m-%dT%H:%M}" if isinstance(value, datetime) else ""


def shortened(message: object) -> str:
    """Without the way to the course's own files."""
    term = served_term()
    folders = [term.course.source.parent] if term.is_started else []
    message = str(message)
    for folder in (*folders, term.folder.resolve(), term.folder):
        message = message.replace(f"{folder}{os.sep}", "") if folder.name else message
    return message


def attempt(action: Callable[[], str], page: Callable[[], str]) -> ResponseReturnValue:
    """The action returns where to go on. If it is refused, the ``page`` comes back with what was typed."""
    try:
        return redirect(action(), 303)
    except InputError as error:
        return refused(error, page)


def refused(error: InputError, page: Callable[[], str]) -> ResponseReturnValue:
    tell(_NOT_DONE, "warning", why=shortened(error))
    return page(), 422


def done(words: Text, **fields: object) -> None:
    """Tells the lecturer, and notes in the log who did it."""
    served_term().store.note(author(), words.format(**fields))
    tell(words, "good", request.form.get("draft", "")[:100], **fields)
