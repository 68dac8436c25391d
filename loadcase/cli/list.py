from typing import Annotated

import typer

from loadcase.cli.common import JsonOption, LanguageOption, print_json


def command(
    topic: Annotated[str | None, typer.Argument(help="Only this topic.")] = None,
    language: LanguageOption = "en",
    as_json: JsonOption = False,
) -> None:
    """List the exercises, with topic, level and typical time."""
    from generator.catalogue.finding import catalogue, in_topic
    from generator.catalogue.topics import topic_title

    summaries = catalogue() if topic is None else in_topic(topic)
    if as_json:
        print_json(
            [
                {
                    "name": summary.name,
                    "topic": summary.topic,
                    "title": summary.title(language),
                    "level": summary.levels[0],
                    "levels": summary.levels,
                    "minutes": summary.minutes,
                    "symbolic": summary.symbolic,
                }
                for summary in summaries
            ]
        )
        return
    width = max((len(summary.name) for summary in summaries), default=0)
    level = "Stufe" if language == "de" else "level"
    for before, summary in zip([None, *summaries], summaries, strict=False):
        if before is None or before.topic != summary.topic:
            typer.secho(
                f"{chr(10) if before else ''}{topic_title(summary.topic)(language)} ({summary.topic})", bold=True
            )
        levels = "-".join(map(str, sorted({summary.levels[0], summary.levels[-1]})))
        typer.echo(
            f"  {summary.name:<{width}}  {level} {levels:<3} {summary.minutes:>3} min  {summary.title(language)}"
        )
