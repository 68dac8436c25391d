"""`loadcase grade`"""

from collections import Counter
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from grader.base.text import LANGUAGES
from loadcase.cli.common import AbsentOption, FillOption, GradesOption, JsonOption, note, print_json, printable
from loadcase.cli.progress import progress_bar
from loadcase.exams import Fields, Graded, grade

_LISTED = 30  # lines of one kind in the terminal; the report and the JSON have all


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A built exam.")],
    tables: Annotated[
        list[Path] | None, typer.Argument(metavar="TABLE...", help="Answers as CSV, TSV, XLSX, XLS or ODS.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where results go. Default: DIR/results.")] = None,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="What `serve` stored is marked too. Default: DIR/data.")
    ] = None,
    feedback: Annotated[bool, typer.Option("--feedback", help="Also write a feedback PDF per student.")] = False,
    language: Annotated[
        str | None, typer.Option("--lang", help=f"Of the report: {' or '.join(LANGUAGES)}. Default: the exam's.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of text tables that are not Unicode, such as cp1250.")
    ] = None,
    fill: FillOption = None,
    grades: GradesOption = None,
    absent: AbsentOption = None,
    as_json: JsonOption = False,
) -> None:
    """Mark answers against the key; write the gradebook, import files and a report."""
    with progress_bar("Feedback") if feedback else nullcontext() as progress:
        graded = grade(
            folder,
            *(tables or []),
            out=out,
            data=data,
            feedback=feedback,
            language=language,
            encoding=encoding,
            progress=progress,
            fill=fill,
            grades=grades,
            absent=absent,
        )
    for remark in graded.remarks:
        note(f"Note: {printable(remark)}")
    _print_notices(graded)
    if as_json:
        names = "students", "notices", "review", "moved", *(["filled"] if fill else [])
        print_json({name: getattr(graded, name) for name in names})
    else:
        _print_summary(graded)


def _print_notices(graded: Graded) -> None:
    seen: Counter[str] = Counter()
    for notice in graded.notices:
        seen[notice.kind] += 1
        if seen[notice.kind] <= _LISTED:
            note(f"Note: {printable(notice.message)}")
    for kind, count in seen.items():
        if count > _LISTED:
            note(f"Note: {count - _LISTED} more of the kind '{kind}' are in the report.")


def _print_summary(graded: Graded) -> None:
    from grader.marking.matching import label
    from grader.report.outputs import REPORT_FILE

    labels = {student.id: printable(label(student)) for student in graded.students}
    present = [student for student in graded.students if student.handed_in]
    if len(present) <= _LISTED:
        width = max((len(labels[student.id]) for student in present), default=0)
        for student in present:
            typer.echo(f"{labels[student.id]:{width}}  {_standing(student)}{', pending' if student.pending else ''}")
    final = [student for student in present if not student.pending]
    percents = [100 * student.points / student.max_points if student.max_points else 0 for student in final]
    mean = f", mean {int(sum(percents) / len(final) + 0.5)} %" if final else ""
    typer.echo(f"Marked {len(present)} of {len(graded.students)} students{mean}.")
    waits = Counter(item.waits_for for item in graded.review)
    for words, count in (
        ("Answers to review", waits[""]),
        ("Scanned boxes for a person to read", waits["reading"]),
        ("Answers that wait for points by hand", waits["points"] + waits["method"]),
    ):
        if count:
            typer.echo(f"{words}: {count}.")
    if graded.compared:
        typer.echo(f"Moved since the previous marking: {len(graded.moved) or 'nobody'}.")
        for move in graded.moved[:_LISTED]:
            who = labels.get(move.id) or printable(move.id)
            typer.echo(f"  {who}: {_standing(move.before)} -> {_standing(move.after)}")
        if len(graded.moved) > _LISTED:
            typer.echo(f"  and {len(graded.moved) - _LISTED} more; see the report.")
    if out := graded.folder:
        typer.echo(f"Gradebook: {out / 'gradebook.xlsx'}\nReport:    {out / REPORT_FILE}")
    if graded.filled:
        typer.echo(f"Filled in: {graded.filled.file} (rows: {graded.filled.written})")


def _standing(each: Fields | None) -> str:
    from grader.marking.results import plain

    if each is None:
        return "missing"
    return f"{plain(each.points, 2)} / {plain(each.max_points, 2)}" + (f", grade {each.grade}" if each.grade else "")
