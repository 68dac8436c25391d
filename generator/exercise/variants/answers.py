"""A variant's entry in the key: its answers, and what named mistakes make of them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

from generator.exercise.authoring.derivation import Derivation
from generator.exercise.authoring.draw import random_index
from generator.exercise.authoring.parts import Ask, Quantity, Slip
from generator.exercise.variants.carrying import follow_through, from_formulas
from generator.exercise.variants.prose import plain_words
from generator.exercise.variants.variant import Variant, letter
from generator.maths.evaluate import formula_text
from generator.maths.notation import notation, printed_name
from generator.maths.tree import plain_text
from grader.base.errors import InputError
from grader.base.units import unit
from grader.key import model as key
from grader.kinds import accepts, kind_of

SAMPLES = 5
SAMPLE_OFFSET = 0.43
"""Keeps the samples of a coordinate off the ends, the middle and the thirds, where wrong formulas may agree."""

CARELESS_FIGURES = 2
"""The mistake "rounding" is what comes of keeping only this many figures along the way."""


def key_problem(
    variant: Variant, number: int | str = 1, language: str = "en", points: float | Sequence[float] | None = None
) -> key.Problem:
    """The questions get the ids 1a, 1b and so on. ``points`` is the problem's total, or one number per question."""
    answers = Answers(variant)
    ids = {ask.name: f"{number}{letter(i)}" for i, ask in enumerate(variant.asks)}
    questions = []
    for ask, share in zip(variant.asks, question_points(variant, points), strict=True):
        question = answers.question(ask)
        careless = answers.rounded(ask, CARELESS_FIGURES)
        misses = kind_of(ask).is_number and math.isfinite(careless) and not accepts(question, careless)
        questions.append(
            replace(
                question,
                id=ids[ask.name],
                points=share,
                text=plain_words(ask.text, variant, language),
                symbol="" if ask.symbol is None else plain_text(notation(ask.symbol.name, language)),
                mistakes=question.mistakes + ((key.KnownMistake("rounding", (careless,)),) if misses else ()),
                follow_through=follow_through(variant, ask, ids),
                from_formulas=from_formulas(variant, ask, ids),
                formula=question.formula and _with_text(question.formula, variant, ask, language),
                options=tuple(
                    key.Option(plain_words(o.text, variant, language), plain_words(o.explanation, variant, language))
                    for o in variant.options(ask)
                ),
            )
        )
    named = {mistake.name for question in questions for mistake in question.mistakes}
    return key.Problem(
        template=variant.template.name,
        title=variant.template.summary.title(language),
        questions=tuple(questions),
        given=variant.given,
        choices=variant.choices,
        symbolic=variant.symbolic,
        hidden={name: float(value) for name, value in variant.givens.items() if name not in variant.given},
        feedback={
            name: plain_words(slip.mistake.feedback, variant, language)
            for name, slip in variant.derivation.slips.items()
            if name in named
        },
    )


def question_points(variant: Variant, points: float | Sequence[float] | None) -> list[float]:
    """A total is shared by weight, in whole or half points where that is close enough."""
    weights = [float(ask.weight) for ask in variant.asks]
    if points is None:
        return weights
    if isinstance(points, Sequence):
        if len(points) != len(weights):
            raise InputError(
                f"{variant.template.name} asks {len(weights)} questions, but has {len(points)} points set."
            )
        return list(points)
    ideal = [points * weight / sum(weights) for weight in weights]
    for per_point in (2, 4, 10, 100):
        if min(ideal) * per_point >= 1 and math.isclose(points * per_point, round(points * per_point)):
            shares = [math.floor(part * per_point + 1e-9) for part in ideal]
            neediest = sorted(range(len(ideal)), key=lambda i: (round(shares[i] - ideal[i] * per_point, 9), -i))
            for i in neediest[: round(points * per_point) - sum(shares)]:
                shares[i] += 1
            return [share / per_point for share in shares]
    return ideal


