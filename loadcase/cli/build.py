"""`loadcase build`"""

from pathlib import Path
from typing import Annotated

import typer

from loadcase.cli.common import note
from loadcase.cli.progress import progress_bar
from loadcase.exams import build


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
    with progress_bar("Sheets") as progress:
        built = build(
            exam, out, engine=engine, tex=tex, keep_variants=keep_variants, force=force, jobs=jobs, progress=progress
        )
    from generator.exam.folder import PRINT_FILE
    from grader.tables.blank import ANSWERS_FILE

    for notice in built.notices:
        note(f"Note: {notice}")
    kept = f" ({built.added} new, {built.sheets - built.added} kept)" if built.added < built.sheets else ""
    typer.echo(f"Built {built.sheets} sheet{'s' * (built.sheets > 1)}{kept} in {out}")
    typer.echo(f"To print:    {out / PRINT_FILE}\nFor answers: {out / ANSWERS_FILE}")
