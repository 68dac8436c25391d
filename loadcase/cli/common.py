"""Options and output that all commands share."""

import json
from typing import Annotated

import typer

from grader.base.text import LANGUAGES, known_language

JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]
LanguageOption = Annotated[str, typer.Option("--lang", callback=known_language, help=" or ".join(LANGUAGES) + ".")]


def print_json(data: object) -> None:
    typer.echo(json.dumps(data, indent=2, allow_nan=False))


def note(message: str) -> None:
    """Tell the user something without disturbing standard output."""
    typer.echo(message, err=True)
