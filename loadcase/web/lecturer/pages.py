"""The course's routes, and its overview."""

from dataclasses import dataclass
from datetime import UTC, datetime
from statistics import fmean

from flask import Blueprint, redirect, render_template, request, url_for
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue

from grader.base.errors import InputError
from grader.marking.results import local
from loadcase.course import times
from loadcase.course.file import PartName
from loadcase.course.results import CourseResults
from loadcase.web.guard import language
from loadcase.web.instructor import access
from loadcase.web.lecturer import building, catalogue, forms, grades, people, roster, rules, sheets, uploads
from loadcase.web.lecturer.forms import served_term
from loadcase.web.limits import MAX_UPLOAD
from loadcase.web.term.part import Outcome, Part

pages = Blueprint("course", __name__, url_prefix="/instructor", template_folder="layouts")
pages.before_request(access.require_secret)
pages.post("/start")(rules.start)
pages.get("/rules")(rules.rules)
pages.post("/rules")(rules.save_rules)
pages.post("/rules/take-over")(rules.take_over)
pages.get("/log")(rules.log)
pages.get("/students")(people.students)
pages.get("/student")(people.student)
pages.post("/student/link")(people.replace_link)
pages.post("/student/exception")(people.exempt)
pages.get("/extensions")(people.extensions)
pages.post("/extensions")(people.extend)
pages.post("/extensions/remove")(people.remove_extension)
pages.get("/tutors")(people.tutors)
pages.post("/tutors")(people.add_tutor)
pages.post("/tutors/revoke")(people.revoke_tutor)
pages.get("/roster")(roster.roster)
pages.post("/roster")(roster.upload_roster)
pages.post("/roster/use")(roster.use_roster)
pages.get("/catalogue")(catalogue.browse)
pages.get("/catalogue/figure")(catalogue.figure)
pages.get("/catalogue/exercise")(catalogue.exercise)
pages.post("/catalogue/add")(sheets.add_problem)
pages.post("/catalogue/upload")(uploads.upload_exercise)
pages.post("/setup")(sheets.new_part)
pages.get("/setup/<part>")(sheets.setup)
pages.post("/setup/<part>")(sheets.save_sheet)
pages.post("/setup/<part>/times")(sheets.save_times)
pages.post("/setup/<part>/remove")(sheets.remove_part)
pages.get("/setup/<part>/preview")(sheets.preview)
pages.get("/setup/<part>/print.pdf")(building.print_file)
pages.get("/build")(building.progress)
pages.post("/build")(building.build)
pages.get("/grades")(grades.grades)
pages.post("/grades/scale")(grades.fix_scale)
pages.post("/grades/fill")(grades.fill)
pages.get("/files/<name>")(grades.download)


@pages.before_request
def _needs_a_course() -> ResponseReturnValue | None:
    if served_term().is_started or request.endpoint in ("course.overview", "course.start"):
        return None
    return redirect(url_for(".overview"), 303)


@pages.context_processor
def _for_every_page() -> dict[str, object]:
    term = served_term()
    return {"course": term.course if term.is_started else None}


@pages.record_once
def _add_helpers(state: BlueprintSetupState) -> None:
    state.app.jinja_env.globals.update(
        time_field=forms.time_field,
        short=forms.shortened,
        exact=lambda value: local(value, language(), 6),
        as_options=lambda names: [(name, name) for name in names],
        MAX_UPLOAD=MAX_UPLOAD,
    )


@dataclass
class _Line:
    name: PartName
    title: str
    state: str = "draft"
    part: Part | None = None
    outcome: Outcome | None = None
    fault: str = ""
    without_sheet: int = 0
    counts: dict[str, float | None] | None = None

    @property
    def choice(self) -> tuple[str, str]:
        return self.name.slug, self.title


@pages.get("/", strict_slashes=False)
def overview() -> str:
    term = served_term()
    if not term.is_started:
        return rules.first_page()
    results: CourseResults | None = None
    lines, fault = [_line(name) for name in term.course.file.names], ""
    if not (term.is_marking_first or any(line.fault and not line.counts for line in lines if line.state != "draft")):
        try:
            results = term.results(known={line.name.stem: line.outcome for line in lines if line.outcome})
        except InputError as error:
            fault = str(error)
    return render_template(
        "course.html",
        lines=lines,
        fault=fault,
        results=results,
        is_marking=term.is_marking_first,
        is_building=term.builder.is_running,
    )


def _line(name: PartName) -> _Line:
    term = served_term()
    line = _Line(name, name.stem)
    if term.is_marking_first and term.course.is_built(name):
        line.state = "loading"
        return line
    try:
        if (part := term.part(name.slug)) is None:
            line.title = sheets.title_of(name)
            return line
        line.part, line.title, line.state = part, part.build.key.title, _state(part)
        line.without_sheet, line.outcome = building.without_sheet(part), part.outcome()
        results = line.outcome.shown
        final = [each.percent for each in results.handed_in if not each.pending]
        line.fault, line.counts = (
            part.fault,
            {"handed_in": len(results.handed_in), "mean": fmean(final) if final else None},
        )
        line.counts |= {"review": len(results.doubtful) + len(part.open_objections())}
        line.counts |= {"pending": len(results.review) - len(results.doubtful)}
    except InputError as error:
        line.fault = str(error)
    return line


def _state(part: Part) -> str:
    now, deadline = datetime.now(UTC), part.common_rules.deadline
    if part.released.keys() & part.build.sheets.keys() or (part.release_time and part.release_time <= now):
        return "released"
    if not part.takes_answers:
        return "paper"
    if not part.is_open:
        return "closed" if times.opening(part.term.course.file, part.name) is False else "coming"
    return "over" if deadline and deadline < now else "open"
