"""The variants of a question bank, and the key that marks a quiz made from it."""

import hashlib
from base64 import b32encode
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from generator.exam.setting.exam import Exam
from generator.exam.setting.problem import ExamProblem
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.variant import Variant, letter
from grader.base.errors import InputError
from grader.key.model import Key, Problem, Student
from grader.kinds import kind_of
from grader.tables.moodle import CODE_PREFIX

_TRIES = 20
"""Draws per wanted variant, before a problem is taken to have no more."""


@dataclass(frozen=True)
class Entry:
    """One variant: its key, and the means to print it."""

    problem: Problem
    composer: Composer

    @property
    def code(self) -> str:
        """The same for the same questions and answers, so an export that is repeated keeps its codes."""
        asked = [(question.id, question.name, question.value, question.unit) for question in self.problem.questions]
        digest = hashlib.blake2b(repr((self.composer.variant.identity, asked)).encode(), digest_size=5).digest()
        return CODE_PREFIX + b32encode(digest).decode()


@dataclass
class Bank:
    """``key`` holds the exam's title, language and rules. Writers add to ``warnings`` what they cannot carry."""

    key: Key
    problems: dict[int, list[Entry]] = field(default_factory=dict)  # by the problem's number
    warnings: list[str] = field(default_factory=list)

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)


def draw_bank(exam: Exam, count: int) -> Bank:
    file = exam.file
    bank = Bank(Key(exam.title, file.language, (), exam.course, rules=exam.rules, grade_scale=file.grade_scale))
    for problem in exam.problems:
        variants = _distinct(problem, f"{file.seed} bank {problem.number}", count)
        if entries := [entry for variant in variants if (entry := _entry(bank, variant, problem))]:
            bank.problems[problem.number] = entries
            if len(entries) < count:
                bank.warn(f"Problem {problem.number} has only {len(entries)} different variants.")
    if not bank.problems:
        raise InputError("Every question asks for a formula, which a platform cannot mark. Set the exam in numbers.")
    if any(map(exam.method_share, exam.problems)):
        bank.warn("Method points cannot be given: the platform takes the results alone.")
    if any(problem.entry.bonus for problem in exam.problems):
        bank.warn("A bonus problem is an ordinary question there, and counts towards the quiz's maximum.")
    if bank.key.rules.require_units:
        bank.warn("Units cannot be required: each box has its unit beside it and takes the number alone.")
    return bank


def _distinct(problem: ExamProblem, seed: str, count: int) -> Iterable[Variant]:
    found: dict[str, Variant] = {}
    for attempt in range(count * _TRIES):
        variant = problem.draw(f"{seed} {attempt}")
        found.setdefault(variant.identity, variant)
        if len(found) == count:
            break
    return found.values()


def _entry(bank: Bank, variant: Variant, problem: ExamProblem) -> Entry | None:
    number = problem.number
    kept: dict[str, float] = {}
    for index, (ask, points) in enumerate(zip(variant.asks, problem.points(variant), strict=True)):
        if kind_of(ask).in_symbols:
            bank.warn(
                f"Question {number}{letter(index)} ({variant.template.name}, {ask.name}) asks for a formula, which "
                "the platform cannot mark. It is left out, and its points with it."
            )
        else:
            kept[ask.name] = points
    if variant.by_hand:
        bank.warn(f"Problem {number} has a question that is marked by hand. It is left out, and its points with it.")
    if not kept:
        return None
    if len(kept) < len(variant.asks):
        variant = replace(variant, setup=replace(variant.setup, questions=tuple(kept)))
    language, shares = bank.key.language, list(kept.values())
    return Entry(key_problem(variant, number, language, shares), Composer(variant, language, number, shares))


def bank_key(bank: Bank, earlier: Key | None) -> Key:
    """A sheet per variant. Those of an earlier export stay, as a quiz may still use them."""
    sheets = {sheet.code: sheet for sheet in earlier.students} if earlier else {}
    for entry in (entry for entries in bank.problems.values() for entry in entries):
        sheets[entry.code] = Student(entry.code, "", entry.code, entry.code, bank.key.language, (entry.problem,))
    return replace(bank.key, students=tuple(sheets.values()))
