"""What every request passes: who is asking, in which language, how often, and whether the form is ours."""

import hmac
import secrets

from flask import Flask, Response, g, request, session
from flask.sessions import SecureCookieSessionInterface
from werkzeug.exceptions import BadRequest

from grader.base.text import LANGUAGES
from loadcase.web.limits import MAX_UPLOAD
from loadcase.web.site import site

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": POLICY,
    "Referrer-Policy": "no-referrer",  # a student's address is their key
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Robots-Tag": "noindex",
}

STAFF = "access", "instructor", "course"
"""The blueprints for lecturers and tutors."""

HAND_IN, OBJECTION = "sheet.hand_in", "sheet.object_to"
"""These views check their form and their rate themselves, so that a refusal gives the typed text back."""

UPLOADS = "instructor.upload", "course.upload_roster", "course.upload_exercise", "course.fill"

KEEPS_TYPING = (
    *("instructor.enter", "instructor.override", "instructor.accept", "instructor.give", "instructor.answer"),
    *("course.save_rules", "course.save_sheet", "course.save_times", "course.extend", "course.exempt"),
)
"""The forms of these views are checked along with the sign-in, which offers to send them again."""


class ForeignForm(BadRequest):
    pass


class Cookie(SecureCookieSessionInterface):
    """Bound to the path prefix, and to TLS where the proxy reports it."""

    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure

    def get_cookie_path(self, app: Flask) -> str:
        return request.script_root or "/"


def admit() -> None:
    if request.endpoint in ("static", "blocks_css"):
        return
    if request.args.get("lang") in LANGUAGES:
        session["language"] = request.args["lang"]
    if request.blueprint != "sheet":  # links have limits of their own, so nobody's traffic can stop a hand-in
        site().limits.address.spend(request.remote_addr or "")
        if "learner" in session and not (request.blueprint in STAFF and "pass" in session):
            site().limits.browser.spend(session["learner"])
    if request.endpoint in UPLOADS:
        request.max_content_length = MAX_UPLOAD
    if request.method == "POST" and request.endpoint not in (None, HAND_IN, OBJECTION, *KEEPS_TYPING):
        check_form()


def language() -> str:
    if "language" not in g:
        g.language = session.get("language") or request.accept_languages.best_match(LANGUAGES) or "en"
    return str(g.language)


def form_token() -> str:
    """Also gives a new browser its cookie."""
    if "csrf" not in session:
        session.permanent = True
        session.update(csrf=secrets.token_urlsafe(18), learner=secrets.token_urlsafe(18))
    return str(session["csrf"])


def check_form() -> None:
    if "csrf" not in session or not is_same(request.form.get("csrf", ""), session["csrf"]):
        raise ForeignForm


def is_same(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(), secret.encode())


def protect(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if request.endpoint not in ("static", "blocks_css"):
        response.headers["Cache-Control"] = "no-store"
    return response
