"""One problem of an exam file as fields of a form, and back."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from flask import request

from generator.catalogue.finding import find_template
from generator.catalogue.topics import topic_title
from generator.render.terminal import inline_text
from grader.base.errors import InputError
from grader.base.text import Text, localise
from grader.marking.results import local
from loadcase.course.editing import Table, put
from loadcase.web.guard import language
from loadcase.web.lecturer import forms
from loadcase.web.lecturer.catalogue import DRAWING
from loadcase.web.lecturer.forms import changed, text

_SEEDS = 3  # variants that are looked at, as questions and givens can differ by arrangement
_MOST_OPTIONS = 12
_ON_A_TOPIC = Text("An exercise on: {topic}", "Eine Aufgabe zum Thema: {topic}")
_NO_QUESTION = Text("Problem {number} needs at least one question.", "Aufgabe {number} braucht mindestens eine Frage.")
_AMBIGUOUS = Text(
    "Problem {number}: write a range as 2 .. 4, and part several values by semicolons.",
    "Aufgabe {number}: Schreiben Sie einen Bereich als 2 .. 4 und trennen Sie mehrere Werte durch Semikolons.",
)


@dataclass
class Shown:
    title: str
    points: str
    bonus: bool
    symbolic: bool
    may_be_symbolic: bool = False
    minutes: int = 0
    questions: dict[str, tuple[str, bool]] = field(default_factory=dict)  # by name: the text, and whether it is asked
    givens: dict[str, str] = field(default_factory=dict)  # by name, what the exercise allows
    choices: dict[str, list[str]] = field(default_factory=dict)
    settings: dict[str, str] = field(default_factory=dict)
    fault: str = ""


def _listed(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


def shown(entry: dict[str, Any], exam: Path, folders: list[Path], fixed: Mapping[str, Sequence[str]]) -> Shown:
    """``entry`` is as the file has it, and may be faulty. ``fixed`` are the choices that the exam takes for all."""
    points = "; ".join(
        local(p, language(), 4) if type(p) in (int, float) else str(p) for p in _listed(entry.get("points", 10))
    )
    settings = entry["set"] if isinstance(entry.get("set"), dict) else {}
    title = _ON_A_TOPIC.format(topic=topic_title(str(entry["topic"])))(language()) if "topic" in entry else ""
    problem = Shown(
        title or str(entry.get("template", "")), points, bool(entry.get("bonus")), bool(entry.get("symbolic"))
    )
    problem.settings = {name: "; ".join(map(str, _listed(value))) for name, value in settings.items()}
    if "template" in entry:
        try:
            with DRAWING:
                _describe(
                    problem,
                    entry,
                    exam,
                    folders,
                    {**{n: list(map(str, _listed(v))) for n, v in settings.items()}, **fixed},
                )
        except InputError as error:
            problem.fault = forms.shortened(error)
    problem.givens |= {name: "" for name in problem.settings if name not in {*problem.givens, *problem.choices}}
    return problem


def _describe(
    problem: Shown, entry: dict[str, Any], exam: Path, folders: list[Path], settings: Mapping[str, Sequence[str]]
) -> None:
    from generator.exercise.variants.compose import Composer
    from generator.exercise.variants.sampler import Sampler
    from generator.exercise.variants.variant import Setup

    template = find_template(str(entry["template"]).replace("\\", "/"), exam.parent, folders)
    summary, picked = template.summary, set[str]()
    problem.title, problem.may_be_symbolic, problem.minutes = (
        summary.title(language()),
        summary.symbolic,
        summary.minutes,
    )
    is_drill = len(summary.levels) > 1  # each of its variants has a structure, and so givens, of its own
    for seed in range(1, 2 if is_drill else _SEEDS + 1):
        variant = Sampler(template, Setup(settings)).draw(seed, lenient=True)
        for name in _listed(entry.get("questions", [])):
            with suppress(InputError):
                picked.add(variant.find_ask(str(name)).name)
        for asked, ask in zip(Composer(variant, language()).questions().items, variant.asks, strict=True):
            if not is_drill:
                problem.questions.setdefault(ask.name, (inline_text(asked.text), ask.name in picked or not picked))
        if is_drill:
            problem.choices["level"] = list(map(str, summary.levels))
            continue
        for name, given in variant.derivation.parameters.items():
            if given.shown and len(given.values) > 1:
                low, high = (local(float(end(given.values)), language(), 8) for end in (min, max))
                problem.givens.setdefault(name, f"{low} .. {high} {given.unit}".strip())
        options = {each.name: each.labels for each in variant.derivation.arrangement}
        options |= {n: tuple(localise(o, "en") for o in w.options) for n, w in variant.derivation.wordings.items()}
        for name, labels in options.items():
            if 1 < len(set(labels)) <= _MOST_OPTIONS:
                problem.choices.setdefault(name, list(dict.fromkeys(labels)))


def apply(table: Table, index: int) -> None:
    """Writes the fields of problem ``index`` that were changed."""

    def names(kind: str) -> list[str]:
        start = f"was-{index}-{kind}-"
        return [name.removeprefix(start) for name in request.form if name.startswith(start)]

    for name in ("bonus", "symbolic"):
        if changed(f"{index}-{name}"):
            put(table, name, bool(text(f"{index}-{name}")) or None)
    if changed(f"{index}-points"):
        points = [forms.as_number(each) or 0 for each in text(f"{index}-points").split(";")]
        put(table, "points", points if len(points) > 1 else points[0])
    if changed(*(f"{index}-ask-{name}" for name in names("ask"))):
        if not (asked := [name for name in names("ask") if text(f"{index}-ask-{name}")]):
            raise forms.refusal(_NO_QUESTION, number=index + 1)
        put(table, "questions", asked if asked != names("ask") else None)
    if fixed := [name for name in names("set") if changed(f"{index}-set-{name}")]:
        settings = dict(table["set"].unwrap() if "set" in table else {})
        settings |= {name: _allowed(text(f"{index}-set-{name}"), index) for name in fixed}
        put(table, "set", {name: value for name, value in settings.items() if value is not None} or None)


def _allowed(typed: str, index: int) -> str | list[str] | None:
    """The unit of a range holds for both of its ends."""
    values = []
    for value in filter(None, map(str.strip, typed.replace("…", "..").split(";"))):
        if re.search(r"\d\s*[-–]\s*\d|\d, +\d", value):
            raise forms.refusal(_AMBIGUOUS, number=index + 1)
        value = re.sub(r"(?<=\d),(?=\d)", ".", value)
        values.append(re.sub(r"^(-?[\d.]*\d)\s*\.\.+\s*(-?[\d.]+)\s*([^\d\s.].*)$", r"\1 \3 .. \2 \3", value))
    return values if len(values) > 1 else next(iter(values), None)
