"""Options and output that all commands share."""

import json
from pathlib import Path
from typing import Annotated

import typer

from grader.base.text import LANGUAGES, known_language

JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]
LanguageOption = Annotated[str, typer.Option("--lang", callback=known_language, help=" or ".join(LANGUAGES) + ".")]
FillOption = Annotated[
    Path | None, typer.Option(metavar="LIST", help="Write the grades into a copy of the exam office's list.")
]
GradesOption = Annotated[
    str | None, typer.Option(metavar="FORM", help="With --fill: 1.3, 1,3 or 130. Default: by the list's system.")
]
AbsentOption = Annotated[
    str | None, typer.Option(metavar="TEXT", help="With --fill: what stands for an absence, such as NE.")
]


def printable(text: str) -> str:
    """Students' text must not steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def print_json(data: object) -> None:
    typer.echo(json.dumps(data, indent=2, allow_nan=False))


def note(message: str) -> None:
    """Tell the user something without disturbing standard output."""
    typer.echo(message, err=True)
