"""`loadcase build`"""

from pathlib import Path
from typing import Annotated

import typer

from grader.base.errors import InputError
from loadcase.cli.common import note
from loadcase.cli.progress import progress_bar


def command(
    exam: Annotated[Path, typer.Argument(metavar="EXAM.toml", help="The exam file.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The exam's folder. Variants issued there are kept.")],
    engine: Annotated[str, typer.Option(help="typst, or latex to use pdflatex.")] = "typst",
    tex: Annotated[bool, typer.Option("--tex", help="Also write the LaTeX sources.")] = False,
    keep_variants: Annotated[
        bool, typer.Option("--keep-variants", help="Apply a changed exam to the variants that were issued.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Draw all variants again. Keeps a backup.")] = False,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes to use; all cores by default.")] = None,
) -> None:
    """Make each student's sheet and worked solution, the print file and the key."""
    if force and keep_variants:
        raise InputError("--force draws new variants and --keep-variants keeps them. Give only one of the two.")
    from generator.exam.build import ANSWERS_FILE, Options, build
    from generator.exam.folder import PRINT_FILE

    with progress_bar("Sheets") as progress:
        built = build(exam, out, Options(engine, tex, force, keep_variants, jobs), progress)
    for notice in built.notices:
        note(f"Note: {notice}")
    sheets = len(built.key.students)
    kept = f" ({built.added} new, {sheets - built.added} kept)" if built.added < sheets else ""
    typer.echo(f"Built {sheets} sheet{'s' * (sheets > 1)}{kept} in {out}")
    typer.echo(f"To print:    {out / PRINT_FILE}\nFor answers: {out / ANSWERS_FILE}")
