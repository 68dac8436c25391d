"""Uploading scans. The script sends a file in pieces; without it, a file must fit into one request."""

import re
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

from flask import abort, jsonify, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from grader.base.errors import InputError
from grader.base.text import Text
from loadcase.web.instructor.access import served_exam, tell
from loadcase.web.instructor.scans import served_desk
from loadcase.web.limits import MAX_NAME, MAX_SCAN

_KEPT_FOR = 24 * 3600  # seconds, for an upload that was broken off
_TOLD = 4  # messages, which have to fit into the cookie
_TAKEN = Text("Pages in {name}: {count}.", "Seiten in {name}: {count}.")
_KNOWN = Text("{name} was given before, so nothing is added.", "{name} liegt schon vor; es kommt nichts hinzu.")
_REFUSED = Text("Not taken. {why}", "Nicht übernommen. {why}")


def upload() -> ResponseReturnValue:
    folder = served_desk().store.folder / "incoming"
    folder.mkdir(parents=True, exist_ok=True)
    for stale in folder.iterdir():
        with suppress(OSError):
            if stale.stat().st_mtime < time.time() - _KEPT_FOR:
                stale.unlink()
    if "upload" in request.form:
        return _piece(folder)
    for file in request.files.getlist("file"):
        if file.filename:
            file.save(path := folder / secrets.token_hex(16))
            _take(path, file.filename)
    served_exam().scanner.start()
    return redirect(url_for(".scans"), 303)


def _piece(folder: Path) -> ResponseReturnValue:
    """A piece that is sent again after a lost reply replaces itself."""
    name, start, size = request.form["upload"], request.form.get("start", -1, int), request.form.get("size", -1, int)
    path = folder / name
    if not re.fullmatch("[0-9a-f]{32}", name) or not 0 <= start <= (path.stat().st_size if path.exists() else 0):
        abort(400)
    if not 0 <= size <= MAX_SCAN or start > size:
        abort(413)
    with path.open("r+b" if path.exists() else "wb") as file:
        file.seek(start)
        shutil.copyfileobj(request.files["file"].stream, file)
        stored = file.truncate()
    if stored >= size:
        _take(path, request.form.get("name", ""))
        served_exam().scanner.start()
    return jsonify(stored=stored)


def _take(path: Path, given: str) -> None:
    from grader.scanning.page import close_files, count_pages

    store = served_desk().store
    name = "".join(filter(str.isprintable, re.split(r"[/\\]", given)[-1]))[-MAX_NAME:] or "scan"
    try:
        before = len(store.files())
        file = store.add_file(path, name, count_pages(path, name))
        if request.form.get("count", 1, int) <= _TOLD:
            tell(_TAKEN if len(store.files()) > before else _KNOWN, name=name[-60:], count=file.pages)
    except InputError as error:
        if len(session.get("_flashes", ())) < 2 * _TOLD:
            tell(_REFUSED, "warning", why=error)
    finally:
        close_files()
        path.unlink()
