"""Working or a drawing, which a person marks. In an answer table, its cell holds the points."""

import re

from grader.base.text import Text
from grader.key.model import Question
from grader.kinds.base import Kind, Reading, Values
from grader.reading.limits import Unreadable
from grader.reading.numerals import write_number

_POINTS = re.compile(
    r"([0-9]{1,5}(?:[.,][0-9]*)?|[.,][0-9]+)(?:e([-+]?[0-9]{1,2}))?"
    r"(?: ?/ ?([0-9.,]+))? ?(?:p|pts?|points?|pkt|punkte?)?\.?",
    re.I,
)
_NO_POINTS = Text(
    "The table must hold points from 0 to {most} here, and it holds '{text}'.",
    "In der Tabelle müssen hier Punkte von 0 bis {most} stehen; dort steht „{text}“.",
)


def read_points(text: str, most: float, language: str) -> float:
    """2,5 or 2.5 or 2.5/3, where 3 is the most. Raises `Unreadable`."""
    limit = write_number(most, language, 6)
    if (found := _POINTS.fullmatch(text.strip())) and (not found[3] or found[3].replace(",", ".") == f"{most:g}"):
        points = float(f"{found[1].replace(',', '.')}e{found[2] or 0}")
        # 1/2 may be half a point, or one point of two.
        if points <= most + 0.005 and not (found[3] and (points, most) in ((1, 2), (1, 4), (3, 4))):
            return points
    raise Unreadable(_NO_POINTS, most=limit, text=text[:40])


class ByHandKind(Kind):
    by_hand = True

    def read(self, question: Question, text: str, mark: str, language: str) -> Reading:
        points = read_points(text, question.points, language)
        return Reading(write_number(points, language, 6), (points,))

    def single_value(self, reading: Reading) -> float | None:
        return None

    def accepts(self, question: Question, values: Values, targets: Values | None = None) -> bool:
        return values[0] >= question.points - 0.005

    def key_text(self, question: Question, language: str) -> str:
        return write_number(question.points, language, 6)

    def near_miss(self, question: Question, language: str) -> str:
        return "0"
