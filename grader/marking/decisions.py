"""Which of the instructor's decisions holds for an answer. A decision belongs to the answer that it judged."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from grader.base.text import Text
from grader.key.ids import is_anonymous, problem_digest
from grader.key.model import Key, Problem, Question, Rules
from grader.kinds import kind_of
from grader.marking.marks import BY_HAND, Mark, verdict_for
from grader.marking.matching import Candidate, find_candidates, label
from grader.marking.overrides import AnswerOverride, Overrides, add_override, read_overrides
from grader.marking.rubrics import WAITS, by_rubric
from grader.marking.submissions import Notice

_NOBODY = Text(
    "The override for '{student}', question {question}, has no effect: nobody of that id has this question.",
    "Die Korrektur für „{student}“, Frage {question}, wirkt nicht: Niemand mit dieser Kennung hat diese Frage.",
)
_OTHER_TEXT = Text(
    "The decision on {question} of {who} was made for the answer '{typed}', and is set aside.",
    "Die Entscheidung zu {question} von {who} galt der Antwort „{typed}“ und ist ausgesetzt.",
)
_OTHER_VARIANT = Text(
    "The decision on {question} of {who} was made for another variant, and is set aside.",
    "Die Entscheidung zu {question} von {who} galt einer anderen Variante und ist ausgesetzt.",
)
_OTHER_PAPER = Text(
    "The decision on {question} of {who} was made for another paper, and is set aside.",
    "Die Entscheidung zu {question} von {who} galt einer anderen Arbeit und ist ausgesetzt.",
)
_MORE_PAGES = Text(
    "Further pages of {who} have been scanned since {question} was marked, so it has to be looked at again.",
    "Seit der Bewertung von {question} wurden weitere Seiten von {who} gescannt. Bitte erneut ansehen.",
)
_OTHER_ITEMS = Text(
    "The decision on {question} of {who} names an item that the rubric does not have, and is set aside.",
    "Die Entscheidung zu {question} von {who} nennt ein Kriterium, das es nicht gibt, und ist ausgesetzt.",
)
_HANDED_IN_LATER = Text(
    "{who} handed in the answer to {question} after the decision on it was written. That decision names no text, so it "
    "still holds. Please check it.",
    "{who} hat die Antwort zu {question} erst nach der Entscheidung darüber abgegeben. Diese nennt keinen Text und "
    "gilt daher weiter. Bitte prüfen Sie sie.",
)
_SHOWN = 60  # characters of an answer in a notice

Decisions = dict[str, list[AnswerOverride]]
"""By question, all entries on one student, the oldest first."""


def decisions_by_student(
    overrides: Overrides, candidates: Sequence[Candidate], notices: list[Notice]
) -> dict[str, Decisions]:
    found: dict[str, Decisions] = {}
    people = find_candidates([override.student for override in overrides.answers], candidates)
    owners = {receipt: person for person in candidates for receipt in person.receipts}
    for override, named in zip(_dated(overrides), people, strict=True):
        person = named if named and override.entry in named.receipts else owners.get(override.entry, named)
        if person and person.sheet.problem_of(override.question):
            found.setdefault(person.id, {}).setdefault(override.question, []).append(override)
        else:
            words = _NOBODY.format(student=override.student, question=override.question)
            notices.append(Notice("override", words, override.student))
    for person in candidates:
        notices += _overtaken(person, found[person.id]) if person.id in found else ()
    return found


def _dated(overrides: Overrides) -> list[AnswerOverride]:
    """An entry without a time gets the latest at which it can have been written."""
    latest, dated = overrides.saved, []
    for entry in reversed(overrides.answers):
        dated.append(entry if entry.time or entry.typed is not None else replace(entry, time=latest))
        latest = entry.after or latest
    return dated[::-1]


def _overtaken(person: Candidate, decisions: Decisions) -> Iterator[Notice]:
    for id_, entries in decisions.items():
        last, since = entries[-1], person.since.get(id_)
        written = last.time
        if (
            last.typed is None
            and _says_something(last)
            and since
            and written
            and since.timestamp() > written.timestamp()
        ):
            yield Notice("override", _HANDED_IN_LATER.format(who=label(person), question=id_), person.id)


def _says_something(decision: AnswerOverride) -> bool:
    return decision.gives_points or bool(decision.note)


def holding(
    entries: Sequence[AnswerOverride], problem: Problem, question: Question, typed: str, person: Candidate
) -> AnswerOverride | None:
    """The latest that judged this answer. One that does not say what it judged holds only until another follows."""
    if not entries[-1].is_tied:
        return entries[-1] if _has_items(entries[-1], question) else None
    digest = problem_digest(problem)
    for entry in reversed(entries):
        if not entry.is_tied:
            break
        is_same_text = entry.typed is None or entry.typed.split() == typed.split() or kind_of(question).by_hand
        if entry.variant in (None, digest) and is_same_text and not _is_for_other_paper(entry, question, person):
            return entry if _has_items(entry, question) and _has_seen_all(entry, person) else None
    return None


def _has_items(decision: AnswerOverride, question: Question) -> bool:
    return not decision.items or set(decision.items) <= {item.id for item in question.rubric}


def _has_seen_all(decision: AnswerOverride, person: Candidate) -> bool:
    """A page that comes in later may have more of the working."""
    if decision.pages is None:
        return True
    return not person.is_disputed and not any(map(set(decision.pages).isdisjoint, person.pages))


def _is_for_other_paper(decision: AnswerOverride, question: Question, person: Candidate) -> bool:
    """Points for working belong to the paper that it is on, whatever its results are."""
    is_for_working = decision.items is not None or kind_of(question).by_hand
    return is_for_working and bool(decision.entry and person.receipts) and decision.entry not in person.receipts


def why_set_aside(last: AnswerOverride, problem: Problem, question: Question, person: Candidate) -> Text | None:
    """None for an entry that only confirmed the automatic mark."""
    if not _says_something(last):
        return None
    words = _OTHER_TEXT if last.variant in (None, problem_digest(problem)) else _OTHER_VARIANT
    if words is _OTHER_TEXT and _is_for_other_paper(last, question, person):
        words = _OTHER_PAPER
    elif words is _OTHER_TEXT and not _has_items(last, question):
        words = _OTHER_ITEMS
    elif words is _OTHER_TEXT and not _has_seen_all(last, person):
        words = _MORE_PAGES
    return words.format(question=last.question, who=label(person), typed=(last.typed or "")[:_SHOWN])


def decided(mark: Mark, decision: AnswerOverride, question: Question, rules: Rules, language: str) -> Mark:
    points, verdict = decision.points, decision.verdict
    if decision.items is not None:
        return by_rubric(mark, question, decision.items, decision.extra or 0.0, language)
    if points is None and verdict is None:
        return mark
    if verdict == "pending":
        waits = WAITS(language)
        return replace(mark, verdict=verdict, points=0.0, reason=waits, mistake=None, review=waits, waits_for="")
    if points is None:
        points = question.points * {"correct": 1.0, "follow-through": rules.follow_through}.get(verdict or "", 0.0)
    verdict = verdict or verdict_for(points, question)
    return Mark(verdict, float(points), mark.typed, mark.read_as, BY_HAND(language), value=mark.value)


def tie_to_replaced_sheets(folder: Path, before: Key, after: Key) -> int:
    """Repeat each decision that names no variant with the one that it was made for, where that has been drawn anew.

    Returns how many there were.
    """
    latest = {(each.student, each.question): each for each in read_overrides(folder).answers}
    loose = [each for each in latest.values() if each.variant is None]
    if not loose:
        return 0
    now = {sheet.id: [*map(problem_digest, sheet.problems)] for sheet in after.students}
    changed = [sheet for sheet in before.students if now.get(sheet.id) != [*map(problem_digest, sheet.problems)]]
    people = [Candidate(sheet.id, sheet.name, sheet.identifiers, sheet) for sheet in changed]
    tied = []
    for entry, person in zip(loose, find_candidates([each.student for each in loose], people), strict=True):
        if problem := person and person.sheet.problem_of(entry.question):
            tied.append(replace(entry, variant=problem_digest(problem)))
        elif changed and is_anonymous(before):  # only an answer table knows which sheet this student had
            tied.append(replace(entry, variant="replaced"))
    if tied:
        add_override(folder, *tied)
    return len(tied)
