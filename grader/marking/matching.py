"""Whose answers these are, which sheet they belong to, and which of several submissions counts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Protocol, TypeVar

from grader.base.text import Text
from grader.key.ids import is_anonymous, normal_id, squeezed
from grader.key.model import Key, Student
from grader.marking.scanned import Scanned
from grader.marking.submissions import Notice, NoticeKind, Submission

_UNKNOWN = Text(
    "{place}: '{who}' is not in this exam, so these answers are not marked. Correct the id, or add the variant code.",
    "{place}: „{who}“ gehört nicht zu dieser Prüfung; die Antworten sind nicht bewertet. "
    "Bitte die Kennung berichtigen oder den Variantencode ergänzen.",
)
_NO_SHEET = Text(
    "{place}: no sheet has the variant '{variant}', so the answers of '{who}' are not marked. Correct the variant.",
    "{place}: Kein Blatt hat die Variante „{variant}“; die Antworten von „{who}“ sind nicht bewertet.",
)
_BAD_CODE = Text(
    "{place}: no sheet has the variant code '{variant}'. Marked against the own sheet of {who}.",
    "{place}: Kein Blatt hat den Variantencode „{variant}“. Bewertet nach dem eigenen Blatt von {who}.",
)
_OTHER_SHEET = Text(
    "{place}: {who} gave the variant code of {owner}, and is marked against that sheet. Check whether it was swapped.",
    "{place}: {who} nennt den Variantencode von {owner} und ist nach diesem Blatt bewertet. Wurde es vertauscht?",
)
_STAND_IN = Text(
    "{place}: '{given}' is not in this exam. Taken as {who}, going by '{by}'.",
    "{place}: „{given}“ gehört nicht zu dieser Prüfung. Anhand von „{by}“ {who} zugeordnet.",
)
_TWO_PEOPLE = Text(
    "{place}: names both {who} and {other}. Taken as {who}; check the row.",
    "{place}: nennt sowohl {who} als auch {other}. {who} zugeordnet; bitte prüfen.",
)
_REPEATED = Text(
    "{who} has repeated submissions ({places}). The latest counts: {last}.",
    "{who} hat mehrfach abgegeben ({places}). Es zählt die letzte Abgabe: {last}.",
)
_UNREAD_TIME = Text(
    "{place}: the time '{text}' is not certain, so the order of the rows decides which submission of {who} counts.",
    "{place}: Die Zeit „{text}“ ist nicht eindeutig. Welche Abgabe von {who} zählt, entscheidet die Reihenfolge.",
)
_LEFT_OUT = Text(
    "{who} has no answers in {sources}, where the others' answers to {questions} are. They count as blank for now.",
    "{who} hat keine Antworten in {sources}, wo die der anderen zu {questions} stehen. Sie zählen vorerst als leer.",
)
_MISSING = Text("{who} is missing: no answers were found.", "{who} fehlt: keine Antworten gefunden.")


@dataclass(frozen=True, slots=True)
class Candidate:
    """A person, the sheet that they worked on, and the answers that count."""

    id: str
    name: str
    identifiers: Mapping[str, str]
    sheet: Student
    answers: Mapping[str, str | float] = field(default_factory=dict)
    handed_in: bool = False
    direct: frozenset[str] = frozenset()  # the answers that were typed into one of our pages
    since: Mapping[str, datetime] = field(default_factory=dict)  # when each answer was first given, if that is known
    left_out: frozenset[str] = frozenset()  # the questions of a table that lacks this person
    receipts: tuple[str, ...] = ()  # of their entries in the record, first the one that counts
    scanned: Mapping[str, Scanned] = field(default_factory=dict)  # the boxes that only the reader has seen
    pages: tuple[tuple[int, ...], ...] = ()  # for each page of their paper, the numbers of its scans
    is_disputed: bool = False  # it is still open which pages are theirs


_Person = TypeVar("_Person", Student, Candidate)


def match(key: Key, submissions: Sequence[Submission]) -> tuple[list[Candidate], list[Notice]]:
    """Everybody who sat or should have sat the exam, in the key's order, and all that was irregular."""
    matcher = _Matcher(key, submissions)
    handed: dict[str, list[tuple[Candidate, Submission]]] = {}
    for submission in submissions:
        if person := matcher.identify(submission):
            handed.setdefault(person.id, []).append((person, submission))
    notices = matcher.notices
    present = {id_: _merged(each, notices) for id_, each in handed.items()}
    _note_left_out(handed, present, notices)
    candidates = []
    for student in key.students:
        if student.id in present:
            candidates.append(present.pop(student.id))
        elif not matcher.assigned:  # groups and spare copies are nobody, so they cannot be missing
            candidates.append(_owner(student))
            notices.append(Notice("missing", _MISSING.format(who=label(student)), student.id))
    return [*candidates, *present.values()], notices


