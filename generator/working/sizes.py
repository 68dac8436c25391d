"""Sizes for follow-through, where a student's value may have another sign than the key's."""

import sympy as sp


def largest_of(*values: sp.Expr) -> sp.Expr:
    """The largest magnitude. The bars stay also round a quantity that was declared positive."""
    return sp.Max(*(sp.Abs(value, evaluate=False) for value in values), evaluate=False)
