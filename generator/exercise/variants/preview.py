"""One variant as a document of its own."""

from generator.exercise.variants.compose import Composer
from generator.exercise.variants.variant import Variant
from generator.render.document import Document, PageBreak
from grader.base.text import Text

_TITLE = Text("Strength of materials", "Festigkeitslehre")
_VARIANT = Text("Variant", "Variante")


def preview(variant: Variant, language: str, seed: object, *, solution: bool = True) -> Document:
    """The sheet, and from the next page on its worked solution."""
    composer = Composer(variant, language, on_paper=True)
    blocks = [*composer.sheet(), *((PageBreak(), *composer.solution()) if solution else ())]
    return Document(
        title=_TITLE(language),
        blocks=tuple(blocks),
        language=language,
        footer=f"{variant.template.name} · {_VARIANT(language)} {seed}",
    )
