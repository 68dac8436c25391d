"""The lecturer's own files that a course is made from."""

from contextlib import suppress
from pathlib import Path

from generator.catalogue.finding import is_shipped
from generator.exam.setting.exam import load_exam
from grader.base.errors import InputError
from loadcase.course.building import exam_file, source_of
from loadcase.course.folder import Course, roster_path


def teaching_files(course: Course) -> set[Path]:
    """The course file, the exam files and what those name, as far as they can be found. No roster is among them."""
    files = {course.source, *(exam_file(course, part) for part in course.file.names)}
    for part in course.file.names:
        with suppress(InputError):
            exam = load_exam(source_of(course, part))
            roster = exam.file.roster and exam.path.parent / exam.file.roster
            files.update(path for path in exam.inputs() if path != roster and not is_shipped(path))
    return {path.resolve() for path in files if path.is_file()}


def roster_file(course: Course) -> Path | None:
    path = roster_path(course.source, course.file)
    return path.resolve() if path and path.is_file() else None
