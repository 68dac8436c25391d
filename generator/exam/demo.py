"""The files of the example exam: an exam file, a sample class, and answers with the slips that students make."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.text import Text
from grader.base.textfile import read_text
from grader.key.model import Key, Problem, Question, Student
from grader.kinds import key_text, kind_of
from grader.kinds.base import Reading
from grader.marking.follow_through import carried_results
from grader.reading.numerals import write_number
from grader.tables import answer_table

EXAM_FILE, ROSTER_FILE, SAMPLE_ANSWERS_FILE = "exam.toml", "students.csv", "sample-answers.csv"
PAPER_FOLDER = "paper"
_BUILT = ("key.json", "print.pdf", "answers.csv", "sheets", "solutions", "built-from")
_WRITTEN = (EXAM_FILE, ROSTER_FILE, SAMPLE_ANSWERS_FILE, *_BUILT, "results", PAPER_FOLDER)

_EXAM = """\
# {comment}
title = "{title}"
course = "{course}"
language = "{language}"
seed = 2026
roster = "students.csv"
instructions = "{instructions}"
tolerance = "1%"
credit = {{ sign = "50%", default = "25%" }}
grade_scale = {scale}

[[problems]]
template = "inclined-support-cantilever"
points = 10

[[problems]]
template = "composite-t-section"
points = 12

[[problems]]
template = "thermal-truss"
points = 10
"""
_WORDS = {
    "comment": Text(
        "An example to start from. Build your own with: loadcase build exam.toml --out my-exam",
        "Ein Beispiel als Vorlage. Die eigene Prüfung entsteht mit: loadcase build exam.toml --out pruefung",
    ),
    "title": Text("Sample exam", "Beispielklausur"),
    "course": Text("Strength of Materials", "Technische Mechanik 2"),
    "instructions": Text(
        "Time allowed: 90 minutes. Write your results in the boxes.",
        "Bearbeitungszeit: 90 Minuten. Tragen Sie Ihre Ergebnisse in die Kästchen ein.",
    ),
    "scale": Text("{ A = 90, B = 80, C = 65, D = 50, F = 0 }", '"german"'),
}
_SURNAME = Text("Sample", "Beispiel")
_ILLEGIBLE = Text("see other side", "siehe Rückseite")

_Answers = dict[str, str]


def _number(question: Question, value: float, language: str) -> str:
    return f"{write_number(value, language, 4)} {question.unit}".rstrip()


def _numbers(problem: Problem) -> list[Question]:
    return [question for question in problem.questions if kind_of(question).is_measured]


def _right(problem: Problem, language: str) -> _Answers:
    return {question.id: key_text(question, language) for question in problem.questions}


def _carried_error(problem: Problem, language: str) -> _Answers:
    """The first number is miscalculated, and all that follows is worked correctly from it."""
    first, *later = _numbers(problem)
    wrong = float(f"{0.87 * first.value:.4g}")
    answers = {first.id: _number(first, wrong, language)}
    read: dict[str, tuple[Question, Reading | None]] = {question.id: (question, None) for question in problem.questions}
    read[first.id] = first, Reading("", (wrong,))
    for question in later:
        if carried := next(carried_results(question, read), None):
            value = carried.result.values[0]
            answers[question.id], read[question.id] = (
                _number(question, value, language),
                (question, Reading("", (value,))),
            )
    return answers


def _named_mistake(problem: Problem, language: str) -> _Answers:
    """One of the template's own mistakes, in every answer that it changes."""
    found = [(q, mistake) for q in problem.questions for mistake in q.mistakes if mistake.name in problem.feedback]
    return {q.id: _number(q, mistake.values[0], language) for q, mistake in found if mistake.name == found[-1][1].name}


def _wrong_sign(problem: Problem, language: str) -> _Answers:
    last = _numbers(problem)[-1]
    return {last.id: _number(last, -last.value, language)}


def _wrong_power(problem: Problem, language: str) -> _Answers:
    last = _numbers(problem)[-1]
    return {last.id: _number(last, last.value / 1000, language)}


def _bare_numbers(problem: Problem, language: str) -> _Answers:
    return {question.id: write_number(question.value, language, 4) for question in _numbers(problem)}


def _unreadable(problem: Problem, language: str) -> _Answers:
    return {problem.questions[-1].id: _ILLEGIBLE(language)}


def _blank(problem: Problem, language: str) -> _Answers:
    return {question.id: "" for question in problem.questions}


class _Sample(NamedTuple):
    name: str
    habits: tuple[Callable[[Problem, str], _Answers], ...]  # one for each problem
    shows: str


_CLASS = {
    "9000001": _Sample("Ada", (_right, _right, _right), "everything right"),
    "9000002": _Sample("Ben", (_carried_error, _carried_error, _right), "slips that are carried on correctly"),
    "9000003": _Sample("Cem", (_named_mistake, _named_mistake, _named_mistake), "mistakes that are named"),
    "9000004": _Sample("Dora", (_wrong_power, _wrong_sign, _right), "a wrong power of ten and a wrong sign"),
    "9000005": _Sample("Emil", (_bare_numbers, _unreadable, _blank), "an unreadable answer and a problem left out"),
    "9000006": _Sample("Fatima", (_blank, _blank, _blank), "nothing handed in"),
}


def write_example(folder: Path, language: str) -> None:
    """Into a folder that has none of these files yet, or holds the same example."""
    exam = _EXAM.format(language=language, **{name: words(language) for name, words in _WORDS.items()})
    roster = "id,name\n" + "".join(f"{id_},{sample.name} {_SURNAME(language)}\n" for id_, sample in _CLASS.items())
    files = {folder / EXAM_FILE: exam, folder / ROSTER_FILE: roster}
    if all(path.is_file() and read_text(path) == text for path, text in files.items()):
        return
    if taken := [name for name in _WRITTEN if (folder / name).resolve().exists()]:
        raise InputError(f"{folder / taken[0]} is already there, and the demo overwrites nothing. Name a new folder.")
    for path, text in files.items():
        write_file(path, text)


def write_sample_answers(key: Key, path: Path) -> None:
    def typed(student: Student, question: Question) -> str:
        habits = _CLASS[student.id].habits if student.id in _CLASS else ()
        for problem, habit in zip(student.problems, habits, strict=False):
            if question in problem.questions:
                return (_right(problem, student.language) | habit(problem, student.language))[question.id]
        return ""

    if not path.exists():
        write_file(path, answer_table(key, typed))


def what_it_shows(id_: str) -> str:
    return _CLASS[id_].shows if id_ in _CLASS else ""
