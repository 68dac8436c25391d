"""An exam file, loaded: each problem with the samplers that draw it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from generator.catalogue.finding import find_template, in_topic, load_template
from generator.exam.issued import HandIn
from generator.exam.setting.file import ExamFile, ProblemEntry, in_language
from generator.exercise.authoring.draw import random_index
from generator.exercise.authoring.template import Template
from generator.exercise.variants.answers import question_points
from generator.exercise.variants.prose import fixed_inline
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup, Variant
from generator.render.document import Image
from generator.render.pictures import read_image
from grader.base.errors import InputError
from grader.base.text import LANGUAGES
from grader.base.tomlfile import error_at, read_toml
from grader.key import model as key
from grader.kinds.tolerance import parse_tolerance

_LOGO_WIDTH = 30  # mm


@dataclass(frozen=True)
class ExamProblem:
    """One numbered problem of the sheet. It has several samplers where the exercise is drawn from a topic."""

    number: int
    entry: ProblemEntry
    samplers: tuple[Sampler, ...]
    path: Path  # of the exam file, for messages
    units: dict[str, str]  # by question, the unit that its absolute tolerance was converted to

    def draw(self, seed: object) -> Variant:
        sampler = self.samplers[random_index(len(self.samplers), seed, "template")]
        with self._located():
            return self._checked(sampler.draw(seed))

    def restore(self, problem: key.Problem) -> Variant:
        """The variant that was issued."""
        with self._located():
            for sampler in self.samplers:
                if sampler.template.name == problem.template:
                    return self._checked(sampler.restore(problem))
            raise InputError(f"it was issued as {problem.template}, which it no longer offers.")

    def points(self, variant: Variant) -> list[float]:
        """Per question, in the order of the sheet."""
        points, picked = self.entry.points, self.entry.questions
        with self._located("points"):
            shares = question_points(variant, points)
        if picked and isinstance(points, tuple):  # they are written in the order of `questions`
            by_name = {variant.find_ask(name).name: share for name, share in zip(picked, shares, strict=True)}
            return [by_name[ask.name] for ask in variant.asks]
        return shares

    def _checked(self, variant: Variant) -> Variant:
        if len(variant.asks) < len(self.entry.questions):
            raise InputError("questions names one question twice. Remove the repeat.")
        for name, unit in self.units.items():
            if variant.find_ask(name).unit != unit:
                raise InputError(f"the unit of question {name} varies, so give its tolerance as a percentage.")
        return variant

    def _located(self, *below: str) -> AbstractContextManager[None]:
        return _located(self.path, "problems", self.number - 1, *below)


@dataclass(frozen=True)
class Exam:
    path: Path
    file: ExamFile
    problems: tuple[ExamProblem, ...]
    logo: Image | None = None
    layouts: Path | None = None

    @property
    def rules(self) -> key.Rules:
        return key.Rules(self.file.require_units, self.file.follow_through, dict(sorted(self.file.credit.items())))

    @property
    def hand_in(self) -> HandIn | None:
        file = self.file
        return HandIn(file.hand_in_url, file.deadline, file.attempts) if file.hand_in_url else None

    @property
    def title(self) -> str:
        return in_language(self.file.title, self.file.language)

    @property
    def course(self) -> str:
        return in_language(self.file.course, self.file.language)

    def instructions(self, language: str) -> list[str]:
        """A paragraph each."""
        return [part for part in re.split(r"\n\s*\n", in_language(self.file.instructions, language)) if part.strip()]


def load_exam(path: Path) -> Exam:
    """Read the file and its templates. The roster is not read."""
    file = read_toml(path, ExamFile)
    _check_combinations(path, file)
    folders = [_folder(path, name, "template_folders", i) for i, name in enumerate(file.template_folders)]
    exam = Exam(
        path,
        file,
        tuple(_problem(path, file, index, folders) for index in range(len(file.problems))),
        logo=_logo(path, file.logo) if file.logo else None,
        layouts=_folder(path, file.layouts, "layouts") if file.layouts else None,
    )
    with _located(path, "instructions"):
        for language in LANGUAGES:
            for paragraph in exam.instructions(language):
                fixed_inline(paragraph, language)
    return exam


def beside(path: Path, name: str) -> Path:
    """A file that the exam names. Backslashes work on every system, so that the exam file can be passed on."""
    return path.parent / name.replace("\\", "/")


@contextmanager
def _located(path: Path, *place: str | int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error_at(path, place, str(error)) from None


def _check_combinations(path: Path, file: ExamFile) -> None:
    if file.copies and (file.roster or file.groups):
        raise error_at(path, ["copies"], "numbered copies cannot be combined with a roster or groups. Remove one.")
    if file.hand_in_url and file.groups and not file.roster:
        raise error_at(path, ["hand_in_url"], "a link is private, but a group's sheet is shared. Add a roster.")
    for name in ("deadline", "attempts"):
        if getattr(file, name) and not file.hand_in_url:
            raise error_at(path, [name], "this applies to hand-in in the browser. Add hand_in_url, or remove it.")


def _folder(path: Path, name: str, *place: str | int) -> Path:
    folder = beside(path, name)
    if not folder.is_dir():
        raise error_at(path, place, f"there is no folder {folder}. Give its path from the exam file's folder.")
    return folder


def _logo(path: Path, name: str) -> Image:
    with _located(path, "logo"):
        return read_image(beside(path, name), _LOGO_WIDTH)


def _problem(path: Path, file: ExamFile, index: int, folders: Sequence[Path]) -> ExamProblem:
    entry = file.problems[index]
    tolerance = entry.tolerance or file.tolerance
    setup = Setup(entry.set, entry.symbolic, entry.questions, parse_tolerance(tolerance) if tolerance else None)
    with _located(path, "problems", index, "template" if entry.template else "topic"):
        if entry.template:
            templates = [find_template(entry.template.replace("\\", "/"), path.parent, folders)]
        else:
            templates = _of_topic(entry, folders)
    with _located(path, "problems", index):
        samplers = tuple(Sampler(template, _at_level(setup, template, entry.level)) for template in templates)
    problem = ExamProblem(index + 1, entry, samplers, path, {})
    return _with_tolerances(problem) if entry.tolerances else problem


def _of_topic(entry: ProblemEntry, folders: Sequence[Path]) -> list[Template]:
    offered = [each for each in in_topic(entry.topic or "", folders) if each.symbolic or not entry.symbolic]
    if not offered:
        raise InputError(f"no exercise on {entry.topic} can be set in symbols. Remove symbolic = true.")
    fitting = [each for each in offered if entry.level in (None, *each.levels)]
    if not fitting:
        levels = sorted({level for each in offered for level in each.levels})
        raise InputError(f"no exercise on {entry.topic} has level {entry.level}. Use {' or '.join(map(str, levels))}.")
    return [load_template(each.path) for each in sorted(fitting, key=lambda each: each.name) if each.path]


def _at_level(setup: Setup, template: Template, level: int | None) -> Setup:
    levels = template.summary.levels
    if level is not None and level not in levels:
        raise InputError(f"{template.name} has no level {level}. Use {' or '.join(map(str, levels))}.")
    if level is None or len(levels) == 1:
        return setup
    return replace(setup, settings={**setup.settings, "level": (str(level),)})


def _with_tolerances(problem: ExamProblem) -> ExamProblem:
    """An absolute limit is kept in the unit of its question, which only a variant tells."""
    variant = problem.draw(0)
    limits, units = {}, {}
    for name, text in problem.entry.tolerances.items():
        with _located(problem.path, "problems", problem.number - 1, "tolerances", name):
            unit = variant.find_ask(name).unit
            limits[name] = parse_tolerance(text, unit)
        if limits[name].absolute is not None:
            units[name] = unit
    return replace(
        problem, samplers=(Sampler(variant.template, replace(variant.setup, tolerances=limits)),), units=units
    )
