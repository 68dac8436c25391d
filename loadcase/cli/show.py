from pathlib import Path
from typing import Annotated

import typer

from grader.base.errors import InputError
from loadcase.cli.common import JsonOption, LanguageOption, note, print_json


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
    from generator.catalogue.finding import load_template, template_path
    from generator.exercise.variants.compose import Composer
    from generator.exercise.variants.preview import as_data, preview
    from generator.exercise.variants.sampler import Sampler
    from generator.exercise.variants.variant import Setup
    from generator.render.terminal import terminal_text
    from grader.base.files import write_file

    setup = Setup(_settings(settings or []), symbolic)
    path = template_path(template)
    target = out or (Path(f"{path.stem}-preview.pdf") if watching and not as_json else None)

    def show() -> None:
        variant = Sampler(load_template(path), setup).draw(seed, lenient=True)
        for doubt in variant.doubts:
            note(f"Note: `build` would not issue this variant. {doubt}")
        if target:
            from generator.render.pdf import pdf

            write_file(target, pdf(preview(variant, language, seed), engine=engine))
            note(f"Wrote {target}")
        if as_json:
            print_json(as_data(variant))
        elif not target:
            typer.echo(terminal_text(Composer(variant, language).solution()))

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
