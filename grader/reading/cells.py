"""Answers that come from the cell of a spreadsheet."""

from decimal import Decimal

Cell = str | float
"""A float is a number as a spreadsheet stored it, so it has no decimal mark to interpret."""


class Formatted(float):
    """A number that its cell may show otherwise than it is stored."""

    shown = ""  # with its leading zeros
    suffix = ""  # shown after it: % or any text
    unit = ""  # from a column of units
    others: tuple[float, ...] = ()  # what its author may have seen or typed


class Uncalculated(str):
    """A cell that shows an error or has no result: the text of its formula, or else the error."""


class Split(str):
    """A whole number in a file with commas, which may go on in the next cell."""

    joined = 0.0


class Unseen(str):
    """The empty stand-in for an answer in a hidden row."""


def as_text(cell: Cell) -> str:
    if isinstance(cell, Formatted):
        return cell.shown
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def unmistakable(number: float) -> str:
    """A number cell without a decimal mark, 12345e-3, so that no habit of the student's can change its reading."""
    sign, digits, exponent = Decimal(f"{number:.15g}").as_tuple()
    return "-" * sign + "".join(map(str, digits)) + (f"e{exponent}" if exponent else "")