class Answers:
    """The numbers that marking needs, each worked out once."""

    def __init__(self, variant: Variant) -> None:
        self.variant, self.derivation = variant, variant.derivation
        self._givens = {name: variant.values[name] for name in variant.givens}
        self._runs: dict[object, dict[str, float]] = {}

    def question(self, ask: Ask) -> key.Question:
        """Without what depends on the exam or the language."""
        formula = None
        if kind_of(ask).in_symbols:
            formula = key.Formula("", tuple(sample for sample, _ in self._samples), self._at_samples(ask, None))
        return key.Question(
            id="",
            name=ask.name,
            value=_stored(self.variant.answer(ask)),
            unit=ask.unit,
            kind=ask.kind,
            tolerance=self.variant.tolerance(ask),
            scale=_stored(self._scale(ask)),
            mistakes=tuple(self._mistakes(ask)),
            formula=formula,
            sense=ask.sense,
        )

    def rounded(self, ask: Ask, figures: int) -> float:
        """The answer of a student who rounds every intermediate result."""
        if figures not in self._runs:
            self._runs[figures] = self.derivation.evaluate(self._givens, figures=figures)
        return _stored(self.variant.answer(ask, self._runs[figures]))

    def _mistakes(self, ask: Ask) -> list[key.KnownMistake]:
        if ask.symbol is None:
            return []
        found = []
        right = self._outcome(ask, None)
        for name, slip in self.derivation.slips.items():
            if not self.derivation.reaches(slip, ask.symbol.name):
                continue
            wrong = self._outcome(ask, slip)
            changed = any(not math.isclose(a, b, rel_tol=1e-7) for a, b in zip(wrong, right, strict=True))
            if changed and all(map(math.isfinite, wrong)):
                found.append(key.KnownMistake(name, wrong))
        return found

    def _outcome(self, ask: Ask, slip: Slip | None) -> tuple[float, ...]:
        if kind_of(ask).in_symbols:
            return self._at_samples(ask, slip)
        if slip and slip.mistake.name not in self._runs:
            self._runs[slip.mistake.name] = self.derivation.evaluate(self._givens, slip=slip)
        return (_stored(self.variant.answer(ask, self._runs[slip.mistake.name] if slip else None)),)

    def _at_samples(self, ask: Ask, slip: Slip | None) -> tuple[float, ...]:
        values = []
        for i, (sample, place) in enumerate(self._samples):
            run = (i, slip and slip.mistake.name)
            if run not in self._runs:
                givens = {name: sample.get(name, value) for name, value in self._givens.items()}
                self._runs[run] = self.derivation.evaluate(givens, place=place, slip=slip)
            values.append(self.variant.answer(ask, self._runs[run]) * unit(ask.unit).factor)
        return tuple(values)

    @cached_property
    def _samples(self) -> list[tuple[dict[str, float], float]]:
        """Seeded points near the variant's own, in the same case of the problem and, if possible, as sensible."""
        free = [name for name, parameter in self.derivation.parameters.items() if parameter.shown]
        coordinates = [name for name, node in self.derivation.graph.items() if not isinstance(node, Quantity)]
        asked = [ask.symbol.name for ask in self.variant.asks if ask.symbol is not None]
        samples: list[tuple[dict[str, float], float]] = []
        for attempt in range(400):
            spread = 0.45 if attempt < 30 else 0.2 if attempt < 200 else 0.03
            givens = dict(self._givens)
            for name in free:
                shift = random_index(2001, self.variant.identity, attempt, name) / 1000 - 1
                givens[name] = float(f"{(givens[name] or 1) * (1 + spread * shift):.5g}")
            place = (len(samples) + SAMPLE_OFFSET) / SAMPLES
            values = self.derivation.evaluate(givens, place=place)
            usable = all(math.isfinite(values[name]) for name in asked)
            if usable and not self.derivation.first_unmet(values, requirements=attempt < 100):
                samples.append(({name: values[name] for name in free + coordinates}, place))
                if len(samples) == SAMPLES:
                    return samples
        raise InputError(f"{self.variant.template.name}: its formulas hold only for the very numbers of one variant.")

    def _scale(self, ask: Ask) -> float:
        """The largest value in the same unit: among the answers, or else the working, or else the givens."""
        if ask.symbol is None:
            return 0.0
        derivation = self.derivation
        for names in (
            [other.symbol.name for other in derivation.asks if other.symbol is not None and other.unit == ask.unit],
            [quantity.symbol.name for quantity in derivation.quantities if quantity.unit == ask.unit],
            [name for name, parameter in derivation.parameters.items() if parameter.unit == ask.unit],
        ):
            if size := max((abs(self.variant.values[name]) for name in names), default=0.0):
                return size / unit(ask.unit).factor
        return 1.0


def _stored(value: float) -> float:
    """Cut to what every machine agrees on, so that keys are the same everywhere."""
    return float(f"{value:.12g}") + 0.0


def _with_text(formula: key.Formula, variant: Variant, ask: Ask, language: str) -> key.Formula:
    aliases = {printed: name for name in formula.samples[0] if (printed := printed_name(name, language)) != name}
    return replace(formula, text=_closed_text(variant.derivation, ask), aliases=aliases)


@lru_cache(maxsize=2048)
def _closed_text(derivation: Derivation, ask: Ask) -> str:
    return formula_text(derivation.closed_form(ask.symbol))
