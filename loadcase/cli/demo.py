"""`loadcase demo`"""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from loadcase.cli.common import LanguageOption
from loadcase.cli.progress import progress_bar


def command(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where the example goes.")] = Path("loadcase-demo"),
    language: LanguageOption = "en",
) -> None:
    """Write an example exam for a sample class, build it, and mark sample answers and a sample scan."""
    from generator.exam import demo
    from generator.exam.build import Options, build
    from generator.exam.folder import PRINT_FILE
    from generator.exam.printing.feedback import write_feedback
    from grader.marking.grading import grade
    from grader.marking.overrides import read_overrides
    from grader.marking.results import plain
    from grader.report.outputs import REPORT_FILE, write_results
    from grader.tables.answers import read_answers

    exam, answers, out = folder / demo.EXAM_FILE, folder / demo.SAMPLE_ANSWERS_FILE, folder / "results"
    demo.write_example(folder, language)
    with progress_bar("Sheets") as progress:
        key = build(exam, folder, Options(), progress).key
    demo.write_sample_answers(key, answers)
    submissions, notices = read_answers([answers], key)
    results = grade(key, submissions, read_overrides(folder), notices)
    write_results(results, out)
    with progress_bar("Feedback") as progress:
        write_feedback(results, folder, out / "feedback", progress)

    scan = _exam_on_paper(folder / demo.PAPER_FOLDER, language)

    typer.echo(f"Built and marked an exam for {len(key.students)} sample students:\n")
    for student in results.students:
        points = f"{plain(student.points, 2)} / {plain(student.max_points)}" if student.handed_in else "missing"
        typer.echo(f"  {student.id}  {student.name:16} {points:>10}   {demo.what_it_shows(student.id)}")
    typer.echo("\nLook at:\n")
    for what, path in (
        ("the exam file", exam),
        ("all sheets", folder / PRINT_FILE),
        ("worked solutions", folder / "solutions"),
        ("what was typed", answers),
        ("students' feedback", out / "feedback"),
        ("the class report", out / REPORT_FILE),
        ("the gradebook", out / "gradebook.xlsx"),
        ("a drawn sample scan", scan),
    ):
        typer.echo(f"  {what:20}{path}")
    typer.echo("\nThe scan has been read. To see its doubtful boxes and give points for the drawings, run:\n")
    typer.echo(f'  loadcase serve "{scan.parent}"')
    typer.echo(f"\nFor your own exam, edit {demo.EXAM_FILE} and {demo.ROSTER_FILE}, then run:\n")
    typer.echo(f'  loadcase build "{exam}" --out my-exam')


def _exam_on_paper(folder: Path, language: str) -> Path:
    """Returns its scan."""
    from generator.exam.build import Options, build
    from generator.exam.demo import EXAM_FILE
    from generator.exam.demo_paper import SCAN_FILE, write_paper_exam, write_sample_scan
    from loadcase.paper.desk import Desk
    from loadcase.paper.intake import take_in
    from loadcase.record.handins import DATA_FOLDER, HandIns

    write_paper_exam(folder, language)
    key = build(folder / EXAM_FILE, folder, Options()).key
    write_sample_scan(key, folder)
    with closing((record := HandIns(folder / DATA_FOLDER)).database), progress_bar("Pages") as progress:
        desk = Desk(folder, key, record)
        take_in(desk.store, [folder / SCAN_FILE])
        desk.read_new_pages(progress)
    return folder / SCAN_FILE
