"""Building an exam and marking it, as the commands of these names do. See docs/python.md."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grader.base.errors import InputError
from grader.base.files import refuse_overwriting, write_file
from grader.base.text import known_language
from loadcase.course.names import course_around, is_course

if TYPE_CHECKING:
    from grader.key.model import Key
    from grader.marking.results import Results, StudentResult
    from grader.marking.submissions import Notice, Submission
    from grader.report.moves import Move, Standing
    from grader.tables.office.filling import Filled
    from grader.tables.office.spelling import Spelling

__all__ = ["Built", "Fields", "Graded", "build", "grade"]


@dataclass(frozen=True)
class Built:
    """The ``folder`` holds this many ``sheets``, of which ``added`` are new. ``notices`` are for the instructor."""

    folder: Path
    sheets: int
    added: int
    notices: list[str]


class Fields(dict[str, Any]):
    """An object of ``grade --json``. ``student.points`` is the same as ``student["points"]``."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"There is no field '{name}'. There is: {', '.join(self)}.")
        return self[name]


@dataclass(frozen=True)
class Graded:
    """A marked class. The four lists are those of ``grade --json``, which docs/grading.md describes.

    ``folder`` is where the results were written, if they were. ``compared`` says whether an earlier marking lay
    there, to which ``moved`` refers. ``remarks`` tell where answers came from and what the feedback lacks.
    ``filled`` describes the exam office's list, if one was filled in.
    """

    students: list[Fields]
    notices: list[Fields]
    review: list[Fields]
    moved: list[Fields]
    folder: Path | None
    compared: bool
    remarks: list[str]
    filled: Fields | None = None


def _silent(done: int, total: int) -> None:
    pass


