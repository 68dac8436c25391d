"""The random decisions behind one variant, and what an instructor has fixed of them.

Each decision is a hash of the seed and its own name. So it is the same on every machine and in every version of
Python, and does not depend on which decisions were taken before it.
"""

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from generator.exercise.authoring.parts import Parameter, Wording
from grader.base.errors import InputError
from grader.base.text import localise
from grader.base.units import Unit, unit
from grader.reading.expression import read_quantity

Settings = Mapping[str, Sequence[str]]
"""By name, the values allowed: each a quantity (``2 m``), a range (``2 m .. 4 m``) or the label of an option."""


class Unavailable(InputError):
    """A setting does not fit this arrangement. It may fit another."""


def random_index(size: int, *keys: object) -> int:
    digest = hashlib.blake2b("\x1f".join(map(str, keys)).encode(), digest_size=8).digest()
    return int.from_bytes(digest) % size


@dataclass(frozen=True)
class Draw:
    """The numbers are drawn anew with each ``attempt``, the arrangement only with each ``round``.

    Without a seed, a number that is not set takes its first value.
    """

    seed: str
    settings: Settings
    round: int = 0
    attempt: int = 0
    relaxed: Mapping[str, tuple[Fraction, ...]] | None = None  # preferences yield, and these givens take these values

    def arrangement(self, name: str, labels: tuple[str, ...], unit: str | None) -> int:
        allowed = _options_allowed(name, labels, unit, tuple(self.settings.get(name, ())))
        return allowed[random_index(len(allowed), self.seed, self.round, name)]

    def givens(self, parameters: Sequence[Parameter], wordings: Mapping[str, Wording]) -> dict[str, Fraction]:
        return {parameter.name: self.given(parameter, parameters, wordings) for parameter in parameters}

    def given(self, parameter: Parameter, others: Sequence[Parameter], wordings: Mapping[str, Wording]) -> Fraction:
        if self.relaxed:
            parameter, others = self._relaxed(parameter), [self._relaxed(other) for other in others]
        values = self.values(parameter)
        if not parameter.link:
            return values[self._index(parameter.name, len(values))]
        value = parameter.values[self.row(parameter.link, len(parameter.values), others, wordings)]
        return value if value in values else values[self._index(parameter.name, len(values))]

    def values(self, parameter: Parameter) -> tuple[Fraction, ...]:
        parameter = self._relaxed(parameter)
        if parameter.name not in self.settings:
            return parameter.values
        return _values_allowed(parameter, tuple(self.settings[parameter.name]))

    def row(self, link: str, size: int, parameters: Sequence[Parameter], wordings: Mapping[str, Wording]) -> int:
        """The place in the lists of one link, agreeing with as many settings as it can."""
        rows: Sequence[int] = range(size)
        if link in self.settings and link in wordings:
            labels = tuple(localise(option, "en") for option in wordings[link].options)
            rows = _options_allowed(link, labels, None, tuple(self.settings[link]))
        for parameter in parameters:
            if parameter.link == link and parameter.name in self.settings:
                rows = [row for row in rows if parameter.values[row] in self.values(parameter)] or rows
        return rows[self._index(link, len(rows))]

    def _relaxed(self, parameter: Parameter) -> Parameter:
        values = self.relaxed.get(parameter.name) if self.relaxed else None
        return replace(parameter, values=values) if values else parameter

    def _index(self, name: str, size: int) -> int:
        return random_index(size, self.seed, self.round, self.attempt, name) if size > 1 and self.seed else 0


@lru_cache(maxsize=4096)
def _options_allowed(name: str, labels: tuple[str, ...], unit: str | None, wanted: tuple[str, ...]) -> list[int]:
    if not wanted:
        return list(range(len(labels)))
    if unit is not None:
        values = _values_allowed(Parameter(name, unit, tuple(map(Fraction, labels)), "", True), wanted)
        allowed = [i for i, label in enumerate(labels) if Fraction(label) in values]
    else:
        allowed = [i for i, label in enumerate(labels) if label in wanted]
    if not allowed:
        options = ", ".join(dict.fromkeys(labels)) + (f" {unit}" if unit else "")
        raise Unavailable(f"{name} cannot be {' or '.join(wanted)}. It can be: {options}.")
    return allowed


@lru_cache(maxsize=4096)
def _values_allowed(parameter: Parameter, wanted: tuple[str, ...]) -> tuple[Fraction, ...]:
    values: list[Fraction] = []
    for text in wanted:
        bounds = [_in_unit(parameter, part) for part in re.split(r"\.\.+", text, maxsplit=1)]
        if len(bounds) == 1:
            values.append(_printable(bounds[0], read_quantity(text.strip())[0]))
        else:
            values += [value for value in parameter.values if bounds[0] <= value <= bounds[1]]
    low, high = min(parameter.values), max(parameter.values)
    if not values:
        offered = f"{float(low):g} to {float(high):g} {parameter.unit}".strip()
        raise Unavailable(f"{parameter.name} has no value in {', '.join(wanted)}. Its values run from {offered}.")
    if low > 0 >= min(values):
        raise InputError(f"{parameter.name} must be greater than zero, not {', '.join(wanted)}.")
    return tuple(values)


def _printable(value: Fraction, typed: Fraction) -> Fraction:
    """What a change of unit has made long is rounded, so that the sheet prints what is solved: 1.5 kip is 6.672 kN."""
    return value if value == typed or Fraction(f"{float(value):.6g}") == value else Fraction(f"{float(value):.4g}")


def _in_unit(parameter: Parameter, text: str) -> Fraction:
    """A bare number is in the given's own unit."""
    try:
        value, written = read_quantity(text.strip())
    except InputError as error:
        raise InputError(f"{parameter.name} = {text}: {error}") from None
    own = unit(parameter.unit)
    if written is None or written == Unit():
        return Fraction(value)
    if written.dimension != own.dimension:
        raise InputError(f"{parameter.name} = {text}: the unit does not fit. Use {parameter.unit or 'a bare number'}.")
    if written.angle_pi != own.angle_pi:
        return Fraction(f"{float(value) * written.factor / own.factor:.12g}")
    return Fraction(value) * written.ratio / own.ratio
