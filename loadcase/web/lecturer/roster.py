"""Uploading a roster. It is shown as it was read, and counts only once that is confirmed."""

import hashlib
import os
import re
from pathlib import Path

from flask import abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.text import Text
from grader.base.textfile import known_encoding
from grader.key.ids import normal_id, squeezed
from grader.tables.roster import read_roster
from loadcase.course import editing
from loadcase.course.names import ROSTERS_FOLDER
from loadcase.web.lecturer import forms
from loadcase.web.lecturer.forms import attempt, course, done, served_term, text
from loadcase.web.lecturer.uploads import safe_name

_NO_FILE = Text("Choose a file first.", "Wählen Sie zuerst eine Datei.")
_USED = Text("Took over the roster {name}. Students: {count}.", "Kursliste {name} übernommen. Personen: {count}.")


def _stored(name: str) -> Path:
    path = course().folder / ROSTERS_FOLDER / name
    return path if re.fullmatch(r"\w[\w.-]*", name) and path.is_file() else abort(404)


def _encoding(name: str) -> str | None:
    return known_encoding(name) if name else None


def roster() -> str:
    if not (name := request.values.get("file")):
        return render_template("roster.html", read=None, fault="")
    try:
        read = read_roster(_stored(name), _encoding(request.values.get("encoding", "").strip()))
    except InputError as error:
        return render_template("roster.html", read=None, fault=error)
    ids, known = {normal_id(each.id) for each in read.entries}, course().members
    left = {squeezed(each.name): each for id_, each in known.items() if each.name and id_ not in ids}
    return render_template(
        "roster.html",
        renamed=[(left[squeezed(each.name)], each) for each in read.entries if squeezed(each.name) in left],
        read=read,
        fault="",
        name=name,
        new={each.id for each in read.entries if normal_id(each.id) not in known},
        gone=[each for id_, each in known.items() if each.is_listed and id_ not in ids],
    )


def upload_roster() -> ResponseReturnValue:
    def action() -> str:
        if not (file := request.files.get("file")) or not file.filename:
            raise forms.refusal(_NO_FILE)
        content, given = file.read(), Path(safe_name(file.filename))
        name = f"{given.stem}-{hashlib.sha256(content).hexdigest()[:6]}{given.suffix if given.suffix != '.py' else ''}"
        write_file(path := course().folder / ROSTERS_FOLDER / name, content, durable=True)
        try:
            read_roster(path)
        except InputError:
            path.unlink()
            raise
        return url_for(".roster", file=name)

    return attempt(action, roster)


def use_roster() -> ResponseReturnValue:
    path = _stored(text("file"))

    def edit(document: editing.Table) -> None:
        editing.put(document, "roster", Path(os.path.relpath(path.resolve(), course().source.parent)).as_posix())
        editing.put(document, "roster_encoding", _encoding(text("encoding")))
        former = dict(document.get("former_ids", {}))
        for index in request.form.getlist("same"):
            old, new = text(f"old-{index}"), text(f"new-{index}")
            first = next((former.pop(id_) for id_ in list(former) if normal_id(id_) == normal_id(old)), old)
            former |= {new: first} if normal_id(str(first)) != normal_id(new) else {}
        editing.put(document, "former_ids", former or None)

    def action() -> str:
        served_term().change(lambda old: editing.edited(old, edit))
        done(_USED, name=path.name, count=sum(each.is_listed for each in course().record.students))
        return url_for(".overview")

    return attempt(action, roster)
