"""The `loadcase` program: its commands, and how it ends."""

import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from grader.base.bulk import collect_seldom
from grader.base.errors import InputError
from loadcase.cli import course

# Each lives in the module of its name, as the function `command`.
COMMANDS = ["demo", "list", "show", "check", "solve", "build", "key", "scan", "grade", "mark", "export", "new"]
COMMANDS += ["practice", "serve", "gallery"]

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"loadcase {version('loadcase')}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Individual strength-of-materials exercises: sheets, worked solutions and marking from one model."""


for _name in COMMANDS:
    app.command(_name)(import_module(f"loadcase.cli.{_name}").command)
app.add_typer(course.commands, name="course")


def main() -> None:
    collect_seldom()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and the work is shared by processes
    for stream in (sys.stdout, sys.stderr):
        # A Windows console or pipe may have no σ; a stand-in is better than a crash.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="loadcase")
    except InputError as error:
        typer.echo(f"Error: {error}", err=True)
        sys.exit(2)
