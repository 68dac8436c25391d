"""PDF files from drawing commands and the fonts and images of a galley."""

import hashlib
import zlib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from io import BytesIO
from itertools import accumulate

import pikepdf

_COMPRESSION = 2  # the usual level takes twice as long and saves a sixth
_CATALOGUE = ("/Type", "/Lang", "/ViewerPreferences")  # its other entries describe the galley

FONT_DIGEST = "/LoadcaseDigest"
"""An entry of a font, which is equal only for equal fonts. It spares the print file comparing them."""


class FileWriter:
    """Writes files with the galley's resources and other pages. A file gets only what its pages refer to.

    Fonts are most of a file's objects, so they are written out once for all files that use the same ones.
    """

    def __init__(self, data: bytes) -> None:
        self._galley, digest = pikepdf.open(BytesIO(data)), hashlib.sha256(data).hexdigest()
        page = self._galley.pages[0]
        kinds = ((kind, named) for kind, named in page.Resources.items() if isinstance(named, pikepdf.Dictionary))
        self._resources = {kind: dict(named.items()) for kind, named in kinds}
        for name, font in self._resources["/Font"].items():
            font[FONT_DIGEST] = digest + name
        self._links = [(bytes(link.A.URI), link) for link in page.get("/Annots", ())]
        objects, root = _Objects(), self._galley.Root
        self._box = objects.copied(page.mediabox)
        self._catalogue = objects.entries((name, root[name]) for name in _CATALOGUE if name in root)
        self._info = objects.copied(self._galley.docinfo)
        self._in_all = objects
        self._with_resources: dict[frozenset[bytes], tuple[_Objects, bytes]] = {}

    def file(self, contents: Sequence[bytes], resources: Collection[bytes], link: str) -> bytes:
        """Resources are picked by name, so that no sheet carries an image from a solution."""
        objects, shared = self._begun(frozenset(resources))
        # The only link is in the head, which stands where it stood in the galley.
        links = b" ".join(objects.copied(annotation) for address, annotation in self._links if address == link.encode())
        tree, pages = objects.add(b""), list[int]()
        for commands in contents:
            drawn = objects.add(_stream(b"/Filter/FlateDecode", zlib.compress(commands, _COMPRESSION)))
            page = b"/Type/Page/Parent %d 0 R/MediaBox %b/Resources %b/Contents %d 0 R" % (
                tree,
                self._box,
                shared,
                drawn,
            )
            pages.append(objects.add(b"<<%b%b>>" % (page, b"/Annots[%b]" % links if links and not pages else b"")))
        kids = b" ".join(b"%d 0 R" % page for page in pages)
        objects.bodies[tree - 1] = b"<</Type/Pages/Count %d/Kids[%b]>>" % (len(pages), kids)
        root = objects.add(b"<<%b/Pages %d 0 R>>" % (self._catalogue, tree))
        return objects.file(self._galley.pdf_version, b"/Root %d 0 R/Info %b" % (root, self._info))

    def _begun(self, names: frozenset[bytes]) -> tuple["_Objects", bytes]:
        """The objects of a file with these resources and no pages yet, and the reference to the resources."""
        if names not in self._with_resources:
            used = {
                kind: {name: item for name, item in named.items() if name.encode() in names}
                for kind, named in self._resources.items()
            }
            objects = self._in_all.copy()
            self._with_resources[names] = objects, objects.copied(self._galley.make_indirect(pikepdf.Dictionary(used)))
        objects, reference = self._with_resources[names]
        return objects.copy(), reference


@dataclass
class _Objects:
    """Of one file, numbered from 1. ``numbers`` has those that were copied, by their numbers in the galley."""

    bodies: list[bytes] = field(default_factory=list)
    numbers: dict[tuple[int, int], int] = field(default_factory=dict)

    def copy(self) -> "_Objects":
        return _Objects(self.bodies.copy(), self.numbers.copy())

    def add(self, body: bytes) -> int:
        self.bodies.append(body)
        return len(self.bodies)

    def copied(self, item: object) -> bytes:
        """A value of the galley as it is written in this file. The objects that it refers to are added."""
        if not isinstance(item, pikepdf.Object):
            return pikepdf.Array([item]).unparse()[1:-1].strip()
        if not item.is_indirect:
            return self._body(item)
        if item.objgen not in self.numbers:
            number = self.numbers[item.objgen] = self.add(b"")
            self.bodies[number - 1] = self._body(item)
        return b"%d 0 R" % self.numbers[item.objgen]

    def entries(self, pairs: Iterable[tuple[str, object]]) -> bytes:
        return b"".join(b"%b %b" % (pikepdf.Name(name).unparse(), self.copied(value)) for name, value in pairs)

    def _body(self, item: pikepdf.Object) -> bytes:
        if isinstance(item, pikepdf.Stream):
            return _stream(self.entries(pair for pair in item.items() if pair[0] != "/Length"), item.read_raw_bytes())
        text = item.unparse(resolved=True)
        if b" 0 R" not in text:  # it refers to no other object
            return text
        if isinstance(item, pikepdf.Dictionary):
            return b"<<%b>>" % self.entries(item.items())
        return b"[%b]" % b" ".join(map(self.copied, item)) if isinstance(item, pikepdf.Array) else text

    def file(self, version: str, trailer: bytes) -> bytes:
        parts = [b"%%PDF-%b\n%%\xbf\xf7\xa2\xfe\n" % version.encode()]  # the comment marks the file as binary
        parts += [b"%d 0 obj\n%b\nendobj\n" % each for each in enumerate(self.bodies, 1)]
        *starts, end = accumulate(map(len, parts))
        content, size = b"".join(parts), len(parts)
        table = b"xref\n0 %d\n0000000000 65535 f \n" % size + b"%010d 00000 n \n" * len(starts) % tuple(starts)
        id_ = hashlib.sha256(content).hexdigest()[:32].encode()
        trailer = b"trailer\n<<%b/Size %d/ID[<%b><%b>]>>\n" % (trailer, size, id_, id_)
        return b"%b%b%bstartxref\n%d\n%%%%EOF\n" % (content, table, trailer, end)


def _stream(entries: bytes, data: bytes) -> bytes:
    return b"<<%b/Length %d>>\nstream\n%b\nendstream" % (entries, len(data), data)
