"""From an exercise file to a template."""

import operator
import re
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Literal

import sympy as sp

from generator.catalogue.files import schema
from generator.catalogue.files.constants import built_of_givens
from generator.catalogue.files.sections import SectionAnswers
from generator.catalogue.files.structures import answers_for
from generator.catalogue.files.subjects.tables import SUBJECTS
from generator.catalogue.files.subjects.writing import subject_of
from generator.catalogue.files.wording import question_text, stiffness_labels
from generator.exercise.authoring.parts import Option
from generator.exercise.authoring.problem import Problem, as_fraction, draft_of, steps
from generator.exercise.authoring.template import Template, summary
from generator.exercise.variants.prose import values_named
from generator.figures.drawing.scene import Drawing
from generator.figures.subjects.sections import section_figure
from generator.figures.subjects.structures import structure_figure
from generator.maths.dimensions import dimension
from generator.maths.exact import exact
from generator.modelfile.build import build_section, build_structure, section_loads
from generator.modelfile.values import Values, authors_formula, to_sympy
from generator.render.pictures import read_image
from generator.working.sections.centroid import REFERENCE_AXES
from grader.base.errors import InputError, did_you_mean
from grader.base.text import LANGUAGES, Text
from grader.base.tomlfile import error_at, parse_toml, validate_toml
from grader.key.model import Sense
from grader.reading.expression import read_quantity

_RELATIONS: dict[str, Callable[[sp.Expr, sp.Expr], sp.Basic]]
_RELATIONS = {"<=": operator.le, "≤": operator.le, ">=": operator.ge, "≥": operator.ge, "<": operator.lt}
_RELATIONS |= {">": operator.gt, "!=": lambda a, b: abs(a - b) > 0}
_RELATION = re.compile(f"({'|'.join(_RELATIONS)})")
_SIGNED = ("bar-force", "bar-stress", "normal-force", "largest-stress", "smallest-stress")
_SIZES = ("bending-stress", "shear-stress", "shear-flow", "weld-stress")
_SENSES: dict[str, Sense] = {**dict.fromkeys(_SIGNED, "tension"), **dict.fromkeys(_SIZES, "size")}
_KINDS: dict[str, Literal["integer", "axis"]] = {"degree": "integer", "phi_1": "axis"}
Answer = Callable[..., tuple[sp.Symbol, Text]]


def read_exercise(path: Path) -> Template:
    data = parse_toml(path)
    questions = data.get("questions")
    has_choices = isinstance(questions, list) and any(
        isinstance(q, dict) and q.get("kind") == "choice" for q in questions
    )
    if not data.keys() & {"givens", *SUBJECTS} and not has_choices:
        raise InputError(f"{path}: an exercise needs a table [givens]. `loadcase new NAME` writes an example.")
    kinds: dict[str, type[schema.ExerciseFile]] = {"nodes": schema.StructureExercise, "shapes": schema.SectionExercise}
    kinds |= dict.fromkeys(SUBJECTS, schema.SubjectExercise)
    model = next((model for key, model in kinds.items() if key in data), schema.FormulaExercise)
    file: schema.ExerciseFile = validate_toml(path, data, model)
    if not any(question.asked for question in file.questions):
        raise error_at(path, ["questions"], "nothing is asked. Add a question.")
    facts = summary(file.title or "", file.topic, file.level, file.minutes, file.symbolic)
    return Template(facts, lambda p: Writer(p, path, file).write())


