"""What a column holds, told from its German or English header."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from grader.key.ids import squeezed

# Of several headers with the same meaning, the one named first here wins.
_SPELLINGS = {
    "number": "matrikelnummer, matrikelnr, matrnr, matnr, matrikel, mtknr, matriculation number, matriculation, "
    "matriculation no, student id, student number, student no, student nr, studierenden id, studierendennummer, "
    "id number, id nummer, sis user id, registration number, candidate number, "
    "org defined id, sid, uin",
    "id": "id, kennung, user id",
    "student": "student, studentin, student in, studierende, studierender, teilnehmer, teilnehmer in, participant",
    "username": "username, anmeldename, benutzername, nutzername, login, sis login id, login id, benutzerkennung, "
    "user, uid, net id",
    "email": "email, email address, email adresse, mail, mailadresse",
    "name": "name, full name, student name, vollständiger name, sortname",
    "first": "first name, given name, forename, vorname, first name of student",
    "last": "last name, surname, family name, nachname, familienname, family name of student",
    "language": "language, lang, sprache",
    "section": "section, groups, gruppen, übungsgruppe",
    "tutorial": "tutorial group, tutorial, tutorium, tutoriumsgruppe, tutorgruppe, recitation",
    "role": "rolle status, role status, role, roles, rolle, rollen",
    "variant": "variant, variant code, variante, variantencode, code, version",
    "group": "group, gruppe, klausurgruppe",
    "time": "completed, beendet, completion time, fertigstellungszeit, timestamp, zeitstempel, submitted, "
    "submitted at, abgegeben, abgabezeit, time, zeit",
    "started": "start time, startzeit, started, started on, begonnen, begonnen am",
    "status": "status, state",
    "question": "question, question id, frage, aufgabe, task, item, problem",
    "part": "part, teil, teilaufgabe",
    "answer": "answer, response, antwort, ergebnis, result, value, wert, eingabe",
    "unit": "unit, einheit",
}


_MEANINGS = {
    squeezed(spelling): (meaning, rank)
    for meaning, spellings in _SPELLINGS.items()
    for rank, spelling in enumerate(spellings.split(","))
}


@lru_cache(maxsize=2048)
def meaning_of(header: str) -> tuple[str, int] | None:
    """The meaning of a header and the rank of its spelling. A remark in brackets does not count."""
    return _MEANINGS.get(squeezed(header)) or _MEANINGS.get(squeezed(re.split(r"[(\[]", header)[0]))


def find_columns(header: Sequence[str]) -> dict[str, int]:
    """The column of each meaning. ``id`` is the student's id, whatever the platform calls it."""
    known = sorted((meaning, column) for column, text in enumerate(header) if (meaning := meaning_of(text)))
    columns = {meaning: column for (meaning, _), column in reversed(known)}
    if is_canvas(header):
        columns["canvas_id"], columns["name"] = columns.pop("id"), columns.pop("student")
    elif "id" in columns and "started" in columns and squeezed(header[columns["id"]]) == "id":
        del columns["id"]  # Microsoft Forms counts its responses there
    if "number" in columns:
        columns["id"] = columns.pop("number")
    if "first" in columns and "last" not in columns and "name" in columns:
        columns["last"] = columns.pop("name")  # German lists say "Name, Vorname"
    return columns


def is_canvas(header: Sequence[str]) -> bool:
    names = set(map(squeezed, header))
    return {"student", "id"} <= names and bool(names & {"section", "sisloginid", "sisuserid"})


_QUESTION = re.compile(
    r"(?:(?:question|problem|task|answer|response|aufgabe|aufg|frage|antwort|nr|[qaf])[\s._:-]*)?"
    r"0*(\d+)[\s._(-]*([a-z]{1,2})(?![^\W_])\)?(.*)",
    re.DOTALL,
)
_ABOUT_THE_ANSWER = re.compile(r"score|feedback|points|punkte|punktzahl|bewertung|comment|kommentar|verdict")


def question_in(text: str, ids: Collection[str]) -> tuple[str, str] | None:
    """The question that a header such as ``Aufgabe 1 a) Lagerkraft`` names, and the words after it."""
    if text in ids:
        return text, ""
    found = _QUESTION.fullmatch(text.casefold())
    if not found or found[1] + found[2] not in ids:
        return None
    return found[1] + found[2], found[3].strip()


def is_method(words: str) -> bool:
    """Whether the words after a question's id mark the column of its method points."""
    return squeezed(words) in ("method", "methodpoints", "methode", "methodenpunkte", "rechenweg")


def is_remark(words: str) -> bool:
    """Whether the words after a question's id mark a form's own column beside the answer: ``1a [Score]``."""
    return bool(_ABOUT_THE_ANSWER.fullmatch(squeezed(words.rpartition("[")[2])))
