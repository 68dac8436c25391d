"""One of several options, answered with its letter. Its value is the option's index."""

import re

from grader.base.text import Text
from grader.key.model import Question
from grader.kinds.base import Kind, Reading, Values
from grader.reading.limits import Unreadable

_NO_LETTER = Text("Answer with one letter from A to {last}.", "Bitte mit einem Buchstaben von A bis {last} antworten.")
_LETTER = re.compile(r"(?:(?:option|answer|antwort) )?\(?([a-z])(?:\)|[).:] (.+))?")


class ChoiceKind(Kind):
    def read(self, question: Question, text: str, mark: str, language: str) -> Reading:
        options = [" ".join(option.text.split()).casefold().removesuffix(".") for option in question.options]
        refusal = Unreadable(_NO_LETTER, last=_letter(len(options) - 1))
        words = " ".join(text.split()).casefold().lstrip("'").removesuffix(".")
        if (match := _LETTER.fullmatch(words)) and (index := ord(match[1]) - ord("a")) < len(options):
            if match[2] and match[2] != options[index]:
                raise refusal
        elif options.count(words) == 1:
            index = options.index(words)
        else:
            raise refusal
        return Reading(_letter(index), (float(index),))

    def accepts(self, question: Question, values: Values, targets: Values | None = None) -> bool:
        return values == (targets or self.key_values(question))

    def why_wrong(self, question: Question, reading: Reading) -> str:
        return question.options[int(reading.values[0])].explanation

    def key_text(self, question: Question, language: str) -> str:
        return _letter(question.value)

    def near_miss(self, question: Question, language: str) -> str:
        return _letter((question.value + 1) % len(question.options))

    def box_label(self, question: Question) -> str:
        return "A, B, …"


def _letter(index: float) -> str:
    return chr(ord("A") + round(index))
