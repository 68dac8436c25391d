"""`loadcase key`"""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer


def command(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A built exam.")]) -> None:
    """Print answers.csv filled in with the right answers and their units."""
    from grader.key.file import load_key
    from grader.kinds import key_text
    from grader.tables import answer_table

    table = answer_table(load_key(folder), lambda student, question: key_text(question))
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # a file must keep every id, whatever the console's code page
    typer.echo(table, nl=False)
