from typing import TYPE_CHECKING, Annotated

import typer

from loadcase.cli.common import JsonOption, print_json

if TYPE_CHECKING:
    from generator.check.run import Report


def command(
    templates: Annotated[list[str] | None, typer.Argument(help="Names or paths; all exercises if none.")] = None,
    variants: Annotated[int, typer.Option(min=1, help="How many variants of each to draw.")] = 200,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes to use; all cores by default.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Test exercises over many variants: their working, their marking and their pages. Exits with 1 on a fault."""
    from dataclasses import asdict

    from generator.catalogue.finding import template_path, template_paths
    from generator.check.run import check_files

    paths = [template_path(name) for name in templates] if templates else list(template_paths().values())
    reports = []
    for path, report in zip(paths, check_files(paths, variants, jobs), strict=True):
        reports.append(report)
        if not as_json:
            _print(report, templates[paths.index(path)] if templates else report.name)
    failed = sum(bool(report.faults) for report in reports)
    if as_json:
        print_json([asdict(report) for report in reports])
    else:
        typer.echo(f"{len(reports) - failed} sound, {failed} with faults")
    raise typer.Exit(1 if failed else 0)


def _print(report: "Report", name: str) -> None:
    verdict = typer.style("FAULT", fg="red") if report.faults else typer.style("ok   ", fg="green")
    typer.echo(
        f"{verdict} {report.name}: {report.variants} variant{'s' * (report.variants != 1)} "
        f"in {report.arrangements} arrangement{'s' * (report.arrangements != 1)} checked, "
        f"about {report.distinct:,} exist ({report.seconds:.1f} s)"
    )
    for fault in report.faults:
        flags = f"--seed {fault.seed} --lang {fault.language}" + " --symbolic" * fault.symbolic
        typer.echo(f"      {fault.message}\n        loadcase show {name} {flags}")
    for words in report.advice:
        typer.echo(f"      Advice: {words}")
