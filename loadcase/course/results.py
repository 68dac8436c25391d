"""A marked course, and the files that are made of it."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from generator.exam.staging import refuse_halfway
from grader.base.bulk import collector_paused
from grader.base.errors import InputError
from grader.base.text import Text
from grader.key.file import load_key
from grader.marking.grading import grade
from grader.marking.matching import label
from grader.marking.overrides import read_overrides
from grader.marking.results import Results, plain, rounded
from grader.report.office import refuse_unless_final
from grader.report.workbook import Page, Row, workbook
from grader.tables.office.filling import Outcome
from grader.tables.sheets import listed
from grader.tables.writing import csv_text
from loadcase.course.file import PartName
from loadcase.course.folder import Course
from loadcase.course.standing import Ledger, Marked, Standing, marked
from loadcase.course.store import CourseStore
from loadcase.record.gathering import gathered, own_table

STALE = Text(
    "{file} has changed since it was last applied, so the earlier rules still hold.",
    "{file} wurde geändert, seit sie zuletzt übernommen wurde. Es gelten noch die früheren Regeln.",
)
_UNBUILT = Text("Not built yet, and so not counted: {parts}.", "Noch nicht erzeugt und daher nicht gezählt: {parts}.")
_UNOPENED = Text(
    "Not opened yet, and so not counted: {parts}.", "Noch nicht geöffnet und daher nicht gezählt: {parts}."
)
_EDITED = Text(
    "Edited after they were built, so the marks follow their earlier version: {parts}.",
    "Nach dem Erzeugen geändert; die Bewertung folgt noch der früheren Fassung: {parts}.",
)
_TOO_FEW = Text(
    "Admission needs more passed sheets than the course has so far.",
    "Die Zulassung verlangt mehr bestandene Blätter, als der Kurs bisher hat.",
)
_NAMESAKE = Text(
    "{old} has left the roster, and {new} is in it. If that is one student, their work is lost to them until you "
    'say so: upload the roster again, or write former_ids = {{ "{new_id}" = "{old_id}" }}.',
    "{old} fehlt in der Kursliste, und {new} steht darin. Falls das dieselbe Person ist, fehlen ihr ihre Abgaben, bis "
    'Sie das angeben: Laden Sie die Liste erneut hoch oder schreiben Sie former_ids = {{ "{new_id}" = "{old_id}" }}.',
)
_STRANGERS = Text(
    "{part}: these have handed in, but are not in the roster, so their points reach nobody: {who}.",
    "{part}: Diese Personen haben abgegeben, stehen aber nicht in der Kursliste; ihre Punkte zählen nicht: {who}.",
)
_UNCOUNTED = Text(
    "{part} does not count for these students, who were not admitted to it: {who}. To count it, make an exception.",
    "{part} zählt nicht für diese dazu nicht zugelassenen Personen: {who}. Mit einer Ausnahme zählt es doch.",
)
_TO_REVIEW = Text(
    "{part}: these students have answers to review, so their points may still change: {who}.",
    "{part}: Diese Personen haben zu prüfende Antworten; ihre Punkte können sich noch ändern: {who}.",
)
_OBJECTIONS = Text(
    "These students wait for the answer to an objection: {who}.", "Auf die Antwort zu einem Einspruch warten: {who}."
)
_IN_PART = Text("{part}: {words}")
_HEADS = {
    "id": Text("ID", "Kennung"),
    "name": Text("Name"),
    "group": Text("Group", "Gruppe"),
    "sheet_points": Text("Sheets", "Blätter"),
    "sheet_max_points": Text("Out of", "Von"),
    "admitted": Text("Admitted", "Zugelassen"),
    "bonus": Text("Bonus"),
    "sits_resit": Text("Resit", "Nachklausur"),
    "points": Text("Points", "Punkte"),
    "grade": Text("Grade", "Note"),
    "status": Text("Status"),
}
_WORDS = {
    "yes": Text("yes", "ja"),
    "no": Text("no", "nein"),
    "pending": Text("pending", "offen"),
    "passed": Text("passed", "bestanden"),
    "failed": Text("failed", "nicht bestanden"),
    "absent": Text("absent", "nicht teilgenommen"),
    "not admitted": Text("not admitted", "nicht zugelassen"),
}


@dataclass
class CourseResults:
    course: Course
    parts: Mapping[str, Results]  # those that are built, by stem
    marked: Mapping[str, Marked]
    objections: Sequence[str]  # the student of each that is open
    ledger: Ledger = field(init=False)

    def __post_init__(self) -> None:
        self.ledger = Ledger(self.course.file, self.marked)

    @cached_property
    def students(self) -> list[Standing]:
        return [self.ledger.standing(each) for each in self.course.record.students]

    def notices(self, brief: bool = False) -> list[Text]:
        """If ``brief``, without what the overview's table shows."""
        course, names, rule = self.course, self.course.file.names, self.course.file.admission
        notices = about_namesakes(course)
        if not brief:
            notices += [STALE.format(file=course.source)] if course.is_stale() else []
            notices += [_TOO_FEW] if rule and (rule.sheets or 0) > len(course.file.sheets) else []
            notices += [_OBJECTIONS.format(who=listed(dict.fromkeys(self.objections)))] if self.objections else []
        parts = {
            _UNBUILT: [each.stem for each in names if each.stem not in self.parts and not brief],
            _UNOPENED: [] if brief else self.ledger.unopened,
            _EDITED: [each.stem for each in names if each.stem in self.parts and course.is_edited(each)],
        }
        notices += [words.format(parts=listed(stems)) for words, stems in parts.items() if stems]
        for stem, results in self.parts.items():
            notices += [_IN_PART.format(part=stem, words=n.message) for n in results.notices if n.kind != "missing"]
            people = {
                _STRANGERS: [label(each) for each in results.handed_in if course.member(each.id) is None],
                _UNCOUNTED: [label(each.student) for each in self.students if stem in each.uncounted],
                _TO_REVIEW: [] if brief else list(dict.fromkeys(label(each.student) for each in results.doubtful)),
            }
            notices += [words.format(part=stem, who=listed(who)) for words, who in people.items() if who]
        return notices

    def outcomes(self, sitting: PartName | None = None) -> list[Outcome]:
        """For the exam office: the final grades, or those of one sitting."""
        course = self.course
        if course.is_stale():
            raise InputError(f"{STALE.format(file=course.source)('en')} Run `loadcase course build` first.")
        for part in (each for each in course.file.names if each.role != "resit" or each == sitting):
            if part.stem not in self.parts:
                raise InputError(
                    f"{course.source}: {part.stem} is not built, so no grade is final. Build or remove it."
                )
        for stem, results in self.parts.items():
            refuse_unless_final(results, course.folder / stem)
        if not (self.ledger.scales and all(self.ledger.scales.values())):
            raise InputError(f'{course.source}: there are no grades. It needs an exam, and grade_scale = "german".')
        if sitting is None:
            return [Outcome(s.student.id, s.student.name, s.grade, bool(s.admitted or s.final)) for s in self.students]
        written = ((s, s.exam if sitting.role == "exam" else s.resit) for s in self.students)
        return [Outcome(s.student.id, s.student.name, its.grade if its else "", s.sits(sitting)) for s, its in written]

    def gradebook_csv(self) -> str:
        """With English words and decimal points, for other programs to read."""
        rows: list[Row] = [[*self._header()], *(self._row(each, "en") for each in self.students)]
        return csv_text([cell if isinstance(cell, str) else plain(cell) for cell in row] for row in rows)

    def gradebook_xlsx(self) -> bytes:
        language = self.course.file.language
        header = [_HEADS[name](language) if name in _HEADS else name for name in self._header()]
        rows = [self._row(each, language) for each in self.students]
        return workbook([Page(Text("Gradebook", "Notenliste")(language), header, rows, width=12)])

    def _stems(self, *roles: str) -> list[str]:
        return [each.stem for each in self.course.file.names if each.role in roles and each.stem in self.parts]

    def _header(self) -> list[str]:
        sheets = [*self._stems("sheet"), "sheet_points", "sheet_max_points", "admitted", "bonus"]
        return [
            "id",
            "name",
            "group",
            *sheets,
            *self._stems("exam", "resit"),
            "sits_resit",
            "points",
            "grade",
            "status",
        ]

    def _row(self, standing: Standing, language: str) -> Row:
        student, final = standing.student, standing.final

        def points(*roles: str) -> Row:
            scores = (self.marked[stem].of(student) for stem in self._stems(*roles))
            return [rounded(each.points) if each.handed_in else "" for each in scores]

        def word(value: bool | None) -> str:
            return "" if value is None else _WORDS["yes" if value else "no"](language)

        return [
            *(student.id, student.name, student.group, *points("sheet")),
            *(rounded(standing.sheet_points), rounded(standing.sheet_most), word(standing.admitted)),
            *(rounded(standing.bonus), *points("exam", "resit"), word(standing.sits_resit)),
            *(rounded(final.points) if final else "", standing.grade, _WORDS[status(standing)](language)),
        ]


def about_namesakes(course: Course) -> list[Text]:
    return [_NAMESAKE.format(old=label(a), new=label(b), old_id=a.id, new_id=b.id) for a, b in course.namesakes()]


def status(standing: Standing) -> str:
    if standing.final is None:
        return {True: "absent", False: "not admitted", None: "pending"}[standing.admitted]
    return {True: "passed", False: "failed", None: "pending"}[standing.final.passed]


def mark_course(course: Course) -> CourseResults:
    """Each part from its record and its answers.csv."""
    with collector_paused():
        parts = {each.stem: _mark(course.folder / each.stem) for each in course.file.names if course.is_built(each)}
    with closing((store := CourseStore(course.folder)).database):
        objections = [each.student for each in store.open_objections()]
    return CourseResults(course, parts, {stem: marked(results) for stem, results in parts.items()}, objections)


def _mark(folder: Path) -> Results:
    refuse_halfway(folder)
    key = load_key(folder)
    found = gathered(folder, key, own_table(folder), in_course=True)
    return grade(key, found.submissions, read_overrides(folder), found.notices)