def build(
    exam: str | PathLike[str],
    out: str | PathLike[str],
    *,
    engine: str = "typst",
    tex: bool = False,
    keep_variants: bool = False,
    force: bool = False,
    jobs: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Built:
    """Make each student's sheet and worked solution, the print file and the key, in the folder ``out``.

    The options are those of ``loadcase build``. ``progress`` is told how many sheets are done, and of how many.
    """
    if force and keep_variants:
        raise InputError("--force draws new variants and --keep-variants keeps them. Give only one of the two.")
    from generator.exam import build as building

    options = building.Options(engine, tex, force, keep_variants, jobs)
    built = building.build(Path(exam), Path(out), options, progress or _silent)
    return Built(Path(out), len(built.key.students), built.added, built.notices)


def grade(
    folder: str | PathLike[str],
    *tables: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    data: str | PathLike[str] | None = None,
    feedback: bool = False,
    language: str | None = None,
    write: bool = True,
    encoding: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    fill: str | PathLike[str] | None = None,
    grades: str | None = None,
    absent: str | None = None,
) -> Graded:
    """Mark the answer tables, and what was handed in through ``loadcase serve``, against a built exam's key.

    The options are those of ``loadcase grade``. Without ``write``, no file is written. ``progress`` is told how many
    feedback files are done, and of how many.
    """
    from generator.exam.staging import refuse_halfway
    from grader.base.bulk import collector_paused, leave_to_exit
    from grader.key.file import load_key
    from grader.marking import grading
    from grader.marking.overrides import read_overrides
    from grader.report.outputs import result_files, write_results
    from grader.tables.office.spelling import Spelling

    if any(isinstance(table, list | tuple) for table in tables):
        raise InputError("Give each table as an argument of its own: grade(folder, *tables).")
    language = known_language(language) if language else None
    if is_course(Path(folder)):
        raise InputError(f"{folder}: is a course. Run `loadcase course grade`, or name the folder of one of its parts.")
    if (fill and not write) or (not fill and (grades or absent)):
        raise InputError("--grades and --absent go with --fill, which writes a file.")
    spelling = Spelling(grades or "", absent or "")
    with collector_paused():
        key = load_key(Path(folder))
        exam = Path(folder).parent if Path(folder).is_file() else Path(folder)
        refuse_halfway(exam)
        remarks = _about_its_course(exam, bool(fill))
        target = Path(out) if out else exam / "results"
        refuse_overwriting(result_files(target) if write else [], map(Path, (folder, *tables)))
        paths, stored = list(map(Path, tables)), Path(data) if data else None
        submissions, notices = _submissions(exam, paths, stored, key, remarks, encoding)
        results = grading.grade(key, submissions, read_overrides(exam), notices)
        office = _filled(results, exam, Path(fill), spelling, target) if fill else None
        refuse_overwriting(office[:1] if office else [], paths)
        moves = write_results(results, target, language) if write else None
        if feedback and write:
            remarks += _feedback(results, exam, stored, target / "feedback", progress or _silent)
        graded = _graded(results, moves, target if write else None, remarks)
        if office:
            path, filled = office
            write_file(path, filled.content)
            remarks += [notice("en") for notice in filled.notices]
            if doubtful := dict.fromkeys(item.student.id for item in results.doubtful):
                remarks.append(
                    f"These have answers to review, so their grades may still change: {', '.join(doubtful)}."
                )
            graded = replace(graded, filled=Fields(filled.summary(path)))
        leave_to_exit((results, submissions, graded))
        return graded


def _feedback(
    results: "Results", exam: Path, data: Path | None, target: Path, progress: Callable[[int, int], None]
) -> list[str]:
    from generator.exam.printing.feedback import write_feedback
    from grader.scanning.boxes import BOXES_FILE
    from loadcase.record.handins import DATA_FOLDER, FILE, HandIns

    data = data or exam / DATA_FOLDER
    if not ((data / FILE).is_file() and (exam / BOXES_FILE).is_file()):
        return write_feedback(results, exam, target, progress)
    from loadcase.paper.desk import Desk
    from loadcase.paper.handing_back import pages_of

    with closing((record := HandIns(data)).database):
        desk, entries = Desk(exam, results.key, record), {each.receipt: each for each in record.all()}
        scans = {each.id: pages_of(desk, entries.get(each.entry)) for each in results.handed_in}
    return write_feedback(results, exam, target, progress, lambda student: scans[student.id])


def _submissions(
    folder: Path, tables: list[Path], data: Path | None, key: "Key", remarks: list[str], encoding: str | None
) -> "tuple[list[Submission], list[Notice]]":
    from loadcase.record.gathering import gathered
    from loadcase.record.handins import DATA_FOLDER, FILE

    stored = (data or folder / DATA_FOLDER) / FILE
    if data and not stored.is_file():
        raise InputError(f"{stored}: there is no such file. Give --data the folder that `loadcase serve` used.")
    found = gathered(folder, key, tables, data, encoding, in_course=course_around(folder) is not None)
    if not (tables or found.submissions or found.notices):
        raise InputError(
            f"No answers to mark. Name one or more tables, such as {folder / 'answers.csv'}, "
            "or give --data the folder that `loadcase serve` used."
        )
    if found.stored:
        remarks.append(f"Students with answers in {stored}: {found.stored}.")
    return found.submissions, found.notices


def _about_its_course(exam: Path, is_filling: bool) -> list[str]:
    if (around := course_around(exam)) is None:
        return []
    from loadcase.course.folder import load_course

    file = load_course(around).file
    if not any(part.stem == exam.resolve().name and part.role != "sheet" for part in file.names):
        return []
    words = (
        f"These grades know nothing of the course's rules. For the final ones, run `loadcase course grade {around}`."
    )
    if is_filling and (file.bonus or any(terms.grade_scale for terms in file.parts.values())):
        raise InputError(f"{exam}: is part of a course. {words}")
    return [words]


def _filled(results: "Results", exam: Path, source: Path, spelling: "Spelling", target: Path) -> "tuple[Path, Filled]":
    from grader.report.office import outcomes_of, place_for
    from grader.report.outputs import result_files
    from grader.tables.office.filling import fill_list

    return place_for(source, target, result_files(target)), fill_list(source, outcomes_of(results, exam), spelling)


def _graded(results: "Results", moves: "list[Move] | None", folder: Path | None, remarks: list[str]) -> Graded:
    def standing(each: "Standing | None") -> Fields | None:
        return None if each is None else Fields(points=each.points, max_points=each.max_points, grade=each.grade)

    return Graded(
        students=[_student(student) for student in results.students],
        notices=[Fields(kind=n.kind, student=n.student, message=n.message("en")) for n in results.notices],
        review=[
            Fields(
                student=item.student.id,
                question=item.question.id,
                typed=item.mark.typed,
                why=item.mark.review,
                waits_for=item.mark.waits_for,
            )
            for item in results.review
        ],
        moved=[Fields(id=move.id, before=standing(move.before), after=standing(move.after)) for move in moves or []],
        folder=folder,
        compared=moves is not None,
        remarks=remarks,
    )


def _student(student: "StudentResult") -> Fields:
    answers = {
        id_: Fields(
            verdict=mark.verdict,
            points=mark.points,
            typed=mark.typed,
            read_as=mark.read_as,
            reason=mark.reason,
            mistake=mark.mistake,
            overridden=id_ in student.manual,
            dropped=id_ in student.dropped,
        )
        for id_, mark in student.marks.items()
    }
    return Fields(
        id=student.id,
        name=student.name,
        variant=student.sheet.code,
        handed_in=student.handed_in,
        points=student.points,
        max_points=student.max_points,
        grade=student.grade,
        pending=student.pending,
        answers=answers,
    )
