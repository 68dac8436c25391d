"""How close is close enough. Everything here is in the key's unit."""

import math
import re
from collections.abc import Sequence

from grader.base.errors import InputError
from grader.base.units import conversion, unit
from grader.key.model import DEFAULT_TOLERANCE, Question, Tolerance

# Limits are inclusive, and 2.02 − 2 is a little more than 0.02 in binary.
_SLACK = 1e-12
# A value this far below the problem's scale is the rounding error of a zero.
_NOISE = 1e-9
# An angle's size depends on where it is counted from, so a relative tolerance never refers to less than this.
_SMALLEST_ANGLE = math.radians(10)
_PERIODS = {"direction": 2 * math.pi, "axis": math.pi}


def period(question: Question) -> float | None:
    """After how much a direction or an axis repeats."""
    if question.kind not in _PERIODS:
        return None
    return _PERIODS[question.kind] / unit(question.unit).factor


def is_zero(question: Question, value: float) -> bool:
    return abs(value) <= _NOISE * abs(question.scale)


def _limit(tolerance: Tolerance, size: float, zero: bool = False) -> float:
    limits = [tolerance.absolute or 0.0, (tolerance.relative or 0.0) * size]
    if tolerance.figures and size:
        leading = size / 10 if zero else 10.0 ** math.floor(math.log10(size) + _SLACK)
        limits.append(5 * leading * 10.0**-tolerance.figures)
    return max(limits)


def allowed_error(question: Question, target: float | None = None) -> float:
    """The largest error that passes, around the key or around another ``target`` such as a mistake's value."""
    target = question.value if target is None else target
    if question.kind in ("integer", "choice"):
        return 0.0
    if turn := period(question):
        smallest = _SMALLEST_ANGLE / unit(question.unit).factor
        return _limit(question.tolerance, max(abs(math.remainder(target, turn)), smallest))
    if is_zero(question, target):
        return _limit(question.tolerance, abs(question.scale), zero=True)
    return _limit(question.tolerance, abs(target))


def accepts(question: Question, value: float, target: float | None = None) -> bool:
    """Whether a value passes for the key, or for another ``target``. For formulas, see `accepts_samples`."""
    target = question.value if target is None else target
    if not math.isfinite(error := value - target):
        return False
    if turn := period(question):
        error = math.remainder(error, turn)
    return abs(error) <= allowed_error(question, target) * (1 + _SLACK) + _SLACK * (turn or abs(target))


def accepts_samples(question: Question, values: Sequence[float], targets: Sequence[float] | None = None) -> bool:
    """Whether a formula's values at the samples, in SI, pass for the key's, or for other ``targets``."""
    if targets is None:
        targets = question.formula.values if question.formula else ()
    if not targets or len(values) != len(targets) or not all(map(math.isfinite, targets)):
        return False
    tolerance = question.tolerance
    share = max(tolerance.relative or 0.0, 5 * 10.0**-tolerance.figures if tolerance.figures else 0.0)
    if tolerance.relative is None and tolerance.figures is None:  # an absolute limit says nothing about a formula
        share = DEFAULT_TOLERANCE.relative or 0.0
    # Where the terms of a formula nearly cancel at one sample, a rounded coefficient must not fail there.
    floor = sorted(map(abs, targets))[len(targets) // 2] / 10
    noise = _NOISE * abs(question.scale) * unit(question.unit).factor if not any(targets) else 0.0
    pairs = zip(values, targets, strict=True)
    return all(abs(value - target) <= (share + _NOISE) * max(abs(target), floor) + noise for value, target in pairs)


_FIGURES = re.compile(r"(\d{1,2}) ?(?:s\.? ?f\.?|(?:sig(?:nificant|\.)? ?)?(?:fig(?:ure)?s?\.?|digits)|stellen)", re.I)
_FORMS = "Write it like 1%, 0.5 mm, 3 sf, or '1% or 0.5 mm'."


def parse_tolerance(text: str, key_unit: str = "") -> Tolerance:
    """Read "1%", "0.5 mm", "3 sf", or several joined by "or". An absolute limit is converted to ``key_unit``;
    a bare number is in that unit already."""
    limits: dict[str, float] = {}
    for part in re.split(r" or | oder |; ?|, ", text.strip()):
        kind, size = _read_limit(re.sub(r"^(?:±|\+/?-)", "", part.strip()).strip(), key_unit)
        if kind in limits:
            raise InputError(f"The tolerance '{text}' sets the same kind of limit twice. {_FORMS}")
        limits[kind] = size
    figures = int(limits["figures"]) if "figures" in limits else None
    return Tolerance(limits.get("relative"), limits.get("absolute"), figures)


def _read_limit(text: str, key_unit: str) -> tuple[str, float]:
    from grader.reading.expression import read_quantity

    if match := _FIGURES.fullmatch(text):
        if not 1 <= int(match[1]) <= 12:
            raise InputError(f"The tolerance '{text}' must ask for 1 to 12 significant figures.")
        return "figures", int(match[1])
    try:
        size, typed = read_quantity(text)
    except InputError:
        raise InputError(f"'{text[:60]}' is not a tolerance. {_FORMS}") from None
    if size < 0:
        raise InputError(f"The tolerance '{text}' is negative. {_FORMS}")
    if text.endswith(("%", "‰")):
        if size * typed.ratio >= 1:
            raise InputError(f"The tolerance '{text}' would accept an answer of zero. Keep it below 100%.")
        return "relative", float(size * typed.ratio)
    if text[-1].isdigit() and typed == unit(""):
        return "absolute", float(size)
    if (factor := conversion(typed, unit(key_unit))) is None:
        wanted = f"an answer in {key_unit}" if key_unit else "an answer without a unit"
        raise InputError(f"The tolerance '{text}' does not fit {wanted}. Use a matching unit, or a percentage.")
    return "absolute", float(size) * factor
