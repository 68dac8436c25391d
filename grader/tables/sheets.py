"""Any table file as its author sees it, and the search for its header."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile
from pathlib import Path

from grader.base.errors import InputError
from grader.base.text import Text
from grader.base.textfile import decoded, read_bytes
from grader.key.ids import squeezed
from grader.reading.cells import Cell, as_text
from grader.reading.dates import is_day_first
from grader.tables.delimited import all_rows, first_rows
from grader.tables.grid import MAX_FILE, Budget, Row, Sheet, column_name
from grader.tables.headers import meaning_of

Score = Callable[[list[str]], int]
"""Counts the headers that it knows in a row."""

_SEPARATORS = (",", ";", "\t", ":", "|")
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_TITLE_ROWS = 30
_LONGEST_HEADER = 1000
_LISTED = 12
_EMAIL = re.compile(r"[^@\s]+@[^@\s.]+\.[^@\s]+")

_GUESSED = Text(
    "{source}, row {row}: the file does not say how it is encoded. It is read as {page}, which gives '{word}'. "
    "If that is wrong, save it as UTF-8, or name the encoding: {option}.",
    "{source}, Zeile {row}: Die Datei nennt ihre Kodierung nicht. Als {page} gelesen ergibt sich „{word}“. "
    "Falls das falsch ist, bitte als UTF-8 speichern oder die Kodierung angeben: {option}.",
)
_HIDDEN_SHEET = Text(
    "{source}: is hidden, so it is not read.", "{source}: Das Blatt ist ausgeblendet und nicht gelesen."
)
_NO_HEADER = Text(
    "{source}: is not read, as no header row was recognised.",
    "{source}: Das Blatt ist nicht gelesen, da keine Kopfzeile erkannt wurde.",
)
_HIDDEN_ROWS = Text(
    "{source}: these rows are hidden or filtered out, so they are not read: {rows}. Show them if they count.",
    "{source}: Diese Zeilen sind ausgeblendet oder ausgefiltert und nicht gelesen: {rows}. "
    "Bitte einblenden, falls sie zählen.",
)
_HIDDEN_TWINS = Text(
    "{source}: these columns are hidden, and the visible ones of the same meaning are read instead: {names}.",
    "{source}: Diese Spalten sind ausgeblendet; gelesen sind die sichtbaren mit gleicher Bedeutung: {names}.",
)
_HIDDEN_COLUMNS = Text(
    "{source}: these columns are hidden, but are read, as no visible one takes their place: {names}.",
    "{source}: Diese Spalten sind ausgeblendet, aber gelesen, da keine sichtbare sie ersetzt: {names}.",
)
_AFTER_THE_END = Text(
    "{source}: these rows stand below 'endHISsheet' and are not read: {rows}.",
    "{source}: Diese Zeilen stehen unter „endHISsheet“ und sind nicht gelesen: {rows}.",
)


@dataclass(frozen=True)
class Table:
    source: str  # the file, and the sheet if there are several
    header: list[str]
    rows: list[Row]
    separator: str = ""
    hidden_rows: list[Row] = field(default_factory=list)
    sheet: str = ""  # its name in a workbook

    @cached_property
    def day_first(self) -> bool | None:
        """Whether 2/3/2027 is in March, if other times in the table tell."""
        columns = [at for at, text in enumerate(self.header) if _plain_meaning(text) in ("time", "started")]
        return is_day_first(row.text(at) for at in columns for row in self.rows)

    def place(self, row: Row) -> str:
        return f"{self.source}, row {row.number}"

    def overflow(self, row: Row) -> str:
        """What is wrong with a row whose cells may have slid into the wrong columns; empty if nothing is."""
        if not self.separator or len(row.cells) <= len(self.header) or not any(row.cells[len(self.header) :]):
            return ""
        return (
            f"{self.place(row)}: has {len(row.cells)} cells, but the header has {len(self.header)}. "
            f"Put quotes around any cell that holds {self.separator!r}, or save the table from a spreadsheet."
        )


def _plain_meaning(header: str) -> str | None:
    return found[0] if (found := meaning_of(header)) else None


@dataclass
class Reader:
    """Reads one kind of table. ``notices`` gathers what was skipped or guessed."""

    score: Score
    wanted: str  # the columns, in words
    encoding: str | None = None
    option: str = ""  # how the user names an encoding
    meaning: Callable[[str], str | None] = _plain_meaning
    notices: list[Text] = field(default_factory=list)

    def tables(self, path: Path) -> list[Table]:
        """One per visible sheet that has a header: the best row near the top, under the separator that suits it."""
        with suppress(OSError):  # reading it names the cause
            if path.stat().st_size > MAX_FILE:
                raise Budget(path).exceeded(f"is larger than {MAX_FILE // 10**6} MB")
        return self.tables_in(read_bytes(path), path)

    def tables_in(self, data: bytes, path: Path) -> list[Table]:
        return self._of_workbook(data, path) if data.startswith(_WORKBOOK_MARKS) else self._of_text(data, path)

    def _of_text(self, data: bytes, path: Path) -> list[Table]:
        text, guess = decoded(data, path, self.encoding)
        if guess:
            self.notices.append(_GUESSED.format(source=path, option=self.option, **guess._asdict()))
        tops = {each: first_rows(text, each, path, _TITLE_ROWS) for each in _SEPARATORS if each in text or each == ","}
        separator = max(tops, key=lambda each: self._best(tops[each])[0])
        if table := self._table(str(path), Sheet("", rows=all_rows(text, separator, path)), separator):
            return [table]
        raise self._refusal(path, tops.values())

    def _of_workbook(self, data: bytes, path: Path) -> list[Table]:
        from grader.tables.workbook import read_workbook

        sheets, tables = read_workbook(data, path), []
        for sheet in (each for each in sheets if each.rows):
            source = f"{path}, sheet '{sheet.name}'" if len(sheets) > 1 else str(path)
            if not sheet.is_hidden and (table := self._table(source, sheet)):
                tables.append(table)
            else:
                self.notices.append((_HIDDEN_SHEET if sheet.is_hidden else _NO_HEADER).format(source=source))
        if tables:
            return tables
        refusal = self._refusal(path, (sheet.rows for sheet in sheets if not sheet.is_hidden))
        hidden = listed(f"'{sheet.name}'" for sheet in sheets if sheet.is_hidden and sheet.rows)
        raise InputError(f"{refusal} Hidden sheets are not read: {hidden}.") if hidden else refusal

    def _refusal(self, path: Path, tops: Iterable[list[Row]]) -> InputError:
        rows = (row for rows in tops for row in rows[:5])
        if (widest := max(rows, key=lambda row: sum(map(bool, row.cells)), default=None)) is None:
            return InputError(f"{path}: is empty. It needs {self.wanted}.")
        found = headers_found(_texts(widest))
        return InputError(f"{path}: no header row was recognised. It needs {self.wanted}. {found}")

    def _best(self, rows: Sequence[Row]) -> tuple[tuple[int, int], Row | None]:
        """The header and its rank. A row of data may hold a header's word too, as the role 'Student' is."""
        best: tuple[tuple[int, int], Row | None] = (0, 0), None
        known_above = 0
        for row in rows[:_TITLE_ROWS]:
            texts = _texts(row)
            score = 0 if any(map(_EMAIL.fullmatch, texts)) else self.score(texts)
            if score > best[0][0] and (score > 1 or known_above < 2):
                best = (score, -row.number), row
            known_above = max(known_above, sum(meaning_of(text) is not None for text in texts))
        return best

    def _table(self, source: str, sheet: Sheet, separator: str = "") -> Table | None:
        visible = [row for row in sheet.rows if row.number not in sheet.hidden_rows]
        if not (top := self._best(visible)[1] or self._best(sheet.rows)[1]):
            return None
        # Files that were joined repeat their header.
        below = [row for row in sheet.rows if row.number > top.number and row.cells != top.cells]
        body = list(takewhile(lambda row: row.cells[0] != "endHISsheet", below))
        if after := below[len(body) + 1 :]:
            self.notices.append(_AFTER_THE_END.format(source=source, rows=row_numbers(after)))
        header = _texts(top)
        if twins := self._hidden_twins(source, header, sheet.hidden_columns):
            header = ["" if at in twins else text for at, text in enumerate(header)]
            body = [Row(row.number, ["" if at in twins else c for at, c in enumerate(row.cells)]) for row in body]
        if not {"orgdefinedid", "endoflineindicator"}.isdisjoint(map(squeezed, header)):
            body = [Row(row.number, list(map(_without_hash, row.cells))) for row in body]
        if hidden := [row for row in body if row.number in sheet.hidden_rows]:
            self.notices.append(_HIDDEN_ROWS.format(source=source, rows=row_numbers(hidden)))
        shown = [row for row in body if row.number not in sheet.hidden_rows]
        return Table(source, header, shown, separator, hidden, sheet.name)

    def _hidden_twins(self, source: str, header: list[str], hidden: set[int]) -> set[int]:
        """People hide columns to have room while they type, so one is left out only for a visible one like it."""
        meanings = {at: meaning for at, text in enumerate(header) if hidden and (meaning := self.meaning(text))}
        shown = {meaning for at, meaning in meanings.items() if at not in hidden}
        twins = {at for at in hidden if meanings.get(at) in shown}
        for words, columns in ((_HIDDEN_TWINS, twins), (_HIDDEN_COLUMNS, (hidden & meanings.keys()) - twins)):
            if names := listed(f"{column_name(at)} ('{header[at][:40]}')" for at in sorted(columns)):
                self.notices.append(words.format(source=source, names=names))
        return twins


def _without_hash(cell: Cell) -> Cell:
    """Brightspace puts a # before ids and usernames, and one at the end of each row. An error, #NAME?, keeps its."""
    return cell.removeprefix("#") if type(cell) is str and not cell.endswith(("?", "!", "N/A")) else cell


def listed(names: Iterable[str]) -> str:
    names = list(names)
    return ", ".join(names[:_LISTED]) + (f", … (+{len(names) - _LISTED})" if len(names) > _LISTED else "")


def row_numbers(rows: Iterable[Row]) -> str:
    """2–5, 9"""
    runs: list[list[int]] = []
    for row in rows:
        if runs and runs[-1][1] == row.number - 1:
            runs[-1][1] = row.number
        else:
            runs.append([row.number, row.number])
    return listed(str(first) if first == last else f"{first}–{last}" for first, last in runs)


def headers_found(header: Sequence[str]) -> str:
    names = [f"'{name[:40]}'" for name in header if name]
    return f"Headers found: {', '.join(names[:30])}{', …' if len(names) > 30 else ''}."


def _texts(row: Row) -> list[str]:
    return [as_text(cell)[:_LONGEST_HEADER] for cell in row.cells]
