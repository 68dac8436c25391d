"""Students with their links, exceptions and extensions; and tutors."""

import tomllib
from typing import Any

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.base.text import Text
from grader.key.ids import normal_id
from grader.marking.matching import label
from loadcase.course import editing, times
from loadcase.course.file import Extension
from loadcase.course.folder import Member
from loadcase.course.links import link
from loadcase.web.instructor.access import tell
from loadcase.web.lecturer import forms
from loadcase.web.lecturer.forms import attempt, course, done, number, served_term, text
from loadcase.web.limits import MAX_NAME

_REPLACED = Text("Replaced the link of {who}.", "Link von {who} ersetzt.")
_EXEMPTED = Text("Saved the exception for {who}.", "Ausnahme für {who} gespeichert.")
_EXTENDED = Text("Gave an extension to {who}.", "Fristverlängerung für {who} eingetragen.")
_REMOVED = Text("Removed an extension of {who}.", "Fristverlängerung von {who} entfernt.")
_SEEN = Text(
    "{part} was released already, so its solution may have been seen.",
    "{part} war schon freigegeben; die Lösung wurde also vielleicht schon gesehen.",
)
_NO_EFFECT = Text(
    "This extension ends before the deadline, or there is no deadline to count its days from. It has no effect yet.",
    "Diese Verlängerung endet vor der Frist, oder es gibt keine Frist, ab der ihre Tage zählen. Sie wirkt noch nicht.",
)
_ADDED = Text("Added the tutor {who}.", "{who} zum Tutorium hinzugefügt.")
_REVOKED = Text("Revoked the sign-in of {who}.", "Zugang von {who} widerrufen.")
_NAME = Text(
    "A tutor needs a name that no other tutor has. To give somebody a new secret, revoke the old one first.",
    "Der Name fehlt oder ist schon vergeben. Für ein neues Kennwort widerrufen Sie zuerst den alten Zugang.",
)
_ANSWERS = {"yes": True, "no": False}


def students() -> str:
    results = served_term().results()
    return render_template("students.html", results=results)


def _member() -> Member:
    return course().member(request.values.get("id", "")) or abort(404)


def student() -> str:
    term, member = served_term(), _member()
    token, results = term.tokens()[normal_id(member.id)], term.results()
    return render_template(
        "student.html",
        student=member,
        link=link(term.course, token, request.url_root),
        seen=editing.version(token),
        parts=term.parts(),
        standing=results.ledger.standing(member),
        exemption=term.course.file.exemption(member.ids),
    )


def replace_link() -> ResponseReturnValue:
    term, member = served_term(), _member()
    with term.editing:
        if text("seen") == editing.version(term.tokens()[normal_id(member.id)]):  # not again on a second click
            for id_ in member.ids:
                term.store.replace_link(id_)
            term.write_links()
            done(_REPLACED, who=label(member))
    return redirect(url_for(".student", id=member.id), 303)


def exempt() -> ResponseReturnValue:
    member = _member()
    values = {
        "admitted": _ANSWERS.get(text("admitted")),
        "resit": _ANSWERS.get(text("resit")),
        "note": text("note") or None,
    }

    def edit(old: str) -> str:
        ids = [normal_id(str(each.get("student"))) for each in _tables(old, "exceptions")]
        ids = [member.ids[0] if id_ in member.ids else id_ for id_ in ids]
        is_empty = all(value is None for value in values.values())
        if normal_id(member.id) not in ids:
            return old if is_empty else editing.appended(old, "exceptions", {"student": member.id, **values})
        index = ids.index(normal_id(member.id))
        if is_empty:
            return editing.rearranged(old, "exceptions", [each for each in range(len(ids)) if each != index])

        def change(document: editing.Table) -> None:
            for name in filter(forms.changed, values):
                editing.put(document["exceptions"][index], name, values[name])

        return editing.edited(old, change)

    def action() -> str:
        served_term().change(edit)
        done(_EXEMPTED, who=label(member))
        return url_for(".student", id=member.id)

    return attempt(action, student)


def _tables(toml: str, name: str) -> list[dict[str, Any]]:
    tables = tomllib.loads(toml).get(name)
    return [each if isinstance(each, dict) else {} for each in tables] if isinstance(tables, list) else []


def _mark(table: dict[str, Any]) -> str:
    return editing.version(repr(table))


def extensions() -> str:
    known = course()
    marks = map(_mark, _tables(known.record.text, "extensions"))
    groups = sorted(
        {name.strip() for each in known.record.students for name in each.group.replace(";", ",").split(",")}
    )
    return render_template(
        "extensions.html",
        extensions=list(zip(known.file.extensions, marks, strict=True)),
        groups=list(filter(None, groups)),
        who=_who,
    )


def _who(extension: Extension) -> str:
    member = course().member(extension.student)
    return label(member) if member else extension.group


def extend() -> ResponseReturnValue:
    term = served_term()

    def action() -> str:
        values: dict[str, object] = {name: text(name) for name in ("student", "group", "sheet") if text(name)}
        values |= {"until": forms.time("until"), "days": number("days"), "note": text("note") or None}
        values = {name: value for name, value in values.items() if value is not None}
        released = [
            (part, [each for each in term.course.record.students if part.is_released_to(each)])
            for part in term.sound_parts()
        ]
        term.change(
            lambda old: old if values in _tables(old, "extensions") else editing.appended(old, "extensions", values)
        )
        extension = Extension.model_validate(values)
        done(_EXTENDED, who=_who(extension))
        concerned = {each.id: each for each in term.course.record.students if times.is_for(extension, each)}
        for part, before in released:
            if any(each.id in concerned and not part.is_released_to(each) for each in before):
                tell(_SEEN, "warning", part=part.name.stem)
        named = term.part(term.course.part(extension.sheet).slug) if extension.sheet else None
        if named and not any(map(named.extension, concerned.values())):
            tell(_NO_EFFECT, "warning")
        return url_for(".extensions")

    return attempt(action, extensions)


def remove_extension() -> ResponseReturnValue:
    def edit(old: str) -> str:
        tables = _tables(old, "extensions")
        kept = [index for index, each in enumerate(tables) if _mark(each) != text("mark")]
        return editing.rearranged(old, "extensions", kept) if len(kept) < len(tables) else old

    def action() -> str:
        gone = [each for each in _tables(course().record.text, "extensions") if _mark(each) == text("mark")]
        served_term().change(edit)
        if gone:
            done(_REMOVED, who=gone[0].get("student") or gone[0].get("group"))
        return url_for(".extensions")

    return attempt(action, extensions)


def tutors(name: str = "", secret: str = "") -> str:
    return render_template("tutors.html", tutors=served_term().store.tutors(), name=name, secret=secret)


def add_tutor() -> ResponseReturnValue:
    """The secret is on this page alone, and in no cookie."""
    store, name = served_term().store, " ".join(text("name").split())[:MAX_NAME]
    with store.database.transaction():
        is_free = name and all(each.is_revoked or each.name.casefold() != name.casefold() for each in store.tutors())
        secret = store.add_tutor(name) if is_free else ""
    if not secret:
        tell(_NAME, "warning")
        return tutors(), 422
    done(_ADDED, who=name)
    return tutors(name, secret)


def revoke_tutor() -> ResponseReturnValue:
    store, wanted = served_term().store, request.form.get("tutor", type=int)
    for each in store.tutors():
        if each.number == wanted and not each.is_revoked:
            store.revoke(each.number)
            done(_REVOKED, who=each.name)
    return redirect(url_for(".tutors"), 303)
