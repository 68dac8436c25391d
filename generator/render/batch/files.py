"""PDF files from drawing commands and the fonts and images of a galley."""

import hashlib
import zlib
from collections.abc import Collection, Sequence
from io import BytesIO

import pikepdf

_COMPRESSION = 2  # the usual level takes twice as long and saves a sixth

FONT_DIGEST = "/LoadcaseDigest"
"""An entry of a font, which is equal only for equal fonts. It spares the print file comparing them."""


class FileWriter:
    """Saves the galley's own PDF with other pages in it. A file gets only what those pages refer to."""

    def __init__(self, data: bytes) -> None:
        galley, digest = pikepdf.open(BytesIO(data)), hashlib.sha256(data).hexdigest()
        page = galley.pages[0]
        kinds = ((kind, named) for kind, named in page.Resources.items() if isinstance(named, pikepdf.Dictionary))
        self._resources = {kind: dict(named.items()) for kind, named in kinds}
        for name, font in self._resources["/Font"].items():
            font[FONT_DIGEST] = digest + name
        self._links = [(bytes(link.A.URI), link) for link in page.get("/Annots", ())]
        self._pdf, self._tree = galley, galley.Root.Pages
        self._box = galley.make_indirect(pikepdf.Array([*page.mediabox]))
        del galley.Root.Metadata, galley.trailer.ID  # both describe the galley

    def file(self, contents: Sequence[bytes], resources: Collection[bytes], link: str) -> bytes:
        """Resources are picked by name, so that no sheet carries an image from a solution."""
        used = {
            kind: {name: item for name, item in named.items() if name.encode() in resources}
            for kind, named in self._resources.items()
        }
        shared = self._pdf.make_indirect(pikepdf.Dictionary(used))
        pages = [self._page(commands, shared) for commands in contents]
        # The only link is in the head, which stands where it stood in the galley.
        if links := [annotation for address, annotation in self._links if address == link.encode()]:
            pages[0].Annots = pikepdf.Array(links)
        self._tree.Kids, self._tree.Count = pikepdf.Array(pages), len(pages)
        self._pdf.save(content := BytesIO(), deterministic_id=True, fix_metadata_version=False)
        return content.getvalue()

    def _page(self, commands: bytes, resources: pikepdf.Object) -> pikepdf.Object:
        stream = self._pdf.make_stream(zlib.compress(commands, _COMPRESSION), Filter=pikepdf.Name.FlateDecode)
        page = pikepdf.Dictionary(Type=pikepdf.Name.Page, Parent=self._tree, Resources=resources, Contents=stream)
        page.MediaBox = self._box
        return self._pdf.make_indirect(page)
