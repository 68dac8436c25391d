"""Answer tables: a row per student (wide) or a row per answer (long)."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.base.errors import InputError
from grader.base.text import Text
from grader.key.ids import question_ids, squeezed
from grader.key.model import Key
from grader.marking.submissions import Notice, Submission
from grader.reading.cells import Cell, unmistakable
from grader.tables.headers import find_columns, is_remark, meaning_of, question_in
from grader.tables.moodle import fit_responses, read_responses
from grader.tables.people import person_columns, submission_in
from grader.tables.sheets import Row, Table, read_tables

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


@dataclass(frozen=True)
class Layout:
    """A way to arrange answers in a table. To read another, add it to ``LAYOUTS``."""

    fit: Callable[[list[str], Collection[str]], int]  # how many headers it knows, given the question ids; 0: not mine
    read: Callable[[Table, Key, list[Notice]], list[Submission]]


def read_answers(paths: Sequence[Path], key: Key) -> tuple[list[Submission], list[Notice]]:
    """The submissions in all sheets of all files, in their order, and what could not be used."""
    ids = question_ids(key.students)
    wanted = (
        f"a column 'student' (or id, email, username, variant) and one per question ({', '.join(ids[:3])}, …), "
        "or the columns student, question and answer"
    )

    def score(header: list[str]) -> int:
        return max(layout.fit(header, ids) for layout in LAYOUTS) if _names_students(header) else 0

    submissions: list[Submission] = []
    notices: list[Notice] = []
    for path in {path.resolve(): path for path in paths}.values():
        for table in read_tables(path, score, wanted):
            _check_widths(table, notices)
            fits = [layout.fit(table.header, ids) for layout in LAYOUTS]
            submissions += LAYOUTS[fits.index(max(fits))].read(table, key, notices)
    seen = {id_ for submission in submissions for id_ in submission.answers}
    if submissions and (absent := [id_ for id_ in ids if id_ not in seen]):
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


def _answer(row: Row, column: int, unit_column: int | None) -> Cell:
    cell = row.cell(column)
    if cell == "-":  # Moodle's sign for no answer
        return ""
    if unit_column is None or cell == "" or not (unit := row.text(unit_column)):
        return cell
    return f"{cell if isinstance(cell, str) else unmistakable(cell)} {unit}"


def _fit_wide(header: list[str], ids: Collection[str]) -> int:
    questions = sum(question_in(text, ids) is not None for text in header)
    return questions and questions + 1


def _read_wide(table: Table, key: Key, notices: list[Notice]) -> list[Submission]:
    questions, units = _question_columns(table, question_ids(key.students), notices)
    columns = person_columns(table, key)
    return [
        submission_in(table, row, columns, {id_: _answer(row, at, units.get(id_)) for id_, at in questions.items()})
        for row in table.rows
        if any(row.cell(at) != "" for at in questions.values())
    ]


def _question_columns(
    table: Table, ids: Collection[str], notices: list[Notice]
) -> tuple[dict[str, int], dict[str, int]]:
    """The column of each question's answers, and of its units where those stand apart."""
    questions: dict[str, int] = {}
    units: dict[str, int] = {}
    unused = []
    for column, text in enumerate(table.header):
        id_, words = question_in(text, ids) or ("", "")
        if not id_:
            beside = is_remark(text.partition(" ")[0])  # Microsoft Forms: "Points - 1a"
            if not meaning_of(text) and not beside and any(row.cell(column) != "" for row in table.rows):
                unused.append(f"'{text[:40]}'" if text else f"#{column + 1}")
        elif squeezed(words) in ("unit", "einheit"):
            units[id_] = column
        elif not is_remark(words) and questions.setdefault(id_, column) != column:
            raise InputError(
                f"{table.source}: the columns {questions[id_] + 1} ('{table.header[questions[id_]]}') and "
                f"{column + 1} ('{text}') both hold question {id_}. Remove or rename one."
            )
    if unused:
        notices.append(Notice("table", _UNUSED.format(source=table.source, names=", ".join(unused))))
    return questions, units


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
        person = tuple(row.cell(column) for column in who)
        if person not in latest or found[0] in latest[person]:  # an answer given again starts a new submission
            latest[person] = {}
            submissions.append(submission_in(table, row, columns, latest[person]))
        latest[person][found[0]] = _answer(row, columns["answer"], columns.get("unit"))
    if unknown:
        notices.append(Notice("table", _NO_QUESTION.format(source=table.source, names=", ".join(unknown))))
    return submissions


LAYOUTS = (Layout(_fit_wide, _read_wide), Layout(_fit_long, _read_long), Layout(fit_responses, read_responses))
