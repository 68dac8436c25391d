"""Issuing sheets: the part of a build that runs in every process."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from generator.exam.issued import EXTRA_FILE, page_path, sheet_path, solution_path, write_page
from generator.exam.names import new_token
from generator.exam.printing import documents
from generator.exam.printing.binding import separated
from generator.exam.printing.scannable import check_layout, scannable
from generator.exam.setting.changes import fingerprint
from generator.exam.setting.dealing import as_issued, check_rubrics_stay, deal, key_problems, restored
from generator.exam.setting.edition import Edition
from generator.exam.setting.exam import Exam, load_exam
from generator.exam.setting.source import Source
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.variant import Variant
from generator.render.batch.assembly import assembled
from generator.render.document import Document
from generator.render.pdf import latex_with_images, pdf, pdf_stack
from grader.base.bulk import collector_paused
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.key.ids import sheet_digest
from grader.key.model import Student
from grader.scanning.boxes import FORMAT, Box, Boxes, Print, save_boxes


@dataclass(frozen=True)
class Job:
    exam: Source
    fingerprint: str
    folder: Path
    engine: str
    tex: bool
    edition: Edition = field(compare=False)
    adopts: bool  # the keys of issued variants are worked out anew; otherwise they stay
    cells: int = 0  # of each number, for sheets that are scanned


@dataclass(frozen=True)
class Order:
    """A student who has problems keeps them. One who has none gets a sheet whose code is not ``taken``."""

    student: Student
    taken: frozenset[str] = frozenset()
    first_attempt: int = 0
    token: str = ""  # in place of a random one


@dataclass(frozen=True)
class Issue:
    student: Student
    attempt: int | None  # at which the sheet was drawn; None if it was kept
    doubts: tuple[tuple[int, str], ...]  # by problem, why it is not as fair as it should be
    scanned: tuple[Print, dict[str, Box]] | None = None


def files_of(student: Student, folder: Path, *, tex: bool, pages: bool) -> list[Path]:
    printed = [sheet_path(folder, student.file), solution_path(folder, student.file)]
    sources = [_source_path(folder, path) for path in printed] if tex else []
    return [*printed, *sources, *([page_path(folder, student.file)] if pages else [])]


@collector_paused()
def issue(job: Job, orders: Sequence[Order]) -> list[Issue]:
    """Write each student's files into the job's folder."""
    exam = _exam(job)
    issues, composers = zip(*(_issue(exam, order, job) for order in orders), strict=True)
    students = [(each.student, its) for each, its in zip(issues, composers, strict=True)]
    sheets = {sheet_path(job.folder, s.file): documents.sheet(exam, s, its, job.cells) for s, its in students}
    solutions = {solution_path(job.folder, s.file): documents.solution(exam, s, its) for s, its in students}
    printed = _printed(sheets, solutions, job.engine, exam)
    if job.cells:
        issues = tuple(_for_scanning(exam, job, each, printed) for each in issues)
    for path, content in printed.items():
        write_file(path, content)
    for path, document in (sheets | solutions).items() if job.tex else ():
        _write_source(_source_path(job.folder, path), document, exam.layouts)
    for student, its in students:
        if exam.has_pages or any(each.by_hand for each in its):
            write_page(job.folder, student.file, documents.page(exam, student, its))
    return list(issues)


def _for_scanning(exam: Exam, job: Job, issue: Issue, printed: dict[Path, bytes]) -> Issue:
    """Replaces the student's sheet among those that are ``printed``."""
    student, path = issue.student, sheet_path(job.folder, issue.student.file)
    made = scannable(printed[path], _scanned_as(exam), sheet_digest(student), path.relative_to(job.folder).as_posix())
    if exam.layouts:
        check_layout(printed[path], made, [each.id for each in student.questions], not exam.file.roster, exam.layouts)
    printed[path] = made.pdf
    return replace(issue, scanned=(made.print, made.boxes))


