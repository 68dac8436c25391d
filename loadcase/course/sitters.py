"""The print file of an exam or a resit, for those who sit it."""

from pathlib import Path

from generator.exam.issued import sheet_path
from generator.exam.printing.binding import write_print_file
from grader.base.errors import InputError
from grader.key.ids import is_anonymous, normal_id
from grader.marking.matching import label
from grader.tables.sheets import listed
from loadcase.course.file import PartName
from loadcase.course.results import CourseResults


def write_for_sitters(results: CourseResults, part: PartName, path: Path) -> int:
    """In the roster's order. Returns how many sheets it has."""
    folder = results.course.folder / part.stem
    if part.stem not in results.parts:
        raise InputError(f"{folder}: is not built yet. Run `loadcase course build` first.")
    key = results.parts[part.stem].key
    sheets = list(key.students)
    if not is_anonymous(key):
        by_id = {normal_id(sheet.id): sheet for sheet in sheets}
        sitters = [each.student for each in results.students if each.student.is_listed and each.sits(part)]
        own = [next((by_id[id_] for id_ in reversed(each.ids) if id_ in by_id), None) for each in sitters]
        if late := [label(each) for each, sheet in zip(sitters, own, strict=True) if sheet is None]:
            raise InputError(f"{folder}: has no sheet yet for {listed(late)}. Build it again first.")
        sheets = list(filter(None, own))
    if not sheets:
        raise InputError(f"{folder}: nobody sits this, so there is nothing to print. All sheets are in its print.pdf.")
    write_print_file((sheet_path(folder, sheet.file) for sheet in sheets), path)
    return len(sheets)
