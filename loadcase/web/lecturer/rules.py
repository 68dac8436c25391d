"""Starting a course, and the rules of its file."""

import re
import secrets

import tomlkit
from flask import render_template, url_for
from flask.typing import ResponseReturnValue

from grader.base.text import Text
from grader.marking.results import local
from loadcase.course import editing
from loadcase.course.editing import Table, put
from loadcase.course.names import COURSE_FILE
from loadcase.web.guard import language
from loadcase.web.lecturer import forms
from loadcase.web.lecturer.forms import attempt, changed, course, done, number, percent, served_term, text

_STARTED = Text("Started the course.", "Kurs angelegt.")
_CHANGED = Text("Saved the course's rules.", "Regeln des Kurses gespeichert.")
_TAKEN_OVER = Text("Applied the course file as it is now.", "Kursdatei in ihrem jetzigen Stand übernommen.")
_NO_STEP = Text(
    "'{text}' is no step of the bonus. Write the steps like this: 70 % = 2; 85 % = 4",
    "„{text}“ ist keine Bonusstufe. Schreiben Sie die Stufen so: 70 % = 2; 85 % = 4",
)
_PLAIN = "title", "language", "hand_in_url", "timezone"
_OPENING = "# The pages of `loadcase serve` change this file, and keep your comments. Keep the seed to yourself.\n"


def first_page() -> str:
    return render_template("start.html")


def start() -> ResponseReturnValue:
    term = served_term()

    def action() -> str:
        with term.editing:
            if not term.is_started and (term.folder / COURSE_FILE).exists():
                term.take_over(term.folder / COURSE_FILE)
            elif not term.is_started:
                keys: dict[str, object] = {name: text(name) for name in _PLAIN if text(name)}
                keys |= {"seed": secrets.token_hex(12), "sheets": []}
                keys |= {"grade_scale": "german"} if text("language") == "de" else {}
                term.take_over(term.folder / COURSE_FILE, _OPENING + tomlkit.dumps(keys))
                done(_STARTED)
        return url_for(".roster")

    return attempt(action, first_page)


def rules() -> str:
    bonus = course().file.bonus
    steps = sorted(bonus.steps.items()) if bonus else []
    written = "; ".join(f"{local(100 * least, language(), 4)} % = {local(p, language(), 4)}" for least, p in steps)
    return render_template("rules.html", file=course().file, steps=written)


def save_rules() -> ResponseReturnValue:
    def action() -> str:
        served_term().change(lambda old: editing.edited(old, _apply))
        done(_CHANGED)
        return url_for(".rules")

    return attempt(action, rules)


def _apply(document: Table) -> None:
    for name in (*_PLAIN, "retake", "passing_grade"):
        if changed(name):
            put(document, name, text(name) or None)
    if changed("objection_days"):
        put(document, "objection_days", number("objection_days"))
    if changed("admission-points", "admission-sheets", "admission-pass"):
        points, sheets = percent("admission-points"), number("admission-sheets")
        both = {"points": points, "sheets": sheets, "pass": percent("admission-pass")}
        put(document, "admission", both if sheets else points)
    if changed("bonus-steps", "bonus-most", "bonus-from", "bonus-needs-pass", "bonus-resit"):
        most = number("bonus-most")
        rule = {"steps": _steps() or None, "most": most, "from": percent("bonus-from") if most else None}
        rule |= {
            "needs_pass": None if text("bonus-needs-pass") else False,
            "resit": None if text("bonus-resit") else False,
        }
        put(document, "bonus", rule if rule["steps"] or most else None)


def _steps() -> dict[str, object]:
    steps: dict[str, object] = {}
    for step in filter(str.strip, text("bonus-steps").split(";")):
        if not (found := re.fullmatch(r"\s*([\d.,]+)\s*%?\s*[=:]\s*([\d.,]+)\s*", step)):
            raise forms.refusal(_NO_STEP, text=step.strip()[:40])
        steps[f"{forms.as_number(found[1])}%"] = forms.as_number(found[2])
    return steps


def take_over() -> ResponseReturnValue:
    def action() -> str:
        served_term().take_over(course().source)
        done(_TAKEN_OVER)
        return url_for(".overview")

    return attempt(action, rules)


def log() -> str:
    return render_template("log.html", entries=served_term().store.log())
