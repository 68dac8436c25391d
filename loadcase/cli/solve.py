"""`loadcase solve`: your own structure or cross-section."""

from pathlib import Path
from typing import Annotated

import typer

from loadcase.cli.common import JsonOption, LanguageOption, note, print_json


def command(
    model: Annotated[Path, typer.Argument(metavar="MODEL.toml", help="A structure or a cross-section.")],
    out: Annotated[Path | None, typer.Option("--out", metavar="F.pdf", help="Also write a report.")] = None,
    json: JsonOption = False,
    language: LanguageOption = "en",
) -> None:
    """Solve a structure or a cross-section from a model file."""
    from generator.modelfile.limits import within_reach
    from generator.modelfile.model import solve_file
    from generator.modelfile.results import as_json, results
    from generator.modelfile.terminal import print_results
    from grader.base.files import refuse_overwriting, write_file

    refuse_overwriting([out] if out else [], [model])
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
    if out:
        note(f"Wrote {out}")
