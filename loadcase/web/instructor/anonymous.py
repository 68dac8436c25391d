"""Going through the papers without their names, and without meeting another tutor."""

import hmac
from collections.abc import Sequence
from functools import lru_cache

from flask import abort, request

from grader.marking.results import StudentResult
from loadcase.web.instructor.access import served_exam, tutor
from loadcase.web.site import site


def handle(student: StudentResult) -> str:
    """Stands for the student in addresses and forms. The papers come in this order, which follows no list."""
    return _handle(site().cookie_key, student.id)


@lru_cache(maxsize=32_768)
def _handle(key: str, id_: str) -> str:
    return hmac.new(key.encode(), id_.encode(errors="replace"), "sha256").hexdigest()[:10]


def by_handle(wanted: str) -> StudentResult:
    key, students = site().cookie_key, served_exam().results().students
    return next((each for each in students if _handle(key, each.id) == wanted), None) or abort(404)


def next_paper(task: str, waiting: Sequence[StudentResult]) -> StudentResult | None:
    """The one that the address names, or else the next that no other tutor has; ``after`` skips one."""
    claims = served_exam().claims
    if wanted := request.args.get("paper"):
        claims.take(task, tutor(), [wanted])
        return by_handle(wanted)
    papers, after = {handle(student): student for student in waiting}, request.args.get("after", "")
    taken = claims.take(task, tutor(), sorted(papers, key=lambda each: (each <= after, each)), keep=not after)
    return papers[taken] if taken else None
