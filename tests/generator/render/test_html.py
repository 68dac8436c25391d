from xml.etree import ElementTree

from generator.maths.tree import Fraction, Letter, Number, Script, Word
from generator.render import document as d
from generator.render.html.blocks import html
from generator.render.html.mathml import mathml


def parsed(text):
    return ElementTree.fromstring(f"<div>{text.replace('<wbr>', '').replace('<br>', '')}</div>")


def test_blocks_are_well_formed_and_need_no_style_or_script(sample):
    page = parsed(html(sample("de", answered=True).blocks, "de"))
    assert not any("style" in element.attrib or element.tag in ("script", "style") for element in page.iter())
    assert [heading.text for heading in page.iter("h2")] == ["Problem 1: Beam ", "Problem 2: Bar "]
    assert len(list(page.iter("{http://www.w3.org/2000/svg}svg"))) == 6
    assert "−31,25" in "".join(next(page.iter("mark")).itertext())


def test_text_stays_text():
    text = '<b>O\'Neil</b> & "Söhne"'
    page = parsed(html([d.Paragraph((text, d.Strong(text), Word(text)))], "en"))
    assert "".join(page.itertext()).replace("\xa0", " ") == text * 3


def test_pictures_can_be_stored_as_files(sample):
    stored = []
    text = html(sample().blocks, "en", lambda image: stored.append(image) or "a&b.svg")
    assert text.count('src="a&amp;b.svg"') == len(stored) == 6


def test_mathml_follows_the_tree():
    formula = Fraction(Script(Letter("σ"), Word("max")), Number("2,5"))
    assert mathml(formula) == "<math><mfrac><msub><mi>σ</mi><mtext>max</mtext></msub><mn>2,5</mn></mfrac></math>"
