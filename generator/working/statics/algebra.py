"""Linear equations solved as by hand, one unknown after the other, and formulas put into a textbook's form."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

import sympy as sp

from generator.maths.evaluate import formula_text
from generator.maths.grouping import terms, ungrouped
from generator.mechanics.algebra.formulas import sign, tidy

Row = dict[sp.Expr, sp.Expr]
"""A sum that is zero: the coefficient of each unknown, and under 1 the rest."""

Solved = dict[sp.Symbol, Row]
"""Unknowns in the order in which they can be worked out, each as a sum in those before it."""


@lru_cache(maxsize=16384)
def expanded(expr: sp.Expr) -> sp.Expr:
    return sp.expand(ungrouped(sp.S(expr)), power_base=False, power_exp=False, log=False)


def row_of(expr: sp.Expr, unknowns: Iterable[sp.Symbol]) -> Row:
    wanted = set(unknowns)
    groups: dict[sp.Expr, list[sp.Expr]] = {}
    for term in sp.Add.make_args(expanded(expr)):
        key = next(iter(term.free_symbols & wanted), sp.S.One)
        groups.setdefault(key, []).append(term / key)
    return {key: total for key, parts in groups.items() if (total := tidy(sp.Add(*parts))) != 0}


def substituted(row: Row, solved: Mapping[sp.Symbol, Row]) -> Row:
    """The row with each solved unknown replaced by its sum, the latest first."""
    for unknown in reversed(list(solved)):
        if unknown in row:
            factor, row = row[unknown], {key: value for key, value in row.items() if key != unknown}
            for key, value in solved[unknown].items():
                row[key] = tidy(row.get(key, 0) + factor * value)
    return {key: value for key, value in row.items() if value != 0}


def solve_in_turn(rows: Sequence[Row], unknowns: Sequence[sp.Symbol]) -> tuple[Solved, list[Row]]:
    """Always from the equation with the fewest unknowns. Returns those that could be found, and the unused rows."""
    counts = [sum(unknown in row for unknown in unknowns) for row in rows]
    if not any(counts):
        return {}, list(rows)
    index = counts.index(min(filter(None, counts)))
    row, others = rows[index], [*rows[:index], *rows[index + 1 :]]
    unknown = next(unknown for unknown in unknowns if unknown in row)
    step = {unknown: {key: tidy(-value / row[unknown]) for key, value in row.items() if key != unknown}}
    if counts[index] > 1 or not step[unknown]:
        others = [substituted(other, step) for other in others]
    rest, unused = solve_in_turn(others, [other for other in unknowns if other != unknown])
    return (step | rest if counts[index] == 1 else rest | step), unused


def formula(row: Row, *, apart: bool = False) -> sp.Expr:
    """The row as a sum, with the known part first. ``apart`` multiplies out the unknowns' coefficients too."""
    keys = sorted(row, key=lambda key: (key != 1, str(key)))
    return ordered_sum([part * key for key in keys for part in _parts(row[key], apart or key == 1)])


def _parts(coefficient: sp.Expr, apart: bool) -> list[sp.Expr]:
    if not apart or coefficient.as_numer_denom()[1].has(sp.Add):
        return [coefficient]
    return sorted(sp.Add.make_args(expanded(coefficient)), key=str)


def ordered_sum(parts: Sequence[sp.Expr]) -> sp.Expr:
    """With a positive term at the front, if there is one."""
    first = next((i for i, part in enumerate(parts) if part.as_coeff_Mul()[0] > 0), 0)
    return terms(*parts[first : first + 1], *parts[:first], *parts[first + 1 :])


def polynomial(expr: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Multiplied out, in falling powers of x."""
    parts = sp.Add.make_args(expanded(expr))
    return terms(*sorted(parts, key=lambda part: (-part.as_coeff_exponent(x)[1], str(part.as_coeff_Mul()[1]))))


@lru_cache(maxsize=16384)
def sign_and_size(length: sp.Expr, x: sp.Symbol | None = None, span: sp.Expr = sp.S.Zero) -> tuple[int, sp.Expr]:
    """A distance as a sign and a positive formula that keeps its brackets. x lies between 0 and ``span``."""
    length = expanded(length)
    if length == 0:
        return 0, length
    if not length.is_Add and length.is_positive is not None:
        return (1, length) if length.is_positive else (-1, -length)
    sense = sign(length if x is None else length.xreplace({x: span / 2})) or 1
    size = expanded(sense * length)
    if not size.is_Add:
        return sense, size
    content, rest = size.as_content_primitive()
    if any(abs(part.as_coeff_Mul()[0]) != 1 for part in rest.args) and not (x and abs(rest.coeff(x)) == 1):
        content, rest = sp.S.One, size
    return sense, content * terms(rest)


def in_notation(length: sp.Expr) -> str:
    """A distance, for use in a name or between dollar signs."""
    return formula_text(expanded(length)).replace("*", " ")
