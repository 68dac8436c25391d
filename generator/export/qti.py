"""QTI 1.2 in the dialect of Canvas's Classic Quizzes: a question group per question, an item per variant."""

import hashlib
import io
import math
import zipfile
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from generator.exercise.variants.variant import letter
from generator.export.bank import Bank, Entry
from generator.export.markup import NUMBER_ALONE, VARIANT, Markup, xml_safe
from generator.maths.numbers import number
from generator.maths.tree import THIN, TIMES, Math, Number, Operator, Script, row
from generator.render.document import Ask, Block, Paragraph, Questions, Strong
from grader.base.text import Text
from grader.key.model import Question
from grader.kinds import allowed_error, kind_of
from grader.kinds.tolerance import is_zero

_IMAGES = "images"
_RESPONSE = "response1"
_SMALLEST_ERROR = 1e-3
"""Canvas keeps four decimals of what is typed, so a smaller answer is asked in thousandths or millionths."""

_ON_THE_WAY = Text("Steps on the way, which you need not enter:", "Zwischenschritte, die Sie nicht eingeben müssen:")
_ASKED = Text("Enter this answer:", "Geben Sie diese Antwort ein:")


def qti_zip(bank: Bank) -> bytes:
    codes = [entry.code for entries in bank.problems.values() for entry in entries]
    ident = "loadcase_" + hashlib.blake2b(repr((bank.key.title, codes)).encode(), digest_size=8).hexdigest()
    markup = Markup(bank.key.language, f"%24IMS-CC-FILEBASE%24/{_IMAGES}")
    quiz = _assessment(bank, ident, markup)
    images = {f"{_IMAGES}/{name}": data for name, data in markup.files.items()}
    parts = {
        "imsmanifest.xml": _manifest(ident, list(images)),
        f"{ident}/{ident}.xml": quiz,
        f"{ident}/assessment_meta.xml": _settings(bank, ident),
    }
    bank.warn("Canvas has no partial credit for numbers, so named mistakes and follow-through are left out.")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in ({name: _xml(root) for name, root in parts.items()} | images).items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _xml(root: Element) -> bytes:
    indent(root)
    return tostring(root, "utf-8", xml_declaration=True)


