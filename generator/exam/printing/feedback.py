"""A student's feedback: each answer as typed and as read, its verdict and why, then the solution that was issued."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import pikepdf

from generator.exam.issued import solution_path
from generator.exam.names import file_name
from generator.exam.printing.binding import followed_by, open_pdf, page_size
from generator.exam.printing.heads import footer, head_fields
from generator.exam.printing.returned import ScannedPage, marked_pdf, rubric_lines
from generator.exam.workers import Workers
from generator.maths.numbers import quantity
from generator.render.document import Block, Document, Heading, Inline, Paragraph, Strong, Together
from generator.render.pdf import pdf
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.text import Text
from grader.key.model import Key, Question
from grader.kinds import key_text, kind_of
from grader.kinds.tolerance import is_zero
from grader.marking.results import VERDICTS, Results, StudentResult, local, local_grade

_FEEDBACK = Text("Your marks", "Ihre Bewertung")
_PROBLEM = Text("Problem {number}: {title}", "Aufgabe {number}: {title}")
_POINTS = Text("{points} of {most} points", "{points} von {most} Punkten")
_POINT = Text("{points} of {most} point", "{points} von {most} Punkt")
_TOTAL, _GRADE = Text("Result: ", "Ergebnis: "), Text(", grade ", ", Note ")
_SO_FAR = Text("Provisional result: ", "Vorläufiges Ergebnis: ")
_TYPED, _READ = Text("Your answer: ", "Ihre Antwort: "), Text("Read as: ", "Gelesen als: ")
_RIGHT = Text("Right answer: ", "Richtige Antwort: ")
_NOTE = Text("Note: ", "Anmerkung: ")
_DROPPED = Text("does not count", "nicht gewertet")
_FOLLOWS = Text("The worked solution of your variant follows.", "Es folgt die Musterlösung Ihrer Variante.")
_LONGEST = 300  # characters of an answer that are printed
_LETTER_WIDTH = 612  # points
_GAP = "\u2003 "


@dataclass(frozen=True)
class _Job:
    key: Key  # without its students
    exam: Path
    folder: Path


Scans = Sequence[Callable[[], ScannedPage]]
"""A student's scanned pages, each loaded when it is called."""


def write_feedback(
    results: Results,
    exam: Path,
    folder: Path,
    progress: Callable[[int, int], None],
    scans_of: Callable[[StudentResult], Scans] = lambda student: (),
) -> list[str]:
    """Write a PDF for everyone who handed in. Returns notices."""
    students, job = results.handed_in, _Job(replace(results.key, students=()), exam, folder)
    faults = []
    with Workers(len(students)) as workers:
        for done, fault in enumerate(
            workers.map(partial(_write, job), [(each, scans_of(each)) for each in students]), 1
        ):
            faults += [fault] if fault else []
            progress(done, len(students))
    return [f"The feedback of {len(faults)} students has no worked solution. {min(faults)}"] if faults else []


def _write(job: _Job, students: Sequence[tuple[StudentResult, Scans]]) -> list[str | None]:
    return [_write_one(job, *each) for each in students]


def _write_one(job: _Job, student: StudentResult, scans: Scans) -> str | None:
    """Returns why the solution is missing, if it is."""
    path, marks = job.folder / f"{file_name(student.id)}.pdf", marks_document(job.key, student)
    try:
        solution = open_pdf(solution_path(job.exam, student.sheet.file))
    except InputError as error:
        write_file(path, with_scans(marks, student, scans))
        return str(error)
    with solution:
        marks = replace(
            marks,
            blocks=(*marks.blocks, Paragraph((_FOLLOWS(marks.language),), small=True)),
            paper="letter" if round(page_size(solution)[0]) == _LETTER_WIDTH else "a4",
        )
        write_file(path, followed_by(with_scans(marks, student, scans), solution))
    return None


def with_scans(marks: Document, student: StudentResult, scans: Scans) -> bytes:
    """The marks, followed by the student's own pages."""
    if not scans:
        return pdf(marks)
    with pikepdf.open(io.BytesIO(marked_pdf([load() for load in scans], student))) as pages:
        return followed_by(pdf(marks), pages)


def marks_document(key: Key, student: StudentResult) -> Document:
    sheet, language = student.sheet, student.sheet.language
    grade = student.grade and _GRADE(language) + local_grade(student.grade, language)
    total = (
        (_SO_FAR if student.pending else _TOTAL)(language)
        + _points(student.points, student.max_points, language)
        + grade
    )
    blocks: list[Block] = [Paragraph((Strong(total),))]
    for number, problem in enumerate(sheet.problems, 1):
        points = sum(student.marks[question.id].points for question in problem.questions)
        note = _points(points, sum(question.points for question in problem.questions), language)
        blocks.append(Heading((_PROBLEM(language).format(number=number, title=problem.title),), 1, note))
        blocks += [_answer(student, question) for question in problem.questions]
    return Document(
        title=key.title,
        blocks=tuple(blocks),
        language=language,
        course=key.course,
        subtitle=_FEEDBACK(language),
        fields=tuple(field for field in head_fields(sheet, student.name, student.id) if field[1]),
        footer=footer(sheet, student.id),
    )


def _points(points: float, most: float, language: str) -> str:
    return (_POINT if most == 1 else _POINTS)(language).format(
        points=local(points, language), most=local(most, language)
    )


def _answer(student: StudentResult, question: Question) -> Block:
    mark, language = student.marks[question.id], student.sheet.language
    dropped = question.id in student.dropped
    points = _DROPPED(language) if dropped else _points(mark.points, question.points, language)
    points = "" if mark.verdict == "pending" and not dropped else points
    typed = " ".join(mark.typed.split())
    line = _TYPED(language) + (typed[:_LONGEST] + " …" * (len(typed) > _LONGEST) or "–") + _GAP
    line += mark.read_as and _READ(language) + mark.read_as + _GAP
    blocks: list[Block] = [
        Heading((f"{question.id}) {VERDICTS[mark.verdict](language)}",), 2, points),
        Paragraph(
            (question.text,)
            if kind_of(question).by_hand
            else (line, _RIGHT(language), *_right_answer(question, language))
        ),
        *(Paragraph((item,)) for item in rubric_lines(student, question)),
    ]
    manual = student.manual.get(question.id)
    note = _NOTE(language) + manual.note if manual and manual.note else ""
    reason = mark.reason if manual or mark.verdict not in ("correct", "blank") else ""
    if reason or note:
        blocks.append(Paragraph((f"{reason} {note}".strip(),)))
    return Together(tuple(blocks))


def _right_answer(question: Question, language: str) -> Inline:
    if not kind_of(question).is_number:
        return (key_text(question, language),)
    return (quantity(0.0 if is_zero(question, question.value) else question.value, question.unit, language),)
