"""built-from/ in an exam's folder: the release, and the exercises and topic pools that the sheets came from.

record.json              the `Record`
catalogue/NAME/FILE      an exercise of the catalogue, with the files that it names. Later builds use these
exam.toml, own/N/FILE    the exam file, and the instructor's own exercises of problem N. No build runs these
"""

import json
from dataclasses import dataclass
from pathlib import Path

from pydantic import TypeAdapter

from generator.catalogue.finding import COPIES_FOLDER, companions, load_template
from generator.catalogue.release import release
from generator.exam.setting.edition import Edition, Pool
from generator.exam.setting.exam import Exam
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.textfile import read_bytes

FORMAT = 1
_FILE = "record.json"


@dataclass(frozen=True)
class KeptPool:
    topic: str
    level: int | None
    symbolic: bool
    exercises: tuple[str, ...]


@dataclass(frozen=True)
class Record:
    format: int
    fingerprint: str  # of the key that it belongs to
    release: str  # of the last build
    earlier_releases: tuple[str, ...]  # others, of which sheets are still in the folder
    exercises: dict[str, str]  # name -> file
    uncopied: tuple[str, ...]  # exercises that some sheets have in an earlier version, of which there is no copy
    adopted: bool  # mended exercises were applied to issued variants, so they may ask more than the sheets do
    pools: tuple[KeptPool, ...]

    def edition(self, folder: Path) -> Edition:
        copies = {name: _copies(folder, name) / file for name, file in self.exercises.items()}
        return Edition(copies, {Pool(each.topic, each.level, each.symbolic): each.exercises for each in self.pools})


_RECORD = TypeAdapter(Record)


def _copies(folder: Path, name: str) -> Path:
    return folder / COPIES_FOLDER / "catalogue" / name


def _own_copies(folder: Path, number: int) -> Path:
    return folder / COPIES_FOLDER / "own" / str(number)


def edited_files(folder: Path, exam: Exam) -> list[Path]:
    """Those of the instructor's own exercises, and of the files that they name, that differ from their copies."""
    edited = []
    for problem in exam.problems:
        for template in (sampler.template.summary for sampler in problem.samplers):
            if template.path and template.name not in problem.shipped:
                for path in (template.path, *companions(template.path)):
                    copy = _own_copies(folder, problem.number) / path.relative_to(template.path.parent)
                    if not copy.is_file() or read_bytes(copy).splitlines() != read_bytes(path).splitlines():
                        edited.append(path)
    return list(dict.fromkeys(edited))


def read_record(folder: Path, fingerprint: str) -> Record | None:
    """None if the folder has none for the key with this fingerprint."""
    path = folder / COPIES_FOLDER / _FILE
    if not path.is_file():
        return None
    try:
        data = json.loads(read_bytes(path))
        if isinstance(data, dict) and isinstance(data.get("format"), int) and data["format"] > FORMAT:
            raise InputError(
                f"{path}: has format {data['format']}, and this loadcase reads up to {FORMAT}. Upgrade loadcase."
            )
        record = _RECORD.validate_python(data)
    except ValueError as error:
        raise InputError(f"{path}: is damaged. Restore it from a backup, or delete {path.parent}.") from error
    if record.fingerprint != fingerprint:
        return None
    for copy in record.edition(folder).copies.values():
        if not copy.is_file():
            raise InputError(f"{copy}: is missing. Restore it from a backup, or delete {path.parent}.")
    return record


def write_record(
    folder: Path,
    exam: Exam,
    fingerprint: str,
    earlier_releases: tuple[str, ...],
    uncopied: tuple[str, ...],
    adopted: bool,
) -> None:
    exercises, pools = {}, {}
    for problem in exam.problems:
        for template in (sampler.template.summary for sampler in problem.samplers):
            assert template.path
            if template.name in problem.shipped:
                exercises[template.name] = template.path.name
                _copy(template.path, _copies(folder, template.name))
            else:
                _copy(template.path, _own_copies(folder, problem.number))
            if template.base:
                base = load_template(template.base).name
                exercises[base] = template.base.name
                _copy(template.base, _copies(folder, base))
        if problem.pool:
            pools[problem.pool] = KeptPool(*problem.pool, tuple(sorted(problem.shipped)))
    write_file(folder / COPIES_FOLDER / "exam.toml", read_bytes(exam.path))
    record = Record(
        FORMAT, fingerprint, release(), earlier_releases, exercises, uncopied, adopted, tuple(pools.values())
    )
    write_file(folder / COPIES_FOLDER / _FILE, _RECORD.dump_json(record, indent=2) + b"\n", durable=True)


def _copy(exercise: Path, folder: Path) -> None:
    for path in (exercise, *companions(exercise)):
        write_file(folder / path.relative_to(exercise.parent), read_bytes(path))
