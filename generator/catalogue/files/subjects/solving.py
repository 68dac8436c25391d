"""`solve` for a subject: an exercise with one variant, which asks for every result."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from generator.catalogue.files.subjects.tables import Subjects
from generator.catalogue.files.subjects.writing import subject_of
from generator.exercise.authoring.problem import Problem
from generator.exercise.authoring.template import Template, summary
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Variant
from generator.modelfile.schema import Common
from generator.modelfile.values import Values
from generator.render.document import Document
from grader.base.tomlfile import validate_toml


class _SubjectFile(Common, Subjects):
    pass


def solve_subject(path: Path, data: dict[str, Any]) -> Variant:
    file = validate_toml(path, data, _SubjectFile)

    def write(p: Problem) -> None:
        subject = subject_of(p, Values(path, file.units, {}, si=True), file)
        p.figure(*subject.figures)
        subject.state_parts()
        for name, result in subject.results.items():
            p.ask(subject.result(name), result.question, may_be_zero=True)

    facts = replace(summary(file.title or path.stem), name=path.stem, path=path)
    return Sampler(Template(facts, write)).as_it_stands()


def results(variant: Variant) -> dict[str, dict[str, float | str]]:
    return {ask.name: {"value": float(f"{variant.answer(ask):.12g}") + 0, "unit": ask.unit} for ask in variant.asks}


def report(variant: Variant, language: str) -> Document:
    composer = Composer(variant, language)
    blocks = (
        *composer.statement(),
        composer.questions(answered=True),
        *(block for step in composer.steps() for block in step),
    )
    return Document(title=variant.template.summary.title(language), blocks=blocks, language=language)
