from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from grader.base.errors import InputError
from loadcase.cli.common import JsonOption, LanguageOption, note, print_json
from loadcase.variants import Variant, variant


def command(
    template: Annotated[str, typer.Argument(help="A name from `list`, or the path of your own exercise.")],
    seed: Annotated[int, typer.Option(help="Which variant.")] = 1,
    settings: Annotated[
        list[str] | None, typer.Option("--set", help='Fix a given or a choice: --set "L=2 m". Repeatable.')
    ] = None,
    out: Annotated[Path | None, typer.Option(help="Write the sheet and its solution as PDF.")] = None,
    symbolic: Annotated[bool, typer.Option("--symbolic", help="Set it in symbols, with formula answers.")] = False,
    engine: Annotated[str, typer.Option(help="typst, or latex to use pdflatex.")] = "typst",
    watching: Annotated[bool, typer.Option("--watch", help="Write the PDF again whenever the file is saved.")] = False,
    language: LanguageOption = "en",
    as_json: JsonOption = False,
) -> None:
    """Show one variant of an exercise with its worked solution."""
    from generator.catalogue.finding import template_path

    fixed, path = _settings(settings or []), template_path(template)
    target = out or (Path(f"{path.stem}-preview.pdf") if watching and not as_json else None)

    def show() -> None:
        drawn = variant(path, seed=seed, language=language, symbolic=symbolic, set=fixed)
        for doubt in drawn.doubts:
            note(f"Note: {doubt}")
        if target:
            drawn.pdf(target, solution=True, engine=engine)
            note(f"Wrote {target}")
        if as_json:
            print_json(_as_json(drawn))
        elif not target:
            typer.echo(drawn.text(solution=True))

    if watching:
        from loadcase.cli.watch import watch

        watch(path, show)
    else:
        show()


def _settings(texts: list[str]) -> dict[str, list[str]]:
    settings = {}
    for text in texts:
        name, _, value = map(str.strip, text.partition("="))
        if not name or not value:
            raise InputError(f'--set "{text}" needs a name and a value, as in --set "L=2 m".')
        settings[name] = [value]
    return settings


def _as_json(drawn: Variant) -> dict[str, object]:
    answers = {}
    for name, answer in drawn.answers.items():
        more = {"formula": answer.formula, "letter": answer.letter}
        answers[name] = {"value": answer.value, "unit": answer.unit, "kind": answer.kind}
        answers[name] |= {field: text for field, text in more.items() if text is not None}
    given = {name: asdict(given) for name, given in drawn.given.items()}
    return {"template": drawn.name, "choices": drawn.choices, "given": given, "answers": answers}
