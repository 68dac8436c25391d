"""Blocks as plain text, for the terminal. Figures are left out."""

import textwrap
from collections.abc import Iterable, Iterator

from generator.maths.tree import plain_text
from generator.render.document import (
    Ask,
    Block,
    Equation,
    Frame,
    Heading,
    Inline,
    Paragraph,
    Questions,
    Strong,
    Table,
    Together,
)

WIDTH = 100


def inline_text(items: Inline) -> str:
    return "".join(i if isinstance(i, str) else i.text if isinstance(i, Strong) else plain_text(i) for i in items)


def terminal_text(blocks: Iterable[Block]) -> str:
    return "\n".join(line for block in blocks for line in _lines(block)).strip("\n")


def _lines(block: Block) -> Iterator[str]:
    match block:
        case Together(blocks):
            yield from (line for inner in blocks for line in _lines(inner))
        case Heading(text, level, note):
            title = inline_text(text) + (f" ({note})" if note else "")
            yield from ("", title, "=-"[level - 1] * min(len(title), WIDTH))
        case Paragraph(text):
            yield from textwrap.wrap(inline_text(text), WIDTH)
        case Equation(sides, label, answer):
            texts = [plain_text(side) for side in sides]
            line = "    " + (f"{plain_text(label)}:  " if label else "") + " = ".join(texts[:2])
            joint = " = " if len(line) + sum(len(text) + 3 for text in texts[2:]) <= WIDTH else "\n        = "
            yield joint.join([line, *texts[2:]]) + (f"   <- {answer}" if answer else "")
        case Table(header, rows, units, total):
            cells = [[inline_text(cell) for cell in line] for line in (header, units, *rows, total) if line]
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            yield from ("    " + "  ".join(map(str.rjust, line, widths)) for line in cells)
        case Questions(items):
            yield from (line for ask in items for line in _question(ask))
        case Frame(id_, label, text):
            yield from _question(Ask(id_, label, text))


def _question(ask: Ask) -> Iterator[str]:
    yield from textwrap.wrap(f"{ask.label} {inline_text(ask.text)}", WIDTH, subsequent_indent="   ")
    yield from (f"     {choice.letter}  {inline_text(choice.text)}" for choice in ask.choices)
    if ask.answer is not None:
        symbol = f"{plain_text(ask.symbol)} = " if ask.symbol else ""
        yield f"     {symbol}{plain_text(ask.answer)} {plain_text(ask.unit) if ask.unit else ''}".rstrip()
