"""`loadcase grade`"""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.base.errors import InputError
from grader.base.text import LANGUAGES, known_language
from loadcase.cli.common import JsonOption, note, print_json

if TYPE_CHECKING:
    from grader.key.model import Key
    from grader.marking.results import Results, StudentResult
    from grader.marking.submissions import Notice, Submission
    from grader.report.moves import Move, Standing

_LISTED = 30  # lines of one kind in the terminal; the report and the JSON have all


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A built exam.")],
    tables: Annotated[
        list[Path] | None, typer.Argument(metavar="TABLE...", help="Answers as CSV, TSV, XLSX or ODS.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where results go. Default: DIR/results.")] = None,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="What `serve` stored is marked too. Default: DIR/data.")
    ] = None,
    feedback: Annotated[bool, typer.Option("--feedback", help="Also write a feedback PDF per student.")] = False,
    language: Annotated[
        str | None, typer.Option("--lang", help=f"Of the report: {' or '.join(LANGUAGES)}. Default: the exam's.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Mark answers against the key; write the gradebook, import files and a report."""
    from grader.base.bulk import collector_paused

    with collector_paused():
        _grade(folder, tables or [], data, out, known_language(language) if language else None, feedback, as_json)


def _grade(
    folder: Path,
    tables: list[Path],
    data: Path | None,
    out: Path | None,
    language: str | None,
    feedback: bool,
    as_json: bool,
) -> None:
    from grader.key.file import load_key
    from grader.marking.grading import grade
    from grader.marking.overrides import read_overrides
    from grader.report.outputs import write_results

    key = load_key(folder)
    folder = folder.parent if folder.is_file() else folder
    out = out or folder / "results"
    submissions, notices = _submissions(folder, tables, data, key)
    results = grade(key, submissions, read_overrides(folder), notices)
    moves = write_results(results, out, language)
    _print_notices(results)
    if feedback:
        _write_feedback(results, folder, out / "feedback")
    if as_json:
        print_json(_as_json(results, moves or []))
    else:
        _print_summary(results, moves, out)


def _submissions(
    folder: Path, tables: list[Path], data: Path | None, key: "Key"
) -> "tuple[list[Submission], list[Notice]]":
    """Every source of answers meets here."""
    from grader.tables.answers import read_answers
    from loadcase.web.handins import DATA_FOLDER, FILE, read_submissions

    stored = (data or folder / DATA_FOLDER) / FILE
    if data and not stored.is_file():
        raise InputError(f"{stored}: there is no such file. Give --data the folder that `loadcase serve` used.")
    served, stale = read_submissions(stored.parent, key) if stored.is_file() else ([], [])
    if not (tables or served or stale):
        raise InputError(f"No answers to mark. Name one or more tables, such as {folder / 'answers.csv'}.")
    if served:
        note(f"Students with answers in {stored}: {len(served)}.")
    submissions, notices = read_answers(tables, key)
    return [*served, *submissions], [*stale, *notices]


def _write_feedback(results: "Results", folder: Path, out: Path) -> None:
    from generator.exam.printing.feedback import write_feedback
    from loadcase.cli.progress import progress_bar

    with progress_bar("Feedback") as progress:
        for message in write_feedback(results, folder, out, progress):
            note(f"Note: {message}")


def _print_notices(results: "Results") -> None:
    seen: Counter[str] = Counter()
    for notice in results.notices:
        seen[notice.kind] += 1
        if seen[notice.kind] <= _LISTED:
            note(f"Note: {_printable(notice.message('en'))}")
    for kind, count in seen.items():
        if count > _LISTED:
            note(f"Note: {count - _LISTED} more of the kind '{kind}' are in the report.")


def _printable(text: str) -> str:
    """Students' text must not steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def _print_summary(results: "Results", moves: "list[Move] | None", out: Path) -> None:
    from grader.marking.matching import label
    from grader.report.outputs import REPORT_FILE

    present = results.handed_in
    if len(present) <= _LISTED:
        width = max((len(label(student)) for student in present), default=0)
        for student in present:
            typer.echo(f"{_printable(label(student)):{width}}  {_standing(student)}")
    mean = f", mean {int(sum(student.percent for student in present) / len(present) + 0.5)} %" if present else ""
    typer.echo(f"Marked {len(present)} of {len(results.students)} students{mean}.")
    if review := results.review:
        typer.echo(f"Answers to review: {len(review)}.")
    if moves is not None:
        typer.echo(f"Moved since the previous marking: {len(moves) or 'nobody'}.")
        for move in moves[:_LISTED]:
            typer.echo(f"  {_printable(label(move))}: {_standing(move.before)} -> {_standing(move.after)}")
        if len(moves) > _LISTED:
            typer.echo(f"  and {len(moves) - _LISTED} more; see the report.")
    typer.echo(f"Gradebook: {out / 'gradebook.xlsx'}\nReport:    {out / REPORT_FILE}")


def _standing(each: "Standing | StudentResult | None") -> str:
    from grader.marking.results import plain

    if each is None:
        return "missing"
    return f"{plain(each.points, 2)} / {plain(each.max_points, 2)}" + (f", grade {each.grade}" if each.grade else "")


def _as_json(results: "Results", moves: "list[Move]") -> dict[str, object]:
    def standing(each: "Standing | None") -> dict[str, object] | None:
        return None if each is None else {"points": each.points, "max_points": each.max_points, "grade": each.grade}

    return {
        "students": [_student_json(student) for student in results.students],
        "notices": [{"kind": n.kind, "student": n.student, "message": n.message("en")} for n in results.notices],
        "review": [
            {
                "student": item.student.id,
                "question": item.question.id,
                "typed": item.mark.typed,
                "why": item.mark.review,
            }
            for item in results.review
        ],
        "moved": [{"id": move.id, "before": standing(move.before), "after": standing(move.after)} for move in moves],
    }


def _student_json(student: "StudentResult") -> dict[str, object]:
    answers = {
        id_: {
            "verdict": mark.verdict,
            "points": mark.points,
            "typed": mark.typed,
            "read_as": mark.read_as,
            "reason": mark.reason,
            "mistake": mark.mistake,
            "overridden": id_ in student.manual,
            "dropped": id_ in student.dropped,
        }
        for id_, mark in student.marks.items()
    }
    return {
        "id": student.id,
        "name": student.name,
        "variant": student.sheet.code,
        "handed_in": student.handed_in,
        "points": student.points,
        "max_points": student.max_points,
        "grade": student.grade,
        "answers": answers,
    }
