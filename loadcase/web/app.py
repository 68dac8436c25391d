"""Putting the app together."""

import hashlib
import logging
import mimetypes
from datetime import datetime, timedelta
from typing import Any

from flask import Flask, Response, render_template, request, send_file
from flask.typing import ResponseReturnValue
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from generator.catalogue.topics import topic_title
from generator.exam.issued import HandIn
from generator.render.html.blocks import STYLESHEET
from grader.base.errors import InputError
from grader.base.text import Text
from grader.kinds import key_text, kind_of
from grader.marking.matching import label
from grader.marking.results import VERDICTS, local, local_grade
from grader.reading.limits import MAX_LENGTH
from loadcase.practice.echo import WHICH, with_letters
from loadcase.web import guard
from loadcase.web.boxes import pretty, with_indices
from loadcase.web.guard import language
from loadcase.web.instructor import access
from loadcase.web.instructor import pages as instructor_pages
from loadcase.web.limits import MAX_BODY, MAX_NAME, MAX_WORDS
from loadcase.web.practice import pages as practice_pages
from loadcase.web.site import Site, site
from loadcase.web.student import pages as sheet_pages
from loadcase.web.student.finding import earlier_address

_log = logging.getLogger("loadcase")

_EXPIRED = Text(
    "The form has expired, or cookies are blocked. Go back, reload the page and try again.",
    "Das Formular ist abgelaufen, oder Cookies sind gesperrt. Gehen Sie zurück und laden Sie die Seite neu.",
)
_ERRORS = {
    400: Text("This request cannot be carried out.", "Diese Anfrage lässt sich nicht ausführen."),
    404: Text("There is no such page.", "Diese Seite gibt es nicht."),
    413: Text("That was too much text. Nothing was stored.", "Das war zu viel Text. Es wurde nichts gespeichert."),
    403: Text("Only the lecturer can do this.", "Das kann nur die Kursleitung."),
    429: Text("Too many requests. Please wait a moment.", "Zu viele Anfragen. Bitte warten Sie einen Moment."),
    500: Text(
        "The server has a problem. Try again shortly, or tell your instructor.",
        "Der Server hat ein Problem. Versuchen Sie es gleich noch einmal oder informieren Sie Ihre Lehrperson.",
    ),
}
# The registry of Windows often has these wrong, and browsers then refuse the file.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".woff": "font/woff"}
_CLOCK = Text("%Y-%m-%d %H:%M:%S", "%d.%m.%Y, %H:%M:%S")


def create_app(site: Site) -> Flask:
    for suffix, kind in _MEDIA_TYPES.items():
        mimetypes.add_type(kind, suffix)
    app = Flask(__name__, template_folder="layouts")
    app.extensions["loadcase"] = site
    app.session_interface = guard.Cookie()
    app.config.update(
        SECRET_KEY=site.cookie_key,
        # Browsers share cookies between the ports of a host, so each data folder has a name of its own.
        SESSION_COOKIE_NAME="loadcase-" + hashlib.sha256(site.cookie_key.encode()).hexdigest()[:6],
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=timedelta(days=400),
        MAX_CONTENT_LENGTH=MAX_BODY,
        SEND_FILE_MAX_AGE_DEFAULT=3600,
    )
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(_helpers(), has_exam=site.staff is not None, in_course=site.term is not None)
    app.before_request(guard.admit)
    app.after_request(guard.protect)
    app.register_error_handler(HTTPException, _refusal)
    app.register_error_handler(Exception, _failure)
    app.add_url_rule("/static/blocks.css", "blocks_css", lambda: send_file(STYLESHEET))
    for module in (practice_pages, sheet_pages, access):
        app.register_blueprint(module.pages)
    app.register_blueprint(
        instructor_pages.pages, url_prefix="/instructor/parts/<part>" if site.term else "/instructor"
    )
    if site.term:
        from loadcase.web.lecturer import pages as course_pages

        app.register_blueprint(course_pages.pages)
        app.add_url_rule("/<path:before>/s/<token>", "earlier_address", earlier_address, strict_slashes=False)
    return app


def _helpers() -> dict[str, Any]:
    return {
        "language": language,
        "asset": lambda name: f"{request.script_root}/static/{name}",
        "staff_home": access.home,
        "typed": access.typed,
        "is_lecturer": access.is_lecturer,
        "form_token": guard.form_token,
        "t": lambda en, de: de if language() == "de" else en,
        "number": lambda value: local(value, language()),
        "grade": lambda text: local_grade(text, language()),
        "verdict": lambda name: VERDICTS[name](language()),
        "topic_title": lambda topic: topic_title(topic)(language()),
        "which_is_meant": lambda: WHICH(language()),
        "with_indices": with_indices,
        "with_letters": with_letters,
        "key_text": lambda question, written=None: key_text(question, written or language()),
        "pretty": pretty,
        "clock": _clock,
        "label": label,
        "box_label": lambda question: kind_of(question).box_label(question),
        "MAX_LENGTH": MAX_LENGTH,
        "MAX_NAME": MAX_NAME,
        "MAX_WORDS": MAX_WORDS,
    }


def _clock(time: datetime, rules: HandIn | None = None, seconds: bool = True) -> str:
    """In the time zone of the course, or else of the deadline, or else of the server."""
    term = site().term
    zone = term.course.file.zone if term and term.is_started else None
    time = time.astimezone(zone or (rules.deadline.tzinfo if rules and rules.deadline else None))
    offset = time.isoformat()[-6:].replace("+00:00", "").replace("-", "−")
    return f"{time.strftime(_CLOCK(language()).removesuffix('' if seconds else ':%S'))} (UTC{offset})"


def _error_page(message: str, status: int) -> Response:
    return Response(render_template("error.html", message=message), status)


def _refusal(error: HTTPException) -> ResponseReturnValue:
    own: object = _EXPIRED if isinstance(error, guard.ForeignForm) else error.description
    message = own if isinstance(own, Text) else _ERRORS.get(error.code or 400, _ERRORS[400])
    response = _error_page(message(language()), error.code or 400)
    response.headers.update(header for header in error.get_headers() if header[0] != "Content-Type")
    return response


def _failure(error: Exception) -> ResponseReturnValue:
    """Flask's own log entry would hold the address, and with it a student's token."""
    if not isinstance(error, InputError):
        _log.error("Fault in %s", request.endpoint, exc_info=error)
        return _error_page(_ERRORS[500](language()), 500)
    _log.error("%s", error)
    return _error_page(str(error) if request.blueprint in guard.STAFF else _ERRORS[500](language()), 500)
