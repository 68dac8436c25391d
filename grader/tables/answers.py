"""Answer tables: a row per student (wide) or a row per answer (long)."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from copy import copy
from dataclasses import dataclass
from pathlib import Path

from grader.base.errors import InputError
from grader.base.text import Text
from grader.base.textfile import known_encoding
from grader.key.ids import question_ids, squeezed
from grader.key.model import Key
from grader.kinds import kind_of
from grader.marking.rubrics import method_column
from grader.marking.submissions import Notice, Submission
from grader.reading.cells import Cell, Formatted, Split, Uncalculated, Unseen, unmistakable
from grader.reading.dates import read_time
from grader.tables.grid import Row, column_name
from grader.tables.headers import find_columns, is_method, is_remark, meaning_of, question_in
from grader.tables.moodle import fit_responses, read_responses
from grader.tables.people import person_columns, submission_in, time_text
from grader.tables.sheets import Reader, Table, listed, row_numbers

_WHO = ("id", "student", "username", "email", "variant")

_UNUSED = Text("{source}: these columns are not read: {names}.", "{source}: Diese Spalten sind nicht gelesen: {names}.")
_NO_QUESTION = Text(
    "{source}: the exam has no question {names}; those rows are not marked.",
    "{source}: Die Prüfung hat keine Frage {names}; diese Zeilen sind nicht bewertet.",
)
_NOWHERE = Text(
    "No table holds the questions {names}; they count as blank.",
    "Keine Tabelle enthält die Fragen {names}; sie zählen als nicht beantwortet.",
)
_LONG_ROW = Text(
    "{source}, row {row}: has more cells than the others. Check that no decimal comma has split an answer.",
    "{source}, Zeile {row}: hat mehr Zellen als die anderen. Hat ein Dezimalkomma eine Antwort geteilt?",
)
_SPLIT_ROW = Text(
    "{source}, row {row}: '{cells}' is read as separate answers. If these are decimal commas, put quotes around each "
    "answer, or separate the cells with semicolons.",
    "{source}, Zeile {row}: „{cells}“ ist als getrennte Antworten gelesen. Falls es Dezimalkommas sind, bitte jede "
    "Antwort in Anführungszeichen setzen oder die Zellen mit Semikolons trennen.",
)
_UNCALCULATED = Text(
    "{source}: these cells show an error or have no result, so the text of their formula is read, if any: {cells}.",
    "{source}: Diese Zellen zeigen einen Fehler oder haben kein Ergebnis. Gelesen ist der Text ihrer Formel, "
    "soweit vorhanden: {cells}.",
)
_BAD_TIME = Text(
    "{source}: a time such as '{text}' cannot be read, in these rows: {rows}. Write it as 2027-02-14 13:05.",
    "{source}: Eine Zeit wie „{text}“ ist nicht lesbar, in diesen Zeilen: {rows}. Beispiel: 2027-02-14 13:05.",
)
_WHOLE = re.compile(r"(?:[^=]*= ?)?([-+−]?[0-9]{1,12})")
_DECIMALS = re.compile(r"([0-9]{1,15}(?:[eE][-+]?[0-9]{1,2})?)(?![0-9/])")
_HAS_DECIMALS = re.compile(r"[0-9][.,][0-9]")


@dataclass(frozen=True)
class Layout:
    """A way to arrange answers in a table. To read another, add it to ``LAYOUTS``."""

    fit: Callable[[list[str], Collection[str]], int]  # how many headers it knows, given the question ids; 0: not mine
    read: Callable[[Table, Key, list[Notice]], list[Submission]]


def read_answers(
    paths: Sequence[Path], key: Key, encoding: str | None = None, stored: Sequence[Submission] = ()
) -> tuple[list[Submission], list[Notice]]:
    """The submissions in all sheets of all files, in their order, and what could not be used.

    A question that those ``stored`` elsewhere answer is not missed in the tables.
    """
    ids = question_ids(key.students)
    wanted = (
        f"a column 'student' (or id, email, username, variant) and one per question ({', '.join(ids[:3])}, …), "
        "or the columns student, question and answer"
    )

    def score(header: list[str]) -> int:
        return max(layout.fit(header, ids) for layout in LAYOUTS) if _names_students(header) else 0

    def meaning(header: str) -> str | None:
        if question := question_in(header, ids):
            id_, words = question
            return (
                None
                if is_remark(words)
                else method_column(id_)
                if is_method(words)
                else id_ + " unit" * _is_unit(words)
            )
        return known[0] if (known := meaning_of(header)) else None

    encoding = known_encoding(encoding) if encoding else None
    submissions: list[Submission] = []
    notices: list[Notice] = []
    for path in {path.resolve(): path for path in paths}.values():
        reader = Reader(score, wanted, encoding, "--encoding cp1250", meaning)
        tables = reader.tables(path)
        notices += [Notice("table", words) for words in reader.notices]
        for table in tables:
            _check_widths(table, notices)
            _check_cells(table, notices)
            fits = [layout.fit(table.header, ids) for layout in LAYOUTS]
            submissions += LAYOUTS[fits.index(max(fits))].read(table, key, notices)
    seen = {id_ for submission in (*submissions, *stored) for id_ in submission.answers}
    if submissions and (absent := [id_ for id_ in ids if id_ not in seen and not _is_by_hand(id_, key)]):
        notices.append(Notice("table", _NOWHERE.format(names=", ".join(absent))))
    return submissions, notices


def _names_students(header: list[str]) -> bool:
    return not find_columns(header).keys().isdisjoint((*_WHO, "group"))


def _check_widths(table: Table, notices: list[Notice]) -> None:
    usual = max([len(table.header), *(n for n, _ in Counter(len(row.cells) for row in table.rows).most_common(1))])
    for row in table.rows:
        if fault := table.overflow(row):
            raise InputError(fault)
        if len(row.cells) > usual and table.separator == ",":
            notices.append(Notice("table", _LONG_ROW.format(source=table.source, row=row.number)))


def _check_cells(table: Table, notices: list[Notice]) -> None:
    rows = [] if table.separator else table.rows
    places = ((at, row) for row in rows for at, cell in enumerate(row.cells) if isinstance(cell, Uncalculated))
    if cells := listed(f"{column_name(at)}{row.number}" for at, row in places):
        notices.append(Notice("table", _UNCALCULATED.format(source=table.source, cells=cells)))
    columns = find_columns(table.header)
    # Whether 2/3 is in March matters only between two submissions, and is reported there.
    times = ((row, time_text(row, columns)) for row in table.rows)
    if unread := [(row, text) for row, text in times if text and not read_time(text, day_first=True)]:
        numbers = row_numbers(row for row, _ in unread)
        notices.append(Notice("table", _BAD_TIME.format(source=table.source, text=unread[0][1][:60], rows=numbers)))


def _with_splits(table: Table, row: Row, columns: Collection[int], notices: list[Notice]) -> Row:
    """In a file with commas, 10,1 is two cells. A row without any decimal mark may have been meant otherwise."""
    if table.separator != "," or any(_HAS_DECIMALS.search(row.text(at)) for at in columns):
        return row
    cells = list(row.cells)
    pairs: list[int] = []
    for at in sorted(columns):
        whole, decimals = _WHOLE.fullmatch(row.text(at)), _DECIMALS.match(row.text(at + 1))
        if whole and decimals:
            cells[at] = split = Split(cells[at])
            split.joined = float(f"{whole[1].replace('−', '-')}.{decimals[1]}")
            pairs += [] if at - 1 in pairs else [at]
    if len(pairs) > 1 or (pairs and len(cells) < len(table.header)):
        shown = ",".join(map(row.text, range(pairs[0], pairs[-1] + 2)))[:60]
        notices.append(Notice("table", _SPLIT_ROW.format(source=table.source, row=row.number, cells=shown)))
    return Row(row.number, cells)


def _is_unit(words: str) -> bool:
    return squeezed(words) in ("unit", "einheit")


def _answer(row: Row, column: int, unit_column: int | None) -> Cell:
    cell = row.cell(column)
    if cell == "-":  # Moodle's sign for no answer
        return ""
    if unit_column is None or cell == "" or not (unit := row.text(unit_column)):
        return cell
    if isinstance(cell, Formatted):
        joined = copy(cell)
        joined.unit = unit
        return joined
    text = f"{cell if isinstance(cell, str) else unmistakable(cell)} {unit}"
    return Uncalculated(text) if isinstance(cell, Uncalculated) else text


def _fit_wide(header: list[str], ids: Collection[str]) -> int:
    questions = sum(question_in(text, ids) is not None for text in header)
    return questions and questions + 1


def _read_wide(table: Table, key: Key, notices: list[Notice]) -> list[Submission]:
    questions, units = _question_columns(table, key, notices)
    columns = person_columns(table, key)
    rows = (_with_splits(table, row, questions.values(), notices) for row in table.rows)
    return [
        submission_in(table, row, columns, {id_: _answer(row, at, units.get(id_)) for id_, at in questions.items()})
        for row in rows
        if any(row.cell(at) != "" for at in questions.values())
    ]


def _question_columns(table: Table, key: Key, notices: list[Notice]) -> tuple[dict[str, int], dict[str, int]]:
    """The column of each question's answers and method points, and of its units where those stand apart."""
    ids = question_ids(key.students)
    questions: dict[str, int] = {}
    units: dict[str, int] = {}
    unused = []
    first_filled = {at: row for row in reversed(table.rows) for at, cell in enumerate(row.cells) if cell != ""}
    beyond = [(at, "") for at in sorted(first_filled) if at >= len(table.header)]
    for column, text in [*enumerate(table.header), *beyond]:
        id_, words = question_in(text, ids) or ("", "")
        if id_ and is_method(words):
            id_ = method_column(id_)
        elif squeezed(words) in ("points", "punkte") and _is_by_hand(id_, key):
            words = ""
        if not id_:
            beside = is_remark(text.partition(" ")[0])  # Microsoft Forms: "Points - 1a"
            if not meaning_of(text) and not beside and column in first_filled:
                unused.append(
                    f"'{text[:40]}'"
                    if text
                    else f"{column_name(column)} ({column_name(column)}{first_filled[column].number})"
                )
        elif _is_unit(words):
            units[id_] = column
        elif not is_remark(words) and questions.setdefault(id_, column) != column:
            raise InputError(
                f"{table.source}: the columns {questions[id_] + 1} ('{table.header[questions[id_]]}') and "
                f"{column + 1} ('{text}') both hold question {id_}. Remove or rename one."
            )
    if unused:
        notices.append(Notice("table", _UNUSED.format(source=table.source, names=listed(unused))))
    return questions, units


