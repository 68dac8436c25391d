"""The dimension of an expression, from those of its symbols."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

import sympy as sp

from generator.maths.grouping import Factors, Terms
from grader.base.errors import InputError
from grader.base.units import DIMENSIONLESS, Dimension

Known = Mapping[str, Dimension | None]


class DimensionError(InputError):
    pass


def dimension(expr: sp.Basic, known: Known) -> Dimension | None:
    """None stands for any dimension: that of zero."""
    if expr.is_Symbol:
        if expr.name not in known:
            raise InputError(f"The symbol '{expr.name}' is used before it has a value.")
        return known[expr.name]
    if expr.is_Atom:
        return None if expr == 0 else DIMENSIONLESS
    if isinstance(expr, sp.Add | Terms | sp.Max | sp.Min | sp.Abs) or expr.is_Relational:
        return common_dimension(expr.args, known)
    if isinstance(expr, sp.Mul | Factors):
        return _product([dimension(part, known) for part in expr.args])
    if isinstance(expr, sp.Integral):
        return _product([dimension(expr.function, known), *(common_dimension(limit, known) for limit in expr.limits)])
    if isinstance(expr, sp.Piecewise):
        return common_dimension([value for value, _ in expr.args], known)
    if isinstance(expr, sp.SingularityFunction) or (expr.is_Pow and expr.exp.is_Rational):
        base, power = common_dimension(expr.args[:-1], known), expr.args[-1]
        exponent = int(power) if power.is_Integer else Fraction(power.p, power.q)
        return base and tuple(n * exponent for n in base)
    inner = common_dimension(expr.args, known)
    if inner not in (None, DIMENSIONLESS) and not isinstance(expr, sp.atan2 | sp.sign):
        raise DimensionError(f"In {expr}, the argument has a dimension ({dimension_text(inner)}).")
    return DIMENSIONLESS


def common_dimension(parts: Iterable[sp.Basic], known: Known) -> Dimension | None:
    found = {size: part for part in parts if (size := dimension(part, known)) is not None}
    if len(found) > 1:
        listed = " and ".join(f"{part} (in {dimension_text(size)})" for size, part in list(found.items())[:2])
        raise DimensionError(f"{listed} differ in dimension.")
    return next(iter(found), None)


def _product(sizes: list[Dimension | None]) -> Dimension | None:
    return None if None in sizes else tuple(map(sum, zip(*sizes, strict=True)))


def dimension_text(size: Dimension | None, names: tuple[str, ...] = ("N", "m", "s", "K")) -> str:
    """The unit of that dimension, made of these base units."""
    powers = [(name, n) for name, n in zip(names, size or DIMENSIONLESS, strict=True) if n]
    above = "*".join(name + (f"^{n}" if n != 1 else "") for name, n in powers if n > 0)
    return (above or "1") + "".join(f"/{name}" + (f"^{-n}" if n != -1 else "") for name, n in powers if n < 0)
