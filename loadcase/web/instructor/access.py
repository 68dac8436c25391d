"""Signing in and out, and who may do what. What was typed into a form outlasts a lost session."""

import hmac
import json
import secrets
import time
from collections.abc import Mapping

from flask import Blueprint, abort, current_app, flash, g, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from grader.base.text import Text
from loadcase.course.store import CourseStore
from loadcase.record.handins import HandIns
from loadcase.web.exam import Exam
from loadcase.web.guard import KEEPS_TYPING, ForeignForm, check_form, is_same, language
from loadcase.web.limits import MAX_NAME
from loadcase.web.site import site
from loadcase.web.term.part import Part

pages = Blueprint("access", __name__, url_prefix="/instructor", template_folder="layouts")

_SIGNED_IN_FOR = 12 * 3600
_LECTURER = Text("Lecturer", "Kursleitung")
_FOR_TUTORS = {
    "course.overview",
    *("instructor.overview", "instructor.history", "instructor.amend"),
    *("instructor.review", "instructor.override", "instructor.answer"),
    *("instructor.entry", "instructor.enter", "instructor.read"),
    *("instructor.scans", "instructor.upload", "instructor.place", "instructor.paper", "instructor.picture"),
    *("instructor.read_box", "instructor.accept", "instructor.echo", "instructor.wall"),
    *("instructor.points", "instructor.give", "instructor.give_points", "instructor.empty_frames"),
}
"""Every other view is the lecturer's alone."""


def served_exam() -> Exam:
    return site().exam or served_part()


def served_part() -> Part:
    """The part of the course that the address names."""
    term = site().term
    return (term.part(g.part) if term and term.is_started else None) or abort(404)


def home() -> str:
    return url_for("course.overview" if site().term else "instructor.overview")


def author() -> str:
    """A tutor's name, or the one that was given at sign-in."""
    return str(session.get("author", ""))


def tutor() -> str:
    """Stands for this sign-in."""
    return str(session["pass"][1])


def is_lecturer() -> bool:
    return not session.get("tutor")


def tell(words: Text, kind: str = "good", draft: str = "", **fields: object) -> None:
    """On the next page. ``draft`` names the form whose typing is stored now, and need not be kept any more."""
    flash(words.format(**fields)(language()), kind)
    if draft:
        flash(draft, "saved")


def typed(fields: Mapping[str, str]) -> dict[str, str]:
    """Of a form whose fields carry their first values, only the changed ones."""
    return {k: v for k, v in fields.items() if not k.startswith("was-") and fields.get(f"was-{k}") != v}


def _staff() -> HandIns | CourseStore:
    return site().staff or abort(404)


def _seal(until: int, pass_: str, tutor: int) -> str:
    """Tied to the secret, so that a new secret signs everybody out."""
    return hmac.new(site().secret.encode(), f"{until} {pass_} {tutor}".encode(), "sha256").hexdigest()


def _is_signed_in() -> bool:
    (until, pass_, seal), number, term = session.get("pass", (0, "", "")), session.get("tutor", 0), site().term
    if _staff().is_signed_out(pass_) or until <= time.time() or not is_same(seal, _seal(until, pass_, number)):
        return False
    return not number or bool(term and term.store.is_tutor(number))


def require_secret() -> ResponseReturnValue | None:
    typing = {}
    if request.endpoint in KEEPS_TYPING:
        typing = {"to": request.path, "fields": {k: v for k, v in request.form.items() if k != "csrf"}}
    if not _is_signed_in():
        status = 200 if request.path.rstrip("/") == "/instructor" else 403
        then = request.full_path.rstrip("?") if request.method == "GET" else ""
        return render_template("sign_in.html", wrong=False, typing=json.dumps(typing), then=then), status
    if not is_lecturer() and request.endpoint not in _FOR_TUTORS:
        abort(403)
    try:
        if typing:
            check_form()
    except ForeignForm:
        return render_template("send_again.html", **typing), 400
    return None


@pages.post("/sign-in")
def sign_in() -> ResponseReturnValue:
    _staff()
    typing, then, term = request.form.get("typing", ""), request.form.get("then", ""), site().term
    secret, name = request.form.get("secret", "").strip(), " ".join(request.form.get("author", "").split())[:MAX_NAME]
    helper = term.store.tutor_with(secret) if term else None
    if not helper and not is_same(secret, site().secret):
        return render_template("sign_in.html", wrong=True, typing=typing, then=then), 403
    until, pass_, number = int(time.time()) + _SIGNED_IN_FOR, secrets.token_urlsafe(12), helper.number if helper else 0
    session["pass"] = until, pass_, _seal(until, pass_, number)
    name = helper.name if helper else name or (_LECTURER(language()) if term else "")
    session.update(csrf=secrets.token_urlsafe(18), author=name, tutor=number)
    if kept := _kept(typing):
        return render_template("send_again.html", **kept)
    is_ours = then.startswith("/instructor/") and then.isprintable()
    return redirect(request.script_root + then if is_ours else home(), 303)


def _kept(typing: str) -> dict[str, object]:
    try:
        kept = json.loads(typing)
        fields = {str(name): str(value) for name, value in kept["fields"].items()}
        view, _ = current_app.url_map.bind("").match(kept["to"], "POST")
        return (
            {"to": kept["to"], "fields": fields} if view in KEEPS_TYPING and kept["to"][:12] == "/instructor/" else {}
        )
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, HTTPException):
        return {}


@pages.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    """The record notes it, so that a copy of the cookie is of no use either."""
    if _is_signed_in():
        _staff().sign_out(session.pop("pass")[1])
    return redirect(home(), 303)
