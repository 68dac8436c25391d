"""Checking a template over many variants."""

import math
import os
import time
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from itertools import repeat
from multiprocessing import get_context
from pathlib import Path

from generator.catalogue.finding import load_template
from generator.check.advice import cheap_redundant, unequal_work, without_second_route
from generator.check.mutation import mutation_faults
from generator.check.routes import route_faults
from generator.check.soundness import derivation_faults, equation_faults, marking_faults, physical_faults
from generator.exercise.authoring.derivation import ORDER, Derivation
from generator.exercise.authoring.template import Template
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.preview import preview
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup, Variant
from generator.figures.drawing.collisions import overlaps
from generator.figures.drawing.scene import Scene
from generator.render.breaking import too_wide
from generator.render.document import Block, Figure, Questions, Together
from grader.base.bulk import collect_seldom
from grader.base.errors import InputError
from grader.base.processes import MOST_PROCESSES
from grader.base.text import LANGUAGES

FEWEST_VARIANTS = 200
"""Fewer do not give a lecture hall its own sheets. The catalogue aims for 1,000 and more."""

SYMBOLIC_SHARE = 10
"""Sheets in symbols differ only in their arrangement, so one for this many variants is checked."""

MOST_FAULTS = 8


@dataclass(frozen=True)
class Fault:
    message: str
    seed: int
    symbolic: bool = False
    language: str = "en"


@dataclass
class Report:
    name: str
    variants: int = 0  # how many were checked
    distinct: int = 0  # an estimate of how many there are
    arrangements: int = 0  # how many were met
    seconds: float = 0.0  # of processor time
    faults: list[Fault] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)
    unconfirmed: list[str] = field(default_factory=list)  # the answers without `expect`


def check_files(paths: Sequence[Path], variants: int, jobs: int | None = None) -> Iterator[Report]:
    """A report for each template, in order, from several processes."""
    workers = min(len(paths), jobs or os.cpu_count() or 1, MOST_PROCESSES)
    if workers < 2:
        yield from map(check_file, paths, repeat(variants))
        return
    with ProcessPoolExecutor(workers, get_context("spawn"), collect_seldom) as pool:
        yield from pool.map(check_file, paths, repeat(variants))


def check_file(path: Path, variants: int) -> Report:
    try:
        return check_template(load_template(path), variants)
    except InputError as error:
        return Report(path.stem.replace("_", "-"), faults=[Fault(str(error), 1)])


def check_template(template: Template, variants: int) -> Report:
    started, report = time.process_time(), Report(template.name)
    drawn = _Run(template, report, symbolic=False).check(variants)
    report.variants = len(drawn)
    report.arrangements = len({id(variant.derivation) for variant in drawn})
    report.distinct = _distinct(drawn)
    if drawn and report.distinct < FEWEST_VARIANTS:
        message = f"Only about {report.distinct} distinct variants exist. Widen the ranges to give {FEWEST_VARIANTS}."
        report.faults.append(Fault(message, 1))
    if template.summary.symbolic:
        _Run(template, report, symbolic=True).check(math.ceil(variants / SYMBOLIC_SHARE))
    if report.unconfirmed:
        names = ", ".join(report.unconfirmed)
        report.advice.append(f"No second route confirms {names}, so a wrong formula would pass. Give `expect` to each.")
    report.seconds = time.process_time() - started
    return report


def _distinct(drawn: list[Variant]) -> int:
    """The combinations that the draws had to choose from, times the share of attempts that were accepted."""

    def combinations(derivation: Derivation) -> int:
        columns: dict[str, list[tuple[object, ...]]] = {}
        for parameter in derivation.parameters.values():
            if parameter.shown or parameter.name == ORDER:
                columns.setdefault(parameter.link or parameter.name, []).append(parameter.values)
        rows = [len(set(zip(*lists, strict=True))) for lists in columns.values()]
        return math.prod(rows) * math.prod(len(set(choice.labels)) for choice in derivation.arrangement)

    if not drawn:
        return 0
    estimate = sum(combinations(variant.derivation) for variant in drawn) / sum(variant.attempts for variant in drawn)
    return max(round(float(f"{estimate:.2g}")), len({variant.identity for variant in drawn}))


