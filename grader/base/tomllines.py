"""Where each key of a TOML text stands. tomllib gives values only, and messages need lines."""

import re
import tomllib
from collections import deque

KeyPath = tuple[str | int, ...]

_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|#[^\n]*|[\[\]{}=,.\n]|[^\s\[\]{}=,.#"']+''',
    re.DOTALL,
)


def key_lines(text: str) -> dict[KeyPath, int]:
    """The first line of every key and list item of a valid TOML text."""
    return _Scanner(text).document()


class _Scanner:
    def __init__(self, text: str) -> None:
        self.lines: dict[KeyPath, int] = {}
        self.tokens: deque[tuple[str, int]] = deque()
        line = 1
        for token in _TOKEN.findall(text + "\n"):
            if not token.startswith("#"):
                self.tokens.append((token, line))
            line += token.count("\n")

    def document(self) -> dict[KeyPath, int]:
        table: KeyPath = ()
        latest: dict[KeyPath, int] = {}  # index of the open table in each array of tables
        while self.tokens:
            if self.take("["):
                table = self.header(latest)
            elif not self.take("\n"):
                self.pair(table)
        return self.lines

    def take(self, *wanted: str) -> bool:
        found = self.tokens[0][0] in wanted
        if found:
            self.tokens.popleft()
        return found

    def note(self, path: KeyPath) -> KeyPath:
        self.lines.setdefault(path, self.tokens[0][1])
        return path

    def names(self) -> list[str]:
        names: list[str] = []
        while not names or self.take("."):
            name = self.tokens.popleft()[0]
            names.append(tomllib.loads(f"k = {name}")["k"] if name[0] in "\"'" else name)
        return names

    def header(self, latest: dict[KeyPath, int]) -> KeyPath:
        is_array = self.take("[")
        names = self.names()
        path: KeyPath = ()
        for depth, name in enumerate(names, 1):
            path = self.note((*path, name))
            if is_array and depth == len(names):
                latest[path] = latest.get(path, -1) + 1
            if path in latest:
                path = self.note((*path, latest[path]))
        while self.take("]"):
            pass
        return path

    def pair(self, path: KeyPath) -> None:
        for name in self.names():
            path = self.note((*path, name))
        self.take("=")
        self.value(path)

    def value(self, path: KeyPath) -> None:
        if self.take("["):
            index = 0
            while not self.take("]"):
                if not self.take(",", "\n"):
                    self.value(self.note((*path, index)))
                    index += 1
        elif self.take("{"):
            while not self.take("}"):
                if not self.take(",", "\n"):
                    self.pair(path)
        else:
            while self.tokens[0][0] not in (",", "]", "}", "\n"):
                self.tokens.popleft()
