"""One student's version of a problem: a derivation and the numbers for it."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import sympy as sp

from generator.exercise.authoring.by_hand import ByHand
from generator.exercise.authoring.derivation import ORDER, Derivation
from generator.exercise.authoring.draw import Settings, random_index
from generator.exercise.authoring.parts import Ask, Option, Words
from generator.exercise.authoring.template import Template
from generator.maths.numbers import EXACT, FIGURES
from generator.maths.tree import Math
from generator.maths.view import View
from grader.base.errors import InputError
from grader.base.text import localise
from grader.base.units import unit
from grader.key.model import DEFAULT_TOLERANCE, Given, Tolerance


@dataclass(frozen=True)
class Setup:
    """How an exam sets a template. Questions go by their names, or by their letters in the full template."""

    settings: Settings = field(default_factory=dict)
    symbolic: bool = False
    questions: tuple[str, ...] = ()  # those to ask; all if empty
    tolerance: Tolerance | None = None  # for the questions that the template gives none
    tolerances: dict[str, Tolerance] = field(default_factory=dict)
    by_hand: tuple[ByHand, ...] = ()  # the exam's own
    own_by_hand: bool = True  # whether the template's are asked too


def letter(index: int) -> str:
    """a to z, and then aa, ab and so on."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)


@dataclass(frozen=True, eq=False)
class Variant:
    template: Template
    setup: Setup
    derivation: Derivation
    givens: dict[str, Fraction]  # each in its own unit
    words: dict[str, Words]
    values: dict[str, float]  # of the givens and all quantities, in SI
    attempts: int = 1
    doubts: tuple[str, ...] = ()  # what it falls short of, because settings or tolerances left no better one

    @property
    def symbolic(self) -> bool:
        return self.setup.symbolic

    def find_ask(self, name: str) -> Ask:
        asks = self.derivation.asks
        known = {letter(i): ask for i, ask in enumerate(asks)} | {ask.name: ask for ask in asks}
        if name not in known:
            raise InputError(
                f"{self.template.name} has no question '{name}'. It asks: {', '.join(a.name for a in asks)}."
            )
        return known[name]

    @cached_property
    def asks(self) -> list[Ask]:
        picked = {self.find_ask(name).name for name in self.setup.questions}
        return [ask for ask in self.derivation.asks if ask.name in picked or not picked]

    @property
    def by_hand(self) -> list[ByHand]:
        """The questions that a person marks."""
        return [*(self.derivation.by_hand if self.setup.own_by_hand else ()), *self.setup.by_hand]

    def tolerance(self, ask: Ask) -> Tolerance:
        own = {self.find_ask(name).name: limit for name, limit in self.setup.tolerances.items()}
        return own.get(ask.name) or ask.tolerance or self.setup.tolerance or DEFAULT_TOLERANCE

    @cached_property
    def given(self) -> dict[str, Given]:
        """The numbers of the problem, as its sheet lists them."""
        parameters = self.derivation.parameters.values()
        given = {p.name: Given(float(self.givens[p.name]), p.unit) for p in parameters if p.shown}
        chosen = [choice for choice in self.derivation.arrangement if choice.unit is not None]
        return given | {choice.name: Given(float(Fraction(choice.label)), choice.unit or "") for choice in chosen}

    @cached_property
    def choices(self) -> dict[str, str]:
        chosen = {choice.name: choice.label for choice in self.derivation.arrangement}
        return chosen | {name: localise(words, "en") for name, words in self.words.items()}

    @cached_property
    def identity(self) -> str:
        """Equal for two variants that set the same problem. A material's name alone does not make a new one."""
        numbers = [] if self.symbolic else [f"{name}={given.value!r}" for name, given in self.given.items()]
        numbers += [f"order={self.givens[ORDER]}"] if self.givens.get(ORDER) else []
        return " ".join([self.template.name, *(f"{c.name}={c.label}" for c in self.derivation.arrangement), *numbers])

    def options(self, ask: Ask) -> list[Option]:
        """In the order of this variant's sheet."""
        order = sorted(range(len(ask.options)), key=lambda i: random_index(2**32, self.identity, ask.name, i))
        return [ask.options[i] for i in order]

    def answer(self, ask: Ask, values: dict[str, float] | None = None) -> float:
        """In the unit of the question; for a choice, the index of the right option."""
        if ask.symbol is None:
            return self.options(ask).index(ask.options[0])
        return (values or self.values)[ask.symbol.name] / unit(ask.unit).factor

    def view(self, language: str) -> View:
        printed: dict[str, Math] = {}

        def printed_value(name: str) -> Math:
            if name not in printed:
                if name not in self.values:
                    raise InputError(f"A text refers to @{name}, but nothing has that name.")
                figures = EXACT if name in self.givens else FIGURES
                printed[name] = view.quantity(self._symbol(name), self.derivation.unit_of(name), figures)
            return printed[name]

        view = View(self.values, language, self.derivation.closed_form if self.symbolic else None, printed_value)
        return view

    def _symbol(self, name: str) -> sp.Symbol:
        return getattr(self.derivation.graph.get(name), "symbol", None) or sp.Symbol(name)
