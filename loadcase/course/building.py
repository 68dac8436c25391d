"""Building the parts of a course. Each is an ordinary build, with the course's roster and a seed of its own."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path

from generator.exam.build import Options, build
from generator.exam.issued import read_hand_in
from generator.exam.setting.changes import has_seed
from generator.exam.setting.exam import beside, load_exam
from generator.exam.setting.file import ExamFile
from generator.exam.setting.source import Inherited, Source
from grader.base.errors import InputError
from grader.base.files import refuse_overwriting, write_file
from grader.base.textfile import read_bytes
from grader.base.tomlfile import SMALL_FILE, error_at, read_toml
from grader.key.file import KEY_FILE, load_key
from loadcase.course import times
from loadcase.course.file import PartName
from loadcase.course.folder import Course, read_course, roster_path, save_course
from loadcase.course.links import part_token, write_links
from loadcase.course.names import LINKS_FILE, PART_FILE, RECORD_FILE, is_course
from loadcase.course.results import about_namesakes
from loadcase.course.store import CourseStore

_FORMAT = 1
_OTHER_DEADLINE = "The deadline in the course file counts, and not the one in {file}."
_TAKEN_IN = "This folder was built before it joined the course. It keeps its seed and its printed links."
_RELEASED_EARLY = "It is released before its deadline, which closes hand-in at that time."


@dataclass(frozen=True)
class BuiltPart:
    stem: str
    sheets: int
    added: int
    notices: list[str]


def take_over(source: Path, folder: Path, only: Sequence[str] = ()) -> tuple[Course, list[PartName], list[str]]:
    """Checks all files, and brings the folder's students and rules up to date. Also gives the parts to build."""
    course, notices = read_course(source, folder)
    if (roster := roster_path(source, course.file)) is None:
        raise error_at(source, [], 'nobody takes this course. Add roster = "students.csv".')
    if (folder / KEY_FILE).exists():
        raise InputError(f"{folder}: holds an exam. Build the course into another folder, and move this one into it.")
    if (folder / LINKS_FILE).exists() and not (is_course(folder) or course.part_folders()):
        raise InputError(f"{folder / LINKS_FILE}: would be lost, as no course wrote it. Move it away.")
    refuse_overwriting([folder / LINKS_FILE, folder / RECORD_FILE], [source, roster])
    parts = list(dict.fromkeys(map(course.part, only))) or course.file.names
    for part in parts:
        if not course.is_built(part):
            load_exam(source_of(course, part))
    save_course(course)
    with closing((store := CourseStore(folder)).database):
        write_links(course, store.tokens(course.members))
    return course, parts, notices + [each("en") for each in about_namesakes(course)]


def build_parts(
    course: Course, parts: Sequence[PartName], options: Options, progress: Callable[[str, int, int], None]
) -> Iterator[BuiltPart]:
    with closing((store := CourseStore(course.folder)).database):
        tokens = store.tokens(course.members)
    former = {each.ids[0]: each.ids[1] for each in course.record.students if each.former_id}
    for part in parts:
        folder, source = course.folder / part.stem, source_of(course, part, options.keep_variants or options.force)
        links = {id_: part_token(token, part) for id_, token in tokens.items()} if source.inherited else {}
        notices = [_TAKEN_IN] if not source.inherited and not (folder / PART_FILE).exists() else []
        try:
            built = build(
                source, folder, replace(options, tokens=links, former_ids=former), partial(progress, part.stem)
            )
        except InputError as error:
            remedy = f" In a course, name the part too: --only {part.stem}." if "--force" in str(error) else ""
            raise InputError(f"{error}{remedy}") from None
        kept = {"format": _FORMAT, "inherited": source.inherited and asdict(source.inherited)}
        write_file(folder / PART_FILE, json.dumps(kept, indent=1) + "\n", durable=True)
        notices += built.notices + _about_times(course, part, source)
        yield BuiltPart(part.stem, len(built.key.students), built.added, notices)


def source_of(course: Course, part: PartName, anew: bool = False) -> Source:
    """A part that is built keeps what it inherited, unless it is to take that ``anew``."""
    file, path = course.file, exam_file(course, part)
    if not path.is_file():
        place: list[str | int] = ["sheets", file.sheets.index(part.file)] if part.role == "sheet" else [part.role]
        raise error_at(course.source, place, f"there is no file {path}. Paths start at the course file.")
    inherited: Inherited | None = Inherited(f"{file.seed}/{part.stem}", file.title, file.language, file.hand_in_url)
    if course.is_built(part):
        kept = _kept(course.folder / part.stem, path, inherited)
        inherited = inherited if kept and anew else kept
    roster, deadline = roster_path(course.source, file), times.common_deadline(file, part)
    return Source(path, roster, file.roster_encoding, deadline, inherited, part.role != "sheet")


def exam_file(course: Course, part: PartName) -> Path:
    """As short as it can be written, for messages."""
    path = beside(course.source, part.file)
    here = Path.cwd()
    return path.relative_to(here) if path.is_relative_to(here) else path


def _kept(folder: Path, exam: Path, fresh: Inherited | None) -> Inherited | None:
    if not (path := folder / PART_FILE).is_file():
        is_its_own = has_seed(load_key(folder).fingerprint, read_toml(exam, ExamFile, SMALL_FILE).seed)
        return None if is_its_own else fresh
    try:
        kept = json.loads(read_bytes(path))["inherited"]
        return kept and Inherited(**kept)
    except (ValueError, LookupError, TypeError) as error:
        raise InputError(f"{path}: is damaged. Delete it, and build again.") from error


def _about_times(course: Course, part: PartName, source: Source) -> list[str]:
    own, rules = read_toml(source.path, ExamFile, SMALL_FILE).deadline, read_hand_in(course.folder / part.stem)
    notices = (
        [_OTHER_DEADLINE.format(file=source.path)] if source.deadline and own not in (None, source.deadline) else []
    )
    release = times.timed_release(course.file, part)
    return notices + ([_RELEASED_EARLY] if release and rules and rules.deadline and release < rules.deadline else [])
