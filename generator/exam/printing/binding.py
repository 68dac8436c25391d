"""Putting finished PDFs together."""

import hashlib
import io
from collections.abc import Iterable, Iterator
from pathlib import Path

import pikepdf

from generator.render.batch.files import FONT_DIGEST
from grader.base.errors import InputError
from grader.base.files import replacing
from grader.base.textfile import read_bytes

_VERSION = "1.7"


def write_print_file(sheets: Iterable[Path], path: Path) -> None:
    """Each sheet starts on a new leaf when printed double-sided. What sheets have in common is stored once."""
    with pikepdf.new() as stack:
        shared: dict[bytes, pikepdf.Object] = {}
        tree = stack.Root.Pages
        for sheet_path in sheets:
            with open_pdf(sheet_path) as sheet:
                # Past `stack.pages`, whose every addition takes time in proportion to the pages before it.
                for page in _leaves(sheet, stack, shared):
                    page.Parent = tree
                    tree.Kids.append(page)
        tree.Count = len(tree.Kids)
        stack.Root.ViewerPreferences = pikepdf.Dictionary(Duplex=pikepdf.Name.DuplexFlipLongEdge)
        with replacing(path) as scratch:
            stack.save(scratch, deterministic_id=True, min_version=_VERSION)


def separated(stack: bytes, ranges: Iterable[range], title: str) -> Iterator[bytes]:
    """Each range of pages as a file that holds nothing of the others but the fonts."""
    with pikepdf.open(io.BytesIO(stack)) as whole:
        for pages in ranges:
            with pikepdf.new() as part:
                part.pages.extend(whole.pages[index] for index in pages)
                part.docinfo["/Title"] = title
                yield saved(part)


def followed_by(first: bytes, second: pikepdf.Pdf) -> bytes:
    with pikepdf.open(io.BytesIO(first)) as joined:
        joined.pages.extend(second.pages)
        return saved(joined)


def open_pdf(path: Path) -> pikepdf.Pdf:
    try:
        return pikepdf.open(io.BytesIO(read_bytes(path)))
    except (pikepdf.PdfError, pikepdf.PasswordError):
        raise InputError(f"{path}: is damaged. Delete it and run `loadcase build` again.") from None


def page_size(document: pikepdf.Pdf) -> tuple[float, float]:
    """In points."""
    box = pikepdf.Rectangle(document.pages[0].mediabox)
    return box.width, box.height


def saved(document: pikepdf.Pdf) -> bytes:
    document.save(content := io.BytesIO(), deterministic_id=True, min_version=_VERSION)
    return content.getvalue()


def _leaves(sheet: pikepdf.Pdf, stack: pikepdf.Pdf, shared: dict[bytes, pikepdf.Object]) -> Iterator[pikepdf.Object]:
    """Copies of the sheet's pages, and a blank one if their number is odd. Resources are copied unless ``shared``."""
    copies: dict[tuple[int, int], pikepdf.Object] = {}

    def copy(item: pikepdf.Object) -> pikepdf.Object:
        if item.objgen not in copies:
            digest = hashlib.sha256(_content(item)).digest()
            if digest not in shared:
                shared[digest] = stack.copy_foreign(item)
            copies[item.objgen] = shared[digest]
        return copies[item.objgen]

    def copied(item: object) -> object:
        if isinstance(item, pikepdf.Object) and item.is_indirect:
            return copy(item)
        if isinstance(item, pikepdf.Dictionary):
            return pikepdf.Dictionary({name: copied(value) for name, value in item.items()})
        return pikepdf.Array([*map(copied, item)]) if isinstance(item, pikepdf.Array) else item

    def leaf(entries: dict[str, object]) -> pikepdf.Object:
        return stack.make_indirect(pikepdf.Dictionary({"/Type": pikepdf.Name.Page, **entries}))

    for page in sheet.pages:
        resources = {kind: {name: copied(value) for name, value in named.items()} for kind, named in _resources(page)}
        drawn = {name: copied(page.obj[name]) for name in ("/Contents", "/Group", "/Rotate") if name in page.obj}
        yield leaf({"/MediaBox": list(page.mediabox), "/Resources": resources, **drawn})
    if len(sheet.pages) % 2:
        yield leaf({"/MediaBox": [0, 0, *page_size(sheet)], "/Resources": {}})


def _resources(page: pikepdf.Page) -> list[tuple[str, pikepdf.Dictionary]]:
    return [(kind, named) for kind, named in page.Resources.items() if isinstance(named, pikepdf.Dictionary)]


def _content(item: object) -> bytes:
    """Equal for two objects that say the same, wherever they are stored."""
    if not isinstance(item, pikepdf.Object):
        return repr(item).encode()
    if isinstance(item, pikepdf.Stream):
        return _content(item.stream_dict) + item.read_raw_bytes()
    if isinstance(item, pikepdf.Dictionary) and FONT_DIGEST in item:
        return bytes(item[FONT_DIGEST])
    text = item.unparse(resolved=True)
    if b" 0 R" not in text:  # it refers to no other object
        return text
    if isinstance(item, pikepdf.Dictionary):
        return b"<%b>" % b" ".join(name.encode() + b" " + _content(value) for name, value in item.items())
    return b"[%b]" % b" ".join(map(_content, item)) if isinstance(item, pikepdf.Array) else text
