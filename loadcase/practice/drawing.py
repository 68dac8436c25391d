"""Drawing practice variants. This is the only part of practice that needs sympy."""

import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from generator.catalogue.finding import load_template
from generator.exam.printing.page_question import page_question
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup, Variant
from generator.render.document import Block, Heading
from generator.render.html.blocks import html
from grader.base.errors import InputError
from grader.base.text import LANGUAGES, Text
from loadcase.practice.frozen import Frozen, Wording

_RESULTS = Text("Results", "Ergebnisse")
_DRAWS = 4


def draw(path: Path, arrangement: Mapping[str, str] | None = None, unlike: str = "") -> Variant:
    """A variant from a seed that nobody can choose or guess.

    It keeps the ``arrangement`` unless that leaves no variant but the one whose identity is ``unlike``.
    """
    template = load_template(path)
    if arrangement:
        with suppress(InputError):
            setup = Setup({name: [label] for name, label in arrangement.items()})
            if (variant := _another(Sampler(template, setup), unlike)).identity != unlike:
                return variant
    return _another(Sampler(template), unlike)


def _another(sampler: Sampler, unlike: str) -> Variant:
    for _ in range(_DRAWS):
        if (variant := sampler.draw(secrets.token_hex(16))).identity != unlike:
            break
    return variant


def arrangement_of(variant: Variant) -> dict[str, str]:
    return {choice.name: choice.label for choice in variant.derivation.arrangement}


def hints(composer: Composer) -> list[list[Block]]:
    """The steps of the working, then the results."""
    return [*composer.steps(), [Heading((_RESULTS(composer.language),), 2), composer.questions(answered=True)]]


def freeze(variant: Variant) -> Frozen:
    wordings = {language: _wording(variant, language) for language in LANGUAGES}
    return Frozen(variant.identity, arrangement_of(variant), wordings)


def _wording(variant: Variant, language: str) -> Wording:
    composer = Composer(variant, language)
    return Wording(
        key_problem(variant, language=language),
        html(composer.statement(), language),
        tuple(page_question(ask, language) for ask in composer.questions().items),
        tuple(html(step, language) for step in hints(composer)),
    )
