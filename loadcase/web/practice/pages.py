"""The gallery and the drills."""

import time
from dataclasses import replace

from flask import Blueprint, abort, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from generator.exercise.authoring.template import Summary
from grader.base.text import Text
from grader.reading.limits import MAX_LENGTH
from loadcase.practice.attempt import Attempt
from loadcase.practice.echo import feedback
from loadcase.practice.frozen import Wording
from loadcase.practice.progress import Standing, next_template, standings
from loadcase.practice.store import Drill
from loadcase.practice.supply import Supply
from loadcase.web.boxes import live_readings, readings, typed_answers
from loadcase.web.exam import is_among
from loadcase.web.guard import language
from loadcase.web.site import site

pages = Blueprint("practice", __name__, template_folder="layouts")

_HINTS = ("hint", "solution")
_RECENT, _RESUMED = 10, 3  # problems that the gallery looks at, and offers to go back to
_UNAVAILABLE = Text(
    "This exercise is not available at the moment. Please pick another.",
    "Diese Aufgabe ist zurzeit nicht verfügbar. Bitte wählen Sie eine andere.",
)
_NOT_YOURS = Text(
    "This problem has expired, or was opened in another browser. Please start a new one.",
    "Diese Aufgabe ist abgelaufen oder wurde in einem anderen Browser geöffnet. Bitte beginnen Sie eine neue.",
)


@pages.get("/", strict_slashes=False)
def gallery() -> str:
    supply = site().supply
    history = supply.store.history(session.get("learner", "")) if supply else []
    known = standings(history, time.time())
    topics = {summary.topic: known.get(summary.topic, Standing()) for summary in _offered()}
    return render_template("gallery.html", topics=topics, resumable=_resumable(supply) if supply else {})


@pages.post("/practice")
def begin() -> ResponseReturnValue:
    offered, topic = _offered(), request.form.get("topic") or None
    if not any(topic in (None, summary.topic) for summary in offered):
        abort(404, _UNAVAILABLE)
    return _begin(next_template(offered, _supply().store.history(session["learner"]), time.time(), topic))


@pages.get("/practice/<id_>")
def show(id_: str) -> str:
    drill, summary = _drill(id_)
    if drill.variant is None:
        drill = replace(drill, variant=_supply().variant_for(drill))
    if drill.variant is None:
        return render_template("waiting.html")
    wording = _wording(drill)
    return _page(drill, summary, wording, drill.attempt.translated(wording.key, language()))


@pages.post("/practice/<id_>")
def work(id_: str) -> ResponseReturnValue:
    """A check is answered without a redirect, which would double its cost. Sending it again changes nothing."""
    drill, summary = _drill(id_)
    wording, action = _wording(drill), request.form.get("action", "check")
    if action == "again":
        return _begin(summary, drill.variant)
    typed = {id_: text[: MAX_LENGTH + 1] for id_, text in typed_answers(wording.key.questions, language()).items()}
    seen = min(max(request.form.get("hints", drill.attempt.hints, int), 0), drill.attempt.hints)
    attempt, steps = replace(drill.attempt.translated(wording.key, language()), typed=typed), len(wording.steps)
    if action == "check":
        attempt = attempt.checked(wording.key, language(), steps)
    elif action == "solution":
        attempt = attempt.hinted(steps, steps)
    elif action == "hint" and seen == attempt.hints:  # a double tap sends the same page twice
        attempt = attempt.hinted(steps)
    _supply().store.record(drill.id, attempt, attempt.score(wording.key))
    if action in _HINTS:
        return redirect(url_for(".show", id_=drill.id, _anchor=f"step-{seen + 1}"), 303)
    return _page(drill, summary, wording, attempt, checked=action == "check")


@pages.post("/practice/<id_>/read")
def read(id_: str) -> ResponseReturnValue:
    return live_readings(_wording(_drill(id_)[0]).key.questions, language())


def _supply() -> Supply:
    return site().supply or abort(404)


def _offered() -> list[Summary]:
    supply = site().supply
    return _unless_withheld(supply.offered()) if supply else []


def _unless_withheld(summaries: list[Summary]) -> list[Summary]:
    """Without the exam's exercises: other numbers would still give away the working, and any formula answer."""
    withheld = site().withheld()
    return [summary for summary in summaries if not is_among(summary, withheld)]


def _resumable(supply: Supply) -> dict[str, str]:
    """Titles by id: the latest problem, and earlier ones that were begun and not finished."""
    names, found = {summary.name for summary in _unless_withheld(supply.summaries)}, {}
    for place, drill in enumerate(supply.store.latest(session.get("learner", ""), _RECENT)):
        if drill.template in names and (frozen := supply.store.variant(drill.variant)):
            wording, attempt = frozen.languages[language()], drill.attempt
            if place == 0 or (attempt.begun and attempt.unsolved(wording.key) and attempt.hints < len(wording.steps)):
                found[drill.id] = wording.key.title
    return dict(list(found.items())[:_RESUMED])


def _begin(summary: Summary, model: int | None = None) -> ResponseReturnValue:
    site().limits.drills.spend(session["learner"])
    site().limits.drills_by_address.spend(request.remote_addr or "")
    return redirect(url_for(".show", id_=_supply().store.begin(session["learner"], summary, model)), 303)


def _drill(id_: str) -> tuple[Drill, Summary]:
    drill = _supply().store.drill(session.get("learner", ""), id_) or abort(404, _NOT_YOURS)
    known = _supply().offered() if drill.variant is None else _supply().summaries
    found = _unless_withheld([each for each in known if each.name == drill.template]) or abort(404, _UNAVAILABLE)
    return drill, found[0]


def _wording(drill: Drill) -> Wording:
    frozen = None if drill.variant is None else _supply().store.variant(drill.variant)
    return (frozen or abort(404, _NOT_YOURS)).languages[language()]


def _page(drill: Drill, summary: Summary, wording: Wording, attempt: Attempt, *, checked: bool = False) -> str:
    key = wording.key
    read = readings(key.questions, attempt.typed, language())
    doubtful = [id_ for id_, echo in read.items() if echo.meanings]
    marks = {id_: m for id_, m in attempt.marks.items() if m.typed == attempt.typed.get(id_) and id_ not in doubtful}
    unsolved = doubtful or attempt.unsolved(key)
    # The first verdict that needs attention, or else the last one.
    in_view = next((id_ for id_ in [*unsolved, *reversed(marks)] if id_ in marks or id_ in doubtful), None)
    return render_template(
        "drill.html",
        address=url_for(".show", id_=drill.id),
        summary=summary,
        wording=wording,
        attempt=attempt,
        marks=marks,
        reasons={q.id: feedback(marks[q.id], q, key) for q in key.questions if q.id in marks},
        readings=read,
        unsolved=unsolved,
        checked=checked,
        in_view=in_view if checked and unsolved else None,
        standing=None if unsolved else standings(_supply().store.history(drill.learner), time.time()).get(drill.topic),
        draft=f"practice {drill.id}",
    )