def _note_left_out(
    handed: Mapping[str, list[tuple[Candidate, Submission]]], present: dict[str, Candidate], notices: list[Notice]
) -> None:
    """Where tutors share the questions out, somebody may be in one table and not in another."""
    filled: dict[str, set[str]] = {}
    people: dict[str, set[str]] = {}
    for id_, own in handed.items():
        for submission in (each for _, each in own if not each.direct):
            filled.setdefault(submission.source, set()).update(q for q, a in submission.answers.items() if a != "")
            people.setdefault(submission.source, set()).add(id_)
    if len(filled) < 2:
        return
    sharing = {source: {other for other in people if not people[source].isdisjoint(people[other])} for source in people}
    for id_, own in handed.items():
        if any(submission.direct for _, submission in own):
            continue
        person, sources = present[id_], {submission.source for _, submission in own}
        covered = set().union(*(filled[source] for source in sources))
        beside = set().union(*(sharing[source] for source in sources))
        # Between tables of different students, an empty column means that none of them answered.
        lacking = [
            (question.id, source)
            for question in person.sheet.questions
            if question.id not in covered
            for source in filled
            if question.id in filled[source] and (source in beside or question.id not in person.answers)
        ]
        if lacking:
            questions, tables = (dict.fromkeys(each) for each in zip(*lacking, strict=True))
            present[id_] = replace(person, left_out=frozenset(questions))
            words = _LEFT_OUT.format(who=label(person), sources="; ".join(tables), questions=", ".join(questions))
            notices.append(Notice("table", words, id_))


def find_candidates(words: Sequence[str], candidates: Sequence[Candidate]) -> list[Candidate | None]:
    """Whom each id, email address or username stands for."""
    index = _people(candidates) if words else {}
    exact = {candidate.id: candidate for candidate in candidates}
    return [exact.get(word) or index.get(normal_id(word)) for word in words]


