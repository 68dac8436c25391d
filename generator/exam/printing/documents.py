"""One student's sheet and solution, for print and for the browser."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from babel.dates import format_date, format_time

from generator.catalogue.files.words import in_language
from generator.exam.issued import HandIn, Page, PageProblem, PageQuestion
from generator.exam.printing.formulas import formula_sheet
from generator.exam.printing.heads import footer, head_fields
from generator.exam.printing.page_question import page_question
from generator.exam.setting.exam import Exam
from generator.exercise.variants.compose import Composer, points_text
from generator.exercise.variants.prose import fixed_inline
from generator.render.breaking import flattened
from generator.render.document import Block, Document, PageBreak, Paragraph, Room, Scanning, Strong, Together
from generator.render.html.blocks import html, inline_html
from generator.render.terminal import inline_text
from grader.base.text import Text
from grader.key.model import Problem, Student
from grader.kinds import kind_of

_SOLUTION = Text("Worked solution", "Musterlösung")
_ROOM = Text("Room for problem {number}", "Platz für Aufgabe {number}")
_TOTAL = Text("Total: {points}. ", "Insgesamt: {points}. ")
_TOTAL_AND_BONUS = Text("Total: {points}. Bonus: {bonus}. ", "Insgesamt: {points}. Bonus: {bonus}. ")
_WITH_UNITS = Text("Give each result with its unit. ", "Geben Sie jedes Ergebnis mit seiner Einheit an. ")
_FIGURES = Text(
    "Keep at least four significant figures along the way. ",
    "Rechnen Sie mit mindestens vier gültigen Stellen. ",
)
_IN_CELLS = Text(
    "One digit, sign or decimal point per cell, no thousands marks. To correct, cross out and write beside it.",
    "Ein Zeichen je Kästchen, auch Minus und Komma, ohne Tausenderpunkt. Falsches streichen und daneben schreiben.",
)
_TICKING = Text(
    "Cross one box per choice; fill in a box to take its cross back.",
    "Kreuzen Sie je Auswahl ein Kästchen an; ein ausgemaltes Kästchen gilt als nicht angekreuzt.",
)
_IN_BOXES = Text(
    "Write inside the boxes. To correct, cross out and write again.",
    "Schreiben Sie in die Felder. Zur Korrektur streichen Sie durch und schreiben neu.",
)
_EXTRA = Text("Extra sheet", "Zusatzblatt")
_FOR_PROBLEM = Text("Problem", "Aufgabe")
_EXTRA_NOTE = Text(
    "Write your student ID at the top of each page that you use. Results belong in the boxes of your own sheet.",
    "Tragen Sie auf jeder benutzten Seite oben Ihre Matrikelnummer ein. Ergebnisse gehören auf Ihr Aufgabenblatt.",
)
_ID_CELLS = 10
_DEADLINE = Text("Hand in by {day}, {time} ({zone}). ", "Abgabe bis {day}, {time} Uhr ({zone}). ")
_ONCE = Text("You can hand in once. ", "Sie können einmal abgeben. ")
_ATTEMPTS = Text("You can hand in {count} times. ", "Sie können {count}-mal abgeben. ")


def sheet(exam: Exam, student: Student, composers: Sequence[Composer], cells: int = 0) -> Document:
    """With ``cells``, it is made for scanning."""
    language, hand_in = student.language, exam.hand_in
    blocks: list[Block] = [*_instructions(exam, language), _remarks(exam, student)]
    blocks += [_how_to_write(student)] if cells else []
    for problem, composer in zip(exam.problems, composers, strict=True):
        space = problem.entry.space
        if space == "page":
            blocks += [*composer.sheet(), PageBreak()]
        else:
            room = Room(space, _ROOM(language).format(number=problem.number))
            *before, last = composer.sheet()
            blocks += [*before, Together((*flattened([last]), room)) if space else last]
    if isinstance(blocks[-1], PageBreak):
        blocks.pop()
    if formulas := _formulas(exam, language):
        blocks += [PageBreak(), *formulas]
    link = hand_in.link(student.token) if hand_in and hand_in.url else ""
    document = replace(_frame(exam, student, blocks), link=link, link_takes_answers=exam.file.attempts != 0)
    if not cells or exam.file.roster:
        return replace(document, scanning=Scanning(cells) if cells else None)
    name, _, *variant = document.fields  # the id gets cells. Only they tell whose a page of a group's sheet is
    return replace(document, fields=(name, *variant), scanning=Scanning(cells, _ID_CELLS, bool(exam.file.groups)))


def extra_sheet(exam: Exam) -> Document:
    """A leaf for anybody who needs more room."""
    language = exam.file.language
    note = Paragraph((_EXTRA_NOTE(language),), small=True)
    frame = _frame(exam, Student("", "", "", "", language, ()), [note, PageBreak(), note])
    return replace(
        frame,
        subtitle=_EXTRA(language),
        fields=(frame.fields[0], (_FOR_PROBLEM(language), "")),
        footer=_EXTRA(language),
        scanning=Scanning(0, _ID_CELLS, id_on_every_page=True),
    )


def solution(exam: Exam, student: Student, composers: Sequence[Composer]) -> Document:
    frame = _frame(exam, student, [block for composer in composers for block in composer.solution()])
    filled = tuple(field for field in frame.fields if field[1])
    return replace(frame, subtitle=_SOLUTION(student.language), fields=filled)


def page(exam: Exam, student: Student, composers: Sequence[Composer]) -> Page:
    problems = tuple(map(_page_problem, composers, student.problems))
    return Page(problems, html(_instructions(exam, student.language), student.language))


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
    bonus = sum(q.points for problem in student.problems if problem.bonus for q in problem.questions)
    total = (_TOTAL_AND_BONUS if bonus else _TOTAL)(language).format(
        points=points_text(student.max_points, language), bonus=points_text(bonus, language)
    )
    numerical = any(kind_of(q).is_measured for q in student.questions)
    remarks = _FIGURES(language) * numerical + _WITH_UNITS(language) * (numerical and exam.file.require_units)
    return Paragraph((Strong(total), remarks + _terms(exam.hand_in, language)), small=True)


def _how_to_write(student: Student) -> Paragraph:
    kinds = [kind_of(question) for question in student.questions]
    lines = [_IN_CELLS] * any(kind.is_number for kind in kinds) + [_TICKING] * any(kind.has_options for kind in kinds)
    return Paragraph((" ".join(line(student.language) for line in lines or [_IN_BOXES]),), small=True)


def _terms(hand_in: HandIn | None, language: str) -> str:
    words = ""
    if hand_in and (end := hand_in.deadline):
        time, zone = format_time(end.time(), "HH:mm", locale=language), dt.timezone(end.utcoffset() or dt.timedelta())
        words += _DEADLINE(language).format(day=_day(end.date(), language), time=time, zone=zone)
    if hand_in and hand_in.attempts:
        words += (_ONCE if hand_in.attempts == 1 else _ATTEMPTS)(language).format(count=hand_in.attempts)
    return words


def _page_problem(composer: Composer, key: Problem) -> PageProblem:
    heading, language = composer.heading(), composer.language
    steps = composer.steps()
    by_hand = (PageQuestion(f.id, f.label, inline_html(f.text), f.points, by_hand=True) for f in composer.frames())
    return PageProblem(
        title=inline_text(heading.text),
        points=heading.note,
        statement=html(composer.statement(), language),
        questions=(*(page_question(ask, language) for ask in composer.questions().items), *by_hand),
        solution=html([composer.questions(answered=True), *chain(*steps), *composer.rubrics()], language),
        steps=tuple(html(step, language) for step in steps) if any(each.rubric for each in key.results) else (),
    )
