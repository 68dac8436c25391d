"""Makes rows of cells to train on: python -m training.rows DATA FILE.npz --rows 90000 --seed 1"""

import argparse
from pathlib import Path
from random import Random

import cv2
import numpy as np

from grader.scanning.patch import Patch
from grader.scanning.reader.ink import find_ink
from grader.scanning.reader.strip import CELL_PIXELS, HEIGHT, cut_strip
from training.forms import SCALE, cells_of, number_form
from training.glyphs import Glyph, bent
from training.hands import LETTERS, Hand, load_hands
from training.mnist import load_mnist
from training.pens import pick_pen, put_ink
from training.scanner import pick_scanner, print_out, scan
from training.shapes import drawn
from training.writing import RAISED, crossing_out, lay_out, pick_style

CELLS = 7
_DIGITS = "0123456789" * 2 + "1179"


def make_row(hands: list[Hand], mnist: dict[str, list[Glyph]], draw: Random) -> tuple[Patch, str]:
    """A scanned row, and the symbols that the network should find in it."""

    def shape(character: str) -> Glyph:
        source = draw.random()
        if character in "/=^~" or (not character.isalpha() and source < (0.4 if character in "179" else 0.2)):
            glyph = drawn(character, draw)
        elif character.isdigit() and source > 0.75:
            glyph = draw.choice(mnist[character])
        else:
            glyph = draw.choice(draw.choice(hands).glyphs[character])
        return bent(glyph, draw, draw.uniform(0, 1.3) * (0.4 if character in "-+" else 1))

    form, text, style = number_form(CELLS, draw.randrange(200)), _text(draw), pick_style(draw)
    style = style._replace(
        height=style.height * draw.uniform(0.88, 1.08),
        stretch=style.stretch * draw.uniform(0.75, 1.25),
        slant=draw.gauss(0.03, 0.15),
        baseline=style.baseline + draw.gauss(0, 0.35),
        shake=style.shake * draw.uniform(0.3, 1.25),
        squeezes=draw.random() < 0.22,
        pitch=draw.uniform(0.6, 1) if draw.random() < 0.05 else 1,
    )
    glyphs = lay_out(text, form.cells, shape, style, draw)
    if text[:1].isdigit() and draw.random() < 0.04:  # a minus as an afterthought, on the frame or before it
        x, y, width, height = form.cells[0]
        glyphs[:0] = lay_out("-", [(x - draw.uniform(2.5, 6), y, width, height)], shape, style, draw)
        text = "-" + text
    symbols = [c if c in "0123456789-+." else "." if c == "," else "?" for c in text.replace(" ", "")]
    strokes = [stroke for glyph in glyphs for stroke in glyph]
    digits = [index for index, symbol in enumerate(symbols) if symbol.isdigit()]
    if digits and (chance := draw.random()) < 0.1:
        start = draw.choice(digits)
        if chance < 0.035:  # written over with another digit
            other = draw.choice([digit for digit in "023456789" if digit != symbols[start]])
            over = lay_out(other, form.cells, shape, style, draw)[0]
            move = np.concatenate(glyphs[start]).mean(axis=0) - np.concatenate(over).mean(axis=0)
            strokes += [stroke + move + draw.gauss(0, 0.25) for stroke in over * draw.randint(1, 3)]
            symbols[start] = "#"
        else:
            start, end = (0, len(symbols)) if chance > 0.08 else (start, min(len(symbols), start + draw.randint(1, 4)))
            strokes += crossing_out(glyphs[start:end], draw)
            symbols[start:end] = ["" if symbol == "." else "#" for symbol in symbols[start:end]]
    for other_box in form.others:
        neighbours = lay_out(_text(draw), cells_of(other_box), lambda _: drawn("9", draw), style, draw)
        for glyph in neighbours[: draw.randint(0, 3)]:
            strokes += [np.add(stroke, (0, draw.gauss(0, 0.5))) for stroke in glyph]
    pen, paper = pick_pen(draw), print_out(form, draw)
    pen = pen._replace(
        width=min(pen.width * draw.uniform(0.8, 1.2), style.height / 6), darkness=pen.darkness * draw.uniform(0.8, 1.1)
    )
    put_ink(paper, SCALE, strokes, pen, draw)
    scanner = pick_scanner(pen, draw, draw.choice([0.6, 0.7, 0.8, 0.9]))
    return form.patch(scan(paper, scanner, draw)), "".join(symbols)


def _text(draw: Random) -> str:
    """Characters in any order, so that the network expects no number more than another."""
    length = CELLS if draw.random() < 0.75 else draw.randint(0, CELLS)
    text = ""
    for _ in range(length):
        kinds = [_DIGITS, ".,,", "-", "+", " ", LETTERS + "eeeEEx/=^~", "··" + RAISED[1:7]]
        mark = 0 if text.endswith((".", ",")) else 13
        text += draw.choice(draw.choices(kinds, [74, mark, 3 if text else 25, 0.6, 2.5, 2.5, 0.7])[0])
    return " " * draw.randint(0, CELLS - length) + text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("file", type=Path)
    parser.add_argument("--rows", type=int, default=90_000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    draw, mnist = Random(options.seed), load_mnist()
    hands = [hand for hand in load_hands(options.data) for _ in range(round(hand.digits**0.7))]
    strips, labels = np.empty((options.rows, HEIGHT, (CELLS + 1) * CELL_PIXELS, 2), np.uint8), []
    for strip in strips:
        patch, label = make_row(hands, mnist, draw)
        strip[:] = np.round(255 * cut_strip(patch, find_ink(patch), (draw.gauss(0, 0.4), draw.gauss(0, 0.2))))
        labels.append(label)
    np.savez(options.file, strips=strips, labels=np.array(labels))


if __name__ == "__main__":
    main()