class _Named(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def name(self) -> str: ...


def label(person: _Named) -> str:
    return f"{person.id} ({person.name})" if person.name else person.id


def _owner(student: Student, sheet: Student | None = None) -> Candidate:
    return Candidate(student.id, student.name, student.identifiers, sheet or student)


def _people(people: Sequence[_Person]) -> dict[str, _Person]:
    kinds = ("email", "username")
    others = _unique((normal_id(each.identifiers.get(kind, "")), each) for each in people for kind in kinds)
    return others | _unique((normal_id(each.id), each) for each in people)


def _unique(pairs: Iterable[tuple[str, _Person]]) -> dict[str, _Person]:
    """An index without the words that fit more than one student."""
    index: dict[str, _Person] = {}
    shared = {word for word, student in pairs if index.setdefault(word, student) is not student}
    return {word: student for word, student in index.items() if word and word not in shared}


def _names(submission: Submission) -> list[str]:
    return [name for name in (submission.student, *submission.identifiers.values()) if name]


class _Matcher:
    def __init__(self, key: Key, submissions: Sequence[Submission]) -> None:
        students = key.students
        self.notices: list[Notice] = []
        self.exact = {student.id: student for student in students}
        self.codes = _unique((squeezed(student.code), student) for student in students)
        self.people = _people(students)
        self.anonymous = is_anonymous(key)
        # The person that each id stands for, once a row has given them a group or copy.
        self.assigned: dict[str, Candidate] = {}
        for submission in submissions if self.anonymous else ():
            if (names := _names(submission)) and (sheet := submission.sheet or self.sheet(submission.variant)):
                person = Candidate(names[0], submission.name, submission.identifiers, sheet)
                self.assigned.setdefault(normal_id(names[0]), person)

    def person(self, word: str) -> Student | None:
        return self.exact.get(word) or self.people.get(normal_id(word)) or self.codes.get(squeezed(word))

    def sheet(self, variant: str) -> Student | None:
        if not variant:
            return None
        if self.anonymous:
            return self.person(variant) or self.person(variant.rpartition(" ")[2])  # "Gruppe B"
        return self.codes.get(squeezed(variant))

    def tell(self, kind: NoticeKind, student: str, words: Text, submission: Submission, **fields: str) -> None:
        self.notices.append(Notice(kind, words.format(place=submission.place, **fields), student))

    def identify(self, submission: Submission) -> Candidate | None:
        names = _names(submission)
        sheet = submission.sheet or self.sheet(submission.variant)
        if self.assigned and names:
            return self.assigned_person(submission, names[0], sheet)
        found = [(name, student) for name in names if (student := self.person(name))]
        if sheet and not found and not submission.sheet:
            found = [(submission.variant, sheet)]
        if not found or (self.anonymous and submission.variant and not sheet):
            given = names[0] if names else submission.name or submission.variant
            words = _NO_SHEET if self.anonymous and submission.variant else _UNKNOWN
            self.tell("unknown", given, words, submission, who=given, variant=submission.variant)
            return None
        by, student = found[0]
        who = label(student)
        if submission.student and by != submission.student:
            self.tell("variant", student.id, _STAND_IN, submission, given=submission.student, who=who, by=by)
        if other := next((other for _, other in found if other is not student), None):
            self.tell("variant", student.id, _TWO_PEOPLE, submission, who=who, other=label(other))
        if submission.variant and not sheet:
            self.tell("variant", student.id, _BAD_CODE, submission, who=who, variant=submission.variant)
        elif sheet and sheet is not student and not submission.sheet:
            self.tell("variant", student.id, _OTHER_SHEET, submission, who=who, owner=label(sheet))
        return _owner(student, sheet)

    def holder(self, word: str) -> Candidate | None:
        """The one student who had the copy of this number or code. A group's sheet is never one student's."""
        copy = self.person(word)
        holders = [each for each in self.assigned.values() if each.sheet is copy] if copy and not copy.group else []
        return holders[0] if len(holders) == 1 else None

    def assigned_person(self, submission: Submission, name: str, sheet: Student | None) -> Candidate | None:
        person = self.assigned.get(normal_id(name)) or self.holder(name)
        if person is None or (submission.variant and not sheet):
            self.tell("unknown", name, _NO_SHEET, submission, who=name, variant=submission.variant)
            return None
        return Candidate(person.id, person.name, person.identifiers, sheet or person.sheet)


def _merged(handed: list[tuple[Candidate, Submission]], notices: list[Notice]) -> Candidate:
    """One person's submissions as one. Tables that hold different questions simply add up."""
    if all(submission.time for _, submission in handed):
        handed = sorted(handed, key=lambda pair: pair[1].time.timestamp() if pair[1].time else 0)
    person = handed[-1][0]
    answers: dict[str, str | float] = {}
    origin: dict[str, Submission] = {}
    repeated = any(earlier.sheet is not person.sheet for earlier, _ in handed)
    for earlier, submission in handed:
        if earlier.sheet is not person.sheet and earlier.sheet.problems != person.sheet.problems:
            continue
        for id_, answer in submission.answers.items():
            if id_ in origin:
                same_source = origin[id_].source == submission.source
                if answer == "" and not same_source:
                    continue
                repeated = repeated or same_source or answers[id_] != ""
            answers[id_], origin[id_] = answer, submission
    if repeated:
        places = sum((Text("; ") + submission.place for _, submission in handed[1:]), handed[0][1].place)
        words = _REPEATED.format(who=label(person), places=places, last=handed[-1][1].place)
        notices.append(Notice("repeated", words, person.id))
        if unread := next((each for _, each in handed if each.unread_time), None):
            words = _UNREAD_TIME.format(place=unread.place, text=unread.unread_time[:60], who=label(person))
            notices.append(Notice("repeated", words, person.id))
    direct = frozenset(id_ for id_, submission in origin.items() if submission.direct)
    since = {id_: each.since.get(id_, each.time) for id_, each in origin.items() if each.time}
    receipts = tuple(receipt for _, submission in reversed(handed) for receipt in submission.receipts)
    scanned = {id_: box for _, each in handed for id_, box in each.scanned.items() if origin.get(id_) is each}
    who = person.id, person.name, person.identifiers
    pages = tuple(page for _, submission in handed for page in submission.pages)
    is_disputed = any(submission.is_disputed for _, submission in handed)
    candidate = Candidate(*who, person.sheet, answers, True, direct, since)
    return replace(candidate, receipts=receipts, scanned=scanned, pages=pages, is_disputed=is_disputed)
