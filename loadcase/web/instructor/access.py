"""Signing in and out. What was typed into a form outlasts both."""

import hmac
import json
import secrets
import time

from flask import abort, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from grader.base.text import Text
from loadcase.web.exam import Exam
from loadcase.web.guard import KEEPS_TYPING, ForeignForm, check_form, is_same, language
from loadcase.web.limits import MAX_NAME
from loadcase.web.site import site

_SIGNED_IN_FOR = 12 * 3600


def served_exam() -> Exam:
    return site().exam or abort(404)


def author() -> str:
    """The name that was given at sign-in, if one was."""
    return str(session.get("author", ""))


def tutor() -> str:
    """Stands for this sign-in."""
    return str(session["pass"][1])


def tell(words: Text, kind: str = "good", draft: str = "", **fields: object) -> None:
    """On the next page. ``draft`` names the form whose typing is stored now, and need not be kept any more."""
    flash(words.format(**fields)(language()), kind)
    if draft:
        flash(draft, "saved")


def _seal(until: int, pass_: str) -> str:
    """Tied to the secret, so that a new secret signs everybody out."""
    return hmac.new(site().secret.encode(), f"{until} {pass_}".encode(), "sha256").hexdigest()


def _is_signed_in() -> bool:
    until, pass_, seal = session.get("pass", (0, "", ""))
    return until > time.time() and is_same(seal, _seal(until, pass_)) and not served_exam().store.is_signed_out(pass_)


def require_secret() -> ResponseReturnValue | None:
    served_exam()
    if request.endpoint == "instructor.sign_in":
        return None
    typing = {}
    if request.endpoint in KEEPS_TYPING:
        typing = {"to": request.endpoint, "fields": {k: v for k, v in request.form.items() if k != "csrf"}}
    if not _is_signed_in():
        status = 200 if request.endpoint == "instructor.overview" else 403
        then = request.full_path.rstrip("?") if request.method == "GET" else ""
        return render_template("sign_in.html", wrong=False, typing=json.dumps(typing), then=then), status
    try:
        if typing:
            check_form()
    except ForeignForm:
        return render_template("send_again.html", **typing), 400
    return None


def sign_in() -> ResponseReturnValue:
    typing, then = request.form.get("typing", ""), request.form.get("then", "")
    if not is_same(request.form.get("secret", "").strip(), site().secret):
        return render_template("sign_in.html", wrong=True, typing=typing, then=then), 403
    until, pass_ = int(time.time()) + _SIGNED_IN_FOR, secrets.token_urlsafe(12)
    session["pass"] = until, pass_, _seal(until, pass_)
    session.update(csrf=secrets.token_urlsafe(18), author=" ".join(request.form.get("author", "").split())[:MAX_NAME])
    if kept := _kept(typing):
        return render_template("send_again.html", **kept)
    is_ours = then.startswith("/instructor/") and then.isprintable()
    return redirect(request.script_root + then if is_ours else url_for(".overview"), 303)


def _kept(typing: str) -> dict[str, object]:
    try:
        kept = json.loads(typing)
        fields = {str(name): str(value) for name, value in kept["fields"].items()}
        return {"to": kept["to"], "fields": fields} if kept["to"] in KEEPS_TYPING else {}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return {}


def sign_out() -> ResponseReturnValue:
    """The record notes it, so that a copy of the cookie is of no use either."""
    served_exam().store.sign_out(session.pop("pass")[1])
    return redirect(url_for(".overview"), 303)
