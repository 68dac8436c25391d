"""A student's scanned pages with their marks and notes beside them, as SVG and as PDF."""

import base64
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape

from generator.render.document import Image
from generator.render.typst.engine import typst_printer
from grader.base.text import Text
from grader.key.model import Question
from grader.kinds import kind_of
from grader.marking.results import VERDICTS, StudentResult, local
from grader.scanning.boxes import Rectangle

_READ_AS = Text("Read as {text}", "Gelesen als {text}")
_DROPPED = Text("does not count", "nicht gewertet")
_COLOURS = {"correct": "#176b3a", "follow-through": "#17509c", "wrong": "#b3201b", "blank": "#b3201b"}
_OTHER_COLOUR = "#7a5200"
_FONTS = "Helvetica, Arial, 'New Computer Modern', sans-serif"
_COLUMN, _LINE, _SIZE = 74.0, 4.1, 3.4  # mm: for the notes, a line of them, and their type
_CHARACTERS = 40  # in a line


@dataclass(frozen=True)
class ScannedPage:
    jpeg: bytes
    size: tuple[float, float]  # mm
    boxes: Mapping[str, Rectangle]  # by question; none if their places are not known


def rubric_lines(student: StudentResult, question: Question) -> list[str]:
    """The items that earned points, as the student reads them."""
    manual, language = student.manual.get(question.id), student.sheet.language
    items = [item for item in question.rubric if manual and item.id in (manual.items or ())]
    return [f"{'−' if item.points < 0 else '+'}{local(abs(item.points), language)} {item.text}" for item in items]


def marked_svg(page: ScannedPage, student: StudentResult) -> str:
    width, height = page.size
    asked = sorted((q for q in student.sheet.questions if q.id in page.boxes), key=lambda q: page.boxes[q.id][1])
    tops = [page.boxes[question.id][1] for question in asked]
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width + _COLUMN:g} {height:g}" font-family="{_FONTS}" '
        f'font-size="{_SIZE}"><rect width="100%" height="100%" fill="#fff"/>'
        f'<image width="{width:g}" height="{height:g}" '
        f'href="data:image/jpeg;base64,{base64.b64encode(page.jpeg).decode()}"/>'
        f'<path d="M{width:g} 0V{height:g}" stroke="#ccc" stroke-width="0.2"/>'
    ]
    for question, top, end in zip(asked, tops, [*tops[1:], height - 8], strict=False):
        parts += _note(student, question, page.boxes[question.id], width, max(int((end - top) / _LINE), 1))
    return "".join(parts) + "</svg>"


def _note(student: StudentResult, question: Question, box: Rectangle, left: float, most: int) -> Iterator[str]:
    """At ``most`` so many lines. The pages of marks that follow have all that is cut off here."""
    mark, manual, language = student.marks[question.id], student.manual.get(question.id), student.sheet.language
    colour, (x, y, width, height) = _COLOURS.get(mark.verdict, _OTHER_COLOUR), box
    points = (
        f"{'–' if mark.verdict == 'pending' else local(mark.points, language)} / {local(question.points, language)}"
    )
    outcome = _DROPPED(language) if question.id in student.dropped else f"{points}, {VERDICTS[mark.verdict](language)}"
    texts = [manual.note if manual else "", *rubric_lines(student, question)]
    if mark.typed and not kind_of(question).by_hand:
        texts.append(_READ_AS(language).format(text=_raised(mark.read_as) or mark.typed))
    texts.append(mark.reason if mark.mistake or mark.verdict == "follow-through" else "")
    printable = ("".join(sign if sign.isprintable() else " " for sign in text) for text in texts)
    lines = [line for text in printable for line in textwrap.wrap(text, _CHARACTERS)]
    if len(lines) >= most:
        lines = [*lines[: most - 2], lines[most - 2][: _CHARACTERS - 2] + " …"] if most > 1 else []
    yield (
        f'<rect x="{x - 1:.1f}" y="{y - 1:.1f}" width="{width + 2:.1f}" height="{height + 2:.1f}" rx="1" fill="none" '
        f'stroke="{colour}" stroke-width="0.5"/><text x="{left + 2:g}" y="{y + 2.5:.1f}" fill="{colour}" '
        f'font-weight="bold">{escape(question.id)}: {escape(outcome)}</text>'
    )
    for number, line in enumerate(lines, 1):
        yield f'<text x="{left + 2:g}" y="{y + 2.5 + number * _LINE:.1f}" fill="#222">{escape(line)}</text>'


def _raised(text: str) -> str:
    return re.sub(r"\^([234])(?![0-9.,])", lambda power: "²³⁴"[int(power[1]) - 2], text)


def marked_pdf(pages: Sequence[ScannedPage], student: StudentResult) -> bytes:
    """Each page shrinks to leave room for the notes."""
    images = {f"page-{n}": Image(marked_svg(page, student).encode(), "svg") for n, page in enumerate(pages)}
    source = (
        f'#page(width: {page.size[0]:g}mm, height: {page.size[1]:g}mm, margin: 4mm, image("{stem}.svg", width: 100%))'
        for stem, page in zip(images, pages, strict=True)
    )
    return typst_printer().compiled("\n".join(source), images)
