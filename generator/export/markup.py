"""HTML for learning platforms, whose pictures are files beside the text."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from generator.export.bank import Entry
from generator.render.document import Block, Image
from generator.render.html.blocks import html
from generator.render.typst.png import png
from grader.base.text import Text

VARIANT = Text("Variant", "Variante")
NUMBER_ALONE = Text(
    "Enter the number alone, in the unit shown, with four significant figures.",
    "Geben Sie nur den Zahlenwert in der angegebenen Einheit ein, mit vier gültigen Stellen.",
)

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def xml_safe(text: str) -> str:
    return _NOT_XML.sub("", text)


@dataclass
class Markup:
    """Prints blocks and collects their pictures, which the text addresses as ``folder`` and a file's name."""

    language: str
    folder: str
    files: dict[str, bytes] = field(default_factory=dict)

    def html(self, blocks: Iterable[Block]) -> str:
        # A platform has none of our styles, and without some a table of numbers runs together.
        return html(blocks, self.language, self._store).replace("<table>", '<table border="1" cellpadding="4">')

    def solution(self, entry: Entry) -> str:
        return self.html(block for step in entry.composer.steps() for block in step)

    def _store(self, image: Image) -> str:
        data, suffix = (png(image.data), "png") if image.format == "svg" else (image.data, image.format)
        name = f"{hashlib.blake2b(data, digest_size=8).hexdigest()}.{suffix}"
        self.files[name] = data
        return f"{self.folder}/{name}"
