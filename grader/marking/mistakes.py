"""Naming the mistake behind a wrong answer."""

from collections.abc import Mapping

from grader.base.text import Text
from grader.key.model import Given, Question
from grader.kinds import kind_of
from grader.kinds.base import Diagnosis, Reading

FEEDBACK = {
    "sign": Text(
        "The size is right, but the sign is not. Check the positive sense given on the sheet.",
        "Der Betrag stimmt, das Vorzeichen nicht. Prüfen Sie die positive Richtung auf dem Aufgabenblatt.",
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


def diagnose(question: Question, reading: Reading, given: Mapping[str, Given]) -> Diagnosis | None:
    """The exercise's own mistakes come first, then a plain slip, then rounding."""
    kind = kind_of(question)
    known = [mistake.name for mistake in question.mistakes if kind.is_right(question, reading, mistake.values)]
    if specific := [name for name in known if name != "rounding"]:
        return Diagnosis(specific[0])
    if slip := kind.slip(question, reading):
        return slip
    return Diagnosis(known[0]) if known else kind.suspicion(question, reading, given)
