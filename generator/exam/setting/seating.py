"""Who gets a sheet: the students of a roster, numbered copies, or groups."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from string import ascii_uppercase

from generator.exam.names import file_name
from generator.exam.setting.exam import Exam, beside
from generator.exercise.authoring.draw import random_index
from grader.base.tomlfile import error_at
from grader.key.ids import normal_id
from grader.key.model import Student
from grader.tables.roster import read_roster


def seats(exam: Exam) -> tuple[list[Student], list[str]]:
    """Everybody in the order of printing, still without variants, and the notices of reading the roster."""
    file = exam.file

    def seat(id_: str, name: str = "", language: str | None = None) -> Student:
        return Student(id_, name, "", file_name(id_), language or file.language, ())

    if file.roster:
        path = beside(exam.path, file.roster)
        if not path.is_file():
            raise error_at(exam.path, ["roster"], f"there is no file {path}. Paths start at the exam file.")
        roster = read_roster(path, file.roster_encoding)
        students = [replace(seat(e.id, e.name, e.language), identifiers=e.identifiers) for e in roster.entries]
        return students, list(roster.notices)
    if file.copies:
        return [seat(f"{number:03}") for number in range(1, file.copies + 1)], []
    if file.groups:
        return [replace(seat(letter), group=letter) for letter in group_letters(exam)], []
    raise error_at(exam.path, [], 'nobody sits this exam. Add roster = "students.csv", copies = 120 or groups = 4.')


def group_letters(exam: Exam) -> str:
    return ascii_uppercase[: exam.file.groups or 0]


def in_groups(exam: Exam, students: Sequence[Student], issued: Sequence[Student]) -> list[Student]:
    """In an order that the seed shuffles, each student joins the smallest group."""
    sizes = Counter(student.group for student in issued)
    grouped = []
    for student in sorted(students, key=lambda each: random_index(2**62, exam.file.seed, normal_id(each.id))):
        group = student.group or min(group_letters(exam), key=lambda letter: sizes[letter])
        sizes[group] += 1
        grouped.append(replace(student, group=group))
    return grouped


def by_id(student: Student) -> list[str]:
    """Sorts 9 before 10."""
    return [part.zfill(30) if part.isdigit() else part for part in re.split(r"([0-9]+)", normal_id(student.id))]
