"""Moodle's Responses report, for a quiz made from an exported question bank."""

import re
from collections.abc import Collection, Mapping

from grader.base.errors import InputError
from grader.base.text import Text
from grader.key.model import Key, Student
from grader.marking.submissions import Notice, Submission
from grader.tables.grid import Row
from grader.tables.people import person_columns, submission_in
from grader.tables.sheets import Table

CODE_PREFIX = "LC-"
"""Starts the variant code in a question's text: the only place where the report tells which variant was drawn."""

_CODE = re.compile(CODE_PREFIX + "[A-Z2-7]{8}")
_QUESTION = re.compile(r"(?:question|frage) (\d+)", re.I)
_RESPONSE = re.compile(r"(?:response|antwort) (\d+)", re.I)
_PART = re.compile(r"(?:^|; ?)[^\W\d_]+ (\d+) ?:")  # "part 2:", in the language that the student worked in

_UNFINISHED = Text(
    "{source}, row {row}: the attempt was not finished and is not marked. To count it, enter a time of completion.",
    "{source}, Zeile {row}: Der Versuch wurde nicht beendet und ist nicht bewertet. Mit einer Endzeit zählt er.",
)
_FOREIGN = Text(
    "{source}: question {number} has no variant code of loadcase, so it is not marked.",
    "{source}: Frage {number} trägt keinen Variantencode von loadcase und ist nicht bewertet.",
)


def _numbered(header: list[str], pattern: re.Pattern[str]) -> dict[str, int]:
    return {found[1]: column for column, text in enumerate(header) if (found := pattern.fullmatch(text))}


def fit_responses(header: list[str], ids: Collection[str]) -> int:
    responses = len(_numbered(header, _RESPONSE))
    return responses and responses + 1


def read_responses(table: Table, key: Key, notices: list[Notice]) -> list[Submission]:
    questions, responses = _numbered(table.header, _QUESTION), _numbered(table.header, _RESPONSE)
    if responses.keys() - questions.keys():
        raise InputError(
            f"{table.source}: has Moodle's responses but not the questions, which name each student's variant. "
            "Download the report again with 'question text' ticked."
        )
    sheets, columns = {sheet.code: sheet for sheet in key.students}, person_columns(table, key)
    submissions, foreign = [], set()
    for row in table.rows:
        codes = {number: _CODE.search(row.text(questions[number])) for number in responses}
        drawn = {responses[number]: code[0] for number, code in codes.items() if code}
        if drawn and "time" in columns and row.text(columns["time"]) in ("", "-"):
            notices.append(Notice("table", _UNFINISHED.format(source=table.source, row=row.number)))
        elif drawn:
            foreign |= {number for number, code in codes.items() if not code}
            submissions.append(_attempt(table, row, columns, drawn, sheets))
    if not submissions and not notices:
        raise InputError(f"{table.source}: no question in it has a variant code. Is it a quiz from `loadcase export`?")
    notices += [Notice("table", _FOREIGN.format(source=table.source, number=number)) for number in sorted(foreign)]
    return submissions


def _attempt(
    table: Table, row: Row, columns: Mapping[str, int], drawn: Mapping[int, str], sheets: Mapping[str, Student]
) -> Submission:
    """``drawn`` is the variant code for each column of responses."""
    answers: dict[str, str] = {}
    problems = {}
    for column, code in drawn.items():
        if code not in sheets:
            raise InputError(
                f"{table.place(row)}: the variant {code} is not in this key. "
                "Name the folder that `loadcase export` wrote beside the question bank."
            )
        problem = problems[code] = sheets[code].problems[0]
        if problem.questions[0].id in answers:
            raise InputError(f"{table.place(row)}: has two variants of {problem.title}. Draw each category once.")
        pieces = _PART.split(row.text(column))
        typed = dict(zip(pieces[1::2], map(str.strip, pieces[2::2]), strict=True))
        answers |= {question.id: typed.get(str(part), "") for part, question in enumerate(problem.questions, 1)}
    codes = sorted(problems, key=lambda code: int(problems[code].questions[0].id[:-1]))
    name, language = " ".join(codes), sheets[codes[0]].language
    sheet = Student(name, "", name, name, language, tuple(problems[code] for code in codes))
    return submission_in(table, row, columns, answers, sheet)
