"""Scanned boxes whose content is known, to measure the reader on."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

import numpy as np

from grader.scanning.boxes import CELL, Rectangle
from grader.scanning.patch import Patch
from training.forms import SCALE, Form, cells_of, free_form, number_form, tick_form
from training.glyphs import Glyph, bent, rounded
from training.hands import Hand
from training.pens import pick_pen, put_ink
from training.scanner import pick_scanner, print_out, scan
from training.shapes import drawn
from training.writing import Style, crossing_out, lay_out, pick_style

ODDITIES = "crossed out", "one digit crossed out", "written over", "minus before", "unit beside", "power of ten", "1e3"
TICKS = "empty", "cross", "tick", "filled", "filled and cross", "two crosses", "ring"


class Trial(NamedTuple):
    patch: Patch
    pen: str
    scanner: str


class Writer:
    """A donor's hand in one style."""

    def __init__(self, hand: Hand, draw: Random) -> None:
        self.hand, self.draw = hand, draw
        self.style: Style = pick_style(draw)

    def glyphs(self, text: str, x: float, y: float) -> list[Glyph]:
        """From the cell whose top left corner is given."""
        return lay_out(
            text, [(x, y, *CELL)], lambda one: self.draw.choice(self.hand.glyphs[one]), self.style, self.draw
        )

    def strokes(self, text: str, x: float, y: float) -> Glyph:
        return [stroke for glyph in self.glyphs(text, x, y) for stroke in glyph]


def number_trial(text: str, hand: Hand, draw: Random, cells: int = 9) -> Trial:
    """From any cell, now and then with a gap, and with writing in the boxes above and below."""
    form = number_form(cells, 1000 + draw.randrange(60))
    if 1 < len(text) < cells and draw.random() < 0.03:
        gap = draw.randrange(1, len(text))
        text = f"{text[:gap]} {text[gap:]}"
    text = " " * draw.choice([0, 0, draw.randint(0, cells - len(text))]) + text
    strokes = Writer(hand, draw).strokes(text, *form.box[:2])
    for other in form.others:
        strokes += Writer(hand, draw).strokes(f"{draw.uniform(-99, 99):.2f}".replace(".", ","), *cells_of(other)[0][:2])
    return _scanned(form, strokes, draw)


def odd_trial(oddity: str, hand: Hand, draw: Random) -> Trial:
    """An answer that a person has to see."""
    form, writer = number_form(9, 1000 + draw.randrange(60)), Writer(hand, draw)
    x, y, width, _ = form.box
    text = f"{draw.uniform(1, 99):.2f}".replace(".", draw.choice(".,"))
    text += {"power of ten": draw.choice("·x") + "10" + draw.choice("²³⁶"), "1e3": draw.choice("eE") + "3"}.get(
        oddity, ""
    )
    glyphs = writer.glyphs(text, x, y)
    strokes = [stroke for glyph in glyphs for stroke in glyph]
    if oddity == "crossed out":
        strokes += crossing_out(glyphs, draw)
    elif oddity == "one digit crossed out":
        strokes += crossing_out(glyphs[:1], draw)
    elif oddity == "written over":
        strokes += writer.strokes(draw.choice([digit for digit in "23456789" if digit != text[0]]), x, y) * 2
    elif oddity == "minus before":
        strokes += writer.strokes("-", x - draw.uniform(5, 7), y)
    elif oddity == "unit beside":
        strokes += writer.strokes(draw.choice(["N", "kN", "m"]), x + width + draw.uniform(0, 5), y)
    return _scanned(form, strokes, draw)


def tick_trial(kind: str, draw: Random) -> tuple[Trial, str]:
    """Also the letter that is meant."""
    form = tick_form(draw.randint(2, 8))
    first, second = draw.sample(range(len(form.cells)), 2)
    marks: dict[str, list[Callable[[Random], Glyph]]] = {
        "empty": [],
        "cross": [_cross],
        "tick": [_tick],
        "filled": [_filling],
        "filled and cross": [_cross, _filling],
        "two crosses": [_cross, _cross],
        "ring": [lambda draw: [stroke * draw.uniform(1.7, 2.2) for stroke in drawn("0", draw)]],
    }
    strokes = [
        s
        for mark, index in zip(marks[kind], (first, second), strict=False)
        for s in _into(mark(draw), form.cells[index], draw)
    ]
    return _scanned(form, strokes, draw), "ABCDEFGH"[first] if strokes else ""


def free_trial(text: str, hand: Hand, draw: Random) -> Trial:
    form = free_form(140, draw.choice([14, 14, 40]))
    x, y, width, height = form.box
    return _scanned(
        form, Writer(hand, draw).strokes(text, x + draw.uniform(0, width - 30), y + draw.uniform(0, height - 9)), draw
    )


def _scanned(form: Form, strokes: Glyph, draw: Random) -> Trial:
    pen, paper = pick_pen(draw), print_out(form, draw)
    put_ink(paper, SCALE, strokes, pen, draw)
    scanner = pick_scanner(pen, draw)
    return Trial(form.patch(scan(paper, scanner, draw)), pen.name, scanner.kind)


def _into(glyph: Glyph, cell: Rectangle, draw: Random) -> Glyph:
    x, y, side, _ = cell
    middle = draw.gauss(x + side / 2, 0.3), draw.gauss(y + side / 2, 0.3)
    return [stroke * side + middle for stroke in glyph]


def _cross(draw: Random) -> Glyph:
    size = draw.uniform(0.6, 1.4)
    return [
        stroke * size for stroke in bent([np.linspace((-0.5, side), (0.5, -side), 9) for side in (-0.5, 0.5)], draw)
    ]


def _tick(draw: Random) -> Glyph:
    corner = draw.gauss(-0.1, 0.05), draw.uniform(0.15, 0.35)
    end = draw.uniform(0.3, 0.8), draw.uniform(-0.8, -0.3)
    return [rounded(np.array([(-0.35, draw.uniform(-0.2, 0.05)), corner, corner, (end[0] / 3, end[1] / 4), end]))]


def _filling(draw: Random) -> Glyph:
    turns = draw.randint(7, 20)
    zigzag = np.array(
        [(draw.gauss(turn % 2 - 0.5, 0.05), draw.gauss(turn / turns - 0.5, 0.03)) for turn in range(turns + 1)]
    )
    return [zigzag[:, :: draw.choice([1, -1])] * 0.9, *_cross(draw)]