def _is_by_hand(id_: str, key: Key) -> bool:
    return all(kind_of(each).by_hand for sheet in key.students for each in sheet.questions if each.id == id_)


def _fit_long(header: list[str], ids: Collection[str]) -> int:
    columns = find_columns(header)
    return 3 if "answer" in columns and ("question" in columns or "part" in columns) else 0


def _read_long(table: Table, key: Key, notices: list[Notice]) -> list[Submission]:
    ids = set(question_ids(key.students))
    columns = person_columns(table, key)
    who = [columns[meaning] for meaning in (*_WHO, "time") if meaning in columns]
    submissions: list[Submission] = []
    latest: dict[tuple[Cell, ...], dict[str, Cell]] = {}
    unknown: dict[str, None] = {}
    for row in table.rows:
        if row.cell(columns["answer"]) == "":
            continue
        named = row.text(columns.get("question")) + row.text(columns.get("part"))
        if not (found := question_in(named, ids)):
            unknown[f"'{named[:40]}'"] = None
            continue
        found = (method_column(found[0]), "") if is_method(found[1]) else found
        person = tuple(row.cell(column) for column in who)
        if person not in latest or found[0] in latest[person]:  # an answer given again starts a new submission
            latest[person] = {}
            submissions.append(submission_in(table, row, columns, latest[person]))
        row = _with_splits(table, row, [columns["answer"]], notices)
        latest[person][found[0]] = _answer(row, columns["answer"], columns.get("unit"))
    for row in table.hidden_rows:
        found = question_in(row.text(columns.get("question")) + row.text(columns.get("part")), ids)
        if found and row.cell(columns["answer"]) != "":
            latest.get(tuple(row.cell(column) for column in who), {}).setdefault(found[0], Unseen())
    if unknown:
        notices.append(Notice("table", _NO_QUESTION.format(source=table.source, names=listed(unknown))))
    return submissions


LAYOUTS = (Layout(_fit_wide, _read_wide), Layout(_fit_long, _read_long), Layout(fit_responses, read_responses))