def _add(parent: Element, path: str, text: str | None = None, **attributes: str) -> Element:
    """Nested new elements, ``a/b``. The last gets the text and the attributes, and is returned."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text and xml_safe(text)
    parent.attrib = {name.rstrip("_"): xml_safe(value) for name, value in attributes.items()}
    return parent


def _manifest(ident: str, images: list[str]) -> Element:
    root = Element(
        "manifest", identifier=f"{ident}_manifest", xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
    )
    about = _add(root, "metadata")
    _add(about, "schema", "IMS Content")
    _add(about, "schemaversion", "1.1.3")
    _add(root, "organizations")
    resources = _add(root, "resources")
    quiz = _add(resources, "resource", identifier=ident, type="imsqti_xmlv1p2")
    _add(quiz, "file", href=f"{ident}/{ident}.xml")
    _add(quiz, "dependency", identifierref=f"{ident}_0")
    files = [(f"{ident}/assessment_meta.xml", "associatedcontent/imscc_xmlv1p1/learning-application-resource")]
    for index, (path, kind) in enumerate(files + [(image, "webcontent") for image in images]):
        _add(_add(resources, "resource", identifier=f"{ident}_{index}", type=kind, href=path), "file", href=path)
    return root


def _settings(bank: Bank, ident: str) -> Element:
    root = Element("quiz", identifier=ident, xmlns="http://canvas.instructure.com/xsd/cccv1p0")
    _add(root, "title", bank.key.title)
    _add(root, "quiz_type", "assignment")
    _add(root, "shuffle_answers", "false")
    _add(root, "allowed_attempts", "1")
    return root


def _assessment(bank: Bank, ident: str, markup: Markup) -> Element:
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    top = _add(_add(root, "assessment", ident=ident, title=bank.key.title), "section", ident="root_section")
    for problem, entries in bank.problems.items():
        for index in range(max(len(entry.problem.questions) for entry in entries)):
            title = f"{problem}{letter(index)}"
            members = [entry for entry in entries if index < len(entry.problem.questions)]
            # A group has one number of points. The mean over all variants keeps the problem's total.
            points = f"{sum(entry.problem.questions[index].points for entry in members) / len(entries):.4g}"
            group = _add(top, "section", ident=f"{ident}_{title}", title=title)
            selection = _add(group, "selection_ordering/selection")
            _add(selection, "selection_number", "1")
            _add(selection, "selection_extension/points_per_item", points)
            for entry in members:
                item = _add(group, "item", ident=f"{ident}_{title}_{entry.code}", title=f"{title} {entry.code}")
                _fill(item, bank, entry, index, points, markup)
    return root


def _fill(item: Element, bank: Bank, entry: Entry, index: int, points: str, markup: Markup) -> None:
    question = entry.problem.questions[index]
    is_choice = bool(question.options)
    metadata = _add(item, "itemmetadata/qtimetadata")
    kind = "multiple_choice_question" if is_choice else "numerical_question"
    for label, value in (("question_type", kind), ("points_possible", points)):
        field = _add(metadata, "qtimetadatafield")
        _add(field, "fieldlabel", label)
        _add(field, "fieldentry", value)
    power = _power(question)
    presentation = _add(item, "presentation")
    _add(presentation, "material/mattext", markup.html(_stem(entry, index, power)), texttype="text/html")
    rules = _add(item, "resprocessing")
    _add(rules, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    always = _add(rules, "respcondition", continue_="Yes")
    _add(always, "conditionvar/other")
    _add(always, "displayfeedback", feedbacktype="Response", linkrefid="general_fb")
    if is_choice:
        _ask_for_a_letter(presentation, rules, question)
    else:
        _ask_for_a_number(presentation, rules, question, power)
        if is_zero(question, question.value):
            bank.warn(f"The key of {question.id} can be zero, and Canvas may read any unreadable entry as zero.")
    feedback = _add(item, "itemfeedback", ident="general_fb")
    _add(feedback, "flow_mat/material/mattext", markup.solution(entry), texttype="text/html")


def _power(question: Question) -> int:
    error = allowed_error(question)
    return min(0, 3 * math.floor(math.log10(error / _SMALLEST_ERROR) / 3)) if error else 0


def _stem(entry: Entry, index: int, power: int) -> list[Block]:
    """Groups draw independently, so each item has the whole problem, and the questions that lead up to its own."""
    language = entry.composer.language
    *before, ask = (replace(ask, points="") for ask in entry.composer.questions().items[: index + 1])
    blocks: list[Block] = [Paragraph((f"{VARIANT(language)} {entry.code}",), small=True), *entry.composer.statement()]
    if steps := tuple(step for step in before if not step.choices):
        blocks += [Paragraph((_ON_THE_WAY(language),)), Questions(steps), Paragraph((Strong(_ASKED(language)),))]
    blocks.append(Questions((ask,)))
    if ask.symbol is not None:
        blocks += [Paragraph((_blank(ask, power, language),)), Paragraph((NUMBER_ALONE(language),), small=True)]
    return blocks


def _blank(ask: Ask, power: int, language: str) -> Math:
    assert ask.symbol is not None
    scale = (TIMES, Script(Number("10"), sup=number(power, language))) if power else ()
    return row(ask.symbol, Operator("="), Number("…"), *scale, *(() if ask.unit is None else (THIN, ask.unit)))


def _full_marks(rules: Element) -> Element:
    """A rule that gives all points; the caller fills the condition that is returned."""
    rule = _add(rules, "respcondition", continue_="No")
    condition = _add(rule, "conditionvar")
    _add(rule, "setvar", "100", action="Set", varname="SCORE")
    return condition


def _ask_for_a_letter(presentation: Element, rules: Element, question: Question) -> None:
    options = _add(_add(presentation, "response_lid", ident=_RESPONSE, rcardinality="Single"), "render_choice")
    for index in range(len(question.options)):
        option = _add(options, "response_label", ident=str(index + 1))
        _add(option, "material/mattext", letter(index).upper(), texttype="text/plain")
    _add(_full_marks(rules), "varequal", str(int(question.value) + 1), respident=_RESPONSE)


def _ask_for_a_number(presentation: Element, rules: Element, question: Question, power: int) -> None:
    box = _add(presentation, "response_str", ident=_RESPONSE, rcardinality="Single")
    _add(_add(box, "render_fib", fibtype="Decimal"), "response_label", ident="answer1")
    for value in kind_of(question).equivalents(question):
        condition = _full_marks(rules)
        for tag, side in (("vargte", -1), ("varlte", 1)):
            _add(condition, tag, f"{(value + side * allowed_error(question)) / 10**power:.8f}", respident=_RESPONSE)
