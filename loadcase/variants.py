"""One variant of an exercise: to look at, to mark, and to print. See docs/python.md."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from grader.base.errors import InputError
from grader.base.files import refuse_overwriting, write_file
from grader.base.text import known_language

if TYPE_CHECKING:
    from pylatex.base_classes import LatexObject

    from generator.exercise.variants.variant import Variant as Drawn
    from generator.render.document import Block

__all__ = ["Answer", "Given", "Mark", "Variant", "variant"]


@dataclass(frozen=True)
class Given:
    """A number of the problem: its ``value`` in its ``unit``, as the sheet prints it."""

    value: float
    unit: str


@dataclass(frozen=True)
class Answer:
    """The right answer to a question, which is worth ``points``.

    ``value`` is in ``unit``, and None for a function such as w(x). ``kind`` is number, integer, direction, axis,
    formula or choice. A formula also has its text in ``formula``, and a choice its ``letter``.
    """

    value: float | None
    unit: str
    kind: str
    points: float
    formula: str | None = None
    letter: str | None = None


@dataclass(frozen=True)
class Mark:
    """What an answer earns. ``verdict`` is correct, follow-through, partial, wrong, unreadable or blank.

    ``read_as`` is how the text was understood, and ``mistake`` the name of the mistake that explains it, if one does.
    """

    verdict: str
    points: float
    reason: str
    read_as: str
    mistake: str | None


class Variant:
    """An exercise with its numbers, as `variant` draws it. In a notebook it shows its sheet."""

    name: str
    """Of the exercise."""
    given: dict[str, Given]
    """The numbers on the sheet, by name."""
    choices: dict[str, str]
    """The arrangement and the materials, by the names that ``set`` takes."""
    answers: dict[str, Answer]
    """By name, in the order of the sheet."""
    doubts: tuple[str, ...]
    """What this variant falls short of, if ``set`` has left no sensible one."""

    def __init__(self, drawn: "Drawn", seed: int | str, language: str) -> None:
        from generator.exercise.variants.answers import key_problem
        from grader.kinds import key_text

        self._drawn, self._seed, self._language = drawn, seed, language
        self._key = key_problem(drawn, language=language)
        self.name, self.choices, self.doubts = drawn.template.name, dict(drawn.choices), drawn.doubts
        self.given = {name: Given(given.value, given.unit) for name, given in drawn.given.items()}
        self.answers = {}
        for ask, question in zip(drawn.asks, self._key.questions, strict=True):
            varies = ask.symbol is not None and drawn.derivation.is_function(ask.symbol.name)
            self.answers[question.name] = Answer(
                None if varies else question.value,
                question.unit,
                question.kind,
                question.points,
                question.formula.text if question.formula else None,
                key_text(question) if question.options else None,
            )

    def mark(self, answers: Mapping[str, str | float | None]) -> dict[str, Mark]:
        """Mark answers as `grade` does, with follow-through. They go by name, or by their letter on the sheet.

        A text is read as a student's; a number is in the question's unit. No answer, None and NaN are blank.
        """
        from grader.marking.marks import mark_student

        questions = self._key.questions
        ids = {q.id[1:]: q.id for q in questions} | {q.name: q.id for q in questions}
        typed: dict[str, str] = {}
        for name, answer in answers.items():
            if name not in ids:
                raise InputError(f"{self.name} has no question '{name}'. It asks: {', '.join(self.answers)}.")
            if ids[name] in typed:
                raise InputError(f"The question '{name}' is answered twice, by its name and by its letter.")
            typed[ids[name]] = _as_typed(name, answer)
        marks = mark_student([self._key], typed, language=self._language)
        named = {question.name: marks[question.id] for question in questions}
        return {name: Mark(m.verdict, m.points, m.reason, m.read_as, m.mistake) for name, m in named.items()}

    def text(self, *, solution: bool = False) -> str:
        """The problem as plain text, without its figures; with ``solution``, the answers and the working too."""
        from generator.render.terminal import terminal_text

        return terminal_text(self._blocks(solution))

    def pdf(self, path: str | PathLike[str], *, solution: bool = False, engine: str = "typst") -> None:
        """Write the sheet; with ``solution``, the worked solution follows on a new page. ``engine`` may be latex."""
        from generator.catalogue.finding import companions
        from generator.exercise.variants.preview import preview
        from generator.render.pdf import pdf

        if (source := self._drawn.template.summary.path) and source.is_file():
            # A PDF that the exercise names is no image of its own, but most likely this preview.
            refuse_overwriting([Path(path)], [source, *(each for each in companions(source) if each.suffix != ".pdf")])
        write_file(Path(path), pdf(preview(self._drawn, self._language, self._seed, solution=solution), engine))

    def latex(self, *, solution: bool = False, images: str | PathLike[str] = "loadcase-images") -> "LatexObject":
        """The problem as a PyLaTeX object that brings its packages; with ``solution``, the answers and the working too.

        Figures are TikZ. If the exercise has picture files of its own, they are written into the folder ``images``.
        """
        from generator.exercise.variants.preview import preview
        from generator.render.latex.embedding import Embedded

        frame = preview(self._drawn, self._language, self._seed, solution=False)
        return Embedded(replace(frame, blocks=tuple(self._blocks(solution))), Path(images))

    def _blocks(self, solution: bool) -> "list[Block]":
        from generator.exercise.variants.compose import Composer

        composer = Composer(self._drawn, self._language, on_paper=True)
        return composer.solution() if solution else composer.sheet()

    def _repr_html_(self) -> str:
        from generator.exercise.variants.compose import Composer
        from generator.render.html.notebook import notebook_html

        composer = Composer(self._drawn, self._language, on_paper=True)
        working = [composer.questions(answered=True), *(block for step in composer.steps() for block in step)]
        return notebook_html(composer.sheet(), working, self._language)

    def __repr__(self) -> str:
        return f"<Variant {self._seed!r} of {self.name}>"


def _as_typed(name: str, answer: str | float | None) -> str:
    from grader.reading.cells import unmistakable

    if answer is None or isinstance(answer, str):
        return answer or ""
    try:
        value = float(answer)
    except (TypeError, ValueError):
        raise InputError(f"The answer to {name} must be a text or a number, not {type(answer).__name__}.") from None
    if math.isnan(value):
        return ""
    return unmistakable(value) if math.isfinite(value) else str(value)


def variant(
    exercise: str | PathLike[str],
    *,
    seed: int | str = 1,
    language: str = "en",
    symbolic: bool = False,
    set: Mapping[str, str | float | Sequence[str | float]] | None = None,
) -> Variant:
    """Draw the variant that ``loadcase show`` shows.

    ``exercise`` is a name from ``loadcase list``, or the path of your own. ``set`` fixes givens and choices as an exam
    file does: ``{"L": "2 m .. 4 m"}``.

    >>> variant("thermal-truss", seed=7, language="de").mark({"S_1": "12,5 kN"})["S_1"].verdict
    'wrong'
    """
    from generator.catalogue.finding import find_template
    from generator.exercise.variants.sampler import Sampler
    from generator.exercise.variants.variant import Setup

    language = known_language(language)
    settings = {
        name: [str(each) for each in (value if isinstance(value, list | tuple) else [value])]
        for name, value in (set or {}).items()
    }
    drawn = Sampler(find_template(str(exercise)), Setup(settings, symbolic)).draw(seed, lenient=True)
    return Variant(drawn, seed, language)
