"""A variant as blocks of a document: the problem, its questions, and the worked solution."""

from collections.abc import Sequence

import sympy as sp

from generator.exercise.authoring import parts
from generator.exercise.authoring.template import template_error
from generator.exercise.variants import equations
from generator.exercise.variants.answers import question_points
from generator.exercise.variants.prose import inline
from generator.exercise.variants.variant import Variant, letter
from generator.figures.drawing.scene import Scene
from generator.maths.numbers import EXACT, FIGURES, number, quantity, unit_sign
from generator.maths.tree import Math, Operator, Word, plain_text, row
from generator.render import document
from generator.render.document import Block, Inline, Strong
from grader.base.text import Text
from grader.base.units import unit as unit_named
from grader.kinds import kind_of

_BONUS_PROBLEM = Text("Problem {number} (bonus): ", "Aufgabe {number} (Bonus): ")
_PROBLEM = Text("Problem {number}: ", "Aufgabe {number}: ")
_GIVEN = Text("Given: ", "Gegeben: ")
_SOLUTION = Text("Solution", "Lösung")
_POINT, _POINTS = Text("point", "Punkt"), Text("points", "Punkte")
_IN_SYMBOLS = Text(
    "Write formulas in the symbols of the givens.", "Drücken Sie Formeln durch die gegebenen Größen aus."
)
_IN_RADIANS = Text("Formulas for angles are in radians.", "Formeln für Winkel stehen im Bogenmaß.")
_RIGHT, _WRONG = Text(" Right: ", " Richtig: "), Text(" Wrong: ", " Falsch: ")


def points_text(points: float, language: str) -> str:
    return f"{plain_text(number(points, language))} {(_POINT if abs(points) == 1 else _POINTS)(language)}"


