"""Putting a sheet together in its exam file, previewing it, and setting its times."""

import io
import os
import tomllib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime
from itertools import count
from pathlib import Path
from typing import Any

import tomlkit
from flask import abort, g, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from generator.exam.setting.exam import beside
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.text import Text
from loadcase.course import editing, times
from loadcase.course.building import exam_file, source_of
from loadcase.course.editing import Table, put
from loadcase.course.file import PartName
from loadcase.course.names import EXERCISES_FOLDER
from loadcase.web.guard import language
from loadcase.web.instructor.access import tell
from loadcase.web.lecturer import building, catalogue, forms, problems, samples
from loadcase.web.lecturer.forms import attempt, changed, course, done, part_named, served_term, text

_STEMS = {"sheet": "sheet", "exam": "final", "resit": "resit"}
_ADDED = Text("Added {part} to the course.", "{part} zum Kurs hinzugefügt.")
_REMOVED = Text("Took {part} out of the course. Its file is kept.", "{part} aus dem Kurs genommen. Die Datei bleibt.")
_SAVED = Text("Saved {part}.", "{part} gespeichert.")
_TIMES = Text("Set the times of {part}.", "Zeiten von {part} festgelegt.")
_PUT_ON = Text("Added “{title}” to {part}.", "„{title}“ zu {part} hinzugefügt.")
_PAST_RELEASE = Text(
    "That time of release has passed, so all solutions would show at once. To release now, use the sheet's overview.",
    "Diese Freigabezeit ist schon vorbei; alle Lösungen wären sofort sichtbar. Um jetzt freizugeben, nutzen Sie die "
    "Übersicht des Blatts.",
)
_PAST_DEADLINE = Text(
    "That deadline has passed, so hand-in is closed.", "Diese Frist ist vorbei; die Abgabe ist geschlossen."
)
_NO_TITLE = Text("It needs a title.", "Der Titel fehlt.")
_HAS_ONE = Text("The course has that exam already.", "Der Kurs hat diese Prüfung schon.")
_IN_USE = Text("Students have handed it in, so it stays.", "Dazu wurde schon abgegeben; es bleibt daher im Kurs.")
_THERE = Text("“{title}” is on {part} already.", "„{title}“ steht schon auf {part}.")
_STALE = Text(
    "Not saved: the file has changed since you opened the page, perhaps in another tab. This is how it is now.",
    "Nicht gespeichert: Die Datei wurde inzwischen geändert, vielleicht in einem anderen Tab. So sieht sie jetzt aus.",
)


def _words(value: object) -> str:
    return str(value.get(language()) or next(iter(value.values()), "")) if isinstance(value, dict) else str(value)


def title_of(name: PartName) -> str:
    return _words(tomllib.loads(editing.text_of(exam_file(course(), name))).get("title", name.stem))


def _entries(data: dict[str, Any]) -> list[dict[str, Any]]:
    entries = data.get("problems")
    return [each if isinstance(each, dict) else {} for each in entries] if isinstance(entries, list) else []


def new_part() -> ResponseReturnValue:
    term, role = served_term(), text("role")
    if role not in _STEMS:
        abort(400)

    def action() -> str:
        with term.editing:
            known = course()
            if not text("title"):
                raise forms.refusal(_NO_TITLE)
            for earlier in known.file.names[::-1]:  # a second click
                with suppress(InputError):
                    if earlier.role == role and not known.is_built(earlier) and title_of(earlier) == text("title"):
                        return url_for(".setup", part=earlier.slug)
            if role != "sheet" and getattr(known.file, role):
                raise forms.refusal(_HAS_ONE)
            name = _free_name(role)
            content = tomlkit.dumps({"title": text("title")})
            if model := next((each for each in known.file.names if each.slug == text("like")), None):
                name = replace(name, file=(Path(model.file.replace("\\", "/")).parent / name.file).as_posix())
                content = editing.edited(editing.text_of(exam_file(known, model)), _as_a_new_sheet)
            if (path := exam_file(known, name)).exists():
                raise InputError(f"{path}: exists already. List it in the course file, or rename it.")
            write_file(path, content, durable=True)
            try:
                term.change(lambda old: editing.edited(old, lambda document: _enlist(document, name)))
            except InputError:
                path.unlink()
                raise
        done(_ADDED, part=name.stem)
        return url_for(".setup", part=name.slug)

    return attempt(action, lambda: render_template("course_frame.html"))


