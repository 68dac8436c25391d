"""One numbered problem of an exam, with the samplers that draw it."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from generator.catalogue.finding import (
    in_topic,
    is_path,
    is_shipped,
    load_template,
    summary_of,
    template_path,
    template_paths,
)
from generator.exam.setting.edition import Choices, Edition, Pool, Precedent
from generator.exam.setting.file import ExamFile, ProblemEntry
from generator.exercise.authoring.draw import random_index
from generator.exercise.authoring.template import Summary, Template
from generator.exercise.variants.answers import question_points
from generator.exercise.variants.prose import values_named
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup, Variant
from grader.base.errors import InputError
from grader.base.tomlfile import error_at
from grader.key import model as key
from grader.kinds.tolerance import parse_tolerance

_TRIES = 30  # for a variant that asks what the issued ones ask


@dataclass(frozen=True)
class ExamProblem:
    """It has several samplers where the exercise is drawn from a topic."""

    number: int
    entry: ProblemEntry
    samplers: tuple[Sampler, ...]
    path: Path  # of the exam file, for messages
    shipped: frozenset[str]  # the exercises that are not the instructor's own
    precedents: tuple[Precedent, ...]
    units: dict[str, str] = field(default_factory=dict)  # by question, the unit of its absolute tolerance
    fixed: dict[str, Choices] = field(default_factory=dict)  # by exercise, the choices of difficulty taken for all

    @property
    def pool(self) -> Pool | None:
        return _pool(self.entry)

    def draw(self, seed: object) -> Variant:
        sampler = self.samplers[random_index(len(self.samplers), seed, "template")]
        with self._located():
            for attempt in range(_TRIES):
                variant = self._like_the_others(sampler.draw(f"{seed}/{attempt}" if attempt else seed))
                if not self._stands_out(variant.template.name, _asked(variant)):
                    break
            return self._checked(variant)

    def restore(self, problem: key.Problem) -> Variant:
        """The variant that was issued, provided that its exercise still sets and asks the same."""
        asked = tuple(question.name for question in problem.results)
        with self._located():
            sampler = next((each for each in self.samplers if each.template.name == problem.template), None)
            if sampler is None:
                raise InputError(f"it was issued as {problem.template}, which it no longer offers.")
            variant = self._checked(sampler.restore(problem))
            if self.precedents and problem.template in self.shipped:
                variant = _narrowed(variant, asked)
            if (variant.given, variant.symbolic, _asked(variant)) != (problem.given, problem.symbolic, asked) or (
                variant.choices != problem.choices
            ):
                raise InputError(f"{problem.template} has other givens or questions now.")
            return variant

    def points(self, variant: Variant) -> list[float]:
        """Per question, in the order of the sheet."""
        for each in self.precedents:
            if each.points and (each.template, each.questions) == (variant.template.name, _asked(variant)):
                return list(each.points)
        points, picked = self.entry.points, self.entry.questions
        with self._located("points"):
            shares = question_points(variant, points)
        if picked and isinstance(points, tuple):  # they are written in the order of `questions`
            by_name = {variant.find_ask(name).name: share for name, share in zip(picked, shares, strict=True)}
            return [by_name[ask.name] for ask in variant.asks]
        return shares

    def _stands_out(self, template: str, questions: tuple[str, ...]) -> bool:
        """Whether the exercise was issued, but never with these questions."""
        issued = [each.questions for each in self.precedents if each.template == template]
        return bool(issued) and questions not in issued

    def _like_the_others(self, variant: Variant) -> Variant:
        """Without the questions that the exercise has gained since sheets were issued."""
        name = variant.template.name
        if not self._stands_out(name, _asked(variant)):
            return variant
        whole = replace(variant, setup=replace(variant.setup, questions=()))  # letters may mean other questions now
        for each in self.precedents:
            narrowed = _narrowed(whole if each.points else variant, each.questions)
            if each.template == name and _asked(narrowed) == each.questions:
                return narrowed
        return variant

    def _checked(self, variant: Variant) -> Variant:
        if len(variant.asks) < len(self.entry.questions):
            raise InputError("questions names one question twice. Remove the repeat.")
        for name, unit in self.units.items():
            if variant.find_ask(name).unit != unit:
                raise InputError(f"the unit of question {name} varies, so give its tolerance as a percentage.")
        return variant

    def _located(self, *below: str) -> AbstractContextManager[None]:
        return located(self.path, "problems", self.number - 1, *below)


def _asked(variant: Variant) -> tuple[str, ...]:
    return tuple(ask.name for ask in variant.asks)


def _narrowed(variant: Variant, questions: tuple[str, ...]) -> Variant:
    if not set(questions) < set(_asked(variant)):
        return variant
    return replace(variant, setup=replace(variant.setup, questions=questions))


@contextmanager
def located(path: Path, *place: str | int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error_at(path, place, str(error)) from None


def load_problem(path: Path, file: ExamFile, index: int, folders: Sequence[Path], edition: Edition) -> ExamProblem:
    entry = file.problems[index]
    tolerance = entry.tolerance or file.tolerance
    setup = Setup(entry.set, entry.symbolic, entry.questions, parse_tolerance(tolerance) if tolerance else None)
    # Of a topic's exercises, some may ask for more by hand than others.
    setup = replace(setup, by_hand=tuple(each.question() for each in entry.by_hand), own_by_hand=not entry.topic)
    with located(path, "problems", index, "template" if entry.template else "topic"):
        own, shipped = _sources(entry, path.parent, folders, edition)
        templates = sorted(
            (load_template(each, edition.copies) for each in (*own, *shipped.values())), key=lambda each: each.name
        )
    with located(path, "problems", index):
        samplers, fixed = [], {}
        for template in templates:
            sampler = Sampler(template, _at_level(setup, template, entry.level))
            issued = edition.choices.get((index + 1, template.name), {})
            if not edition.varied and (taken := _for_everybody(sampler, f"{file.seed}/everybody/{index + 1}", issued)):
                sampler, fixed[template.name] = _with(sampler, taken), taken
            samplers.append(sampler)
    precedents = edition.precedents.get(index + 1, ())
    problem = ExamProblem(index + 1, entry, tuple(samplers), path, frozenset(shipped), precedents, fixed=fixed)
    _check_values_named(problem)
    return _with_tolerances(problem) if entry.tolerances else problem


def _check_values_named(problem: ExamProblem) -> None:
    for index, entry in enumerate(problem.entry.by_hand):
        asked = entry.question()
        named = {name for words in (asked.text, *(words for words, _ in asked.rubric)) for name in values_named(words)}
        for variant in (sampler.draw(0) for sampler in problem.samplers) if named else ():
            if unknown := sorted(named - variant.values.keys() - variant.words.keys()):
                message = f"@{unknown[0]} has no value in {variant.template.name}. Use one of its givens."
                raise error_at(problem.path, ["problems", problem.number - 1, "by_hand", index], message)


def _for_everybody(sampler: Sampler, seed: str, issued: Choices) -> Choices:
    """An option for each choice of difficulty that is not set: the one on the issued sheets, or else a drawn one.

    They are fixed one at a time, since each may bring up others.
    """
    taken: Choices = {}
    while True:
        variant = _with(sampler, taken).draw(seed)
        open_ = (c for c in variant.derivation.arrangement if c.difficulty and c.name not in variant.setup.settings)
        if (choice := next(open_, None)) is None:
            return taken
        offered = tuple(label for label in issued.get(choice.name, ()) if label in choice.labels)
        taken[choice.name] = offered or (choice.label,)


def _with(sampler: Sampler, choices: Choices) -> Sampler:
    return Sampler(sampler.template, replace(sampler.setup, settings={**sampler.setup.settings, **choices}))


def _pool(entry: ProblemEntry) -> Pool | None:
    return Pool(entry.topic, entry.level, entry.symbolic) if entry.topic else None


def _sources(
    entry: ProblemEntry, folder: Path, folders: Sequence[Path], edition: Edition
) -> tuple[list[Path], dict[str, Path]]:
    """The files of the instructor's own exercises, and by name those of the catalogue's."""
    name, pool = (entry.template or "").replace("\\", "/"), _pool(entry)
    if is_path(name):
        return [template_path(name, folder)], {}
    today = template_paths(folders)
    own = {each: path for each, path in today.items() if not is_shipped(path)}
    if pool is None:
        names = [name]
    elif pool in edition.pools:
        names = [each for each, path in own.items() if _fits(summary_of(path), pool)]
        names += [each for each in edition.pools[pool] if each not in own]
    else:
        names = _in_pool(pool, folders)
    known = today | edition.copies
    shipped = {each: known.get(each) or template_path(each, folder, folders) for each in names if each not in own}
    return [own[each] for each in names if each in own], shipped


def _fits(summary: Summary, pool: Pool) -> bool:
    at_level = pool.level in (None, *summary.levels)
    return summary.topic == pool.topic and at_level and (summary.symbolic or not pool.symbolic)


def _in_pool(pool: Pool, folders: Sequence[Path]) -> list[str]:
    offered = [each for each in in_topic(pool.topic, folders) if _fits(each, pool._replace(level=None))]
    if not offered:
        raise InputError(f"no exercise on {pool.topic} can be set in symbols. Remove symbolic = true.")
    fitting = [each.name for each in offered if _fits(each, pool)]
    if not fitting:
        levels = sorted({level for each in offered for level in each.levels})
        raise InputError(f"no exercise on {pool.topic} has level {pool.level}. Use {' or '.join(map(str, levels))}.")
    return fitting


def _at_level(setup: Setup, template: Template, level: int | None) -> Setup:
    levels = template.summary.levels
    if level is not None and level not in levels:
        raise InputError(f"{template.name} has no level {level}. Use {' or '.join(map(str, levels))}.")
    if level is None or len(levels) == 1:
        return setup
    return replace(setup, settings={**setup.settings, "level": (str(level),)})


def _with_tolerances(problem: ExamProblem) -> ExamProblem:
    """An absolute limit is kept in the unit of its question, which only a variant tells."""
    variant = replace(problem, precedents=()).draw(0)
    limits, units = {}, {}
    for name, text in problem.entry.tolerances.items():
        with located(problem.path, "problems", problem.number - 1, "tolerances", name):
            unit = variant.find_ask(name).unit
            limits[name] = parse_tolerance(text, unit)
        if limits[name].absolute is not None:
            units[name] = unit
    return replace(
        problem, samplers=(Sampler(variant.template, replace(variant.setup, tolerances=limits)),), units=units
    )
