"""Naming the mistake behind a wrong answer."""

from collections.abc import Mapping

from grader.base.text import Text
from grader.key.model import Given, Question
from grader.kinds import kind_of
from grader.kinds.base import Diagnosis, Reading
from grader.marking.follow_through import Earlier

FEEDBACK = {
    "sign": Text(
        "The size is right, but the sign is not. Check the positive sense given in the problem.",
        "Der Betrag stimmt, das Vorzeichen nicht. Prüfen Sie die positive Richtung in der Aufgabe.",
    ),
    "power-of-ten": Text(
        "The digits are right, but the power of ten is not. Check how you converted the units.",
        "Die Ziffern stimmen, die Zehnerpotenz nicht. Prüfen Sie die Umrechnung der Einheiten.",
    ),
    "dimension": Text(
        "The answer does not have the dimension of the quantity asked for. Check the units.",
        "Die Antwort hat nicht die Dimension der gesuchten Größe. Prüfen Sie die Einheiten.",
    ),
    "rounding": Text(
        "Close, but probably rounded too early or too far. Keep at least four significant figures.",
        "Knapp daneben, vermutlich zu früh oder zu grob gerundet. Rechnen Sie mit mindestens vier gültigen Stellen.",
    ),
    "angle-unit": Text("Degrees and radians are mixed up.", "Gradmaß und Bogenmaß sind verwechselt."),
    "missing-unit": Text(
        "The number is right, but the unit is missing.", "Der Zahlenwert stimmt, aber die Einheit fehlt."
    ),
}
"""The mistakes that any question can show."""


def diagnose(question: Question, reading: Reading, earlier: Earlier, given: Mapping[str, Given]) -> list[Diagnosis]:
    """The mistakes that explain the answer and fit the student's other answers best; several if they fit alike.

    Among equals, the exercise's own come before a plain slip. Rounding comes last.
    """
    kind = kind_of(question)
    known = [each.name for each in question.mistakes if kind.gives(question, reading, each.values)]
    fits = {name: _fit(name, earlier) for name in known if name != "rounding"} if known else {}
    best = max(fits.values(), default=None)
    if (best is None or best < (0, 0)) and (slip := kind.slip(question, reading)):
        return [slip]
    if fits:
        return [Diagnosis(name, any(reading.values)) for name, fit in fits.items() if fit == best]  # 0 takes no work
    found = Diagnosis(known[0]) if known else kind.suspicion(question, reading, given)
    return [found] if found else []


def _fit(name: str, earlier: Earlier) -> tuple[int, int]:
    """Less the right answers that the mistake would have spoilt, and the wrong ones that it explains."""
    against = in_favour = 0
    for question, reading in earlier.values():
        for mistake in question.mistakes:
            if reading and mistake.name == name:
                kind = kind_of(question)
                explains = kind.gives(question, reading, mistake.values)
                in_favour += explains
                against += not explains and kind.is_right(question, reading)
    return -against, in_favour
