"""An exam file, loaded."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from generator.catalogue.files.words import in_language
from generator.catalogue.finding import companions, is_shipped
from generator.exam.issued import HandIn
from generator.exam.setting.edition import Edition
from generator.exam.setting.file import ExamFile
from generator.exam.setting.problem import ExamProblem, load_problem, located
from generator.exam.setting.source import Source
from generator.exercise.variants.prose import fixed_inline
from generator.render.document import Image
from generator.render.pictures import read_image
from grader.base.errors import InputError
from grader.base.text import LANGUAGES
from grader.base.tomlfile import SMALL_FILE, error_at, parse_toml, validate_toml
from grader.key import model as key

_LOGO_WIDTH = 30  # mm


@dataclass(frozen=True)
class Exam:
    source: Source
    file: ExamFile
    problems: tuple[ExamProblem, ...]
    logo: Image | None = None
    layouts: Path | None = None

    @property
    def path(self) -> Path:
        return self.source.path

    @property
    def rules(self) -> key.Rules:
        return key.Rules(self.file.require_units, self.file.follow_through, dict(sorted(self.file.credit.items())))

    @property
    def hand_in(self) -> HandIn | None:
        file = self.file
        is_served = file.hand_in_url or self.source.is_linked(file)
        return HandIn(file.hand_in_url or "", file.deadline, file.attempts) if is_served else None

    @cached_property
    def has_pages(self) -> bool:
        """Whether the browser shows students' problems: for hand-in, or beside their papers."""
        if self.hand_in or self.file.scan or any(map(self.method_share, self.problems)):
            return True
        return any(problem.draw(0).by_hand for problem in self.problems)

    def method_share(self, problem: ExamProblem) -> float:
        return self.file.method_points if problem.entry.method_points is None else problem.entry.method_points

    @property
    def title(self) -> str:
        return in_language(self.file.title, self.file.language)

    @property
    def course(self) -> str:
        return in_language(self.file.course, self.file.language)

    def inputs(self) -> list[Path]:
        """The instructor's files that the exam is made from. A folder's copies of the catalogue are the build's."""
        files = [self.path, *(beside(self.path, name) for name in (self.file.roster, self.file.logo) if name)]
        for problem in self.problems:
            for template in (sampler.template.summary for sampler in problem.samplers):
                if template.path and (template.name not in problem.shipped or is_shipped(template.path)):
                    files += [template.path, *companions(template.path)]
        return files + (list(self.layouts.rglob("*")) if self.layouts else [])

    def instructions(self, language: str) -> list[str]:
        """A paragraph each."""
        return [part for part in re.split(r"\n\s*\n", in_language(self.file.instructions, language)) if part.strip()]


def load_exam(source: Path | Source, edition: Edition | None = None) -> Exam:
    """Read the file and its templates. The roster is not read."""
    source = source if isinstance(source, Source) else Source(source)
    path = source.path
    data = parse_toml(path, SMALL_FILE)
    if "problems" not in data and data.keys() & {"sheets", "exam"}:
        raise InputError(f"{path}: this is a course file, not an exam file. Build it with `loadcase course build`.")
    file = source.completed(validate_toml(path, data, ExamFile))
    _check_combinations(path, file, source.is_linked(file))
    folders = [_folder(path, name, "template_folders", i) for i, name in enumerate(file.template_folders)]
    exam = Exam(
        source,
        file,
        tuple(load_problem(path, file, index, folders, edition or Edition()) for index in range(len(file.problems))),
        logo=_logo(path, file.logo) if file.logo else None,
        layouts=_folder(path, file.layouts, "layouts") if file.layouts else None,
    )
    with located(path, "instructions"):
        for language in LANGUAGES:
            for paragraph in exam.instructions(language):
                fixed_inline(paragraph, language)
    return exam


def beside(path: Path, name: str) -> Path:
    """A file that the exam names. Backslashes work on every system, so that the exam file can be passed on."""
    return path.parent / name.replace("\\", "/")


def _check_combinations(path: Path, file: ExamFile, is_linked: bool) -> None:
    if file.copies and (file.roster or file.groups):
        raise error_at(path, ["copies"], "numbered copies cannot be combined with a roster or groups. Remove one.")
    if file.hand_in_url and file.groups and not file.roster:
        raise error_at(path, ["hand_in_url"], "a link is private, but a group's sheet is shared. Add a roster.")
    if all(problem.bonus for problem in file.problems):
        raise error_at(path, ["problems", 0, "bonus"], "all problems are a bonus, so nothing is asked. Remove one.")
    if file.scan and file.require_units:
        raise error_at(path, ["require_units"], "cells take a number, and print its unit. Remove this, or scan = true.")
    for name in ("deadline", "attempts"):
        if getattr(file, name) is not None and not (file.hand_in_url or is_linked):
            raise error_at(path, [name], "this applies to hand-in in the browser. Add hand_in_url, or remove it.")


def _folder(path: Path, name: str, *place: str | int) -> Path:
    folder = beside(path, name)
    if not folder.is_dir():
        raise error_at(path, place, f"there is no folder {folder}. Give its path from the exam file's folder.")
    return folder


def _logo(path: Path, name: str) -> Image:
    with located(path, "logo"):
        return read_image(beside(path, name), _LOGO_WIDTH)
