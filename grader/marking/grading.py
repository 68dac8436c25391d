"""Marking a class: key, submissions and overrides in, results out. No files are touched."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from grader.base.bulk import collector_paused
from grader.base.errors import InputError, did_you_mean
from grader.base.processes import can_fork, in_halves
from grader.base.text import Text
from grader.key.gradescale import grade_for
from grader.key.ids import question_ids
from grader.key.model import Key, Problem, Question, Rules, Student
from grader.kinds import kind_of
from grader.kinds.tolerance import parse_tolerance
from grader.marking.decisions import Decisions, decided, decisions_by_student, holding, why_set_aside
from grader.marking.from_cells import automatic_marks
from grader.marking.marks import Mark
from grader.marking.matching import Candidate, label, match
from grader.marking.overrides import Override, Overrides
from grader.marking.results import Manual, Results, StudentResult, common_maxima, plain
from grader.marking.rubrics import about_cell, changed_rubric, has_method_points, method_column, undecided
from grader.marking.submissions import Notice, Submission

_PROVISIONAL = Text(
    "{who} has a pending answer, so their points are provisional: no grade, and no row in moodle.csv and canvas.csv.",
    "Bei {who} ist eine Antwort offen. Die Punkte sind vorläufig; es gibt keine Note und keine Zeile in moodle.csv "
    "und canvas.csv.",
)
_MANY_PROVISIONAL = Text(
    "{count} students have pending answers, so their points are provisional: no grades, and no rows in moodle.csv and "
    "canvas.csv.",
    "Bei {count} Personen sind Antworten offen. Ihre Punkte sind vorläufig; es gibt keine Noten und keine Zeilen in "
    "moodle.csv und canvas.csv.",
)
_TOO_MANY = Text(
    "The override gives {who} {points} points for {question}, which is worth {worth}.",
    "Die Korrektur gibt {who} {points} Punkte für {question}; die Frage hat {worth}.",
)
_NOT_ON_SHEET = Text(
    "{who} answered {questions}, which is not on their sheet and is not marked.",
    "{who} hat {questions} beantwortet; das steht nicht auf diesem Blatt und ist nicht bewertet.",
)
_UNEVEN = Text(
    "After the overrides, {count} of the sheets are worth less than {most} points. Grades go by each one's own "
    "maximum, and moodle.csv and canvas.csv scale the points to match.",
    "Nach den Korrekturen ergeben {count} der Blätter weniger als {most} Punkte. Die Noten richten sich nach der "
    "eigenen Höchstpunktzahl; moodle.csv und canvas.csv rechnen die Punkte entsprechend hoch.",
)

_NAMED = 3  # students with a notice each
_WORTH_A_FORK = 500  # students
_tolerance = lru_cache(maxsize=256)(parse_tolerance)


@dataclass
class Memory:
    """What one marking leaves for the next."""

    key: Key | None = None
    submissions: Sequence[Submission] = ()
    matched: tuple[Sequence[Candidate], Sequence[Notice]] = (), ()
    sheets: Sequence[Student] = ()
    ids: Sequence[str] = ()
    students: dict[str, tuple[object, StudentResult, list[Notice]]] = field(default_factory=dict)
    """By student: all that their result was made from, the result, and its notices."""


class _Paper(NamedTuple):
    person: Candidate
    sheet: Student  # with the overrides of its questions
    dropped: frozenset[str]


def grade(
    key: Key,
    submissions: Sequence[Submission],
    overrides: Overrides | None = None,
    notices: Iterable[Notice] = (),
    memory: Memory | None = None,
) -> Results:
    """Mark everyone. ``notices`` are those of reading the submissions, to be reported with the rest.

    With the ``memory`` of an earlier call, only those are marked again for whom something has changed.
    """
    overrides, memory = overrides or Overrides(), memory or Memory()
    with collector_paused():
        if memory.key is not key or memory.submissions is not submissions:
            memory.key, memory.submissions, memory.matched = key, submissions, match(key, submissions)
            memory.sheets = [*key.students, *(each.sheet for each in submissions if each.sheet)]
            memory.ids = question_ids(memory.sheets)
        key = replace(key, grade_scale=overrides.grade_scale or key.grade_scale)
        candidates, found = memory.matched
        told = [*notices, *found]
        check_overrides(overrides, memory.sheets, memory.ids)
        decisions = decisions_by_student(overrides, candidates, told)
        common, known = (overrides.questions, overrides.rubric, key.rules, key.grade_scale), memory.students
        inputs = {person.id: (person, decisions.get(person.id), common) for person in candidates}
        due = [person for person in candidates if person.id not in known or known[person.id][0] != inputs[person.id]]
        papers = [_Paper(person, *_changed_sheet(person.sheet, overrides)) for person in due]
        for paper, marks in zip(papers, _automatic(papers, key.rules), strict=True):
            id_, about = paper.person.id, list[Notice]()
            known[id_] = inputs[id_], _result(paper, key, marks, decisions.get(id_, {}), about), about
        students = [known[person.id][1] for person in candidates]
        told += [notice for person in candidates for notice in known[person.id][2]]
    maxima = zip(students, common_maxima(students), strict=True)
    if uneven := [most for student, most in maxima if student.max_points < most - 1e-6]:
        told.append(Notice("override", _UNEVEN.format(count=len(uneven), most=plain(max(uneven)))))
    pending = [student for student in students if student.pending]
    if len(pending) > _NAMED:
        told.append(Notice("override", _MANY_PROVISIONAL.format(count=len(pending))))
    else:
        told += [Notice("override", _PROVISIONAL.format(who=label(student)), student.id) for student in pending]
    return Results(key, tuple(students), tuple(memory.ids), tuple(told))


def check_overrides(overrides: Overrides, sheets: Sequence[Student], ids: Sequence[str]) -> None:
    """Refuse overrides of questions that no sheet has, and tolerances that do not suit a question's unit."""
    entries: dict[str, Sequence[Override]]
    entries = {"answers": overrides.answers, "questions": overrides.questions, "rubric": overrides.rubric}
    for table, listed in entries.items():
        for index, entry in enumerate(listed):
            if entry.question not in ids:
                message = f"the exam has no question '{entry.question}'. Use one of: {', '.join(ids)}."
                raise overrides.error((table, index, "question"), message)
    _check_rubric(overrides, sheets)
    if not overrides.questions:
        return
    asked = {(q.id, p.template, q.unit) for sheet in sheets for p in sheet.problems for q in p.questions}
    for index, change in enumerate(overrides.questions):
        forms = sorted((template, unit) for id_, template, unit in asked if id_ == change.question)
        units = [unit for template, unit in forms if change.template in (None, template)]
        if not units:
            remedy = did_you_mean(change.template or "", (template for template, _ in forms))
            message = f"nobody has question {change.question} from '{change.template}'. {remedy}"
            raise overrides.error(("questions", index, "template"), message)
        for unit in units if change.tolerance else ():
            try:
                _tolerance(change.tolerance, unit)
            except InputError as error:
                raise overrides.error(("questions", index, "tolerance"), str(error)) from None


