"""Moodle XML: a category per problem and a cloze question per variant."""

import math
from base64 import b64encode
from collections.abc import Iterator, Sequence
from html import escape
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from generator.export.bank import Bank, Entry
from generator.export.markup import NUMBER_ALONE, VARIANT, Markup, xml_safe
from generator.render.document import Ask, Questions
from generator.render.html.blocks import inline_html
from grader.base.text import Text
from grader.key.model import Question, Rules
from grader.kinds import allowed_error, key_text, kind_of
from grader.marking.marks import mark_answer
from grader.reading.cells import unmistakable

_FILES = "@@PLUGINFILE@@"
_PROBLEM = Text("Problem", "Aufgabe")
_SLIPS = (-1, 1e3, 1e-3, 1e6, 1e-6, 100, 0.01, 10, 0.1)
"""Factors on the key that the grader names as a wrong sign or power of ten."""

# The signs of the cloze syntax. Moodle decodes entities only after it has split a gap.
_IN_A_GAP = str.maketrans({"{": "&#123;", "}": "\\}", "#": "\\#", "~": "&#126;", "\\": "\u2216"})


def moodle_xml(bank: Bank) -> bytes:
    quiz = Element("quiz")
    for number, entries in bank.problems.items():
        names = (bank.key.title, f"{_PROBLEM(bank.key.language)} {number}")
        category = SubElement(SubElement(quiz, "question", type="category"), "category")
        _text(category, "$course$/top/" + "/".join(name.strip("/ ").replace("/", "//") for name in names))
        quiz.extend(_cloze(bank, number, entry) for entry in entries)
    indent(quiz)
    return tostring(quiz, "utf-8", xml_declaration=True)


def _text(parent: Element, text: str) -> None:
    SubElement(parent, "text").text = xml_safe(text)


def _cloze(bank: Bank, number: int, entry: Entry) -> Element:
    language = bank.key.language
    question = Element("question", type="cloze")
    _text(SubElement(question, "name"), f"{number} {entry.problem.title} ({entry.code})")
    stem, solution = Markup(language, _FILES), Markup(language, _FILES)
    texts = (_stem(bank, number, entry, stem), solution.solution(entry))
    for tag, text, markup in zip(("questiontext", "generalfeedback"), texts, (stem, solution), strict=True):
        holder = SubElement(question, tag, format="html")
        _text(holder, text)
        for name, data in markup.files.items():
            SubElement(holder, "file", name=name, path="/", encoding="base64").text = b64encode(data).decode()
    return question


def _stem(bank: Bank, number: int, entry: Entry, markup: Markup) -> str:
    language, questions = bank.key.language, entry.problem.questions
    parts = [f"<p><small>{VARIANT(language)} {entry.code}</small></p>", _inert(markup.html(entry.composer.statement()))]
    if any(kind_of(question).is_number for question in questions):
        parts.append(f"<p><small>{NUMBER_ALONE(language)}</small></p>")
    weights = _weights([question.points for question in questions])
    if not math.isclose(sum(weights), total := sum(question.points for question in questions)):
        bank.warn(f"Moodle's weights are whole numbers. In the quiz, set the mark of problem {number} to {total:g}.")
    for ask, question, weight in zip(entry.composer.questions().items, questions, weights, strict=True):
        parts += [_inert(markup.html([Questions((ask,))])), _box(ask, _gap(question, weight, entry, bank.key.rules))]
    return "\n".join(parts)


def _inert(html: str) -> str:
    """An author's braces must not open a gap."""
    return html.replace("{", "&#123;")


def _box(ask: Ask, gap: str) -> str:
    symbol = "" if ask.symbol is None else inline_html((ask.symbol, " = "))
    unit = "" if ask.unit is None else inline_html((" ", ask.unit))
    return f"<p>{_inert(symbol)}{gap}{unit}</p>"


def _weights(points: Sequence[float]) -> list[int]:
    """Whole numbers in proportion to the points. With 1.5 as its weight, a gap stays in the text, key and all."""
    factor = next((n for n in (1, 2, 4, 10) if all(math.isclose(n * p, round(n * p)) for p in points)), 100)
    return [round(factor * p) for p in points]


def _gap(question: Question, weight: int, entry: Entry, rules: Rules) -> str:
    kind = "MULTICHOICE" if question.options else "NUMERICAL"
    return f"{{{weight}:{kind}:{'~'.join(_alternatives(question, entry, rules))}}}"


def _alternatives(question: Question, entry: Entry, rules: Rules) -> Iterator[str]:
    """The right answers first, as the first that matches wins; then what the grader says of each mistake."""
    if question.options:
        for letter in (choice for choice, _ in zip("ABCDEFGH", question.options, strict=False)):
            yield "=" * (letter == key_text(question)) + letter
        return
    yield from (f"={_interval(question, value, question.value)}" for value in kind_of(question).equivalents(question))
    wrong = [mistake.values[0] for mistake in question.mistakes] + [factor * question.value for factor in _SLIPS]
    unitless = Rules(credit=rules.credit)
    for value in dict.fromkeys(wrong):
        mark = mark_answer(
            question,
            unmistakable(value),
            language=entry.composer.language,
            rules=unitless,
            feedback=entry.problem.feedback,
        )
        if mark.mistake:
            percent = round(100 * mark.points / question.points) if question.points else 0
            yield f"%{percent}%{_interval(question, value, value)}#{escape(mark.reason, False).translate(_IN_A_GAP)}"


def _interval(question: Question, value: float, target: float) -> str:
    return f"{value:.12g}:{allowed_error(question, target):.12g}".replace("e+", "e")
