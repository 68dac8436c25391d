"""Deciding on answers."""

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from generator.exam.issued import page_path, read_page
from grader.base.text import Text
from grader.key.model import Question
from grader.kinds import kind_of
from grader.marking.matching import label
from grader.marking.results import ReviewItem, StudentResult, local
from loadcase.course.store import Objection
from loadcase.record.counting import standing
from loadcase.web.guard import language
from loadcase.web.instructor.access import author, served_exam, served_part, tell
from loadcase.web.instructor.anonymous import handle
from loadcase.web.instructor.deciding import decision_on, draft_name, question_of, store, tokens, typed_points
from loadcase.web.limits import MAX_WORDS
from loadcase.web.term.part import Part

_REVIEWED_AT_ONCE = 100
_SAVED = Text("Saved: {who}, {question}", "Gespeichert: {who}, {question}")
_NO_REPLY = Text("Write an answer for the student.", "Schreiben Sie der Person eine Antwort.")
_ANSWERED = Text(
    "Not saved: {by} has answered this objection already.",
    "Nicht gespeichert: {by} hat den Einspruch schon beantwortet.",
)
_POINTS = Text("Points must be a number from 0 to {most}.", "Die Punkte müssen eine Zahl von 0 bis {most} sein.")


def review() -> str:
    """The doubtful answers; or, for one student, all of them and each entry."""
    exam = served_exam()
    student = _student(request.args["student"]) if "student" in request.args else None
    if student:
        items = [ReviewItem(student, question, student.marks[question.id]) for question in student.sheet.questions]
    else:
        items = exam.results().doubtful
    issued = exam.build.sheets[exam.build.digests[student.sheet.id]] if student else None
    entry = exam.entry(student.entry) if student else None
    history = exam.history(issued, student.id, entry.home if entry else None) if student and issued else []
    own = (
        next((each for each in exam.build.key.students if each.id == entry.home), None)
        if entry and entry.home is not None
        else issued
    )
    return render_template(
        "review.html",
        student=student,
        objections=_objections(exam, student) if isinstance(exam, Part) else [],
        items=items[:_REVIEWED_AT_ONCE],
        count=len(items),
        own=own,
        is_exposed=bool(own and exam.is_exposed(own)),
        history=history,
        standing=standing(history),
        build=exam.build,
        tokens=tokens,
        draft=draft_name,
        handle=handle,
        by_hand=lambda question: kind_of(question).by_hand,
        wording=_wording,
    )


def override() -> ResponseReturnValue:
    with served_exam().deciding:
        student = _student(request.form.get("student", ""))
        question, action = question_of(student, request.form.get("question", "")), request.form.get("action")
        points = None if action in ("correct", "automatic") else typed_points(request.form.get("points", ""))
        verdict, note = "correct" if action == "correct" else None, request.form.get("note", "").strip()
        decision, alone = (
            decision_on(student, question, points=points, verdict=verdict, note=note),
            request.form.get("alone"),
        )
        if action not in ("correct", "automatic") and (points is None or not 0 <= points <= question.points + 0.005):
            tell(_POINTS, "warning", most=local(question.points, language()))
        elif store(student, question, decision, label(student)):
            tell(_SAVED, draft=draft_name(student, question, "review"), who=label(student), question=question.id)
        elif question.id in student.manual:  # and so no longer on the list
            alone = "1"
    return redirect(url_for(".review", student=student.id if alone else None), 303)


def answer() -> ResponseReturnValue:
    """To an objection. Points that differ from the mark's are a decision like any other."""
    part, number = served_part(), request.form.get("objection", type=int)
    reply, typed = request.form.get("reply", "").strip()[:MAX_WORDS], request.form.get("points", "")
    with part.deciding:
        objection = next((each for each in part.objections() if each.number == number), None) or abort(404)
        item = _objected(part, objection) or abort(404)
        student, question, points = item.student, item.question, typed_points(typed)
        is_kept = item.mark.verdict != "pending" and points == typed_points(local(item.mark.points, "en"))
        if objection.answer is not None:
            if (objection.answer, objection.author) != (reply, author()):
                tell(_ANSWERED, "warning", by=objection.author)
        elif not reply or points is None or not 0 <= points <= question.points + 0.005:
            tell(_POINTS if reply else _NO_REPLY, "warning", most=local(question.points, language()))
            return review(), 422
        elif store(
            student, question, None if is_kept else decision_on(student, question, points=points), label(student)
        ):
            part.term.store.answer(objection.number, reply, author())
            tell(_SAVED, draft=draft_name(student, question, "objection"), who=label(student), question=question.id)
        else:
            return review(), 409
    return redirect(url_for(".review", student=student.id if request.form.get("alone") else None), 303)


def _objections(part: Part, student: StudentResult | None) -> list[tuple[Objection, ReviewItem]]:
    """The open ones; or all of one student."""
    found = part.objections(student.id) if student else part.open_objections()
    return [(each, item) for each in found if (item := _objected(part, each))]


def _objected(part: Part, objection: Objection) -> ReviewItem | None:
    student = part.result_of(objection.student)
    question = next((q for q in student.sheet.questions if q.id == objection.question), None) if student else None
    return ReviewItem(student, question, student.marks[question.id]) if student and question else None


def _student(id_: str) -> StudentResult:
    return next((each for each in served_exam().results().students if each.id == id_), None) or abort(404)


def _wording(student: StudentResult, question: Question) -> str:
    """A key from before it held the questions' texts may still have them in its pages."""
    folder = served_exam().folder
    if question.text or not page_path(folder, student.sheet.file).is_file():
        return question.text
    asked = (each for problem in read_page(folder, student.sheet).problems for each in problem.questions)
    return Markup(next((each.text for each in asked if each.id == question.id), ""))
