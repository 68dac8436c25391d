"""Documents as PDF and as LaTeX. ``layouts`` is a folder whose files replace those of the same name in layouts/."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from generator.render.document import Document, Scanning
from generator.render.latex.engine import LatexPrinter, latex_printer
from generator.render.layout import layout_stamp
from generator.render.typst.engine import TypstPrinter, typst_printer
from grader.base.errors import InputError

ENGINES = ("typst", "latex")


def known_engine(engine: str) -> str:
    if engine not in ENGINES:
        raise InputError(f"There is no engine '{engine}'. Use one of: {', '.join(ENGINES)}.")
    return engine


def _printer(engine: str, layouts: Path | None) -> TypstPrinter | LatexPrinter:
    return (typst_printer if known_engine(engine) == "typst" else latex_printer)(*layout_stamp(layouts))


def pdf(document: Document, engine: str = "typst", layouts: Path | None = None) -> bytes:
    """The same document always gives the same bytes. A character that no font has prints as '?' and is logged."""
    return _printer(engine, layouts).pdf(document)


def pdf_stack(
    documents: Sequence[Document], engine: str = "typst", layouts: Path | None = None
) -> tuple[bytes, list[range]]:
    """One PDF in which each document starts a new leaf, and the pages of each, counted from 0.

    Typst embeds the fonts once for all. The last leaf is not filled up with a blank page.
    """
    return _printer(engine, layouts).stack(documents)


def prints_link(engine: str, layouts: Path) -> bool:
    probe = Document("", (), link="https://example.org/probe")
    printer = _printer(engine, layouts)
    return printer.source(probe) != printer.source(replace(probe, link=""))


def defines_boxes(layouts: Path) -> bool:
    """Whether the layout of the page brings in what a sheet for scanning needs."""
    return "loadcase-box:" in _printer("typst", layouts).source(Document("", (), scanning=Scanning(1)))[0]


def latex(document: Document, layouts: Path | None = None) -> str:
    """Source for pdflatex. If the document has images, they must lie beside it: see `latex_with_images`."""
    return latex_with_images(document, layouts)[0]


def latex_with_images(document: Document, layouts: Path | None = None) -> tuple[str, dict[str, bytes]]:
    """The source and its image files by name. Names come from the content, so documents can share a folder."""
    return latex_printer(*layout_stamp(layouts)).files(document)
