"""One student's sheet and solution, for print and for the browser."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from babel.dates import format_date, format_time

from generator.exam.issued import HandIn, Page, PageProblem
from generator.exam.printing.formulas import formula_sheet
from generator.exam.printing.heads import footer, head_fields
from generator.exam.printing.page_question import page_question
from generator.exam.setting.exam import Exam
from generator.exam.setting.file import in_language
from generator.exercise.variants.compose import Composer, points_text
from generator.exercise.variants.prose import fixed_inline
from generator.render.breaking import flattened
from generator.render.document import Block, Document, PageBreak, Paragraph, Room, Strong, Together
from generator.render.html.blocks import html
from generator.render.terminal import inline_text
from grader.base.text import Text
from grader.key.model import Student
from grader.kinds import kind_of

_SOLUTION = Text("Worked solution", "Musterlösung")
_ROOM = Text("Room for problem {number}", "Platz für Aufgabe {number}")
_TOTAL = Text("Total: {points}. ", "Insgesamt: {points}. ")
_WITH_UNITS = Text("Give each result with its unit. ", "Geben Sie jedes Ergebnis mit seiner Einheit an. ")
_FIGURES = Text(
    "Keep at least four significant figures along the way. ",
    "Rechnen Sie mit mindestens vier gültigen Stellen. ",
)
_DEADLINE = Text("Hand in by {day}, {time} ({zone}). ", "Abgabe bis {day}, {time} Uhr ({zone}). ")
_ONCE = Text("You can hand in once. ", "Sie können einmal abgeben. ")
_ATTEMPTS = Text("You can hand in {count} times. ", "Sie können {count}-mal abgeben. ")


def sheet(exam: Exam, student: Student, composers: Sequence[Composer]) -> Document:
    language, hand_in = student.language, exam.hand_in
    blocks: list[Block] = [*_instructions(exam, language), _remarks(exam, student)]
    for problem, composer in zip(exam.problems, composers, strict=True):
        space = problem.entry.space
        if space == "page":
            blocks += [*composer.sheet(), PageBreak()]
        else:
            room = Room(space, _ROOM(language).format(number=problem.number))
            blocks += [Together((*flattened(composer.sheet()), room))] if space else composer.sheet()
    if isinstance(blocks[-1], PageBreak):
        blocks.pop()
    if formulas := _formulas(exam, language):
        blocks += [PageBreak(), *formulas]
    link = hand_in.link(student.token) if hand_in else ""
    return replace(_frame(exam, student, blocks), link=link)


def solution(exam: Exam, student: Student, composers: Sequence[Composer]) -> Document:
    frame = _frame(exam, student, [block for composer in composers for block in composer.solution()])
    filled = tuple(field for field in frame.fields if field[1])
    return replace(frame, subtitle=_SOLUTION(student.language), fields=filled)


def page(exam: Exam, student: Student, composers: Sequence[Composer]) -> Page:
    return Page(tuple(map(_page_problem, composers)), html(_instructions(exam, student.language), student.language))


def _frame(exam: Exam, student: Student, blocks: Sequence[Block]) -> Document:
    file, language = exam.file, student.language
    return Document(
        title=in_language(file.title, language),
        blocks=tuple(blocks),
        language=language,
        paper=file.paper,
        course=in_language(file.course, language),
        date=file.date if isinstance(file.date, str) else _day(file.date, language),
        fields=head_fields(student, student.name, student.id if file.roster else "", bool(file.copies)),
        footer=footer(student, student.id if file.roster else "", bool(file.copies)),
        logo=exam.logo,
    )


def _day(day: dt.date, language: str) -> str:
    return format_date(day, "long", locale=language)


def _instructions(exam: Exam, language: str) -> list[Block]:
    return [Paragraph(fixed_inline(paragraph, language)) for paragraph in exam.instructions(language)]


def _formulas(exam: Exam, language: str) -> list[Block]:
    if not exam.file.formula_sheet:
        return []
    topics = {sampler.template.summary.topic for problem in exam.problems for sampler in problem.samplers}
    return formula_sheet(topics, language)


def _remarks(exam: Exam, student: Student) -> Paragraph:
    language = student.language
    total = _TOTAL(language).format(points=points_text(sum(q.points for q in student.questions), language))
    numerical = any(kind_of(q).is_measured for q in student.questions)
    remarks = _FIGURES(language) * numerical + _WITH_UNITS(language) * (numerical and exam.file.require_units)
    return Paragraph((Strong(total), remarks + _terms(exam.hand_in, language)), small=True)


def _terms(hand_in: HandIn | None, language: str) -> str:
    words = ""
    if hand_in and (end := hand_in.deadline):
        time, zone = format_time(end.time(), "HH:mm", locale=language), dt.timezone(end.utcoffset() or dt.timedelta())
        words += _DEADLINE(language).format(day=_day(end.date(), language), time=time, zone=zone)
    if hand_in and hand_in.attempts:
        words += (_ONCE if hand_in.attempts == 1 else _ATTEMPTS)(language).format(count=hand_in.attempts)
    return words


def _page_problem(composer: Composer) -> PageProblem:
    heading, language = composer.heading(), composer.language
    return PageProblem(
        title=inline_text(heading.text),
        points=heading.note,
        statement=html(composer.statement(), language),
        questions=tuple(page_question(ask, language) for ask in composer.questions().items),
        solution=html([composer.questions(answered=True), *chain(*composer.steps())], language),
    )
