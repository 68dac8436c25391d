"""Browsing the catalogue and the course's own exercises. The mechanics is imported when it is first needed."""

import threading
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from flask import abort, render_template, request
from flask.typing import ResponseReturnValue

from generator.catalogue.finding import catalogue, load_template, sources, summary_of
from generator.exercise.authoring.template import Summary
from generator.render.document import Figure, Image
from generator.render.html.blocks import html
from generator.render.html.svg import svg
from grader.base.errors import InputError
from loadcase.course.names import EXERCISES_FOLDER
from loadcase.web.guard import language
from loadcase.web.lecturer.forms import course

DRAWING = threading.RLock()
"""Derivations are shared, and so are made by one thread at a time."""

_MEDIA_TYPES = {"png": "image/png", "jpg": "image/jpeg", "svg": "image/svg+xml"}
_NOTHING = b'<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'


def own_folder() -> Path:
    return course().source.parent / EXERCISES_FOLDER


def own_name(file: str) -> str:
    return f"{EXERCISES_FOLDER}/{file}"


def exercises() -> dict[str, Summary]:
    """By what a form calls them. A form can name no other file."""
    own = {}
    for path in sorted(own_folder().glob("[!_.]*.toml")):
        with suppress(InputError), DRAWING:
            own[own_name(path.name)] = summary_of(path)
    return own | {each.name: each for each in catalogue()}


def named(name: str) -> tuple[Summary, Path]:
    summary = exercises().get(name) or abort(404)
    return summary, summary.path or abort(404)


def browse() -> str:
    known, topic = exercises(), request.args.get("topic")
    level, minutes = request.args.get("level", type=int), request.args.get("minutes", type=int)
    found = {
        name: each
        for name, each in known.items()
        if topic in (None, "", each.topic)
        and level in (None, *each.levels)
        and each.minutes <= (minutes or each.minutes)
    }
    return render_template("catalogue.html", found=found, topics=dict.fromkeys(each.topic for each in known.values()))


def exercise() -> str:
    name, seed = request.args.get("name", ""), request.args.get("seed", 1, int)
    summary, path = named(name)
    statement, solution = shown(path, seed)
    return render_template(
        "exercise.html", name=name, summary=summary, seed=seed, statement=statement, solution=solution
    )


def shown(path: Path, seed: int) -> tuple[str, str]:
    """A variant's statement with its answers, and its working, as HTML."""
    from generator.exercise.variants.compose import Composer
    from generator.exercise.variants.sampler import Sampler

    with DRAWING:
        composer = Composer(Sampler(load_template(path)).draw(seed), language(), on_paper=True)
        statement = [*composer.statement(), composer.questions(answered=True), *composer.frames()]
        return html(statement, language()), html([block for step in composer.steps() for block in step], language())


def figure() -> ResponseReturnValue:
    path = named(request.args.get("name", ""))[1]
    with DRAWING:
        content, kind = _figure(path, sources(path), language())
    return content, {"Content-Type": _MEDIA_TYPES[kind]}


@lru_cache(maxsize=512)
def _figure(path: Path, content: tuple[bytes, ...], language: str) -> tuple[bytes, str]:
    from generator.exercise.variants.compose import Composer
    from generator.exercise.variants.sampler import Sampler

    with suppress(InputError):  # the exercise's own page tells
        for block in Composer(Sampler(load_template(path)).draw(1), language).statement():
            if isinstance(block, Figure):
                picture = block.pictures[0]
                return (picture.data, picture.format) if isinstance(picture, Image) else (svg(picture).encode(), "svg")
    return _NOTHING, "svg"
