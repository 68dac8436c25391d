"""Answers that come from the cell of a spreadsheet."""

from decimal import Decimal

Cell = str | float
"""A float is a number as a spreadsheet stored it, so it has no decimal mark to interpret."""


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def unmistakable(number: float) -> str:
    """A number cell without a decimal mark, 12345e-3, so that no habit of the student's can change its reading."""
    sign, digits, exponent = Decimal(as_text(number)).as_tuple()
    return "-" * sign + "".join(map(str, digits)) + (f"e{exponent}" if exponent else "")
