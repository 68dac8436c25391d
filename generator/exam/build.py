"""Building an exam: from the exam file and what was issued before to sheets, solutions and the key."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from generator.exam.folder import ENGINE_FILE, PRINT_FILE, back_up, install, staging
from generator.exam.issued import read_hand_in, sheet_path, write_hand_in
from generator.exam.issuing import Issue, Job, Order, files_of, issue, shares_typesetting
from generator.exam.names import variant_code
from generator.exam.printing.binding import write_print_file
from generator.exam.setting.changes import SEATING, changed_parts, fingerprint
from generator.exam.setting.dealing import changed_answers, deal, key_problems
from generator.exam.setting.exam import Exam, load_exam
from generator.exam.setting.seating import by_id, group_letters, in_groups, seats
from generator.exam.workers import Workers
from generator.render.pdf import known_engine, prints_link
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.textfile import read_text
from grader.base.tomlfile import did_you_mean, place
from grader.key.file import KEY_FILE, load_key, save_key
from grader.key.ids import normal_id
from grader.key.model import Key, Student
from grader.marking.mistakes import FEEDBACK
from grader.tables import write_blank_answers

ANSWERS_FILE = "answers.csv"
_NAMED = 8  # ids in one notice

Progress = Callable[[int, int], None]
"""Is told how many sheets are done, and of how many."""


@dataclass(frozen=True)
class Options:
    engine: str = "typst"
    tex: bool = False
    force: bool = False  # draw all variants again
    keep_variants: bool = False  # apply changes of the exam to the variants that were issued
    jobs: int | None = None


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


def build(path: Path, folder: Path, options: Options, progress: Progress = lambda done, total: None) -> Built:
    known_engine(options.engine)
    exam = load_exam(path)
    students, notices = seats(exam)
    before, stamp = _key_before(folder, options), fingerprint(exam)
    changes = changed_parts(before.fingerprint, stamp) if before else {}
    _refuse_changes(folder, changes, options)
    replaces = (folder / KEY_FILE).exists() and (options.force or bool(changes))
    issued = before.students if before else ()
    with staging(folder) as stage:
        job = Job(path, stamp, stage, options.engine, options.tex or (folder / "tex" / "sheets").is_dir())
        everyone = _fresh(students, issued) if options.force else _continued(students, issued, notices)
        if changes or not _looks_the_same(exam, job, folder):
            everyone.reprinted, everyone.untouched = everyone.reprinted + everyone.untouched, []
        _find_missing(everyone, folder, job, pages=bool(exam.hand_in))
        issues = _issue_all(exam, job, everyone, options.jobs, progress)
        key = _key(exam, stamp, [*everyone.untouched, *(each.student for each in issues)])
        notices += _doubts(exam, issues) + _unknown_credit(exam, key) + _unprinted_link(exam, job)
        notices += _differences(issued, key, options) if before else []
        _finish(exam, job, key, everyone, folder)
        if replaces:
            notices.append(f"The earlier key and sheets are in {back_up(folder)}.")
        install(stage, folder)
    write_blank_answers(key, folder / ANSWERS_FILE)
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


def _continued(students: Sequence[Student], issued: Sequence[Student], notices: list[str]) -> _Class:
    earlier = {normal_id(student.id): student for student in issued}
    everyone = _Class([])
    for student in students:
        old = earlier.pop(normal_id(student.id), None)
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
        notices.append(f"No longer listed, but kept with their sheets: {_ids(list(earlier.values()))}.")
    if issued and everyone.new:
        notices.append(f"Added: {_ids(everyone.new)}.")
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


def _issue_all(exam: Exam, job: Job, everyone: _Class, jobs: int | None, progress: Progress) -> list[Issue]:
    """Where two draw the same sheet, the lower id keeps it and the other draws again in the next round."""
    issued = [*everyone.untouched, *everyone.reprinted]
    taken = {student.code for student in issued}
    new = _with_group_sheets(exam, everyone.new, issued) if exam.file.groups else everyone.new
    codes = frozenset(taken)
    orders = [Order(student) for student in everyone.reprinted] + [Order(student, codes) for student in new]
    total, done = len(orders), list[Issue]()
    progress(0, total)
    with Workers(total, jobs) as workers:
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
            orders = [Order(student, codes, attempt) for student, attempt in again]
    return done


def _with_group_sheets(exam: Exam, new: Sequence[Student], issued: Sequence[Student]) -> list[Student]:
    sheets, codes = {}, dict[str, str]()
    for letter in group_letters(exam) if new else "":
        dealt = deal(exam, letter, codes.values())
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


def _differences(issued: Sequence[Student], key: Key, options: Options) -> list[str]:
    """How the new key departs from what was issued. Without being asked to, it must not."""
    now = {normal_id(student.id): student for student in key.students}
    pairs = [(old, now.get(normal_id(old.id))) for old in issued]
    if options.force:
        gone = [old for old, new in pairs if new is None]
        other = [old for old, new in pairs if new and _setting(old) != _setting(new)]
        notices = [f"Not in the exam any more: {_ids(gone)}."] if gone else []
        stale = "Sheets printed and answers entered before do not fit the new key"
        return notices + ([f"{stale}: {_ids(other)}."] if other else [])
    moved = Counter(id_ for old, new in pairs if new for id_ in changed_answers(old, new))
    if moved and not options.keep_variants:
        raise InputError(
            f"Printing again would change the right answers to {', '.join(moved)}, so nothing is replaced. "
            "Use the version of loadcase that built the exam, or accept the new answers with --keep-variants."
        )
    return [f"The right answer to {id_} has changed on {count} sheets." for id_, count in moved.items()]


def _setting(student: Student) -> object:
    return [(p.template, p.given, p.choices, p.symbolic, [q.name for q in p.questions]) for p in student.problems]


def _doubts(exam: Exam, issues: Sequence[Issue]) -> list[str]:
    counts = Counter(doubt for each in issues for doubt in each.doubts)
    return [
        f"{place(exam.path, ['problems', number - 1])}: with this tolerance, no fair numbers were found for "
        f"{count} of {len(issues)} sheets. {doubt}"
        for (number, doubt), count in sorted(counts.items())
    ]


def _unknown_credit(exam: Exam, key: Key) -> list[str]:
    named = {name for student in key.students for problem in student.problems for name in problem.feedback}
    known = ["default", *FEEDBACK, *sorted(named)]
    return [
        f"{place(exam.path, ['credit', name])}: no sheet has a mistake of this name. {did_you_mean(name, known)}"
        for name in exam.file.credit
        if name not in known
    ]


def _unprinted_link(exam: Exam, job: Job) -> list[str]:
    if not (exam.hand_in and exam.layouts) or prints_link(job.engine, exam.layouts):
        return []
    return [f"{exam.layouts}: these layouts do not print document.link, so the sheets lack the link for handing in."]


def _ids(students: Sequence[Student]) -> str:
    more = f" and {len(students) - _NAMED} more" if len(students) > _NAMED else ""
    return ", ".join(student.id for student in students[:_NAMED]) + more