class _Run:
    """The variants of one template, in numbers or in symbols."""

    def __init__(self, template: Template, report: Report, symbolic: bool) -> None:
        self.sampler, self.report, self.symbolic = Sampler(template, Setup(symbolic=symbolic)), report, symbolic
        self.derivations: set[Derivation] = set()
        self.scenes: set[Scene] = set()
        self.formulas: dict[str, list[str]] = {}

    def check(self, count: int) -> list[Variant]:
        drawn = []
        for seed in range(1, count + 1):
            language = LANGUAGES[seed % len(LANGUAGES)]
            try:
                drawn.append(variant := self.sampler.draw(seed))
                self._note(self._faults(variant, seed, language), seed, language)
            except InputError as error:
                self._note([str(error)], seed, language)
                break
            if len(self.report.faults) >= MOST_FAULTS:
                break
        self._advise(drawn)
        return drawn

    def _advise(self, drawn: list[Variant]) -> None:
        arrangements = {variant.derivation: variant for variant in drawn}
        advice = [f"No fair numbers were found for some sheets. {doubt}" for each in drawn for doubt in each.doubts]
        advice += [words for variant in arrangements.values() for words in cheap_redundant(variant)]
        advice += unequal_work(arrangements)
        for words in advice:
            if len(self.report.advice) < MOST_FAULTS and _gist(words) not in map(_gist, self.report.advice):
                self.report.advice.append(words)
        names = [name for derivation in arrangements for name in without_second_route(derivation)]
        self.report.unconfirmed = list(dict.fromkeys([*self.report.unconfirmed, *names]))

    def _note(self, messages: Iterable[str], seed: int, language: str) -> None:
        for message in messages:
            if all(_gist(message) != _gist(fault.message) for fault in self.report.faults):
                self.report.faults.append(Fault(message, seed, self.symbolic, language))

    def _faults(self, variant: Variant, seed: int, language: str) -> Iterator[str]:
        is_new = variant.derivation not in self.derivations
        if is_new:
            self.derivations.add(variant.derivation)
            yield from derivation_faults(variant.derivation)
        yield from equation_faults(variant)
        yield from physical_faults(variant)
        problem = key_problem(variant, 1, language)
        yield from marking_faults(problem, language)
        if is_new:
            yield from mutation_faults(problem)
        if self.symbolic:
            formulas = [q.formula.text if q.formula else f"{q.value:.6g}" for q in problem.questions]
            if self.formulas.setdefault(variant.identity, formulas) != formulas:
                yield "In symbols, the answers depend on numbers that the sheet does not show."
        yield from self._page_faults(Composer(variant, language, on_paper=True))
        if seed == 1:
            for each in LANGUAGES:
                yield from route_faults(preview(variant, each, seed))

    def _page_faults(self, composer: Composer) -> Iterator[str]:
        blocks = composer.solution()
        yield from too_wide(blocks)
        for scene in _scenes(blocks):
            if scene not in self.scenes:
                self.scenes.add(scene)
                yield from overlaps(scene)


def _scenes(blocks: Iterable[Block]) -> Iterator[Scene]:
    for block in blocks:
        if isinstance(block, Together):
            yield from _scenes(block.blocks)
        elif isinstance(block, Figure):
            yield from (picture for picture in block.pictures if isinstance(picture, Scene))
        elif isinstance(block, Questions):
            yield from (choice.picture for ask in block.items for choice in ask.choices if choice.picture)


def _gist(message: str) -> str:
    """The same fault with other numbers is reported once."""
    return "".join(character for character in message if character.isalpha())
