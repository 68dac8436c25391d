"""A document put together from a galley, as `build` does it, must say what it says when typeset as a whole."""

import re
from collections.abc import Iterator
from io import BytesIO
from itertools import zip_longest

import pikepdf

from generator.render import words
from generator.render.batch.assembly import assembled
from generator.render.document import Document
from generator.render.pdf import pdf

_CONTEXT = 20  # signs shown on either side of a difference
_MAPPINGS = re.compile(r"beginbfchar(.*?)endbfchar", re.DOTALL)
_MAPPING = re.compile(r"<(\w+)> <(\w*)>")


def route_faults(document: Document) -> Iterator[str]:
    """The first place where the two differ. There is none if the document cannot be put together."""
    whole, (from_galley,) = pdf(document), assembled([document])
    if from_galley is None:
        return
    expected, found = printed_text(whole, document), printed_text(from_galley, document)
    if found != expected:
        place = next(place for place, (a, b) in enumerate(zip_longest(found, expected)) if a != b)
        near = slice(max(place - _CONTEXT, 0), place + _CONTEXT)
        yield (
            f"`build` would print '{found[near]}' instead of '{expected[near]}' (language {document.language}). "
            "This is a fault in loadcase, not in the template. Please report it, and build with --engine latex."
        )


def printed_text(data: bytes, document: Document) -> str:
    """All signs but spaces, in the order of drawing. Footers that are right are left out, as page breaks may differ."""
    said = words.in_language(document.language)
    with pikepdf.open(BytesIO(data)) as file:
        pages = [_page_text(page) for page in file.pages]
    return "".join(
        text.removesuffix(_unspaced(f"{document.footer}{said['page']}{number}{said['of']}{len(pages)}"))
        for number, text in enumerate(pages, 1)
    )


def _page_text(page: pikepdf.Page) -> str:
    fonts = {name: _signs(font) for name, font in page.Resources.Font.items()}
    signs: dict[bytes, str] = {}
    text: list[str] = []
    for instruction in pikepdf.parse_content_stream(page, "Tf Tj TJ"):
        operand = instruction.operands[0]
        if isinstance(operand, pikepdf.Name):
            signs = fonts[str(operand)]
            continue
        items = operand if isinstance(operand, pikepdf.Array) else [operand]
        codes = b"".join(bytes(item) for item in items if isinstance(item, pikepdf.String))
        text += (signs.get(codes[start : start + 2], "") for start in range(0, len(codes), 2))
    return _unspaced("".join(text))


def _signs(font: pikepdf.Object) -> dict[bytes, str]:
    """What each two-byte code stands for. The parts of a tall bracket stand for nothing, except one."""
    mappings = "".join(_MAPPINGS.findall(font.ToUnicode.read_bytes().decode("latin-1")))
    return {bytes.fromhex(code): bytes.fromhex(sign).decode("utf-16-be") for code, sign in _MAPPING.findall(mappings)}


def _unspaced(text: str) -> str:
    return "".join(text.split())
