"""A document's blocks as a PyLaTeX object, for somebody's own `pylatex.Document`."""

from pathlib import Path

from pylatex import NoEscape, Package
from pylatex.base_classes import Container

from generator.render.document import Document
from generator.render.latex.engine import latex_printer
from grader.base.errors import InputError
from grader.base.files import write_file

_PACKAGES = ("lmodern", "amsmath", "amssymb", "booktabs", "graphicx", "longtable", "tikz")
# Only a preamble can declare these.
_FONTS = {
    r"\vietnamese{": r"\DeclareFontEncoding{T5}{}{}\DeclareFontSubstitution{T5}{lmr}{m}{n}",
    r"\cyrillic{": r"\DeclareFontFamily{U}{wncyr}{}\DeclareFontShape{U}{wncyr}{m}{n}{<->wncyr10}{}",
}


class Embedded(Container):
    """It names the packages that it needs, and PyLaTeX loads them in the document that it is appended to."""

    def __init__(self, document: Document, images: Path) -> None:
        source, files = latex_printer().embedded(document, images)
        if files and not set("%#{}").isdisjoint(images.resolve().as_posix()):
            raise InputError(f"{images.resolve()}: LaTeX cannot read a path with %, # or braces. Name another folder.")
        for name, data in files.items():
            write_file(images / name, data)
        super().__init__(data=[NoEscape(source)])
        self.packages.update([Package("fontenc", options="T1"), *map(Package, _PACKAGES)])
        self.packages.update(NoEscape(font) for command, font in _FONTS.items() if command in source)

    def dumps(self) -> str:
        return str(self.dumps_content())
