"""Naming the mistake behind a wrong answer."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from grader.base.text import Text
from grader.base.units import UNITS, unit
from grader.key.model import Given, Question
from grader.kinds.tolerance import accepts, allowed_error, is_zero, period
from grader.marking.follow_through import is_right, key_values, typed_values
from grader.reading.answers import Reading
from grader.reading.tree import evaluate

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

_NEAR_MISS = 0.03  # a result further off than this is not put down to rounding without evidence
_TWO_FIGURES = 0.05  # the most that rounding to two figures can change


class Diagnosis(NamedTuple):
    name: str
    earns_credit: bool = True


def diagnose(question: Question, reading: Reading, given: Mapping[str, Given]) -> Diagnosis | None:
    if question.kind == "choice":
        return None
    if reading.misfit:
        # Any number in kg is of the wrong dimension; only the right number deserves something for it.
        as_typed, in_si = reading.misfit
        fits = accepts(question, as_typed) or accepts(question, in_si / unit(question.unit).factor)
        return Diagnosis("dimension", fits)
    known = [mistake.name for mistake in question.mistakes if is_right(question, reading, mistake.values)]
    specific = [name for name in known if name != "rounding"]
    name = specific[0] if specific else _slip(question, reading) or (known[0] if known else None)
    if name:
        return Diagnosis(name)
    if question.formula:
        return Diagnosis("dimension", False) if _has_other_dimension(question, reading, given) else None
    return Diagnosis("rounding") if _looks_rounded(question, typed_values(reading)[0]) else None


def _slip(question: Question, reading: Reading) -> str | None:
    keys, values = key_values(question), typed_values(reading)

    def fits(factor: float) -> bool:
        if question.formula:
            return is_right(question, reading._replace(samples=tuple(value / factor for value in values)))
        return accepts(question, values[0] / factor)

    if not keys[0] or not values[0] or math.isnan(values[0]) or (not question.formula and is_zero(question, keys[0])):
        return None
    if fits(-1):
        return "sign"
    if question.kind == "integer":
        return None
    if unit(question.unit).angle and not question.formula:
        degree = UNITS["deg"].factor
        if abs(values[0]) < 1e3 and any(_near(question, values[0] * factor) for factor in (degree, 1 / degree)):
            return "angle-unit"
    power = round(math.log10(abs(values[0])) - math.log10(abs(keys[0])))
    return "power-of-ten" if 0 < abs(power) <= 12 and not period(question) and fits(10.0**power) else None


def _near(question: Question, value: float) -> bool:
    """Within tolerance without going round the circle, where any large number would sooner or later fit."""
    return abs(value - question.value) <= allowed_error(question)


def _looks_rounded(question: Question, value: float) -> bool:
    if question.kind == "integer" or is_zero(question, question.value):
        return False
    error = abs(value - question.value)
    if error > _TWO_FIGURES * abs(question.value):
        return False
    if any(math.isclose(value, float(f"{question.value:.{figures}g}")) for figures in range(2, 7)):
        return True
    return error <= min(3 * allowed_error(question), _NEAR_MISS * abs(question.value))


def _has_other_dimension(question: Question, reading: Reading, given: Mapping[str, Given]) -> bool:
    """Halve the units of force, length, time and temperature in turn: the value must grow as the answer's unit says."""
    assert question.formula and reading.tree
    sample, value = question.formula.samples[0], reading.samples[0]
    if not value or math.isnan(value) or not sample or not sample.keys() <= given.keys():
        return False
    for base, power in enumerate(unit(question.unit).dimension):
        scaled = {name: size * 2.0 ** unit(given[name].unit).dimension[base] for name, size in sample.items()}
        if not math.isclose(evaluate(reading.tree, scaled), value * 2.0**power, rel_tol=1e-6):
            return True
    return False