def _free_name(role: str) -> PartName:
    known = course()
    first = len(known.file.sheets) + 1
    stems = (f"{_STEMS[role]}{n}" if role == "sheet" or n > first else _STEMS[role] for n in count(first))
    taken = {each.slug for each in known.file.names}
    free = (
        s
        for s in stems
        if not (s in taken or (known.folder / s).exists() or beside(known.source, f"{s}.toml").exists())
    )
    return PartName(f"{next(free)}.toml", role)  # type: ignore[arg-type]


def _as_a_new_sheet(document: Table) -> None:
    put(document, "title", text("title"))
    for name in ("date", "deadline"):
        put(document, name, None)


def _enlist(document: Table, name: PartName) -> None:
    if name.role != "sheet":
        return put(document, name.role, name.file)
    document.setdefault("sheets", []).append(name.file)
    return put(editing.below(document, "parts", name.stem), "opens", False)


def remove_part(part: str) -> ResponseReturnValue:
    term, name = served_term(), part_named(part)

    def unlist(document: Table) -> None:
        if name.role == "sheet":
            document["sheets"].remove(name.file)
        else:
            put(document, name.role, None)
        if name.stem in document.get("parts", {}):
            del document["parts"][name.stem]

    def action() -> str:
        if (built := term.part(part)) and building.is_in_use(built):
            raise forms.refusal(_IN_USE)
        term.change(lambda old: editing.edited(old, unlist))
        done(_REMOVED, part=name.stem)
        return url_for(".overview")

    return attempt(action, lambda: setup(part))


def setup(part: str, unsaved: list[str] | None = None) -> str:
    term, name = served_term(), part_named(part)
    path, built, file = exam_file(term.course, name), term.part(part), term.course.file
    data = tomllib.loads(content := editing.text_of(path))
    folders = [beside(path, each) for each in data.get("template_folders", ()) if isinstance(each, str)]
    fixed = samples.fixed_choices(source_of(term.course, name))
    own = data["deadline"] if isinstance(data.get("deadline"), datetime) else None
    return render_template(
        "setup.html",
        name=name,
        built=built,
        data=data,
        words=_words,
        version=editing.version(content),
        problems=[problems.shown(entry, path, folders, fixed.get(i, {})) for i, entry in enumerate(_entries(data))],
        is_edited=term.course.is_edited(name),
        has_entries=bool(built and building.is_in_use(built)),
        without_sheet=building.without_sheet(built) if built else 0,
        opens=times.opening(file, name),
        is_open=times.is_open(file, name, datetime.now(UTC)),
        deadline=built.common_rules.deadline if built else times.common_deadline(file, name, own),
        release=times.timed_release(file, name),
        is_online=name.role == "sheet" or not {"attempts", "deadline", "hand_in_url"}.isdisjoint(data),
        unsaved=unsaved or [],
    )


def _change_file(name: PartName, edit: Callable[[str], str]) -> bool:
    """Only if a sheet can be drawn from the new file. Returns whether it differs."""
    with served_term().editing:
        old = editing.text_of(path := exam_file(course(), name))
        if (new := edit(old)) == old:
            return False
        if _entries(tomllib.loads(new)):
            samples.try_out(source_of(course(), name), new)
        editing.save(path, new)
        return True


