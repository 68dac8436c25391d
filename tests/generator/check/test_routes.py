"""`check` notices when a document put together from a galley differs from the one typeset as a whole."""

from dataclasses import replace

import pytest

from generator.check import routes
from generator.check.routes import printed_text, route_faults
from generator.check.run import check_template
from generator.figures.drawing.scene import Label, Scene
from generator.maths.tree import Letter, Number, Script
from generator.render import document as d
from generator.render.batch import assembly, manuscript, pieces
from generator.render.batch.galley import Setting
from generator.render.pdf import pdf

FIGURE = d.Figure((Scene(40, 20, (), (Label(20 + 8j, Number("45")),)),))
EQUATION = d.Equation((Script(Letter("x"), Number("3")), Number("12.5")))
DOCUMENT = d.Document("Title", (d.Paragraph(("Bar 6",)), FIGURE, d.PageBreak(), EQUATION), footer="Variant 8")


def test_the_text_has_every_digit_and_label_and_no_footer():
    assert printed_text(pdf(DOCUMENT), DOCUMENT) == "TitleBar645𝑥3=12.5"
    assert list(route_faults(DOCUMENT)) == []


def test_check_reports_a_wrong_digit(rod, monkeypatch):
    filled = Setting.filled
    monkeypatch.setattr(Setting, "filled", lambda self, digits: filled(self, digits.replace(b"\4", b"\5")))
    faults = check_template(rod(), 2).faults
    assert faults
    assert all("`build` would print" in fault.message and fault.seed == 1 for fault in faults)


def test_a_wrong_digit_in_a_label_is_shown(monkeypatch):
    monkeypatch.setattr(manuscript, "letters", lambda text, italic: pieces.letters("46", italic))
    (fault,) = route_faults(DOCUMENT)
    assert "'TitleBar646𝑥3=12.5' instead of 'TitleBar645𝑥3=12.5'" in fault


def test_a_wrong_page_number_is_shown(monkeypatch):
    monkeypatch.setattr(assembly, "page_number", lambda page, count: pieces.page_number(1, count))
    (fault,) = route_faults(DOCUMENT)
    assert "Page1of2" in fault


@pytest.mark.parametrize(
    ("blocks", "faults"),
    [((d.Paragraph(("Bar 6",)), FIGURE, EQUATION), 0), (DOCUMENT.blocks[:2], 1)],
    ids=["another page break", "a block missing at the end"],
)
def test_page_breaks_may_differ_but_not_the_text(monkeypatch, blocks, faults):
    monkeypatch.setattr(routes, "assembled", lambda _: assembly.assembled([replace(DOCUMENT, blocks=blocks)]))
    assert len(list(route_faults(DOCUMENT))) == faults


def test_what_build_typesets_as_a_whole_has_no_fault():
    document = d.Document("T", (d.Paragraph(("word " * 2000,)),))
    assert assembly.assembled([document]) == [None]
    assert list(route_faults(document)) == []
