"""Changing a TOML file that a person also writes. Comments and layout stay."""

import hashlib
import re
import tomllib
from collections.abc import Callable, Mapping, MutableMapping, Sequence
from itertools import count, pairwise
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import AoT, InlineTable, Item

from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.textfile import read_bytes, read_text
from grader.base.tomlfile import SMALL_FILE, parse_toml

Table = MutableMapping[str, Any]

_COMMENTED = re.compile(r"(?m)^((?:[ \t]*#.*\n)+)([ \t]*\[[\[\w. \t\"'-]+\]\]?[ \t]*(?:#.*)?)$")
_HEADER = re.compile(r"(?m)^(?:[ \t]*#.*\n)*[ \t]*\[(\[?)\s*([\w-]+)\s*([].])")


def text_of(path: Path) -> str:
    """Of a file that is valid TOML."""
    parse_toml(path, SMALL_FILE)
    return read_text(path)


def version(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def save(path: Path, text: str) -> None:
    """With the line ends that the file has."""
    is_windows = path.is_file() and b"\r\n" in read_bytes(path)
    write_file(path, text.replace("\n", "\r\n") if is_windows else text, durable=True)


def edited(text: str, edit: Callable[[Table], None]) -> str:
    """To tomlkit, comments above a header end the table before, so new keys would part them from it.

    They are therefore taken out meanwhile, and a mark on the header stands for them.
    """
    comments, mark = [found[1] for found in _COMMENTED.finditer(text)], f" #{version(text)}-"
    numbers = count()
    document = tomlkit.parse(_COMMENTED.sub(lambda found: f"{found[2]}{mark}{next(numbers)}", text))
    edit(document)
    new = tomlkit.dumps(document)
    try:
        if tomllib.loads(new) == document.unwrap():
            return re.sub(rf"(?m)^(.*){mark}(\d+)$", lambda found: comments[int(found[2])] + found[1], new)
    except tomllib.TOMLDecodeError:
        pass
    raise InputError("This file is laid out in a way that the page cannot change. Change it in an editor.")


def put(table: Table, key: str, value: Any) -> None:
    """None removes the key; a comment beside it stays. A value that is there already is left as it was written."""
    old = table.get(key)
    if value is None:
        comment = table.item(key).trivia.comment if key in table and hasattr(table, "item") else ""
        table.pop(key, None)
        if comment and not isinstance(table, InlineTable):
            table.add(tomlkit.comment(comment.lstrip("# ")))  # type: ignore[attr-defined]
    elif isinstance(value, Mapping):
        if not isinstance(old, MutableMapping):
            table[key] = _inline(value)
            return
        for name in [*(name for name in old if name not in value), *value]:
            put(old, name, value.get(name))
    elif key not in table or (old.unwrap() if isinstance(old, Item) else old) != value:
        table[key] = value


def _inline(values: Mapping[str, Any]) -> InlineTable:
    table = tomlkit.inline_table()
    table.update({name: value for name, value in values.items() if value is not None})
    return table


def below(table: Table, *keys: str) -> Table:
    """The table at these keys, which is made if need be."""
    for depth, key in enumerate(keys, 1):
        if key not in table:
            table[key] = tomlkit.inline_table() if isinstance(table, InlineTable) else tomlkit.table(depth < len(keys))
        table = table[key]
    return table


def appended(text: str, name: str, values: Mapping[str, Any]) -> str:
    """With a further [[name]] table."""
    values = {key: value for key, value in values.items() if value is not None}
    if isinstance(tomlkit.parse(text).get(name), AoT | None):
        return f"{text.rstrip()}\n\n{tomlkit.dumps({name: [values]})}"
    return edited(text, lambda document: document[name].append(_inline(values)))


def rearranged(text: str, name: str, order: Sequence[int]) -> str:
    """With only these of the [[name]] tables, in this order. Each takes along the comments that stand above it."""
    data = tomllib.loads(text)
    tables, text = data.pop(name), text.rstrip() + "\n"
    heads = [found for found in _HEADER.finditer(text) if (found[2], found[3]) != (name, ".")]
    ends = [*(found.start() for found in heads), len(text)]
    spans = [span for found, span in zip(heads, pairwise(ends), strict=True) if found[2] == name]
    if len(spans) == len(tables):
        blocks = [text[slice(*spans[index])].rstrip() + "\n\n" for index in order]
        blocks += [""] * (len(spans) - len(order))
        between = pairwise([(0, 0), *spans])
        new = "".join(text[before[1] : span[0]] + block for (before, span), block in zip(between, blocks, strict=True))
        new = (new + text[spans[-1][1] :]).rstrip() + "\n"
        try:
            if tomllib.loads(new) == data | ({name: [tables[index] for index in order]} if order else {}):
                return new
        except tomllib.TOMLDecodeError:
            pass  # what looked like a header was inside a text
    return edited(text, lambda document: put(document, name, [document[name][index] for index in order] or None))
