"""Documents as LaTeX, and their PDF from pdflatex."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from markupsafe import Markup

from generator.figures.drawing.scene import Scene
from generator.maths.tree import Math
from generator.render.breaking import printed_width
from generator.render.document import Document, Image
from generator.render.latex.formulas import latex
from generator.render.latex.text import latex_text
from generator.render.latex.tikz import tikz
from generator.render.layout import Printer, layout_place, printed_block
from grader.base.errors import InputError

_PATIENCE = 300  # seconds for one run
_PACKAGES = "texlive-latex-recommended, texlive-pictures, texlive-lang-german, texlive-fonts-recommended and lmodern"


class LatexPrinter(Printer):
    suffix = "tex"

    def text(self, text: str) -> str:
        return latex_text(text)

    def strong(self, text: str) -> str:
        return rf"\textbf{{{latex_text(text)}}}"

    def math(self, math: Math) -> str:
        return latex(math)

    def inline_math(self, pieces: list[Math]) -> str:
        return " ".join(f"${latex(piece)}$" for piece in pieces)

    def scene(self, scene: Scene) -> str:
        width = printed_width(scene)
        return tikz(scene) if width > scene.width - 0.01 else rf"\resizebox{{{width:g}mm}}{{!}}{{{tikz(scene)}}}"

    def image(self, stem: str, image: Image) -> str:
        return rf"\includegraphics[width={printed_width(image):g}mm]{{{_file_name(stem, image)}}}"

    def files(self, document: Document) -> tuple[str, dict[str, bytes]]:
        """The source, and the files that must lie beside it."""
        source, images = self.source(document)
        return source + "\n", _files(images)

    def embedded(self, document: Document, folder: Path) -> tuple[str, dict[str, bytes]]:
        """The blocks alone, for another document, and the files that must lie in ``folder``."""
        with self.printing(document, embedded=True) as (names, macros, images):
            body = Markup("\n".join(printed_block(block, macros) for block in document.blocks))
            place = Markup(folder.resolve().as_posix() if images else "")
            source = self.environment.get_template("embedded.tex.j2").render(names, body=body, folder=place)
        return source + "\n", _files(images)

    def pdf(self, document: Document) -> bytes:
        program = shutil.which("pdflatex")
        if program is None:
            raise InputError(
                "pdflatex was not found. Install TeX Live or MiKTeX, or leave out `--engine latex`: "
                "the default engine needs no TeX."
            )
        source, files = self.files(document)
        with TemporaryDirectory() as name:
            folder = Path(name)
            for file, data in (files | {"document.tex": source.encode()}).items():
                (folder / file).write_bytes(data)
            # The first run only counts the pages, for the footer.
            for options in (["-draftmode"], []):
                self._run([program, *options], folder, source)
            return (folder / "document.pdf").read_bytes()

    def stack(self, documents: Sequence[Document]) -> tuple[bytes, list[range]]:
        import pikepdf

        stack, ranges, output = pikepdf.new(), [], BytesIO()
        parts = [pikepdf.open(BytesIO(self.pdf(document))) for document in documents]
        for part in parts:
            if len(stack.pages) % 2:
                width, height = map(float, list(stack.pages[-1].mediabox)[2:])
                stack.add_blank_page(page_size=(width, height))
            ranges.append(range(len(stack.pages), len(stack.pages) + len(part.pages)))
            stack.pages.extend(part.pages)
        stack.save(output, deterministic_id=True)
        return output.getvalue(), ranges

    def _run(self, command: list[str], folder: Path, source: str) -> None:
        settings = {"SOURCE_DATE_EPOCH": "0", "max_print_line": "1000"}
        if self.layouts:
            settings["TEXINPUTS"] = os.pathsep.join([".", str(self.layouts), os.environ.get("TEXINPUTS", "")])
        try:
            run = subprocess.run(
                [*command, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "document.tex"],
                cwd=folder,
                env=os.environ | settings,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_PATIENCE,
            )
        except subprocess.TimeoutExpired as error:
            raise InputError(f"pdflatex did not finish in {_PATIENCE} s. Look for a loop in the layouts.") from error
        if run.returncode:
            raise self._explained((run.stdout + run.stderr).decode(errors="replace"), source)

    def _explained(self, log: str, source: str) -> InputError:
        cause = found[1].strip() if (found := re.search(r"^! ?(.*)", log, re.MULTILINE)) else log.strip()[-300:]
        lines = source.split("\n")
        found = re.search(r"^l\.(\d+) ", log, re.MULTILINE)
        line = lines[int(found[1]) - 1].strip() if found and int(found[1]) <= len(lines) else ""
        if lacking := re.search(r"File `(.*?)' not found", cause):
            line = next((line for line in lines if Path(lacking[1]).stem in line), line)
            cause += f" Install it. On Debian and Ubuntu, the original layouts need {_PACKAGES}."
        place = f"{layout_place(self.layouts, self.suffix, line)}: " if self.layouts else ""
        return InputError(f"{place}pdflatex stopped: {cause}\n  {line[:200]}".rstrip())


def _files(images: dict[str, Image]) -> dict[str, bytes]:
    return {_file_name(stem, image): _for_pdflatex(image) for stem, image in images.items()}


def _file_name(stem: str, image: Image) -> str:
    return f"{stem}.{'pdf' if image.format == 'svg' else image.format}"


@lru_cache(maxsize=16)
def _for_pdflatex(image: Image) -> bytes:
    """pdflatex cannot read SVG, so that becomes PDF."""
    if image.format != "svg":
        return image.data
    from generator.render.typst.engine import typst_printer

    printer = typst_printer()
    page = "#set page(width: auto, height: auto, margin: 0pt)\n"
    return printer.compiled(page + printer.image("image-alone", image), {"image-alone": image})


@lru_cache(maxsize=4)
def latex_printer(layouts: Path | None = None, stamp: object = ()) -> LatexPrinter:
    return LatexPrinter(layouts)
