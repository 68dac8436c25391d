"""`loadcase scan`"""

from collections import Counter, defaultdict
from contextlib import closing
from pathlib import Path
from typing import Annotated, Any

import typer

from grader.base.errors import InputError
from loadcase.cli.common import JsonOption, note, print_json
from loadcase.cli.progress import progress_bar

_LISTED = 20  # lines of one kind; the JSON and the browser have all


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="An exam that was built with scan = true.")],
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Scans or photos as PDF, TIFF, JPEG or PNG, or a folder of them."),
    ] = None,
    roster: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For copies and groups: the class, to match ids against.")
    ] = None,
    data: Annotated[Path | None, typer.Option(metavar="DIR", help="Where all is stored. Default: DIR/data.")] = None,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes to use. Default: one per core.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Read scanned sheets, so that `grade` marks them. Without files, finish and report what was given before."""
    from grader.key.file import load_key
    from grader.marking.grading import grade
    from grader.marking.overrides import read_overrides
    from grader.scanning.boxes import load_boxes
    from grader.tables.roster import read_roster
    from loadcase.paper.desk import Desk
    from loadcase.paper.intake import take_in
    from loadcase.paper.report import scan_report
    from loadcase.record.counting import to_mark
    from loadcase.record.handins import DATA_FOLDER, HandIns

    key = load_key(folder)
    folder = folder.parent if folder.is_file() else folder
    load_boxes(folder)
    overrides = read_overrides(folder)
    with closing((record := HandIns(data or folder / DATA_FOLDER)).database):
        desk = Desk(folder, key, record)
        if roster and desk.has_names:
            raise InputError("--roster is for copies and groups. These sheets name their students, so leave it out.")
        if roster:
            listed = read_roster(roster)
            for notice in listed.notices:
                note(f"Note: {notice}")
            desk.store.add_students({each.id: each.name for each in listed.entries})
        given = take_in(desk.store, files or [])
        if not desk.store.files() and not roster:
            raise InputError(f"Nothing has been scanned yet. Name the files: loadcase scan {folder} stack.pdf")
        with progress_bar("Pages") as progress:
            desk.read_new_pages(progress, jobs)
        results = grade(key, to_mark(record.all(), desk.sheets)[0], overrides)
        report = scan_report(desk, given, results)
        open_pages = len(desk.stack.open_pages) + len(desk.stack.open_papers)
    if as_json:
        print_json(report)
    else:
        _print_summary(report, len(results.waiting_for("reading")), open_pages, folder, data)


def _print_summary(
    report: dict[str, list[Any]], to_read: int, open_pages: int, folder: Path, data: Path | None
) -> None:
    from loadcase.paper.report import WHY

    counts = Counter("blank" if page["why"] == "blank" else page["status"] for page in report["pages"])
    typer.echo(f"Pages: {', '.join(f'{count} {status}' for status, count in counts.items()) or 'none'}.")
    odd = [page for page in report["pages"] if page["why"] not in ("", "blank", "extra", "discarded")]
    _print_list("Look at", [f"{page['file']}, page {page['page']}: {WHY[page['why']]('en')}" for page in odd])
    doubled = (page for page in report["pages"] if page["status"] == "duplicate" and page not in odd)
    _print_list("Scanned twice", [f"{page['file']}, page {page['page']}" for page in doubled])
    missing = defaultdict(list)
    for each in report["missing"]:
        missing[each["student"]].append(str(each["sheet_page"]))
    _print_list("Missing", [f"{who}: page {', '.join(pages)}" for who, pages in missing.items()])
    _print_list("Unused, so absent. Scan in grey if one was written in faint pencil", report["unused"])
    _print_list("Written on, but without any answer; withdraw those who were absent", report["unanswered"])
    _print_list("Withdrawn, so not marked", report["withdrawn"])
    _print_list("Copies whose student id is not certain", report["unnamed"])
    _print_list("Students with two papers", report["two_papers"])
    answers, options = report["answers"], f' --data "{data}"' if data else ""
    typer.echo(f"Boxes: {sum(each['settled'] for each in answers)} of {len(answers)} are settled.")
    if to_read or open_pages:
        typer.echo(f"For a person: boxes to read: {to_read}; pages or papers to assign: {open_pages}. See Scans in")
        typer.echo(f'  loadcase serve "{folder}"{options}')
    typer.echo(f'To mark:\n  loadcase grade "{folder}"{options}')


def _print_list(title: str, lines: list[str]) -> None:
    if lines:
        typer.echo(f"{title}:")
        for line in lines[:_LISTED] + [f"and {len(lines) - _LISTED} more"] * (len(lines) > _LISTED):
            typer.echo("  " + "".join(sign if sign.isprintable() else " " for sign in line))