class Composer:
    """``number`` is the problem's on the sheet, if it has one; ``points`` is as for `key_problem`.

    Only a problem that is set ``on_paper`` has the questions that a person marks.
    """

    def __init__(
        self,
        variant: Variant,
        language: str = "en",
        number: int | None = None,
        points: float | Sequence[float] | None = None,
        *,
        on_paper: bool = False,
        bonus: bool = False,
    ) -> None:
        self.bonus = bonus
        self.by_hand = variant.by_hand if on_paper else []
        self.variant, self.language, self.number = variant, language, number
        self.view = variant.view(language)
        self.points = None if points is None else question_points(variant, points)
        self._statement: list[Block] | None = None

    def sheet(self) -> list[Block]:
        """The problem as the student gets it."""
        return [document.Together((self.heading(), *self.statement(), self.questions())), *self.frames()]

    def solution(self) -> list[Block]:
        """The problem with its boxes filled in, then the working."""
        problem = document.Together((self.heading(), *self.statement(), self.questions(answered=True)))
        return [problem, *(block for step in self.steps() for block in step), *self.rubrics()]

    def heading(self) -> document.Heading:
        words = _BONUS_PROBLEM if self.bonus else _PROBLEM
        prefix = "" if self.number is None else words(self.language).format(number=self.number)
        on_top = sum(each.points for each in self.by_hand)
        note = "" if self.points is None else points_text(sum(self.points) + on_top, self.language)
        return document.Heading((prefix + self.variant.template.summary.title(self.language),), 1, note)

    def statement(self) -> list[Block]:
        """Text, figures, givens and sign conventions."""
        if self._statement is None:
            derivation = self.variant.derivation
            notes: list[parts.Words] = [*derivation.conventions]
            if any(kind_of(ask).in_symbols for ask in self.variant.asks):
                notes.append(_IN_SYMBOLS)
            if any(kind_of(ask).in_symbols and unit_named(ask.unit).angle for ask in self.variant.asks):
                notes.append(_IN_RADIANS)
            joined = [item for note in notes for item in (" ", *self._inline(note))][1:]
            self._statement = [self._block(step) for step in derivation.statement] + self._givens()
            self._statement += [document.Paragraph(tuple(joined), small=True)] if joined else []
        return list(self._statement)

    def questions(self, *, answered: bool = False) -> document.Questions:
        return document.Questions(tuple(self._ask(i, ask, answered) for i, ask in enumerate(self.variant.asks)))

    def frames(self) -> list[document.Frame]:
        """The questions that a person marks."""
        return [
            document.Frame(
                f"{self.number or 1}{letter(index)}",
                f"{letter(index)})",
                self._inline(asked.text),
                "" if self.points is None else points_text(asked.points, self.language),
                asked.space,
            )
            for index, asked in enumerate(self.by_hand, len(self.variant.asks))
        ]

    def rubrics(self) -> list[Block]:
        """Each question that a person marks, with what earns its points."""
        blocks: list[Block] = []
        for frame, asked in zip(self.frames(), self.by_hand, strict=True):
            blocks.append(document.Heading((f"{frame.label} ", *frame.text), 2, frame.points))
            for words, points in asked.rubric:
                blocks.append(
                    document.Paragraph(("• ", *self._inline(words), f" ({points_text(points, self.language)})"))
                )
        return blocks

    def steps(self) -> list[list[Block]]:
        """The working, a list of blocks for each step, so that it can be revealed a step at a time."""
        steps: list[list[Block]] = []
        titled = 0
        for part in self.variant.derivation.working:
            if isinstance(part, parts.Title):
                titled += 1
                steps.append([document.Heading((f"{titled}. ", *self._inline(part.text)), 2)])
            else:
                steps = steps or [[document.Heading((_SOLUTION(self.language),), 2)]]
                steps[-1].append(self._block(part))
        explained = (self._explanations(i, ask) for i, ask in enumerate(self.variant.asks))
        return steps + [step for step in explained if step]

    def _inline(self, words: parts.Words) -> Inline:
        return inline(words, self.variant, self.view)

    def _givens(self) -> list[Block]:
        items: list[str | Math] = []
        tables = [part for part in self.variant.derivation.statement if isinstance(part, parts.Listing)]
        tabled = {
            getattr(cell, "name", "")
            for table in tables
            for cells in table.rows
            for cell, (_, unit) in zip(cells, table.columns, strict=True)
            if unit is not None
        }
        for name, given in self.variant.given.items():
            if name in tabled:
                continue
            entry = self.view.math(name)
            if not (self.variant.symbolic and name in self.variant.givens):
                entry = row(entry, Operator("="), quantity(given.value, given.unit, self.language, EXACT))
            items += ["; " if self.language == "de" and not self.variant.symbolic else ", ", entry]
        return [document.Paragraph((Strong(_GIVEN(self.language)), *items[1:]))] if items else []

    def _block(self, part: parts.Step) -> Block:
        view = self.view
        match part:
            case parts.Prose(text):
                return document.Paragraph(self._inline(text))
            case parts.Definition(defined):
                asked = [f"{letter(i)})" for i, ask in enumerate(self.variant.asks) if ask.symbol == defined.symbol]
                return document.Equation(equations.sides(part, self.variant, view), answer=", ".join(asked))
            case parts.Identity(sides, label):
                return document.Equation(tuple(map(view.math, sides)), None if label is None else view.math(label))
            case parts.Comparison(relation):
                sign = view.math(relation.rel_op.replace("==", "="))
                unit = next((self.variant.derivation.unit_of(s.name) for s in relation.args if s.is_Symbol), "")
                left, right = (self._valued(side, unit) for side in relation.args)
                return document.Equation((row(left, sign, right),))
            case parts.Pictures(drawings, caption):
                return document.Figure(tuple(map(self._picture, drawings)), self._inline(caption))
            case parts.Listing(columns, rows, total):
                return self._table(columns, rows, total)
        raise TypeError(part)

    def _valued(self, side: sp.Expr, unit: str) -> Math:
        value = self.view.quantity(side, unit)
        return (
            value
            if side.is_Number or value == self.view.math(side)
            else row(self.view.math(side), Operator("="), value)
        )

    def _picture(self, drawing: parts.Drawing | document.Image) -> Scene | document.Image:
        try:
            return drawing if isinstance(drawing, document.Image) else drawing(self.view)
        except Exception as error:
            raise template_error(self.variant.template.summary.path, error) from error

    def _table(
        self,
        columns: Sequence[tuple[parts.Words, str | None]],
        rows: Sequence[Sequence[parts.Cell]],
        total: Sequence[parts.Cell],
    ) -> document.Table:
        def cell(value: parts.Cell, unit: str | None) -> Inline:
            if isinstance(value, str | Text):
                return self._inline(value)
            if unit is None:
                return (self.view.math(value),)
            is_given = getattr(value, "name", "") in self.variant.givens or not getattr(value, "free_symbols", ())
            return (self.view.quantity(value, unit, 6 if is_given else FIGURES, with_unit=False),)

        def line(values: Sequence[parts.Cell]) -> tuple[Inline, ...]:
            return tuple(cell(value, unit) for value, (_, unit) in zip(values, columns, strict=False))

        units = tuple((unit_sign(unit, self.language),) if unit else () for _, unit in columns)
        return document.Table(
            header=tuple(self._inline(heading) for heading, _ in columns),
            rows=tuple(map(line, rows)),
            units=units if any(units) and not self.variant.symbolic else (),
            total=line(total),
        )

    def _ask(self, index: int, ask: parts.Ask, answered: bool) -> document.Ask:
        choices = tuple(
            document.Choice(
                letter(i).upper(), self._inline(option.text), option.figure(self.view) if option.figure else None
            )
            for i, option in enumerate(self.variant.options(ask))
        )
        return document.Ask(
            id=f"{self.number or 1}{letter(index)}",
            label=f"{letter(index)})",
            text=self._inline(ask.text),
            points="" if self.points is None else points_text(self.points[index], self.language),
            symbol=None if ask.symbol is None else self.view.math(ask.symbol),
            unit=unit_sign(ask.unit, self.language) if ask.unit and kind_of(ask).is_number else None,
            wide=kind_of(ask).in_symbols,
            choices=choices,
            answer=self._answer(ask) if answered else None,
        )

    def _answer(self, ask: parts.Ask) -> Math:
        if ask.options:
            return Word(letter(int(self.variant.answer(ask))).upper())
        if kind_of(ask).in_symbols:
            return equations.closed_form(self.variant, ask.symbol, self.view)
        return number(self.variant.answer(ask), self.language)

    def _explanations(self, index: int, ask: parts.Ask) -> list[Block]:
        """For a choice question: why each option is right or wrong."""
        lines: list[Block] = []
        for i, option in enumerate(self.variant.options(ask)):
            verdict = Strong((_RIGHT if option is ask.options[0] else _WRONG)(self.language))
            if option.explanation:
                named = (f"({letter(i).upper()}) ", *self._inline(option.text))
                lines.append(document.Paragraph((*named, verdict, *self._inline(option.explanation))))
        return [document.Heading((f"{letter(index)}) ", *self._inline(ask.text)), 2), *lines] if lines else []
