"""`loadcase practice`"""

from pathlib import Path
from typing import Annotated

import typer

from grader.base.errors import InputError
from loadcase.cli.common import LanguageOption


def command(
    topic: Annotated[str | None, typer.Argument(help="A topic from `list`. Default: what you need most.")] = None,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where progress is kept. Default: your user folder.")
    ] = None,
    language: LanguageOption = "en",
) -> None:
    """Practise in the terminal, with verdicts and hints."""
    from generator.catalogue.finding import catalogue, in_topic

    offered = catalogue() if topic is None else in_topic(topic)
    if not offered:
        raise InputError("There are no exercises. Install loadcase again, or set LOADCASE_TEMPLATES.")

    from loadcase.practice.terminal import practise

    practise(offered, topic, language, data or Path(typer.get_app_dir("loadcase")))
