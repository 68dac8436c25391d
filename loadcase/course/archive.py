"""One file with all that is needed to mark a course again."""

import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

from generator.catalogue.release import release
from generator.exam.staging import files_in
from grader.base.database import Database
from grader.base.errors import InputError
from grader.base.files import is_same_file, refuse_overwriting, replacing
from loadcase.course import store
from loadcase.course.folder import Course, moved_to
from loadcase.course.inputs import roster_file, teaching_files
from loadcase.course.names import RECORD_FILE, RESULTS_FOLDER
from loadcase.course.results import CourseResults
from loadcase.record import handins

_SCHEMAS = {handins.FILE: handins.SCHEMA, store.FILE: store.SCHEMA}
_LEFT_OUT = "secret.txt", "cookie-key.txt", "practice.sqlite", "-wal", "-shm", ".lock"
_PACKED = ".pdf", ".jpg", ".jpeg", ".png", ".xlsx"
_NOTE = """{title}

An archive of this course, written by loadcase {release}. It holds personal data.
{results}/gradebook.csv has the marks at that time. To mark again, unpack it and run:

    loadcase course grade FOLDER
"""


def write_archive(results: CourseResults, path: Path) -> int:
    """Returns how many files it holds. The server may be running."""
    course = results.course
    if path.suffix.lower() != ".zip":
        raise InputError(f"{path}: an archive is a ZIP file. Give it a name that ends in .zip.")
    files = {name: file for name, file in _files(course).items() if not is_same_file(file, path)}
    refuse_overwriting([path], files.values())
    made = {
        RECORD_FILE: moved_to(course, course.source.name),
        f"{RESULTS_FOLDER}/gradebook.csv": results.gradebook_csv().encode(),
        f"{RESULTS_FOLDER}/gradebook.xlsx": results.gradebook_xlsx(),
        "ARCHIVE.txt": _NOTE.format(title=course.file.title, release=release(), results=RESULTS_FOLDER).encode(),
    }
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w", strict_timestamps=False) as archive:
        for name, content in made.items():
            archive.writestr(name, content, zipfile.ZIP_DEFLATED)
        for name in sorted(files.keys() - made.keys()):
            _add(archive, name, files[name])
    return len(files | made)


def _files(course: Course) -> dict[str, Path]:
    """The lecturer's own files come to lie beside the parts, as in a course that was made in the browser."""
    home, files = course.source.parent, {}
    for number, file in enumerate(sorted(filter(None, {*teaching_files(course), roster_file(course)}))):
        files[file.relative_to(home).as_posix() if file.is_relative_to(home) else f"outside/{number}-{file.name}"] = (
            file
        )
    for folder in (*course.part_folders(), course.folder / handins.DATA_FOLDER, course.folder / RESULTS_FOLDER):
        names = (name for name in files_in(folder) if not name.endswith(_LEFT_OUT) and ".building-" not in name)
        files |= {f"{folder.name}/{name}": folder / name for name in names}
    return files


def _add(archive: zipfile.ZipFile, name: str, file: Path) -> None:
    if file.name not in _SCHEMAS:
        return archive.write(file, name, zipfile.ZIP_STORED if file.suffix.lower() in _PACKED else zipfile.ZIP_DEFLATED)
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Database(file, _SCHEMAS[file.name], durable=True)) as database,
    ):
        database.copy_to(Path(folder, file.name))
        return archive.write(Path(folder, file.name), name, zipfile.ZIP_DEFLATED)