def save_sheet(part: str) -> ResponseReturnValue:
    name, (verb, _, which) = part_named(part), text("action").partition(" ")

    def edit(old: str) -> str:
        new = editing.edited(old, _apply)
        order = list(range(len(_entries(tomllib.loads(new)))))
        if verb in ("remove", "up") and which in map(str, order):
            order.remove(index := int(which))
            if verb == "up":
                order.insert(max(index - 1, 0), index)
            return editing.rearranged(new, "problems", order)
        return new

    def action() -> str:
        if _change_file(name, edit):
            done(_SAVED, part=name.stem)
        views = {"add": url_for(".browse", part=part), "preview": url_for(".preview", part=part)}
        return views.get(verb) or url_for(".setup", part=part)

    with served_term().editing:
        if text("version") != editing.version(editing.text_of(exam_file(course(), name))):
            tell(_STALE, "warning")
            g.ignores_form = True
            fields = (each.removeprefix("was-") for each in request.form if each.startswith("was-"))
            return setup(part, [text(each) for each in fields if changed(each) and text(each) not in ("", "on")]), 409
        return attempt(action, lambda: setup(part))


def _apply(document: Table) -> None:
    for name in ("title", "instructions", "date"):
        if changed(name):
            value: object = text(name) or None
            with suppress(ValueError):
                value = date.fromisoformat(text(name)) if name == "date" else value
            if isinstance(versions := document.get(name), dict) and value:
                put(versions, language() if versions.get(language()) else next(iter(versions)), value)
            else:
                put(document, name, value)
    if not document.get("title"):
        raise forms.refusal(_NO_TITLE)
    if changed("attempts"):
        put(document, "attempts", forms.number("attempts"))
    for name in ("scan", "formula_sheet"):
        if changed(name):
            put(document, name, bool(text(name)) or None)
    for index, table in enumerate(document.get("problems", ())):
        problems.apply(table, index)


def add_problem() -> ResponseReturnValue:
    name, (summary, path) = part_named(text("part")), catalogue.named(text("name"))
    template, title = text("name"), summary.title(language())
    if template.startswith(f"{EXERCISES_FOLDER}/"):
        template = Path(os.path.relpath(path.resolve(), exam_file(course(), name).resolve().parent)).as_posix()

    def edit(old: str) -> str:
        if any(each.get("template") == template for each in _entries(tomllib.loads(old))[-1:]):
            return old  # a second click
        return editing.appended(old, "problems", {"template": template, "points": 10})

    def action() -> str:
        if _change_file(name, edit):
            done(_PUT_ON, title=title, part=name.stem)
        else:
            tell(_THERE, title=title, part=name.stem)
        return url_for(".setup", part=name.slug)

    return attempt(action, catalogue.browse)


def save_times(part: str) -> ResponseReturnValue:
    name = part_named(part)

    def edit(document: Table) -> None:
        values: dict[str, object] = {
            each: forms.time(each) for each in ("opens", "deadline", "release") if changed(each)
        }
        if text("action") in ("open", "close") or values.get("opens", True) is None:
            values["opens"] = text("action") == "open"
        if isinstance(release := values.get("release"), datetime) and release <= datetime.now(UTC):
            raise forms.refusal(_PAST_RELEASE)
        for key, value in values.items():
            put(editing.below(document, "parts", name.stem), key, value)

    def action() -> str:
        served_term().change(lambda old: editing.edited(old, edit))
        done(_TIMES, part=name.stem)
        if changed("deadline") and (deadline := forms.time("deadline")) and deadline < datetime.now(UTC):
            tell(_PAST_DEADLINE, "warning")
        return url_for(".setup", part=part)

    return attempt(action, lambda: setup(part))


def preview(part: str) -> ResponseReturnValue:
    name, seed = part_named(part), request.args.get("seed", 1, int)
    source = source_of(course(), name)
    if "pdf" in request.args:
        return send_file(
            io.BytesIO(samples.as_pdf(source, seed)), download_name=f"sample-{name.slug}.pdf", as_attachment=True
        )
    return render_template(
        "preview.html", name=name, title=title_of(name), seed=seed, page=samples.as_page(source, seed)
    )
