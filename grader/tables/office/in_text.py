"""Setting cells of a CSV file, with its encoding, quotes and line ends as they are."""

import re
from collections.abc import Mapping

from grader.base.textfile import unicode_encoding

_LINE_END = re.compile(r"\r\n|\r|\n")


def with_cells(data: bytes, separator: str, column: int, texts: Mapping[int, str]) -> bytes:
    """``texts`` are ASCII, and go by the number of the line on which their row starts."""
    encoding = unicode_encoding(data) or "latin-1"  # which gives every byte back
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if data.startswith(b"\xff") else "-be"
    text, sign = data.decode(encoding), re.escape(separator)
    field = re.compile(rf'(?: *"(?:[^"]|"")*")?[^{sign}\r\n]*')
    starts = [0, *(end.end() for end in _LINE_END.finditer(text))]
    pieces, done = [], 0
    for number, new in sorted(texts.items()):
        fields = [field.match(text, starts[number - 1])]
        while (last := fields[-1]) and len(fields) <= column and text.startswith(separator, last.end()):
            fields.append(field.match(text, last.end() + 1))
        assert last
        lacking = column + 1 - len(fields)
        if separator in new or '"' in new or (not lacking and last[0].lstrip().startswith('"')):
            new = '"' + new.replace('"', '""') + '"'
        pieces += [text[done : last.end() if lacking else last.start()], separator * lacking, new]
        done = last.end()
    return "".join([*pieces, text[done:]]).encode(encoding)
