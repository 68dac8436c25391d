"""What is refused, and the error that says so."""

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


TOO_LONG = Text("The answer is longer than {limit} characters.", "Die Antwort ist länger als {limit} Zeichen.")
TOO_DEEP = Text("Brackets are nested more than {limit} deep.", "Klammern sind mehr als {limit}-fach geschachtelt.")
TOO_LARGE = Text(
    f"Exponents must lie between −{MAX_EXPONENT} and {MAX_EXPONENT}.",
    f"Exponenten müssen zwischen −{MAX_EXPONENT} und {MAX_EXPONENT} liegen.",
)
NOT_FINITE = Text("This has no finite, real value.", "Das hat keinen endlichen, reellen Wert.")
