"""A count, which must be exact."""

from grader.key.model import Question
from grader.kinds.number import NumberKind


class IntegerKind(NumberKind):
    is_measured = False

    def allowed_error(self, question: Question, target: float) -> float:
        return 0.0

    def slip_of_scale(self, question: Question, value: float) -> str | None:
        return None

    def near_miss(self, question: Question, language: str) -> str:
        return f"{question.value + 1:.0f}"
