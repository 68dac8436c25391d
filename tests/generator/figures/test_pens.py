"""A scene is drawn by two pens and rendered, and each picture must have ink where the other has."""

import io
import subprocess
from random import Random

import numpy as np
import pytest
import typst
from PIL import Image, ImageChops, ImageFilter

from generator.figures.drawing.scene import Arc, Label, Scene, Style
from generator.maths.tree import Fraction, Letter, Number, Root
from generator.render.batch.assembly import assembled
from generator.render.document import Document, Figure
from generator.render.html.svg import svg
from generator.render.latex.tikz import tikz
from generator.render.pdf import pdf
from generator.render.pictures import qr_code
from loadcase.figures import free_body, section_figure, structure_figure

DPI = 150


def stray(one, other):
    """The share of the ink in one picture that has none within half a millimetre in the other."""
    near = np.asarray(other.filter(ImageFilter.MinFilter(7))) < 235
    ink = np.asarray(one) < 150
    return (ink & ~near).sum() / ink.sum()


@pytest.fixture
def scenes(random_models):
    figures = [
        structure_figure(random_models.beam(Random(7))),
        structure_figure(random_models.truss(Random(1))),
        free_body(random_models.frame(Random(5))),
        section_figure(random_models.section(Random(9)), numbers=True, centroid=True, stress=(-8e7, 12e7)),
    ]
    return [figure(random_models.view) for figure in figures]


def test_svg_and_tikz_draw_the_same(scenes, pdflatex, pdftoppm, tmp_path):
    pages = "".join(f"\\shipout\\hbox{{{tikz(scene)}}}" for scene in scenes)
    origin = r"\pdfhorigin=0pt \pdfvorigin=0pt"
    source = rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{origin}{pages}\end{{document}}"
    (tmp_path / "f.tex").write_text(source, encoding="utf-8")
    subprocess.run([pdflatex, "-interaction=batchmode", "f.tex"], cwd=tmp_path, check=True, capture_output=True)
    subprocess.run([pdftoppm, "-r", str(DPI), "-gray", "-H", "700", "f.pdf", "f"], cwd=tmp_path, check=True)
    (tmp_path / "f.typ").write_text('#set page(width: auto, height: auto, margin: 0pt)\n#image("f.svg")', "utf-8")
    for number, scene in enumerate(scenes, 1):
        (tmp_path / "f.svg").write_text(svg(scene), encoding="utf-8")
        png = typst.compile(str(tmp_path / "f.typ"), format="png", ppi=DPI, ignore_system_fonts=True)
        one = Image.open(io.BytesIO(png)).convert("L")
        other = Image.open(tmp_path / f"f-{number}.pgm").crop((0, 0, *one.size))
        assert max(stray(one, other), stray(other, one)) < 0.002
        assert stray(one, other.rotate(180)) > 0.2


def test_svg_and_pdf_draw_the_same_in_the_same_colours(scenes, pdftoppm):
    def rendered(data):
        page = subprocess.run([pdftoppm, "-r", "300", "-l", "1"], input=data, check=True, capture_output=True).stdout
        return Image.open(io.BytesIO(page)).reduce(6)

    arcs = (Arc(20 + 20j, 15, Style("centre", "blue", heads="<->"), 10, 300), Arc(60 + 20j, 9, Style(fill="sky")))
    label = Label(90 + 20j, Fraction(Root(Number("27")), Letter("α")), "red")
    too_wide = Scene(200, 40, arcs, (label,))
    documents = [Document("T", (Figure(row),)) for row in (scenes[:2], scenes[2:], (too_wide, qr_code("a"), too_wide))]
    for document, data in zip(documents, assembled(documents), strict=True):
        difference = ImageChops.difference(rendered(data), rendered(pdf(document)))
        assert np.asarray(difference).max() < 64
        assert (np.asarray(difference) > 12).mean() < 0.005
