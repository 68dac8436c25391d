"""`loadcase solve`: a model of your own."""

from pathlib import Path
from typing import Annotated, Any

import typer

from loadcase.cli.common import JsonOption, LanguageOption, note, print_json


def command(
    model: Annotated[Path, typer.Argument(metavar="MODEL.toml", help="A model file.")],
    out: Annotated[Path | None, typer.Option("--out", metavar="F.pdf", help="Also write a report.")] = None,
    json: JsonOption = False,
    language: LanguageOption = "en",
) -> None:
    """Solve a model file: a structure, section, bar, shaft, column, vessel or state of stress."""
    from generator.catalogue.files.subjects.tables import SUBJECTS
    from grader.base.files import refuse_overwriting
    from grader.base.tomlfile import SMALL_FILE, parse_toml

    refuse_overwriting([out] if out else [], [model])
    data = parse_toml(model, SMALL_FILE)
    if data.keys() & set(SUBJECTS):
        _subject(model, data, out, json, language)
    else:
        _structure_or_section(model, out, json, language)
    if out:
        note(f"Wrote {out}")


def _subject(model: Path, data: dict[str, Any], out: Path | None, json: bool, language: str) -> None:
    from generator.catalogue.files.subjects.solving import report, results, solve_subject
    from generator.maths.numbers import decimal_mark
    from generator.modelfile.limits import within_reach
    from grader.base.files import write_file

    with within_reach(model):
        solved = solve_subject(model, data)
        if out:
            from generator.render.pdf import pdf

            write_file(out, pdf(report(solved, language)))
    if json:
        return print_json({"results": results(solved)})
    for name, result in results(solved).items():
        number = f"{result['value']:.6g}".replace(".", decimal_mark(language))
        typer.echo(f"{name:11} {number:>12} {result['unit']}".rstrip())


def _structure_or_section(model: Path, out: Path | None, json: bool, language: str) -> None:
    from generator.modelfile.limits import within_reach
    from generator.modelfile.model import solve_file
    from generator.modelfile.results import as_json, results
    from generator.modelfile.terminal import print_results
    from grader.base.files import write_file

    with within_reach(model):
        solved = solve_file(model)
        found = results(solved)
        data = as_json(found) if json else None
        if out:
            from generator.modelfile.report import report
            from generator.render.pdf import pdf

            write_file(out, pdf(report(solved, found, language)))
    if json:
        print_json(data)
    else:
        print_results(solved, found, language)
    for warning in solved.warnings:
        note(f"Warning: {warning(language)}")
