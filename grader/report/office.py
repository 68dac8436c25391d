"""What goes to the exam office, once the marks are final."""

from collections.abc import Sequence
from pathlib import Path

from grader.base.errors import InputError
from grader.base.files import refuse_overwriting
from grader.marking.matching import label
from grader.marking.results import Results
from grader.tables.office.filling import Outcome
from grader.tables.sheets import listed

_NOT_FILLED = "The office's list is not filled in."


def refuse_unless_final(results: Results, place: Path) -> None:
    if pending := [label(student) for student in results.students if student.pending]:
        raise InputError(
            f"{place}: marks are pending for {listed(pending)}. {_NOT_FILLED} Give those points first; "
            "`loadcase serve` shows what waits."
        )
    if scans := [notice.message("en") for notice in results.notices if notice.kind == "scan"]:
        raise InputError(f"{place}: {scans[0]} {_NOT_FILLED}")


def outcomes_of(results: Results, place: Path) -> list[Outcome]:
    refuse_unless_final(results, place)
    if not results.key.grade_scale:
        raise InputError(f'{place}: has no grade scale. {_NOT_FILLED} Add grade_scale = "german" to overrides.toml.')
    return [Outcome(each.id, each.name, each.grade) for each in results.students]


def place_for(source: Path, folder: Path, results: Sequence[Path]) -> Path:
    """The filled list has the name of the office's, in the folder of the other ``results``."""
    target = folder / source.name
    refuse_overwriting([target], [source])
    if source.name.lower() in (each.name.lower() for each in results):
        raise InputError(f"{source}: has the name of another file of the results. Rename it.")
    return target