class Writer:
    def __init__(self, p: Problem, path: Path, file: schema.ExerciseFile) -> None:
        self.p, self.path, self.file = p, path, file
        self.at = Values(path, file.units).at
        self.known: dict[str, sp.Expr] = {}
        self.unmet = dict(enumerate(file.constraints))
        self.senses = dict(_SENSES)  # by a question's kind, or by the name of a subject's result
        self.finish: Callable[[], None] = lambda: None

    def write(self) -> None:
        p, file = self.p, self.file
        for name, given in file.givens.items():
            with self.at("givens", name):
                self.known[name] = p.given(name, given.unit, values_of(given), link=given.link, shown=given.shown)
        self._constrain(early=True)
        for paragraph in paragraphs(file.statement or Text("")):
            p.statement(paragraph)
        for convention in file.conventions:
            p.convention(convention)
        answer = self._model()
        for index, question in enumerate(file.questions):
            with self.at("questions", index):
                assert not isinstance(question, schema.Picked)
                self.ask(question, answer)
        self.end()

    def end(self) -> None:
        derivation = draft_of(self.p).derivation
        derivation.by_hand += [entry.question() for entry in self.file.by_hand]
        if any(ask.options for ask in derivation.asks) and all(
            len(g.values) == 1 for g in derivation.parameters.values()
        ):
            self.p.shuffle_options()
        self.finish()
        self._constrain(early=False)
        self._check_texts()

    def figure(self, *drawings: Drawing) -> None:
        if self.file.image:
            with self.at("image"):
                self.p.figure(read_image(self.path.parent / self.file.image.replace("\\", "/"), self.file.image_width))
        elif drawings:
            self.p.figure(*drawings)

    def _model(self) -> Answer | None:
        p, file = self.p, self.file
        if isinstance(file, schema.StructureExercise):
            structure = built_of_givens(p, self.path, file.units, self.known, lambda v: build_structure(file, v))
            self.figure(structure_figure(structure, member_labels=stiffness_labels(structure)))
            self._know_givens()
            with self.at("supports"):
                answers = answers_for(p, structure, file.questions, file.method)
            self.finish = answers.finish
            return lambda question: (
                answers.function(question)
                if isinstance(question, schema.Function)
                else (answers.answer(question, self._formula), question_text(p, question, structure))
            )
        if isinstance(file, schema.SectionExercise):
            section, loads = built_of_givens(
                p, self.path, file.units, self.known, lambda v: (build_section(file, v), section_loads(file, v))
            )
            self.figure(section_figure(section, axis_labels=REFERENCE_AXES))
            self._know_givens()
            length = "in" if file.units.length in ("in", "ft") else "mm" if file.units.length == "mm" else "cm"
            with self.at("shapes"):
                return partial(SectionAnswers(p, section, loads, file.questions, length).answer, read=self._formula)
        if isinstance(file, schema.SubjectExercise):
            subject = subject_of(p, Values(self.path, file.units, self.known, si=True), file)
            self.figure(*subject.figures)
            subject.state_parts()
            self.finish = self.at("symbolic")(subject.refuse_hidden_cases)
            self._know_givens()
            self.senses |= {name: result.sense for name, result in subject.results.items()}
            return lambda question: (subject.result(question.value), subject.results[question.value].question)
        self.figure()
        return None

    def _know_givens(self) -> None:
        """Those that were made of the model's constants."""
        for name, parameter in draft_of(self.p).derivation.parameters.items():
            self.known.setdefault(name, self.p.unknown(name, positive=min(parameter.values) > 0))

    def ask(self, question: schema.Question | schema.Choice, answer: Answer | None) -> None:
        p, text = self.p, question.text
        if isinstance(question, schema.Choice):
            right, *wrong = (Option(each.text, each.explanation or "") for each in (question.right, *question.wrong))
            name = question.name or f"choice_{len(draft_of(p).derivation.asks) + 1}"
            return p.ask_choice(name, question.text, right, wrong, weight=question.weight)
        if question.name in self.known:
            raise InputError(f"the name '{question.name}' is used twice. Choose another.")
        if isinstance(question, schema.Formula):
            p.step(f"${question.name}$" if text is None or len(text("en")) > 60 else text)
            if question.explanation:
                p.explain(question.explanation)
            expect = self._formula(question.expect) if question.expect else None
            symbol = p.let(question.name, self._formula(question.formula), question.unit, expect=expect)
        else:
            assert answer
            symbol, usual = answer(question)
            text = text or usual
        name = question.name
        if isinstance(question, schema.Function) and not name:
            name = f"{question.of}_{question.on}" if question.on else question.of
        self.known[name or symbol.name] = symbol
        if question.asked and text:
            what = getattr(question, "value", getattr(question, "kind", ""))
            p.ask(
                symbol,
                text,
                question.unit,
                kind=_KINDS.get(what, "number"),
                weight=question.weight,
                tolerance=question.tolerance,
                may_be_zero=question.may_be_zero,
                name=name,
                sense=question.sense or self.senses.get(what, ""),
            )

    def _formula(self, text: str) -> sp.Expr:
        try:
            tree = authors_formula(text, tuple(self.known))
        except InputError as error:
            raise InputError(f"{error} The names known here are {', '.join(self.known)}.") from None
        return to_sympy(tree, self.known.__getitem__)

    def _constrain(self, *, early: bool) -> None:
        """Constraints on the givens alone come first, as the model may make no sense without them."""
        for index, text in list(self.unmet.items()):
            with self.at("constraints", index):
                try:
                    conditions = self._conditions(text)
                except InputError:
                    if early:
                        continue
                    raise
            del self.unmet[index]
            self.p.require(*conditions)

    def _conditions(self, text: str) -> list[sp.Basic]:
        pieces = _RELATION.split(text)
        if len(pieces) < 3:
            raise InputError(f"'{text}' compares nothing. Write it with <, <=, >, >= or !=, as in \"a < L/2\".")
        sides = [self._side(piece.strip()) for piece in pieces[::2]]
        sizes = {size for _, size in sides if size is not None}
        if len(sizes) > 1:
            raise InputError(f"the sides of '{text}' differ in dimension. Give a number its unit, as in \"w < 5 mm\".")
        pairs = pairwise(value for value, _ in sides)
        return [_RELATIONS[sign](*pair) for sign, pair in zip(pieces[1::2], pairs, strict=True)]

    def _side(self, text: str) -> tuple[sp.Expr, object]:
        try:
            value = self._formula(text)
        except InputError as error:
            try:
                number, written = read_quantity(text)
            except InputError:
                raise error from None
            return exact(number * written.ratio) * sp.pi**written.angle_pi, written.dimension
        return value, dimension(value, draft_of(self.p).dimensions)

    def _check_texts(self) -> None:
        texts: list[tuple[tuple[str | int, ...], Text | str | None]]
        texts = [(("questions", i, "text"), question.text) for i, question in enumerate(self.file.questions)]
        for index, choice in enumerate(self.file.questions):
            for option in (choice.right, *choice.wrong) if isinstance(choice, schema.Choice) else ():
                texts += [(("questions", index), text) for text in (option.text, option.explanation)]
        for index, asked in enumerate(entry.question() for entry in self.file.by_hand):
            texts += [(("by_hand", index), text) for text in (asked.text, *(words for words, _ in asked.rubric))]
        for key, text in [(("statement",), self.file.statement), *texts]:
            for name in values_named(text) if text else ():
                if not self.p.is_named(name):
                    raise error_at(self.path, key, f"@{name} has no value. {did_you_mean(name, self.known)}")


def values_of(given: schema.Given) -> tuple[Fraction, ...]:
    values = given.values or steps(given.start or 0, given.end or 0, given.step)
    return tuple(map(as_fraction, values))


def paragraphs(text: Text) -> list[Text]:
    """An empty line starts a paragraph, if it does so in every language."""
    versions = [re.split(r"\n\s*\n", text(language).strip()) for language in LANGUAGES]
    if len(set(map(len, versions))) > 1:
        return [text]
    return [Text(**dict(zip(LANGUAGES, each, strict=True))) for each in zip(*versions, strict=True)]
