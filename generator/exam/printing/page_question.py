"""A question in the pieces from which a web page builds its answer box."""

from generator.exam.issued import PageChoice, PageQuestion
from generator.render.document import Ask, Choice, Figure
from generator.render.html.blocks import html, inline_html


def page_question(ask: Ask, language: str) -> PageQuestion:
    return PageQuestion(
        id=ask.id,
        label=ask.label,
        text=inline_html(ask.text),
        points=ask.points,
        symbol=inline_html((ask.symbol,)) if ask.symbol else "",
        unit=inline_html((ask.unit,)) if ask.unit else "",
        wide=ask.wide,
        choices=tuple(_choice(choice, language) for choice in ask.choices),
    )


def _choice(choice: Choice, language: str) -> PageChoice:
    picture = html([Figure((choice.picture,))], language) if choice.picture else ""
    return PageChoice(choice.letter, inline_html(choice.text) + picture)
