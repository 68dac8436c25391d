"""From the marks of the parts to admission, bonus, resit and final grade. No files are touched."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple

from grader.base.errors import InputError
from grader.key.gradescale import grade_for
from grader.key.ids import normal_id
from grader.key.model import GradeStep
from grader.marking.results import Results, StudentResult
from loadcase.course import times
from loadcase.course.file import Admission, Bonus, CourseFile, PartName, Role
from loadcase.course.folder import Member

Scale = Sequence[GradeStep]

_SLACK = 1e-8  # of a share, as in `grade_for`
_USUAL_PASS = "4.0", "4,0"


class Score(NamedTuple):
    points: float
    most: float
    handed_in: bool = False
    pending: bool = False
    at_best: float = 0.0  # once all that is pending has its points


@dataclass(frozen=True)
class Marked:
    """One part. Students go by their `normal_id`."""

    scores: Mapping[str, Score]
    absent: Score  # for somebody who has no sheet
    scale: Scale = ()
    is_written: bool = False  # by anybody

    def of(self, student: Member) -> Score:
        """Under the id with which they have handed it in."""
        own = [self.scores[id_] for id_ in student.ids if id_ in self.scores]
        return next((each for each in own if each.handed_in), own[-1] if own else self.absent)


@dataclass(frozen=True)
class Sitting:
    stem: str
    written: float  # points
    bonus: float  # as far as it counts
    most: float
    grade: str  # empty without a scale, and while it is not final
    passed: bool | None  # None while it is not final
    place: float  # orders two sittings, the better first

    @property
    def points(self) -> float:
        return round(self.written + self.bonus, 9)

    @property
    def percent(self) -> float:
        return 100 * self.points / self.most if self.most else 0.0


@dataclass(frozen=True)
class Standing:
    """None stands for what cannot be told yet."""

    student: Member
    sheets: dict[str, Score]
    passed_sheets: int
    admitted: bool | None
    bonus: float
    sits_resit: bool | None
    exam: Sitting | None  # if it was written and counts
    resit: Sitting | None
    uncounted: tuple[str, ...]  # sittings that were written without the right to

    @property
    def sheet_points(self) -> float:
        return round(math.fsum(each.points for each in self.sheets.values()), 9)

    @property
    def sheet_most(self) -> float:
        return round(math.fsum(each.most for each in self.sheets.values()), 9)

    @property
    def final(self) -> Sitting | None:
        """The better one, and of two alike the later. One that is not final yet comes before both."""
        sittings = [each for each in (self.resit, self.exam) if each]
        return min(sittings, key=_rank, default=None)

    @property
    def grade(self) -> str:
        return self.final.grade if self.final else ""

    @property
    def pending(self) -> bool:
        return any(each.pending for each in self.sheets.values()) or bool(self.final and self.final.passed is None)

    def sits(self, part: PartName) -> bool:
        """In doubt they do."""
        return {"sheet": True, "exam": self.admitted, "resit": self.sits_resit}[part.role] is not False


def _rank(sitting: Sitting) -> tuple[bool, bool, float]:
    return (sitting.passed is not None, not sitting.passed, sitting.place if sitting.passed else 0)


def marked(results: Results) -> Marked:
    scores = {normal_id(student.id): _score(student) for student in results.students}
    most = max((each.most for each in scores.values()), default=0.0) or results.key.students[0].max_points
    return Marked(scores, Score(0.0, most), results.key.grade_scale, any(each.handed_in for each in scores.values()))


def _score(student: StudentResult) -> Score:
    if not student.pending:
        return Score(student.points, student.max_points, student.handed_in, False, student.points)
    waiting = (q.points - student.marks[q.id].points for q in student.sheet.questions if q.id in student.waiting)
    return Score(student.points, student.max_points, student.handed_in, True, student.points + math.fsum(waiting))


class Ledger:
    """``parts`` go by their stems. One that is not among them does not count."""

    def __init__(
        self, file: CourseFile, parts: Mapping[str, Marked], scales: Mapping[str, Scale] | None = None
    ) -> None:
        """``scales`` are on trial."""
        self.file, self.parts = file, parts
        names = [each for each in file.names if each.stem in parts]
        sheets, now = [each for each in names if each.role == "sheet"], datetime.now(UTC)
        self.unopened = [s.stem for s in sheets if not (parts[s.stem].is_written or times.is_open(file, s, now))]
        """Sheets that nobody has had a chance to hand in do not count."""
        self._sheets = [each.stem for each in sheets if each.stem not in self.unopened]
        self._sittings: dict[Role, str] = {each.role: each.stem for each in names if each.role != "sheet"}
        self.scales: dict[str, Scale] = {}
        earlier: Scale = ()
        for part in (each for each in names if each.role != "sheet"):
            own = (scales or {}).get(part.stem) or file.terms(part).grade_scale or parts[part.stem].scale
            earlier = self.scales[part.stem] = own or file.grade_scale or earlier
        self._passes = {stem: pass_share(scale, file.passing_grade) for stem, scale in self.scales.items()}

    def standing(self, student: Member) -> Standing:
        file = self.file
        sheets, exemption = {stem: self.parts[stem].of(student) for stem in self._sheets}, file.exemption(student.ids)
        now = list(sheets.values())
        at_best = [each._replace(points=each.at_best) if each.pending else each for each in now]
        admitted = (
            True if _is_admitted(file.admission, now) else None if _is_admitted(file.admission, at_best) else False
        )
        if exemption and exemption.admitted is not None:
            admitted = exemption.admitted
        bonus = _bonus(file.bonus, now)
        is_bonus_final = math.isclose(bonus, _bonus(file.bonus, at_best))
        exam = self._sitting("exam", student, bonus, is_bonus_final and admitted is not None)
        sits_resit = self._sits_resit(admitted, exam)
        if exemption and exemption.resit is not None:
            sits_resit = exemption.resit
        carries = bool(file.bonus and file.bonus.resit)
        is_final = (is_bonus_final or not carries) and (admitted is not None or bool(sits_resit))
        resit = self._sitting("resit", student, bonus if carries else 0.0, is_final)
        uncounted = [each.stem for each, may in ((exam, admitted), (resit, sits_resit)) if each and may is False]
        exam, resit = (each if each and each.stem not in uncounted else None for each in (exam, resit))
        passed = _passed(file.admission, now)
        return Standing(student, sheets, passed, admitted, bonus, sits_resit, exam, resit, tuple(uncounted))

    def _sits_resit(self, admitted: bool | None, exam: Sitting | None) -> bool | None:
        if not admitted or self.file.retake == "all":
            return admitted
        if exam:
            return None if exam.passed is None else not exam.passed
        return True if "exam" in self._sittings and self.parts[self._sittings["exam"]].is_written else None

    def _sitting(self, role: Role, student: Member, bonus: float, is_final: bool) -> Sitting | None:
        stem = self._sittings.get(role)
        if stem is None or not (score := self.parts[stem].of(student)).handed_in:
            return None
        if (
            self.file.bonus
            and self.file.bonus.needs_pass
            and not _reaches(score.points, score.most, self._passes[stem])
        ):
            bonus = 0.0
        if score.pending or not is_final:
            return Sitting(stem, score.points, bonus, score.most, "", None, 0)
        scale, points = self.scales[stem], score.points + bonus
        grade, passed = grade_for(scale, points, score.most), _reaches(points, score.most, self._passes[stem])
        place = [step.grade for step in scale].index(grade) if grade else -points / (score.most or 1)
        return Sitting(stem, score.points, bonus, score.most, grade, passed, place)


def pass_share(scale: Scale, passing_grade: str | None) -> float:
    """By default 4.0 passes, or else the second worst grade. Without a scale, half of the points do."""
    least = {step.grade: step.minimum / 100 for step in scale}
    if scale and passing_grade and passing_grade not in least:
        raise InputError(
            f"The passing_grade '{passing_grade}' is not in the grade scale. Use one of: {', '.join(least)}."
        )
    named = (least[grade] for grade in (passing_grade or "", *_USUAL_PASS) if least.get(grade))
    return next(named, min(filter(None, least.values()), default=0.5))


def _reaches(points: float, most: float, share: float) -> bool:
    return points >= (share - _SLACK) * most


def _passed(rule: Admission | None, sheets: Sequence[Score]) -> int:
    return sum(each.handed_in and _reaches(each.points, each.most, rule.passing if rule else 0.5) for each in sheets)


def _totals(sheets: Sequence[Score]) -> tuple[float, float]:
    return math.fsum(each.points for each in sheets), math.fsum(each.most for each in sheets)


def _is_admitted(rule: Admission | None, sheets: Sequence[Score]) -> bool:
    if rule is None:
        return True
    return _reaches(*_totals(sheets), rule.points or 0) and _passed(rule, sheets) >= (rule.sheets or 0)


def _bonus(rule: Bonus | None, sheets: Sequence[Score]) -> float:
    points, most = _totals(sheets)
    if rule is None or not most:
        return 0.0
    if rule.most is None:
        return max((bonus for least, bonus in rule.steps.items() if _reaches(points, most, least)), default=0.0)
    return round(rule.most * min(max((points / most - rule.start) / (1 - rule.start), 0), 1), 9)
