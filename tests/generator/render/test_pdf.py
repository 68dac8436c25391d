import io
import re
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from generator.maths.tree import Number, Word
from generator.render import document as d
from generator.render.pdf import latex, latex_with_images, pdf, pdf_stack
from generator.render.pictures import qr_code, read_image
from generator.render.words import report_missing
from grader.base.errors import InputError

NAME = "Şahin_O'Neil & Söhne #2"
MARKUP = r"""\input{x} #panic() $a^b$ *b* <l> @r [s] // c -- ~ 5% "q" `t` | << 7 >>"""


@pytest.fixture(params=["typst", "latex"])
def engine(request):
    if request.param == "latex":
        request.getfixturevalue("pdflatex")
    return request.param


def squeezed(text):
    return "".join(text.split())


def pages(data):
    return [squeezed(page.extract_text()) for page in PdfReader(io.BytesIO(data)).pages]


def test_every_part_of_a_document_is_printed_and_user_text_stays_literal(sample, engine):
    rows = tuple(((f"row{i}",), (Number(str(i)),)) for i in range(70))
    document = sample("de", answered=True, paper="letter", subtitle=MARKUP)
    more = (d.Equation((Word("a_#1"), Word("%&"))), d.Table((("Head",), ("x",)), rows))
    data = pdf(sample("de", paper="letter", subtitle=MARKUP, blocks=document.blocks + more), engine)
    found = pages(data)
    for text in (NAME, MARKUP, "Mechanics 2", "3 March 2027", "0012345", document.link, "6 points", "31,25", "MPa"):
        assert squeezed(text) in found[0]
    for text in ("the pin", "Antwort:", "Two beams", "[flange]", "a_#1", "%&", "row69"):
        assert squeezed(text) in "".join(found)
    assert "Head" in found[-1] and "Head" in found[-2]
    assert all(f"Seite{i}von{len(found)}" in page and squeezed(NAME) in page for i, page in enumerate(found, 1))
    assert list(PdfReader(io.BytesIO(data)).pages[0].mediabox) == [0, 0, 612, 792]


def test_problems_stay_whole_and_one_longer_than_a_page_still_ends(sample, engine):
    def problem(number, lines):
        text = [d.Paragraph(("text",))] * lines
        return d.Together((d.Heading((f"Start{number}",)), *text, d.Paragraph((f"End{number}",))))

    blocks = (problem(1, 20), problem(2, 22), problem(3, 3), problem(4, 55))
    found = [re.findall(r"(?:Start|End)\d", page) for page in pages(pdf(sample(blocks=blocks), engine))]
    assert found == [["Start1", "End1"], ["Start2", "End2", "Start3", "End3"], ["Start4"], ["End4"]]


def test_stacked_documents_start_new_leaves_and_count_their_own_pages(sample, engine):
    two = (d.Paragraph(("one",)), d.PageBreak(), d.Paragraph(("two",)))
    data, ranges = pdf_stack([sample(blocks=(), footer="First"), sample(blocks=two, footer="Second")], engine)
    first, blank, second, last = pages(data)
    assert ranges == [range(1), range(2, 4)]
    assert first.endswith("FirstPage1of1") and not blank
    assert second.endswith("SecondPage1of2") and last.endswith("SecondPage2of2")


def test_bytes_do_not_depend_on_what_was_printed_before(sample):
    first = pdf(sample())
    pdf(sample("de", answered=True))
    assert pdf(sample()) == first


def test_missing_characters_are_replaced_and_reported(sample, engine, caplog):
    report_missing.cache_clear()
    (page,) = pages(pdf(sample(blocks=(), fields=(("Name", "Li 王伟 Nguyễn Иван"),)), engine))
    assert "Li??Nguy" in page and page.count("?") == 2
    assert "王伟" in caplog.text


