"""Whose sheet it is, as the head and the foot of each page say."""

from grader.base.text import Text
from grader.key.model import Student

_NAME = Text("Name", "Name")
_ID = Text("Student ID", "Matrikelnummer")
_VARIANT = Text("Variant", "Variante")
_GROUP = Text("Group", "Gruppe")
_COPY = Text("Copy", "Exemplar")


def head_fields(sheet: Student, name: str, id_: str, numbered: bool = False) -> tuple[tuple[str, str], ...]:
    """An empty name or id is a line to write on. A ``numbered`` sheet is a copy, whose id is its number."""
    return ((_NAME(sheet.language), name), (_ID(sheet.language), id_), *_variant(sheet, numbered))


def footer(sheet: Student, id_: str, numbered: bool = False) -> str:
    return " · ".join(filter(None, [id_, *map(" ".join, _variant(sheet, numbered))]))


def _variant(sheet: Student, numbered: bool) -> list[tuple[str, str]]:
    entries = [(_COPY, sheet.id if numbered else ""), (_GROUP, sheet.group)]
    entries.append((_VARIANT, "" if sheet.code == sheet.group else sheet.code))
    return [(label(sheet.language), value) for label, value in entries if value]
