"""`loadcase mark`: one typed answer against one key."""

from enum import StrEnum
from typing import Annotated

import typer

from loadcase.cli.common import JsonOption, LanguageOption, print_json


class KeyKind(StrEnum):
    number = "number"
    integer = "integer"
    direction = "direction"
    axis = "axis"
    formula = "formula"


def command(
    text: Annotated[str, typer.Argument(help="The answer as typed. Put -- before it if it starts with a minus.")],
    key: Annotated[str, typer.Option(help='The right answer: "12.5 kN", or a formula such as "F L^3/(3 E I)".')],
    tolerance: Annotated[str, typer.Option(help='Such as 1%, "0.5 mm" or "3 sf".')] = "1%",
    kind: Annotated[KeyKind | None, typer.Option(help="A direction repeats after 360°, an axis after 180°.")] = None,
    require_units: Annotated[bool, typer.Option("--require-units", help="A bare number is not enough.")] = False,
    language: LanguageOption = "en",
    as_json: JsonOption = False,
) -> None:
    """Mark one typed answer, and show how it was read."""
    from grader.key.model import Rules
    from grader.marking.marks import mark_answer
    from grader.marking.typed_key import question_from

    question = question_from(key, tolerance, language, kind.value if kind else None)
    mark = mark_answer(question, text, language=language, rules=Rules(require_units=require_units))
    fields = {name: getattr(mark, name) for name in ("verdict", "read_as", "reason", "mistake", "review")}
    if as_json:
        print_json(fields)
        return
    if mark.review == mark.reason:
        del fields["review"]
    for name, value in fields.items():
        if value:
            typer.echo(f"{name.replace('_', ' '):8} {value}")