def write_for_scanning(exam: Exam, job: Job, issues: Sequence[Issue], earlier: Boxes | None) -> None:
    """The extra sheet and boxes.json. Sheets that were not printed again keep their ``earlier`` entries."""
    extra = scannable(pdf(documents.extra_sheet(exam), job.engine, exam.layouts), _scanned_as(exam), None, EXTRA_FILE)
    write_file(job.folder / EXTRA_FILE, extra.pdf)
    known = {id_: (earlier.prints[id_], boxes) for id_, boxes in earlier.sheets.items()} if earlier else {}
    known |= {each.student.id: each.scanned for each in issues if each.scanned}
    sheets, prints = {id_: known[id_][1] for id_ in sorted(known)}, {id_: known[id_][0] for id_ in sorted(known)}
    save_boxes(Boxes(FORMAT, job.cells, sheets, prints, extra.print), job.folder)


def _scanned_as(exam: Exam) -> str:
    return f"{exam.course}\n{exam.title}\n{exam.file.date}"


def shares_typesetting(exam: Exam, engine: str) -> bool:
    """Whether the documents of a batch are put together from one galley."""
    return engine == "typst" and exam.layouts is None


def _printed(
    sheets: dict[Path, Document], solutions: dict[Path, Document], engine: str, exam: Exam
) -> dict[Path, bytes]:
    """Sheets typeset together have the same fonts, which the print file then stores once."""
    wanted, files = sheets | solutions, {}
    if shares_typesetting(exam, engine):
        files = {path: file for path, file in zip(wanted, assembled([*wanted.values()]), strict=True) if file}
    if rest := [path for path in sheets if path not in files]:
        stack, ranges = pdf_stack([sheets[path] for path in rest], engine, exam.layouts)
        files.update(zip(rest, separated(stack, ranges, exam.title), strict=True))
    return files | {path: pdf(solutions[path], engine, exam.layouts) for path in solutions if path not in files}


@lru_cache(maxsize=1)
def _exam(job: Job) -> Exam:
    exam = load_exam(job.exam, job.edition)
    if fingerprint(exam) != job.fingerprint:
        raise InputError(f"{job.exam.path}: it or a template was changed during the build. Build again.")
    return exam


def _issue(exam: Exam, order: Order, job: Job) -> tuple[Issue, list[Composer]]:
    student, attempt = order.student, None
    if student.problems:
        variants = restored(exam, student)
    else:
        dealt = deal(exam, student.id, order.taken, order.first_attempt, job.cells)
        variants, attempt = dealt.variants, dealt.attempt
        # What was handed in under a link belongs to one variant, so another variant gets another link.
        student = replace(student, code=dealt.code, token=student.token if student.code == dealt.code else "")
    token = order.token or student.token or (new_token() if exam.hand_in else "")
    if student.problems and not job.adopts:
        problems = as_issued(exam, student, variants)
    else:
        problems = key_problems(exam, variants, student.language)
        check_rubrics_stay(exam, student.problems, problems)
    student = replace(student, problems=problems, token=token)
    pairs = zip(exam.problems, variants, strict=True)
    doubts = tuple((each.number, doubt) for each, variant in pairs for doubt in variant.doubts)
    return Issue(student, attempt, doubts), composers_for(student, variants)


def composers_for(student: Student, variants: Sequence[Variant]) -> list[Composer]:
    return [
        Composer(variant, student.language, number, [q.points for q in key.results], on_paper=True, bonus=key.bonus)
        for number, (variant, key) in enumerate(zip(variants, student.problems, strict=True), 1)
    ]


def _write_source(path: Path, document: Document, layouts: Path | None) -> None:
    source, images = latex_with_images(document, layouts)
    write_file(path, source)
    for name, image in images.items():
        write_file(path.parent / name, image)


def _source_path(folder: Path, printed: Path) -> Path:
    return folder / "tex" / printed.relative_to(folder).with_suffix(".tex")
