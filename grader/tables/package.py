"""The zipped XML of XLSX and ODS, read as a stream, so that empty cells cost nothing."""

import io
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from grader.tables.grid import MAX_CELLS, MAX_UNPACKED, Budget

Event = tuple[str, dict[str, str] | None, str]
"""A tag without its prefix; its attributes if it opens, or None if it closes; and the text before it."""

_CHUNK = 2**19
_DEEPEST = 100
_MOST_ELEMENTS = 3 * MAX_CELLS
_LONGEST_TAG = 4 * _CHUNK


class Package:
    def __init__(self, data: bytes, budget: Budget) -> None:
        self._zip, self._budget = zipfile.ZipFile(io.BytesIO(data)), budget
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        self._unpacked = self._elements = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def events(self, name: str) -> Iterator[Event]:
        part = self._parts[name.lower()]
        self._unpacked += part.file_size  # zipfile never gives more than is declared
        if self._unpacked > MAX_UNPACKED:
            raise self._budget.exceeded(f"unpacks to more than {MAX_UNPACKED // 10**6} MB")
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("it is packed in an unusual way")
        found: list[Event] = []
        text: list[str] = []
        depth = 0

        def note(tag: str, attributes: dict[str, str] | None = None) -> None:
            nonlocal depth
            depth += -1 if attributes is None else 1
            if depth > _DEEPEST:
                raise ValueError("it is nested too deeply")
            found.append((tag.rpartition(":")[2], attributes, "".join(text)))
            text.clear()

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = parser.EndElementHandler = note
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text.append, _refuse_doctype
        with self._zip.open(part) as file:
            while chunk := file.read(_CHUNK):
                parser.Parse(chunk)
                self._elements += len(found) // 2
                if self._elements > _MOST_ELEMENTS:
                    raise self._budget.exceeded(f"has more than {MAX_CELLS:,} cells")
                if file.tell() - parser.CurrentByteIndex > _LONGEST_TAG:
                    raise ValueError("a tag in it has no end")
                yield from found
                found.clear()
        parser.Parse(b"", True)
        yield from found


def _refuse_doctype(*declaration: object) -> None:
    raise ValueError("it declares a document type")
