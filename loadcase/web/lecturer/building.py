"""Starting a build, following it, and fetching the print file."""

import io
import tempfile
from pathlib import Path

from flask import abort, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from generator.exam.folder import PRINT_FILE
from grader.base.text import Text
from loadcase.course.sitters import write_for_sitters
from loadcase.web.lecturer import forms
from loadcase.web.lecturer.forms import attempt, course, done, part_named, served_term, text
from loadcase.web.term.part import Part

_OPTIONS = {"keep": ["--keep-variants"], "force": ["--force"]}
_STARTED = Text("Started to build {parts}.", "Erzeugen von {parts} gestartet.")
_NO_ROSTER = Text("Upload a roster first.", "Laden Sie zuerst eine Kursliste hoch.")
_BUSY = Text(
    "Another build is running. Wait until it has ended.", "Es wird gerade etwas anderes erzeugt. Bitte warten Sie."
)
_IN_USE = Text(
    "Students have handed this in, so it is not drawn again from here.",
    "Dazu wurde schon abgegeben; es wird von hier aus daher nicht neu gezogen.",
)


def without_sheet(part: Part) -> int:
    """How many students have joined since it was built."""
    listed = (each for each in part.term.course.record.students if each.is_listed)
    issued = part.sheets_by_id(part.build).keys()
    return 0 if part.build.anonymous else sum(issued.isdisjoint(each.ids) for each in listed)


def is_in_use(part: Part) -> bool:
    return bool(part.entries() or part.results().handed_in)


def build() -> ResponseReturnValue:
    """One part; or all that are built, for late students."""
    term = served_term()

    def action() -> str:
        parts = [part_named(text("part"))] if text("part") else [p.name for p in term.parts() if without_sheet(p)]
        stems, run = [each.stem for each in parts], term.builder.run
        if not course().file.roster:
            raise forms.refusal(_NO_ROSTER)
        if text("how") == "force" and any((built := term.part(each.slug)) and is_in_use(built) for each in parts):
            raise forms.refusal(_IN_USE)
        if stems and term.builder.start(course(), stems, *_OPTIONS.get(text("how"), [])):
            done(_STARTED, parts=", ".join(stems))
        elif stems and not (run and run.parts == stems):
            raise forms.refusal(_BUSY)
        return url_for(".progress")

    return attempt(action, progress)


def progress() -> str:
    run = served_term().builder.run
    names = [each for each in course().file.names if run and each.stem in run.parts]
    return render_template("progress.html", run=run, names=names, has_ended=run is None or run.has_ended)


def print_file(part: str) -> ResponseReturnValue:
    built = served_term().part(part) or abort(404)
    name = f"print-{built.name.slug}.pdf"
    if "sitters" not in request.args:
        path = (built.folder / PRINT_FILE).resolve()
        return send_file(path if path.is_file() else abort(404), as_attachment=True, download_name=name)
    with tempfile.TemporaryDirectory() as folder:
        write_for_sitters(served_term().results(final=True), built.name, path := Path(folder, name))
        return send_file(io.BytesIO(path.read_bytes()), as_attachment=True, download_name=name)
