"""Marking answers that have been through a table or a scanner, which may have changed or lost them."""

from dataclasses import replace

from grader.base.text import Text
from grader.key.model import Question, Rules, Student
from grader.kinds import accepts
from grader.marking.marks import Mark, mark_student
from grader.marking.matching import Candidate
from grader.marking.settling import as_decimal, settle
from grader.reading.cells import Cell, Formatted, Split, Uncalculated, Unseen, as_text, unmistakable
from grader.reading.dates import is_date
from grader.reading.numerals import write_number
from grader.reading.unit_words import whole_unit

_DATE = Text(
    "A spreadsheet seems to have turned this answer into a date.",
    "Eine Tabellenkalkulation hat diese Antwort offenbar in ein Datum umgewandelt.",
)
_PERCENT = Text(
    "Right if it was typed with a percent sign, which a spreadsheet stores as a hundredth.",
    "Richtig, falls mit Prozentzeichen eingegeben: Eine Tabellenkalkulation speichert dann ein Hundertstel.",
)
_SHOWN = Text(
    "The cell holds {stored}, but its format suggests {other}, which would earn more.",
    "Die Zelle enthält {stored}, ihr Format deutet aber auf {other} hin; das ergäbe mehr Punkte.",
)
_SPLIT = Text(
    "A decimal comma may have split this answer into two cells; {other} would earn more.",
    "Ein Dezimalkomma hat diese Antwort vielleicht auf zwei Zellen verteilt; {other} ergäbe mehr Punkte.",
)
_UNCALCULATED = Text(
    "The cell shows an error, or its formula has no result. Check what was meant.",
    "Die Zelle zeigt einen Fehler, oder ihre Formel hat kein Ergebnis. Bitte prüfen, was gemeint war.",
)
_UNSEEN = Text("The answer is in a hidden row.", "Die Antwort steht in einer ausgeblendeten Zeile.")
_LEFT_OUT = Text(
    "The table that holds this question has no answers of this student.",
    "Die Tabelle mit dieser Frage enthält keine Antworten dieser Person.",
)


def automatic_marks(sheet: Student, person: Candidate, rules: Rules) -> dict[str, Mark]:
    answers, language = person.answers, sheet.language
    dates = {i for i, cell in answers.items() if i not in person.direct and isinstance(cell, str) and is_date(cell)}
    special = [each for each in sheet.questions if type(answers.get(each.id, "")) is not str and each.id not in dates]
    typed = {id_: cell for id_, cell in answers.items() if isinstance(cell, str) and id_ not in dates}
    typed |= {question.id: _text(answers[question.id], question) for question in special}
    typed |= {id_: as_decimal(box.text) for id_, box in person.scanned.items()}
    marks = mark_student(sheet.problems, typed, language=language, rules=rules)
    for id_ in person.scanned.keys() & marks.keys():
        marks[id_] = replace(marks[id_], typed=person.scanned[id_].text)
    for id_ in dates & marks.keys():
        why = _DATE(language)
        marks[id_] = replace(marks[id_], verdict="unreadable", typed=as_text(answers[id_]), reason=why, review=why)
    for question in special:
        cell, mark = answers[question.id], marks[question.id]
        doubt = None if mark.verdict == "correct" else _doubt(cell, question, mark, sheet, typed, rules)
        shown = _text(cell, question, as_shown=True)
        marks[question.id] = replace(mark, typed=shown, review=doubt(language) if doubt else mark.review)
    for id_ in person.left_out:
        marks[id_] = replace(marks[id_], review=_LEFT_OUT(language))
    if person.scanned:
        settle(sheet, typed, person.scanned, marks, rules)
    return marks


def _text(cell: Cell, question: Question, as_shown: bool = False) -> str:
    if isinstance(cell, str):
        return str(cell)
    number, unit = float(cell), _unit(cell, question)
    if unit == "%" and isinstance(cell, Formatted) and cell.suffix == "%":
        number *= 100
    return f"{as_text(number) if as_shown else unmistakable(number)} {unit}".rstrip()


def _unit(cell: Cell, question: Question) -> str:
    """A format can show a unit. Where no percentage is asked for, 12 % is the 0.12 that is stored."""
    if not isinstance(cell, Formatted):
        return ""
    is_unit = question.unit == "%" if cell.suffix == "%" else whole_unit(cell.suffix) is not None
    return cell.unit or (cell.suffix if is_unit else "")


def _doubt(
    cell: Cell, question: Question, mark: Mark, sheet: Student, typed: dict[str, str], rules: Rules
) -> Text | None:
    """The key never chooses between two readings, but the instructor hears when the other one would earn more."""
    if isinstance(cell, Uncalculated | Unseen):
        return _UNSEEN if isinstance(cell, Unseen) else _UNCALCULATED
    if isinstance(cell, float) and question.unit == "%" and not _unit(cell, question) and accepts(question, 100 * cell):
        return _PERCENT
    others = cell.others if isinstance(cell, Formatted) else (cell.joined,) if isinstance(cell, Split) else ()
    problems = [problem for problem in sheet.problems if any(each is question for each in problem.questions)]
    for other in others:
        answers = typed | {question.id: f"{unmistakable(other)} {_unit(cell, question)}".rstrip()}
        if mark_student(problems, answers, language=sheet.language, rules=rules)[question.id].points > mark.points:
            words = _SPLIT if isinstance(cell, Split) else _SHOWN
            return words.format(stored=as_text(cell), other=write_number(other, sheet.language))
    return None
