"""Whose grade moved: each marking leaves a record of its points, and the next is compared with it."""

import json
from dataclasses import dataclass
from pathlib import Path

import msgspec

from grader.base.files import write_file
from grader.marking.results import Results, rounded

RECORD_FILE = "last-marking.json"


@dataclass(frozen=True, slots=True)
class Standing:
    points: float
    max_points: float
    grade: str
    answers: dict[str, float]


@dataclass(frozen=True, slots=True)
class Move:
    id: str
    name: str
    before: Standing | None  # None: had handed nothing in
    after: Standing | None

    @property
    def questions(self) -> list[str]:
        """Those whose points differ."""
        if self.before is None or self.after is None:
            return []
        return [id_ for id_, points in self.after.answers.items() if self.before.answers.get(id_) != points]

    @property
    def grade_changed(self) -> bool:
        return self.before is not None and self.after is not None and self.before.grade != self.after.grade


def standings(results: Results) -> dict[str, Standing]:
    return {
        student.id: Standing(
            rounded(student.points),
            rounded(student.max_points),
            student.grade,
            {id_: rounded(mark.points) for id_, mark in student.marks.items()},
        )
        for student in results.handed_in
    }


def moves_since(before: dict[str, Standing], results: Results) -> list[Move]:
    """Everyone whose total or grade differs, changed grades first."""
    after = standings(results)
    names = {student.id: student.name for student in results.students}

    def outcome(standing: Standing | None) -> object:
        return standing and (standing.points, standing.max_points, standing.grade)

    moves = [Move(id_, names.get(id_, ""), before.get(id_), after.get(id_)) for id_ in {**after, **before}]
    moved = [move for move in moves if outcome(move.before) != outcome(move.after)]
    return sorted(moved, key=lambda move: (not move.grade_changed, not (move.before and move.after)))


def save_record(results: Results, path: Path) -> None:
    students = msgspec.json.encode(standings(results))
    write_file(
        path, b'{"format": 1, "exam": %b, "students": %b}\n' % (json.dumps(results.key.title).encode(), students)
    )


def load_record(path: Path, title: str) -> dict[str, Standing] | None:
    """The previous marking of this exam, if there is a usable record. It only serves the comparison."""
    try:
        record = json.loads(path.read_bytes())
        if (record["format"], record["exam"]) == (1, title):
            return msgspec.convert(record["students"], dict[str, Standing])
    except (OSError, ValueError, KeyError, TypeError, msgspec.ValidationError):
        pass
    return None
