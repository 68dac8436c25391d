"""What a build tells the instructor about its result."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from generator.exam.issuing import Issue, Job
from generator.exam.setting.dealing import answered_otherwise, changed_answers
from generator.exam.setting.exam import Exam
from generator.render.pdf import prints_link
from grader.base.errors import InputError, did_you_mean
from grader.base.tomlfile import place
from grader.key.ids import normal_id
from grader.key.model import Key, Student
from grader.kinds import key_text
from grader.marking.decisions import tie_to_replaced_sheets
from grader.marking.mistakes import FEEDBACK
from grader.marking.overrides import OVERRIDES_FILE, read_overrides

_NAMED = 8  # ids in one notice


def about_the_sheets(exam: Exam, job: Job, key: Key, issues: Sequence[Issue]) -> list[str]:
    notices = about_fixed_choices(exam) if issues else []
    notices += _same_answers(exam, key) if issues and exam.file.groups else []
    notices += _doubts(exam, issues) + _unlike_the_others(exam, issues)
    return notices + _unknown_credit(exam, key) + _unprinted_link(exam, job)


def about_fixed_choices(exam: Exam) -> list[str]:
    notices = []
    for problem in exam.problems:
        for template, choices in problem.fixed.items():
            taken = ", ".join(f"{name} = {' or '.join(labels)}" for name, labels in choices.items())
            other = "" if problem.pool else " Choose otherwise with `set`."
            where = place(exam.path, ["problems", problem.number - 1])
            notices.append(f"{where}: for equal work, {template} has {taken} on every sheet.{other}")
    return notices


def about_other_answers(exam: Exam, issued: Sequence[Student]) -> list[str]:
    """A mended writer or solver changes the answers of an exercise that is itself unchanged."""
    changed = {student.id: answered_otherwise(exam, student) for student in issued}
    if not (students := [student for student in issued if changed[student.id]]):
        return []
    questions = ", ".join(sorted({id_ for ids in changed.values() for id_ in ids}))
    return [
        f"Today's release gives other right answers to {questions} than the keys of {listed(students)}. Those keys "
        "stay, while new sheets get today's answers. --keep-variants brings all keys up to date."
    ]


def about_drawing_again(issued: Sequence[Student], key: Key) -> list[str]:
    pairs = _paired(issued, key)
    gone = [old for old, new in pairs if new is None]
    other = [old for old, new in pairs if new and _setting(old) != _setting(new)]
    notices = [f"Not in the exam any more: {listed(gone)}."] if gone else []
    stale = "Sheets printed and answers entered before do not fit the new key"
    notices += [f"{stale}: {listed(other)}."] if other else []
    relinked = [old for old, new in pairs if new and old.token and old.token != new.token]
    return notices + (
        [f"These have new links, and their old ones lead nowhere: {listed(relinked)}."] if relinked else []
    )


def about_decisions(folder: Path, before: Key, key: Key) -> list[str]:
    """Sets aside the decisions on sheets that were drawn again."""
    try:
        count = tie_to_replaced_sheets(folder, before, key)
    except InputError as error:
        return [f"Decisions on the earlier sheets could not be set aside, so remove them yourself. {error}"]
    return [f"Decisions in {OVERRIDES_FILE} that are set aside with their sheets: {count}."] if count else []


def about_decided_points(folder: Path, issued: Sequence[Student], key: Key) -> list[str]:
    """Points that a person has typed do not follow a question's new worth."""
    changed = {
        (normal_id(old.id), before.id)
        for old, new in _paired(issued, key)
        for before, after in zip(old.questions, new.questions if new else (), strict=False)
        if not math.isclose(before.points, after.points, abs_tol=1e-6)
    }
    try:
        latest = (
            {(normal_id(each.student), each.question): each for each in read_overrides(folder).answers}
            if changed
            else {}
        )
    except InputError:
        return []  # marking tells
    named = [
        f"{each.student} {each.question}"
        for at, each in latest.items()
        if at in changed and (each.points or each.extra)
    ]
    words = "These questions are worth other points now, but the points that were given by hand stay. Check them"
    return [f"{words}: {', '.join(named)}."] if named else []


def about_adopting(issued: Sequence[Student], key: Key) -> list[str]:
    kept = [(old.results, new.results) for old, new in _paired(issued, key) if new]
    moved = Counter(id_ for old, new in kept for id_ in changed_answers(old, new))
    reweighted = Counter(a.id for old, new in kept for a, b in zip(old, new, strict=True) if a.points != b.points)
    notices = [f"The right answer to {id_} has changed on {count} sheets." for id_, count in moved.items()]
    return notices + ([f"The points have changed for {', '.join(reweighted)}."] if reweighted else [])


def _paired(issued: Sequence[Student], key: Key) -> list[tuple[Student, Student | None]]:
    now = {normal_id(student.id): student for student in key.students}
    return [(old, now.get(normal_id(old.id))) for old in issued]


def _setting(student: Student) -> object:
    return [(p.template, p.given, p.choices, p.symbolic, [q.name for q in p.results]) for p in student.problems]


def _doubts(exam: Exam, issues: Sequence[Issue]) -> list[str]:
    counts = Counter(doubt for each in issues for doubt in each.doubts)
    return [
        f"{place(exam.path, ['problems', number - 1])}: {count} of {len(issues)} sheets fall short. {doubt}"
        for (number, doubt), count in sorted(counts.items())
    ]


def _unlike_the_others(exam: Exam, issues: Sequence[Issue]) -> list[str]:
    """Nothing is said of an exercise whose questions always varied from sheet to sheet."""
    notices = []
    for index, problem in enumerate(exam.problems):
        odd = []
        for student in (each.student for each in issues):
            drawn = student.problems[index]
            forms = {each.questions for each in problem.precedents if each.template == drawn.template}
            if len(forms) == 1 and tuple(question.name for question in drawn.results) not in forms:
                odd.append(student)
        if odd:
            words = "the exercise no longer asks what it asked on the other sheets. These have other questions"
            notices.append(f"{place(exam.path, ['problems', index])}: {words}, for the same total: {listed(odd)}.")
    return notices


def _same_answers(exam: Exam, key: Key) -> list[str]:
    """Groups are meant to keep neighbours from copying."""
    notices, sheets = [], {student.group: student for student in key.students if student.group}
    for index in range(len(exam.problems)):
        groups = defaultdict(list)
        for letter, sheet in sorted(sheets.items()):
            groups[tuple(key_text(question) for question in sheet.problems[index].results)].append(letter)
        if alike := [", ".join(letters) for letters in groups.values() if len(letters) > 1]:
            notices.append(
                f"{place(exam.path, ['problems', index])}: groups {' and also '.join(alike)} have the same answers."
            )
    return notices


def _unknown_credit(exam: Exam, key: Key) -> list[str]:
    named = {name for student in key.students for problem in student.problems for name in problem.feedback}
    known = ["default", *FEEDBACK, *sorted(named)]
    return [
        f"{place(exam.path, ['credit', name])}: no sheet has a mistake of this name. {did_you_mean(name, known)}"
        for name in exam.file.credit
        if name not in known
    ]


def _unprinted_link(exam: Exam, job: Job) -> list[str]:
    if not (exam.file.hand_in_url and exam.layouts) or prints_link(job.engine, exam.layouts):
        return []
    return [f"{exam.layouts}: these layouts do not print document.link, so the sheets lack the link for handing in."]


def listed(students: Sequence[Student]) -> str:
    """The first few ids."""
    more = f" and {len(students) - _NAMED} more" if len(students) > _NAMED else ""
    return ", ".join(student.id for student in students[:_NAMED]) + more
