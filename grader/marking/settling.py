"""Which scanned boxes need a person. The key has no say in how a box is read, only in who has to look."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations, product

from grader.base.text import Text
from grader.key.model import Problem, Question, Rules, Student
from grader.marking.follow_through import recipes
from grader.marking.marks import Mark, Wait, mark_student
from grader.marking.scanned import Doubt, Scanned
from grader.reading.numerals import has_two_readings

DOUBTS: dict[Doubt, Text] = {
    "": Text(
        "The box has several readings, which do not earn the same.",
        "Das Feld hat mehrere Lesarten, die nicht gleich viele Punkte ergeben.",
    ),
    "correction": Text("Something in the box is corrected.", "Im Feld ist etwas korrigiert."),
    "outside": Text("There is writing outside the cells.", "Außerhalb der Kästchen steht etwas."),
    "no-number": Text("The box seems to hold no plain number.", "Im Feld steht offenbar keine einfache Zahl."),
    "unsure": Text("The writing cannot be read with certainty.", "Die Schrift lässt sich nicht sicher lesen."),
    "ticks": Text("It is not clear what is ticked.", "Es ist unklar, was angekreuzt ist."),
    "by-eye": Text("This box is read by a person.", "Dieses Feld liest ein Mensch."),
    "unplaced": Text("The box cannot be made out on the scan.", "Das Feld ist auf dem Scan nicht zu erkennen."),
    "missing": Text("The page with this box has not been scanned.", "Die Seite mit diesem Feld ist nicht gescannt."),
    "two-pages": Text(
        "This page was scanned twice, with different answers.", "Diese Seite liegt doppelt vor, mit anderen Antworten."
    ),
    "differs": Text(
        "Another answer was stored before this page was scanned.",
        "Vor dem Scan dieser Seite war eine andere Antwort gespeichert.",
    ),
}
_EARLIER = Text(
    "This answer may follow from one that has not been read yet.",
    "Diese Antwort folgt vielleicht aus einer, die noch nicht gelesen ist.",
)
_MOST_COMBINATIONS = 200
_ON_ITS_OWN = {"correct", "blank"}  # verdicts that no other answer can change


def as_decimal(text: str) -> str:
    """In cells, a mark is a decimal mark. A further zero keeps 1,250 from being taken for a thousand."""
    return text + "0" if has_two_readings(text.lstrip("+-")) else text


def settle(
    sheet: Student, typed: Mapping[str, str], scanned: Mapping[str, Scanned], marks: dict[str, Mark], rules: Rules
) -> None:
    """Make those ``marks`` pending whose points depend on how a box is read."""
    for problem in sheet.problems:
        boxes = {question.id: scanned[question.id] for question in problem.results if question.id in scanned}
        trials = _Trials(problem, typed, boxes, marks, sheet.language, rules)
        trials.run()
        for id_ in trials.unsure:
            why = marks[id_].review if not boxes[id_].doubt else None
            marks[id_] = _pending(marks[id_], why or DOUBTS[boxes[id_].doubt](sheet.language), "reading")
        for id_ in trials.affected - trials.unsure:
            marks[id_] = _pending(marks[id_], _EARLIER(sheet.language), "earlier")


def _pending(mark: Mark, why: str, wait: Wait) -> Mark:
    return Mark("pending", 0.0, mark.typed, mark.read_as, why, review=why, waits_for=wait)


@dataclass
class _Trials:
    """Marks one problem with the other readings of its boxes."""

    problem: Problem
    typed: Mapping[str, str]
    boxes: Mapping[str, Scanned]
    marks: Mapping[str, Mark]
    language: str
    rules: Rules
    unsure: set[str] = field(default_factory=set)  # the boxes that a person has to read
    affected: set[str] = field(default_factory=set)  # the questions whose points depend on those

    def run(self) -> None:
        anything = {id_ for id_, box in self.boxes.items() if box.doubt or self.marks[id_].review}
        others = {id_: box.others for id_, box in self.boxes.items() if box.others and id_ not in anything}
        self.unsure |= anything | set(filter(self._may_be_thousands, self.boxes.keys() - anything))
        for id_ in sorted(self.boxes.keys() - self.unsure):
            self._try_remote(id_)
        may_follow = {q.id for q in self.problem.results if self.marks[q.id].verdict not in _ON_ITS_OWN}
        for id_, texts in others.items():
            verdicts = [self._try({id_: text})[id_].verdict for text in texts]
            may_follow |= set() if set(verdicts) <= _ON_ITS_OWN else {id_}
        for question in (each for each in self.problem.results if each.id in may_follow):
            sources = _sources(question, self.problem)
            if sources & (self.unsure - others.keys()):
                self.affected.add(question.id)
            for readings in _together({id_: others[id_] for id_ in sorted({question.id, *sources} & others.keys())}):
                if question.id in self.affected:
                    break
                self._try(readings)

    def _marked(self, readings: Mapping[str, str]) -> dict[str, Mark]:
        answers = {**self.typed, **{id_: as_decimal(text) for id_, text in readings.items()}}
        return mark_student([self.problem], answers, language=self.language, rules=self.rules)

    def _try(self, readings: Mapping[str, str]) -> dict[str, Mark]:
        found, ids = self._marked(readings), (question.id for question in self.problem.results)
        if changed := {id_ for id_ in ids if not math.isclose(found[id_].points, self.marks[id_].points, abs_tol=1e-9)}:
            self.affected |= changed
            if self.unsure.isdisjoint(readings):  # or else that box is read first, which may settle the others
                self.unsure.update(readings)
        return found

    def _try_remote(self, id_: str) -> None:
        """Most answers are right, so a box that would earn more on a remote reading has often been misread."""
        if self.marks[id_].verdict in ("correct", "follow-through"):
            return
        for text in self.boxes[id_].remote:
            found = self._marked({id_: text})
            if gain := {q.id for q in self.problem.results if found[q.id].points > self.marks[q.id].points + 1e-9}:
                self.unsure.add(id_)
                self.affected |= gain

    def _may_be_thousands(self, id_: str) -> bool:
        """Students are told to write no thousands marks, so that reading counts only where it would earn more."""
        text, mark = self.boxes[id_].text, self.marks[id_]
        if text == as_decimal(text) or mark.verdict == "correct":
            return False
        return self._marked({id_: text.replace(",", "").replace(".", "")})[id_].points > mark.points


def _together(others: Mapping[str, tuple[str, ...]]) -> Iterator[dict[str, str]]:
    """Other readings of several boxes at once: of all of them, or where that is too many, of any two."""
    is_few = math.prod(len(texts) + 1 for texts in others.values()) <= _MOST_COMBINATIONS
    for count in range(2, len(others) + 1 if is_few else 3):
        for ids in combinations(others, count):
            yield from (dict(zip(ids, texts, strict=True)) for texts in product(*(others[id_] for id_ in ids)))


def _sources(question: Question, problem: Problem) -> set[str]:
    """The answers from which this one can follow, also by way of others."""
    questions, found, open_ = {each.id: each for each in problem.results}, set[str](), [question]
    while open_:
        new = {id_ for recipe in recipes(open_.pop()) for id_ in recipe.uses.values()} & questions.keys() - found
        found |= new
        open_ += [questions[id_] for id_ in new]
    return found - {question.id}
