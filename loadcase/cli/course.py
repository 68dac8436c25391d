"""`loadcase course`"""

import json
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.base.errors import InputError
from loadcase.cli.common import AbsentOption, FillOption, GradesOption, JsonOption, note, print_json, printable
from loadcase.cli.progress import progress_bar
from loadcase.course.names import LINKS_FILE, RESULTS_FOLDER

if TYPE_CHECKING:
    from loadcase.course.standing import Sitting, Standing

commands = typer.Typer(
    no_args_is_help=True, rich_markup_mode=None, help="A whole term: weekly sheets, admission, exam and resit."
)

_Folder = Annotated[Path, typer.Argument(metavar="DIR", help="A built course.")]
_LISTED = 30


@commands.command()
def build(
    source: Annotated[Path, typer.Argument(metavar="COURSE.toml", help="The course file.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The course's folder. What was issued there is kept.")],
    only: Annotated[list[str] | None, typer.Option(metavar="PART", help="Build just this part. Repeatable.")] = None,
    keep_variants: Annotated[
        bool, typer.Option("--keep-variants", help="Apply changes to the variants that were issued.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="With --only: draw that part again. Keeps a backup.")] = False,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes to use; all cores by default.")] = None,
    for_server: Annotated[bool, typer.Option("--for-server", hidden=True)] = False,
) -> None:
    """Build what is new: sheets, late students, and changed rules."""
    if force and (keep_variants or not only):
        raise InputError("--force draws new variants. Name the part with --only, and leave out --keep-variants.")
    from generator.exam.build import Options
    from loadcase.course.building import build_parts, take_over

    def report(stem: str, done: int, total: int) -> None:
        if for_server:
            typer.echo(json.dumps([stem, done, total]))
        else:
            bar(done, total)

    course, parts, notices = take_over(source, out, only or ())
    for notice in notices:
        note(f"Note: {notice}")
    with progress_bar("Sheets") as bar:
        for built in build_parts(course, parts, Options(force=force, keep_variants=keep_variants, jobs=jobs), report):
            for notice in (each for each in built.notices if each not in notices):
                note(f"Note: {built.stem}: {notice}")
            if not for_server:
                typer.echo(f"{out / built.stem}: {built.added} new, {built.sheets - built.added} kept")
    if not for_server:
        typer.echo(f"The students' links: {out / LINKS_FILE}\nTo serve it: loadcase serve {out}")


@commands.command()
def grade(
    folder: _Folder,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where results go. Default: DIR/results.")] = None,
    fill: FillOption = None,
    sitting: Annotated[
        str | None, typer.Option(metavar="PART", help="With --fill: the grades of this exam, not the final ones.")
    ] = None,
    grades: GradesOption = None,
    absent: AbsentOption = None,
    as_json: JsonOption = False,
) -> None:
    """Mark every part; work out admission, bonus, who sits the resit, and the final grade."""
    from grader.base.files import refuse_overwriting, write_file
    from grader.marking.matching import label
    from grader.marking.results import plain
    from grader.report.office import place_for
    from grader.tables.office.filling import fill_list
    from grader.tables.office.spelling import Spelling
    from loadcase.course.folder import load_course, roster_path
    from loadcase.course.results import mark_course, status

    course, target = load_course(folder), out or folder / RESULTS_FOLDER
    part, files = course.part(sitting) if sitting else None, [target / "gradebook.xlsx", target / "gradebook.csv"]
    if (part and part.role == "sheet") or (not fill and (sitting or grades or absent)):
        raise InputError("--sitting, --grades and --absent go with --fill, and --sitting names the exam or the resit.")
    refuse_overwriting(files, filter(None, [roster_path(course.source, course.file), fill]))
    results, office = mark_course(course), course.file.office
    notices, more = results.notices(), dict[str, object]()
    if fill:
        spelling = Spelling(grades or office.grades, office.absent if absent is None else absent)
        path, filled = place_for(fill, target, files), fill_list(fill, results.outcomes(part), spelling)
        write_file(path, filled.content)
        notices += filled.notices
        more["filled"] = filled.summary(path)
    write_file(files[0], results.gradebook_xlsx())
    write_file(files[1], results.gradebook_csv())
    for notice in notices:
        note(f"Note: {printable(notice('en'))}")
    if as_json:
        sheets = [each.stem for each in course.file.names if each.role == "sheet" and each.stem in results.parts]
        return print_json(
            {
                "students": [_fields(each, sheets) for each in results.students],
                "notices": [n("en") for n in notices],
                **more,
            }
        )
    students = results.students
    for each in students if len(students) <= _LISTED else ():
        outcome = f"{plain(each.final.points, 2)} points, {each.grade or status(each)}" if each.final else status(each)
        total = f"sheets {plain(each.sheet_points, 2)} / {plain(each.sheet_most, 2)}"
        typer.echo(f"{printable(label(each.student)):32} {total:20} {'admitted' if outcome == 'absent' else outcome}")
    passed = sum(bool(each.final and each.final.passed) for each in students)
    typer.echo(
        f"Students: {len(students)}. Admitted: {sum(each.admitted is True for each in students)}. Passed: {passed}. "
        f"For the resit: {sum(each.sits_resit is True for each in students)}. "
        f"With pending marks: {sum(each.pending for each in students)}.\nGradebook: {files[0]}"
    )
    if fill:
        typer.echo(f"Filled in: {path} (rows: {filled.written})")


