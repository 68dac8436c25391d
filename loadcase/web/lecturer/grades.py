"""Trying and fixing a grade scale, and what leaves the server: the gradebook, the links and the office's list."""

import io
import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from flask import abort, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.text import Text
from grader.key.gradescale import PRESETS, grade_scale
from grader.report.office import place_for
from grader.tables.office.filling import fill_list
from grader.tables.office.spelling import GRADE_FORMS, Spelling
from loadcase.course import editing
from loadcase.course.file import PartName
from loadcase.course.links import links_csv
from loadcase.course.names import LINKS_FILE, RESULTS_FOLDER, ROSTERS_FOLDER
from loadcase.course.results import CourseResults
from loadcase.course.standing import Ledger, Scale, Sitting
from loadcase.web.instructor.access import tell
from loadcase.web.lecturer import forms
from loadcase.web.lecturer.forms import attempt, changed, course, done, part_named, served_term, text
from loadcase.web.lecturer.uploads import safe_name

_BIN = 2.5  # percent
_GRADEBOOKS = {"gradebook.xlsx": CourseResults.gradebook_xlsx, "gradebook.csv": CourseResults.gradebook_csv}
_FIXED = Text("Fixed the grade scale of {part}: {scale}.", "Notenschlüssel von {part} festgelegt: {scale}.")
_FILLED = Text("Filled in {name}. Rows: {count}.", "{name} ausgefüllt. Zeilen: {count}.")
_NO_FILE = Text("Choose the office's file first.", "Wählen Sie zuerst die Datei des Prüfungsamts.")
_ORDER = Text(
    "Each grade needs a percentage from 0 to 100, and a better grade a higher one.",
    "Jede Note braucht einen Prozentsatz von 0 bis 100, und eine bessere Note einen höheren.",
)
_NOT_TRIED = Text("{why} This is the scale in use.", "{why} Dies ist der geltende Schlüssel.")


def _tried(scale: Scale, fields: Mapping[str, str]) -> Scale:
    """With the percentages of the form, or evenly between its two ends."""
    better = [step.grade for step in scale[:-1]]
    least = [forms.as_number(fields.get(f"least-{grade}", "")) for grade in better]
    if fields.get("action") == "even" and len(better) > 1 and least[0] and least[-1]:
        step = (least[0] - least[-1]) / (len(better) - 1)
        least = [round(least[0] - index * step, 2) for index in range(len(better))]
    values = [value for value in least if value and value <= 100]
    if len(values) < len(better) or values != sorted(set(values), reverse=True):
        raise forms.refusal(_ORDER)
    return grade_scale(dict(zip(better, values, strict=True)) | {scale[-1].grade: 0})


def _sittings(results: CourseResults, name: PartName, scale: Scale | None = None) -> dict[str, Sitting]:
    ledger = Ledger(course().file, results.marked, {name.stem: scale}) if scale else results.ledger
    found = {each.id: getattr(ledger.standing(each), name.role) for each in course().record.students}
    return {id_: sitting for id_, sitting in found.items() if sitting and sitting.passed is not None}


def grades(filled: str = "", notices: list[Text] | None = None) -> str:
    results = served_term().results()
    names = [each for each in course().file.names if each.role != "sheet" and each.stem in results.parts]
    name = next((each for each in names if each.slug == request.values.get("part")), names[0] if names else None)
    page = {"names": names, "name": name, "forms": GRADE_FORMS, "filled": filled, "notices": notices or []}
    if name is None:
        return render_template("grades.html", **page)
    used = results.ledger.scales[name.stem]
    scale = used or grade_scale(PRESETS["german"])
    if any(field.startswith("least-") for field in request.args):
        try:
            scale = _tried(scale, request.args)
        except InputError as error:
            tell(_NOT_TRIED, "warning", why=error)
    before, after = _sittings(results, name), _sittings(results, name, scale)
    return render_template(
        "grades.html",
        **page,
        scale=scale,
        has_scale=bool(used),
        is_trial=tuple(scale) != tuple(used),
        counts=Counter(each.grade for each in after.values()),
        bins=Counter(min(int(each.percent / _BIN + 1e-7), int(100 / _BIN) - 1) * _BIN for each in after.values()),
        width=_BIN,
        passed=sum(bool(each.passed) for each in after.values()),
        moved=sum(each.grade != before[id_].grade for id_, each in after.items()) if used else 0,
        pending=sum(getattr(each, name.role) is not None for each in results.students) - len(after),
    )


def fix_scale() -> ResponseReturnValue:
    name = part_named(text("part"))

    def action() -> str:
        scales = served_term().results().ledger.scales
        scale = _tried(scales.get(name.stem) or grade_scale(PRESETS["german"]), request.form)
        table = {step.grade: int(step.minimum) if step.minimum.is_integer() else step.minimum for step in scale}

        def edit(document: editing.Table) -> None:
            editing.put(editing.below(document, "parts", name.stem), "grade_scale", table)

        served_term().change(lambda old: editing.edited(old, edit))
        done(_FIXED, part=name.stem, scale="; ".join(f"{grade} ≥ {least} %" for grade, least in table.items()))
        return url_for(".grades", part=name.slug)

    return attempt(action, grades)


def fill() -> ResponseReturnValue:
    """The page that follows names who is unmatched, and offers the file."""
    term, file = served_term(), request.files.get("file")

    def edit(document: editing.Table) -> None:
        editing.put(document, "office", {name: text(name) for name in ("grades", "absent") if text(name)} or None)

    try:
        if not (file and file.filename):
            raise forms.refusal(_NO_FILE)
        spelling, sitting = (
            Spelling(text("grades"), text("absent")),
            part_named(text("sitting")) if text("sitting") else None,
        )
        if changed("grades", "absent"):
            term.change(lambda old: editing.edited(old, edit))
        outcomes = (results := term.results(final=True)).outcomes(sitting)
        name = safe_name(file.filename).removesuffix(".py")
        write_file(given := term.folder / ROSTERS_FOLDER / "office" / name, file.read())
        target = place_for(given, term.folder / RESULTS_FOLDER, list(map(Path, (*_GRADEBOOKS, LINKS_FILE))))
        filled = fill_list(given, outcomes, spelling)
        write_file(target, filled.content)
    except InputError as error:
        return forms.refused(error, grades)
    done(_FILLED, name=name, count=filled.written)
    return grades(name, filled.notices + results.notices())


def download(name: str) -> ResponseReturnValue:
    term, content = served_term(), b""
    if name == LINKS_FILE:
        content = links_csv(term.course, term.tokens(), request.url_root).encode()
    elif name in _GRADEBOOKS:
        made = _GRADEBOOKS[name](term.results(final=True))
        content = made if isinstance(made, bytes) else str(made).encode()
    elif re.fullmatch(r"\w[\w.-]*", name) and (path := term.folder / RESULTS_FOLDER / name).is_file():
        content = path.read_bytes()
    return send_file(io.BytesIO(content or abort(404)), as_attachment=True, download_name=name)
