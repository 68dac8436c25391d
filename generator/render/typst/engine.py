"""Documents as Typst, and their PDF from the compiler in the typst package."""

import re
import threading
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst
from markupsafe import Markup

from generator.figures.drawing.scene import Scene
from generator.maths.tree import Math, Word
from generator.render.breaking import printed_width
from generator.render.document import Document, Image
from generator.render.html.svg import svg
from generator.render.layout import OWN_LAYOUTS, Printer, layout_place
from generator.render.typst import formulas as typst_math
from generator.render.typst.formulas import string
from generator.render.words import report_missing
from grader.base.errors import InputError

# All but the characters that sheets are usually made of, which the bundled fonts are known to have.
_RARE = re.compile(r"[^\n -~\xa0-ſΑ-ΡΣ-Ωα-ωϑ–—‘’‚“”„…′−⋅∑∫√≤≥≈≠⇒→←↑↓⟨⟩\u2009\u202f]")
# A bookmark on the last page of each document is the cheapest way to learn where that is.
_END_MARK = "#place(hide(heading(bookmarked: true)[.]))"
_REMEDY = "Put a font that has these characters into a folder of layouts (see docs/layouts.md)."


class TypstPrinter(Printer):
    suffix = "typ"

    def __init__(self, layouts: Path | None) -> None:
        super().__init__(layouts)
        self.environment.filters["string"] = lambda text: Markup(string(text))
        fonts = typst.Fonts(include_system_fonts=False, font_paths=[layouts] if layouts else [])
        self._compiler = typst.Compiler(root=OWN_LAYOUTS, font_paths=fonts)
        self._lock = threading.Lock()
        self._has: dict[str, bool] = {}

    def text(self, text: str) -> str:
        return f"#{string(text)};"

    def strong(self, text: str) -> str:
        return f"#strong({string(text)});"

    def math(self, math: Math) -> str:
        return typst_math.typst(math)

    def inline_math(self, pieces: list[Math]) -> str:
        # Tables are full of numbers, and Typst sets them faster as text. Other layouts may have another font for them.
        if len(pieces) == 1 and self.layouts is None and (number := typst_math.bare_number(pieces[0])):
            return f'#box(text(font:"New Computer Modern Math",{self.math(Word(number))}));'
        return " ".join(f"#box(${self.math(piece)}$);" for piece in pieces)

    def scene(self, scene: Scene) -> str:
        return f'#image(bytes({string(svg(scene))}),format:"svg",width:{printed_width(scene):g}mm);'

    def image(self, stem: str, image: Image) -> str:
        return f'#image("{stem}.{image.format}",width:{printed_width(image):g}mm);'

    def ending(self, document: Document) -> str:
        return f"\n#metadata({string(document.footer)})<last-page>"

    def pdf(self, document: Document) -> bytes:
        return self.compiled(*self.source(document))

    def stack(self, documents: Sequence[Document]) -> tuple[bytes, list[range]]:
        sources, images = zip(*map(self.source, documents), strict=True)
        source = '#pagebreak(to: "odd")]\n'.join(f"#[{part}{_END_MARK}\n" for part in sources) + "]"
        data = self.compiled(source, {stem: image for part in images for stem, image in part.items()})
        return data, _page_ranges(data)

    def compiled(self, source: str, images: dict[str, Image]) -> bytes:
        if missing := self.unprintable(source):
            report_missing(missing, _REMEDY)
            source = source.translate(dict.fromkeys(map(ord, missing), "?"))
        if not images:
            return self._checked(source, OWN_LAYOUTS)
        with TemporaryDirectory() as folder:
            for stem, image in images.items():
                Path(folder, f"{stem}.{image.format}").write_bytes(image.data)
            return self._checked(source, Path(folder))

    def _checked(self, source: str, root: Path) -> bytes:
        # Typst reuses the layout of an element only if it comes from the same place in the source. Inside `eval`,
        # all elements do, so what students have in common is set once. But errors have no line there.
        with suppress(typst.TypstError):
            return self._run(f'#eval({string(source)}, mode: "markup")', root)
        try:
            return self._run(source, root)
        except typst.TypstError as error:
            raise self._explained(error, source) from error

    def _run(self, source: str, root: Path, archival: bool = False) -> bytes:
        with self._lock:
            return self._compiler.compile(  # type: ignore[return-value]
                source.encode(errors="replace"),
                root=root,
                pdf_tags=False,
                timestamp=0,
                pdf_standards=["a-2b"] if archival else [],
            )

    def forget(self) -> None:
        """Free the memory of earlier layouts. Typst keeps each until ten runs have not used it."""
        for _ in range(11):
            self._run("", OWN_LAYOUTS)

    def unprintable(self, text: str) -> str:
        return "".join(char for char in dict.fromkeys(_RARE.findall(text)) if not self._in_fonts(char))

    def _in_fonts(self, char: str) -> bool:
        """Typst prints a missing glyph as an empty box without a word, but refuses to put one into PDF/A."""
        if char not in self._has:
            try:
                if unicodedata.category(char) not in ("Cc", "Cf", "Zs"):
                    self._run(f"#{string(char)}", OWN_LAYOUTS, archival=True)
                self._has[char] = True
            except typst.TypstError:
                self._has[char] = False
        return self._has[char]

    def _explained(self, error: typst.TypstError, source: str) -> InputError:
        found = re.search(r":(\d+):\d+\n", error.diagnostic)
        lines = source.split("\n")
        line = lines[int(found[1]) - 1].strip() if found and int(found[1]) <= len(lines) else ""
        if '#image("image-' in line and re.search("decode|parse", error.message):
            return InputError(f"An image cannot be printed ({error.message}). Save it again as PNG, JPEG or SVG.")
        place = f"{layout_place(self.layouts, self.suffix, line)}: " if self.layouts else ""
        return InputError(f"{place}Typst stopped: {'; '.join([error.message, *error.hints])}\n  {line[:200]}".rstrip())


def _page_ranges(data: bytes) -> list[range]:
    import pikepdf

    with pikepdf.open(BytesIO(data)) as stack:
        numbers = {page.obj.objgen: number for number, page in enumerate(stack.pages, 1)}
        marks: list[Any] = [item.destination for item in stack.open_outline().root if item.title == "."]
        ends = [numbers[mark[0].objgen] for mark in marks]
    return [range(before + before % 2, end) for before, end in pairwise([0, *ends])]


@lru_cache(maxsize=4)
def typst_printer(layouts: Path | None = None, stamp: object = ()) -> TypstPrinter:
    return TypstPrinter(layouts)
