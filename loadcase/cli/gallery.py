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
    from generator.catalogue.finding import catalogue, in_topic
    from generator.catalogue.gallery import PAGE, gallery
    from grader.base.errors import InputError
    from grader.base.files import write_file

    page = out / PAGE
    if page.is_file() and b"`loadcase gallery`" not in page.read_bytes()[:200]:
        raise InputError(f"{page}: is not a gallery, and would be lost. Choose another folder with --out.")
    for name, content in gallery(catalogue() if topic is None else in_topic(topic), language).items():
        write_file(out / name, content)
    typer.echo(f"Wrote {page}")
