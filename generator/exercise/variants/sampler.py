"""Drawing variants. A template is derived once per arrangement; each variant only evaluates that derivation."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from weakref import WeakKeyDictionary

from generator.exercise.authoring.derivation import Derivation
from generator.exercise.authoring.draw import Draw, Unavailable
from generator.exercise.authoring.limits import in_words
from generator.exercise.authoring.parts import Observation, Requirement
from generator.exercise.authoring.problem import Abandoned, Problem, draft_of
from generator.exercise.authoring.template import Template, template_error
from generator.exercise.variants.fairness import Flaw, disagreement, unfairness
from generator.exercise.variants.variant import Setup, Variant
from generator.maths.view import View
from grader.base.errors import InputError
from grader.base.units import unit
from grader.key import model as key

ATTEMPTS = 300
"""Sets of numbers that are tried in one arrangement."""

ROUNDS = 200
"""Arrangements that are tried, counting those that the template turns down at once."""

PATIENCE = 12
"""Arrangements in which all attempts may fail before the sampler gives up."""

LESSER_FLAWS = 50
"""Variants of one arrangement that may fall short only by a lesser flaw, before it is given up."""

SECOND_CHANCES = 2
"""Arrangements that may fail before a variant with doubts is issued."""

COMPARED = 40
"""Variants that are compared where none meets all preferences."""

KEPT = 400
"""Derivations kept per template. Templates that draw their structure seldom meet one twice."""

_OBSTACLE = "The exercise needs {}."
_BEYOND = "These data go beyond the exercise's own, which keep {}. Check that they are realistic."


class Sampler:
    """The same template, setup and seed give the same variant, whatever was drawn before."""

    def __init__(self, template: Template, setup: Setup | None = None) -> None:
        setup = setup or Setup()
        self.template, self.setup = template, replace(setup, settings={**template.settings, **setup.settings})
        if self.setup.symbolic and not template.summary.symbolic:
            raise InputError(f"{template.name} cannot be set in symbols, as its answers have no closed form.")
        self._derivations = _derivations_of(template, self.setup.symbolic)

    def draw(self, seed: object, *, lenient: bool = False) -> Variant:
        """A sensible and fair variant; or, where a lecturer's own data leave none, the nearest, with its ``doubts``.

        With ``lenient``, even one for which the solution does not hold.
        """
        try:
            return self._sound(seed)
        except InputError:
            if not (lenient and self.setup.settings):
                raise
        return self._draw(Draw(str(seed), self.setup.settings), lenient=True)

    def _sound(self, seed: object) -> Variant:
        try:
            return self._draw(Draw(str(seed), self.setup.settings))
        except InputError as error:
            yields = (isinstance(c, Requirement) and c.yields for known in self._derivations for c in known.conditions)
            is_own = self.setup.settings or self.template.is_adapted
            if not is_own or not (self.template.earlier_values or any(yields)):
                raise
            refusal = error
        # Earlier values serve exam files that were written for an earlier release.
        for values in [{}, self.template.earlier_values] if self.template.earlier_values else [{}]:
            try:
                return self._nearest(Draw(str(seed), self.setup.settings, relaxed=values))
            except InputError as error:
                refusal = error  # it names what cannot give way
        raise refusal

    def _nearest(self, draw: Draw) -> Variant:
        """Of a few variants, the one that breaks the fewest preferences."""
        drawn: list[tuple[Variant, list[Requirement]]] = []
        for number in range(COMPARED):
            variant = self._draw(replace(draw, seed=f"{draw.seed}/{number}") if number else draw)
            view, conditions = View(variant.values), variant.derivation.conditions
            drawn.append((variant, [c for c in conditions if isinstance(c, Requirement) and not c.holds(view)]))
            if len(drawn[-1][1]) <= 1 or variant.doubts:  # a variant with doubts has taken long to find
                break
        variant, broken = min(drawn, key=lambda each: len(each[1]))
        limits = " and ".join(dict.fromkeys(in_words(each, variant.derivation) for each in broken))
        return replace(variant, doubts=(_BEYOND.format(limits), *variant.doubts)) if broken else variant

    def _draw(self, first: Draw, lenient: bool = False) -> Variant:
        reasons: Counter[str] = Counter()
        second_best, attempts, exhausted = None, 0, 0
        for round_ in range(ROUNDS):
            draw = replace(first, round=round_)
            try:
                for variant in self._candidates(draw, reasons):
                    attempts += 1
                    if variant and not variant.doubts:
                        return replace(variant, attempts=attempts)
                    second_best = second_best or (variant and replace(variant, attempts=attempts))
            except Unavailable as misfit:
                reasons[str(misfit)] += 1
                exhausted += not isinstance(misfit, _TurnedDown) and round_ % 4 == 0
            else:
                exhausted += 1
                if second_best and exhausted >= SECOND_CHANCES:
                    return second_best
                if lenient and self.setup.settings and (self._numbers_are_set() or exhausted >= PATIENCE):
                    return second_best or self._unchecked(draw, reasons.most_common(1)[0][0])
            if exhausted >= PATIENCE:
                break
        if second_best:
            return second_best
        raise InputError(f"{self.template.name}: no variant can be drawn. {reasons.most_common(1)[0][0]}")

    def as_it_stands(self) -> Variant:
        """The one variant of a template without ranges, whether or not it could be marked fairly."""
        variant, unmet = self._variant(Draw("", {}), strict=True)
        if unmet:
            needed = in_words(unmet, variant.derivation)
            raise InputError(f"{self.template.summary.path}: the method holds only for {needed}. Check the values.")
        self._verify(variant)
        return variant

    def restore(self, problem: key.Problem) -> Variant:
        """The variant that a key describes, whether or not it would be drawn today."""
        settings = {name: [repr(given.value)] for name, given in problem.given.items()}
        settings |= {name: [repr(value)] for name, value in problem.hidden.items()}
        settings |= {name: [label] for name, label in problem.choices.items()}
        return self._unchecked(Draw("", settings))

    def _numbers_are_set(self) -> bool:
        """If only the arrangement is partly set, another one may well give a variant that can be issued."""
        return any(name in known.parameters for known in self._derivations for name in self.setup.settings)

    def _candidates(self, draw: Draw, reasons: Counter[str]) -> Iterator[Variant | None]:
        """The attempts in one arrangement: None for each that fails, and with doubts one that would serve at need."""
        tried, lesser = set(), 0
        for attempt in range(ATTEMPTS):
            variant, unmet = self._variant(replace(draw, attempt=attempt), strict=True)
            if unmet and unmet.structural:
                raise _TurnedDown("Each arrangement is turned down by a requirement.")
            if unmet:
                flaw: Flaw | None = Flaw(_OBSTACLE.format(in_words(unmet, variant.derivation)))
            else:
                self._verify(variant)
                flaw = unfairness(replace(variant, setup=replace(self.setup, tolerance=None, tolerances={})))
            # With a lecturer's own numbers, an answer that is merely hard to mark fairly is their decision.
            if flaw and flaw.grave and (unmet or draw.relaxed is None or not _is_finite(variant)):
                reasons[flaw.reason] += 1
                yield None
            else:
                lesser += flaw is not None
                flaw = flaw or (unfairness(variant) if self.setup.tolerance or self.setup.tolerances else None)
                yield replace(variant, doubts=(flaw.reason,)) if flaw else variant
            tried.add(tuple(variant.givens.items()))
            if lesser >= LESSER_FLAWS:
                return
            if len(tried) >= math.prod(len(draw.values(p)) for p in variant.derivation.parameters.values()):
                return

    def _unchecked(self, draw: Draw, *doubts: str) -> Variant:
        variant, _ = self._variant(draw, strict=False)
        self._verify(variant)
        return replace(variant, doubts=doubts)

    def _verify(self, variant: Variant) -> None:
        if fault := disagreement(variant):
            raise InputError(f"{self.template.name}: {fault} The template is wrong; no sheet is made from it.")

    def _variant(self, draw: Draw, *, strict: bool) -> tuple[Variant, Requirement | None]:
        for derivation in self._derivations:
            if self._is_arranged(derivation, draw) and (found := self._fit(derivation, draw, strict)):
                return found
        derivation = self._derive(draw, strict)
        self._derivations.insert(0, derivation)
        del self._derivations[KEPT:]
        if found := self._fit(derivation, draw, strict):
            return found
        raise InputError(f"{self.template.name}: observe() gives another result when it is run again.")

    @staticmethod
    def _is_arranged(derivation: Derivation, draw: Draw) -> bool:
        try:
            return all(draw.arrangement(c.name, c.labels, c.unit) == c.index for c in derivation.arrangement)
        except Unavailable:
            return False

    def _fit(self, derivation: Derivation, draw: Draw, strict: bool) -> tuple[Variant, Requirement | None] | None:
        """The draw in this derivation and the requirement it fails, or None if it takes another path."""
        parameters, wordings = list(derivation.parameters.values()), derivation.wordings
        givens = draw.givens(parameters, wordings)
        try:
            values = derivation.evaluate({p.name: float(givens[p.name]) * unit(p.unit).factor for p in parameters})
            unmet = derivation.first_unmet(values, requirements=strict, preferences=draw.relaxed is None)
        except Exception as error:
            raise template_error(self.template.summary.path, error) from error
        if isinstance(unmet, Observation) or not (unmet or derivation.complete):
            return None
        if not unmet:
            _check_settings(derivation, draw)
        words = {n: w.options[draw.row(n, len(w.options), parameters, wordings)] for n, w in wordings.items()}
        return Variant(self.template, self.setup, derivation, givens, words, values), unmet

    def _derive(self, draw: Draw, strict: bool) -> Derivation:
        problem = Problem(draw, self.template.summary.levels, self.setup.symbolic)
        derivation = draft_of(problem).derivation
        try:
            self.template.write(problem)
            if not derivation.asks:
                raise InputError("It asks no question. Add p.ask(...).")
            derivation.complete = True
        except Unavailable:
            raise
        except Exception as error:
            view = View(draft_of(problem).values)
            failed = any(isinstance(c, Requirement) and not c.holds(view) for c in derivation.conditions)
            if not (failed and strict):
                cause = InputError("These settings break a requirement.") if isinstance(error, Abandoned) else error
                raise template_error(self.template.summary.path, cause) from error
        return derivation


def _is_finite(variant: Variant) -> bool:
    return all(math.isfinite(variant.values[each.symbol.name]) for each in variant.derivation.quantities)


class _TurnedDown(Unavailable):
    pass


_DERIVATIONS: WeakKeyDictionary[Template, dict[bool, list[Derivation]]] = WeakKeyDictionary()


def _derivations_of(template: Template, symbolic: bool) -> list[Derivation]:
    """Shared by all samplers of a template: a derivation does not depend on the settings that led to it."""
    return _DERIVATIONS.setdefault(template, {}).setdefault(symbolic, [])


def _check_settings(derivation: Derivation, draw: Draw) -> None:
    if not draw.settings:
        return
    names = [*derivation.parameters, *(choice.name for choice in derivation.arrangement), *derivation.wordings]
    if unknown := [name for name in draw.settings if name not in names]:
        raise Unavailable(f"There is nothing named '{unknown[0]}' to set. There is: {', '.join(names)}.")
