"""The example of an exam on paper: its files, and a drawn scan of what its sample students wrote."""

import io
import random
from pathlib import Path

import numpy as np
import pypdfium2
from PIL import Image

from generator.exam.demo import EXAM_FILE, ROSTER_FILE
from grader.base.files import write_file
from grader.base.text import Text
from grader.key.model import Key, Question, Student
from grader.kinds import kind_of
from grader.reading.numerals import DECIMAL_MARK
from grader.scanning.boxes import Box, Boxes, Rectangle, load_boxes
from grader.scanning.patch import Grey
from grader.scanning.penmanship import draw_strokes, write_in_cells

SCAN_FILE = "sample-scan.pdf"

_EXAM = """\
title = "{title}"
language = "{language}"
seed = 2026
roster = "../{roster}"
scan = true
hand_in_url = "http://127.0.0.1:8000"
attempts = 0

[[problems]]
template = "inclined-support-cantilever"
points = 10
method_points = "50%"

[[problems.by_hand]]
text = {{ en = "Draw the free-body diagram of the beam.", de = "Zeichnen Sie das Freikörperbild des Balkens." }}
space = "4 cm"
rubric = [
  {{ text = {{ en = "Two forces and a moment at A", de = "Zwei Kräfte und ein Moment in A" }}, points = 1.5 }},
  {{ text = {{ en = "The force at B, normal to the track", de = "Die Kraft in B, normal zur Bahn" }}, points = 1 }},
  {{ text = {{ en = "The load", de = "Die Last" }}, points = 0.5 }},
]
"""
_TITLE = Text("Sample exam on paper", "Beispielklausur auf Papier")
_DPI = 200
_SCALE = _DPI / 25.4
_RIGHT, _MISCALCULATED, _CORRECTED, _NO_DRAWING, _HALF_DONE, _ABSENT = range(6)
"""What each sample student does, in the order of the roster."""


def write_paper_exam(folder: Path, language: str) -> None:
    """Into a subfolder of the example. An exam file that is there may have been edited, and stays."""
    if not (folder / EXAM_FILE).exists():
        write_file(folder / EXAM_FILE, _EXAM.format(title=_TITLE(language), language=language, roster=ROSTER_FILE))


def write_sample_scan(key: Key, folder: Path) -> None:
    """The pages come askew and out of order, one of them upside down."""
    if (folder / SCAN_FILE).exists():
        return
    boxes, draw, pages = load_boxes(folder), random.Random(1), list[Image.Image]()
    for habit, student in enumerate(key.students[: _ABSENT + 1]):
        for picture in _written_pages(folder, boxes, student, habit, draw):
            turn = draw.uniform(-1.5, 1.5) + 180 * (habit == _CORRECTED)
            pages.append(Image.fromarray(picture).rotate(turn, Image.Resampling.BILINEAR, fillcolor=255))
    draw.shuffle(pages)
    pages[0].save(scan := io.BytesIO(), "PDF", save_all=True, append_images=pages[1:], resolution=_DPI)
    write_file(folder / SCAN_FILE, scan.getvalue())


def _written_pages(folder: Path, boxes: Boxes, student: Student, habit: int, draw: random.Random) -> list[Grey]:
    with pypdfium2.PdfDocument(folder / boxes.prints[student.id].file) as sheet:
        pages = [np.array(page.render(scale=_DPI / 72, grayscale=True).to_pil()) for page in sheet]
    for index, question in enumerate(student.questions if habit != _ABSENT else ()):
        box = boxes.sheets[student.id][question.id]
        if kind_of(question).by_hand and habit != _NO_DRAWING:
            _free_body(pages[box.page - 1], box.box, is_whole=habit in (_RIGHT, _CORRECTED))
        elif kind_of(question).is_number and not (habit == _HALF_DONE and index > 1):
            _number(pages[box.page - 1], box, question, student.language, habit if index == 1 else _RIGHT, draw)
    return pages


def _number(page: Grey, box: Box, question: Question, language: str, habit: int, draw: random.Random) -> None:
    def written(value: float) -> str:
        return f"{float(f'{value:.4g}'):g}".replace(".", DECIMAL_MARK(language))

    is_wrong = habit in (_MISCALCULATED, _CORRECTED)
    write_in_cells(page, _SCALE, written(question.value * (0.8 if is_wrong else 1)), box.cells, draw)
    if habit == _CORRECTED:
        x, y, width, height = box.box
        draw_strokes(page, _SCALE, [[(x - 1, y + 6), (x + 18, y + 4), (x + 36, y + 3)]])
        beside = [(x + width + 9 + 3.6 * n, y, 5.0, height) for n in range(6)]
        write_in_cells(page, _SCALE, written(question.value), beside, draw)


def _free_body(page: Grey, frame: Rectangle, is_whole: bool) -> None:
    """A beam with its load and its reactions. One that is not whole lacks the moment."""
    start = complex(frame[0] + 45, frame[1] + 21)
    arrows = [(-15, -1), (14j, 1j), (83 + 6j, 71 + 0.5j), *((x - 13j, x - 1j) for x in range(10, 70, 12))]
    strokes = [[0, 35 + 0.4j, 70]] + [[tail, tip] for tail, tip in arrows]
    if is_whole:
        arrows.append((-3 + 8j, 2 + 7j))
        strokes.append([2 - 7j, -5 - 7j, -9, -5 + 7j, 2 + 7j])
    for tail, tip in arrows:
        back = 2.5 * (tail - tip) / abs(tail - tip)
        strokes.append([tip + back * (1 + 0.5j), tip, tip, tip + back * (1 - 0.5j)])
    draw_strokes(page, _SCALE, [[((start + at).real, (start + at).imag) for at in stroke] for stroke in strokes])
