"""Numbers as they were written."""

from decimal import Decimal
from functools import lru_cache
from typing import Any

import sympy as sp

from grader.base.errors import InputError

_INEXACT = float, Decimal, sp.Float


def exact(value: Any) -> sp.Expr:
    """A value as it was written: 0.1 is 1/10. Text is refused, since sympy would run it as code."""
    if isinstance(value, _INEXACT):
        if not Decimal(str(value)).is_finite():
            raise InputError(f"{value} is not a finite number.")
        return sp.Rational(str(value))
    expr = value if isinstance(value, sp.Basic) else sp.sympify(value, strict=True)
    return expr if expr.is_Atom else _without_floats(expr)


@lru_cache(maxsize=32768)
def _without_floats(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace({number: exact(number) for number in expr.atoms(sp.Float)})
