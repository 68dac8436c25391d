"""An angle that repeats: a direction after a whole turn, an axis after half of one."""

import math

from grader.key.model import Question
from grader.kinds.base import Values
from grader.kinds.number import NumberKind
from grader.kinds.tolerance import SLACK, limit

# An angle's size depends on where it is counted from, so a relative tolerance never refers to less than this.
_SMALLEST = math.radians(10)


class AngleKind(NumberKind):
    def __init__(self, turn: float) -> None:
        self._turn = turn

    def accepts(self, question: Question, values: Values, targets: Values | None = None) -> bool:
        target, period = targets[0] if targets else question.value, self._period(question)
        if not math.isfinite(error := values[0] - target):
            return False
        return abs(math.remainder(error, period)) <= self.allowed_error(question, target) * (1 + SLACK) + SLACK * period

    def allowed_error(self, question: Question, target: float) -> float:
        return limit(question.tolerance, self._size(question, target))

    def equivalents(self, question: Question) -> list[float]:
        return [question.value + n * self._period(question) for n in (0, 1, -1, 2, -2)]

    def can_be_carried(self, question: Question, values: Values) -> bool:
        return True

    def slip_of_scale(self, question: Question, value: float) -> str | None:
        return "angle-unit" if self.mixes_angle_units(question, value) else None

    def near_miss(self, question: Question, language: str) -> str:
        return f"{question.value + 0.05 * self._size(question, question.value):.8e}"

    def _period(self, question: Question) -> float:
        return self._turn / self.in_si(question)

    def _size(self, question: Question, angle: float) -> float:
        return max(abs(math.remainder(angle, self._period(question))), _SMALLEST / self.in_si(question))


DIRECTION = AngleKind(2 * math.pi)
AXIS = AngleKind(math.pi)
