"""The blank answers.csv of a build."""

import csv
import io
from pathlib import Path

from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.textfile import decoded, read_bytes
from grader.key.ids import normal_id
from grader.key.model import Key
from grader.tables.headers import find_columns
from grader.tables.sheets import Reader
from grader.tables.writing import answer_table, inert

ANSWERS_FILE = "answers.csv"


def write_blank_answers(key: Key, path: Path) -> None:
    """Write the blank table. If answers were already typed into it, keep them and add rows for late students."""
    if not path.exists():
        write_file(path, answer_table(key))
        return
    try:
        table = Reader(lambda header: "student" in find_columns(header), "a column 'student'").tables(path)[0]
        text, guess = decoded(data := read_bytes(path), path)
    except InputError:
        return  # the instructor has made something else of it
    column = find_columns(table.header)["student"]
    if all(cell == "" for row in table.rows for at, cell in enumerate(row.cells) if at != column):
        write_file(path, answer_table(key))
        return
    present = {normal_id(row.text(column)) for row in table.rows}
    if late := [student.id for student in key.students if normal_id(student.id) not in present]:
        out = io.StringIO()
        rows = ([inert(id_) if at == column else "" for at in range(len(table.header))] for id_ in late)
        csv.writer(out, delimiter=table.separator, lineterminator="\n").writerows(rows)
        if guess:  # the letters that are there must stay, whichever they are
            added = out.getvalue().encode(guess.page, "replace")
            write_file(path, data.rstrip(b"\r\n\x1a") + b"\n" + added, durable=True)
            return
        text = text.rstrip("\n") + "\n" + out.getvalue()
        write_file(path, text.encode("utf-8" if text.isascii() else "utf-8-sig"), durable=True)