@given(st.text(st.characters(min_codepoint=33, max_codepoint=126), min_size=1, max_size=30))
def test_any_ascii_text_prints_as_itself(text):
    assert text in pages(pdf(d.Document("T", (d.Paragraph((text,)),))))[0]


def test_latex_compiles_as_it_is_beside_its_images(sample, pdflatex, tmp_path):
    source, images = latex_with_images(sample(answered=True))
    for name, data in {**images, "sheet.tex": source.encode()}.items():
        (tmp_path / name).write_bytes(data)
    run = subprocess.run([pdflatex, "-halt-on-error", "sheet.tex"], cwd=tmp_path, capture_output=True, input=b"")
    assert run.returncode == 0 and b"Overfull" not in run.stdout
    assert r"\begin{tikzpicture}" in source and len(images) == 1
    assert pages((tmp_path / "sheet.pdf").read_bytes())[0].endswith("Page1")


def test_missing_pdflatex_and_unknown_engine_name_the_remedy(sample, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match=r"pdflatex was not found.*needs no TeX"):
        pdf(sample(), "latex")
    with pytest.raises(InputError, match="typst, latex"):
        pdf(sample(), "word")


def test_a_layout_replaces_ours_and_an_edit_shows_at_once(sample, tmp_path):
    (tmp_path / "crest.svg").write_bytes(sample().logo.data)
    for word in ("Institute", "Faculty"):
        head = f'<< image("crest.svg", 9) >> {word} << document.fields[0][1] >>'
        (tmp_path / "head.typ.j2").write_text(head, "utf-8")
        assert pages(pdf(sample(), layouts=tmp_path))[0].startswith(squeezed(word + NAME))
    assert "Mechanics 2" in latex(sample(), tmp_path)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("head.typ.j2", "a\n<% iff x %>", r"head.typ.j2, line 2: .*iff"),
        ("head.typ.j2", "a\n\n<< document.titel >>", r"head.typ.j2, line 3: .*titel"),
        ("head.typ.j2", "a\n#strogn[<< document.title >>]", r"head.typ.j2, line 2: Typst .*strogn"),
        ("head.tex.j2", "a\n\\textfb{<< document.title >>}", r"head.tex.j2, line 2: pdflatex .*Undefined"),
        ("blocks.typ.j2", "", "no macro 'heading'"),
        ("header.typ", "", "Layouts are named page.typ.j2"),
    ],
)
def test_faults_in_layouts_name_file_and_line(sample, tmp_path, request, name, text, message):
    (tmp_path / name).write_text(text, "utf-8")
    engine = "latex" if ".tex" in name and request.getfixturevalue("pdflatex") else "typst"
    with pytest.raises(InputError, match=message):
        pdf(sample(), engine, tmp_path)


def test_broken_images_are_refused(sample, tmp_path):
    (tmp_path / "logo.png").write_bytes(b"GIF89a")
    with pytest.raises(InputError, match="not a PNG, JPEG or SVG"):
        read_image(tmp_path / "logo.png", 20)
    with pytest.raises(InputError, match="image cannot be printed"):
        pdf(sample(logo=d.Image(b"\x89PNG broken", "png")))


def test_qr_code_is_not_mirrored():
    """Finder patterns, whose outer edges are 7 modules long, lie in all corners but the lower right."""
    code = qr_code("https://example.org/s/abc")
    corners = {point for bar in code.strokes[0].lines if abs(bar[1] - bar[0] - 4.2) < 1e-9 for point in bar}
    size = code.width
    marked = [any(abs(p - corner) < 1e-6 for p in corners) for corner in (0, size * 1j, size + size * 1j, size)]
    assert marked == [True, True, True, False]


def test_a_layout_styles_a_lone_number_like_any_formula(tmp_path):
    (tmp_path / "head.typ.j2").write_text("#show math.equation: it => [(#it.body)]", "utf-8")
    assert pages(pdf(d.Document("T", (d.Paragraph((Number("12"),)),)), layouts=tmp_path))[0].startswith("(12)")
