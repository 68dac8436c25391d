"""Noticing that an exam has changed since it was built."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from generator.catalogue.finding import companions
from generator.exam.setting.exam import Exam
from grader.base.textfile import read_bytes

SEATING = "seating"
_PARTS = {
    SEATING: "the kind of class (roster, copies or groups)",
    "seed": "the seed",
    "problems": "the problems, or your own exercises on their topic",
    "templates": "a template",
    "marking": "points, tolerances or credit",
    "sheet": "the wording or layout of the sheet",
}
_MARKING = {
    "bonus",
    "method_points",
    "tolerance",
    "tolerances",
    "points",
    "require_units",
    "follow_through",
    "credit",
    "grade_scale",
}
_SHEET = {
    "scan",
    "by_hand",
    "title",
    "language",
    "course",
    "date",
    "paper",
    "instructions",
    "formula_sheet",
    "hand_in_url",
    "space",
}


def fingerprint(exam: Exam, earlier: Mapping[str, Sequence[str]] | None = None) -> str:
    """A hash for each part. Who sits the exam, the deadline, comments and the places of files are in none.

    ``earlier`` holds, by name, the `source_hashes` to take for exercises of the catalogue in place of their own.
    """
    file = exam.file
    # Without defaults, so that a key which a later version adds changes nothing.
    tables = [table.model_dump(mode="json", exclude_defaults=True) for table in (file, *file.problems)]

    def picked(names: set[str]) -> dict[str, object]:
        return {f"{i}.{name}": table[name] for i, table in enumerate(tables) for name in names & table.keys()}

    templates = [[sampler.template.summary for sampler in problem.samplers] for problem in exam.problems]
    hashes: set[str] = set()
    for problem, each in zip(exam.problems, templates, strict=True):
        for template in each:
            taken = (earlier or {}).get(template.name) if template.name in problem.shipped else None
            hashes.update(taken or source_hashes(template.path), source_hashes(template.base))
    layouts = sorted(path for path in exam.layouts.rglob("[!.]*") if path.is_file()) if exam.layouts else []
    parts = {
        SEATING: [bool(file.roster), file.groups],
        "seed": str(file.seed),
        "problems": [picked({"level", "questions", "symbolic", "set"}), [[t.name for t in each] for each in templates]],
        "templates": sorted(hashes),
        "marking": picked(_MARKING),
        "sheet": [picked(_SHEET), exam.logo and _hash(exam.logo.data), sorted(map(_source, layouts))],
    }
    return " ".join(f"{name}:{_hash(json.dumps(part, sort_keys=True).encode())}" for name, part in parts.items())


def seed_part(fingerprint: str) -> str:
    return next(part for part in fingerprint.split() if part.startswith("seed:"))


def has_seed(fingerprint: str, seed: int | str) -> bool:
    return seed_part(fingerprint) == f"seed:{_hash(json.dumps(str(seed)).encode())}"


def changed_parts(before: str, now: str) -> dict[str, str]:
    """Each part that differs, with words for it."""
    names = [part.partition(":")[0] for part in now.split() if part not in before.split()]
    return {name: _PARTS[name] for name in names if not (name == "templates" and "problems" in names)}


def source_hashes(path: Path | None) -> list[str]:
    """Of an exercise and its companions."""
    return [_source(file) for file in (path, *companions(path))] if path else []


def _source(path: Path) -> str:
    """Git on Windows changes line ends."""
    return _hash(read_bytes(path).replace(b"\r\n", b"\n"))


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]
