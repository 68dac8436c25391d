"""What is refused, and the error that says so."""

from collections.abc import Callable
from functools import lru_cache
from typing import ParamSpec, TypeVar

from grader.base.text import Text

MAX_LENGTH = 500  # characters of a typed answer
MAX_NESTING = 12  # brackets in a typed answer
MAX_FORMULA_NESTING = 100  # brackets in keys and authors' files; well inside Python's recursion limit
MAX_EXPONENT = 100  # in size, also of a power of ten; exponents of a power of a power multiply


class Unreadable(Exception):
    """Text that cannot be read. The reason is worded for the person who typed it."""

    def __init__(self, reason: Text, **fields: object) -> None:
        super().__init__()
        self.reason = reason.format(**fields)


_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def remembered(read: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """A cache that also keeps refusals. In a class, many students type the same."""

    @lru_cache(maxsize=4096)
    def outcome(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Result | Unreadable:
        try:
            return read(*arguments, **named)
        except Unreadable as error:
            return copy(error)

    def cached(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        found = outcome(*arguments, **named)  # type: ignore[arg-type]
        if isinstance(found, Unreadable):
            raise copy(found)
        return found

    def copy(error: Unreadable) -> Unreadable:
        """Without the traceback, which would keep its frames alive."""
        fresh = Unreadable.__new__(Unreadable)
        fresh.reason = error.reason
        return fresh

    return cached


TOO_LONG = Text("The answer is longer than {limit} characters.", "Die Antwort ist länger als {limit} Zeichen.")
TOO_DEEP = Text("Brackets are nested more than {limit} deep.", "Klammern sind mehr als {limit}-fach geschachtelt.")
TOO_LARGE = Text(
    f"Exponents must lie between −{MAX_EXPONENT} and {MAX_EXPONENT}.",
    f"Exponenten müssen zwischen −{MAX_EXPONENT} und {MAX_EXPONENT} liegen.",
)
NOT_FINITE = Text("This has no finite, real value.", "Das hat keinen endlichen, reellen Wert.")
