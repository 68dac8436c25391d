"""Building an exam: from the exam file and what was issued before to sheets, solutions and the key."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from generator.exam.folder import ENGINE_FILE, PRINT_FILE, Folder
from generator.exam.issued import read_hand_in, sheet_path, write_hand_in
from generator.exam.issuing import Issue, Job, Order, files_of, issue, shares_typesetting, write_for_scanning
from generator.exam.names import variant_code
from generator.exam.notices import (
    about_adopting,
    about_decided_points,
    about_decisions,
    about_drawing_again,
    about_other_answers,
    about_the_sheets,
    listed,
)
from generator.exam.printing.binding import write_print_file
from generator.exam.printing.scannable import LAYOUT_REMEDY
from generator.exam.record import write_record
from generator.exam.repeats import about_repeats
from generator.exam.setting.cells import cells_for
from generator.exam.setting.changes import SEATING, fingerprint
from generator.exam.setting.dealing import TooFewSheets, can_be_printed_again, check_rubrics_stay, deal, key_problems
from generator.exam.setting.exam import Exam
from generator.exam.setting.seating import by_id, group_letters, in_groups, seats
from generator.exam.setting.source import Source
from generator.exam.staging import held, staging
from generator.exam.upgrades import Basis, adopting_basis, fresh_basis, kept_basis, varied
from generator.exam.workers import Workers
from generator.render.pdf import defines_boxes, known_engine
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.processes import can_fork
from grader.base.textfile import read_bytes, read_text
from grader.base.tomlfile import error_at
from grader.key.file import KEY_FILE, load_key, save_key
from grader.key.ids import normal_id, problem_digest
from grader.key.model import Key, Student
from grader.marking.overrides import OVERRIDES_FILE
from grader.scanning.boxes import BOXES_FILE, Boxes, load_boxes
from grader.tables import write_blank_answers
from grader.tables.blank import ANSWERS_FILE

_DRAWN_AHEAD = 10
_UNREAD_KEY = (
    f"The earlier {KEY_FILE} cannot be read, so all sheets were drawn again, and nothing tells whether those that "
    "were handed out fit the new key. Compare their variant codes."
)
_NEW_LINKS = " Every student has a new link: the earlier links no longer work, so hand out the new sheets."

Progress = Callable[[int, int], None]
"""Is told how many sheets are done, and of how many."""


@dataclass(frozen=True)
class Options:
    engine: str = "typst"
    tex: bool = False
    force: bool = False  # draw all variants again
    keep_variants: bool = False  # apply changes of the exam to the variants that were issued
    jobs: int | None = None
    tokens: Mapping[str, str] = field(default_factory=dict)  # by `normal_id`, the links that a course has given out
    former_ids: Mapping[str, str] = field(default_factory=dict)  # a sheet that was issued under one stays theirs


@dataclass(frozen=True)
class Built:
    key: Key
    added: int  # sheets that were drawn; the others were kept
    notices: list[str]


@dataclass
class _Class:
    """The students by what a build has to do for them."""

    order: list[str]  # all ids, as in the print file
    new: list[Student] = field(default_factory=list)
    reprinted: list[Student] = field(default_factory=list)
    untouched: list[Student] = field(default_factory=list)


def build(
    source: Path | Source, folder: Path, options: Options, progress: Progress = lambda done, total: None
) -> Built:
    known_engine(options.engine)
    with held(folder) as notices:
        built = _build_somehow(source if isinstance(source, Source) else Source(source), folder, options, progress)
    return replace(built, notices=notices + built.notices)


def _build_somehow(source: Source, folder: Path, options: Options, progress: Progress) -> Built:
    """With equal work for everybody, or else without."""
    before = _key_before(folder, options)
    basis = _basis(source, folder, before, options)
    try:
        return _build(basis, folder, before, options, progress)
    except TooFewSheets:
        if not any(problem.fixed for problem in basis.exam.problems):
            raise
    return _build(varied(basis), folder, before, options, progress)


def _build(basis: Basis, folder: Path, before: Key | None, options: Options, progress: Progress) -> Built:
    exam, changes, stamp = basis.exam, basis.changes, fingerprint(basis.exam)
    students, notices = seats(exam)
    _refuse_changes(folder, changes, options)
    notices += basis.notices
    found = Folder(folder, before, exam.inputs(), options.force)
    if before is None and (folder / KEY_FILE).exists():
        notices.append(_UNREAD_KEY + (_NEW_LINKS if exam.hand_in else ""))
    issued = before.students if before else ()
    with staging(folder) as stage:
        tex = options.tex or (folder / "tex" / "sheets").is_dir()
        boxes = _boxes_before(exam, folder, options, tex) if exam.file.scan else None
        cells = (
            max(boxes.cells if boxes else 0, cells_for(exam) if changes or not boxes else 0) if exam.file.scan else 0
        )
        adopts = options.keep_variants or options.force
        job = Job(exam.source, stamp, stage.new, options.engine, tex, basis.edition, adopts, cells)
        everyone = _fresh(students, issued) if options.force else _continued(students, issued, options, notices)
        if changes or not _looks_the_same(exam, job, folder) or (cells and not boxes):
            everyone.reprinted, everyone.untouched = everyone.reprinted + everyone.untouched, []
        _find_missing(everyone, folder, job, pages=exam.has_pages)
        if basis.is_upgraded:
            notices += about_other_answers(exam, issued)
            notices += _spare_what_cannot_be_printed(exam, job, everyone, issued, folder)
        if exam.file.groups:
            notices += _seat_in_groups(basis, everyone, cells)
        due = (file for each in everyone.new for file in files_of(each, Path(), tex=tex, pages=exam.has_pages))
        found.in_the_way([PRINT_FILE, *(file.as_posix() for file in due)])  # before the long part
        issues = _issue_all(exam, job, everyone, options, progress)
        key = _key(exam, stamp, [*everyone.untouched, *(each.student for each in issues)])
        notices += about_the_sheets(exam, job, key, issues)
        if options.force:
            notices += about_drawing_again(issued, key)
            _check_decided_rubrics(exam, folder, issued, key)
        elif options.keep_variants:
            notices += about_adopting(issued, key) + about_decided_points(folder, issued, key)
        if before is None or options.force:
            notices += about_repeats(exam, key, folder)
        _finish(exam, job, key, everyone, folder)
        if cells:
            write_for_scanning(exam, job, issues, boxes)
        write_record(stage.new, exam, stamp, basis.earlier_releases, basis.uncopied, basis.adopted)
        _stage_answers(key, folder / ANSWERS_FILE, stage.new / ANSWERS_FILE)
        notices += found.install(stage, afresh=options.force or bool(changes), keep=_earlier_prints(boxes, issues))
    if before and options.force:
        notices += about_decisions(folder, before, key)
    return Built(key, len(everyone.new), notices)


def _key_before(folder: Path, options: Options) -> Key | None:
    if not (folder / KEY_FILE).exists():
        return None
    try:
        return load_key(folder)
    except InputError:
        if options.force:
            return None
        raise


def _boxes_before(exam: Exam, folder: Path, options: Options, tex: bool) -> Boxes | None:
    if tex or options.engine != "typst":
        raise error_at(
            exam.path,
            ["scan"],
            "LaTeX does not report where it puts the boxes, so its sheets cannot be scanned. Build without "
            "--engine latex and --tex, into a folder that has no tex/, or remove scan = true.",
        )
    if exam.layouts and not defines_boxes(exam.layouts):
        raise InputError(f"{exam.layouts}: page.typ.j2 does not let the boxes report their places. {LAYOUT_REMEDY}")
    try:
        return None if options.force else load_boxes(folder)
    except InputError:
        return None


def _check_decided_rubrics(exam: Exam, folder: Path, issued: Sequence[Student], key: Key) -> None:
    """Decisions outlast --force where it draws the same problem again."""
    now = {student.id: student.problems for student in key.students}
    for old in issued if (folder / OVERRIDES_FILE).exists() else ():
        pairs = zip(old.problems, now.get(old.id, ()), strict=False)
        same = [before if problem_digest(before) == problem_digest(after) else after for before, after in pairs]
        check_rubrics_stay(exam, same, now.get(old.id, ()))


def _earlier_prints(boxes: Boxes | None, issues: Sequence[Issue]) -> list[str]:
    """The files that `scan` needs for sheets whose boxes have moved, as those may be on paper already."""
    prints = ((boxes.prints.get(each.student.id), each.scanned[0]) for each in issues if boxes and each.scanned)
    files = [old.file for old, new in prints if old and old.code != new.code]
    return [BOXES_FILE, *files] if files else []


def _basis(source: Source, folder: Path, before: Key | None, options: Options) -> Basis:
    if before is None or options.force:
        return fresh_basis(source, before)
    return adopting_basis(source, folder, before) if options.keep_variants else kept_basis(source, folder, before)


def _refuse_changes(folder: Path, changes: dict[str, str], options: Options) -> None:
    if not changes or options.force or (options.keep_variants and SEATING not in changes):
        return
    keep = "If sheets were handed out, add --keep-variants to apply the change to the same variants. "
    raise InputError(
        f"{folder / KEY_FILE}: the exam has changed since this key was built ({'; '.join(changes.values())}), "
        f"so nothing is replaced. {'' if SEATING in changes else keep}"
        "To draw the variants again, add --force; it keeps a backup. Or build into another folder."
    )


def _fresh(students: Sequence[Student], issued: Sequence[Student]) -> _Class:
    """Everybody is drawn again. The earlier code and token come along, as the link stays if the sheet does."""
    earlier = {normal_id(student.id): student for student in issued}
    olds = (earlier.get(normal_id(student.id), student) for student in students)
    new = [replace(student, code=old.code, token=old.token) for student, old in zip(students, olds, strict=True)]
    return _Class([student.id for student in students], new)


def _continued(students: Sequence[Student], issued: Sequence[Student], options: Options, notices: list[str]) -> _Class:
    earlier = {normal_id(student.id): student for student in issued}
    everyone = _Class([])
    for student in students:
        id_ = normal_id(student.id)
        old = earlier.pop(id_, None) or earlier.pop(options.former_ids.get(id_, id_), None)
        everyone.order.append((old or student).id)
        if old is None:
            everyone.new.append(student)
        else:
            same_print = (old.name, old.language) == (student.name, student.language)
            kept = replace(old, name=student.name, language=student.language, identifiers=student.identifiers)
            (everyone.untouched if same_print else everyone.reprinted).append(kept)
    everyone.untouched += earlier.values()
    everyone.order += [student.id for student in earlier.values()]
    if earlier:
        notices.append(f"No longer listed, but kept with their sheets: {listed(list(earlier.values()))}.")
    if issued and everyone.new:
        notices.append(f"Added: {listed(everyone.new)}.")
    return everyone


def _looks_the_same(exam: Exam, job: Job, folder: Path) -> bool:
    """The engine and the terms of hand-in show on the sheets, but may change without asking."""
    try:
        return read_text(folder / ENGINE_FILE) == job.engine and read_hand_in(folder) == exam.hand_in
    except InputError:
        return False


def _find_missing(everyone: _Class, folder: Path, job: Job, pages: bool) -> None:
    students, everyone.untouched = everyone.untouched, []
    for student in students:
        complete = all(path.is_file() for path in files_of(student, folder, tex=job.tex, pages=pages))
        (everyone.untouched if complete else everyone.reprinted).append(student)


def _spare_what_cannot_be_printed(
    exam: Exam, job: Job, everyone: _Class, issued: Sequence[Student], folder: Path
) -> list[str]:
    """An exercise that has changed since must not hold up a new deadline or a corrected name."""
    languages, spared = {student.id: student.language for student in issued}, []
    students, everyone.reprinted = everyone.reprinted, []
    for student in students:
        complete = all(path.is_file() for path in files_of(student, folder, tex=False, pages=exam.has_pages))
        if complete and not can_be_printed_again(exam, student):
            spared.append(replace(student, language=languages[student.id]))
        else:
            everyone.reprinted.append(student)
    everyone.untouched += spared
    words = "Their exercises have changed, so these sheets are not printed again and stay as they were issued"
    return [f"{words}: {listed(spared)}."] if spared else []


def _issue_all(exam: Exam, job: Job, everyone: _Class, options: Options, progress: Progress) -> list[Issue]:
    """Where two draw the same sheet, the lower id keeps it and the other draws again in the next round."""
    issued = [*everyone.untouched, *everyone.reprinted]
    taken = {student.code for student in issued}
    codes = frozenset(taken)

    def order(student: Student, attempt: int = 0) -> Order:
        token = options.tokens.get(normal_id(student.id), "") if exam.file.roster and exam.hand_in else ""
        return Order(student, frozenset() if student.problems else codes, attempt, token)

    orders = [order(student) for student in (*everyone.reprinted, *everyone.new)]
    total, done = len(orders), list[Issue]()
    progress(0, total)
    _derive_for_forks(exam, everyone.new)
    with Workers(total, options.jobs) as workers:
        while orders:
            drawn = []
            for each in workers.map(partial(issue, job), orders, shares_typesetting(exam, job.engine)):
                drawn.append(each)
                progress(len(done) + len(drawn), total)
            again = []
            for each in sorted(drawn, key=lambda each: by_id(each.student)):
                if each.attempt is not None and each.student.code in taken:
                    again.append((replace(each.student, problems=()), each.attempt + 1))
                else:
                    taken.add(each.student.code)
                    done.append(each)
            codes = frozenset(taken)
            orders = [order(student, attempt) for student, attempt in again]
    return done


def _derive_for_forks(exam: Exam, new: Sequence[Student]) -> None:
    """A few sheets meet most arrangements. Forked workers inherit their derivations, and need not each make them."""
    for student in new[:_DRAWN_AHEAD] if can_fork() else ():
        if not student.problems:
            deal(exam, student.id)


def _seat_in_groups(basis: Basis, everyone: _Class, cells: int) -> list[str]:
    issued = [*everyone.untouched, *everyone.reprinted]
    seated, everyone.new, alone = _with_group_sheets(basis.exam, everyone.new, issued, cells), [], []
    for student in seated:
        if basis.is_upgraded and not can_be_printed_again(basis.exam, student):
            student = replace(student, code="", token="", group="", problems=())
            alone.append(student)
        everyone.new.append(student)
    words = "The exercises of their group have changed since, so these students get numbers of their own"
    return [f"{words}: {listed(alone)}."] if alone else []


def _with_group_sheets(exam: Exam, new: Sequence[Student], issued: Sequence[Student], cells: int) -> list[Student]:
    sheets, codes = {}, dict[str, str]()
    for letter in group_letters(exam) if new else "":
        dealt = deal(exam, letter, codes.values(), cells=cells)
        sheets[letter], codes[letter] = key_problems(exam, dealt.variants, exam.file.language), dealt.code
    sheets |= {student.group: student.problems for student in issued}
    taken, students = {student.code for student in issued}, []
    for student in in_groups(exam, new, issued):
        code = variant_code(codes[student.group] + normal_id(student.id)) if exam.file.roster else student.group
        while code in taken:
            code = variant_code(code)
        taken.add(code)
        token = student.token if student.code == code else ""
        students.append(replace(student, code=code, token=token, problems=sheets[student.group]))
    return students


def _key(exam: Exam, stamp: str, students: Sequence[Student]) -> Key:
    file = exam.file
    in_order = tuple(sorted(students, key=by_id))
    return Key(exam.title, file.language, in_order, exam.course, stamp, exam.rules, file.grade_scale)


def _finish(exam: Exam, job: Job, key: Key, everyone: _Class, folder: Path) -> None:
    """Stage the files that concern the whole class."""
    files = {student.id: sheet_path(job.folder, student.file) for student in key.students}
    files |= {student.id: sheet_path(folder, student.file) for student in everyone.untouched}
    write_print_file((files[id_] for id_ in everyone.order), job.folder / PRINT_FILE)
    write_hand_in(job.folder, exam.hand_in)
    write_file(job.folder / ENGINE_FILE, job.engine)
    save_key(key, job.folder / KEY_FILE)


def _stage_answers(key: Key, path: Path, staged: Path) -> None:
    """Only if the table changes, as it is often open in a spreadsheet."""
    typed = read_bytes(path) if path.is_file() else None
    if typed is not None:
        write_file(staged, typed)
    write_blank_answers(key, staged)
    if read_bytes(staged) == typed:
        staged.unlink()