def _check_rubric(overrides: Overrides, sheets: Sequence[Student]) -> None:
    questions = [q for sheet in sheets for q in sheet.questions if q.rubric] if overrides.rubric else []
    items = {(question.id, item.id) for question in questions for item in question.rubric}
    for index, change in enumerate(overrides.rubric):
        if not change.text and (change.question, change.item) not in items:
            known = ", ".join(sorted(item for id_, item in items if id_ == change.question)) or "none"
            message = f"{change.question} has no item '{change.item}'; it has {known}. Give a text to add one."
            raise overrides.error(("rubric", index, "item"), message)
        items.add((change.question, change.item))


def _automatic(papers: Sequence[_Paper], rules: Rules) -> list[dict[str, Mark]]:
    def marks(paper: _Paper) -> dict[str, Mark]:
        return automatic_marks(paper.sheet, paper.person, rules)

    if len(papers) >= _WORTH_A_FORK and can_fork():
        return in_halves(marks, papers, dict[str, Mark])
    return [*map(marks, papers)]


def _result(
    paper: _Paper, key: Key, marks: dict[str, Mark], entries: Decisions, notices: list[Notice]
) -> StudentResult:
    person, sheet, dropped = paper
    questions = {question.id: question for question in sheet.questions}
    decisions = {}
    for id_, all_ in entries.items():
        problem = person.sheet.problem_of(id_)
        assert problem
        if decision := holding(all_, problem, questions[id_], marks[id_].typed, person):
            decisions[id_] = decision
        elif id_ not in dropped and (why := why_set_aside(all_[-1], problem, questions[id_], person)):
            marks[id_] = replace(marks[id_], review=why(sheet.language))
            notices.append(Notice("override", why, person.id))
    with_rubric = [each for each in questions.values() if each.rubric or kind_of(each).by_hand]
    columns = {method_column(each.id) for each in with_rubric if has_method_points(each)}
    extra = [id_ for id_, answer in person.answers.items() if id_ not in questions and answer != ""]
    if extra := [id_ for id_ in extra if id_ not in columns]:
        notices.append(Notice("table", _NOT_ON_SHEET.format(who=label(person), questions=", ".join(extra)), person.id))
    manual = {
        id_: Manual(marks[id_], each.note, each.by, each.items, each.extra or 0.0, each.time)
        for id_, each in decisions.items()
        if id_ not in dropped
    }
    for id_ in manual:
        marks[id_] = decided(marks[id_], decisions[id_], questions[id_], key.rules, sheet.language)
        if marks[id_].points > questions[id_].points + 0.005:
            given, worth = plain(marks[id_].points), plain(questions[id_].points)
            words = _TOO_MANY.format(who=label(person), points=given, question=id_, worth=worth)
            notices.append(Notice("override", words, person.id))
    # Points given by hand show that the student was there, whatever the tables say.
    handed_in = person.handed_in or any(each.gives_points for each in decisions.values())
    so_far = dict(marks) if with_rubric else marks
    for question in with_rubric if handed_in else ():
        decision = decisions.get(question.id)
        is_decided = bool(decision and decision.gives_points)
        cell = person.answers.get(method_column(question.id) if has_method_points(question) else question.id, "")
        if question.points and not is_decided:
            marks[question.id] = undecided(marks[question.id], question, cell, sheet.language, decision is not None)
        if question.points and (about := about_cell(marks[question.id], question, cell, is_decided, label(person))):
            notices.append(Notice("table", about, person.id))
    waiting = {id_: so_far[id_] for id_, mark in marks.items() if mark.verdict == "pending" and id_ not in dropped}
    points = round(math.fsum(mark.points for mark in marks.values()), 9)
    most = round(sheet.max_points, 9)
    grade = grade_for(key.grade_scale, points, most) if handed_in and not waiting else ""
    issued = round(person.sheet.max_points, 6)
    return StudentResult(
        person.id,
        person.name,
        person.identifiers,
        sheet,
        handed_in,
        marks,
        manual,
        dropped,
        points,
        most,
        grade,
        issued,
        person.receipts[0] if person.receipts else "",
        waiting,
    )


def _changed_sheet(sheet: Student, overrides: Overrides) -> tuple[Student, frozenset[str]]:
    """With changed tolerances, points and rubrics. A dropped question stays, for the follow-through from it."""
    if not (overrides.questions or overrides.rubric):
        return sheet, frozenset()
    dropped: set[str] = set()

    def changed(problem: Problem, question: Question) -> Question:
        drop = False
        for change in overrides.questions:
            if change.question == question.id and change.template in (None, problem.template):
                tolerance = _tolerance(change.tolerance, question.unit) if change.tolerance else question.tolerance
                points = question.points if change.points is None else change.points
                question = replace(question, tolerance=tolerance, points=points)
                drop = drop if change.drop is None else change.drop
        if any(change.question == question.id for change in overrides.rubric):
            question = replace(question, rubric=changed_rubric(question, overrides.rubric))
        if drop:
            dropped.add(question.id)
        return replace(question, points=0.0) if drop else question

    problems = tuple(replace(p, questions=tuple(changed(p, q) for q in p.questions)) for p in sheet.problems)
    return replace(sheet, problems=problems), frozenset(dropped)