def _fields(standing: "Standing", sheets: list[str]) -> dict[str, object]:
    def sitting(each: "Sitting | None") -> dict[str, object] | None:
        names = "written", "bonus", "points", "grade", "passed"
        return {"max_points": each.most, **{name: getattr(each, name) for name in names}} if each else None

    final = standing.final
    return {
        "id": standing.student.id,
        "name": standing.student.name,
        "sheets": dict.fromkeys(sheets, 0.0) | {stem: score.points for stem, score in standing.sheets.items()},
        "admitted": standing.admitted,
        "bonus": standing.bonus,
        "points": final and final.points,
        "grade": standing.grade,
        "passed": final and final.passed,
        "pending": standing.pending,
        "sits_resit": standing.sits_resit,
        "exam": sitting(standing.exam),
        "resit": sitting(standing.resit),
    }


@commands.command("print")
def print_file(
    folder: _Folder, part: Annotated[str, typer.Argument(help="The name of the exam or the resit.")]
) -> None:
    """Write a print file with the sheets of only those who sit an exam."""
    from loadcase.course.folder import load_course
    from loadcase.course.results import mark_course
    from loadcase.course.sitters import write_for_sitters

    course = load_course(folder)
    name, results = course.part(part), mark_course(course)
    count = write_for_sitters(results, name, path := folder / RESULTS_FOLDER / f"print-{name.stem}.pdf")
    for notice in results.notices():
        note(f"Note: {printable(notice('en'))}")
    typer.echo(f"Sheets for {count} of {len(results.students)} students: {path}")


@commands.command()
def archive(folder: _Folder, out: Annotated[Path, typer.Option(metavar="FILE.zip", help="The archive.")]) -> None:
    """Write one file with all that is needed to mark the course again."""
    from loadcase.course.archive import write_archive
    from loadcase.course.folder import load_course
    from loadcase.course.results import mark_course

    count = write_archive(mark_course(load_course(folder)), out)
    typer.echo(f"Wrote {out} with {count} files. It holds personal data.")


@commands.command()
def erase(folder: _Folder, yes: Annotated[bool, typer.Option("--yes", help="Do not ask.")] = False) -> None:
    """Delete a finished course's personal data. Stop its server first."""
    from loadcase.course import erasing
    from loadcase.course.folder import load_course
    from loadcase.course.results import mark_course

    course = load_course(folder)
    erasing.refuse_while_served(folder)
    title = " ".join(course.file.title.split())
    with suppress(InputError):  # a damaged course can be erased too
        results = mark_course(course)
        if pending := sum(each.pending for each in results.students):
            note(f"Note: the course is not finished. Students with pending marks: {pending}.")
        if results.objections:
            note(f"Note: the course is not finished. Objections without an answer: {len(results.objections)}.")
    plan = erasing.plan_erasure(course)
    typer.echo("This deletes for good all sheets, submissions, scans, marks and links in:")
    typer.echo("".join(f"  {path}\n" for path in plan.places), nl=False)
    if not yes and _asked(f"To go on, type the course's title ({printable(title)})").split() != title.split():
        raise InputError("That is not the course's title. Nothing is deleted.")
    erasing.erase(plan)
    typer.echo(f"Deleted {len(plan.files)} files.")
    if plan.others:
        typer.echo("These are yours, and are left. They may hold personal data:")
        typer.echo("".join(f"  {path}\n" for path in plan.others), nl=False)


def _asked(question: str) -> str:
    try:
        return str(typer.prompt(question, default="", show_default=False))
    except typer.Abort:
        raise InputError("No answer was given, so nothing is deleted. In a script, add --yes.") from None
