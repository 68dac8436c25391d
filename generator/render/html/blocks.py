"""Blocks as HTML fragments, for the web app and for question banks. They need no script and no style attribute."""

from base64 import b64encode
from collections.abc import Callable, Iterable
from html import escape
from pathlib import Path

from generator.figures.drawing.scene import Scene
from generator.maths.tree import Math, row
from generator.render.breaking import EQUALS, flattened, inline_pieces, labelled, pieces
from generator.render.document import (
    Ask,
    Block,
    Equation,
    Figure,
    Frame,
    Heading,
    Image,
    Inline,
    Paragraph,
    Questions,
    Strong,
    Table,
)
from generator.render.html.mathml import mathml
from generator.render.html.svg import svg
from generator.render.words import FIGURE

STYLESHEET = Path(__file__).parents[1] / "layouts" / "blocks.css"
"""Styles for the classes used here. Without them the fragments are plainer, and still readable."""

ImageAddress = Callable[[Image], str]
"""Stores a picture as a file and returns its address."""

_PHONE = 19  # em
_PIXELS = 96 / 25.4
_MEDIA_TYPES = {"png": "image/png", "jpg": "image/jpeg", "svg": "image/svg+xml"}


def html(blocks: Iterable[Block], language: str, address_of: ImageAddress | None = None) -> str:
    """Figures are inline SVG, or, with ``address_of``, images that it stores."""
    printer = _Printer(language, address_of)
    return "\n".join(filter(None, map(printer.block, flattened(blocks))))


def inline_html(text: Inline) -> str:
    return "".join(map(_part, text))


def _part(part: str | Strong | Math) -> str:
    if isinstance(part, str):
        return escape(part).replace("\n", "<br>")
    if isinstance(part, Strong):
        return f"<strong>{escape(part.text)}</strong>"
    return "<wbr>".join(map(mathml, inline_pieces(part)))


def _equation(equation: Equation) -> str:
    """Each piece fits a phone and is an element of its own, so the browser breaks the lines as its width demands."""

    def side(math: Math) -> str:
        return "<wbr>".join(mathml(piece, display=True) for piece in pieces(math, _PHONE))

    sides = [side(labelled(equation)), *(side(row(EQUALS, math)) for math in equation.sides[1:])]
    if equation.answer:
        sides[-1] = f'<mark class="result">{sides[-1]}</mark> <strong class="asked">{escape(equation.answer)}</strong>'
    return f'<p class="equation">{"<wbr>".join(sides)}</p>'


def _table(table: Table) -> str:
    def rows(section: str, tag: str, *lines: tuple[Inline, ...]) -> str:
        cells = ("".join(f"<{tag}>{inline_html(cell)}</{tag}>" for cell in line) for line in lines if line)
        body = "".join(f"<tr>{line}</tr>" for line in cells)
        return body and f"<{section}>{body}</{section}>"

    parts = (
        rows("thead", "th", table.header, table.units)
        + rows("tbody", "td", *table.rows)
        + rows("tfoot", "td", table.total)
    )
    return f'<div class="table" tabindex="0"><table>{parts}</table></div>'


def _note(text: str) -> str:
    return text and f' <small class="points">{escape(text)}</small>'


class _Printer:
    def __init__(self, language: str, address_of: ImageAddress | None) -> None:
        self.language, self.address_of = language, address_of

    def block(self, block: Block) -> str:
        match block:
            case Heading(text, level, note):
                return f"<h{level + 1}>{inline_html(text)}{_note(note)}</h{level + 1}>"
            case Paragraph(text, small):
                return f"<p><small>{inline_html(text)}</small></p>" if small else f"<p>{inline_html(text)}</p>"
            case Equation():
                return _equation(block)
            case Table():
                return _table(block)
            case Figure(pictures, caption):
                below = f"<figcaption>{inline_html(caption)}</figcaption>" if caption else ""
                return f'<figure class="pictures">{" ".join(map(self.picture, pictures))}{below}</figure>'
            case Questions(items):
                return f'<div class="questions">{"".join(map(self.ask, items))}</div>'
            case Frame(id_, label, text, points):
                return self.ask(Ask(id_, label, text, points))
        return ""

    def picture(self, picture: Scene | Image) -> str:
        if isinstance(picture, Scene):
            if self.address_of is None:
                return svg(picture)
            picture = Image(svg(picture).encode(), "svg", picture.width)
        if self.address_of is None:
            address = f"data:{_MEDIA_TYPES[picture.format]};base64,{b64encode(picture.data).decode()}"
        else:
            address = self.address_of(picture)
        return f'<img src="{escape(address)}" width="{picture.width * _PIXELS:.0f}" alt="{FIGURE(self.language)}">'

    def ask(self, ask: Ask) -> str:
        parts = [f"<p><strong>{escape(ask.label)}</strong> {inline_html(ask.text)}{_note(ask.points)}</p>"]
        for choice in ask.choices:
            picture = self.picture(choice.picture) if choice.picture else ""
            parts.append(f'<p class="choice">({escape(choice.letter)}) {inline_html(choice.text)} {picture}</p>')
        if ask.answer is not None:
            symbol = "" if ask.symbol is None else mathml(row(ask.symbol, EQUALS))
            unit = "" if ask.unit is None else f" {mathml(ask.unit)}"
            parts.append(f'<p class="equation">{symbol}<mark class="result">{_part(ask.answer)}{unit}</mark></p>')
        return f'<div class="question">{"".join(parts)}</div>'
