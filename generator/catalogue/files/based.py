"""An exercise file that rewords a catalogue exercise, changes its ranges, and picks or adds questions."""

from dataclasses import replace
from pathlib import Path

from generator.catalogue.files import schema
from generator.catalogue.files.exercise import Writer, paragraphs, values_of
from generator.exercise.authoring import parts
from generator.exercise.authoring.draw import Unavailable
from generator.exercise.authoring.problem import draft_of
from generator.exercise.authoring.template import Template, summary, template_error
from grader.base.errors import InputError, did_you_mean
from grader.base.tomlfile import error_at, place, read_toml
from grader.base.units import unit
from grader.kinds.tolerance import parse_tolerance


def read_based(path: Path, base: Template) -> Template:
    file, known = read_toml(path, schema.BasedExercise), base.summary
    if file.questions and not any(question.asked for question in file.questions):
        raise error_at(path, ["questions"], "nothing is asked. Add a question.")
    settings = dict(file.set)
    if file.level and len(known.levels) > 1 and file.level not in known.levels:
        raise error_at(path, ["level"], f"{base.name} has no such level. Use {' or '.join(map(str, known.levels))}.")
    if file.symbolic and not known.symbolic:
        raise error_at(path, ["symbolic"], f"{base.name} cannot be set in symbols. Remove this.")
    if file.level and len(known.levels) > 1:
        settings["level"] = (str(file.level),)
    levels = file.level if file.level and len(known.levels) == 1 else known.levels
    facts = summary(file.title or known.title, file.topic or known.topic, levels, file.minutes or known.minutes)
    facts = replace(facts, symbolic=file.symbolic, base=known.path)
    return Template(facts, lambda p: _BasedWriter(p, path, file).write_on(base), settings=settings, is_adapted=True)


class _BasedWriter(Writer):
    file: schema.BasedExercise

    def write_on(self, base: Template) -> None:
        p, file, draft = self.p, self.file, draft_of(self.p)
        for name, given in file.givens.items():
            with self.at("givens", name):
                draft.own_givens[name] = parts.Parameter(name, given.unit, values_of(given), given.link, given.shown)
        p.level = p.level if len(base.summary.levels) > 1 else base.summary.levels[0]
        try:
            base.write(p)
        except Unavailable:
            raise
        except Exception as error:
            raise InputError(f"{self.path}, based_on: {template_error(base.summary.path, error)}") from error
        derivation = draft.derivation
        self._add_new_givens(base)
        self.known |= {
            name: p.unknown(name, positive=min(each.values) > 0) for name, each in derivation.parameters.items()
        }
        self.known |= {
            each.symbol.name: each.symbol for each in derivation.quantities if each.symbol.name.isidentifier()
        }
        if file.statement:
            figures = [each for each in derivation.statement if not isinstance(each, parts.Prose)]
            derivation.statement[:] = [*map(parts.Prose, paragraphs(file.statement)), *figures]
        if file.image:
            derivation.statement[:] = [each for each in derivation.statement if not isinstance(each, parts.Pictures)]
            self.figure()
        for convention in file.conventions:
            p.convention(convention)
        self._ask_anew(base)
        self.end()

    def _add_new_givens(self, base: Template) -> None:
        """A name that the base does not have is a given of its own if a formula uses it, and otherwise a slip."""
        known = draft_of(self.p).derivation.parameters
        formulas = [each.formula for each in self.file.questions if isinstance(each, schema.Formula)]
        for name, given in self.file.givens.items():
            if name in known:
                continue
            if not any(name in text for text in (*formulas, *self.file.constraints)):
                words = f"{base.name} has no such given, and no formula uses it. {did_you_mean(name, known)}"
                raise Unavailable(f"{place(self.path, ['givens', name])}: {words}")
            with self.at("givens", name):
                self.p.given(name, given.unit, values_of(given), link=given.link, shown=given.shown)

    def _ask_anew(self, base: Template) -> None:
        """Without a question that is picked, all of the base's stay."""
        asks = draft_of(self.p).derivation.asks
        offered = {ask.name: ask for ask in asks}
        if any(isinstance(question, schema.Picked) for question in self.file.questions):
            asks.clear()
        for index, question in enumerate(self.file.questions):
            if isinstance(question, schema.Picked) and question.name not in offered:
                words = f"{base.name} does not ask '{question.name}'. {did_you_mean(question.name, offered)}"
                raise Unavailable(f"{place(self.path, ['questions', index])}: {words}")
            with self.at("questions", index):
                if not isinstance(question, schema.Picked):
                    self.ask(question, None)
                elif any(ask.name == question.name for ask in asks):
                    raise InputError(f"{question.name} is asked twice. Remove one.")
                elif question.asked:
                    asks.append(_changed(offered[question.name], question))


def _changed(ask: parts.Ask, picked: schema.Picked) -> parts.Ask:
    if picked.unit is not None and picked.unit != ask.unit:
        if ask.symbol is None or unit(picked.unit).dimension != unit(ask.unit).dimension:
            raise InputError(f"'{picked.unit}' does not fit {ask.name}, which is in '{ask.unit}'.")
        limit = ask.tolerance
        if limit and limit.absolute is not None:
            limit = replace(limit, absolute=limit.absolute * unit(ask.unit).factor / unit(picked.unit).factor)
        ask = replace(ask, unit=picked.unit, tolerance=limit)
    changes = {name: getattr(picked, name) for name in {"text", "weight", "may_be_zero"} & picked.model_fields_set}
    return replace(
        ask, **changes, tolerance=parse_tolerance(picked.tolerance, ask.unit) if picked.tolerance else ask.tolerance
    )
