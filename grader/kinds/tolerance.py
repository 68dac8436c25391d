"""How close is close enough. Everything here is in the key's unit."""

import math
import re

from grader.base.errors import InputError
from grader.base.units import conversion, unit
from grader.key.model import Question, Tolerance

# Limits are inclusive, and 2.02 − 2 is a little more than 0.02 in binary.
SLACK = 1e-12
# A value this far below the problem's scale is the rounding error of a zero.
NOISE = 1e-9


def is_zero(question: Question, value: float) -> bool:
    return abs(value) <= NOISE * abs(question.scale)


def limit(tolerance: Tolerance, size: float, zero: bool = False) -> float:
    """The error that is allowed on a value of this size; for a key of ``zero``, in a problem of this scale."""
    limits = [tolerance.absolute or 0.0, (tolerance.relative or 0.0) * size]
    if tolerance.figures and size:
        leading = size / 10 if zero else 10.0 ** math.floor(math.log10(size) + SLACK)
        limits.append(5 * leading * 10.0**-tolerance.figures)
    return max(limits)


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
