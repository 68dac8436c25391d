"""`loadcase gallery`"""

from pathlib import Path
from typing import Annotated

import typer

from loadcase.cli.common import LanguageOption


def command(
    topic: Annotated[str | None, typer.Argument(help="Only this topic.")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the page and its pictures go.")] = Path("gallery"),
    language: LanguageOption = "en",
) -> None:
    """Write a Markdown page with each exercise's figure and questions."""
    from generator.catalogue.finding import catalogue, companions, in_topic
    from generator.catalogue.gallery import PAGE, gallery
    from grader.base.errors import InputError
    from grader.base.files import refuse_overwriting, write_file
    from grader.base.textfile import read_bytes

    page = out / PAGE
    if page.resolve().is_file() and b"`loadcase gallery`" not in read_bytes(page.resolve())[:200]:
        raise InputError(f"{page}: is not a gallery, and would be lost. Choose another folder with --out.")
    files = gallery(catalogue() if topic is None else in_topic(topic), language)
    exercises = [summary.path for summary in catalogue() if summary.path]
    refuse_overwriting(
        (out / name for name in files), (file for each in exercises for file in (each, *companions(each)))
    )
    for name, content in files.items():
        write_file(out / name, content)
    typer.echo(f"Wrote {page}")
