"""Giving points by hand: one question across all papers, by its rubric."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from generator.exam.issued import PageProblem, page_path, read_page
from grader.base.text import Text
from grader.key.model import Question
from grader.kinds import kind_of
from grader.marking.overrides import AnswerOverride, RubricOverride, add_override, read_overrides
from grader.marking.results import Results, StudentResult, local
from grader.reading.limits import MAX_LENGTH
from loadcase.paper.store import Page
from loadcase.record.counting import page_receipt
from loadcase.web.guard import language
from loadcase.web.instructor.access import author, served_exam, tell
from loadcase.web.instructor.anonymous import by_handle, handle, next_paper
from loadcase.web.instructor.deciding import (
    FAULT,
    decision_on,
    draft_name,
    page_with,
    question_of,
    store,
    tokens,
    typed_points,
)

_THIS_PAPER = Text("this paper", "dieser Arbeit")
_SAVED = Text("Saved: {points} of {most} for {question}.", "Gespeichert: {points} von {most} für {question}.")
_FLAGGED = Text("The paper is on the review list.", "Die Arbeit steht auf der Liste zur Durchsicht.")
_NO_POINTS = Text(
    "Not saved: further points must be a number from −{most} to {most}.",
    "Nicht gespeichert: Weitere Punkte müssen eine Zahl von −{most} bis {most} sein.",
)
_NO_ITEM = Text(
    "Not saved: each item needs a text and a number of points.",
    "Nicht gespeichert: Jedes Kriterium braucht Text und Punkte.",
)
_RUBRIC = Text(
    "The rubric is saved, and holds for all papers.", "Die Kriterien sind gespeichert und gelten für alle Arbeiten."
)
_ZEROES = Text("Empty frames that got no points: {count}.", "Leere Felder, die keine Punkte bekommen haben: {count}.")


@dataclass
class Progress:
    """Of one question."""

    question: Question
    waiting: list[StudentResult] = field(default_factory=list)
    done: list[StudentResult] = field(default_factory=list)

    @property
    def by_tutor(self) -> dict[str, tuple[int, float]]:
        """How many each has marked, and their mean."""
        points = defaultdict(list)
        for student in self.done:
            points[student.manual[self.question.id].by].append(student.marks[self.question.id].points)
        return {name: (len(given), statistics.fmean(given)) for name, given in sorted(points.items())}


def _progress(results: Results, only: str = "") -> dict[str, Progress]:
    found: dict[str, Progress] = {}
    for student in results.handed_in:
        for question in (q for q in student.sheet.questions if only in ("", q.id) and _takes_points(q)):
            progress, mark = found.setdefault(question.id, Progress(question)), student.marks[question.id]
            if mark.waits_for in ("points", "method") and question.id in student.waiting:
                progress.waiting.append(student)
            elif question.id in student.manual and mark.verdict != "pending":
                progress.done.append(student)
    return found


def _takes_points(question: Question) -> bool:
    return bool(question.rubric) or kind_of(question).by_hand


def overview() -> str:
    results = served_exam().results()
    found = _progress(results)
    return render_template(
        "points.html",
        questions=[found[id_] for id_ in results.question_ids if id_ in found],
        to_read=len(results.waiting_for("reading")),
        by_hand=lambda question: kind_of(question).by_hand,
        handle=handle,
    )


def give_points(question: str) -> str:
    progress = _progress(served_exam().results(), question).get(question) or abort(404)
    ready = [student for student in progress.waiting if not _is_disputed(student)]
    common = {"id": question, "progress": progress, "empty": len(_empty(progress))}
    if (student := next_paper(f"points {question}", ready)) is None:
        return render_template("give_points.html", student=None, **common)
    asked = question_of(student, question)
    near, others = _pages(student, asked)
    return render_template(
        "give_points.html",
        student=student,
        handle=handle(student),
        question=asked,
        by_hand=kind_of(asked).by_hand,
        automatic=student.automatic(question),
        manual=student.manual.get(question),
        earlier=student.manual.get(question) or _set_aside(student, question),
        problem=_problem(student, question),
        page=page_with(student, asked),
        near=near,
        others=others,
        tokens=tokens(student, asked),
        draft=draft_name(student, asked, "points"),
        **common,
    )


def give() -> ResponseReturnValue:
    with served_exam().deciding:
        student = by_handle(request.form.get("paper", ""))
        question = question_of(student, request.form.get("question", ""))
        typed, note = request.form.get("extra", "").strip(), request.form.get("note", "").strip()[:MAX_LENGTH]
        extra, most = typed_points(typed or "0"), local(question.points, language())
        items = tuple(item.id for item in question.rubric if request.form.get(f"item {item.id}"))
        is_flagged = request.form.get("action") == "flag"
        fields = {"verdict": "pending"} if is_flagged else {"items": items, "extra": extra or None}
        if extra is None or abs(extra) > question.points + 0.005:
            tell(_NO_POINTS, "warning", most=most)
        elif store(student, question, decision_on(student, question, note=note, **fields), _THIS_PAPER(language())):
            points = local(by_handle(handle(student)).marks[question.id].points, language())
            draft = draft_name(student, question, "points")
            tell(_FLAGGED if is_flagged else _SAVED, draft=draft, points=points, most=most, question=question.id)
            return redirect(url_for(".give_points", question=question.id, last=handle(student)), 303)
    return redirect(url_for(".give_points", question=question.id, paper=handle(student)), 303)


def change_rubric(question: str) -> ResponseReturnValue:
    """Only what differs from the form's first state is written, so an old page takes back nobody's change."""
    exam, form = served_exam(), request.form
    with exam.deciding:
        asked = question_of(by_handle(form.get("paper", "")), question)
        rows = zip(*(form.getlist(name) for name in ("item", "text", "points", "old-text", "old-points")), strict=False)
        changed = [row for row in rows if (row[1].strip(), row[2].strip()) != row[3:]]
        if exam.fault:
            tell(FAULT, "warning")
        elif not _takes_points(asked) or not all(
            text.strip() and typed_points(points) is not None for _, text, points, *_ in changed
        ):
            tell(_NO_ITEM, "warning")
        elif changed:
            add_override(exam.folder, *(_change(asked, *row) for row in changed))
            tell(_RUBRIC)
    return redirect(url_for(".give_points", question=question, paper=form["paper"]), 303)


def _change(question: Question, id_: str, text: str, points: str, old_text: str, old_points: str) -> RubricOverride:
    """A new item goes by its text, so sending the form twice adds it once."""
    text = text.strip()[:MAX_LENGTH]
    worth = None if id_ and points.strip() == old_points else typed_points(points)
    return RubricOverride(question.id, id_ or f"added: {text}", worth, "" if text == old_text else text, author())


def empty_frames(question: str) -> ResponseReturnValue:
    """They are shown together, and get no points at one stroke."""
    exam = served_exam()
    with exam.deciding:
        progress = _progress(exam.results(), question).get(question) or abort(404)
        empty = {f"{handle(student)} {page.number}": (student, page) for student, page in _empty(progress)}
        if request.method == "GET":
            return render_template("empty_frames.html", id=question, empty=empty)
        chosen = [student for name, (student, _) in empty.items() if name in request.form.getlist("paper")]
        if chosen and not exam.fault:
            add_override(exam.folder, *(decision_on(each, question_of(each, question), items=()) for each in chosen))
    tell(FAULT if exam.fault else _ZEROES, "warning" if exam.fault else "good", count=len(chosen))
    return redirect(url_for(".give_points", question=question), 303)


def _empty(progress: Progress) -> list[tuple[StudentResult, Page]]:
    """A student who has used further pages may have answered there."""
    found = []
    for student in progress.waiting:
        entry, page = served_exam().entry(student.entry), page_with(student, progress.question)
        if entry and entry.scan and page and progress.question.id in entry.scan.empty and not entry.scan.extras:
            found.append((student, page))
    return found


def _set_aside(student: StudentResult, id_: str) -> AnswerOverride | None:
    """What was ticked before further pages came in, so that one key confirms it."""
    page = page_with(student, question_of(student, id_)) if student.automatic(id_).review else None
    entries = read_overrides(served_exam().folder).answers if page and not served_exam().fault else ()
    own = [each for each in entries if page and (each.question, each.entry) == (id_, page_receipt(page.number))]
    return own[-1] if own and own[-1].typed == student.marks[id_].typed else None


def _is_disputed(student: StudentResult) -> bool:
    """Whether it is still open which pages are this student's."""
    entry = served_exam().entry(student.entry)
    return bool(entry and entry.scan and entry.scan.is_disputed)


def _pages(student: StudentResult, question: Question) -> tuple[Sequence[Page], Sequence[Page]]:
    """The pages that are likely to have the working, and the student's other pages."""
    exam = served_exam()
    entry, desk = exam.entry(student.entry), exam.desk
    if not (entry and entry.scan and desk):
        return [], []
    problem = student.sheet.problem_of(question.id) or abort(404)
    own, near, others, goes_on = {each.id for each in problem.questions}, list[Page](), list[Page](), False
    for page in filter(None, (desk.page(scans[0]) for scans in entry.scan.pages.values())):
        goes_on = not own.isdisjoint(page.examined.boxes) or (goes_on and not page.examined.boxes)
        (near if goes_on else others).append(page)
    extras = [*filter(None, map(desk.page, entry.scan.extras))]
    return (extras, [*near, *others]) if kind_of(question).by_hand else ([*near, *extras], others)


def _problem(student: StudentResult, id_: str) -> PageProblem | None:
    folder = served_exam().folder
    problems = read_page(folder, student.sheet).problems if page_path(folder, student.sheet.file).is_file() else ()
    return next((each for each in problems if any(asked.id == id_ for asked in each.questions)), None)
