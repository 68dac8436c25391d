"""One variant as a document of its own."""

from dataclasses import asdict

from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.variant import Variant
from generator.render.document import Document, PageBreak
from grader.base.text import Text
from grader.kinds import key_text

_TITLE = Text("Strength of materials", "Festigkeitslehre")
_VARIANT = Text("Variant", "Variante")


def preview(variant: Variant, language: str, seed: object, *, solution: bool = True) -> Document:
    """The sheet, and from the next page on its worked solution."""
    composer = Composer(variant, language)
    blocks = [*composer.sheet(), *((PageBreak(), *composer.solution()) if solution else ())]
    return Document(
        title=_TITLE(language),
        blocks=tuple(blocks),
        language=language,
        footer=f"{variant.template.name} · {_VARIANT(language)} {seed}",
    )


def as_data(variant: Variant) -> dict[str, object]:
    """The givens and answers, as `show --json` prints them."""
    answers = {}
    for ask, question in zip(variant.asks, key_problem(variant).questions, strict=True):
        varies = ask.symbol is not None and variant.derivation.is_function(ask.symbol.name)
        answer: dict[str, object] = {
            "value": None if varies else question.value,
            "unit": question.unit,
            "kind": question.kind,
        }
        if question.formula:
            answer["formula"] = question.formula.text
        if question.options:
            answer["letter"] = key_text(question)
        answers[question.name] = answer
    given = {name: asdict(given) for name, given in variant.given.items()}
    return {"template": variant.template.name, "choices": variant.choices, "given": given, "answers": answers}
