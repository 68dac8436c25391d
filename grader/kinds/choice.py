"""One of several options, answered with its letter. Its value is the option's index."""

import re

from grader.base.text import Text
from grader.key.model import Question
from grader.kinds.base import Kind, Reading, Values
from grader.reading.limits import Unreadable

_NO_LETTER = Text("Answer with one letter from A to {last}.", "Bitte mit einem Buchstaben von A bis {last} antworten.")
_LETTER = r"(?:(?:option|answer|antwort):? )?\(?(?P<letter>[a-z])"
_JOINT = r"(?: ?(?:[.:,;=→]|[-=]>) ?| [-–—] | |(?=[(\[]))"
_FORMS = (
    re.compile(rf"{_LETTER}\)?(?:{_JOINT}(?P<words>.+))?", re.I | re.A),
    re.compile(rf"(?P<words>.+?)(?: ?[,=→] ?| [-–—] | ?(?=\()){_LETTER}\)?", re.I | re.A),
)


class ChoiceKind(Kind):
    has_options = True

    def read(self, question: Question, text: str, mark: str, language: str) -> Reading:
        options = [_plain(option.text) for option in question.options]
        short = _distinctive(options)
        typed = " ".join(text.split()).lstrip("'").removesuffix(".")
        meant: set[int] = set()
        for form in _FORMS:
            match = form.fullmatch(typed)
            if not match or (index := ord(match["letter"].lower()) - ord("a")) >= len(options):
                continue
            if not match["words"]:
                return Reading(_letter(index), (float(index),))
            words = re.sub(r"^[(\[„“\"](.*)[)\]“”\"]$", r"\1", match["words"])
            if {_plain(words), _plain(match["words"])} & {options[index], short[index]}:
                meant.add(index)
        # A bare 2 could be bar 2 or the second option, but III is a name.
        names = short if re.fullmatch("[IVXivx]+", typed) and _plain(typed) not in options else options
        meant |= {index for index, name in enumerate(names) if name == _plain(typed)}
        if len(meant) != 1:
            raise Unreadable(_NO_LETTER, last=_letter(len(options) - 1))
        index = meant.pop()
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


def _plain(text: str) -> str:
    return " ".join(text.split()).casefold().removesuffix(".")


def _distinctive(options: list[str]) -> list[str]:
    """III for "Section III", where all options are the same word and a numeral."""
    parts = [option.rpartition(" ") for option in options]
    if len({head for head, _, _ in parts}) == 1 and all(re.fullmatch("[0-9]+|[ivx]+", last) for _, _, last in parts):
        return [last for _, _, last in parts]
    return options
